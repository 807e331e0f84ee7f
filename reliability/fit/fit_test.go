package fit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

var (
	cores = []float64{38.1, 40.4, 38.1, 31.3, 40.8, 38.6, 34.3, 39.2, 38.2, 37.9}
	winds = []float64{22.1, 25.3, 19.8, 28.4, 23.7, 21.2, 31.9, 24.5, 20.6, 26.1, 22.9, 35.2, 23.3, 21.8, 27.2, 24.0, 19.1, 29.6, 22.5, 25.8}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ExamplePredict() {
	p, err := fit.Predict("lognormal", []float64{38.1, 40.4, 38.1, 31.3, 40.8, 38.6, 34.3, 39.2, 38.2, 37.9}, fit.Knowledge{})
	fmt.Printf("%.2f %v\n", p.Distribution.Quantile(0.05), err)
	// Output: 32.25 <nil>
}

// The parameters are SciPy's, from its own fits and from its minimiser on its own densities.
func TestLikelihoodAgreesWithSciPy(t *testing.T) {
	for name, pair := range map[string][2]dist.Distribution{
		"weibull": {must(fit.ByLikelihood("weibull", cores)).Distribution, dist.WeibullNative(38.800348, 20.289624)},
		"gumbel":  {must(fit.ByLikelihood("gumbel", cores)).Distribution, dist.GumbelNative(36.195669, 3.2115715)},
		"gamma":   {must(fit.ByLikelihood("gamma", cores)).Distribution, dist.GammaNative(0.20732006, 181.79620)},
		"gev":     {must(fit.ByLikelihood("gev", winds)).Distribution, dist.GEVNative(22.8392068, 2.96337503, 0.06307131)},
		"tail":    {must(fit.ToTail("gumbel", winds, 0.3, true)).Distribution, dist.GumbelNative(22.6497995, 3.3476001)},
	} {
		for _, p := range []float64{0.001, 0.5, 0.999} {
			near.Relative(t, fmt.Sprint(name, " at ", p), pair[0].Quantile(p), pair[1].Quantile(p), 2e-6)
		}
	}
	near.Absolute(t, "A²", must(fit.ByMoments("normal", cores)).AndersonDarling, 0.79669101, 1e-7)
}

func TestEveryWayRecoversALargeSample(t *testing.T) {
	for name, d := range map[string]dist.Distribution{"lognormal": dist.Lognormal(40, 8), "weibull": dist.Weibull(40, 8), "gev": dist.GEV(40, 8, 0.1), "frechet": dist.Frechet(40, 6)} {
		var values []float64
		for i := range 2000 {
			values = append(values, d.Quantile((float64(i)+0.5)/2000))
		}
		for way, f := range []fit.Fit{must(fit.ByMoments(name, values)), must(fit.ByLikelihood(name, values)), must(fit.ToTail(name, values, 0.3, false))} {
			near.Relative(t, fmt.Sprint(name, " ", way), f.Distribution.Quantile(0.05), d.Quantile(0.05), 0.004)
		}
	}
}

func TestAnnexDTables(t *testing.T) {
	for n, want := range map[int][3]float64{4: {2.63, 11.40, 1.83}, 5: {2.33, 7.85, 1.80}, 6: {2.18, 6.36, 1.77}, 8: {2.00, 5.07, 1.74}, 10: {1.92, 4.51, 1.72}, 20: {1.76, 3.64, 1.68}} {
		unknown, known := must(fit.Predict("normal", winds[:n], fit.Knowledge{})), must(fit.Predict("normal", winds[:n], fit.Knowledge{COV: 0.1}))
		near.Absolute(t, fmt.Sprint("k for ", n), unknown.Standard.Quantile(0.95), want[0], 0.02)
		near.Relative(t, fmt.Sprint("k_d for ", n), unknown.Standard.Quantile(0.999), want[1], 0.01)
		near.Absolute(t, fmt.Sprint("k with V known for ", n), known.Standard.Quantile(0.95), want[2], 0.02)
	}
}

func TestAPriorCountsAsTheTestsThatItIsWorth(t *testing.T) {
	earlier := must(fit.ByMoments("normal", cores[:4])).Distribution
	mean, std := earlier.Moments()
	updated := must(fit.Predict("normal", cores[4:], fit.Knowledge{Mean: mean, PriorCOV: std / mean, N: 4, DOF: 3}))
	near.Relative(t, "the fractile", updated.Distribution.Quantile(0.05), 32.211139, 1e-7)
}

// The probabilities are sums over a grid of 3,001 locations and 2,001 scales, with SciPy's densities.
func TestGumbelPredictionAgainstAGrid(t *testing.T) {
	d := must(fit.Predict("gumbel", winds, fit.Knowledge{})).Distribution
	for x, want := range map[float64]float64{18: 0.9826500028, 40: 0.007488106087, 80: 1.0373479956e-06} {
		near.Relative(t, fmt.Sprint("above ", x), d.Survival(x), want, 1e-5)
	}
}

func TestAPredictedFractileHoldsOnAverage(t *testing.T) {
	const samples = 600
	for name, truth := range map[string]dist.Distribution{"lognormal": dist.Lognormal(30, 6), "weibull": dist.Weibull(30, 6), "frechet": dist.Frechet(30, 6)} {
		below, random := 0.0, rand.New(rand.NewPCG(3, 4))
		for range samples {
			values := make([]float64, 5)
			for i := range values {
				values[i] = truth.Quantile(random.Float64())
			}
			below += truth.CDF(must(fit.Predict(name, values, fit.Knowledge{})).Distribution.Quantile(0.05)) / samples
		}
		near.Absolute(t, name, below, 0.05, 0.011) // a fit that ignores the sample's size gives about 0.1
	}
}

func TestAModelByHand(t *testing.T) {
	// The errors are e^−0.1, 1 and e^0.1 times a constant, so s = 0.1. Student's 95 % with 2 degrees of freedom is 2.919986.
	m := must(fit.Compare([]float64{110 * math.Exp(-0.1), 220, 330 * math.Exp(0.1)}, []float64{100, 200, 300}))
	bias := 1.1 * (math.Exp(-0.1) + 4 + 9*math.Exp(0.1)) / 14
	near.Relative(t, "b", m.Bias, bias, 1e-12)
	near.Relative(t, "V", m.COV, math.Sqrt(math.Exp(0.01)-1), 1e-12)
	basic, q := math.Sqrt(math.Exp(0.075*0.075)-1), 0.125
	near.Relative(t, "the characteristic value", m.Fractile(0.05, basic), bias*math.Exp(-1.644854*0.6*0.075-2.919986*math.Sqrt(4.0/3)*0.8*0.1-q*q/2), 1e-6)
}

func TestUnfitValuesAreRefused(t *testing.T) {
	for says, values := range map[string][]float64{"too few": {1, 2}, "are equal": {2, 2, 2}, "is positive": {2, 0, 3}, "no number": {1, 2, math.NaN()}} {
		if _, err := fit.ByMoments("lognormal", values); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%v gives %v", values, err)
		}
	}
}
