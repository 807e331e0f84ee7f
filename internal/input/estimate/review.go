package estimate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// ClearlyWorse is the difference in AIC from which a distribution is twenty times less likely than another.
const ClearlyWorse = 6

type warnings []dataset.Warning

func (w *warnings) add(code, format string, args ...any) {
	*w = append(*w, dataset.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

// Review returns the candidates by maximum likelihood, the best first, and all doubts about the estimate.
// Those of [CheckSample] and [Trends] are among them.
func (e *Estimate) Review() (candidates []fit.Fit, doubts []dataset.Warning) {
	w := slices.Clone(e.warnings)
	o, values := e.options, e.sample.Values
	names := o.suitableLaws()
	if !slices.Contains(names, e.Law) {
		names = append(names, e.Law)
	}
	for _, name := range names {
		if candidate, err := fit.ByLikelihood(name, values); err == nil {
			candidates = append(candidates, candidate)
		}
	}
	slices.SortStableFunc(candidates, func(a, b fit.Fit) int { return cmp.Compare(a.AIC, b.AIC) })

	chosen := slices.IndexFunc(candidates, func(f fit.Fit) bool { return f.Law == e.Law })
	if chosen > 0 && candidates[chosen].AIC > candidates[0].AIC+ClearlyWorse {
		w.add("poor-fit", "a %s distribution fits these values clearly better than a %s one; --dist %[1]s takes it",
			candidates[0].Law, e.Law)
	}
	if !e.IsPredictive {
		w.add("no-sample-uncertainty", "the characteristic and the design value are those of the fitted "+
			"distribution, with no allowance for having only %d values", len(values))
	}
	if e.Method != ByTail && e.Fit.AndersonDarling > 1.04 {
		w.add("poor-fit", "the values do not look like a %s sample, with A² = %.2f; "+
			"look at the probability plot for an outlier, or use --method tail", e.Law, e.Fit.AndersonDarling)
	}
	if cov := e.Std / math.Abs(e.Mean); cov < 0.1 && !o.IsLoad && e.IsPredictive && !o.hasKnowledge() {
		w.add("low-scatter", "the c.o.v. of %.3f is used as it is, "+
			"although annex D advises against assuming an unknown one below 0.10", cov)
	}
	return candidates, slices.Concat(w, CheckSample(e.sample, o), Trends(e.sample))
}

// CheckDesignValue returns the doubts about a design value that was taken from the estimate.
func (e *Estimate) CheckDesignValue(design float64) []dataset.Warning {
	var w warnings
	if design <= 0 && slices.Min(e.sample.Values) > 0 {
		w.add("no-design-value", "the design value is not positive, so there is no partial factor; "+
			"take more tests, a known c.o.v. or a lognormal distribution")
	}
	return w
}

// CheckSample returns the doubts that need no estimate: too few values, and numbers of specimens in their place.
func CheckSample(s dataset.Sample, o Options) []dataset.Warning {
	var w warnings
	if len(s.Values) < 4 && o.Known.COV == 0 && o.Known.DOF == 0 {
		w.add("few-values", "annex D gives no design value for fewer than 4 tests unless the c.o.v. is known; "+
			"the one here follows its formula")
	}
	for i, value := range s.Values {
		if value != s.Values[0]+float64(i) {
			return w
		}
	}
	if len(s.Values) >= 5 {
		w.add("suspect-input", "the values under %q go up by one, as the numbers of specimens do; "+
			"check that this is the right column", o.Header)
	}
	return w
}

// Trends warns if one bias does not hold for all of the tests. It has nothing to say without predictions.
func Trends(s dataset.Sample) []dataset.Warning {
	model, err := fit.Compare(s.Tests, s.Predictions)
	if err != nil {
		return nil
	}
	var w warnings
	var logRatios, logPredictions []float64
	for i, ratio := range s.Values {
		logRatios = append(logRatios, math.Log(ratio))
		logPredictions = append(logPredictions, math.Log(s.Predictions[i]))
	}
	rho := stat.Correlation(logPredictions, logRatios, nil)
	dof := float64(len(s.Values) - 2)
	if math.Abs(rho)*math.Sqrt(dof/(1-rho*rho)) > dist.StudentNative(0, 1, dof).Quantile(0.995) {
		w.add("trend", "test over prediction changes with the prediction, with a correlation of %.2f, "+
			"so one bias does not hold for all sizes; mend the model, or split the tests", rho)
	}
	if mean := stat.Mean(s.Values, nil); model.Bias > 1.05*mean {
		w.add("uneven-bias", "the bias of %.3f by least squares rests on the largest specimens, "+
			"and is above the mean ratio of %.3f", model.Bias, mean)
	}
	return w
}
