package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/templates"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

// resave opens workbooks in LibreOffice and saves them into the folder "saved". Only a machine that is not CI may lack it.
func resave(t *testing.T, paths ...string) {
	t.Helper()
	if _, err := exec.LookPath("soffice"); err != nil && os.Getenv("CI") == "" {
		t.Skip("LibreOffice is not installed")
	}
	args := []string{"-env:UserInstallation=file://" + filepath.ToSlash(t.TempDir()), "--headless", "--convert-to", "xlsx", "--outdir", "saved"}
	check(t, exec.CommandContext(t.Context(), "soffice", append(args, paths...)...).Run())
}

// edit changes a workbook into a new file, with no stored values for its formulas.
func edit(t *testing.T, from, to string, change func(*excelize.File) error) {
	t.Helper()
	book, err := excelize.OpenFile(from)
	check(t, err)
	check(t, change(book), book.UpdateLinkedValue(), book.SaveAs(to), book.Close())
}

// cellsNamed returns the sheet and the cells of a defined name.
func cellsNamed(t *testing.T, book *excelize.File, name string) (sheet string, cells []string) {
	t.Helper()
	for _, defined := range book.GetDefinedName() {
		if sheet, area, _ := strings.Cut(strings.NewReplacer("$", "", "'", "").Replace(defined.RefersTo), "!"); defined.Name == name {
			ends := strings.Split(area, ":")
			column, first, _ := excelize.SplitCellName(ends[0])
			_, last, _ := excelize.SplitCellName(ends[len(ends)-1])
			for row := first; row <= last; row++ {
				cells = append(cells, fmt.Sprint(column, row))
			}
			return sheet, cells
		}
	}
	t.Fatalf("the workbook has no name %s", name)
	return "", nil
}

type checkedSet struct {
	Objective, Material float64
	Beta                struct{ Mean, Std, Min float64 }
	Situations          []struct{ Beta, Z float64 }
}

func setsOf(t *testing.T, args ...string) map[string]checkedSet {
	t.Helper()
	var result struct{ Sets map[string]checkedSet }
	check(t, json.Unmarshal([]byte(mustRun(t, append(args, "--json")...)), &result))
	return result.Sets
}

// bending has a rule that is linear neither in z nor in the design values, one that only limits z, and a characteristic value that follows z.
const bending = `
target: 3.8
variables:
  R: {dist: lognormal, mean: z, std: 0.05*sqrt(z), fractile: 5%}
  G: {dist: normal, mean: 1, cov: 0.1, action: permanent}
  W: {dist: gumbel, mean: 1, cov: 0.3, fractile: 98%, action: wind}
limit_state: R^3 - abs(a*W - G) - 0.2*z
design: {variable: z, code: en1990-2002/6.10, cost: z^2, rules: [R_k^3 >= abs(a*W_d - G_d) + 0.2*z, z*gamma_Q <= 30]}
factors: {gamma_Q: {min: 1, max: 3}, gamma_G: {min: 1, max: 2}}
situations: {grid: {a: [1, 2, 4]}}
calibration: {objective: lind}
`

func TestTheWhatIfSheetFollowsCheck(t *testing.T) {
	skipIfShort(t)
	fatigue, err := os.ReadFile("testdata/reference/fatigue-detail.yaml")
	t.Chdir(t.TempDir())
	check(t, err, os.WriteFile("bending.yaml", []byte(bending), 0o666), os.WriteFile("joint.yaml", fatigue, 0o666))
	cases := []struct {
		study, method string
		factors       map[string]float64
	}{
		{"eurocode-610ab", "form", map[string]float64{"gamma_G": 1.05, "gamma_Q": 2.9, "xi": 0.76}},
		{"two-actions", "form", map[string]float64{"gamma_Q": 1.2, "psi0_wind": 0.25}},
		{"uplift", "integral", map[string]float64{"gamma_Q": 1.45}},
		{"plastic-section", "sorm", map[string]float64{"gamma_M10": 2, "gamma_M20": 1}},
		{"bending", "form", map[string]float64{"gamma_Q": 1.03, "gamma_G": 1.9}},
		{"joint", "form", map[string]float64{"DFF": 19}},
		{"existing-structure", "form", map[string]float64{"gamma_C": 1.07}},
		{"fatigue", "form", map[string]float64{"DFF": 12}},
		{"member", "form", map[string]float64{"gamma_Q": 40}},
	}
	var edited []string
	for _, c := range cases {
		if _, isTemplate := templates.YAML(c.study); isTemplate {
			mustRun(t, "init", c.study, c.study+".yaml")
		}
		mustRun(t, "check", c.study+".yaml", "--method", c.method, "-o", "out")
		edit(t, "out/"+c.study+".xlsx", c.study+".xlsx", func(book *excelize.File) (err error) {
			for name, value := range c.factors {
				sheet, cells := cellsNamed(t, book, "factor_"+name)
				check(t, book.SetCellValue(sheet, cells[0], value))
			}
			return nil
		})
		edited = append(edited, c.study+".xlsx")
	}
	resave(t, edited...)
	for _, c := range cases {
		args := []string{"check", c.study + ".yaml", "--method", c.method}
		for name, value := range c.factors {
			args = append(args, "--set", fmt.Sprint(name, "=", value))
		}
		book, err := excelize.OpenFile("saved/"+c.study+".xlsx", excelize.Options{RawCellValue: true})
		check(t, err)
		compareWhatIf(t, book, c.study, setsOf(t, args...)["current"])
		if finding := mustRun(t, "verify", "saved/"+c.study+".xlsx"); !strings.Contains(finding, "other factors have been typed") {
			t.Error(finding)
		}
	}
}

// Sorting moves formulas as they are, except for their references to their own row.
func TestTheWhatIfListMayBeSorted(t *testing.T) {
	t.Chdir(t.TempDir())
	mustRun(t, "init", "danish", "s.yaml")
	mustRun(t, "check", "s.yaml", "-o", "out")
	var first, last string
	edit(t, "out/s.xlsx", "s.xlsx", func(book *excelize.File) error {
		sheet, cells := cellsNamed(t, book, "whatif_beta")
		first, last = cells[0][1:], cells[len(cells)-1][1:]
		for _, column := range []string{"D", "E"} {
			top, _ := book.GetCellFormula(sheet, column+first)
			bottom, _ := book.GetCellFormula(sheet, column+last)
			check(t, book.SetCellFormula(sheet, column+first, strings.ReplaceAll(bottom, "D"+last, "D"+first)),
				book.SetCellFormula(sheet, column+last, strings.ReplaceAll(top, "D"+first, "D"+last)))
		}
		return book.SetCellValue(sheet, "G"+last, 1)
	})
	resave(t, "s.xlsx")
	book, err := excelize.OpenFile("saved/s.xlsx", excelize.Options{RawCellValue: true})
	check(t, err)
	situations := setsOf(t, "check", "s.yaml")["current"].Situations
	for row, want := range map[string]float64{last: situations[0].Beta, first: situations[len(situations)-1].Beta} {
		text, _ := book.GetCellValue("What-if", "E"+row)
		beta, err := strconv.ParseFloat(text, 64)
		check(t, err)
		near.Absolute(t, "β in row "+row, beta, want, 0.005)
	}
	if cells, _ := book.SearchSheet("What-if", "list is sorted"); len(cells) == 0 {
		t.Error("the figures by family do not say that the list is sorted")
	}
}

func compareWhatIf(t *testing.T, book *excelize.File, study string, want checkedSet) {
	sheet, cells := cellsNamed(t, book, "whatif_beta")
	rows, err := book.GetRows(sheet)
	check(t, err)
	shown := map[string]string{}
	for _, row := range rows {
		if len(row) > 1 {
			shown[strings.Split(row[0], ",")[0]] = row[1]
		}
	}
	number := func(text string, _ error) float64 {
		value, err := strconv.ParseFloat(text, 64)
		check(t, err)
		return value
	}
	if study == "member" { // far beyond its bounds
		if beta, _ := book.GetCellValue(sheet, cells[0]); beta != "outside range" || shown["Weighted mean β"] != "not all known" {
			t.Errorf("outside the range, β is %q and the mean %q", beta, shown["Weighted mean β"])
		}
		return
	}
	for i, s := range want.Situations {
		near.Absolute(t, study+": β", number(book.GetCellValue(sheet, cells[i])), s.Beta, 0.005)
		near.Relative(t, study+": z", number(book.GetCellValue(sheet, "D"+cells[i][1:])), s.Z, 2e-5)
	}
	near.Absolute(t, study+": mean", number(shown["Weighted mean β"], nil), want.Beta.Mean, 0.005)
	near.Absolute(t, study+": spread", number(shown["Standard deviation of β"], nil), want.Beta.Std, 0.005)
	near.Relative(t, study+": objective", number(shown["Objective"], nil), want.Objective, 0.03)
}

func outcomeOf(t *testing.T, args ...string) (status int, output string) {
	var out bytes.Buffer
	return run(t.Context(), args, &out, &out), out.String()
}

func TestWorkbooksThatLibreOfficeSavedVerifyAndRun(t *testing.T) {
	skipIfShort(t)
	t.Chdir(t.TempDir())
	mustRun(t, "init", "danish", "study.xlsx")
	mustRun(t, "run", "study.xlsx", "--step", "0.05", "--firmness", "--set", "gamma_Qi=1.4", "--target", "4.5", "-o", "out")
	edit(t, "out/study.xlsx", "whole.xlsx", func(*excelize.File) error { return nil })
	tampered := map[string]func(*excelize.File) error{
		"Situations!F3": func(b *excelize.File) error { return b.SetCellValue("Situations", "F3", 4.123) },
		"Summary!A2":    func(b *excelize.File) error { return b.SetCellValue("Summary", "A2", "All is well.") },
		"Factors!B3":    func(b *excelize.File) error { return b.SetCellValue("Factors", "B3", 1.01) },
		"What-if!E50":   func(b *excelize.File) error { return b.SetCellFormula("What-if", "E50", "4.8") },
	}
	paths := []string{"study.xlsx", "whole.xlsx"}
	for cell, change := range tampered {
		edit(t, "out/study.xlsx", cell[:3]+".xlsx", change)
		paths = append(paths, cell[:3]+".xlsx")
	}
	resave(t, paths...)
	mustRun(t, "verify", "saved/whole.xlsx")
	for cell := range tampered {
		if status, output := outcomeOf(t, "verify", "saved/"+cell[:3]+".xlsx"); status != exitNotMet || !strings.Contains(output, cell) {
			t.Errorf("with %s changed: exit status %d, %s", cell, status, output)
		}
	}
	same := func(a, b map[string]checkedSet) {
		if fmt.Sprint(a) != fmt.Sprint(b) {
			t.Errorf("got %.300v, want %.300v", fmt.Sprint(a), fmt.Sprint(b))
		}
	}
	same(setsOf(t, "run", "saved/study.xlsx"), setsOf(t, "run", "study.xlsx"))
	same(setsOf(t, "run", "saved/whole.xlsx"), setsOf(t, "run", "study.xlsx", "--step", "0.05", "--set", "gamma_Qi=1.4", "--target", "4.5"))
}
