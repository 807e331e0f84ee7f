// Package pdf lays a document out on pages, with embedded fonts and vector charts.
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
	mostLetters  = 6000 // of one paragraph or cell

	ink, grey, hairline = 0x1a1a1a, 0x595959, 0xd0d0d0
)

var (
	titleStyle    = style{17, true, page.OutcomeColour}
	subtitleStyle = style{12, false, grey}
	sectionStyle  = style{14, true, page.OutcomeColour}
	headingStyle  = style{11, true, page.OutcomeColour}
	bodyStyle     = style{9.5, false, ink}
	captionStyle  = style{8.5, false, grey}
	cellStyle     = style{8, false, ink}
	footerStyle   = style{7.5, false, grey}
)

// A layout fills pages from the top. y is the top of the free space.
type layout struct {
	pen
	pageHeight, lineWidth, y float64
	tables, figures          int
	// stopped returns an error once the layout is no longer wanted.
	stopped func() error
}

// Write writes the document on A4 pages, or on Letter pages.
func Write(w io.Writer, d page.Document, letter bool) error {
	return WriteContext(context.Background(), w, d, letter)
}

// WriteContext is like [Write]. If ctx ends before the pages are laid out, it writes nothing and returns its error.
func WriteContext(ctx context.Context, w io.Writer, d page.Document, letter bool) error {
	size := "A4"
	if letter {
		size = "Letter"
	}
	l := &layout{pen: pen{Fpdf: fpdf.New("P", "pt", size, ""), widths: map[glyph]float64{}}, stopped: ctx.Err}
	pageWidth, pageHeight := l.GetPageSize()
	l.pageHeight, l.lineWidth = pageHeight, pageWidth-2*margin
	l.AddUTF8FontFromBytes(fontName, "", dejavusanscondensed.TTF)
	l.AddUTF8FontFromBytes(fontName, "B", dejavusanscondensedbold.TTF)
	l.SetAutoPageBreak(false, 0)
	l.SetCatalogSort(true)
	l.SetCreationDate(version.Now())
	l.SetModificationDate(version.Now())
	l.SetTitle(embeddable(page.Shorten(d.Title, 300)), true)
	l.SetCreator(d.Footer, true)

	l.newPage()
	l.bookmark("Finding")
	l.text(page.Shorten(d.Title, 300), titleStyle, 0, 0)
	l.text(d.Subtitle, subtitleStyle, 0, 10)
	l.blocks(d.Cover)
	fillContents := l.reserveContents(d.Sections)
	var places []place
	for i, section := range d.Sections {
		if section.IsShort {
			l.need(270)
		}
		places = append(places, l.section(fmt.Sprintf("%d  %s", i+1, section.Title), section.Blocks))
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	fillContents(places)
	l.footers(d)
	if err := ctx.Err(); err != nil {
		return err
	}
	return l.outputWith(w, d.Attachments)
}

type place struct {
	title string
	page  int
	y     float64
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

// text writes a paragraph, and leaves some space after it.
func (l *layout) text(text string, s style, indent, after float64) {
	for _, line := range l.wrap(page.Shorten(text, mostLetters), s, l.lineWidth-indent) {
		l.need(s.lineHeight())
		l.write(margin+indent, l.y+s.size, line, s)
		l.y += s.lineHeight()
	}
	l.y += after
}

func (l *layout) section(title string, blocks []page.Block) place {
	if l.y > margin {
		l.y += 10
	}
	l.need(32 + l.openingHeight(blocks))
	here := place{title, l.PageNo(), l.y}
	l.bookmark(title)
	l.text(title, sectionStyle, 0, 6)
	l.blocks(blocks)
	return here
}

// openingHeight is the room that keeps a heading with what follows it.
func (l *layout) openingHeight(blocks []page.Block) float64 {
	height := 0.0
	for _, block := range blocks[:min(len(blocks), 2)] {
		switch b := block.(type) {
		case page.Paragraph:
			height += float64(len(l.wrap(page.Shorten(string(b), mostLetters), bodyStyle, l.lineWidth)))*bodyStyle.lineHeight() + 10
		case page.Curves:
			return height + curvesHeight(b)
		case page.Tornado, page.Bars, page.Histogram:
			return height + 260
		default:
			return max(130, height+90)
		}
	}
	return max(130, height)
}

func (l *layout) blocks(blocks []page.Block) {
	for _, block := range blocks {
		if l.stopped() != nil {
			return
		}
		switch b := block.(type) {
		case page.Heading:
			l.need(70)
			l.text(string(b), headingStyle, 0, 3)
		case page.Paragraph:
			l.text(string(b), bodyStyle, 0, 10)
		case page.Notice:
			l.notice(string(b))
		case page.Facts:
			l.facts(b)
		case page.Table:
			l.table(b)
		case page.Curves:
			l.curves(b)
		case page.Histogram:
			l.histogram(b)
		case page.Bars:
			l.bars(b)
		case page.Tornado:
			l.tornado(b)
		case page.Contours:
			l.contours(b)
		}
	}
}

func (l *layout) notice(text string) {
	const indent = 9
	s := style{8.5, false, ink}
	text = page.Shorten(text, 1500)
	height := float64(len(l.wrap(text, s, l.lineWidth-indent))) * s.lineHeight()
	l.need(height)
	l.fill(margin, l.y, 2.5, height, page.TargetColour)
	l.text(text, s, indent, 6)
}

func (l *layout) facts(facts page.Facts) {
	s, indent := style{8.5, false, ink}, 0.0
	for _, fact := range facts {
		indent = min(max(indent, l.width(fact[0], captionStyle)+12), l.lineWidth/3)
	}
	for _, fact := range facts {
		l.need(s.lineHeight())
		l.write(margin, l.y+s.size, l.fit(fact[0], captionStyle, indent-6), captionStyle)
		l.text(fact[1], s, indent, 2)
	}
	l.y += 10
}

// reserveContents leaves room for the contents, and returns the function that fills it once the pages are known.
func (l *layout) reserveContents(sections []page.Section) func([]place) {
	const step = 15
	if len(sections) == 0 {
		return func([]place) {}
	}
	l.need(30 + step*float64(len(sections)))
	l.text("Contents", headingStyle, 0, 3)
	number, top := l.PageNo(), l.y
	l.y += step*float64(len(sections)) + 6
	return func(places []place) {
		l.revisit(number)
		for i, p := range places {
			y, label := top+step*float64(i), strconv.Itoa(p.page)
			l.write(margin, y+bodyStyle.size, p.title, bodyStyle)
			l.write(margin+l.lineWidth-l.width(label, bodyStyle), y+bodyStyle.size, label, bodyStyle)
			l.rule(margin+l.width(p.title, bodyStyle)+6, margin+l.lineWidth-18, y+bodyStyle.size, 0.3, hairline)
			link := l.AddLink()
			l.SetLink(link, p.y, p.page)
			l.Link(margin, y, l.lineWidth, step, link)
		}
	}
}

func (l *layout) footers(d page.Document) {
	count, y := l.PageCount(), l.pageHeight-36
	for number := 1; number <= count; number++ {
		l.revisit(number)
		right := fmt.Sprintf("%s  ·  page %d of %d", d.Footer, number, count)
		width := l.width(right, footerStyle)
		l.rule(margin, margin+l.lineWidth, y-11, 0.4, hairline)
		l.write(margin, y, l.fit(d.Title, footerStyle, l.lineWidth-width-20), footerStyle)
		l.write(margin+l.lineWidth-width, y, right, footerStyle)
	}
}
