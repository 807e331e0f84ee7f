package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

const aggregates = `(?:AVERAGE(?:A|IFS?)?|SUM(?:IFS?|SQ|PRODUCT)?|STDEVP?A?|VARP?A?|(?:MIN|MAX)(?:A|IFS)?|` +
	`MEDIAN|MODE|COUNT(?:A|IFS?)?|SUBTOTAL|AGGREGATE|PERCENTILE|QUARTILE|(?:GEO|HAR|TRIM)MEAN|` +
	`SKEW|KURT|AVEDEV|LARGE|SMALL)(?:\.[A-Z]+)?\(`

var (
	aggregate = lazy.Regexp(`\b` + aggregates)
	// ofTableColumn matches the formula in the row of totals of a table, such as SUBTOTAL(101,Tests[strength]).
	ofTableColumn = lazy.Regexp(`^(?:_xlfn\.)?` + aggregates + `(?:\d+,)?[\pL\d_.]*\[[^\[\]@#]+]\)$`)
	// reference matches a cell or a range, with the mark before it if that makes it another sheet's,
	// and with a bracket after it if it is a function such as LOG10.
	reference = lazy.Regexp(`"[^"]*"|(!?)\$?\b([A-Z]{1,3})\$?(\d+)\b(?::\$?([A-Z]{1,3})\$?(\d+))?(\(?)`)
)

// A formulaReader finds the formulas that sum up other rows of their own column.
type formulaReader struct {
	shared  map[string]bool // whether each shared formula does
	summing map[int][]int   // the lines that do, in each column
}

// sumsUp reports whether a cell's formula takes a mean or the like of cells above or below it, or works on one that
// does, as a c.o.v. does. A formula that uses a cell of its own row is a value of that row.
func (r *formulaReader) sumsUp(c *storedCell) bool {
	if r.shared == nil {
		r.shared, r.summing = map[string]bool{}, map[int][]int{}
	}
	does := r.shared[c.shared]
	if c.formula != "" {
		does = r.formulaSumsUp(c)
	}
	if c.shared != "" {
		r.shared[c.shared] = does
	}
	if does {
		r.summing[c.column] = append(r.summing[c.column], c.line)
	}
	return does
}

func (r *formulaReader) formulaSumsUp(c *storedCell) bool {
	formula := strings.ToUpper(c.formula)
	isAggregate := strings.Contains(formula, "(") && aggregate().MatchString(formula)
	if !isAggregate && r.summing[c.column] == nil && !strings.Contains(formula, "+") {
		return false
	}
	if isAggregate && ofTableColumn().MatchString(formula) {
		return true
	}

	cells, usesSummary := 0, false // in its own column
	for _, match := range reference().FindAllStringSubmatch(formula, -1) {
		if match[1] != "" || match[2] == "" || match[6] != "" {
			continue
		}
		if match[4] == "" {
			match[4], match[5] = match[2], match[3]
		}
		left, _ := excelize.ColumnNameToNumber(match[2])
		right, _ := excelize.ColumnNameToNumber(match[4])
		top, _ := strconv.Atoi(match[3])
		bottom, _ := strconv.Atoi(match[5])

		if top <= c.line && c.line <= bottom {
			return false
		}
		if left <= c.column && c.column <= right {
			cells += bottom - top + 1
			_, isSummary := slices.BinarySearch(r.summing[c.column], top)
			usesSummary = usesSummary || isSummary
		}
	}
	return usesSummary || (isAggregate && cells > 1) || cells > 2
}
