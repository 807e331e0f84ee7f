package audit

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// This file judges two cells whose numbers differ. A cell that shows a figure of the JSON result is known by its value,
// and is judged as that figure would be.

// resultSheets hold what was computed. The other sheets repeat the input.
var resultSheets = []string{
	"Summary", "What-if", "Years", "Round values", "Firmness", "Material", "Situations", "Design points", "Checks",
}

// A figure is a number of the new JSON result.
type figure struct {
	value  float64
	stored float64 // NaN unless the workbook's hidden result has it too
	at     place
}

// figuresIn returns those of the computed result, in ascending order.
func (f *Finding) figuresIn(storedResult, computedResult []byte) []figure {
	var figures []figure
	var collect func(at place, stored, computed json.RawMessage)
	collect = func(at place, stored, computed json.RawMessage) {
		at.where = "" // a cell has an address of its own
		switch computed[0] {
		case '{':
			storedMembers, members := decodeEach[object](stored, computed)
			at = f.enter(at, storedMembers, members)
			for key, member := range members {
				collect(at.member(key), storedMembers[key], member)
			}
		case '[':
			storedItems, items := decodeEach[[]json.RawMessage](stored, computed)
			partners, isRanking := partnersInRanking(at.holder, items, storedItems)
			if !isRanking || at.kind != holder {
				partners = make([]json.RawMessage, len(items))
				copy(partners, storedItems)
			}
			for i, item := range items {
				collect(at, partners[i], item)
			}
		default:
			own := figure{stored: math.NaN(), at: at}
			if json.Unmarshal(computed, &own.value) == nil {
				_ = json.Unmarshal(stored, &own.stored) // it stays NaN if it is missing
				figures = append(figures, own)
			}
		}
	}
	collect(f.root(""), storedResult, computedResult)
	slices.SortFunc(figures, func(a, b figure) int { return cmp.Compare(a.value, b.value) })
	return figures
}

// decodeEach decodes two JSON values as a T. One that is missing, or is something else, gives the zero value.
func decodeEach[T any](first, second json.RawMessage) (a, b T) {
	_ = json.Unmarshal(first, &a)
	_ = json.Unmarshal(second, &b)
	return a, b
}

// figuresShownBy returns the figures that have the value of a computed cell, which holds 15 digits.
func (p *bookPair) figuresShownBy(cell float64) []figure {
	const precision = 1e-13
	figures := p.figures()
	byValue := func(f figure, value float64) int { return cmp.Compare(f.value, value) }
	first, _ := slices.BinarySearchFunc(figures, cell-precision*math.Abs(cell), byValue)
	end := first
	for end < len(figures) && figures[end].value <= cell+precision*math.Abs(cell) {
		end++
	}
	return figures[first:end]
}

// A workedCell is one that the report has worked out from figures, as β − target is, and that differs.
type workedCell struct {
	Difference
	by        float64 // in β, or as a fraction
	isOfCheck bool    // it may follow from an integral that checks the method
}

// compareNumbers records a difference between two cells, unless rounding or sampling accounts for it.
func (p *bookPair) compareNumbers(stored, computed string, at cellPlace) {
	x, _ := numberIn(stored)
	y, _ := numberIn(computed)
	isResult := slices.Contains(resultSheets, p.sheet)
	if shown := p.figuresShownBy(y); isResult && len(shown) > 0 {
		if !p.acceptsAsFigures(shown, x) {
			p.addDifference(p.address(at), stored, computed)
		}
		return
	}

	// The format tells a probability, whose digits count however small it is, from a number with fixed decimals.
	format := p.computed.Format(p.sheet, at.computedRow+1, at.computedColumn+1)
	isProbability := format == "0.00E+00"
	hasFixedDecimals := !strings.Contains(format, "E+")
	cell := workedCell{
		Difference: Difference{Where: p.address(at), Stored: stored, Computed: computed},
		isOfCheck:  p.sheet == "Checks" || isProbability,
	}
	switch {
	case isProbability:
		cell.by = math.Abs(gauss.Quantile(x) - gauss.Quantile(y))
	case agree(x, y) || (hasFixedDecimals && math.Abs(x-y) <= noise):
		return
	case hasFixedDecimals:
		cell.by = math.Abs(x-y) / max(1, math.Abs(y))
	default:
		cell.by = math.Abs(x/y - 1)
	}

	if isResult && !p.isThisRelease() {
		p.worked = append(p.worked, cell)
	} else {
		p.addDifference(cell.Where, stored, computed)
	}
}

// acceptsAsFigures reports whether a stored number would pass as each of the figures that its cell may show.
func (p *bookPair) acceptsAsFigures(shown []figure, stored float64) bool {
	worst := agrees
	for _, f := range shown {
		if f.at.kind == tiedPoint { // which is also that of one member
			return p.accept(p.judge(f.at, stored, f.value))
		}
		own := p.judge(f.at, stored, f.value)
		if own == isWithinError && !math.IsNaN(f.stored) && !agreeInDigits(stored, f.stored) {
			return false // the cell does not show what the workbook's own result says
		}
		worst = max(worst, own)
	}
	return p.accept(worst)
}

// judgeWorkedCells must wait until all figures are compared. A cell is at most the difference or the ratio of two of
// them, so it may differ by twice as much as any of those was seen to.
func (p *bookPair) judgeWorkedCells() {
	for _, cell := range p.worked {
		greatest := p.sampling.greatest
		if cell.isOfCheck {
			const highBeta = 10 // two that agree to six digits may differ by this many times the tolerance
			greatest = max(greatest, p.sampling.greatestInCheck, highBeta*Tolerance)
		}
		if cell.by <= 2*greatest {
			p.ByStatedError++
		} else {
			p.addDifference(cell.Where, cell.Stored, cell.Computed)
		}
	}
}
