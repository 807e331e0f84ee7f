package workbook

import (
	"context"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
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

// A Row has cells that are strings, page.Numbers, Formulas, Inputs or Entries. A row of text has one, across Span
// columns.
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
	// A Formula stores what it Shows, a string or a page.Number, for a program that does not calculate. Text takes
	// Format all the same.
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

// A LiveChart is drawn from cells. Each series has the references of its name and of its values. A scatter
// needs numbers for X, and with no X it counts its points from 1.
type LiveChart struct {
	At, Title, XLabel, YLabel, YFormat, X string
	Series                                [][2]string
	// Y is the scale of a scatter. The zero value makes columns.
	Y page.Scale
}

// role is that of the cells in a row of this kind.
func (k RowKind) role() role {
	switch k {
	case RuledRow:
		return cellRole
	case HeaderRow:
		return headerRole
	case TextRow:
		return labelRole
	case TitleRow:
		return titleRole
	}
	return listRole
}

// prepareGrid adds all that cannot be added to a stream.
func (b *book) prepareGrid(sheet string, g *Grid) {
	b.check(b.SetSheetVisible(sheet, !g.IsHidden))
	for _, pair := range g.Names {
		name, cells := pair[0], pair[1]
		b.check(b.SetDefinedName(&excelize.DefinedName{Name: name, RefersTo: fmt.Sprintf("'%s'!%s", sheet, cells)}))
	}
	for _, p := range g.Prompts {
		b.addPrompt(sheet, p)
	}
	if g.Low[0] != "" {
		b.markLow(sheet, g.Low[0], g.Low[1])
	}

	isLive := g.Names != nil
	if isLive {
		b.hideGridLines(sheet)
		b.check(b.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	}

	if g.Charts != nil {
		for i, width := range g.Widths { // here as in the stream, since a chart is anchored by them
			b.check(b.SetColWidth(sheet, ColumnName(i), ColumnName(i), width))
		}
	}
	for _, c := range g.Charts {
		b.addLiveChart(sheet, c)
	}
}

func (b *book) addPrompt(sheet string, p Prompt) {
	validation := &excelize.DataValidation{Sqref: p.Cells, AllowBlank: true}
	if len(p.Choices) > 0 {
		validation.SetSqrefDropList(b.listOf(p.Choices))
	}
	if p.Note != "" {
		validation.SetInput("", p.Note)
	}
	b.check(b.AddDataValidation(sheet, validation))
}

// listSheet is hidden, and has a column for each drop-down list.
const listSheet = "Lists"

// listOf returns the cells that hold some choices, since a list within a prompt can have only 255 characters.
func (b *book) listOf(choices []string) string {
	const mostLetters = 250

	key := fmt.Sprintf("%q", choices)
	if cells, ok := b.lists[key]; ok {
		return cells
	}

	if len(b.lists) == 0 {
		b.addSheet(listSheet, false)
		b.check(b.SetSheetVisible(listSheet, false))
	}
	column := ColumnName(len(b.lists))
	for i, choice := range choices {
		b.check(b.SetCellStr(listSheet, fmt.Sprint(column, i+1), page.Shorten(choice, mostLetters)))
	}
	b.cover(listSheet, len(b.lists)+1, len(choices))

	b.lists[key] = fmt.Sprintf("%s!$%s$1:$%s$%d", listSheet, column, column, len(choices))
	return b.lists[key]
}

// markLow colours cells as a β below its target, for as long as a formula holds for them.
func (b *book) markLow(sheet, cells, formula string) {
	style, err := b.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Color: lowInk}, Fill: solid(warningFill)})
	b.check(err)

	rules := []excelize.ConditionalFormatOptions{{Type: "formula", Criteria: formula, Format: &style}}
	b.check(b.SetConditionalFormat(sheet, cells, rules))
}

// writeGrid streams the rows, since only a stream stores a formula with the value that it shows.
func (b *book) writeGrid(ctx context.Context, sheet string, g *Grid) {
	stream, err := b.NewStreamWriter(sheet)
	if err != nil {
		b.check(err)
		return
	}

	if g.Frozen > 0 {
		b.check(stream.SetPanes(&excelize.Panes{
			Freeze:      true,
			YSplit:      g.Frozen,
			TopLeftCell: cellName(1, g.Frozen+1),
			ActivePane:  "bottomLeft",
		}))
	}
	for i, width := range g.Widths {
		b.check(stream.SetColWidth(i+1, i+1, width))
	}

	watched := b.plottedOn(sheet)
	var cells []any
	for i := 0; i < g.Count && b.err == nil; i++ {
		row := g.Row(i)
		for _, p := range watched {
			p.keep(i+1, row.Cells)
		}

		cells = cells[:0]
		for k, cell := range row.Cells {
			if cell == nil {
				cells = append(cells, nil)
			} else {
				cells = append(cells, b.gridCell(cell, row.Kind.role()))
				b.cover(sheet, max(k+1, row.Span), i+1)
			}
		}

		first := cellName(1, i+1)
		if row.Span > 1 {
			b.check(stream.MergeCell(first, cellName(row.Span, i+1)))
		}
		b.check(stream.SetRow(first, cells, excelize.RowOpts{Height: g.heightOf(row)}))
		b.check(ctx.Err())
	}
	b.check(stream.Flush())
}

// heightOf returns the height at which all of a row's text shows. A plain row has 0, which leaves it as it is.
func (g *Grid) heightOf(row Row) float64 {
	const padding = 2.5 // letters

	if row.Kind == PlainRow {
		return 0
	}

	size := fontOf(row.Kind.role()).Size
	spanned := g.Widths[:min(row.Span, len(g.Widths))]
	mostLines := 1.0
	for k, cell := range row.Cells[:min(len(row.Cells), len(g.Widths))] {
		if !isText(cell) {
			continue
		}

		width := g.Widths[k]
		for next := 1; next < len(spanned); next++ {
			width += spanned[next]
		}
		letters := (lettersPerUnit*width - padding) * bodySize / size

		lines := 0.0
		for paragraph := range strings.SplitSeq(page.Text(cell), "\n") {
			lines += linesFor(paragraph, letters)
		}
		mostLines = max(mostLines, lines)
	}
	return heightFor(mostLines, size)
}

func isText(cell any) bool {
	switch cell.(type) {
	case string, Entry, Word, Remark, Right:
		return true
	}
	return false
}
