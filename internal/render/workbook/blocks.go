package workbook

import (
	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// Tables of different shapes share one grid of equal columns, and a wide cell spans several.
const (
	gridColumns = 10
	columnWidth = 13    // characters
	pageHeight  = 990.0 // points of the sheet on one printed page
	plainHeight = 15.0
)

// A cursor writes blocks down a sheet.
type cursor struct {
	*book
	sheet  string
	row    int     // the next free one
	onPage float64 // the height used since the last page break
}

func (b *book) writeBlocks(s Sheet) {
	c := &cursor{book: b, sheet: s.Name, row: 1}
	c.check(b.SetSheetView(s.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	c.check(b.SetColWidth(s.Name, "A", "BZ", columnWidth))
	c.paragraph(s.Title, titleRole)
	for _, block := range s.Blocks {
		switch block := block.(type) {
		case page.Heading:
			c.heading(string(block), 60)
		case page.Paragraph:
			c.paragraph(string(block), textRole)
		case page.Notice:
			c.advance(6)
			c.paragraph(string(block), noticeRole)
		case page.Facts:
			for _, fact := range block {
				c.advance(max(c.put(1, 2, fact[0], look{role: labelRole}), c.put(3, gridColumns-2, fact[1], look{role: textRole})))
			}
		case page.Table:
			c.table(block)
		case page.Curves:
			c.curves(block)
		case page.Histogram:
			c.histogram(block)
		case page.Bars:
			c.bars(block)
		case page.Tornado:
			c.tornado(block)
		}
	}
}

// put writes a cell across some columns of the current row, and returns the height that it needs.
func (c *cursor) put(column, span int, cell any, l look) float64 {
	first, last := cellName(column, c.row), cellName(column+span-1, c.row)
	value, style := c.content(cell, l)
	if runs, ok := value.([]excelize.RichTextRun); ok {
		c.check(c.SetCellRichText(c.sheet, first, runs))
	} else {
		c.check(c.SetCellValue(c.sheet, first, value))
	}
	if c.check(c.SetCellStyle(c.sheet, first, last, style)); span > 1 {
		c.check(c.MergeCell(c.sheet, first, last))
	}
	size := fontOf(l.role).Size
	if _, isNumber := cell.(page.Number); isNumber {
		return heightFor(1, size)
	}
	return heightFor(linesFor(page.Text(cell), (float64(span)*columnWidth*1.1-1.5)*11/size), size)
}

func (c *cursor) advance(height float64) {
	c.check(c.SetRowHeight(c.sheet, c.row, height))
	c.need(height)
	c.row, c.onPage = c.row+1, c.onPage+height
}

// need starts a new printed page unless there is room for the given height.
func (c *cursor) need(height float64) {
	if c.onPage > 0 && c.onPage+height > pageHeight {
		c.check(c.InsertPageBreak(c.sheet, cellName(1, c.row)))
		c.onPage = 0
	}
}

func (c *cursor) paragraph(text string, r role) {
	c.advance(c.put(1, gridColumns, text, look{role: r}))
}

// heading stays on one page with the given height of what follows.
func (c *cursor) heading(text string, follows float64) {
	c.advance(plainHeight)
	c.need(2*plainHeight + follows)
	c.paragraph(text, headingRole)
}

func (c *cursor) table(t page.Table) {
	c.heading(t.Caption, 17*float64(min(t.Count, 12)+2))
	needs := measure(t)
	spans := spansFor(needs)
	row := func(cells []any, r role) {
		column, height := 1, 0.0
		for i, cell := range cells {
			height = max(height, c.put(column, spans[i], cell, look{role: r, isRight: needs[i].isNumeric}))
			column += spans[i]
		}
		c.advance(height)
	}
	var titles []any
	for _, title := range t.Columns {
		titles = append(titles, title)
	}
	row(titles, headerRole)
	for cells := range t.Rows(t.Count) {
		row(cells, cellRole)
	}
}

// spansFor gives each column room for its longest word, and then the rest of the grid, column by column, to the most cramped.
func spansFor(needs []need) []int {
	spans, used := make([]int, len(needs)), 0
	for i, n := range needs {
		spans[i] = min(max(n.word/columnWidth, min(n.whole/(2*columnWidth), 2))+1, 4)
		used += spans[i]
	}
	for ; used < gridColumns; used++ {
		worst, cramp := 0, 0.0
		for i, n := range needs {
			if own := float64(n.whole) / float64(spans[i]*columnWidth-1); own > cramp {
				worst, cramp = i, own
			}
		}
		if cramp <= 1 {
			break
		}
		spans[worst]++
	}
	return spans
}
