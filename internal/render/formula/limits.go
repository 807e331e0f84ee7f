package formula

import "unicode/utf8"

// Excel's limits for one formula. It calls a workbook damaged that has a formula beyond them.
const (
	// MostCharacters includes the = before a formula.
	MostCharacters = 8192
	mostLevels     = 64  // of calls within calls
	mostArguments  = 255 // of one call
)

// FitsACell reports whether Excel takes a formula, which is given without its =. Its names and quoted texts must
// have no brackets or commas.
func FitsACell(text string) bool {
	if 1+utf8.RuneCountInString(text) > MostCharacters {
		return false
	}

	type bracket struct{ level, arguments int }
	open := []bracket{{}}
	for i := range len(text) {
		inner := &open[len(open)-1]
		switch text[i] {
		case '(':
			level := inner.level
			if i > 0 && endsAName(text[i-1]) {
				level++
			}
			if level > mostLevels {
				return false
			}
			open = append(open, bracket{level: level, arguments: 1})
		case ',':
			inner.arguments++
			if inner.arguments > mostArguments {
				return false
			}
		case ')':
			open = open[:max(len(open)-1, 1)]
		}
	}
	return true
}

// endsAName reports whether a character can be the last of a function's name, as in MAX and LOG10.
func endsAName(c byte) bool { return ('A' <= c && c <= 'Z') || ('0' <= c && c <= '9') }
