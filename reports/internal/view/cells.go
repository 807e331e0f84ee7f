package view

import (
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// A Column is a heading with the way to fill it from the index of a row.
type Column struct {
	Title string
	Cell  func(i int) any
}

// Columns build a table whose cells are made only when they are written. The zero value has none.
type Columns []Column

// Add appends a column whose cells are strings or numbers.
func (c *Columns) Add(title string, cell func(i int) any) {
	*c = append(*c, Column{Title: title, Cell: cell})
}

// AddNumbers appends a column of numbers in one format.
func (c *Columns) AddNumbers(title string, format page.Format, value func(i int) float64) {
	c.Add(title, func(i int) any { return format.Of(value(i)) })
}

// Table returns the table of these columns with the given number of rows.
func (c Columns) Table(caption string, rows int) page.Table {
	t := page.Table{Caption: caption, Count: rows}
	for _, column := range c {
		t.Columns = append(t.Columns, column.Title)
	}

	t.Row = func(i int) []any {
		cells := make([]any, len(c))
		for k, column := range c {
			cells[k] = column.Cell(i)
		}
		return cells
	}
	return t
}

// FamilyColumns open a table with a row for each family.
func (r *Report) FamilyColumns() Columns {
	var columns Columns
	columns.Add("Family", func(i int) any { return page.Plain(r.Families[i].Name) })
	columns.AddNumbers("Weight", page.Weight, func(i int) float64 { return r.Families[i].Weight })
	return columns
}

// BetaCell is a situation's β, marked if it is below the target.
func BetaCell(s *calibration.Situation) page.Number {
	return page.Number{Value: s.Beta, Format: page.ThreeDecimals, IsLow: IsBelowTarget(s)}
}

// FactorCell has three decimals, unless the factor is very small or very large.
func FactorCell(value float64) page.Number {
	size := math.Abs(tie.Nudge(value))
	if size != 0 && (size < 0.1 || size >= 1000) {
		return page.Significant.Of(value)
	}
	return page.ThreeDecimals.Of(value)
}

// SpanCell is "1 to 2", or one number if both ends look alike.
func SpanCell(span calibration.Span, format page.Format) any {
	lo, hi := format.Of(span.Min), format.Of(span.Max)
	switch {
	case math.IsInf(span.Min, 1):
		return "infinite"
	case lo.String() == hi.String():
		return lo
	case math.IsInf(span.Max, 1):
		return lo.String() + " to infinite"
	}
	return lo.String() + "\u00a0to\u00a0" + hi.String()
}

// NumberOr returns a number, or some text if it is not finite.
func NumberOr(format page.Format, value float64, otherwise string) any {
	number := format.Of(value)
	if !number.Exists() {
		return otherwise
	}
	return number
}

// ObjectiveFormat shows an objective in four decimals, or in four digits where decimals would hide it.
func (r *Report) ObjectiveFormat() page.Format {
	const small, noise = 0.002, 1e-9

	objective := r.Final().Set.Objective
	if objective < small && objective > noise {
		return page.Significant
	}
	return page.FourDecimals
}
