package calibration_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

func indexOf(pf float64) float64 { return -distuv.UnitNormal.Quantile(pf) }

const twoNormals = "variables: {U: {dist: normal, mean: 0, std: 1}, W: {dist: normal, mean: 0, std: 1}}\n"

// Each study has a closed form for Pf as a function of z, and so for the best factor and for the size on target.
func TestCalibrationAndDesignByEachMethod(t *testing.T) {
	for _, c := range []struct {
		method, limitState string
		pf                 func(z float64) float64
		tolerance          float64
	}{
		{"form", "limit_states: {a: z - U, b: 1.1*z - W}", func(z float64) float64 { return 1 - phi(z)*phi(1.1*z) }, 0.001},
		{"form", "limit_states: {a: z - U, b: z/3 - W}\nsystem: parallel(a, b)", func(z float64) float64 { return phi(-z) * phi(-z/3) }, 0.001},
		{"form", "limit_state: max(z - U, z - W)", func(z float64) float64 { return phi(-math.Sqrt2 * z) }, 1e-6}, // FORM's own value at the corner
		{"integral", "limit_state: max(z - U, z - W)", func(z float64) float64 { return phi(-z) * phi(-z) }, 0.005},
		{"integral", "limit_state: z^2 - U^2 - W^2", func(z float64) float64 { return math.Exp(-z * z / 2) }, 0.005},
		{"integral", "limit_states: {a: z - U, b: z + U}", func(z float64) float64 { return 2 * phi(-z) }, 0.005},
	} {
		text := twoNormals + c.limitState + "\ntarget: 3.5\ndesign: {variable: z, rules: [z >= f]}\nfactors: {f: {value: 2, min: 1.5, max: 6}}\ncalibration: {method: " + c.method + "}"
		what := c.method + " of " + c.limitState
		r := must(t, calibration.Run, text)
		near.Absolute(t, "current β by "+what, r.Current.Beta.Mean, indexOf(c.pf(2)), c.tolerance)
		near.Absolute(t, "calibrated β by "+what, indexOf(c.pf(r.Calibrated.Factors.Number("f"))), 3.5, c.tolerance)
		near.Absolute(t, "designed β by "+what, indexOf(c.pf(must(t, calibration.Design, text).Situations[0].Z)), 3.5, c.tolerance)
	}
}

func TestCalibrationWhereFORMHasNoAnswer(t *testing.T) {
	text := twoNormals + "limit_state: if(U > z, -1, 1)\ntarget: 3\ndesign: {variable: z, rules: [z >= f*k]}\nfactors: {f: {value: 2, min: 1, max: 6}}\nsituations: {grid: {k: [1, 1.2]}}\n"
	if _, err := attempt(calibration.Run, text, calibration.Options{}); !errors.Is(err, calibration.ErrNoAnswer) || !strings.Contains(err.Error(), "method integral") {
		t.Errorf("got %v", err)
	}
	r := must(t, calibration.Run, text+"calibration: {method: integral}")
	near.Absolute(t, "f", r.Calibrated.Factors.Number("f"), 3*2.2/2.44, 0.01)
	if s := r.Calibrated.Situations[0]; !math.IsNaN(s.FORMBeta) || !math.IsNaN(s.DesignPoint.Number("U")) {
		t.Errorf("there is a design point: %+v", s)
	}
}

func TestTheSORMOptimumIsStationary(t *testing.T) {
	text := twoNormals + "limit_state: z - U + k*W^2\ntarget: 3\ndesign: {variable: z, rules: [z >= f]}\nfactors: {f: {value: 1, min: 1, max: 6}}\n" +
		"situations: {grid: {k: [-0.08, 2]}}\ncalibration: {method: sorm}"
	best := must(t, calibration.Run, text).Calibrated
	for _, step := range []float64{-1e-3, 1e-3} {
		r, err := attempt(calibration.Check, text, calibration.Options{Set: map[string]string{"f": fmt.Sprint(best.Factors.Number("f") + step)}})
		if err != nil || r.Current.Objective < best.Objective {
			t.Errorf("a step of %v is better, or fails with %v", step, err)
		}
	}
}

func TestSamplingIsRepeatable(t *testing.T) {
	text := twoNormals + "limit_state: min(2.5 - U*W, k - U)\nsituations: {grid: {k: [2, 3]}}"
	for _, method := range []string{"mc", "lhs", "is", "directional", "line", "subset", "integral"} {
		output := func(workers int, seed uint64) string {
			r, err := attempt(calibration.Analyse, text, calibration.Options{Method: method, Workers: workers, Seed: &seed})
			var buffer bytes.Buffer
			if r.Seed = 0; err != nil || r.WriteJSON(&buffer) != nil {
				t.Fatal(err)
			}
			return buffer.String()
		}
		if one := output(1, 5); one != output(3, 5) || one == output(1, 6) {
			t.Errorf("%s depends on the workers, or not on the seed", method)
		}
	}
}

// A narrow resonance holds most of the probability, far from the design point. A large study must find it too.
func TestALargeStudyFindsAHiddenRegion(t *testing.T) {
	r := must(t, calibration.Analyse, twoNormals+"limit_state: 5 + 0*p - U - 6*exp(-((W - 3.5)/0.2)^2)\ncalibration: {method: integral}\n"+
		"situations: {grid: {p: {from: 0, to: 1, count: 33}}}")
	pf := 0.0
	for w := -8.0; w < 8; w += 0.001 {
		pf += 0.001 * distuv.UnitNormal.Prob(w) * phi(6*math.Exp(-(w-3.5)*(w-3.5)/0.04)-5)
	}
	for _, s := range r.Situations {
		near.Absolute(t, s.ID, s.Beta, indexOf(pf), 0.005)
	}
}

func TestTheDefaultCheck(t *testing.T) {
	r := must(t, calibration.Analyse, twoNormals+"limit_state: b - U - k*W^2\nsituations: {table: [{b: 2, k: 0}, {b: 3, k: 0.01}, {b: 3, k: 0.16}, {b: 4, k: 0}]}")
	c := r.Checks
	if c.SORMCount != 3 || c.SORMUndefined != 1 || c.IntegralCount != 2 || c.Integrals[0].ID != "row 1" || c.Integrals[1].ID != "row 3" || !warns(r, "form-inaccurate") {
		t.Fatalf("checks %+v, warnings %v", c, r.Warnings)
	}
	pf := 0.0
	for w := -8.0; w < 8; w += 0.01 {
		pf += 0.01 * distuv.UnitNormal.Prob(w) * phi(0.16*w*w-3)
	}
	near.Absolute(t, "largest difference", c.IntegralLargest, 3-indexOf(pf), 0.015)
}

func TestSensitivitiesAgainstRecomputing(t *testing.T) {
	text := func(changed string, ratio float64) string {
		numbers := map[string]float64{"Rm": 10, "Rs": 1.5, "Qm": 3, "Qs": 0.8, "Tm": 1, "Ts": 1, "c": 0.7, "rho": 0.3}
		numbers[changed] *= ratio
		return fmt.Sprintf(`parameters: {c: %v, rho: %v}
variables:
  R: {dist: weibull, mean: %v, std: %v, shift: 1}
  Q: {dist: gumbel, mean: %v, std: %v, period: 1 month}
  T: {dist: normal, mean: %v*Q/3, std: %v*c*sqrt(Q)/5, truncate: [0, 9]}
correlation: [[R, Q, rho]]
limit_state: R - c*Q - T`, numbers["c"], numbers["rho"], numbers["Rm"], numbers["Rs"], numbers["Qm"], numbers["Qs"], numbers["Tm"], numbers["Ts"])
	}
	s := analysed(t, text("", 1))
	got := s.Sensitivity
	for name, elasticity := range map[string]float64{"Rm": got.ByMean.Number("R"), "Rs": got.ByStd.Number("R"), "Qm": got.ByMean.Number("Q"), "Qs": got.ByStd.Number("Q"),
		"Tm": got.ByMean.Number("T"), "Ts": got.ByStd.Number("T"), "c": got.ByParameter.Number("c"), "rho": got.ByParameter.Number("rho")} {
		near.Absolute(t, name, elasticity, (analysed(t, text(name, 1.001)).Beta-analysed(t, text(name, 0.999)).Beta)/0.002/s.Beta, 1e-4)
	}
}

func TestElasticitiesOfVariablesGivenOtherwise(t *testing.T) {
	// R has the mean 10 and the spread 3, and S the mean 0 and the spread 4, so β = 2.
	s := analysed(t, "variables: {R: {dist: normal, nominal: 7, fractile: 0.15865525393145707, cov: 0.3}, S: {dist: normal, mu: 0, sigma: 4}}\nlimit_state: R - S").Sensitivity
	for what, c := range map[string][2]float64{"mean of R": {s.ByMean.Number("R"), 1}, "std of R": {s.ByStd.Number("R"), -0.36}, "mean of S": {s.ByMean.Number("S"), 0},
		"std of S": {s.ByStd.Number("S"), -0.64}, "omission of R": {s.Omission.Number("R"), 1.25}, "Cornell": {s.Cornell, 2}} {
		near.Absolute(t, what, c[0], c[1], 1e-6)
	}
}

func TestASingleSituationIsSwept(t *testing.T) {
	s := analysed(t, "parameters: {z: 2, std: 0.2}"+strings.Replace(normalPair, "std: 0.2", "std: std", 1)).Sensitivity
	if s.Swept != "z" || len(s.SweptValues) != 13 {
		t.Fatalf("%q is swept over %v", s.Swept, s.SweptValues)
	}
	for i, beta := range s.SweptBetas {
		near.Absolute(t, "β", beta, normalPairBeta(1.4+0.1*float64(i)), 1e-9)
	}
}

// ln S given H is normal about ln H, so ln S has the mean ln z and the spread 0.5.
func TestAConditionalVariableThatFollowsZ(t *testing.T) {
	s := must(t, calibration.Design, `
target: 3
variables:
  H: {dist: lognormal, mu_ln: ln(z), sigma_ln: 0.3, fractile: 50%}
  S: {dist: lognormal, mu_ln: ln(H), sigma_ln: 0.4, fractile: 50%}
limit_state: S - 1
design: {variable: z}`).Situations[0]
	near.Relative(t, "z", s.Z, math.Exp(1.5), 1e-7)
	near.Relative(t, "S_k", s.Characteristic.Number("S"), s.Z, 1e-9)
	near.Absolute(t, "α", s.Alpha.Number("H"), 0.6, 1e-6)
}

func TestAMethodThatDoesNotApplyNamesOneThatDoes(t *testing.T) {
	for _, c := range []struct {
		compute            computation
		text, method, says string
	}{
		{calibration.Analyse, "limit_states: {a: 3 - U, b: 3 - W}", "sorm", "form or integral"},
		{calibration.Analyse, "limit_state: 3 - U - W^2/6", "sorm", "1 + βκ ≤ 0; use the method integral"},
		{calibration.Analyse, "limit_state: max(2 - U, 2 - W)", "sorm", "corner of the limit state; use the method integral"},
		{calibration.Analyse, "limit_state: if(U > 2, -1, 1)", "is", "the method integral"},
		{calibration.Analyse, "limit_state: if(U > 2, -1, 1)", "line", "the method integral"},
		{calibration.Design, "limit_states: {a: z - U, b: z - W}\ntarget: -7.5\ndesign: {variable: z, range: [-20, 20]}", "integral", "too near 0 or 1"},
		{calibration.Check, "limit_state: 3 - U", "mc", "use the method integral"},
		{calibration.Analyse, "limit_state: 3 - U", "integarl", `did you mean "integral"?`},
		{calibration.Analyse, "limit_states: {a: 3 - U}\nsystem: series(a, c)", "form", `s.yaml:3:19: the system names "c"`},
	} {
		if _, err := attempt(c.compute, twoNormals+c.text, calibration.Options{Method: c.method}); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s of %s: got %v, want %q", c.method, c.text, err, c.says)
		}
	}
}
