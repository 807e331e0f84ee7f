package charts

import (
	"fmt"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// ImportanceBars shows each variable's share of the uncertainty, in each stage.
func ImportanceBars(r *view.Report) []page.Block {
	const mostBars = 15
	if !r.Has(view.HasDesignPoint) {
		return nil
	}

	bars := page.Bars{Caption: "The importance of each variable", XLabel: "Importance, α²"}
	if r.HasCorrelation() {
		bars.XLabel = "Importance, from the vector γ"
	}
	names := byImportance(r)
	if len(names) > mostBars {
		names = names[:mostBars]
		bars.Caption = fmt.Sprintf("The %d most important variables", mostBars)
	}
	if len(r.Outcome) > 1 {
		bars.Caption += ", as a weighted mean over the situations"
	}

	for _, name := range names {
		bars.Labels = append(bars.Labels, page.Symbol(name))
	}
	for i, stage := range r.Stages {
		shares := meanImportance(stage.Situations)
		series := Series(r, i, "importance")
		for _, name := range names {
			series.Values = append(series.Values, shares[name])
		}
		bars.Series = append(bars.Series, series)
	}
	return []page.Block{bars}
}

// meanImportance is Σ w α² of each variable, with γ for α under correlation. A variable counts as unimportant in a
// family that does not have it.
func meanImportance(situations []calibration.Situation) map[string]float64 {
	shares := map[string]float64{}
	for i := range situations {
		for name, part := range situations[i].Importance.All() {
			shares[name] += situations[i].Weight * part * part
		}
	}
	return shares
}

// byImportance returns the variables with the most important first.
func byImportance(r *view.Report) []string {
	shares := meanImportance(r.Outcome)
	return tie.Descending(r.Variables, func(name string) float64 { return shares[name] })
}
