package fitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/render/page"
)

const (
	// maxPoints is about how many values a plot shows.
	maxPoints = 400
	// maxCurves is how many distributions a probability plot shows.
	maxCurves = 3
)

// plottedRanks returns which of n sorted values to draw: all in the tails, and of a large sample some between.
func plottedRanks(n int) (ranks []int) {
	stride := 2*n/maxPoints + 1
	for i := range n {
		isInTail := min(i, n-1-i) < maxPoints/4
		if isInTail || i%stride == 0 {
			ranks = append(ranks, i)
		}
	}
	return ranks
}

func (r *Result) plot() page.Block {
	if r.isModel() {
		return r.modelPlot()
	}
	return r.probabilityPlot()
}

// probabilityPlot draws the sample on normal probability paper, with the fitted distribution and its best rivals.
// The plotting position is i/(n + 1) (Weibull, 1939).
func (r *Result) probabilityPlot() page.Block {
	panel := page.Panel{
		XLabel: "Standard normal value Φ⁻¹(p)",
		Target: math.NaN(),
		Series: []page.Series{
			{Name: "Values", IsPoints: true, Shade: 2},
			{Name: "Fitted " + page.LawInWords(r.Law), IsOutcome: true},
		},
		Marks: []page.Mark{{Name: "Characteristic value", X: gauss.Quantile(r.Fractile), Y: r.Characteristic}},
	}

	// Each series after the first has a quantile function.
	quantiles := []func(float64) float64{r.Fit.Distribution.Quantile}
	for _, c := range r.Candidates {
		if c.Law != r.Law && len(quantiles) < maxCurves {
			panel.Series = append(panel.Series, page.Series{Name: page.LawInWords(c.Law), Shade: 2*len(quantiles) - 1})
			quantiles = append(quantiles, c.Distribution.Quantile)
		}
	}

	addPoint := func(p, value float64) {
		panel.X = append(panel.X, gauss.Quantile(p))
		panel.Series[0].Values = append(panel.Series[0].Values, value)
		for k, quantile := range quantiles {
			panel.Series[k+1].Values = append(panel.Series[k+1].Values, quantile(p))
		}
	}

	// The curves reach a little beyond the values at each end.
	sorted := slices.Sorted(slices.Values(r.Values))
	edge := min(0.01, 0.3/float64(len(sorted)))
	addPoint(edge, math.NaN())
	for _, i := range plottedRanks(len(sorted)) {
		addPoint(float64(i+1)/float64(len(sorted)+1), sorted[i])
	}
	addPoint(1-edge, math.NaN())

	return page.Curves{
		Caption: "Probability plot, with the value of rank i at p = i/(n + 1). " +
			"A normal distribution is a straight line",
		YLabel: page.Plain(r.Column),
		Panels: []page.Panel{panel},
	}
}

// modelPlot draws the tests against their predictions, with three lines through the origin.
func (r *Result) modelPlot() page.Block {
	order := make([]int, len(r.Values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.Predictions[a], r.Predictions[b]) })

	// The first point is the origin, which has no test.
	predictions := []float64{0}
	tests := []float64{math.NaN()}
	for _, i := range plottedRanks(len(order)) {
		predictions = append(predictions, r.Predictions[order[i]])
		tests = append(tests, r.Values[order[i]])
	}

	line := func(slope float64) (values []float64) {
		for _, x := range predictions {
			values = append(values, slope*x)
		}
		return values
	}
	panel := page.Panel{
		XLabel: page.Plain(r.Predicted),
		X:      predictions,
		Target: math.NaN(),
		Series: []page.Series{
			{Name: "Tests", IsPoints: true, Shade: 2, Values: tests},
			{Name: "Bias × prediction", IsOutcome: true, Values: line(r.Model.Bias)},
			{Name: "Characteristic value", Shade: 1, Values: line(r.Characteristic)},
			{Name: "Design value", Shade: 3, Values: line(r.Design)},
		},
	}
	return page.Curves{
		Caption: "The tests against their predictions",
		YLabel:  page.Plain(r.Column),
		Panels:  []page.Panel{panel},
	}
}
