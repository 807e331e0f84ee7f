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

	"github.com/codecalibration/calibrate/internal/render/page"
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
	if dashes := [...][]vg.Length{{6, 1.5, 1.5, 1.5}, {1.5, 1.5}, {8, 2}}; s.Shade > 0 {
		return draw.LineStyle{Color: colourOf(s.Colour(), 1), Width: 1.2, Dashes: dashes[(s.Shade-1)%len(dashes)]}
	}
	return draw.LineStyle{Color: colourOf(grey, 1), Width: 1, Dashes: []vg.Length{4, 2}}
}

func dotOf(s page.Series) draw.GlyphStyle {
	dot := draw.GlyphStyle{Color: lineOf(s).Color, Radius: 1.5, Shape: draw.CircleGlyph{}}
	if s.IsPoints {
		dot.Radius = 2.2
	}
	return dot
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
		if name = l.fit(name, cellStyle, l.lineWidth/2-40); x > 0 && x+23+l.width(name, cellStyle) > l.lineWidth {
			x, middle, l.y = 0, middle-12, l.y+12
		}
		if line.Width > 0 {
			c.StrokeLine2(line, c.Min.X+vg.Length(x), middle, c.Min.X+vg.Length(x)+18, middle)
		}
		l.write(margin+x+23, l.y+9, name, cellStyle)
		x += 40 + l.width(name, cellStyle)
	}
	for _, s := range series {
		switch {
		case s.IsPoints: // these come first, so the entry stays on this line
			c.DrawGlyph(dotOf(s), vg.Point{X: c.Min.X + vg.Length(x) + 9, Y: middle})
			entry(s.Name, draw.LineStyle{})
		case asLines:
			entry(s.Name, lineOf(s))
		default:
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
				panel.XScale(float64(11-2*columns)), c.YScale(first+i))
			addCurves(p, panel)
			addMarks(p, panel.Marks)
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
		line, known := lineOf(s), slices.DeleteFunc(points(panel.X, s.Values), func(at plotter.XY) bool { return !(math.Abs(at.Y) < math.Inf(1)) })
		if !s.IsPoints && len(known) > 0 {
			p.Add(&plotter.Line{XYs: known, LineStyle: line})
		}
		if s.IsPoints || (len(panel.X) <= 12 && !panel.Series[0].IsPoints) { // mark where β was computed
			p.Add(&plotter.Scatter{XYs: known, GlyphStyle: dotOf(s)})
		}
	}
}

func addMarks(p *plot.Plot, marks []page.Mark) {
	for _, mark := range marks {
		at, style := plotter.XYs{{X: mark.X, Y: mark.Y}}, p.Y.Label.TextStyle
		style.Rotation, style.XAlign, style.YAlign = 0, text.XRight, text.YBottom
		offset := vg.Point{X: -4, Y: 2}
		if mark.X < p.X.Min+(p.X.Max-p.X.Min)/5 {
			style.XAlign, offset.X = text.XLeft, 4
		}
		p.Add(&plotter.Scatter{XYs: at, GlyphStyle: draw.GlyphStyle{Color: colourOf(page.TargetColour, 1), Radius: 3, Shape: draw.BoxGlyph{}}},
			&plotter.Labels{XYs: at, Labels: []string{mark.Name}, TextStyle: []text.Style{style}, Offset: offset})
	}
}
