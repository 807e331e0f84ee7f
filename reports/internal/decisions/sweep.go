package decisions

import (
	"math"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/charts"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// sweepBlocks show the factors calibrated again at each value of one input.
func sweepBlocks(r *view.Report) []page.Block {
	if r.Sweep == nil {
		return nil
	}
	return append(sweepCurves(r), sweepTable(r))
}

func sweepTable(r *view.Report) page.Table {
	swept := inputInWords(r.Swept)

	var columns view.Columns
	columns.AddNumbers(swept, page.AsWritten, func(i int) float64 { return r.Sweep[i].At })

	trials := trialTable{trials: r.Sweep, factorCell: view.FactorCell, withObjective: true}
	for _, column := range trials.columns(r) {
		if column.Title != swept { // a factor that is swept has the first column already
			columns = append(columns, column)
		}
	}
	return columns.Table("The factors calibrated again at each value of "+swept, len(r.Sweep))
}

func sweepCurves(r *view.Report) []page.Block {
	curves := page.Curves{YLabel: "Calibrated factor"}
	for _, factor := range r.FreeFactors() {
		var x, values []float64
		for _, t := range r.Sweep {
			if t.Failure == "" {
				x = append(x, t.At)
				values = append(values, t.Factors.Number(factor))
			}
		}
		if len(x) < 2 || factor == r.Swept {
			continue
		}

		curves.Panels = append(curves.Panels, page.Panel{
			Title:  page.Symbol(factor),
			XLabel: inputInWords(r.Swept),
			X:      x,
			Series: []page.Series{{Name: "Calibrated", IsOutcome: true, Values: values}},
			Target: math.NaN(),
		})
	}
	return charts.WithCaption(curves, "Each factor")
}
