package reference

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// The literal model is the judge of the engine, so it is itself held to closed forms.
func TestTheLiteralModelAgainstClosedForms(t *testing.T) {
	const variables = "period: 4 years\nvariables:\n  U: {dist: normal, mean: 0, std: 1}\n"
	const yearly = "  W: {dist: normal, mean: 0, std: 1, period: 1 year"
	phi := distuv.UnitNormal.CDF
	for text, pf := range map[string]float64{
		yearly + "}\nlimit_state: 2 - W":                                                           1 - math.Pow(phi(2), 4),
		yearly + ", extreme: min}\nlimit_state: 2 + W":                                             1 - math.Pow(phi(2), 4),
		yearly + ", interval: 1 year}\ntime: {variable: t, aim: yearly}\nlimit_state: 2 - t/4 - W": phi(-1),
		"limit_state: 1 - U\ngiven: [U >= 0]":                                                      2 * phi(-1),
		"  V: {dist: normal, mean: 0, std: 1}\ncorrelation: [[U, V, 0.5]]\nlimit_state: 2 - U - V": phi(-2 / math.Sqrt(3)),
	} {
		got := structuresOf(parse(variables + text))[0].simulate(40_000).failure
		if math.Abs(got.beta()-indexOf(pf)) > 4*got.betaError() {
			t.Errorf("β is %.3f, not %.3f, for\n%s", got.beta(), indexOf(pf), text)
		}
	}
}
