package table

import (
	"fmt"
	"math"
	"strings"
)

// The values of Options.Decimal.
const (
	point = "point"
	comma = "comma"
)

// A meaning is that of the point in 1.350, or of the comma in 1,350.
type meaning uint8

const (
	notAsked meaning = iota
	decimals
	assumedDecimals // nothing speaks for it or against it
	thousands
	unclear
)

// Evidence is what the cells that can be read in only one way show. Each text is such a cell, or "".
type evidence struct {
	point, comma         string // a number that shows this mark to be the decimal one
	byPoints, byCommas   bool   // there are numbers such as 1.350,5 and 1.200.000, or such as 1,350.5
	largestWhole         float64
	smallestThreeDecimal float64 // of the cells such as 1.350 and 1,350, read with decimals; 0 if there is none
}

// evidenceIn looks through the k-th column. Numbers that a workbook stores say nothing of how its text was typed.
func (f *Frame) evidenceIn(k int) (e evidence, hasWords bool) {
	for _, row := range f.Rows {
		cell, _ := cutLowerBound(row.Cells[k])
		number, isShort := shortDecimal(cell)
		switch {
		case isShort && !strings.Contains(cell, "."):
			e.largestWhole = max(e.largestWhole, math.Abs(number))
		case row.has(k, storedNumber):
		case isAmbiguous(cell, '.') || isAmbiguous(cell, ','):
			number, _ = shortDecimal(strings.Trim(strings.Replace(cell, ",", ".", 1), "-+−– %"))
			if e.smallestThreeDecimal == 0 || number < e.smallestThreeDecimal {
				e.smallestThreeDecimal = number
			}
		case isShort:
			e.point = cell
		case isShortWithComma(cell):
			e.comma = cell
		case isDateOrTime(cell) && cell[len(cell)-len(".000")] != '.':
		case !hasDigit(cell):
			hasWords = hasWords || !IsMissingMark(cell)
		case !strings.ContainsAny(cell, ".,"):
		case hasDecimalComma(cell) || groupedByPoints().MatchString(cell):
			e.comma = cell
			e.byPoints = e.byPoints || strings.Contains(cell, ".")
		case hasDecimalPoint(cell):
			e.point = cell
			e.byCommas = e.byCommas || strings.Contains(cell, ",")
		}
	}
	return e, hasWords
}

// suggestsThousands reports whether a column has a whole number, such as 980,
// that is nearer in ratio to 1350 than to 1.35.
func (e evidence) suggestsThousands() bool {
	midway := math.Sqrt(1000) * e.smallestThreeDecimal
	return midway > 0 && e.largestWhole >= 100 && e.largestWhole > midway
}

// isAmbiguous reports whether a cell is a number such as 1.350 or 1,350, with the given mark.
func isAmbiguous(cell string, mark byte) bool {
	for _, sign := range [...]string{"-", "+", "−", "–"} {
		cell = strings.TrimPrefix(cell, sign)
	}
	if bare, isPercentage := strings.CutSuffix(cell, "%"); isPercentage {
		cell = strings.TrimSuffix(bare, " ")
	}
	at := len(cell) - len(".350")
	return at >= 1 && at <= 3 && cell[at] == mark && cell[0] != '0' && isWhole(cell[:at]) && isWhole(cell[at+1:])
}

// A converter reads one column. It weighs the evidence only when a cell needs it.
type converter struct {
	frame *Frame
	k     int

	ofPoint, ofComma meaning
	own, others      *evidence
}

// inColumn returns the evidence of the column itself.
func (c *converter) inColumn() evidence {
	if c.own == nil {
		e, _ := c.frame.evidenceIn(c.k)
		c.own = &e
	}
	return *c.own
}

// inOthers returns the evidence of the other columns.
// One that has words as well may hold labels, such as the clause 6,10, and shows nothing.
func (c *converter) inOthers() evidence {
	if c.others != nil {
		return *c.others
	}
	c.others = &evidence{}
	for k := range c.frame.Headers {
		if e, hasWords := c.frame.evidenceIn(k); k != c.k && !hasWords {
			c.others.point = max(c.others.point, e.point) // either, if it is not ""
			c.others.comma = max(c.others.comma, e.comma)
			c.others.byPoints = c.others.byPoints || e.byPoints
			c.others.byCommas = c.others.byCommas || e.byCommas
		}
	}
	return *c.others
}

func (c *converter) pointIsDecimal() bool {
	if c.ofPoint == notAsked {
		c.ofPoint = c.weighPoint()
	}
	return c.ofPoint == decimals || c.ofPoint == assumedDecimals
}

// weighPoint decides what 1.350 means.
func (c *converter) weighPoint() meaning {
	switch c.frame.decimal {
	case point:
		return decimals
	case comma:
		return thousands
	}

	own := c.inColumn()
	switch {
	case own.byPoints && own.point == "":
		return thousands
	case own.comma != "":
		return unclear
	case own.point != "":
		return decimals
	case c.frame.separator == ',' && !own.suggestsThousands():
		return decimals
	}

	others := c.inOthers()
	switch {
	case others.byPoints && others.point == "":
		return thousands
	case others.comma != "":
		return unclear
	case c.frame.separator == ',':
		return decimals
	case own.suggestsThousands():
		return unclear
	case others.point != "":
		return decimals
	case c.frame.separator == ';' && c.frame.holdsMeasurements: // as those save who write decimal commas
		return unclear
	}
	return assumedDecimals
}

// weighComma decides what 1,350 means.
func (c *converter) weighComma() meaning {
	switch c.frame.decimal {
	case point:
		return thousands
	case comma:
		return decimals
	}

	own := c.inColumn()
	switch {
	case own.byCommas && own.comma == "":
		return thousands
	case own.point != "":
		return unclear
	case own.comma != "":
		return decimals
	}

	others := c.inOthers()
	switch {
	case others.byCommas && others.comma == "":
		return thousands
	case others.comma != "" && others.point == "" && !own.suggestsThousands():
		return decimals
	}
	return unclear
}

// plain returns a number with a decimal point and no separators, and any other text as it is.
func (c *converter) plain(row Row, text string) (string, error) {
	switch {
	case row.has(c.k, storedNumber):
		return text, nil
	case isAmbiguous(text, '.'):
		if c.pointIsDecimal() {
			return text, nil
		}
		if c.ofPoint == thousands {
			return strings.Replace(text, ".", "", 1), nil
		}
	case isAmbiguous(text, ','):
		if c.ofComma == notAsked {
			c.ofComma = c.weighComma()
		}
		if c.ofComma == decimals {
			return strings.Replace(text, ",", ".", 1), nil
		}
		if c.ofComma == thousands {
			return strings.Replace(text, ",", "", 1), nil
		}
	default:
		return plainNumber(text, false), nil
	}
	return text, c.ambiguity(row.Line, text)
}

// ambiguity returns the error for a number such as 1.350 or 1,350.
func (c *converter) ambiguity(line int, text string) *Error {
	mark, other := point, comma
	if strings.Contains(text, ",") {
		mark, other = comma, point
	}
	cause := fmt.Sprintf("%s is ambiguous, since its %s may mark decimals or thousands", text, mark)
	if example := max(c.inColumn().comma, c.inOthers().comma); mark == point && example != "" {
		cause = fmt.Sprintf("%s is ambiguous beside a number with a decimal comma, %s, "+
			"since its point may mark decimals or thousands", text, example)
	}

	err := c.frame.errorAt(line, c.k, cause)
	err.Setting, err.Example = "decimal", c.likelyMark(other)
	if err.Example == "" {
		err.Cause += ", and the file does not show whether its decimal mark is point or comma"
	}
	return err
}

// likelyMark returns the decimal mark that the file leans to, for a cell that does not have the other mark.
// It is "" if the file leans to neither.
func (c *converter) likelyMark(other string) string {
	for _, e := range []evidence{c.inColumn(), c.inOthers()} {
		switch {
		case e.point != "" && e.comma != "":
			return ""
		case e.point != "":
			return point
		case e.comma != "":
			return comma
		case e.suggestsThousands():
			return other
		}
	}
	return ""
}

// AssumedDecimal returns a cell such as 1.350 if [Frame.Numbers] takes the points in the k-th column for decimal
// ones although nothing in the file shows that they are, so that the result can say so. Otherwise it returns "".
func (f *Frame) AssumedDecimal(k int) string {
	for _, row := range f.Rows {
		if isAmbiguous(row.Cells[k], '.') && !row.has(k, storedNumber) {
			if c := (converter{frame: f, k: k}); c.weighPoint() == assumedDecimals {
				return row.Cells[k]
			}
			break
		}
	}
	return ""
}
