package calibration

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

const (
	inaccurate     = 0.1    // in β
	mostSORMChecks = 20_000 // of a larger study, so many are spread evenly over it
	mostIntegrals  = 48
	mostVariables  = 200 // for SORM, whose work grows with their cube
)

// checkAccuracy compares the outcome with SORM everywhere, and with the full integral where it is most likely to be wrong or to matter.
func (m *model) checkAccuracy(r *Result) error {
	situations, factors := m.outcome(r)
	sormBetas, err := m.sormBetas(situations, factors)
	if err != nil {
		return err
	}
	var bySORM, byIntegral differences
	for i := range situations {
		s := &situations[i]
		if bySORM.add(s.FORMBeta-sormBetas[i], s); math.IsInf(sormBetas[i], 1) {
			r.Checks.SORMUndefined++
		}
		if m.method == integralMethod {
			byIntegral.add(s.FORMBeta-s.Beta, s)
		}
	}
	chosen, reasons := m.chooseForIntegral(situations, sormBetas)
	for k, i := range chosen {
		s := &situations[i]
		c := IntegralCheck{ID: s.ID, Reason: reasons[k], Beta: s.Beta, FORM: s.FORMBeta, SORM: sormBetas[i], Exact: s.Beta}
		if !isFinite(c.SORM) {
			c.SORM = math.NaN()
		}
		r.Checks.Integrals = append(r.Checks.Integrals, c)
	}
	if m.method != integralMethod {
		if err := m.integrate(r.Checks.Integrals, factors, situations, chosen); err != nil {
			return err
		}
		for k, c := range r.Checks.Integrals {
			byIntegral.add(c.Beta-c.Exact, &situations[chosen[k]])
		}
		m.warnOfAccuracy(r.Checks.Integrals)
		for k, i := range chosen {
			m.warnOfInterval(&situations[i], r.Checks.Integrals[k].Exact)
		}
	}
	r.Checks.SORMCount, r.Checks.SORMBias, r.Checks.SORMLargest = bySORM.summary()
	r.Checks.IntegralCount, r.Checks.IntegralBias, r.Checks.IntegralLargest = byIntegral.summary()
	return nil
}

type differences struct {
	count                          int
	weighted, weight, sum, largest float64
}

func (d *differences) add(difference float64, s *Situation) {
	if !isFinite(difference) {
		return
	}
	d.count, d.weighted, d.weight, d.sum = d.count+1, d.weighted+s.Weight*difference, d.weight+s.Weight, d.sum+difference
	if math.Abs(difference) > math.Abs(d.largest) {
		d.largest = difference
	}
}

func (d *differences) summary() (count int, bias, largest float64) {
	switch {
	case d.count == 0:
		return 0, math.NaN(), math.NaN()
	case d.weight == 0:
		return d.count, d.sum / float64(d.count), d.largest
	}
	return d.count, d.weighted / d.weight, d.largest
}

func (b *bench) resize(s *Situation) error {
	if b.isSized {
		copy(b.frame[b.zSlot:b.factorSlot], s.Sizes.numbers)
		if err := b.setZ(s.Z); err != nil {
			return err
		}
	}
	return b.lead(s.leader)
}

// sormBetas returns +Inf where SORM is undefined, and NaN where it was not tried.
func (m *model) sormBetas(situations []Situation, factors []float64) ([]float64, error) {
	betas := slices.Repeat([]float64{math.NaN()}, len(situations))
	chosen := []int{}
	count := min(len(situations), mostSORMChecks)
	for k := range count {
		// An irrational offset keeps the choice out of step with any grid.
		_, offset := math.Modf(float64(k) * math.Phi)
		first, end := k*len(situations)/count, (k+1)*len(situations)/count
		i := first + int(offset*float64(end-first))
		if s := &situations[i]; s.SORM != nil {
			betas[i] = s.Beta
		} else if !m.situations[i].plan.isCompound() && isFinite(s.FORMBeta) && len(s.Alpha.numbers) <= mostVariables {
			chosen = append(chosen, i)
		}
	}
	return betas, m.sweep("checking by SORM", chosen, factors, func(b *bench, _, i int) error {
		s := &situations[i]
		if err := b.resize(s); err != nil {
			return err
		}
		alpha := s.Alpha.numbers
		if s.ownAlpha != nil {
			alpha = s.ownAlpha
		}
		point := form.Point{U: floats.ScaleTo(make([]float64, b.variables), -s.FORMBeta, alpha), Alpha: alpha, Beta: s.FORMBeta}
		b.whole.Gradient(point.U, b.byU)
		point.Slope = floats.Norm(b.byU, 2)
		var second Situation
		if betas[i] = math.Inf(1); b.secondOrder(solution{points: []form.Point{point}, isCorner: s.isCorner}, &second) == nil {
			betas[i] = second.Beta
		}
		return nil
	})
}

// chooseForIntegral picks the lowest and the most doubtful situation of each family. Of too many, it keeps the most doubtful.
func (m *model) chooseForIntegral(situations []Situation, sormBetas []float64) (chosen []int, reasons []string) {
	doubt := func(i int) float64 {
		s := &situations[i]
		switch difference := math.Abs(s.FORMBeta - sormBetas[i]); {
		case rivalOf(s) != nil:
			return 1e3 - math.Abs(rivalOf(s)[1]) + math.Abs(s.FORMBeta)
		case math.IsNaN(difference):
			return 1e-9 * s.Beta
		default:
			return difference
		}
	}
	type pick struct {
		index  int
		reason string
	}
	var picks []pick
	lowestOfAll := 0
	for _, f := range m.families {
		lowest, curved := f.first, f.first
		for i := f.first; i < f.end; i++ {
			if situations[i].Beta < situations[lowest].Beta {
				lowest = i
			}
			if doubt(i) > doubt(curved) {
				curved = i
			}
		}
		if situations[lowest].Beta < situations[lowestOfAll].Beta {
			lowestOfAll = lowest
		}
		if picks = append(picks, pick{lowest, "lowest β"}); curved != lowest {
			picks = append(picks, pick{curved, "FORM most in doubt"})
		}
	}
	if len(picks) > mostIntegrals {
		slices.SortStableFunc(picks, func(a, b pick) int { return cmp.Compare(doubt(b.index), doubt(a.index)) })
		picks = slices.DeleteFunc(picks, func(p pick) bool { return p.index == lowestOfAll })
		picks = append(picks[:mostIntegrals-1], pick{lowestOfAll, "lowest β"})
		slices.SortFunc(picks, func(a, b pick) int { return a.index - b.index })
	}
	for _, p := range picks {
		chosen, reasons = append(chosen, p.index), append(reasons, p.reason)
	}
	return chosen, reasons
}

func (m *model) integrate(checks []IntegralCheck, factors []float64, situations []Situation, chosen []int) error {
	return m.sweep("checking by the integral", chosen, factors, func(b *bench, _, i int) error {
		s, c := &situations[i], &checks[slices.Index(chosen, i)]
		if c.Exact = math.NaN(); gauss.CDF(-math.Abs(s.Beta)) < 1e-200 {
			c.Failure = "the probability is too small to integrate"
			return nil
		}
		if err := b.resize(s); err != nil {
			return err
		}
		solution, _ := b.solve() // the integral needs none
		if estimate, _, err := b.sample(solution, b.integrator(sampling.Check), sampling.Check.Tolerance); err == nil {
			c.Exact, c.hasUndefined = estimate.Beta, estimate.UndefinedCount > 0
		} else {
			c.Failure = err.Error()
		}
		return nil
	})
}

func (m *model) warnOfAccuracy(checks []IntegralCheck) {
	var worst, failed *IntegralCheck
	wrong := 0
	for i := range checks {
		c := &checks[i]
		if c.Failure != "" {
			failed = cmp.Or(failed, c)
		} else if math.Abs(c.Beta-c.Exact) > inaccurate {
			if wrong++; worst == nil || math.Abs(c.Beta-c.Exact) > math.Abs(worst.Beta-worst.Exact) {
				worst = c
			}
		}
	}
	where := func(c *IntegralCheck) string {
		if len(m.situations) == 1 {
			return ""
		}
		return fmt.Sprintf(" in %q", c.ID)
	}
	if worst != nil {
		others := ""
		if wrong > 1 {
			others = fmt.Sprintf(", and they differ by more than %g in %d of the %d situations checked", inaccurate, wrong, len(checks))
		}
		advice := "use --method integral"
		if worst.hasUndefined {
			advice = "the limit state is undefined for some values, which the integral counts as failures, so mend that first"
		}
		m.warn("form-inaccurate", "β is %.2f by the method %s but %.2f by the full integral%s%s; %s", worst.Beta, m.method, worst.Exact, where(worst), others, advice)
	}
	if failed != nil {
		m.warn("unchecked", "β could not be checked%s: %s", where(failed), failed.Failure)
	}
}

// warnOfInterval warns if a sampling method has missed part of the probability, so that its interval is too narrow.
func (m *model) warnOfInterval(s *Situation, exact float64) {
	if s.Sampling == nil {
		return
	}
	width := gauss.Quantile(s.Sampling.Interval[1]) - gauss.Quantile(s.Sampling.Interval[0])
	if miss := math.Abs(s.Beta - exact); miss > width+0.015 && miss <= inaccurate {
		m.warn("methods-disagree", "in %q the full integral gives β = %.3f, well outside the interval of the method %s; use --method integral", s.ID, exact, m.method)
	}
}
