package calibration

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

// warnOfSituations gives one warning for each kind of doubt, naming the first situation that has it.
func (m *model) warnOfSituations(r *Result) {
	sets := [][]Situation{r.Situations}
	for _, set := range []*Set{r.Current, r.Calibrated, r.Rounded} {
		if set != nil {
			sets = append(sets, set.Situations)
		}
	}
	find := func(has func(*Situation) bool) (first *Situation, where string) {
		count := 0
		for i := range m.situations {
			for _, situations := range sets {
				if situations != nil && has(&situations[i]) {
					if count++; first == nil {
						first = &situations[i]
					}
					break
				}
			}
		}
		switch {
		case first == nil || len(m.situations) == 1:
			return first, ""
		case count == 1:
			return first, fmt.Sprintf(" in %q", first.ID)
		}
		return first, fmt.Sprintf(" in %d situations, such as %q", count, first.ID)
	}
	restsOnPoints := m.method == formMethod || m.method == sormMethod || m.command == designCommand
	if s, where := find(func(s *Situation) bool { return rivalOf(s) != nil }); s != nil && restsOnPoints {
		rival := rivalOf(s)
		m.warn("several-design-points", "there is more than one design point%s: β = %.3f, and next %.3f; FORM and SORM count only the nearest, and the method integral counts all",
			where, rival[0], rival[1])
	}
	if s, where := find(func(s *Situation) bool { return idleComponent(s) != "" }); s != nil && restsOnPoints {
		m.warn("idle-component", "no values were found that change the sign of the limit state %s%s, so it is taken as certain", idleComponent(s), where)
	}
	if s, where := find(func(s *Situation) bool { return s.Sampling != nil && s.Sampling.UndefinedCount > 0 }); s != nil {
		m.warn("undefined-samples", "the limit state is undefined at %d of %d samples%s; they are counted as failures, so Pf may be too high", s.Sampling.UndefinedCount, s.Sampling.Samples, where)
	}
	if s, where := find(m.isImprecise); s != nil {
		m.warn("imprecise", "sampling stopped at its limit of %d samples%s with a c.o.v. of %.2g, which may itself be too small; take more samples, or use the method integral",
			s.Sampling.Samples, where, s.Sampling.COV)
	}
	if s, where := find(func(s *Situation) bool { return isBeyondAnnexC(s.SigmaRatio) }); s != nil {
		m.warn("outside-annex-c", "σ_E/σ_R is %.3g%s, outside the range of %g to %g for which α = 0.8 and −0.7 hold; as annex C of EN 1990 says, ±1 is used for the side that varies more, and ±0.4 for the other",
			s.SigmaRatio, where, leastSigmaRatio, mostSigmaRatio)
	}
	if s, where := find(func(s *Situation) bool { return s.Given != nil && s.Given.Probability < surprising }); s != nil {
		m.warn("surprising-condition", "by the variables as they are written, what is given had a probability of only %.2g%s; check it, and whether they describe this structure", s.Given.Probability, where)
	}
	if s, where := find(func(s *Situation) bool { return s.hasOtherSizes }); s != nil {
		m.warn("several-sizes", "the rules are just met at more than one size%s; %.6g is used, and a range under design chooses another", where, s.Z)
	}
}

// rivalOf returns the β of a nearest and a next design point, if that has more than 1 % of the probability.
func rivalOf(s *Situation) []float64 {
	rival := func(nearest float64, others []float64) []float64 {
		if len(others) > 0 && gauss.LogCDF(-math.Abs(others[0]))-gauss.LogCDF(-math.Abs(s.FORMBeta)) > math.Log(0.01) {
			return []float64{nearest, others[0]}
		}
		return nil
	}
	found := rival(s.FORMBeta, s.OtherBetas)
	for i := 0; found == nil && s.System != nil && i < len(s.System.Components); i++ {
		found = rival(s.System.Components[i].Beta, s.System.Components[i].OtherBetas)
	}
	return found
}

func idleComponent(s *Situation) string {
	for i := 0; s.System != nil && i < len(s.System.Components); i++ {
		if c := s.System.Components[i]; math.IsInf(c.Beta, 0) {
			return c.Name
		}
	}
	return ""
}

// isImprecise is true if sampling missed the c.o.v. that was asked for, or a fixed number of samples left it above 30 %.
func (m *model) isImprecise(s *Situation) bool {
	if s.Sampling == nil || s.Sampling.Stop == sampling.StoppedAtPrecision || m.method == integralMethod {
		return false
	}
	return m.options.Samples == 0 || m.options.COV > 0 || s.Sampling.COV > 0.3
}
