package marginal_test

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
)

var piles = dataset.Sample{
	Values:     []float64{41, 47.5, 52, 58.5, 63, 44, 50, 60, 60, 65},
	IsCensored: []bool{6: true, true, true, true},
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fromSample(law string, s dataset.Sample, o estimate.Options, keys ...marginal.Key) marginal.Spec {
	return must(marginal.LawNamed(law).FromSample(marginal.SetOf(keys...), s, o))
}

// The moments are SciPy's, by the censored likelihood.
func TestACensoredVariableHasTheFittedMean(t *testing.T) {
	s := fromSample("lognormal", piles, estimate.Options{}, marginal.Shift)
	n := marginal.Numbers{marginal.Shift: 10}
	d := must(s.Build(&n))
	mean, std := s.Moments(d, &n)
	near.Relative(t, "the characteristic value", s.Characteristic(d, &n), 68.512532, 1e-7)
	near.Relative(t, "the mean", mean, 68.512532, 1e-7)
	near.Relative(t, "the std", std, 12.619078, 1e-7)
	near.Relative(t, "biased", s.Biased(n, 0.9).Quantile(0.01), 0.9*d.Quantile(0.01), 1e-9)
}

func TestEachSituationHasItsOwnKnownCOV(t *testing.T) {
	plain := fromSample("normal", dataset.Sample{Values: []float64{10, 20, 15, 35}}, estimate.Options{}, marginal.COV)
	censored := fromSample("lognormal", piles, estimate.Options{}, marginal.COV)
	for _, cov := range []float64{0.1, 0.3, 0.1} {
		n := marginal.Numbers{marginal.COV: cov}
		near.Relative(t, "annex D", must(plain.Build(&n)).Quantile(0.05), 20*(1-1.6448536*math.Sqrt(1.25)*cov), 1e-7)
		mean, std := censored.Moments(must(censored.Build(&n)), &n)
		near.Relative(t, "the c.o.v.", std/mean, cov, 1e-9)
	}
	if _, doubts := plain.Estimate().Review(); len(doubts) > 0 {
		t.Errorf("a stand-in for the c.o.v. is judged: %v", doubts)
	}
}

func TestATrialOfTheSpread(t *testing.T) {
	// The years with snow have the mean 20 and the standard deviation 5.
	snow := fromSample("gamma", dataset.Sample{Values: []float64{0, 15, 20, 0, 25, 0}}, estimate.Options{AreMaxima: true})
	var n marginal.Numbers
	d := must(snow.BuildWithSpread(&n, 0.8))
	near.Relative(t, "with zeros", d.Quantile(0.99), dist.Gamma(20, 4).Quantile(0.98), 1e-9)
	near.Relative(t, "the characteristic value", snow.Characteristic(d, &n), 10, 1e-12)

	// Student's 95 % with 2 degrees of freedom is 2.919986.
	floored := fromSample("normal", dataset.Sample{Values: []float64{19, 20, 21}}, estimate.Options{MinCOV: 0.1})
	near.Relative(t, "with a floor", must(floored.BuildWithSpread(&n, 1.2)).Quantile(0.05), 20-2.919986*math.Sqrt(4.0/3)*2.4, 1e-6)
}
