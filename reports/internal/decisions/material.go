package decisions

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// MaterialTable has the change in material that the new factors make in each family.
func MaterialTable(r *view.Report) []page.Block {
	if !r.HasFamilies() || !r.HasRules() || r.Calibrated == nil {
		return nil
	}

	columns := r.FamilyColumns()
	for _, stage := range r.Stages[1:] {
		columns.AddNumbers(stage.Label(r.MaterialLabel()), page.Change, func(i int) float64 {
			return stage.Set.Families[i].Material - 1
		})
	}

	caption := fmt.Sprintf("%s by family: the weighted mean of the new %s over the current one",
		r.MaterialLabel(), r.MaterialMeasure())
	return []page.Block{columns.Table(caption, len(r.Families))}
}

// Material is the section on the least material for each floor on β.
func Material(r *view.Report) page.Section {
	if r.MaterialCurve == nil {
		return page.Section{}
	}

	var text view.Sentences
	text.Add("For each floor, the factors are those within the bounds that need the least material " +
		"while no situation falls below it.")
	for _, t := range r.MaterialCurve {
		if t.At == r.Current.Beta.Min {
			text.Addf("At the current code's lowest β of %s, the material could change by %s.",
				page.TwoDecimals.Of(t.At), page.Change.Of(t.Material-1))
		}
	}

	return page.Section{
		Title:  "Material against safety",
		Blocks: []page.Block{text.Paragraph(), materialChart(r), materialCurveTable(r)},
	}
}

// materialChart shows the curve, and marks where the current and the final factors lie.
func materialChart(r *view.Report) page.Curves {
	percentChange := func(ratio float64) float64 { return 100 * (ratio - 1) }

	panel := page.Panel{XLabel: "Floor: the lowest β of any situation", Target: math.NaN()}
	series := page.Series{Name: "Least material", IsOutcome: true}
	for _, t := range r.MaterialCurve {
		panel.X = append(panel.X, t.At)
		series.Values = append(series.Values, percentChange(t.Material))
	}
	panel.Series = []page.Series{series}

	for _, stage := range []view.Stage{r.Stages[0], r.Final()} {
		panel.Marks = append(panel.Marks, page.Mark{
			Name: view.Capital(stage.Name) + " factors",
			X:    stage.Set.Beta.Min,
			Y:    percentChange(stage.Set.Material),
		})
	}

	return page.Curves{
		Caption: "The least material against the floor",
		YLabel:  "Change in material, %",
		Panels:  []page.Panel{panel},
	}
}

func materialCurveTable(r *view.Report) page.Table {
	trials := r.MaterialCurve

	var columns view.Columns
	columns.AddNumbers("Floor", page.ThreeDecimals, func(i int) float64 { return trials[i].At })
	columns = append(columns, trialTable{trials: trials, factorCell: view.FactorCell}.columns(r)...)
	return columns.Table("The least material for each floor", len(trials))
}
