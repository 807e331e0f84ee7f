package study

import (
	"errors"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
)

// readSizes makes a plain list of sizes one column with no name.
func (r *reader) readSizes(key Value, n *node) *Table {
	t := &Table{Columns: []Value{{Pos: key.Pos}}}
	for _, size := range r.list(key, n) {
		t.Rows = append(t.Rows, Row{Pos: size.Pos, Cells: []string{size.Text}})
	}
	return t
}

// readRows makes a table of a list of maps. It has a column for every key that any row has.
func (r *reader) readRows(key Value, items []*node) *Table {
	t := &Table{}
	columnOf := map[string]int{}
	for _, item := range items {
		for _, p := range r.pairs(item, "a row of the table") {
			header := normalHeader(p.key)
			if _, isKnown := columnOf[header.Text]; !isKnown {
				columnOf[header.Text] = len(t.Columns)
				t.Columns = append(t.Columns, r.name(header))
			}
		}
	}
	if len(items)*len(t.Columns) > limits.Nodes {
		r.fail(key.Pos, "the table has more than the limit of %d cells", limits.Nodes)
		return t
	}

	for _, item := range items {
		t.Rows = append(t.Rows, r.readRow(item, columnOf))
	}
	return t
}

// readRow puts each value of a map into its column.
func (r *reader) readRow(item *node, columnOf map[string]int) Row {
	row := Row{
		Pos:    item.Pos,
		Cells:  make([]string, len(columnOf)),
		places: slices.Repeat([]Pos{item.Pos}, len(columnOf)),
		note:   item.allNotes(),
	}
	for _, p := range item.pairs {
		header := normalHeader(p.key).Text
		cell := r.literal(p.key, p.value)
		if header != "name" { // a name such as 6,10 has no decimal comma
			cell = r.scalar(p.key, p.value)
		}

		i := columnOf[header]
		if row.Cells[i] != "" {
			r.fail(p.key.Pos, "%q is given twice in this row", header)
		}
		row.Cells[i] = cell.Text
		row.places[i] = cell.Pos
	}
	return row
}

// normalHeader spells the two reserved headers in lower case, as a spreadsheet may not.
func normalHeader(header Value) Value {
	if lower := strings.ToLower(header.Text); lower == "name" || lower == "weight" {
		header.Text = lower
	}
	return header
}

// cellPos returns the position of the cell in a line of a frame, under its k-th header.
func cellPos(file string, frame *table.Frame, line, k int) Pos {
	return Pos{File: file, Sheet: frame.Sheet, Line: line, Column: frame.Columns[k]}
}

// addColumn adds a header, which must be a name that the table does not have yet.
func (r *reader) addColumn(t *Table, header Value) {
	name := r.name(normalHeader(header))
	if slices.ContainsFunc(t.Columns, func(other Value) bool { return other.Text == name.Text }) {
		r.fail(name.Pos, "two columns have the header %q", name.Text)
	}
	t.Columns = append(t.Columns, name)
}

// failInTable records an error at its cell in the file path. If it has no cell, the mistake is
// at the position fallback, and says what could not be read.
func (r *reader) failInTable(path string, err error, fallback Pos, what string) {
	if bad, ok := errors.AsType[*table.Error](err); ok {
		r.fail(Pos{File: path, Sheet: bad.Sheet, Line: bad.Line, Column: bad.Column}, "%s", bad.Cause)
		return
	}
	r.fail(fallback, "cannot read %s: %v", what, err)
}
