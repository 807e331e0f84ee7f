package calibration_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

var studies = flag.Int("studies", 24, "how many random studies the decisions are tested on")

// A randomStudy has normal variables, so that its β and its objective have closed forms. Its factors are f0, f1 and so on, from 1 to 2.
type randomStudy struct {
	factors          int
	objective        string
	floor            float64 // or 0
	isKinked, isTied bool    // it has a second rule; it has a constraint
	rows             []randomRow
}

type randomRow struct {
	weight, share, spread, second float64
	resistance, load              int // factors
}

func newRandomStudy(random *rand.Rand, number int) randomStudy {
	s := randomStudy{factors: 3 + random.IntN(4), objective: []string{"beta", "pf", "log-pf", "lind", "minimax", "material"}[number%6],
		isKinked: random.IntN(2) == 0, isTied: random.IntN(3) == 0}
	if random.IntN(2) == 0 || s.objective == "material" {
		s.floor = 2.7 + 0.7*random.Float64()
	}
	for i := range 8 {
		s.rows = append(s.rows, randomRow{0.2 + random.Float64(), random.Float64(), 0.12 + 0.25*random.Float64(), 1.1 + 0.4*random.Float64(),
			1 + i%(s.factors/2), 1 + s.factors/2 + i%max(1, s.factors-1-s.factors/2)})
	}
	return s
}

func (s randomStudy) text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "target: 3.5\nvariables: {R: {dist: normal, mean: 1, std: 0.1}, S: {dist: normal, mean: 1, std: spread}}\nlimit_state: z*R - S\ncalibration:\n  objective: %s\n", s.objective)
	if s.floor > 0 {
		fmt.Fprintf(&text, "  beta_min: %v\n", s.floor)
	}
	if s.isTied {
		text.WriteString("  constraints: [f0*f1 >= 2.2, f2 <= f0 + 0.1]\n")
	}
	text.WriteString("design:\n  variable: z\n  rules:\n    - z >= (0.3 + 0.7*m)*(share*f0 + (1 - share)*q)\n")
	if s.isKinked {
		text.WriteString("    - z >= second*f0\n")
	}
	text.WriteString("factors:\n")
	for i := range s.factors {
		fmt.Fprintf(&text, "  f%d: {value: 1.4, min: 1, max: 2}\n", i)
	}
	text.WriteString("situations:\n  table:\n")
	for _, r := range s.rows {
		fmt.Fprintf(&text, "    - {weight: %v, share: %v, spread: %v, second: %v, m: f%d, q: f%d}\n", r.weight, r.share, r.spread, r.second, r.resistance, r.load)
	}
	return text.String()
}

func (s randomStudy) size(r randomRow, f []float64) float64 {
	z := (0.3 + 0.7*f[r.resistance]) * (r.share*f[0] + (1-r.share)*f[r.load])
	if s.isKinked {
		return max(z, r.second*f[0])
	}
	return z
}

// value is infinite for factors that break a requirement.
func (s randomStudy) value(f []float64) float64 {
	if s.isTied && (f[0]*f[1] < 2.2-1e-7 || f[2] > f[0]+0.1+1e-7) {
		return math.Inf(1)
	}
	var sum, weights, largest float64
	for _, r := range s.rows {
		z := s.size(r, f)
		beta := (z - 1) / math.Sqrt(0.01*z*z+r.spread*r.spread)
		if beta < s.floor-1e-9 {
			return math.Inf(1)
		}
		d, term := beta-3.5, 0.0
		switch s.objective {
		case "beta":
			term = d * d
		case "pf":
			term = math.Pow(phi(-beta)/phi(-3.5)-1, 2)
		case "log-pf":
			term = math.Pow(math.Log10(phi(-beta)/phi(-3.5)), 2)
		case "lind":
			term = 4.35*d + math.Exp(-4.35*d) - 1
		case "material":
			term = z / s.size(r, []float64{1.4, 1.4, 1.4, 1.4, 1.4, 1.4})
		}
		sum, weights, largest = sum+r.weight*term, weights+r.weight, max(largest, math.Abs(d))
	}
	if s.objective == "minimax" {
		return largest
	}
	return sum / weights
}

func valuesOf(factors calibration.Values) (numbers []float64) {
	for _, number := range factors.All() {
		numbers = append(numbers, number)
	}
	return numbers
}

// bruteForce returns the least value on the lattice.
func (s randomStudy) bruteForce(perAxis int) float64 {
	least, f := math.Inf(1), make([]float64, s.factors)
	for code := range int(math.Pow(float64(perAxis), float64(s.factors))) {
		for i := range f {
			f[i], code = 1+float64(code%perAxis)/float64(perAxis-1), code/perAxis
		}
		least = min(least, s.value(f))
	}
	return least
}

// Each lattice has more points than the search would try one by one.
func TestOptimaAndRoundValuesAgainstBruteForce(t *testing.T) {
	for number := range *studies {
		random := rand.New(rand.NewPCG(uint64(number), 7))
		s := newRandomStudy(random, number)
		perAxis := map[int]int{3: 41, 4: 21, 5: 11, 6: 6}[s.factors]
		t.Run(fmt.Sprint(number), func(t *testing.T) {
			t.Parallel()
			r, err := attempt(calibration.Run, s.text(), calibration.Options{Step: fmt.Sprint(1 / float64(perAxis-1)), Workers: 1})
			if err != nil || r.Unmet != nil || !r.RoundingIsExact {
				t.Fatalf("%v, or not met, or not exact, in\n%s", err, s.text())
			}
			found := valuesOf(r.Calibrated.Factors)
			near.Relative(t, "the objective", r.Calibrated.Objective, s.value(found), 1e-7)
			near.Relative(t, "the best on the lattice", s.value(valuesOf(r.Rounded.Factors)), s.bruteForce(perAxis), 1e-7)
			if r.Calibrated.Objective > r.Rounded.Objective*(1+1e-6) {
				t.Errorf("the optimum, %v, is above a rounded set's %v", r.Calibrated.Objective, r.Rounded.Objective)
			}
			for trial := range 20_000 {
				f := slices.Clone(found)
				for i := range f {
					f[i] = min(max(f[i]+random.NormFloat64()*math.Pow(10, -2-float64(trial%3)), 1), 2)
				}
				if s.value(f) < r.Calibrated.Objective*(1-1e-6) {
					t.Fatalf("%v gives %v, and the result %v gives %v", f, s.value(f), found, r.Calibrated.Objective)
				}
			}
		})
	}
}

// twoLoads has z = share·a + (1 − share)·b, and the β of normalPair.
const twoLoads = normalPair + `
target: 3.5
design: {variable: z, rules: [z >= share*a + (1 - share)*b]}
factors: {a: {value: 1.5, min: 1, max: 2.2}, b: {value: 1.5, min: 1, max: 3}}
situations: {grid: {share: [0, 0.5, 1]}}
`

func with(t tester, compute computation, text string, options calibration.Options) *calibration.Result {
	t.Helper()
	r, err := attempt(compute, text, options)
	if err != nil {
		t.Fatalf("%v\nin the study\n%s", err, text)
	}
	return r
}

func TestAFloorOutOfReach(t *testing.T) {
	r := with(t, calibration.Run, twoLoads, calibration.Options{BetaMin: "6", Step: "0.5"})
	near.Absolute(t, "the best floor", r.Calibrated.Beta.Min, normalPairBeta(2.2), 1e-7)
	near.Absolute(t, "the best floor in steps", r.Rounded.Beta.Min, normalPairBeta(2), 1e-9)
	if !slices.Equal(r.Blocking, []string{"share=1"}) || len(r.Unmet) != 1 || !strings.Contains(r.Unmet[0].Message, "possible is 4.036") {
		t.Errorf("blocked by %v: %v", r.Blocking, r.Unmet)
	}
	if r = with(t, calibration.Run, twoLoads, calibration.Options{BetaMin: "4", Step: "0.5"}); r.Blocking != nil || len(r.Unmet) != 1 || r.Alternatives[0].IsMet {
		t.Errorf("a floor that only the step breaks: %v, %v", r.Blocking, r.Unmet)
	}
}

// The search's curves are good to about 1e-5, which must not decide on which side of the floor a set falls.
func TestARoundSetJustAtTheFloor(t *testing.T) {
	for gap, want := range map[float64]float64{-1e-6: 2.05, 1e-6: 2.1} {
		r := with(t, calibration.Run, twoLoads, calibration.Options{BetaMin: fmt.Sprint(normalPairBeta(2.05) + gap), Step: "0.05"})
		if got := r.Rounded.Factors.Number("a"); got != want || r.Unmet != nil {
			t.Errorf("%v from the floor: a = %v, %v", gap, got, r.Unmet)
		}
	}
}

func TestCostlyMethodsKeepTheFloor(t *testing.T) {
	for _, method := range []string{"sorm", "integral"} {
		r := with(t, calibration.Run, strings.Replace(twoLoads, "S: {dist: normal", "S: {dist: gumbel", 1), calibration.Options{Method: method, Target: "2", BetaMin: "2.8", Step: "0.05"})
		if lowest := r.Calibrated.Beta.Min; lowest < 2.8 || lowest > 2.805 || r.Rounded.Beta.Min < 2.8 || r.Unmet != nil {
			t.Errorf("%s: the lowest β is %v, and rounded %v", method, lowest, r.Rounded.Beta.Min)
		}
	}
}

func TestTheNearestOfEqualOptima(t *testing.T) {
	study := fmt.Sprintf("target: %v\nfactors: {a: {value: 1, min: 0.5, max: 3}, b: {value: 1.2, min: 0.5, max: 3}}\n", normalPairBeta(2))
	r := must(t, calibration.Run, sizedBy("z*R - S", "rules: [z >= 0.25*a + 0.75*b]")+study)
	near.Absolute(t, "a, projected on the line", r.Calibrated.Factors.Number("a"), 1+0.25*0.85/0.625, 1e-6)
	if !strings.Contains(fmt.Sprint(r.Warnings), "only a + 3·b is determined") {
		t.Errorf("warnings %v", r.Warnings)
	}
	r = must(t, calibration.Run, sizedBy("z*R - S", "rules: [z >= a*b^2]")+study)
	a, b := r.Calibrated.Factors.Number("a"), r.Calibrated.Factors.Number("b")
	near.Absolute(t, "a·b²", a*b*b, 2, 1e-8)
	near.Absolute(t, "the way from the current values, along the curve", (a-1)*2*a-(b-1.2)*b, 0, 1e-6)
	if !strings.Contains(fmt.Sprint(r.Warnings), "only a·b^2 is determined") {
		t.Errorf("warnings %v", r.Warnings)
	}
}

// With one situation, the design point's own factors meet the target, so the pull ends on them.
func TestThePullEndsAtTheDesignPoint(t *testing.T) {
	r := with(t, calibration.Run, sizedBy("z*R - S", "rules: [z*R_k/m >= gamma_S*S_k]")+fmt.Sprintf("target: %v\n", normalPairBeta(2))+
		"factors: {m: {value: 1, min: 1, max: 3, of: R}, gamma_S: {value: 1, min: 1, max: 3}}", calibration.Options{Pull: "1"})
	near.Absolute(t, "m", r.Calibrated.Factors.Number("m"), 1/0.75, 1e-7) // α² is ½ for both, so each gives half of the margin of 1
	near.Absolute(t, "gamma_S", r.Calibrated.Factors.Number("gamma_S"), 1.5, 1e-7)
}

func TestTheLeastMaterialForEachFloor(t *testing.T) {
	r := with(t, calibration.Run, twoLoads, calibration.Options{MaterialCurve: true, Target: "4"})
	for _, trial := range r.MaterialCurve {
		near.Absolute(t, "β of the material", normalPairBeta(1.5*trial.Material), trial.At, 1e-5)
	}
	near.Absolute(t, "the end of the curve", r.MaterialCurve[len(r.MaterialCurve)-1].At, normalPairBeta(2.2), 1e-6)
	if _, err := attempt(calibration.Run, sizedBy("R/z - S", "rules: [z*f <= 1]")+"target: 3\nfactors: {f: {value: 2, min: 1, max: 3}}", calibration.Options{Objective: "material"}); err == nil || !strings.Contains(err.Error(), "add a cost") {
		t.Errorf("the least span: %v", err)
	}
}
