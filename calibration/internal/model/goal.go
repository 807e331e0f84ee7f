package model

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Goal is what the study and the options ask of the factors. A number that is not stated is NaN.
type Goal struct {
	Objective objective.Kind
	// Targets has one for each family.
	Targets []Target

	// Floor is the least β allowed. It is NaN until it is known if FloorIsCurrent, which makes it the lowest β under
	// the current factors. With FloorIsTarget, each situation's target takes its place.
	Floor                         float64
	FloorIsCurrent, FloorIsTarget bool

	// Step is that of the round values.
	Step float64
	// Pull is the strength of the pull towards the design points. Pulled has the variables of each factor that it
	// acts on, and is nil if it does not act.
	Pull   float64
	Pulled map[int][]string

	Constraints []Constraint
	// MaterialAsked is the place that asks for the least material, or nil.
	MaterialAsked *study.Pos
}

// A Target is the β that a family aims at.
type Target struct {
	// Beta is NaN if there is none, and until it is known if IsCurrent.
	Beta float64
	// IsCurrent makes it the mean β under the current factors.
	IsCurrent bool
	// IsOwn is false if the family takes it from the top level of the study.
	IsOwn bool
}

// Leeway is the shortfall, in β or in a constraint, that is rounding error.
const Leeway = 10 * optimum.Tolerance

// TargetOf returns the β that a situation aims at.
func (g *Goal) TargetOf(s *Situation) float64 { return g.Targets[s.Family.Index].Beta }

// FloorOf returns the least β allowed in a family, or NaN.
func (g *Goal) FloorOf(family int) float64 {
	if g.FloorIsTarget {
		return g.Targets[family].Beta
	}
	return g.Floor
}

// FollowsCurrent reports whether a target or the floor depends on the β under the current factors.
func (g *Goal) FollowsCurrent() bool {
	return g.FloorIsCurrent || slices.ContainsFunc(g.Targets, func(t Target) bool { return t.IsCurrent })
}

// A Constraint is a formula of the factors that must be 0 or more.
type Constraint struct {
	study.Value
	Program *expr.Program
}

// Margin returns the formula's value, and stores its derivatives in gradient unless that is nil.
func (c Constraint) Margin(factors, gradient []float64) float64 {
	scratch := make([]float64, c.Program.ScratchSize())
	if gradient == nil {
		return c.Program.Eval(factors, scratch)
	}
	return c.Program.Gradient(factors, gradient, scratch)
}
