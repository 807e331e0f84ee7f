package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

var (
	// wholePart matches what may stand before a decimal comma.
	wholePart = lazy.Regexp(`^(?:[>≥]=? ?)?[-+−–]?(?:\d+|` + firstGroup + `(?:[. '’]\d{3})+)$`)
	// decimalPart matches what may stand after one.
	decimalPart = lazy.Regexp(`^\d+` + suffix)
	// subscript matches what follows the comma in symbols such as fc,cube and Wpl,y.
	subscript = lazy.Regexp(`^(?:[a-z]|cyl|cube|exp|test|max|min|mean|el|pl|ult|[RE][dk])\b`)
)

// splitAtCommas reads text whose commas part its cells, unless they are decimal ones in a single column.
func splitAtCommas(text string, t trial, o Options) (*Sheet, error) {
	lines := strings.SplitN(text, "\n", t.rows[len(t.rows)-1].Line+1)
	c := commaCase{trial: t, lines: lines}
	if !t.isTable {
		t.profile = t.profileBelow(t.header - 1)
	}
	if !c.couldBeOneColumn() {
		if err := c.refuseSplitColumn(); err != nil {
			return nil, err
		}
		return split(text, ',', o.rowsToRead())
	}

	isOne, isSettled := c.isOneColumn()
	switch {
	case !isSettled:
		at := slices.IndexFunc(t.profile.rows, func(row Row) bool { return len(row.Cells) == 2 })
		row := t.profile.rows[at]
		cause := fmt.Sprintf("%s may be one number with a decimal comma, or two numbers under the headers %q",
			c.lineOf(row), c.lineOf(t.rows[t.header]))
		return nil, &Error{Line: row.Line, Column: 1, Cause: cause, Setting: "decimal", Example: comma}
	case isOne:
		return split(text, 0, o.rowsToRead())
	}
	return split(text, ',', o.rowsToRead())
}

// A commaCase is the evidence on whether 31,5 is one cell or two.
type commaCase struct {
	trial
	lines []string
}

func (c commaCase) lineOf(row Row) string {
	return strings.TrimSpace(c.lines[row.Line-1])
}

// couldBeOneColumn reports whether every row of values could be a number with a decimal comma.
func (c commaCase) couldBeOneColumn() bool {
	hasComma := false
	for _, row := range c.profile.rows {
		line := c.lineOf(row)
		whole, decimals, isSplit := strings.Cut(line, ",")
		switch {
		case isWords(row.Cells[0]) && isPlainNote(line):
		case !isSplit && isValue(line), isValue(line) && strings.Count(line, ",") > 1 && !c.isTable:
			hasComma = hasComma || isSplit
		case wholePart().MatchString(whole) && decimalPart().MatchString(decimals),
			!c.isTable && grouped().MatchString(line):
			hasComma = true
		case isWords(row.Cells[0]) && !c.isTable: // such as "Mean 33,0", which is then refused as text
		default:
			return false
		}
	}
	return hasComma
}

// isOneColumn weighs the evidence, for rows that could be one column or two.
func (c commaCase) isOneColumn() (isOne, isSettled bool) {
	header := c.rows[c.header]
	line := c.lineOf(header)
	switch {
	case len(header.Cells) == 1 && isWords(line):
		return true, true
	case c.Decimal != "":
		return c.Decimal == comma, true
	case !c.isTable: // with no header at all, two columns are refused
		_, areYears := countsRows(c.rows[c.header:])
		hasHeader := c.header > 0 && (!c.rows[c.header-1].isComment || !areYears)
		return hasHeader || slices.ContainsFunc(c.profile.rows, func(row Row) bool { return len(row.Cells) == 1 }), true
	case !c.HoldsMeasurements && areNames(header.Cells), header.startsQuoted:
		return false, true
	case strings.Count(header.Cells[0], "(")+strings.Count(header.Cells[0], "[") >
		strings.Count(header.Cells[0], ")")+strings.Count(header.Cells[0], "]"):
		return true, true
	}

	last := header.Cells[len(header.Cells)-1]
	_, isUnit, isSureUnit := asUnit(last)
	isSpaced := strings.Contains(line, ", ") // as the rows are not
	isCounter, areYears := countsRows(c.profile.rows)
	hasOwnHeader := c.header+1 < len(c.rows) && len(c.rows[c.header+1].Cells) == 1 &&
		!c.rows[c.header+1].isComment && isWords(c.rows[c.header+1].Cells[0])
	switch {
	case areYears, header.Cells[0] == "":
		return false, true
	case isCounter:
		return false, !isSpaced || !isUnit
	case hasOwnHeader && !areNames(header.Cells): // the row with a comma is a title
		return true, true
	case isSpaced:
		return true, isUnit
	}
	return false, !isSureUnit && !hasOwnHeader && len(header.Cells) == 2 && !c.secondIsLikeDecimals(last)
}

// secondIsLikeDecimals reports whether the second cells start with zeros, are left out, or are single digits
// under a header such as the y of Wpl,y.
func (c commaCase) secondIsLikeDecimals(header string) bool {
	areDigits := true
	for _, row := range c.profile.rows {
		cell := row.cell(1)
		if cell == "" || (len(cell) > 1 && cell[0] == '0') {
			return true
		}
		areDigits = areDigits && len(cell) == 1
	}
	return areDigits && subscript().MatchString(header)
}

// countsRows reports whether the first column goes up or down by one, and whether it could be years in order.
func countsRows(rows []Row) (isCounter, areYears bool) {
	const (
		leastRows           = 3
		firstYear, lastYear = 1700, 2200
	)

	var numbers []int
	for _, row := range rows {
		if number, err := strconv.Atoi(row.cell(0)); err == nil {
			numbers = append(numbers, number)
		}
	}
	if len(numbers) == 0 {
		return false, false
	}
	if numbers[0] > numbers[len(numbers)-1] {
		slices.Reverse(numbers)
	}

	isCounter = len(numbers) >= leastRows
	for n, number := range numbers {
		isCounter = isCounter && number == numbers[0]+n
	}
	return isCounter, slices.IsSorted(numbers) && numbers[0] >= firstYear && numbers[len(numbers)-1] <= lastYear
}

// refuseSplitColumn refuses headers such as "Probe,Festigkeit, MPa" over "A,31,5", where decimal commas have made
// a column of the unit.
func (c commaCase) refuseSplitColumn() error {
	header := c.rows[c.header]
	if c.Decimal == point || len(c.profile.rows) == 0 || strings.Contains(c.lineOf(c.profile.rows[0]), ", ") {
		return nil
	}
	for i := 1; i < len(header.Cells); i++ {
		_, _, isUnit := asUnit(header.Cells[i])
		isNotSplit := func(row Row) bool {
			return !wholePart().MatchString(row.cell(i-1)) || (row.cell(i) != "" && !isWhole(row.cell(i)))
		}
		if !isUnit || !strings.Contains(c.lineOf(header), ", "+header.Cells[i]) ||
			slices.ContainsFunc(c.profile.rows, isNotSplit) {
			continue
		}

		cause := fmt.Sprintf("%q may be one header over numbers with decimal commas; "+
			"if so, separate the cells with semicolons", header.Cells[i-1]+", "+header.Cells[i])
		return &Error{Line: header.Line, Column: i, Cause: cause, Setting: "decimal", Example: point}
	}
	return nil
}
