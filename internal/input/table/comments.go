package table

import (
	"slices"
	"strings"
)

// cutCommentMark returns the mark that a cell or a line starts with, or "", and what follows the mark.
func cutCommentMark(text string) (mark, rest string) {
	if text == "" || isDigit(text[0]) || isLetter(text[0]) {
		return "", text
	}
	for _, mark := range [...]string{"#", "%", "//", "!"} {
		if strings.HasPrefix(text, mark) && (text == "//" || !isVoid(text)) {
			return mark, strings.TrimLeft(text, mark)
		}
	}
	return "", text
}

// markComments finds the rows that are comments. One that starts with a mark is still data if it has the cells of the
// others and the mark can be a part of its label, as in #4 and "% fines". A comment may later be found to hold headers.
func markComments(rows []Row, holdsMeasurements bool) {
	var unmarked []Row
	for _, row := range rows[:min(len(rows), headRows)] {
		if mark, _ := cutCommentMark(row.Cells[0]); mark == "" && slices.ContainsFunc(row.Cells, isValue) {
			unmarked = append(unmarked, row)
		}
	}
	p := profileOf(unmarked, nil)
	width := len(p.columnsThat(p.isDense))

	hasBegun := false // a row has come that can be the headers
	for i := range rows {
		row := &rows[i]
		mark, rest := cutCommentMark(row.Cells[0])
		if mark == "" {
			hasBegun = true
			continue
		}

		label := strings.TrimSpace(rest)
		isNumbered := mark == "#" && label != "" && isDigit(label[0])
		fits := row.filled() >= max(2, width) && (slices.ContainsFunc(row.Cells[1:], isValue) || isNumbered)
		var isData bool
		switch {
		case !fits:
		case p.holdsValues(0):
			isData = isMarkedNumber(row.Cells[0]) && p.counts(0)
		case !holdsMeasurements || len(unmarked) == 0:
			isData = (hasBegun || isNumbered) && (len(unmarked) == 0 || row.filled() <= len(p.filled))
		case mark == "%":
			isData = hasBegun && !strings.HasPrefix(rows[0].Cells[0], mark)
		default:
			isData = isNumbered && label == rest
		}
		row.isComment = !isData
		hasBegun = hasBegun || (label == "" && row.filled() > 1) // as in "#,name,f"
	}
}

// isMarkedNumber reports whether a label is a specimen's number as in #3. A year such as #2003 is not written so.
func isMarkedNumber(label string) bool {
	number, isMarked := strings.CutPrefix(label, "#")
	return isMarked && isWhole(number) && len(number) < len("2003")
}

// isCommentedData reports whether a comment could be a row of data without its mark.
func (l *layout) isCommentedData(row Row) bool {
	_, rest := cutCommentMark(row.Cells[0])
	words := wordsOf(nil, rest)
	isUnsplitRow := l.separator == ' ' && hasValueAmong(words) && (len(words) == len(l.columns) || mostlyValues(rest))
	return l.hasValueWithin(row) || isUnsplitRow || (l.holdsValues(0) && hasValueAmong(words[:min(1, len(words))]))
}

// withoutCommentMark returns the first header of a row that starts with a mark. It stays in #, "# of blows" and
// "% fines", unless the row above shows that % starts comments.
func withoutCommentMark(header, above string) string {
	mark, rest := cutCommentMark(header)
	rest = strings.TrimSpace(rest)
	if rest == "" || strings.HasPrefix(rest, "of ") || (mark == "%" && !strings.HasPrefix(above, mark)) {
		return header
	}
	return rest
}
