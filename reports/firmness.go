package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

func inputInWords(name string) string {
	if owner, key, ok := strings.Cut(name, "."); ok {
		return page.Plain(key) + " of " + page.Symbol(owner)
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

func changeInWords(a calibration.Assumption) string {
	switch a.Kind {
	case "range":
		return page.AsWritten.Of(a.Low.At).String() + " to " + page.AsWritten.Of(a.High.At).String()
	case "target":
		return "±" + page.AsWritten.Of(a.High.At).String()
	}
	return "±" + page.AsWritten.Of(100*(a.High.At-1)).String() + "\u00a0%"
}

func (r *report) moveOf(factor string, t calibration.Trial) float64 {
	return t.Factors.Number(factor) - r.Calibrated.Factors.Number(factor)
}

// swingOf is the larger of the two moves of a factor.
func (r *report) swingOf(factor string, a calibration.Assumption) (swing float64) {
	for _, t := range []calibration.Trial{a.Low, a.High} {
		if move := math.Abs(r.moveOf(factor, t)); move > swing {
			swing = move
		}
	}
	return swing
}

func (r *report) intervalCell(factor string) any {
	return spanCell(calibration.Span{Min: r.Lowest.Number(factor), Max: r.Highest.Number(factor)}, page.ThreeDecimals)
}

// mostMoved returns some of the free factors, in their own order.
func (r *report) mostMoved(assumptions []calibration.Assumption, most int) []string {
	swings := map[string]float64{}
	for _, name := range r.freeFactors() {
		for _, a := range assumptions {
			swings[name] = max(swings[name], r.swingOf(name, a))
		}
	}
	ranked := slices.SortedStableFunc(slices.Values(r.freeFactors()), func(a, b string) int { return cmp.Compare(swings[b], swings[a]) })
	return slices.DeleteFunc(r.freeFactors(), func(name string) bool { return slices.Index(ranked, name) >= most })
}

func (r *report) assumptionTable(caption string, assumptions []calibration.Assumption, mostFactors int) page.Table {
	columns := []column{{"Assumption", func(i int) any { return assumptionInWords(assumptions[i]) }}, {"Change", func(i int) any { return changeInWords(assumptions[i]) }}}
	for _, name := range r.mostMoved(assumptions, mostFactors) {
		columns = append(columns, column{page.Symbol(name) + ", low", func(i int) any { return page.Difference.Of(r.moveOf(name, assumptions[i].Low)) }},
			column{page.Symbol(name) + ", high", func(i int) any { return page.Difference.Of(r.moveOf(name, assumptions[i].High)) }})
	}
	note := func(a calibration.Assumption) string { return cmp.Or(limitInWords(a.Low), limitInWords(a.High)) }
	if slices.ContainsFunc(assumptions, func(a calibration.Assumption) bool { return note(a) != "" }) {
		columns = append(columns, column{"Note", func(i int) any { return note(assumptions[i]) }})
	}
	t := tableOf(caption, len(assumptions), columns)
	t.Most = 20
	return t
}

func (r *report) firmnessInWords() (sentences []string) {
	if len(r.Assumptions) > 0 && r.Assumptions[0].Move > 0 {
		a := r.Assumptions[0]
		factor := r.mostMoved(r.Assumptions[:1], 1)[0]
		sentences = append(sentences, fmt.Sprintf("The assumption that matters most is the %s: a change of %s moves %s by up to %s.",
			assumptionInWords(a), changeInWords(a), page.Symbol(factor), factorCell(a.Move)))
	}
	return sentences
}

func (r *report) tornadoes(assumptions []calibration.Assumption, what string) (blocks []page.Block) {
	const mostBars, mostCharts = 10, 8
	for _, name := range r.mostMoved(assumptions, mostCharts) {
		ranked := slices.SortedStableFunc(slices.Values(assumptions), func(a, b calibration.Assumption) int { return cmp.Compare(r.swingOf(name, b), r.swingOf(name, a)) })
		t := page.Tornado{Caption: fmt.Sprintf("The %s that move %s most, from %s", what, page.Symbol(name), factorCell(r.Calibrated.Factors.Number(name))), XLabel: "Change in " + page.Symbol(name)}
		for _, a := range ranked[:min(len(ranked), mostBars)] {
			if r.swingOf(name, a) >= 0.0005 {
				t.Labels = append(t.Labels, assumptionInWords(a)+", "+changeInWords(a))
				t.Lowered, t.Raised = append(t.Lowered, r.moveOf(name, a.Low)), append(t.Raised, r.moveOf(name, a.High))
			}
		}
		if t.Labels != nil {
			blocks = append(blocks, t)
		}
	}
	return blocks
}

func (r *report) sweepTable() page.Table {
	name := inputInWords(r.Swept)
	columns := append([]column{{name, func(i int) any { return page.AsWritten.Of(r.Sweep[i].At) }}},
		slices.DeleteFunc(r.trialColumns(r.Sweep, factorCell, true), func(c column) bool { return c.title == name })...)
	return tableOf("The factors calibrated again at each value of "+name, len(r.Sweep), columns)
}

func (r *report) sweepCurves() []page.Block {
	c := page.Curves{YLabel: "Calibrated factor"}
	for _, name := range r.freeFactors() {
		p := page.Panel{Title: page.Symbol(name), XLabel: inputInWords(r.Swept), Target: math.NaN(), Series: []page.Series{{Name: "Calibrated", IsOutcome: true}}}
		for _, t := range r.Sweep {
			if t.Failure == "" {
				p.X, p.Series[0].Values = append(p.X, t.At), append(p.Series[0].Values, t.Factors.Number(name))
			}
		}
		if len(p.X) > 1 && name != r.Swept {
			c.Panels = append(c.Panels, p)
		}
	}
	return finishCurves(c, "Each factor")
}

func (r *report) firmness() page.Section {
	s := page.Section{Title: "How firm the factors are"}
	if r.Assumptions != nil {
		s.Blocks = slices.Concat([]page.Block{page.Paragraph("Each assumption was lowered and raised by itself, and the factors were calibrated again, without rounding. " +
			"A characteristic value that is a fractile follows its c.o.v. A change of bias scales the variable and keeps its characteristic value. " +
			"The changes are conventions, not estimates of doubt, and the ranking depends on them.")},
			r.tornadoes(r.Assumptions, "assumptions"), []page.Block{r.assumptionTable("The change in each factor at the low and the high value, with the largest first", r.Assumptions, 100)})
	}
	if r.Ranges != nil {
		factors := r.freeFactors()
		s.Blocks = append(s.Blocks, page.Heading("Over the given ranges"),
			page.Paragraph("The factors were calibrated at each end of each range, and with the ends combined. An interval holds all those results. "+
				"It is no confidence interval, and it misses an extreme that lies inside a range."),
			tableOf("The interval of each factor", len(factors), []column{{"Factor", func(i int) any { return page.Symbol(factors[i]) }},
				{"Lowest", func(i int) any { return factorCell(r.Lowest.Number(factors[i])) }},
				{"Calibrated", func(i int) any { return factorCell(r.Calibrated.Factors.Number(factors[i])) }},
				{"Highest", func(i int) any { return factorCell(r.Highest.Number(factors[i])) }}}),
			r.assumptionTable("The change in each factor at the ends of one range", r.Ranges, 100))
	}
	if r.Sweep != nil {
		s.Blocks = slices.Concat(s.Blocks, r.sweepCurves(), []page.Block{r.sweepTable()})
	}
	return s
}
