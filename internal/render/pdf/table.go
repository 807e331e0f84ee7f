package pdf

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/render/page"
)

const (
	padding     = 4.5
	pageOfRows  = 50
	mostColumns = 60
	mostLines   = 45 // in one cell, so that a row fits on a page
)

// A grid is the part of a table that is shown, with what each column needs.
type grid struct {
	titles       []string
	rows         [][]any
	least, ideal []float64
	isNumeric    []bool
}

func (l *layout) table(t page.Table) {
	most := t.Most
	if most == 0 {
		most = pageOfRows
	}
	var rows [][]any
	for row := range t.Rows(most) {
		if l.stopped() != nil {
			return
		}
		rows = append(rows, row)
	}
	g := l.measure(t.Columns[:min(len(t.Columns), mostColumns)], rows)
	l.tables++
	caption := fmt.Sprintf("Table %d. %s.", l.tables, t.Caption)
	// Columns that do not fit across the page continue in a table below, after the first column again.
	for next := 1; ; caption = fmt.Sprintf("Table %d, continued.", l.tables) {
		columns, used := []int{0}, g.least[0]
		for ; next < len(g.titles) && (len(columns) == 1 || used+g.least[next] <= l.lineWidth); next++ {
			columns, used = append(columns, next), used+g.least[next]
		}
		if l.drawGrid(g, columns, caption); next >= len(g.titles) {
			break
		}
	}
	if t.Count > most || len(t.Columns) > mostColumns {
		l.y -= 8
		shown := fmt.Sprintf("%d of %d rows", len(g.rows), t.Count)
		if len(t.Columns) > mostColumns {
			shown += fmt.Sprintf(" and %d of %d columns", mostColumns, len(t.Columns))
		}
		l.text("This shows "+shown+". The workbook has them all.", captionStyle, 0, 12)
	}
}

func styleOf(cell any) style {
	if number, ok := cell.(page.Number); ok && number.IsLow {
		return style{cellStyle.size, true, page.TargetColour}
	}
	return cellStyle
}

func (l *layout) measure(titles []string, rows [][]any) grid {
	n := len(titles)
	g := grid{titles, rows, make([]float64, n), make([]float64, n), make([]bool, n)}
	longestWord := func(text string, s style) (width float64) {
		for word := range strings.SplitSeq(text, " ") {
			width = max(width, l.width(word, s))
		}
		return width
	}
	for i, title := range titles {
		least := longestWord(title, cellStyle.bold())
		ideal := least
		for _, row := range rows {
			text := page.Shorten(page.Text(row[i]), 400)
			width := l.width(text, styleOf(row[i]))
			_, isNumber := row[i].(page.Number)
			g.isNumeric[i] = g.isNumeric[i] || isNumber
			least, ideal = max(least, longestWord(text, styleOf(row[i])), min(width, 70)), max(ideal, width)
		}
		quantity, _, _ := strings.Cut(title, ", ") // what follows may go on a second line
		ideal = max(ideal, min(l.width(quantity+",", cellStyle.bold()), 110))
		g.least[i], g.ideal[i] = min(least, l.lineWidth/3)+g.indent(i)+padding, min(ideal, l.lineWidth)+g.indent(i)+padding
	}
	return g
}

// indent keeps text clear of the numbers to its left.
func (g grid) indent(column int) float64 {
	if column > 0 && g.isNumeric[column-1] && !g.isNumeric[column] {
		return 3 * padding
	}
	return padding
}

// widths gives each column what it needs, and shares what is left by what more each could use.
func (g grid) widths(columns []int, available float64) []float64 {
	var widths, wants []float64
	for _, i := range columns {
		widths, wants = append(widths, g.least[i]), append(wants, g.ideal[i]-g.least[i])
	}
	spare := available - floats.Sum(widths)
	if total := floats.Sum(wants); total > spare {
		floats.AddScaled(widths, spare/total, wants)
		return widths
	}
	floats.Add(widths, wants)
	floats.AddConst(min((available-floats.Sum(widths))/float64(len(widths)), 22), widths)
	return widths
}

// A tableRow is wrapped and ready to draw.
type tableRow struct {
	lines  [][]string
	styles []style
	height float64
}

func (l *layout) wrapRow(g grid, columns []int, widths []float64, cell func(i int) (string, style)) (row tableRow) {
	for k, i := range columns {
		text, s := cell(i)
		lines := l.wrap(page.Shorten(text, mostLetters), s, widths[k]-g.indent(i)-padding)
		if len(lines) > mostLines {
			lines = append(lines[:mostLines], "…")
		}
		row.lines, row.styles = append(row.lines, lines), append(row.styles, s)
		row.height = max(row.height, float64(len(lines))*s.lineHeight()+3)
	}
	return row
}

func (l *layout) drawGrid(g grid, columns []int, caption string) {
	widths := g.widths(columns, l.lineWidth)
	right := margin + floats.Sum(widths)
	header := l.wrapRow(g, columns, widths, func(i int) (string, style) { return g.titles[i], cellStyle.bold() })
	var rows []tableRow
	height := 2*captionStyle.lineHeight() + header.height
	for _, cells := range g.rows {
		if l.stopped() != nil {
			return
		}
		rows = append(rows, l.wrapRow(g, columns, widths, func(i int) (string, style) { return page.Text(cells[i]), styleOf(cells[i]) }))
		height += rows[len(rows)-1].height
	}
	draw := func(row tableRow, thickness float64, colour int) {
		x := float64(margin)
		for k, lines := range row.lines {
			s := row.styles[k]
			for n, line := range lines {
				left := x + g.indent(columns[k])
				if g.isNumeric[columns[k]] {
					left = x + widths[k] - padding - l.width(line, s)
				}
				l.write(left, l.y+1.7+s.size+float64(n)*s.lineHeight(), line, s)
			}
			x += widths[k]
		}
		l.y += row.height
		l.rule(margin, right, l.y, thickness, colour)
	}
	drawHeader := func() {
		l.fill(margin, l.y, right-margin, header.height, 0xe8eef5)
		draw(header, 0.6, page.OutcomeColour)
	}
	if height > 240 { // a long table may break, and a short one stays whole
		height = 110
	}
	l.need(height)
	l.text(page.Shorten(caption, 600), captionStyle, 0, 3)
	drawHeader()
	for i, row := range rows {
		if l.stopped() != nil {
			return
		}
		// A last row may reach into the margin rather than stand alone on a page.
		if row.height > l.room() && (i < len(rows)-1 || row.height > l.room()+14) {
			l.newPage()
			drawHeader()
		}
		draw(row, 0.3, hairline)
	}
	l.y += 14
}
