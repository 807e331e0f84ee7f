package study

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/marginal"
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

// A dataKey has the column too, since an alias may repeat the value at one place.
type dataKey struct {
	Pos
	column string
}

// dataFields reads the keys of a variable with data. finish is called after each variable, since its column may come later than its file.
func (r *reader) dataFields(v *Variable) (known fields, finish func()) {
	var data *node
	var column Value
	known = fields{
		"data":   func(_ Value, n *node) { data = n },
		"column": func(key Value, n *node) { column = r.literal(key, n) },
		"prior": func(_ Value, n *node) {
			keys := fields{}
			for _, name := range marginal.PriorKeys {
				keys[name] = func(key Value, n *node) { v.Prior = append(v.Prior, Entry{key, r.scalar(key, n)}) }
			}
			r.readFields(n, "the prior of "+v.Name.Text, keys)
		},
	}
	return known, func() {
		if data != nil {
			v.Data = r.readData(data, column)
			r.study.data[dataKey{data.Pos, column.Text}] = v.Data
		}
		if column.Given() && (data == nil || v.Data.File == "") {
			r.fail(column.Pos, "a column needs its file beside it, also in a family, as in {data: cores.csv, column: strength}")
		}
		data, column = nil, Value{}
	}
}

func (r *reader) readData(n *node, column Value) *Data {
	d, cells := &Data{Pos: n.Pos}, []Value(nil)
	_, isNumber := expr.Number(table.WithDecimalPoint(n.Text))
	switch {
	case len(n.items) > 0:
		cells = r.list(Value{Text: "data"}, n)
	case isNumber || (strings.Contains(n.Text, ";") && !strings.ContainsAny(n.Text, `/\`)): // as in one cell of a workbook
		for text := range strings.SplitSeq(strings.TrimRight(n.Text, "; "), ";") {
			cells = append(cells, Value{table.WithDecimalPoint(strings.TrimSpace(text)), n.Pos})
		}
	case isCommaList(n.Text):
		r.fail(n.Pos, "commas may be decimal marks, so put semicolons between the values, or in YAML put the list in square brackets")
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
		d.Values, d.Places = append(d.Values, value), append(d.Places, cell.Pos)
	}
	if len(d.Values) > limits.DataValues {
		r.fail(n.Pos, "%d values are more than the limit of %d; so many leave next to no uncertainty, so paste the variable that calibrate fit prints", len(d.Values), limits.DataValues)
		d.Values = nil
	}
	return d
}

func isCommaList(text string) bool {
	return strings.Contains(text, ",") && strings.Trim(text, "0123456789.,+- ") == ""
}

func (r *reader) readDataFile(d *Data, name, column Value) {
	d.File = name.Text
	source, err := r.study.Load(name.Text, filepath.Dir(r.study.File))
	var columns []table.Column
	if err == nil {
		r.study.sources = withSource(r.study.sources, source)
		columns, err = table.ReadColumns(source.Path, source.Data, limits.FittedValues, column.Text)
	}
	switch {
	case r.failInTable(source.Path, err):
	case err != nil:
		r.fail(name.Pos, "cannot read the data %s: %v", source.Path, err)
	case columns[0].Values == nil:
		r.fail(name.Pos, "the column %q of %s has no values", columns[0].Header, source.Path)
	default:
		d.Column, d.Values = columns[0].Header, columns[0].Values
		for _, line := range columns[0].Lines {
			d.Places = append(d.Places, Pos{source.Path, columns[0].Sheet, line, columns[0].Place})
		}
	}
}

// takeInData writes a variable's values in the place of their file or list, as text that one cell can hold.
func (s *Study) takeInData(variable *node) {
	n, column := variable.get("data"), cmp.Or(variable.get("column"), &node{})
	if n == nil || s.data[dataKey{n.Pos, column.Text}] == nil {
		return
	}
	var texts []string
	for _, value := range s.data[dataKey{n.Pos, column.Text}].Values {
		texts = append(texts, strconv.FormatFloat(value, 'g', -1, 64))
	}
	n.note = n.notes()
	n.setText(strings.Join(texts, "; "))
	variable.pairs = slices.DeleteFunc(variable.pairs, func(p pair) bool { return p.key.Text == "column" })
}
