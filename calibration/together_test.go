package calibration_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// This file tests time, conditions and data together with the ways of deciding.

// repaired is weakest in the year before the age repair, whose hazard is exp(−z)·10·(exp(repair/10) − exp((repair − 1)/10)).
const repaired = `
target: 3
period: 12 years
time: {variable: t, aim: yearly}
parameters: {repair: 12}
variables: {Q: {dist: gumbel, location: 0, scale: 1, period: 1 year}}
limit_state: z - 0.1*if(t <= repair, t, t - repair) - Q
design: {variable: z, rules: [z >= f]}
factors: {f: {value: 8, min: 6, max: 10}}
`

func hazardBefore(repair, z float64) float64 {
	return math.Exp(-z) * 10 * (math.Exp(repair/10) - math.Exp((repair-1)/10))
}

func TestEachTrialFindsItsOwnWorstYear(t *testing.T) {
	r := with(t, calibration.Run, repaired, calibration.Options{Sweep: "repair=8,10"})
	for i, repair := range []float64{8, 10} {
		near.Absolute(t, fmt.Sprint("a repair at ", repair), r.Sweep[i].Factors.Number("f"), math.Log(hazardBefore(repair, 0)/-math.Log1p(-phi(-3))), 0.002)
	}
}

func TestAMissedYearDoesNotHideAmongLowerSituations(t *testing.T) {
	const families = "families:\n  plain: {situations: {grid: {x: {from: 0, to: 1, count: 30}}}}\n  mended: {parameters: {repair: 10}}"
	all := must(t, calibration.Check, repaired+families).Current.Situations
	near.Absolute(t, "the one that is repaired", all[30].Beta, indexOf(-math.Expm1(-hazardBefore(10, 8))), 0.001)
}

func TestWhatIfFollowsTheWorstYear(t *testing.T) {
	const text = `
period: 50 years
time: {variable: t, aim: yearly}
variables: {N: {dist: lognormal, mu_ln: 0, sigma_ln: 1.2}}
limit_state: z*N - t
design: {variable: z, rules: [z >= f]}
factors: {f: {value: 600, min: 60, max: 1000}}`
	sheet, err := must(t, calibration.Check, text).Details.WhatIf(t.Context())
	if err != nil || sheet.Why != "" {
		t.Fatal(sheet, err)
	}
	for _, z := range []float64{65, 90, 130, 300, 900} {
		failedBy, highest := func(age float64) float64 { return phi(math.Log(age/z) / 1.2) }, 0.0
		for age := 1.0; age <= 50; age++ {
			highest = max(highest, (failedBy(age)-failedBy(age-1))/(1-failedBy(age-1)))
		}
		near.Absolute(t, fmt.Sprint("z = ", z), sheet.Rows[0].Beta(z), indexOf(highest), 0.005)
	}
}

const proofLoaded = `
variables:
  R: {dist: lognormal, mean: 1, cov: 0.2, fractile: 5%}
  G: {dist: normal, mean: 1, cov: 0.1}
  Q: {dist: gumbel, mean: 0.6, cov: 0.2, nominal: 1}
limit_state: z*R - L*((1 - a)*G + a*Q)
given: z*R >= L*((1 - a)*G + a*proof)
`

func checkedAt(t *testing.T, text string, f, g float64) *calibration.Set {
	t.Helper()
	return with(t, calibration.Check, text, calibration.Options{Set: map[string]string{"f": fmt.Sprint(f), "g": fmt.Sprint(g)}}).Current
}

func TestRoundSectionsAfterAProofLoadAgainstEveryPoint(t *testing.T) {
	const text = proofLoaded + `
target: 4.6
parameters: {proof: 1.4}
design: {variable: z, sections: [0.8, 1, 1.2, 1.45, 1.7, 2, 2.4, 2.9, 3.5, 4.2], rules: [z*R_k >= L*(f*(1 - a) + g*a)]}
factors: {f: {value: 1.35, min: 0.8, max: 1}, g: {value: 1.5, min: 1.5, max: 1.7}}
situations: {grid: {a: [0.2, 0.5, 0.8], L: [1, 1.1]}}`
	r := with(t, calibration.Run, text, calibration.Options{Objective: "material", Step: "0.05"})
	least := math.Inf(1)
	for i := range 25 {
		set, material := checkedAt(t, text, 0.8+0.05*float64(i%5), 1.5+0.05*float64(i/5)), 0.0
		for k, s := range set.Situations {
			material += s.Weight * s.Z / r.Current.Situations[k].Z
		}
		if set.Beta.Min >= 4.6 {
			least = min(least, material)
		}
	}
	near.Absolute(t, "the least material", r.Rounded.Material, least, 1e-9)
}

func TestACalibratedProofLoadHasNoBetterNeighbour(t *testing.T) {
	const text = proofLoaded + `
target: 3.8
parameters: {L: 1}
define: {proof: g}
design: {variable: z, rules: [z*R_k >= f]}
factors: {f: {value: 1.1, min: 0.8, max: 1.6}, g: {value: 1.1, min: 0.6, max: 1.8}}
situations: {grid: {a: [0.2, 0.5, 0.8]}}`
	best := must(t, calibration.Run, text).Calibrated
	f, g := best.Factors.Number("f"), best.Factors.Number("g")
	for i := range 9 {
		if other := checkedAt(t, text, f+0.002*float64(i%3-1), g+0.004*float64(i/3-1)); other.Objective < best.Objective-1e-7 {
			t.Errorf("%v gives %g, and the calibrated %v gives %g", other.Factors, other.Objective, best.Factors, best.Objective)
		}
	}
	near.Absolute(t, "f by the integral", with(t, calibration.Run, text, calibration.Options{Method: "integral"}).Calibrated.Factors.Number("f"), f, 0.04)
}

func TestTheBiasOfShiftedDataScalesTheWholeVariable(t *testing.T) {
	const text = `
target: 3
variables: {R: {dist: normal, data: [10.2, 11.5, 9.1, 10.8], cov: 0.1, shift: 5, fractile: 5%}, S: {dist: normal, mean: 4, std: 1}}
limit_state: z*R - S
design: {variable: z, rules: [z*R_k >= f*S_k]}
factors: {f: {value: 1.5, min: 1, max: 4}}`
	r := with(t, calibration.Run, text, calibration.Options{Firmness: true})
	near.Absolute(t, "the mean", r.Families[0].Variables[0].Mean.Min, 15.4, 1e-9)
	for _, a := range r.Assumptions {
		if a.Kind == "bias" && a.Name == "R" {
			near.Absolute(t, "5 % weaker", a.Low.Factors.Number("f"), r.Calibrated.Factors.Number("f")/0.95, 1e-6)
			return
		}
	}
	t.Error("the bias of R was not changed")
}

// The shear governs the steering index, which then never reaches the target, although FORM's β does.
func TestDesignReachesATargetThatTheIndexDoesNot(t *testing.T) {
	const text = `
target: 4.1
period: 6 years
time: {variable: t, survived: 20 years}
variables:
  f: {dist: normal, mean: 1, std: 0.06}
  v: {dist: lognormal, mean: 1, cov: 0.15}
  k: {dist: lognormal, mean: 0.004, cov: 0.4}
  G: {dist: normal, mean: 1, cov: 0.15}
limit_states: {bending: W*f*(1 - k*t) - 0.8*G, shear: 1.1*v*(1 - k*t/2) - 0.5*G}
given: k*20 <= 0.1
`
	s := must(t, calibration.Design, text+"design: {variable: W, range: [1, 3]}").Situations[0]
	near.Absolute(t, "β at that size", analysed(t, text+fmt.Sprintf("parameters: {W: %v}", s.Z)).Beta, 4.1, 1e-3)
}
