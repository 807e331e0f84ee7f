package calibration_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

func sizedBy(limitState, design string) string {
	return strings.Replace(normalPair, "z*R - S", limitState, 1) + "design: {variable: z, " + design + "}\n"
}

func TestSizing(t *testing.T) {
	for _, c := range []struct {
		g, design string
		z         float64
		rule      string
	}{
		{"z*R - S", "rules: [z*R_k >= 1.5*S_k, 2*S_k <= z*R_k, z >= 0]", 2, "2"},
		{"z*R - S", "rules: {6.10: z >= 0.1*3*10, b: z >= 3}", 3, "6.10"},
		{"z*R - S", "rules: [z <= 5, z >= 2]", 2, "2"},
		{"R - z*S", "rules: [z <= 0.5, z >= 0.1]", 0.5, "1"},
		{"z^3*R - S", "rules: [z^3 >= 8]", 2, "1"},
		{"1e9*z*R - S", "rules: [z^2 >= 4e-18]", 2e-9, "1"},
		{"1e-20*z*R - S", "rules: [sqrt(z) >= 2e10]", 4e20, "1"},
		{"R - S*z^2/8", "rules: [2*S_k*z^2/8 ≤ R_k, z^4 <= 100]", 2, "1"},
		{"z*R - S", "rules: [1/z <= 0.5, z^2 <= 4.0001]", 2, "1"},
		{"z*R - S", "rules: [3/(z - 1.1) <= 1], range: [1.2, 50]", 4.1, "1"},
		{"z*R - S", "rules: [3/(z - 1.1) <= 1]", 4.1, "1"},
		{"z*R - S", "rules: [3/(z - 1.2) <= 1, z >= 1.2]", 4.2, "1"},
		{"z*R - S", "rules: [sqrt(z - 2.05) >= 0.1]", 2.06, "1"},
		{"z*R - S", "rules: [if(z < 2, z, 2*z) >= 3]", 2, "1"},
		{"z*R - S", "rules: [max(z, 1) >= 3, ln(z) >= 1]", 3, "1"},
		{"R - z - S", "rules: [z + 1 <= 0], range: [-5, 5]", -1, "1"},
		{"z*R - S", "rules: [z^2 >= 4], range: [2, inf]", 2, "1"},
	} {
		r := must(t, calibration.Check, sizedBy(c.g, c.design))
		s := r.Current.Situations[0]
		if near.Relative(t, c.design, s.Z, c.z, 1e-11); s.Rule != c.rule || len(r.Warnings) > 0 {
			t.Errorf("%s: rule %q, warnings %v", c.design, s.Rule, r.Warnings)
		}
	}
}

// The slope of a cubed margin vanishes on the surface itself.
func TestALimitStateThatIsFlatOnItsSurface(t *testing.T) {
	near.Absolute(t, "β", must(t, calibration.Check, sizedBy("(z*R - S)^3", "rules: [z >= 2]")).Current.Beta.Mean, normalPairBeta(2), 1e-6)
}

func TestTwoSizesAreWarnedOf(t *testing.T) {
	for design, z := range map[string]float64{
		"rules: [z*(50 - z) >= 49]":                 1,
		"rules: [z*if(z <= 40, 355, 335) >= 13845]": 39,
		// The roots are 2 and 5.5, to either side of the pole at 5.
		"rules: [2.2/z + 0.3/(z - 5) <= 1]": 5.5,
	} {
		r := must(t, calibration.Check, sizedBy("z*(90 - z)*R - S", design))
		if near.Relative(t, design, r.Current.Situations[0].Z, z, 1e-12); !warns(r, "several-sizes") {
			t.Errorf("%s: no warning", design)
		}
	}
}

func TestNoSizeIsNoNumber(t *testing.T) {
	for design, says := range map[string]string{
		"rules: [z <= -1]":               `no positive z meets the rule "1"`,
		"rules: [z >= 3], range: [1, 2]": `no z from 1 to 2 meets`,
		"rules: [z >= 3, z^2 <= 4]":      "all the rules at once",
		"rules: [z >= 3, R_k >= 2]":      `the rule "2"`,
		"rules: [z >= 0*S_k]":            "give no size",
		"rules: [z >= sqrt(-R_k)]":       "undefined",
		"rules: [1/(z - 2.2) >= 0]":      "give no size",
	} {
		_, err := attempt(calibration.Check, sizedBy("z*R - S", design)+"families: {roof: {}}", calibration.Options{})
		if !errors.Is(err, calibration.ErrNoAnswer) || !strings.Contains(err.Error(), says) || !strings.Contains(err.Error(), "roof: ") {
			t.Errorf("%s: got %v, want %q", design, err, says)
		}
	}
}

func TestDesignToTheTarget(t *testing.T) {
	// The larger root of (z − 1)² = 9·(0.01·z² + 0.04).
	z := (1 + math.Sqrt(1-0.91*0.64)) / 0.91
	for g, want := range map[string]float64{
		"z*R - S": z, "z^3*R - S": math.Cbrt(z), "R - z*S": 1 / z, "1e-9*z*R - S": 1e9 * z, "ln(z*R/S)": z, "(z + 1.5)*R - S": z - 1.5,
	} {
		s := must(t, calibration.Design, sizedBy(g, "rules: []")+"target: 3").Situations[0]
		near.Relative(t, g, s.Z, want, 1e-8)
		near.Relative(t, g+": factor of R", s.PartialFactors.Number("R"), 1/(1-0.03*z/math.Hypot(0.1*z, 0.2)), 1e-6)
	}
	s := must(t, calibration.Design, sizedBy("z*R - S", "rules: [z >= 2]")+"target: current").Situations[0]
	near.Relative(t, "current", s.Z, 2, 1e-8)

	_, err := attempt(calibration.Design, sizedBy("z*R - S", "rules: []")+"target: 11", calibration.Options{})
	if !errors.Is(err, calibration.ErrNoAnswer) || !strings.Contains(err.Error(), "highest β found is 10.000") {
		t.Errorf("got %v", err)
	}
}
