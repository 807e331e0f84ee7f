package accuracy

import (
	"context"
	"math"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

// Each function of this file takes several lists of outcomes, such as those of the current and the calibrated factors.
// It gives one warning for each kind of doubt, which names the first situation that has it.

// DesignPointDoubts are for a result that rests on design points.
func DesignPointDoubts(lists [][]*sets.Outcome) (warnings model.Warnings) {
	hasRival := func(o *sets.Outcome) bool {
		_, _, ok := o.Rival()
		return ok
	}
	if o, where := sets.Find(lists, hasRival); o != nil {
		nearest, next, _ := o.Rival()
		warnings.Add("several-design-points", "there is more than one design point%s: β = %.3f, and next %.3f; "+
			"FORM and SORM count only the nearest, and the method integral counts all", where, nearest, next)
	}
	if o, where := sets.Find(lists, func(o *sets.Outcome) bool { return idleMember(o) != "" }); o != nil {
		warnings.Add("idle-component", "no values were found that change the sign of the limit state %s%s, "+
			"so it is taken as certain", idleMember(o), where)
	}
	return warnings
}

// idleMember returns the name of a limit state of a system that cannot fail, or must, or else "".
func idleMember(o *sets.Outcome) string {
	if o.System == nil {
		return ""
	}
	for _, member := range o.System.Members {
		if math.IsInf(member.Beta, 0) {
			return member.Name
		}
	}
	return ""
}

// Doubts are for every result.
func Doubts(m *model.Model, lists [][]*sets.Outcome) (warnings model.Warnings) {
	const surprising = 0.01 // probability of the conditions

	hasUndefined := func(o *sets.Outcome) bool { return o.Sampling != nil && o.Sampling.UndefinedCount > 0 }
	if o, where := sets.Find(lists, hasUndefined); o != nil {
		warnings.Add("undefined-samples", "the limit state is undefined at %d of %d samples%s; "+
			"they are counted as failures, so Pf may be too high", o.Sampling.UndefinedCount, o.Sampling.Samples, where)
	}
	if o, where := sets.Find(lists, func(o *sets.Outcome) bool { return isImprecise(m.Method, o.Sampling) }); o != nil {
		warnings.Add("imprecise", "sampling stopped at its limit of %d samples%s with a c.o.v. of %.2g, which may "+
			"itself be too small; take more samples, or use the method integral",
			o.Sampling.Samples, where, o.Sampling.COV)
	}
	if o, where := sets.Find(lists, func(o *sets.Outcome) bool { return o.Favourable != nil }); o != nil {
		v := o.Favourable
		warnings.Add("favourable-extreme", "%s is taken at its %s over the period, but that can help%s, so β is too "+
			"high; give the distribution of the extreme that does harm, with extreme: max or min, and a variable "+
			"for each if both do; or give its value at an arbitrary instant, with no period",
			v.Name.Text, v.ExtremeInWords(), where)
	}
	if o, where := sets.Find(lists, func(o *sets.Outcome) bool { return o.FailingApart() != nil }); o != nil {
		names := o.FailingApart()
		warnings.Add("parallel-in-time", "%s and %s are in parallel but weakest at different ages%s; a member that "+
			"has failed is taken to stay failed, so they need not fail at once; if they must, write one limit_state "+
			"as their max", names[0], names[1], where)
	}
	const muchMissed = 0.25 // of Pf, which is about 0.06 in β
	missesMuch := func(o *sets.Outcome) bool {
		return o.InTime != nil && !o.IsSummedExactly() && o.InTime.MissedPf > muchMissed*o.Pf
	}
	if o, where := sets.Find(lists, missesMuch); o != nil {
		warnings.Add("turkstra-in-series", "the structure fails in different ways under different leading actions%s, "+
			"and Turkstra's rule counts only one of them, so β may be about %.2f and not %.2f; give each member a "+
			"family of its own, or loads that exclude each other one variable for the greatest of them",
			where, -gauss.Quantile(min(o.Pf+o.InTime.MissedPf, 0.999)), o.Beta)
	}
	isSurprising := func(o *sets.Outcome) bool { return o.Given != nil && o.Given.Probability < surprising }
	if o, where := sets.Find(lists, isSurprising); o != nil {
		warnings.Add("surprising-condition", "by the variables as they are written, what is given had a probability "+
			"of only %.2g%s; check it, and whether they describe this structure", o.Given.Probability, where)
	}
	if o, where := sets.Find(lists, (*sets.Outcome).SizesMayJump); o != nil {
		warnings.Add("several-sizes", "the rules are just met at more than one size%s; %.6g is used, "+
			"and a range under design chooses another", where, o.Z)
	}
	return warnings
}

// isImprecise is true if sampling missed the c.o.v. that was asked for, or a fixed number of samples left it large.
func isImprecise(m model.Method, e *sampling.Estimate) bool {
	const largeCOV = 0.3
	if e == nil || e.Stop == sampling.StoppedAtPrecision || m.Name == model.Integral {
		return false
	}
	return m.Samples == 0 || m.COV > 0 || e.COV > largeCOV
}

// TimeDoubts are what the reviews of the ageing have left unsettled.
func TimeDoubts(lists [][]*sets.Outcome) (warnings model.Warnings) {
	var coarsest, uncompared *sets.Outcome
	worst := 0.0
	for _, outcomes := range lists {
		for _, o := range outcomes {
			doubt := o.TimeDoubt()
			if doubt.DiscretisationError > worst+tie.Tolerance {
				coarsest, worst = o, doubt.DiscretisationError
			}
			if doubt.IsUncompared {
				uncompared = o
			}
		}
	}
	if coarsest != nil {
		warnings.Add("coarse-time", "in %q the limit state changes too quickly with age to be followed, so β is off "+
			"by %.2f or more; write it for its worst moments, or as a smooth trend", coarsest.Situation().ID, worst)
	}
	if uncompared != nil {
		warnings.Add("worst-year", "in %q FORM cannot compare the years, so the yearly β is that of the first or the "+
			"last; shorten the period to try another", uncompared.Situation().ID)
	}
	return warnings
}

// Reversal warns if the side of z that the governing rule allows is the less safe one, in a family's first and last
// situation alike.
func Reversal(ctx context.Context, r *sets.Runner, outcomes []*sets.Outcome) (warnings model.Warnings, err error) {
	var firsts []int
	for _, f := range r.Model.Families {
		if r.Model.Situations[f.First].Family.IsSizedToEdge() {
			firsts = append(firsts, f.First)
		}
	}
	areReversed := make([]bool, len(r.Model.Families))
	err = r.Quietly(r.Model).Some(ctx, "", firsts, func(w *sets.Worker, s *model.Situation) error {
		isReversed := func(o *sets.Outcome) bool {
			gain := w.Assessor.GainWithZ(&o.Assessment)
			return gain != 0 && (gain > 0) == o.Sizing.Governing.IsLargest
		}
		areReversed[s.Family.Index] = isReversed(outcomes[s.Index]) && isReversed(outcomes[s.Family.End-1])
		return nil
	})
	for i, f := range r.Model.Families {
		if first := outcomes[f.First]; areReversed[i] {
			warnings.Add("suspect-input", "in %q, the sizes that the rule %q allows are less safe than those it "+
				"forbids; check the direction of the rule, and that the limit state is resistance minus effect",
				first.Situation().ID, first.Sizing.Governing.Rule)
			break
		}
	}
	return warnings, err
}
