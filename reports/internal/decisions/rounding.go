package decisions

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

func wereRounded(r *view.Report) bool { return r.Rounded != nil && r.FreeFactors() != nil }

// Rounding is the section on the best factors that are multiples of a step.
func Rounding(r *view.Report) page.Section {
	if !wereRounded(r) {
		return page.Section{}
	}

	var text view.Sentences
	if r.RoundingIsExact {
		text.Add("The sets below are the best among all multiples of the step within the bounds.")
	} else {
		text.Add("There are too many multiples of the step to rule out every other set, " +
			"so these are the best that were found.")
	}
	requirements := r.RequirementsInWords()
	if requirements != "" && r.Alternatives[0].IsMet {
		text.Addf("Those that are ranked meet what is required: %s.", requirements)
	}
	text.Add("The set marked “nearest” is what rounding each calibrated factor by itself would give.")
	text.Add("The factors offset each other, so it is often not the best.")

	return page.Section{Title: "Round values", Blocks: []page.Block{text.Paragraph(), roundSetTable(r)}}
}

func roundSetTable(r *view.Report) page.Table {
	sets, labels := roundSets(r)

	format := page.TwoDecimals
	hundredths := 100 * r.Goal.Step
	if math.Abs(hundredths-math.Round(hundredths)) > 1e-9 { // the step needs more decimals
		format = page.AsWritten
	}

	var columns view.Columns
	columns.Add("Set", func(i int) any { return labels[i] })
	columns = append(columns, trialTable{trials: sets, factorCell: format.Of, withObjective: true}.columns(r)...)

	caption := "The best sets in steps of " + page.AsWritten.Of(r.Goal.Step).String()
	if !r.RoundingIsExact {
		caption += " that were found; a better one may exist"
	}
	return columns.Table(caption, len(sets))
}

// roundSets returns the best sets in their order, and then the nearest one unless it is among them.
func roundSets(r *view.Report) (sets []calibration.Trial, labels []string) {
	sets = slices.Clone(r.Alternatives)
	labels = []string{"best"}
	for i := 1; i < len(sets); i++ {
		labels = append(labels, fmt.Sprint("next ", i))
	}
	if r.Nearest == nil {
		return sets, labels
	}

	nearest := slices.IndexFunc(sets, func(set calibration.Trial) bool {
		differs := func(factor string) bool { return set.Factors.Number(factor) != r.Nearest.Factors.Number(factor) }
		return !slices.ContainsFunc(r.FreeFactors(), differs)
	})
	if nearest < 0 {
		return append(sets, *r.Nearest), append(labels, "nearest")
	}
	labels[nearest] += ", nearest"
	return sets, labels
}
