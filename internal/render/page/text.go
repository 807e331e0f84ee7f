package page

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// A subscript stands between these two marks, which [Plain] removes from users' text.
const (
	subscriptStart = "\x0e"
	subscriptEnd   = "\x0f"
)

// Printable replaces the characters that could steer a terminal or reorder a line. It keeps line ends.
func Printable(text string) string {
	const lineSeparator, paragraphSeparator = '\u2028', '\u2029'

	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n':
			return r
		case r == '\t' || r == '\r' || r == lineSeparator || r == paragraphSeparator:
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		case r == 0xfffe || r == 0xffff: // which XML does not allow
			return utf8.RuneError
		}
		return r
	}, text)
}

// Plain makes a user's text safe to put into a line of a report.
func Plain(text string) string { return strings.ReplaceAll(Printable(text), "\n", " ") }

var needsNoQuotes = lazy.Regexp(`^[\pL\pN_./=:,+%-]+$`)

// ShellQuoted keeps a shell from acting on users' text, if a command that holds it is pasted into one.
func ShellQuoted(argument string) string {
	if needsNoQuotes().MatchString(argument) {
		return argument
	}
	return "'" + strings.ReplaceAll(Plain(argument), "'", `'\''`) + "'"
}

// Subscript marks text to be set low.
func Subscript(text string) string { return subscriptStart + text + subscriptEnd }

// Runs yields the pieces of text, each with whether it is a subscript.
func Runs(text string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for text != "" {
			var level, subscript string
			level, text, _ = strings.Cut(text, subscriptStart)
			subscript, text, _ = strings.Cut(text, subscriptEnd)

			if level != "" && !yield(level, false) {
				return
			}
			if subscript != "" && !yield(subscript, true) {
				return
			}
		}
	}
}

var underscores = strings.NewReplacer(subscriptStart, "_", subscriptEnd, "")

// Flat writes subscripts as γ_G, for a medium that has none.
func Flat(text string) string { return underscores.Replace(text) }

// Width returns the number of character cells that text takes.
func Width(text string) (cells int) {
	for _, r := range text {
		switch {
		case r >= ' ' && r <= '~':
			cells++
		case unicode.IsMark(r) || unicode.IsControl(r): // they take no room
		case isWide(r):
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// Shorten leaves out the middle of text that has more than most characters.
func Shorten(text string, most int) string {
	if len(text) <= most {
		return text
	}
	runes := []rune(Flat(text))
	if len(runes) <= most {
		return text
	}

	head := most / 2
	tail := most - 1 - head
	return string(runes[:head]) + "…" + string(runes[len(runes)-tail:])
}
