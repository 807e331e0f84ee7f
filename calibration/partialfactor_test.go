package calibration_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// For normal variables and g = z·R − G, the design point is x* = μ − β·C·∇g/σ_g. With ρ = 0.8, G's lies below its mean.
func TestAPartialFactorKeepsItsSideInEitherOrderOfCorrelatedVariables(t *testing.T) {
	const (
		resistance = "  R: {dist: normal, mean: 1, std: 0.1}\n"
		load       = "  G: {dist: normal, mean: 1, std: 0.05}\n"
		rest       = "correlation: [[R, G, 0.8]]\nlimit_state: z*R - G\ndesign: {variable: z}\ntarget: 3"
		covariance = 0.8 * 0.1 * 0.05
	)
	for _, variables := range []string{resistance + load, load + resistance} {
		s := must(t, calibration.Design, "variables:\n"+variables+rest).Situations[0]
		sigma := math.Sqrt(s.Z*s.Z*0.01 - 2*s.Z*covariance + 0.0025)
		near.Absolute(t, "γ_R", s.PartialFactors.Number("R"), 1/(1-3*(s.Z*0.01-covariance)/sigma), 1e-5)
		near.Absolute(t, "γ_G", s.PartialFactors.Number("G"), 1-3*(s.Z*covariance-0.0025)/sigma, 1e-5)
	}
}

func TestAVariableWithNoEffectHasNoPartialFactor(t *testing.T) {
	const text = `
target: 3
variables:
  W: {dist: normal, mean: 1, std: 0.3}
  R: {dist: normal, mean: 1, std: 0.1}
  G: {dist: normal, mean: 1, std: 0.1}
%s
limit_state: z*R - G - 0*W
design: {variable: z}`
	for _, correlation := range []string{"", "correlation: [[W, G, 0.7]]"} {
		factors := must(t, calibration.Design, fmt.Sprintf(text, correlation)).Situations[0].PartialFactors
		if !math.IsNaN(factors.Number("W")) || math.IsNaN(factors.Number("G")) {
			t.Errorf("with %q, W has %g and G has %g", correlation, factors.Number("W"), factors.Number("G"))
		}
	}
}

// Each member fails where z·R = 1, so that its resistance has the design value 1/z.
func TestEqualMembersGetEqualPartialFactors(t *testing.T) {
	const text = `
target: 3.8
variables:
  R1: {dist: lognormal, mean: 1, cov: 0.2}
  R2: {dist: lognormal, mean: 1, cov: 0.2}
limit_states: {b: z*R2 - 1, a: z*R1 - 1}
design: {variable: z}`
	s := must(t, calibration.Design, text).Situations[0]
	near.Relative(t, "γ of R1", s.PartialFactors.Number("R1"), s.Z, 1e-6)
	near.Relative(t, "γ of R2", s.PartialFactors.Number("R2"), s.Z, 1e-6)
}

// With one situation, factors at the design point meet the target exactly, so the pull must end there. The variables
// are normal with characteristic values at their means, so x* = μ − β·σ²·(∂g/∂x)/σ_g.
func TestThePullLeadsToTheDesignPointHoweverAFactorActs(t *testing.T) {
	const text = `
target: 3
variables:
  R: {dist: normal, mean: 1, std: 0.1}
  G: {dist: normal, mean: 1, std: 0.1}
  Q: {dist: normal, mean: 2, std: 0.4}
  W: {dist: normal, mean: -1, std: 0.3}
limit_state: z*R + G - Q + W
design:
  variable: z
  rules: [phi*z*R_k + gamma_G*G_k >= gamma_Q*Q_k - gamma_W*W_k]
factors:
  phi: {value: 0.9, min: 0.3, max: 2, of: R}
  gamma_G: {value: 0.9, min: 0.3, max: 2}
  gamma_Q: {value: 1.5, min: 0.3, max: 3}
  gamma_W: {value: 1.5, min: 0.3, max: 3}`
	// z is the root of (z − 2)² = 9·(0.01·z² + 0.26).
	z := (2 + math.Sqrt(4-0.91*(4-9*0.26))) / 0.91
	step := 3 / math.Sqrt(0.01*z*z+0.26) // β/σ_g
	factors := with(t, calibration.Run, text, calibration.Options{Pull: "1"}).Calibrated.Factors
	for name, want := range map[string]float64{
		"phi":     1 - step*0.01*z,
		"gamma_G": 1 - step*0.01,
		"gamma_Q": 1 + step*0.16/2,
		"gamma_W": 1 + step*0.09,
	} {
		near.Absolute(t, name, factors.Number(name), want, 1e-4)
	}
}
