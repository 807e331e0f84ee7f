package codes_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// danishUplift has a weight of 10 that loads the member, and one of 8 that relieves it.
const danishUplift = `
target: 3.8
period: 50 years
variables:
  R: {dist: lognormal, mean: 1, cov: 0.1, fractile: 5%%}
  G1: {dist: normal, mean: 10, cov: 0.10, action: permanent}
  G2: {dist: normal, mean: 8, cov: 0.10, action: permanent}
  W: {dist: gumbel, mean: 0.2, cov: 0.3, nominal: %v, action: wind}
limit_state: z*R - G1 + G2 - W
design: {variable: z, code: %s, rules: [z*R_k >= G1_d - G2_d + W_d]}
factors: {%s}
`

func TestDenmarksFavourableFactors(t *testing.T) {
	const (
		danish = "en1990-dk/6.10ab"
		// The 5 % fractile of R is exp(−σ²/2 − 1.644854·σ), with σ² = ln 1.01.
		strength = 0.8444654
	)
	folder := t.TempDir()
	own := "extends: " + danish + "\nfactors: {gamma_G_inf: 0.8}\n"
	if err := os.WriteFile(filepath.Join(folder, "own.yaml"), []byte(own), 0o600); err != nil {
		t.Fatal(err)
	}

	for _, c := range []struct {
		name, code, factors string
		set                 map[string]string
		wind, effect        float64
	}{
		{"6.10a", danish, "", nil, 0.36, 1.2*10 - 1.0*8},
		{"6.10b", danish, "", nil, 4, 10 - 0.9*8 + 1.5*4},
		{"no K_FI where favourable", danish, "K_FI: 1.1", nil, 0.36, 1.1*1.2*10 - 1.0*8},
		{"one factor in 6.10a", danish, "gamma_G_inf: 0.8", nil, 0.36, 1.2*10 - 0.8*8},
		{"one factor in 6.10b", danish, "gamma_G_inf: 1", nil, 4, 10 - 1.0*8 + 1.5*4},
		{"one factor as an option", danish, "", map[string]string{"gamma_G_inf": "0.8"}, 0.36, 1.2*10 - 0.8*8},
		{"one factor in a code file, 6.10a", "own.yaml", "", nil, 0.36, 1.2*10 - 0.8*8},
		{"one factor in a code file, 6.10b", "own.yaml", "", nil, 4, 10 - 0.8*8 + 1.5*4},
		{"the particular one first", danish, "gamma_G_inf: 0.8, gamma_G_inf_a: 0.9", nil, 0.36, 1.2*10 - 0.9*8},
	} {
		text := fmt.Sprintf(danishUplift, c.wind, c.code, c.factors)
		s, err := study.Parse(filepath.Join(folder, "s.yaml"), []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		result, err := calibration.Check(t.Context(), s, calibration.Options{Set: c.set})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		near.Relative(t, c.name, result.Current.Situations[0].Z, c.effect/strength, 1e-6)
	}
}

// 6.10a governs, so z·R_k = 1.2·10 − 8·gamma_G_inf. R is the only random variable here, and
// g = z·R − 4 has the β of 3 at z = 4/0.7. That takes gamma_G_inf = (12 − 4/0.7)/8.
func TestDenmarksOneFavourableFactorCanBeCalibrated(t *testing.T) {
	s, err := study.Parse("s.yaml", []byte(`
target: 3
variables:
  R: {dist: normal, mean: 1, std: 0.1}
  G1: {dist: constant, value: 10, action: permanent}
  G2: {dist: constant, value: 8, action: permanent}
limit_state: z*R - G1 + G2 - 2
design: {variable: z, code: en1990-dk/6.10ab, rules: [z*R_k >= G1_d - G2_d]}
factors: {gamma_G_inf: {value: 0.9, min: 0.5, max: 1}}`))
	if err != nil {
		t.Fatal(err)
	}
	result, err := calibration.Run(t.Context(), s, calibration.Options{})
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "gamma_G_inf", result.Calibrated.Factors.Number("gamma_G_inf"), (12-4/0.7)/8, 1e-5)
}

// The rows are from the Dutch table NB.2-A1.1 and the Finnish table A1.1, where those differ from EN 1990's own.
func TestNationalCombinationFactors(t *testing.T) {
	for _, c := range []struct {
		code, action string
		psi          [3]float64
		status       string // of ψ₀
	}{
		{"en1990-nl/cc1", "imposed_C", [3]float64{0.4, 0.7, 0.6}, "two sources"},
		{"en1990-nl/cc2", "imposed_C_escape", [3]float64{0.6, 0.7, 0.6}, "two sources"},
		{"en1990-nl/cc2", "imposed_D", [3]float64{0.4, 0.7, 0.6}, "two sources"},
		{"en1990-nl/cc2", "industrial_short", [3]float64{0.5, 0.5, 0.3}, "two sources"},
		{"en1990-nl/cc3", "temperature", [3]float64{0, 0.5, 0}, "one source"},
		{"en1990-fi/6.10ab", "imposed_C", [3]float64{0.7, 0.7, 0.3}, "a copy of the annex"},
		{"en1990-fi/6.10ab", "snow", [3]float64{0.7, 0.4, 0.2}, "a copy of the annex"},
		{"en1990-fi/6.10ab", "ice", [3]float64{0.7, 0.3, 0}, "a copy of the annex"},
	} {
		code, err := codes.BuiltIn(c.code)
		if err != nil {
			t.Fatal(err)
		}
		for k, want := range c.psi {
			name := fmt.Sprintf("psi%d_%s", k, c.action)
			i := slices.IndexFunc(code.Factors, func(f codes.Factor) bool { return f.Name == name })
			if i < 0 || code.Factors[i].Value != want || (k == 0 && code.Factors[i].Status != c.status) {
				t.Errorf("%s has no %s of %v with its status", c.code, name, want)
			}
		}
	}
}
