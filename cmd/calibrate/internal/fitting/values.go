package fitting

import (
	"sort"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

const (
	// mostListedValues is how many a report may list in its text.
	mostListedValues = 60
	// mostValueRows bounds the sheet of values. A million rows would just fit a sheet, but few programs open it well.
	mostValueRows = 100_000
)

// valuesInWords lists the values, each with its prediction or its stress range if it has one.
func (t *task) valuesInWords() string {
	var texts []string
	for _, s := range t.set.Groups {
		for i := range s.Values {
			texts = append(texts, valueInWords(s, i))
		}
	}
	return suggest.List(texts, mostListedValues)
}

func valueInWords(s dataset.Sample, i int) string {
	text := page.AsWritten.Of(s.Values[i]).String()
	switch {
	case s.Tests != nil:
		text = page.AsWritten.Of(s.Tests[i]).String() + "\u00a0/\u00a0" + page.Significant.Of(s.Predictions[i]).String()
	case s.Stresses != nil:
		text += "\u00a0at\u00a0" + page.AsWritten.Of(s.Stresses[i]).String()
	}
	if isCensored(s, i) {
		return ">" + text
	}
	return text
}

// A coordinate gives a number for each test of a group.
type coordinate func(dataset.Sample) []float64

func values(s dataset.Sample) []float64      { return s.Values }
func tests(s dataset.Sample) []float64       { return s.Tests }
func predictions(s dataset.Sample) []float64 { return s.Predictions }
func stresses(s dataset.Sample) []float64    { return s.Stresses }

// A valueColumn is one of the sheet of values.
type valueColumn struct {
	title string
	cell  func(s dataset.Sample, i int) any
}

// valueColumns returns a column for each thing that the samples hold.
func (t *task) valueColumns() []valueColumn {
	columns := []valueColumn{{"Row in the file", func(s dataset.Sample, i int) any { return count(s.Lines[i]) }}}
	addIf := func(isThere bool, title string, cell func(s dataset.Sample, i int) any) {
		if isThere {
			columns = append(columns, valueColumn{page.Plain(title), cell})
		}
	}
	shown := func(format page.Format, of coordinate) func(dataset.Sample, int) any {
		return func(s dataset.Sample, i int) any { return format.Of(of(s)[i]) }
	}

	addIf(t.By != "", t.set.ByHeader, func(s dataset.Sample, _ int) any { return page.Plain(s.Name) })
	addIf(t.Date != "", "Year", func(s dataset.Sample, i int) any {
		if t.YearStarts > 1 {
			return t.yearInWords(s.Years[i])
		}
		return count(s.Years[i])
	})
	addIf(t.Stress != "", t.set.StressHeader, shown(page.AsWritten, stresses))
	addIf(t.Predicted == "", t.columnLabel(), shown(page.AsWritten, values))
	addIf(t.Predicted != "", t.columnLabel(), shown(page.AsWritten, tests))
	addIf(t.Predicted != "", "Prediction", shown(page.Significant, predictions))
	addIf(t.Predicted != "", "Ratio", shown(page.ThreeDecimals, values))
	addIf(t.hasCensored(), "Failed", func(s dataset.Sample, i int) any {
		if isCensored(s, i) {
			return "no"
		}
		return "yes"
	})
	return columns
}

// valueTable has a row for each value, group by group.
func (t *task) valueTable() page.Table {
	var starts []int // the row of each group's first value
	n := 0
	for _, s := range t.set.Groups {
		starts = append(starts, n)
		n += len(s.Values)
	}

	columns := t.valueColumns()
	list := page.Table{Caption: "The values", Count: min(n, mostValueRows)}
	for _, column := range columns {
		list.Columns = append(list.Columns, column.title)
	}
	list.Row = func(row int) (cells []any) {
		k := sort.SearchInts(starts, row+1) - 1
		for _, column := range columns {
			cells = append(cells, column.cell(t.set.Groups[k], row-starts[k]))
		}
		return cells
	}
	return list
}
