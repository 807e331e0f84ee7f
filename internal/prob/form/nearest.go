package form

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

const (
	maxAxisStarts     = 32
	obliqueStarts     = 4
	obliqueProbes     = 16
	restartIterations = 80
	maxRepairs        = 6 // searches from a change of sign that contradicts the nearest design point
)

// Nearest searches from many starts and returns the design points that it
// finds, the nearest first. They are valid until the next search. The design
// points of hints, such as the branches of a min, serve as further starts.
//
// It fails rather than return a point that is farther from the origin than any
// point at which it has seen g change sign.
func (s *Solver) Nearest(g LimitState, hints []LimitState) ([]Point, error) {
	if err := s.Begin(g, hints, false); err != nil {
		return nil, err
	}
	s.Restart(g)
	return s.Conclude(g)
}

// Begin is step 1 of [Solver.Nearest]. If the caller searches the kinks of g itself, the searches of this step and the
// next stop as soon as they seem to be caught on one.
func (s *Solver) Begin(g LimitState, hints []LimitState, leavesKinks bool) error {
	s.leavesKinks = leavesKinks
	clear(s.probe)
	s.Evaluations++
	atOrigin := g.Value(s.probe)
	if math.IsNaN(atOrigin) {
		return ErrUndefined
	}
	originSign := 1.0
	if atOrigin <= 0 {
		originSign = -1
	}
	s.reset(originSign)

	s.searchFrom(g, s.probe, maxIterations)
	for _, hint := range hints {
		s.searchFromHint(g, hint)
	}
	return nil
}

// Restart is step 2 of [Solver.Nearest]. It reports whether it has found a further design point.
func (s *Solver) Restart(g LimitState) bool {
	count, least := len(s.known), s.leastDistance()
	for _, radius := range [...]float64{3, 1, 6, 12, 30} {
		if len(s.known) > 0 {
			break
		}
		s.leavesKinks = false // the caller has found nothing either
		s.restart(g, radius)
	}
	if len(s.known) > 0 {
		s.restart(g, s.leastDistance()+1)
	}
	return len(s.known) != count || s.leastDistance() != least
}

// Conclude is steps 3 to 5 of [Solver.Nearest]. It may be repeated when more has been found.
func (s *Solver) Conclude(g LimitState) ([]Point, error) {
	if len(s.known) > 0 {
		s.probeInside(g)
	}

	s.leavesKinks = false
	s.passesKnownPoints = true
	for round := 0; round < maxRepairs && s.isContradicted(); round++ {
		start := s.firstCrossing(g)
		s.searchFrom(g, start, maxIterations)
	}
	s.passesKnownPoints = false
	return s.result()
}

// Offer adds to the last search of [Solver.Nearest] a point that was found otherwise, such as a
// corner of g, if g changes sign there. It returns what that search would then have returned.
func (s *Solver) Offer(g LimitState, p Point) ([]Point, error) {
	if s.originSign*p.Beta > 0 && s.IsNew(p.U, math.Abs(p.Beta)) && s.confirmCrossing(g, &p) {
		s.insert(p)
	}
	return s.result()
}

// searchFrom runs a local search, and keeps what it finds if that is a new design point.
func (s *Solver) searchFrom(g LimitState, start []float64, iterations int) {
	p, err := s.descend(g, start, iterations)
	if err != nil {
		return
	}
	if s.originSign*p.Beta < -surfaceTolerance {
		return // a β of the other sign belongs to the far edge of a failure region
	}
	if !s.confirmCrossing(g, &p) {
		return
	}
	if s.IsNew(p.U, math.Abs(p.Beta)) {
		s.insert(p)
	}
}

// confirmCrossing reports whether g is positive on one side of p and fails on the other. A g that only touches
// zero, or sinks into its own rounding error, has no design point there. Where g stays at zero beyond the surface,
// the search may have stopped a little past its edge, and p is moved back to it.
func (s *Solver) confirmCrossing(g LimitState, p *Point) bool {
	step := 1e-4 * max(1, math.Abs(p.Beta))
	safe := s.valueAlongNormal(g, p, step)
	failed := s.valueAlongNormal(g, p, -step)
	if failed < 0 {
		return safe > 0
	}

	expected := step * p.Slope
	isAsExpected := safe > expected/4 && safe < expected*4
	if failed != 0 || !isAsExpected {
		return false
	}
	for ; step > surfaceTolerance; step /= 2 {
		if s.valueAlongNormal(g, p, step/2) <= 0 {
			copy(p.U, s.trial.u)
			p.Beta -= step / 2
		}
	}
	return true
}

// value evaluates g, and records a change of its sign.
func (s *Solver) value(g LimitState, u []float64) float64 {
	s.Evaluations++
	value := g.Value(u)
	s.recordSign(u, length(u), value)
	return value
}

// valueAlongNormal is value at a distance from p towards the safe side. It leaves that point in s.trial.u.
func (s *Solver) valueAlongNormal(g LimitState, p *Point, distance float64) float64 {
	quick.Step(s.trial.u, p.U, distance, p.Alpha)
	return s.value(g, s.trial.u)
}

// valueOnRay is value at share·u.
func (s *Solver) valueOnRay(g LimitState, share float64, u []float64) float64 {
	floats.ScaleTo(s.probe, share, u)
	return s.value(g, s.probe)
}

// searchFromHint starts a search of g just beyond the design point of hint.
func (s *Solver) searchFromHint(g, hint LimitState) {
	// The findings are about g, so they are put aside while the hint is searched.
	originSign, known := s.originSign, s.known
	s.originSign = 0
	s.known = nil
	clear(s.probe)
	p, err := s.descend(hint, s.probe, restartIterations)
	s.originSign = originSign
	s.known = known
	if err != nil {
		return
	}

	// Two branches that nearly agree have their design points side by side, and the nearer must not be passed over.
	floats.ScaleTo(s.probe, 1+1e-5, p.U)
	s.passesKnownPoints = s.isNearest(math.Abs(p.Beta)) && s.isNearKnownPoint(p.U) && s.IsBeyond(g, s.probe)
	s.searchFrom(g, s.probe, restartIterations)
	s.passesKnownPoints = false
}

// An axisStart is a starting point on the axis of one variable.
type axisStart struct {
	variable int
	u        float64
	margin   float64 // g, with the sign that is positive at the origin
}

// restart searches from the ends of the axes and from a few oblique directions, at the given radius.
// Of many axes, it takes those at whose ends g is nearest to changing sign.
func (s *Solver) restart(g LimitState, radius float64) {
	hasTooManyAxes := 2*len(s.probe) > maxAxisStarts
	s.axes = s.axes[:0]
	clear(s.probe)
	for i := range s.probe {
		for _, u := range [...]float64{-radius, radius} {
			start := axisStart{variable: i, u: u}
			if hasTooManyAxes {
				s.probe[i] = u
				start.margin = s.originSign * s.value(g, s.probe)
				s.probe[i] = 0
			}
			if !math.IsNaN(start.margin) {
				s.axes = append(s.axes, start)
			}
		}
	}
	slices.SortStableFunc(s.axes, func(a, b axisStart) int { return cmp.Compare(a.margin, b.margin) })

	for _, start := range s.axes[:min(len(s.axes), maxAxisStarts)] {
		s.probe[start.variable] = start.u
		s.searchFrom(g, s.probe, restartIterations)
		s.probe[start.variable] = 0
	}
	for _, direction := range s.oblique[:obliqueStarts] {
		floats.ScaleTo(s.probe, radius, direction)
		s.searchFrom(g, s.probe, restartIterations)
	}
}

// obliqueDirections returns pairs of opposite unit vectors, which look random but depend on n alone.
func obliqueDirections(n int) [][]float64 {
	var directions [][]float64
	random := rand.New(rand.NewPCG(1, uint64(n)))
	for len(directions) < obliqueProbes {
		direction := make([]float64, n)
		for i := range direction {
			direction[i] = random.NormFloat64()
		}
		floats.Scale(1/length(direction), direction)
		opposite := floats.ScaleTo(make([]float64, n), -1, direction)
		directions = append(directions, direction, opposite)
	}
	return directions
}

// probeInside looks for a change of sign within the sphere of radius β, where there should be none:
// on the way to the design point, opposite it, and in the oblique directions.
func (s *Solver) probeInside(g LimitState) {
	const (
		pieces     = 8
		justInside = 0.999
	)
	designPoint := s.known[0].U
	for i := 1.0; i < pieces; i++ {
		s.valueOnRay(g, i/pieces, designPoint)
	}
	s.valueOnRay(g, -justInside, designPoint)
	for _, direction := range s.oblique {
		s.valueOnRay(g, justInside*s.leastDistance(), direction)
	}
}

// firstCrossing returns where the ray towards the nearest change of sign first meets the surface.
// It walks outwards in equal pieces, and then bisects.
func (s *Solver) firstCrossing(g LimitState) []float64 {
	const pieces = 32
	end := s.step // a copy, since the evaluations move signChange
	copy(end, s.signChange)
	isBeyond := func(share float64) bool { return s.isBeyond(s.valueOnRay(g, share, end)) }

	share := 1.0 / pieces
	for share < 1 && !isBeyond(share) {
		share += 1.0 / pieces
	}
	for width := 0.5 / pieces; width > 1e-7; width /= 2 {
		if isBeyond(share - width) {
			share -= width
		}
	}
	return floats.ScaleTo(s.probe, share, end)
}
