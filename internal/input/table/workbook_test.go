package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// A testBook makes a workbook. A cell such as "=SUM(A1:A2)→3" is a formula with its stored value.
type testBook struct {
	testing.TB
	file *excelize.File
}

type testSheet struct {
	name   string
	rows   [][]any
	merged []string
	hidden []int
}

func (b testBook) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b testBook) add(s testSheet) {
	_, err := b.file.NewSheet(s.name)
	b.must(err)
	w, err := b.file.NewStreamWriter(s.name)
	b.must(err)
	for i, cells := range s.rows {
		cells = slices.Clone(cells)
		for k, cell := range cells {
			if text, _ := cell.(string); strings.HasPrefix(text, "=") {
				formula, stored, _ := strings.Cut(text[1:], "→")
				c := excelize.Cell{Formula: formula}
				if number, ok := shortDecimal(stored); ok {
					c.Value = number
				}
				cells[k] = c
			}
		}
		b.must(w.SetRow(cellName(i+1, 1), cells, excelize.RowOpts{Hidden: slices.Contains(s.hidden, i+1)}))
	}
	for _, area := range s.merged {
		from, to, _ := strings.Cut(area, ":")
		b.must(w.MergeCell(from, to))
	}
	b.must(w.Flush())
}

func (b testBook) String() string {
	buffer, err := b.file.WriteToBuffer()
	b.must(err)
	return buffer.String()
}

// bookOf returns a workbook whose first sheet is empty.
func bookOf(t testing.TB, sheets ...testSheet) string {
	b := testBook{t, excelize.NewFile()}
	for _, s := range sheets {
		b.add(s)
	}
	return b.String()
}

func workbookForms(t testing.TB) []form {
	sheet := func(merged string, rows ...[]any) string {
		return bookOf(t, testSheet{name: "S", rows: rows, merged: strings.Fields(merged)})
	}
	type r = []any
	return []form{
		{sheet("", r{"f"}, r{30}, r{34}, r{38}, r{"=AVERAGE(A2:A4)→34"}, r{"=_xlfn.STDEV.S(A2:A4)→4"}, r{"=A6/A5→0.118"}), "f", "f: 30 34 38; summary[5 6 7]"},
		{sheet("", r{"id", "f"}, r{nil, "=SUBTOTAL(101,B3:B4)→32"}, r{"C1", 30}, r{"C2", 34}, r{nil, "=(B3+B4+B6)/3→34"}, r{"C3", 38}), "f", "id|f: 30 34 38; summary[2 5]"},
		{sheet("", r{"a", "b", "f"}, r{1, 3, "=AVERAGE(A2:B2)→2"}, r{2, 6, "=AVERAGE(A3:B3)→4"}, r{3, 9, "=AVERAGE(Raw!C1:C2)→6"}), "f", "a|b|f: 2 4 6"},
		{sheet("", r{"year", "f"}, r{2000, 30}, r{"=A2+1→2001", "=AVERAGE(B2,B4)→32"}, r{"=A3+1→2002", 34}), "year", "year|f: 2000 2001 2002"},
		{sheet("", r{"year", "f"}, r{2000, 30}, r{2001, "=AVERAGE(B2,B4)→32"}, r{2002, 34}), "f", "3:2 () this formula takes an AVERAGE…"},
		{sheet("", r{"f", "other"}, r{1.125, "=A2*2"}, r{980, "0,5"}), "f", "f|other: 1.125 980"},
		{sheet("", r{"f", "other"}, r{1.125, "=A2*2"}, r{980, "0,5"}), "other", "2:2 () this formula has no stored value…"},
		{sheet("B2:B3 B4:B5", r{"id", "f"}, r{"K1", 30}, r{"K2"}, r{"K3", 34}, r{"K4"}), "f", "id|f: 30 =30 34 =34"},
		{sheet("A1:A3 B1:C1 D1:D2", r{"Profile", "Dimensions", nil, "Mass"}, r{nil, "h", "b"}, r{nil, "mm", "mm", "kg/m"}, r{"IPE 200", 200, 100, 22.4}), "b", "Profile|h{mm}|b{mm}|Mass{kg/m}: 100"},
		{sheet("A1:A2 B1:C1", r{"id", "Strength [MPa]"}, r{nil, 7, 28}, r{"C1", 20, 31}, r{"C2", 21, 32}), "Strength_28", "id|Strength 7{MPa}|Strength 28{MPa}: 31 32"},
		{sheet("A1:C1", r{"Cube tests"}, r{"id", "f\n(MPa)", "w", nil, "Cast in May"}, r{"C1", 30, 1}, r{"C2", 34, 2}, r{"C3", 35, 2}), "f", "id|f (MPa)|w: 30 34 35"},
		{bookOf(t, testSheet{name: "S", rows: [][]any{{"f"}, {21}, {33}, {22}}, hidden: []int{2, 4}}), "f", "f: 21h 33 22h"},
	}
}

func TestWorkbooks(t *testing.T) { checkForms(t, measurements, workbookForms(t)) }

func TestTheSheetThatIsRead(t *testing.T) {
	book := bookOf(t,
		testSheet{name: "Readme", rows: [][]any{{"Variable", "Meaning"}, {"f", "Strength"}, {"Version", 16}}},
		testSheet{name: "7 days", rows: [][]any{{"f"}, {21}, {22}}},
		testSheet{name: "28 days", rows: [][]any{{"f"}, {31}, {32}}})

	f, err := Read("t.xlsx", []byte(book), Options{})
	if err != nil || f.Sheet != "7 days" || fmt.Sprint(f.OtherSheets) != "[Readme 28 days]" {
		t.Errorf("got %+v, %v", f, err)
	}
	checkForms(t, Options{Sheet: "28 DAYS"}, []form{{book, "f", "f: 31 32"}, {"f\n1\n", "f", "there is no sheet…"}})
	checkForms(t, Options{Sheet: "56"}, []form{{book, "f", `there is no sheet "56"; the workbook has Sheet1, Readme, 7 days and 28 days`}})
}

// Day 36526 is 1 January 2000, and 1462 days part the two systems (ECMA-376, part 1, date systems).
func TestDatesInBothSystems(t *testing.T) {
	for isFrom1904, day := range map[bool]float64{false: 36526, true: 36526 - 1462} {
		b := testBook{t, excelize.NewFile()}
		b.must(b.file.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &isFrom1904}))
		date, _ := b.file.NewStyle(&excelize.Style{NumFmt: 14})
		clock, _ := b.file.NewStyle(&excelize.Style{NumFmt: 20})
		b.add(testSheet{name: "S", rows: [][]any{{"a", "b", "c"}, {
			excelize.Cell{StyleID: date, Value: day}, excelize.Cell{StyleID: date, Value: day + 13.0/24}, excelize.Cell{StyleID: clock, Value: 0.75},
		}}})

		f, err := Read("t.xlsx", []byte(b.String()), measurements)
		if err != nil || strings.Join(f.Rows[0].Cells, "|") != "2000-01-01|2000-01-01 13:00:00|18:00:00" {
			t.Errorf("from 1904 %v: got %+v, %v", isFrom1904, f, err)
		}
	}
}

// A catalogue of shapes has a sheet of explanations first, and then its columns twice, in two systems of units.
func TestACatalogueOfShapes(t *testing.T) {
	readme := testSheet{name: "Explanations", rows: [][]any{{"Shapes, version 2"}, {}, {"Variable", "Description"}}}
	headers := []any{"Label", "W", "w", "Zx", "bf/2tf", "tan(α)", "twdet", "twdet/2"}
	for _, header := range headers {
		readme.rows = append(readme.rows, []any{header, "What it is, in. (mm)"})
	}
	shapes := testSheet{name: "Database", rows: [][]any{
		slices.Concat([]any{"Type"}, headers, headers),
		{"W", "W8X10", 10, "–", 8.9, 9.6, "–", " 3/16", " 1/8", "W200X15", 15, "–", 145, 9.6, "–", 5, 3},
		{"W", "W8X13", 13, "–", 11.4, 7.8, "–", " 1/4", " 1/8", "W200X19", 19, "–", 187, 7.8, "–", 6, 3},
		{"L", "L4X4X1/2", 12.8, 2.8, 3.5, "–", 1, "–", "–", "L102X102", 19, 71, 57, "–", 1, "–", "–"},
	}}

	book := bookOf(t, readme, shapes)
	for header, want := range map[string]string{"Zx_1": "8.9 11.4 3.5", "Zx_2": "145 187 57", "w_1": "_ _ 2.8", "twdet_2": "5 6 _"} {
		if got := describe(book, header, Options{}); !strings.HasSuffix(got, ": "+want) {
			t.Errorf("%s gives %s, want %s", header, got, want)
		}
	}
}
