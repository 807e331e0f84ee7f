package study

import (
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// Data are the test results that a variable is estimated from.
type Data struct {
	Pos Pos
	// File and Column are as the study names them, and "" if the values stand in it.
	File, Column string
	// Values is nil after a mistake. Places has the position of each.
	Values []float64
	Places []Pos
}

// A dataKey finds a variable's data again when the study is written.
// It has the column too, since an alias may repeat the value at one place.
type dataKey struct {
	Pos
	column string
}

// A dataSource holds a variable's keys data and column until both are known, since they may come in any order.
type dataSource struct {
	values *node // a list or the name of a file, or nil if it was left out
	column Value
}

// readData returns nil for a variable that has no data.
func (r *reader) readData(source dataSource) *Data {
	var d *Data
	if source.values != nil {
		d = r.readValues(source.values, source.column)
		r.study.data[dataKey{source.values.Pos, source.column.Text}] = d
	}
	if source.column.Given() && (d == nil || d.File == "") {
		r.fail(source.column.Pos, "a column needs its file beside it, also in a family, "+
			"as in {data: cores.csv, column: strength}")
	}
	return d
}

// readValues takes a list of numbers, numbers with semicolons between them, or the name of a file.
func (r *reader) readValues(n *node, column Value) *Data {
	d := &Data{Pos: n.Pos}
	var cells []Value
	switch {
	case len(n.items) > 0:
		cells = r.list(Value{Text: "data"}, n)
	case isSemicolonList(n.Text):
		for text := range strings.SplitSeq(strings.TrimRight(n.Text, "; "), ";") {
			cells = append(cells, Value{table.WithDecimalPoint(strings.TrimSpace(text)), n.Pos})
		}
	case isCommaList(n.Text):
		r.fail(n.Pos, "commas may be decimal marks, so put semicolons between the values, "+
			"or in YAML put the list in square brackets")
	case n.Given():
		r.readDataFile(d, n.Value, column)
	default:
		r.fail(n.Pos, "data is a list of numbers, or the path of a CSV or xlsx file")
	}

	for _, cell := range cells {
		value, ok := expr.Number(cell.Text)
		if !ok {
			r.fail(cell.Pos, "the data must be numbers, and %q is none", cell.Text)
			return &Data{Pos: n.Pos}
		}
		d.Values = append(d.Values, value)
		d.Places = append(d.Places, cell.Pos)
	}

	if len(d.Values) > limits.DataValues {
		r.fail(n.Pos, "%d values are more than the limit of %d; so many leave next to no uncertainty, "+
			"so paste the variable that calibrate fit prints", len(d.Values), limits.DataValues)
		d.Values = nil
	}
	return d
}

// isSemicolonList reports whether text is one or more values as one cell of a workbook holds them, and not a path.
func isSemicolonList(text string) bool {
	_, isNumber := expr.Number(table.WithDecimalPoint(text))
	return isNumber || (strings.Contains(text, ";") && !strings.ContainsAny(text, `/\`))
}

// isCommaList reports whether text is only numbers and commas.
func isCommaList(text string) bool {
	return strings.Contains(text, ",") && strings.Trim(text, "0123456789.,+- ") == ""
}

// readDataFile fills d from a column of the file that a variable names.
func (r *reader) readDataFile(d *Data, name, header Value) {
	d.File = name.Text
	source, err := r.study.loadSource(name.Text)
	var columns []table.Column
	if err == nil {
		columns, err = table.ReadColumns(source.Path, source.Data, limits.FittedValues, header.Text)
	}
	if err != nil {
		r.failInTable(source.Path, err, name.Pos, "the data "+source.Path)
		return
	}

	column := columns[0]
	if column.Values == nil {
		r.fail(name.Pos, "the column %q of %s has no values", column.Header, source.Path)
		return
	}
	d.Column = column.Header
	d.Values = column.Values
	for _, line := range column.Lines {
		d.Places = append(d.Places, Pos{File: source.Path, Sheet: column.Sheet, Line: line, Column: column.Place})
	}
}

// inlineData writes a variable's test results in the place of their file or list, as text that one cell can hold.
func (s *Study) inlineData(variable *node) {
	n := variable.get("data")
	if n == nil {
		return
	}
	data := s.data[dataKey{n.Pos, variable.textOf("column")}]
	if data == nil {
		return
	}

	var texts []string
	for _, value := range data.Values {
		texts = append(texts, strconv.FormatFloat(value, 'g', -1, 64))
	}
	n.note = n.allNotes()
	n.setText(strings.Join(texts, "; "))
	variable.pairs = slices.DeleteFunc(variable.pairs, func(p pair) bool { return p.key.Text == "column" })
}
