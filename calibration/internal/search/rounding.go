package search

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/optimum"
)

const (
	alternatives = 5 // sets of round values that are listed
	mostExact    = 6 // free factors, for which the search goes on to its end
)

// A Rounding is the outcome of the search among the multiples of the step.
type Rounding struct {
	// Calibrated is the one that was rounded, unless a round set has shown the way to a better one.
	Calibrated *sets.Set
	// Rounded is the first of the Alternatives. It is nil if no multiples were found that meet the constraints.
	Rounded      *sets.Set
	Alternatives []sets.Brief
	// IsExact is false if a better set may exist.
	IsExact bool
	// Nearest has the multiples nearest to the calibrated factors, or is nil if they have no answer.
	Nearest *sets.Brief
}

// Round finds the best multiples of the model's step, and computes each of the best few in full.
func (s *Search) Round(calibrated *sets.Set) (*Rounding, error) {
	r := &Rounding{Calibrated: calibrated}
	if len(s.free) == 0 {
		r.Rounded = calibrated
		r.Alternatives = []sets.Brief{calibrated.Brief()}
		r.IsExact = true
		return r, nil
	}
	if err := s.newRounder(r).round(); err != nil {
		return nil, err
	}

	var err error
	if r.Rounded != nil && r.Alternatives[0].IsMet && (s.isLowered || isClearlyBetter(r.Rounded, calibrated)) {
		// Every start has missed that valley.
		r.Calibrated, err = s.calibrateFrom(append(s.starts(), s.freeIn(r.Rounded)))
	}
	if err == nil {
		err = s.tryNearest(r)
	}
	return r, err
}

func isClearlyBetter(a, b *sets.Set) bool {
	return a.Objective+a.Pull < (b.Objective+b.Pull)*(1-1e-6)-1e-9
}

// lattice sizes the effort of a search by the cost of one evaluation.
func (s *Search) lattice(keep int) optimum.Lattice {
	cost := float64(len(s.model.Situations) + 30)
	if s.sizesByCost() {
		cost *= 500
	} else if !s.isStepwise() && slices.ContainsFunc(s.memories, func(m memory) bool { return !m.warm.HasCurve() }) {
		cost *= 10
	}
	l := optimum.Lattice{
		Problem: s.problem,
		Steps:   slices.Repeat([]float64{s.model.Goal.Step}, len(s.free)),
		Home:    s.home,
		Keep:    keep,
		Few:     1e6 / cost,
		Budget:  int(min(max(5e6/cost, 400), 20_000)),
	}
	if s.hasOtherMinima() {
		l.Restarts = 2
	}
	if s.isStepwise() {
		l.Few *= 5
		l.Budget = max(l.Budget, 2000)
	}
	return l
}

// hasOtherMinima reports whether there may be local minima that the rules do not cause, and no envelope rules out.
func (s *Search) hasOtherMinima() bool {
	kind := s.stated.objective
	return kind == objective.Pf || kind == objective.Material || len(s.model.Goal.Constraints) > 0 ||
		s.model.Has(func(f *model.CompiledFamily) bool { return assess.TraitsOf(f).HasKinks })
}

// A rounder searches among the multiples of the step. It shares what its search has learnt of the situations, and
// leaves as it is what describes that search's optimum.
type rounder struct {
	Search
	result *Rounding
	slack  float64 // by which an estimate may be wrong
	kept   []optimum.Point
}

func (s *Search) newRounder(result *Rounding) *rounder {
	r := &rounder{Search: *s, result: result, slack: assess.CurveError}
	r.problem.Evaluate = r.evaluate
	r.onCurves = true
	r.stage = "rounding"
	for i := range s.model.Situations {
		r.slack = max(r.slack, assess.CurveError+assess.TraitsOf(s.model.Situations[i].Family).Jump)
	}
	if s.corrections != nil {
		r.slack = 0.02
	}
	return r
}

// round searches a second time, with nothing remembered, if a warm start has misled it.
func (r *rounder) round() error {
	stated := goal{objective: r.stated.objective, pull: r.stated.pull, floors: r.floorsRaisedBy(-r.slack)}
	if stated.objective == objective.Minimax {
		stated.scatter = 1e-7
	}
	starts := slices.Concat([][]float64{r.freeIn(r.result.Calibrated)}, r.minima[min(1, len(r.minima)):])
	for range 2 {
		if _, err := r.underFloor(stated, starts, r.minimise); err != nil {
			return err
		}
		isRight, err := r.confirm()
		if err != nil || isRight {
			r.result.IsExact = r.result.IsExact && !r.model.Has(leavesItsLine)
			return err
		}
		r.forget()
	}
	return fmt.Errorf("%w: the objective at the rounded factors could not be reproduced", sets.ErrNoAnswer)
}

// minimise is branch and bound (Land and Doig 1960), or among sections a search by trial.
func (r *rounder) minimise(starts [][]float64) (best optimum.Point, err error) {
	const mostEvaluations = 400_000
	lattice := r.lattice(alternatives + 1) // one more, since the full figures may change their order
	if r.goal.objective == shortfall {
		lattice.Keep = 1
	} else if r.goal.floors != nil && !r.isLowered {
		lattice.Admit = r.meetsFloor
	}
	if r.isStepwise() {
		r.kept, r.result.IsExact, err = lattice.Scatter(starts)
		return r.firstOf(r.kept, starts[0], err)
	}

	areFew := len(r.free) <= mostExact
	if areFew {
		lattice.Budget = min(mostEvaluations, 100*lattice.Budget)
	}
	if areFew && r.hasKinks() {
		lattice.Relax = r.relax
	}
	r.kept, r.result.IsExact, err = lattice.Branch(starts)
	r.result.IsExact = r.result.IsExact && areFew
	return r.firstOf(r.kept, starts[0], err)
}

// meetsFloor computes a point in full if it is too close to the floor for the estimates to tell.
func (r *rounder) meetsFloor(point optimum.Point) (bool, error) {
	isClose := func(limit optimum.Piece) bool { return limit.ID >= 0 && limit.Value > -2*r.slack }
	if !slices.ContainsFunc(point.Limits, isClose) {
		return true, nil
	}
	set, err := r.setAt(point.X)
	if errors.Is(err, sets.ErrNoAnswer) {
		return false, nil
	}
	return err == nil && set.MeetsFloor(), err
}

// A ranked is a set of round values with its objective and its pull.
type ranked struct {
	sets.Brief
	value float64
}

// isBefore leaves the search's order as it is in a tie.
func (a ranked) isBefore(b ranked) bool {
	if a.IsMet != b.IsMet {
		return a.IsMet
	}
	return a.value < b.value-1e-9*math.Abs(b.value)
}

// confirm ranks the points that were kept by their full figures. It returns false if those show that the estimates were
// wrong.
func (r *rounder) confirm() (bool, error) {
	var all []ranked
	for _, point := range r.kept {
		set, err := r.setAt(point.X)
		if err != nil {
			return false, err
		}
		if r.corrections == nil { // so that the estimates should be β
			r.adoptGrids(set)
			estimates, err := r.estimatesAt(point.X)
			if err != nil || !agrees(set, estimates, r.slack) {
				return false, err
			}
		}
		own, place := ranked{Brief: set.Brief(), value: set.Objective + set.Pull}, len(all)
		for place > 0 && own.isBefore(all[place-1]) {
			place--
		}
		all = slices.Insert(all, place, own)
		if place == 0 {
			r.result.Rounded = set
		}
	}
	for _, each := range all[:min(len(all), alternatives)] {
		if each.IsMet || !all[0].IsMet {
			r.result.Alternatives = append(r.result.Alternatives, each.Brief)
		}
	}
	return true, nil
}

// tryNearest computes what plain rounding would give, for comparison.
func (s *Search) tryNearest(r *Rounding) error {
	x := s.lattice(0).Nearest(s.freeIn(r.Calibrated))
	s.place(x)
	_, shown := s.model.Shown(s.factors)
	isNearest := func(b sets.Brief) bool { return slices.Equal(b.Factors, shown) }
	if i := slices.IndexFunc(r.Alternatives, isNearest); i >= 0 {
		r.Nearest = &r.Alternatives[i]
		return nil
	}
	set, err := s.setAt(x)
	if errors.Is(err, sets.ErrNoAnswer) {
		return nil
	}
	if err == nil {
		r.Nearest = new(set.Brief())
	}
	return err
}
