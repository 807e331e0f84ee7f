// Package whatif lays out the live sheet of a workbook, in which a reader types other factors and sees z and β follow.
//
// The engine gives each situation's z as a formula of the factors, and its β at some stored z. The sheet interpolates
// between those, which stand on a second sheet. Every formula is written with the value that it must come to, for a
// program that does not calculate.
package whatif

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// The names of the two sheets.
const (
	mainSheet = "What-if"
	dataSheet = "What-if data"
)

// What a cell shows instead of a number.
const (
	noSize     = "no size"
	outside    = "outside range"
	noBeta     = "no β"
	needsCheck = "needs calibrate check"
	notAll     = "not all known"
	inOrder    = "in order"
	sorted     = "list is sorted"
)

// A layout knows where everything stands on the two sheets.
type layout struct {
	*view.Report
	rows []detail.Row // one for each situation

	factors     []float64 // that the sheet opens with
	factorNames []string  // of their cells
	// opening is what the situations' formulas come to at those factors. A situation has only its weight, its target,
	// z and β, and as its Cost the material over the current.
	opening          []calibration.Situation
	openingObjective float64

	firstRow     int  // of the list of situations, counted from 1
	hasBisection bool // in any situation
}

// Sheets returns the live sheet, and that of its data. If there can be no live sheet, the first says why, and there
// is no second. If the tables are nil, there is neither.
func Sheets(r *view.Report, tables *detail.WhatIf) (live, data []workbook.Sheet) {
	if tables == nil {
		return nil, nil
	}
	if tables.Why != "" {
		return withoutFormulas(tables.Why), nil
	}

	l := &layout{Report: r, rows: tables.Rows, factorNames: cellNames(r.Factors)}
	for _, f := range r.Factors {
		l.factors = append(l.factors, r.Final().Set.Factors.Number(f.Name))
	}
	for i, o := range tables.Opening {
		s := &r.Outcome[i]
		own := calibration.Situation{Weight: s.Weight, Target: s.Target, Z: o.Z, Beta: o.Beta, Cost: o.Material}
		l.opening = append(l.opening, own)
	}
	l.openingObjective = tables.Objective
	l.hasBisection = slices.ContainsFunc(l.rows, func(row detail.Row) bool { return row.Direct == nil })
	l.firstRow = len(l.topRows()) + 1 // their number does not depend on the references that they hold

	for i := range l.rows {
		if !l.fitsItsCells(i) {
			why := fmt.Sprintf("in “%s”, the rules are too long for a spreadsheet's cell", r.Outcome[i].ID)
			return withoutFormulas(why), nil
		}
	}

	live = []workbook.Sheet{{Name: mainSheet, Grid: l.mainGrid()}}
	data = []workbook.Sheet{{Name: dataSheet, Grid: l.dataGrid()}}
	return live, data
}

// withoutFormulas returns a sheet that only says why it is not live.
func withoutFormulas(why string) []workbook.Sheet {
	text := page.Paragraph("There is no live sheet, because " + page.Plain(why) + ". " +
		"To try other factors, use calibrate check with --set, as in --set gamma_Q=1.6.")
	return []workbook.Sheet{{Name: mainSheet, Title: "What if", Blocks: []page.Block{text}}}
}

// cellNames are factor_NAME, as far as a spreadsheet takes the name: it has fewer letters, and ignores their case.
func cellNames(factors []calibration.Factor) []string {
	const mostLetters = 60

	var names []string
	for _, f := range factors {
		letters := []rune(strings.Map(letterOfName, f.Name))
		name := "factor_" + string(letters[:min(len(letters), mostLetters)])
		for slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) }) {
			name += "_"
		}
		names = append(names, name)
	}
	return names
}

// letterOfName keeps a digit, or a Latin, Greek or Cyrillic letter, and makes all else an underscore.
func letterOfName(r rune) rune {
	const endOfCyrillic = 0x500

	isDigit := '0' <= r && r <= '9'
	isOfAlphabet := r < endOfCyrillic && unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic)
	if isDigit || (isOfAlphabet && unicode.In(r, unicode.Ll, unicode.Lu)) {
		return r
	}
	return '_'
}

// The columns of the list of situations.
const (
	nameColumn        = "A"
	weightColumn      = "B"
	targetColumn      = "C"
	zColumn           = "D"
	betaColumn        = "E"
	materialColumn    = "F"
	currentBetaColumn = "G"

	listColumns = 7
)

// cells returns the absolute reference to a column of the situations from first up to end.
func (l *layout) cells(column string, first, end int) string {
	return fmt.Sprintf("$%s$%d:$%s$%d", column, l.firstRow+first, column, l.firstRow+end-1)
}

// all returns the absolute reference to a column of all situations.
func (l *layout) all(column string) string { return l.cells(column, 0, len(l.rows)) }

// onMainSheet makes a reference hold from another sheet, or from a chart.
func onMainSheet(cells string) string { return "'" + mainSheet + "'!" + cells }

// dataCell returns the reference to a cell of the data sheet. Its columns count from 0, and its rows from 1.
func dataCell(column, row int) string {
	return fmt.Sprintf("'%s'!$%s$%d", dataSheet, workbook.ColumnName(column), row)
}

// dataRange returns the reference to the cells of the data sheet between two corners.
func dataRange(firstColumn, firstRow, lastColumn, lastRow int) string {
	return fmt.Sprintf("%s:$%s$%d", dataCell(firstColumn, firstRow), workbook.ColumnName(lastColumn), lastRow)
}

// quoted returns text as a formula holds it.
func quoted(text string) string { return `"` + text + `"` }

// headerRow has a title above labels, and others above numbers.
func headerRow(first string, others ...string) workbook.Row {
	row := workbook.Row{Kind: workbook.HeaderRow, Cells: []any{first}}
	for _, title := range others {
		row.Cells = append(row.Cells, workbook.Right(title))
	}
	return row
}
