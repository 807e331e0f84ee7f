package study

import (
	"cmp"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/sealed"
)

// A Table has a column for each parameter, and may have the columns "name" and "weight".
// It holds the rows that meet its condition, under the names by which formulas know the columns.
type Table struct {
	// File is the path from which the table was read, or "" if it stands in the study.
	File    string
	Columns []Value
	Rows    []Row
	// Reading tells package calibration what was read from the file, and what was left out.
	Reading sealed.Box

	query *tableQuery // stands for all else while the study is being read
	z     string      // the column of sections that is z where a family names no variable, or ""
	whole *Table      // with the columns of sections that are no design variables, or nil if there are none
}

// A Row has one cell for each column. An empty cell leaves the parameter as it is outside the table.
type Row struct {
	Pos   Pos
	Cells []string

	places  []Pos  // of the cells, or nil if they are in one line
	columns []int  // of the cells in that line, or nil if they follow each other
	note    string // the user's comment
}

// Cell returns the text and the position of the cell in a column.
func (r Row) Cell(column int) Value {
	pos := r.Pos
	switch {
	case column < len(r.places):
		pos = r.places[column]
	case r.columns != nil:
		pos.Column = r.columns[column]
	case r.places == nil:
		pos.Column += column
	}
	return Value{r.Cells[column], pos}
}

// writtenOut returns the table with all its columns but the empty ones, which no other form of a study holds.
func (t *Table) writtenOut() *Table {
	t = cmp.Or(t.whole, t)
	var filled []int
	for k := range t.Columns {
		if slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Cells[k] != "" }) {
			filled = append(filled, k)
		}
	}
	if len(filled) == len(t.Columns) {
		return t
	}

	narrow := &Table{File: t.File, z: t.z, Columns: elementsAt(t.Columns, filled)}
	for _, row := range t.Rows {
		narrow.Rows = append(narrow.Rows, Row{Pos: row.Pos, Cells: elementsAt(row.Cells, filled), note: row.note})
	}
	return narrow
}

func elementsAt[T any](all []T, places []int) (some []T) {
	for _, k := range places {
		some = append(some, all[k])
	}
	return some
}

// headers returns the names of the columns.
func (t *Table) headers() (headers []string) {
	for _, c := range t.Columns {
		headers = append(headers, c.Text)
	}
	return headers
}
