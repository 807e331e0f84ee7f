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
	plainHeight = 15.0  // of an empty row
)

// A cursor writes blocks down a sheet. Its rows and columns count from 1.
type cursor struct {
	*book
	sheet  string
	row    int     // the next free one
	onPage float64 // the height used since the last page break

	reserved int // the rows for the charts that are placed next
}

// writeBlocks fills a sheet with its title and its blocks.
func (b *book) writeBlocks(s Sheet) {
	const startOfText, gapAboveNotice = 60, 6 // points

	b.hideGridLines(s.Name)
	b.check(b.SetColWidth(s.Name, "A", "BZ", columnWidth))

	c := &cursor{book: b, sheet: s.Name, row: 1}
	c.paragraph(s.Title, titleRole)
	for _, block := range s.Blocks {
		switch block := block.(type) {
		case page.Heading:
			c.heading(string(block), startOfText)
		case page.Paragraph:
			c.paragraph(string(block), textRole)
		case page.Notice:
			c.advance(gapAboveNotice)
			c.paragraph(string(block), noticeRole)
		case page.Listing:
			c.advance(gapAboveNotice)
			c.need(startOfText + plainHeight*float64(len(block.Lines)))
			c.paragraph(block.Label, textRole)
			for _, line := range block.Lines {
				c.paragraph(line, listingRole)
			}
		case page.Facts:
			c.facts(block)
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
func (c *cursor) put(column, span int, cell any, s cellStyle) float64 {
	const padding = 1.5 // letters

	first := cellName(column, c.row)
	last := cellName(column+span-1, c.row)
	c.cover(c.sheet, column+span-1, c.row)

	stored := c.tableCell(cell, s)
	if runs, isRich := stored.Value.([]excelize.RichTextRun); isRich {
		c.check(c.SetCellRichText(c.sheet, first, runs))
	} else {
		c.check(c.SetCellValue(c.sheet, first, stored.Value))
	}
	c.check(c.SetCellStyle(c.sheet, first, last, stored.StyleID))
	if span > 1 {
		c.check(c.MergeCell(c.sheet, first, last))
	}

	size := fontOf(s.role).Size
	if _, isNumber := cell.(page.Number); isNumber {
		return heightFor(1, size)
	}
	letters := (float64(span)*columnWidth*lettersPerUnit - padding) * bodySize / size
	return heightFor(linesFor(page.Text(cell), letters), size)
}

// advance gives the current row its height, and moves to the next.
func (c *cursor) advance(height float64) {
	c.check(c.SetRowHeight(c.sheet, c.row, height))
	c.need(height)
	c.row++
	c.onPage += height
}

// need starts a new printed page unless there is room for the given height.
func (c *cursor) need(height float64) {
	if c.onPage > 0 && c.onPage+height > pageHeight {
		c.check(c.InsertPageBreak(c.sheet, cellName(1, c.row)))
		c.onPage = 0
	}
}

func (c *cursor) paragraph(text string, r role) {
	height := c.put(1, gridColumns, text, cellStyle{role: r})
	c.advance(height)
}

// heading stays on one page with the given height of what follows.
func (c *cursor) heading(text string, follows float64) {
	c.advance(plainHeight)
	c.need(2*plainHeight + follows)
	c.paragraph(text, headingRole)
}

func (c *cursor) facts(facts page.Facts) {
	const labelSpan = 2

	for _, fact := range facts {
		labelHeight := c.put(1, labelSpan, fact[0], cellStyle{role: labelRole})
		textHeight := c.put(1+labelSpan, gridColumns-labelSpan, fact[1], cellStyle{role: textRole})
		c.advance(max(labelHeight, textHeight))
	}
}

// table writes all the rows, of which the first stay on one page with the caption.
func (c *cursor) table(t page.Table) {
	const rowHeight, firstRows, headerLines = 17, 12, 2

	c.heading(t.Caption, rowHeight*float64(min(t.Count, firstRows)+headerLines))

	needs := measure(t)
	spans := spansFor(needs)
	writeRow := func(cells []any, r role) {
		column := 1
		height := 0.0
		for i, cell := range cells {
			cellHeight := c.put(column, spans[i], cell, cellStyle{role: r, isRight: needs[i].isNumeric})
			height = max(height, cellHeight)
			column += spans[i]
		}
		c.advance(height)
	}

	var titles []any
	for _, title := range t.Columns {
		titles = append(titles, title)
	}
	writeRow(titles, headerRole)
	for cells := range t.Rows(t.Count) {
		writeRow(cells, cellRole)
	}
}

// spansFor gives each column of a table room for its longest word, and then the rest of the grid, column by column,
// to the most cramped.
func spansFor(needs []columnNeed) []int {
	const mostForTwoLines, mostAtFirst = 3, 4

	spans := make([]int, len(needs))
	used := 0
	for i, need := range needs {
		forWord := need.longestWord/columnWidth + 1
		forTwoLines := min(need.widestCell/(2*columnWidth)+1, mostForTwoLines)
		spans[i] = min(max(forWord, forTwoLines), mostAtFirst)
		used += spans[i]
	}

	for ; used < gridColumns; used++ {
		mostCramped := 0
		mostLines := 0.0
		for i, need := range needs {
			lines := float64(need.widestCell) / float64(spans[i]*columnWidth-1)
			if lines > mostLines {
				mostCramped = i
				mostLines = lines
			}
		}
		if mostLines <= 1 {
			break
		}
		spans[mostCramped]++
	}
	return spans
}
