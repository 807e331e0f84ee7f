package reports_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reports"
)

// An xmlElement is any element of a workbook's part, with the attributes that these tests read.
type xmlElement struct {
	XMLName  xml.Name
	Address  string       `xml:"r,attr"`
	Range    string       `xml:"ref,attr"`
	Value    string       `xml:"val,attr"`
	Index    int          `xml:"idx,attr"`
	Text     string       `xml:",chardata"`
	Children []xmlElement `xml:",any"`
}

// all returns the elements of a name at any depth.
func (e xmlElement) all(name string) (found []xmlElement) {
	for _, child := range e.Children {
		if child.XMLName.Local == name {
			found = append(found, child)
		}
		found = append(found, child.all(name)...)
	}
	return found
}

func partsLike(t *testing.T, book []byte, pattern string) map[string]xmlElement {
	t.Helper()
	archive := ok(zip.NewReader(bytes.NewReader(book), int64(len(book))))(t)
	parts := map[string]xmlElement{}
	for _, name := range ok(fs.Glob(archive, pattern))(t) {
		var root xmlElement
		parts[name] = *ok(&root, xml.Unmarshal(ok(fs.ReadFile(archive, name))(t), &root))(t)
	}
	return parts
}

// checkSheets holds each sheet to the size that it declares and to Excel's length of a formula, and returns the
// greatest such length.
func checkSheets(t *testing.T, book []byte) (longest int) {
	t.Helper()
	for name, sheet := range partsLike(t, book, "xl/worksheets/*.xml") {
		columns, rows := 1, 1
		for _, cell := range sheet.all("c") {
			column, row, _ := excelize.CellNameToCoordinates(cell.Address)
			columns, rows = max(columns, column), max(rows, row)
		}
		for _, merged := range sheet.all("mergeCell") {
			_, last, _ := strings.Cut(merged.Range, ":")
			column, _, _ := excelize.CellNameToCoordinates(last)
			columns = max(columns, column)
		}
		want := strings.TrimSuffix("A1:"+ok(excelize.CoordinatesToCellName(columns, rows))(t), ":A1")
		if got := sheet.all("dimension")[0].Range; got != want {
			t.Errorf("%s declares %s, and has %s", name, got, want)
		}

		for _, formula := range sheet.all("f") {
			longest = max(longest, utf8.RuneCountInString("="+formula.Text))
		}
	}
	if longest > 8192 {
		t.Errorf("a formula has %d characters", longest)
	}
	return longest
}

// checkCharts holds each chart to ECMA-376 and to its cells, and returns how many series there are.
func checkCharts(t *testing.T, book []byte) (count int) {
	t.Helper()
	ofValueAxis := strings.Fields(`axId scaling delete axPos majorGridlines minorGridlines title numFmt majorTickMark
		minorTickMark tickLblPos spPr txPr crossAx crosses crossesAt crossBetween majorUnit minorUnit dispUnits`)
	kinds := map[string]string{"tx": "str", "cat": "str", "val": "num", "xVal": "num", "yVal": "num"}
	file := ok(excelize.OpenReader(bytes.NewReader(book), excelize.Options{RawCellValue: true}))(t)

	for name, chart := range partsLike(t, book, "xl/charts/*.xml") {
		for _, axis := range chart.all("valAx") {
			last := -1
			for _, child := range axis.Children {
				place := slices.Index(ofValueAxis, child.XMLName.Local)
				if place <= last {
					t.Errorf("%s: %s is out of place in an axis of values", name, child.XMLName.Local)
				}
				last = place
			}
		}

		for _, series := range chart.all("ser") {
			count++
			for _, source := range series.Children {
				kind := kinds[source.XMLName.Local]
				if kind == "" {
					continue
				}
				if len(source.all(kind+"Ref")) != 1 || len(source.all(kind+"Cache")) != 1 {
					t.Fatalf("%s: %s is no %sRef with a cache", name, source.XMLName.Local, kind)
				}
				checkCache(t, file, source, kind == "num")
			}
		}
	}
	return count
}

// checkCache compares the values that a chart stores with the cells that it refers to.
func checkCache(t *testing.T, file *excelize.File, source xmlElement, isNumeric bool) {
	t.Helper()
	reference := source.all("f")[0].Text
	sheet, cells, _ := strings.Cut(strings.NewReplacer("'", "", "$", "").Replace(reference), "!")
	corners := strings.Split(cells, ":")
	column, first, _ := excelize.SplitCellName(corners[0])
	_, last, _ := excelize.SplitCellName(corners[len(corners)-1])

	cached := make([]string, last-first+1)
	if count := source.all("ptCount")[0].Value; count != strconv.Itoa(len(cached)) {
		t.Errorf("%s has %s points", reference, count)
	}
	for _, point := range source.all("pt") {
		cached[point.Index] = point.Children[0].Text
	}

	for i, got := range cached {
		want := ok(file.GetCellValue(sheet, fmt.Sprint(column, first+i)))(t)
		isSame := got == want
		if isNumeric && want != "" {
			a, b := ok(strconv.ParseFloat(got, 64))(t), ok(strconv.ParseFloat(want, 64))(t)
			isSame = math.Abs(a-b) <= 1e-13*math.Abs(b)
		}
		if !isSame {
			t.Errorf("%s: point %d is %q, and its cell %q", reference, i, got, want)
		}
	}
}

// studyWithRule returns a study whose one factor enters the design load.
func studyWithRule(factor, load string) string {
	return fmt.Sprintf(`target: 3
variables: {R: {dist: lognormal, mean: 1, cov: 0.1}, S: {dist: normal, mean: 1, cov: 0.2}}
limit_state: z*R - a*S - (1 - a)
design: {variable: z, rules: ["z*R_k >= %s"]}
factors: {%s: {value: 1.5, min: 1, max: 3}}
situations: {grid: {a: [0.2, 0.5, 0.9]}}
`, load, factor)
}

func TestWorkbooksKeepToTheStandard(t *testing.T) {
	text := studyWithRule("gamma_S", "gamma_S*a*S_k + 1 - a")
	for name, compute := range map[string]computation{
		"run": calibration.Run, "check": calibration.Check, "design": calibration.Design,
	} {
		t.Run(name, func(t *testing.T) {
			book := workbookOf(t, resultOf(t, compute, text))
			checkSheets(t, book)
			if checkCharts(t, book) == 0 {
				t.Error("there is no chart")
			}
		})
	}

	s := ok(study.Parse("s.yaml", []byte(text)))(t)
	checkSheets(t, bytesOf(t, func(w io.Writer) error { return reports.StudyWorkbook(t.Context(), w, s) }))
}

// The same rule fits a cell with a short name for its factor, and not with a long one.
func TestAFormulaIsMeasuredInCharacters(t *testing.T) {
	for factor, isLive := range map[string]bool{"g": true, strings.Repeat("g", 60): false} {
		load := "(" + strings.Repeat(factor+" + ", 149) + factor + ")/150*S_k"
		book := workbookOf(t, resultOf(t, calibration.Check, studyWithRule(factor, load)))
		longest := checkSheets(t, book)

		rows := ok(ok(excelize.OpenReader(bytes.NewReader(book)))(t).GetRows("What-if"))(t)
		saysWhy := strings.Contains(fmt.Sprint(rows), "too long for a spreadsheet's cell")
		if saysWhy == isLive || (longest > 150*len("factor_g")) != isLive {
			t.Errorf("with %s, the longest formula has %d characters, and the sheet begins %q", factor, longest, rows[:2])
		}
	}
}
