package workbook

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// A need is what a column asks for, in characters.
type need struct {
	word, whole int // its longest word, and its widest cell
	isNumeric   bool
}

func longestWord(text string) (width int) {
	for word := range strings.SplitSeq(text, " ") {
		width = max(width, page.Width(word))
	}
	return width
}

// measure looks at the header and at rows spread evenly over the table.
func measure(t page.Table) []need {
	const mostRows = 400
	needs := make([]need, len(t.Columns))
	for i, title := range t.Columns {
		needs[i].word = longestWord(title)
		needs[i].whole = needs[i].word
	}
	for row := 0; row < t.Count; row += t.Count/mostRows + 1 {
		for i, cell := range t.Row(row) {
			_, isNumber := cell.(page.Number)
			text, n := page.Text(cell), needs[i]
			needs[i] = need{max(n.word, longestWord(text)), max(n.whole, page.Width(text)), n.isNumeric || isNumber}
		}
	}
	return needs
}

// linesFor estimates how many lines text takes in a cell of the given width in characters.
func linesFor(text string, width float64) float64 {
	lines, used := 1.0, 0.0
	for word := range strings.SplitSeq(text, " ") {
		size := float64(page.Width(word))
		if used > 0 && used+size > width {
			lines, used = lines+1, 0
		}
		extra := math.Floor((size - 0.5) / width)
		lines, used = lines+max(extra, 0), used+size-max(extra, 0)*width+1
	}
	return lines
}

func heightFor(lines, fontSize float64) float64 {
	return min(lines*fontSize*1.36+2, excelize.MaxRowHeight)
}

// writeList streams a table, so that a million rows need little memory.
func (b *book) writeList(ctx context.Context, sheet string, t page.Table) {
	const columnsPerPage = 18
	if len(t.Columns) > excelize.MaxColumns {
		b.check(fmt.Errorf("the sheet %s needs %d columns, and a workbook has %d", sheet, len(t.Columns), excelize.MaxColumns))
		return
	}
	b.check(b.AutoFilter(sheet, "A1:"+cellName(len(t.Columns), t.Count+1), nil))
	// AutoFilter replaces the sheet's properties.
	b.check(b.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.SetPageLayout(sheet, &excelize.PageLayoutOptions{FitToWidth: new((len(t.Columns)-1)/columnsPerPage + 1)}))
	b.check(b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", Scope: sheet, RefersTo: fmt.Sprintf("'%s'!$A:$A,'%[1]s'!$1:$1", sheet)}))
	stream, err := b.NewStreamWriter(sheet)
	if b.check(err); err != nil {
		return
	}
	b.check(stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}))
	needs := measure(t)
	values, lines := make([]any, len(t.Columns)), 1.0
	for i, title := range t.Columns {
		width := float64(min(max(needs[i].whole, 7), 60) + 4)
		b.check(stream.SetColWidth(i+1, i+1, width))
		value, style := b.content(title, look{role: headerRole, isRight: needs[i].isNumeric})
		values[i], lines = excelize.Cell{Value: value, StyleID: style}, max(lines, linesFor(title, width-2))
	}
	// One line more leaves room for the filter's button.
	b.check(stream.SetRow("A1", values, excelize.RowOpts{Height: heightFor(lines+1, 11)}))
	for row := 0; row < t.Count && b.err == nil; row++ {
		for i, cell := range t.Row(row) {
			value, style := b.content(cell, look{role: listRole, isRight: needs[i].isNumeric})
			values[i] = excelize.Cell{Value: value, StyleID: style}
		}
		b.check(stream.SetRow(cellName(1, row+2), values))
		b.check(ctx.Err())
	}
	b.check(stream.Flush())
}
