// Package where puts conditions and formulas to the columns of a table:
//
//  1. The text is split into tokens, and each name is found among the headers (scan.go).
//  2. A condition is split at or, and, not and the signs of comparison (parse.go).
//     What stands between those is a text in quotes, or a [Formula] that package expr compiles.
//  3. Each comparison is decided for all rows at once (compare.go), and the verdicts are joined (condition.go).
//
// A row may be undecided because a cell is missing. The logic is Kleene's (1938), as in SQL: false and undecided is
// false, and true or undecided is true. A cell that cannot be read is refused only if its row's verdict depends on it.
package where

import (
	"fmt"

	"github.com/codecalibration/calibrate/internal/input/table"
)

// A Table is a frame, with what marks a missing value in each of its columns.
type Table struct {
	*table.Frame
	// Marks returns those of the k-th column, beyond the usual ones.
	Marks func(k int) []string
}

// ErrorAt returns an error at the k-th cell of a line.
func (t Table) ErrorAt(line, k int, format string, arguments ...any) *table.Error {
	return &table.Error{Sheet: t.Sheet, Line: line, Column: t.Columns[k], Cause: fmt.Sprintf(format, arguments...)}
}

// An Error is a mistake in a condition or a formula, and not at a cell.
type Error struct{ Cause string }

func (e *Error) Error() string { return e.Cause }

func mistake(format string, arguments ...any) error {
	return &Error{fmt.Sprintf(format, arguments...)}
}

// Rows returns the rows that meet a condition, for a table of situations or sections. It has no way to warn, so it
// refuses each doubt. It also refuses to leave no row. Its error is an [*Error], or a [*table.Error] at a cell.
func Rows(f *table.Frame, rows []table.Row, condition string, missing []string) (kept []table.Row, err error) {
	c, err := ParseCondition(Table{f, func(int) []string { return missing }}, condition)
	if err != nil {
		return nil, err
	}
	answer, err := c.Test(rows)
	if err != nil {
		return nil, err
	}

	for i, verdict := range answer.Verdicts {
		if verdict.Truth == True {
			kept = append(kept, rows[i])
		}
	}
	if len(kept) == 0 {
		return nil, c.NoRow(answer)
	}
	if len(answer.Doubts) > 0 {
		return nil, &Error{answer.Doubts[0].Message}
	}
	return kept, nil
}
