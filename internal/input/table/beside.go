package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// counterHeader matches the header of a column that numbers the rows.
var counterHeader = lazy.Regexp(`^(?i:#|n|n[or]\.?|id|index|number|test|run|specimen|sample|probe)$`)

// A block is columns with no empty one between them, from the first up to but not including end.
type block struct {
	first, end int
	rows       int  // how many have a cell in it
	summaries  bool // it has labels such as Mean
}

// blocksOf parts the columns at those that are empty in all the rows. Comments and titles do not count.
func blocksOf(rows []Row) (blocks []block) {
	var isUsed columnSet
	for _, row := range rows {
		isUsed = padded(isUsed, len(row.Cells))
		counts := !row.isComment && (row.filled() > 1 || isValue(row.firstFilled()))
		for i, cell := range row.Cells {
			isUsed[i] = isUsed[i] || (counts && cell != "")
		}
	}

	for i := 0; i < len(isUsed); i++ {
		b := block{first: i}
		for isUsed.has(i) {
			i++
		}
		if b.end = i; b.end > b.first {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// columnsBeside returns the columns that an empty one parts from the table, and that hold notes:
// they are filled in few of the rows, or have labels such as Mean.
func columnsBeside(rows []Row) (beside columnSet) {
	blocks := blocksOf(rows)
	if len(blocks) < 2 {
		return nil
	}

	most := 0
	for k := range blocks {
		b := &blocks[k]
		labels := 0
		for _, row := range rows {
			cells := Row{Cells: row.Cells[min(b.first, len(row.Cells)):min(b.end, len(row.Cells))]}
			if label := cells.firstFilled(); label != "" && !row.isComment {
				b.rows++
				if _, isExact := statisticIn(label); isExact {
					labels++
				}
			}
		}
		b.summaries = k > 0 && 3*labels >= b.rows && b.end-b.first > 1
		if !b.summaries {
			most = max(most, b.rows)
		}
	}

	beside = make(columnSet, blocks[len(blocks)-1].end)
	for _, b := range blocks {
		for i := b.first; i < b.end; i++ {
			beside[i] = b.summaries || 2*b.rows <= most
		}
	}
	return beside
}

// chooseColumns decides which columns belong to the table. What stands in the others is notes.
func (l *layout) chooseColumns(headers []string) error {
	row := Row{Cells: headers}
	firstHeader := slices.IndexFunc(headers, func(header string) bool { return header != "" })
	lastDense := slices.Max(append(l.columnsThat(l.isDense), firstHeader))
	isNamed := !l.HoldsMeasurements && areNames(headers) // so each header is meant

	var notes []string
	for i := range max(len(headers), len(l.filled)) {
		switch header := row.cell(i); {
		case header != "" && !isNamed && (i > lastDense || l.beside.has(i)) && l.isNoteInHeaders(row, i):
			notes = append(notes, header)
		case header != "":
			l.columns = append(l.columns, i)
		case !l.isDense(i) || l.isIndex(i, firstHeader):
		case i < firstHeader:
			l.columns = append(l.columns, i)
		case !l.holdsValues(i) || !slices.Contains(l.columns, i-1) || (l.separator != 0 && i >= len(headers)):
		case l.HoldsMeasurements:
			l.columns = append(l.columns, i)
		default:
			at := slices.IndexFunc(l.profile.rows, func(row Row) bool { return row.cell(i) != "" })
			return &Error{Sheet: l.frame.Sheet, Line: l.profile.rows[at].Line, Column: i + 1, Cause: outsideTable}
		}
	}
	l.note(notes)
	return nil
}

const outsideTable = "this cell is outside the table; give its column a header, or remove it"

// isNoteInHeaders reports whether the i-th cell of the headers, which stands above little, starts notes.
func (l *layout) isNoteInHeaders(headers Row, i int) bool {
	header := headers.cell(i)
	isLabel := func(cell string) bool {
		_, isExact := statisticIn(cell)
		return isExact || strings.HasSuffix(cell, ":")
	}
	if (isLabel(header) && isValue(headers.cell(i+1))) || (isValue(header) && i > 0 && isLabel(headers.cell(i-1))) {
		return true
	}
	if !l.beside.has(i) {
		return false
	}

	isEmpty := true
	for _, row := range l.rows[l.body:min(len(l.rows), l.body+headRows)] {
		if isLabel(row.cell(i)) || (l.beside.has(max(i-1, 0)) && isLabel(row.cell(max(i-1, 0)))) {
			return true
		}
		isEmpty = isEmpty && row.cell(i) == ""
	}
	return isEmpty && (isSentence(header) || len(l.rows) < l.body+headRows)
}

// isIndex reports whether a column before the first header only counts the rows, from 0 or from 1.
func (l *layout) isIndex(i, firstHeader int) bool {
	if i >= firstHeader {
		return false
	}
	start := 0
	if l.profile.rows[0].cell(i) == "1" {
		start = 1
	}
	for n, row := range l.profile.rows {
		if row.cell(i) != strconv.Itoa(start+n) {
			return false
		}
	}
	return true
}

// noteBeside keeps as a note what a row of data has outside the columns of the table.
func (l *layout) noteBeside(row Row) {
	if len(row.Cells) <= len(l.columns) && l.columns[len(l.columns)-1] == len(l.columns)-1 {
		return
	}

	var cells []string
	k := 0
	for i, cell := range row.Cells {
		switch {
		case k < len(l.columns) && l.columns[k] == i:
			k++
		case cell != "" && (k > 0 || !isWhole(cell)): // which would be the index
			cells = append(cells, cell)
		}
	}
	if cells != nil {
		l.note(cells)
	}
}
