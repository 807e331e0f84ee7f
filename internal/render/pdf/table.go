package pdf

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/render/page"
)

const (
	pageOfRows  = 50 // of a table that sets no limit
	mostColumns = 60
	mostLines   = 45 // in one cell, so that a row fits on a page
)

// table lays out the first rows and columns of a table, and says so if there are more. Columns that do not fit
// across the page continue in a table below.
func (l *layout) table(t page.Table) {
	mostRows := cmp.Or(t.Most, pageOfRows)

	var rows [][]any
	for row := range t.Rows(mostRows) {
		if l.stopped() != nil {
			return
		}
		rows = append(rows, row)
	}
	g := l.measure(t.Columns[:min(len(t.Columns), mostColumns)], rows)

	l.tables++
	caption := fmt.Sprintf("Table %d. %s.", l.tables, t.Caption)
	for _, columns := range g.split(l.lineWidth) {
		l.drawTable(tablePart{grid: g, columns: columns, widths: g.widths(columns, l.lineWidth)}, caption)
		caption = fmt.Sprintf("Table %d, continued.", l.tables)
	}

	if t.Count > mostRows || len(t.Columns) > mostColumns {
		shown := fmt.Sprintf("%d of %d rows", len(rows), t.Count)
		if len(t.Columns) > mostColumns {
			shown += fmt.Sprintf(" and %d of %d columns", mostColumns, len(t.Columns))
		}
		l.y -= 8 // close under the table
		l.text("This shows "+shown+". The workbook has them all.", captionStyle, 0, 12)
	}
}

// A tablePart is some columns of a grid that fit across the page, each with its width.
type tablePart struct {
	grid    grid
	columns []int
	widths  []float64
}

// right is where the table ends across the page.
func (t tablePart) right() float64 { return margin + floats.Sum(t.widths) }

// A tableRow is wrapped and ready to draw. It has lines and a style for each cell.
type tableRow struct {
	lines  [][]string
	styles []style
	height float64
}

// wrapRow takes the text and the style of the cell in each column of the grid.
func (l *layout) wrapRow(t tablePart, cell func(column int) (string, style)) tableRow {
	const verticalPadding = 3

	var row tableRow
	for k, column := range t.columns {
		text, s := cell(column)
		lines := l.wrap(page.Shorten(text, mostLetters), s, t.widths[k]-t.grid.indent(column)-padding)
		if len(lines) > mostLines {
			lines = append(lines[:mostLines], "…")
		}

		row.lines = append(row.lines, lines)
		row.styles = append(row.styles, s)
		row.height = max(row.height, float64(len(lines))*s.lineHeight()+verticalPadding)
	}
	return row
}

// drawTable repeats the header on each page. A long table may break, and a short one stays whole.
func (l *layout) drawTable(t tablePart, caption string) {
	const (
		tallestWhole = 240
		firstRows    = 110 // the height that a long table needs in order to start on a page
		overhang     = 14  // by which a last row may reach into the margin, rather than stand alone on a page
	)

	header := l.wrapRow(t, func(i int) (string, style) { return t.grid.titles[i], cellStyle.bold() })
	height := 2*captionStyle.lineHeight() + header.height

	var rows []tableRow
	for _, cells := range t.grid.rows {
		if l.stopped() != nil {
			return
		}
		row := l.wrapRow(t, func(i int) (string, style) { return page.Text(cells[i]), styleOf(cells[i]) })
		rows = append(rows, row)
		height += row.height
	}

	if height > tallestWhole {
		height = firstRows
	}
	l.need(height)
	l.text(page.Shorten(caption, mostCaptionLetters), captionStyle, 0, 3)
	l.drawHeader(t, header)

	for i, row := range rows {
		if l.stopped() != nil {
			return
		}

		room := l.room()
		if i == len(rows)-1 {
			room += overhang
		}
		if row.height > room {
			l.newPage()
			l.drawHeader(t, header)
		}
		l.drawRow(t, row)
		l.rule(margin, t.right(), l.y, 0.3, hairline)
	}
	l.y += figureGap
}

func (l *layout) drawHeader(t tablePart, header tableRow) {
	l.fill(margin, l.y, t.right()-margin, header.height, headerFill)
	l.drawRow(t, header)
	l.rule(margin, t.right(), l.y, 0.6, page.OutcomeColour)
}

// drawRow sets text to the left of its column, and numbers to the right.
func (l *layout) drawRow(t tablePart, row tableRow) {
	const topPadding = 1.7

	x := float64(margin)
	for k, column := range t.columns {
		s := row.styles[k]
		for n, line := range row.lines[k] {
			left := x + t.grid.indent(column)
			if t.grid.isNumeric[column] {
				left = x + t.widths[k] - padding - l.width(line, s)
			}
			l.write(left, l.y+topPadding+s.size+float64(n)*s.lineHeight(), line, s)
		}
		x += t.widths[k]
	}
	l.y += row.height
}
