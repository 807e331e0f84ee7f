package workbook

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

const (
	dataSheet   = "Chart data"
	chartRows   = 18
	chartHeight = chartRows * plainHeight
)

// store puts a chart's numbers on the data sheet, and returns a series for each.
func (b *book) store(title, xLabel string, x []any, series []page.Series, format page.Format) (stored []excelize.ChartSeries) {
	if b.dataRow == 0 {
		b.addSheet(dataSheet, false)
		b.check(b.SetColWidth(dataSheet, "A", "H", 18))
	}
	data := &cursor{book: b, sheet: dataSheet, row: b.dataRow + 1}
	data.advance(data.put(1, 6, title, look{role: headingRole}))
	header := data.row
	reference := func(column, from, to int) string {
		return fmt.Sprintf("'%s'!$%c$%d:$%[2]c$%[4]d", dataSheet, 'A'+column, from, to)
	}
	data.check(b.SetRowHeight(dataSheet, header, max(data.put(1, 1, xLabel, look{role: headerRole, isRight: true}), heightFor(2, 11))))
	for k, s := range series {
		data.put(k+2, 1, s.Name, look{role: headerRole, isRight: true})
		stored = append(stored, excelize.ChartSeries{Name: fmt.Sprintf("'%s'!$%c$%d", dataSheet, 'B'+k, header), Fill: solid(s.Colour()),
			Categories: reference(0, header+1, header+len(x)), Values: reference(k+1, header+1, header+len(x))})
	}
	for i, position := range x {
		data.row++
		data.put(1, 1, position, look{role: listRole, isRight: true})
		for k, s := range series {
			data.put(k+2, 1, format.Of(s.Values[i]), look{role: listRole})
		}
	}
	b.dataRow = data.row + 1
	return stored
}

func chartTitle(text string, isBold bool) excelize.ChartTitle {
	if text == "" {
		return excelize.ChartTitle{}
	}
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: page.Flat(page.Shorten(text, 60)), Font: &excelize.Font{Size: 10, Bold: isBold, Color: "1A1A1A"}}}}
}

func chartAxis(label, format string) excelize.ChartAxis {
	return excelize.ChartAxis{Title: chartTitle(label, false), Font: excelize.Font{Size: 9, Color: "1A1A1A"}, NumFmt: excelize.ChartNumFmt{CustomNumFmt: format}}
}

func scaledAxis(label string, scale page.Scale) excelize.ChartAxis {
	axis := chartAxis(label, "General")
	if decimals := scale.Decimals(); decimals > 0 && decimals < 6 {
		axis.NumFmt.CustomNumFmt = "0." + strings.Repeat("0", decimals)
	}
	axis.Minimum, axis.Maximum, axis.MajorUnit, axis.MajorGridLines = &scale.Min, &scale.Max, scale.Step, true
	axis.TickLabelPosition = excelize.ChartTickLabelLow
	return axis
}

// place puts a chart over some columns of the rows just reserved.
func (c *cursor) place(chart *excelize.Chart, column, span int) {
	// The library anchors a chart to cells by these sizes.
	const pixelsPerCharacter, pixelsPerRow = 8, 18
	chart.Dimension = excelize.ChartDimension{Width: uint(span*columnWidth*pixelsPerCharacter - 10), Height: chartRows*pixelsPerRow - 10}
	chart.Format, chart.VaryColors = excelize.GraphicOptions{PrintObject: new(true)}, new(false)
	chart.Legend = excelize.ChartLegend{Position: "bottom", Font: &excelize.Font{Size: 9, Color: "1A1A1A"}}
	if len(chart.Series) == 1 {
		chart.Legend.Position = "none"
	}
	c.check(c.AddChart(c.sheet, cellName(column, c.row-chartRows), chart))
}

// reserve makes the rows that the next charts cover.
func (c *cursor) reserve() {
	c.need(chartHeight)
	for range chartRows {
		c.advance(plainHeight)
	}
}

func (c *cursor) curves(curves page.Curves) {
	c.heading(curves.Caption, chartHeight)
	span := gridColumns / 2
	if len(curves.Panels) == 1 {
		span *= 2
	}
	for i, p := range curves.Panels {
		if i%2 == 0 {
			c.reserve()
		}
		var x []any
		for _, position := range p.X {
			x = append(x, page.Significant.Of(position))
		}
		series, lines := curveSeries(p)
		stored := c.store(strings.TrimSuffix(curves.Caption+": "+p.Title, ": "), p.XLabel, x, series, page.ThreeDecimals)
		for k, line := range lines {
			stored[k].Line, stored[k].Fill, stored[k].Marker = line, line.Fill, excelize.ChartMarker{Symbol: "none"}
			if k < len(p.Series) && p.Series[k].IsPoints {
				stored[k].Line, stored[k].Marker = excelize.LineOptions{Type: excelize.LineNone}, excelize.ChartMarker{Symbol: "circle", Size: 5, Fill: line.Fill}
			}
		}
		for _, mark := range p.Marks {
			point := c.store(mark.Name, p.XLabel, []any{page.Significant.Of(mark.X)}, []page.Series{{Name: mark.Name, Values: []float64{mark.Y}}}, page.ThreeDecimals)[0]
			point.Fill, point.Marker = solid(page.TargetColour), excelize.ChartMarker{Symbol: "square", Size: 8, Fill: solid(page.TargetColour)}
			stored = append(stored, point)
		}
		c.place(&excelize.Chart{Type: excelize.Scatter, Series: stored, Title: chartTitle(p.Title, true),
			XAxis: scaledAxis(p.XLabel, p.XScale(8)), YAxis: scaledAxis(curves.YLabel, curves.YScale(i))}, 1+i%2*span, span)
	}
}

// curveSeries draws a band as its lower edge, since a native chart of this kind has no areas.
func curveSeries(p page.Panel) (series []page.Series, lines []excelize.LineOptions) {
	add := func(name string, values []float64, colour int, width float64, dash excelize.LineDashType) {
		series = append(series, page.Series{Name: name, Values: values})
		lines = append(lines, excelize.LineOptions{Type: excelize.LineSolid, Fill: solid(colour), Width: width, Dash: dash})
	}
	for _, s := range p.Series {
		add(s.Name, s.Values, s.Colour(), 2, excelize.LineDashSolid)
	}
	for _, s := range p.Series {
		if s.Lows != nil && len(p.Series) > 1 {
			add(s.Name+", lowest", s.Lows, s.Colour(), 1, excelize.LineDashDash)
		} else if s.Lows != nil {
			add("Lowest", s.Lows, s.Colour(), 1, excelize.LineDashDash)
			add("Highest", s.Highs, page.MutedColour, 1, excelize.LineDashDash)
		}
	}
	if !math.IsNaN(p.Target) {
		add("Target", slices.Repeat([]float64{p.Target}, len(p.X)), page.TargetColour, 1.25, excelize.LineDashSysDot)
	}
	return series, lines
}

func (c *cursor) shares(caption, categoryLabel, valueLabel string, labels []any, series []page.Series) {
	c.heading(caption, chartHeight)
	c.reserve()
	chart := &excelize.Chart{Type: excelize.Col, Series: c.store(caption, categoryLabel, labels, series, page.Percent), GapWidth: new(uint(40)),
		XAxis: chartAxis(categoryLabel, "General"), YAxis: chartAxis(valueLabel, "0%")}
	chart.YAxis.MajorGridLines = true
	c.place(chart, 1, gridColumns)
}

func (c *cursor) histogram(h page.Histogram) {
	var labels []any
	for i := range h.Series[0].Values {
		labels = append(labels, page.TwoDecimals.Of(h.Start+h.Width*float64(i)).String())
	}
	caption := fmt.Sprintf("%s, in steps of %s", h.Caption, page.AsWritten.Of(h.Width))
	if !math.IsNaN(h.Target) {
		caption += "; the target is " + page.TwoDecimals.Of(h.Target).String()
	}
	c.shares(caption, h.XLabel+" from", "Share of the weight", labels, h.Series)
}

func (c *cursor) bars(b page.Bars) {
	var labels []any
	for _, label := range b.Labels {
		labels = append(labels, page.Flat(page.Shorten(label, 30)))
	}
	c.shares(b.Caption, "Variable", b.XLabel, labels, b.Series)
}

func (c *cursor) tornado(t page.Tornado) {
	var labels []any
	for _, label := range t.Labels {
		labels = append(labels, page.Flat(page.Shorten(label, 60)))
	}
	c.heading(t.Caption, chartHeight)
	c.reserve()
	chart := &excelize.Chart{Type: excelize.Bar, Series: c.store(t.Caption, "Assumption", labels, t.Series(), page.Difference), GapWidth: new(uint(40)),
		XAxis: chartAxis("", "General"), YAxis: scaledAxis("", page.ScaleFor(8, t.Lowered, t.Raised, []float64{-0.001, 0.001}))}
	chart.XAxis.ReverseOrder, chart.XAxis.TickLabelPosition = true, excelize.ChartTickLabelLow
	c.place(chart, 1, gridColumns)
}
