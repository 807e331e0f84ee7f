package workbook

import (
	"bytes"
	"fmt"
	"math"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

const (
	dataSheet   = "Chart data"
	chartRows   = 18
	tallRows    = 27 // of a chart that asks for more height
	chartHeight = chartRows * plainHeight

	barGap uint = 40 // between groups of bars, in per cent of a bar
)

// chartData are the numbers behind one chart. A native chart can only refer to cells.
type chartData struct {
	title, xLabel string
	x             []any
	series        []page.Series
	format        page.Format // of the series' values
}

// store puts a chart's numbers on the data sheet, and returns a series that refers to each column.
func (b *book) store(d chartData) []excelize.ChartSeries {
	const dataWidth, titleSpan = 18, 6

	if b.dataRow == 0 {
		b.addSheet(dataSheet, false)
		b.check(b.SetColWidth(dataSheet, "A", "H", dataWidth))
	}

	c := &cursor{book: b, sheet: dataSheet, row: b.dataRow + 1}
	titleHeight := c.put(1, titleSpan, d.title, cellStyle{role: headingRole})
	c.advance(titleHeight)

	headerRow := c.row
	header := cellStyle{role: headerRole, isRight: true}
	headerHeight := c.put(1, 1, d.xLabel, header)
	for k, s := range d.series {
		headerHeight = max(headerHeight, c.put(k+2, 1, s.Name, header))
	}
	b.check(b.SetRowHeight(dataSheet, headerRow, max(headerHeight, heightFor(2, bodySize))))

	for i, position := range d.x {
		c.row++
		c.put(1, 1, position, cellStyle{role: listRole, isRight: true})
		for k, s := range d.series {
			c.put(k+2, 1, d.format.Of(s.Values[i]), cellStyle{role: listRole})
		}
	}
	b.dataRow = c.row + 1

	series := d.references(headerRow)
	b.keepPlotted(d, series)
	return series
}

// keepPlotted notes what the cells of a chart's series show.
func (b *book) keepPlotted(d chartData, series []excelize.ChartSeries) {
	for k, s := range series {
		values := make([]any, len(d.x))
		for i := range values {
			values[i] = d.format.Of(d.series[k].Values[i])
		}
		b.plotted[s.Name] = &plotted{cells: []any{d.series[k].Name}}
		b.plotted[s.Categories] = &plotted{cells: d.x}
		b.plotted[s.Values] = &plotted{cells: values}
	}
}

// references returns the series of data that are stored from a row of headers down.
func (d chartData) references(headerRow int) []excelize.ChartSeries {
	valuesIn := func(column string) string {
		return fmt.Sprintf("'%s'!$%s$%d:$%s$%d", dataSheet, column, headerRow+1, column, headerRow+len(d.x))
	}

	var all []excelize.ChartSeries
	for k, s := range d.series {
		column := ColumnName(k + 1)
		all = append(all, excelize.ChartSeries{
			Name:       fmt.Sprintf("'%s'!$%s$%d", dataSheet, column, headerRow),
			Categories: valuesIn("A"),
			Values:     valuesIn(column),
			Fill:       solid(s.Colour()),
		})
	}
	return all
}

func chartTitle(text string, isBold bool) excelize.ChartTitle {
	const mostLetters = 60

	if text == "" {
		return excelize.ChartTitle{}
	}
	run := excelize.RichTextRun{
		Text: page.Flat(page.Shorten(text, mostLetters)),
		Font: &excelize.Font{Size: 10, Bold: isBold, Color: ink},
	}
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{run}}
}

func chartLegend() excelize.ChartLegend {
	return excelize.ChartLegend{Position: "bottom", Font: &excelize.Font{Size: 9, Color: ink}}
}

// chartAxis leaves the scale to the spreadsheet.
func chartAxis(label, format string) excelize.ChartAxis {
	return excelize.ChartAxis{
		Title:  chartTitle(label, false),
		Font:   excelize.Font{Size: 9, Color: ink},
		NumFmt: excelize.ChartNumFmt{CustomNumFmt: format},
	}
}

// scaledAxis has the scale that the same chart has in a PDF.
func scaledAxis(label string, scale page.Scale) excelize.ChartAxis {
	const mostDecimals = 5

	format := generalFormat
	if decimals := scale.Decimals(); decimals > 0 && decimals <= mostDecimals {
		format = decimalFormat(decimals)
	}

	axis := chartAxis(label, format)
	axis.Minimum, axis.Maximum = &scale.Min, &scale.Max
	axis.MajorUnit = scale.Step
	axis.MajorGridLines = true
	axis.TickLabelPosition = excelize.ChartTickLabelLow
	if scale.IsLog {
		makeLogarithmic(&axis, scale)
	}
	return axis
}

// makeLogarithmic widens an axis to whole powers of its base, since a spreadsheet labels only those.
// The base is 10, or 2 for a scale that would have too few labels then.
func makeLogarithmic(axis *excelize.ChartAxis, scale page.Scale) {
	const narrow, slack = 30, 1e-9

	base := 10.0
	if scale.Max < narrow*scale.Min && scale.Min >= 1 && scale.Max <= 1e4 {
		base = 2
	}
	axis.LogBase = base
	axis.MajorUnit = base
	axis.MinorGridLines = base == 10
	axis.Minimum = new(math.Pow(base, math.Floor(math.Log(scale.Min)/math.Log(base)+slack)))
	axis.Maximum = new(math.Pow(base, math.Ceil(math.Log(scale.Max)/math.Log(base)-slack)))
	if scale.Min >= 1 {
		axis.NumFmt.CustomNumFmt = "#,##0"
	}
}

// reserve makes the rows that the next charts cover.
func (c *cursor) reserve(rows int) {
	c.reserved = rows
	c.need(float64(rows) * plainHeight)
	for range rows {
		c.advance(plainHeight)
	}
}

// place puts a chart over some columns of the rows just reserved.
func (c *cursor) place(chart *excelize.Chart, column, span int) {
	// The library anchors a chart to cells by these sizes.
	const pixelsPerCharacter, pixelsPerRow, gap = 8, 18, 10

	chart.Dimension = excelize.ChartDimension{
		Width:  uint(span*columnWidth*pixelsPerCharacter - gap),
		Height: uint(c.reserved*pixelsPerRow - gap),
	}
	chart.Format = excelize.GraphicOptions{PrintObject: new(true)}
	chart.VaryColors = new(false)
	chart.Legend = chartLegend()
	if len(chart.Series) == 1 {
		chart.Legend.Position = "none"
	}
	c.addChart(c.sheet, cellName(column, c.row-c.reserved), chart)
}

// addChart puts a chart at a cell. The library makes only a vertical axis logarithmic, so the base of a horizontal
// one is written into the chart's part, where that axis comes first.
func (b *book) addChart(sheet, cell string, chart *excelize.Chart) {
	const scaling = "<scaling>"

	b.check(b.AddChart(sheet, cell, chart))
	b.charts++
	if chart.XAxis.LogBase == 0 {
		return
	}

	name := chartPart(b.charts)
	stored, _ := b.Pkg.Load(name)
	part, _ := stored.([]byte)
	if !bytes.Contains(part, []byte(scaling)) {
		b.check(fmt.Errorf("%s has no axis to make logarithmic", name))
	}
	withBase := fmt.Appendf(nil, `%s<logBase val="%g"></logBase>`, scaling, chart.XAxis.LogBase)
	b.Pkg.Store(name, bytes.Replace(part, []byte(scaling), withBase, 1))
}

// addLiveChart draws columns, or a scatter whose third series is a line.
func (b *book) addLiveChart(sheet string, c LiveChart) {
	chart := &excelize.Chart{
		Type:       excelize.Col,
		Title:      chartTitle(c.Title, true),
		XAxis:      chartAxis(c.XLabel, generalFormat),
		YAxis:      chartAxis(c.YLabel, c.YFormat),
		Legend:     chartLegend(),
		GapWidth:   new(barGap),
		Dimension:  excelize.ChartDimension{Width: 560, Height: 270},
		VaryColors: new(false),
		Format:     excelize.GraphicOptions{PrintObject: new(true)},
	}
	chart.YAxis.MajorGridLines = true

	isScatter := c.Y.Step > 0
	if isScatter {
		chart.Type = excelize.Scatter
		chart.YAxis.NumFmt.CustomNumFmt = "0.0"
		chart.YAxis.Minimum = &c.Y.Min
	}

	if c.X != "" {
		b.watch(c.X)
	}
	colours := [...]int{page.MutedColour, page.OutcomeColour, page.TargetColour}
	for i, s := range c.Series {
		b.watch(s[0])
		b.watch(s[1])

		fill := solid(colours[i])
		series := excelize.ChartSeries{Name: s[0], Categories: c.X, Values: s[1], Fill: fill}
		if isScatter && colours[i] == page.TargetColour {
			series.Line = excelize.LineOptions{Type: excelize.LineSolid, Fill: fill, Width: targetWidth}
			series.Marker = excelize.ChartMarker{Symbol: "none"}
		} else if isScatter {
			series.Line = excelize.LineOptions{Type: excelize.LineNone}
			series.Marker = excelize.ChartMarker{Symbol: "circle", Size: 3, Fill: fill}
		}
		chart.Series = append(chart.Series, series)
	}
	b.addChart(sheet, c.At, chart)
}
