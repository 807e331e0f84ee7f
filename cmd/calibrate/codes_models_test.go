package main

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/codes"
)

func writeStudyWithModels(t *testing.T, text string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("study.yaml", []byte(text), 0o600))
	return "study.yaml"
}

// lognormalBeta is that of X ≤ limit.
func lognormalBeta(mean, cov, limit float64) float64 {
	variance := math.Log1p(cov * cov)
	return (math.Log(mean/limit) - variance/2) / math.Sqrt(variance)
}

func requireBetas(t *testing.T, want []float64, args ...string) {
	t.Helper()
	got, _ := lookup(jsonOf(t, append([]string{"analyse"}, args...)...), []string{"situations", "*", "beta"}).([]any)
	if len(got) != len(want) {
		t.Fatalf("%v: β = %v, want %v", args, got, want)
	}
	for i := range want {
		if beta, _ := got[i].(float64); math.Abs(beta-want[i]) > 1e-4 {
			t.Errorf("%v: β = %v, want %v", args, got, want)
		}
	}
}

func TestModelsGiveWayToOwnKeys(t *testing.T) {
	for _, c := range []struct {
		keys, set   string
		limit, want float64
	}{
		{"jcss/model/concrete-shear", "", 0.6, lognormalBeta(1.4, 0.25, 0.6)},
		{"JCSS/model/concrete-shear, nominal: 1", "X.cov=0.2", 0.6, lognormalBeta(1.4, 0.2, 0.6)},
		{"jcss/model/concrete-shear, std: 0.14", "", 1, lognormalBeta(1.4, 0.1, 1)},
		{"jcss/model/concrete-shear, dist: normal", "", 0.7, 2},
		{"jcss/model/concrete-shear, nominal: 10, bias: 1.2", "", 6, lognormalBeta(12, 0.25, 6)},
		{"jcss/prestressing/strength, nominal: 1000", "", 962, 3},
		{"jcss/prestressing/strength, nominal: 900, mean: 1000", "", 950, 2},
		{"jcss/reinforcement/yield-MPa, nominal: 500", "", 470, 3},
		{"jcss/reinforcement/yield-MPa, nominal: 500", "X.nominal=470", 470, 2},
		{"jcss/reinforcement/yield-MPa, nominal: 500", "X.mean=500", 470, 1},
		{"eurocode/strength/timber-bending, nominal: 24", "", 24, 1.644854},
		{"eurocode/strength/steel-bending, nominal: 355, fractile: 5%", "", 355, 1.644854},
	} {
		args := []string{writeStudyWithModels(t, fmt.Sprintf("variables: {X: {from: %s}}\nlimit_state: X - %g", c.keys, c.limit))}
		if c.set != "" {
			args = append(args, "--set", c.set)
		}
		t.Run(c.keys, func(t *testing.T) { requireBetas(t, []float64{c.want}, args...) })
	}
}

func TestModelsInFamiliesAndWorkbooks(t *testing.T) {
	study := writeStudyWithModels(t, `
variables: {X: {from: jcss/model/concrete-shear}}
limit_state: X - 0.6
families:
  same: {}
  amended: {variables: {X: {std: 0.28}}}
  replaced: {variables: {X: {from: jcss/model/steel-weld}}}
`)
	amended := lognormalBeta(1.4, 0.2, 0.6)
	mustRun(t, "convert", study, "book.xlsx")
	requireBetas(t, []float64{lognormalBeta(1.4, 0.25, 0.6), amended, lognormalBeta(1.15, 0.15, 0.6)}, "book.xlsx")

	mustRun(t, "analyse", study, "--set", "X.cov=0.3", "-o", "out")
	mustRun(t, "verify", "out/study.xlsx")
	requireBetas(t, []float64{lognormalBeta(1.4, 0.3, 0.6), amended, lognormalBeta(1.15, 0.3, 0.6)}, "out/study.xlsx")

	book, err := excelize.OpenFile("out/study.xlsx")
	check(t, err)
	var cells strings.Builder
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		check(t, err)
		fmt.Fprint(&cells, rows)
	}
	for _, want := range []string{"mean: 1.4, cov: 0.25 cov [1]", "JCSS Probabilistic Model Code", codes.Caution} {
		if !strings.Contains(strings.Join(strings.Fields(cells.String()), " "), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestModelsRefuseWhatIsUnclear(t *testing.T) {
	for keys, want := range map[string]string{
		"jcss/model/concrete-sheer":                      `did you mean "jcss/model/concrete-shear"?`,
		"jcss/reinforcement/yield":                       `did you mean "jcss/reinforcement/yield-MPa"?`,
		"jcss/reinforcement/yield-MPa":                   "give that as nominal",
		"eurocode/strength/masonry":                      "give that as nominal",
		"jcss/weight/concrete-kN-m3, nominal: 1":         "has the mean 24 kN/m³",
		"jcss/model/steel-weld, nominal: 200":            "has the mean 1.15",
		"jcss/reinforcement/yield-MPa, data: [1, 2, 3]":  "from and data",
		"jcss/steel/yield, nominal: 355":                 "so give mean",
		"jcss/sustained/storage-kN-m2, std: 3":           "so give period",
		"eurocode/load/wind, nominal: 1, period: 1 year": "are for 50 years",
	} {
		study := writeStudyWithModels(t, "variables: {X: {from: "+keys+"}}\nlimit_state: X")
		status, output := outcomeOf(t, "analyse", study)
		if status == exitDone || !strings.Contains(output, want) || strings.Count(output, "study.yaml:") != 1 {
			t.Errorf("%s: status %d and %q, want only %q", keys, status, output, want)
		}
	}
}

func TestModelsAllCompileAndNameTheirSource(t *testing.T) {
	supplied := map[string]string{"dist": "normal", "mean": "1", "cov": "0.1", "std": "0.3", "period": "1 year"}
	text := "limit_state: 1000 - X\nfamilies:\n"
	for _, m := range codes.Models() {
		if m.Title == "" || m.Source == "" || m.Status == "" {
			t.Errorf("%s lacks its title, source or status", m.Name)
		}
		keys := ""
		for key, value := range m.Keys {
			if value == "none" {
				keys += ", " + key + ": " + supplied[key]
			}
		}
		if m.Keys["mean"] == "" || strings.Contains(m.Keys["mean"], "nominal") {
			keys += ", nominal: 1"
		}
		text += fmt.Sprintf("  %s: {variables: {X: {from: %[1]s%s}}, limit_state: 1.05*X_k - X}\n", m.Name, keys)
	}
	betas, _ := lookup(jsonOf(t, "analyse", writeStudyWithModels(t, text)), []string{"situations", "*", "beta"}).([]any)
	if len(betas) != len(codes.Models()) {
		t.Errorf("%d of %d models have a β", len(betas), len(codes.Models()))
	}

	shown := lookup(jsonOf(t, "codes", "jcss/model/concrete-shear"), []string{"models", "0", "keys", "mean"})
	if shown != "1.4" {
		t.Errorf("calibrate codes shows the mean %v, want 1.4", shown)
	}
}
