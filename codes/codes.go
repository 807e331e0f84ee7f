// Package codes holds design codes as data, and expands a code into the
// combinations that it demands of some actions. docs/codes.md describes the file format.
//
//  1. [BuiltIn] or [Parse] reads a [Code]: its actions, its factors and its combinations.
//  2. [Code.Excludes] says which actions of a study cannot be present together.
//  3. [Code.Expand] applies the code to some that can. Each combination gives a [Case]
//     for each action that may lead, and for each way to choose from its "or" groups.
//  4. Whoever sizes a member takes the worst choice of factors in the worst case.
//
// [Targets] and [TargetFor] give the reliability indices that standards set, and [Models] the
// published models of random variables.
//
// No standard's own text was at hand for the built-in values. Each has a
// status that says how well it is confirmed.
package codes

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// Caution belongs wherever built-in values are shown.
const Caution = "The built-in values come from public guides and implementations, " +
	"not from the standards' own text. Check them against your copy."

// OwnStatus is that of a code file that states none.
const OwnStatus = "the code file"

// maxListed is high enough for a message to list every code, and every action of one.
const maxListed = 99

//go:embed library
var library embed.FS

// A Code is a design format with its factors.
type Code struct {
	Name, Title, Notes string
	// Status says how well the combinations are confirmed, and every factor that has no status of its own.
	Status string
	// Groups name sets of actions. Every action of the code is in one.
	Groups []Group
	// Exclusive has lists of actions or groups that are never present together. See [Code.Excludes].
	Exclusive    [][]string
	Factors      []Factor
	Combinations []Combination
}

// A Group is a set of actions that a combination may treat alike.
type Group struct {
	Name    string
	Actions []string
}

// A Factor is a partial or a combination factor. It has the Value NaN if the study must give it.
type Factor struct {
	Name, Status string
	Value        float64
	// ReplacedBy names a more general factor, or is "". Where that has a value, it takes this one's place in the
	// combinations, unless the study sets this one too.
	ReplacedBy string
}

// A Combination is one expression of a code.
type Combination struct {
	Name string
	// Always has the actions that are always there, each with one of its factors: unfavourable or favourable.
	Always []Term
	// Leading has the actions of which each leads in turn.
	Leading []Term
	// Accompanying has the actions that may each be present or absent when they do not lead.
	Accompanying []Term
	// Either has sets of terms. Of each set, at most one is present.
	Either [][]Term
}

// A Term gives an action, or a group of actions, formulas for its factor.
type Term struct {
	Action  string
	Factors []string
}

// Names returns those of the built-in codes.
func Names() (names []string) {
	paths, _ := fs.Glob(library, "library/*/*.yaml") // the pattern is valid
	for _, path := range paths {
		file := strings.TrimPrefix(path, "library/")
		names = append(names, strings.TrimSuffix(file, ".yaml"))
	}
	slices.Sort(names)
	return names
}

// BuiltIn returns the code with one of the Names, in any letter case.
func BuiltIn(name string) (*Code, error) {
	name = strings.ToLower(name)
	data, err := library.ReadFile("library/" + name + ".yaml")
	if err != nil || !strings.Contains(name, "/") {
		return nil, unknownCode(name)
	}
	return Parse(name, data)
}

// unknownCode lists all of the codes even if one is near, since many differ only in a year or a country.
func unknownCode(name string) error {
	names := Names()
	choices := suggest.List(names, maxListed)
	if meant := suggest.Nearest(name, names); meant != "" {
		return fmt.Errorf("unknown code %q; did you mean %q? The choices are %s", name, meant, choices)
	}
	return fmt.Errorf("unknown code %q; the choices are %s", name, choices)
}

// Actions returns the categories that a variable may name.
func (c *Code) Actions() (actions []string) {
	for _, g := range c.Groups {
		actions = append(actions, g.Actions...)
	}
	return actions
}

// IsVariable reports whether an action comes and goes: whether a combination lets it lead, accompany or be one of an
// "or" group.
func (c *Code) IsVariable(action string) bool {
	return slices.ContainsFunc(c.Combinations, func(combination Combination) bool {
		terms := slices.Concat(combination.Leading, combination.Accompanying, slices.Concat(combination.Either...))
		return c.factorsOf(terms, action) != nil
	})
}

// Excludes reports whether two different actions, given by their categories, are never present together. That is so if
// they fall under two entries of a list in Exclusive, or both under the entry of a list of one.
func (c *Code) Excludes(a, b string) bool {
	covers := func(entry, action string) bool { return entry == action || c.isInGroup(action, entry) }
	for _, list := range c.Exclusive {
		for i, first := range list {
			for j, second := range list {
				if (i != j || len(list) == 1) && covers(first, a) && covers(second, b) {
					return true
				}
			}
		}
	}
	return false
}

// factorIndex returns the position of a factor among the code's, or −1.
func (c *Code) factorIndex(name string) int {
	return slices.IndexFunc(c.Factors, func(f Factor) bool { return f.Name == name })
}

func (c *Code) hasFactor(name string) bool {
	return c.factorIndex(name) >= 0
}

// hasVariants reports whether a name such as psi0 is the stem of factors such as psi0_snow.
func (c *Code) hasVariants(name string) bool {
	return slices.ContainsFunc(c.Factors, func(f Factor) bool { return strings.HasPrefix(f.Name, name+"_") })
}
