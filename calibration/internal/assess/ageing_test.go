package assess

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// The member loses k a year until a repair after 8 years, and 0.15 a year that no repair makes good.
const repairedAndSeen = `
period: 12 years
time: {variable: t, aim: yearly}
variables:
  Q: {dist: gumbel, location: 0, scale: 1, period: 1 year}
  k: {dist: lognormal, mean: 0.3, cov: 0.5}
limit_state: 10 - 0.15*t - k*if(t <= 8, t, t - 8) - Q
given: k <= 0.12
`

// survivalUntil takes an age up to the repair, and no condition. The load passes a strength r at the rate exp(−r),
// whose integral over time is a closed form. That over k is by quadrature.
func survivalUntil(age float64) float64 {
	median, sigma := 0.3/math.Hypot(1, 0.5), math.Sqrt(math.Log1p(0.5*0.5))
	return quad.Fixed(func(u float64) float64 {
		fall := 0.15 + median*math.Exp(sigma*u)
		hazard := math.Exp(-10) * math.Expm1(fall*age) / fall
		return distuv.UnitNormal.Prob(u) * math.Exp(-hazard)
	}, -8, 8, 200, nil, 0)
}

// With the condition the last year is the worst. Without it, that is the year before the repair, with β = 2.64.
func TestACaseWithoutItsConditionsHasItsOwnWorstYear(t *testing.T) {
	m := compiled(t, repairedAndSeen)
	a := New(model.Method{Name: "is", Seed: 1, COV: 0.02}, &ExactSums{})
	got, err := a.Assess(t.Context(), Case{Situation: &m.Situations[0], WithoutConditions: true})
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "the end of the worst year", got.window.To, 8, 0)
	near.Absolute(t, "β", got.Beta, distuv.UnitNormal.Quantile(survivalUntil(8)/survivalUntil(7)), 0.02)
}
