package pdf

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/codecalibration/calibrate/internal/render/page"
)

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
	x := sharesScale(b.Series)
	l.barsAcross(b, x, ticks(x, true), 0.75)
}

func (l *layout) tornado(t page.Tornado) {
	x := page.ScaleFor(8, t.Lowered, t.Raised, []float64{-0.001, 0.001})
	l.barsAcross(page.Bars{Caption: t.Caption, XLabel: t.XLabel, Labels: t.Labels, Series: t.Series()}, x, ticks(x, false), 1)
}

// barsAcross draws bars from 0, on a share of the page's width.
func (l *layout) barsAcross(b page.Bars, x page.Scale, marks plot.ConstantTicks, share float64) {
	n := float64(len(b.Labels))
	height := 34 + 17*n
	if l.need(legendHeight + height + captionHeight); len(b.Series) > 1 {
		l.legend(b.Series, false, false)
	}
	p := l.newPlot("", b.XLabel, "", x, page.Scale{Max: n, Step: 1})
	var labels plot.ConstantTicks
	for i, label := range b.Labels {
		top := n - float64(i)
		labels = append(labels, plot.Tick{Value: top - 0.5, Label: l.fit(label, cellStyle, 0.5*share*l.lineWidth) + " "})
		for k, s := range b.Series {
			if from, to := slot(k, b.Series); !math.IsNaN(s.Values[i]) {
				p.Add(box(0, s.Values[i], top-to, top-from, s.Colour()))
			}
		}
	}
	p.Add(&plotter.Line{XYs: points([]float64{0, 0}, []float64{0, n}), LineStyle: draw.LineStyle{Color: colourOf(grey, 1), Width: 0.5}})
	p.X.Tick.Marker, p.Y.Tick.Marker, p.Y.Tick.Label.Font.Size = marks, labels, 8
	p.Draw(l.area(0, 0, share*l.lineWidth, height))
	l.finishFigure(height, l.figureCaption(b.Caption))
}
