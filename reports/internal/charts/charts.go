// Package charts makes the charts of a result: β and the partial factors against a parameter, the distribution of β,
// and the importance of the variables. A function returns no block if its chart would show nothing.
package charts

import (
	"cmp"
	"slices"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// All returns every chart of a result, for the summary of a workbook.
func All(r *view.Report) []page.Block {
	var curves []page.Block
	if r.IsDesign() {
		curves = FactorCurves(r)
	}
	if !r.IsOnTarget() {
		curves = append(curves, BetaCurves(r)...)
	}
	return slices.Concat(Histogram(r), curves, ImportanceBars(r))
}

// Series starts the series of the stage at an index. The only stage of a result has no name, and takes the given one.
func Series(r *view.Report, stage int, unnamed string) page.Series {
	return page.Series{
		Name:      view.Capital(cmp.Or(r.Stages[stage].Name, unnamed)),
		IsOutcome: stage == len(r.Stages)-1,
		Shade:     stage,
	}
}
