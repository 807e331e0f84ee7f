package study

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
)

func (r *reader) readSituations(key Value, n *node) *Situations {
	s := &Situations{Pos: key.Pos}
	r.readFields(n, "situations", fields{
		"weight": r.into(&s.Weight),
		"table":  func(key Value, n *node) { s.Table = r.readTable(key, n) },
		"grid": func(_ Value, n *node) {
			for _, p := range r.pairs(n, "grid") {
				s.Grid = append(s.Grid, r.readAxis(p.key, p.value))
			}
		},
	})
	return s
}

func (r *reader) readAxis(name Value, n *node) Axis {
	axis := Axis{Name: r.name(name)}
	switch n.kind {
	case scalarKind:
		axis.Values = []Value{r.literal(name, n)} // 1,5 could be two values
	case listKind:
		axis.Values = r.list(name, n)
	case mapKind:
		r.readFields(n, "the grid of "+name.Text, fields{"from": r.into(&axis.From), "to": r.into(&axis.To), "count": r.into(&axis.Count)})
	}
	return axis
}

// column spells the two reserved headers in lower case, as a spreadsheet may not.
func column(header Value) Value {
	if lower := strings.ToLower(header.Text); lower == "name" || lower == "weight" {
		header.Text = lower
	}
	return header
}

// readTable returns a table with no rows if it cannot be read.
func (r *reader) readTable(key Value, n *node) *Table {
	if n.table != nil {
		return n.table
	}
	if n.Given() {
		if r.study.tables[n.Text] == nil {
			r.study.tables[n.Text] = r.readTableFile(n.Value)
		}
		return r.study.tables[n.Text]
	}
	if len(n.items) == 0 {
		r.fail(key.Pos, "%s must be a list of rows such as - {name: wind, V_Q: 0.2}, or the path of a CSV or xlsx file", key.Text)
	}
	t := &Table{}
	index := map[string]int{}
	for _, item := range n.items {
		for _, p := range r.pairs(item, "a row of the table") {
			header := column(p.key)
			if _, known := index[header.Text]; !known {
				index[header.Text] = len(t.Columns)
				t.Columns = append(t.Columns, r.name(header))
			}
		}
	}
	if len(n.items)*len(t.Columns) > limits.Nodes {
		r.fail(key.Pos, "the table has more than the limit of %d cells", limits.Nodes)
		return t
	}
	for _, item := range n.items {
		row := Row{Pos: item.Pos, note: item.notes(), Cells: make([]string, len(t.Columns)), places: slices.Repeat([]Pos{item.Pos}, len(t.Columns))}
		for _, p := range item.pairs {
			i, cell := index[column(p.key).Text], r.literal(p.key, p.value)
			if t.Columns[i].Text != "name" {
				cell = r.scalar(p.key, p.value)
			}
			if row.Cells[i] != "" {
				r.fail(p.key.Pos, "%q is given twice in this row", t.Columns[i].Text)
			}
			row.Cells[i], row.places[i] = cell.Text, cell.Pos
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (r *reader) readTableFile(name Value) *Table {
	source, err := r.study.Load(name.Text, filepath.Dir(r.study.File))
	path, frame := source.Path, (*table.Frame)(nil)
	if err == nil {
		r.study.sources = withSource(r.study.sources, source)
		frame, err = table.Parse(path, source.Data, limits.Situations)
	}
	if err == nil && len(frame.Rows) == 0 {
		err = errors.New("it needs a row of headers and at least one row below it")
	}
	if err == nil {
		err = frame.ReadNumbers(func(header string) bool { return strings.EqualFold(header, "name") })
	}
	if r.failInTable(path, err) {
		return &Table{File: path}
	}
	if err != nil {
		r.fail(name.Pos, "cannot read the table %s: %v", path, err)
		return &Table{File: path}
	}
	t := &Table{File: path}
	for i, header := range frame.Headers {
		r.addColumn(t, Value{header, Pos{path, frame.Sheet, frame.Line, frame.Columns[i]}})
	}
	for _, row := range frame.Rows {
		t.Rows = append(t.Rows, Row{Pos: Pos{path, frame.Sheet, row.Line, frame.Columns[0]}, Cells: row.Cells, columns: frame.Columns})
	}
	return t
}

func (r *reader) addColumn(t *Table, header Value) {
	name := r.name(column(header))
	if slices.ContainsFunc(t.Columns, func(other Value) bool { return other.Text == name.Text }) {
		r.fail(name.Pos, "two columns have the header %q", name.Text)
	}
	t.Columns = append(t.Columns, name)
}

// failInTable reports an error that has a place in a table, and whether it was one.
func (r *reader) failInTable(path string, err error) bool {
	bad, ok := errors.AsType[*table.Error](err)
	if ok {
		r.fail(Pos{path, bad.Sheet, bad.Line, bad.Column}, "%s", bad.Cause)
	}
	return ok
}
