package calibration_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

func designed(limitState, design, rest string) string {
	return strings.Replace(normalPair, "z*R - S", limitState, 1) + "design: {" + design + "}\n" + rest
}

func TestTheCheapestOfSeveralSizes(t *testing.T) {
	for _, c := range []struct {
		design, rule string
		b, h         float64
	}{
		{"cost: b + h, rules: {bending: b*h^2 >= 2}", "bending", math.Cbrt(0.5), math.Cbrt(4)}, // h = 2b, on no vertex
		{"cost: b*h, rules: {bending: b*h^2 >= 2, slender: h <= 4*b}", "bending and slender", 0.5, 2},
		{"cost: b*h, rules: {bending: 1e9*b*h^2 >= 2e9}", "bending", 2.0 / 25, 5},
		{"cost: b + h, rules: {bending: b*h^2 >= 1e-9}", "the ranges", 0.01, 0.1},
	} {
		s := must(t, calibration.Check, designed("b*h^2*R - S", "variables: {b: [0.01, 3], h: [0.1, 5]}, "+c.design, "")).Current.Situations[0]
		near.Relative(t, c.design+": b", s.Sizes.Number("b"), c.b, 1e-10)
		near.Relative(t, c.design+": h", s.Sizes.Number("h"), c.h, 1e-10)
		if near.Absolute(t, c.design+": β", s.Beta, normalPairBeta(c.b*c.h*c.h), 1e-7); s.Rule != c.rule {
			t.Errorf("%s: governed by %q", c.design, s.Rule)
		}
	}
	_, err := attempt(calibration.Check, designed("b*h*R - S", "variables: {b: [1, 2], h: [1, 2]}, cost: b + h, rules: {area: b*h >= 5}", ""), calibration.Options{})
	if !errors.Is(err, calibration.ErrNoAnswer) || !strings.Contains(err.Error(), `"area"`) {
		t.Errorf("ranges that are too small: %v", err)
	}
}

// The limit state weighs b and h otherwise than the rule does, so β depends on where the minimum of the cost lies: b³ = f/4 and h = 2b.
func TestCalibrationWithSeveralSizes(t *testing.T) {
	text := designed("b*h*R - S", "variables: {b: [0.01, 3], h: [0.1, 5]}, cost: b + h, rules: [b*h^2 >= f]",
		fmt.Sprintf("target: %v\nfactors: {f: {value: 2, min: 1, max: 9}}", normalPairBeta(2)))
	r := with(t, calibration.Run, text, calibration.Options{Step: "0.3"})
	near.Relative(t, "f", r.Calibrated.Factors.Number("f"), 4, 1e-7)
	near.Relative(t, "material, by the cost", r.Calibrated.Material, math.Cbrt(2), 1e-7)
	near.Relative(t, "rounded", r.Rounded.Factors.Number("f"), 3.9, 1e-12)
	s := must(t, calibration.Design, text).Situations[0]
	near.Relative(t, "b, sized to the target with h from the rules", s.Z, 2/math.Cbrt(4), 1e-8)
}

func TestSectionsFromAList(t *testing.T) {
	const table = "sections: [{name: heavy, W: 2.2, A: 9}, {name: small, W: 1.5, A: 1}, {name: deep, W: 3, A: 5}]"
	for _, c := range []struct {
		g, design, section, rule string
		z                        float64
	}{
		{"z*R - S", "variable: z, sections: [3, 1.5, 2.1], rules: {r: z >= 1.6}", "", "r", 2.1},
		{"z*R - S", "variable: z, sections: [0.3, 2], rules: {r: z >= 0.1*3}", "", "the smallest section", 0.3},
		{"R/z - S", "variable: z, sections: [0.3, 0.4, 0.6], rules: {r: z <= 0.5}", "", "r", 0.4},
		{"W*R - S", table + ", rules: {r: W >= 2}", "heavy", "r", 2.2},
		{"W*R - S", table + ", cost: A, rules: {r: W >= 2}", "deep", "r", 3},
	} {
		if s := must(t, calibration.Check, designed(c.g, c.design, "")).Current.Situations[0]; s.Z != c.z || s.Section != c.section || s.Rule != c.rule {
			t.Errorf("%s: z = %v in %q by %q", c.design, s.Z, s.Section, s.Rule)
		}
	}
	text := designed("z*R - k*S", "variable: z, sections: [1, 1.5, 2, 2.5, 3, 4, 5, 6], rules: [z >= f*k]",
		fmt.Sprintf("target: %v\nfactors: {f: {value: 1.2, min: 1, max: 3}}\nsituations: {grid: {k: [1, 1.25, 2]}}", normalPairBeta(2)))
	r := with(t, calibration.Run, text, calibration.Options{Step: "0.25"})
	// Every f above 1.6 and up to 2 gives z = 2k.
	if f := r.Calibrated.Factors.Number("f"); f != 1.601 || r.Calibrated.Objective > 1e-15 || r.Rounded.Factors.Number("f") != 1.75 || !warns(r, "stepwise") {
		t.Errorf("f = %v, rounded %v, objective %v", f, r.Rounded.Factors, r.Calibrated.Objective)
	}
}

func TestStandardDesignValues(t *testing.T) {
	for _, c := range []struct{ sigmaR, alphaR, alphaS float64 }{{0.1, 0.8, -0.7}, {0.005, 0.4, -1}, {0.24, 1, -0.4}} {
		r := with(t, calibration.Design, fmt.Sprintf("target: 3.8\nvariables: {R: {dist: normal, mean: 1, std: %v}, S: {dist: normal, mean: 1, std: 0.2}, G: {dist: normal, mean: 1, std: 0.1}}\n"+
			"limit_state: z*R - S - G\ndesign: {variable: z}", c.sigmaR), calibration.Options{By: "design-value"})
		z := (2 - 3.8*c.alphaS*(0.2+0.4*0.1)) / (1 - 3.8*c.alphaR*c.sigmaR)
		near.Relative(t, "z", r.Situations[0].Z, z, 1e-10)
		near.Absolute(t, "β", r.Situations[0].Beta, (z-2)/math.Sqrt(0.05+z*z*c.sigmaR*c.sigmaR), 1e-8)
		if warns(r, "outside-annex-c") != (c.alphaR != 0.8) {
			t.Errorf("σ = %v: %v", c.sigmaR, r.Warnings)
		}
	}
}

// Two planes have one common point, so its factors meet the target in both situations.
func TestTheJointPointOfTwoSituations(t *testing.T) {
	r := with(t, calibration.Design, designed("z*R - S", "variable: z", "target: 3.8\nsituations: {grid: {s: [0.1, 0.4]}}")+"\nfamilies: {only: {variables: {S: {std: s}}}}", calibration.Options{By: "joint-point"})
	for _, s := range r.Situations {
		near.Absolute(t, s.ID, s.Beta, 3.8, 1e-7)
		near.Absolute(t, "α·δ", s.Alpha.Number("R")*r.Delta.Number("R")+s.Alpha.Number("S")*r.Delta.Number("S"), 1, 1e-7)
	}
}

func TestTheJointPointIgnoresTheOrderOfCorrelatedVariables(t *testing.T) {
	lines := []string{"  R: {dist: lognormal, mean: 1, cov: 0.15}\n", "  G: {dist: normal, mean: 1, cov: 0.1}\n", "  Q: {dist: gumbel, mean: 1, cov: V}\n"}
	const rest = "correlation: [[G, Q, 0.5]]\ntarget: 3.8\nlimit_state: z*R - G - Q\ndesign: {variable: z}\nsituations: {grid: {V: [0.2, 0.4]}}"
	one := with(t, calibration.Design, "variables:\n"+lines[0]+lines[1]+lines[2]+rest, calibration.Options{By: "joint-point"})
	other := with(t, calibration.Design, "variables:\n"+lines[2]+lines[1]+lines[0]+rest, calibration.Options{By: "joint-point"})
	for name, factor := range one.Situations[0].PartialFactors.All() {
		near.Relative(t, name, other.Situations[0].PartialFactors.Number(name), factor, 1e-5)
	}
	near.Absolute(t, "β", one.Situations[1].Beta, 3.8, 0.05)
	if _, err := attempt(calibration.Design, strings.Replace(designed("z*R - S", "variable: z", "target: 3"), "limit_state: z*R - S", "limit_states: {a: z*R - S, b: z - S}", 1),
		calibration.Options{By: "design-value"}); err == nil || !strings.Contains(err.Error(), "not for a system") {
		t.Errorf("a system: %v", err)
	}
}
