package form

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

const (
	mostAxisStarts   = 32
	mostKnownPoints  = 24
	obliqueStarts    = 4
	obliqueProbes    = 16
	restartPatience  = 80   // iterations
	samePointRadius  = 0.03 // relative to max(1, |β|)
	distinctDistance = 1e-7 // between two values of β, relative to max(1, |β|)
)

// A survey is what the searches of one limit state have learnt so far.
type survey struct {
	side  float64 // the sign of g at the origin, or 0 when nothing is being recorded
	known []Point // the nearest first
	// witness is the nearest point seen beyond the surface. No true β is farther.
	witness       []float64
	witnessRadius float64

	probe   []float64
	axes    []axisProbe
	oblique [][]float64 // fixed unit vectors that break symmetry
}

type axisProbe struct {
	index  int
	reach  float64
	margin float64 // g, with the sign that is positive at the origin
}

func newSurvey(n int) survey {
	s := survey{witness: make([]float64, n), probe: make([]float64, n)}
	random := rand.New(rand.NewPCG(1, uint64(n)))
	for len(s.oblique) < obliqueProbes {
		direction := make([]float64, n)
		for i := range direction {
			direction[i] = random.NormFloat64()
		}
		floats.Scale(1/length(direction), direction)
		s.oblique = append(s.oblique, direction, floats.ScaleTo(make([]float64, n), -1, direction))
	}
	return s
}

func (s *survey) reset(side float64) {
	s.side, s.known, s.witnessRadius = side, s.known[:0], math.Inf(1)
}

// isBeyond reports whether g is on the other side of the surface from the origin.
func (s *survey) isBeyond(g float64) bool { return (s.side > 0 && g <= 0) || (s.side < 0 && g > 0) }

func (s *survey) note(u []float64, radius, g float64) {
	if s.isBeyond(g) && radius < s.witnessRadius {
		s.witnessRadius = radius
		copy(s.witness, u)
	}
}

func (s *survey) isNearKnownPoint(u []float64) bool {
	for i := range s.known {
		p, square := &s.known[i], 0.0
		for j, x := range u {
			square += (x - p.U[j]) * (x - p.U[j])
		}
		if square < samePointRadius*samePointRadius*max(1, p.Beta*p.Beta) {
			return true
		}
	}
	return false
}

// best returns |β| of the nearest known point, or +Inf.
func (s *survey) best() float64 {
	if len(s.known) == 0 {
		return math.Inf(1)
	}
	return math.Abs(s.known[0].Beta)
}

func (s *survey) isContradicted() bool {
	return s.witnessRadius < math.Inf(1) && s.witnessRadius*(1+1e-6)+1e-6 < s.best()
}

// remember files a copy of p by its distance. Of two equally near, the earlier stays first.
func (s *survey) remember(p Point) {
	distance := math.Abs(p.Beta) + distinctDistance*max(1, math.Abs(p.Beta))
	place := len(s.known)
	for place > 0 && distance < math.Abs(s.known[place-1].Beta) {
		place--
	}
	if place == mostKnownPoints {
		return
	}
	size := min(len(s.known)+1, mostKnownPoints)
	s.known = slices.Grow(s.known, 1)[:size]
	spare := s.known[size-1]
	copy(s.known[place+1:], s.known[place:])
	s.known[place] = Point{append(spare.U[:0], p.U...), append(spare.Alpha[:0], p.Alpha...), p.Beta, p.Slope}
}

// Nearest searches from many starts and returns the design points that it
// finds, the nearest first. They are valid until the next search. The design
// points of hints, such as the branches of a min, serve as further starts.
//
// It fails rather than return a point that is farther from the origin than any
// point at which it has seen g change sign.
func (s *Solver) Nearest(g LimitState, hints []LimitState) ([]Point, error) {
	clear(s.probe)
	s.Evaluations++
	origin := g.Value(s.probe)
	if math.IsNaN(origin) {
		return nil, ErrUndefined
	}
	side := 1.0
	if origin <= 0 {
		side = -1
	}
	s.reset(side)
	s.try(g, s.probe, 200)
	for _, hint := range hints {
		s.follow(g, hint)
	}
	for _, radius := range [...]float64{3, 1, 6, 12, 30} {
		if len(s.known) > 0 {
			break
		}
		s.restart(g, radius)
	}
	if len(s.known) > 0 {
		s.restart(g, s.best()+1)
		s.probeInside(g)
	}
	for round := 0; round < 6 && s.isContradicted(); round++ {
		s.try(g, s.firstCrossing(g), 200)
	}
	return s.verdict()
}

func (s *survey) verdict() ([]Point, error) {
	switch {
	case s.isContradicted():
		return nil, fmt.Errorf("%w (g changes sign within a distance of %.3f)", ErrNoConvergence, s.witnessRadius)
	case len(s.known) > 0:
		return s.known, nil
	case s.side > 0:
		return nil, ErrNeverFails
	}
	return nil, ErrAlwaysFails
}

// try searches from start, and remembers what it finds if that is a new design point.
func (s *Solver) try(g LimitState, start []float64, iterations int) {
	p, err := s.descend(g, start, iterations)
	// A β of the other sign belongs to the far edge of a failure region.
	if err != nil || s.side*p.Beta < -offSurface || !s.crosses(g, &p) {
		return
	}
	if !s.isNearKnownPoint(p.U) || math.Abs(p.Beta) < s.best()*(1-distinctDistance) {
		s.remember(p)
	}
}

// crosses reports whether g is positive on one side of p and fails on the other.
// A g that only touches zero, or sinks into its own rounding error, has no design point there.
func (s *Solver) crosses(g LimitState, p *Point) bool {
	step := 1e-4 * max(1, math.Abs(p.Beta))
	safe := s.value(g, quick.Step(s.trial.u, p.U, step, p.Alpha))
	failed := s.value(g, quick.Step(s.trial.u, p.U, -step, p.Alpha))
	if failed < 0 {
		return safe > 0
	}
	expected := step * p.Slope
	if failed != 0 || !(safe > expected/4 && safe < expected*4) {
		return false
	}
	// g stays at zero beyond the surface, so the search may have stopped a little past its edge.
	for ; step > offSurface; step /= 2 {
		if s.value(g, quick.Step(s.trial.u, p.U, step/2, p.Alpha)) <= 0 {
			copy(p.U, s.trial.u)
			p.Beta -= step / 2
		}
	}
	return true
}

func (s *Solver) value(g LimitState, u []float64) float64 {
	s.Evaluations++
	value := g.Value(u)
	s.note(u, length(u), value)
	return value
}

// follow starts a search of g just beyond the design point of hint.
func (s *Solver) follow(g, hint LimitState) {
	side, known := s.side, s.known
	s.side, s.known = 0, nil
	clear(s.probe)
	p, err := s.descend(hint, s.probe, restartPatience)
	s.side, s.known = side, known
	if err == nil {
		s.try(g, floats.ScaleTo(s.probe, 1+1e-5, p.U), restartPatience)
	}
}

// restart searches from the ends of the axes and from a few oblique directions, at the given radius.
func (s *Solver) restart(g LimitState, radius float64) {
	s.axes = s.axes[:0]
	clear(s.probe)
	for i := range s.probe {
		for _, reach := range [...]float64{-radius, radius} {
			probe := axisProbe{index: i, reach: reach}
			if 2*len(s.probe) > mostAxisStarts {
				s.probe[i] = reach
				probe.margin = s.side * s.value(g, s.probe)
				s.probe[i] = 0
			}
			if !math.IsNaN(probe.margin) {
				s.axes = append(s.axes, probe)
			}
		}
	}
	slices.SortStableFunc(s.axes, func(a, b axisProbe) int { return cmp.Compare(a.margin, b.margin) })
	for _, axis := range s.axes[:min(len(s.axes), mostAxisStarts)] {
		s.probe[axis.index] = axis.reach
		s.try(g, s.probe, restartPatience)
		s.probe[axis.index] = 0
	}
	for _, direction := range s.oblique[:obliqueStarts] {
		s.try(g, floats.ScaleTo(s.probe, radius, direction), restartPatience)
	}
}

// probeInside looks for a change of sign where the nearest known point says there is none.
func (s *Solver) probeInside(g LimitState) {
	const pieces = 8
	for i := 1.0; i < pieces; i++ {
		s.value(g, floats.ScaleTo(s.probe, i/pieces, s.known[0].U))
	}
	s.value(g, floats.ScaleTo(s.probe, -0.999, s.known[0].U))
	for _, direction := range s.oblique {
		s.value(g, floats.ScaleTo(s.probe, 0.999*s.best(), direction))
	}
}

// firstCrossing moves the witness to where the ray towards it first meets the surface, and returns it.
func (s *Solver) firstCrossing(g LimitState) []float64 {
	const pieces = 32
	copy(s.step, s.witness)
	isBeyond := func(share float64) bool { return s.isBeyond(s.value(g, floats.ScaleTo(s.probe, share, s.step))) }
	beyond := 1.0 / pieces
	for beyond < 1 && !isBeyond(beyond) {
		beyond += 1.0 / pieces
	}
	for width := 0.5 / pieces; width > 1e-7; width /= 2 {
		if isBeyond(beyond - width) {
			beyond -= width
		}
	}
	return floats.ScaleTo(s.probe, beyond, s.step)
}

// Offer adds to the last search of [Solver.Nearest] a point that was found otherwise, such as a
// corner of g, if g changes sign there. It returns what that search would then have returned.
func (s *Solver) Offer(g LimitState, p Point) ([]Point, error) {
	if s.side*p.Beta > 0 && s.crosses(g, &p) {
		s.remember(p)
	}
	return s.verdict()
}
