package pdf

import (
	"fmt"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// The room that a figure needs above and below its charts.
const (
	legendHeight  = 18
	captionHeight = 40
)

// The sizes of a chart's text.
const (
	labelSize = 8
	tickSize  = 7
)

// newPlot returns an empty chart with its axes and grid lines, lettered in the document's font.
func (l *layout) newPlot(title, xLabel, yLabel string, x, y page.Scale) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil

	p.Title.Text = title
	p.Title.Padding = 3
	p.Title.TextStyle.Font.Weight = 1 // bold
	l.letter(&p.Title.TextStyle, labelSize)
	l.letter(&p.Legend.TextStyle, labelSize)

	l.setAxis(&p.X, xLabel, x)
	l.setAxis(&p.Y, yLabel, y)

	lines := plotter.NewGrid()
	lines.Horizontal.Color = opaque(gridColour)
	lines.Vertical.Color = opaque(gridColour)
	p.Add(lines)
	return p
}

// letter makes some text of a chart use the document's font.
func (l *layout) letter(s *text.Style, size vg.Length) {
	s.Handler = lettering{l}
	s.Font.Size = size
}

func (l *layout) setAxis(axis *plot.Axis, label string, scale page.Scale) {
	axis.Min, axis.Max = scale.Min, scale.Max
	if scale.IsLog {
		axis.Scale = plot.LogScale{}
	}
	axis.Padding = 0
	axis.Color = opaque(grey)

	axis.Label.Text = label
	axis.Label.Padding = 2
	l.letter(&axis.Label.TextStyle, labelSize)

	axis.Tick.Color = opaque(grey)
	axis.Tick.Length = 2.5
	axis.Tick.Marker = ticks(scale)
	l.letter(&axis.Tick.Label, tickSize)
}

// ticks labels each step of a scale with the same decimals, unless that is long.
func ticks(scale page.Scale) plot.ConstantTicks {
	const longestLabel = 7 // bytes

	var marks plot.ConstantTicks
	for _, value := range scale.Ticks() {
		label := strconv.FormatFloat(value, 'f', scale.Decimals(), 64)
		label = strings.Replace(label, "-", "−", 1)
		switch {
		case scale.IsLog:
			label = logLabel(value, scale)
		case len(label) > longestLabel || value == 0:
			label = page.AsWritten.Of(value).String()
		}
		marks = append(marks, plot.Tick{Value: value, Label: label})
	}
	return marks
}

// logLabel writes a tick in full, or as 10⁶ and 2·10⁶ if the scale reaches as far as numbers of cycles do.
func logLabel(value float64, scale page.Scale) string {
	const largestInFull = 1e5

	if scale.Max <= largestInFull {
		return page.AsWritten.Of(value).String()
	}
	digits, power, _ := strings.Cut(page.Probability.Of(value).String(), "·")
	digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	if digits == "1" {
		return power
	}
	return digits + "·" + power
}

// percentTicks labels each step of a scale of shares.
func percentTicks(scale page.Scale) plot.ConstantTicks {
	var marks plot.ConstantTicks
	for _, value := range scale.Ticks() {
		marks = append(marks, plot.Tick{Value: value, Label: page.AsWritten.Of(100*value).String() + " %"})
	}
	return marks
}

// area returns a part of the free space, by its distances from the left margin and from the top of that space.
func (l *layout) area(left, top, width, height float64) draw.Canvas {
	corner := vg.Point{X: vg.Length(margin + left), Y: vg.Length(l.pageHeight - l.y - top - height)}
	size := vg.Point{X: vg.Length(width), Y: vg.Length(height)}
	return draw.Canvas{
		Canvas:    &canvas{layout: l},
		Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(size)},
	}
}

// numberFigure counts a figure, and returns its caption with that number.
func (l *layout) numberFigure(caption string) string {
	l.figures++
	return fmt.Sprintf("Figure %d. %s.", l.figures, caption)
}

// finishFigure moves below the charts that were just drawn, and writes their caption.
func (l *layout) finishFigure(height float64, caption string) {
	l.SetDashPattern(nil, 0)
	l.y += height + 4
	l.text(page.Shorten(caption, mostCaptionLetters), captionStyle, 0, figureGap)
}

func points(x, y []float64) plotter.XYs {
	xys := make(plotter.XYs, len(x))
	for i := range x {
		xys[i] = plotter.XY{X: x[i], Y: y[i]}
	}
	return xys
}

// straightLine runs from (x0, y0) to (x1, y1).
func straightLine(x0, y0, x1, y1 float64, s draw.LineStyle) *plotter.Line {
	return &plotter.Line{XYs: plotter.XYs{{X: x0, Y: y0}, {X: x1, Y: y1}}, LineStyle: s}
}

func polygon(corners plotter.XYs, colour int, opacity float64) *plotter.Polygon {
	return &plotter.Polygon{XYs: []plotter.XYs{corners}, Color: colourOf(colour, opacity)}
}

func box(x0, x1, y0, y1 float64, colour int) *plotter.Polygon {
	return polygon(points([]float64{x0, x1, x1, x0}, []float64{y0, y0, y1, y1}), colour, 1)
}

// addMarks draws each mark as a square with its name, which stands to its left unless the axis is near.
func addMarks(p *plot.Plot, marks []page.Mark) {
	square := draw.GlyphStyle{Color: opaque(page.TargetColour), Radius: 3, Shape: draw.BoxGlyph{}}

	for _, mark := range marks {
		s := p.Y.Label.TextStyle
		s.Rotation = 0
		s.XAlign, s.YAlign = text.XRight, text.YBottom
		offset := vg.Point{X: -4, Y: 2}
		if p.X.Norm(mark.X) < 0.2 {
			s.XAlign = text.XLeft
			offset.X = 4
		}

		if mark.Side == page.Below {
			s.YAlign = text.YTop
			offset.Y = -2
		}

		at := plotter.XYs{{X: mark.X, Y: mark.Y}}
		p.Add(&plotter.Scatter{XYs: at, GlyphStyle: square})
		if mark.Side != page.Nowhere {
			p.Add(&plotter.Labels{XYs: at, Labels: []string{mark.Name}, TextStyle: []text.Style{s}, Offset: offset})
		}
	}
}
