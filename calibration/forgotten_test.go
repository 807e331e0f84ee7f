package calibration_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
)

const withOneMoreVariable = `
parameters: {a: 0.4, t_k: 1}
variables:
  R: {dist: lognormal, nominal: 1, bias: 1.2, cov: 0.1}
  theta: {dist: lognormal, mean: 1, cov: 0.1}
  G: {dist: normal, nominal: 2, bias: 1, cov: 0.1, action: permanent}
  Q: {dist: gumbel, nominal: 3, bias: 0.6, cov: 0.3, action: imposed_B}
  T: {dist: normal, %s}
limit_state: %s
design: {variable: z, %s}
`

func TestALoadThatIsInNoRule(t *testing.T) {
	const (
		plain  = "mean: 1, cov: 0.1"
		byCode = "code: en1990-2002/6.10, rules: [z*R_k >= G_d + Q_d]"
		byHand = "rules: [z*R_k >= 1.35*G_k + 1.5*Q_k]"
	)
	for _, c := range []struct{ name, variable, g, design, forgotten string }{
		{"an action", plain + ", action: imposed_G", "z*R - G - Q - T", byCode, "T"},
		{"an action in any form", plain + ", action: wind", "ln(z*R/(G + Q + T))", byCode, "T"},
		{"a share of another load", "nominal: 0.2*Q_k, bias: 1, cov: 0.1", "z*R - G - Q - T", byCode, "T"},
		{"no action", plain, "z*R - G - Q - T", byCode, "T"},
		{"no code", plain, "z*R - theta*(G + Q + T)", byHand, "T"},
		{"shares of the load", plain, "z*R - a*(G + Q) - (1 - a)*T", byHand, "T"},
		{"a utilisation", plain, "1 - (G + max(Q, T))/(z*R)", byHand, "T"},
		{"a pressure from a speed", plain, "z*R - G - Q - 0.6*T^2", byHand, "T"},
		{"a choice", plain, "z*R - G - if(a < 1, Q + T, Q)", byHand, "T"},
		{"suction", "mean: -1, cov: 0.1", "z*R - G - Q + T", byHand, "T"},
		{"the rule has a load ratio too", "nominal: 2*a, bias: 1, cov: 0.1, action: wind", "z*R - a*(G + Q) - T",
			"rules: [z*R_k >= 2*a*(G_k + Q_k)]", "T"},

		{"a model uncertainty", plain, "theta*z*R - G - T*Q", byHand, ""},
		{"one in logarithms", plain, "ln(z*R) - ln(G + Q) - ln(T)", byHand, ""},
		{"an error with no mean", "mean: 0, std: 0.1", "z*R - G - Q - T", byHand, ""},
		{"a reserve of strength", plain, "z*R + (1 - a)*T - G - Q", byHand, ""},
		{"a loss of section", plain, "(z - 0.1*T)*R - G - Q", byHand, ""},
		{"a parameter stands for it", "nominal: t_k, bias: 1, cov: 0.1", "z*R - G - Q - T",
			"rules: [z*R_k >= 1.35*G_k + 1.5*(Q_k + t_k)]", ""},
		{"it follows from a load of the rule", "mean: 0.1*Q, cov: 0.1", "z*R - G - Q - T", byHand, ""},
		{"z stands for a weight", "mean: 0.01*z, cov: 0.1", "z*R - G - Q - T",
			"rules: [z*R_k >= 1.35*(G_k + 0.01*z) + 1.5*Q_k]", ""},
		{"the rule has it", plain + ", action: wind", "z*R - G - Q - T",
			"code: en1990-2002/6.10, rules: [z*R_k >= G_d + Q_d + 1.5*T_k]", ""},
	} {
		r := must(t, calibration.Check, fmt.Sprintf(withOneMoreVariable, c.variable, c.g, c.design))
		var got []string
		for _, name := range []string{"R", "theta", "G", "Q", "T"} {
			if says(r, "suspect-input", ": "+name+" is a load in the limit state") {
				got = append(got, name)
			}
		}
		if strings.Join(got, " ") != c.forgotten {
			t.Errorf("%s: warned of %q, want %q", c.name, got, c.forgotten)
		}
	}
}
