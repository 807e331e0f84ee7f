package table

import (
	"slices"
	"strings"
)

// read splits the text into at most maxRows rows. A line that is not in the columns is left in one cell.
func (a *alignment) read(text string, maxRows int) (*Sheet, error) {
	s := &Sheet{separator: ' '}
	var words []word
	number, isAfterGap := 0, false
	for line := range strings.SplitSeq(text, "\n") {
		number++
		whole := strings.TrimSpace(line)
		if whole == "" {
			isAfterGap = len(s.Rows) > 0
			continue
		}
		if len(s.Rows) == maxRows {
			break
		}
		if len(s.Rows)*len(a.headers) > maxCells {
			return nil, errTooManyCells
		}

		words = withoutFlags(wordsOf(words[:0], line), a.flags)
		cells, err := a.cellsOf(words, whole, number)
		if err != nil {
			return nil, err
		}
		if row := (Row{Line: number, Cells: cells, isAfterGap: isAfterGap}); row.firstFilled() != "" {
			s.Rows = append(s.Rows, row)
		}
		isAfterGap = false
	}
	return s, nil
}

// cellsOf returns the cells of the line with a number.
func (a *alignment) cellsOf(words []word, whole string, number int) ([]string, error) {
	mark, _ := cutCommentMark(words[0].text)
	hasValue := hasValueAmong(words)
	switch {
	case number < a.line:
		return []string{whole}, nil
	case number == a.line, !hasValue && strings.Join(textsOf(words), " ") == strings.Join(textsOf(a.headers), " "):
		return textsOf(a.headers), nil
	case !hasValue && mayPrecedeValues(words):
		if mark == words[0].text && len(words) > 1 {
			words = words[1:]
		}
		if cells, ok := a.place(joined(words, joinBrackets)); ok {
			return cells, nil
		}
		return []string{whole}, nil
	case mark != "" && (len(words) != len(a.headers) || !hasValue):
		return []string{whole}, nil
	}

	isProse := isWords(words[0].text) && isPlainNote(whole) && !mostlyValues(whole) && !hasValuesInARow(words)
	words = joined(words, a.join)
	cells, ok := a.place(words)
	if ok && a.wordsForValues(cells) == 0 {
		return cells, nil
	}

	switch {
	case ok && (a.isLikeLabels(cells[0]) || (hasValue && !isProse)):
		return cells, nil
	case ok && !isProse && len(words) == len(a.headers):
		return cells, nil
	case !hasValue || isProse:
		return []string{whole}, nil
	case len(words) < len(a.headers) && slices.Max(a.columnsThat(a.holdsValues)) < len(words):
		return textsOf(words), nil // it lacks only words
	}
	return nil, unplacedRow(number, len(words), len(a.headers))
}

// hasValuesInARow reports whether one value follows another, as in data and hardly in a sentence.
func hasValuesInARow(words []word) bool {
	for i := 1; i < len(words); i++ {
		if isValue(words[i-1].text) && isValue(words[i].text) {
			return true
		}
	}
	return false
}

// wordsForValues counts the cells of a row that have words where the others have values.
func (a *alignment) wordsForValues(cells []string) (count int) {
	for i, cell := range cells {
		if a.holdsValues(i) && isWords(cell) {
			count++
		}
	}
	return count
}

// place returns a cell for each header, and then any remark. It fails if it cannot tell where the words belong.
func (a *alignment) place(words []word) (cells []string, ok bool) {
	width := len(a.headers)
	cells = textsOf(words)
	if len(cells) == width && a.wordsForValues(cells) == 0 {
		return cells, true
	}
	if placed, ok := a.placeByPosition(words); ok {
		return placed, true
	}

	extra := len(cells) - width
	switch {
	case extra <= 0:
		return cells, extra == 0
	case a.endsInNote(cells) && !a.holdsValues(width-1):
		return append(cells[:width-1], strings.Join(cells[width-1:], " ")), true
	case a.endsInNote(cells):
		return append(cells[:width], strings.Join(cells[width:], " ")), true
	case !hasValueAmong(words[:extra+1]) && !a.holdsValues(0): // a label of several words
		return slices.Replace(cells, 0, extra+1, strings.Join(cells[:extra+1], " ")), true
	}
	return nil, false
}

// placeByPosition puts each word in the one column that it stands in. Words beyond the last are a remark.
func (a *alignment) placeByPosition(words []word) (cells []string, ok bool) {
	if a.spans == nil || !a.hasWideGaps {
		return nil, false
	}
	width := len(a.spans)
	cells = make([]string, width+1)
	for _, w := range words {
		i := slices.IndexFunc(a.spans, w.overlaps)
		switch {
		case w.start >= a.spans[width-1].end && (cells[width] != "" || isWords(w.text)):
			i = width
		case i < 0 || (i+1 < width && w.overlaps(a.spans[i+1])):
			return nil, false
		case cells[i] != "" && a.holdsValues(i) && isValue(w.text):
			return nil, false
		}
		cells[i] = strings.TrimSpace(cells[i] + " " + w.text)
	}
	return cells, true
}
