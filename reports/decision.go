package reports

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// decisionInBrief is what a terminal shows of the analyses that were asked for.
func (r *report) decisionInBrief() (blocks []page.Block) {
	add := func(t page.Table, most int) {
		if t.Most = most; t.Count > 0 {
			blocks = append(blocks, page.Paragraph(t.Caption+":"), t)
		}
	}
	if r.Rounded != nil && r.freeFactors() != nil {
		add(r.alternativeTable(), 12)
	}
	add(r.assumptionTable("How far each assumption, at its low and its high value, moves the factors", r.Assumptions, 3), 8)
	add(r.assumptionTable("How far the ends of each range move the factors", r.Ranges, 3), 8)
	add(r.sweepTable(), 25)
	add(r.materialCurveTable(), 25)
	return blocks
}

// trialColumns shows the free factors and the figures of some trials.
func (r *report) trialColumns(trials []calibration.Trial, format func(float64) page.Number, withObjective bool) (columns []column) {
	for _, name := range r.freeFactors() {
		columns = append(columns, column{page.Symbol(name), func(i int) any { return format(trials[i].Factors.Number(name)) }})
	}
	if withObjective {
		columns = append(columns, column{"Objective", func(i int) any { return r.objectiveFormat().Of(trials[i].Objective) }})
	}
	columns = append(columns, column{"Mean β", func(i int) any { return page.ThreeDecimals.Of(trials[i].Beta.Mean) }},
		column{"Lowest β", func(i int) any { return page.ThreeDecimals.Of(trials[i].Beta.Min) }})
	if r.hasRules() {
		columns = append(columns, column{r.materialLabel(), func(i int) any { return page.Change.Of(trials[i].Material - 1) }})
	}
	if slices.ContainsFunc(trials, func(t calibration.Trial) bool { return limitInWords(t) != "" }) {
		columns = append(columns, column{"Note", func(i int) any { return limitInWords(trials[i]) }})
	}
	return columns
}

func limitInWords(t calibration.Trial) string {
	switch {
	case t.Failure != "":
		return "no answer"
	case !t.IsMet:
		return "not met"
	case t.AtBound != nil:
		return "at a bound"
	}
	return ""
}

func (r *report) bestInWords() string {
	if r.RoundingIsExact {
		return "the best set"
	}
	return "the best set that was found"
}

func (r *report) alternativeTable() page.Table {
	trials, labels := slices.Clone(r.Alternatives), []string{"best"}
	for i := 1; i < len(trials); i++ {
		labels = append(labels, fmt.Sprint("next ", i))
	}
	if r.Nearest != nil {
		i := slices.IndexFunc(trials, func(t calibration.Trial) bool {
			return !slices.ContainsFunc(r.freeFactors(), func(name string) bool { return t.Factors.Number(name) != r.Nearest.Factors.Number(name) })
		})
		if i < 0 {
			trials, labels = append(trials, *r.Nearest), append(labels, "nearest")
		} else {
			labels[i] += ", nearest"
		}
	}
	format := page.TwoDecimals.Of
	if hundredths := 100 * r.Goal.Step; math.Abs(hundredths-math.Round(hundredths)) > 1e-9 {
		format = page.AsWritten.Of
	}
	caption := "The best sets in steps of " + page.AsWritten.Of(r.Goal.Step).String()
	if !r.RoundingIsExact {
		caption += " that were found; a better one may exist"
	}
	return tableOf(caption, len(trials), append([]column{{"Set", func(i int) any { return labels[i] }}}, r.trialColumns(trials, format, true)...))
}

func (r *report) rounding() page.Section {
	if r.Rounded == nil || r.freeFactors() == nil {
		return page.Section{}
	}
	text := "The sets below are the best among all multiples of the step within the bounds."
	if !r.RoundingIsExact {
		text = "There are too many multiples of the step to rule out every other set, so these are the best that were found."
	}
	if demands := r.demandsInWords(); demands != "" && r.Alternatives[0].IsMet {
		text += " Those that are ranked meet what is required: " + demands + "."
	}
	text += " The set marked “nearest” is what rounding each calibrated factor by itself would give. The factors offset each other, so it is often not the best."
	return page.Section{Title: "Round values", Blocks: []page.Block{page.Paragraph(text), r.alternativeTable()}}
}

func (r *report) materialCurveTable() page.Table {
	trials := r.MaterialCurve
	return tableOf("The least material for each floor", len(trials),
		append([]column{{"Floor", func(i int) any { return page.ThreeDecimals.Of(trials[i].At) }}}, r.trialColumns(trials, factorCell, false)...))
}

func (r *report) materialSection() page.Section {
	if r.MaterialCurve == nil {
		return page.Section{}
	}
	text := "For each floor, the factors are those within the bounds that need the least material while no situation falls below it."
	panel := page.Panel{XLabel: "Floor: the lowest β of any situation", Target: math.NaN(), Series: []page.Series{{Name: "Least material", IsOutcome: true}}}
	for _, t := range r.MaterialCurve {
		panel.X, panel.Series[0].Values = append(panel.X, t.At), append(panel.Series[0].Values, 100*(t.Material-1))
		if t.At == r.Current.Beta.Min {
			text += fmt.Sprintf(" At the current code's lowest β of %s, the material could change by %s.", page.TwoDecimals.Of(t.At), page.Change.Of(t.Material-1))
		}
	}
	for _, v := range []view{r.views[0], r.last()} {
		panel.Marks = append(panel.Marks, page.Mark{Name: capital(v.name) + " factors", X: v.set.Beta.Min, Y: 100 * (v.set.Material - 1)})
	}
	return page.Section{Title: "Material against safety", Blocks: []page.Block{page.Paragraph(text),
		page.Curves{Caption: "The least material against the floor", YLabel: "Change in material, %", Panels: []page.Panel{panel}}, r.materialCurveTable()}}
}
