package calibration_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

const companions = `
target: 3
variables:
  A: {dist: normal, mean: 5, std: 3, companion: {dist: normal, mean: 1, std: 0.6}}
  B: {dist: normal, mean: 6, std: 0.8, companion: {dist: normal, mean: 2, std: 4}}
limit_state: z - A - B
`

func TestTurkstraTakesTheLowestCombination(t *testing.T) {
	// With A leading the sum has the mean 7 and the spread 5, and with B leading 7 and 1.
	s := analysed(t, companions+"parameters: {z: 17}")
	near.Absolute(t, "β", s.Beta, 2, 1e-9)
	near.Absolute(t, "β with B leading", s.Time.Combinations[1].Beta, 10, 1e-8)
	if s.Leading != "A" {
		t.Errorf("%q leads", s.Leading)
	}
	r := must(t, calibration.Run, companions+"design: {variable: z, rules: [z >= f*(A_k + B_k)]}\nfactors: {f: {value: 0.5, min: 0.5, max: 3}}")
	near.Absolute(t, "f", r.Calibrated.Factors.Number("f"), 22.0/11, 1e-7)
	d := must(t, calibration.Design, companions+"design: {variable: z}").Situations[0]
	near.Absolute(t, "z", d.Z, 22, 1e-7)
	near.Absolute(t, "factor of B, where it leads", d.PartialFactors.Number("B"), (6+3*0.64)/6, 1e-6)
	near.Absolute(t, "ψ of A", d.Time.Psi.Number("A"), (1+3*0.36)/(5+3*9.0/5), 1e-6)
}

func TestFactorsForThreeActionsMeetTheTargetInEveryCombination(t *testing.T) {
	const variables = `
target: 3.8
period: 50 years
variables:
  R: {dist: lognormal, mean: 1, cov: 0.1, fractile: 5%}
  Q: {dist: gumbel, mean: 1, cov: 0.3, fractile: 98%, interval: 5 years}
  S: {dist: gumbel, mean: 0.5, cov: 0.5, fractile: 98%, period: 1 year, interval: 2 weeks, present: 5/12}
  W: {dist: gumbel, mean: 0.6, cov: 0.3, fractile: 98%, period: 1 year, interval: 1 day}
limit_state: z*R - Q - S - W
`
	d := must(t, calibration.Design, variables+"design: {variable: z}").Situations[0]
	var rules []string
	for _, leader := range []string{"Q", "S", "W"} {
		rule := fmt.Sprintf("z*R_k/%v >= 0", d.PartialFactors.Number("R"))
		for _, name := range []string{"Q", "S", "W"} {
			if rule += fmt.Sprintf(" + %v*%s_k", d.PartialFactors.Number(name), name); name != leader {
				rule += fmt.Sprint("*", d.Time.Psi.Number(name))
			}
		}
		rules = append(rules, rule)
	}
	s := must(t, calibration.Check, variables+"design: {variable: z, rules: ["+strings.Join(rules, ", ")+"]}").Current.Situations[0]
	for _, c := range s.Time.Combinations {
		if c.Beta < 3.8-1e-6 || s.Beta > 4.3 {
			t.Errorf("β = %v with %s leading", c.Beta, c.Leading)
		}
	}
}

func TestAnIdleActionChangesNoPsi(t *testing.T) {
	text := "target: 3\nperiod: 50 years\ndesign: {variable: z}\nvariables:\n  Q: {dist: gumbel, mean: 1, cov: 0.3, interval: 1 year}\n  W: {dist: gumbel, mean: 1, cov: 0.3, interval: 1 day}\n"
	without := must(t, calibration.Design, text+"limit_state: z - Q - W").Situations[0].Time.Psi
	with := must(t, calibration.Design, text+"  S: {dist: gumbel, mean: 1, cov: 0.3, interval: 1 week}\nlimit_state: z - Q - W - 0*S").Situations[0].Time.Psi
	if near.Absolute(t, "ψ of Q", with.Number("Q"), without.Number("Q"), 1e-6); !math.IsNaN(with.Number("S")) {
		t.Errorf("S has ψ = %v", with.Number("S"))
	}
}

// Two normal actions with one interval have a normal sum in each of the 12 months.
func TestTheExactCombinationInEveryCommand(t *testing.T) {
	const text = `
target: 3
combination: exact
variables:
  A: {dist: normal, mean: 1, std: 3, period: 1 month, interval: 1 month}
  B: {dist: normal, mean: 1, std: 2, period: 1 month, interval: 1 month}
limit_state: z - A - 2*B
design: {variable: z, rules: [z >= f]}
factors: {f: {value: 15, min: 10, max: 40}}
`
	beta := func(z float64) float64 { return indexOf(1 - math.Pow(phi((z-3)/5), 12)) }
	r := must(t, calibration.Run, text)
	near.Absolute(t, "current", r.Current.Beta.Mean, beta(15), 1e-3)
	near.Absolute(t, "calibrated", beta(r.Calibrated.Factors.Number("f")), 3, 1e-3)
	d := must(t, calibration.Design, text).Situations[0]
	near.Absolute(t, "designed", beta(d.Z), 3, 1e-3)
	near.Absolute(t, "sum, in units of B", d.DesignPoint.Number("actions"), d.Z/2, 1e-6)
	if s := r.Current.Situations[0]; !(s.Time.TurkstraBeta > s.Beta) || !(d.Time.TurkstraZ < d.Z) {
		t.Errorf("Turkstra's rule gives β = %v and z = %v", s.Time.TurkstraBeta, d.Time.TurkstraZ)
	}
	for _, g := range []string{"z - A*B", "z - A - z*B", "z - A - if(z > 30, 2, 1)*B", "z - A - f*B"} {
		if _, err := attempt(calibration.Check, strings.Replace(text, "z - A - 2*B", g, 1), calibration.Options{}); err == nil || !strings.Contains(err.Error(), "use combination: turkstra") {
			t.Errorf("%s: got %v", g, err)
		}
	}
}

// A product of lognormal variables is lognormal, and a sum of normal ones normal.
func TestACharacteristicValueOfAFormula(t *testing.T) {
	const others = "variables:\n  A: {dist: lognormal, mu_ln: 0, sigma_ln: 0.2}\n  B: {dist: lognormal, mu_ln: 1, sigma_ln: 0.4}\n  N: {dist: normal, mean: 1, std: 3}\n"
	for variable, want := range map[string]float64{
		"lognormal, mu_ln: 0, sigma_ln: 0.4, characteristic: {of: A*Q/B, fractile: 95%}":                                  math.Exp(-1 + 0.6*u95),
		"normal, mean: 1, std: 4, characteristic: {of: N - Q, fractile: 5%}":                                              -5 * u95,
		"gumbel, location: 0, scale: 1, period: 50 years, characteristic: {of: Q, fractile: 98%, period: 1 year}":         -math.Log(-math.Log(0.98)) - math.Log(50),
		"normal, mean: 0, std: 1, characteristic: {of: Q^2, fractile: 90%}":                                               u95 * u95,
		"normal, mean: 1, std: 4, characteristic: {of: abs(Q - N), fractile: 90%}":                                        5 * u95,
		"normal, mean: 1, std: 3, characteristic: {of: \"max(Q, N)\", fractile: 0.95^2}":                                  1 + 3*u95,
		"normal, mean: 5, std: 1, interval: 1 year, present: 0.2, characteristic: {of: Q, fractile: 99%, period: 1 year}": 5 + u95,
		"normal, mean: 1, std: 4, characteristic: {of: 1.35, fractile: 5%}":                                               1.35,
	} {
		s := analysed(t, others+"  Q: {dist: "+variable+"}\nlimit_state: 9 - Q - A - B - N")
		tolerance := 1e-6
		if strings.Contains(variable, "max(") { // a kink across the lines
			tolerance = 2e-4
		}
		near.Relative(t, variable, s.Characteristic.Number("Q"), want, tolerance)
	}
}

// From one situation to the next, only one of the numbers that the fractile depends on changes, or none of them.
func TestACharacteristicValueOfAFormulaFollowsEachSituation(t *testing.T) {
	const text = `
variables:
  R: {dist: normal, mean: r, std: 1}
  N: {dist: normal, mean: m, std: 3}
  Q: {dist: normal, mean: 0, std: 4, characteristic: {of: c*(Q + N), fractile: p}}
limit_state: R - Q - N
situations:
  table:
    - {r: 20, m: 1, c: 1, p: 0.95}
    - {r: 21, m: 1, c: 1, p: 0.95}
    - {r: 21, m: 2, c: 1, p: 0.95}
    - {r: 21, m: 2, c: 3, p: 0.95}
    - {r: 21, m: 2, c: 3, p: 0.5}
`
	situations := must(t, calibration.Analyse, text).Situations
	for i, want := range []float64{1 + 5*u95, 1 + 5*u95, 2 + 5*u95, 3 * (2 + 5*u95), 6} {
		near.Relative(t, situations[i].ID, situations[i].Characteristic.Number("Q"), want, 1e-6)
	}
}

func TestFamiliesWithDifferentCodes(t *testing.T) {
	const text = `
target: en1990-2002/RC2
period: 10 years
variables:
  G: {dist: normal, mean: 1, cov: 0.1, action: permanent}
  D: {dist: normal, mean: z/10, cov: 0.1, action: permanent}
limit_state: z - G - D
design: {variable: z, code: en1990-2002/6.10, rules: [z >= G_d + D_d]}
families: {strength: {}, equilibrium: {design: {code: en1990-2002/set-a}}}
`
	r := must(t, calibration.Check, text)
	near.Absolute(t, "set B", r.Current.Situations[0].Z, 1.35/(1-0.135), 1e-9)
	near.Absolute(t, "set A", r.Current.Situations[1].Z, 1.1/(1-0.11), 1e-9)
	if near.Absolute(t, "target", r.Target, indexOf(1-math.Pow(phi(3.8), 0.2)), 1e-8); !warns(r, "converted-target") {
		t.Errorf("warnings %v", r.Warnings)
	}
	r, err := attempt(calibration.Check, text, calibration.Options{Set: map[string]string{"gamma_G": "2", "xi": "0.5"}})
	if err != nil || !warns(r, "unused") {
		t.Fatal(err, r)
	}
	for _, s := range r.Current.Situations {
		near.Absolute(t, s.ID+" with --set", s.Z, 2/0.8, 1e-9)
	}
	for addition, says := range map[string]string{"factors: {gamma_G: {min: 1, max: 2}}": "different values of gamma_G", "define: {gamma_G: 2}": "a factor of the code"} {
		if _, err := attempt(calibration.Check, text+addition, calibration.Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

// The floor governs the system, with Q leading. The bracing by itself still meets the wind's own maximum.
func TestAMemberHasItsOwnWorstCombination(t *testing.T) {
	const text = `
period: 50 years
variables:
  Q: {dist: normal, mean: 0, std: 1, interval: 5 years}
  W: {dist: normal, mean: 0, std: 1, interval: 1 year}
limit_states: {floor: 2 - Q, bracing: %v - W}`
	if !warns(must(t, calibration.Analyse, fmt.Sprintf(text, 2.1)), "turkstra-in-series") {
		t.Error("a member that fails nearly as often under another leader is not warned of")
	}
	result := must(t, calibration.Analyse, fmt.Sprintf(text, 3))
	if warns(result, "turkstra-in-series") {
		t.Error("a member that hardly counts is warned of")
	}
	s := result.Situations[0]
	if s.Leading != "Q" {
		t.Fatalf("%s leads", s.Leading)
	}
	near.Absolute(t, "β of the bracing", s.System.Components[1].Beta, 3, 1e-6)
}

func TestAPeriodOfFewAndBrokenIntervalsIsWarnedOf(t *testing.T) {
	const text = "period: %d years\nvariables: {Q: {dist: normal, mean: 0, std: 1, interval: 7 years}}\nlimit_state: 3 - Q"
	for years, isWarnedOf := range map[int]bool{10: true, 14: false, 50: false} {
		if result := must(t, calibration.Analyse, fmt.Sprintf(text, years)); warns(result, "suspect-input") != isWarnedOf {
			t.Errorf("%d years have the warnings %v", years, result.Warnings)
		}
	}
}

// Two winds that exclude each other fail the structure about twice as often as one. Two that add up are one way to fail.
func TestWindsThatTakeTurnsInAMaxAreWarnedOf(t *testing.T) {
	const text = `
period: 50 years
variables:
  X: {dist: gumbel, mean: 1, cov: 0.2, period: 1 year, interval: 1 month}
  Y: {dist: gumbel, mean: 1, cov: 0.2, period: 1 year, interval: 1 month}
limit_state: %s`
	for g, isWarnedOf := range map[string]bool{"2.5 - max(X, Y)": true, "3.2 - X - Y": false, "2.5 - max(X, Y/2)": false} {
		if result := must(t, calibration.Analyse, fmt.Sprintf(text, g)); warns(result, "turkstra-in-series") != isWarnedOf {
			t.Errorf("%s has the warnings %v", g, result.Warnings)
		}
	}
}

func TestTheMaximumOfAnActionThatSeldomComesIsWarnedOf(t *testing.T) {
	const text = `
period: 50 years
variables: {A: {dist: lognormal, mean: 1, cov: 0.5, interval: 1 year, %s}}
limit_state: 2 - A`
	for keys, isWarnedOf := range map[string]bool{
		"present: 0.002": true, "present: 0.2": false, "present: 0.002, period: 1 year": false,
	} {
		result, err := attempt(calibration.Analyse, fmt.Sprintf(text, keys), calibration.Options{Method: "mc"})
		if err != nil || warns(result, "suspect-input") != isWarnedOf {
			t.Errorf("%s gives %v, %v", keys, result, err)
		}
	}
}
