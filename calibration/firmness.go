package calibration

import (
	"cmp"
	"math"
	"slices"
)

// testAssumptions calibrates again with each assumption lowered and raised.
func (s *search) testAssumptions(r *Result) error {
	if len(s.free) == 0 {
		return nil
	}
	doubts := s.doubts()
	starts := [][]float64{s.freeIn(r.Calibrated)}
	if s.hasKinks() && len(s.minima) > 1 {
		starts = append(starts, s.minima[1:]...)
	}
	for i, d := range doubts {
		s.report("testing the assumptions", i, len(doubts))
		for _, side := range []*Trial{&d.Low, &d.High} {
			if err := s.recalibrate(d, side, starts); err != nil {
				if *side, err = failedTrial(side.At, err); err != nil {
					return err
				}
			}
			s.noteLimits(side, r, "")
		}
		r.Assumptions = append(r.Assumptions, withMove(d.Assumption, r.Calibrated))
	}
	s.rank(r.Assumptions)
	return nil
}

// noteLimits warns if a bound or a missed floor makes a trial's factors look firmer than they are. One factor may be held on purpose.
func (m *model) noteLimits(t *Trial, r *Result, held string) {
	for _, f := range m.factors {
		value := t.Factors.Number(f.Name)
		if f.IsFree() && f.Name != held && (value == f.Min || value == f.Max) && value != r.Calibrated.Factors.Number(f.Name) {
			t.AtBound = append(t.AtBound, f.Name)
			m.warn("trial-limited", "%s reaches its bound of %g when an input is changed, so it would move further than is shown; widen its bounds", f.Name, value)
		}
	}
	if t.Failure == "" && !t.IsMet && m.countBelowFloor(r.Calibrated.Situations) == 0 {
		m.warn("trial-limited", "the floor is out of reach when some inputs are changed; the factors shown for those are the best for a lower floor")
	}
}

func withMove(a Assumption, base *Set) Assumption {
	for _, side := range []Trial{a.Low, a.High} {
		for i, value := range side.Factors.numbers {
			if move := math.Abs(value - base.Factors.numbers[i]); move > a.Move {
				a.Move = move
			}
		}
	}
	return a
}

func (m *model) rank(assumptions []Assumption) {
	slices.SortStableFunc(assumptions, func(a, b Assumption) int { return cmp.Compare(math.Round(1e6*b.Move), math.Round(1e6*a.Move)) })
	if i := slices.IndexFunc(assumptions, func(a Assumption) bool { return a.Low.Failure != "" || a.High.Failure != "" }); i >= 0 {
		m.warn("no-trial", "there is no calibration with the %s of %s changed, so its effect is left out", assumptions[i].Kind, assumptions[i].Name)
	}
}

// recalibrate starts from this search's optimum, trails and corrections.
func (s *search) recalibrate(d doubt, trial *Trial, starts [][]float64) error {
	changed := s.fork()
	if err := d.apply(changed, trial.At); err != nil {
		return err
	}
	followsCurrent := d.Kind != "target" && (s.aimsAtCurrent() || s.floorIsCurrent || s.objective == materialObjective)
	var again *search
	_, _, err := s.reviewTrial(changed, func(own *model) (*Result, error) {
		if again = s.forkedOn(own); s.corrections == nil && !s.hasAgeing() {
			return nil, again.repeatOnTrails(starts, followsCurrent)
		}
		return again.repeatThoroughly(starts, followsCurrent)
	})
	if err == nil {
		trial.Factors, trial.IsMet = s.shown(again.values), !again.isLowered
	}
	return err
}

// repeatOnTrails places the best factors with no thorough sweep, which is enough where the index is β.
func (s *search) repeatOnTrails(starts [][]float64, followsCurrent bool) error {
	if followsCurrent {
		betas, amounts, err := s.readAll(s.currentFactors())
		if err != nil {
			return err
		}
		situations := make([]Situation, len(betas))
		for i, beta := range betas {
			situations[i] = Situation{Beta: beta, Weight: s.situations[i].weight}
		}
		s.amounts = amounts
		s.followCurrent(situations)
	}
	if err := s.aim(); err != nil {
		return err
	}
	best, err := s.optimise(starts)
	if err == nil {
		s.place(best.X)
	}
	return err
}

// repeatThoroughly places the best factors where an assumption also changes the corrections, or which year is the worst.
func (s *search) repeatThoroughly(starts [][]float64, followsCurrent bool) (r *Result, err error) {
	if r = new(Result); followsCurrent {
		if r.Current, err = s.currentSet(); err != nil {
			return nil, err
		}
		s.amounts = nil
		for i := range r.Current.Situations {
			s.amounts = append(s.amounts, r.Current.Situations[i].amount())
		}
	}
	if err := s.aim(); err != nil {
		return nil, err
	}
	if r.Calibrated, err = s.calibrateFrom(starts); err == nil {
		s.place(s.freeIn(r.Calibrated))
	}
	return r, err
}
