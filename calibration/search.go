package calibration

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// A search looks for the best values of the free factors.
type search struct {
	*model
	optimum.Problem
	current *Set
	free    []int     // positions among the factors
	values  []float64 // of all factors, with the free ones as last tried
	home    []float64 // the current values of the free ones
	amounts []float64 // of material in each situation, under the current factors

	stated, goal goal
	onCurves     bool
	trails       []trail
	ceilings     []ceiling    // nil unless the objective is relaxed
	corrections  []correction // nil if β is FORM's in every situation
	sums         []sums       // by chunk
	stage        string
	failure      error // of the last factors that left a situation without an answer

	hints [][]float64 // further starts

	// These describe the last optimum.
	minima    [][]float64 // the local ones, the best first
	isLowered bool        // the floor was out of reach
	blocking  []string
	diagnosis
}

// bareSearch has trails, but no goal yet.
func (m *model) bareSearch(current *Set) *search {
	s := &search{model: m, current: current, values: m.currentFactors(), trails: make([]trail, len(m.situations))}
	for i, f := range m.factors {
		if f.IsFree() {
			s.free, s.Lo, s.Hi, s.home = append(s.free, i), append(s.Lo, f.Min), append(s.Hi, f.Max), append(s.home, f.Current)
		} else if f.Min == f.Max {
			s.values[i] = f.Min
		}
	}
	s.Evaluate, s.sums = s.evaluate, newSums(len(m.situations), len(s.free))
	for i := range current.Situations {
		c, p, t := &current.Situations[i], m.situations[i].plan, &s.trails[i]
		s.amounts = append(s.amounts, c.amount())
		if len(c.OtherBetas) > 0 || c.hasRivals || c.hasOtherSizes || !p.isEachSmooth || c.Alpha.of == nil {
			continue
		}
		if p.isSized && !s.entersLimitState(p) {
			t.anchor = c.Z
		}
		if p.isConditional { // which has several design points to follow
			continue
		}
		if t.u = make([]float64, p.variables*p.leaderCount()); p.timed == nil {
			floats.ScaleTo(t.u, -c.index, c.Alpha.numbers)
		}
	}
	return s
}

func (m *model) newSearch(current *Set) (*search, error) {
	s := m.bareSearch(current)
	if len(s.free) == 0 {
		return s, nil
	}
	if err := s.startCorrections(current); err != nil {
		return nil, err
	}
	return s, s.aim()
}

// aim sets the goal that the model's demands state.
func (s *search) aim() (err error) {
	if s.pulled != nil {
		s.pull, err = s.findPull()
		s.current.Pull = s.pull.at(s.current.values)
	}
	margin := leeway // so that the β which is reported is not below the floor by a rounding error
	if s.corrections != nil {
		margin += 2 * s.precision(s.hasCompounds()).settled
	}
	s.stated = goal{objective: s.objective, pull: s.pull, floors: s.floorsRaisedBy(margin)}
	return err
}

func (m *model) floorsRaisedBy(margin float64) (floors []float64) {
	for _, f := range m.families {
		if floor := m.floorOf(f.target); !math.IsNaN(floor) {
			floors = append(floors, floor+margin)
		}
	}
	return floors
}

// calibrate returns the set with the best factors.
func (s *search) calibrate() (*Set, error) {
	if len(s.free) == 0 {
		return s.setAsFixed()
	}
	return s.calibrateFrom(append(s.starts(), s.hints...))
}

func (s *search) calibrateFrom(starts [][]float64) (*Set, error) {
	// A trail can follow a design point or a size that is no longer the right
	// one. The thorough sweep at the end shows that, and the search is repeated without it.
	for range 2 {
		best, err := s.optimise(starts)
		if err != nil {
			return nil, err
		}
		if set, err := s.settle(best.X); set != nil || err != nil {
			return set, err
		}
		clear(s.trails)
	}
	return nil, fmt.Errorf("%w: the objective at the calibrated factors could not be reproduced", ErrNoAnswer)
}

func (s *search) setAsFixed() (set *Set, err error) {
	if set = s.current; !slices.Equal(s.shown(s.values).numbers, set.Factors.numbers) {
		set, err = s.setAt(nil)
	}
	if err == nil && brokenConstraint(set) >= 0 {
		return nil, s.constraintsClash(s.values)
	}
	return set, err
}

// settle computes the set at the best factors. While that changes the corrections enough to move
// the optimum, it follows. It returns nil if the search's own figures prove to be wrong.
func (s *search) settle(x []float64) (*Set, error) {
	for round := range mostRounds {
		set, err := s.setAt(x)
		if err != nil {
			return nil, err
		}
		precision, isCorrected := s.updateCorrections(set)
		if err := s.tiltCorrections(x); err != nil {
			return nil, err
		}
		here, err := s.betasAt(x)
		if err != nil || !agrees(set, here, 1e-6) {
			return nil, err
		}
		if !isCorrected {
			return set, nil
		}
		next, err := s.optimise([][]float64{x})
		if err != nil {
			return nil, err
		}
		there, err := s.betasAt(next.X)
		if err != nil {
			return nil, err
		}
		move, isSafe := rootMeanSquare(here, there), s.isLowered || s.countBelowFloor(set.Situations) == 0
		if isSafe && (move <= precision.settled || (round >= mostRounds/2 && move <= precision.enough)) {
			return set, nil
		}
		x = next.X
	}
	return nil, fmt.Errorf("%w: the factors did not settle in %d rounds of the method %s", ErrNoAnswer, mostRounds, s.method)
}

func agrees(set *Set, betas []float64, tolerance float64) bool {
	for i, beta := range betas {
		if !(math.Abs(set.Situations[i].Beta-beta) <= tolerance) {
			return false
		}
	}
	return true
}

// setAt computes every situation thoroughly.
func (s *search) setAt(x []float64) (*Set, error) {
	s.place(x)
	situations, err := s.describeAll("calibrated factors", s.values, (*bench).check)
	if err != nil {
		return nil, s.atFactors(err)
	}
	return s.newSet(slices.Clone(s.values), situations, s.current.Situations), nil
}

func (s *search) atFactors(err error) error {
	if !errors.Is(err, ErrNoAnswer) || len(s.free) == 0 {
		return err
	}
	var values []string
	for _, i := range s.free {
		values = append(values, fmt.Sprintf("%s = %.6g", s.factors[i].Name, s.values[i]))
	}
	return fmt.Errorf("%w\nThe calibration had come to %s; narrow the bounds of the factors, or widen the range under design", err, strings.Join(values, ", "))
}

func (s *search) place(x []float64) {
	for k, i := range s.free {
		s.values[i] = x[k]
	}
}

func (s *search) freeIn(set *Set) (x []float64) {
	for _, i := range s.free {
		x = append(x, set.values[i])
	}
	return x
}
