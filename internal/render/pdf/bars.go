package pdf

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// sharesScale runs from 0 to the greatest value of the series.
func sharesScale(series []page.Series) page.Scale {
	const steps = 6

	values := [][]float64{{0}}
	for _, s := range series {
		values = append(values, s.Values)
	}
	return page.ScaleFor(steps, values...)
}

// slot returns where the bar of the k-th series stands within a width of 1.
func slot(k int, series []page.Series) (from, to float64) {
	const gap = 0.08 // on either side of the group

	width := (1 - 2*gap) / float64(len(series))
	return gap + float64(k)*width, gap + float64(k+1)*width
}

func (l *layout) histogram(h page.Histogram) {
	const height, steps = 165, 10

	hasTarget := !math.IsNaN(h.Target)
	l.need(legendHeight + height + captionHeight)
	l.legend(h.Series, barOf, hasTarget)

	end := h.Start + h.Width*float64(len(h.Series[0].Values))
	x := page.ScaleFor(steps, []float64{h.Start, end, h.Target})
	y := sharesScale(h.Series)
	p := l.newPlot("", h.XLabel, "Share of the weight", x, y)
	p.Y.Tick.Marker = percentTicks(y)

	for k, s := range h.Series {
		from, to := slot(k, h.Series)
		for bin, share := range s.Values {
			if share > 0 {
				left := h.Start + h.Width*(float64(bin)+from)
				right := h.Start + h.Width*(float64(bin)+to)
				p.Add(box(left, right, 0, share, s.Colour()))
			}
		}
	}
	if hasTarget {
		p.Add(straightLine(h.Target, 0, h.Target, y.Max, targetLine))
	}

	p.Draw(l.area(0, 0, l.lineWidth, height))
	caption := fmt.Sprintf("%s, in steps of %s", h.Caption, page.AsWritten.Of(h.Width))
	l.finishFigure(height, l.numberFigure(caption))
}

func (l *layout) bars(b page.Bars) {
	x := sharesScale(b.Series)
	l.horizontalBars(b, x, percentTicks(x), 0.75*l.lineWidth)
}

func (l *layout) tornado(t page.Tornado) {
	b := page.Bars{Caption: t.Caption, XLabel: t.XLabel, Labels: t.Labels, Series: t.Series()}
	x := t.Scale()
	l.horizontalBars(b, x, ticks(x), l.lineWidth)
}

// horizontalBars draws bars from 0, in a figure of the given width. The labels may take half of that.
func (l *layout) horizontalBars(b page.Bars, x page.Scale, xTicks plot.ConstantTicks, width float64) {
	const axisHeight, rowHeight = 34, 17

	rows := float64(len(b.Labels))
	height := axisHeight + rowHeight*rows
	l.need(legendHeight + height + captionHeight)
	if len(b.Series) > 1 {
		l.legend(b.Series, barOf, false)
	}

	p := l.newPlot("", b.XLabel, "", x, page.Scale{Max: rows, Step: 1})
	var labels plot.ConstantTicks
	for i, label := range b.Labels {
		top := rows - float64(i)
		labels = append(labels, plot.Tick{Value: top - 0.5, Label: l.fit(label, cellStyle, width/2) + " "})

		for k, s := range b.Series {
			if !math.IsNaN(s.Values[i]) {
				from, to := slot(k, b.Series)
				p.Add(box(0, s.Values[i], top-to, top-from, s.Colour()))
			}
		}
	}
	p.Add(straightLine(0, 0, 0, rows, draw.LineStyle{Color: opaque(grey), Width: 0.5}))

	p.X.Tick.Marker = xTicks
	p.Y.Tick.Marker = labels
	p.Y.Tick.Label.Font.Size = labelSize

	p.Draw(l.area(0, 0, width, height))
	l.finishFigure(height, l.numberFigure(b.Caption))
}
