package results

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/charts"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// partialFactorSection shows how the partial factors of a design vary over the situations and the families.
func partialFactorSection(r *view.Report) page.Section {
	const mostFamilies = 24

	blocks := charts.FactorCurves(r)
	if !r.IsOnTarget() {
		blocks = slices.Concat(blocks, charts.BetaCurves(r), FamilyTable(r))
	}

	if len(r.Families) > 1 {
		for _, f := range r.Families[:min(len(r.Families), mostFamilies)] {
			caption := "Partial factors of “" + page.Plain(f.Name) + "”"
			blocks = append(blocks, partialFactorTable(r, caption, r.Outcome[f.First:f.End]))
		}
	}
	if len(r.Families) > mostFamilies {
		blocks = append(blocks, page.Paragraph("The workbook has the partial factors of the other families."))
	}
	return page.Section{Title: "Partial factors", Blocks: blocks}
}

// partialFactorTable has the span and the mean of each variable's partial factor over some situations.
func partialFactorTable(r *view.Report, caption string, situations []calibration.Situation) page.Table {
	var rows [][]any
	for _, name := range r.Variables {
		alpha := view.TallyOf(situations, func(s *calibration.Situation) float64 { return view.DesignAlpha(s, name) })
		if alpha.Count == 0 {
			continue
		}

		factor := view.TallyOf(situations, view.PartialFactorOf(name))
		rows = append(rows, []any{
			page.Symbol(name),
			ratioInWords(name, view.TallyOf(situations, view.SideOf(name))),
			page.ThreeDecimals.Of(factor.Min),
			page.ThreeDecimals.Of(factor.Mean()),
			page.ThreeDecimals.Of(factor.Max),
			page.ThreeDecimals.Of(alpha.Mean()),
		})
	}

	t := page.NewTable(caption, []string{"Variable", "Partial factor", "Lowest", "Mean", "Highest", "Mean α"}, rows)
	t.Most = mostVariables
	return t
}

// ratioInWords says what a partial factor is the ratio of: it divides a resistance, and multiplies a load.
func ratioInWords(variable string, sides view.Tally) string {
	characteristic := page.Symbol(variable + "_k")
	switch {
	case sides.Count == 0:
		return "none"
	case sides.Min > 0:
		return characteristic + " / design point"
	case sides.Max > 0:
		return "either way, as it helps or harms"
	}
	return "design point / " + characteristic
}

// formulaFactorsInWords gives the factor that a rule needs on the characteristic value of a formula.
func formulaFactorsInWords(r *view.Report) (paragraphs []page.Block) {
	for _, name := range r.Variables {
		ofFormula := func(s *calibration.Situation) float64 { return s.FormulaFactors.Number(name) }
		factors := view.TallyOf(r.Outcome, ofFormula)
		if factors.Count == 0 {
			continue
		}
		text := fmt.Sprintf("Where %s is the characteristic value of a formula, the factor on it is that of the whole "+
			"formula, %s, and not that of %s alone.",
			page.Symbol(name+"_k"), view.SpanCell(factors.Span, page.ThreeDecimals), page.Symbol(name))
		paragraphs = append(paragraphs, page.Paragraph(text))
	}
	return paragraphs
}

// designValueTables say what design values that are not each situation's own deliver.
func designValueTables(r *view.Report) []page.Block {
	if !r.IsByDesignValues() {
		return nil
	}

	var blocks []page.Block
	var rows [][]any
	for name, delta := range r.Delta.All() {
		rows = append(rows, []any{page.Symbol(name), page.ThreeDecimals.Of(delta)})
	}
	if rows != nil {
		blocks = append(blocks, page.NewTable("The direction of the joint point", []string{"Variable", "δ"}, rows))
	}

	text := "These partial factors deliver " + view.BetaInWords(r.Outcome) + "."
	ratios := view.TallyOf(r.Outcome, func(s *calibration.Situation) float64 { return s.SigmaRatio })
	if ratios.Count > 0 { // the limits are those of EN 1990:2002, annex C
		text += fmt.Sprintf(" The ratio %s is %s; the standard values of α hold between 0.16 and 7.6.",
			sigmaRatio(), view.SpanCell(ratios.Span, page.TwoDecimals))
	}
	return append(blocks, page.Paragraph(text))
}

// sigmaRatio is the symbol for the standard deviation of the load effect over that of the resistance.
func sigmaRatio() string { return page.Symbol("sigma_E") + "/" + page.Symbol("sigma_R") }
