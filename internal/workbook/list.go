package workbook

import (
	"fmt"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/page"
)

// measure returns the widest cell of each column, in characters, and whether it holds numbers.
// Of a long table it looks at rows spread evenly over it.
func measure(t page.Table) (widths []int, isNumeric []bool) {
	const mostRows = 400
	widths, isNumeric = make([]int, len(t.Columns)), make([]bool, len(t.Columns))
	for i, title := range t.Columns {
		for word := range strings.SplitSeq(title, " ") {
			widths[i] = max(widths[i], page.Width(word))
		}
	}
	for row := 0; row < t.Count; row += t.Count/mostRows + 1 {
		for i, cell := range t.Row(row) {
			_, isNumber := cell.(page.Number)
			widths[i], isNumeric[i] = max(widths[i], page.Width(page.Text(cell))), isNumeric[i] || isNumber
		}
	}
	return widths, isNumeric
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
func (b *book) writeList(sheet string, t page.Table) {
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
	widths, isNumeric := measure(t)
	values, lines := make([]any, len(t.Columns)), 1.0
	for i, title := range t.Columns {
		width := float64(min(max(widths[i], 7), 60) + 4)
		b.check(stream.SetColWidth(i+1, i+1, width))
		value, style := b.content(title, look{role: headerRole, isRight: isNumeric[i]})
		values[i], lines = excelize.Cell{Value: value, StyleID: style}, max(lines, linesFor(title, width-2))
	}
	// One line more leaves room for the filter's button.
	b.check(stream.SetRow("A1", values, excelize.RowOpts{Height: heightFor(lines+1, 11)}))
	for row := 0; row < t.Count && b.err == nil; row++ {
		for i, cell := range t.Row(row) {
			value, style := b.content(cell, look{role: listRole, isRight: isNumeric[i]})
			values[i] = excelize.Cell{Value: value, StyleID: style}
		}
		b.check(stream.SetRow(cellName(1, row+2), values))
	}
	b.check(stream.Flush())
}
