// Package search finds the factors that minimise the objective, within their bounds, above the floor and under the
// constraints.
//
//  1. Each situation's β is estimated from its proxy β, with exact derivatives by the factors (estimate.go).
//  2. The estimates are summed into the objective and its limits (evaluate.go).
//  3. That is minimised from several starts (optimise.go), and ties are broken (ties.go).
//  4. The set at the minimum is computed in full. Where it differs from the estimates, those are corrected and the
//     search goes on (correction.go).
//
// All that the package returns as a set has been computed in full.
package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// A Search is the state of one calibration, which ends with the context that it was made with.
type Search struct {
	ctx     context.Context
	runner  *sets.Runner
	model   *model.Model
	current *sets.Set

	// problem is over the free factors, whose places among all are free and whose current values are home.
	problem optimum.Problem
	free    []int
	home    []float64
	// factors has all of them, with the free ones as they were last tried.
	factors []float64

	// stated is what the model asks for, and goal what is minimised for the moment.
	stated, goal goal
	stage        string
	onCurves     bool

	memories    []memory     // by situation
	corrections []correction // nil if the proxy is β in every situation
	envelopes   []envelope   // nil unless the objective is relaxed
	sums        []sums       // by chunk
	failure     error        // of the last factors that left a situation without an answer

	// These describe the last optimum.
	minima    [][]float64 // the local ones, the best first
	isLowered bool        // the floor was out of reach
	blocking  []string
	diagnosis diagnosis
}

// New prepares the search for the runner's model, which must have its targets and its floor as numbers.
func New(ctx context.Context, r *sets.Runner, current *sets.Set) (*Search, error) {
	m := r.Model
	s := &Search{ctx: ctx, runner: r, model: m, current: current, free: m.FreeFactors(), factors: m.CurrentFactors()}
	for i, f := range m.Factors {
		if f.IsFree() {
			s.problem.Lo = append(s.problem.Lo, f.Min)
			s.problem.Hi = append(s.problem.Hi, f.Max)
			s.home = append(s.home, f.Current)
		} else if f.Min == f.Max {
			s.factors[i] = f.Min
		}
	}
	if len(s.free) == 0 {
		return s, nil
	}

	s.problem.Evaluate = s.evaluate
	s.sums = newSums(len(m.Situations), len(s.free))
	s.memories = make([]memory, len(m.Situations))
	for i, o := range current.Outcomes {
		s.memories[i].warm = assess.NewWarmStart(&o.Assessment, o.SizesMayJump())
	}
	if err := s.startCorrections(); err != nil {
		return nil, err
	}
	return s, s.stateGoal()
}

// stateGoal sets the goal that the model asks for.
func (s *Search) stateGoal() (err error) {
	s.stated = goal{objective: s.model.Goal.Objective}
	if s.model.Goal.Pulled != nil {
		s.stated.pull, err = s.findPull()
		current := *s.current
		current.Pull = s.stated.pull.at(current.Factors)
		s.current = &current
	}
	margin := model.Leeway // so that the β which is reported is not below the floor by a rounding error
	if s.corrections != nil {
		margin += 2 * s.precision().Settled
	}
	s.stated.floors = s.floorsRaisedBy(margin)
	return err
}

// floorsRaisedBy returns that of each family, or nil if there is no floor.
func (s *Search) floorsRaisedBy(margin float64) (floors []float64) {
	for family := range s.model.Families {
		if floor := s.model.Goal.FloorOf(family); !math.IsNaN(floor) {
			floors = append(floors, floor+margin)
		}
	}
	return floors
}

// Current returns the set of the current factors, with its pull.
func (s *Search) Current() *sets.Set { return s.current }

// Blocking names the situations that keep the floor from being higher, if it was out of reach.
func (s *Search) Blocking() []string { return s.blocking }

// Calibrate returns the set with the best factors. If the floor is out of reach, that is the best for the highest floor
// possible.
func (s *Search) Calibrate() (*sets.Set, error) {
	if len(s.free) == 0 {
		return s.setAsFixed()
	}
	return s.calibrateFrom(s.starts())
}

func (s *Search) setAsFixed() (set *sets.Set, err error) {
	set = s.current
	isSame := func(a, b float64) bool { return a == b || math.IsNaN(a) } // a code may lack one that is not used
	if !slices.EqualFunc(s.factors, set.Factors, isSame) {
		set, err = s.setAt(nil)
	}
	if err == nil && set.BrokenConstraint() >= 0 {
		return nil, s.constraintsClash()
	}
	return set, err
}

// calibrateFrom searches a second time, with nothing remembered, if a warm start has followed a design point or a size
// that is no longer the right one.
func (s *Search) calibrateFrom(starts [][]float64) (*sets.Set, error) {
	for range 2 {
		best, err := s.optimise(starts)
		if err != nil {
			return nil, err
		}
		set, err := s.settle(best.X)
		if set != nil || err != nil {
			return set, err
		}
		s.forget()
	}
	return nil, fmt.Errorf("%w: the objective at the calibrated factors could not be reproduced", sets.ErrNoAnswer)
}

// settle computes the set at the best factors. For as long as that corrects the estimates enough to move the optimum,
// it follows. It returns nil if the estimates prove to be wrong in a way that no correction allows for.
func (s *Search) settle(x []float64) (*sets.Set, error) {
	for round := range assess.MostRounds {
		set, err := s.setAt(x)
		if err != nil {
			return nil, err
		}
		hasNewGrids := s.adoptGrids(set)
		if err := s.correct(set); err != nil {
			return nil, err
		}
		here, err := s.estimatesAt(x)
		if err != nil || !agrees(set, here, 1e-6) {
			return nil, err
		}
		if s.corrections == nil && !hasNewGrids {
			return set, nil
		}

		next, err := s.optimise([][]float64{x})
		if err != nil {
			return nil, err
		}
		there, err := s.estimatesAt(next.X)
		if err != nil {
			return nil, err
		}
		move := floats.Distance(here, there, 2) / math.Sqrt(float64(len(here)))
		if move <= s.toleranceIn(round, hasNewGrids) && (s.isLowered || set.MeetsFloor()) {
			return set, nil
		}
		x = next.X
	}
	return nil, fmt.Errorf("%w: the factors did not settle in %d rounds of the method %s",
		sets.ErrNoAnswer, assess.MostRounds, s.model.Method.Name)
}

// toleranceIn returns the root-mean-square move in β at which a round ends the search.
func (s *Search) toleranceIn(round int, hasNewGrids bool) float64 {
	switch precision := s.precision(); {
	case round < assess.MostRounds/2:
		return precision.Settled
	case hasNewGrids: // the optimum lies where a grid changes, and β jumps a little
		return precision.Enough + assess.GridTolerance
	default:
		return precision.Enough
	}
}

func agrees(set *sets.Set, estimates []float64, tolerance float64) bool {
	for i, estimate := range estimates {
		if !(math.Abs(set.Outcomes[i].Beta-estimate) <= tolerance) {
			return false
		}
	}
	return true
}

// setAt computes every situation in full at some free factors.
func (s *Search) setAt(x []float64) (*sets.Set, error) {
	s.place(x)
	set, err := s.runner.At(s.ctx, s.factors, s.current)
	if err != nil {
		return nil, s.atFactors(err)
	}
	set.Pull = s.stated.pull.at(set.Factors)
	return set, nil
}

// atFactors says in the error for situations without an answer which factors were being tried.
func (s *Search) atFactors(err error) error {
	if !errors.Is(err, sets.ErrNoAnswer) || len(s.free) == 0 {
		return err
	}
	var values []string
	for k, i := range s.free {
		values = append(values, fmt.Sprintf("%s = %.6g", s.nameOf(k), s.factors[i]))
	}
	return fmt.Errorf("%w\nThe calibration had come to %s; narrow the bounds of the factors, or widen the range "+
		"under design", err, strings.Join(values, ", "))
}

// nameOf returns that of the k-th free factor.
func (s *Search) nameOf(k int) string { return s.model.Factors[s.free[k]].Name }

// place sets the free factors.
func (s *Search) place(x []float64) {
	for k, i := range s.free {
		s.factors[i] = x[k]
	}
}

func (s *Search) freeIn(set *sets.Set) (x []float64) {
	for _, i := range s.free {
		x = append(x, set.Factors[i])
	}
	return x
}

// width returns the distance between the bounds of the k-th free factor.
func (s *Search) width(k int) float64 { return s.problem.Hi[k] - s.problem.Lo[k] }

// copyFor returns a search of a slightly changed model that starts with all that this one has learnt, and leaves this
// one as it is.
func (s *Search) copyFor(ctx context.Context, m *model.Model) *Search {
	other := *s
	other.ctx = ctx
	other.model = m
	other.runner = s.runner.Quietly(m)
	other.problem.Evaluate = other.evaluate
	other.factors = slices.Clone(s.factors)
	other.sums = newSums(len(m.Situations), len(s.free))
	other.memories = make([]memory, len(s.memories))
	for i := range s.memories {
		other.memories[i] = memory{sizes: slices.Clone(s.memories[i].sizes), warm: s.memories[i].warm.Copy()}
	}
	other.corrections = slices.Clone(s.corrections)
	for i := range other.corrections {
		other.corrections[i].IsBorrowed = true
	}
	return &other
}

// Recalibrate calibrates a model in which one assumption is changed, starting from the optimum that this search has
// found. If the change alters β under the current factors and the goal follows those, hasNewCurrent must be true.
func (s *Search) Recalibrate(changed *model.Model, calibrated *sets.Set, hasNewCurrent bool) (*sets.Set, error) {
	other := s.copyFor(s.ctx, changed)
	if hasNewCurrent {
		current, err := other.runner.Current(s.ctx)
		if err != nil {
			return nil, err
		}
		other.current = current
		other.model = current.Model
		other.runner = other.runner.For(current.Model)
	}
	if err := other.stateGoal(); err != nil {
		return nil, err
	}
	starts := [][]float64{s.freeIn(calibrated)}
	if s.hasKinks() && len(s.minima) > 1 {
		starts = append(starts, s.minima[1:]...)
	}
	return other.calibrateFrom(starts)
}
