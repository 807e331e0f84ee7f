// Package workbook lays a report out as an Excel workbook, with native charts.
// Users' text is always stored as text, so none of it can become a formula.
package workbook

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/version"
)

// A Sheet is a List, with a frozen and filtered header, a Grid, or a Title with Blocks.
type Sheet struct {
	Name, Title string
	Blocks      []page.Block
	List        *page.Table
	Grid        *Grid
}

// A book keeps the first error, so that layout code need not check each call.
type book struct {
	*excelize.File
	err     error
	styles  map[look]int
	lists   map[string]string // the cells of each drop-down list
	dataRow int               // the last one used on the sheet of chart data
}

func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Write writes the sheets, followed by those with the numbers behind the charts and the choices of the drop-down lists.
func Write(ctx context.Context, w io.Writer, title string, sheets []Sheet) error {
	b := &book{File: excelize.NewFile(), styles: map[look]int{}, lists: map[string]string{}}
	// The zip goes straight to w, and not through the buffer that the library offers.
	b.SetZipWriter(func(io.Writer) excelize.ZipWriter { return newSortedZip(w) })
	now := version.Now().Format(time.RFC3339)
	b.check(b.SetDocProps(&excelize.DocProperties{Title: page.Shorten(title, 250), Creator: "calibrate " + version.Number, Created: now, Modified: now}))
	b.check(b.SetSheetName("Sheet1", sheets[0].Name))
	for _, s := range sheets {
		b.addSheet(s.Name, s.List != nil || s.Grid != nil)
	}
	for _, s := range sheets {
		if s.Grid != nil {
			b.prepareGrid(s.Name, s.Grid)
		} else if s.List == nil {
			b.writeBlocks(s)
		}
	}
	// Streams come last, since a streamed sheet cannot be read back.
	for _, s := range sheets {
		if s.List != nil && b.err == nil {
			b.writeList(ctx, s.Name, *s.List)
		} else if s.Grid != nil && b.err == nil {
			b.writeGrid(ctx, s.Name, s.Grid)
		}
	}
	if b.err == nil {
		b.check(b.Write(io.Discard))
	}
	return errors.Join(b.err, b.Close())
}

func (b *book) addSheet(name string, isWide bool) {
	const a4 = 9
	orientation := "portrait"
	if isWide {
		orientation = "landscape"
	}
	_, err := b.NewSheet(name)
	b.check(err)
	b.check(b.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.SetPageLayout(name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0)}))
	b.check(b.SetPageMargins(name, &excelize.PageLayoutMarginsOptions{Left: new(0.5), Right: new(0.5), Top: new(0.6), Bottom: new(0.7), Header: new(0.3), Footer: new(0.3)}))
	b.check(b.SetHeaderFooter(name, &excelize.HeaderFooterOptions{OddFooter: "&L&A&Rpage &P of &N"}))
}

func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row) // an empty name makes the call that uses it fail
	return name
}

// ColumnName returns the letters of a column that is counted from 0.
func ColumnName(index int) string {
	name, _ := excelize.ColumnNumberToName(index + 1) // a grid with too many columns fails when it is written
	return name
}

func hex(colour int) string { return fmt.Sprintf("%06X", colour) }

type role int

const (
	cellRole role = iota // in a table among blocks
	listRole
	lowRole
	inputRole
	headerRole
	textRole
	labelRole
	noticeRole
	headingRole
	titleRole
)

type look struct {
	role    role
	format  string
	isRight bool
}

func fontOf(r role) *excelize.Font {
	f := &excelize.Font{Family: "Calibri", Size: 11, Color: "1A1A1A"}
	switch r {
	case titleRole:
		f.Size, f.Bold, f.Color = 16, true, hex(page.OutcomeColour)
	case headingRole:
		f.Size, f.Bold, f.Color = 12, true, hex(page.OutcomeColour)
	case headerRole:
		f.Bold = true
	case labelRole:
		f.Color = "595959"
	case lowRole:
		f.Color = "9C3A00"
	}
	return f
}

func (b *book) style(l look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	s := &excelize.Style{Font: fontOf(l.role), Alignment: &excelize.Alignment{Vertical: "top", WrapText: l.role != listRole && (l.format == "" || l.format == "@"), Horizontal: "left"}}
	if l.isRight {
		s.Alignment.Horizontal = "right"
	} else if l.role <= headerRole {
		s.Alignment.Indent = 1
	}
	if l.format != "" {
		s.CustomNumFmt = new(l.format)
	}
	switch l.role {
	case cellRole:
		s.Border = []excelize.Border{{Type: "bottom", Color: "D0D0D0", Style: 1}}
	case headerRole:
		s.Fill, s.Border = solid(0xe8eef5), []excelize.Border{{Type: "bottom", Color: hex(page.OutcomeColour), Style: 1}}
	case inputRole:
		s.Fill, s.Border = solid(0xfff8d6), []excelize.Border{{Type: "bottom", Color: "D0D0D0", Style: 1}}
	case lowRole, noticeRole:
		s.Fill = solid(0xfde9d9)
	}
	id, err := b.NewStyle(s)
	b.check(err)
	b.styles[l] = id
	return id
}

func solid(colour int) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{hex(colour)}}
}

func numberFormat(n page.Number) string {
	decimals, isScientific := n.Decimals()
	digits := strings.TrimSuffix("0."+strings.Repeat("0", decimals), ".")
	switch {
	case n.Format == page.AsWritten && isScientific:
		return "0.000E+00"
	case n.Format == page.AsWritten:
		_, fraction, _ := strings.Cut(n.String(), ".")
		return strings.TrimSuffix("0."+strings.Repeat("0", len(fraction)), ".")
	case n.Format == page.Percent || n.Format == page.Weight:
		return digits + "%"
	case n.Format == page.Change:
		return "+0.0%;-0.0%;0.0%"
	case isScientific:
		return digits + "E+00"
	case n.Format == page.Difference:
		return "+0.000;-0.000;0.000"
	}
	return digits
}

// content returns what to store for a cell of a table, and its style. Text with subscripts becomes rich text.
func (b *book) content(cell any, l look) (value any, style int) {
	const mostLetters = 30_000 // a cell holds 32,767
	if n, ok := cell.(page.Number); ok {
		if !n.Exists() {
			return nil, b.style(l)
		}
		if l.format, l.isRight = numberFormat(n), true; n.IsLow {
			l.role = lowRole
		}
		return n.Value, b.style(l)
	}
	text := page.Shorten(page.Text(cell), mostLetters)
	if text == page.Flat(text) {
		return text, b.style(l)
	}
	return richText(text, fontOf(l.role)), b.style(l)
}

func richText(text string, font *excelize.Font) (runs []excelize.RichTextRun) {
	for run, isLow := range page.Runs(text) {
		own := *font
		if isLow {
			own.VertAlign = "subscript"
		}
		runs = append(runs, excelize.RichTextRun{Text: run, Font: &own})
	}
	return runs
}
