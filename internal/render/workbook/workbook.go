// Package workbook lays a report out as an Excel workbook, with native charts.
// Users' text is always stored as text, so none of it can become a formula.
package workbook

import (
	"context"
	"errors"
	"io"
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

// HiddenText returns a hidden sheet whose cells hold text, whatever it looks like.
func HiddenText(name string, rows [][]string) Sheet {
	grid := &Grid{IsHidden: true, Count: len(rows)}
	grid.Row = func(i int) (row Row) {
		for _, text := range rows[i] {
			row.Cells = append(row.Cells, Word(text))
		}
		return row
	}
	return Sheet{Name: name, Grid: grid}
}

// A book is a workbook that is being written. It keeps the first error, so that layout code need not check each call.
type book struct {
	*excelize.File
	err     error
	styles  map[cellStyle]int // the number of each in the file
	lists   map[string]string // the cells of each drop-down list
	dataRow int               // the last one used on the sheet of chart data
	charts  int               // how many have been added

	plotted map[string]*plotted // by their references
	extents map[string]extent   // by sheet
}

// check keeps an error if it is the first.
func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Write writes the sheets, followed by those with the numbers behind the charts and the choices of the drop-down lists.
func Write(ctx context.Context, w io.Writer, title string, sheets []Sheet) error {
	b := newBook(w, title)
	b.check(b.SetSheetName("Sheet1", sheets[0].Name))
	for _, s := range sheets {
		isWide := s.List != nil || s.Grid != nil
		b.addSheet(s.Name, isWide)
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
		if b.err != nil {
			break
		}
		if s.List != nil {
			b.writeList(ctx, s.Name, *s.List)
		} else if s.Grid != nil {
			b.writeGrid(ctx, s.Name, s.Grid)
		}
	}

	if b.err == nil {
		b.completeCharts()
	}
	if b.err == nil {
		b.check(b.Write(io.Discard)) // the zip goes to w
	}
	return errors.Join(b.err, b.Close())
}

// newBook returns an empty workbook whose zip goes straight to w, and not through the buffer that the library offers.
func newBook(w io.Writer, title string) *book {
	const mostTitleLetters = 250

	b := &book{
		File:    excelize.NewFile(),
		styles:  map[cellStyle]int{},
		lists:   map[string]string{},
		plotted: map[string]*plotted{},
		extents: map[string]extent{},
	}
	b.SetZipWriter(func(io.Writer) excelize.ZipWriter { return newSortedZip(w, b.dimensions()) })

	now := version.Now().Format(time.RFC3339)
	b.check(b.SetDocProps(&excelize.DocProperties{
		Title:    page.Shorten(title, mostTitleLetters),
		Creator:  "calibrate " + version.Number,
		Created:  now,
		Modified: now,
	}))
	return b
}

// addSheet adds a sheet that prints one page wide on A4, in landscape if it is wide.
func (b *book) addSheet(name string, isWide bool) {
	const a4 = 9

	_, err := b.NewSheet(name)
	b.check(err)

	orientation := "portrait"
	if isWide {
		orientation = "landscape"
	}
	b.check(b.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.SetPageLayout(name, &excelize.PageLayoutOptions{
		Size:        new(a4),
		Orientation: &orientation,
		FitToWidth:  new(1),
		FitToHeight: new(0), // any number of pages
	}))

	b.check(b.SetPageMargins(name, &excelize.PageLayoutMarginsOptions{ // in inches
		Left:   new(0.5),
		Right:  new(0.5),
		Top:    new(0.6),
		Bottom: new(0.7),
		Header: new(0.3),
		Footer: new(0.3),
	}))

	const nameAndPageNumber = "&L&A&Rpage &P of &N"
	b.check(b.SetHeaderFooter(name, &excelize.HeaderFooterOptions{OddFooter: nameAndPageNumber}))
}

func (b *book) hideGridLines(sheet string) {
	b.check(b.SetSheetView(sheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
}

// cellName returns the address of a cell whose column and row are counted from 1.
func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row) // an empty name makes the call that uses it fail
	return name
}

// ColumnName returns the letters of a column that is counted from 0.
func ColumnName(index int) string {
	name, _ := excelize.ColumnNumberToName(index + 1) // a grid with too many columns fails when it is written
	return name
}
