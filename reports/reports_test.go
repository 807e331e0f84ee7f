package reports_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reports"
	"github.com/codecalibration/calibrate/templates"
)

type computation = func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error)

func ok[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func resultOf(t testing.TB, compute computation, text string) *calibration.Result {
	t.Helper()
	if template, isName := templates.YAML(text); isName {
		text = string(template)
	}
	return ok(compute(t.Context(), ok(study.Parse("s.yaml", []byte(text)))(t), calibration.Options{}))(t)
}

func bytesOf(t testing.TB, write func(io.Writer) error) []byte {
	t.Helper()
	var buffer bytes.Buffer
	return ok(&buffer, write(&buffer))(t).Bytes()
}

func pdfOf(t testing.TB, r *calibration.Result) []byte {
	return bytesOf(t, func(w io.Writer) error { return reports.PDF(w, r, reports.Options{}) })
}

func workbookOf(t testing.TB, r *calibration.Result) []byte {
	return bytesOf(t, func(w io.Writer) error { return reports.Workbook(t.Context(), w, r) })
}

// tool runs an outside program. Only a machine that is not CI may lack it.
func tool(t *testing.T, input []byte, name string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil && os.Getenv("CI") == "" {
		t.Skipf("%s is not installed", name)
	}
	command := exec.CommandContext(t.Context(), name, args...)
	command.Stdin = bytes.NewReader(input)
	return strings.ReplaceAll(string(ok(command.Output())(t)), "\u00a0", " ")
}

func expectAll(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(text) {
			t.Errorf("no %q in\n%.3000s", pattern, text)
		}
	}
}

func TestThePDFOfTheEurocodeStudy(t *testing.T) {
	document := pdfOf(t, resultOf(t, calibration.Run, "eurocode"))
	pages := strings.Split(strings.TrimSuffix(tool(t, document, "pdftotext", "-layout", "-", "-"), "\f"), "\f")
	expectAll(t, pages[0], "810 design situations in 9 families", `γ ?Q +1\.500 +1\.750`, `Weighted mean β +3\.741 +3\.809`, `0\.1889 +0\.1366`)
	for i, text := range pages {
		expectAll(t, text, fmt.Sprintf("page %d of %d", i+1, len(pages)))
	}
	contents := regexp.MustCompile(`(?m)^\d ([A-Z][\w ]+?) {3,}(\d+)$`).FindAllStringSubmatch(pages[0], -1)
	if len(contents) < 5 {
		t.Errorf("the contents are %q", contents)
	}
	for _, entry := range contents {
		expectAll(t, pages[ok(strconv.Atoi(entry[2]))(t)-1], `(?m)^ *\d +`+entry[1]+`$`)
	}
	expectAll(t, strings.Join(pages, ""), `steel bending / wind / aG=0.6, aQ=0.3 +0.23 % +4\.194`, `by FORM is 0\.0\d\d too high`, `shallow foundation / imposed / aG=1.0, aQ=0.5`)
	if bytes.Contains(document, []byte("/Subtype /Image")) {
		t.Error("a chart is not made of vectors")
	}
}

func TestTheWorkbookHoldsEveryNumber(t *testing.T) {
	r := resultOf(t, calibration.Run, "danish")
	data := workbookOf(t, r)
	book := ok(excelize.OpenReader(bytes.NewReader(data)))(t)
	for sheet, columns := range map[string]map[string]func(i int) float64{
		"Situations": {"β, current": func(i int) float64 { return r.Current.Situations[i].Beta },
			"z, calibrated": func(i int) float64 { return r.Calibrated.Situations[i].Z },
			"VQ":            func(i int) float64 { return []float64{0.2, 0.4}[i%2] }},
		"Design points": {"α of Q, calibrated": func(i int) float64 { return r.Calibrated.Situations[i].Alpha.Number("Q") },
			"Design point of R, current": func(i int) float64 { return r.Current.Situations[i].DesignPoint.Number("R") }},
	} {
		rows := ok(book.GetRows(sheet, excelize.Options{RawCellValue: true}))(t)
		if panes := ok(book.GetPanes(sheet))(t); len(rows) != 49 || !panes.Freeze {
			t.Fatalf("%s has %d rows, and panes %v", sheet, len(rows), panes)
		}
		for title, want := range columns {
			for i, row := range rows[1:] {
				near.Absolute(t, title, ok(strconv.ParseFloat(row[slices.Index(rows[0], title)], 64))(t), want(i), 1e-13)
			}
		}
	}
	parts := ok(zip.NewReader(bytes.NewReader(data), int64(len(data))))(t).File
	if charts := slices.DeleteFunc(parts, func(f *zip.File) bool { return !strings.HasPrefix(f.Name, "xl/charts/chart") }); len(charts) != 8 {
		t.Errorf("%d native charts, want a histogram, one for each of 4 families, the importances, and two that are live", len(charts))
	}
}

func TestLibreOfficeShowsTheWorkbook(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "b.xlsx")
	ok(path, os.WriteFile(path, workbookOf(t, resultOf(t, calibration.Run, "plastic-section")), 0o666))(t)
	tool(t, nil, "soffice", "-env:UserInstallation=file://"+filepath.ToSlash(folder)+"/profile", "--headless", "--convert-to", "pdf", "--outdir", folder, path)
	shown := tool(t, nil, "pdftotext", "-layout", filepath.Join(folder, "b.pdf"), "-")
	expectAll(t, shown, `1[.,]340 +1[.,]268`, `Weighted mean β +4[.,]031`, `Current +Calibrated`, `Design point`)
	if strings.Contains(shown, "###") {
		t.Error("a column is too narrow for its numbers")
	}
}

func TestUsersTextStaysText(t *testing.T) {
	long := strings.Repeat("long", 10_000)
	text := `
title: "=1+1 \e[2J 😀 (\\ ` + long + `"
meta: {"@note": "` + long + `"}
target: 3
variables: {U: {dist: normal, mean: 0, std: 1}}
limit_state: z*a - U
design: {variable: z, rules: {"+cmd": z >= f}}
factors: {f: {value: 2, min: 1, max: 4}}
situations: {grid: {a: [1, 1.1, 1.2]}, table: [{name: "-2+3 😀", label: "=A1"}, {name: ` + long + `}]}
families: {"=SUM(1)": {}, "<&>\n\x0e": {}}`
	for _, compute := range []computation{calibration.Run, calibration.Design} {
		r := resultOf(t, compute, text)
		book := ok(excelize.OpenReader(bytes.NewReader(workbookOf(t, r))))(t)
		if value, formula := ok(book.GetCellValue("Situations", "B2"))(t), ok(book.GetCellFormula("Situations", "B2"))(t); value != "=SUM(1)" || formula != "" {
			t.Errorf("the family is %q, with the formula %q", value, formula)
		}
		if summary := bytesOf(t, func(w io.Writer) error { return reports.Summary(w, r) }); bytes.ContainsAny(summary, "\x1b\x0e") || len(summary) > 4000 {
			t.Errorf("the summary is %.500q", summary)
		}
		expectAll(t, tool(t, pdfOf(t, r), "pdftotext", "-", "-"), `=SUM\(1\)`, `=1\+1`)
	}
}

func TestEveryCommandHasItsReports(t *testing.T) {
	const pair = "variables: {U: {dist: normal, mean: 0, std: 1}, W: {dist: normal, mean: 0, std: 1}}\n"
	const waves = "target: 3\ncombination: exact\nlimit_state: z - A - B\n" +
		"variables: {A: {dist: gumbel, mean: 1, cov: 0.3, interval: 1 month}, B: {dist: gumbel, mean: 1, cov: 0.3, interval: 1 day}}\n"
	const span = "target: 3\nvariables: {R: {dist: normal, mean: 1, std: 0.1}}\nlimit_state: R - L\ndesign: {variable: L, rules: [f*L <= R_k]}\n" +
		"factors: {f: {value: 2, min: 1, max: 4}}\nparameters: {L: 0.8}\n"
	for _, c := range []struct {
		compute     computation
		study, says string
	}{
		{calibration.Run, span, `Change in L +\+40\.0 ?%`},
		{calibration.Check, span, `β +5\.000`},
		{calibration.Analyse, span, `2\.000 +2\.28`},
		{calibration.Design, span, `1\.429`},
		{calibration.Analyse, pair + "limit_states: {a: 3 - U, b: 3 - W}", `Ditlevsen`},
		{calibration.Analyse, pair + "limit_state: if(U > 1, -1, 1)\ncalibration: {method: mc}", `Crude Monte Carlo +(0\.9|1\.0)`},
		{calibration.Analyse, pair + "limit_state: b - U + W^2\ncalibration: {method: sorm}\nsituations: {grid: {b: [2, 3, 4]}}", `b=4 +33\.3`},
		{calibration.Check, pair + "limit_state: if(U > 1, -1, 1)\ncalibration: {method: integral}", `β +(0\.99|1\.00)`},
		{calibration.Check, "check-member", `6\.10b, q leading`},
		{calibration.Design, "two-actions", `ψ, design`},
		{calibration.Design, waves + "design: {variable: z}", `Turkstra's rule would add`},
		{calibration.Analyse, waves + "parameters: {z: 4}", `actions +4\.000`},
		{calibration.Design, "member", `1\.278 +1\.452 +1\.607`},
		{calibration.Check, "danish", `Weighted mean β +4\.649`},
	} {
		r := resultOf(t, c.compute, c.study)
		expectAll(t, string(bytesOf(t, func(w io.Writer) error { return reports.Summary(w, r) })), c.says)
		var cells strings.Builder
		for _, row := range ok(ok(excelize.OpenReader(bytes.NewReader(workbookOf(t, r))))(t).GetRows("Summary"))(t) {
			fmt.Fprintln(&cells, strings.Join(row, " "))
		}
		expectAll(t, cells.String(), c.says)
		expectAll(t, tool(t, pdfOf(t, r), "pdftotext", "-layout", "-", "-"), c.says)
	}
}

func BenchmarkEurocodeReports(b *testing.B) {
	r := resultOf(b, calibration.Run, "eurocode")
	for b.Loop() {
		pdfOf(b, r)
		workbookOf(b, r)
	}
}
