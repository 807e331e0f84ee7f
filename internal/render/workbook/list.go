package workbook

import (
	"context"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// writeList streams a table, so that a million rows need little memory.
func (b *book) writeList(ctx context.Context, sheet string, t page.Table) {
	if len(t.Columns) > excelize.MaxColumns {
		b.check(fmt.Errorf("the sheet %s needs %d columns, and a workbook has %d",
			sheet, len(t.Columns), excelize.MaxColumns))
		return
	}
	b.prepareList(sheet, t)
	b.cover(sheet, len(t.Columns), t.Count+1)

	stream, err := b.NewStreamWriter(sheet)
	if err != nil {
		b.check(err)
		return
	}
	needs := measure(t)
	b.writeListHeader(stream, t.Columns, needs)

	cells := make([]any, len(t.Columns))
	for row := 0; row < t.Count && b.err == nil; row++ {
		for i, cell := range t.Row(row) {
			cells[i] = b.tableCell(cell, cellStyle{role: listRole, isRight: needs[i].isNumeric})
		}
		b.check(stream.SetRow(cellName(1, row+2), cells))
		b.check(ctx.Err())
	}
	b.check(stream.Flush())
}

// prepareList adds the filter, and has the header and the first column printed on every page.
func (b *book) prepareList(sheet string, t page.Table) {
	const columnsPerPage = 18

	b.check(b.AutoFilter(sheet, "A1:"+cellName(len(t.Columns), t.Count+1), nil))
	// AutoFilter replaces the sheet's properties.
	b.check(b.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))

	pagesAcross := (len(t.Columns)-1)/columnsPerPage + 1
	b.check(b.SetPageLayout(sheet, &excelize.PageLayoutOptions{FitToWidth: &pagesAcross}))
	b.check(b.SetDefinedName(&excelize.DefinedName{
		Name:     "_xlnm.Print_Titles",
		Scope:    sheet,
		RefersTo: fmt.Sprintf("'%s'!$A:$A,'%s'!$1:$1", sheet, sheet),
	}))
}

// writeListHeader sets the widths of the columns, and writes a header that stays in sight with the first column.
func (b *book) writeListHeader(stream *excelize.StreamWriter, titles []string, needs []columnNeed) {
	const narrowest, widest, padding = 7, 60, 4 // characters

	b.check(stream.SetPanes(&excelize.Panes{
		Freeze:      true,
		XSplit:      1,
		YSplit:      1,
		TopLeftCell: "B2",
		ActivePane:  "bottomRight",
	}))

	cells := make([]any, len(titles))
	lines := 1.0
	for i, title := range titles {
		width := float64(min(max(needs[i].widestCell, narrowest), widest) + padding)
		b.check(stream.SetColWidth(i+1, i+1, width))

		cells[i] = b.tableCell(title, cellStyle{role: headerRole, isRight: needs[i].isNumeric})
		lines = max(lines, linesFor(title, width-2))
	}

	// One line more leaves room for the filter's button.
	b.check(stream.SetRow("A1", cells, excelize.RowOpts{Height: heightFor(lines+1, bodySize)}))
}
