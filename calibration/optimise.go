package calibration

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/optimum"
)

const (
	roughTolerance = 1e-7 // of the objective, for telling local minima apart
	finalTolerance = 1e-13
)

func (m *model) hasPlan(property func(*plan) bool) bool {
	for _, f := range m.families {
		for _, s := range f.scopes {
			if s.plan != nil && property(s.plan) {
				return true
			}
		}
	}
	return false
}

func (m *model) hasKinks() bool { return m.hasPlan(func(p *plan) bool { return p.hasKinks }) }

// isStepwise is true if β jumps with the factors, because sizes are chosen from a list.
func (m *model) isStepwise() bool {
	return slices.ContainsFunc(m.families, func(f *family) bool { return f.isSized && f.sections != nil })
}

// starts returns the current factors within their bounds, and then a Latin hypercube of further points.
func (s *search) starts() [][]float64 {
	extra := min(3, 60_000/len(s.situations))
	switch {
	case s.hasPlan(func(p *plan) bool { return p.ranges != nil }): // each sizing is a search itself
		extra = min(max(200/len(s.situations), 2), 8)
	case s.hasKinks():
		extra = min(max(12_000/len(s.situations), 6), 48)
	case s.objective != betaObjective || len(s.constraints) > 0:
		extra = min(60_000/len(s.situations)+1, 8)
	}
	starts := make([][]float64, 1+extra)
	starts[0] = s.Clip(s.home)
	random := rand.New(rand.NewPCG(1, 2))
	for k := range s.free {
		for j, stratum := range random.Perm(extra) {
			starts[j+1] = append(starts[j+1], s.Lo[k]+(s.Hi[k]-s.Lo[k])*(float64(stratum)+0.5)/float64(extra))
		}
	}
	return starts
}

// A solver minimises the search's present goal. Its point is not feasible if it found none that is.
type solver func(starts [][]float64) (optimum.Point, error)

// optimise returns the best factors for the stated goal. It explores on the curves, and ends with exact solves.
func (s *search) optimise(starts [][]float64) (best optimum.Point, err error) {
	if s.isStepwise() {
		best, err = s.underFloor(s.stated, starts, s.scatterFinely)
		return best, s.requireFeasible(best, err)
	}
	if len(starts) > 1 || s.stated.floors != nil {
		s.onCurves = true
		best, err = s.underFloor(s.stated, s.withSafeStart(starts), s.explore)
		if s.onCurves, starts = false, [][]float64{best.X}; s.requireFeasible(best, err) != nil {
			return best, s.requireFeasible(best, err)
		}
	}
	best, err = s.underFloor(s.stated, starts, s.polish)
	if err = s.requireFeasible(best, err); err != nil {
		return best, err
	}
	if best, err = s.breakTies(best); err != nil {
		return best, err
	}
	return s.snapToBounds(best)
}

// snapToBounds keeps the leeway of a floor or of a tie from hiding that a bound holds a factor.
func (s *search) snapToBounds(best optimum.Point) (optimum.Point, error) {
	x := slices.Clone(best.X)
	for k := range x {
		if margin := 1e-5 * (s.Hi[k] - s.Lo[k]); x[k] < s.Lo[k]+margin {
			x[k] = s.Lo[k]
		} else if x[k] > s.Hi[k]-margin {
			x[k] = s.Hi[k]
		}
	}
	if slices.Equal(x, best.X) {
		return best, nil
	}
	if snapped, err := s.evaluate(x); err != nil || (snapped.IsFeasible() && !best.Beats(snapped, 1e-6)) {
		return snapped, err
	}
	return best, nil
}

func (s *search) requireFeasible(best optimum.Point, err error) error {
	switch {
	case err != nil || best.IsFeasible():
		return err
	case best.IsDefined() && len(s.constraints) > 0:
		s.place(best.X)
		return s.constraintsClash(s.values)
	case s.failure == nil:
		return fmt.Errorf("%w: no factors were found at which the objective has a value", ErrNoAnswer)
	}
	return s.failure
}

// withSafeStart adds the optimum in β for the objective pf, which is flat where structures are too safe.
func (s *search) withSafeStart(starts [][]float64) [][]float64 {
	if s.objective != pfObjective {
		return starts
	}
	s.goal = goal{objective: betaObjective}
	point, _ := s.Explore(starts[0], 1e-3) // an error comes again with the search proper
	return append(slices.Clone(starts), point.X)
}

// underFloor solves for a goal. If its floor is out of reach, it lowers that to the highest possible.
func (s *search) underFloor(stated goal, starts [][]float64, solve solver) (optimum.Point, error) {
	s.goal, s.isLowered = stated, false
	best, err := solve(starts)
	if err != nil || best.IsFeasible() || stated.floors == nil {
		return best, err
	}
	s.goal = goal{objective: shortfallObjective, floors: stated.floors}
	safest, err := solve(starts)
	if err != nil || !safest.IsFeasible() {
		return safest, err
	}
	s.goal = stated
	if shortfall := safest.Value - shortfallOffset; shortfall > 0 {
		s.goal.floors, s.isLowered, s.blocking = slices.Clone(stated.floors), true, nil
		floats.AddConst(-shortfall-2*optimum.Tolerance, s.goal.floors)
		for _, i := range s.Deciding(safest) {
			s.blocking = append(s.blocking, s.situations[i].id)
		}
	}
	if best, err = solve([][]float64{safest.X}); err != nil || best.IsFeasible() {
		return best, err
	}
	return s.evaluate(safest.X)
}

// explore keeps the minimum that the first start leads to, unless another finds a clearly lower one.
func (s *search) explore(starts [][]float64) (optimum.Point, error) {
	const mostMinima = 6
	var found []optimum.Point
	for i, x := range starts {
		s.stage = fmt.Sprintf("calibrating, start %d of %d", i+1, len(starts))
		point, err := s.Explore(x, roughTolerance)
		if err != nil {
			return point, err
		}
		place := slices.IndexFunc(found, func(other optimum.Point) bool { return point.Beats(other, 30*roughTolerance) })
		if place < 0 {
			place = len(found)
		}
		if place == 0 || found[place-1].Beats(point, 1e-4) {
			found = slices.Insert(found, place, point)
		}
	}
	s.minima = nil
	for _, point := range found[:min(len(found), mostMinima)] {
		s.minima = append(s.minima, point.X)
	}
	return found[0], nil
}

func (s *search) polish(starts [][]float64) (optimum.Point, error) {
	s.stage = "calibrating"
	best, err := s.evaluate(s.Clip(starts[0]))
	if err != nil || !best.IsDefined() {
		return best, err
	}
	best, err = s.Descend(best, finalTolerance)
	if errors.Is(err, optimum.ErrTooSlow) { // the last digits of a minimum in a sharp corner are not worth a refusal
		best, err = s.Descend(best, roughTolerance)
	}
	switch {
	case errors.Is(err, optimum.ErrBlocked):
		return best, s.failure
	case errors.Is(err, optimum.ErrTooSlow) && best.IsFeasible():
		return best, fmt.Errorf("%w: the search for the factors did not converge", ErrNoAnswer)
	case errors.Is(err, optimum.ErrTooSlow):
		return best, nil
	}
	return best, err
}

// scatterFinely searches among the values that a report prints in full, so that a reader gets the same sections from them.
func (s *search) scatterFinely(starts [][]float64) (optimum.Point, error) {
	lattice := s.lattice(1)
	for k := range s.free {
		lattice.Steps[k] = min(1e-3, math.Pow(10, math.Floor(math.Log10(s.Hi[k]-s.Lo[k]))-1))
	}
	s.stage = "searching among the sections"
	best, _, err := lattice.Scatter(starts)
	return s.bestOf(best, starts[0], err)
}

// bestOf returns the first of some feasible points. If there is none, it returns one that is not feasible.
func (s *search) bestOf(points []optimum.Point, start []float64, err error) (optimum.Point, error) {
	if len(points) > 0 || err != nil {
		return append(points, optimum.Undefined(start))[0], err
	}
	point, err := s.evaluate(s.Clip(start))
	point.Limits = append(point.Limits, optimum.Piece{Value: 1})
	return point, err
}
