package decisions

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// contourChart shows the objective against two factors, and marks their current and calibrated values.
func contourChart(r *view.Report, grid *detail.Contours) []page.Block {
	if grid == nil {
		return nil
	}
	values := slices.DeleteFunc(slices.Clone(grid.Values), math.IsNaN)
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)

	chart := page.Contours{
		XLabel:  page.Symbol(grid.XName),
		YLabel:  page.Symbol(grid.YName),
		X:       grid.X,
		Y:       grid.Y,
		Values:  grid.Values,
		Margins: grid.Margins,
		Levels:  contourLevels(values),
	}

	chart.Caption = fmt.Sprintf("The objective against %s and %s", chart.XLabel, chart.YLabel)
	if len(r.FreeFactors()) > 2 {
		chart.Caption += ", with the other factors as calibrated"
	}
	if grid.IsApproximate {
		chart.Caption += "; away from the optimum it is approximate"
	}

	for _, stage := range r.Stages[:2] {
		chart.Marks = append(chart.Marks, page.Mark{
			Name: view.Capital(stage.Name),
			X:    stage.Set.Factors.Number(grid.XName),
			Y:    stage.Set.Factors.Number(grid.YName),
		})
	}
	return []page.Block{chart}
}

// contourLevels returns round values that enclose growing shares of the chart's area, from its values in ascending
// order. Each is rounded up, to a unit that is small against its height above the minimum.
func contourLevels(sorted []float64) []float64 {
	var levels []float64
	for _, share := range []float64{0.05, 0.18, 0.38, 0.6, 0.82} {
		value := sorted[int(share*float64(len(sorted)))]
		unit := math.Pow(10, math.Floor(math.Log10((value-sorted[0])/2)))
		if unit > 0 {
			levels = append(levels, math.Ceil(value/unit)*unit)
		}
	}
	return slices.Compact(levels)
}
