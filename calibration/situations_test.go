package calibration_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// betaIsB makes each situation's β the value of b.
const betaIsB = "variables: {U: {dist: normal, mean: 0, std: 1}}\nlimit_state: b - U\n"

type outcome struct {
	ID           string
	Weight, Beta float64
}

func expectSituations(t *testing.T, situations []calibration.Situation, want []outcome) {
	t.Helper()
	var got []outcome
	for _, s := range situations {
		got = append(got, outcome{s.ID, s.Weight, s.Beta})
	}
	if diff := cmp.Diff(want, got, cmp.Comparer(func(a, b float64) bool { return math.Abs(a-b) < 1e-9 })); diff != "" {
		t.Error(diff)
	}
}

func TestRowsAreCrossedWithTheGrid(t *testing.T) {
	expectSituations(t, must(t, calibration.Analyse, betaIsB+`
parameters: {top: 0.4, c: 1}
define: {b: c + d + e}
situations:
  table:
    - {name: first, weight: 3, c: 2}
    - {weight: 1/2, top: 0.6}
  grid:
    d: [0, 1]
    e: {from: d/5, to: top, count: 2}
  weight: 1 + d`).Situations, []outcome{
		{"first / d=0, e=0", 3.0 / 21, 2}, {"first / d=0, e=0.4", 3.0 / 21, 2.4}, {"first / d=1, e=0.2", 6.0 / 21, 3.2}, {"first / d=1, e=0.4", 6.0 / 21, 3.4},
		{"row 2 / d=0, e=0", 0.5 / 21, 1}, {"row 2 / d=0, e=0.6", 0.5 / 21, 1.6}, {"row 2 / d=1, e=0.2", 1.0 / 21, 2.2}, {"row 2 / d=1, e=0.6", 1.0 / 21, 2.6}})
}

func TestFamiliesAreLaidOverTheTopLevel(t *testing.T) {
	const top = `
parameters: {b: 1}
variables:
  U: {dist: normal, mean: 0, std: 1}
  W: {dist: normal, mean: 0, std: only_in_c}
correlation: [[U, W, 0.5]]
limit_state: b - U
situations: {table: [{name: x, weight: 1}, {name: x, weight: 3, b: 4}]}
`
	expectSituations(t, must(t, calibration.Analyse, top+`
families:
  a:
  b: {parameters: {b: 2}, variables: {U: {std: 2}}}
  c: {parameters: {only_in_c: 1}, limit_state: b - U - W, situations: {}}`).Situations, []outcome{
		{"a / x (row 1)", 1.0 / 9, 1}, {"a / x (row 2)", 3.0 / 9, 4}, {"b / x (row 1)", 1.0 / 9, 1}, {"b / x (row 2)", 3.0 / 9, 2}, {"c", 1.0 / 9, 1 / math.Sqrt(3)}})
	expectSituations(t, must(t, calibration.Analyse, top+`
families:
  a: {weight: 20%}
  c: {weight: 0.3, parameters: {only_in_c: 1}, limit_state: b - U - W, situations: {}, correlation: []}`).Situations, []outcome{
		{"a / x (row 1)", 0.1, 1}, {"a / x (row 2)", 0.3, 4}, {"c", 0.6, 1 / math.Sqrt2}})
}

func TestTargets(t *testing.T) {
	set := must(t, calibration.Check, betaIsB+`
target: current
families:
  a: {situations: {grid: {b: [1, 2]}}}
  b: {situations: {grid: {b: [6]}}}
  c: {situations: {grid: {b: [3, 5]}}, target: current}
  d: {situations: {grid: {b: [1]}}, target: 2}`).Current
	for i, want := range []float64{3, 3, 3, 4, 4, 2} {
		near.Absolute(t, set.Situations[i].ID, set.Situations[i].Target, want, 1e-9)
	}
	near.Absolute(t, "objective", set.Objective, (4+1+9+1+1+1)/6.0, 1e-9)
	near.Absolute(t, "mean", set.Beta.Mean, 3, 1e-9)
	near.Absolute(t, "std", set.Beta.Std, math.Sqrt((4+1+9+0+4+4)/6.0), 1e-9)
}

func TestSetReachesParameters(t *testing.T) {
	set := calibration.Options{Set: map[string]string{"b": "2*1.5"}}
	for text, want := range map[string][]outcome{
		"":                                {{"situation 1", 1, 3}},
		"situations: {grid: {b: [1, 2]}}": {{"b=2*1.5", 1, 3}},
		"families: {a: {parameters: {b: 1}}, c: {situations: {table: [{b: 2}]}}}": {{"a", 0.5, 3}, {"c / row 1", 0.5, 3}},
		"parameters: {b: 5}\nfamilies: {a: {parameters: {b: 1}}, c: {}}":          {{"a", 0.5, 1}, {"c", 0.5, 3}},
	} {
		r, err := attempt(calibration.Analyse, betaIsB+text, set)
		if err != nil {
			t.Fatal(err)
		}
		expectSituations(t, r.Situations, want)
		if kept := want[0].Beta != 3; warns(r, "overridden") != kept {
			t.Errorf("%s: the warnings are %v", text, r.Warnings)
		}
	}
}

func TestAMisspeltOverrideIsWarnedOf(t *testing.T) {
	r := must(t, calibration.Analyse, betaIsB+"parameters: {beta_0: 1, label: roof}\ndefine: {b: beta_0}\nfamilies: {a: {parameters: {Beta_0: 2}}}")
	if diff := cmp.Diff([]calibration.Warning{{Code: "unused", Message: `s.yaml:5:29: Beta_0 is a parameter that no formula uses; did you mean "beta_0"?`}}, r.Warnings); diff != "" {
		t.Error(diff)
	}
}
