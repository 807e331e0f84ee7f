package fitting

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// About how many values a chart shows: in order of size, and as a cloud.
const (
	mostPoints  = 400
	mostInCloud = 1000
)

// How many other distributions a probability plot shows.
const (
	alone      = 0
	withRivals = 2
)

// plottedRanks returns which of n sorted values to draw: all in the tails, and of a large sample some between.
func plottedRanks(n int) (ranks []int) {
	stride := 2*n/mostPoints + 1
	for i := range n {
		isInTail := min(i, n-1-i) < mostPoints/4
		if isInTail || i%stride == 0 || n <= mostPoints {
			ranks = append(ranks, i)
		}
	}
	return ranks
}

// plottedRows returns which values to draw in a cloud: all, or rows at even steps with the lowest and the highest.
func plottedRows(values []float64, most int) (rows []int) {
	size := max(-slices.Min(values), slices.Max(values), math.SmallestNonzeroFloat64)
	lowest := tie.Lowest(values, func(x float64) float64 { return x / size })
	highest := tie.Highest(values, func(x float64) float64 { return x / size })
	for i := range values {
		startsStep := i*most%len(values) < most
		if startsStep || i == lowest || i == highest {
			rows = append(rows, i)
		}
	}
	return rows
}

// thinningInWords ends the caption of a cloud of n values.
func thinningInWords(n int) string {
	if n <= mostInCloud {
		return ""
	}
	return fmt.Sprintf(". Of the %d values, about %d are drawn: rows at even steps, the lowest and the highest",
		n, mostInCloud)
}

func isCensored(s dataset.Sample, i int) bool { return s.IsCensored != nil && s.IsCensored[i] }

// boundsSeries is for the values that are only lower bounds.
func boundsSeries(shade int) page.Series {
	return page.Series{Name: "Did not fail", IsPoints: true, AreBounds: true, Shade: shade}
}

// addPoint passes over one that does not exist.
func addPoint(s *page.Series, x, y float64) {
	if math.Abs(x)+math.Abs(y) < math.Inf(1) {
		s.X = append(s.X, x)
		s.Values = append(s.Values, y)
	}
}

// positions ranks the values. Ratios are rounded first, so that the last bit of a prediction does not decide between
// a failure and a test that did not fail.
func (f *sampleFit) positions() []estimate.Position {
	s := f.sample
	if s.Predictions != nil && s.IsCensored != nil {
		s.Values = slices.Clone(s.Values)
		for i, ratio := range s.Values {
			s.Values[i] = float64(float32(tie.Nudge(ratio)))
		}
	}
	return estimate.Positions(s)
}

// plottedProbability keeps a censored value below all failures on the paper.
func plottedProbability(at estimate.Position, n int) float64 { return max(at.P, 0.5/float64(n+1)) }

// probabilityPlot draws the sample on normal probability paper, with the fitted distribution and its best rivals.
func (f *sampleFit) probabilityPlot(rivals int) page.Curves {
	const steps = 40

	values := page.Series{Name: "Values", IsPoints: true, Shade: 2}
	bounds := boundsSeries(3)
	positions := f.positions()
	for _, i := range plottedRanks(len(positions)) {
		at := positions[i]
		if at.IsCensored {
			addPoint(&bounds, gauss.Quantile(plottedProbability(at, len(positions))), at.Value)
		} else {
			addPoint(&values, gauss.Quantile(at.P), at.Value)
		}
	}

	// The curves reach a little beyond the values at each end.
	reach := -gauss.Quantile(min(0.01, 0.3/float64(len(positions))))
	curve := func(s page.Series, quantile func(float64) float64) page.Series {
		for i := range steps + 1 {
			u := reach * float64(2*i-steps) / steps
			addPoint(&s, u, quantile(gauss.CDF(u)))
		}
		return s
	}

	fitted := page.Series{Name: "Fitted " + page.LawInWords(f.estimate.Law), IsOutcome: true}
	series := []page.Series{values, bounds, curve(fitted, f.quantileOf(f.estimate.Fit))}
	shades := []int{1, 4}[:rivals]
	for _, c := range f.candidates {
		if c.Law != f.estimate.Law && len(shades) > 0 {
			series = append(series, curve(page.Series{Name: page.LawInWords(c.Law), Shade: shades[0]}, f.quantileOf(c)))
			shades = shades[1:]
		}
	}

	caption := "Probability plot, with the value of rank i at p = i/(n + 1). A normal distribution is a straight line"
	if f.hasCensored() {
		caption += ". A test that did not fail stands at the last failure below it, and passes its rank on"
	}
	mark := page.Mark{
		Name: "Characteristic value",
		X:    gauss.Quantile(f.fractiles.characteristic),
		Y:    f.values.characteristic,
	}
	return page.Curves{
		Caption: caption,
		YLabel:  f.valueLabel(),
		Panels: []page.Panel{{
			XLabel: "Standard normal value Φ⁻¹(p)",
			Target: math.NaN(),
			Series: series,
			Marks:  []page.Mark{mark},
		}},
	}
}
