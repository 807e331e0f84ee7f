package pdf

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// targetLine is dotted.
var targetLine = draw.LineStyle{Color: opaque(page.TargetColour), Width: 0.9, Dashes: []vg.Length{1.2, 1.6}}

// lineOf is solid for the outcome. The other series have dashes of their own, so that they stay apart in grey.
func lineOf(s page.Series) draw.LineStyle {
	switch {
	case s.IsOutcome:
		return draw.LineStyle{Color: opaque(s.Colour()), Width: 1.4}
	case s.Shade > 0:
		dashes := [...][]vg.Length{{6, 1.5, 1.5, 1.5}, {1.5, 1.5}, {8, 2}}
		return draw.LineStyle{Color: opaque(s.Colour()), Width: 1.2, Dashes: dashes[(s.Shade-1)%len(dashes)]}
	}
	return draw.LineStyle{Color: opaque(grey), Width: 1, Dashes: []vg.Length{4, 2}}
}

// barOf is a line that is thick enough to stand for a series of bars.
func barOf(s page.Series) draw.LineStyle { return draw.LineStyle{Color: opaque(s.Colour()), Width: 7} }

func dotOf(s page.Series) draw.GlyphStyle {
	dot := draw.GlyphStyle{Color: lineOf(s).Color, Radius: 1.5, Shape: draw.CircleGlyph{}}
	if s.IsPoints {
		dot.Radius = 2.2
	}
	if s.AreBounds {
		dot.Shape = draw.TriangleGlyph{}
		dot.Radius = 3.6
	}
	return dot
}

// legend names each series beside a sample of its line. It stands above its figure, where it covers no data.
func (l *layout) legend(series []page.Series, sampleOf func(page.Series) draw.LineStyle, withTarget bool) {
	const (
		sampleLength = 18
		nameIndent   = 23
		entryWidth   = 40 // beside that of the name
		lineHeight   = 12
	)

	c := l.area(0, 0, l.lineWidth, legendHeight)
	x := 0.0
	middle := c.Max.Y - lineHeight/2

	// addEntry returns the middle of the sample, where a series of points has its dot.
	addEntry := func(name string, sample draw.LineStyle) vg.Point {
		name = l.fit(name, cellStyle, l.lineWidth/2-entryWidth)
		if x > 0 && x+nameIndent+l.width(name, cellStyle) > l.lineWidth {
			x = 0
			middle -= lineHeight
			l.y += lineHeight
		}

		left := c.Min.X + vg.Length(x)
		if sample.Width > 0 {
			c.StrokeLine2(sample, left, middle, left+sampleLength, middle)
		}
		l.write(margin+x+nameIndent, l.y+9, name, cellStyle)
		x += entryWidth + l.width(name, cellStyle)
		return vg.Point{X: left + sampleLength/2, Y: middle}
	}

	for _, s := range series {
		if s.IsPoints {
			c.DrawGlyph(dotOf(s), addEntry(s.Name, draw.LineStyle{}))
		} else {
			addEntry(s.Name, sampleOf(s))
		}
	}
	if withTarget {
		addEntry("Target", targetLine)
	}
	l.y += legendHeight
}
