package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Kind is what a cell holds, where a number is wanted.
type Kind uint8

// The kinds of cell.
const (
	IsNumber     Kind = iota
	IsMissing         // empty, NA or its kin, or one of the marks that were given
	IsLowerBound      // such as >2e6; Number is the bound
	IsRepeat          // a later row of a merged cell; Number is set
	IsText            // anything else, such as a word, a date or #DIV/0!
)

// A Cell is what [Frame.Numbers] makes of one.
type Cell struct {
	Number float64
	Kind   Kind
}

// usualMarks stand for a missing value in any file. They are in lower case.
var usualMarks = []string{
	"na", "n/a", "n.a.", "n.a", "n. a.", "#n/a", "#na", "#nv", "<na>", "nan", "-nan", "nat", "null", "(null)", `\n`,
	"missing", "no data", "k.a.", "k. a.", "n.v.",
}

// IsMissingMark reports whether a cell is empty, or says in one of the usual ways that it has no value:
// NA and its kin, or nothing but dashes, stars, points, slashes or question marks.
func IsMissingMark(cell string) bool {
	const longestMark = len("no data")

	if cell != "" && isDigit(cell[0]) {
		return false
	}
	if strings.Trim(cell, "-–—−‐‑*./?…") == "" {
		return true
	}
	isCell := func(mark string) bool { return strings.EqualFold(mark, cell) }
	return len(cell) <= longestMark && slices.ContainsFunc(usualMarks, isCell)
}

// Numbers converts the k-th column in some of the frame's rows, and returns a cell for each. The marks in missing
// match as text or as numbers, so that -999 matches -999.0. The whole frame tells what marks decimals.
//
// The error is for a cell among these rows that could be read in two ways, or whose formula has no stored value.
func (f *Frame) Numbers(k int, rows []Row, missing []string) ([]Cell, error) {
	c := &converter{frame: f, k: k}
	var marks []float64
	for _, mark := range missing {
		if number, ok := c.markAsNumber(mark); ok {
			marks = append(marks, number)
		}
	}

	cells := make([]Cell, len(rows))
	for i, row := range rows {
		text := row.Cells[k]
		if slices.ContainsFunc(missing, func(mark string) bool { return strings.EqualFold(mark, text) }) {
			cells[i].Kind = IsMissing
			continue
		}

		cell, err := c.convert(row)
		if err != nil {
			return nil, err
		}
		isValue := cell.Kind == IsNumber || cell.Kind == IsLowerBound
		switch {
		case cell.Kind == IsNumber && slices.Contains(marks, cell.Number):
			cell = Cell{Kind: IsMissing}
		case isValue && row.has(k, mergedDown):
			cell.Kind = IsRepeat
		}
		cells[i] = cell
	}
	return cells, nil
}

// RequireCalculated refuses the first of the rows whose k-th cell is a formula with no stored value.
// [Frame.Numbers] and [Frame.ReadNumbers] do so themselves; this is for a column of labels that is used.
func (f *Frame) RequireCalculated(k int, rows []Row) error {
	for _, row := range rows {
		if row.has(k, uncalculated) {
			return f.errorAt(row.Line, k, noStoredValue)
		}
	}
	return nil
}

const noStoredValue = "this formula has no stored value; open the workbook in a spreadsheet program and save it"

// convert reads the cell of a row.
func (c *converter) convert(row Row) (Cell, error) {
	text := row.Cells[c.k]
	if err := c.refuseSummary(row); err != nil {
		return Cell{}, err
	}
	if number, ok := shortDecimal(text); ok && (!isAmbiguous(text, '.') || row.has(c.k, storedNumber)) {
		return Cell{Number: number}, nil
	}
	if row.has(c.k, uncalculated) {
		return Cell{}, c.frame.errorAt(row.Line, c.k, noStoredValue)
	}
	if IsMissingMark(text) {
		return Cell{Kind: IsMissing}, nil
	}

	kind := IsNumber
	if bound, ok := cutLowerBound(text); ok {
		text, kind = bound, IsLowerBound
	}
	text, err := c.plain(row, text)
	if err != nil {
		return Cell{}, err
	}
	number, ok := expr.Number(text)
	if !ok {
		return Cell{Kind: IsText}, nil
	}
	return Cell{Number: number, Kind: kind}, nil
}

// refuseSummary refuses a value that may be no measurement, in a row that could not be shown to sum up the others.
func (c *converter) refuseSummary(row Row) error {
	f := c.frame
	switch {
	case !f.holdsMeasurements:
	case row.has(c.k, sumsUp):
		return f.errorAt(row.Line, c.k, "this formula takes an AVERAGE or the like of other rows, "+
			"and would count as a value; empty the cell, or type its number if it is one")
	case row.breaksNumbering && isValue(row.Cells[c.k]):
		return f.errorAt(row.Line, c.k, fmt.Sprintf("the row %q seems to sum up the others, "+
			"and would count as a value; remove it, or label it as the others are", row.firstFilled()))
	}
	return nil
}

// markAsNumber reads a mark such as -999 or 999,9. One such as 9.999 is read as the column would be.
func (c *converter) markAsNumber(mark string) (float64, bool) {
	text, err := c.plain(Row{}, strings.TrimSpace(mark))
	if err != nil {
		return 0, false
	}
	return expr.Number(text)
}

// cutLowerBound returns what follows a sign such as > or ≥, or else the cell.
func cutLowerBound(cell string) (bound string, found bool) {
	for _, sign := range [...]string{">=", ">", "≥", "⩾", "≧"} {
		if bound, found := strings.CutPrefix(cell, sign); found {
			return strings.TrimSpace(bound), true
		}
	}
	return cell, false
}

// shortDecimal reads the numbers that most cells hold, such as -12.5, quickly. With at most 15 digits both the
// numerator and the power of ten are exact, so that their quotient is correctly rounded (Clinger 1990).
func shortDecimal(text string) (number float64, ok bool) {
	const maxLength = 15

	digits, isNegative := strings.CutPrefix(text, "-")
	if digits == "" || digits == "." || len(digits) > maxLength {
		return 0, false
	}
	var numerator, scale int64
	for i := range len(digits) {
		switch c := digits[i]; {
		case isDigit(c):
			numerator = 10*numerator + int64(c-'0')
			scale *= 10
		case c == '.' && scale == 0:
			scale = 1
		default:
			return 0, false
		}
	}

	number = float64(numerator) / float64(max(scale, 1))
	if isNegative {
		number = -number
	}
	return number, true
}
