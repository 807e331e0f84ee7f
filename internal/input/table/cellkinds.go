package table

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

const noteWords = `(?i:notes?|source|remarks?|quelle|anmerkung)\b`

var (
	// spreadsheetError matches #DIV/0!, #NAME? and their kin in other languages.
	spreadsheetError = lazy.Regexp(`^#[\p{Lu}/0 _]+[!?]$`)
	// announcement matches the start of a note: "Source: …", "Note …", "* …" or "1) …".
	announcement = lazy.Regexp(`^(?:[^:]*\pL[^:]*:(?: |$)|` + noteWords + `|[*†‡©]+\)? ?\pL|\(?[\da-z]\) )`)
	noteWord     = lazy.Regexp(`^` + noteWords)
	// nearlyNumber matches what was meant as a value, such as "31.5 MPa", "~30" and "ca. 30".
	nearlyNumber = lazy.Regexp(`^(?:(?:[~≈(]|(?i:ca|approx)\.?) ?\d|[-−]?\d+[.,]\d)`)
)

// isValue reports whether a cell is a number, a bound, a date or a time, whatever marks its decimals.
func isValue(cell string) bool {
	if cell == "" || isLetter(cell[0]) {
		return false
	}
	if _, ok := shortDecimal(cell); ok {
		return true
	}
	if isShortWithComma(cell) || isDateOrTime(cell) {
		return true
	}
	cell, _ = cutLowerBound(cell)
	_, ok := expr.Number(plainNumber(strings.TrimLeft(cell, "<≤ "), true))
	return ok
}

// isDateOrTime reports whether a cell is written as 2024-05-03, 3.5.2024, 2024-05 or 12:30 are.
func isDateOrTime(cell string) bool {
	if len(cell) < len("1:00") || !isDigit(cell[0]) {
		return false
	}
	marks := 0
	for i := range len(cell) {
		switch cell[i] {
		case '-', '/', '.':
			marks++
		case ':':
			marks += 2
		case ' ':
			if rest := cell[i+1:]; marks < 2 || (!strings.Contains(rest, ":") && !strings.HasPrefix(rest, "+")) {
				return false
			}
		case 'T', 'Z', '+':
			if marks < 2 {
				return false
			}
		default:
			if !isDigit(cell[i]) {
				return false
			}
		}
	}
	return marks >= 2 || (len(cell) == len("2024-05") && cell[4] == '-')
}

// isVoid reports whether a cell stands for a value that is not there: a mark for a missing one, or an error.
func isVoid(cell string) bool {
	return IsMissingMark(cell) || (cell[0] == '#' && spreadsheetError().MatchString(cell))
}

// isWords reports whether a cell is text that does not stand for a value.
func isWords(cell string) bool {
	return !isVoid(cell) && !isValue(cell)
}

// isSentence reports whether a cell is too wordy for a label.
func isSentence(cell string) bool {
	const leastSpaces = 3
	return strings.Count(cell, " ") >= leastSpaces
}

// isRule reports whether a row is a line drawn with dashes or the like.
func isRule(row Row) bool {
	const leastLength = 4 // since --- is a missing value

	if strings.HasPrefix(row.Cells[0], "```") { // around a table that was copied from Markdown
		return true
	}
	isDrawn := false
	for _, cell := range row.Cells {
		if strings.Trim(cell, "-=_+:| ") != "" {
			return false
		}
		isDrawn = isDrawn || len(cell) >= leastLength
	}
	return isDrawn
}

// patternOf returns a label with each run of letters as a, and each of digits as 9: both C1 and AB12 give a9.
func patternOf(label string) string {
	var pattern []rune
	for _, r := range label {
		if unicode.IsLetter(r) {
			r = 'a'
		} else if unicode.IsDigit(r) {
			r = '9'
		}
		if len(pattern) == 0 || pattern[len(pattern)-1] != r {
			pattern = append(pattern, r)
		}
	}
	return string(pattern)
}

// follows reports whether a label is the next after another, as B4 is after B3.
func follows(before, label string) bool {
	const digits = "0123456789"

	stem := strings.TrimRight(label, digits)
	if stem != strings.TrimRight(before, digits) || (stem != "" && isValue(label)) {
		return false
	}
	number, err := strconv.Atoi(label[len(stem):])
	last, lastErr := strconv.Atoi(before[len(stem):])
	return err == nil && lastErr == nil && number == last+1
}

// isWhole reports whether a cell is nothing but digits.
func isWhole(cell string) bool {
	for i := range len(cell) {
		if !isDigit(cell[i]) {
			return false
		}
	}
	return cell != ""
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isLetter(c byte) bool { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') }

func hasDigit(cell string) bool {
	return strings.ContainsAny(cell, "0123456789")
}
