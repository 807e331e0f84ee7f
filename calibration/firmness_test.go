package calibration_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// assumedStudy has a parameter for each assumption, so that an edited study can be calibrated from scratch.
const assumedStudy = `
target: TARGET
period: 50 years
parameters: {cov_R: 1, cov_G: 1, cov_Q: 1, bias_R: 1, bias_G: 1, bias_Q: 1, cov_R_steel: 1, cov_R_timber: 1, bias_R_steel: 1, bias_R_timber: 1, weight_steel: 1, weight_timber: 1}
variables:
  R: {dist: lognormal, mean: 1, cov: V*cov_own, fractile: 5%}
  G: {dist: normal, nominal: 1, bias: bias_G, std: 0.1*cov_G}
  Q: {dist: gumbel, nominal: 1, fractile: 98%, cov: SPREAD*cov_Q, period: 1 year}
limit_state: z*bias_own*R - (1 - a)*G - a*bias_Q*Q
design: {variable: z, rules: [z*R_k/m >= (1 - a)*gamma_G + a*gamma_Q]}
factors: {gamma_G: {value: 1.35, min: 0.8, max: 2}, gamma_Q: {value: 1.5, min: 1, max: 3}, gamma_M: {value: 1.3, min: 0.8, max: 2}}
situations: {grid: {a: [0.1, 0.4, 0.8]}}
families:
  steel: {weight: SHARE*weight_steel, parameters: {V: 0.07, m: 1, cov_own: cov_R_steel, bias_own: bias_R_steel}}
  timber: {weight: weight_timber, parameters: {V: 0.2, m: gamma_M, cov_own: cov_R_timber, bias_own: bias_R_timber}}
`

func TestAssumptionsAgainstRecalibration(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for _, c := range []struct {
		target  string
		options calibration.Options
	}{{"3.8", calibration.Options{}}, {"current", calibration.Options{Objective: "lind"}}, {"3.6", calibration.Options{BetaMin: "3.45"}},
		{"3.5", calibration.Options{Objective: "material"}}, {"3.7", calibration.Options{Objective: "minimax"}}} {
		text := strings.NewReplacer("TARGET", c.target, "SPREAD", fmt.Sprint(0.2+0.2*random.Float64()), "SHARE", fmt.Sprint(0.5+3*random.Float64())).Replace(assumedStudy)
		firm := c.options
		firm.Firmness = true
		r := with(t, calibration.Run, text, firm)
		if len(r.Assumptions) != 11 {
			t.Fatalf("%d assumptions, want the target, 2 weights and 4 each of c.o.v. and bias", len(r.Assumptions))
		}
		for i, a := range r.Assumptions {
			for _, side := range []calibration.Trial{a.Low, a.High} {
				edited := c.options
				if name := a.Kind + "_" + a.Name + strings.Replace(a.Where, "in ", "_", 1); a.Kind == "target" {
					edited.Target = fmt.Sprint(r.Target + side.At)
				} else {
					edited.Set = map[string]string{name: fmt.Sprint(side.At)}
				}
				for name, want := range with(t, calibration.Run, text, edited).Calibrated.Factors.All() {
					near.Absolute(t, fmt.Sprint(c, edited.Set, name), side.Factors.Number(name), want, 2e-5)
				}
			}
			if i > 0 && a.Move > r.Assumptions[i-1].Move+1e-6 {
				t.Errorf("%v is ranked below a smaller move", a)
			}
		}
	}
}

// A search steers these by an index that is not their β, and an assumption changes how far the two are apart.
func TestAssumptionsChangeTheCorrections(t *testing.T) {
	const text = `
parameters: {cov_R: 1, cov_S: 1, bias_R: 1, bias_S: 1}
variables:
  R: {dist: lognormal, mean: bias_R, cov: 0.15*cov_R, nominal: 1}
  S: {dist: gumbel, mean: bias_S, cov: 0.3*cov_S, nominal: 1}
  T: {dist: uniform, min: 0, max: 1}
design: {variable: z, rules: [z >= f]}
factors: {f: {value: 4, min: 2, max: 9}}
`
	for _, c := range [][2]string{
		{"target: 3.6\nlimit_state: z*R - S - T\ngiven: z*R >= 1.9 + T", "form"},
		{"target: current\nlimit_state: z*R - S - T\ngiven: z*R >= 1.9 + T", "form"},
		{"target: 3\nlimit_states: {a: z*R - S - T, b: z*R - 2.4 - T}", "form"},
		{"target: 3\nlimit_state: z*R - S - 2*T", "sorm"},
	} {
		for _, a := range with(t, calibration.Run, text+c[0], calibration.Options{Method: c[1], Firmness: true}).Assumptions {
			if a.Kind == "target" || a.Name == "T" {
				continue
			}
			for _, side := range []calibration.Trial{a.Low, a.High} {
				edited := calibration.Options{Method: c[1], Set: map[string]string{a.Kind + "_" + a.Name: fmt.Sprint(side.At)}}
				want := with(t, calibration.Run, text+c[0], edited).Calibrated.Factors.Number("f")
				near.Absolute(t, fmt.Sprint(c, edited.Set), side.Factors.Number("f"), want, 5e-4)
			}
		}
	}
}

// With normal variables, the factor that meets the target solves (f − 1)² = β²·(0.01·f² + s²).
func TestRangesAndSweeps(t *testing.T) {
	factor := func(beta, s float64) float64 {
		a, c := 1-0.01*beta*beta, 1-beta*beta*s*s
		return (1 + math.Sqrt(1-a*c)) / a
	}
	text := sizedBy("z*R - S", "rules: [z >= f]") + "target: 3.5\nfactors: {f: {value: 1.5, min: 1, max: 4}}\ncalibration: {ranges: {target: [3, 4]}}"
	if r := must(t, calibration.Run, text); r.Ranges != nil || r.Assumptions != nil {
		t.Error("firmness was not asked for")
	}
	r := with(t, calibration.Run, text, calibration.Options{Ranges: []string{"S.std=0.1:0.3"}, Sweep: "S.std=0.1:0.4:4"})
	near.Absolute(t, "lowest", r.Lowest.Number("f"), factor(3, 0.1), 1e-7)
	near.Absolute(t, "highest", r.Highest.Number("f"), factor(4, 0.3), 1e-7)
	for i, s := range []float64{0.1, 0.2, 0.3, 0.4} {
		near.Absolute(t, "swept", r.Sweep[i].Factors.Number("f"), factor(3.5, s), 1e-7)
	}
	for sweep, want := range map[string]string{"S.sd=1:2": `did you mean "S.std"`, "nothing=1,2": "--sweep nothing: the study has no factor or parameter", "f=1": "--sweep takes", "f=1:2:1.5": "the count"} {
		if _, err := attempt(calibration.Run, text, calibration.Options{Sweep: sweep}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", sweep, err)
		}
	}
}

func TestATrialThatABoundHoldsIsMarked(t *testing.T) {
	r := with(t, calibration.Run, sizedBy("z*R - S", "rules: [z >= f]")+fmt.Sprintf("target: %v\nfactors: {f: {value: 1.5, min: 1, max: 2.01}}", normalPairBeta(2)),
		calibration.Options{Firmness: true, BetaMin: "3.5"})
	for _, a := range r.Assumptions {
		if a.Kind == "cov" && (a.High.IsMet || len(a.High.AtBound) != 1 || !a.Low.IsMet || a.Low.AtBound != nil || !warns(r, "trial-limited")) {
			t.Errorf("%+v, %v", a, r.Warnings)
		}
	}
}
