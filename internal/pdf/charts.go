package pdf

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/codecalibration/calibrate/internal/page"
)

const (
	legendHeight  = 18
	captionHeight = 40
	rowsPerFigure = 4
)

var targetLine = draw.LineStyle{Color: colourOf(page.TargetColour, 1), Width: 0.9, Dashes: []vg.Length{1.2, 1.6}}

func lineOf(s page.Series) draw.LineStyle {
	if s.IsOutcome {
		return draw.LineStyle{Color: colourOf(s.Colour(), 1), Width: 1.4}
	}
	return draw.LineStyle{Color: colourOf(grey, 1), Width: 1, Dashes: []vg.Length{4, 2}}
}

func (l *layout) newPlot(title, xLabel, yLabel string, x, y page.Scale) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.Title.Padding, p.X.Label.Text, p.Y.Label.Text = title, 3, xLabel, yLabel
	for _, s := range []*text.Style{&p.Title.TextStyle, &p.Legend.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		s.Handler, s.Font.Size = lettering{l}, 8
	}
	p.Title.TextStyle.Font.Weight = 1
	for axis, scale := range map[*plot.Axis]page.Scale{&p.X: x, &p.Y: y} {
		axis.Min, axis.Max, axis.Padding, axis.Label.Padding = scale.Min, scale.Max, 0, 2
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Tick.Label.Font.Size = colourOf(grey, 1), colourOf(grey, 1), 2.5, 7
		axis.Tick.Marker = ticks(scale, false)
	}
	lines := plotter.NewGrid()
	lines.Horizontal.Color, lines.Vertical.Color = colourOf(0xe6e6e6, 1), colourOf(0xe6e6e6, 1)
	p.Add(lines)
	return p
}

func ticks(scale page.Scale, inPercent bool) (marks plot.ConstantTicks) {
	for _, value := range scale.Ticks() {
		label := strings.Replace(strconv.FormatFloat(value, 'f', scale.Decimals(), 64), "-", "−", 1)
		if inPercent {
			label = page.AsWritten.Of(100*value).String() + " %"
		} else if len(label) > 7 || value == 0 {
			label = page.AsWritten.Of(value).String()
		}
		marks = append(marks, plot.Tick{Value: value, Label: label})
	}
	return marks
}

// area returns a part of the free space, by its distances from the left margin and from the top of that space.
func (l *layout) area(left, top, width, height float64) draw.Canvas {
	corner := vg.Point{X: vg.Length(margin + left), Y: vg.Length(l.pageHeight - l.y - top - height)}
	return draw.Canvas{Canvas: &canvas{layout: l}, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: vg.Length(width), Y: vg.Length(height)})}}
}

func points(x, y []float64) plotter.XYs {
	xys := make(plotter.XYs, len(x))
	for i := range x {
		xys[i] = plotter.XY{X: x[i], Y: y[i]}
	}
	return xys
}

func polygon(xys plotter.XYs, colour int, opacity float64) *plotter.Polygon {
	return &plotter.Polygon{XYs: []plotter.XYs{xys}, Color: colourOf(colour, opacity)}
}

func box(x0, x1, y0, y1 float64, colour int) *plotter.Polygon {
	return polygon(points([]float64{x0, x1, x1, x0}, []float64{y0, y0, y1, y1}), colour, 1)
}

// legend stands above its figure, where it covers no data.
func (l *layout) legend(series []page.Series, asLines, withTarget bool) {
	c, x := l.area(0, 0, l.lineWidth, legendHeight), 0.0
	middle := c.Max.Y - 6
	entry := func(name string, line draw.LineStyle) {
		c.StrokeLine2(line, c.Min.X+vg.Length(x), middle, c.Min.X+vg.Length(x)+18, middle)
		l.write(margin+x+23, l.y+9, name, cellStyle)
		x += 40 + l.width(name, cellStyle)
	}
	for _, s := range series {
		if asLines {
			entry(s.Name, lineOf(s))
		} else {
			entry(s.Name, draw.LineStyle{Color: colourOf(s.Colour(), 1), Width: 7})
		}
	}
	if withTarget {
		entry("Target", targetLine)
	}
	l.y += legendHeight
}

func (l *layout) finishFigure(height float64, caption string) {
	l.SetDashPattern(nil, 0)
	l.y += height + 4
	l.text(page.Shorten(caption, 600), captionStyle, 0, 14)
}

func (l *layout) figureCaption(caption string) string {
	l.figures++
	return fmt.Sprintf("Figure %d. %s.", l.figures, caption)
}

func panelGrid(panels int) (columns int, height float64) {
	switch panels {
	case 1:
		return 1, 210
	case 2, 4:
		return 2, 170
	}
	return 3, 142
}

func curvesHeight(c page.Curves) float64 {
	columns, height := panelGrid(len(c.Panels))
	return legendHeight + captionHeight + height*float64(min((len(c.Panels)+columns-1)/columns, rowsPerFigure))
}

func (l *layout) curves(c page.Curves) {
	const gap = 10
	columns, height := panelGrid(len(c.Panels))
	width := (l.lineWidth+gap)/float64(columns) - gap
	caption := l.figureCaption(c.Caption)
	if slices.ContainsFunc(c.Panels, func(p page.Panel) bool { return p.Series[0].Lows != nil }) {
		caption += " A line is the weighted mean of the situations there, and its band reaches from the lowest to the highest."
	}
	for first := 0; first < len(c.Panels); first += columns * rowsPerFigure {
		panels := c.Panels[first:min(first+columns*rowsPerFigure, len(c.Panels))]
		l.need(curvesHeight(page.Curves{Panels: c.Panels[first:]}))
		if hasTarget := !math.IsNaN(panels[0].Target); hasTarget || len(panels[0].Series) > 1 {
			l.legend(panels[0].Series, true, hasTarget)
		}
		for i, panel := range panels {
			yLabel := ""
			if i%columns == 0 {
				yLabel = c.YLabel
			}
			p := l.newPlot(l.fit(panel.Title, cellStyle.bold(), width-8), l.fit(panel.XLabel, cellStyle, width-40), yLabel,
				page.ScaleFor(float64(11-2*columns), panel.X), c.YScale(first+i))
			addCurves(p, panel)
			p.Draw(l.area(float64(i%columns)*(width+gap), float64(i/columns)*height, width, height-8))
		}
		l.finishFigure(height*float64((len(panels)+columns-1)/columns)-6, caption)
		caption = fmt.Sprintf("Figure %d, continued.", l.figures)
	}
}

func addCurves(p *plot.Plot, panel page.Panel) {
	for _, s := range panel.Series {
		if s.Lows != nil {
			upper := points(panel.X, s.Highs)
			slices.Reverse(upper)
			p.Add(polygon(append(points(panel.X, s.Lows), upper...), s.Colour(), 0.2))
		}
	}
	if !math.IsNaN(panel.Target) {
		p.Add(&plotter.Line{XYs: points([]float64{p.X.Min, p.X.Max}, []float64{panel.Target, panel.Target}), LineStyle: targetLine})
	}
	for _, s := range panel.Series {
		line := lineOf(s)
		p.Add(&plotter.Line{XYs: points(panel.X, s.Values), LineStyle: line})
		if len(panel.X) <= 12 { // mark where β was computed
			p.Add(&plotter.Scatter{XYs: points(panel.X, s.Values), GlyphStyle: draw.GlyphStyle{Color: line.Color, Radius: 1.5, Shape: draw.CircleGlyph{}}})
		}
	}
}

// sharesScale runs from 0 to the greatest value of the series.
func sharesScale(series []page.Series) page.Scale {
	values := [][]float64{{0}}
	for _, s := range series {
		values = append(values, s.Values)
	}
	return page.ScaleFor(6, values...)
}

// slot returns where the bar of the k-th series stands within a width of 1.
func slot(k int, series []page.Series) (from, to float64) {
	width := 0.84 / float64(len(series))
	return 0.08 + float64(k)*width, 0.08 + float64(k+1)*width
}

func (l *layout) histogram(h page.Histogram) {
	const height = 165
	l.need(legendHeight + height + captionHeight)
	l.legend(h.Series, false, !math.IsNaN(h.Target))
	y := sharesScale(h.Series)
	p := l.newPlot("", h.XLabel, "Share of the weight", page.ScaleFor(10, []float64{h.Start, h.Start + h.Width*float64(len(h.Series[0].Values)), h.Target}), y)
	p.Y.Tick.Marker = ticks(y, true)
	for k, s := range h.Series {
		from, to := slot(k, h.Series)
		for i, share := range s.Values {
			if share > 0 {
				p.Add(box(h.Start+h.Width*(float64(i)+from), h.Start+h.Width*(float64(i)+to), 0, share, s.Colour()))
			}
		}
	}
	if !math.IsNaN(h.Target) {
		p.Add(&plotter.Line{XYs: points([]float64{h.Target, h.Target}, []float64{0, y.Max}), LineStyle: targetLine})
	}
	p.Draw(l.area(0, 0, l.lineWidth, height))
	l.finishFigure(height, l.figureCaption(fmt.Sprintf("%s, in steps of %s", h.Caption, page.AsWritten.Of(h.Width))))
}

func (l *layout) bars(b page.Bars) {
	n := float64(len(b.Labels))
	height := 34 + 17*n
	if l.need(legendHeight + height + captionHeight); len(b.Series) > 1 {
		l.legend(b.Series, false, false)
	}
	x := sharesScale(b.Series)
	p := l.newPlot("", b.XLabel, "", x, page.Scale{Max: n, Step: 1})
	var labels plot.ConstantTicks
	for i, label := range b.Labels {
		top := n - float64(i)
		labels = append(labels, plot.Tick{Value: top - 0.5, Label: l.fit(label, cellStyle, 120) + " "})
		for k, s := range b.Series {
			from, to := slot(k, b.Series)
			p.Add(box(0, s.Values[i], top-to, top-from, s.Colour()))
		}
	}
	p.X.Tick.Marker, p.Y.Tick.Marker, p.Y.Tick.Label.Font.Size = ticks(x, true), labels, 8
	p.Draw(l.area(0, 0, 0.75*l.lineWidth, height))
	l.finishFigure(height, l.figureCaption(b.Caption))
}
