package page

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

// The limits of a terminal's layout.
const (
	lineWidth    = 100 // characters
	cellWidth    = 64
	screenOfRows = 12 // of a table that sets no limit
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
		case Listing:
			parts = append(parts, wrap(b.Label)+"  "+strings.Join(b.Lines, "\n  ")+"\n")
		case Table:
			parts = append(parts, tabulate(b))
		}
	}

	text := strings.Join(parts, "\n")
	_, err := io.WriteString(w, strings.ReplaceAll(text, "\u00a0", " "))
	return err
}

// wrap breaks text into lines at its spaces.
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

// tabulate aligns the first rows of a table, with the columns of numbers to the right.
func tabulate(t Table) string {
	mostRows := cmp.Or(t.Most, screenOfRows)
	lines, isNumeric := textsOf(t, mostRows)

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
			padding := strings.Repeat(" ", widths[i]-Width(text))
			if isNumeric[i] {
				line[i] = padding + text
			} else {
				line[i] = text + padding
			}
		}
		out.WriteString(strings.TrimRight("  "+strings.Join(line, "  "), " ") + "\n")
	}

	if t.Count > mostRows {
		fmt.Fprintf(&out, "  … and %d more; -o FOLDER or --json gives them all\n", t.Count-mostRows)
	}
	return out.String()
}

// textsOf returns a table's headers and first rows as text, and which of its columns hold a number.
func textsOf(t Table, mostRows int) (lines [][]string, isNumeric []bool) {
	lines = [][]string{slices.Clone(t.Columns)}
	isNumeric = make([]bool, len(t.Columns))
	for row := range t.Rows(mostRows) {
		var line []string
		for i, cell := range row {
			line = append(line, Text(cell))
			if _, isNumber := cell.(Number); isNumber {
				isNumeric[i] = true
			}
		}
		lines = append(lines, line)
	}
	return lines, isNumeric
}
