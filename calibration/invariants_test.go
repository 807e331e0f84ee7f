package calibration_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "30", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// A member is a random study with the variables R, G and Q.
type member struct {
	laws  [3]string
	covs  [3]float64
	rho   float64
	ratio float64
}

func drawMember(t *rapid.T) member {
	m := member{rho: rapid.SampledFrom([]float64{0, 0.4, -0.3}).Draw(t, "rho"), ratio: rapid.Float64Range(1.3, 3).Draw(t, "ratio")}
	for i, laws := range [3][]string{{"lognormal", "weibull", "gamma"}, {"normal", "uniform", "lognormal"}, {"gumbel", "frechet", "gamma", "exponential"}} {
		m.laws[i], m.covs[i] = rapid.SampledFrom(laws).Draw(t, "law"), rapid.Float64Range(0.05, 0.1*float64(i+1)).Draw(t, "cov")
	}
	return m
}

func (m member) study(unit float64, order []int, limitState string) string {
	var text strings.Builder
	text.WriteString("variables:\n")
	for _, i := range order {
		fmt.Fprintf(&text, "  %c: {dist: %s, mean: %v, cov: %v}\n", "RGQ"[i], m.laws[i], unit, m.covs[i])
	}
	fmt.Fprintf(&text, "correlation: [[G, Q, %v]]\nlimit_state: %s\ndesign: {variable: z, rules: [z*R_k >= %v*(G_k + Q_k)]}\n", m.rho, limitState, m.ratio)
	return text.String()
}

func TestBetaDoesNotDependOnHowTheStudyIsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, inOrder := drawMember(t), []int{0, 1, 2}
		checked := func(text string) calibration.Situation { return must(t, calibration.Check, text).Current.Situations[0] }
		plain := checked(m.study(1, inOrder, "z*R - G - Q"))
		for what, text := range map[string]string{
			"units": m.study(rapid.SampledFrom([]float64{1e-9, 1e-3, 1e6, 1e12}).Draw(t, "unit"), inOrder, "z*R - G - Q"),
			"order": m.study(1, rapid.Permutation(inOrder).Draw(t, "order"), "z*R - G - Q"),
			"form":  m.study(1, inOrder, rapid.SampledFrom([]string{"1 - (G + Q)/(z*R)", "ln(z*R) - ln(G + Q)", "(z*R)^3 - (G + Q)^3", "1e8*(z - (Q + G)/R)"}).Draw(t, "g")),
		} {
			other := checked(text)
			near.Absolute(t, "β after a change of "+what, other.Beta, plain.Beta, 1e-7)
			near.Absolute(t, "importance after a change of "+what, other.Importance.Number("Q"), plain.Importance.Number("Q"), 1e-4)
		}
	})
}

func TestDesignUndoesCheck(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMember(t)
		text := m.study(1, []int{0, 1, 2}, "z*R - G - Q") + "target: current"
		near.Relative(t, "z", must(t, calibration.Design, text).Situations[0].Z, 2*m.ratio, 1e-7)
	})
}

// At the calibrated factor the objective is flat, which it would not be if the derivative of β were wrong.
func TestTheOptimumIsStationary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawMember(t)
		text := fmt.Sprintf(`
target: 3.5
variables:
  R: {dist: %s, mean: z^2, cov: %v*(1 + 1/(1 + z)), fractile: 5%%}
  Q: {dist: %s, mean: a, cov: %v, fractile: 98%%}
limit_state: R - 1 - Q
design: {variable: z, rules: [R_k >= 1.2 + f*Q_k]}
factors: {f: {value: 1.5, min: 0.5, max: 9}}
situations: {grid: {a: [0.5, 3]}}`, m.laws[0], m.covs[0], m.laws[2], m.covs[2])
		best := must(t, calibration.Run, text).Calibrated
		for _, step := range []float64{-1e-4, 1e-4} {
			r, err := attempt(calibration.Check, text, calibration.Options{Set: map[string]string{"f": fmt.Sprint(best.Factors.Number("f") + step)}})
			if err != nil || r.Current.Objective < best.Objective {
				t.Fatalf("a step of %v is better, or fails with %v", step, err)
			}
		}
	})
}
