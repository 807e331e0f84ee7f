// Package pdf lays a document out on pages, with embedded fonts and vector charts.
//
// Lengths are points, measured from the top left of the page except within a chart.
package pdf

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensedbold"
	"codeberg.org/go-pdf/fpdf"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/version"
)

const (
	margin       = 56
	bottomMargin = 64
)

// Users' text can have any length, so it is shortened to these numbers of letters.
const (
	mostLetters        = 6000 // of one paragraph or cell
	mostNoticeLetters  = 1500
	mostCaptionLetters = 600
	mostTitleLetters   = 300
)

// A layout fills pages from the top.
type layout struct {
	pen
	pageHeight float64
	lineWidth  float64
	y          float64 // the top of the free space

	tables, figures int // how many have been numbered

	// stopped returns an error once the layout is no longer wanted.
	stopped func() error
}

// Write writes the document on A4 pages, or on Letter pages.
func Write(w io.Writer, d page.Document, letter bool) error {
	return WriteContext(context.Background(), w, d, letter)
}

// WriteContext is like [Write]. If ctx ends before the pages are laid out, it writes nothing and returns its error.
func WriteContext(ctx context.Context, w io.Writer, d page.Document, letter bool) error {
	title := page.Shorten(d.Title, mostTitleLetters)
	l := newLayout(ctx, letter)
	l.SetTitle(embeddable(title), true)
	l.SetCreator(d.Footer, true)

	l.newPage()
	l.bookmark("Finding")
	l.text(title, titleStyle, 0, 0)
	l.text(d.Subtitle, subtitleStyle, 0, 10)
	l.blocks(d.Cover)
	contents := l.reserveContents(len(d.Sections))

	var headings []anchor
	for i, section := range d.Sections {
		headings = append(headings, l.section(i+1, section))
		if err := ctx.Err(); err != nil {
			return err
		}
	}

	l.fillContents(contents, headings)
	l.footers(d)
	if err := ctx.Err(); err != nil {
		return err
	}
	return l.outputWith(w, d.Attachments)
}

// newLayout returns a document with its fonts and no pages. The same content gives it the same bytes.
func newLayout(ctx context.Context, letter bool) *layout {
	paper := "A4"
	if letter {
		paper = "Letter"
	}

	file := fpdf.New("P", "pt", paper, "")
	file.AddUTF8FontFromBytes(fontName, "", dejavusanscondensed.TTF)
	file.AddUTF8FontFromBytes(fontName, "B", dejavusanscondensedbold.TTF)
	file.SetAutoPageBreak(false, 0)
	file.SetCatalogSort(true)
	file.SetCreationDate(version.Now())
	file.SetModificationDate(version.Now())

	pageWidth, pageHeight := file.GetPageSize()
	return &layout{
		pen:        pen{Fpdf: file, widths: map[glyph]float64{}},
		pageHeight: pageHeight,
		lineWidth:  pageWidth - 2*margin,
		stopped:    ctx.Err,
	}
}

func (l *layout) newPage() {
	l.AddPage()
	l.y = margin
}

// revisit returns to an earlier page, whose font and colours are not those last set.
func (l *layout) revisit(number int) {
	l.SetPage(number)
	l.font = style{}
	l.SetFillColor(0, 0, 0)
	l.SetFontSize(1)
}

// room is the height that is left on the page.
func (l *layout) room() float64 { return l.pageHeight - bottomMargin - l.y }

// need starts a new page unless there is room for the given height.
func (l *layout) need(height float64) {
	if height > l.room() && l.y > margin {
		l.newPage()
	}
}

func (l *layout) bookmark(title string) {
	l.use(bodyStyle) // the library encodes the title by the current font
	l.Bookmark(title, 0, l.y)
}

// An anchor is a place in the document, with the title of the section that starts there.
type anchor struct {
	title string
	page  int
	y     float64
}

// section lays out a numbered section, and returns where its heading stands.
func (l *layout) section(number int, s page.Section) anchor {
	const thirdOfPage, headingHeight = 270, 32

	if s.IsShort {
		l.need(thirdOfPage)
	}
	if l.y > margin {
		l.y += blockGap
	}
	l.need(headingHeight + l.openingHeight(s.Blocks))

	heading := anchor{title: fmt.Sprintf("%d  %s", number, s.Title), page: l.PageNo(), y: l.y}
	l.bookmark(heading.title)
	l.text(heading.title, sectionStyle, 0, 6)
	l.blocks(s.Blocks)
	return heading
}

// openingHeight is the room that keeps a heading with what follows it.
func (l *layout) openingHeight(blocks []page.Block) float64 {
	const least, barChart, startOfTable = 130, 260, 90

	height := 0.0
	for _, block := range blocks[:min(len(blocks), 2)] {
		switch b := block.(type) {
		case page.Paragraph:
			height += l.textHeight(page.Shorten(string(b), mostLetters), bodyStyle, 0) + blockGap
		case page.Curves:
			return height + curvesHeight(b, 0)
		case page.Tornado, page.Bars, page.Histogram:
			return height + barChart
		default:
			return max(least, height+startOfTable)
		}
	}
	return max(least, height)
}

// entryHeight is that of one line of the contents.
const entryHeight = 15

// reserveContents leaves room for the contents, which can be filled only once the pages are known.
func (l *layout) reserveContents(sections int) anchor {
	const headingHeight = 30
	if sections == 0 {
		return anchor{}
	}

	height := entryHeight * float64(sections)
	l.need(headingHeight + height)
	l.text("Contents", headingStyle, 0, 3)

	contents := anchor{page: l.PageNo(), y: l.y}
	l.y += height + 6
	return contents
}

// fillContents writes a line for each heading, which leads to its page number and is a link.
func (l *layout) fillContents(contents anchor, headings []anchor) {
	if len(headings) == 0 {
		return
	}

	l.revisit(contents.page)
	right := margin + l.lineWidth
	for i, heading := range headings {
		top := contents.y + entryHeight*float64(i)
		baseline := top + bodyStyle.size
		number := strconv.Itoa(heading.page)

		l.write(margin, baseline, heading.title, bodyStyle)
		l.write(right-l.width(number, bodyStyle), baseline, number, bodyStyle)
		l.rule(margin+l.width(heading.title, bodyStyle)+6, right-18, baseline, 0.3, hairline)

		link := l.AddLink()
		l.SetLink(link, heading.y, heading.page)
		l.Link(margin, top, l.lineWidth, entryHeight, link)
	}
}

// footers puts the title, the program and the page number on every page.
func (l *layout) footers(d page.Document) {
	const aboveEdge, belowRule, gap = 36, 11, 20

	pages := l.PageCount()
	baseline := l.pageHeight - aboveEdge
	for number := 1; number <= pages; number++ {
		l.revisit(number)
		label := fmt.Sprintf("%s  ·  page %d of %d", d.Footer, number, pages)
		width := l.width(label, footerStyle)

		l.rule(margin, margin+l.lineWidth, baseline-belowRule, 0.4, hairline)
		l.write(margin, baseline, l.fit(d.Title, footerStyle, l.lineWidth-width-gap), footerStyle)
		l.write(margin+l.lineWidth-width, baseline, label, footerStyle)
	}
}
