package results

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/charts"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Reliability is the section on how β varies over the situations. For a design it is on the partial factors.
func Reliability(r *view.Report) page.Section {
	const fewSituations = 20 // among which the lowest need no table of their own

	if len(r.Outcome) == 1 {
		return page.Section{} // the first page has it all
	}
	if r.IsDesign() {
		return partialFactorSection(r)
	}

	title := "Reliability"
	if r.Calibrated != nil {
		title = "Reliability before and after"
	}

	blocks := slices.Concat(charts.BetaCurves(r), FamilyTable(r), charts.Histogram(r))
	if len(r.Outcome) > fewSituations {
		blocks = append(blocks, lowestTable(r))
	}
	if r.HasChoiceOfRules() {
		blocks = append(blocks, ruleTable(r))
	}
	return page.Section{Title: title, Blocks: blocks}
}

// FamilyTable has the mean, the lowest and the highest β of each family, in the first and the last stage.
func FamilyTable(r *view.Report) []page.Block {
	if !r.HasFamilies() || r.IsOnTarget() {
		return nil
	}

	columns := r.FamilyColumns()
	if r.HasTarget() && !r.HasOneTarget() {
		columns.AddNumbers("Target", page.TwoDecimals, func(i int) float64 { return r.Families[i].Target })
	}

	stages := []view.Stage{r.Stages[0]}
	if len(r.Stages) > 1 {
		stages = append(stages, r.Final())
	}
	add := func(title string, statistic func(view.Tally) float64) {
		for _, stage := range stages {
			columns.AddNumbers(stage.Label(title), page.TwoDecimals, func(i int) float64 {
				f := r.Families[i]
				return statistic(view.TallyOf(stage.Situations[f.First:f.End], view.Beta))
			})
		}
	}
	add("Mean β", view.Tally.Mean)
	add("Lowest β", func(t view.Tally) float64 { return t.Min })
	add("Highest β", func(t view.Tally) float64 { return t.Max })

	return []page.Block{columns.Table("β by family", len(r.Families))}
}

// ruleTable gives the share of the weight that each rule or combination governs.
func ruleTable(r *view.Report) page.Table {
	var names []string
	for _, stage := range r.Stages {
		for i := range stage.Situations {
			name := r.Governing(&stage.Situations[i])
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)

	var columns view.Columns
	columns.Add("Governed by", func(i int) any { return page.Plain(names[i]) })
	for _, stage := range r.Stages {
		columns.AddNumbers(stage.Label("Share of the weight"), page.Percent, func(i int) float64 {
			isGoverned := func(s *calibration.Situation) bool { return r.Governing(s) == names[i] }
			return view.WeightOf(stage.Situations, isGoverned)
		})
	}
	return columns.Table("What governs the size", len(names))
}
