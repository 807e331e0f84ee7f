package workbook

import (
	"fmt"
	"math"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

func (c *cursor) histogram(h page.Histogram) {
	var starts []any
	for bin := range h.Series[0].Values {
		starts = append(starts, page.TwoDecimals.Of(h.Start+h.Width*float64(bin)).String())
	}

	caption := fmt.Sprintf("%s, in steps of %s", h.Caption, page.AsWritten.Of(h.Width))
	if !math.IsNaN(h.Target) {
		caption += "; the target is " + page.TwoDecimals.Of(h.Target).String()
	}

	data := chartData{title: caption, xLabel: h.XLabel + " from", x: starts, series: h.Series, format: page.Percent}
	c.shares(data, "Share of the weight")
}

func (c *cursor) bars(b page.Bars) {
	const mostLetters = 30

	labels := categories(b.Labels, mostLetters)
	data := chartData{title: b.Caption, xLabel: "Variable", x: labels, series: b.Series, format: page.Percent}
	c.shares(data, b.XLabel)
}

// shares draws percentages as columns, across the whole grid.
func (c *cursor) shares(data chartData, yLabel string) {
	c.heading(data.title, chartHeight)
	c.reserve(chartRows)
	series := c.store(data)

	chart := &excelize.Chart{
		Type:     excelize.Col,
		Series:   series,
		GapWidth: new(barGap),
		XAxis:    chartAxis(data.xLabel, generalFormat),
		YAxis:    chartAxis(yLabel, "0%"),
	}
	chart.YAxis.MajorGridLines = true
	c.place(chart, 1, gridColumns)
}

// tornado draws horizontal bars, with the first at the top and the labels clear of those that point left.
func (c *cursor) tornado(t page.Tornado) {
	const mostLetters = 60

	c.heading(t.Caption, chartHeight)
	c.reserve(chartRows)
	series := c.store(chartData{
		title:  t.Caption,
		xLabel: "Assumption",
		x:      categories(t.Labels, mostLetters),
		series: t.Series(),
		format: page.Difference,
	})

	chart := &excelize.Chart{
		Type:     excelize.Bar,
		Series:   series,
		GapWidth: new(barGap),
		XAxis:    chartAxis("", generalFormat),
		YAxis:    scaledAxis("", t.Scale()),
	}
	chart.XAxis.ReverseOrder = true
	chart.XAxis.TickLabelPosition = excelize.ChartTickLabelLow
	c.place(chart, 1, gridColumns)
}

// categories returns labels as an axis can show them: short, and with no subscripts.
func categories(labels []string, mostLetters int) []any {
	var cells []any
	for _, label := range labels {
		cells = append(cells, page.Flat(page.Shorten(label, mostLetters)))
	}
	return cells
}
