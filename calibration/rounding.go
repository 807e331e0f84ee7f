package calibration

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/optimum"
)

const (
	alternatives = 5 // sets of round values that are listed
	mostExact    = 6 // free factors, for which the search goes on to its end
)

// lattice sizes the effort of a search by the cost of one sweep.
func (s *search) lattice(keep int) optimum.Lattice {
	cost := float64(len(s.situations) + 30)
	if s.hasPlan(func(p *plan) bool { return p.ranges != nil }) {
		cost *= 500
	} else if !s.isStepwise() && slices.ContainsFunc(s.trails, func(t trail) bool { return !(t.anchor > 0) }) {
		cost *= 10
	}
	l := optimum.Lattice{Problem: s.Problem, Steps: slices.Repeat([]float64{s.step}, len(s.free)), Home: s.home, Keep: keep,
		Few: 1e6 / cost, Budget: int(min(max(5e6/cost, 400), 20_000))}
	// Ceilings rule out the local minima that rules cause, but not those of other kinks, of these objectives or of constraints.
	if s.objective == pfObjective || s.objective == materialObjective || len(s.constraints) > 0 || s.hasPlan(func(p *plan) bool { return p.timed != nil || !p.isSmooth }) {
		l.Restarts = 2
	}
	if s.isStepwise() {
		l.Few, l.Budget = 5*l.Few, max(l.Budget, 2000)
	}
	return l
}

// A rounding is the search among the multiples of the step.
type rounding struct {
	*search
	slack   float64 // by which the search's β may be wrong
	kept    []optimum.Point
	isExact bool
}

// round finds the best multiples of the step, and computes each of the best few thoroughly.
func (s *search) round(r *Result) error {
	if len(s.free) == 0 {
		r.Rounded, r.RoundingIsExact, r.Alternatives = r.Calibrated, true, []Trial{s.trialOf(math.NaN(), r.Calibrated)}
		return nil
	}
	optimal, search := s.freeIn(r.Calibrated), rounding{search: s, slack: curveError}
	if s.corrections != nil {
		search.slack = 0.02
	}
	stated := goal{objective: s.objective, pull: s.pull, floors: s.floorsRaisedBy(-search.slack)}
	if s.objective == minimaxObjective {
		stated.scatter = 1e-7
	}
	for range 2 {
		s.onCurves, s.stage = true, "rounding"
		if _, err := s.underFloor(stated, slices.Concat([][]float64{optimal}, s.minima[min(1, len(s.minima)):]), search.solve); err != nil {
			return err
		}
		if isRight, err := search.confirm(r); err != nil || isRight {
			r.RoundingIsExact = search.isExact && !s.hasPlan(s.leavesItsLine)
			return cmp.Or(err, s.tryNearest(optimal, r))
		}
		clear(s.trails)
	}
	return fmt.Errorf("%w: the objective at the rounded factors could not be reproduced", ErrNoAnswer)
}

func (s *rounding) solve(starts [][]float64) (best optimum.Point, err error) {
	const mostSweeps = 400_000
	lattice := s.lattice(alternatives + 1) // one more, since the thorough figures may change their order
	if s.goal.objective == shortfallObjective {
		lattice.Keep = 1
	} else if s.goal.floors != nil && !s.isLowered {
		lattice.Admit = s.meetsFloor
	}
	if s.isStepwise() {
		s.kept, s.isExact, err = lattice.Scatter(starts)
		return s.bestOf(s.kept, starts[0], err)
	}
	if len(s.free) <= mostExact {
		lattice.Budget = min(mostSweeps, 100*lattice.Budget)
	}
	if len(s.free) <= mostExact && s.hasKinks() {
		lattice.Relax = s.relax
	}
	s.kept, s.isExact, err = lattice.Branch(starts)
	s.isExact = s.isExact && len(s.free) <= mostExact
	return s.bestOf(s.kept, starts[0], err)
}

// meetsFloor computes a point thoroughly if it is too close to the floor for the search's own β to tell.
func (s *rounding) meetsFloor(point optimum.Point) (bool, error) {
	if !slices.ContainsFunc(point.Limits, func(limit optimum.Piece) bool { return limit.ID >= 0 && limit.Value > -2*s.slack }) {
		return true, nil
	}
	set, err := s.setAt(point.X)
	if errors.Is(err, ErrNoAnswer) {
		return false, nil
	}
	return err == nil && s.countBelowFloor(set.Situations) == 0, err
}

// confirm ranks the points that were kept by their thorough figures. It returns false if those show that a trail has misled the search.
func (s *rounding) confirm(r *Result) (bool, error) {
	type ranked struct {
		Trial
		value float64
	}
	var all []ranked
	before := func(a, b ranked) bool { // of a tie, the search's order stands
		return (a.IsMet && !b.IsMet) || (a.IsMet == b.IsMet && a.value < b.value-1e-9*math.Abs(b.value))
	}
	for _, point := range s.kept {
		set, err := s.setAt(point.X)
		if err != nil {
			return false, err
		}
		if betas, err := s.betasAt(point.X); err != nil || (s.corrections == nil && !agrees(set, betas, s.slack)) {
			return false, err
		}
		own, place := ranked{s.trialOf(math.NaN(), set), set.Objective + set.Pull}, len(all)
		for place > 0 && before(own, all[place-1]) {
			place--
		}
		if all = slices.Insert(all, place, own); place == 0 {
			r.Rounded = set
		}
	}
	for _, each := range all[:min(len(all), alternatives)] {
		if each.IsMet || !all[0].IsMet {
			r.Alternatives = append(r.Alternatives, each.Trial)
		}
	}
	return true, nil
}

// tryNearest computes what plain rounding would give, for comparison.
func (s *search) tryNearest(optimal []float64, r *Result) error {
	x := s.lattice(0).Nearest(optimal)
	s.place(x)
	factors := s.shown(s.values)
	if i := slices.IndexFunc(r.Alternatives, func(t Trial) bool { return slices.Equal(t.Factors.numbers, factors.numbers) }); i >= 0 {
		r.Nearest = &r.Alternatives[i]
		return nil
	}
	set, err := s.setAt(x)
	if err == nil {
		r.Nearest = new(s.trialOf(math.NaN(), set))
	} else if !errors.Is(err, ErrNoAnswer) {
		return err
	}
	return nil
}
