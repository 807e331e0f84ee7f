package estimate_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

type options = estimate.Options

var (
	cores = []float64{38.1, 40.4, 38.1, 31.3, 40.8, 38.6, 34.3, 39.2, 38.2, 37.9}
	winds = []float64{22.1, 25.3, 19.8, 28.4, 23.7, 21.2, 31.9, 24.5, 20.6, 26.1, 22.9, 35.2, 23.3, 21.8, 27.2, 24.0, 19.1, 29.6, 22.5, 25.8}
	// By L-moments, a GEV distribution of these ends at 28.48.
	bounded = []float64{24.1, 25.0, 25.3, 25.6, 25.9, 26.0, 26.2, 26.3, 26.5, 26.6, 26.8, 27.0, 27.1, 27.3, 29.9, 18.2, 20.3, 21.9, 23.0, 23.6}
)

func sampleOf(values []float64, lowerBounds ...float64) dataset.Sample {
	s := dataset.Sample{Values: slices.Concat(values, lowerBounds)}
	if lowerBounds != nil {
		s.IsCensored = slices.Concat(make([]bool, len(values)), slices.Repeat([]bool{true}, len(lowerBounds)))
	}
	return s
}

func of(t testing.TB, s dataset.Sample, o options) *estimate.Estimate {
	t.Helper()
	e, err := estimate.Of(s, o)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func each(values []float64, f func(float64) float64) (results []float64) {
	for _, x := range values {
		results = append(results, f(x))
	}
	return results
}

// evenly returns n values at evenly spaced probabilities.
func evenly(d dist.Distribution, n int) (values []float64) {
	for i := range n {
		values = append(values, d.Quantile((float64(i)+0.5)/float64(n)))
	}
	return values
}

func doubts(e *estimate.Estimate) string {
	_, warnings := e.Review()
	return fmt.Sprint(warnings)
}

// says requires each part in the text, or its absence if it starts with "!".
func says(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		part, isUnwanted := strings.CutPrefix(part, "!")
		if strings.Contains(text, part) == isUnwanted {
			t.Errorf("%q is wanted (%t) in: %s", part, !isUnwanted, text)
		}
	}
}

func same(t *testing.T, what string, got, want dist.Distribution, tolerance float64) {
	t.Helper()
	for _, p := range []float64{0.001, 0.05, 0.5, 0.999} {
		near.Relative(t, fmt.Sprint(what, " at ", p), got.Quantile(p), want.Quantile(p), tolerance)
	}
}

// The mean, the standard deviation and A² are SciPy's.
func TestTheFitIsTheOneOnWhichThePredictionRests(t *testing.T) {
	for law, want := range map[string]struct {
		method        string
		mean, std, a2 float64
	}{
		"normal":     {"moments", 24.75, 4.1083356, 0.43092387},
		"lognormal":  {"moments", 24.756682, 3.9413937, 0.21448181},
		"gumbel":     {"likelihood", 24.695276, 3.8975332, 0.083163003},
		"gumbel_min": {"likelihood", 24.240051, 5.9408195, 1.0824081},
		"weibull":    {"likelihood", 24.598686, 4.7663097, 0.7150068},
		"frechet":    {"likelihood", 24.83155, 4.5569846, 0.070912717},
	} {
		e := of(t, sampleOf(winds), options{Law: law})
		mean, std := e.Fit.Distribution.Moments()
		near.Relative(t, law+" mean", mean, want.mean, 1e-6)
		near.Relative(t, law+" std", std, want.std, 1e-6)
		near.Relative(t, law+" A²", e.Fit.AndersonDarling, want.a2, 1e-5)
		if e.Method != want.method || !e.IsPredictive || strings.Contains(doubts(e), "A²") != (want.a2 > 1.04) {
			t.Errorf("%s is by %s, predictive %t, with %s", law, e.Method, e.IsPredictive, doubts(e))
		}
	}
}

func TestAGumbelLawByMomentsIsByMoments(t *testing.T) {
	e := of(t, sampleOf(winds), options{Method: "moments", AreMaxima: true})
	want := 24.75 - 4.1083356*math.Sqrt(6)/math.Pi*(0.57721566+math.Log(-math.Log(0.98)))
	near.Relative(t, "the 50-year value", e.Distribution.Quantile(0.98), want, 1e-7)
	says(t, e.MethodInWords()+doubts(e), "by moments", "no-sample-uncertainty")
}

// The parameters are SciPy's.
func TestAGEVLeavesRoomForEveryValue(t *testing.T) {
	gev := options{Law: "gev", AreMaxima: true}
	same(t, "by L-moments", of(t, sampleOf(winds), gev).Distribution, dist.GEVNative(22.730088, 3.0958322, 0.07106179), 1e-6)

	e := of(t, sampleOf(bounded), gev)
	same(t, "refitted", e.Distribution, dist.GEVNative(24.44300272, 2.82229574, -0.46340829), 1e-6)
	says(t, e.Method+doubts(e), "likelihood[", "would end below the value 29.9", "ends at 30.53")
	says(t, fmt.Sprint(e.CheckDesignValue(29.5)), "bounded-tail", "29.9")
	says(t, fmt.Sprint(e.CheckDesignValue(30.2)), "!bounded-tail")

	minima := of(t, sampleOf(each(bounded, func(x float64) float64 { return -x })), options{Law: "gev", AreMinima: true})
	same(t, "of minima", minima.Distribution.Negated(), e.Distribution, 1e-7)
	says(t, fmt.Sprint(minima.IsMirrored, doubts(minima), minima.CheckDesignValue(-29.5)), "true", "start above the value -29.9", "less severe")

	tail := of(t, sampleOf(append(slices.Clone(bounded), 45)), options{Law: "gev", Method: "tail", Share: 0.7})
	if _, end := tail.Distribution.Support(); end <= 45 {
		t.Errorf("the fit to the lower tail ends at %g", end)
	}
	says(t, doubts(tail), "leave room")
}

func TestTheShapeOfAGEVAtItsBounds(t *testing.T) {
	var abrupt []float64
	for i := range 15 {
		abrupt = append(abrupt, 30-10*math.Pow(0.03+0.94*float64(i)/14, 2))
	}
	o := options{Law: "gev", Method: "likelihood", AreMaxima: true}
	e := of(t, sampleOf(abrupt), o)
	same(t, "held", e.Distribution, dist.GEVNative(25.82458441, 2.89892399, -0.5), 1e-6) // SciPy's, with that shape
	says(t, doubts(e), "bound of −0.5")

	_, err := estimate.Of(sampleOf(evenly(dist.GEVNative(10, 2, 0.9), 30)), o)
	says(t, fmt.Sprint(err), "bound of 0.5", "heavy")
}

func TestMinimaMayBeNegative(t *testing.T) {
	e := of(t, sampleOf(each(winds, func(x float64) float64 { return 22.5 - x })), options{AreMinima: true})
	// This is the probability of winds above 40, summed over a grid of parameters with SciPy's densities.
	near.Relative(t, e.Law, e.Distribution.CDF(22.5-40), 0.007488106087, 1e-5)
	says(t, e.Law+doubts(e), "gumbel_min[]")
}

func TestAFloorKeepsStudentsK(t *testing.T) {
	k := 1.8331129 * math.Sqrt(1.1) // Student's 95 % with 9 degrees of freedom
	meanLog := 0.0
	for _, x := range cores {
		meanLog += math.Log(x) / 10
	}
	for law, want := range map[string]float64{"normal": 37.69 * (1 - k*0.1), "lognormal": math.Exp(meanLog - k*math.Sqrt(math.Log(1.01)))} {
		for _, method := range []string{"", "likelihood"} {
			plain := of(t, sampleOf(cores), options{Law: law, Method: method, Spelling: dataset.AsKey})
			floored := of(t, sampleOf(cores), options{Law: law, Method: method, MinCOV: 0.1})
			near.Relative(t, law, floored.Distribution.Quantile(0.05), want, 1e-7)
			near.Relative(t, law+" shown", plain.Floored.Distribution.Quantile(0.05), want, 1e-7)
			near.Relative(t, "k", floored.K(0.05), k, 1e-7)
			says(t, doubts(plain), "low-scatter", "min_cov: 0.1")
			says(t, doubts(floored)+floored.MethodInWords(), "!low-scatter", "floor of 0.1")
		}
	}
	if e := of(t, sampleOf(winds), options{MinCOV: 0.1}); e.IsFloored || e.Floored != nil {
		t.Error("a c.o.v. of 0.16 is floored")
	}
}

func TestAFloorHoldsForEveryLaw(t *testing.T) {
	for _, law := range []string{"weibull", "gamma", "gumbel", "gumbel_min", "frechet", "gev"} {
		plain, floored := of(t, sampleOf(winds), options{Law: law}), of(t, sampleOf(winds), options{Law: law, MinCOV: 0.3})
		before, _ := plain.Fit.Distribution.Moments()
		mean, std := floored.Moments()
		near.Relative(t, law+" mean", mean, before, 1e-9)
		near.Relative(t, law+" c.o.v.", std/mean, 0.3, 1e-9)
		// The allowance for the size of the sample is the same if a predicted fractile keeps its place in the fit.
		placeOf := func(e *estimate.Estimate) float64 { return e.Fit.Distribution.CDF(e.Distribution.Quantile(0.05)) }
		near.Relative(t, law+" allowance", placeOf(floored), placeOf(plain), 1e-8)
	}
}

func TestYearsWithNoLoadAreMixedIn(t *testing.T) {
	snow := sampleOf(slices.Concat([]float64{0, 0}, winds, []float64{0, 0, 0}))
	for _, o := range []options{{AreMaxima: true}, {AreMaxima: true, Law: "lognormal"}, {AreMaxima: true, Known: fit.Knowledge{COV: 0.2}}} {
		e, others := of(t, snow, o), of(t, sampleOf(winds), o)
		near.Relative(t, e.Law, e.Distribution.Quantile(0.98), others.Distribution.Quantile(1-0.02/0.8), 1e-9)
		near.Relative(t, "over 50 years", e.Distribution.Maximum(50).CDF(40), math.Pow(0.2+0.8*others.Distribution.CDF(40), 50), 1e-9)
		near.Relative(t, "the mean", e.Mean, 0.8*24.75, 1e-12)
		says(t, doubts(e), "zero-years", "5 of the 25", "--missing 0", "!rules out")
	}
	if e := of(t, sampleOf(append([]float64{0, -1}, winds...)), options{AreMaxima: true}); e.ZeroShare != 0 {
		t.Error("0 is an ordinary value beside a negative one")
	}

	_, err := estimate.Of(sampleOf([]float64{0, 0, 3, 4, math.Inf(1)}), options{AreMaxima: true})
	if bad, ok := errors.AsType[*fit.ValueError](err); !ok || bad.Index != 4 {
		t.Errorf("the error is %#v", err)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	known := fit.Knowledge{COV: 0.1}
	for want, c := range map[string]struct {
		s dataset.Sample
		o options
	}{
		"min_cov is a floor on a c.o.v. that is not known, and cov": {sampleOf(cores), options{Known: known, MinCOV: 0.1, Spelling: dataset.AsKey}},
		"--known-cov settles how":                                   {sampleOf(cores), options{Known: known, Method: "tail"}},
		"needs a normal or a lognormal":                             {sampleOf(cores), options{Known: known, Law: "gamma"}},
		"leave out --method moments":                                {sampleOf(cores, 45), options{Method: "moments"}},
		"upper tail; leave out --method tail":                       {sampleOf(winds, 45), options{Method: "tail", IsLoad: true}},
		"too few failures: 2 of the 4":                              {sampleOf(cores[:2], 45, 45), options{}},
		"only --prior":                                              {sampleOf(nil, 45, 45), options{Known: known}},
		"not counting the 2 years":                                  {sampleOf([]float64{0, 1, 0, 2}), options{AreMaxima: true}},
		"too few values: 0":                                         {sampleOf(nil), options{}},
	} {
		_, err := estimate.Of(c.s, c.o)
		says(t, fmt.Sprint(err), want)
	}
}

func TestAPriorsCOVWithoutFreedomIsWarnedOf(t *testing.T) {
	says(t, doubts(of(t, sampleOf(winds), options{Known: fit.Knowledge{Mean: 24, N: 1, PriorCOV: 0.3}})), "unused", "dof")
}

func TestALargeSampleIsWarnedOfOnlyWhatMatters(t *testing.T) {
	slight := of(t, sampleOf(evenly(dist.Gamma(30, 3.3), 30_000)), options{})
	if slight.Fit.AndersonDarling < 2 {
		t.Errorf("A² is only %g", slight.Fit.AndersonDarling)
	}
	says(t, doubts(slight), "!poor-fit")
	says(t, doubts(of(t, sampleOf(each(evenly(dist.Lognormal(30, 3.3), 3000), math.Round)), options{})), "!poor-fit")
	says(t, doubts(of(t, sampleOf(evenly(dist.Weibull(30, 6), 3000)), options{})), "clearly better", "A²")
}

func TestRescalingMultipliesTheMoments(t *testing.T) {
	for name, e := range map[string]*estimate.Estimate{
		"censored": of(t, sampleOf(winds, 30, 30), options{Law: "normal"}),
		"zeros":    of(t, sampleOf(append([]float64{0}, winds...)), options{Law: "gamma", AreMaxima: true}),
		"floored":  of(t, sampleOf(cores), options{Law: "normal", MinCOV: 0.15}),
		"tail":     of(t, sampleOf(winds), options{Law: "weibull", Method: "tail"}),
		"gev":      of(t, sampleOf(winds), options{Law: "gev", AreMinima: true}),
	} {
		mean, std := e.Distribution.Moments()
		newMean, newStd := e.Rescaled(1.1, 1.3).Moments()
		near.Relative(t, name+" mean", newMean, 1.1*mean, 2e-3) // the factors are those of the fit, not the prediction
		near.Relative(t, name+" std", newStd, 1.3*std, 1e-9)
	}
}

func TestRescalingIsEstimatingFromMovedValues(t *testing.T) {
	scaled := func(x float64) float64 { return 1.2 * x }
	for _, law := range []string{"lognormal", "gumbel", "gamma"} {
		e := of(t, sampleOf(cores, 41, 39), options{Law: law})
		same(t, law, e.Rescaled(1.2, 1.2), of(t, sampleOf(each(cores, scaled), 1.2*41, 1.2*39), options{Law: law}).Distribution, 1e-6)
	}

	stretched := each(winds, func(x float64) float64 { return 24.75*1.1 + 1.3*(x-24.75) })
	same(t, "gumbel", of(t, sampleOf(winds), options{Law: "gumbel"}).Rescaled(1.1, 1.3), of(t, sampleOf(stretched), options{Law: "gumbel"}).Distribution, 1e-9)

	powers := each(winds, func(x float64) float64 { return math.Pow(x/24.75, 1.5) })
	factor := 24.75 / of(t, sampleOf(powers), options{}).Mean
	before, after := fit.Knowledge{Mean: 20, N: 3, PriorCOV: 0.1, DOF: 4}, fit.Knowledge{Mean: 20 * factor / 24.75, N: 3, PriorCOV: 0.15, DOF: 4}
	want := of(t, sampleOf(each(powers, func(x float64) float64 { return factor * x })), options{Known: after})
	same(t, "with a prior", of(t, sampleOf(winds), options{Known: before}).Widened(1.5), want.Distribution, 1e-9)
}
