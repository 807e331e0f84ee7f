package dataset

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// workbook has rows on its first sheet, with some cells merged as in "C2:C4", and one row hidden unless that is 0.
func workbook(t *testing.T, rows [][]any, hidden int, merged ...string) []byte {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}

	book := excelize.NewFile()
	for i, row := range rows {
		must(book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	for _, area := range merged {
		top, bottom, _ := strings.Cut(area, ":")
		must(book.MergeCell("Sheet1", top, bottom))
	}
	if hidden > 0 {
		must(book.SetRowVisible("Sheet1", hidden, false))
	}
	_, err := book.NewSheet("More")
	must(err)
	must(book.SetSheetCol("More", "A1", &[]any{"f", 5, 7}))

	data, err := book.WriteToBuffer()
	must(err)
	return data.Bytes()
}

func TestHiddenRowsAndOtherSheets(t *testing.T) {
	data := workbook(t, [][]any{{"f"}, {31}, {28}, {35}}, 3)
	expect(t, shown(Read("t.xlsx", data, Query{})), "[31 35]", "warning hidden-rows: left out row 3, hidden",
		"--hidden-rows use", `Used rows 2, 4 of the sheet "Sheet1", and not of "More".`)
	expect(t, shown(Read("t.xlsx", data, Query{WithHidden: true, Sheet: "Sheet1"})), "[31 28 35]", "no warning",
		`Used rows 2–4 of the sheet "Sheet1".`)
}

func TestMergedCells(t *testing.T) {
	rows := [][]any{
		{"lab", "method", "model", "test"},
		{"X", "a", 10, 12}, {nil, "b", 8, nil},
		{nil, "a", 20, 12}, {nil, "b", 24, nil},
		{"Y", "a", 10, 15}, {nil, "b", 10, nil},
	}
	data := workbook(t, rows, 0, "A2:A5", "A6:A7", "D2:D3", "D4:D5", "D6:D7")
	read := func(q Query) string {
		q.Column = "test"
		return shown(Read("t.xlsx", data, q))
	}

	expect(t, read(Query{}), "[12 12 15]", "rows 3, 5, 7 (part of a merged cell", "no warning")
	expect(t, read(Query{By: "lab"}), "X[12 12]", "Y[15]")
	expect(t, read(Query{Predicted: "model"}), "refused at 3:4", "differ in their prediction")
	expect(t, read(Query{Predicted: "model", By: "method"}), "a[1.2 0.6 1.5]", "b[1.5 0.5 1.5]", "no warning")
	expect(t, read(Query{Where: `method == "b"`}), "[12 12 15]", "Used rows 3, 5, 7", "warning merged-cells")
}
