package charts

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// mostPanels is the limit in one figure.
const mostPanels = 24

// orderLabel names an axis along which the situations stand in their own order.
const orderLabel = "Situation"

// BetaCurves shows β in a panel for each family, against the parameter that moves it most.
func BetaCurves(r *view.Report) []page.Block {
	curves := page.Curves{YLabel: "β", SharesY: true}
	for _, f := range r.Families {
		if f.End-f.First > 1 {
			along := bestAxis(f, r.Stages[0].Situations[f.First:f.End], view.Beta)
			p := panel(r, along, f.First, f.End, view.Beta)
			p.Title = page.Plain(f.Name)
			p.Target = f.Target
			curves.Panels = append(curves.Panels, p)
		}
		if len(curves.Panels) > mostPanels {
			break
		}
	}
	return WithCaption(curves, "β")
}

// FactorCurves shows each variable's partial factor, against the parameter that moves that of the most important
// variable most.
func FactorCurves(r *view.Report) []page.Block {
	if len(r.Outcome) == 1 {
		return nil
	}

	family := r.Families[0]
	mostImportant := byImportance(r)[0]
	along := bestAxis(family, r.Outcome[family.First:family.End], view.PartialFactorOf(mostImportant))

	curves := page.Curves{YLabel: "Partial factor"}
	for _, name := range r.Variables[:min(len(r.Variables), mostPanels+1)] {
		p := panel(r, along, 0, len(r.Outcome), view.PartialFactorOf(name))
		p.Title = page.Symbol(name)
		if len(p.X) > 1 {
			curves.Panels = append(curves.Panels, p)
		}
	}
	return WithCaption(curves, "The partial factor of each variable")
}

// panel shows the mean of a quantity in each stage, over the situations from first up to end. The first and the
// last stage have a band from its lowest to its highest value.
func panel(r *view.Report, along axis, first, end int, of view.Quantity) page.Panel {
	p := page.Panel{XLabel: cmp.Or(page.Symbol(along.parameter), orderLabel), Target: math.NaN()}
	for i, stage := range r.Stages {
		x, tallies := along.group(stage.Situations[first:end], of)
		p.X = x

		series := Series(r, i, "mean")
		for _, t := range tallies {
			series.Values = append(series.Values, t.Mean())
			series.Lows = append(series.Lows, t.Min)
			series.Highs = append(series.Highs, t.Max)
		}
		if slices.Equal(series.Lows, series.Highs) || (i > 0 && !series.IsOutcome) {
			series.Lows, series.Highs = nil, nil
		}
		p.Series = append(p.Series, series)
	}
	return p
}

// WithCaption finishes some curves: it says what they show against what, and drops the panels that are too many.
func WithCaption(curves page.Curves, what string) []page.Block {
	if len(curves.Panels) == 0 {
		return nil
	}

	label := curves.Panels[0].XLabel
	switch {
	case label == orderLabel:
		curves.Caption = what + " across the situations"
	case slices.ContainsFunc(curves.Panels, func(p page.Panel) bool { return p.XLabel != label }):
		curves.Caption = what + " against the parameter that moves it most"
	default:
		curves.Caption = what + " against " + label
	}

	if len(curves.Panels) > mostPanels {
		curves.Panels = curves.Panels[:mostPanels]
		curves.Caption += fmt.Sprintf(" (the first %d)", mostPanels)
	}
	return []page.Block{curves}
}
