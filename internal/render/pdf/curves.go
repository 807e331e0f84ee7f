package pdf

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// rowsPerFigure is how many rows of panels fit on a page.
const rowsPerFigure = 4

// panelGrid returns how many panels stand side by side, and the height of each.
func panelGrid(c page.Curves) (columns int, height float64) {
	panels := len(c.Panels)
	switch {
	case panels == 1 && c.IsTall:
		return 1, 250
	case panels == 1:
		return 1, 210
	case panels == 2 || panels == 4:
		return 2, 170
	}
	return 3, 142
}

func rowsOf(panels, columns int) int { return (panels + columns - 1) / columns }

// curvesHeight is the room that the panels from one of them on need on their first page.
func curvesHeight(c page.Curves, first int) float64 {
	columns, height := panelGrid(c)
	rows := min(rowsOf(len(c.Panels)-first, columns), rowsPerFigure)
	return legendHeight + captionHeight + height*float64(rows)
}

// curves draws the panels in a grid. Those that do not fit on a page continue in a figure of the same number.
func (l *layout) curves(c page.Curves) {
	caption := l.numberFigure(c.Caption)
	if slices.ContainsFunc(c.Panels, func(p page.Panel) bool { return p.Series[0].Lows != nil }) {
		caption += " A line is the weighted mean of the situations there, " +
			"and its band reaches from the lowest to the highest."
	}

	columns, height := panelGrid(c)
	perFigure := columns * rowsPerFigure
	for first := 0; first < len(c.Panels); first += perFigure {
		l.need(curvesHeight(c, first))

		hasTarget := !math.IsNaN(c.Panels[first].Target)
		series := seriesShown(c.Panels[first:])
		if hasTarget || len(series) > 1 {
			l.legend(series, lineOf, hasTarget)
		}

		count := min(perFigure, len(c.Panels)-first)
		for i := range count {
			l.panel(c, first+i, i/columns, i%columns)
		}
		l.finishFigure(height*float64(rowsOf(count, columns))-6, caption)
		caption = fmt.Sprintf("Figure %d, continued.", l.figures)
	}
}

// seriesShown returns what a legend names: the series of the first panel, and those with positions of their own in
// any. It passes over one that is empty.
func seriesShown(panels []page.Panel) (shown []page.Series) {
	for i, panel := range panels {
		for _, s := range panel.Series {
			isNew := s.X != nil && !slices.ContainsFunc(shown, func(old page.Series) bool { return old.Name == s.Name })
			if len(s.Values) > 0 && (i == 0 || isNew) {
				shown = append(shown, s)
			}
		}
	}
	return shown
}

// panel draws the panel at an index, in a row and a column of the grid.
func (l *layout) panel(c page.Curves, index, row, column int) {
	const columnGap, rowGap = 10, 8

	panel := c.Panels[index]
	columns, height := panelGrid(c)
	width := (l.lineWidth+columnGap)/float64(columns) - columnGap

	title := l.fit(panel.Title, cellStyle.bold(), width-8)
	xLabel := l.fit(panel.XLabel, cellStyle, width-40)
	yLabel := ""
	if column == 0 {
		yLabel = l.fit(c.YLabel, cellStyle, height)
	}
	steps := float64(11 - 2*columns) // fewer in a narrow panel

	x, y := c.XScale(index, steps), c.YScale(index)
	isOffScale := func(at plotter.XY) bool { return !x.CanShow(at.X) || !y.CanShow(at.Y) }
	marks := slices.DeleteFunc(slices.Clone(panel.Marks), func(m page.Mark) bool {
		return isOffScale(plotter.XY{X: m.X, Y: m.Y})
	})

	p := l.newPlot(title, xLabel, yLabel, x, y)
	addCurves(p, panel, isOffScale)
	addMarks(p, marks)
	p.Draw(l.area(float64(column)*(width+columnGap), float64(row)*height, width, height-rowGap))
}

// addCurves draws from the back to the front: the bands, the target, and the lines.
func addCurves(p *plot.Plot, panel page.Panel, isOffScale func(plotter.XY) bool) {
	const bandOpacity, mostDots = 0.2, 12

	for _, s := range panel.Series {
		if s.Lows != nil {
			upper := points(panel.X, s.Highs)
			slices.Reverse(upper)
			outline := append(points(panel.X, s.Lows), upper...)
			p.Add(polygon(outline, s.Colour(), bandOpacity))
		}
	}

	if !math.IsNaN(panel.Target) {
		p.Add(straightLine(p.X.Min, panel.Target, p.X.Max, panel.Target, targetLine))
	}

	for _, s := range panel.Series {
		known := slices.DeleteFunc(points(panel.Positions(s), s.Values), isOffScale)
		if !s.IsPoints && len(known) > 0 {
			p.Add(&plotter.Line{XYs: known, LineStyle: lineOf(s)})
		}
		marksComputedBeta := s.X == nil && len(panel.X) <= mostDots && !panel.Series[0].IsPoints
		if s.IsPoints || marksComputedBeta {
			dot := dotOf(s)
			if s.IsPoints && panel.IsCrowded() {
				dot.Radius *= 0.6
			}
			p.Add(&plotter.Scatter{XYs: known, GlyphStyle: dot})
		}
	}
}
