// Package system combines limit states in series and in parallel, and gives the reliability of such a system
// to first order (Hohenbichler and Rackwitz 1983):
//
//  1. [Parse] reads the structure, which is reduced to its minimal cut sets: a series system of parallel systems.
//  2. [Linearise] finds the joint design point of each cut set, and replaces each of its members by a plane.
//  3. [Linearised.FirstOrder] integrates the multinormal density over the union of the linearised cut sets,
//     and keeps the result within Ditlevsen's bounds.
//
// Sampling needs no planes, and takes the system's own g from [Structure.Governing].
// See Lemaire (2009), Structural Reliability, chapter 9.
package system

import (
	"errors"
	"math"
	"slices"
)

// A Structure is one component, or members that fail it together (in parallel) or each alone (in series).
type Structure struct {
	Component  int
	IsParallel bool
	Members    []Structure
}

// Uses reports whether the component is part of the structure.
func (s Structure) Uses(component int) bool {
	if s.Members == nil {
		return s.Component == component
	}
	return slices.ContainsFunc(s.Members, func(m Structure) bool { return m.Uses(component) })
}

// AreInParallel reports whether two components are in different members of a parallel set.
func (s Structure) AreInParallel(a, b int) bool {
	for i, first := range s.Members {
		for j, second := range s.Members {
			if s.IsParallel && i != j && first.Uses(a) && second.Uses(b) {
				return true
			}
		}
		if first.AreInParallel(a, b) {
			return true
		}
	}
	return false
}

// Governing returns the system's g, the least in series and the greatest in parallel, and the component that gives it.
func (s *Structure) Governing(g func(component int) float64) (value float64, component int) {
	if s.Members == nil {
		return g(s.Component), s.Component
	}

	isUndefined := false
	for i := range s.Members {
		own, which := s.Members[i].Governing(g)
		isUndefined = isUndefined || math.IsNaN(own)
		governs := (s.IsParallel && own > value) || (!s.IsParallel && own < value)
		if i == 0 || math.IsNaN(value) || governs {
			value, component = own, which
		}
	}

	// An undefined member does not matter where another settles the outcome:
	// one that fails in series, or one that holds in parallel.
	isSettled := (value > 0) == s.IsParallel
	if isUndefined && !isSettled {
		return math.NaN(), component
	}
	return value, component
}

const maxCutSets = 500

var errTooManyCutSets = errors.New("the system has more than 500 ways to fail, which is too many to linearise")

// minimalCutSets returns the smallest sets of components whose joint failure fails the structure,
// each in ascending order.
func (s Structure) minimalCutSets() ([][]int, error) {
	if s.Members == nil {
		return [][]int{{s.Component}}, nil
	}

	var sets [][]int
	for i, member := range s.Members {
		own, err := member.minimalCutSets()
		if err != nil {
			return nil, err
		}

		if s.IsParallel && i > 0 {
			if len(sets)*len(own) > 20*maxCutSets {
				return nil, errTooManyCutSets
			}
			sets = pairwiseUnions(sets, own)
		} else {
			sets = append(sets, own...)
		}

		sets = withoutSupersets(sets)
		if len(sets) > maxCutSets {
			return nil, errTooManyCutSets
		}
	}
	return sets, nil
}

// pairwiseUnions returns the cut sets of two structures in parallel: each of the one with each of the other.
func pairwiseUnions(as, bs [][]int) (sets [][]int) {
	for _, a := range as {
		for _, b := range bs {
			both := slices.Concat(a, b)
			slices.Sort(both)
			sets = append(sets, slices.Compact(both))
		}
	}
	return sets
}

// withoutSupersets drops each set that contains another, and returns the rest with the smallest first.
func withoutSupersets(sets [][]int) (kept [][]int) {
	slices.SortStableFunc(sets, func(a, b []int) int { return len(a) - len(b) })
	for _, set := range sets {
		if !slices.ContainsFunc(kept, func(smaller []int) bool { return isSubset(smaller, set) }) {
			kept = append(kept, set)
		}
	}
	return kept
}

func isSubset(part, whole []int) bool {
	for _, i := range part {
		if !slices.Contains(whole, i) {
			return false
		}
	}
	return true
}
