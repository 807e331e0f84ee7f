package estimate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// trendLevel is how often a sample with no trend is warned of one: for the prediction, and for all columns together.
const trendLevel = 0.01

// Trends warns if one bias does not hold for all of the tests: if test over prediction changes with the prediction or
// with one of the covariates, or if the largest specimens carry the bias. It has nothing to say without predictions.
func Trends(s dataset.Sample) []dataset.Warning {
	model, err := fit.Compare(s.Tests, s.Predictions)
	if err != nil {
		return nil
	}
	residuals := residualsOf(s)
	if residuals == nil {
		return nil
	}

	var w warnings
	if t := trendOf(residuals, s.Predictions); t.chance < trendLevel {
		w.add("trend", "test over prediction changes with the prediction, with a correlation of %.2f, "+
			"so one bias does not hold for all sizes; mend the model, or split the tests", t.correlation)
	}
	if columns := trendingColumns(s, residuals); columns != "" {
		w.add("trend", "test over prediction changes with %s, so one bias does not hold for all of the tests; "+
			"mend the model, or split the tests", columns)
	}

	const highestBiasOverMean = 1.05
	mean := stat.Mean(s.Values, nil)
	if model.Bias > highestBiasOverMean*mean && !slices.Contains(s.IsCensored, true) {
		w.add("uneven-bias", "the bias of %.3f by least squares rests on the largest specimens, "+
			"and is above the mean ratio of %.3f", model.Bias, mean)
	}
	return w
}

// residualsOf returns the logarithms of the ratios, or nil if too many are censored. If any is, they are in standard
// deviations of a lognormal fit, and a censored one is the mean of what lies beyond it (Chesher and Irish 1987).
func residualsOf(s dataset.Sample) []float64 {
	if !slices.Contains(s.IsCensored, true) {
		return logarithms(s.Values)
	}
	b, err := newBasis(s, Options{Law: "lognormal"})
	var f infer.Fit
	if err == nil {
		f, err = b.law.ByLikelihood(b.fitted)
	}
	if err != nil {
		return nil
	}

	residuals := make([]float64, len(s.Values))
	for i, ratio := range s.Values {
		residuals[i] = f.Distribution.ToNormal(ratio)
		if s.IsCensored[i] {
			residuals[i] = gauss.Hazard(residuals[i])
		}
	}
	return residuals
}

func logarithms(values []float64) []float64 {
	logs := make([]float64, len(values))
	for i, x := range values {
		logs[i] = math.Log(x)
	}
	return logs
}

// A trend is a correlation, with the chance of one so strong if there is none. Both are NaN if it cannot be judged.
type trend struct {
	header              string
	correlation, chance float64
}

// trendOf correlates the residuals with a column, or with its logarithm if it is positive. It leaves out rows of NaN.
// With no correlation, t = ρ·√((n − 2)/(1 − ρ²)) has Student's distribution. The test is two-sided.
func trendOf(residuals, column []float64) trend {
	var xs, ys []float64
	for i, x := range column {
		if !math.IsNaN(x) {
			xs = append(xs, x)
			ys = append(ys, residuals[i])
		}
	}
	if len(xs) < 3 || infer.AreEqual(floats.Min(xs), floats.Max(xs)) {
		return trend{correlation: math.NaN(), chance: math.NaN()}
	}
	if floats.Min(xs) > 0 {
		xs = logarithms(xs)
	}

	rho := stat.Correlation(xs, ys, nil)
	dof := float64(min(len(xs), largestJudged) - 2)
	t := math.Abs(rho) * math.Sqrt(dof/max(1-rho*rho, 0))
	return trend{correlation: rho, chance: 2 * dist.StudentNative(0, 1, dof).Survival(t)}
}

// trendingColumns names the covariates with a trend, the strongest first, or returns "".
// The level is shared among all that are tried (Bonferroni's correction).
func trendingColumns(s dataset.Sample, residuals []float64) string {
	const mostNamed = 3
	var trends []trend
	for _, c := range s.Covariates {
		// The tests and the ratios, in whatever unit, go with the ratios by their nature.
		if isMultiple(c.Values, s.Tests) || isMultiple(c.Values, s.Values) || isMultiple(c.Values, s.Predictions) {
			continue
		}
		if t := trendOf(residuals, c.Values); !math.IsNaN(t.chance) {
			t.header = c.Header
			trends = append(trends, t)
		}
	}

	var named []string
	for _, t := range tie.Descending(trends, func(t trend) float64 { return math.Abs(t.correlation) }) {
		if t.chance < trendLevel/float64(len(trends)) {
			named = append(named, fmt.Sprintf("%q (a correlation of %.2f)", t.header, t.correlation))
		}
	}
	if len(named) > mostNamed {
		named = append(named[:mostNamed], fmt.Sprintf("%d more", len(named)-mostNamed))
	}
	if last := len(named) - 1; last > 0 {
		return strings.Join(named[:last], ", ") + " and " + named[last]
	}
	return strings.Join(named, "")
}

// isMultiple reports whether a column is some positive values times a constant, but for rounding.
func isMultiple(column, values []float64) bool {
	const rounding = 0.02
	least, greatest := math.Inf(1), math.Inf(-1)
	for i, x := range column {
		if math.IsNaN(x) {
			continue
		}
		least, greatest = min(least, x/values[i]), max(greatest, x/values[i])
		if !(greatest <= (1+rounding)*least) {
			return false
		}
	}
	return true
}
