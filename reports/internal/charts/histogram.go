package charts

import (
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Histogram shows the weighted distribution of β in each stage.
func Histogram(r *view.Report) []page.Block {
	const fewestSituations = 8
	if len(r.Outcome) < fewestSituations || r.IsOnTarget() {
		return nil
	}

	var series []page.Series
	var lists [][]calibration.Situation
	for i, stage := range r.Stages {
		series = append(series, Series(r, i, "share of the weight"))
		lists = append(lists, stage.Situations)
	}

	target := math.NaN()
	if r.HasOneTarget() {
		target = r.Target
	}
	return []page.Block{HistogramOf(series, lists, target)}
}

// HistogramOf fills each series from its list of situations. A target of NaN is not drawn.
func HistogramOf(series []page.Series, lists [][]calibration.Situation, target float64) page.Histogram {
	var span view.Tally
	for _, situations := range lists {
		betas := view.TallyOf(situations, view.Beta)
		span.Add(betas.Min, 1)
		span.Add(betas.Max, 1)
	}

	width := binWidth(span.Max-span.Min, len(lists[0]))
	// A β on the edge of two bins, as one at a floor or at its target often is, counts in the upper.
	start := math.Floor((span.Min+tie.Tolerance)/width) * width
	binOf := func(beta float64) int { return max(0, int((beta+tie.Tolerance-start)/width)) }

	for i, situations := range lists {
		series[i].Values = make([]float64, binOf(span.Max)+1)
		for k := range situations {
			s := &situations[k]
			if view.IsFinite(s.Beta) {
				series[i].Values[binOf(s.Beta)] += s.Weight
			}
		}
	}

	return page.Histogram{
		Caption: "The weighted distribution of β",
		XLabel:  "β",
		Start:   start,
		Width:   width,
		Target:  target,
		Series:  series,
	}
}

// binWidth is the first of 0.01, 0.02, 0.05, 0.1 … that gives n situations no more than 2√n + 2 bins.
func binWidth(extent float64, situations int) float64 {
	const mostBins = 30
	bins := min(mostBins, 2*math.Sqrt(float64(situations))+2)

	growth := [...]float64{2, 2.5, 2}
	width := 0.01
	for i := 0; extent/width > bins; i++ {
		width *= growth[i%len(growth)]
	}
	return width
}
