package audit

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

const (
	// maxFormatRows is how many rows of a sheet have their number formats checked, since reading a format is slow.
	maxFormatRows = 2000
	// maxFormulaLength bounds a formula that is quoted in a difference.
	maxFormulaLength = 40

	// The factors that a reader may type into the sheet What-if start at this cell, counted from 0.
	whatIfFactorRow    = 4
	whatIfFactorColumn = 1
)

// formatBrackets matches the colours, conditions and locales of a number format, whose digits are not shown.
var formatBrackets = lazy.Regexp(`\[[^]]*]`)

// A bookPair is a workbook as it is stored, and as this release writes it.
type bookPair struct {
	*Finding
	stored, computed *table.Book
	figures          func() []figure // of the new result
	worked           []workedCell    // that are yet to be judged
	sheet            string          // the one that is being compared
	// hasTypedFactors is true if factors were typed into the what-if sheet, so that its formulas have other values.
	hasTypedFactors bool
}

// A cellPlace says where a cell is in each of the two sheets, counted from 0. The rows differ if they were sorted.
type cellPlace struct {
	storedRow, computedRow, column int
	computedColumn                 int // which may differ for another release
}

// compareWorkbook compares each sheet of a workbook with that of a new one. The results are their JSON.
func (f *Finding) compareWorkbook(ctx context.Context, data, storedResult, computedResult []byte) error {
	var fresh bytes.Buffer
	if err := f.writeWorkbook(ctx, &fresh); err != nil {
		return err
	}
	computed, err := table.OpenBook("", fresh.Bytes())
	if err != nil {
		return err
	}
	defer computed.Close()

	stored, err := table.OpenBook("", data)
	if err != nil {
		return err
	}
	defer stored.Close()

	p := &bookPair{Finding: f, stored: stored, computed: computed}
	p.figures = sync.OnceValue(func() []figure { return f.figuresIn(storedResult, computedResult) })
	for _, name := range computed.Names() {
		if err := p.compareSheet(name); err != nil {
			return err
		}
	}
	p.judgeWorkedCells()

	for _, name := range stored.Names() {
		if !slices.Contains(computed.Names(), name) {
			f.note("the sheet %s is not one that this release writes, and was not checked", name)
		}
	}
	return ctx.Err()
}

// compareSheet compares one of the sheets that this release writes, if it has figures to compare.
func (p *bookPair) compareSheet(name string) error {
	hasNoFigures := name == table.PackedSheet || name == "Lists"
	isLayout := name == "Chart data" || name == "What-if data"
	if hasNoFigures || (isLayout && !p.isThisRelease()) {
		return nil
	}
	if !slices.Contains(p.stored.Names(), name) {
		if p.isThisRelease() {
			p.addDifference("the sheet "+name, "missing", "")
		}
		return nil
	}

	stored, err := p.stored.Stored(name)
	if err != nil {
		return err
	}
	computed, err := p.computed.Stored(name)
	if err != nil {
		return err
	}
	p.sheet = name
	p.compareRows(stored, computed)
	return nil
}

// compareRows pairs the rows of a sheet by their keys, and compares each pair and each row that is left over.
func (p *bookPair) compareRows(stored, computed [][]string) {
	storedKeys := rowKeys(stored)
	storedRowOf := map[string]int{}
	for i, key := range storedKeys {
		storedRowOf[key] = i
	}

	computedKeys := rowKeys(computed)
	isExpected := map[string]bool{}
	for _, key := range computedKeys {
		isExpected[key] = true
	}

	isMatched := make([]bool, len(stored))
	for k, key := range computedKeys {
		if key == "" {
			continue
		}
		i, isThere := storedRowOf[key]
		if !isThere && p.isThisRelease() && k < len(stored) && !isExpected[storedKeys[k]] {
			// The row is in its place, but its first cell was changed.
			i = k
			isThere = true
		}

		if isThere {
			isMatched[i] = true
			p.compareRow(stored, computed, i, k)
		} else if p.isThisRelease() {
			words := strings.Fields(strings.Join(computed[k], " "))
			p.addDifference(fmt.Sprintf("%s, row %d", p.sheet, k+1), "", strings.Join(words, " "))
		}
	}

	for i, row := range stored {
		if isMatched[i] {
			continue
		}
		for column, cell := range row {
			p.compareCell(cell, "", cellPlace{storedRow: i, column: column})
		}
	}
}

// rowKeys names each row by its first cell if that is text, and otherwise by the last such text above it,
// so that rows may be sorted, and others put between them. An empty row has the key "".
func rowKeys(rows [][]string) []string {
	keys := make([]string, len(rows))
	seen := map[string]int{}
	label := ""
	for i, row := range rows {
		if !slices.ContainsFunc(row, func(cell string) bool { return cell != "" }) {
			continue
		}
		if _, isNumber := numberIn(row[0]); row[0] != "" && !isNumber {
			label = row[0]
		}
		seen[label]++
		keys[i] = fmt.Sprint(seen[label], " ", label)
	}
	return keys
}

// numberIn reads a plain decimal number. NaN, Inf, hexadecimals and underscores make a cell text.
func numberIn(cell string) (float64, bool) {
	number, err := strconv.ParseFloat(cell, 64)
	return number, err == nil && !strings.ContainsAny(cell, "nNxX_")
}

// compareRow compares row i of the stored sheet with row k of the computed one.
func (p *bookPair) compareRow(stored, computed [][]string, i, k int) {
	partnerOf := p.pairColumns(stored, computed, i, k)
	for column := range max(len(stored[i]), len(computed[k])) {
		computedColumn := partnerOf(column)
		if computedColumn < 0 {
			continue
		}
		at := cellPlace{storedRow: i, computedRow: k, column: column, computedColumn: computedColumn}
		p.compareCell(textAt(stored[i], column), textAt(computed[k], computedColumn), at)
	}
}

// pairColumns returns, for each column of the stored row i, that of the computed row k, or −1.
func (p *bookPair) pairColumns(stored, computed [][]string, i, k int) (partnerOf func(column int) int) {
	same := func(column int) int { return column }
	if p.isThisRelease() {
		return same
	}

	// Another release may have other columns in a list, so those are paired by their headers.
	if p.sheet == "Situations" || p.sheet == "Design points" {
		return func(column int) int { return slices.Index(computed[0], textAt(stored[0], column)) }
	}

	// Elsewhere, a longer text in a table moves its other columns along.
	storedColumns := filledColumns(stored[i])
	computedColumns := filledColumns(computed[k])
	if len(storedColumns) != len(computedColumns) {
		return same
	}
	return func(column int) int {
		if n := slices.Index(storedColumns, column); n >= 0 {
			return computedColumns[n]
		}
		return -1
	}
}

func filledColumns(row []string) (columns []int) {
	for column, cell := range row {
		if cell != "" {
			columns = append(columns, column)
		}
	}
	return columns
}

// compareCell records a difference between two cells, unless there is an innocent reason for it.
func (p *bookPair) compareCell(stored, computed string, at cellPlace) {
	x, storedIsNumber := numberIn(stored)
	y, computedIsNumber := numberIn(computed)
	areNumbers := storedIsNumber && computedIsNumber
	if areNumbers {
		p.Checked++
		p.checkFormat(computed, at)
	}

	switch {
	case stored == computed || (areNumbers && agreeInDigits(x, y)):
		// They agree.
	case !areNumbers && !p.isThisRelease():
		// Another release may have other words.
	case stored != "" && timeStamp().ReplaceAllString(stored, "") == timeStamp().ReplaceAllString(computed, ""):
		// Only the time of writing differs.
	case p.isWhatIfFactor(at) && !(areNumbers && p.isSameFactor(x, at)):
		if !p.hasTypedFactors {
			p.note("other factors have been typed into the sheet What-if, so its live cells were not checked")
		}
		p.hasTypedFactors = true
	case stored == "" && p.isLive(at):
		// A library that cannot calculate saves a formula with no value.
		p.compareFormulas(at)
	case (p.hasTypedFactors || (areNumbers && math.Abs(x-y) < Tolerance)) && p.isLive(at):
		// A spreadsheet has calculated it again, from other factors or with its own rounding.
	case areNumbers:
		p.compareNumbers(stored, computed, at)
	case computed == "" && !storedIsNumber:
		p.note("the text in %s was added, and was not checked", p.address(at))
	default:
		p.addDifference(p.address(at), stored, computed)
	}
}

// checkFormat finds a number format with digits of its own, which would show another number than the cell holds.
func (p *bookPair) checkFormat(computed string, at cellPlace) {
	if at.storedRow >= maxFormatRows {
		return
	}
	format := p.stored.Format(p.sheet, at.storedRow+1, at.column+1)
	if strings.ContainsAny(formatBrackets().ReplaceAllString(format, ""), "123456789") {
		p.addDifference(p.address(at), "shown as "+format, computed)
	}
}

// isWhatIfFactor reports whether a cell is one that a reader is invited to change.
func (p *bookPair) isWhatIfFactor(at cellPlace) bool {
	factor := at.computedRow - whatIfFactorRow
	return p.sheet == "What-if" && at.column == whatIfFactorColumn && factor >= 0 && factor < len(p.result.Factors)
}

// isSameFactor reports whether such a cell still holds the factor that another release found by sampling.
func (p *bookPair) isSameFactor(stored float64, at cellPlace) bool {
	name := p.result.Factors[at.computedRow-whatIfFactorRow].Name
	final := cmp.Or(p.saved.Rounded, p.saved.Calibrated, p.saved.Current)
	return final != nil && agreeInDigits(stored, final.Factors.Number(name))
}

// isLive reports whether a cell of the what-if sheets is a formula in both workbooks.
func (p *bookPair) isLive(at cellPlace) bool {
	return strings.HasPrefix(p.sheet, "What-if") && p.computedFormula(at) != "" && p.storedFormula(at) != ""
}

func (p *bookPair) compareFormulas(at cellPlace) {
	stored := p.storedFormula(at)
	computed := p.computedFormula(at)
	if stored != computed {
		p.addDifference(p.address(at),
			"="+page.Shorten(stored, maxFormulaLength),
			"="+page.Shorten(computed, maxFormulaLength))
	}
}

func (p *bookPair) storedFormula(at cellPlace) string {
	return p.stored.Formula(p.sheet, at.storedRow+1, at.column+1)
}

func (p *bookPair) computedFormula(at cellPlace) string {
	return p.computed.Formula(p.sheet, at.computedRow+1, at.column+1)
}

// address names a cell of the stored workbook, as in "Summary!B4".
func (p *bookPair) address(at cellPlace) string {
	cell, _ := excelize.CoordinatesToCellName(at.column+1, at.storedRow+1)
	return p.sheet + "!" + cell
}
