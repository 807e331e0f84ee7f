package decisions

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// mostFactorsShown is the limit in a table of the section on firmness.
const mostFactorsShown = 100

// Firmness is the section on how far the factors move with the assumptions, over given ranges, and along a sweep.
func Firmness(r *view.Report) page.Section {
	return page.Section{
		Title:  "How firm the factors are",
		Blocks: slices.Concat(assumptionBlocks(r), rangeBlocks(r), sweepBlocks(r)),
	}
}

// FirmnessInWords names the assumption that matters most, for the finding. It is empty if none does.
func FirmnessInWords(r *view.Report) view.Sentences {
	var text view.Sentences
	if len(r.Assumptions) > 0 && r.Assumptions[0].Move > 0 {
		a := r.Assumptions[0]
		factor := mostMoved(r, r.Assumptions[:1], 1)[0]
		text.Addf("The assumption that matters most is the %s: a change of %s moves %s by up to %s.",
			assumptionInWords(a), changeInWords(a), page.Symbol(factor), view.FactorCell(a.Move))
	}
	return text
}

func assumptionBlocks(r *view.Report) []page.Block {
	const mostCharts = 8
	if r.Assumptions == nil {
		return nil
	}

	text := view.Sentences{
		"Each assumption was lowered and raised by itself, and the factors were calibrated again, without rounding.",
		"A characteristic value that is a fractile follows its c.o.v.",
		"A change of bias scales the variable and keeps its characteristic value.",
		"The changes are conventions, not estimates of doubt, and the ranking depends on them.",
	}
	blocks := []page.Block{text.Paragraph()}

	for _, factor := range mostMoved(r, r.Assumptions, mostCharts) {
		chart := tornado(r, factor)
		if chart.Labels != nil {
			blocks = append(blocks, chart)
		}
	}

	const caption = "The change in each factor at the low and the high value, with the largest first"
	return append(blocks, assumptionTable(r, caption, r.Assumptions, mostFactorsShown))
}

// tornado shows the assumptions that move one factor most.
func tornado(r *view.Report, factor string) page.Tornado {
	const mostBars = 10

	symbol := page.Symbol(factor)
	calibrated := view.FactorCell(r.Calibrated.Factors.Number(factor))
	chart := page.Tornado{
		Caption: fmt.Sprintf("The assumptions that move %s most, from %s", symbol, calibrated),
		XLabel:  "Change in " + symbol,
	}

	ranked := tie.Descending(r.Assumptions, func(a calibration.Assumption) float64 { return largerMove(r, factor, a) })
	for _, a := range ranked[:min(len(ranked), mostBars)] {
		if largerMove(r, factor, a) >= view.Unseen {
			chart.Labels = append(chart.Labels, assumptionInWords(a)+", "+changeInWords(a))
			chart.Lowered = append(chart.Lowered, move(r, factor, a.Low))
			chart.Raised = append(chart.Raised, move(r, factor, a.High))
		}
	}
	return chart
}

func rangeBlocks(r *view.Report) []page.Block {
	if r.Ranges == nil {
		return nil
	}

	factors := r.FreeFactors()
	var columns view.Columns
	add := func(title string, values calibration.Values) {
		columns.Add(title, func(i int) any { return view.FactorCell(values.Number(factors[i])) })
	}
	columns.Add("Factor", func(i int) any { return page.Symbol(factors[i]) })
	add("Lowest", r.Lowest)
	add("Calibrated", r.Calibrated.Factors)
	add("Highest", r.Highest)

	text := view.Sentences{
		"The factors were calibrated at each end of each range, and with the ends combined.",
		"An interval holds all those results.",
		"It is no confidence interval, and it misses an extreme that lies inside a range.",
	}
	return []page.Block{
		page.Heading("Over the given ranges"),
		text.Paragraph(),
		columns.Table("The interval of each factor", len(factors)),
		assumptionTable(r, "The change in each factor at the ends of one range", r.Ranges, mostFactorsShown),
	}
}

// assumptionTable has a row for each assumption, and two columns for each of the factors that move most.
func assumptionTable(r *view.Report, caption string, assumptions []calibration.Assumption, mostFactors int) page.Table {
	const mostRows = 20

	var columns view.Columns
	columns.Add("Assumption", func(i int) any { return assumptionInWords(assumptions[i]) })
	columns.Add("Change", func(i int) any { return changeInWords(assumptions[i]) })
	for _, factor := range mostMoved(r, assumptions, mostFactors) {
		low := func(i int) float64 { return move(r, factor, assumptions[i].Low) }
		high := func(i int) float64 { return move(r, factor, assumptions[i].High) }
		columns.AddNumbers(page.Symbol(factor)+", low", page.Difference, low)
		columns.AddNumbers(page.Symbol(factor)+", high", page.Difference, high)
	}

	note := func(a calibration.Assumption) string { return cmp.Or(noteOn(a.Low), noteOn(a.High)) }
	if slices.ContainsFunc(assumptions, func(a calibration.Assumption) bool { return note(a) != "" }) {
		columns.Add("Note", func(i int) any { return note(assumptions[i]) })
	}

	t := columns.Table(caption, len(assumptions))
	t.Most = mostRows
	return t
}

// move is a factor in a trial less its calibrated value. It is NaN if the trial has no answer.
func move(r *view.Report, factor string, t calibration.Trial) float64 {
	return t.Factors.Number(factor) - r.Calibrated.Factors.Number(factor)
}

// largerMove is the size of the larger of a factor's two moves, passing over a trial with no answer.
func largerMove(r *view.Report, factor string, a calibration.Assumption) float64 {
	larger := 0.0
	for _, t := range []calibration.Trial{a.Low, a.High} {
		size := math.Abs(move(r, factor, t))
		if size > larger {
			larger = size
		}
	}
	return larger
}

// mostMoved returns the free factors that some assumptions move most, in the study's order.
func mostMoved(r *view.Report, assumptions []calibration.Assumption, count int) []string {
	factors := r.FreeFactors()
	largest := map[string]float64{}
	for _, factor := range factors {
		for _, a := range assumptions {
			largest[factor] = max(largest[factor], largerMove(r, factor, a))
		}
	}

	ranked := tie.Descending(factors, func(factor string) float64 { return largest[factor] })
	return slices.DeleteFunc(factors, func(factor string) bool { return slices.Index(ranked, factor) >= count })
}

// inputInWords turns the name of an input, such as Q.cov, into "cov of Q".
func inputInWords(name string) string {
	variable, key, isOfVariable := strings.Cut(name, ".")
	if isOfVariable {
		return page.Plain(key) + " of " + page.Symbol(variable)
	}
	return page.Symbol(name)
}

func assumptionInWords(a calibration.Assumption) string {
	switch a.Kind {
	case "cov":
		return strings.TrimSpace("c.o.v. of " + page.Symbol(a.Name) + " " + page.Plain(a.Where))
	case "bias":
		return strings.TrimSpace("bias of " + page.Symbol(a.Name) + " " + page.Plain(a.Where))
	case "weight":
		return "weight of " + page.Plain(a.Name)
	}
	return inputInWords(a.Name)
}

// changeInWords says how far an assumption was lowered and raised.
func changeInWords(a calibration.Assumption) string {
	switch a.Kind {
	case "range":
		return page.AsWritten.Of(a.Low.At).String() + " to " + page.AsWritten.Of(a.High.At).String()
	case "target":
		return "±" + page.AsWritten.Of(a.High.At).String()
	}
	return "±" + page.AsWritten.Of(100*(a.High.At-1)).String() + "\u00a0%"
}
