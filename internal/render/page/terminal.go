package page

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

const (
	lineWidth = 100
	cellWidth = 64
)

// Print lays blocks of text and tables out for a terminal.
func Print(w io.Writer, blocks []Block) error {
	var parts []string
	for _, block := range blocks {
		switch b := block.(type) {
		case Heading:
			parts = append(parts, wrap(string(b)))
		case Paragraph:
			parts = append(parts, wrap(string(b)))
		case Notice:
			parts = append(parts, wrap(string(b)))
		case Table:
			parts = append(parts, tabulate(b))
		}
	}
	_, err := io.WriteString(w, strings.ReplaceAll(strings.Join(parts, "\n"), "\u00a0", " "))
	return err
}

// Width returns the number of character cells that text takes.
func Width(text string) (cells int) {
	for _, r := range text {
		switch {
		case r >= ' ' && r <= '~':
			cells++
		case unicode.IsMark(r) || unicode.IsControl(r):
		case width.LookupRune(r).Kind() == width.EastAsianWide || width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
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
	return string(runes[:most/2]) + "…" + string(runes[len(runes)-(most-1-most/2):])
}

func wrap(text string) string {
	var out strings.Builder
	column := 0
	for word := range strings.SplitSeq(Flat(text), " ") {
		word = Shorten(word, lineWidth)
		if column > 0 && column+1+Width(word) > lineWidth {
			out.WriteString("\n")
			column = 0
		} else if column > 0 {
			word = " " + word
		}
		out.WriteString(word)
		column += Width(word)
	}
	return out.String() + "\n"
}

func tabulate(t Table) string {
	most := t.Most
	if most == 0 {
		most = 12
	}
	lines, isNumeric := [][]string{slices.Clone(t.Columns)}, make([]bool, len(t.Columns))
	for row := range t.Rows(most) {
		var line []string
		for i, cell := range row {
			_, isNumber := cell.(Number)
			line, isNumeric[i] = append(line, Text(cell)), isNumeric[i] || isNumber
		}
		lines = append(lines, line)
	}
	widths := make([]int, len(t.Columns))
	for _, line := range lines {
		for i, text := range line {
			line[i] = Flat(Shorten(text, cellWidth))
			widths[i] = max(widths[i], Width(line[i]))
		}
	}
	var out strings.Builder
	for _, line := range lines {
		for i, text := range line {
			if padding := strings.Repeat(" ", widths[i]-Width(text)); isNumeric[i] {
				line[i] = padding + text
			} else {
				line[i] = text + padding
			}
		}
		out.WriteString(strings.TrimRight("  "+strings.Join(line, "  "), " ") + "\n")
	}
	if t.Count > most {
		fmt.Fprintf(&out, "  … and %d more; -o FOLDER or --json gives them all\n", t.Count-most)
	}
	return out.String()
}
