package table

import (
	"slices"
	"strings"
)

// A profile says what the columns hold in some rows of data. Other rows are judged against it.
type profile struct {
	rows                  []Row
	filled, values, words []int // how many cells of each column

	label      int             // the column that names the rows: the first that is dense
	patterns   map[string]bool // of the labels that are words with digits
	isNumbered bool            // the first labels all have digits
}

// profileOf counts the cells of some rows, except in the columns that stand beside the table.
func profileOf(rows []Row, beside columnSet) *profile {
	const firstRows = 3

	p := &profile{rows: rows, patterns: map[string]bool{}}
	for _, row := range rows {
		width := len(row.Cells)
		p.filled, p.values, p.words = padded(p.filled, width), padded(p.values, width), padded(p.words, width)
		for i, cell := range row.Cells {
			if cell == "" || beside.has(i) {
				continue
			}
			p.filled[i]++
			if isValue(cell) {
				p.values[i]++
			} else if !isVoid(cell) {
				p.words[i]++
			}
		}
	}

	if dense := p.columnsThat(p.isDense); dense != nil {
		p.label = dense[0]
	}
	for _, row := range rows {
		if label := row.cell(p.label); hasDigit(label) && !isValue(label) {
			p.patterns[patternOf(label)] = true
		}
	}
	isUnnumbered := func(row Row) bool { return !hasDigit(row.cell(p.label)) }
	p.isNumbered = len(rows) > 0 && !slices.ContainsFunc(rows[:min(len(rows), firstRows)], isUnnumbered)
	return p
}

// A columnSet tells of each column, counted from 0, whether it belongs.
type columnSet []bool

func (s columnSet) has(i int) bool { return i < len(s) && s[i] }

// isDense reports whether a column is filled in most rows.
func (p *profile) isDense(i int) bool {
	return i < len(p.filled) && 2*p.filled[i] > len(p.rows)
}

// holdsValues reports whether a column has values, and no more words than values.
func (p *profile) holdsValues(i int) bool {
	return i < len(p.values) && p.values[i] > 0 && p.values[i] >= p.words[i]
}

func (p *profile) columnsThat(is func(i int) bool) (columns []int) {
	for i := range p.filled {
		if is(i) {
			columns = append(columns, i)
		}
	}
	return columns
}

// isLikeLabels reports whether a cell is numbered as the labels of the rows are, as C12 is among C1 and C2.
func (p *profile) isLikeLabels(cell string) bool {
	return !p.holdsValues(p.label) && p.patterns[patternOf(cell)]
}

// isUnlikeLabels reports whether a cell is a word where the rows are numbered.
func (p *profile) isUnlikeLabels(cell string) bool {
	return p.isNumbered && isWords(cell) && !isMarkedNumber(cell) &&
		(!hasDigit(cell) || (p.holdsValues(p.label) && !isDigit(cell[0])))
}

// counts reports whether the i-th column numbers the rows: at least half its steps are from a number to the next.
func (p *profile) counts(i int) bool {
	steps := 0
	for r := 1; r < len(p.rows); r++ {
		if follows(p.rows[r-1].cell(i), p.rows[r].cell(i)) {
			steps++
		}
	}
	return steps > 0 && 2*steps >= len(p.rows)-1
}

// covers reports whether a row has enough cells above the data to be their headers.
func (p *profile) covers(row Row) bool {
	dense := p.columnsThat(p.isDense)
	covered, isTitle := 0, row.filled() == 1
	for _, i := range dense {
		if row.cell(i) != "" || (row.has(i, mergedAcross) && !isTitle) {
			covered++
		}
	}
	lacksOnlyIndex := len(dense) == 2 && row.cell(dense[0]) == ""
	return covered > 0 && 2*covered >= len(dense) && (covered > 1 || len(dense) == 1 || lacksOnlyIndex)
}

// looksLikeData reports whether a row with no value is yet one of the data, such as "C1, broken" or "oak, NA".
func (p *profile) looksLikeData(row Row) bool {
	if p.isLikeLabels(row.cell(p.label)) {
		return true
	}
	valued := p.columnsThat(p.holdsValues)
	couldBeHeader := func(i int) bool { return !isVoid(row.cell(i)) && !nearlyNumber().MatchString(row.cell(i)) }
	return valued != nil && !slices.ContainsFunc(valued, couldBeHeader)
}

// shapeOf returns a letter for each cell: v for a value, w for words, n for words with a digit, and a space for none.
func shapeOf(row Row, beside columnSet) string {
	shape := make([]byte, len(row.Cells))
	for i, cell := range row.Cells {
		switch {
		case cell == "" || beside.has(i):
			shape[i] = ' '
		case !isWords(cell):
			shape[i] = 'v'
		case hasDigit(cell):
			shape[i] = 'n'
		default:
			shape[i] = 'w'
		}
	}
	return strings.TrimRight(string(shape), " ")
}
