package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/render/page"
)

func isTimed(s *calibration.Situation) bool { return s.Time != nil }
func isExact(s *calibration.Situation) bool { return s.Time != nil && s.Time.IsExact }

func (r *report) hasCombinations() bool {
	return r.has(func(s *calibration.Situation) bool { return s.Combination != "" })
}

func (r *report) governing(s *calibration.Situation) string {
	if r.namesRules && s.Combination != "" {
		return s.Rule + ": " + s.Combination
	}
	return cmp.Or(s.Combination, s.Rule)
}

// caution appears wherever a value comes from the built-in library.
func (r *report) caution() []page.Block {
	if slices.ContainsFunc(r.Families, func(f calibration.Family) bool {
		_, _, isPreset := codes.TargetFor(f.Part.Target.Text, 1)
		return isPreset || (f.Code != nil && f.Code.Status != codes.OwnStatus && r.hasRules())
	}) {
		return []page.Block{page.Notice(codes.Caution)}
	}
	return nil
}

func (r *report) timeInWords() string {
	if r.has(isExact) {
		return "The actions that vary in time are summed exactly, as square waves."
	}
	return "The actions that vary in time are combined by Turkstra's rule: each leads in turn, and the lowest β counts."
}

func (r *report) timeTables() (blocks []page.Block) {
	if !r.has(isTimed) {
		return nil
	}
	if len(r.outcome) == 1 {
		combinations := r.outcome[0].Time.Combinations
		columns := []column{{"Leading action", func(i int) any { return page.Symbol(combinations[i].Leading) }},
			{"β", func(i int) any { return page.ThreeDecimals.Of(combinations[i].Beta) }}}
		if r.isOnTarget() {
			columns[1] = column{r.zName(), func(i int) any { return page.Significant.Of(combinations[i].Z) }}
		}
		blocks = append(blocks, tableOf("Turkstra's combinations", len(combinations), columns))
	}
	if r.isOnTarget() {
		blocks = append(blocks, r.psiTable())
	}
	if r.has(isExact) {
		blocks = append(blocks, r.turkstraInWords())
	}
	return blocks
}

func (r *report) turkstraInWords() page.Paragraph {
	what, format := "β", page.ThreeDecimals
	if r.isOnTarget() {
		what, format = r.zName(), page.Change
	}
	t := tallyOf(r.outcome, func(s *calibration.Situation) float64 {
		switch {
		case !isExact(s):
			return math.NaN()
		case r.isOnTarget():
			return s.Time.TurkstraZ/s.Z - 1
		}
		return s.Time.TurkstraBeta - s.Beta
	})
	return page.Paragraph(fmt.Sprintf("%s Turkstra's rule would add %s to %s.", r.timeInWords(), spanCell(t.Span, format), what))
}

func (r *report) psiTable() page.Table {
	var rows [][]any
	for _, name := range r.variables {
		span := func(of func(*calibration.InTime) calibration.Values) any {
			return spanCell(tallyOf(r.outcome, func(s *calibration.Situation) float64 { return of(cmp.Or(s.Time, &calibration.InTime{})).Number(name) }).Span, page.TwoDecimals)
		}
		if factor := span(func(t *calibration.InTime) calibration.Values { return t.DesignValueFactors }); page.Text(factor) != "" {
			rows = append(rows, []any{page.Symbol(name), span(func(t *calibration.InTime) calibration.Values { return t.Psi }), factor,
				span(func(t *calibration.InTime) calibration.Values { return t.DesignValuePsi })})
		}
	}
	return page.NewTable("Combination factors from the design points, and by the design-value formulas of EN 1990, annex C",
		[]string{"Action", "ψ, design points", "γ, design values", "ψ, design values"}, rows)
}
