package calibration_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/near"
)

const proved = `
target: 3.3
parameters: {z: 1}
variables:
  R: {dist: normal, mean: 10, std: 1.5, fractile: 5%%}
  S: {dist: normal, mean: 4, std: 1}
  T: {dist: normal, mean: 3, std: 1}
%s
design: {variable: z, rules: [z*R_k >= gamma*S_k]}
factors: {gamma: {value: 2, min: 1, max: 3}}
given: [%s]
`

// betaWithin is that of z·R − S for an R known to lie between two values. Everything is linear and normal, so FORM is exact too.
func betaWithin(z, lo, hi float64, survives func(strength float64) float64) float64 {
	r := distuv.Normal{Mu: 10, Sigma: 1.5}
	return indexOf(quad.Fixed(func(x float64) float64 { return r.Prob(x) * (1 - survives(z*x)) }, lo, hi, 400, nil, 0) / (r.CDF(hi) - r.CDF(lo)))
}

var underS = distuv.Normal{Mu: 4, Sigma: 1}.CDF

func TestConditionsAgainstQuadrature(t *testing.T) {
	underBoth := func(strength float64) float64 { return underS(strength) * underS(strength+1) }
	for _, c := range []struct {
		limits, given string
		want          float64
	}{
		{"limit_state: z*R - S + 0*T", "R >= 7.5", betaWithin(1, 7.5, 25, underS)},
		{"limit_state: z*R - S + 0*T", "R <= 6.5", betaWithin(1, -5, 6.5, underS)},
		{"limit_state: z*R - S + 0*T", "R >= 7, 8 > R", betaWithin(1, 7, 8, underS)},
		{"limit_state: z*R - S", "T <= 3", 6 / math.Hypot(1.5, 1)},
		{"limit_state: z*R - S", "T^2 >= -1", 6 / math.Hypot(1.5, 1)},
		{"limit_states: {a: z*R - S, b: z*R - T}", "R >= 7", betaWithin(1, 7, 25, underBoth)},
	} {
		for method, tolerance := range map[string]float64{"form": 0.002, "integral": 0.005, "is": 0.06} {
			s := computed(t, calibration.Analyse, fmt.Sprintf(proved, c.limits, c.given), calibration.Options{Method: method}).Situations[0]
			near.Absolute(t, c.given+" by "+method, s.Beta, c.want, tolerance)
		}
	}
	given := computed(t, calibration.Analyse, fmt.Sprintf(proved, "limit_state: z*R - S + 0*T", "R >= 7"), calibration.Options{}).Situations[0].Given
	near.Absolute(t, "the condition's probability", given.Probability, distuv.UnitNormal.CDF(2), 1e-7)
	near.Absolute(t, "β without it", given.BetaWithout, 6/math.Hypot(1.5, 1), 1e-7)
}

// The sum of n squares of standard normal variables has the χ² distribution.
func TestTheProbabilityOfConditionsIsByTheMethod(t *testing.T) {
	for _, c := range []struct {
		squares      int
		bound        float64
		isSurprising bool
	}{
		{squares: 2, bound: 1},
		{squares: 6, bound: 0.6, isSurprising: true},
	} {
		variables := "  S: {dist: normal, mean: 0, std: 1}\n"
		var squares []string
		for i := range c.squares {
			variables += fmt.Sprintf("  x%d: {dist: normal, mean: 0, std: 1}\n", i)
			squares = append(squares, fmt.Sprintf("x%d^2", i))
		}
		text := fmt.Sprintf("variables:\n%slimit_state: 2 - S\ngiven: [%s <= %g]\n", variables, strings.Join(squares, " + "), c.bound)

		r := computed(t, calibration.Analyse, text, calibration.Options{Method: "integral"})
		want := distuv.ChiSquared{K: float64(c.squares)}.CDF(c.bound)
		near.Relative(t, text, r.Situations[0].Given.Probability, want, 0.01)
		near.Absolute(t, "β, which is independent of them", r.Situations[0].Beta, 2, 0.005)
		isWarning := func(w calibration.Warning) bool { return w.Code == "surprising-condition" }
		if slices.ContainsFunc(r.Warnings, isWarning) != c.isSurprising {
			t.Errorf("with a probability of %g, the warnings are %v", want, r.Warnings)
		}
	}
}

func TestRunAndDesignMeetTheTargetGivenAProofLoad(t *testing.T) {
	text := fmt.Sprintf(proved, "limit_state: z*R - S + 0*T", "z*R >= 6.8")
	for _, method := range []string{"form", "integral"} {
		options := calibration.Options{Method: method}
		for _, z := range []float64{computed(t, calibration.Run, text, options).Calibrated.Situations[0].Z, computed(t, calibration.Design, text, options).Situations[0].Z} {
			near.Absolute(t, "β by "+method, betaWithin(z, 6.8/z, 25, underS), 3.3, 0.007)
		}
	}
}

func TestAVariableFromDataIsItsPredictiveDistribution(t *testing.T) {
	cores := []float64{38.1, 40.4, 38.1, 31.3, 40.8, 38.6, 34.3, 39.2, 38.2, 37.9}
	logs := make([]float64, len(cores))
	for i, x := range cores {
		logs[i] = math.Log(x)
	}
	mean, std := stat.MeanStdDev(cores, nil)
	meanLn, stdLn := stat.MeanStdDev(logs, nil)
	student, widening := distuv.StudentsT{Sigma: 1, Nu: 9}, math.Sqrt(1.1)
	for keys, want := range map[string][2]float64{
		"dist: normal, fractile: 5%":    {indexOf(student.CDF((25 - mean) / (widening * std))), 32.211139},
		"dist: lognormal, fractile: 5%": {indexOf(student.CDF((math.Log(25) - meanLn) / (widening * stdLn))), 32.254496},
		"dist: normal, cov: 0.1":        {(mean - 25) / (widening * 0.1 * mean), mean},
	} {
		text := fmt.Sprintf("variables: {R: {%s, data: %s}}\nlimit_state: R - 25", keys, strings.ReplaceAll(fmt.Sprint(cores), " ", ", "))
		s := computed(t, calibration.Analyse, text, calibration.Options{}).Situations[0]
		near.Absolute(t, keys, s.Beta, want[0], 1e-7)
		near.Absolute(t, keys+": the characteristic value", s.Characteristic.Number("R"), want[1], 1e-6)
	}
}

func TestFaultsInEvidenceAreNamed(t *testing.T) {
	const normalR, load = "R: {dist: normal, mean: 10, std: 1}", ", Q: {dist: gumbel, mean: 3, std: 1, period: 1 year}"
	for _, c := range [][3]string{
		{"R: {dist: normal, data: [1, 2]}", "limit_state: R", "too few values"},
		{"R: {dist: normal, data: [2, 2, 2]}", "limit_state: R", "all 3 values are equal"},
		{"R: {dist: lognormal, data: [2, -2, 3]}", "limit_state: R", "1:44: the variable R: a lognormal variable is positive"},
		{"R: {dist: normal, data: [2, broken, 3]}", "limit_state: R", `"broken" is text`},
		{"R: {dist: normal, data: [2, 1, 3], mean: 2}", "limit_state: R", "takes no mean"},
		{"R: {dist: normal, data: [2, 1, 3], cov: 0}", "limit_state: R", "known cov must be above 0"},
		{"R: {dist: normal, data: [2, 1, 3], prior: {mean: 2}}", "limit_state: R", "mean and n go together"},
		{`R: {dist: normal, data: "38.1, 40.4, 39"}`, "limit_state: R", "put semicolons between the values"},
		{"R: {dist: normal, data: missing.csv}", "limit_state: R", "cannot read the data"},
		{normalR, "limit_state: R - 5\ngiven: R > 20", `the condition "R > 20" is practically impossible`},
		{normalR, "limit_state: R - 5\ngiven: [R > 11, R < 9]", "what is given is practically impossible"},
		{normalR, "limit_state: R - 5\ngiven: R > 6", "only if it weakens or meets a new load"},
		{normalR, "limit_state: R - t\ntime: {variable: t, survived: 30 years}", "the survival so far is practically impossible"},
		{normalR, "limit_state: R - t\ntime: t\ngiven: R > t", "cannot use the age"},
		{normalR, "limit_state: R - t\ntime: t\nparameters: {t: 1}", "cannot be given a value"},
		{normalR, "limit_state: R - t\ntime: {variable: t, aim: annual}", "unknown aim"},
		{"R: {dist: normal, mean: 10 - t, std: 1}", "limit_state: R\ntime: t", "cannot be a formula of the age"},
		{normalR + load, "limit_state: R - Q - t\ntime: t\ngiven: R > Q", "load of the period to come"},
		{normalR + load, "limit_state: R + Q - 9 - t\ntime: t", "Q varies in time, but its maximum is favourable"},
		{normalR + load + strings.Replace(load, "Q", "W", 1), "limit_state: R - Q - W - t\ntime: t", "needs an interval or a companion"},
		{normalR + strings.ReplaceAll(load+strings.Replace(load, "Q", "W", 1), "period", "interval"), "limit_state: R - Q - W\ntime: {aim: yearly}", "cannot allow for survival"},
		{"R: {dist: gumbel, mean: 3, std: 1, correlation_time: 1 day}", "limit_state: 9 - R", "Gaussian process"},
	} {
		s, _ := study.Parse("s.yaml", []byte("variables: {"+c[0]+"}\n"+c[1]))
		if _, err := calibration.Analyse(t.Context(), s, calibration.Options{}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s with %q gives %v, want %q", c[0], c[1], err, c[2])
		}
	}
}
