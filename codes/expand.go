package codes

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

const (
	// Absent is the factor of an action that takes no part.
	Absent = "0"

	// maxCases bounds the expansion, which doubles or more with each "or" group.
	maxCases = 100_000

	// noLeader is the Leader of a case in which no action leads.
	noLeader = -1
)

// A Case is a combination with its leader and its "or" groups settled.
// Each action takes any one of its Choices, whatever the others take.
type Case struct {
	Combination string
	// Leader is a position among the actions, or −1.
	Leader int
	// Choices are formulas of the code's factors.
	Choices [][]string
}

// Expand returns the cases for some actions, given by their categories. It takes each as an action of its own, and
// all as able to be present together.
func (c *Code) Expand(actions []string) (cases []Case, err error) {
	for _, action := range actions {
		if !slices.Contains(c.Actions(), action) {
			return nil, fmt.Errorf("the code %s has no action %q; its actions are %s",
				c.Name, action, suggest.List(c.Actions(), maxListed))
		}
	}

	for _, combination := range c.Combinations {
		for leader := noLeader; leader < len(actions); leader++ {
			if leader != noLeader && c.factorsOf(combination.Leading, actions[leader]) == nil {
				continue
			}

			own := []Case{c.caseLedBy(combination, actions, leader)}
			for _, set := range combination.Either {
				own = c.splitByEither(own, set, actions)
				if len(cases)+len(own) > maxCases {
					return nil, fmt.Errorf("the code %s makes more combinations of these actions than the limit of %d",
						c.Name, maxCases)
				}
			}
			cases = append(cases, own...)
		}
	}
	return cases, nil
}

// factorsOf returns the formulas that some terms give an action, or nil.
// It prefers a term for the action itself to one for its group.
func (c *Code) factorsOf(terms []Term, action string) (factors []string) {
	for _, t := range terms {
		if t.Action == action {
			return t.Factors
		}
		if c.isInGroup(action, t.Action) {
			factors = t.Factors
		}
	}
	return factors
}

func (c *Code) isInGroup(action, group string) bool {
	return slices.ContainsFunc(c.Groups, func(g Group) bool {
		return g.Name == group && slices.Contains(g.Actions, action)
	})
}

// caseLedBy gives the case in which one action leads. If none does, those that could are absent.
func (c *Code) caseLedBy(combination Combination, actions []string, leader int) Case {
	leadingAction := ""
	if leader != noLeader {
		leadingAction = actions[leader]
	}

	result := Case{Combination: combination.Name, Leader: leader, Choices: make([][]string, len(actions))}
	for i, action := range actions {
		always := c.factorsOf(combination.Always, action)
		asLeader := c.factorsOf(combination.Leading, action)

		var choices []string
		switch {
		case i == leader:
			choices = asLeader
		case always != nil:
			choices = always
		case leader == noLeader && asLeader != nil:
			choices = []string{Absent}
		default:
			choices = append([]string{Absent}, c.factorsOf(combination.Accompanying, action)...)
		}
		result.Choices[i] = c.resolve(choices, action, leadingAction)
	}
	return result
}

// splitByEither makes a copy of each case for each term of an "or" group that has an action in the study.
func (c *Code) splitByEither(cases []Case, set []Term, actions []string) (split []Case) {
	for _, t := range set {
		term := []Term{t}
		isInTerm := func(action string) bool { return c.factorsOf(term, action) != nil }
		if !slices.ContainsFunc(actions, isInTerm) {
			continue
		}

		for _, copied := range cases {
			copied.Choices = slices.Clone(copied.Choices)
			for i, action := range actions {
				added := c.resolve(c.factorsOf(term, action), action, "")
				copied.Choices[i] = slices.Concat(copied.Choices[i], added)
			}
			split = append(split, copied)
		}
	}

	if split == nil {
		return cases
	}
	return split
}

// numberOrName matches numbers too, so that the e of 1e3 is not taken for a name.
var numberOrName = lazy.Regexp(`[\d.]+([eE][-+]?\d+)?|[\pL_][\pL\pM\pN_]*`)

// resolve returns formulas with each name replaced by the factor that it means for an action.
func (c *Code) resolve(formulas []string, action, leadingAction string) (resolved []string) {
	factorFor := func(name string) string { return c.factorFor(name, action, leadingAction) }
	for _, formula := range formulas {
		resolved = append(resolved, numberOrName().ReplaceAllStringFunc(formula, factorFor))
	}
	return resolved
}

// factorFor takes a name such as psi0 to the first that the code has of psi0_snow_under_wind, psi0_snow and psi0.
func (c *Code) factorFor(name, action, leadingAction string) string {
	ofAction := name + "_" + action
	underLeader := ofAction + "_under_" + leadingAction
	switch {
	case c.hasFactor(underLeader):
		return underLeader
	case c.hasFactor(ofAction):
		return ofAction
	case !c.hasFactor(name) && c.hasVariants(name):
		return ofAction // which the study may supply
	}
	return name
}
