package pdf

import (
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// segmentsAt returns the pieces of one contour, from each cell of the grid cut into two triangles.
func segmentsAt(c page.Contours, values []float64, level float64) (segments []plotter.XYs) {
	n := len(c.X)
	for corner := range n * (len(c.Y) - 1) {
		if corner%n == n-1 {
			continue
		}
		for _, triangle := range [...][3]int{{corner, corner + 1, corner + n}, {corner + n + 1, corner + 1, corner + n}} {
			var segment plotter.XYs
			for k, a := range triangle {
				b := triangle[(k+1)%3]
				if share := (level - values[a]) / (values[b] - values[a]); (values[a] < level) != (values[b] < level) && !math.IsNaN(share) {
					segment = append(segment, plotter.XY{X: c.X[a%n] + share*(c.X[b%n]-c.X[a%n]), Y: c.Y[a/n] + share*(c.Y[b/n]-c.Y[a/n])})
				}
			}
			if len(segment) == 2 {
				segments = append(segments, segment)
			}
		}
	}
	return segments
}

func (l *layout) contours(c page.Contours) {
	const height = 230
	l.need(height + captionHeight)
	x, y := page.Panel{X: c.X, Marks: c.Marks}.XScale(8), page.ScaleFor(7, c.Y, []float64{c.Marks[0].Y})
	p := l.newPlot("", c.XLabel, c.YLabel, x, y)
	style := p.X.Tick.Label
	style.XAlign, style.YAlign = text.XLeft, text.YBottom
	var labelled plotter.XYs
	for _, level := range c.Levels {
		segments := segmentsAt(c, c.Values, level)
		for _, segment := range segments {
			p.Add(&plotter.Line{XYs: segment, LineStyle: draw.LineStyle{Color: colourOf(page.OutcomeColour, 1), Width: 0.8}})
		}
		// A label goes where it is farthest from the marks, the other labels and the edges.
		room := func(segment plotter.XYs) float64 {
			at := segment[0]
			least := 1.5 * min((at.X-x.Min)/(x.Max-x.Min), (x.Max-at.X)/(x.Max-x.Min), (at.Y-y.Min)/(y.Max-y.Min), (y.Max-at.Y)/(y.Max-y.Min))
			for _, other := range append(plotter.XYs{{X: c.Marks[0].X, Y: c.Marks[0].Y}, {X: c.Marks[1].X, Y: c.Marks[1].Y}}, labelled...) {
				least = min(least, math.Hypot((at.X-other.X)/(x.Max-x.Min), (at.Y-other.Y)/(y.Max-y.Min)))
			}
			return least
		}
		if segments != nil {
			at := slices.MaxFunc(segments, func(a, b plotter.XYs) int { return int(1000*room(a)) - int(1000*room(b)) })[:1]
			p.Add(&plotter.Labels{XYs: at, Labels: []string{page.AsWritten.Of(level).String()}, TextStyle: []text.Style{style}, Offset: vg.Point{X: 1, Y: 1}})
			labelled = append(labelled, at[0])
		}
	}
	edge := segmentsAt(c, c.Margins, 0)
	for _, segment := range edge {
		p.Add(&plotter.Line{XYs: segment, LineStyle: draw.LineStyle{Color: colourOf(page.TargetColour, 1), Width: 2}})
	}
	if edge != nil {
		c.Caption += ". The thick line is where the floor or a constraint is just met"
	}
	addMarks(p, c.Marks)
	p.Draw(l.area(0, 0, 0.75*l.lineWidth, height))
	l.finishFigure(height, l.figureCaption(c.Caption))
}
