package calibration_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// Each size follows by hand from the rule that bounds it on the unsafe side, with R_k = 1, G_k = 1 and Q_k = 2.
func TestTheSizeLiesOnTheUnsafeSideOfTheRules(t *testing.T) {
	const (
		text = `
target: 3.8
variables:
  R: {dist: lognormal, mean: 1.2, nominal: 1, cov: 0.1}
  G: {dist: normal, mean: 1, nominal: 1, cov: 0.1}
  Q: {dist: gumbel, mean: 0.8, nominal: 2, cov: 0.4}
limit_state: %s
design: {variable: L, %s}
factors: {gM: {value: 1.25, min: 1, max: 2}}`
		bending = "200*R - (G + Q)*L^2/8"
		// At the medians a longer member is the safer, since its weight exceeds the suction. Near failure it is not.
		uplift = "10*R + (G - Q)*L"
		// The depth adds to the weight on the support, and to the resistance in bending.
		twoModes = "min(R*L^2 - G - Q, 9*R - G*L/10 - Q)"
	)
	for _, c := range []struct {
		name, limitState, design string
		want                     float64
	}{
		{"a least span against uplift", bending, "rules: [0.9*G_k*L/2 >= gM*Q_k, L^3*Q_k <= 6750]", 15},
		{"a least span with a factor", bending, "rules: [L >= 3*gM, L <= 15]", 15},
		{"both bounds in one rule", bending, `rules: ["max(4*L^2/8/(200*R_k/gM), 3/L) <= 1"]`, math.Sqrt(320)},
		{"spans from a list", bending, "sections: [12, 4, 20, 6], rules: [0.9*G_k*L/2 >= gM*Q_k]", 20},
		{"a load that changes its sign", uplift, "rules: [(1.5*Q_k - G_k)*L <= 10*R_k/gM, L >= 1]", 4},
		{"the same from a list", uplift, "sections: [1, 3, 5], rules: [(1.5*Q_k - G_k)*L <= 10*R_k/gM]", 3},
		{"a greatest depth", twoModes, "rules: [R_k/gM*L^2 >= G_k + 2*Q_k, L <= 10]", 2.5},
		{"depths from a list", twoModes, "sections: [2, 3, 9], rules: [R_k/gM*L^2 >= G_k + 2*Q_k]", 3},
	} {
		situation := must(t, calibration.Check, fmt.Sprintf(text, c.limitState, c.design)).Current.Situations[0]
		near.Relative(t, c.name, situation.Z, c.want, 1e-9)
	}
}

func TestTheLargestSectionIsNamedWhereAllPass(t *testing.T) {
	const text = `
target: 3.8
variables: {R: {dist: lognormal, mean: 40, cov: 0.1}, S: {dist: normal, mean: 5, cov: 0.2}}
limit_state: R - s*S
design: {variable: s, sections: [2, 4, 3], rules: [R_k >= 1.5*s*S_k]}`
	got := must(t, calibration.Check, text).Current.Situations[0]
	if got.Z != 4 || got.Rule != "the largest section" {
		t.Errorf("%g is governed by %q", got.Z, got.Rule)
	}
}
