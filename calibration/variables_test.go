package calibration_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

const (
	u95   = 1.6448536269514722
	euler = 0.5772156649015329
)

// With one variable, FORM's Pf of X − x is the distribution function at x.
func TestEveryWayOfGivingADistribution(t *testing.T) {
	gumbelScale := math.Sqrt(6) / math.Pi
	zeta := math.Sqrt(math.Log(1.04))
	gevMean, gevStd := (math.Gamma(0.8)-1)/0.2, math.Sqrt(math.Gamma(0.6)-math.Pow(math.Gamma(0.8), 2))/0.2
	frechetStd := math.Sqrt(math.Gamma(0.6) - math.Pow(math.Gamma(0.8), 2))
	for _, c := range []struct {
		keys                   string
		x, cdf, characteristic float64
	}{
		{"dist: N, mean: 10, std: 2", 8, phi(-1), 10},
		{"dist: Gauss, mean: -10, cov: 20%", -12, phi(-1), -10},
		{"dist: normal, mu: 10, sigma: 2, shift: 1", 9, phi(-1), 11},
		{"dist: normal, mean: 10, std: 2, fractile: 0.05", 8, phi(-1), 10 - 2*u95},
		{"dist: normal, nominal: 8, bias: 1.25, cov: 0.2", 8, phi(-1), 8},
		{"dist: normal, nominal: 8, fractile: 5%, std: 2", 8, 0.05, 8},
		{"dist: normal, nominal: -8, fractile: 5%, cov: 0.1", -8, 0.05, -8},
		{"dist: normal, mean: 0, std: 1, truncate: [0, inf]", 1, 2*phi(1) - 1, math.Sqrt(2 / math.Pi)},
		{"dist: normal, mean: 0, std: 1, truncate: [-.inf, 0], fractile: 0.1", -1, 2 * phi(-1), -u95},
		{"dist: normal, nominal: 1, fractile: 0.3, std: 1, truncate: [0, 9]", 1, 0.3, 1},
		{"dist: normal, mean: 0, std: 1, period: 1 month, fractile: 95%", 1, math.Pow(phi(1), 12), u95},
		{"dist: normal, mean: 0, std: 1, period: 73 Days", 1, math.Pow(phi(1), 5), 0},
		{"dist: normal, mean: 0, std: 1, period: 2*25 years", -4, math.Pow(phi(-4), 0.02), 0},
		{"dist: LN, mean: 5, cov: 0.2", 4, phi(math.Log(0.8)/zeta + zeta/2), 5},
		{"dist: Log-Normal, mean: 7, std: 1, shift: 2", 6, phi(math.Log(0.8)/zeta + zeta/2), 7},
		{"dist: lognormal, mu_ln: 1, sigma_ln: 0.5", 1, phi(-2), math.Exp(1.125)},
		{"dist: lognormal, nominal: 3, fractile: 5%, std: 1", 3, 0.05, 3},
		{"dist: gumbel, mean: 0, std: 1", 2, math.Exp(-math.Exp(-2/gumbelScale - euler)), 0},
		{"dist: gumbel, location: 1, scale: 2", 3, math.Exp(-math.Exp(-1)), 1 + 2*euler},
		{"dist: gumbel, nominal: 2, fractile: 98%, cov: 0.4, period: 1 week", 2, math.Pow(0.98, 365.0/7), 2},
		{"dist: gumbel_min, mean: 0, std: 1", -2, 1 - math.Exp(-math.Exp(-2/gumbelScale-euler)), 0},
		{"dist: gumbel_min, location: 1, scale: 2", -1, 1 - math.Exp(-math.Exp(-1)), 1 - 2*euler},
		{"dist: weibull, mean: sqrt(pi)/2, cov: sqrt(4/pi - 1)", 0.5, 1 - math.Exp(-0.25), math.Sqrt(math.Pi) / 2},
		{"dist: weibull, scale: 2, shape: 2, shift: 1", 2, 1 - math.Exp(-0.25), 1 + math.Sqrt(math.Pi)},
		{"dist: weibull, nominal: 3, fractile: 5%, cov: 0.2, shift: 1", 3, 0.05, 3},
		{"dist: frechet, scale: 1, shape: 5", 2, math.Exp(-1.0 / 32), math.Gamma(0.8)},
		{fmt.Sprintf("dist: frechet, mean: %v, std: %v", math.Gamma(0.8), frechetStd), 2, math.Exp(-1.0 / 32), math.Gamma(0.8)},
		{"dist: gev, location: 0, scale: 1, shape: 0.2", 5, math.Exp(-1.0 / 32), gevMean},
		{fmt.Sprintf("dist: GEV, mean: %v, std: %v, shape: 0.2", gevMean, gevStd), 5, math.Exp(-1.0 / 32), gevMean},
		{"dist: gamma, mean: 6, std: sqrt(18)", 3, 1 - 2/math.E, 6},
		{"dist: gamma, shape: 2, scale: 3", 3, 1 - 2/math.E, 6},
		{"dist: gamma, shape: 2, rate: 1/3", 3, 1 - 2/math.E, 6},
		{"dist: exponential, mean: 2", 2, 1 - 1/math.E, 2},
		{"dist: exponential, mean: 5, std: 2", 5, 1 - 1/math.E, 5},
		{"dist: exponential, mean: 5, shift: 3", 5, 1 - 1/math.E, 5},
		{"dist: exponential, rate: 0.5", 2, 1 - 1/math.E, 2},
		{"dist: exponential, nominal: 2, fractile: 0.9", 4, 0.99, 2},
		{"dist: uniform, min: 2, max: 6", 3, 0.25, 4},
		{"dist: uniform, mean: 4, std: 2/sqrt(3)", 3, 0.25, 4},
		{"dist: beta, alpha: 2, beta: 1", 0.5, 0.25, 2.0 / 3},
		{"dist: beta, mean: 3, std: sqrt(0.5), min: 1, max: 4", 2.5, 0.25, 3},
		{"dist: beta, nominal: 2, fractile: 0.1, cov: 0.1, min: 1, max: 4", 2, 0.1, 2},
		{"dist: student, location: 1, scale: 2, dof: 2", 3, 0.5 + 0.5/math.Sqrt(3), 1},
		{"dist: student, mean: 0, std: sqrt(3), dof: 3", math.Sqrt(3), 0.75 + 0.5/math.Pi, 0},
	} {
		s := analysed(t, fmt.Sprintf("variables: {X: {%s}}\nlimit_state: X - (%v)", c.keys, c.x))
		near.Relative(t, c.keys+": F", s.Pf, c.cdf, 1e-7)
		near.Absolute(t, c.keys+": X_k", s.Characteristic.Number("X"), c.characteristic, 1e-7*math.Abs(c.characteristic)+1e-12)
	}
}

func TestConstantsChangeNothing(t *testing.T) {
	for _, keys := range []string{"dist: constant, value: 2", "dist: constant, mean: 2, cov: 0.3", "dist: constant, nominal: 2",
		"dist: lognormal, mean: 2, cov: 0", "dist: weibull, nominal: 2, fractile: 5%, std: 0, period: 1 day", "dist: gamma, nominal: 4, bias: 0.5, cov: 0"} {
		s := analysed(t, "variables:\n  C: {"+keys+"}\n  Z: {dist: lognormal, mean: 0, cov: 0.3}\n  R: {dist: normal, mean: 5, std: 1}\n"+
			"correlation: [[C, R, 0.5]]\nlimit_state: R - C - Z")
		near.Absolute(t, keys, s.Beta, 3, 1e-9)
		near.Absolute(t, keys+": α", s.Alpha.Number("C"), 0, 0)
	}
}

func TestParametersStandForFormulasDistributionsAndPeriods(t *testing.T) {
	r := must(t, calibration.Analyse, `
parameters: {m: 2*half, half: 1.5, T: 6 months, N: 1, Q_k: 4}
define: {margin: γ·R − Y, γ: N}
variables:
  R: {dist: law, mean: m, std: 1}
  Q: {dist: normal, nominal: Q_k, bias: 1, cov: 0}
  Y: {dist: N, mean: R_k - max(m, 0) + Q_k - 4, std: 0, period: T}
limit_state: margin
situations: {grid: {law: [normal, uniform]}, table: [{half: 0.5}]}`)
	near.Absolute(t, "normal", r.Situations[0].Pf, phi(-1), 1e-9)
	near.Absolute(t, "uniform", r.Situations[1].Pf, 0.5-1/math.Sqrt(12), 1e-9)
	if got := r.Situations[1].Parameters.Text("law"); got != "uniform" {
		t.Errorf("law = %q", got)
	}
}

// The size z is the mean of R, so the correlation of the underlying normal variables changes with it.
func TestACorrelatedVariableThatFollowsZ(t *testing.T) {
	s := must(t, calibration.Design, `
target: 3
parameters: {rho: 0.4}
variables:
  R: {dist: lognormal, mean: z, std: 1}
  S: {dist: lognormal, mean: 2, cov: 0.5}
correlation: [[R, S, rho]]
limit_state: R - S
design: {variable: z}`).Situations[0]
	varR, varS := math.Log1p(1/(s.Z*s.Z)), math.Log(1.25)
	near.Absolute(t, "β", (math.Log(s.Z/2)-varR/2+varS/2)/math.Sqrt(varR+varS-2*math.Log1p(0.4*0.5/s.Z)), 3, 1e-7)
}
