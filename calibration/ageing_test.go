package calibration_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// A wave above the deck adds a load of 400. Given R, the wave that breaks the jacket is known in closed form.
func TestAJumpInTheEffectOfALoad(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes ten seconds")
	}
	t.Parallel()
	const text = `
period: 20 years
time: t
variables:
  R: {dist: lognormal, mean: %g, cov: 0.12}
  H: {dist: gumbel, mean: 12, cov: 0.12, period: 1 year}
limit_state: R*(1 - 0.001*t) - H^2 - if(H > 20, 400, 0)
calibration: {method: integral}`
	scale := 12 * 0.12 * math.Sqrt(6) / math.Pi
	wave := distuv.GumbelRight{Mu: 12 - 0.5772156649*scale, Beta: scale}
	spread := math.Sqrt(math.Log1p(0.12 * 0.12))
	for _, mean := range []float64{900, 600} {
		failure := func(u float64) float64 {
			r := mean * math.Exp(spread*u-spread*spread/2)
			rate := func(age float64) float64 {
				left := r * (1 - 0.001*age)
				barrier := max(min(math.Sqrt(left), 20), math.Sqrt(max(left-400, 0)))
				return -math.Log(wave.CDF(barrier))
			}
			return distuv.UnitNormal.Prob(u) * -math.Expm1(-quad.Fixed(rate, 0, 20, 20, nil, 0))
		}
		want := -distuv.UnitNormal.Quantile(quad.Fixed(failure, -7, 7, 600, nil, 0))
		near.Absolute(t, fmt.Sprint("β for ", mean), analysed(t, fmt.Sprintf(text, mean)).Beta, want, 0.006)
	}
}

// One member hardens and the other decays. Each can fail, at its own end of the life.
func TestMembersInParallelStayFailed(t *testing.T) {
	const text = `
period: 10 years
time: t
variables: {A: {dist: normal, mean: 0, std: 1}, B: {dist: normal, mean: 0, std: 1}}
limit_states: {first: %s - A, second: 2 - 0.1*t - B}
system: %s(first, second)`
	for _, c := range []struct {
		first, system string
		pf            float64
		areApart      bool
	}{
		{"1 + 0.1*t", "parallel", phi(-1) * phi(-1), true},
		{"3 - 0.2*t", "parallel", phi(-1) * phi(-1), false},
		{"1", "parallel", phi(-1) * phi(-1), false},
		{"1 + 0.1*t", "series", 1 - phi(1)*phi(1), false},
	} {
		name := c.first + " in " + c.system
		result := must(t, calibration.Analyse, fmt.Sprintf(text, c.first, c.system))
		near.Relative(t, name, result.Situations[0].Pf, c.pf, 2e-3)
		if warns(result, "parallel-in-time") != c.areApart {
			t.Errorf("%s has the warnings %v", name, result.Warnings)
		}
	}
}

// A load that is renewed each year meets the strength at its lowest within that year. The strength is known, so the
// years are independent, and the yearly Pf is that of the load alone.
func TestEachSideOfAJumpMeetsTheLoadOfItsOwnYear(t *testing.T) {
	const text = `
period: 6 years
time: t
variables: {Q: {dist: normal, mean: 0, std: 1, period: 1 year, interval: 1 year}}
limit_state: %s - Q`
	for strength, lowest := range map[string][]float64{
		"3 - 0.2*if(t < 3, t, t - 3)":  {2.8, 2.6, 2.4, 2.8, 2.6, 2.4},
		"3 - 0.2*if(t <= 3, t, t - 3)": {2.8, 2.6, 2.4, 2.8, 2.6, 2.4},
		"if(t < 4, 3, 2)":              {3, 3, 3, 3, 2, 2},
		"if(t <= 4, 2, 3)":             {2, 2, 2, 2, 3, 3},
	} {
		s := analysed(t, fmt.Sprintf(text, strength))
		survival := 1.0
		for year, beta := range lowest {
			survival *= phi(beta)
			near.Absolute(t, fmt.Sprint(strength, " in year ", year+1), s.Life.Yearly[year], beta, 2e-3)
		}
		near.Relative(t, strength+": Pf", s.Pf, 1-survival, 1e-4)
	}
}

// Nothing varies but the age, so β is that at the weakest moment.
func TestAShortStageAndASeasonAreSeen(t *testing.T) {
	const text = "period: 50 years\ntime: t\nvariables: {U: {dist: normal, mean: 0, std: 1}}\nlimit_state: %s - U"
	for strength, want := range map[string]float64{
		"if(abs(t - 20.3) < 0.04, 2, 6)":          2,
		"if(max(23.26 - t, t - 23.34) < 0, 2, 6)": 2,
		"4 - 0.02*t - sin(2*pi*t)":                3 - 0.02*49.25,
	} {
		near.Absolute(t, strength, analysed(t, fmt.Sprintf(text, strength)).Beta, want, 0.015)
	}
}
