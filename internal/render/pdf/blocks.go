package pdf

import "github.com/codecalibration/calibrate/internal/render/page"

// The space below a block of text, and below a table or a figure.
const (
	blockGap  = 10
	figureGap = 14
)

// blocks lays each block out below the one before.
func (l *layout) blocks(blocks []page.Block) {
	for i, block := range blocks {
		if l.stopped() != nil {
			return
		}

		switch b := block.(type) {
		case page.Heading:
			l.need(l.headedHeight(blocks[i+1:]))
			l.text(string(b), headingStyle, 0, 3)
		case page.Paragraph:
			l.text(string(b), bodyStyle, 0, blockGap)
		case page.Notice:
			l.notice(string(b))
		case page.Listing:
			l.listing(b)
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

// headedHeight is the room that a heading needs with the start of some blocks. A few facts stay together with it.
func (l *layout) headedHeight(blocks []page.Block) float64 {
	const withText, most, heading = 70, 220, 20

	if len(blocks) == 0 {
		return withText
	}
	facts, _ := blocks[0].(page.Facts)
	height := float64(heading)
	for _, fact := range facts {
		height += l.textHeight(page.Shorten(fact[1], mostLetters), smallStyle, l.lineWidth/4) + 2
	}
	if height > most {
		return withText
	}
	return max(height, withText)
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

// textHeight is the height that a paragraph will take.
func (l *layout) textHeight(text string, s style, indent float64) float64 {
	lines := l.wrap(text, s, l.lineWidth-indent)
	return float64(len(lines)) * s.lineHeight()
}

// notice writes a paragraph on one page, with a coloured bar beside it.
func (l *layout) notice(text string) {
	const indent, barWidth = 9, 2.5

	text = page.Shorten(text, mostNoticeLetters)
	height := l.textHeight(text, smallStyle, indent)
	l.need(height)
	l.fill(margin, l.y, barWidth, height, page.TargetColour)
	l.text(text, smallStyle, indent, 6)
}

// listing writes lines to paste on a tinted ground, on one page with their label.
func (l *layout) listing(listing page.Listing) {
	const indent, air = 6, 4

	height := 2.0 * air
	for _, line := range listing.Lines {
		height += l.textHeight(page.Shorten(line, mostLetters), smallStyle, indent)
	}
	l.need(l.textHeight(listing.Label, bodyStyle, 0) + air + height)
	l.text(listing.Label, bodyStyle, 0, air)
	l.fill(margin, l.y, l.lineWidth, min(height, l.room()), listingFill)
	l.y += air
	for _, line := range listing.Lines {
		l.text(line, smallStyle, indent, 0)
	}
	l.y += air + blockGap
}

// facts writes the labels in a column of up to a third of the line, and their texts beside them.
func (l *layout) facts(facts page.Facts) {
	const gap = 12

	indent := 0.0
	for _, fact := range facts {
		indent = max(indent, l.width(fact[0], captionStyle)+gap)
	}
	indent = min(indent, l.lineWidth/3)

	for _, fact := range facts {
		l.need(smallStyle.lineHeight())
		label := l.fit(fact[0], captionStyle, indent-gap/2)
		l.write(margin, l.y+smallStyle.size, label, captionStyle)
		l.text(fact[1], smallStyle, indent, 2)
	}
	l.y += blockGap
}
