package results

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/charts"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Years is the section that follows the lowest situation's β through the reference period.
func Years(r *view.Report) page.Section {
	lowest := lowestWith(r, hasLife)
	if lowest < 0 || len(r.Outcome[lowest].Life.Ages) < 2 {
		return page.Section{}
	}

	blocks := []page.Block{yearsOpening(r, &r.Outcome[lowest])}
	blocks = append(blocks, yearCharts(r, lowest)...)
	blocks = append(blocks, yearTable(r, r.Outcome[lowest].Life))
	if len(r.Outcome) > 1 {
		blocks = append(blocks, endOfPeriodTable(r))
	}
	return page.Section{Title: "Through the years", Blocks: blocks}
}

func yearsOpening(r *view.Report, s *calibration.Situation) page.Paragraph {
	var text view.Sentences
	text.Add("The cumulative β is for failure at any time from the start of the period.")
	text.Add("The yearly β is for failure within one year, given survival until then.")
	if view.HasActionsInTime(s) {
		text.Add("That cannot be computed where loads take turns to lead.")
	}

	if s.Life.Method == "form" {
		text.Add("The values are by FORM.")
	} else {
		text.Add("The values follow FORM, moved to agree with the full integral at three ages, to about ±0.02.")
	}
	if len(r.Outcome) > 1 {
		text.Addf("They are shown for “%s”, which has the lowest β.", page.Plain(s.ID))
	}
	return text.Paragraph()
}

// yearCharts show the cumulative and the yearly β of the situation at an index. That of the study's aim is first.
func yearCharts(r *view.Report, situation int) []page.Block {
	aims := []string{"cumulative", "yearly"}
	if r.Aim == "yearly" {
		slices.Reverse(aims)
	}

	var blocks []page.Block
	for _, aim := range aims {
		panel := yearPanel(r, situation, aim)
		outcome := panel.Series[len(r.Stages)-1].Values
		if slices.ContainsFunc(outcome, func(beta float64) bool { return !math.IsNaN(beta) }) {
			blocks = append(blocks, page.Curves{
				Caption: "The " + aim + " β against age",
				YLabel:  "β",
				Panels:  []page.Panel{panel},
			})
		}
	}
	return blocks
}

// yearPanel has a series for each stage, and for a process those of one instant and of PHI2.
func yearPanel(r *view.Report, situation int, aim string) page.Panel {
	life := r.Outcome[situation].Life
	panel := page.Panel{XLabel: "Age, years", X: life.Ages, Target: math.NaN()}
	if aim == r.Aim {
		panel.Target = r.Outcome[situation].Target
	}

	for k, stage := range r.Stages {
		series := charts.Series(r, k, aim)
		if aim == "yearly" {
			series.Values = stage.Situations[situation].Life.Yearly
		} else {
			series.Values = stage.Situations[situation].Life.Cumulative
		}
		panel.Series = append(panel.Series, series)
	}

	if aim == "cumulative" && life.Instant != nil {
		panel.Series = append(panel.Series,
			page.Series{Name: "At one instant", Shade: 2, Values: life.Instant},
			page.Series{Name: "PHI2, a lower bound", Shade: 3, Values: life.Bound})
	}
	return panel
}

func yearTable(r *view.Report, life *calibration.Life) page.Table {
	shown := shownAges(life)

	var columns view.Columns
	add := func(title string, format page.Format, values []float64) {
		columns.AddNumbers(title, format, func(i int) float64 { return values[shown[i]] })
	}
	add("Age, years", page.AsWritten, life.Ages)
	add("Cumulative β", page.TwoDecimals, life.Cumulative)
	add("Yearly β", page.TwoDecimals, life.Yearly)
	if life.Instant != nil {
		add("β at one instant", page.TwoDecimals, life.Instant)
		add("PHI2 bound", page.TwoDecimals, life.Bound)
	}
	return columns.Table(r.Final().Label("β by age"), len(shown))
}

// shownAges returns the indices of about a dozen ages, with the first, the last, and that at which the target is
// crossed.
func shownAges(life *calibration.Life) []int {
	const dozen = 12

	stride := 1
	for _, longer := range []int{2, 5, 10} {
		if len(life.Ages) > dozen*stride {
			stride = longer
		}
	}

	var shown []int
	for i, age := range life.Ages {
		if i == 0 || (i+1)%stride == 0 || i == len(life.Ages)-1 || age == life.BelowTarget {
			shown = append(shown, i)
		}
	}
	return shown
}

// endOfPeriodTable has a row for each situation that was followed through the years.
func endOfPeriodTable(r *view.Report) page.Table {
	var rows [][]any
	for i := range r.Outcome {
		s := &r.Outcome[i]
		if hasLife(s) {
			rows = append(rows, []any{
				page.Plain(s.ID),
				atEnd(s.Life.Cumulative),
				atEnd(s.Life.Yearly),
				view.NumberOr(page.AsWritten, math.Ceil(s.Life.BelowTarget), "–"),
			})
		}
	}

	caption := "Each situation at the end of the period"
	if len(rows) < len(r.Outcome) {
		caption = "The lowest situations at the end of the period"
	}
	titles := []string{"Situation", "Cumulative β", "β in the last year", "Below the target from year"}
	return page.NewTable(r.Final().Label(caption), titles, rows)
}
