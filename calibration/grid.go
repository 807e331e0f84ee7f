package calibration

import (
	"math"
	"slices"
	"strconv"

	"github.com/codecalibration/calibrate/calibration/study"
)

// count returns the number of the family's situations, which may be too large for an int.
func (e *expander) count() float64 {
	situations, total := e.family.Situations, 1.0
	if situations.Table != nil {
		total = float64(max(1, len(situations.Table.Rows)))
	}
	// The count of an axis cannot follow a parameter that changes between situations.
	defaults, places := slices.Clone(e.cells), slices.Clone(e.places)
	for _, name := range varied(situations) {
		if symbol := e.family.symbols[name.Text]; symbol.kind == parameterSymbol {
			e.set(symbol.index, study.Value{})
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
	_, isForced := e.family.forced[axis.Name.Text]
	switch {
	case isForced:
	case len(axis.Values) > 0:
		return float64(len(axis.Values))
	case !axis.From.Given() || !axis.To.Given() || !axis.Count.Given():
		e.lack(axis.Name.Pos, "the grid of %s needs a list of values, or from, to and count", axis.Name.Text)
	default:
		count, ok := e.evaluate(axis.Count, "the count")
		if ok && count >= 1 && count == math.Floor(count) {
			return count
		}
		if ok {
			e.fail(axis.Count.Pos, "the count must be a whole number, 1 or more, not %g", count)
		}
	}
	return 1
}

// expandGrid adds a situation for every combination of the axes from the given one on.
func (e *expander) expandGrid(depth int) {
	grid := e.family.Situations.Grid
	if e.hasGivenUp() || e.ctx.Err() != nil {
		return
	}
	if depth == len(grid) {
		e.addSituation()
		return
	}
	axis := grid[depth]
	symbol := e.family.symbols[axis.Name.Text]
	if symbol.kind != parameterSymbol {
		e.expandGrid(depth + 1)
		return
	}
	before, place := e.cells[symbol.index], e.places[symbol.index]
	descend := func(label string) {
		e.labels = append(e.labels, axis.Name.Text+"="+label)
		e.expandGrid(depth + 1)
		e.labels = e.labels[:len(e.labels)-1]
	}
	values := axis.Values
	if forced, ok := e.family.forced[axis.Name.Text]; ok {
		values = []study.Value{forced}
	}
	for _, value := range values {
		e.set(symbol.index, value)
		descend(value.Text)
	}
	if len(values) == 0 {
		from, to := e.axisEnd(axis.From), e.axisEnd(axis.To)
		count := e.counts[depth]
		for i := range count {
			value := gridValue(from, to, i, count)
			e.setCell(symbol.index, cell{number: value}, axis.Name.Pos)
			descend(strconv.FormatFloat(value, 'g', labelDigits(from, to, count), 64))
		}
	}
	e.setCell(symbol.index, before, place)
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

// gridValue rounds to 15 digits, so that a grid through 0.3 holds 0.3 and not 0.30000000000000004.
func gridValue(from, to float64, i, count int) float64 {
	switch i {
	case 0:
		return from
	case count - 1:
		return to
	}
	value := (from*float64(count-1-i) + to*float64(i)) / float64(count-1)
	if math.Abs(value) < 1e-15*max(math.Abs(from), math.Abs(to)) {
		return 0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 14, 64), 64)
	return rounded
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
