package table

import (
	"slices"
	"strings"
)

const (
	// headRows is how many rows are looked at to tell the layout. The headers must be among them.
	headRows = 1000
	// sampleRows is how many rows of data make the profile of a table.
	sampleRows = 200
)

// A layout finds the table among the rows of a sheet.
type layout struct {
	Options
	rows      []Row
	separator rune
	frame     *Frame

	beside  columnSet // the columns of notes that an empty one parts from the table
	header  int       // the index of the row of headers, or of the first values if there is none
	body    int       // the index of the first row below the headers and their units
	heading []Row     // the rows of headers and of units
	columns []int     // those of the table, counted from 0
	*profile
}

func newLayout(s *Sheet, o Options) *layout {
	l := &layout{Options: o, rows: s.Rows, separator: s.separator}
	l.frame = &Frame{Sheet: s.Name, separator: s.separator, decimal: o.Decimal, holdsMeasurements: o.HoldsMeasurements}
	markComments(l.rows, o.HoldsMeasurements)
	l.ignoreDoubleSpacing()
	l.beside = columnsBeside(l.head())
	l.mergeHeaderRows()
	l.header = l.findHeaders()
	if l.header >= 0 {
		l.beside = columnsBeside(l.rows[l.header:min(len(l.rows), l.header+headRows)])
		l.profile = l.profileBelow(l.header)
	}
	return l
}

// toFrame returns the table. It rewrites the rows of the sheet.
func (l *layout) toFrame() (*Frame, error) {
	if l.header < 0 {
		l.readPreamble(l.rows)
		return l.frame, nil
	}
	l.readPreamble(l.rows[:l.header])
	if err := l.readHeaders(); err != nil {
		return nil, err
	}
	if err := l.readBody(); err != nil {
		return nil, err
	}
	if l.HoldsMeasurements {
		l.frame.takeOutSummaries()
	}
	return l.frame, nil
}

func (l *layout) head() []Row {
	return l.rows[:min(len(l.rows), headRows)]
}

// ignoreDoubleSpacing forgets the gaps between rows if there is one after nearly every row.
func (l *layout) ignoreDoubleSpacing() {
	const leastGaps = 4

	gaps := 0
	for _, row := range l.head() {
		if row.isAfterGap {
			gaps++
		}
	}
	if gaps >= leastGaps && 4*gaps >= 3*len(l.head()) {
		for i := range l.rows {
			l.rows[i].isAfterGap = false
		}
	}
}

// profileBelow returns the profile of the first rows of values below a row, as far as words that follow a gap.
func (l *layout) profileBelow(header int) *profile {
	var rows []Row
	for i := header + 1; i < min(len(l.rows), header+headRows) && len(rows) < sampleRows; i++ {
		if l.isRowOfValues(i) {
			rows = append(rows, l.rows[i])
		} else if rows != nil && l.rows[i].isAfterGap && !l.rows[i].isComment {
			break
		}
	}
	return profileOf(rows, l.beside)
}

// readPreamble keeps the rows above the headers as notes. Those with values are also listed as skipped.
func (l *layout) readPreamble(rows []Row) {
	for i, row := range rows {
		l.note(row.Cells)
		isUnsplitValues := l.separator == ' ' && !row.isComment && hasDigit(row.Cells[0]) && mostlyValues(row.Cells[0])
		if l.isRowOfValues(i) || isUnsplitValues {
			couldBeData := len(l.profile.rows) > 0 && l.hasShapeOf(i, l.profile.rows[0])
			l.frame.skip(Skip{Code: "block", Cause: "above the headers", IsDoubtful: couldBeData}, row.Line)
		}
	}
}

// note keeps the text of some cells.
func (l *layout) note(cells []string) {
	const maxNotes = 1000

	if len(l.frame.Notes) == maxNotes {
		return
	}
	joint := " "
	if l.separator == ',' {
		joint = ", "
	}
	text := strings.Join(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" }), joint)
	if _, text = cutCommentMark(text); strings.TrimSpace(text) != "" {
		l.frame.Notes = append(l.frame.Notes, strings.TrimSpace(text))
	}
}

// skip adds a line to those that are skipped for a cause.
func (f *Frame) skip(s Skip, line int) {
	isSame := func(old Skip) bool { return old.Cause == s.Cause && old.IsDoubtful == s.IsDoubtful }
	i := slices.IndexFunc(f.Skipped, isSame)
	if i < 0 {
		i = len(f.Skipped)
		f.Skipped = append(f.Skipped, s)
	}
	f.Skipped[i].Lines = append(f.Skipped[i].Lines, line)
}
