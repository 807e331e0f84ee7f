package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// An alignment is how spaces or tabs part the columns of a text.
type alignment struct {
	line    int    // of the headers
	headers []word // empty above an index, or another column that has none
	join    joiner // makes cells of the words of a row
	flags   string // marks such as * that may follow a value, since the lines above the headers speak of them

	wholeRows
	spans []word // how far each column reaches in the whole rows, or nil if they overlap

	hasWideGaps, hasShortRows bool // some of the first rows have several spaces between cells, or too few cells
}

// maxLineLength bounds the lines that are tried as aligned columns.
const maxLineLength = 10_000

// findAlignment looks for the first line of words under which most lines have as many cells, with values among them.
// It returns nil if there is none.
func findAlignment(text string) (found *alignment) {
	lines := strings.SplitN(text, "\n", headRows+1)
	lines = lines[:min(len(lines), headRows)]
	words := make([][]word, len(lines))
	for i, line := range lines {
		words[i] = wordsOf(nil, line[:min(len(line), maxLineLength)])
	}

	flags := ""
	for i, line := range lines {
		if couldBeHeaders(words[i]) {
			a := alignmentAt(words, i, flags)
			if a != nil && (found == nil || a.follows(found, len(words[i-1]) == 0)) {
				found = a
			}
			if found != nil && len(found.rows) > 1 && !found.isParticulars() {
				break
			}
		}
		_, rest := cutCommentMark(strings.TrimSpace(line))
		for _, flag := range []string{"*", "#", "$"} {
			if strings.Contains(rest, flag) && isSentence(rest) && !strings.Contains(flags, flag) {
				flags += flag
			}
		}
	}
	return found
}

// follows reports whether this is the table, and an earlier alignment only particulars such as "Height 10".
func (a *alignment) follows(earlier *alignment, isAfterGap bool) bool {
	if mayPrecedeValues(a.headers) { // they are the units of the earlier one
		return false
	}
	isWider := len(a.headers) > len(earlier.headers) && len(a.rows) > 1
	return isWider || (len(a.rows) > len(earlier.rows) && (isAfterGap || !a.isParticulars()))
}

func couldBeHeaders(line []word) bool {
	return len(line) > 0 && !hasValueAmong(line) && !strings.HasSuffix(line[0].text, ":") &&
		!isRule(Row{Cells: textsOf(line)})
}

// alignmentAt returns the best alignment that has its headers in the i-th line, or nil.
func alignmentAt(words [][]word, i int, flags string) (best *alignment) {
	body := linesOfValues(words[i+1:], flags)
	if body == nil {
		return nil
	}

	var byPosition *alignment
	for _, join := range rowJoiners {
		rows := make([][]word, len(body))
		for n, line := range body {
			rows[n] = joined(slices.Clone(line), join)
		}
		for _, headers := range waysToRead(words[i], rows[0]) {
			a := &alignment{line: i + 1, headers: headers, join: join, flags: flags}
			if a.measure(rows) && (best == nil || a.score() > best.score()) {
				best = a
			}
			a = &alignment{line: i + 1, headers: headersByPosition(headers, rows[0]), join: join, flags: flags}
			if byPosition == nil && a.headers != nil && a.measure(rows) && a.spans != nil {
				byPosition = a
			}
		}
	}
	return cmp.Or(best, byPosition)
}

// score prefers the alignment that gives more rows all their cells, and then the one with more values.
func (a *alignment) score() int {
	return len(a.rows)*maxLineLength + len(a.columnsThat(a.holdsValues))
}

// linesOfValues returns the first lines with values, or nil if anything but units or a rule comes before them.
func linesOfValues(lines [][]word, flags string) (body [][]word) {
	const maxLines = 40

	for _, line := range lines {
		if len(line) == 0 {
			continue
		}
		line = withoutFlags(slices.Clone(line), flags)
		mark, _ := cutCommentMark(line[0].text)
		label := line[0].text
		isLikeLast := body != nil && hasDigit(label) && patternOf(label) == patternOf(body[len(body)-1][0].text)
		switch {
		case hasValueAmong(line) && mark == "":
			if body = append(body, line); len(body) == maxLines {
				return body
			}
		case body == nil && !mayPrecedeValues(line):
			return nil
		case body != nil && mark == "" && len(line) > 1 && !mayPrecedeValues(line) && !isLikeLast:
			return body
		}
	}
	return body
}

// mayPrecedeValues reports whether a line is a rule, units, or a row whose values are missing.
func mayPrecedeValues(line []word) bool {
	var units, others int
	isSure := false
	for _, w := range line {
		_, isUnit, isSureUnit := asUnit(withoutCommentMark(w.text, ""))
		isSure = isSure || isSureUnit || isVoid(w.text)
		if isUnit || isVoid(w.text) || w.text == "#" {
			units++
		} else {
			others++
		}
	}
	return (isSure && units >= others) || others == 0 || isRule(Row{Cells: textsOf(line)})
}

// withoutFlags takes the flags off the values among some words, in place.
func withoutFlags(words []word, flags string) []word {
	for i, w := range words {
		if bare := strings.TrimRight(w.text, flags); len(bare) < len(w.text) && (isValue(bare) || bare == "---") {
			words[i].text = bare
		}
	}
	return words
}

// waysToRead returns the headers that a line may hold, above a first row.
func waysToRead(line, first []word) (ways [][]word) {
	lines := [][]word{line}
	if mark, rest := cutCommentMark(line[0].text); mark != "" && rest == "" && len(line) > 1 {
		lines = [][]word{line[1:], line}
	}
	for _, line := range lines {
		for _, join := range headerJoiners {
			headers := joined(slices.Clone(line), join)
			ways = append(ways, headers)

			// pandas leaves room above its index, and R quotes the names of its rows.
			isIndented := first[0].end <= headers[0].start && isWhole(first[0].text) && len(first) > 1 &&
				first[1].end > headers[0].start && first[len(first)-1].end == headers[len(headers)-1].end
			if isIndented || (first[0].isQuoted && headers[0].isQuoted) {
				index := word{start: first[0].start, end: first[0].end}
				ways = append(ways, slices.Insert(slices.Clone(headers), 0, index))
			}
		}
	}
	return ways
}

// measure finds what the columns hold and how far they reach, and reports whether most of the rows fit them.
func (a *alignment) measure(rows [][]word) bool {
	width := len(a.headers)
	var whole []Row
	spans := slices.Clone(a.headers)
	for _, cells := range rows {
		a.hasWideGaps = a.hasWideGaps || slices.ContainsFunc(cells[1:], func(cell word) bool { return cell.isApart })
		a.hasShortRows = a.hasShortRows || len(cells) < width
		if len(cells) != width {
			continue
		}
		whole = append(whole, Row{Cells: textsOf(cells)})
		for i, cell := range cells {
			spans[i].start, spans[i].end = min(spans[i].start, cell.start), max(spans[i].end, cell.end)
		}
	}
	a.wholeRows = wholeRowsOf(whole, width)
	if width < 2 || a.columnsThat(a.holdsValues) == nil {
		return false
	}

	a.spans = spans
	for i := 1; i < width; i++ {
		if spans[i].start < spans[i-1].end {
			a.spans = nil
		}
	}

	fitting := 0
	for n, cells := range rows {
		texts, ok := a.place(cells)
		for i, text := range texts {
			texts[i] = strings.TrimRight(text, "*") // a flag that nothing explains still stands after a value
		}
		if n == 0 && (!ok || a.wordsForValues(texts) > 1) {
			return false
		}
		if ok {
			fitting++
		}
	}
	return 3*fitting >= 2*len(rows)
}

// isBetterThan reports whether the columns are aligned, rather than parted by the separator of a trial.
func (a *alignment) isBetterThan(t trial) bool {
	switch {
	case t.separator == 0:
		return true
	case t.separator == '\t' && t.isTabbedOut():
		return a.line == t.rows[t.header].Line
	}

	// In aligned columns a separator is a decimal comma, or else a tab that stands for spaces.
	for _, row := range a.rows {
		for _, cell := range row.Cells {
			if strings.ContainsRune(cell, t.separator) && (t.separator != ',' || !isValue(cell)) {
				return false
			}
		}
	}
	endsInSeparator := func(header word) bool { return strings.HasSuffix(header.text, string(t.separator)) }
	isAtHeaders := func(row Row) bool { return row.Line == a.line && len(row.Cells) > 1 }
	if slices.ContainsFunc(a.headers, endsInSeparator) || slices.ContainsFunc(t.profile.rows, isAtHeaders) {
		return false
	}
	header := t.rows[t.header]
	if t.separator == '\t' && t.isTable {
		isSeveral := func(cell string) bool {
			return isWords(cell) && strings.Contains(cell, "  ") && mostlyValues(cell)
		}
		hasSeveral := func(row Row) bool { return slices.ContainsFunc(row.Cells, isSeveral) }
		return slices.ContainsFunc(t.profile.rows, hasSeveral)
	}
	return !t.isTable || a.line != header.Line
}

// settleDoubt reports whether the columns are several, where each row could also be one cell: 1 350, or IPE 200.
func (a *alignment) settleDoubt() (isAligned bool, err error) {
	areNumbers, areSections, areShort := true, len(a.headers) == 2, true
	for _, row := range a.rows {
		line := strings.Join(row.Cells, " ")
		areNumbers = areNumbers && isValue(line)
		areSections = areSections && sectionSeries().MatchString(row.Cells[0]) && isWhole(row.Cells[1])
		areShort = areShort && len(row.Cells[0]) == 1
	}
	if a.hasWideGaps || (!areNumbers && !areSections) {
		return true, nil
	}

	isCounter, _ := countsRows(a.rows)
	hasLeadingZero := func(row Row) bool { return strings.HasPrefix(row.Cells[1], "0") }
	_, _, endsInUnit := asUnit(a.headers[len(a.headers)-1].text)
	switch {
	case areSections || a.hasShortRows || endsInUnit || slices.ContainsFunc(a.rows, hasLeadingZero):
		return false, nil
	case isCounter || areShort:
		return isCounter, nil
	}
	cause := fmt.Sprintf("%s may be one number or several; take the spaces out of the numbers, "+
		"or put semicolons between the columns", strings.Join(a.rows[0].Cells, " "))
	return false, &Error{Line: a.line + 1, Column: 1, Cause: cause}
}
