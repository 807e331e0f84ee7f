package pdf

import (
	"strings"
	"unicode/utf8"

	"codeberg.org/go-pdf/fpdf"

	"github.com/codecalibration/calibrate/internal/render/page"
)

const (
	fontName       = "text"
	subscriptScale = 0.72
	leading        = 1.38
)

// A style is a size in points, a weight and a colour as 0xRRGGBB.
type style struct {
	size   float64
	isBold bool
	colour int
}

func (s style) lineHeight() float64 { return leading * s.size }

func (s style) bold() style {
	s.isBold = true
	return s
}

func rgb(colour int) (r, g, b int) { return colour >> 16, colour >> 8 & 0xff, colour & 0xff }

// A pen writes text with subscripts. Lengths are points from the top left of the page.
type pen struct {
	*fpdf.Fpdf
	font   style // as last set; the zero value forces the next setting
	widths map[glyph]float64
}

type glyph struct {
	r      rune
	isBold bool
}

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

func (p *pen) runWidth(run string, s style) (width float64) {
	for _, r := range run {
		unit, ok := p.widths[glyph{r, s.isBold}]
		if !ok {
			p.use(s)
			unit = p.GetStringWidth(embeddable(string(r))) / s.size
			p.widths[glyph{r, s.isBold}] = unit
		}
		width += unit * s.size
	}
	return width
}

func lowered(s style, isLow bool) (lowStyle style, drop float64) {
	if !isLow {
		return s, 0
	}
	return style{subscriptScale * s.size, s.isBold, s.colour}, 0.2 * s.size
}

func (p *pen) width(text string, s style) (width float64) {
	for run, isLow := range page.Runs(text) {
		own, _ := lowered(s, isLow)
		width += p.runWidth(run, own)
	}
	return width
}

// write starts text at x, on the baseline y.
func (p *pen) write(x, y float64, text string, s style) {
	for run, isLow := range page.Runs(text) {
		own, drop := lowered(s, isLow)
		width := p.runWidth(run, own)
		p.use(own)
		p.Text(x, y+drop, embeddable(run))
		x += width
	}
}

// wrap breaks text into lines at spaces, and within a word that is longer than a line.
func (p *pen) wrap(text string, s style, width float64) []string {
	var lines []string
	line, used, space := "", 0.0, p.width(" ", s)
	add := func(piece, gap string, gapWidth float64) {
		size := p.width(piece, s)
		if line != "" && used+gapWidth+size > width+1e-6 {
			lines, line, used = append(lines, line), "", 0
		} else if line != "" {
			line, used = line+gap, used+gapWidth
		}
		line, used = line+piece, used+size
	}
	for word := range strings.SplitSeq(text, " ") {
		if p.width(word, s) <= width+1e-6 {
			add(word, " ", space)
			continue
		}
		add("", " ", space)
		for run, isLow := range page.Runs(word) {
			for _, r := range run {
				if isLow {
					add(page.Subscript(string(r)), "", 0)
				} else {
					add(string(r), "", 0)
				}
			}
		}
	}
	return append(lines, line)
}

// fit shortens text to one line of the given width.
func (p *pen) fit(text string, s style, width float64) string {
	short := text
	for most := min(len(text), 400); most > 3 && p.width(short, s) > width; most -= 2 {
		short = page.Shorten(text, most)
	}
	return short
}

func (p *pen) rule(x0, x1, y, thickness float64, colour int) {
	p.SetDrawColor(rgb(colour))
	p.SetLineWidth(thickness)
	p.Line(x0, y, x1, y)
}

func (p *pen) fill(x, y, width, height float64, colour int) {
	p.SetFillColor(rgb(colour))
	p.Rect(x, y, width, height, "F")
}
