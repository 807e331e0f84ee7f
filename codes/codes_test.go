package codes_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// A byHand gives the design effect from each action's effect, of which the variable ones are not negative.
type byHand struct {
	actions, factors string
	effect           func(g, q, s, w, x, y float64) float64
}

// eurocode has permanent load, office load, snow and wind. a and b are the two factors on unfavourable permanent load.
type eurocode struct {
	a, b, favourable, gamma, psiQ, psiS, psiW float64
	isAlone                                   bool // the first expression has no variable actions
}

func (c eurocode) byHand(factors string) byHand {
	return byHand{"permanent imposed_B snow wind", factors, func(g, q, s, w, _, _ float64) float64 {
		first := max(c.a*g, c.favourable*g)
		if !c.isAlone {
			first += c.gamma * (c.psiQ*q + c.psiS*s + c.psiW*w)
		}
		return max(first, max(c.b*g, c.favourable*g)+c.gamma*max(q+c.psiS*s+c.psiW*w, c.psiQ*q+s+c.psiW*w, c.psiQ*q+c.psiS*s+w))
	}}
}

func asce(snow, withOthers, withEarthquake float64) byHand {
	return byHand{"dead live snow wind roof_live earthquake", "", func(d, l, s, w, lr, e float64) float64 {
		return max(1.4*d, 1.2*d+1.6*l+max(0.5*lr, withOthers*s), 1.2*d+max(1.6*lr, snow*s)+max(l, 0.5*w),
			1.2*d+w+l+max(0.5*lr, withOthers*s), 0.9*d+w, 1.2*d+e+l+withEarthquake*s, 0.9*d+e)
	}}
}

func frequent(g, q, s, w, accident, _ float64) float64 {
	return g + accident + max(0.5*q, 0.3*q+0.2*s, 0.3*q+0.2*w)
}

var written = map[string]byHand{
	"en1990-2002/6.10":           eurocode{1.35, 1.35, 1, 1.5, 0.7, 0.5, 0.6, false}.byHand(""),
	"en1990-2002/6.10ab":         eurocode{1.1 * 1.35, 1.1 * 0.85 * 1.35, 1, 1.1 * 1.5, 0.7, 0.5, 0.6, false}.byHand("K_FI: 1.1"),
	"en1990-2002/set-a":          eurocode{1.1, 1.1, 0.9, 1.5, 0.7, 0.5, 0.6, false}.byHand(""),
	"en1990-2002/set-c":          eurocode{1, 1, 1, 1.3, 0.7, 0.5, 0.6, false}.byHand(""),
	"en1990-2002/characteristic": eurocode{1, 1, 1, 1, 0.7, 0.5, 0.6, false}.byHand(""),
	"en1990-2002/frequent":       {"permanent imposed_B snow wind", "", frequent},
	"en1990-2002/accidental":     {"permanent imposed_B snow wind accidental", "", frequent},
	"en1990-2002/quasi-permanent": {"permanent imposed_B snow wind imposed_E snow_high", "",
		func(g, q, _, _, stored, high float64) float64 { return g + 0.3*q + 0.8*stored + 0.2*high }},
	"en1990-2023/8.12": eurocode{1.35, 1.35, 1, 1.5, 0.7, 0.5, 0.6, false}.byHand(""),
	"en1990-2023/8.13": eurocode{0.9 * 1.35, 1, 1, 0.9 * 1.5, 0.7, 0.5, 0.6, false}.byHand("k_F: 0.9, xi: 0.7"), // ξ·γG is held at 1
	"en1990-2023/8.14": eurocode{1.35, 0.85 * 1.35, 1, 1.5, 0.7, 0.5, 0.6, true}.byHand(""),
	"en1990-2023/vc3":  eurocode{1, 1, 1, 1.3, 0.7, 0.5, 0.6, false}.byHand(""),
	"en1990-uk/6.10":   eurocode{1.35, 1.35, 1, 1.5, 0.7, 0.5, 0.5, false}.byHand(""),
	"en1990-uk/6.10ab": eurocode{1.35, 0.925 * 1.35, 1, 1.5, 0.7, 0.5, 0.5, false}.byHand(""),
	"en1990-de/6.10":   eurocode{1.35, 1.35, 1, 1.5, 0.7, 0.5, 0.6, false}.byHand(""),
	"en1990-fi/6.10ab": eurocode{1.35, 1.15, 0.9, 1.5, 0.7, 0.7, 0.6, true}.byHand("gamma_G_inf: 0.9"),
	"en1990-no/6.10ab": eurocode{1.35, 1.2, 1, 1.5, 0.7, 0.7, 0.6, false}.byHand(""),
	"en1990-nl/cc1":    eurocode{1.2, 1.1, 0.9, 1.35, 0.5, 0, 0, false}.byHand(""),
	"en1990-nl/cc2":    eurocode{1.35, 1.2, 0.9, 1.5, 0.5, 0, 0, false}.byHand(""),
	"en1990-nl/cc3":    eurocode{1.5, 1.3, 0.9, 1.65, 0.5, 0, 0, false}.byHand(""),
	"en1990-dk/6.10ab": {"permanent imposed_E snow wind temperature", "", func(g, e, s, w, t, _ float64) float64 {
		return max(1.2*g, 1.0*g, max(g, 0.9*g)+1.5*max(e+0.6*s+0.6*w+0.6*t, 0.8*e+s+0.3*w+0.6*t, 0.8*e+w+0.6*t, 0.8*e+0.6*s+0.3*w+t))
	}},
	"asce7-16/lrfd": asce(1.6, 0.5, 0.2),
	"asce7-22/lrfd": asce(1.0, 0.3, 0.15),
	"aashto/strength-i": {"components live wearing_surface", "",
		func(dc, ll, dw, _, _, _ float64) float64 { return max(1.25*dc, 0.9*dc) + 1.5*dw + 1.75*ll }},
	"ds409-1998/ultimate": {"permanent imposed_B snow", "psi_imposed_B: 0.5, psi_snow: 0.4", func(g, q, s, _, _, _ float64) float64 {
		return max(max(g, 0.8*g)+max(1.3*q+0.4*s, 0.5*q+1.5*s), max(1.15*g, 0.9*g)+max(q+0.4*s, 0.5*q+s))
	}},
}

// sized returns the design effect for each row of effects. form has a %s for their sum.
func sized(t testing.TB, code string, c byHand, form string, rows [][6]float64) ([]calibration.Situation, error) {
	t.Helper()
	text, sum := "limit_state: z - U\nvariables:\n  U: {dist: normal, mean: 0, std: 100}\n", "0"
	for i, action := range strings.Fields(c.actions) {
		text += fmt.Sprintf("  X%d: {dist: constant, value: 1, action: %s}\n", i, action)
		sum += fmt.Sprintf(" + e%d*X%[1]d_d", i%6)
	}
	text += fmt.Sprintf("design: {variable: z, code: %s, range: [-99, 99], rules: [z >= %s]}\nfactors: {%s}\nsituations:\n  table:\n", code, fmt.Sprintf(form, sum), c.factors)
	for _, e := range rows {
		text += fmt.Sprintf("    - {e0: %v, e1: %v, e2: %v, e3: %v, e4: %v, e5: %v}\n", e[0], e[1], e[2], e[3], e[4], e[5])
	}
	s, err := study.Parse("s.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	result, err := calibration.Check(t.Context(), s, calibration.Options{})
	if err != nil {
		return nil, err
	}
	return result.Current.Situations, nil
}

func TestEveryCodeAgainstACalculationByHand(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rows := make([][6]float64, 60)
	for i := range rows {
		for k := range rows[i] {
			rows[i][k] = math.Pow(random.Float64(), 3) * []float64{5, 5, 5, -1}[random.IntN(4)]
		}
	}
	for _, name := range codes.Names() {
		c, ok := written[name]
		if !ok {
			t.Errorf("%s has no calculation by hand", name)
			continue
		}
		// The second form is the same, but is not seen to be linear, so its combinations are searched.
		for _, form := range []string{"%s", "max(%s, -90)"} {
			situations, err := sized(t, name, c, form, rows)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			for i, e := range rows {
				for k := 1; k < len(e); k++ {
					switch actions := strings.Fields(c.actions); {
					case k >= len(actions):
						e[k] = 0
					case actions[k] == "wearing_surface" && e[k] < 0:
						e[k] *= 0.65 / 1.5
					case actions[k] != "accidental": // a favourable variable action is absent
						e[k] = max(e[k], 0)
					}
				}
				want := c.effect(e[0], e[1], e[2], e[3], e[4], e[5])
				if name == "en1990-dk/6.10ab" && slices.Min(rows[i][1:5]) < 0 {
					continue // a favourable leader may raise the others' ψ0, which the calculation by hand leaves out
				}
				near.Absolute(t, fmt.Sprint(name, rows[i]), situations[i].Z, want, 1e-9)
			}
		}
	}
}

func TestTheGoverningCombinationIsNamed(t *testing.T) {
	situations, err := sized(t, "en1990-2002/6.10ab", written["en1990-2002/6.10"], "%s", [][6]float64{{9, 1, 0, 0}, {-1, 1, -1, 2}})
	if err != nil {
		t.Fatal(err)
	}
	s := situations[1]
	got := fmt.Sprintf("%s; %s; %s; %.2f %.2f %.2f", situations[0].Combination, s.Combination, s.Leading, s.LoadFactors.Number("X0"), s.LoadFactors.Number("X1"), s.LoadFactors.Number("X2"))
	if want := "6.10a; 6.10b, X3 leading; X3; 1.00 1.05 0.00"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFactorThatIsNotConfirmedIsAskedFor(t *testing.T) {
	for _, c := range []struct {
		code, actions string
		permanent     float64
		says          string
	}{
		{"en1990-fi/6.10ab", "permanent wind", 1, ""},
		{"en1990-fi/6.10ab", "permanent wind", -1, "no value for gamma_G_inf"},
		{"en1990-2023/8.12", "permanent imposed_E wind", 1, "no value for psi0_imposed_E"},
		{"ds409-1998/ultimate", "permanent wind", 1, ""},
		{"ds409-1998/ultimate", "permanent wind snow", 1, "no value for psi_snow"},
		{"asce7-16/lrfd", "dead imposed_B", 1, `no action "imposed_B"; its actions are dead, live`},
	} {
		_, err := sized(t, c.code, byHand{actions: c.actions}, "%s", [][6]float64{{c.permanent, 1, 1}})
		if (err == nil) != (c.says == "") || !strings.Contains(fmt.Sprint(err), c.says) {
			t.Errorf("%s with %s: got %v, want %q", c.code, c.actions, err, c.says)
		}
	}
}

// EN 1991-1-1 does not combine the imposed load on a roof with snow or wind.
func TestEveryEurocodeKeepsARoofsLoadFromSnowAndWind(t *testing.T) {
	for _, name := range codes.Names() {
		if !strings.HasPrefix(name, "en1990") {
			continue
		}
		code, err := codes.BuiltIn(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, action := range code.Actions() {
			want := strings.HasPrefix(action, "snow") || action == "wind"
			if code.Excludes("imposed_H", action) != want || code.Excludes(action, "imposed_H") != want {
				t.Errorf("%s: that imposed_H and %s exclude each other should be %v", name, action, want)
			}
		}
	}
}

func TestACodeWrittenOutReadsBack(t *testing.T) {
	for _, name := range codes.Names() {
		code, err := codes.BuiltIn(name)
		if err != nil {
			t.Fatal(err)
		}
		again, err := codes.Parse(name, code.YAML())
		if diff := cmp.Diff(code, again, cmpopts.EquateNaNs()); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestBadCodeFiles(t *testing.T) {
	const start = "actions: {all: [dead]}\nfactors: {gamma: 1.2}\n"
	for text, says := range map[string]string{
		"":    "a YAML map",
		start: "no combinations",
		"extends: en1990-2002/6.10\nfactors: {gamma_q: 2}":      `did you mean "gamma_Q"?`,
		"factors: {a: {value: 1, replaced_by: b}}":              "must be a factor of the code",
		start + "exclusive: [[dead, daed]]":                     `did you mean "dead"?`,
		start + "exclusive: [dead, all]":                        "a list of lists",
		"format: 2":                                             "newer release",
		"extends: nothing":                                      "unknown code",
		"factors: {a: 1,5}":                                     "decimals with a point",
		start + "combinations: {a: {allways: {dead: gamma}}}":   `did you mean "always"?`,
		start + "combinations: {a: {always: {daed: gamma}}}":    `did you mean "dead"?`,
		start + "combinations: {a: {always: {dead: gama}}}":     `did you mean "gamma"?`,
		start + "combinations: {a: {always: {dead: [1,35]}}}":   "decimals with a point",
		start + "combinations: {a: {always: {dead: 1,35}}}":     `"35" is no action`,
		start + "combinations: {a: {always: {dead: gamma *} }}": "the formula ends",
	} {
		if _, err := codes.Parse("c.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: got %v, want %q", text, err, says)
		}
	}
}

func TestTargets(t *testing.T) {
	for _, target := range codes.Targets() {
		if beta, _, ok := codes.TargetFor(strings.ToUpper(target.Name), target.Years); !ok || beta != target.Beta || !(beta > 1 && beta < 6 && target.Years >= 1) {
			t.Errorf("%+v gives %v", target, beta)
		}
	}
	// 4.2 a year is 3.21 in 50 independent years, while EN 1990 has 3.3 beside it.
	converted, _, _ := codes.TargetFor("jcss/normal-cost/moderate", 50)
	stored, _, _ := codes.TargetFor("en1990-2002/RC1", 50)
	near.Absolute(t, "converted", converted, 3.21, 0.005)
	near.Absolute(t, "stored", stored, 3.3, 0)
}
