package estimate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

var piles = sampleOf([]float64{41, 47.5, 52, 58.5, 63, 44}, 50, 60, 60, 65)

// The mean, the standard deviation and ln L are from SciPy's minimiser on its own densities.
func TestCensoredLikelihoodAgreesWithSciPy(t *testing.T) {
	for law, want := range map[string][3]float64{
		"normal":     {57.606423, 11.12705, -25.908525},
		"lognormal":  {58.512532, 12.619078, -25.703693},
		"weibull":    {57.239949, 10.835166, -26.024941},
		"gamma":      {58.152335, 11.934579, -25.758611},
		"gumbel":     {59.104036, 14.020179, -25.63771},
		"gumbel_min": {56.629655, 11.16073, -26.326236},
		"frechet":    {61.667643, 21.274281, -25.532628},
	} {
		e := of(t, piles, options{Law: law})
		for i, got := range []float64{e.Mean, e.Std, e.Fit.LogLikelihood} {
			near.Relative(t, fmt.Sprint(law, " ", i), got, want[i], 1e-6)
		}
		says(t, fmt.Sprint(e.Method, e.Fit.AndersonDarling, e.K(0.05)), "likelihoodNaN NaN")
	}

	candidates, _ := of(t, piles, options{}).Review()
	says(t, fmt.Sprint(len(candidates), candidates[0].Law, candidates[3].Law), "4lognormalweibull")

	capped := sampleOf(slices.DeleteFunc(slices.Clone(winds), func(x float64) bool { return x > 29 }), 29, 29, 29)
	same(t, "gev", of(t, capped, options{Law: "gev"}).Distribution, dist.GEVNative(22.73035119, 2.97555088, 0.16550558), 1e-6)

	twoBounds := dataset.Sample{Values: winds, IsCensored: make([]bool, len(winds))}
	twoBounds.IsCensored[8], twoBounds.IsCensored[17] = true, true
	tail := of(t, twoBounds, options{Law: "weibull", Method: "tail", Share: 0.5})
	same(t, "tail", tail.Distribution, dist.WeibullNative(24.47486464, 13.89776563), 1e-6)
}

// The probabilities are sums over a grid of 3,000 locations and 650 scales, with SciPy's densities.
func TestCensoredPredictionAgainstAGrid(t *testing.T) {
	for law, want := range map[string][3]float64{
		"normal":     {0.06044091, 1.055382e-11, 7.106952e-11},
		"lognormal":  {0.044025, 4.531652e-08, 4.09784e-07},
		"gumbel":     {0.0406907, 1.752702e-12, 1.006009e-09},
		"gumbel_min": {0.08710595, 1.835802e-10, 1.457843e-11},
		"weibull":    {0.06817375, 6.555287e-07, 7.920229e-08},
		"frechet":    {0.02763759, 8.428204e-09, 5.759466e-06},
	} {
		d := of(t, piles, options{Law: law}).Distribution
		low, high := -3000.0, 3000.0
		if least, _ := d.Support(); least == 0 {
			low, high = 1e-3, 1e6
		}
		for i, got := range []float64{d.CDF(35), d.CDF(low), d.Survival(high)} {
			near.Relative(t, fmt.Sprint(law, " ", i), got, want[i], 2e-5)
		}
	}
}

// The probabilities are from the same grid.
func TestProofLoadsWithKnowledge(t *testing.T) {
	held := slices.Repeat([]float64{100}, 12)
	known := fit.Knowledge{COV: 0.15}
	for i, c := range []struct {
		s     dataset.Sample
		o     options
		below map[float64]float64
	}{
		{sampleOf([]float64{95}, held...), options{Known: known}, map[float64]float64{90: 0.02165922, 40: 1.211021e-12}},
		{sampleOf([]float64{95}, held...), options{Known: known, Law: "normal"}, map[float64]float64{90: 0.03071083, 10: 7.483272e-09}},
		{sampleOf(nil, held...), options{Known: fit.Knowledge{COV: 0.15, Mean: 110, N: 2}}, map[float64]float64{90: 0.02099975}},
		{piles, options{Known: fit.Knowledge{Mean: 60, N: 2, PriorCOV: 0.15, DOF: 5}, Law: "normal"}, map[float64]float64{35: 0.02614168, -50: 2.480486e-07}},
	} {
		e := of(t, c.s, c.o)
		for x, want := range c.below {
			near.Relative(t, fmt.Sprint(i, " below ", x), e.Distribution.CDF(x), want, 2e-5)
		}
		says(t, doubts(e), "[]")
	}
}

// A test that was stopped at once says nothing, so the prediction must be Student's, far into both tails.
func TestCensoringReducesToAnnexD(t *testing.T) {
	for _, n := range []int{3, 10} {
		for _, known := range []fit.Knowledge{{}, {COV: 0.1}, {Mean: 36, N: 2, PriorCOV: 0.1, DOF: 3}} {
			o := options{Law: "normal", Known: known}
			got, want := of(t, sampleOf(cores[:n], -1e15), o), of(t, sampleOf(cores[:n]), o)
			for _, u := range []float64{-6, -3, -1.645, 0, 5} {
				x, _ := want.Distribution.FromNormal(u)
				near.Absolute(t, fmt.Sprint(n, known), got.Distribution.ToNormal(x), u, 1e-4)
			}
		}
	}
}

// By hand: the third value has the rank 1 + (6 − 1)/4, and the fifth 2.25 + (6 − 2.25)/2.
func TestJohnsonsPositions(t *testing.T) {
	for i, p := range estimate.Positions(sampleOf([]float64{50, 10, 30}, 30, 20)) {
		near.Absolute(t, fmt.Sprint(p), 6*p.P, []float64{1, 1, 2.25, 2.25, 4.125}[i], 1e-12)
		if p.IsCensored != (i%2 == 1) {
			t.Errorf("place %d has %v", i, p)
		}
	}
}

// fatigueTests has four tests at each stress range, of which those from runOut on did not fail.
func fatigueTests(runOut float64, stresses []float64, cycles ...float64) dataset.Sample {
	s := dataset.Sample{Values: cycles}
	for i, n := range cycles {
		s.Stresses = append(s.Stresses, stresses[i/4])
		s.IsCensored = append(s.IsCensored, n >= runOut)
	}
	return s
}

var welds = fatigueTests(5e6, []float64{90, 120, 160, 210},
	5e6, 5e6, 2.9e6, 3.8e6, 1.1e6, 2.3e6, 1.6e6, 5e6, 6.1e5, 9.4e5, 4.3e5, 7.7e5, 2.2e5, 3.9e5, 1.7e5, 3.0e5)

func curveOf(t testing.TB, s dataset.Sample, slope float64) *estimate.Curve {
	t.Helper()
	c, err := estimate.SNCurve(s, slope)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// The fits are SciPy's, and the fractiles are from sums over a grid of all three parameters.
func TestAnSNCurveWithRunOuts(t *testing.T) {
	free, fixed := curveOf(t, welds, 0), curveOf(t, welds, 3)
	got := []float64{free.Log10K, free.Slope, free.Log10Std, free.SlopeStdError, free.Characteristic(0.05).Log10K,
		fixed.Log10K, fixed.Log10Std, fixed.Characteristic(0.05).Log10K}
	for i, want := range []float64{13.6825463, 3.55882659, 0.19552148, 0.41081387, 13.2580928, 12.4832695, 0.20559846, 12.0919681} {
		near.Absolute(t, fmt.Sprint(i), got[i], want, 1e-5)
	}
	near.Relative(t, "the detail category", fixed.Characteristic(0.05).Stress(estimate.ReferenceCycles), math.Cbrt(math.Pow(10, 12.0919681)/2e6), 1e-5)
	says(t, fmt.Sprint(free.Warnings, fixed.Warnings), "!poor-fit", "!uncertain-slope")
	says(t, fmt.Sprint(curveOf(t, welds, 8).Warnings), "poor-fit", "slope of 3.56")
}

func TestAnSNCurveWithoutRunOutsIsByLeastSquares(t *testing.T) {
	var broken dataset.Sample
	var logK []float64
	for i, n := range welds.Values {
		if !welds.IsCensored[i] {
			broken.Values, broken.Stresses = append(broken.Values, n), append(broken.Stresses, welds.Stresses[i])
			logK = append(logK, math.Log10(n)+3*math.Log10(welds.Stresses[i]))
		}
	}
	free := curveOf(t, broken, 0) // against SciPy's regression and Student's prediction limit
	near.Absolute(t, "m", free.Slope, 3.0650289, 1e-7)
	near.Absolute(t, "its error", free.SlopeStdError, 0.2948213, 1e-7)
	near.Absolute(t, "the limit", free.Characteristic(0.05).Log10K, 12.2708529, 1e-7)

	annexD := of(t, sampleOf(logK), options{Law: "normal"})
	near.Absolute(t, "with a given slope", curveOf(t, broken, 3).Characteristic(0.05).Log10K, annexD.Mean-1.7822876*math.Sqrt(1+1.0/13)*annexD.Std, 1e-7)
}

func TestRunOutsThatSuggestAFatigueLimit(t *testing.T) {
	s := fatigueTests(5e7, []float64{90, 120, 160, 210}, slices.Concat(slices.Repeat([]float64{5e7}, 4), []float64{1.1e6, 2.3e6, 1.6e6, 1.9e6}, welds.Values[8:])...)
	says(t, fmt.Sprint(curveOf(t, s, 0).Warnings), "fatigue-limit", "up to 90")

	// Tests that do follow a straight line are seldom warned of.
	const samples = 200
	random := rand.New(rand.NewPCG(7, 8))
	warned := 0
	for range samples {
		cycles := each(welds.Stresses, func(stress float64) float64 {
			return min(3.5e6, math.Pow(10, 12.5+0.2*random.NormFloat64())/(stress*stress*stress))
		})
		if strings.Contains(fmt.Sprint(curveOf(t, fatigueTests(3.5e6, []float64{90, 120, 160, 210}, cycles...), 0).Warnings), "fatigue-limit") {
			warned++
		}
	}
	if warned > samples/20 {
		t.Errorf("%d of %d samples are warned of", warned, samples)
	}
}

func TestSNCurvesThatAreRefused(t *testing.T) {
	levels := []float64{100, 200}
	for want, s := range map[string]dataset.Sample{
		"one stress range, 200": fatigueTests(9, levels, 9, 9, 9, 9, 1, 2, 3, 4),
		"does not fall":         fatigueTests(9, levels, 1, 2, 3, 4, 5, 6, 7, 8),
		"too few failures: 3":   fatigueTests(9, levels, 9, 9, 9, 5, 1, 2),
		"on one line":           fatigueTests(9, levels, 8, 8, 8, 8, 1, 1),
		"positive, not 0":       fatigueTests(9, levels, 8, 7, 0, 8, 1, 2),
	} {
		_, err := estimate.SNCurve(s, 0)
		says(t, fmt.Sprint(err), want)
	}
}
