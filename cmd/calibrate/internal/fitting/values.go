package fitting

import (
	"sort"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// mostValueRows bounds the sheet of values. A million rows would just fit a sheet, but few programs open it well.
const mostValueRows = 100_000

// valuesInBrief lists the first values, each with its prediction or its stress range if it has one.
func (t *task) valuesInBrief() string {
	const mostListed = 60

	texts := make([]string, t.count()) // of which the rest are only counted
	n := 0
	for _, s := range t.set.Groups {
		for i := 0; i < len(s.Values) && n < mostListed; i++ {
			texts[n] = valueInBrief(s, i)
			n++
		}
	}
	return suggest.List(texts, mostListed)
}

func valueInBrief(s dataset.Sample, i int) string {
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

	first := t.set.Groups[0]
	addIf(t.By != "", t.By, func(s dataset.Sample, _ int) any { return page.Plain(s.Name) })
	addIf(first.Years != nil, "Year", func(s dataset.Sample, i int) any {
		if t.YearStarts > 1 {
			return t.yearInWords(s.Years[i])
		}
		return count(s.Years[i])
	})
	addIf(first.Stresses != nil, t.Stress, shown(page.AsWritten, func(s dataset.Sample) []float64 { return s.Stresses }))
	addIf(first.Tests == nil, t.columnLabel(), shown(page.AsWritten, ratios))
	addIf(first.Tests != nil, t.columnLabel(), shown(page.AsWritten, tests))
	addIf(first.Tests != nil, "Prediction", shown(page.Significant, predictions))
	addIf(first.Tests != nil, "Ratio", shown(page.ThreeDecimals, ratios))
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
	values := page.Table{Caption: "The values", Count: min(n, mostValueRows)}
	for _, column := range columns {
		values.Columns = append(values.Columns, column.title)
	}
	values.Row = func(row int) (cells []any) {
		k := sort.SearchInts(starts, row+1) - 1
		for _, column := range columns {
			cells = append(cells, column.cell(t.set.Groups[k], row-starts[k]))
		}
		return cells
	}
	return values
}
