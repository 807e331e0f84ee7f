package fitting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// In this package, \u00a0 is a space at which no line may break.

// percent writes a probability with two decimals at most, or with more if it is close to 0 or to 1.
func percent(p float64) string {
	leadingZeros := int(-math.Log10(tie.Nudge(min(p, 1-p))))
	decimals := 2 + min(max(0, leadingZeros-1), 15)
	if p < 0.5 && leadingZeros > 0 { // as many digits as a value of 1 % or more has
		decimals++
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*tie.Nudge(p), 'f', decimals, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "\u00a0%"
}

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(s string) bool { return s == "" }), " ")
}

func plural(n int, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}

// asBounds says how some censored tests count.
func asBounds(n int) string {
	return plural(n, "counts only as a lower bound", "count only as lower bounds")
}

func firstOf[T any](items []T, most int) []T { return items[:min(len(items), most)] }

func count(n int) page.Number { return page.AsWritten.Of(float64(n)) }

// countIfAny is an empty cell for 0.
func countIfAny(n int) any {
	if n == 0 {
		return ""
	}
	return count(n)
}

// withoutEmptyColumns returns a table of those columns in which any row shows something.
func withoutEmptyColumns(caption string, columns []string, rows [][]any) page.Table {
	for k := len(columns) - 1; k > 0; k-- {
		if slices.ContainsFunc(rows, func(row []any) bool { return page.Text(row[k]) != "" }) {
			continue
		}
		columns = slices.Delete(columns, k, k+1)
		for i, row := range rows {
			rows[i] = slices.Delete(row, k, k+1)
		}
	}
	return page.NewTable(caption, columns, rows)
}

// count is the number of values in all groups.
func (t *task) count() (n int) {
	for _, s := range t.set.Groups {
		n += len(s.Values)
	}
	return n
}

// columnLabel is the header of the values, with their unit.
func (t *task) columnLabel() string {
	label := t.set.Header
	if unit := t.set.Unit; !strings.Contains(label, unit) || label == unit {
		label = strings.TrimSuffix(label+" ["+unit+"]", " []")
	}
	return page.Plain(label)
}

// prediction is the header of the predictions, or their formula, or "".
func (t *task) prediction() string { return cmp.Or(t.set.PredictedHeader, t.Predicted) }

// valueLabel names what is fitted.
func (t *task) valueLabel() string {
	if t.Predicted != "" {
		return "Test over prediction"
	}
	return t.columnLabel()
}

// yearInWords writes a year that does not start in January as 1987/88.
func (t *task) yearInWords(year int) string {
	if t.YearStarts <= 1 {
		return strconv.Itoa(year)
	}
	return fmt.Sprintf("%d/%02d", year, (year+1)%100)
}
