package main

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return data
}

func TestTheSameStudyGivesTheSameBytes(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("SOURCE_DATE_EPOCH", "1700000000")
	mustRun(t, "init", "danish", "s.yaml")
	for _, workers := range []string{"1", "3", "8"} {
		mustRun(t, "run", "s.yaml", "--step", "0.1", "--workers", workers, "-o", workers)
		for _, name := range []string{"s.xlsx", "s.pdf", "s.json"} {
			if !bytes.Equal(readFile(t, filepath.Join("1", name)), readFile(t, filepath.Join(workers, name))) {
				t.Errorf("%s differs with %s workers", name, workers)
			}
		}
	}
}

// figuresOf returns a result without what names its files.
func figuresOf(t *testing.T, args ...string) string {
	status, output := outcomeOf(t, append(args, "--json")...)
	var result map[string]any
	if json.NewDecoder(strings.NewReader(output)).Decode(&result) != nil {
		return fmt.Sprint("exit status ", status)
	}
	return fmt.Sprint(result["title"], result["meta"], result["goal"], result["sets"], result["situations"])
}

func TestConvertingLosesNothing(t *testing.T) {
	paths, _ := filepath.Glob("testdata/reference/*/*.yaml")
	more, _ := filepath.Glob("testdata/reference/[^e]*.yaml")
	for _, path := range slices.Concat(paths, more, []string{"testdata/everything.yaml"}) {
		if strings.Contains(path, "mistakes") || strings.HasSuffix(path, "missing-mark.yaml") { // which are refused
			continue
		}
		book, back := filepath.Join(t.TempDir(), "s.xlsx"), filepath.Join(t.TempDir(), "s.yaml")
		mustRun(t, "convert", path, book)
		mustRun(t, "convert", book, back)
		want := figuresOf(t, "check", path)
		if got, again := figuresOf(t, "check", book), figuresOf(t, "check", back); got != want || again != want {
			t.Errorf("%s gives\n%.400s\nas a workbook\n%.400s\nand back\n%.400s", path, want, got, again)
		}
		for _, comment := range regexp.MustCompile(`# (.+)`).FindAllSubmatch(readFile(t, path), -1) {
			if !bytes.Contains(readFile(t, back), bytes.TrimSpace(comment[1])) {
				t.Errorf("%s has lost the comment %q", path, comment[1])
			}
		}
		if strings.HasSuffix(path, "everything.yaml") && strings.HasPrefix(want, "exit") {
			t.Errorf("%s gives %s", path, want)
		}
	}
}

func TestMistakesInAWorkbookNameTheCell(t *testing.T) {
	t.Chdir(t.TempDir())
	mustRun(t, "init", "eurocode", "s.xlsx")
	for _, c := range [][4]string{
		{"Variables", "C3", "lognormol", `Variables!C3: unknown distribution "lognormol"`},
		{"Variables", "E5", "1,350", "Variables!E5: 1,350 is ambiguous"},
		{"Variables", "B10", "steel bendin", `Variables!B10: the sheet Families has no family "steel bendin"`},
		{"Variables", "A4", "theta_R", `Variables!A4: "theta_R" is given twice; the first is in Variables!A3`},
		{"Variables", "E2", "cow", `unknown key "cow"`},
		{"Factors", "A3", "", "Factors!A3: this row needs a name"},
		{"Study", "A4", "titel", `Study!A4: unknown setting "titel"; did you mean "title"?`},
		{"Rules", "C3", "z*theta_R*R - Gee", `Rules!C3: unknown name "Gee"`},
		{"Situations", "E4", "1-May", "Situations!E4: 1-May is a date"},
		{"Grid", "B3", "2", "Grid!G3: the grid of aG has both"},
		{"Families", "Z4", "3", "Families!Z4: this cell is outside the table"},
	} {
		edit(t, "s.xlsx", "bad.xlsx", func(b *excelize.File) error { return b.SetCellValue(c[0], c[1], c[2]) })
		if status, output := outcomeOf(t, "check", "bad.xlsx"); status != exitBadInput || !strings.Contains(output, c[3]) {
			t.Errorf("with %v: exit status %d, %.300s", c, status, output)
		}
	}
}

// withPageChanged appends a changed copy of the first page's stream, as an editor's later change does.
func withPageChanged(t *testing.T, pdf []byte, from, to string) []byte {
	wide := func(text string) []byte { return []byte("\x00" + strings.Join(strings.Split(text, ""), "\x00")) }
	for _, piece := range bytes.Split(pdf, []byte("stream\n")) {
		r, err := zlib.NewReader(bytes.NewReader(piece))
		if err != nil {
			continue
		}
		if content, _ := io.ReadAll(r); bytes.Contains(content, wide(from)) {
			return slices.Concat(pdf, []byte("stream\n"), bytes.Replace(content, wide(from), wide(to), 1), []byte("\nendstream"))
		}
	}
	t.Fatalf("no page shows %s", from)
	return nil
}

func TestVerifyFindsAChangedFigure(t *testing.T) {
	study, table := readFile(t, "testdata/reference/danish-members.yaml"), readFile(t, "testdata/reference/danish-load-cases.csv")
	t.Chdir(t.TempDir())
	check(t, os.Mkdir("in", 0o777), os.WriteFile("in/s.yaml", bytes.Replace(study, []byte("\nparameters: {"), []byte("\nparameters: {unused: 1, "), 1), 0o666), os.WriteFile("in/danish-load-cases.csv", table, 0o666))
	mustRun(t, "run", "in/s.yaml", "--paper", "letter", "-o", ".")
	check(t, os.RemoveAll("in"))
	for _, name := range []string{"s.json", "s.pdf", "s.xlsx"} {
		mustRun(t, "verify", name)
	}
	result := readFile(t, "s.json")
	for says, changed := range map[string][]byte{
		"sets.calibrated.factors.gamma_Qe": bytes.Replace(result, []byte(`"gamma_Qe": 2,`), []byte(`"gamma_Qe": 2.0001,`), 1),
		"sources.0.sha256":                 bytes.Replace(result, []byte(`unused: 1`), []byte(`unused:  1`), 1),
		"page 1, after":                    withPageChanged(t, readFile(t, "s.pdf"), "1.384", "1.284"),
	} {
		check(t, os.WriteFile("changed", changed, 0o666))
		if status, output := outcomeOf(t, "verify", "changed"); status != exitNotMet || !strings.Contains(output, says) {
			t.Errorf("exit status %d, and no %q in %s", status, says, output)
		}
	}
	edit(t, "s.xlsx", "formula.xlsx", func(book *excelize.File) error {
		sheet, cells := cellsNamed(t, book, "whatif_beta")
		return errors.Join(book.SetCellValue(sheet, cells[0], nil), book.SetCellFormula(sheet, cells[0], "3.9"))
	})
	if status, output := outcomeOf(t, "verify", "formula.xlsx"); status != exitNotMet || !strings.Contains(output, "=3.9") {
		t.Errorf("exit status %d for a changed formula: %s", status, output)
	}
	check(t, os.WriteFile("other.json", bytes.Replace(result, []byte(`"version": "`), []byte(`"new_key": 1, "version": "9`), 1), 0o666))
	if finding := mustRun(t, "verify", "other.json"); !strings.Contains(finding, "only numbers are compared") {
		t.Error(finding)
	}
}

func TestBookmarksAndLinksLeadToPages(t *testing.T) {
	t.Chdir(t.TempDir())
	mustRun(t, "init", "danish", "s.yaml")
	mustRun(t, "run", "s.yaml", "-o", ".")
	pdf := readFile(t, "s.pdf")
	pages := regexp.MustCompile(`(\d+) 0 R`).FindAllSubmatch(regexp.MustCompile(`/Kids \[.*]`).Find(pdf), -1)
	targets := regexp.MustCompile(`/Dest \[(\d+) 0 R`).FindAllSubmatch(pdf, -1)
	for _, target := range targets {
		if !slices.ContainsFunc(pages, func(page [][]byte) bool { return bytes.Equal(page[1], target[1]) }) {
			t.Errorf("object %s is no page", target[1])
		}
	}
	first := regexp.MustCompile(`(?s)<</Title .*?/Dest \[(\d+)`).FindSubmatch(pdf)
	if len(targets) < 15 || !bytes.Equal(first[1], pages[0][1]) || bytes.Count(pdf, []byte("/Type /EmbeddedFile")) != 2 {
		t.Errorf("%d targets, of which the first bookmark has %s and the first page is %s", len(targets), first[1], pages[0][1])
	}
}
