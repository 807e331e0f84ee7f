package compile

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/limits"
)

// A pattern is some actions that can be present together, each with those of its parts that can.
// The code's combinations are applied to each pattern in turn.
type pattern []action

// placeOf returns that of the action which a variable is part of, or −1.
func (p pattern) placeOf(variable int) int {
	return slices.IndexFunc(p, func(a action) bool { return slices.Contains(a, variable) })
}

func (a *codeActions) categoriesOf(p pattern) (categories []string) {
	for _, parts := range p {
		categories = append(categories, a.categories[parts[0]])
	}
	return categories
}

// patternsOf returns the patterns as a rule sees them that reads only some variables. They are found among all, since a
// variable that the rule does not read can still take the place of one that it does.
func (a *codeActions) patternsOf(variables []int) (seen []pattern, err error) {
	patterns, err := a.patterns()
	isRead := func(variable int) bool { return slices.Contains(variables, variable) }
	for _, whole := range patterns {
		var own pattern
		for _, parts := range whole {
			if read := only(parts, isRead); len(read) > 0 {
				own = append(own, read)
			}
		}
		isSame := func(other pattern) bool { return slices.EqualFunc(own, other, slices.Equal) }
		if !slices.ContainsFunc(seen, isSame) {
			seen = append(seen, own)
		}
	}
	return seen, err
}

// patterns returns those to which no action can be added. If nothing excludes anything, that is one with all actions.
func (a *codeActions) patterns() (patterns []pattern, err error) {
	// An action whose parts exclude each other has several forms, as wind has one for each direction.
	var forms []action
	for _, parts := range a.all {
		own, err := fullestSets(parts, a.exclusive.hold)
		if err != nil {
			return nil, err
		}
		for _, form := range own {
			forms = append(forms, form)
		}
	}

	// Two forms of one action clash too, since each has a part that excludes one of the other's.
	sets, err := fullestSets(forms, func(first, second action) bool {
		return slices.ContainsFunc(first, func(x int) bool {
			return slices.ContainsFunc(second, func(y int) bool { return a.excludes(x, y) })
		})
	})
	for _, set := range sets {
		patterns = append(patterns, set)
	}
	return patterns, err
}

// fullestSets returns each set of items in which no two clash, and to which no other can be added.
// These are the maximal independent sets of a graph, found by taking in one item at a time.
func fullestSets[T any](items []T, clash func(a, b T) bool) ([][]T, error) {
	sets := [][]int{nil}
	clashes := func(i, j int) bool { return i != j && clash(items[i], items[j]) }
	for item := range items {
		sets = takeIn(item, sets, clashes)
		if len(sets) > limits.Patterns {
			return nil, fmt.Errorf("actions that exclude each other can be chosen in more ways than the limit of %d",
				limits.Patterns)
		}
	}

	found := make([][]T, len(sets))
	for k, set := range sets {
		for _, i := range set {
			found[k] = append(found[k], items[i])
		}
	}
	return found, nil
}

// takeIn returns the fullest sets of the items up to a new one, given those of the items before it.
func takeIn(item int, sets [][]int, clashes func(i, j int) bool) (next [][]int) {
	for _, set := range sets {
		with := slices.DeleteFunc(slices.Clone(set), func(other int) bool { return clashes(item, other) })
		with = append(with, item)
		if len(with) > len(set) {
			next = append(next, with)
			continue
		}
		next = append(next, set)
		isKnown := slices.ContainsFunc(next, func(other []int) bool { return slices.Equal(other, with) })
		if !isKnown && !hasRoom(with, item, clashes) {
			next = append(next, with)
		}
	}
	return next
}

// hasRoom reports whether any of the first so many items could be added to a set.
func hasRoom(set []int, count int, clashes func(i, j int) bool) bool {
	for item := range count {
		isInTheWay := func(member int) bool { return member == item || clashes(member, item) }
		if !slices.ContainsFunc(set, isInTheWay) {
			return true
		}
	}
	return false
}
