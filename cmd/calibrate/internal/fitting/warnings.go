package fitting

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

const (
	// clearlyWorse is the difference in AIC from which a distribution is twenty times less likely than another,
	// since their relative likelihood is exp(−ΔAIC/2) (Burnham and Anderson, 2002).
	clearlyWorse = 6

	// criticalAndersonDarling is the A² that about 1 % of samples exceed, from a normal or a Gumbel
	// distribution whose parameters are estimated (D'Agostino and Stephens, 1986).
	criticalAndersonDarling = 1.04

	// fewestTests is the smallest sample for which table D2 of EN 1990:2002 has a k_d,n with an unknown c.o.v.
	fewestTests = 4

	// lowestUnknownCOV is the least that EN 1990:2002, D.7.1 advises for a c.o.v. that is not known beforehand.
	lowestUnknownCOV = 0.1
)

func (r *Result) warn(code, format string, args ...any) {
	r.Warnings = append(r.Warnings, calibration.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

// checkValues gives the warnings that a sample and a model share.
func (r *Result) checkValues() {
	switch {
	case r.Design <= 0 && slices.Min(r.Values) > 0:
		r.warn("no-design-value", "the design value is not positive, so there is no partial factor; "+
			"take more tests, a known c.o.v. or a lognormal distribution")
	case len(r.Values) < fewestTests && r.Known.COV == 0 && r.Known.DOF == 0:
		r.warn("few-values", "annex D gives no design value for fewer than 4 tests unless the c.o.v. is known; "+
			"the one here follows its formula")
	}

	if areSerialNumbers(r.Values) {
		r.warn("suspect-input", "the values under %q go up by one, as the numbers of specimens do; "+
			"check that this is the right column", r.Column)
	}

	isUpperFractile := r.Fractile > 0.5
	if r.IsLoad != isUpperFractile && r.Fractile != 0.5 {
		r.warn("suspect-input", "the characteristic and the design value lie in opposite tails; "+
			"--load takes the upper one")
	}
}

// areSerialNumbers reports whether values go up by one, for longer than chance explains.
func areSerialNumbers(values []float64) bool {
	const fewest = 5
	for i, value := range values {
		if value != values[0]+float64(i) {
			return false
		}
	}
	return len(values) >= fewest
}

// checkRanking warns if another candidate fits clearly better than the chosen distribution.
func (r *Result) checkRanking() {
	chosen := slices.IndexFunc(r.Candidates, func(f fit.Fit) bool { return f.Law == r.Law })
	if chosen <= 0 {
		return
	}
	best := r.Candidates[0]
	if r.Candidates[chosen].AIC > best.AIC+clearlyWorse {
		r.warn("poor-fit", "a %s distribution fits these values clearly better than a %s one; --dist %s takes it",
			page.LawInWords(best.Law), page.LawInWords(r.Law), best.Law)
	}
}

// checkFit warns if a sample does not look like its distribution, or has a surprising scatter.
func (r *Result) checkFit() {
	if r.Method != ByTail && r.Fit.AndersonDarling > criticalAndersonDarling {
		r.warn("poor-fit", "the values do not look like a %s sample, with A² = %.2f; "+
			"look at the probability plot for an outlier, or use --method tail",
			page.LawInWords(r.Law), r.Fit.AndersonDarling)
	}

	cov := r.Std / math.Abs(r.Mean)
	if cov < lowestUnknownCOV && !r.IsLoad && r.IsPredictive && !r.hasKnowledge() {
		r.warn("low-scatter", "the c.o.v. of %.3f is used as it is, "+
			"although annex D advises against assuming an unknown one below 0.10", cov)
	}

	if len(r.Values) >= fewestTests && r.Known.COV > 0 {
		// The standard deviation of n normal values has a relative standard error of about 1/√(2n − 2).
		const standardErrors = 2.4
		highest := r.Known.COV * (1 + standardErrors/math.Sqrt(float64(2*len(r.Values)-2)))
		if cov > highest {
			r.warn("suspect-input", "the values have a c.o.v. of %.3f, "+
				"which is more than chance explains if it is known to be %g", cov, r.Known.COV)
		}
	}
}

// checkModel warns if one bias does not hold for all of the tests. ratios are test over prediction.
func (r *Result) checkModel(ratios []float64) {
	var logRatios, logPredictions []float64
	for i, ratio := range ratios {
		logRatios = append(logRatios, math.Log(ratio))
		logPredictions = append(logPredictions, math.Log(r.Predictions[i]))
	}

	// With no correlation, t = ρ·√((n − 2)/(1 − ρ²)) has Student's distribution. The test is two-sided, at 1 %.
	rho := stat.Correlation(logPredictions, logRatios, nil)
	dof := float64(len(ratios) - 2)
	t := math.Abs(rho) * math.Sqrt(dof/(1-rho*rho))
	if t > dist.StudentNative(0, 1, dof).Quantile(0.995) {
		r.warn("trend", "test over prediction changes with the prediction, with a correlation of %.2f, "+
			"so one bias does not hold for all sizes; mend the model, or split the tests", rho)
	}

	const highestBiasOverMean = 1.05
	if r.Model.Bias > highestBiasOverMean*r.Mean {
		r.warn("uneven-bias", "the bias of %.3f by least squares rests on the largest specimens, "+
			"and is above the mean ratio of %.3f", r.Model.Bias, r.Mean)
	}
}
