package audit

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// cellPrecision is the relative difference between a number and a cell that holds 15 digits of it.
const cellPrecision = 1e-13

// resultSheets hold what was computed. The other sheets repeat the input.
var resultSheets = []string{
	"Summary", "What-if", "Years", "Round values", "Firmness", "Material", "Situations", "Design points", "Checks",
}

// cellFigures tell which figure of the JSON result a cell shows, by its value.
type cellFigures struct {
	excused []figurePair     // by the computed value
	all     func() []float64 // of the new result, ascending
}

func newCellFigures(result []byte, excused []figurePair) *cellFigures {
	slices.SortFunc(excused, func(a, b figurePair) int { return cmp.Compare(a.computed, b.computed) })
	return &cellFigures{excused: excused, all: sync.OnceValue(func() []float64 { return numbersIn(result) })}
}

func numbersIn(result []byte) (numbers []float64) {
	decoder := json.NewDecoder(bytes.NewReader(result))
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		if number, isNumber := token.(float64); isNumber {
			numbers = append(numbers, number)
		}
	}
	slices.Sort(numbers)
	return numbers
}

// compareToCell orders a number against a cell's value, and gives 0 if the cell shows it.
func compareToCell(number, cell float64) int {
	if math.Abs(number-cell) <= cellPrecision*math.Abs(cell) {
		return 0
	}
	return cmp.Compare(number, cell)
}

// isFigure reports whether a computed cell shows a figure of the result.
func (c *cellFigures) isFigure(computed float64) bool {
	_, isFound := slices.BinarySearchFunc(c.all(), computed, compareToCell)
	return isFound
}

// showExcusedPair reports whether two cells differ just as a figure of the two results does, which was let pass there.
func (c *cellFigures) showExcusedPair(stored, computed float64) bool {
	byComputed := func(p figurePair, cell float64) int { return compareToCell(p.computed, cell) }
	i, _ := slices.BinarySearchFunc(c.excused, computed, byComputed)
	for ; i < len(c.excused) && byComputed(c.excused[i], computed) == 0; i++ {
		if agreeInDigits(c.excused[i].stored, stored) {
			return true
		}
	}
	return false
}

// isExcused reports whether rounding or sampling accounts for the difference between two cells.
func (p *bookPair) isExcused(stored, computed float64, at cellPlace) bool {
	if p.figures.showExcusedPair(stored, computed) {
		return true
	}

	// The format tells a probability, whose digits count however small it is, from a number with fixed decimals.
	format := p.computed.Format(p.sheet, at.computedRow+1, at.computedColumn+1)
	isProbability := format == "0.00E+00"
	hasFixedDecimals := !strings.Contains(format, "E+")
	difference := math.Abs(stored-computed) / max(1, math.Abs(computed))
	switch {
	case isProbability:
		difference = math.Abs(gauss.Quantile(stored) - gauss.Quantile(computed))
	case agree(stored, computed) || (hasFixedDecimals && math.Abs(stored-computed) <= noise):
		return true
	case !hasFixedDecimals:
		difference = math.Abs(stored/computed - 1)
	}
	if p.isThisRelease() || !slices.Contains(resultSheets, p.sheet) || p.figures.isFigure(computed) {
		return false
	}

	// The report has worked this cell out, at most as the difference or the ratio of two figures.
	greatest := p.sampling.greatest
	if p.sheet == "Checks" {
		greatest = max(greatest, p.sampling.greatestInCheck)
	}
	if !(difference <= 2*greatest) {
		return false
	}
	p.ByStatedError++
	return true
}
