package pdf

import (
	"strings"
	"unicode/utf8"

	"codeberg.org/go-pdf/fpdf"

	"github.com/codecalibration/calibrate/internal/render/page"
)

const fontName = "text"

// A pen measures and writes text with subscripts, and draws rules.
type pen struct {
	*fpdf.Fpdf
	font   style             // as last set; the zero value forces the next setting
	widths map[glyph]float64 // at a size of 1
}

// A glyph is a character in one of the two weights.
type glyph struct {
	r      rune
	isBold bool
}

// use sets the font and the colour of the text that follows.
func (p *pen) use(s style) {
	if s.size != p.font.size || s.isBold != p.font.isBold {
		weight := ""
		if s.isBold {
			weight = "B"
		}
		p.SetFont(fontName, weight, s.size)
	}
	p.SetTextColor(rgb(s.colour))
	p.font = s
}

// embeddable replaces the characters above U+FFFF, which the library cannot take.
func embeddable(text string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xffff {
			return utf8.RuneError
		}
		return r
	}, text)
}

// runWidth measures text with no subscripts. It sets the font in order to measure a new glyph, so the order of the
// measurements shows in the bytes of the file, though not on the page.
func (p *pen) runWidth(run string, s style) float64 {
	width := 0.0
	for _, r := range run {
		g := glyph{r: r, isBold: s.isBold}
		unit, isKnown := p.widths[g]
		if !isKnown {
			p.use(s)
			unit = p.GetStringWidth(embeddable(string(r))) / s.size
			p.widths[g] = unit
		}
		width += unit * s.size
	}
	return width
}

func (p *pen) width(text string, s style) float64 {
	width := 0.0
	for run, isSubscript := range page.Runs(text) {
		own, _ := s.ofRun(isSubscript)
		width += p.runWidth(run, own)
	}
	return width
}

// longestWord is the width below which text cannot be wrapped at its spaces.
func (p *pen) longestWord(text string, s style) float64 {
	width := 0.0
	for word := range strings.SplitSeq(text, " ") {
		width = max(width, p.width(word, s))
	}
	return width
}

// write starts text at x, on the baseline y.
func (p *pen) write(x, y float64, text string, s style) {
	for run, isSubscript := range page.Runs(text) {
		own, drop := s.ofRun(isSubscript)
		width := p.runWidth(run, own)
		p.use(own)
		p.Text(x, y+drop, embeddable(run))
		x += width
	}
}

// wrap breaks text into lines at spaces, and within a word that is longer than a line.
func (p *pen) wrap(text string, s style, width float64) []string {
	const slack = 1e-6 // so that text fits into the width that was measured from it

	var (
		lines []string
		line  string
		used  float64 // the width of the line
	)
	// add puts a piece on the line after a gap, or else starts a new line with it.
	add := func(piece, gap string, gapWidth float64) {
		pieceWidth := p.width(piece, s)
		if line != "" && used+gapWidth+pieceWidth > width+slack {
			lines = append(lines, line)
			line = ""
			used = 0
		} else if line != "" {
			line += gap
			used += gapWidth
		}
		line += piece
		used += pieceWidth
	}

	space := p.width(" ", s)
	for word := range strings.SplitSeq(text, " ") {
		if p.width(word, s) <= width+slack {
			add(word, " ", space)
			continue
		}

		add("", " ", space)
		for run, isSubscript := range page.Runs(word) {
			for _, r := range run {
				letter := string(r)
				if isSubscript {
					letter = page.Subscript(letter)
				}
				add(letter, "", 0)
			}
		}
	}
	return append(lines, line)
}

// fit shortens text to one line of the given width.
func (p *pen) fit(text string, s style, width float64) string {
	const shortest, longest = 3, 400 // letters

	short := text
	for most := min(len(text), longest); most > shortest && p.width(short, s) > width; most -= 2 {
		short = page.Shorten(text, most)
	}
	return short
}

// rule draws a horizontal line.
func (p *pen) rule(x0, x1, y, thickness float64, colour int) {
	p.SetDrawColor(rgb(colour))
	p.SetLineWidth(thickness)
	p.Line(x0, y, x1, y)
}

// fill paints a rectangle.
func (p *pen) fill(x, y, width, height float64, colour int) {
	p.SetFillColor(rgb(colour))
	p.Rect(x, y, width, height, "F")
}
