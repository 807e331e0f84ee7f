package where

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/calendar"
	"github.com/codecalibration/calibrate/internal/input/table"
)

// holds reports whether a sign fits the order of two operands, which is as from cmp.Compare.
func holds(sign string, order int) bool {
	switch sign {
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	case ">=":
		return order >= 0
	case "==":
		return order == 0
	}
	return order != 0
}

// compareNumbers takes numbers that differ only by round-off as equal, so that 0.3/0.1 >= 3.
func compareNumbers(a, b float64) int {
	const roundOff = 1e-14
	if math.Abs(a-b) <= roundOff*min(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return cmp.Compare(a, b)
}

// A comparison is one of two formulas.
type comparison struct {
	left  *Formula
	sign  string
	right *Formula
}

func (n comparison) test(c *Condition, rows []table.Row) ([]Verdict, error) {
	// A cell such as >2e6 decides a row if the verdict is the same just beyond the bound and far beyond it.
	const justBeyond, farBeyond = 1 + 1e-9, 1e30

	verdicts, bounded, err := n.testAt(c, rows, justBeyond)
	if err != nil || len(bounded) == 0 {
		return verdicts, err
	}
	far, _, err := n.testAt(c, rows, farBeyond)
	if err != nil {
		return nil, err
	}
	for i, k := range bounded {
		if far[i].Truth != verdicts[i].Truth {
			verdicts[i] = c.refused(rows[i], k, "is only a lower bound, which does not decide the condition")
		}
	}
	return verdicts, nil
}

// testAt decides the rows with each lower bound multiplied by a factor. It also returns the column of each row's bound.
func (n comparison) testAt(c *Condition, rows []table.Row, beyond float64) ([]Verdict, map[int]int, error) {
	left, err := n.left.values(c.table, rows, beyond)
	if err != nil {
		return nil, nil, err
	}
	right, err := n.right.values(c.table, rows, beyond)
	if err != nil {
		return nil, nil, err
	}

	verdicts := make([]Verdict, len(rows))
	bounded := map[int]int{}
	for i, row := range rows {
		a, b := left[i], right[i]
		worse := a
		if rank(b.Kind) > rank(a.Kind) {
			worse = b
		}

		switch {
		case worse.Kind == table.IsMissing:
			verdicts[i] = undecided(worse.Column)
		case worse.Kind == table.IsText:
			verdicts[i] = c.refused(row, worse.Column, "is text, where the condition needs a number; "+
				"mend the cell, or compare the column with a text or a date in quotes")
		case math.IsNaN(a.Number) || math.IsNaN(b.Number):
			verdicts[i] = c.refused(row, slices.Concat(n.left.Columns, n.right.Columns)[0],
				"is in a row where the condition has no value, as for 0/0 or the root of a negative number")
		default:
			verdicts[i] = decided(holds(n.sign, compareNumbers(a.Number, b.Number)))
			if worse.Kind == table.IsLowerBound {
				bounded[i] = worse.Column
			}
		}
	}
	return verdicts, bounded, nil
}

// A dateComparison is one of the k-th column with a date. That stands for all of its day, its month or its year.
type dateComparison struct {
	k    int
	sign string
	date calendar.Date
}

func (n dateComparison) test(c *Condition, rows []table.Row) ([]Verdict, error) {
	column, err := c.table.Dates(n.k, rows)
	if err != nil {
		return nil, err
	}
	if column.Century != "" {
		c.doubt("two-digit-years", c.table.SayCentury(n.k, column))
	}

	verdicts := make([]Verdict, len(rows))
	meets := func(d calendar.Date) bool {
		return holds(n.sign, cmp.Compare(d.Order(n.date.Precision), n.date.Order(n.date.Precision)))
	}
	for i, d := range column.Dates {
		switch {
		case c.table.isMissing(n.k, rows[i].Cells[n.k]):
			verdicts[i] = undecided(n.k)
		case d.Precision == calendar.None:
			verdicts[i] = c.refused(rows[i], n.k, "is no date; "+calendar.AsISO)
		case column.Swapped != nil && meets(d) != meets(column.Swapped[i]):
			verdicts[i] = c.refused(rows[i], n.k, "may have the day or the month first; "+calendar.AsISO)
		default:
			verdicts[i] = decided(meets(d))
		}
	}
	return verdicts, nil
}

// Dates reads the k-th column in some rows, which are in the frame's order. The frame's other rows help to settle
// its form, unless they are at odds with each other. The error is a [*table.Error].
func (t Table) Dates(k int, rows []table.Row) (calendar.Column, error) {
	column, err := calendar.Read(len(rows), func(i int) string { return rows[i].Cells[k] })
	isOpen := err != nil || column.Swapped != nil || column.Order != "" || column.Century != ""
	if isOpen && len(rows) < len(t.Rows) {
		if whole, err := t.Dates(k, t.Rows); err == nil {
			whole.Dates = t.pick(whole.Dates, rows)
			whole.Swapped = t.pick(whole.Swapped, rows)
			return whole, nil
		}
	}

	if bad, ok := errors.AsType[*calendar.Error](err); ok {
		return column, t.ErrorAt(rows[bad.Index].Line, k, "%s", bad.Cause)
	}
	return column, err
}

// pick returns the dates of some rows, from those of all.
func (t Table) pick(all []calendar.Date, rows []table.Row) (dates []calendar.Date) {
	for i, d := range all {
		if len(dates) < len(rows) && t.Rows[i].Line == rows[len(dates)].Line {
			dates = append(dates, d)
		}
	}
	return dates
}

// SayCentury tells how the years of two digits in the k-th column were read.
func (t Table) SayCentury(k int, column calendar.Column) string {
	return "the years under " + quote(t.Headers[k]) + " have two digits, and were taken to stand last and to mean " +
		column.Century + "; if that is wrong, " + calendar.AsISO
}
