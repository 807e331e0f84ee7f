package calibration

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// This file catches what a spreadsheet leaves in a table that is not a situation, or not the number that it seems.

var (
	total          = lazy.Regexp(`(?i)^((grand|sub) ?)?(totals?|sum|summe|average):?$`)
	bracketed      = lazy.Regexp(`^\([\d.,]+ ?%?\)$`)
	maybeThousands = lazy.Regexp(`^[-+−]?[1-9]\d{0,2}\.\d{3}$`)
)

func (e *expander) doubtTable(t *study.Table) {
	for _, row := range t.Rows {
		if e.doubtRow(t, row); t.File != "" {
			e.refuseHeaders(t, row)
			e.refuseBrackets(t, row)
		}
	}
	if t.File != "" {
		e.doubtWeights(t)
		e.doubtPoints(t)
	}
}

func (e *expander) isRead(header study.Value) bool {
	return header.Text == "weight" || e.family.used[header.Text]
}

func (e *expander) doubtRow(t *study.Table, row study.Row) {
	nameColumn := columnOf(t, "name")
	if nameColumn < 0 || len(e.warnings) > 20 {
		return
	}
	isBare := len(row.Cells) > 1 && t.File != ""
	for i, cell := range row.Cells {
		isBare = isBare && (cell == "" || i == nameColumn)
	}
	if name := row.Cells[nameColumn]; isBare || (len(name) < 16 && total().MatchString(name)) {
		e.warn("suspect-input", "%s: the row %q counts as a situation; remove it if it is a total or a note", row.Pos, name)
	}
}

// refuseHeaders finds the real headers below a title that passed for them, or those of a second table.
func (e *expander) refuseHeaders(t *study.Table, row study.Row) {
	isMisplaced := false
	for i, cell := range row.Cells {
		isReserved := strings.EqualFold(cell, "name") || strings.EqualFold(cell, "weight")
		if cell != "" && !isReserved && !slices.Contains(e.family.parameters, cell) {
			return
		}
		isMisplaced = isMisplaced || isReserved || (e.family.used[cell] && len(row.Cells) == 1 && !e.isRead(t.Columns[i]))
	}
	if isMisplaced {
		e.fail(row.Pos, "this row looks like headers, but those of the table are in row %d; keep one table in the file, and remove any title that could be taken for headers", t.Columns[0].Pos.Line)
	}
}

func (e *expander) refuseBrackets(t *study.Table, row study.Row) {
	for i, cell := range row.Cells {
		if strings.HasPrefix(cell, "(") && e.isRead(t.Columns[i]) && bracketed().MatchString(cell) {
			e.fail(row.Cell(i).Pos, "%s is ambiguous, since accounts put a negative number in brackets; write it with its sign and without them", cell)
		}
	}
}

// doubtWeights warns of a last row that adds up the others, and of percentages beside whole numbers.
func (e *expander) doubtWeights(t *study.Table) {
	column := columnOf(t, "weight")
	if column < 0 {
		return
	}
	var sum, weight float64
	var percentage, plain study.Value
	for _, row := range t.Rows {
		cell := row.Cell(column)
		sum += weight
		if weight, _ = expr.Number(cell.Text); strings.HasSuffix(cell.Text, "%") {
			percentage = cell
		} else if weight > 1 {
			plain = cell
		}
	}
	if percentage.Given() && plain.Given() {
		e.warn("suspect-input", "%s: the weight %s stands beside percentages such as %s, and is not taken as one", plain.Pos, plain.Text, percentage.Text)
	}
	last, hasGap := t.Rows[len(t.Rows)-1], false
	for i, cell := range last.Cells {
		hasGap = hasGap || (cell == "" && !slices.ContainsFunc(t.Rows[:len(t.Rows)-1], func(row study.Row) bool { return row.Cells[i] == "" }))
	}
	if len(t.Rows) > 2 && hasGap && math.Abs(weight-sum) < 0.01*sum {
		e.warn("suspect-input", "%s: the last row counts as a situation, and its weight is the sum of the others; remove it if it is a total", last.Pos)
	}
}

// doubtPoints warns of 1.350 in a file with semicolons, which comes from where that is a thousand times 1.35, unless another number settles it.
func (e *expander) doubtPoints(t *study.Table) {
	if !slices.ContainsFunc(e.study.Sources(), func(s study.Source) bool {
		return s.Path == t.File && !table.IsWorkbook(s.Path, s.Data) && bytes.Count(s.Data, []byte(";")) > len(t.Rows)
	}) {
		return
	}
	var doubtful study.Value
	for _, row := range t.Rows {
		for i, cell := range row.Cells {
			switch {
			case !strings.Contains(cell, ".") || !e.isRead(t.Columns[i]):
			case !maybeThousands().MatchString(cell):
				return
			case !doubtful.Given():
				doubtful = row.Cell(i)
			}
		}
	}
	if doubtful.Given() {
		e.warn("suspect-input", "%s: %s is read with a decimal point, although in a file with semicolons a point often marks thousands; if it does here, remove it", doubtful.Pos, doubtful.Text)
	}
}
