package reports

import (
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// A quantity is NaN in a situation that does not have it.
type quantity func(*calibration.Situation) float64

func betaOf(s *calibration.Situation) float64 { return s.Beta }

// A tally is the span and the weighted mean of some values.
type tally struct {
	calibration.Span
	weighted, weight, sum float64
	count                 int
}

func (t *tally) add(value, weight float64) {
	if !(math.Abs(value) < math.Inf(1)) {
		return
	}
	if t.count == 0 {
		t.Min, t.Max = value, value
	}
	t.Min, t.Max = min(t.Min, value), max(t.Max, value)
	t.weighted, t.weight, t.sum, t.count = t.weighted+weight*value, t.weight+weight, t.sum+value, t.count+1
}

func (t *tally) mean() float64 {
	if t.weight == 0 {
		return t.sum / float64(t.count)
	}
	return t.weighted / t.weight
}

func tallyOf(situations []calibration.Situation, of quantity) tally {
	t := tally{Span: calibration.Span{Min: math.NaN(), Max: math.NaN()}}
	for i := range situations {
		t.add(of(&situations[i]), situations[i].Weight)
	}
	return t
}

func lowestOf(situations []calibration.Situation) *calibration.Situation {
	lowest := &situations[0]
	for i := range situations {
		if situations[i].Beta < lowest.Beta {
			lowest = &situations[i]
		}
	}
	return lowest
}

// isLow leaves out a shortfall too small to show in three decimals.
func isLow(s *calibration.Situation) bool { return s.Beta < s.Target-0.0005 }

func betaCell(s *calibration.Situation) page.Number {
	return page.Number{Value: s.Beta, Format: page.ThreeDecimals, IsLow: isLow(s)}
}

func factorCell(value float64) page.Number {
	if size := math.Abs(value); size != 0 && (size < 0.1 || size >= 1000) {
		return page.Significant.Of(value)
	}
	return page.ThreeDecimals.Of(value)
}

// spanCell is one number if both ends look alike.
func spanCell(span calibration.Span, format page.Format) any {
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

// A column is a heading with the way to fill it from an index.
type column struct {
	title string
	cell  func(i int) any
}

func tableOf(caption string, rows int, columns []column) page.Table {
	t := page.Table{Caption: caption, Count: rows, Row: func(i int) []any {
		cells := make([]any, len(columns))
		for k, c := range columns {
			cells[k] = c.cell(i)
		}
		return cells
	}}
	for _, c := range columns {
		t.Columns = append(t.Columns, c.title)
	}
	return t
}

// amountOf is the measure of a situation's material.
func amountOf(s *calibration.Situation) float64 {
	if math.IsNaN(s.Cost) {
		return s.Z
	}
	return s.Cost
}
