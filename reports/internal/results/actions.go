package results

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// actionTables show how the actions that vary in time combine.
func actionTables(r *view.Report) []page.Block {
	if !r.Has(view.HasActionsInTime) {
		return nil
	}

	var blocks []page.Block
	isCombined := func(s *calibration.Situation) bool { return s.Time != nil && s.Time.Combinations != nil }
	if len(r.Outcome) == 1 && r.Has(isCombined) {
		blocks = append(blocks, turkstraTable(r, r.Outcome[0].Time))
	}
	if r.IsOnTarget() && r.Has(isCombined) {
		blocks = append(blocks, psiTable(r))
	}
	if r.Has(view.IsExactSum) {
		blocks = append(blocks, turkstraErrorInWords(r))
	}
	return blocks
}

// turkstraTable has the β that each leading action gives, or in a design the size that it needs.
func turkstraTable(r *view.Report, actions *calibration.InTime) page.Table {
	combinations := actions.Combinations

	var columns view.Columns
	columns.Add("Leading action", func(i int) any { return page.Symbol(combinations[i].Leading) })
	if r.IsOnTarget() {
		columns.AddNumbers(r.ZName(), page.Significant, func(i int) float64 { return combinations[i].Z })
	} else {
		columns.AddNumbers("β", page.ThreeDecimals, func(i int) float64 { return combinations[i].Beta })
	}
	return columns.Table("Turkstra's combinations", len(combinations))
}

// turkstraErrorInWords compares Turkstra's rule with the exact sum: in β, or in a design in the size.
func turkstraErrorInWords(r *view.Report) page.Paragraph {
	differences := view.TallyOf(r.Outcome, func(s *calibration.Situation) float64 {
		switch {
		case !view.IsExactSum(s):
			return math.NaN()
		case r.IsOnTarget():
			return s.Time.TurkstraZ/s.Z - 1
		}
		return s.Time.TurkstraBeta - s.Beta
	})

	if differences.Count == 0 {
		return page.Paragraph(r.ActionsInWords() + " Turkstra's rule does not apply, since an action is favourable.")
	}

	quantity := "β"
	format := page.ThreeDecimals
	if r.IsOnTarget() {
		quantity = r.ZName()
		format = page.Change
	}
	return page.Paragraph(fmt.Sprintf("%s Turkstra's rule would add %s to %s.",
		r.ActionsInWords(), view.SpanCell(differences.Span, format), quantity))
}

// psiTable has the span of each action's combination factor ψ over the situations.
func psiTable(r *view.Report) page.Table {
	span := func(action string, values func(*calibration.InTime) calibration.Values) any {
		t := view.TallyOf(r.Outcome, func(s *calibration.Situation) float64 {
			if s.Time == nil {
				return math.NaN()
			}
			return values(s.Time).Number(action)
		})
		return view.SpanCell(t.Span, page.TwoDecimals)
	}

	var rows [][]any
	for _, name := range r.Variables {
		factor := span(name, func(t *calibration.InTime) calibration.Values { return t.DesignValueFactors })
		if page.Text(factor) == "" {
			continue // it is no action in time
		}
		rows = append(rows, []any{
			page.Symbol(name),
			span(name, func(t *calibration.InTime) calibration.Values { return t.Psi }),
			factor,
			span(name, func(t *calibration.InTime) calibration.Values { return t.DesignValuePsi }),
		})
	}

	const caption = "Combination factors from the design points, and by the design-value formulas of EN 1990, annex C"
	return page.NewTable(caption, []string{"Action", "ψ, design points", "γ, design values", "ψ, design values"}, rows)
}
