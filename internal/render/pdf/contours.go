package pdf

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// contours draws a labelled line at each level, and a thick one where the margin is 0. There must be two marks.
func (l *layout) contours(c page.Contours) {
	const height = 230

	l.need(height + captionHeight)
	x := page.Curves{Panels: []page.Panel{{X: c.X, Marks: c.Marks}}}.XScale(0, 8)
	y := page.ScaleFor(7, c.Y, []float64{c.Marks[0].Y})
	p := l.newPlot("", c.XLabel, c.YLabel, x, y)

	taken := plotter.XYs{{X: c.Marks[0].X, Y: c.Marks[0].Y}, {X: c.Marks[1].X, Y: c.Marks[1].Y}}
	for _, level := range c.Levels {
		segments := segmentsAt(c, c.Values, level)
		if segments == nil {
			continue
		}
		addSegments(p, segments, page.OutcomeColour, 0.8)

		at := clearestPoint(segments, taken, x, y)
		addLevelLabel(p, at, level)
		taken = append(taken, at)
	}

	caption := c.Caption
	if edge := segmentsAt(c, c.Margins, 0); edge != nil {
		addSegments(p, edge, page.TargetColour, 2)
		caption += ". The thick line is where the floor or a constraint is just met"
	}
	addMarks(p, c.Marks)

	p.Draw(l.area(0, 0, 0.75*l.lineWidth, height))
	l.finishFigure(height, l.numberFigure(caption))
}

func addSegments(p *plot.Plot, segments []plotter.XYs, colour int, width vg.Length) {
	line := draw.LineStyle{Color: opaque(colour), Width: width}
	for _, segment := range segments {
		p.Add(&plotter.Line{XYs: segment, LineStyle: line})
	}
}

func addLevelLabel(p *plot.Plot, at plotter.XY, level float64) {
	s := p.X.Tick.Label
	s.XAlign, s.YAlign = text.XLeft, text.YBottom
	p.Add(&plotter.Labels{
		XYs:       plotter.XYs{at},
		Labels:    []string{page.AsWritten.Of(level).String()},
		TextStyle: []text.Style{s},
		Offset:    vg.Point{X: 1, Y: 1},
	})
}

// clearestPoint returns the point of a contour that is farthest from the chart's edges and from the points that are
// taken by marks and other labels.
func clearestPoint(segments []plotter.XYs, taken plotter.XYs, x, y page.Scale) plotter.XY {
	const edgeFactor = 1.5 // an edge may be nearer than a mark

	width := x.Max - x.Min
	height := y.Max - y.Min

	// clearance is in thousandths of the chart.
	clearance := func(at plotter.XY) int {
		toSide := min((at.X-x.Min)/width, (x.Max-at.X)/width)
		toTopOrBottom := min((at.Y-y.Min)/height, (y.Max-at.Y)/height)
		least := edgeFactor * min(toSide, toTopOrBottom)
		for _, other := range taken {
			least = min(least, math.Hypot((at.X-other.X)/width, (at.Y-other.Y)/height))
		}
		return int(1000 * least)
	}

	clearest := slices.MaxFunc(segments, func(a, b plotter.XYs) int { return clearance(a[0]) - clearance(b[0]) })
	return clearest[0]
}

// segmentsAt returns the pieces of one contour. Each cell of the grid is cut into two triangles, within which the
// values are taken to be linear.
func segmentsAt(c page.Contours, values []float64, level float64) []plotter.XYs {
	var segments []plotter.XYs
	perRow := len(c.X)
	for row := range len(c.Y) - 1 {
		for column := range perRow - 1 {
			corner := row*perRow + column
			right := corner + 1
			above := corner + perRow
			opposite := above + 1

			for _, triangle := range [...][3]int{{corner, right, above}, {opposite, right, above}} {
				segment := crossings(c, values, level, triangle)
				if len(segment) == 2 {
					segments = append(segments, segment)
				}
			}
		}
	}
	return segments
}

// crossings returns the points at which the sides of a triangle pass through a level. Its corners are indices of
// the values.
func crossings(c page.Contours, values []float64, level float64, triangle [3]int) plotter.XYs {
	perRow := len(c.X)
	pointOf := func(i int) plotter.XY { return plotter.XY{X: c.X[i%perRow], Y: c.Y[i/perRow]} }

	var found plotter.XYs
	for k, a := range triangle {
		b := triangle[(k+1)%len(triangle)]
		share := (level - values[a]) / (values[b] - values[a])
		if (values[a] < level) == (values[b] < level) || math.IsNaN(share) {
			continue
		}

		from, to := pointOf(a), pointOf(b)
		found = append(found, plotter.XY{X: from.X + share*(to.X-from.X), Y: from.Y + share*(to.Y-from.Y)})
	}
	return found
}
