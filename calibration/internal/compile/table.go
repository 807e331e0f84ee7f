package compile

import (
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// mostWarnings ends those that could come once for each situation.
const mostWarnings = 20

var (
	total     = lazy.Regexp(`(?i)^((grand|sub) ?)?(totals?|sum|summe|average):?$`)
	bracketed = lazy.Regexp(`^\([\d.,]+ ?%?\)$`)
)

// checkTable catches what a spreadsheet leaves in a table that is not a situation, or not the number that it seems.
func (e *expander) checkTable(t *study.Table) {
	isFile := t.File != ""
	for _, row := range t.Rows {
		e.warnOfTotal(t, row)
		if isFile {
			e.refuseHeaders(t, row)
			e.refuseBrackets(t, row)
		}
	}
	if isFile {
		e.warnOfWeights(t)
	}
}

func (e *expander) isRead(header study.Value) bool {
	return header.Text == "weight" || e.family.Used[header.Text]
}

// warnOfTotal warns of a row that is named as a total, or has nothing but a name.
func (e *expander) warnOfTotal(t *study.Table, row study.Row) {
	const longestName = 15
	nameColumn := resolve.ColumnOf(t, "name")
	if nameColumn < 0 || len(e.Warnings) > mostWarnings {
		return
	}
	isBare := len(row.Cells) > 1 && t.File != ""
	for i, cell := range row.Cells {
		isBare = isBare && (cell == "" || i == nameColumn)
	}
	name := row.Cells[nameColumn]
	if isBare || (len(name) <= longestName && total().MatchString(name)) {
		e.Warn("suspect-input", "%s: the row %q counts as a situation; remove it if it is a total or a note",
			row.Pos, name)
	}
}

// refuseHeaders finds the real headers below a title that passed for them, or those of a second table.
func (e *expander) refuseHeaders(t *study.Table, row study.Row) {
	isMisplaced := false
	for i, cell := range row.Cells {
		isReserved := strings.EqualFold(cell, "name") || strings.EqualFold(cell, "weight")
		if cell != "" && !isReserved && !slices.Contains(e.family.ParameterNames, cell) {
			return
		}
		isOnlyHeader := e.family.Used[cell] && len(row.Cells) == 1 && !e.isRead(t.Columns[i])
		isMisplaced = isMisplaced || isReserved || isOnlyHeader
	}
	if isMisplaced {
		e.Fail(row.Pos, "this row looks like headers, but those of the table are in row %d; keep one table in the "+
			"file, and remove any title that could be taken for headers", t.Columns[0].Pos.Line)
	}
}

func (e *expander) refuseBrackets(t *study.Table, row study.Row) {
	for i, cell := range row.Cells {
		if strings.HasPrefix(cell, "(") && e.isRead(t.Columns[i]) && bracketed().MatchString(cell) {
			e.Fail(row.Cell(i).Pos, "%s is ambiguous, since accounts put a negative number in brackets; "+
				"write it with its sign and without them", cell)
		}
	}
}

// warnOfWeights warns of a last row that adds up the others, and of percentages beside whole numbers.
func (e *expander) warnOfWeights(t *study.Table) {
	column := resolve.ColumnOf(t, "weight")
	if column < 0 {
		return
	}
	var sumAbove, weight float64
	var percentage, plain study.Value
	for _, row := range t.Rows {
		cell := row.Cell(column)
		sumAbove += weight
		weight, _ = expr.Number(cell.Text)
		if strings.HasSuffix(cell.Text, "%") {
			percentage = cell
		} else if weight > 1 {
			plain = cell
		}
	}
	if percentage.Given() && plain.Given() {
		e.Warn("suspect-input", "%s: the weight %s stands beside percentages such as %s, and is not taken as one",
			plain.Pos, plain.Text, percentage.Text)
	}

	above, last := t.Rows[:len(t.Rows)-1], t.Rows[len(t.Rows)-1]
	hasGap := false // in a column that all other rows fill
	for i, cell := range last.Cells {
		isEmpty := func(row study.Row) bool { return row.Cells[i] == "" }
		hasGap = hasGap || (cell == "" && !slices.ContainsFunc(above, isEmpty))
	}
	if len(above) > 1 && hasGap && math.Abs(weight-sumAbove) < 0.01*sumAbove {
		e.Warn("suspect-input", "%s: the last row counts as a situation, and its weight is the sum of the others; "+
			"remove it if it is a total", last.Pos)
	}
}
