package study_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/calibration/study"
)

func TestScalarsStayAsWritten(t *testing.T) {
	s, err := study.Parse("s.yaml", []byte("\xef\xbb\xbftitle: 2021\r\nparameters: {N: 010, Y: max(1, N,2), no: 1e3}\r\ndesign: {rules: {6.10: z >= 1}}\r\n"+
		"variables:\r\n  A: &usual {dist: normal, mean: 1}\r\n  B: {<<: *usual, mean: 2}\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	got := []string{s.Title, s.Design.Rules[0].Name.Text, s.Variables[1].Dist.Text}
	for _, e := range append(s.Parameters, s.Variables[1].Numbers...) {
		got = append(got, e.Name.Text+"="+e.Value.Text)
	}
	if diff := cmp.Diff([]string{"2021", "6.10", "normal", "N=010", "Y=max(1, N,2)", "no=1e3", "mean=2"}, got); diff != "" {
		t.Error(diff)
	}
}

func readTable(t *testing.T, name string, content []byte) (*study.Table, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.Mkdir("in", 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("in/"+name, content, 0o666); err != nil {
		t.Fatal(err)
	}
	s, err := study.Parse("in/s.yaml", []byte("limit_state: a - b\nsituations: {table: "+name+"}"))
	return s.Situations.Table, err
}

func workbookOf(t *testing.T, cells map[string]any) []byte {
	t.Helper()
	book := excelize.NewFile()
	for cell, value := range cells {
		err := book.SetCellValue("Sheet1", cell, value)
		if formula, ok := value.(string); ok && formula[0] == '=' {
			err = book.SetCellValue("Sheet1", cell, nil)
			if err == nil {
				err = book.SetCellFormula("Sheet1", cell, formula[1:])
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	buffer, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

func TestTablesReadAlike(t *testing.T) {
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune("name\tγ\r\n\"a, b\"\t1.5\r\nc\t\r\n")) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, content := range map[string][]byte{
		"plain.csv":      []byte("name,γ\n\"a, b\",1.5\nc,\n"),
		"semicolons.csv": []byte("\xef\xbb\xbf\r\nName; γ ;\r\na, b;1.5;\r\n;;\r\nc;;"),
		"utf16.txt":      wide,
		"book.xlsx":      workbookOf(t, map[string]any{"B2": "NAME", "C2": "γ", "B3": "a, b", "C3": 1.5, "B5": "c"}),
	} {
		table, err := readTable(t, name, content)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		got := [][]string{{table.Columns[0].Text, table.Columns[1].Text}}
		for _, row := range table.Rows {
			got = append(got, row.Cells)
		}
		if diff := cmp.Diff([][]string{{"name", "γ"}, {"a, b", "1.5"}, {"c", ""}}, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestBadTablesNameThePlace(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "sheet.xml", UncompressedSize64: 2 << 30}); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name    string
		content []byte
		says    string
	}{
		{"t.csv", []byte("a,b\n1,2\n1,0,5\n"), "t.csv:3:3: this row has 3 cells and the header has 2; if a number has a decimal comma"},
		{"t.csv", []byte("a;b\n0,5;1.350\n"), "t.csv:2:2: 1.350 is ambiguous"},
		{"t.csv", []byte("a,b,\n1,2,3\n"), "t.csv:2:3: this cell is outside the table"},
		{"t.csv", []byte("a\n\"1\n"), "t.csv:2:1: a quotation mark"},
		{"t.csv", []byte("name\nγ b\xe9ton\n"), "t.csv:2:4: this is not text in UTF-8"},
		{"t.csv", []byte("a,b\n"), "at least one row"},
		{"t.ods", nil, "save the table as .xlsx or .csv"},
		{"t.xlsx", []byte("a,b\n1,2\n"), "not a readable .xlsx"},
		{"t.xlsx", bomb.Bytes(), "unpacks to more than the limit"},
		{"t.xlsx", workbookOf(t, map[string]any{"A1": "a", "B1": "b", "A2": 1, "B2": "=A2*2"}), "t.xlsx:Sheet1!B2: this formula has no stored value"},
	} {
		if _, err := readTable(t, c.name, c.content); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}

func TestAStudyOverTheLimitIsNotRead(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("s.yaml", nil, 0o666); err != nil || os.Truncate("s.yaml", 20<<20+1) != nil {
		t.Fatal(err)
	}
	if _, err := study.Read("s.yaml"); err == nil || err.Error() != "s.yaml: the file is larger than the limit of 20 MB" {
		t.Errorf("got %v", err)
	}
}

func TestAWorkbookReadsAsItIsShown(t *testing.T) {
	book, err := excelize.OpenReader(bytes.NewReader(workbookOf(t, map[string]any{
		"A1": "a", "B1": "b", "A2": 0.8, "B2": time.Date(2024, 5, 1, 0, 0, 0, 0, time.UTC), "B3": true})))
	if err != nil {
		t.Fatal(err)
	}
	_, err = book.NewSheet("Old")
	if err := errors.Join(err, book.MergeCell("Sheet1", "A2", "A3"), book.MoveSheet("Old", "Sheet1"), book.SetSheetVisible("Old", false)); err != nil {
		t.Fatal(err)
	}
	buffer, _ := book.WriteToBuffer()
	table, err := readTable(t, "t.xlsx", buffer.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([][]string{{"0.8", "2024-05-01"}, {"0.8", "TRUE"}}, [][]string{table.Rows[0].Cells, table.Rows[1].Cells}); diff != "" {
		t.Error(diff)
	}
}
