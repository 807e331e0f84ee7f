package calibration_test

import (
	"fmt"
	"math"
	"strings"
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

// The same member is written with a positive load and strength, and with either or both negative.
func TestASignOfWritingChangesNoDesign(t *testing.T) {
	const text = `
target: 3.8
variables:
  R: {dist: normal, mean: %v, cov: 0.1}
  W: {dist: normal, mean: %v, cov: 0.25}
limit_state: z*R/(%[1]v) - W/(%[2]v)
design: {variable: z}`
	// By annex C, R_d = 1 − 0.8·3.8·0.1 and W_d = 1 + 0.7·3.8·0.25.
	const strength, load = 0.696, 1.665
	want := must(t, calibration.Design, fmt.Sprintf(text, 1, 1)).Situations[0]
	for _, signs := range [][]any{{1, -1}, {-1, 1}, {-1, -1}} {
		name := fmt.Sprint(signs)
		s := must(t, calibration.Design, fmt.Sprintf(text, signs...)).Situations[0]
		near.Relative(t, name+": γ_R", s.PartialFactors.Number("R"), want.PartialFactors.Number("R"), 1e-6)
		near.Relative(t, name+": γ_W", s.PartialFactors.Number("W"), want.PartialFactors.Number("W"), 1e-6)

		s = with(t, calibration.Design, fmt.Sprintf(text, signs...), calibration.Options{By: "design-value"}).Situations[0]
		near.Relative(t, name+": z by design values", s.Z, load/strength, 1e-9)
		near.Relative(t, name+": γ_R by design values", s.PartialFactors.Number("R"), 1/strength, 1e-9)
		near.Relative(t, name+": γ_W by design values", s.PartialFactors.Number("W"), load, 1e-9)
	}
}

// With one situation the joint point is its design point. c lies above its mean there, but is still a resistance.
func TestTheJointPointKeepsTheSideOfACorrelatedResistance(t *testing.T) {
	const text = `
target: 3
variables:
  c: {dist: normal, mean: 1, std: 0.1}
  f: {dist: normal, mean: 5, std: 0.8}
correlation: [[c, f, -0.7]]
limit_state: z*(c + f) - 1
design: {variable: z}`
	covariance := -0.7 * 0.1 * 0.8
	designValue := 1 - 3*(0.01+covariance)/math.Sqrt(0.01+0.64+2*covariance)
	s := with(t, calibration.Design, text, calibration.Options{By: "joint-point"}).Situations[0]
	near.Relative(t, "γ_c", s.PartialFactors.Number("c"), 1/designValue, 1e-5)
}

// All characteristic values are 1, so each member's rule must give the design's z again.
func TestTheFactorsOfAParallelSystemAreOfOnePoint(t *testing.T) {
	const text = `
target: 3.8
variables:
  R1: {dist: lognormal, mean: 1, cov: 0.15}
  R2: {dist: lognormal, mean: 1, cov: 0.15}
  Q: {dist: gumbel, mean: 1, cov: 0.15}
limit_states: {a: z*R1 - Q, b: 1.1*z*R2 - Q}
system: parallel(a, b)
design: {variable: z}`
	s := must(t, calibration.Design, text).Situations[0]
	factor := s.PartialFactors.Number
	near.Relative(t, "z by a", factor("R1")*factor("Q"), s.Z, 1e-6)
	near.Relative(t, "z by b", factor("R2")*factor("Q")/1.1, s.Z, 1e-6)
}

func TestALoadOnAMemberThatHardlyCountsHasNoPartialFactor(t *testing.T) {
	const text = `
target: 3.8
variables:
  S: {dist: normal, mean: 1, cov: 0.25}
  W: {dist: normal, mean: 1, cov: 0.25}
limit_states: {down: z - S, up: z - 3*W}
design: {variable: z}`
	factors := must(t, calibration.Design, text).Situations[0].PartialFactors
	near.Relative(t, "γ_W", factors.Number("W"), 1+3.8*0.25, 1e-4)
	if !math.IsNaN(factors.Number("S")) {
		t.Errorf("S has the factor %v", factors.Number("S"))
	}
}

// c·V is lognormal, so its fractiles are exp(u·σ), with σ² = 0.2² + 0.3².
func TestTheFactorOnACharacteristicProductIsThatOfTheProduct(t *testing.T) {
	const text = `
target: 3
variables:
  R: {dist: lognormal, mu_ln: 0, sigma_ln: 0.1, fractile: 50%%}
  V: {dist: lognormal, mu_ln: 0, sigma_ln: 0.3}
  c: {dist: lognormal, mu_ln: 0, sigma_ln: 0.2, characteristic: {of: c*V, fractile: 0.841344746}}
limit_state: z*R - c*V
design: {variable: z, rules: [z*R_k/gamma_R >= gamma*c_k]}
factors: {gamma_R: {value: 1.1, min: 0.5, max: 3}, gamma: {value: 1.5, min: 0.5, max: 4, of: %s}}`
	sigma := math.Hypot(0.2, 0.3)
	want := math.Exp(3*sigma*sigma/math.Hypot(sigma, 0.1) - sigma)
	factors := must(t, calibration.Design, fmt.Sprintf(text, "c")).Situations[0].FormulaFactors
	near.Relative(t, "by design", factors.Number("c"), want, 1e-4)
	for _, of := range []string{"c", "c*V"} {
		result := with(t, calibration.Run, fmt.Sprintf(text, of), calibration.Options{Pull: "1"})
		near.Relative(t, "by a pull of "+of, result.Calibrated.Factors.Number("gamma"), want, 1e-3)
	}
}

func TestALoadKeepsItsFactorWhicheverWayItsPartsAreWritten(t *testing.T) {
	const head = "target: 3\ndesign: {variable: z}\nvariables:\n  R: {dist: lognormal, mean: 1, cov: 0.1}\n"
	for name, text := range map[string]string{
		"a process": `
  X: {dist: normal, mean: %[1]v, cov: 0.2, correlation_time: 1 week}
limit_state: z*R - (%[1]v)*X`,
		"a characteristic product": `
  c: {dist: normal, mean: %[1]v, cov: 0.1}
  X: {dist: gumbel, mean: 1, cov: 0.3, characteristic: {of: c*X, fractile: 0.5 + 0.4*(%[1]v)}}
limit_state: z*R - (%[1]v)*c*X`,
	} {
		factor := func(sign int) float64 {
			s := must(t, calibration.Design, head+fmt.Sprintf(text, sign)).Situations[0]
			if strings.Contains(text, "characteristic") {
				return s.FormulaFactors.Number("X")
			}
			return s.PartialFactors.Number("X")
		}
		want, got := factor(1), factor(-1)
		if want < 1.2 {
			t.Errorf("%s has the factor %v as a positive load", name, want)
		}
		near.Relative(t, name, got, want, 1e-4)
	}
}

// The design point of normal variables is x* = μ − β·σ²·(∂g/∂x)/σ_g, and the rule reaches it with K_FI·γ_Q.
func TestThePullAllowsForTheOtherFactorsOfACode(t *testing.T) {
	const text = `
target: 3
variables:
  R: {dist: normal, mean: 1, std: 0.1}
  Q: {dist: normal, mean: 1, std: 0.3, action: imposed_B}
limit_state: z*R - Q
design: {variable: z, code: en1990-2002/6.10, rules: [z*R_k/gamma_R >= Q_d]}
factors: {K_FI: 1.1, gamma_R: {value: 1, min: 0.5, max: 2}, gamma_Q: {min: 0.5, max: 3}}`
	z := (1 + math.Sqrt(1-0.91*(1-9*0.09))) / 0.91 // the root of (z − 1)² = 9·(0.01·z² + 0.09)
	want := (1 + 3*0.09/math.Sqrt(0.01*z*z+0.09)) / 1.1
	factors := with(t, calibration.Run, text, calibration.Options{Pull: "1"}).Calibrated.Factors
	near.Absolute(t, "γ_Q", factors.Number("gamma_Q"), want, 1e-4)
}

func TestAnActionWithNoEffectAsACompanionHasNoPsi(t *testing.T) {
	const text = `
target: 3.5
period: 50 years
variables:
  Q: {dist: gumbel, mean: 1, cov: 0.3, period: 5 years, interval: 5 years}
  X: {dist: gumbel, mean: 1, cov: 0.3, period: 1 year, interval: 1 year}
  Y: {dist: gumbel, mean: 0.9, cov: 0.3, period: 1 year, interval: 1 year}
limit_state: z - Q - max(X, Y)
design: {variable: z}`
	psi := must(t, calibration.Design, text).Situations[0].Time.Psi
	if !math.IsNaN(psi.Number("Y")) || math.IsNaN(psi.Number("X")) {
		t.Errorf("ψ₀ is %v for X and %v for Y", psi.Number("X"), psi.Number("Y"))
	}
}

func TestAnExactSumWithAFavourableActionHasNoFiguresByTurkstrasRule(t *testing.T) {
	const text = `
target: 3
period: 10 years
combination: exact
parameters: {z: 4}
variables:
  R: {dist: lognormal, mean: 1, cov: 0.1}
  Q: {dist: gumbel, mean: 2, cov: 0.3, period: 5 years, interval: 5 years}
  B: {dist: normal, mean: 1, cov: 0.2, period: 1 year, interval: 1 year}
limit_state: z*R - Q + B
design: {variable: z, rules: [z*R_k >= gamma_Q*Q_k]}
factors: {gamma_Q: {value: 1.5, min: 1, max: 3}}`
	if s := analysed(t, text); !math.IsNaN(s.Time.TurkstraBeta) || s.Time.Combinations != nil {
		t.Errorf("analyse gives %+v", s.Time)
	}
	if s := must(t, calibration.Design, text).Situations[0]; !math.IsNaN(s.Time.TurkstraZ) {
		t.Errorf("design gives %+v", s.Time)
	}
	_, err := attempt(calibration.Design, text, calibration.Options{By: "design-value"})
	if err == nil || !strings.Contains(err.Error(), "B is favourable") {
		t.Errorf("design values give %v", err)
	}
	if !warns(with(t, calibration.Run, text, calibration.Options{Pull: "1"}), "unused") {
		t.Error("nothing says that γ_Q is not pulled")
	}
}

// At the means G varies more than Q, though Q's long tail makes it the more important at the design point.
func TestDesignValuesFindTheDominantLoadBesideAStrengthFromTests(t *testing.T) {
	const text = `
target: 3.8
variables:
  f: {dist: lognormal, data: [28, 31, 30, 33, 29, 32, 27, 30, 31, 29, 34, 30], fractile: 5%}
  G: {dist: normal, mean: 6, std: 0.6}
  Q: {dist: gumbel, mean: 1.5, std: 0.5}
limit_state: z*f - G - Q
design: {variable: z}`
	s := with(t, calibration.Design, text, calibration.Options{By: "design-value"}).Situations[0]
	near.Relative(t, "γ_G", s.PartialFactors.Number("G"), 1+0.7*3.8*0.1, 1e-9)
}

func TestThePullSaysHowItReadsAFactorOnASquare(t *testing.T) {
	const text = `
target: 3
variables: {R: {dist: lognormal, mean: 1, cov: 0.1}, v: {dist: gumbel, mean: 1, cov: 0.15}}
limit_state: z*R - v^2
design: {variable: z, rules: [z*R_k/gamma_R >= gamma*v_k^2]}
factors: {gamma_R: {value: 1.1, min: 0.5, max: 3}, gamma: {value: 1.5, min: 0.5, max: 4, of: %s}}`
	for of, isWarnedOf := range map[string]bool{"v": true, "v*v": false} {
		result := with(t, calibration.Run, fmt.Sprintf(text, of), calibration.Options{Pull: "1"})
		if warns(result, "pull-reading") != isWarnedOf {
			t.Errorf("of: %s has the warnings %v", of, result.Warnings)
		}
	}
}
