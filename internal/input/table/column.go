package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Column is the numbers under one header, each with its line. Empty cells are left out.
type Column struct {
	Sheet, Header string
	Place         int // counted from 1
	Values        []float64
	Lines         []int
}

// Blame returns an error at one of the values.
func (c Column) Blame(index int, cause string) *Error {
	return &Error{Sheet: c.Sheet, Line: c.Lines[index], Column: c.Place, Cause: cause}
}

// summaryWord matches the label of a row that sums up the others, such as Mean or St. dev. (MPa).
var summaryWord = lazy.Regexp(`^(?i:(grand |sub ?|sample )?` +
	`(totals?|sum(me)?|mean|average|avg|mittel(wert)?|median|min(imum)?|max(imum)?|` +
	`sd|std|st\.? ?dev|standard deviation|variance|c\.?o\.?v|count|characteristic)` +
	`([^\pL\d]\D*)?)$|^n$`)

// ReadColumns parses a table of measurements, and returns the column under each of the headers.
// A header of "" stands for the one column that can be meant. A file with a single column needs no header.
func ReadColumns(name string, data []byte, maxRows int, headers ...string) ([]Column, error) {
	f, err := Parse(name, data, maxRows)
	if err != nil {
		return nil, err
	}
	if err := f.supplyMissingHeader(); err != nil {
		return nil, err
	}
	if len(f.Rows) == 0 {
		return nil, errors.New("there are too few values: it has none")
	}

	var chosen []int // among the frame's headers
	for _, header := range headers {
		k, err := f.findColumn(header, chosen)
		if err != nil {
			return nil, err
		}
		if header == "" && isNumeric(f.Headers[k]) {
			return nil, f.errorAt(f.Line, k, f.Headers[k]+" looks like a value, but stands where the header should; "+
				"add a row of headers, or name this column if it is one")
		}
		chosen = append(chosen, k)
	}

	isLabel := func(header string) bool { return f.isText(slices.Index(f.Headers, header)) }
	if err := f.ReadNumbers(isLabel); err != nil {
		return nil, err
	}

	columns := make([]Column, len(chosen))
	for i, k := range chosen {
		columns[i], err = f.numbersIn(k)
		if err != nil {
			return nil, err
		}
	}
	return columns, nil
}

// supplyMissingHeader takes a single column's header for its first value, if that is a number.
func (f *Frame) supplyMissingHeader() error {
	isText := func(header string) bool { return !isNumeric(header) }
	if len(f.Headers) == 0 || slices.ContainsFunc(f.Headers, isText) {
		return nil
	}
	if len(f.Headers) > 1 {
		return f.errorAt(f.Line, 0, "the first row holds only numbers; "+
			"put a header above each column, or one above all if the commas mark decimals")
	}

	f.Rows = slices.Insert(f.Rows, 0, Row{Line: f.Line, Cells: slices.Clone(f.Headers)})
	f.Headers[0] = "value"
	return nil
}

// isText reports whether the k-th column has no number.
func (f *Frame) isText(k int) bool {
	return !slices.ContainsFunc(f.Rows, func(row Row) bool { return isNumeric(row.Cells[k]) })
}

// isCounter reports whether the k-th column goes up by one, as the numbers of specimens and years do.
func (f *Frame) isCounter(k int) bool {
	first, _ := expr.Number(f.Rows[0].Cells[k])
	for i, row := range f.Rows {
		number, ok := expr.Number(row.Cells[k])
		if !ok || number != math.Round(first)+float64(i) {
			return false
		}
	}
	return true
}

// findColumn returns the one column that a header means, among those that are not taken.
func (f *Frame) findColumn(header string, taken []int) (int, error) {
	const maxListed = 12

	var found []int
	for k := range f.Headers {
		if f.isMeant(k, header) && !slices.Contains(taken, k) {
			found = append(found, k)
		}
	}

	switch {
	case len(found) == 1:
		return found[0], nil
	case header == "":
		return 0, f.errorAt(f.Line, 0,
			"name the column that holds the values; the headers are "+suggest.List(f.Headers, maxListed))
	case len(found) > 1:
		return 0, f.errorAt(f.Line, found[1], fmt.Sprintf("two columns have the header %q", header))
	}
	return 0, f.errorAt(f.Line, 0, fmt.Sprintf("there is no column %q; %s", header, suggest.Hint(header, f.Headers)))
}

// isMeant reports whether a header could mean the k-th column. Letter case counts only if one matches exactly.
func (f *Frame) isMeant(k int, header string) bool {
	if header == "" {
		return len(f.Headers) == 1 || (!f.isText(k) && !f.isCounter(k))
	}
	own := f.Headers[k]
	return own == header || (strings.EqualFold(own, header) && !slices.Contains(f.Headers, header))
}

// numbersIn converts the k-th column, and refuses a cell that would give a wrong value.
func (f *Frame) numbersIn(k int) (Column, error) {
	c := Column{Sheet: f.Sheet, Header: f.Headers[k], Place: f.Columns[k]}
	for i, row := range f.Rows {
		cell := row.Cells[k]
		if cell == "" {
			continue
		}

		if ambiguousComma().MatchString(cell) {
			return c, f.errorAt(row.Line, k, cell+" is ambiguous, since its comma may mark decimals or thousands; "+
				"write decimals with a point, and no separator for thousands")
		}
		value, isNumber := expr.Number(cell)
		if !isNumber {
			return c, f.errorAt(row.Line, k,
				fmt.Sprintf("%q is text, not a number; mend it, or empty the cell to leave it out", cell))
		}
		if label := f.summaryLabel(i); label != "" {
			return c, f.errorAt(row.Line, k, fmt.Sprintf("the row %q seems to sum up the others, "+
				"and would count as a value; remove it, or label it as the others are", label))
		}

		c.Values = append(c.Values, value)
		c.Lines = append(c.Lines, row.Line)
	}
	return c, nil
}

// summaryLabel returns the cell that marks row i as a summary of the others, or "".
func (f *Frame) summaryLabel(i int) string {
	const labelLength = 40 // a cell of this length is a remark

	if i == 0 {
		return ""
	}
	if f.breaksNumbering(i) {
		return f.Rows[i].Cells[0]
	}
	for k, cell := range f.Rows[i].Cells {
		isSummaryWord := len(cell) < labelLength && !isNumeric(cell) && summaryWord().MatchString(cell)
		// If the first row has such a word too, the column names kinds of measurement.
		if isSummaryWord && !summaryWord().MatchString(f.Rows[0].Cells[k]) {
			return cell
		}
	}
	return ""
}

// breaksNumbering reports whether row i is near the end and has a label with no digit,
// although those of the first rows all have one.
func (f *Frame) breaksNumbering(i int) bool {
	const (
		firstRows = 3
		lastRows  = 8
	)

	if len(f.Columns) < 2 || i < max(firstRows, len(f.Rows)-lastRows) {
		return false
	}
	label := f.Rows[i].Cells[0]
	isUnnumbered := func(row Row) bool { return !hasDigit(row.Cells[0]) }
	return label != "" && !hasDigit(label) && !slices.ContainsFunc(f.Rows[:firstRows], isUnnumbered)
}
