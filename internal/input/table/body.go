package table

import (
	"slices"
	"strings"
)

// The causes for which rows below the headers are no data.
var (
	moreHeaders = Skip{Code: "header", Cause: "headers again"}
	noteRow     = Skip{Code: "note", Cause: "a note or a heading"}
	secondTable = Skip{Code: "block", Cause: "another table below the first", IsDoubtful: true}
	commented   = Skip{Code: "comment", Cause: "made a comment", IsDoubtful: true}
)

func (s Skip) doubtfulIf(isDoubtful bool) Skip {
	s.IsDoubtful = isDoubtful
	return s
}

// A place is where a row stands, which tells how readily it is taken for a note.
type place int

const (
	amongData place = iota
	belowData
	belowGap
)

// readBody sorts the rows below the headers into data, notes and the rest.
func (l *layout) readBody() error {
	f := l.frame
	if len(l.columns) == 0 {
		return nil
	}
	end := l.endOfTable()
	notes := l.startOfNotes(end)
	check := l.newSlipCheck()

	// Rows of data move up within the sheet, so whatever else refers to its rows gets copies.
	l.profile.rows, l.heading = cloneRows(l.profile.rows), cloneRows(l.heading)
	f.Rows = l.rows[l.body:l.body]
	isAfterGap := false // since the last row of data
	for i := l.body; i < len(l.rows); i++ {
		row := l.rows[i]
		isAfterGap = isAfterGap || row.isAfterGap
		switch hasValue := l.hasValueWithin(row); {
		case row.isComment:
			l.note(row.Cells)
			if l.isCommentedData(row) {
				f.skip(commented, row.Line)
			}
		case i >= end:
			f.skip(secondTable, row.Line)
		case !hasValue && (l.firstWithin(row) < 0 || isRule(row)) && !l.isMissingRow(row):
			l.noteBeside(row)
		case l.repeatsHeading(row):
			f.skip(moreHeaders.doubtfulIf(isAfterGap && l.HoldsMeasurements), row.Line)
		case i >= notes || (!hasValue && l.isNote(row, amongData)):
			l.note(row.Cells)
			couldBeValue := l.holdsValues(l.firstWithin(row)) && !isAfterGap && !isPlainNote(row.firstFilled())
			couldBeRow := l.separator == ' ' && !isAfterGap && hasValueAmong(wordsOf(nil, row.Cells[0]))
			f.skip(noteRow.doubtfulIf(hasValue || couldBeValue || couldBeRow), row.Line)
		default:
			if err := check.of(row); err != nil {
				return err
			}
			if (len(f.Rows)+1)*len(l.columns) > maxCells {
				return errTooManyCells
			}
			l.noteBeside(row)
			row.keep(f.Columns)
			row.isAfterGap, isAfterGap = isAfterGap, false
			f.Rows = append(f.Rows, row)
		}
	}
	return nil
}

func cloneRows(rows []Row) []Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Cells = slices.Clone(rows[i].Cells)
	}
	return rows
}

// hasValueWithin reports whether a row has a value in a column of the table.
func (l *layout) hasValueWithin(row Row) bool {
	for _, i := range l.columns {
		if isValue(row.cell(i)) {
			return true
		}
	}
	return false
}

// firstWithin returns the first column of the table that a row fills, or -1.
func (l *layout) firstWithin(row Row) int {
	for _, i := range l.columns {
		if row.cell(i) != "" {
			return i
		}
	}
	return -1
}

func (l *layout) filledWithin(row Row) (count int) {
	for _, i := range l.columns {
		if row.cell(i) != "" {
			count++
		}
	}
	return count
}

// isMissingRow reports whether a row has only dashes for the value of a single column, or only its index.
func (l *layout) isMissingRow(row Row) bool {
	if l.firstWithin(row) < 0 {
		return l.columns[0] == 1 && isWhole(row.Cells[0])
	}
	return len(l.columns) == 1 && IsMissingMark(row.firstFilled())
}

// repeatsHeading reports whether a row is the headers or their units again.
func (l *layout) repeatsHeading(row Row) bool {
	for _, heading := range l.heading {
		differs := func(i int) bool { return !strings.EqualFold(row.cell(i), heading.cell(i)) }
		if !slices.ContainsFunc(l.columns, differs) && !slices.ContainsFunc(row.Cells[:1], isValue) {
			return true
		}
	}
	return false
}

// isSituation reports whether a row fills a table whose headers are all names. It is then data, whatever it holds.
// So is one with empty cells, which leave the parameters as they are, unless it is only a sentence.
func (l *layout) isSituation(row Row) bool {
	if l.HoldsMeasurements || !areNames(l.frame.Headers) {
		return false
	}
	isWhole := l.separator == 0 || len(row.Cells) >= len(l.rows[l.header].Cells)
	filled := l.filledWithin(row)
	return filled == len(l.columns) ||
		(isWhole && !isRule(row) && (filled > 1 || (filled == 1 && !isPlainNote(row.firstFilled()))))
}

// endOfTable returns the index of the row at which another table starts, with its title, or the number of rows.
func (l *layout) endOfTable() int {
	last := -1 // the last row of values
	isAfterGap, hasTitle := false, false
	for i := l.body; i < len(l.rows); i++ {
		row := l.rows[i]
		isAfterGap = isAfterGap || row.isAfterGap
		switch {
		case row.isComment:
		case l.hasValueWithin(row) || l.isSituation(row):
			last, isAfterGap, hasTitle = i, false, false
		case last < 0 || l.firstWithin(row) < 0:
		case l.repeatsHeading(row):
			// Under a title of its own, such as "28 days", it holds other measurements.
			if l.HoldsMeasurements && (hasTitle || l.hasOtherUnits(i+1)) {
				return last + 1
			}
		case l.startsTable(i, isAfterGap):
			return last + 1
		case !isAfterGap && (row.filled() > 1 || l.isLikeLabels(row.firstFilled())), isVoid(row.firstFilled()):
			last = i
		default:
			hasTitle = hasTitle || !l.repeatsTitle(row)
		}
	}
	return len(l.rows)
}

func (l *layout) hasOtherUnits(i int) bool {
	return i < len(l.rows) && l.isUnits(l.rows[i], l.profile) && !l.repeatsHeading(l.rows[i])
}

// repeatsTitle reports whether a row stands above the headers too, or numbers a page.
func (l *layout) repeatsTitle(row Row) bool {
	text := row.firstFilled()
	isSame := func(title Row) bool { return title.firstFilled() == text }
	isPage := strings.HasPrefix(strings.ToLower(text), "page ")
	return isPage || isRule(row) || slices.ContainsFunc(l.rows[:l.header], isSame)
}

// startsTable reports whether the i-th row, which has no value, is the headers of another table.
func (l *layout) startsTable(i int, isAfterGap bool) bool {
	const rowsOfUnits = 2

	row := l.rows[i]
	below := l.rows[i+1 : min(len(l.rows), i+2+rowsOfUnits)]
	if !slices.ContainsFunc(below, l.hasValueWithin) || l.looksLikeData(row) {
		return false
	}
	if !isAfterGap {
		valued := l.columnsThat(l.holdsValues)
		lacksWords := func(i int) bool { return !isWords(row.cell(i)) }
		return len(valued) > 1 && l.isUnlikeLabels(row.cell(l.label)) && !slices.ContainsFunc(valued, lacksWords)
	}
	isHeading := row.filled() == 1 && l.firstWithin(row) == l.columns[0] && len(l.columns) > 1
	isWide := row.filled() >= max(3, len(l.columns)) // as a sentence is not
	return !isHeading && (isWide || !isPlainNote(row.firstFilled()))
}

// startOfNotes returns the index of the first of the notes that stand below the data, or end.
func (l *layout) startOfNotes(end int) int {
	isNoteAt := func(row Row, at place) bool { return row.isComment || l.firstWithin(row) < 0 || l.isNote(row, at) }

	start := end
	for i := end - 1; i > l.body && isNoteAt(l.rows[i], belowGap); i-- {
		if l.rows[i].isAfterGap {
			start = i
		}
	}
	for start-1 > l.body && isNoteAt(l.rows[start-1], belowData) {
		start--
	}
	for start < end && l.isMissingRow(l.rows[start]) {
		start++
	}
	return start
}

// isPlainNote reports whether a cell can hardly be a label or a value.
func isPlainNote(cell string) bool {
	return isSentence(cell) || announcement().MatchString(cell)
}

// isNote reports whether a row is a note or a heading. In doubt it is data, whose words are then refused.
func (l *layout) isNote(row Row, at place) bool {
	i := l.firstWithin(row)
	if i < 0 {
		return false
	}
	text := row.Cells[i]
	if !isWords(text) || l.isSituation(row) || l.isLikeLabels(text) || len(l.profile.rows) == 0 ||
		(l.holdsValues(i) && nearlyNumber().MatchString(text)) {
		return false
	}
	// If the first label is as wordy, that shows nothing.
	isPlain := isPlainNote(text) && !isPlainNote(l.profile.rows[0].cell(i))

	if l.hasValueWithin(row) {
		statistic, _ := statisticIn(text)
		isSparse := 2*l.filledWithin(row) <= len(l.columnsThat(l.isDense))
		isParticular := isPlain && (noteWord().MatchString(text) || at == belowGap || l.isNumbered)
		return (statistic == noStatistic || !l.HoldsMeasurements) && (isParticular || (at == belowGap && isSparse))
	}

	isAlone := l.filledWithin(row) == 1
	isPhrase := strings.Contains(text, " ")
	switch {
	case at == belowGap:
		return isAlone || isPlain || l.isUnlikeLabels(text) || !l.looksLikeData(row)
	case !l.holdsValues(i):
		return i == l.label && (isPlain || (isAlone && l.isUnlikeLabels(text)))
	case at == belowData:
		return isPlain || (isAlone && isPhrase)
	}
	// Words in the midst of a column of values stay there, unless that column only dates the rows.
	return i == l.label && len(l.columnsThat(l.holdsValues)) > 1 && (isPlain || (isAlone && isPhrase))
}
