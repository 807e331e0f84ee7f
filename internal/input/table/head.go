package table

import (
	"errors"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/reliability/expr"
)

// A run is rows of values that follow each other: the table, or particulars above it such as "Height, 10".
type run struct {
	first, last int // among the rows of the sheet
	header      int // the row of its headers, or -1
	*profile
}

// findHeaders returns the index of the row of headers, or that of the first values if they have none.
// It is -1 if there are only comments.
func (l *layout) findHeaders() int {
	if i := l.rowOfNames(); i >= 0 && !l.HoldsMeasurements {
		return i
	}

	runs := l.runs()
	for i, r := range runs {
		if slices.ContainsFunc(runs[i+1:], func(later run) bool { return l.isPreamble(r, later) }) {
			continue
		}
		isMeant := func(other run) bool { return len(other.rows) > 1 && l.hasColumn(other) }
		if other := slices.IndexFunc(runs, isMeant); other >= 0 && !l.hasColumn(r) {
			return runs[other].header
		}
		if r.header < 0 {
			return r.first
		}
		return r.header
	}
	return l.headerByTitles()
}

// hasColumn reports whether a run has the header that will be asked for.
func (l *layout) hasColumn(r run) bool {
	if l.Column == "" || r.header < 0 {
		return false
	}
	f := Frame{Headers: slices.Clone(l.rows[r.header].Cells)}
	f.Headers[0] = withoutCommentMark(f.Headers[0], "")
	f.Columns = make([]int, len(f.Headers))
	_, err := f.Find(l.Column)
	return !errors.Is(err, ErrNoColumn)
}

// headerByTitles applies [Sheet.headerRow], which needs no values, to the rows that are no comments.
func (l *layout) headerByTitles() int {
	head := Sheet{}
	for _, row := range l.head() {
		if !row.isComment && len(head.Rows) <= 2*maxTitles {
			head.Rows = append(head.Rows, row)
		}
	}
	if len(head.Rows) == 0 {
		return -1
	}
	i := head.headerRow()
	if i == len(head.Rows)-1 { // which would leave no rows
		i = 0
	}
	line := head.Rows[i].Line
	return slices.IndexFunc(l.rows, func(row Row) bool { return row.Line == line })
}

// rowOfNames returns the first row below any titles if it has a valid name above every cell, and else -1.
// The rows below it may then be all words or formulas, as situations are.
func (l *layout) rowOfNames() int {
	i := l.headerByTitles()
	if i < 0 || !areNames(l.rows[i].Cells) {
		return -1
	}
	header := l.rows[i]
	below := l.rows[i+1 : min(len(l.rows), i+1+maxTitles)]
	for _, row := range below {
		for k, cell := range row.Cells {
			if cell != "" && header.cell(k) == "" && !row.isComment && !l.beside.has(k) {
				return -1
			}
		}
	}

	if len(below) > 1 && !l.hasValue(below[0]) { // it may be words above symbols
		p := l.profileBelow(i)
		isSecondRow := (below[0].cell(p.label) == "" && below[0].filled() > 1 && areNames(below[0].Cells)) ||
			below[0].has(p.label, mergedDown)
		if p.covers(below[0]) && !l.isUnits(below[0], p) && (isSecondRow || l.isUnits(below[1], p)) {
			return -1
		}
	}
	return i
}

func areNames(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !expr.IsName(cell) })
}

// hasValue reports whether a row has a value, other than beside the table.
func (l *layout) hasValue(row Row) bool {
	for i, cell := range row.Cells {
		if !l.beside.has(i) && isValue(cell) {
			return true
		}
	}
	return false
}

// isRowOfValues reports whether the i-th row has a value, and is no comment, no particular such as "Made in: 2024",
// and no second row of headers such as 7 and 28 under a merged "Age".
func (l *layout) isRowOfValues(i int) bool {
	row := l.rows[i]
	if row.isComment || !l.hasValue(row) || strings.HasSuffix(row.firstFilled(), ":") {
		return false
	}
	isMerged := slices.ContainsFunc(row.traits, func(t trait) bool { return t&mergedDown != 0 })
	return !isMerged || i == 0 || l.hasValue(l.rows[i-1])
}

// runs returns the first runs of values.
func (l *layout) runs() (runs []run) {
	const maxRuns = 30

	head := l.head()
	for i := 0; i < len(head) && len(runs) < maxRuns; i++ {
		if !l.isRowOfValues(i) {
			continue
		}
		r := run{first: i}
		var rows []Row
		for ; i < len(head) && (l.isRowOfValues(i) || l.isWithinRun(i, r.last)); i++ {
			if l.isRowOfValues(i) {
				rows = append(rows, head[i])
				r.last = i
			}
		}
		r.profile = profileOf(rows, l.beside)
		r.header = l.headerAbove(r)
		runs = append(runs, r)
	}
	return runs
}

// isWithinRun reports whether the i-th row, which has no value, leaves unbroken a run whose last row is given.
func (l *layout) isWithinRun(i, last int) bool {
	row, before := l.rows[i], l.rows[last]
	if row.isComment {
		return !l.isRowOfValues(min(i+1, len(l.rows)-1)) || l.hasShapeOf(i+1, before)
	}
	label := row.firstFilled()
	isNumberedAlike := hasDigit(label) && patternOf(label) == patternOf(before.firstFilled())
	return !row.isAfterGap && (isNumberedAlike || (row.filled() == 1 && l.hasShapeOf(i+1, before)))
}

func (l *layout) hasShapeOf(i int, other Row) bool {
	return i < len(l.rows) && shapeOf(l.rows[i], l.beside) == shapeOf(other, l.beside)
}

// isPreamble reports whether a run only gives particulars of a later one, which is the table.
func (l *layout) isPreamble(r, later run) bool {
	const (
		fewRows   = 3
		timesMore = 4
	)

	if later.header < 0 || (r.header >= 0 && slices.Equal(l.rows[r.header].Cells, l.rows[later.header].Cells)) {
		return false
	}
	rows, laterRows := len(r.rows), len(later.rows)
	isSmaller := rows < laterRows || len(r.columnsThat(r.isDense)) < len(later.columnsThat(later.isDense))
	isOtherShape := !l.hasShapeOf(r.first, later.rows[0])
	switch {
	case r.header < 0:
		return (r.isParticulars() && laterRows > 1) || (rows <= fewRows && isOtherShape && isSmaller)
	case r.isParticulars() && !later.isParticulars():
		return isSmaller
	}
	return (rows == 1 || (rows <= fewRows && l.HoldsMeasurements)) && laterRows > timesMore*rows &&
		l.rows[later.header].isAfterGap
}

// isParticulars reports whether the rows are pairs of a word and its value.
func (p *profile) isParticulars() bool {
	const maxRows = 40

	pairs := 0
	for _, row := range p.rows {
		shape := strings.ReplaceAll(shapeOf(row, nil), " ", "")
		if strings.HasPrefix(shape, "w") && 2*strings.Count(shape, "v") <= len(shape) {
			pairs++
		}
	}
	return len(p.rows) <= maxRows && 2*pairs > len(p.rows)
}

// headerAbove returns the row of a run's headers, or -1. A comment holds them only if no other row does as well.
func (l *layout) headerAbove(r run) int {
	const nearComments = 4

	inComment, comments := -1, 0
	for i := r.first - 1; i >= 0 && !l.isRowOfValues(i); i-- {
		row := l.rows[i]
		if row.isComment {
			comments++
		}
		switch {
		case !r.covers(row) || isRule(row) || r.looksLikeData(row) || l.isBelowHeaders(i, r.profile):
		case row.isComment:
			if inComment < 0 && comments <= nearComments && l.couldBeHeaders(row, r.profile) {
				inComment = i
			}
		case strings.HasSuffix(row.firstFilled(), ":") && l.hasValue(row):
		case inComment >= 0 && (!l.couldBeHeaders(row, r.profile) || isWordier(row, l.rows[inComment])):
			return inComment
		case l.isFirstRowOfData(i, r):
			return i - 1
		default:
			return i
		}
	}
	return inComment
}

// isBelowHeaders reports whether the i-th row gives the units of a row above it, or follows one that does.
func (l *layout) isBelowHeaders(i int, p *profile) bool {
	isUnits := func(i int) bool { return i > 0 && l.isUnits(l.rows[i], p) && p.covers(l.rows[i-1]) }
	return isUnits(i) || (isUnits(i-1) && !l.rows[i].isAfterGap && l.rows[i].cell(p.label) == "")
}

// couldBeHeaders reports whether a row has a short text above each column, and nothing beyond them.
func (l *layout) couldBeHeaders(row Row, p *profile) bool {
	dense := p.columnsThat(p.isDense)
	if len(p.filled) == 1 { // any line would cover it
		_, rest := cutCommentMark(row.Cells[0])
		stem, _ := splitUnit(strings.TrimSpace(rest))
		return expr.IsName(stem) || !row.isComment
	}
	isLacking := func(i int) bool { return row.cell(i) == "" && i != p.label }
	return !l.hasValue(row) && !slices.ContainsFunc(dense, isLacking) && row.filled() <= len(p.filled)
}

// isWordier reports whether the longest header in a row has more words than that in another, a comment's mark aside.
func isWordier(row, other Row) bool {
	mostWords := func(row Row) (most int) {
		for _, cell := range row.Cells {
			stem, _ := splitUnit(withoutCommentMark(cell, cell))
			most = max(most, len(strings.Fields(stem)))
		}
		return most
	}
	return mostWords(row) > mostWords(other)+1
}

// isFirstRowOfData reports whether the i-th row, which could be the headers, is rather data with words for its
// values, as "oak, broken" is under "species, strength".
func (l *layout) isFirstRowOfData(i int, r run) bool {
	if i == 0 || i+1 != r.first {
		return false
	}
	row, above := l.rows[i], l.rows[i-1]
	isTop := i == 1 || above.isAfterGap || l.rows[i-2].isComment
	hasLabel := row.cell(r.label) != "" && !row.has(r.label, mergedDown) && (len(r.filled) == 1 || !r.isNumbered)
	hasUnit := func(cell string) bool { _, unit := splitUnit(cell); return unit != "" }
	if !isTop || !hasLabel || row.isAfterGap || above.isComment || slices.ContainsFunc(row.Cells, hasUnit) {
		return false
	}

	isEmpty := func(i int) bool { return above.cell(i) == "" }
	isNotName := func(cell string) bool { stem, _ := splitUnit(cell); return stem != "" && !expr.IsName(stem) }
	isWide := len(r.filled) > 2 // so that a title would not fill it
	return !slices.ContainsFunc(r.columnsThat(r.isDense), isEmpty) && !l.hasValue(above) &&
		(!slices.ContainsFunc(above.Cells, isNotName) || (isWide && !areNames(row.Cells)))
}
