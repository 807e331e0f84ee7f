package study

import (
	"errors"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/sealed"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// Data are the test results that a variable is estimated from.
type Data struct {
	Pos Pos
	// File and Column are as the study names them, and "" if the values stand in it.
	File, Column string
	// Values is nil after a mistake. Places has the position of each. Groups follow one another.
	Values []float64
	Places []Pos
	// Keys are those that stand beside data, such as where and by.
	Keys []Entry
	// Reading tells package calibration of the groups, and of what was left out.
	Reading sealed.Box

	source  dataSource
	content []byte // of the file
}

// readData returns nil for a variable that has no data.
func (r *reader) readData(source dataSource) *Data {
	if source.values == nil {
		for _, e := range source.keys {
			r.fail(e.Value.Pos, "%s needs the data beside it, as in {data: cores.csv, column: strength}", e.Name.Text)
		}
		return nil
	}

	n := source.values
	d := &Data{Pos: n.Pos, Keys: source.keys, source: source}
	query := r.readQuery(source)
	switch {
	case len(n.items) > 0:
		r.readDataList(d, r.list(Value{Text: "data"}, n), query)
	case isSemicolonList(n.Text):
		r.readDataList(d, splitAtSemicolons(n.Value), query)
	case isCommaList(n.Text):
		r.fail(n.Pos, "commas may be decimal marks, so put semicolons between the values, "+
			"or in YAML put the list in square brackets")
	case n.Given():
		r.readDataFile(d, n.Value, query)
	default:
		r.fail(n.Pos, "data is a list of numbers, or the path of a CSV or xlsx file")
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

func splitAtSemicolons(list Value) (values []Value) {
	for text := range strings.SplitSeq(strings.TrimRight(list.Text, "; "), ";") {
		values = append(values, Value{table.WithDecimalPoint(strings.TrimSpace(text)), list.Pos})
	}
	return values
}

// readDataList fills d from values that stand in the study.
func (r *reader) readDataList(d *Data, cells []Value, query dataset.Query) {
	for _, e := range d.Keys {
		if needsFile(e.Name.Text) {
			r.fail(e.Value.Pos, "%s needs a file beside it, as in {data: cores.csv, column: strength}", e.Name.Text)
			return
		}
	}

	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = cell.Text
	}
	set, err := dataset.FromList(texts, query)
	if bad, ok := errors.AsType[*table.Error](err); ok && bad.Line >= 1 && bad.Line <= len(cells) {
		r.fail(cells[bad.Line-1].Pos, "%s", bad.Cause)
		return
	}
	if err != nil {
		r.fail(d.Pos, "%v", err)
		return
	}

	d.take(set, func(line int) Pos { return cells[line-1].Pos })
	d.source.texts = texts
	d.Reading = sealed.Put(&origin.Data{Query: query, Set: set, IsWrittenOut: true})
}

// readDataFile fills d from the file that a variable names.
func (r *reader) readDataFile(d *Data, name Value, query dataset.Query) {
	d.File = name.Text
	source, err := r.study.loadSource(name.Text)
	var set *dataset.Set
	if err == nil {
		set, err = dataset.Read(source.Path, source.Data, query)
	}
	if bad, ok := errors.AsType[*dataset.SettingError](err); ok {
		r.fail(d.source.placeOf(bad.Setting), "%v", err)
		return
	}
	if err != nil {
		r.failInTable(source.Path, err, name.Pos, "the data "+source.Path)
		return
	}

	if _, isPacked := r.study.packedFiles[name.Text]; isPacked {
		set.Remarks = append(set.Remarks, "The file is the copy that the workbook carries, and not one beside it.")
	}
	d.Column = set.Header
	d.content = source.Data
	d.take(set, func(line int) Pos { return Pos{File: source.Path, Sheet: set.Sheet, Line: line, Column: set.Place} })
	if d.Values == nil {
		r.fail(name.Pos, "the column %q of %s has no values", set.Header, source.Path)
	}
	d.Reading = sealed.Put(&origin.Data{Query: query, Set: set, IsWrittenOut: d.canBeWrittenOut(set)})
}

// take lists the values of all groups, each with the place of its line.
func (d *Data) take(set *dataset.Set, placeOf func(line int) Pos) {
	for _, group := range set.Groups {
		d.Values = append(d.Values, group.Values...)
		for _, line := range group.Lines {
			d.Places = append(d.Places, placeOf(line))
		}
	}
}
