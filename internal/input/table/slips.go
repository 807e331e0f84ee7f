package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/reliability/expr"
)

// A slipCheck refuses a row of a text file whose cells may have slipped into the wrong columns.
// A row may lack empty cells at its end, and may have notes beyond it.
type slipCheck struct {
	*layout
	width int // of the headers
	usual int // the length of a whole row
	whole wholeRows
}

func (l *layout) newSlipCheck() *slipCheck {
	c := &slipCheck{layout: l, width: max(len(l.rows[l.header].Cells), l.columns[len(l.columns)-1]+1)}
	rows := l.profile.rows

	// Some programs end every line but the header's with a separator.
	c.usual = c.width
	lacksSeparator := func(row Row) bool { return len(row.Cells) <= c.width || row.Cells[c.width] != "" }
	if len(rows) > 0 && !slices.ContainsFunc(rows, lacksSeparator) {
		c.usual = len(slices.MinFunc(rows, func(a, b Row) int { return len(a.Cells) - len(b.Cells) }).Cells)
	}
	isLong := func(row Row) bool { return len(row.Cells) > c.usual }
	c.whole = wholeRowsOf(slices.DeleteFunc(cloneRows(rows), isLong), c.width)
	return c
}

// roughNumber reads a number, and takes 1.350 and 1,350 to have decimals.
func roughNumber(cell string) (float64, bool) {
	if number, ok := shortDecimal(cell); ok || cell == "" || isLetter(cell[0]) {
		return number, ok
	}
	return expr.Number(plainNumber(cell, true))
}

func (c *slipCheck) of(row Row) error {
	length := len(row.Cells)
	switch {
	case c.separator == 0 || c.separator == ' ' || length == c.width:
		return nil
	case length < c.width && !c.lacksInnerCell(row):
		return nil
	case length > c.width && !c.hasSplitCell(row):
		return nil
	}

	return unevenRow(row, c.width, c.separator)
}

func unevenRow(row Row, width int, separator rune) *Error {
	length := len(row.Cells)
	cause := fmt.Sprintf("this row has %d cells and the header has %d", length, width)
	if length > width && separator == ',' {
		cause += "; if a number has a decimal comma, write it with a point, or separate the cells with semicolons"
	}
	if length > width {
		cause += "; if a label has the separator in it, put it in quotation marks; " +
			"if the rows have names or notes, give that column a header"
	}
	return &Error{Line: row.Line, Column: min(length, width) + 1, Cause: cause}
}

// lacksInnerCell reports whether the last cell of a short row suits the next column, and not its own.
func (c *slipCheck) lacksInnerCell(row Row) bool {
	last := len(row.Cells) - 1
	if c.hasMisplacedValue(row) {
		return true
	}
	number, ok := roughNumber(row.Cells[last])
	if !ok {
		return last > 0 && isWords(row.Cells[last]) && c.holdsValues(last) && !c.holdsValues(last+1)
	}
	distance := func(i int) float64 { return max(c.whole.least[i]-number, number-c.whole.most[i], 0) }
	return last > 0 && c.isDense(last+1) && distance(last+1) < distance(last)
}

// hasSplitCell reports whether a long row seems to have a separator within a cell, and not just a note after them.
func (c *slipCheck) hasSplitCell(row Row) bool {
	next := row.Cells[c.width]
	switch {
	case next != "" && !isWords(next), c.hasMisplacedValue(row):
		return true
	case next == "" && len(row.Cells) == c.usual:
		return false
	case !c.whole.endsInNote(row.Cells):
		return true
	}

	last := c.width - 1
	// A decimal comma may have pushed an empty last cell out, or a remark.
	mayBePushed := c.separator == ',' && last > 0 && isWhole(row.Cells[last]) && isWhole(row.Cells[last-1])
	return mayBePushed && (last >= len(c.values) || c.values[last] < len(c.profile.rows) || c.hasDecimals(last-1))
}

// hasMisplacedValue reports whether a row has a value in a column that holds words.
func (c *slipCheck) hasMisplacedValue(row Row) bool {
	for i, cell := range row.Cells[:min(len(row.Cells), c.width, len(c.words))] {
		if c.words[i] > c.values[i] && i > 0 && isValue(cell) {
			return true
		}
	}
	return false
}

// hasDecimals reports whether the i-th column has a number that is not whole.
func (c *slipCheck) hasDecimals(i int) bool {
	return slices.ContainsFunc(c.profile.rows, func(row Row) bool {
		number, _ := roughNumber(row.cell(i))
		return number != math.Trunc(number)
	})
}
