package table

import (
	"math"
	"slices"
	"strconv"
	"testing"
)

func FuzzTable(f *testing.F) {
	for data := range savedForms {
		f.Add(data, "a", uint8(0))
	}
	f.Add(workbookOf(f, 1, "x", true), "a", uint8(0))
	forms := slices.Concat(commentForms, headForms, bodyForms, alignedForms, decimalForms, summaryForms, situationForms,
		surplusForms, blockMeanForms)
	for i, form := range append(forms, workbookForms(f)...) {
		f.Add(form.data, form.column, uint8(i))
	}

	f.Fuzz(func(t *testing.T, data, header string, choice uint8) {
		if frame, err := read(data); err == nil {
			checkRows(t, frame)
		}
		if want, err := strconv.ParseFloat(header, 64); err == nil {
			if got, ok := shortDecimal(header); ok && got != want {
				t.Fatalf("%s is read as %v", header, got)
			}
		}

		o := Options{MaxRows: 1000, HoldsMeasurements: choice%4 > 0, Decimal: [...]string{"", "", "", point, comma}[choice%5]}
		frame, err := Read("t", []byte(data), o)
		if err != nil {
			return
		}
		checkRows(t, frame)
		if k, err := frame.Find(header); err == nil && (k < 0 || k >= len(frame.Headers)) {
			t.Fatalf("%q is column %d of %q", header, k, frame.Headers)
		}
		for k := range min(len(frame.Headers), 20) {
			checkColumn(t, frame, k, header)
		}
	})
}

// checkRows requires a cell for each header, and that no row is both read and skipped.
func checkRows(t *testing.T, f *Frame) {
	var lines []int
	for _, row := range f.Rows {
		if len(row.Cells) != len(f.Headers) {
			t.Fatalf("%q under %q", row.Cells, f.Headers)
		}
		lines = append(lines, row.Line)
	}
	if !slices.IsSorted(lines) {
		t.Fatalf("the rows are %v", lines)
	}
	for _, skip := range f.Skipped {
		lines = append(lines, skip.Lines...)
	}
	if slices.Sort(lines); len(slices.Compact(slices.Clone(lines))) != len(lines) {
		t.Fatalf("a line is twice among %v", lines)
	}
}

// checkColumn requires that a name finds no other column, and that the numbers are finite.
func checkColumn(t *testing.T, f *Frame, k int, mark string) {
	if found, err := f.Find(f.Name(k)); err == nil && found != k {
		t.Fatalf("the name %s of column %d finds %d among %q", f.Name(k), k, found, f.Headers)
	}
	cells, err := f.Numbers(k, f.Rows, []string{mark})
	if err == nil && len(cells) != len(f.Rows) {
		t.Fatalf("%d cells in %d rows", len(cells), len(f.Rows))
	}
	for _, cell := range cells {
		if math.IsNaN(cell.Number) || math.IsInf(cell.Number, 0) {
			t.Fatalf("column %d has %v", k, cell)
		}
	}
}
