package compile

import (
	"math"
	"slices"
	"strconv"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/study"
)

// count returns the number of the family's situations, which may be too large for an int.
func (e *expander) count() float64 {
	situations := e.family.Written.Situations
	total := 1.0
	if situations.Table != nil {
		total = float64(max(1, len(situations.Table.Rows)))
	}

	// The count of an axis cannot follow a parameter that changes between situations.
	defaults, places := slices.Clone(e.cells), slices.Clone(e.places)
	for _, name := range resolve.Varied(situations) {
		if symbol := e.family.Symbols[name.Text]; symbol.Kind == model.ParameterSymbol {
			e.set(symbol.Index, study.Value{})
		}
	}
	for _, axis := range situations.Grid {
		count := e.axisCount(axis)
		total *= count
		e.counts = append(e.counts, int(min(count, math.MaxInt32)))
	}
	for i := range defaults {
		e.setCell(i, defaults[i], places[i])
	}
	return total
}

func (e *expander) axisCount(axis study.Axis) float64 {
	_, isForced := e.family.Forced[axis.Name.Text]
	switch {
	case isForced:
	case len(axis.Values) > 0:
		return float64(len(axis.Values))
	case !axis.From.Given() || !axis.To.Given() || !axis.Count.Given():
		e.Lack(axis.Name.Pos, "the grid of %s needs a list of values, or from, to and count", axis.Name.Text)
	default:
		count, ok := e.evaluate(axis.Count, "the count")
		if ok && count >= 1 && count == math.Floor(count) {
			return count
		}
		if ok {
			e.Fail(axis.Count.Pos, "the count must be a whole number, 1 or more, not %g", count)
		}
	}
	return 1
}

// expandGrid adds a situation for every combination of the axes from the given one on.
func (e *expander) expandGrid(depth int) {
	grid := e.family.Written.Situations.Grid
	if e.HasGivenUp() || e.ctx.Err() != nil {
		return
	}
	if depth == len(grid) {
		e.addSituation()
		return
	}
	axis := grid[depth]
	symbol := e.family.Symbols[axis.Name.Text]
	if symbol.Kind != model.ParameterSymbol {
		e.expandGrid(depth + 1)
		return
	}

	before, place := e.cells[symbol.Index], e.places[symbol.Index]
	descend := func(label string) {
		e.labels = append(e.labels, axis.Name.Text+"="+label)
		e.expandGrid(depth + 1)
		e.labels = e.labels[:len(e.labels)-1]
	}
	values := axis.Values
	if forced, ok := e.family.Forced[axis.Name.Text]; ok {
		values = []study.Value{forced}
	}
	for _, value := range values {
		e.set(symbol.Index, value)
		descend(value.Text)
	}
	if len(values) == 0 {
		from := e.axisEnd(axis.From)
		to := e.axisEnd(axis.To)
		count := e.counts[depth]
		for i := range count {
			value := reader.GridValue(from, to, i, count)
			e.setCell(symbol.Index, cell{number: value}, axis.Name.Pos)
			descend(strconv.FormatFloat(value, 'g', labelDigits(from, to, count), 64))
		}
	}
	e.setCell(symbol.Index, before, place)
}

// axisEnd returns a harmless number after a mistake, so that the formulas are still checked.
func (e *expander) axisEnd(end study.Value) float64 {
	if end.Given() {
		if value, ok := e.evaluate(end, "the end of a grid"); ok {
			return value
		}
	}
	return 0.5
}

// labelDigits returns enough digits to tell neighbours apart, and to write a large whole number out.
func labelDigits(from, to float64, count int) int {
	size := max(math.Abs(from), math.Abs(to))
	digits := max(4, math.Log10(size)+1)
	if step := math.Abs(to-from) / float64(count); step > 0 {
		digits = max(digits, math.Log10(size/step)+3)
	}
	return int(min(digits, 15))
}
