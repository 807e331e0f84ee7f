package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func read(data string) (*Frame, error) {
	frame, err := Parse("t", []byte(data), 1000)
	if err == nil {
		err = frame.ReadNumbers(func(header string) bool { return header == "name" })
	}
	return frame, err
}

var savedForms = map[string]string{
	"name,a\né,0.15\nx,1350.5\n":                                "[name a] [é 0.15] [x 1350.5]",
	"name;a\r\xe9;0,15\rx;1.350,5\r":                            "[name a] [é 0.15] [x 1350.5]",
	"sep=|\nname|a\né|0.15\nx|1,350.5":                          "[name a] [é 0.15] [x 1350.5]",
	"Loads, by kind\n\nname\t\ta\né\t\t0,15\nx\t\t1\u00a0350,5": "[name a] [é 0.15] [x 1350.5]",
	"Loads;;\nMade in:;2024;\n;name;a\n;é;0,15\n;x;1'350.5":     "[name a] [é 0.15] [x 1350.5]",
	"name,a\né,\"0,15\",\nx,\"1,350\",\n":                       "[name a] [é 0.15] [x 1.350]",
	"n\x00a\x00m\x00e\x00\n\x001\x00,\x005\x00":                 "[name] [1,5]",
	"Ten cores\na\n38,1\n15,5 %\n":                              "[a] [38.1] [15.5 %]",
	"a;b\n1,350;2\n":                                            "[a b] [1,350 2]",
	"a;b;c\n1,350;0,5;0.5\n":                                    "[a b c] [1,350 0.5 0.5]",
	"a,b\n1,5,2\n":                                              "this row has 3 cells and the header has 2",
	"a;b\n0,5;1.350\n":                                          "1.350 is ambiguous",
	"law,load (kN)\nnormal,big\n":                               "[law load (kN)] [normal big]",
	"name\n\xd1\xf2\xe0\xeb\xfc\n":                              "this is not text in",
	oldExcelSignature + "rest":                                  "it is an .xls file",
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for data, want := range savedForms {
		frame, err := read(data)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(frame.Headers)
			for _, row := range frame.Rows {
				got += fmt.Sprint(" ", row.Cells)
			}
		}
		if got != want && (err == nil || !strings.HasPrefix(got, want)) {
			t.Errorf("%q gives %s, want %s", data, got, want)
		}
	}
}

func workbookOf(t testing.TB, row ...any) string {
	book := excelize.NewFile()
	percent, _ := book.NewStyle(&excelize.Style{NumFmt: 9})
	if book.SetSheetRow("Sheet1", "A1", &[]any{"a", "b", "c", "d"}) != nil || book.SetSheetRow("Sheet1", "A2", &row) != nil || book.SetCellStyle("Sheet1", "C2", "D2", percent) != nil {
		t.Fatal("no workbook")
	}
	buffer, _ := book.WriteToBuffer()
	return buffer.String()
}

// A number that a cell stores is never ambiguous, and keeps the digits that its format hides.
func TestStoredNumbersBesideText(t *testing.T) {
	frame, err := read(workbookOf(t, 1.125, " 0,5 ", 0.05, 0.125))
	if err != nil || fmt.Sprint(frame.Rows[0].Cells) != "[1.125 0.5 5% 0.125]" {
		t.Errorf("got %v, %v", frame, err)
	}
}
