package workbook

import (
	"math"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// lettersPerUnit is how many letters of running text fit into one unit of a column's width, which is a digit's.
const lettersPerUnit = 1.1

// A columnNeed is what a column asks for, in characters.
type columnNeed struct {
	longestWord int
	widestCell  int
	isNumeric   bool
}

func longestWord(text string) int {
	width := 0
	for word := range strings.SplitSeq(text, " ") {
		width = max(width, page.Width(word))
	}
	return width
}

// measure looks at the header and at rows spread evenly over the table.
func measure(t page.Table) []columnNeed {
	const mostRows = 400

	needs := make([]columnNeed, len(t.Columns))
	for i, title := range t.Columns {
		width := longestWord(title) // a header may wrap
		needs[i] = columnNeed{longestWord: width, widestCell: width}
	}

	stride := t.Count/mostRows + 1
	for row := 0; row < t.Count; row += stride {
		for i, cell := range t.Row(row) {
			need := &needs[i]
			text := page.Text(cell)
			need.longestWord = max(need.longestWord, longestWord(text))
			need.widestCell = max(need.widestCell, page.Width(text))
			if _, isNumber := cell.(page.Number); isNumber {
				need.isNumeric = true
			}
		}
	}
	return needs
}

// linesFor estimates how many lines text takes in a cell of the given width in characters.
func linesFor(text string, width float64) float64 {
	lines := 1.0
	used := 0.0 // of the last line
	for word := range strings.SplitSeq(text, " ") {
		length := float64(page.Width(word))
		if used > 0 && used+length > width {
			lines++
			used = 0
		}

		// A word that is longer than a line is broken.
		fullLines := max(math.Floor((length-0.5)/width), 0)
		lines += fullLines
		used = used + length - fullLines*width + 1
	}
	return lines
}

// heightFor returns the height of a row in points.
func heightFor(lines, fontSize float64) float64 {
	const leading, padding = 1.36, 2
	return min(lines*fontSize*leading+padding, excelize.MaxRowHeight)
}
