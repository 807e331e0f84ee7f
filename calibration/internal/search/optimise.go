package search

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// These are relative to the objective.
const (
	roughTolerance = 1e-7 // for telling local minima apart
	finalTolerance = 1e-13
)

func (s *Search) hasKinks() bool {
	return s.model.Has(func(f *model.CompiledFamily) bool { return f.HasKinks })
}

// isStepwise is true if β jumps with the factors, because sizes are chosen from a list.
func (s *Search) isStepwise() bool { return s.model.Has((*model.CompiledFamily).IsSizedBySections) }

// sizesByCost is true if each sizing is a search itself.
func (s *Search) sizesByCost() bool { return s.model.Has((*model.CompiledFamily).IsSizedByCost) }

// starts returns the current factors within their bounds, and then a Latin hypercube of further points. There are more
// of those where local minima are likelier, and fewer in a large study.
func (s *Search) starts() [][]float64 {
	situations := len(s.model.Situations)
	extra := min(3, 60_000/situations)
	switch {
	case s.sizesByCost():
		extra = min(max(200/situations, 2), 8)
	case s.hasKinks():
		extra = min(max(12_000/situations, 6), 48)
	case s.stated.objective != objective.Beta || len(s.model.Goal.Constraints) > 0:
		extra = min(60_000/situations+1, 8)
	}
	starts := make([][]float64, 1+extra)
	starts[0] = s.problem.Clip(s.home)
	random := rand.New(rand.NewPCG(1, 2))
	for k := range s.free {
		for j, stratum := range random.Perm(extra) {
			starts[j+1] = append(starts[j+1], s.problem.Lo[k]+s.width(k)*(float64(stratum)+0.5)/float64(extra))
		}
	}
	return starts
}

// A minimiser minimises the search's present goal. Its point is not feasible if it found none that is.
type minimiser func(starts [][]float64) (optimum.Point, error)

// optimise returns the best factors for the stated goal. It explores on the curves, and ends with exact solves.
func (s *Search) optimise(starts [][]float64) (optimum.Point, error) {
	if s.isStepwise() {
		return s.requireFeasible(s.underFloor(s.stated, starts, s.searchSections))
	}
	if len(starts) > 1 || s.stated.floors != nil {
		s.onCurves = true
		rough, err := s.requireFeasible(s.underFloor(s.stated, s.withSafeStart(starts), s.explore))
		s.onCurves = false
		if err != nil {
			return rough, err
		}
		starts = [][]float64{rough.X}
	}
	best, err := s.requireFeasible(s.underFloor(s.stated, starts, s.polish))
	if err != nil {
		return best, err
	}
	best, err = s.breakTies(best)
	if err != nil {
		return best, err
	}
	return s.snapToBounds(best)
}

// snapToBounds keeps the leeway of a floor or of a tie from hiding that a bound holds a factor.
func (s *Search) snapToBounds(best optimum.Point) (optimum.Point, error) {
	x := slices.Clone(best.X)
	for k := range x {
		lo, hi, margin := s.problem.Lo[k], s.problem.Hi[k], 1e-5*s.width(k)
		if x[k] < lo+margin {
			x[k] = lo
		} else if x[k] > hi-margin {
			x[k] = hi
		}
	}
	if slices.Equal(x, best.X) {
		return best, nil
	}
	snapped, err := s.evaluate(x)
	if err != nil || (snapped.IsFeasible() && !best.Beats(snapped, 1e-6)) {
		return snapped, err
	}
	return best, nil
}

// requireFeasible turns a point that is not feasible into the error that says why.
func (s *Search) requireFeasible(best optimum.Point, err error) (optimum.Point, error) {
	switch {
	case err != nil || best.IsFeasible():
		return best, err
	case best.IsDefined() && len(s.model.Goal.Constraints) > 0:
		s.place(best.X)
		return best, s.constraintsClash()
	case s.failure == nil:
		return best, fmt.Errorf("%w: no factors were found at which the objective has a value", sets.ErrNoAnswer)
	}
	return best, s.failure
}

// withSafeStart adds the optimum in β for the objective pf, which is flat where structures are too safe.
func (s *Search) withSafeStart(starts [][]float64) [][]float64 {
	if s.stated.objective != objective.Pf {
		return starts
	}
	s.goal = goal{objective: objective.Beta}
	point, _ := s.problem.Explore(starts[0], 1e-3) // an error comes again with the search proper
	return append(slices.Clone(starts), point.X)
}

// underFloor minimises a goal. If its floor is out of reach, it lowers that to the highest possible.
func (s *Search) underFloor(stated goal, starts [][]float64, minimise minimiser) (optimum.Point, error) {
	s.goal = stated
	s.isLowered = false
	best, err := minimise(starts)
	if err != nil || best.IsFeasible() || stated.floors == nil {
		return best, err
	}

	s.goal = goal{objective: shortfall, floors: stated.floors}
	safest, err := minimise(starts)
	if err != nil || !safest.IsFeasible() {
		return safest, err
	}
	s.goal = stated
	if least := safest.Value - shortfallOffset; least > 0 {
		s.lowerFloors(least+2*optimum.Tolerance, safest)
	}

	best, err = minimise([][]float64{safest.X})
	if err != nil || best.IsFeasible() {
		return best, err
	}
	return s.evaluate(safest.X)
}

func (s *Search) lowerFloors(by float64, safest optimum.Point) {
	s.goal.floors = slices.Clone(s.goal.floors)
	floats.AddConst(-by, s.goal.floors)
	s.isLowered = true
	s.blocking = nil
	for _, i := range s.problem.Deciding(safest) {
		s.blocking = append(s.blocking, s.model.Situations[i].ID)
	}
}

// explore keeps the minimum that the first start leads to, unless another finds a clearly lower one.
func (s *Search) explore(starts [][]float64) (optimum.Point, error) {
	const mostMinima = 6
	var found []optimum.Point
	for i, x := range starts {
		s.stage = fmt.Sprintf("calibrating, start %d of %d", i+1, len(starts))
		point, err := s.problem.Explore(x, roughTolerance)
		if err != nil {
			return point, err
		}
		isBeaten := func(other optimum.Point) bool { return point.Beats(other, 30*roughTolerance) }
		place := slices.IndexFunc(found, isBeaten)
		if place < 0 {
			place = len(found)
		}
		if place == 0 || found[place-1].Beats(point, 1e-4) { // else it is one that is known
			found = slices.Insert(found, place, point)
		}
	}
	s.minima = nil
	for _, point := range found[:min(len(found), mostMinima)] {
		s.minima = append(s.minima, point.X)
	}
	return found[0], nil
}

// polish descends from the first start to the last digits.
func (s *Search) polish(starts [][]float64) (optimum.Point, error) {
	s.stage = "calibrating"
	best, err := s.evaluate(s.problem.Clip(starts[0]))
	if err != nil || !best.IsDefined() {
		return best, err
	}
	best, err = s.problem.Descend(best, finalTolerance)
	if errors.Is(err, optimum.ErrTooSlow) { // the last digits of a minimum in a sharp corner are not worth a refusal
		best, err = s.problem.Descend(best, roughTolerance)
	}
	switch {
	case errors.Is(err, optimum.ErrBlocked):
		return best, s.failure
	case errors.Is(err, optimum.ErrTooSlow) && best.IsFeasible():
		return best, fmt.Errorf("%w: the search for the factors did not converge", sets.ErrNoAnswer)
	case errors.Is(err, optimum.ErrTooSlow):
		return best, nil
	}
	return best, err
}

// searchSections searches among the values that a report prints in full, so that a reader gets the same sections from
// them.
func (s *Search) searchSections(starts [][]float64) (optimum.Point, error) {
	lattice := s.lattice(1)
	for k := range s.free {
		lattice.Steps[k] = min(1e-3, math.Pow(10, math.Floor(math.Log10(s.width(k)))-1))
	}
	s.stage = "searching among the sections"
	best, _, err := lattice.Scatter(starts)
	return s.firstOf(best, starts[0], err)
}

// firstOf returns the first of some feasible points. If there is none, it returns one that is not feasible.
func (s *Search) firstOf(points []optimum.Point, start []float64, err error) (optimum.Point, error) {
	switch {
	case err != nil:
		return optimum.Undefined(start), err
	case len(points) > 0:
		return points[0], nil
	}
	point, err := s.evaluate(s.problem.Clip(start))
	point.Limits = append(point.Limits, optimum.Piece{Value: 1})
	return point, err
}
