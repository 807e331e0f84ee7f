package form

import (
	"math"
	"slices"
)

// This file lets another search take over where those of [Solver.Nearest] have stalled, as they do on a kink of g.
// All of it refers to what has been found since the last [Solver.Begin].

// Findings are what another search can start from.
type Findings struct {
	// OriginSign is 1 if the origin is safe, and −1 if it fails.
	OriginSign float64
	// Bound is the distance within which g is known to change sign, or +Inf.
	Bound float64
	// Starts has the nearest point seen beyond the surface, and the point at which a search has last stalled, if there
	// are such points. The origin comes last.
	Starts [][]float64
}

// IsUnsettled reports whether a kink of g may hide a design point: a search has stalled, or there is no answer.
func (s *Solver) IsUnsettled() bool {
	return s.hasStalled || len(s.known) == 0 || s.isContradicted()
}

// HandOver returns the findings. The searches that have stalled so far then no longer leave the solver unsettled.
func (s *Solver) HandOver() Findings {
	f := Findings{OriginSign: s.originSign, Bound: min(s.leastDistance(), s.signChangeRadius)}
	if s.signChangeRadius < math.Inf(1) {
		f.Starts = append(f.Starts, slices.Clone(s.signChange))
	}
	if s.hasStalled {
		f.Starts = append(f.Starts, slices.Clone(s.stall))
	}
	s.hasStalled = false
	f.Starts = append(f.Starts, make([]float64, len(s.probe)))
	return f
}

// HasPoint reports whether any design point is known.
func (s *Solver) HasPoint() bool { return len(s.known) > 0 }

// IsBeyond reports whether g has the other sign at u than at the origin. If so, no farther design point can be the
// nearest.
func (s *Solver) IsBeyond(g LimitState, u []float64) bool { return s.isBeyond(s.value(g, u)) }

// IsNew reports whether a design point at u, with this distance, would add to those that are known.
func (s *Solver) IsNew(u []float64, distance float64) bool {
	return s.isNearest(distance) || !s.isNearKnownPoint(u)
}

// Accept adds a design point at which the caller has seen g change sign.
func (s *Solver) Accept(p Point) { s.insert(p) }
