package calibration_test

import (
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

const threeStrengths = `
period: 10 years
variables:
  A: {dist: normal, mean: 6, std: 1}
  B: {dist: normal, mean: 9, std: 2}
  C: {dist: normal, mean: 11, std: 3}
  D: {dist: normal, mean: 6, std: 1}
`

// All three strengths must fall to 5, which takes 1, 2 and 2 standard deviations.
func TestACornerOfThreeSidesWithEachFeature(t *testing.T) {
	for _, text := range []string{
		"limit_state: max(A, B, C) - 5 + 0*D",
		"time: {variable: t}\nlimit_state: max(A, B, C) - 4 - t/10 + 0*D",
		"time: {variable: t}\nlimit_state: max(A + 1 - t/10, B + 2 - t/5, C) - 5 + 0*D",
		"limit_state: max(A, B, C) - 5\ngiven: [D >= 5]", // which is independent of failure
	} {
		near.Absolute(t, text, analysed(t, threeStrengths+text).Beta, 3, 1e-3)
	}
}

// The condition fails only on a corner at the distance 3, and is independent of failure.
func TestAConditionMayHaveACorner(t *testing.T) {
	const text = "limit_state: D - 4\ngiven: ['max(A, B, C) >= 5']"
	near.Absolute(t, "β", analysed(t, threeStrengths+text).Beta, 2, 1e-3)
}

// β² = (6 − z)² + (9 − z)²/4 + (11 − z)²/9, so at z = 5, dβ/dz = −(1 + 1 + 2/3)/3.
func TestTheElasticityAtACornerOfThreeSides(t *testing.T) {
	const text = "parameters: {z: 5}\nlimit_state: max(A, B, C) - z + 0*D"
	s := must(t, calibration.Analyse, threeStrengths+text).Situations[0]
	near.Absolute(t, "z", s.Sensitivity.ByParameter.Number("z"), -5.0/3*8/9, 1e-6)
}
