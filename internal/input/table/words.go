package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// A word is what stands between spaces or tabs in a line, from the position start up to but not including end.
type word struct {
	text       string
	start, end int
	isApart    bool // a tab or several spaces stand before it
	isQuoted   bool
}

func (w word) overlaps(other word) bool { return w.start < other.end && other.start < w.end }

// wordsOf appends the words of a line. What stands within quotation marks is one word.
func wordsOf(words []word, line string) []word {
	const tabWidth = 8

	position, gap := 0, 0
	for line != "" {
		switch line[0] {
		case ' ':
			position, gap, line = position+1, gap+1, line[1:]
			continue
		case '\t':
			position, gap, line = position+tabWidth-position%tabWidth, gap+2, line[1:]
			continue
		}

		w := word{start: position, isApart: gap != 1}
		length := 0
		if line[0] == '"' {
			length = strings.IndexByte(line[1:], '"') + 2
			w.isQuoted = length > 1 && (length == len(line) || isBlank(line[length]))
		}
		if w.isQuoted {
			w.text = strings.TrimSpace(line[1 : length-1])
		} else {
			for length = 0; length < len(line) && !isBlank(line[length]); {
				length++
			}
			w.text = line[:length]
		}
		w.end = position + utf8.RuneCountInString(line[:length])
		words = append(words, w)
		position, gap, line = w.end, 0, line[length:]
	}
	return words
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// A joiner reports whether two words with one space between them are one cell.
type joiner func(left, right string) bool

// sectionSeries matches the IPE of IPE 200.
var sectionSeries = lazy.Regexp(`^[A-Z]{2,4}$`)

// Ways to make cells of the words of a row.
var (
	joinAll   joiner = func(_, _ string) bool { return true }
	joinSigns joiner = func(left, right string) bool {
		return right == "%" || left == ">" || left == "≥" || left == ">="
	}
	joinLabels joiner = func(left, right string) bool {
		isTime := isDateOrTime(left) && strings.Contains(right, ":") && !strings.Contains(left, ":")
		return joinSigns(left, right) || isTime || (isWhole(right) && sectionSeries().MatchString(left))
	}
	rowJoiners = []joiner{joinAll, joinSigns, joinLabels}
)

// Ways to make headers of words.
var (
	joinBrackets joiner = func(left, right string) bool {
		isOpen := strings.Count(left, "(")+strings.Count(left, "[") > strings.Count(left, ")")+strings.Count(left, "]")
		return isOpen || strings.HasPrefix(right, "(") || strings.HasPrefix(right, "[")
	}
	joinUnits joiner = func(left, right string) bool {
		_, _, isUnit := asUnit(right)
		return isUnit || joinBrackets(left, right)
	}
	headerJoiners = []joiner{joinAll, joinBrackets, joinUnits}
)

// joined makes cells of words, in place.
func joined(words []word, join joiner) []word {
	cells := words[:0]
	for _, w := range words {
		last := len(cells) - 1
		if last < 0 || w.isApart || w.isQuoted || cells[last].isQuoted || !join(cells[last].text, w.text) {
			cells = append(cells, w)
			continue
		}
		cells[last].text += " " + w.text
		cells[last].end = w.end
	}
	return cells
}

func textsOf(words []word) []string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.text
	}
	return texts
}

func hasValueAmong(words []word) bool {
	return slices.ContainsFunc(words, func(w word) bool { return isValue(w.text) })
}
