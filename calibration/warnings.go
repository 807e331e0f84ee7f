package calibration

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/gauss"
	"github.com/codecalibration/calibrate/internal/optimum"
	"github.com/codecalibration/calibrate/internal/sampling"
	"github.com/codecalibration/calibrate/internal/suggest"
)

// isIdle reports whether changing a factor by its own size would move no β by more than rounding.
func isIdle(at optimum.Point, k int) bool {
	size := max(math.Abs(at.X[k]), 1)
	return at.Curvature.At(k, k)*size*size < 1e-18
}

// diagnose warns of factors that the data do not determine.
func (s *search) diagnose(best optimum.Point) {
	var effective []int
	for k, i := range s.free {
		name := s.factors[i].Name
		if isIdle(best, k) {
			s.warn("no-effect", "%s has no effect on β near the result, so its value of %.4g is not calibrated; no governing rule uses it", name, best.X[k])
			continue
		}
		effective = append(effective, k)
		switch best.X[k] {
		case s.Lo[k]:
			s.warn("at-bound", "%s is at its lower bound of %g, so the bound decides it, not the target", name, s.Lo[k])
		case s.Hi[k]:
			s.warn("at-bound", "%s is at its upper bound of %g, so the bound decides it, not the target", name, s.Hi[k])
		}
	}
	var names []string
	for _, k := range undetermined(best.Curvature, effective) {
		names = append(names, s.factors[s.free[k]].Name)
	}
	if len(names) > 0 {
		s.warn("not-identifiable", "%s can change together with no change in any β, so other values fit equally well; fix one of them", suggest.List(names, 12))
	}
}

// undetermined returns those of the given factors that take part in a direction with no curvature.
func undetermined(curvature *mat.SymDense, factors []int) (found []int) {
	if len(factors) < 2 {
		return nil
	}
	correlation := mat.NewSymDense(len(factors), nil)
	for a, i := range factors {
		for b, j := range factors[:a+1] {
			correlation.SetSym(a, b, curvature.At(i, j)/math.Sqrt(curvature.At(i, i))/math.Sqrt(curvature.At(j, j)))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(correlation, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	for a, i := range factors {
		share := 0.0
		for k := 0; k < len(values) && values[k] < 1e-10; k++ {
			share += vectors.At(a, k) * vectors.At(a, k)
		}
		if share > 1e-6 {
			found = append(found, i)
		}
	}
	return found
}

// warnOfSituations gives one warning for each kind of doubt, naming the first situation that has it.
func (m *model) warnOfSituations(r *Result) {
	sets := [][]Situation{r.Situations}
	for _, set := range []*Set{r.Current, r.Calibrated} {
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
