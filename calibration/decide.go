package calibration

import (
	"errors"
	"math"
)

// decide calibrates and rounds.
func (m *model) decide(r *Result) (err error) {
	if m.variedRanges, m.swept, err = m.readVariations(); err != nil {
		return err
	}
	if r.Current, err = m.currentSet(); err != nil {
		return err
	}
	s, err := m.newSearch(r.Current)
	if err != nil {
		return err
	}
	m.lastSearch = s
	if err := s.calibrateAndRound(r); err != nil {
		return err
	}
	if s.warnOfFactors(r.Calibrated); m.countBelowFloor(r.Calibrated.Situations) > 0 {
		r.Blocking = s.blocking
	}
	return nil
}

// tryChanges calibrates again in each way that the options ask for.
func (m *model) tryChanges(r *Result) error {
	if m.options.Firmness || len(m.variedRanges) > 0 {
		if err := errors.Join(m.lastSearch.testAssumptions(r), m.tryRanges(m.variedRanges, r)); err != nil {
			return err
		}
	}
	if err := m.sweepOver(m.swept, r); err != nil {
		return err
	}
	if m.options.MaterialCurve {
		return m.traceMaterial(r)
	}
	return nil
}

func (s *search) calibrateAndRound(r *Result) (err error) {
	if r.Calibrated, err = s.calibrate(); err != nil || math.IsNaN(s.step) {
		return err
	}
	rounder := *s // which leaves what describes the optimum as it is
	rounder.Evaluate = rounder.evaluate
	if err := rounder.round(r); err != nil || r.Rounded == nil || !r.Alternatives[0].IsMet {
		return err
	}
	if own := r.Calibrated.Objective + r.Calibrated.Pull; s.isLowered || r.Rounded.Objective+r.Rounded.Pull < own*(1-1e-6)-1e-9 { // every start has missed that valley
		s.hints = [][]float64{s.freeIn(r.Rounded)}
		if r.Calibrated, err = s.calibrate(); err == nil {
			err = s.tryNearest(s.freeIn(r.Calibrated), r)
		}
	}
	return err
}

func (m *model) trialOf(at float64, set *Set) Trial {
	return Trial{At: at, Factors: set.Factors, Objective: set.Objective, Material: set.Material, Beta: set.Beta,
		IsMet: m.countBelowFloor(set.Situations) == 0 && brokenConstraint(set) < 0}
}

// failedTrial turns the lack of an answer into a trial that says so. Any other error stays one.
func failedTrial(at float64, err error) (Trial, error) {
	none := math.NaN()
	trial := Trial{At: at, Objective: none, Material: none, Beta: Statistics{none, none, none, none}, Failure: err.Error()}
	if errors.Is(err, ErrNoAnswer) {
		err = nil
	}
	return trial, err
}

// calibrateAgainst leaves out any rounding.
func (m *model) calibrateAgainst(current *Set) (*Result, error) {
	r := &Result{Current: current}
	s, err := m.newSearch(current)
	if err == nil {
		r.Calibrated, err = s.calibrate()
	}
	return r, err
}

// calibrateAfresh returns the trial of a variant that has computed nothing yet.
func (m *model) calibrateAfresh(variant *model, at float64) (Trial, error) {
	own, r, err := m.reviewTrial(variant, func(own *model) (*Result, error) {
		current, err := own.currentSet()
		if err != nil {
			return nil, err
		}
		return own.calibrateAgainst(current)
	})
	if err != nil {
		return failedTrial(at, err)
	}
	return own.trialOf(at, r.Calibrated), nil
}

// report tells the user's progress function of one stage with many calibrations.
func (m *model) report(stage string, done, total int) {
	if m.options.Progress != nil {
		m.options.Progress(stage, done, total)
	}
}
