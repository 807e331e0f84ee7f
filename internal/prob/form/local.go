// Package form finds design points: the points of a limit-state surface that
// are nearest the origin of the standard normal space.
package form

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

// A LimitState is g as a function of independent standard normal variables. It is NaN where it is undefined.
type LimitState interface {
	Value(u []float64) float64
	// Gradient stores ∇g in gradient and returns g.
	Gradient(u, gradient []float64) float64
}

// A Point is a design point, with U = −Beta·Alpha.
type Point struct {
	U, Alpha []float64
	Beta     float64
	// Slope is |∇g|, so that a change δg of the limit state changes Beta by δg/Slope.
	Slope float64
}

// The reasons for which a search ends without a design point.
var (
	ErrUndefined     = errors.New("the limit state is undefined at the median values of the variables")
	ErrNoConvergence = errors.New("FORM found no point where g = 0 and the surface is nearest the origin; the limit state may have a kink or a jump there")
	ErrNeverFails    = errors.New("no values of the variables were found that make g ≤ 0, so there is no design point; the structure may be unable to fail")
	ErrAlwaysFails   = errors.New("no values of the variables were found that make g > 0, so there is no design point; the structure may be certain to fail")
	errKnownPoint    = errors.New("the search is returning to a known design point")
)

// All tolerances are distances in the standard normal space, relative to
// max(1, |u|), so they do not depend on the units of g or of the variables.
const (
	offSurface = 1e-9 // |g|/|∇g|
	offNormal  = 1e-7 // the part of u at right angles to ∇g
	// Where rounding in g allows no further progress, this many times the
	// tolerances is accepted. The error in β is of the order of their square.
	roundingAllowance = 300
	farthest          = 1e9
)

// A state is a point with the first-order picture of the limit state there.
type state struct {
	u, normal, tangent []float64 // ∇g/|∇g|, and the part of u at right angles to it
	g, slope           float64
	radius, along, off float64 // |u|, u·normal and |tangent|
	defect             float64 // 1 or less at a design point
}

func newState(n int) *state {
	return &state{u: make([]float64, n), normal: make([]float64, n), tangent: make([]float64, n)}
}

// gap is the distance to the linearised surface, positive on the safe side.
func (p *state) gap() float64 { return p.g / p.slope }

func (p *state) point() Point {
	return Point{U: p.u, Alpha: p.normal, Beta: p.gap() - p.along, Slope: p.slope}
}

// A Solver holds the work space of searches in a fixed number of dimensions.
// After its first searches it does not allocate. It serves one goroutine.
type Solver struct {
	// Evaluations counts the calls of the limit state.
	Evaluations int

	here, trial *state
	step        []float64
	curvature   secants
	survey
}

// NewSolver returns a solver for n variables.
func NewSolver(n int) *Solver {
	return &Solver{here: newState(n), trial: newState(n), step: make([]float64, n), curvature: newSecants(n), survey: newSurvey(n)}
}

// Local returns the design point that a search from start leads to, which need
// not be the nearest one. Its slices are valid until the next search.
func (s *Solver) Local(g LimitState, start []float64) (Point, error) {
	s.reset(0)
	return s.descend(g, start, 200)
}

// descend is sequential quadratic programming with a BFGS estimate of the
// Hessian in the tangent plane and a line search on an exact penalty function
// (Nocedal and Wright, Numerical Optimization, chapter 18). Until it has met
// curvature, its step is that of Hasofer, Lind, Rackwitz and Fiessler.
func (s *Solver) descend(g LimitState, start []float64, iterations int) (Point, error) {
	copy(s.here.u, start)
	if !s.measure(g, s.here) {
		return Point{}, ErrNoConvergence
	}
	s.curvature.forget()
	for ; iterations > 0 && s.here.defect > 1 && s.here.radius < farthest; iterations-- {
		if s.isNearKnownPoint(s.here.u) {
			return Point{}, errKnownPoint
		}
		if s.aim(); s.isNearKnownPoint(quick.Step(s.trial.u, s.here.u, 1, s.step)) {
			return Point{}, errKnownPoint
		}
		if s.advance(g) {
			continue
		}
		if !s.curvature.forget() {
			break
		}
		if s.aim(); !s.advance(g) {
			break
		}
	}
	if s.here.defect > roundingAllowance {
		return Point{}, ErrNoConvergence
	}
	return s.here.point(), nil
}

// measure evaluates g at p.u, and reports whether it has a usable slope there.
func (s *Solver) measure(g LimitState, p *state) bool {
	s.Evaluations++
	p.g = g.Gradient(p.u, p.normal)
	u, normal, tangent := p.u, p.normal[:len(p.u)], p.tangent[:len(p.u)]
	var slopeSquare, radiusSquare, along, offSquare float64
	for i, x := range u {
		slopeSquare, radiusSquare = slopeSquare+normal[i]*normal[i], radiusSquare+x*x
	}
	p.slope, p.radius = rootOf(slopeSquare, normal), rootOf(radiusSquare, u)
	s.note(u, p.radius, p.g)
	if !(p.slope > 1e-300 && p.slope < 1e300 && math.Abs(p.gap()) <= math.MaxFloat64) {
		return false
	}
	inverse := 1 / p.slope
	for i, x := range u {
		normal[i] *= inverse
		along += x * normal[i]
	}
	for i, x := range u {
		tangent[i] = x - along*normal[i]
		offSquare += tangent[i] * tangent[i]
	}
	p.along, p.off = along, math.Sqrt(offSquare)
	p.defect = max(math.Abs(p.gap())*(1/offSurface), p.off*(1/offNormal)) / max(1, p.radius)
	return true
}

// aim sets the step to where the design point seems to be.
func (s *Solver) aim() {
	here, gap := s.here, s.here.gap()
	s.curvature.solve(here.tangent, s.step)
	project(s.step, here.normal)
	for i, n := range here.normal {
		s.step[i] = -s.step[i] - gap*n
	}
}

// advance takes as much of the step as helps, and reports whether it found a better point.
func (s *Solver) advance(g LimitState) bool {
	here, trial, gap, stride := s.here, s.trial, s.here.gap(), length(s.step)
	penalty := 2 * max(here.radius, math.Abs(gap-here.along))
	merit := func(p *state) float64 { return p.radius*p.radius/2 + penalty*math.Abs(p.g/here.slope) }
	descent := quick.Dot(here.u, s.step) - penalty*math.Abs(gap)
	// Close to the answer the merit changes by less than its rounding error.
	isClose := here.defect < 1e4
	accepted := func(share float64) bool {
		return s.measure(g, trial) &&
			(merit(trial) < merit(here)+1e-4*share*descent || (isClose && trial.defect < 0.9*here.defect))
	}

	share := min(1, max(6, here.radius)/stride)
	for range 24 {
		quick.Step(trial.u, here.u, share, s.step)
		found := accepted(share)
		// A good step along a curved surface leaves it: return to it before judging the step.
		if drift := (trial.g - (1-share)*here.g) / here.slope; !found && math.Abs(drift) < share*stride {
			quick.Step(trial.u, trial.u, -drift, here.normal)
			found = accepted(share)
		}
		if found {
			s.curvature.learn(here, trial)
			s.here, s.trial = trial, here
			return true
		}
		share /= 2
	}
	return false
}

// project removes from v its part along the unit vector normal, and returns the size of that part.
func project(v, normal []float64) float64 {
	along := quick.Dot(v, normal)
	for i, n := range normal {
		v[i] -= along * n
	}
	return along
}

func length(v []float64) float64 { return rootOf(quick.Dot(v, v), v) }

// rootOf returns the length of v from its square, unless that has lost its digits.
func rootOf(square float64, v []float64) float64 {
	if square > 1e-280 && square < 1e280 {
		return math.Sqrt(square)
	}
	return floats.Norm(v, 2)
}

// Clone returns a point that outlives the next search.
func (p Point) Clone() Point {
	p.U, p.Alpha = slices.Clone(p.U), slices.Clone(p.Alpha)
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
