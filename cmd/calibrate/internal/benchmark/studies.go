//go:build unix

package main

import (
	"fmt"
	"strings"
)

// firstSituation is the first of the Eurocode study, as its current factors size it.
const firstSituation = `
parameters: {z: 1.72594416, aQ: 0.3, aG: 0.6}
variables:
  theta_R: {dist: lognormal, mean: 1.15, cov: 0.05}
  R: {dist: lognormal, mean: 1, cov: 0.05}
  theta_E: {dist: lognormal, mean: 1, cov: 0.10}
  G: {dist: normal, mean: 1, cov: 0.025}
  P: {dist: normal, mean: 1, cov: 0.10}
  theta_Q: {dist: lognormal, mean: 0.97, cov: 0.26}
  Q: {dist: gumbel, mean: 1, cov: 0.14}
limit_state: z*theta_R*R - theta_E*((1 - aQ)*(aG*G + (1 - aG)*P) + aQ*theta_Q*Q)
`

// manyFactors has two free load factors, and for each further one a material with 90 situations.
func manyFactors(free int) string {
	var factors, families strings.Builder
	for i := range free - 2 {
		fmt.Fprintf(&factors, "  gamma_M%d: {value: 1.2, min: 0.9, max: 2}\n", i)
		cov := 0.05 + 0.15*float64(i)/float64(free)
		fmt.Fprintf(&families, "  material %d: {parameters: {gamma_M: gamma_M%[1]d, V_R: %.3f}}\n", i, cov)
	}

	return `
target: 3.8
variables:
  theta_R: {dist: lognormal, mean: 1, cov: 0.07}
  R: {dist: lognormal, mean: 1, cov: V_R, fractile: 5%}
  theta_E: {dist: lognormal, mean: 1, cov: 0.10}
  G: {dist: normal, mean: 1, cov: V_G}
  theta_Q: {dist: lognormal, mean: 1, cov: 0.10}
  Q: {dist: gumbel, mean: 1, cov: V_Q, fractile: 90%}
limit_state: z*theta_R*R - theta_E*((1 - aQ)*G + aQ*theta_Q*Q)
design: {variable: z, rules: [z*R_k/gamma_M >= (1 - aQ)*1.25*G_k + aQ*gamma_Q*Q_k]}
situations:
  table: [{V_Q: 0.15, gamma_Q: gamma_W}, {V_Q: 0.35, gamma_Q: gamma_S}]
  grid: {V_G: [0.04, 0.07, 0.10], aQ: {from: 0.1, to: 0.8, count: 15}}
factors:
  gamma_W: {value: 1.5, min: 1, max: 2.5}
  gamma_S: {value: 1.5, min: 1, max: 2.5}
` + factors.String() + "families:\n" + families.String()
}

// manyVariables has a resistance, a variable load, and permanent loads for the rest, in 20 situations.
func manyVariables(count int) string {
	laws := []string{"normal", "lognormal", "gumbel"}
	var variables, sum strings.Builder
	for i := range count - 2 {
		fmt.Fprintf(&variables, "  G%d: {dist: %s, mean: 1, cov: 0.3}\n", i, laws[i%len(laws)])
		fmt.Fprintf(&sum, " + G%d", i)
	}

	return fmt.Sprintf(`
target: 3.8
variables:
  R: {dist: lognormal, mean: 1, cov: 0.12, fractile: 5%%}
  Q: {dist: gumbel, mean: 1, cov: 0.25, fractile: 90%%}
%slimit_state: z*R - (1 - aQ)*(0%s)/%d - aQ*Q
design: {variable: z, rules: [z*R_k >= (1 - aQ)*gamma_G + aQ*gamma_Q*Q_k]}
situations: {grid: {aQ: {from: 0.1, to: 0.8, count: 20}}}
factors: {gamma_G: {value: 1.35, min: 1, max: 2}, gamma_Q: {value: 1.5, min: 1, max: 3}}
`, &variables, &sum, count-2)
}
