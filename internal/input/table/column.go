package table

import (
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
	return &Error{c.Sheet, c.Lines[index], c.Place, cause}
}

var summary = lazy.Regexp(`^(?i:(grand |sub ?|sample )?(totals?|sum(me)?|mean|average|avg|mittel(wert)?|median|min(imum)?|max(imum)?|sd|std|st\.? ?dev|standard deviation|variance|c\.?o\.?v|count|characteristic)([^\pL\d]\D*)?)$|^n$`)

// ReadColumns parses a table of measurements. A header of "" stands for the one column that can be meant. A single column needs none.
func ReadColumns(name string, data []byte, mostRows int, headers ...string) ([]Column, error) {
	f, err := Parse(name, data, mostRows)
	if err != nil {
		return nil, err
	}
	if len(f.Headers) > 0 && !slices.ContainsFunc(f.Headers, func(header string) bool { return !isNumeric(header) }) {
		if len(f.Headers) > 1 {
			return nil, &Error{f.Sheet, f.Line, f.Columns[0], "the first row holds only numbers; put a header above each column, or one above all if the commas mark decimals"}
		}
		f.Rows = slices.Insert(f.Rows, 0, Row{f.Line, slices.Clone(f.Headers)})
		f.Headers[0] = "value"
	}
	if len(f.Rows) == 0 {
		return nil, fmt.Errorf("there are too few values: it has none")
	}
	var places []int
	for _, header := range headers {
		k, err := f.find(header, places)
		if err != nil {
			return nil, err
		}
		if header == "" && isNumeric(f.Headers[k]) {
			return nil, &Error{f.Sheet, f.Line, f.Columns[k], f.Headers[k] + " looks like a value, but stands where the header should; add a row of headers, or name this column if it is one"}
		}
		places = append(places, k)
	}
	if err := f.ReadNumbers(func(header string) bool { return f.isText(slices.Index(f.Headers, header)) }); err != nil {
		return nil, err
	}
	columns := make([]Column, len(places))
	for i, k := range places {
		if columns[i], err = f.numbersIn(k); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

func (f *Frame) isText(k int) bool {
	return !slices.ContainsFunc(f.Rows, func(row Row) bool { return isNumeric(row.Cells[k]) })
}

// isCounter is true for a column that goes up by one, as the numbers of specimens and years do.
func (f *Frame) isCounter(k int) bool {
	first, _ := expr.Number(f.Rows[0].Cells[k])
	for i, row := range f.Rows {
		if number, ok := expr.Number(row.Cells[k]); !ok || number != math.Round(first)+float64(i) {
			return false
		}
	}
	return true
}

func (f *Frame) find(header string, taken []int) (int, error) {
	var found []int
	for k, own := range f.Headers {
		isMeant := own == header || (strings.EqualFold(own, header) && !slices.Contains(f.Headers, header))
		if header == "" {
			isMeant = len(f.Headers) == 1 || (!f.isText(k) && !f.isCounter(k))
		}
		if isMeant && !slices.Contains(taken, k) {
			found = append(found, k)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case header == "":
		return 0, &Error{f.Sheet, f.Line, f.Columns[0], "name the column that holds the values; the headers are " + suggest.List(f.Headers, 12)}
	case len(found) > 1:
		return 0, &Error{f.Sheet, f.Line, f.Columns[found[1]], fmt.Sprintf("two columns have the header %q", header)}
	}
	return 0, &Error{f.Sheet, f.Line, f.Columns[0], fmt.Sprintf("there is no column %q; %s", header, suggest.Hint(header, f.Headers))}
}

// summaryLabel returns the place of a row's label if that is a word such as Mean, or has no digit below labels that all have one. Else it returns −1.
func (f *Frame) summaryLabel(i int) int {
	const numbered, lastRows = 3, 8
	hasDigit := func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }
	for k, cell := range f.Rows[i].Cells {
		isOdd := k == 0 && i >= max(numbered, len(f.Rows)-lastRows) && cell != "" && !hasDigit(cell) && len(f.Columns) > 1 &&
			!slices.ContainsFunc(f.Rows[:numbered], func(row Row) bool { return !hasDigit(row.Cells[0]) })
		if isOdd || (i > 0 && len(cell) < 40 && !isNumeric(cell) && summary().MatchString(cell) && !summary().MatchString(f.Rows[0].Cells[k])) {
			return k
		}
	}
	return -1
}

func (f *Frame) numbersIn(k int) (Column, error) {
	c := Column{Sheet: f.Sheet, Header: f.Headers[k], Place: f.Columns[k]}
	for i, row := range f.Rows {
		cell := row.Cells[k]
		value, isNumber := expr.Number(cell)
		cause := ""
		switch label := f.summaryLabel(i); {
		case cell == "":
			continue
		case eitherComma().MatchString(cell):
			cause = cell + " is ambiguous, since its comma may mark decimals or thousands; write decimals with a point, and no separator for thousands"
		case !isNumber:
			cause = fmt.Sprintf("%q is text, not a number; mend it, or empty the cell to leave it out", cell)
		case label >= 0:
			cause = fmt.Sprintf("the row %q seems to sum up the others, and would count as a value; remove it, or label it as the others are", row.Cells[label])
		}
		if cause != "" {
			return c, &Error{f.Sheet, row.Line, c.Place, cause}
		}
		c.Values, c.Lines = append(c.Values, value), append(c.Lines, row.Line)
	}
	return c, nil
}
