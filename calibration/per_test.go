package calibration_test

import (
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// modelFactor has the limit state z·θ − 1, so that β = (ln(γ·m) − σ²/2)/σ for a lognormal θ with σ² = ln(1 + V²).
const modelFactor = `
target: 3.8
variables:
  theta: {dist: lognormal, nominal: 1, bias: m, cov: V}
limit_state: z*theta - 1
design: {variable: z, rules: [z*theta_k/gamma_M >= 1]}
`

func factorForTarget(m, cov float64) float64 {
	variance := math.Log1p(cov * cov)
	return math.Exp(3.8*math.Sqrt(variance)+variance/2) / m
}

func perFactor(per string) string {
	return "factors:\n  gamma_M: {value: 1.5, min: 1, max: 4, per: " + per + "}\n"
}

const twoKinds = "situations: {table: [{kind: slab, m: 1.1, V: 0.2}, {kind: deep beam, m: 0.9, V: 0.1}]}\n"

func TestFactorPerGroup(t *testing.T) {
	first, second := factorForTarget(1.1, 0.2), factorForTarget(0.9, 0.1)
	for name, c := range map[string]struct{ study, first, second string }{
		"column": {perFactor("kind") + twoKinds, "slab", "deep_beam"},
		"row": {
			perFactor("name") + "situations: {table: [{name: A, m: 1.1, V: 0.2}, {name: B, m: 0.9, V: 0.1}]}", "A", "B",
		},
		"default": {
			perFactor("kind") + "parameters: {kind: usual}\nsituations: {table: [{m: 1.1, V: 0.2}, {kind: odd, m: 0.9, V: 0.1}]}",
			"usual", "odd",
		},
		"numbers": {
			perFactor("k") + "define: {m: 1 - k/5, V: 0.15 - k/10}\nsituations: {grid: {k: [-0.5, 0.50]}}", "minus_0_5", "0_5",
		},
		"signs": {
			perFactor("k") + "situations: {table: [{k: '<10', m: 1.1, V: 0.2}, {k: '>10', m: 0.9, V: 0.1}]}",
			"below_10", "above_10",
		},
		"family": {
			perFactor("family") + "families: {a: {parameters: {m: 1.1, V: 0.2}}, b: {parameters: {m: 0.9, V: 0.1}}}", "a", "b",
		},
		"parameter of families": {
			perFactor("kind") + "families: {a: {parameters: {kind: x, m: 1.1, V: 0.2}}, b: {parameters: {kind: y, m: 0.9, V: 0.1}}}",
			"x", "y",
		},
	} {
		r := must(t, calibration.Run, modelFactor+c.study)
		near.Relative(t, name, r.Calibrated.Factors.Number("gamma_M_"+c.first), first, 1e-5)
		near.Relative(t, name, r.Calibrated.Factors.Number("gamma_M_"+c.second), second, 1e-5)
		if len(r.Factors) != 2 || len(r.Warnings) > 0 {
			t.Errorf("%s has the factors %v, and warns %v", name, r.Factors, r.Warnings)
		}
	}
}

func TestOneGroupsFactorCanBeGiven(t *testing.T) {
	sizes := func(factors string, set map[string]string) [2]float64 {
		r, err := attempt(calibration.Check, modelFactor+perFactor("kind")+factors+twoKinds, calibration.Options{Set: set})
		if err != nil {
			t.Fatal(err)
		}
		return [2]float64{r.Current.Situations[0].Z, r.Current.Situations[1].Z} // which are the factors
	}
	for want, got := range map[[2]float64][2]float64{
		{1.7, 1.5}: sizes("  gamma_M_slab: 1.7\n", nil),
		{1.5, 1.8}: sizes("", map[string]string{"gamma_M_deep_beam": "1.8"}),
		{2.0, 2.0}: sizes("  gamma_M_slab: 1.7\n", map[string]string{"gamma_M": "2"}),
		{1.2, 2.0}: sizes("", map[string]string{"gamma_M": "2", "gamma_M_slab": "1.2"}),
	} {
		near.Relative(t, "the slab", got[0], want[0], 1e-9)
		near.Relative(t, "the beam", got[1], want[1], 1e-9)
	}

	r := must(t, calibration.Run, modelFactor+perFactor("kind")+"  gamma_M_slab: 1.7\n"+twoKinds)
	near.Absolute(t, "a factor without bounds", r.Calibrated.Factors.Number("gamma_M_slab"), 1.7, 0)
	if !warns(must(t, calibration.Check, modelFactor+perFactor("kind")+"  gamma_M_slap: 1.7\n"+twoKinds), "suspect-input") {
		t.Error("a misspelt group is not warned of")
	}
}

// With one normal load and z = γ_Q, β is (γ_Q − 1)/V.
func TestCodesFactorPerGroup(t *testing.T) {
	r := must(t, calibration.Run, `
target: 3
variables:
  Q: {dist: normal, mean: 1, cov: V, action: imposed_B}
limit_state: z - Q
design: {variable: z, code: en1990-2002/6.10, rules: [z >= Q_d]}
factors:
  gamma_Q: {min: 1, max: 3, per: V}
situations: {grid: {V: [0.1, 0.3]}}
`)
	near.Absolute(t, "the code's value", r.Current.Factors.Number("gamma_Q_0_3"), 1.5, 0)
	near.Absolute(t, "at V = 0.1", r.Calibrated.Factors.Number("gamma_Q_0_1"), 1.3, 1e-5)
	near.Absolute(t, "at V = 0.3", r.Calibrated.Factors.Number("gamma_Q_0_3"), 1.9, 1e-5)
}

func TestFaultsInPerAreNamed(t *testing.T) {
	const numbers = "parameters: {m: 1, V: 0.1}\n"
	for _, c := range []struct {
		study   string
		options calibration.Options
		want    string
	}{
		{study: perFactor("knd") + twoKinds, want: `did you mean "kind"?`},
		{study: perFactor("family") + twoKinds, want: "has no families"},
		{study: perFactor("k") + numbers + "situations: {grid: {k: {from: 1, to: 2, count: 2}}}", want: "as a list"},
		{study: perFactor("k") + numbers + "situations: {grid: {k: [a b, a/b]}}", want: "cannot be called gamma_M_a_b"},
		{study: perFactor("k") + numbers + "situations: {table: [{k: a}, {m: 2}]}", want: `has no value in "row 2"`},
		{study: perFactor("k") + numbers + "families: {a: {parameters: {k: x}}, b: {}}", want: `has no value in "b"`},
		{study: perFactor("family") + numbers + "families: {a: {parameters: {family: x}}}", want: "rename the parameter"},
		{study: perFactor("kind") + twoKinds + "parameters: {gamma_M: 2}", want: "cannot be a factor"},
		{perFactor("kind") + twoKinds, calibration.Options{Constraints: []string{"gamma_M <= 2"}}, "such as gamma_M_deep_beam"},
		{perFactor("V") + twoKinds, calibration.Options{Sweep: "V=0.1,0.2"}, "one factor per V"},
	} {
		_, err := attempt(calibration.Run, modelFactor+c.study, c.options)
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s\ngives %v, want only %q", c.study, err, c.want)
		}
	}
}
