// Package optimum minimises a function of a few variables within bounds and
// limits, also where it has kinks or steps, and on a lattice. A limit is an inequality constraint.
//
//   - [Problem.Descend] finds a local minimum. Each step minimises a quadratic model of the objective.
//   - [Problem.Sharpen] takes a smooth minimum on to rounding error, by Newton's method.
//   - [Lattice.Branch] finds the best round values by branch and bound, with Descend for the bounds.
//   - [Lattice.Scatter] does so by differential evolution, where the objective has steps.
package optimum

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Point is the objective at X, with its gradient and a positive semi-definite
// estimate of its Hessian, such as 2JᵀJ. Value is +Inf where the objective is undefined.
type Point struct {
	X, Gradient []float64
	Value       float64
	Curvature   *mat.SymDense
	// If the objective is the highest of many functions, Peaks holds those that are nearly as high.
	Peaks []Piece
	// Limits must be 0 or less, and have a size of about 1. Those far below 0 may be left out.
	Limits []Piece
}

// A Piece is one of many functions. It has the same ID at every point.
type Piece struct {
	ID       int
	Value    float64
	Gradient []float64
}

// Tolerance is how far above 0 a limit still counts as kept.
const Tolerance = 1e-8

// Undefined returns a point that every other beats.
func Undefined(x []float64) Point { return Point{X: x, Value: math.Inf(1)} }

// IsDefined reports whether the objective has a value.
func (p Point) IsDefined() bool { return p.Value < math.Inf(1) }

// IsFeasible reports whether the point is defined and keeps its limits.
func (p Point) IsFeasible() bool { return p.IsDefined() && p.violation() <= Tolerance }

// violation is the highest limit, or 0 if all are kept.
func (p Point) violation() (worst float64) {
	for _, limit := range p.Limits {
		worst = max(worst, limit.Value)
	}
	return worst
}

// dependsOn reports whether variable i has any effect on the objective or the limits at this point.
func (p Point) dependsOn(i int) bool {
	hasSlope := func(piece Piece) bool { return piece.Gradient[i] != 0 }
	return p.Gradient[i] != 0 || p.Curvature.At(i, i) != 0 ||
		slices.ContainsFunc(p.Peaks, hasSlope) || slices.ContainsFunc(p.Limits, hasSlope)
}

// Beats reports whether p is nearer to feasible than q, or else lower by more than a share of its value.
func (p Point) Beats(q Point, share float64) bool {
	switch {
	case !p.IsDefined() || !q.IsDefined():
		return p.IsDefined()
	case !p.IsFeasible() || !q.IsFeasible():
		return p.violation() < q.violation()
	}
	return p.Value < q.Value-share*math.Abs(q.Value)-1e-14
}

// A Problem is an objective with Lo ≤ Hi for every variable.
type Problem struct {
	// Evaluate may keep x. An error from it ends the search.
	Evaluate func(x []float64) (Point, error)
	Lo, Hi   []float64
}

// The reasons for which the best point found is not known to be a minimum.
var (
	ErrBlocked = errors.New("the objective still falls towards values at which it is undefined")
	ErrTooSlow = errors.New("the search did not converge")
)

// Clip returns the point within the bounds that is nearest to x.
func (p Problem) Clip(x []float64) []float64 {
	clipped := make([]float64, len(x))
	for i := range x {
		clipped[i] = min(max(x[i], p.Lo[i]), p.Hi[i])
	}
	return clipped
}

// scaleOf returns the unit in which variable i is measured near x, so that no step depends on the user's units.
func (p Problem) scaleOf(i int, x float64) float64 {
	width := p.Hi[i] - p.Lo[i]
	return min(width, max(math.Abs(x), width/1000))
}

// Explore is [Problem.Descend] from x, for a caller that has other starts too:
// it returns the best point that it met, whether or not that is a minimum.
func (p Problem) Explore(x []float64, tolerance float64) (Point, error) {
	point, err := p.Evaluate(p.Clip(x))
	if err == nil && point.IsDefined() {
		point, err = p.Descend(point, tolerance)
	}
	if errors.Is(err, ErrBlocked) || errors.Is(err, ErrTooSlow) {
		err = nil
	}
	return point, err
}
