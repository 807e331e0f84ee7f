package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// The parts of a number.
const (
	sign       = `^[-+−–]?`
	firstGroup = `[1-9]\d{0,2}`            // the digits before the first separator of thousands
	suffix     = `([eE][-+−]?\d+)?( ?%)?$` // an exponent and a percent sign, each if there is one
)

var (
	// decimalComma matches 0,15 and 1.200,5.
	decimalComma = lazy.Regexp(sign + `(\d+|` + firstGroup + `([. '’]\d{3})+),\d+` + suffix)
	// decimalPoint matches 0.15.
	decimalPoint = lazy.Regexp(sign + `\d*\.\d+` + suffix)
	// grouped matches 1 200, 1'200.5, 1,200.5 and 1,200,000.
	grouped = lazy.Regexp(sign + firstGroup + `(([ '’]\d{3})+(\.\d+)?|(,\d{3})+\.\d+|(,\d{3}){2,})( ?%)?$`)
	// groupedByPoints matches 1.200.000.
	groupedByPoints = lazy.Regexp(sign + firstGroup + `(\.\d{3}){2,}$`)
)

// These make a plain number of one with a decimal comma, and of a grouped one.
// Their first pair keeps the space before a percent sign.
var (
	fromComma   = strings.NewReplacer(" %", " %", ".", "", " ", "", "'", "", "’", "", ",", ".")
	fromGrouped = strings.NewReplacer(" %", " %", " ", "", "'", "", "’", "", ",", "")
)

// hasDecimalComma reports whether a cell is a number whose comma can only mark decimals.
func hasDecimalComma(cell string) bool {
	return strings.Contains(cell, ",") && decimalComma().MatchString(cell) && !isAmbiguous(cell, ',')
}

// hasDecimalPoint reports whether a cell is a number with a decimal point, or with commas between its thousands.
func hasDecimalPoint(cell string) bool {
	return decimalPoint().MatchString(cell) || (grouped().MatchString(cell) && strings.Contains(cell, ","))
}

// WithDecimalPoint rewrites a number whose comma can only mark decimals, such as 0,15. Other text stays as it is.
func WithDecimalPoint(text string) string {
	if hasDecimalComma(text) {
		return fromComma.Replace(text)
	}
	return text
}

// ReadNumbers gives numbers a decimal point and no separators, except in the columns that hold labels. A cell such
// as 1,350 is taken as 1.35 only if the others have decimal commas and none a point. If not it stays, and is no number.
func (f *Frame) ReadNumbers(isLabel func(header string) bool) error {
	var columns []int // among the headers
	for k, header := range f.Headers {
		if !isLabel(header) {
			columns = append(columns, k)
		}
	}

	example, commasAreDecimal := f.findDecimalComma(columns)
	var err error
	if example != "" {
		var hasPoints bool
		hasPoints, err = f.findDecimalPoints(columns, example)
		commasAreDecimal = commasAreDecimal && !hasPoints
	}

	for _, k := range columns {
		for _, row := range f.Rows {
			row.Cells[k] = plainNumber(row.Cells[k], commasAreDecimal)
		}
	}
	return err
}

// findDecimalComma returns a cell with a decimal comma, or "", and whether that settles what a comma means.
// A column that has words as well may hold labels, such as the clause 6,10, and settles nothing.
func (f *Frame) findDecimalComma(columns []int) (example string, isSettled bool) {
	for _, k := range columns {
		isWord := func(row Row) bool { return row.Cells[k] != "" && !hasDigit(row.Cells[k]) }
		hasWords := slices.ContainsFunc(f.Rows, isWord)

		for _, row := range f.Rows {
			if !hasDecimalComma(row.Cells[k]) {
				continue
			}
			example = row.Cells[k]
			if !hasWords {
				return example, true
			}
		}
	}
	return example, false
}

// findDecimalPoints reports whether any text has a decimal point, in a frame that also has the decimal comma
// commaExample. The error is for the first cell such as 1.350, which could then be either.
func (f *Frame) findDecimalPoints(columns []int, commaExample string) (found bool, err error) {
	for _, k := range columns {
		for _, row := range f.Rows {
			if row.has(k, storedNumber) {
				continue
			}

			cell := row.Cells[k]
			found = found || hasDecimalPoint(cell)
			if err == nil && isAmbiguous(cell, '.') {
				asDecimals := strings.Replace(cell, ".", ",", 1)
				asThousands := strings.Replace(cell, ".", "", 1)
				cause := fmt.Sprintf("%s is ambiguous beside a number with a decimal comma, %s; "+
					"write it as %s or as %s", cell, commaExample, asDecimals, asThousands)
				err = f.errorAt(row.Line, k, cause)
			}
		}
	}
	return found, err
}

// plainNumber returns a number with a decimal point and no separators, and any other cell as it is.
func plainNumber(cell string, commasAreDecimal bool) string {
	switch {
	case isShortWithComma(cell) && !isAmbiguous(cell, ','):
		return strings.Replace(cell, ",", ".", 1)
	case strings.Count(cell, ".") > 1 && groupedByPoints().MatchString(cell):
		return fromComma.Replace(cell)
	case !strings.ContainsAny(cell, ", '’"): // as most cells are, which then need no pattern
		return cell
	case hasDecimalComma(cell) || (commasAreDecimal && isAmbiguous(cell, ',')):
		return fromComma.Replace(cell)
	case grouped().MatchString(cell):
		return fromGrouped.Replace(cell)
	}
	return cell
}

// isShortWithComma reports quickly whether a cell is as plain a number as -12,5.
func isShortWithComma(cell string) bool {
	whole, decimals, _ := strings.Cut(strings.TrimPrefix(cell, "-"), ",")
	return isWhole(whole) && isWhole(decimals)
}
