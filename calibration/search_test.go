package calibration_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/near"
)

func TestOneFactorMeetsTheTarget(t *testing.T) {
	for rule, factorFor := range map[string]func(z float64) float64{
		"z >= f":        func(z float64) float64 { return z },
		"z^2*f >= 9":    func(z float64) float64 { return 9 / (z * z) },
		"exp(z) >= f^3": func(z float64) float64 { return math.Exp(z / 3) },
	} {
		r := must(t, calibration.Run, fmt.Sprintf("%starget: %v\nfactors: {f: {value: 1.2, min: 0.1, max: 100}}", sizedBy("z*R - S", "rules: ["+rule+"]"), normalPairBeta(2)))
		near.Relative(t, rule, r.Calibrated.Factors.Number("f"), factorFor(2), 1e-8)
		near.Relative(t, rule+": material", r.Calibrated.Material, 2/r.Current.Situations[0].Z, 1e-8)
	}
}

func TestAFactorInTheLimitState(t *testing.T) {
	r := must(t, calibration.Run, betaIsB+"target: 3\ndefine: {b: f*k}\nfactors: {f: {value: 1, min: 0, max: 5}}\nsituations: {grid: {k: [1, 2]}}")
	near.Relative(t, "f", r.Calibrated.Factors.Number("f"), 3*(1+2)/(1.0+4), 1e-8)
}

func TestFactorsThatTheDataDoNotDecide(t *testing.T) {
	study := sizedBy("z*R - S", "rules: [z >= a*b, z >= c]") + fmt.Sprintf("target: %v\n", normalPairBeta(2))
	r := must(t, calibration.Run, study+"factors: {a: {value: 1, min: 1, max: 3}, b: {value: 1.5, min: 1, max: 3}, c: {value: 0.7, min: 0.5, max: 1}}")
	f := r.Calibrated.Factors
	near.Relative(t, "a·b", f.Number("a")*f.Number("b"), 2, 1e-8)
	if f.Number("c") != 0.7 || !warns(r, "not-identifiable") || !warns(r, "no-effect") {
		t.Errorf("c = %v, warnings %v", f.Number("c"), r.Warnings)
	}
	r = must(t, calibration.Run, study+"factors: {a: {value: 3, min: 1, max: 1.1}, b: {value: 1, min: 1.5, max: 1.5}, c: {value: 1}}")
	if f := r.Calibrated.Factors; f.Number("a") != 1.1 || f.Number("b") != 1.5 || !warns(r, "at-bound") || r.Current.Factors.Number("a") != 3 {
		t.Errorf("factors %v, warnings %v", f, r.Warnings)
	}
	if r = must(t, calibration.Run, study+"factors: {a: 1, b: 2, c: 1}"); !warns(r, "nothing-to-calibrate") {
		t.Errorf("warnings %v", r.Warnings)
	}
}

func TestAnOptimumBeyondTheRangeIsNoAnswer(t *testing.T) {
	_, err := attempt(calibration.Run, sizedBy("z*R - S", "rules: [z >= f], range: [1, 1.5]")+"target: 4\nfactors: {f: {value: 1.2, min: 1, max: 3}}", calibration.Options{})
	if !errors.Is(err, calibration.ErrNoAnswer) || !strings.Contains(err.Error(), "f = 1.5") {
		t.Errorf("got %v", err)
	}
}

// Rules that take turns to govern give kinks and local minima. β has a closed form, so a lattice search can check the optimum.
func TestKinkedObjectivesAgainstALattice(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 12 {
		var rows [6][4]float64
		text := "variables: {R: {dist: normal, mean: 1, std: 0.1}, S: {dist: normal, mean: 1, std: s}}\nlimit_state: z*R - S\ntarget: 3.5\n" +
			"design: {variable: z, rules: [z >= p*a + (1 - p)*b, z >= q*b*c, z >= r*c]}\n" +
			"factors: {a: {value: 1.5, min: 1, max: 3}, b: {value: 1.5, min: 1, max: 3}, c: {value: 1.5, min: 1, max: 3}}\nsituations:\n  table:\n"
		for i := range rows {
			rows[i] = [4]float64{random.Float64(), 0.3 + 0.4*random.Float64(), 0.7 + 0.5*random.Float64(), 0.05 + 0.3*random.Float64()}
			text += fmt.Sprintf("    - {p: %v, q: %v, r: %v, s: %v}\n", rows[i][0], rows[i][1], rows[i][2], rows[i][3])
		}
		objective := func(x [3]float64) (sum float64) {
			for _, row := range rows {
				z := max(row[0]*x[0]+(1-row[0])*x[1], row[1]*x[1]*x[2], row[2]*x[2])
				miss := (z-1)/math.Sqrt(0.01*z*z+row[3]*row[3]) - 3.5
				sum += miss * miss / 6
			}
			return sum
		}
		set := must(t, calibration.Run, text).Calibrated
		found := [3]float64{set.Factors.Number("a"), set.Factors.Number("b"), set.Factors.Number("c")}
		near.Absolute(t, "objective", set.Objective, objective(found), 1e-10)
		for _, lattice := range []struct {
			centre [3]float64
			step   float64
		}{{[3]float64{2, 2, 2}, 1.0 / 15}, {found, 1e-3}, {found, 1e-5}} {
			for i := range 31 * 31 * 31 {
				x := lattice.centre
				for k, place := range [3]int{i % 31, i / 31 % 31, i / 961} {
					x[k] = min(max(x[k]+lattice.step*float64(place-15), 1), 3)
				}
				if objective(x) < set.Objective-1e-10 {
					t.Fatalf("%v gives %v, and the result %v gives %v in\n%s", x, objective(x), found, set.Objective, text)
				}
			}
		}
	}
}

// The nearest design point moves to the other side of the origin as f grows, which a warm start alone would miss.
func TestTheSearchNoticesAnotherDesignPoint(t *testing.T) {
	r := must(t, calibration.Run, "variables: {U: {dist: normal, mean: 0, std: 1}}\nlimit_state: (f - U)*(U + 7 - f)\ntarget: 4\nfactors: {f: {value: 1, min: 1, max: 6}}")
	near.Absolute(t, "f", r.Calibrated.Factors.Number("f"), 3.5, 1e-6)
}

func TestProgressAndCancellation(t *testing.T) {
	s, err := study.Read("../templates/eurocode.yaml")
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := 0
	_, err = calibration.Run(ctx, s, calibration.Options{Workers: 1, Progress: func(_ string, done, total int) {
		if last = done; done > total/2 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || last <= 405 || last > 420 {
		t.Errorf("stopped at %d with %v", last, err)
	}
}

func benchmark(b *testing.B, compute computation, template string) {
	s, err := study.Read("../templates/" + template + ".yaml")
	for err == nil && b.Loop() {
		_, err = compute(b.Context(), s, calibration.Options{})
	}
	if err != nil {
		b.Fatal(err)
	}
}

func BenchmarkCheckEurocode(b *testing.B)  { benchmark(b, calibration.Check, "eurocode") }
func BenchmarkRunEurocode(b *testing.B)    { benchmark(b, calibration.Run, "eurocode") }
func BenchmarkDesignEurocode(b *testing.B) { benchmark(b, calibration.Design, "eurocode") }
func BenchmarkRunDanish(b *testing.B)      { benchmark(b, calibration.Run, "danish") }
