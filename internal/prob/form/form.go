// Package form is the first-order reliability method. It finds design points: the points of the surface g = 0
// that are nearest the origin of the standard normal space. The distance of the nearest is the reliability
// index β of Hasofer and Lind (1974), and Pf ≈ Φ(−β).
//
// [Solver.Local] runs one search from one start. [Solver.Nearest] guards against a local minimum:
//
//  1. It searches from the origin, and from the design point of each hint.
//  2. It searches again from both ends of each axis, and from a few oblique directions.
//  3. It evaluates g within the sphere of radius β, where g must keep its sign.
//  4. If g has changed sign at any point nearer than β, it searches from there.
//  5. If that point stays unexplained, it returns an error and no β.
//
// Lemaire (2009), Structural Reliability, chapter 5, compares the algorithms for the local search.
package form

import (
	"errors"
	"slices"
)

// A LimitState is g as a function of independent standard normal variables. It is NaN where it is undefined.
type LimitState interface {
	Value(u []float64) float64
	// Gradient stores ∇g in gradient and returns g.
	Gradient(u, gradient []float64) float64
}

// A Point is a design point, with U = −Beta·Alpha and Alpha = ∇g/|∇g|. So α is positive for a resistance.
type Point struct {
	U, Alpha []float64
	Beta     float64
	// Slope is |∇g|, so that a change δg of the limit state changes Beta by δg/Slope.
	Slope float64
}

// Clone returns a point that outlives the next search.
func (p Point) Clone() Point {
	p.U = slices.Clone(p.U)
	p.Alpha = slices.Clone(p.Alpha)
	return p
}

// Clones is Clone for each of the points.
func Clones(points []Point) []Point {
	clones := make([]Point, len(points))
	for i, p := range points {
		clones[i] = p.Clone()
	}
	return clones
}

// The reasons for which a search ends without a design point.
var (
	ErrUndefined     = errors.New("the limit state is undefined at the median values of the variables")
	ErrNoConvergence = errors.New("FORM found no point where g = 0 and the surface is nearest the origin; " +
		"the limit state may have a kink or a jump there")
	ErrNeverFails = errors.New("no values of the variables were found that make g ≤ 0, " +
		"so there is no design point; the structure may be unable to fail")
	ErrAlwaysFails = errors.New("no values of the variables were found that make g > 0, " +
		"so there is no design point; the structure may be certain to fail")
	errKnownPoint = errors.New("the search is returning to a known design point")
)

// A Solver holds the work space of searches in a fixed number of dimensions.
// After its first searches it does not allocate. It serves one goroutine.
type Solver struct {
	// Evaluations counts the calls of the limit state.
	Evaluations int

	// The local search.
	current, trial *iterate
	step           []float64
	hessian        bfgs
	// passesKnownPoints is true while a search must not end just because it comes close to a known design point.
	passesKnownPoints bool
	// leavesKinks is true while a search may give up where only a very short step helps.
	leavesKinks bool

	// The search from many starts.
	findings
	probe   []float64 // the next start, or the next point at which to test the sign of g
	axes    []axisStart
	oblique [][]float64 // fixed unit vectors that break symmetry
}

// NewSolver returns a solver for n variables.
func NewSolver(n int) *Solver {
	return &Solver{
		current:  newIterate(n),
		trial:    newIterate(n),
		step:     make([]float64, n),
		hessian:  newBFGS(n),
		findings: findings{signChange: make([]float64, n), stall: make([]float64, n)},
		probe:    make([]float64, n),
		oblique:  obliqueDirections(n),
	}
}
