package evidence

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/render/page"
)

const mostPlotted = 400

// plotted returns the places of the values to draw: all of the tails, and of a large sample some of those between.
func plotted(n int) (places []int) {
	for i := range n {
		if min(i, n-1-i) < mostPlotted/4 || i%(2*n/mostPlotted+1) == 0 {
			places = append(places, i)
		}
	}
	return places
}

func (r *Result) plot() page.Block {
	if r.isModel() {
		return r.modelPlot()
	}
	sorted := slices.Sorted(slices.Values(r.Values))
	panel := page.Panel{XLabel: "Standard normal value Φ⁻¹(p)", Target: math.NaN(),
		Series: []page.Series{{Name: "Values", IsPoints: true, Shade: 2}, {Name: "Fitted " + page.LawInWords(r.Law), IsOutcome: true}}}
	fitted := []func(float64) float64{r.Fit.Distribution.Quantile}
	for _, c := range r.Candidates {
		if c.Law != r.Law && len(fitted) < 3 {
			panel.Series, fitted = append(panel.Series, page.Series{Name: page.LawInWords(c.Law), Shade: 2*len(fitted) - 1}), append(fitted, c.Distribution.Quantile)
		}
	}
	add := func(p, value float64) {
		panel.X, panel.Series[0].Values = append(panel.X, gauss.Quantile(p)), append(panel.Series[0].Values, value)
		for k, quantile := range fitted {
			panel.Series[k+1].Values = append(panel.Series[k+1].Values, quantile(p))
		}
	}
	edge := min(0.01, 0.3/float64(len(sorted)))
	add(edge, math.NaN())
	for _, i := range plotted(len(sorted)) {
		add(float64(i+1)/float64(len(sorted)+1), sorted[i])
	}
	add(1-edge, math.NaN())
	panel.Marks = []page.Mark{{Name: "Characteristic value", X: gauss.Quantile(r.Fractile), Y: r.Characteristic}}
	return page.Curves{Caption: "Probability plot, with the value of rank i at p = i/(n + 1). A normal distribution is a straight line", YLabel: page.Plain(r.Column), Panels: []page.Panel{panel}}
}

func (r *Result) modelPlot() page.Block {
	order := make([]int, len(r.Values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.Predictions[a], r.Predictions[b]) })
	panel := page.Panel{XLabel: page.Plain(r.Predicted), X: []float64{0}, Target: math.NaN(), Series: []page.Series{{Name: "Tests", IsPoints: true, Shade: 2, Values: []float64{math.NaN()}},
		{Name: "Bias × prediction", IsOutcome: true}, {Name: "Characteristic value", Shade: 1}, {Name: "Design value", Shade: 3}}}
	for _, i := range plotted(len(order)) {
		panel.X, panel.Series[0].Values = append(panel.X, r.Predictions[order[i]]), append(panel.Series[0].Values, r.Values[order[i]])
	}
	for k, slope := range []float64{r.Model.Bias, r.Characteristic, r.Design} {
		for _, x := range panel.X {
			panel.Series[k+1].Values = append(panel.Series[k+1].Values, slope*x)
		}
	}
	return page.Curves{Caption: "The tests against their predictions", YLabel: page.Plain(r.Column), Panels: []page.Panel{panel}}
}
