// Package fit goes from test results to a distribution.
//
// [ByMoments], [ByLikelihood] and [ToTail] estimate a distribution's parameters as if the
// sample were large. [Predict] allows for its size, and gives the characteristic
// and design values of EN 1990, annex D. [Compare] is its D.8, for a model and its tests.
//
// A law is named as in a study: normal, lognormal, gumbel, gumbel_min, weibull, frechet, gamma or gev.
package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Fit is a law with its parameters, and how well it describes the whole sample.
type Fit struct {
	Law          string
	Distribution dist.Distribution
	// Shape is ξ for the law gev, and NaN for the others.
	Shape float64
	// AIC is Akaike's criterion, corrected for a small sample, and AndersonDarling the statistic A².
	// Lower is better in both.
	LogLikelihood, AIC, AndersonDarling float64
}

// A ValueError blames the value at an Index.
type ValueError struct {
	Index int
	Cause string
}

// Error returns the cause.
func (e *ValueError) Error() string { return e.Cause }

const gevLaw = "gev"

// A law is a family of distributions that can be fitted.
type law struct {
	name       string
	byMoments  func(mean, std float64) dist.Distribution // nil for gev, which has a third parameter
	isPositive bool
}

func (l law) isGEV() bool { return l.name == gevLaw }

var laws = []law{
	{name: "normal", byMoments: dist.Normal},
	{name: "lognormal", byMoments: dist.Lognormal, isPositive: true},
	{name: "weibull", byMoments: dist.Weibull, isPositive: true},
	{name: "gamma", byMoments: dist.Gamma, isPositive: true},
	{name: "gumbel", byMoments: dist.Gumbel},
	{name: "gumbel_min", byMoments: dist.GumbelMin},
	{name: "frechet", byMoments: dist.Frechet, isPositive: true},
	{name: gevLaw},
}

// largestValue is the size up to which values can be squared and summed without overflow.
const largestValue = 1e150

// lawFor returns a law once the values suit it, and there are at least so many.
func lawFor(name string, values []float64, least int) (law, error) {
	i := slices.IndexFunc(laws, func(l law) bool { return l.name == name })
	if i < 0 {
		var names []string
		for _, l := range laws {
			names = append(names, l.name)
		}
		choices := strings.Join(names, ", ")
		return law{}, fmt.Errorf("no %s distribution can be fitted; the choices are %s", name, choices)
	}

	for k, x := range values {
		if !(math.Abs(x) < largestValue) {
			return law{}, &ValueError{Index: k, Cause: fmt.Sprintf("%g is no number that can be fitted", x)}
		}
		if laws[i].isPositive && x <= 0 {
			cause := fmt.Sprintf("a %s variable is positive, so it cannot have given %g; "+
				"check the value, or choose the normal distribution", name, x)
			return law{}, &ValueError{Index: k, Cause: cause}
		}
	}
	if len(values) < least {
		return law{}, fmt.Errorf("there are too few values: %d, where a %s distribution needs at least %d",
			len(values), name, least)
	}
	return laws[i], nil
}

// lawToFit is lawFor for values that must give the spread too.
func lawToFit(name string, values []float64) (law, error) {
	least := 3
	if name == gevLaw {
		least = 10
	}
	l, err := lawFor(name, values, least)
	if err == nil && areEqual(values) {
		return l, fmt.Errorf("all %d values are equal, to %g, so they show no scatter", len(values), values[0])
	}
	return l, err
}

// areEqual reports whether the values differ by no more than rounding error.
func areEqual(values []float64) bool {
	return floats.Max(values)-floats.Min(values) <= 1e-12*math.Abs(values[0])
}

// ByMoments matches the sample's mean and its standard deviation, with n − 1. The law gev matches three L-moments.
func ByMoments(name string, values []float64) (Fit, error) {
	l, err := lawToFit(name, values)
	if err != nil {
		return Fit{}, err
	}

	sorted := slices.Sorted(slices.Values(values))
	if l.isGEV() {
		location, scale, shape := gevByLMoments(sorted)
		return l.goodnessOfFit(dist.GEVNative(location, scale, shape), shape, sorted)
	}
	mean, std := stat.MeanStdDev(values, nil)
	return l.goodnessOfFit(l.byMoments(mean, std), math.NaN(), sorted)
}

// gevByLMoments is the method of Hosking, Wallis and Wood (1985), with their approximation of the shape k = −ξ.
func gevByLMoments(sorted []float64) (location, scale, shape float64) {
	// The probability-weighted moments bᵣ estimate E[X·F(X)ʳ].
	var b0, b1, b2 float64
	n := float64(len(sorted))
	for i, x := range sorted {
		below := float64(i)
		b0 += x / n
		b1 += x * below / (n * (n - 1))
		b2 += x * below * (below - 1) / (n * (n - 1) * (n - 2))
	}

	c := (2*b1-b0)/(3*b2-b0) - math.Ln2/math.Log(3)
	k := 7.8590*c + 2.9554*c*c
	k = math.Copysign(max(math.Abs(k), 1e-7), k) // the formulas below are 0/0 at k = 0

	scale = (2*b1 - b0) * k / (math.Gamma(1+k) * -math.Expm1(-k*math.Ln2))
	location = b0 + scale*(math.Gamma(1+k)-1)/k
	return location, scale, -k
}

// goodnessOfFit returns a fitted distribution with its measures, for n values and k parameters:
//
//	A²  = −n − Σ (2i − 1)/n · [ln F(xᵢ) + ln(1 − F(xₙ₊₁₋ᵢ))]   Anderson and Darling (1954)
//	AIC = 2k·n/(n − k − 1) − 2·ln L                            Hurvich and Tsai (1989)
func (l law) goodnessOfFit(d dist.Distribution, shape float64, sorted []float64) (Fit, error) {
	if err := d.Err(); err != nil {
		return Fit{}, err
	}
	_, std := d.Moments()
	if !(std < math.Inf(1)) {
		return Fit{}, errors.New("the " + l.name + " distribution that fits has so heavy a tail " +
			"that it has no standard deviation; look for an outlier, or choose another")
	}

	n := float64(len(sorted))
	f := Fit{Law: l.name, Distribution: d, Shape: shape, AndersonDarling: -n}
	for i, x := range sorted {
		opposite := sorted[len(sorted)-1-i]
		f.LogLikelihood += math.Log(d.PDF(x))
		f.AndersonDarling -= (2*float64(i) + 1) / n * (math.Log(d.CDF(x)) + math.Log(d.Survival(opposite)))
	}

	parameters := 2.0
	if l.isGEV() {
		parameters = 3
	}
	f.AIC = 2*parameters*n/max(n-parameters-1, 1) - 2*f.LogLikelihood
	return f, nil
}

// mapped returns f of each value.
func mapped(values []float64, f func(float64) float64) []float64 {
	results := make([]float64, len(values))
	for i, x := range values {
		results[i] = f(x)
	}
	return results
}
