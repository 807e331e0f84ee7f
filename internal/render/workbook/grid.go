package workbook

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Grid is a sheet whose cells keep their addresses, so that formulas can refer to them. Rows count from 0.
type Grid struct {
	Widths []float64
	Count  int
	Row    func(i int) Row
	// Frozen is how many rows stay in sight.
	Frozen   int
	IsHidden bool
	// Names has pairs of a defined name and its cells.
	Names   [][2]string
	Prompts []Prompt
	// Low colours the cells of a range for which its formula holds.
	Low    [2]string
	Charts []LiveChart
}

// A Row has cells that are strings, page.Numbers, Formulas, Inputs or Entries. A row of text has one, across Span columns.
type Row struct {
	Kind  RowKind
	Cells []any
	Span  int
}

// A RowKind says how a row looks.
type RowKind int

// The kinds of row.
const (
	PlainRow RowKind = iota
	RuledRow
	HeaderRow
	TextRow
	TitleRow
)

type (
	// A Formula stores what it Shows, a string or a page.Number, for a program that does not calculate. Text takes Format all the same.
	Formula struct {
		Text   string
		Shows  any
		Format page.Format
	}
	// An Input is a number that is meant to be typed over.
	Input float64
	// An Entry is what a user wrote. It is stored as a number if reading that gives the same text back.
	Entry string
	// A Word is an entry that stays text.
	Word string
	// A Remark is text that only explains.
	Remark string
	// A Right header stands above numbers.
	Right string
)

// A Prompt is a note on some cells, and any choices that they offer. Other values are accepted too.
type Prompt struct {
	Cells, Note string
	Choices     []string
}

// A LiveChart is drawn from cells. Each series has the references of its name and of its values.
type LiveChart struct {
	At, Title, XLabel, YLabel, YFormat, X string
	Series                                [][2]string
	// Y is the scale of a scatter. The zero value makes columns.
	Y page.Scale
}

const listSheet = "Lists"

// listOf returns the cells that hold some choices, since a list within a prompt can have only 255 characters.
func (b *book) listOf(choices []string) string {
	key := fmt.Sprintf("%q", choices)
	if b.lists[key] == "" {
		if len(b.lists) == 0 {
			b.addSheet(listSheet, false)
			b.check(b.SetSheetVisible(listSheet, false))
		}
		column, _ := excelize.ColumnNumberToName(len(b.lists) + 1)
		for i, choice := range choices {
			b.check(b.SetCellStr(listSheet, fmt.Sprint(column, i+1), page.Shorten(choice, 250)))
		}
		b.lists[key] = fmt.Sprintf("%s!$%s$1:$%[2]s$%d", listSheet, column, len(choices))
	}
	return b.lists[key]
}

// prepareGrid adds all that cannot be added to a stream.
func (b *book) prepareGrid(sheet string, g *Grid) {
	b.check(b.SetSheetVisible(sheet, !g.IsHidden))
	for _, name := range g.Names {
		b.check(b.SetDefinedName(&excelize.DefinedName{Name: name[0], RefersTo: fmt.Sprintf("'%s'!%s", sheet, name[1])}))
	}
	for _, p := range g.Prompts {
		v := &excelize.DataValidation{Sqref: p.Cells, AllowBlank: true}
		if len(p.Choices) > 0 {
			v.SetSqrefDropList(b.listOf(p.Choices))
		}
		if p.Note != "" {
			v.SetInput("", p.Note)
		}
		b.check(b.AddDataValidation(sheet, v))
	}
	if g.Low[0] != "" {
		style, err := b.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: fontOf(lowRole).Color}, Fill: solid(0xfde9d9)})
		b.check(err)
		b.check(b.SetConditionalFormat(sheet, g.Low[0], []excelize.ConditionalFormatOptions{{Type: "formula", Criteria: g.Low[1], Format: &style}}))
	}
	if g.Names != nil {
		b.check(b.SetSheetView(sheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
		b.check(b.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	}
	for i, width := range g.Widths { // here too, since a chart is anchored by them
		column, _ := excelize.ColumnNumberToName(i + 1)
		if g.Charts != nil {
			b.check(b.SetColWidth(sheet, column, column, width))
		}
	}
	for _, c := range g.Charts {
		b.addLiveChart(sheet, c)
	}
}

func (b *book) addLiveChart(sheet string, c LiveChart) {
	chart := &excelize.Chart{Type: excelize.Col, Title: chartTitle(c.Title, true), XAxis: chartAxis(c.XLabel, "General"), YAxis: chartAxis(c.YLabel, c.YFormat),
		GapWidth: new(uint(40)), Dimension: excelize.ChartDimension{Width: 560, Height: 270}, VaryColors: new(false), Format: excelize.GraphicOptions{PrintObject: new(true)},
		Legend: excelize.ChartLegend{Position: "bottom", Font: &excelize.Font{Size: 9, Color: "1A1A1A"}}}
	if chart.YAxis.MajorGridLines = true; c.Y.Step > 0 {
		chart.Type, chart.YAxis.NumFmt.CustomNumFmt, chart.YAxis.Minimum = excelize.Scatter, "0.0", &c.Y.Min
	}
	for i, s := range c.Series {
		fill := solid([...]int{page.MutedColour, page.OutcomeColour, page.TargetColour}[i])
		series := excelize.ChartSeries{Name: s[0], Categories: c.X, Values: s[1], Fill: fill}
		if c.Y.Step > 0 {
			series.Line, series.Marker = excelize.LineOptions{Type: excelize.LineNone}, excelize.ChartMarker{Symbol: "circle", Size: 3, Fill: fill}
		}
		if c.Y.Step > 0 && i == 2 {
			series.Line, series.Marker = excelize.LineOptions{Type: excelize.LineSolid, Fill: fill, Width: 1.25}, excelize.ChartMarker{Symbol: "none"}
		}
		chart.Series = append(chart.Series, series)
	}
	b.check(b.AddChart(sheet, c.At, chart))
}

func (b *book) writeGrid(ctx context.Context, sheet string, g *Grid) {
	stream, err := b.NewStreamWriter(sheet)
	if b.check(err); err != nil {
		return
	}
	if g.Frozen > 0 {
		b.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: g.Frozen, TopLeftCell: cellName(1, g.Frozen+1), ActivePane: "bottomLeft"}))
	}
	for i, width := range g.Widths {
		b.check(stream.SetColWidth(i+1, i+1, width))
	}
	var values []any
	for i := 0; i < g.Count && b.err == nil; i++ {
		row := g.Row(i)
		role := [...]role{listRole, cellRole, headerRole, labelRole, titleRole}[row.Kind]
		values = values[:0]
		for _, cell := range row.Cells {
			values = append(values, b.gridCell(cell, role))
		}
		if row.Span > 1 {
			b.check(stream.MergeCell(cellName(1, i+1), cellName(row.Span, i+1)))
		}
		b.check(stream.SetRow(cellName(1, i+1), values, excelize.RowOpts{Height: g.heightOf(row, role)}))
		b.check(ctx.Err())
	}
	b.check(stream.Flush())
}

func (g *Grid) heightOf(row Row, r role) float64 {
	if row.Kind == PlainRow {
		return 0
	}
	lines, size := 1.0, fontOf(r).Size
	for k, cell := range row.Cells[:min(len(row.Cells), len(g.Widths))] {
		width := g.Widths[k]
		for _, more := range g.Widths[1:max(1, min(row.Span, len(g.Widths)))] {
			width += more
		}
		switch cell.(type) {
		case string, Entry, Word, Remark, Right:
			own := 0.0
			for line := range strings.SplitSeq(page.Text(cell), "\n") {
				own += linesFor(line, (1.1*width-2.5)*11/size)
			}
			lines = max(lines, own)
		}
	}
	return heightFor(lines, size)
}

var plainNumber = lazy.Regexp(`^-?(?:0|[1-9]\d{0,9})(?:\.(\d{1,9}))?(%?)$`)

func (b *book) gridCell(cell any, r role) any {
	asText := func(text string) any {
		if text == "" {
			return excelize.Cell{StyleID: b.style(look{role: r})}
		}
		return excelize.Cell{Value: text, StyleID: b.style(look{role: r, format: "@"})}
	}
	l, formula := look{role: r}, ""
	switch c := cell.(type) {
	case nil:
		return nil
	case Word:
		return asText(string(c))
	case Entry:
		match := plainNumber().FindStringSubmatch(string(c))
		number, _ := expr.Number(string(c))
		if match == nil || len(c) > 15 || (number != 0 && number < 1e-6 && number > -1e-6) || (number == 0 && c[0] == '-') {
			return asText(string(c))
		}
		// Further digits show if they are typed.
		if l.format = "General"; match[2] != "" || strings.HasSuffix(match[1], "0") {
			l.format = strings.TrimSuffix("0."+strings.Repeat("0", len(match[1]))+strings.Repeat("#", 6*min(len(match[1]), 1)), ".") + match[2]
		}
		stored, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
		return excelize.Cell{Value: stored, StyleID: b.style(l)}
	case Input:
		return excelize.Cell{Value: float64(c), StyleID: b.style(look{inputRole, "0.000", true})}
	case Remark:
		cell, l.role = string(c), labelRole
	case Right:
		cell, l.isRight = string(c), true
	case Formula:
		cell, formula, l.isRight = c.Shows, c.Text, true
		if text, isText := cell.(string); isText {
			return excelize.Cell{Value: text, Formula: formula, StyleID: b.style(look{r, numberFormat(c.Format.Of(1)), true})}
		}
	}
	value, style := b.content(cell, l)
	return excelize.Cell{Value: value, Formula: formula, StyleID: style}
}
