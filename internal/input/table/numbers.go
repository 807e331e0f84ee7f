package table

import (
	"fmt"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

const (
	sign = `^[-+−–]?`
	tail = `([eE][-+−]?\d+)?( ?%)?$`
	lead = `[1-9]\d{0,2}`
)

var (
	// A comma or a point before three digits may mark decimals or thousands.
	eitherComma = lazy.Regexp(sign + lead + `,\d{3}( ?%)?$`)
	eitherPoint = lazy.Regexp(sign + lead + `\.\d{3}( ?%)?$`)

	decimalComma = lazy.Regexp(sign + `(\d+|` + lead + `([. '’]\d{3})+),\d+` + tail)
	decimalPoint = lazy.Regexp(sign + `\d*\.\d+` + tail)
	grouped      = lazy.Regexp(sign + lead + `(([ '’]\d{3})+(\.\d+)?|(,\d{3})+\.\d+|(,\d{3}){2,})( ?%)?$`)

	pointGrouped = lazy.Regexp(sign + lead + `(\.\d{3}){2,}$`)

	fromComma   = strings.NewReplacer(" %", " %", ".", "", " ", "", "'", "", "’", "", ",", ".")
	fromGrouped = strings.NewReplacer(" %", " %", " ", "", "'", "", "’", "", ",", "")
)

func hasDecimalComma(cell string) bool {
	return strings.Contains(cell, ",") && decimalComma().MatchString(cell) && !eitherComma().MatchString(cell)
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
	each := func(visit func(cell *string, line, column int)) {
		for k, header := range f.Headers {
			for i, skip := 0, isLabel(header); !skip && i < len(f.Rows); i++ {
				visit(&f.Rows[i].Cells[k], f.Rows[i].Line, f.Columns[k])
			}
		}
	}
	comma, hasPoints := "", false
	// A column that has words as well may hold labels, such as the clause 6,10, and settles nothing.
	hasWords := map[int]bool{}
	each(func(cell *string, _, column int) {
		if !hasWords[column] && *cell != "" && !strings.ContainsAny(*cell, "0123456789") {
			hasWords[column] = true
		}
	})
	isSettled := false
	each(func(cell *string, _, column int) {
		if !isSettled && hasDecimalComma(*cell) {
			comma, isSettled = *cell, !hasWords[column]
		}
	})
	var err error
	each(func(cell *string, line, column int) {
		if comma == "" || f.isNumber[[2]int{line, column}] {
			return
		}
		if hasPoints = hasPoints || decimalPoint().MatchString(*cell) || (grouped().MatchString(*cell) && strings.Contains(*cell, ",")); err == nil && eitherPoint().MatchString(*cell) {
			err = &Error{f.Sheet, line, column, fmt.Sprintf("%s is ambiguous beside a number with a decimal comma, %s; write it as %s or as %s",
				*cell, comma, strings.Replace(*cell, ".", ",", 1), strings.Replace(*cell, ".", "", 1))}
		}
	})
	each(func(cell *string, _, _ int) {
		switch {
		case strings.Count(*cell, ".") > 1 && pointGrouped().MatchString(*cell):
			*cell = fromComma.Replace(*cell)
		case !strings.ContainsAny(*cell, ", '’"):
		case hasDecimalComma(*cell) || (isSettled && !hasPoints && eitherComma().MatchString(*cell)):
			*cell = fromComma.Replace(*cell)
		case grouped().MatchString(*cell):
			*cell = fromGrouped.Replace(*cell)
		}
	})
	return err
}
