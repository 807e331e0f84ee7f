// Package accuracy says how far the β of a result can be trusted. It compares them with SORM everywhere, and with the
// full integral where they are most likely to be wrong or to matter, and it gathers the doubts of their assessments.
package accuracy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
)

const (
	inaccurate     = 0.1    // in β
	mostSORMChecks = 20_000 // of a larger study, so many are spread evenly over it
	mostIntegrals  = 48
	mostVariables  = 200 // for SORM, whose work grows with their cube
)

// Checks compare some outcomes with more exact methods.
type Checks struct {
	// SORM has FORM's β minus SORM's. In SORMUndefined further situations, SORM does not apply.
	SORM          Differences
	SORMUndefined int
	// Integral has the method's β minus the integral's, or FORM's if the method is the integral.
	Integral Differences
	// Integrals has the lowest and the most doubtful situation of each family.
	Integrals []Integral
	Warnings  model.Warnings
}

// An Integral is the check of one situation. It has NaN for a β that does not exist, and Failure then says why.
type Integral struct {
	*sets.Outcome
	Reason, Failure string
	SORMBeta, Exact float64

	hasUndefined bool // samples
}

// Differences sums up those between two methods.
type Differences struct {
	Count int

	weighted, weight, sum, largest float64
}

func (d *Differences) add(difference float64, o *sets.Outcome) {
	if !model.IsFinite(difference) {
		return
	}
	d.Count++
	d.weighted += o.Situation().Weight * difference
	d.weight += o.Situation().Weight
	d.sum += difference
	if math.Abs(difference) > math.Abs(d.largest)+tie.Tolerance || d.Count == 1 {
		d.largest = difference
	}
}

// Bias returns their weighted mean, or NaN if there are none.
func (d *Differences) Bias() float64 {
	if d.weight == 0 {
		return d.sum / float64(d.Count)
	}
	return d.weighted / d.weight
}

// Largest returns the one of greatest size, or NaN if there are none.
func (d *Differences) Largest() float64 {
	if d.Count == 0 {
		return math.NaN()
	}
	return d.largest
}

// Check checks the outcome of every situation of the runner's model.
func Check(ctx context.Context, r *sets.Runner, outcomes []*sets.Outcome) (*Checks, error) {
	sormBetas, err := checkBySORM(ctx, r, outcomes)
	if err != nil {
		return nil, err
	}
	c := &Checks{Integrals: chooseIntegrals(r.Model, outcomes, sormBetas)}
	for i, o := range outcomes {
		c.SORM.add(o.FORMBeta-sormBetas[i], o)
		if math.IsInf(sormBetas[i], 1) {
			c.SORMUndefined++
		}
	}
	if r.Model.Method.Name == model.Integral {
		for _, o := range outcomes {
			c.Integral.add(o.FORMBeta-o.Beta, o)
		}
		return c, nil
	}

	if err := c.integrate(ctx, r); err != nil {
		return nil, err
	}
	c.warnOfIntegrals(r.Model)
	for _, check := range c.Integrals {
		c.Integral.add(check.Beta-check.Exact, check.Outcome)
		c.warnOfInterval(r.Model, check)
	}
	return c, nil
}

// checkBySORM returns +Inf where SORM is undefined, and NaN where it was not tried.
func checkBySORM(ctx context.Context, r *sets.Runner, outcomes []*sets.Outcome) ([]float64, error) {
	betas := slices.Repeat([]float64{math.NaN()}, len(outcomes))
	var places []int
	count := min(len(outcomes), mostSORMChecks)
	for k := range count {
		// An irrational offset keeps the choice out of step with any grid.
		_, offset := math.Modf(float64(k) * math.Phi)
		first, end := k*len(outcomes)/count, (k+1)*len(outcomes)/count
		i := first + int(offset*float64(end-first))
		if o := outcomes[i]; o.SORM != nil {
			betas[i] = o.Beta
		} else if o.HasSecondOrder() && len(o.Alpha) <= mostVariables {
			places = append(places, i)
		}
	}
	return betas, r.Some(ctx, "checking by SORM", places, func(w *sets.Worker, s *model.Situation) error {
		beta, ok := w.Assessor.CheckBySORM(&outcomes[s.Index].Assessment)
		if !ok {
			beta = math.Inf(1)
		}
		betas[s.Index] = beta
		return nil
	})
}

// chooseIntegrals picks the lowest and the most doubtful situation of each family. Of too many, it keeps the lowest of
// all and the most doubtful.
func chooseIntegrals(m *model.Model, outcomes []*sets.Outcome, sormBetas []float64) (chosen []Integral) {
	const byBeta, byDoubt = "lowest β", "FORM most in doubt"
	doubt := func(o *sets.Outcome) float64 { return doubtOf(o, sormBetas[o.Situation().Index]) }
	check := func(o *sets.Outcome, reason string) Integral {
		sorm := sormBetas[o.Situation().Index]
		if !model.IsFinite(sorm) {
			sorm = math.NaN()
		}
		return Integral{Outcome: o, Reason: reason, SORMBeta: sorm, Exact: o.Beta}
	}
	lowestOf := func(outcomes []*sets.Outcome) *sets.Outcome {
		return outcomes[tie.Lowest(outcomes, func(o *sets.Outcome) float64 { return o.Beta })]
	}
	for _, f := range m.Families {
		own := outcomes[f.First:f.End]
		lowest := lowestOf(own)
		doubtful := own[tie.Highest(own, doubt)]
		chosen = append(chosen, check(lowest, byBeta))
		if doubtful != lowest {
			chosen = append(chosen, check(doubtful, byDoubt))
		}
	}
	if len(chosen) <= mostIntegrals {
		return chosen
	}

	lowest := lowestOf(outcomes)
	chosen = tie.Descending(chosen, func(c Integral) float64 { return doubt(c.Outcome) })
	chosen = slices.DeleteFunc(chosen, func(c Integral) bool { return c.Outcome == lowest })
	chosen = append(chosen[:mostIntegrals-1], check(lowest, byBeta))
	slices.SortFunc(chosen, func(a, b Integral) int { return a.Situation().Index - b.Situation().Index })
	return chosen
}

// doubtOf ranks the situations: first those where SORM is undefined, then those with a second design point, then by
// how far SORM differs from FORM, and last by β.
func doubtOf(o *sets.Outcome, sormBeta float64) float64 {
	const rank = 1e3 // more than any β
	if _, next, ok := o.Rival(); ok {
		return rank - math.Abs(next) + math.Abs(o.FORMBeta)
	}
	if difference := math.Abs(o.FORMBeta - sormBeta); !math.IsNaN(difference) {
		return difference
	}
	return o.Beta - rank
}

func (c *Checks) integrate(ctx context.Context, r *sets.Runner) error {
	var places []int
	for _, check := range c.Integrals {
		places = append(places, check.Situation().Index)
	}
	return r.Some(ctx, "checking by the integral", places, func(w *sets.Worker, s *model.Situation) error {
		check := &c.Integrals[slices.Index(places, s.Index)]
		if estimate, err := w.Assessor.CheckByIntegral(ctx, &check.Assessment); err == nil {
			check.Exact = estimate.Beta
			check.hasUndefined = estimate.UndefinedCount > 0
		} else {
			check.Exact = math.NaN()
			check.Failure = err.Error()
		}
		return nil
	})
}

func (c *Checks) warnOfIntegrals(m *model.Model) {
	var worst, failed *Integral
	wrong := 0
	for i := range c.Integrals {
		check := &c.Integrals[i]
		if check.Failure != "" {
			failed = cmp.Or(failed, check)
		} else if check.miss() > inaccurate {
			wrong++
			if worst == nil || check.miss() > worst.miss()+tie.Tolerance {
				worst = check
			}
		}
	}
	where := func(check *Integral) string {
		if len(m.Situations) == 1 {
			return ""
		}
		return fmt.Sprintf(" in %q", check.Situation().ID)
	}

	if worst != nil {
		others := ""
		if wrong > 1 {
			others = fmt.Sprintf(", and they differ by more than %g in %d of the %d situations checked",
				inaccurate, wrong, len(c.Integrals))
		}
		advice := "use --method integral"
		if worst.hasUndefined {
			advice = "the limit state is undefined for some values, which the integral counts as failures, " +
				"so mend that first"
		}
		c.Warnings.Add("form-inaccurate", "β is %.2f by the method %s but %.2f by the full integral%s%s; %s",
			worst.Beta, m.Method.Name, worst.Exact, where(worst), others, advice)
	}
	if failed != nil {
		c.Warnings.Add("unchecked", "β could not be checked%s: %s", where(failed), failed.Failure)
	}
}

func (i *Integral) miss() float64 { return math.Abs(i.Beta - i.Exact) }

// warnOfInterval warns if a sampling method has missed part of the probability, so that its interval is too narrow.
func (c *Checks) warnOfInterval(m *model.Model, check Integral) {
	const checkError = 0.015 // of the integral
	if check.Sampling == nil {
		return
	}
	width := gauss.Quantile(check.Sampling.Interval[1]) - gauss.Quantile(check.Sampling.Interval[0])
	if check.miss() > width+checkError && check.miss() <= inaccurate {
		c.Warnings.Add("methods-disagree", "in %q the full integral gives β = %.3f, well outside the interval of the "+
			"method %s; use --method integral", check.Situation().ID, check.Exact, m.Method.Name)
	}
}
