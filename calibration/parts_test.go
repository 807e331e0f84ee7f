package calibration_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// loaded returns a study whose z is the design value of an effect, since R_k is 1. Each load is written as its name,
// its action and its characteristic value, and may be followed by further keys. The limit state is z·R − g.
func loaded(loads []string, g, effect, design string) string {
	text := "period: 50 years\nvariables:\n  R: {dist: lognormal, nominal: 1, bias: 1.2, cov: 0.1}\n"
	for _, load := range loads {
		words := strings.Fields(load)
		keys := strings.Join(words[3:], " ")
		text += fmt.Sprintf("  %s: {dist: normal, nominal: %s, bias: 0.8, cov: 0.2, action: %s, %s}\n",
			words[0], words[2], words[1], keys)
	}
	if !strings.Contains(design, "code:") {
		design = "code: en1990-2002/6.10, " + design
	}
	return text + fmt.Sprintf("limit_state: z*R - (%s)\ndesign: {variable: z, rules: [%q], %s}\n",
		g, "z*R_k >= "+effect, design)
}

// The factors are those of EN 1990:2002: γ_G is 1.35 and γ_Q 1.5; ψ₀ is 0.7 for offices, 0 for roofs, 0.5 for snow and
// 0.6 for wind; ψ₁ is 0.5 for offices. In ASCE 7-22, row 3 is 1.2 D + 1.0 S + (L or 0.5 W), and row 4 has 1.0 W + 0.3 S.
func TestWhatOneActionIs(t *testing.T) {
	const asce = "code: asce7-22/lrfd"
	for _, c := range []struct {
		name, loads, effect, design string
		z                           float64
		combination                 string
		isShared                    bool
	}{
		{"parts lead together", "We wind 4; Wi wind 3", "We_d + Wi_d", "",
			2.7 + 1.5*7, "6.10, We and Wi leading", true},
		{"parts accompany together", "Q imposed_B 20; We wind 4; Wi wind 3", "Q_d + We_d + Wi_d", "",
			2.7 + 1.5*20 + 0.9*7, "6.10, Q leading", true},
		{"a part that helps stays", "Q imposed_B 20; We wind 4; Wi wind 3", "Q_d + We_d - Wi_d", "",
			2.7 + 1.5*20 + 0.9*(4-3), "6.10, Q leading", true},
		{"parts that help in sum are absent", "Q imposed_B 20; We wind 4; Wi wind -5", "Q_d + We_d + Wi_d", "",
			2.7 + 1.5*20, "6.10, Q leading", true},
		{"permanent variables stay apart", "P permanent 1", "-P_d", "",
			2.7 - 1, "6.10", false},
		{"directions", "Wx wind 4; Wy wind 3", "Wx_d + Wy_d", "exclusive: [[Wx, Wy]]",
			2.7 + 1.5*4, "6.10, Wx leading", false},
		{"directions that accompany", "Q imposed_B 20; Wx wind 3; Wy wind 4", "Q_d + Wx_d + Wy_d", "exclusive: [[Wx, Wy]]",
			2.7 + 1.5*20 + 0.9*4, "6.10, Q leading", false},
		{"a part of either direction", "Wx wind 3; Wy wind 4; Wi wind 1", "Wx_d + Wy_d + Wi_d", "exclusive: [[Wx, Wy]]",
			2.7 + 1.5*(4+1), "6.10, Wy and Wi leading", true},
		{"directions in parts", "Xe wind 4; Xi wind 1; Ye wind 3; Yi wind 2.5", "Xe_d + Xi_d + Ye_d + Yi_d",
			"exclusive: [[Xe, Ye], [Xe, Yi], [Xi, Ye], [Xi, Yi]]",
			2.7 + 1.5*5.5, "6.10, Ye and Yi leading", true},
		{"a direction that the rule does not read", "Wx wind 3; Wy wind 4; Wi wind 1", "Wi_d - Wx_d", "exclusive: [[Wx, Wy]]",
			2.7 + 1.5*1, "6.10, Wi leading", true},
		{"an exclusion takes the whole action", "Q imposed_B 20; We wind 4; Wi wind 3", "Q_d + We_d + Wi_d", "exclusive: [[Q, We]]",
			2.7 + 1.5*20, "6.10, Q leading", true},
		{"floors lead in turn", "Q1 imposed_B 3; Q2 imposed_B 4", "Q1_d + Q2_d", "separate: [[Q1, Q2]]",
			2.7 + 1.5*4 + 1.05*3, "6.10, Q2 leading", false},
		{"a third floor", "Q1 imposed_B 3; Q2 imposed_B 4; Q3 imposed_B 2", "Q1_d + Q2_d + Q3_d", "separate: [[Q1, Q2]]",
			2.7 + 1.5*4 + 1.05*5, "6.10, Q2 leading", true},
		{"a floor in parts", "Q1 imposed_B 3; Q2 imposed_B 4; Q3 imposed_B 2", "Q1_d + Q2_d + Q3_d", "separate: [[Q1, Q2], [Q3, Q2]]",
			2.7 + 1.5*5 + 1.05*4, "6.10, Q1 and Q3 leading", true},
		{"both keys", "Q1 imposed_B 4; Q2 imposed_B 3; S snow 1", "Q1_d + Q2_d + S_d", "separate: [[Q1, Q2]], exclusive: [[Q1, S]]",
			2.7 + 1.5*4 + 1.05*3, "6.10, Q1 leading", false},
		{"a roof's load or snow", "H imposed_H 0.75; S snow 0.6", "H_d + S_d", "",
			2.7 + 1.5*0.75, "6.10, H leading", false},
		{"snow and wind still meet", "H imposed_H 0.75; S snow 0.6; W wind 0.5", "H_d + S_d + W_d", "",
			2.7 + 1.5*0.6 + 0.9*0.5, "6.10, S leading", false},
		{"accidents", "Q imposed_B 3; A1 accidental 5; A2 accidental 7", "Q_d + A1_d + A2_d", "code: en1990-2002/accidental",
			2 + 7 + 0.5*3, "accidental, Q leading", false},
		{"parts in an or group", "S1 snow 9; S2 snow 2; W wind 1", "S1_d - S2_d + W_d", asce,
			2.4 + (9 - 2) + 0.5*1, "3", true},
		{"directions in an or group", "S snow 9; Wx wind 1; Wy wind 2", "S_d + Wx_d + Wy_d", asce + ", exclusive: [[Wx, Wy]]",
			2.4 + 9 + 0.5*2, "3", false},
	} {
		weight := "G permanent 2"
		if strings.HasPrefix(c.design, asce) {
			weight = "G dead 2"
		}
		loads := append(strings.Split(c.loads, "; "), weight)
		// The second form is the same, but is not seen to be linear, so its combinations are searched.
		for _, form := range []string{"G_d + %s", "max(G_d + %s, -90)"} {
			r := must(t, calibration.Check, loaded(loads, "G", fmt.Sprintf(form, c.effect), c.design))
			s := r.Current.Situations[0]
			near.Relative(t, c.name, s.Z, c.z, 1e-9)
			if s.Combination != c.combination || warns(r, "shared-action") != c.isShared {
				t.Errorf("%s: the combination is %q, want %q, and the warnings are %v", c.name, s.Combination, c.combination, r.Warnings)
			}
		}
	}
}

// everyState lists the factors of Q1, Q2, H, S, Wx, Wy and Wi in 6.10. The floors are separate, Wx and Wy exclusive,
// and Wi goes with either.
func everyState() (all [][7]float64) {
	const roof, snow, wind = 2, 3, 4
	psi := [5]float64{0.7, 0.7, 0, 0.5, 0.6}
	for present := range 1 << 5 {
		isPresent := func(action int) bool { return present>>action&1 == 1 }
		if isPresent(roof) && (isPresent(snow) || isPresent(wind)) {
			continue
		}
		for leader := range 5 {
			var f [5]float64
			for action := range 5 {
				switch {
				case isPresent(action) && action == leader:
					f[action] = 1.5
				case isPresent(action) && isPresent(leader):
					f[action] = 1.5 * psi[action]
				}
			}
			all = append(all, [7]float64{f[0], f[1], f[2], f[3], f[4], 0, f[4]}, [7]float64{f[0], f[1], f[2], f[3], 0, f[4], f[4]})
		}
	}
	return all
}

func TestTheWorstOfEveryStateOfTheActions(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 40 {
		loads := []string{"Q1 imposed_B", "Q2 imposed_B", "H imposed_H", "S snow", "Wx wind", "Wy wind", "Wi wind"}
		var x [7]float64
		for i := range loads {
			x[i] = 6*random.Float64() - 2
			loads[i] += fmt.Sprint(" ", x[i])
		}
		loads = append(loads, "G permanent 2")
		random.Shuffle(len(loads), func(i, j int) { loads[i], loads[j] = loads[j], loads[i] })

		var sum, curved float64
		for _, f := range everyState() {
			a, b := f[0]*x[0]+f[2]*x[2]+f[4]*x[4], f[1]*x[1]+f[3]*x[3]+f[5]*x[5]+f[6]*x[6]
			sum, curved = max(sum, a+b), max(curved, math.Hypot(a, b))
		}
		for form, want := range map[string]float64{"%s + %s": sum, "sqrt((%s)^2 + (%s)^2)": curved} {
			effect := "G_d + " + fmt.Sprintf(form, "Q1_d + H_d + Wx_d", "Q2_d + S_d + Wy_d + Wi_d")
			r := must(t, calibration.Check, loaded(loads, "G", effect, "separate: [[Q1, Q2]], exclusive: [[Wx, Wy]]"))
			near.Relative(t, fmt.Sprint(form, loads), r.Current.Situations[0].Z, 2.7+want, 1e-9)
		}
	}
}

var twoWinds = []string{"G permanent 2", "Wx wind 4", "Wy wind 3"}

func TestFamiliesLayTheirListsOverTheTopLevel(t *testing.T) {
	r := must(t, calibration.Check, loaded(twoWinds, "G + max(Wx, Wy)", "G_d + Wx_d + Wy_d", "exclusive: [[Wx, Wy]]")+`
families:
  inherits: {}
  clears: {design: {exclusive: []}}
  separates: {design: {exclusive: [], separate: [[Wx, Wy]]}}
  lacks one: {limit_state: z*R - G - Wy, design: {rules: [z*R_k >= G_d + Wy_d]}}`)
	for i, want := range []float64{2.7 + 1.5*4, 2.7 + 1.5*7, 2.7 + 1.5*4 + 0.9*3, 2.7 + 1.5*3} {
		near.Relative(t, r.Current.Situations[i].ID, r.Current.Situations[i].Z, want, 1e-9)
	}
}

func TestACodeFileSaysWhatExcludesWhat(t *testing.T) {
	loads := []string{"G permanent 2", "H imposed_H 3", "S snow 2", "W wind 1"}
	for keys, want := range map[string]float64{
		"":                          2.7 + 1.5*3,
		"exclusive: []":             2.7 + 1.5*3 + 0.75*2 + 0.9*1,
		"exclusive: [[wind, snow]]": 2.7 + 1.5*3 + 0.75*2,
		"exclusive: [[variable]]":   2.7 + 1.5*3,
		"actions: {permanent: permanent, variable: [imposed_H, snow, wind]}": 2.7 + 1.5*3,
	} {
		file := filepath.Join(t.TempDir(), "own.yaml")
		if err := os.WriteFile(file, []byte("extends: en1990-2002/6.10\n"+keys), 0o600); err != nil {
			t.Fatal(err)
		}
		r, err := attempt(calibration.Check, loaded(loads, "G", "G_d + H_d + S_d + W_d", ""), calibration.Options{Code: file})
		if err != nil {
			t.Fatal(err)
		}
		near.Relative(t, keys, r.Current.Situations[0].Z, want, 1e-9)
	}
}

// With R constant, β = 3 takes 1.2·z = 0.8·(2 + 4 − 1) + 3·0.16·√(2² + 4² + 1²), and the rule gives z = 2.7 + 3·γ_Q.
func TestCalibratingAFactorOnParts(t *testing.T) {
	text := loaded([]string{"G permanent 2", "We wind 4", "Wi wind 1"}, "G + We - Wi", "G_d + We_d - Wi_d", "")
	text = strings.Replace(text, "cov: 0.1", "cov: 0", 1)
	r := must(t, calibration.Run, text+"target: 3\nfactors: {gamma_Q: {min: 0.5, max: 2}}")
	z := (4 + 0.48*math.Sqrt(21)) / 1.2
	near.Absolute(t, "γ_Q", r.Calibrated.Factors.Number("gamma_Q"), (z-2.7)/3, 1e-5)

	sheet, err := r.Details.WhatIf(t.Context()) //nolint:staticcheck // it is the shortest way to the sheet's formulas
	if err != nil || sheet.Why != "" {
		t.Fatal(sheet, err)
	}
	var factors []float64
	for name, value := range r.Current.Factors.All() {
		if name == "gamma_Q" {
			value = 1.8
		}
		factors = append(factors, value)
	}
	near.Relative(t, "z on the What-if sheet", sheet.Rows[0].Size(factors), 2.7+3*1.8, 1e-12)
}

func says(r *calibration.Result, code, words string) bool {
	return slices.ContainsFunc(r.Warnings, func(w calibration.Warning) bool {
		return w.Code == code && strings.Contains(w.Message, words)
	})
}

func TestPartsThatTakeTurnsInTimeAreWarnedOf(t *testing.T) {
	const words = "Wx and Wy are parts of the action wind, but each has an interval or a companion"
	loads := []string{"G permanent 2", "Wx wind 4 interval: 1 year", "Wy wind 3 companion: {dist: constant, value: 1}"}
	for design, want := range map[string]bool{"": true, "separate: [[Wx, Wy]]": false, "exclusive: [[Wx, Wy]]": false} {
		text := loaded(loads, "G + Wx + Wy", "G_d + Wx_d + Wy_d", design) + "parameters: {z: 9}"
		for _, compute := range []computation{calibration.Check, calibration.Analyse} {
			if r := must(t, compute, text); says(r, "shared-action", words) != want {
				t.Errorf("with %q the warnings are %v", design, r.Warnings)
			}
		}
	}
}

func TestExclusiveLoadsThatTheLimitStateAddsAreWarnedOf(t *testing.T) {
	for g, want := range map[string]bool{
		"G + Wx + Wy":                   true,
		"Wx + G - 0.1*Wy":               true,
		"sqrt(Wx^2 + Wy^2) + G":         true,
		"G + max(Wx, Wy)":               false,
		"max(G + Wx, G + Wy)":           false,
		"max(Wx, Wy) + max(G*Wx, Wy)/9": false,
	} {
		r := must(t, calibration.Check, loaded(twoWinds, g, "G_d + Wx_d + Wy_d", "exclusive: [[Wx, Wy]]"))
		if says(r, "suspect-input", "Wx and Wy exclude each other") != want {
			t.Errorf("with %s the warnings are %v", g, r.Warnings)
		}
	}
}

func TestBadListsOfActions(t *testing.T) {
	for design, want := range map[string]string{
		"exclusive: [Wx, Wy]":                         "exclusive must be a list of lists",
		"separate: Wx":                                "separate must be a list of lists",
		"exclusive: [[Wx]]":                           "two or more variables",
		"exclusive: [[Wx, Wyy]]":                      `exclusive lists "Wyy", which is no random variable; did you mean "Wy"?`,
		"exclusive: [[Wx, Wx]]":                       "Wx is given twice",
		"exclusive: [[Wx, R]]":                        "R is listed under exclusive, but has no action",
		"exclusive: [[Wx, G]]":                        "its action permanent is permanent",
		"separate: [[Wx, G]]":                         "G cannot be listed under separate",
		"exclusive: [[Wx, Wy]], separate: [[Wy, Wx]]": "Wy and Wx are listed under both",
	} {
		text := loaded(twoWinds, "G + Wx + Wy", "G_d + Wx_d + Wy_d", design)
		_, err := attempt(calibration.Check, text, calibration.Options{})
		if got := fmt.Sprint(err); !strings.HasPrefix(got, "s.yaml:8:") || !strings.Contains(got, want) {
			t.Errorf("%s: got %v, want %q in line 8", design, err, want)
		}
	}

	text := normalPair + "design: {variable: z, rules: [z >= 2], exclusive: [[R, S]]}"
	if _, err := attempt(calibration.Check, text, calibration.Options{}); !strings.Contains(fmt.Sprint(err), "there is no code") {
		t.Errorf("without a code: got %v", err)
	}
}

// Eleven pairs can be chosen in 2048 ways.
func TestTooManyExclusionsAreRefused(t *testing.T) {
	loads, effect, pairs := []string{"G permanent 2"}, "G_d", ""
	for i := range 11 {
		loads = append(loads, fmt.Sprintf("X%d wind 1", i), fmt.Sprintf("Y%d wind 1", i))
		effect += fmt.Sprintf(" + X%d_d + Y%[1]d_d", i)
		pairs += fmt.Sprintf("[X%d, Y%[1]d], ", i)
	}
	_, err := attempt(calibration.Check, loaded(loads, "G", effect, "exclusive: ["+pairs+"]"), calibration.Options{})
	if !strings.Contains(fmt.Sprint(err), "more ways than the limit of 1000") {
		t.Errorf("got %v", err)
	}
}
