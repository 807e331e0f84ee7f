package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

func hasLife(s *calibration.Situation) bool  { return s.Life != nil }
func hasGiven(s *calibration.Situation) bool { return s.Given != nil }

func (r *report) hasConditions() bool {
	return slices.ContainsFunc(r.Families, func(f calibration.Family) bool { return len(f.Part.Given) > 0 })
}

// periodInWords says what every β is the index of.
func (r *report) periodInWords() string {
	text := "a reference period of " + page.Plain(r.Period)
	if r.Aim == "yearly" {
		text = "the worst single year of " + page.Plain(r.Period)
	}
	if r.Survived > 0 {
		text += fmt.Sprintf(", after %s years survived", page.AsWritten.Of(r.Survived))
	}
	if r.hasConditions() {
		text += ", given what is known to have held"
	}
	return text
}

// lowestWith returns the place of the lowest situation of the outcome that has a property, or −1.
func (r *report) lowestWith(property func(*calibration.Situation) bool) int {
	lowest := -1
	for i := range r.outcome {
		if s := &r.outcome[i]; property(s) && (lowest < 0 || s.Beta < r.outcome[lowest].Beta-1e-9) {
			lowest = i
		}
	}
	return lowest
}

func (r *report) subject(i int) string {
	text := ""
	if r.Calibrated != nil {
		text = "with the " + r.last().name + " factors, "
	}
	if len(r.outcome) > 1 {
		text += "in “" + page.Plain(page.Shorten(r.outcome[i].ID, 200)) + "”, "
	}
	return text
}

func last(values []float64) float64 { return values[len(values)-1] }

// chanceInWords never rounds up to certainty.
func chanceInWords(p float64) string {
	const nearlyAll = 0.999
	if p > nearlyAll {
		return "more than " + page.Weight.Of(nearlyAll).String()
	}
	return page.Weight.Of(p).String()
}

// evidenceInWords gives the course through the years and the worth of the conditions, for the lowest situation.
func (r *report) evidenceInWords() (paragraphs []page.Block) {
	two := page.TwoDecimals.Of
	if i := r.lowestWith(hasGiven); i >= 0 && !math.IsNaN(r.outcome[i].Given.BetaWithout) {
		s := &r.outcome[i]
		paragraphs = append(paragraphs, page.Paragraph(capital(fmt.Sprintf("%swhat is given takes β from %s to %s. Beforehand, it had a probability of %s.",
			r.subject(i), two(s.Given.BetaWithout), two(s.Beta), chanceInWords(s.Given.Probability)))))
	}
	i := r.lowestWith(hasLife)
	if i < 0 {
		return paragraphs
	}
	life, text := r.outcome[i].Life, r.subject(i)
	text += fmt.Sprintf("β is %s over the whole period", cmp.Or(two(last(life.Cumulative)).String(), "not known"))
	if yearly := two(last(life.Yearly)); yearly.Exists() && len(life.Ages) > 1 {
		text += fmt.Sprintf(", and %s in its last year", yearly)
	}
	if text += "."; !math.IsNaN(life.BelowTarget) {
		text += fmt.Sprintf(" The %s β falls below the target in year %s.", r.Aim, page.AsWritten.Of(math.Ceil(life.BelowTarget)))
	} else if !math.IsNaN(r.outcome[i].Target) {
		text += fmt.Sprintf(" The %s β does not fall below the target.", r.Aim)
	}
	if life.Instant != nil {
		text += fmt.Sprintf(" At the last instant, FORM gives %s. PHI2 only bounds β from below, %s, since it counts every crossing of a weak structure as a failure.",
			two(last(life.Instant)), cmp.Or(withPrefix("at ", two(last(life.Bound)).String()), "here not at all"))
	}
	return append(paragraphs, page.Paragraph(capital(text)))
}

func withPrefix(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

func (r *report) lifeSection() page.Section {
	i := r.lowestWith(hasLife)
	if i < 0 || len(r.outcome[i].Life.Ages) < 2 {
		return page.Section{}
	}
	life := r.outcome[i].Life
	text := "The cumulative β is for failure at any time from the start of the period. The yearly β is for failure within one year, given survival until then. "
	if isTimed(&r.outcome[i]) {
		text += "That cannot be computed where loads take turns to lead. "
	}
	if life.Method == "form" {
		text += "The values are by FORM."
	} else {
		text += "The values follow FORM, moved to agree with the full integral at three ages, to about ±0.02."
	}
	if len(r.outcome) > 1 {
		text += " They are shown for “" + page.Plain(r.outcome[i].ID) + "”, which has the lowest β."
	}
	blocks := slices.Concat([]page.Block{page.Paragraph(text)}, r.lifeCharts(i), []page.Block{r.yearTable(life)})
	if len(r.outcome) > 1 {
		blocks = append(blocks, r.lifeTable())
	}
	return page.Section{Title: "Through the years", Blocks: blocks}
}

func (r *report) lifeCharts(i int) (charts []page.Block) {
	own := r.outcome[i].Life
	for _, aim := range []string{"cumulative", "yearly"} {
		panel := page.Panel{XLabel: "Age, years", X: own.Ages, Target: math.NaN()}
		if aim == r.Aim {
			panel.Target = r.outcome[i].Target
		}
		for k, v := range r.views {
			series := r.series(k, aim)
			if series.Values = v.situations[i].Life.Cumulative; aim == "yearly" {
				series.Values = v.situations[i].Life.Yearly
			}
			panel.Series = append(panel.Series, series)
		}
		if aim == "cumulative" && own.Instant != nil {
			panel.Series = append(panel.Series, page.Series{Name: "At one instant", Shade: 2, Values: own.Instant}, page.Series{Name: "PHI2, a lower bound", Shade: 3, Values: own.Bound})
		}
		if slices.ContainsFunc(panel.Series[len(r.views)-1].Values, func(beta float64) bool { return !math.IsNaN(beta) }) {
			charts = append(charts, page.Curves{Caption: "The " + aim + " β against age", YLabel: "β", Panels: []page.Panel{panel}})
		}
	}
	if r.Aim == "yearly" {
		slices.Reverse(charts)
	}
	return charts
}

// yearTable has about a dozen of the years, with the first, the last, and that in which the target is crossed.
func (r *report) yearTable(life *calibration.Life) page.Table {
	stride := 1
	for _, next := range []int{2, 5, 10} {
		if len(life.Ages) > 12*stride {
			stride = next
		}
	}
	var places []int
	for i, age := range life.Ages {
		if i == 0 || (i+1)%stride == 0 || i == len(life.Ages)-1 || age == life.BelowTarget {
			places = append(places, i)
		}
	}
	of := func(title string, values []float64) column {
		return column{title, func(i int) any { return page.TwoDecimals.Of(values[places[i]]) }}
	}
	columns := []column{{"Age, years", func(i int) any { return page.AsWritten.Of(life.Ages[places[i]]) }}, of("Cumulative β", life.Cumulative), of("Yearly β", life.Yearly)}
	if life.Instant != nil {
		columns = append(columns, of("β at one instant", life.Instant), of("PHI2 bound", life.Bound))
	}
	return tableOf(r.last().label("β by age"), len(places), columns)
}

func (r *report) lifeTable() page.Table {
	var rows [][]any
	for i := range r.outcome {
		if s := &r.outcome[i]; hasLife(s) {
			rows = append(rows, []any{page.Plain(s.ID), page.TwoDecimals.Of(last(s.Life.Cumulative)), page.TwoDecimals.Of(last(s.Life.Yearly)),
				shown(page.AsWritten, math.Ceil(s.Life.BelowTarget), "–")})
		}
	}
	caption := "Each situation at the end of the period"
	if len(rows) < len(r.outcome) {
		caption = "The lowest situations at the end of the period"
	}
	return page.NewTable(r.last().label(caption), []string{"Situation", "Cumulative β", "β in the last year", "Below the target from year"}, rows)
}
