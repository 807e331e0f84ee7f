package codes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

const (
	// Absent is the factor of an action that takes no part.
	Absent = "0"

	mostCases = 100_000
)

// A Case is a combination with its leader and its "or" groups settled. Each action takes any one of its Choices, whatever the others take.
type Case struct {
	Combination string
	// Leader is a position among the actions, or −1.
	Leader int
	// Choices are formulas of the code's factors.
	Choices [][]string
}

// Expand returns the cases for some actions, given by their categories.
func (c *Code) Expand(actions []string) (cases []Case, err error) {
	for _, action := range actions {
		if !slices.Contains(c.Actions(), action) {
			return nil, fmt.Errorf("the code %s has no action %q; its actions are %s", c.Name, action, suggest.List(c.Actions(), 99))
		}
	}
	for _, combination := range c.Combinations {
		for leader := -1; leader < len(actions); leader++ {
			if leader >= 0 && c.factorsOf(combination.Leading, actions[leader]) == nil {
				continue
			}
			own := []Case{c.led(combination, actions, leader)}
			for _, set := range combination.Either {
				if own = c.branch(own, set, actions); len(cases)+len(own) > mostCases {
					return nil, fmt.Errorf("the code %s makes more combinations of these actions than the limit of %d", c.Name, mostCases)
				}
			}
			cases = append(cases, own...)
		}
	}
	return cases, nil
}

// factorsOf prefers a term for the action itself to one for its group.
func (c *Code) factorsOf(terms []Term, action string) (factors []string) {
	for _, t := range terms {
		if t.Action == action {
			return t.Factors
		}
		if slices.ContainsFunc(c.Groups, func(g Group) bool { return g.Name == t.Action && slices.Contains(g.Actions, action) }) {
			factors = t.Factors
		}
	}
	return factors
}

// led gives the case in which one action leads. If none does, those that could are absent.
func (c *Code) led(combination Combination, actions []string, leader int) Case {
	result, leading := Case{combination.Name, leader, make([][]string, len(actions))}, ""
	if leader >= 0 {
		leading = actions[leader]
	}
	for i, action := range actions {
		choices := c.factorsOf(combination.Always, action)
		switch asLeader := c.factorsOf(combination.Leading, action); {
		case i == leader:
			choices = asLeader
		case choices == nil && leader < 0 && asLeader != nil:
			choices = []string{Absent}
		case choices == nil:
			choices = append([]string{Absent}, c.factorsOf(combination.Accompanying, action)...)
		}
		result.Choices[i] = c.resolve(choices, action, leading)
	}
	return result
}

// branch makes a copy of each case for each term of an "or" group that has an action in the study.
func (c *Code) branch(cases []Case, set []Term, actions []string) (branched []Case) {
	for _, t := range set {
		if !slices.ContainsFunc(actions, func(action string) bool { return c.factorsOf([]Term{t}, action) != nil }) {
			continue
		}
		for _, each := range cases {
			each.Choices = slices.Clone(each.Choices)
			for i, action := range actions {
				each.Choices[i] = slices.Concat(each.Choices[i], c.resolve(c.factorsOf([]Term{t}, action), action, ""))
			}
			branched = append(branched, each)
		}
	}
	if branched == nil {
		return cases
	}
	return branched
}

var word = lazy.Regexp(`[\d.]+([eE][-+]?\d+)?|[\pL_][\pL\pM\pN_]*`)

// resolve takes a name such as psi0 to the first that the code has of psi0_snow_under_wind, psi0_snow and psi0.
func (c *Code) resolve(formulas []string, action, leading string) (resolved []string) {
	for _, formula := range formulas {
		resolved = append(resolved, word().ReplaceAllStringFunc(formula, func(name string) string {
			for _, candidate := range []string{name + "_" + action + "_under_" + leading, name + "_" + action} {
				if c.factor(candidate) >= 0 {
					return candidate
				}
			}
			if c.factor(name) < 0 && c.hasVariants(name) {
				return name + "_" + action // which the study may supply
			}
			return name
		}))
	}
	return resolved
}

func (c *Code) hasVariants(name string) bool {
	return slices.ContainsFunc(c.Factors, func(f Factor) bool { return strings.HasPrefix(f.Name, name+"_") })
}
