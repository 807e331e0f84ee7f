package workbook

import (
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
)

// The widths of lines, in points.
const (
	curveWidth  = 2
	bandWidth   = 1
	targetWidth = 1.25
)

// curves makes a scatter chart of each panel, two abreast.
func (c *cursor) curves(curves page.Curves) {
	const steps = 8

	abreast := 2
	if len(curves.Panels) == 1 {
		abreast = 1
	}
	span := gridColumns / abreast

	rows := chartRows
	if curves.IsTall {
		rows = tallRows
	}

	c.heading(curves.Caption, float64(rows)*plainHeight)
	for i, p := range curves.Panels {
		position := i % abreast
		if position == 0 {
			c.reserve(rows)
		}

		p.Series = slices.DeleteFunc(slices.Clone(p.Series), func(s page.Series) bool { return len(s.Values) == 0 })
		series := c.storeLines(strings.TrimSuffix(curves.Caption+": "+p.Title, ": "), p)
		for _, mark := range p.Marks {
			series = append(series, c.storeMark(mark, p.XLabel))
		}

		chart := &excelize.Chart{
			Type:   excelize.Scatter,
			Series: series,
			Title:  chartTitle(p.Title, true),
			XAxis:  scaledAxis(p.XLabel, curves.XScale(i, steps)),
			YAxis:  scaledAxis(curves.YLabel, curves.YScale(i)),
		}
		c.place(chart, 1+position*span, span)
	}
}

// storeLines puts a panel's numbers on the data sheet, and returns its series as lines or as points.
func (b *book) storeLines(title string, p page.Panel) []excelize.ChartSeries {
	series, lines := linesOf(p)
	store := func(title string, positions []float64, series ...page.Series) []excelize.ChartSeries {
		d := chartData{title: title, xLabel: p.XLabel, series: series, format: page.ThreeDecimals}
		for _, position := range positions {
			d.x = append(d.x, page.Significant.Of(position))
		}
		return b.store(d)
	}

	var stored []excelize.ChartSeries
	if slices.ContainsFunc(series, func(s page.Series) bool { return s.X != nil }) {
		for _, s := range series {
			stored = append(stored, store(s.Name, p.Positions(s), s)...)
		}
	} else {
		stored = store(title, p.X, series...)
	}

	for k, line := range lines {
		s := &stored[k]
		s.Fill = line.Fill
		if k < len(p.Series) && p.Series[k].IsPoints {
			s.Line = excelize.LineOptions{Type: excelize.LineNone}
			s.Marker = excelize.ChartMarker{Symbol: "circle", Size: 5, Fill: line.Fill}
			if p.Series[k].AreBounds {
				s.Marker.Symbol = "triangle"
				s.Marker.Size = 8
			}
			if p.IsCrowded() {
				s.Marker.Size -= 2
			}
		} else {
			s.Line = line
			s.Marker = excelize.ChartMarker{Symbol: "none"}
		}
	}
	return stored
}

// storeMark returns a mark as a series of one square.
func (b *book) storeMark(mark page.Mark, xLabel string) excelize.ChartSeries {
	stored := b.store(chartData{
		title:  mark.Name,
		xLabel: xLabel,
		x:      []any{page.Significant.Of(mark.X)},
		series: []page.Series{{Name: mark.Name, Values: []float64{mark.Y}}},
		format: page.ThreeDecimals,
	})

	square := stored[0]
	square.Fill = solid(page.TargetColour)
	square.Marker = excelize.ChartMarker{Symbol: "square", Size: 8, Fill: solid(page.TargetColour)}
	return square
}

// linesOf returns a panel's series, the edges of its bands and its target, each with its line. A native chart of this
// kind has no areas, so a band is drawn as its lower edge, or as both edges if it is the only one.
func linesOf(p page.Panel) (series []page.Series, lines []excelize.LineOptions) {
	add := func(name string, values []float64, colour int, width float64, dash excelize.LineDashType) {
		line := excelize.LineOptions{Type: excelize.LineSolid, Fill: solid(colour), Width: width, Dash: dash}
		series = append(series, page.Series{Name: name, Values: values})
		lines = append(lines, line)
	}

	for _, s := range p.Series {
		add(s.Name, s.Values, s.Colour(), curveWidth, excelize.LineDashSolid)
		series[len(series)-1].X = s.X
	}

	for _, s := range p.Series {
		if s.Lows != nil && len(p.Series) > 1 {
			add(s.Name+", lowest", s.Lows, s.Colour(), bandWidth, excelize.LineDashDash)
		} else if s.Lows != nil {
			add("Lowest", s.Lows, s.Colour(), bandWidth, excelize.LineDashDash)
			add("Highest", s.Highs, page.MutedColour, bandWidth, excelize.LineDashDash)
		}
	}

	if !math.IsNaN(p.Target) {
		level := slices.Repeat([]float64{p.Target}, len(p.X))
		add("Target", level, page.TargetColour, targetWidth, excelize.LineDashSysDot)
	}
	return series, lines
}
