package form

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

// Both tolerances are distances in the standard normal space, relative to
// max(1, |u|), so they do not depend on the units of g or of the variables.
const (
	surfaceTolerance = 1e-9 // on |g|/|∇g|
	tangentTolerance = 1e-7 // on the part of u at right angles to ∇g
	// Where rounding in g allows no further progress, this many times the
	// tolerances is accepted. The error in β is of the order of their square.
	roundingAllowance = 300

	maxIterations = 200
	maxRadius     = 1e9 // a search that gets so far from the origin has diverged
)

// An iterate is a point of the search, with the limit state linearised there.
type iterate struct {
	u       []float64
	normal  []float64 // ∇g/|∇g|
	tangent []float64 // the part of u at right angles to the normal

	g           float64
	slope       float64 // |∇g|
	radius      float64 // |u|
	alongNormal float64 // u·normal
	// residual is the greater of the two errors, each in units of its tolerance: 1 or less at a design point.
	residual float64
}

func newIterate(n int) *iterate {
	return &iterate{u: make([]float64, n), normal: make([]float64, n), tangent: make([]float64, n)}
}

// gap is the distance to the linearised surface, positive on the safe side.
func (p *iterate) gap() float64 { return p.g / p.slope }

// point returns the iterate as a design point, with the index of its tangent plane: β = (g − ∇g·u)/|∇g|.
func (p *iterate) point() Point {
	return Point{U: p.u, Alpha: p.normal, Beta: p.gap() - p.alongNormal, Slope: p.slope}
}

// Local returns the design point that a search from start leads to, which need
// not be the nearest one. Its slices are valid until the next search.
func (s *Solver) Local(g LimitState, start []float64) (Point, error) {
	s.reset(0)
	s.leavesKinks = false
	return s.descend(g, start, maxIterations)
}

// descend minimises ½|u|² subject to g(u) = 0. It is sequential quadratic programming with a BFGS estimate of
// the Hessian in the tangent plane and a line search on an exact penalty function (Nocedal and Wright 2006,
// Numerical Optimization, chapter 18). Until it has met curvature, its step is that of Hasofer and Lind (1974)
// and Rackwitz and Fiessler (1978), known as HLRF.
func (s *Solver) descend(g LimitState, start []float64, iterations int) (Point, error) {
	copy(s.current.u, start)
	if !s.linearise(g, s.current) {
		return Point{}, ErrNoConvergence
	}

	s.hessian.clear()
	for ; iterations > 0 && s.current.residual > 1 && s.current.radius < maxRadius; iterations-- {
		if s.isReturning(s.current.u) {
			return Point{}, errKnownPoint
		}
		s.chooseStep()
		quick.Step(s.trial.u, s.current.u, 1, s.step)
		if s.isReturning(s.trial.u) {
			return Point{}, errKnownPoint
		}
		if s.lineSearch(g) {
			continue
		}

		// The estimate of the Hessian may have misled the step, so try that of HLRF.
		if s.hessian.isIdentity() {
			break
		}
		s.hessian.clear()
		s.chooseStep()
		if !s.lineSearch(g) {
			break
		}
	}

	if s.current.residual > roundingAllowance {
		s.hasStalled = true
		copy(s.stall, s.current.u)
		return Point{}, ErrNoConvergence
	}
	return s.current.point(), nil
}

// isReturning reports whether a search that comes to u can only find a known design point again.
func (s *Solver) isReturning(u []float64) bool { return !s.passesKnownPoints && s.isNearKnownPoint(u) }

// linearise evaluates g and ∇g at p.u and fills in the rest of p. It reports whether g has a usable slope there.
func (s *Solver) linearise(g LimitState, p *iterate) bool {
	s.Evaluations++
	p.g = g.Gradient(p.u, p.normal)

	// Slices of one length spare the loops their bounds checks.
	u := p.u
	normal := p.normal[:len(u)]
	tangent := p.tangent[:len(u)]

	var slopeSquare, radiusSquare float64
	for i, x := range u {
		slopeSquare += normal[i] * normal[i]
		radiusSquare += x * x
	}
	p.slope = lengthFromSquare(slopeSquare, normal)
	p.radius = lengthFromSquare(radiusSquare, u)
	s.recordSign(u, p.radius, p.g)
	if !(p.slope > 1e-300 && p.slope < 1e300 && math.Abs(p.gap()) <= math.MaxFloat64) {
		return false
	}

	var alongNormal, tangentSquare float64
	inverse := 1 / p.slope
	for i, x := range u {
		normal[i] *= inverse
		alongNormal += x * normal[i]
	}
	for i, x := range u {
		tangent[i] = x - alongNormal*normal[i]
		tangentSquare += tangent[i] * tangent[i]
	}
	p.alongNormal = alongNormal

	offSurface := math.Abs(p.gap()) * (1 / surfaceTolerance)
	offNormal := math.Sqrt(tangentSquare) * (1 / tangentTolerance)
	p.residual = max(offSurface, offNormal) / max(1, p.radius)
	return true
}

// chooseStep sets the step to where the design point seems to be: d = −H⁻¹·tangent − (g/|∇g|)·normal.
// The first term moves within the tangent plane, and the second on to the linearised surface.
func (s *Solver) chooseStep() {
	current := s.current
	gap := current.gap()
	s.hessian.solve(current.tangent, s.step)
	project(s.step, current.normal)
	for i, n := range current.normal {
		s.step[i] = -s.step[i] - gap*n
	}
}

// lineSearch takes as much of the step as helps, and reports whether it found a better point. It halves the step
// until Armijo's rule holds for the merit function m(u) = ½|u|² + c·|g(u)| of Zhang and Der Kiureghian (1995).
func (s *Solver) lineSearch(g LimitState) bool {
	const (
		longestStep    = 6    // or |u|, if that is more
		armijoFraction = 1e-4 // of the decrease that the slope of the merit function promises
		closeResidual  = 1e4  // below this, the merit changes by less than its rounding error
	)
	current, trial := s.current, s.trial
	gap := current.gap()
	stepLength := length(s.step)

	penalty := 2 * max(current.radius, math.Abs(gap-current.alongNormal))
	merit := func(p *iterate) float64 { return p.radius*p.radius/2 + penalty*math.Abs(p.g/current.slope) }
	meritSlope := quick.Dot(current.u, s.step) - penalty*math.Abs(gap)
	isClose := current.residual < closeResidual
	tryTrial := func(share float64) bool {
		if !s.linearise(g, trial) {
			return false
		}
		if merit(trial) < merit(current)+armijoFraction*share*meritSlope {
			return true
		}
		return isClose && trial.residual < 0.9*current.residual
	}

	share := min(1, max(longestStep, current.radius)/stepLength)
	maxHalvings := 24
	if s.leavesKinks {
		maxHalvings = 6
	}
	for range maxHalvings {
		quick.Step(trial.u, current.u, share, s.step)
		found := tryTrial(share)

		// A good step along a curved surface leaves it (the Maratos effect).
		// The second-order correction returns to the surface before the step is judged.
		drift := (trial.g - (1-share)*current.g) / current.slope
		if !found && math.Abs(drift) < share*stepLength {
			quick.Step(trial.u, trial.u, -drift, current.normal)
			found = tryTrial(share)
		}

		if found {
			s.hessian.update(current, trial)
			s.current, s.trial = trial, current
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

func length(v []float64) float64 { return lengthFromSquare(quick.Dot(v, v), v) }

// lengthFromSquare returns |v| from v·v, unless that has overflowed or underflowed.
func lengthFromSquare(square float64, v []float64) float64 {
	if square > 1e-280 && square < 1e280 {
		return math.Sqrt(square)
	}
	return floats.Norm(v, 2)
}
