package reports

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

func (r *report) designPointTable(s *calibration.Situation) []page.Block {
	if !hasDesignPoint(s) {
		return nil
	}
	var names []string
	for name, x := range s.DesignPoint.All() {
		if !math.IsNaN(x) {
			names = append(names, name)
		}
	}
	of := func(values calibration.Values, format page.Format) func(int) any {
		return func(i int) any { return format.Of(values.Number(names[i])) }
	}
	columns := []column{{"Variable", func(i int) any { return page.Symbol(names[i]) }},
		{"Characteristic", of(s.Characteristic, page.Significant)}, {"Design point", of(s.DesignPoint, page.Significant)}, {"α", of(s.Alpha, page.ThreeDecimals)},
		{"Importance", func(i int) any { return page.Percent.Of(importanceOf(names[i])(s)) }}}
	if r.isDesign() && !r.isOnTarget() {
		columns = append(columns[:2], column{"Design value", of(s.DesignPoint, page.Significant)}, column{"α used", of(s.DesignAlpha, page.ThreeDecimals)},
			column{"α at this size", of(s.Alpha, page.ThreeDecimals)})
	}
	if r.isDesign() {
		columns = append(columns, column{"Partial factor", of(s.PartialFactors, page.ThreeDecimals)})
	}
	caption := "Design point"
	if len(r.outcome) > 1 {
		caption = "Design point of “" + page.Plain(s.ID) + "”"
		if !r.isDesign() {
			caption += ", which has the lowest β"
			columns[0].title = "At the lowest β"
		}
	}
	if r.Calibrated != nil {
		caption += ", with the " + r.last().name + " factors"
	}
	if isTimed(s) && !isExact(s) {
		caption += ", with " + page.Symbol(s.Leading) + " leading"
		if r.isDesign() {
			caption += "; an action's partial factor is from the combination in which it leads"
			columns[len(columns)-1].title = "Partial factor, as leader"
		}
	}
	if s.System != nil {
		caption += "; it is the nearest point at which the system fails, and α is that of the equivalent plane"
	}
	t := tableOf(caption, len(names), columns)
	t.Most = 30
	return []page.Block{t}
}

func importanceOf(variable string) quantity {
	return func(s *calibration.Situation) float64 { return math.Pow(s.Importance.Number(variable), 2) }
}

// partialFactorOf leaves out the situations in which the variable does not act, where its factor means nothing.
func partialFactorOf(variable string) quantity {
	return func(s *calibration.Situation) float64 {
		if designAlpha(s, variable) == 0 {
			return math.NaN()
		}
		return s.PartialFactors.Number(variable)
	}
}

func (r *report) partialFactorTable(caption string, situations []calibration.Situation) page.Table {
	var rows [][]any
	for _, name := range r.variables {
		factor := tallyOf(situations, partialFactorOf(name))
		alpha := tallyOf(situations, func(s *calibration.Situation) float64 { return designAlpha(s, name) })
		if alpha.count == 0 {
			continue
		}
		x := page.Symbol(name + "_k")
		role := "design point / " + x
		if alpha.Min > 0 {
			role = x + " / design point"
		} else if alpha.Max > 0 {
			role = "either way, by the sign of α"
		}
		rows = append(rows, []any{page.Symbol(name), role, page.ThreeDecimals.Of(factor.Min), page.ThreeDecimals.Of(factor.mean()),
			page.ThreeDecimals.Of(factor.Max), page.ThreeDecimals.Of(alpha.mean())})
	}
	t := page.NewTable(caption, []string{"Variable", "Partial factor", "Lowest", "Mean", "Highest", "Mean α"}, rows)
	t.Most = 30
	return t
}

// designAlpha is the α that a design value was taken from.
func designAlpha(s *calibration.Situation, variable string) float64 {
	if alpha := s.DesignAlpha.Number(variable); !math.IsNaN(alpha) {
		return alpha
	}
	return s.Alpha.Number(variable)
}

func (r *report) designInWords() string {
	switch r.By {
	case "design-value":
		return "Each situation is sized by the design values of EN 1990, annex C, which take standard values of α: 0.8 for the dominant resistance, −0.7 for the dominant load, and 0.4 times those for the others."
	case "joint-point":
		return "Each situation is sized by the design values at one joint point, −β·δ in the normal space, where δ comes as close as it can to serving all situations."
	}
	return "Each situation is sized to meet its target exactly. The partial factors below lead from its characteristic values to its design point."
}

// designValueTables say what design values that are not each situation's own deliver.
func (r *report) designValueTables() (blocks []page.Block) {
	if !r.isDesign() || r.isOnTarget() {
		return nil
	}
	var rows [][]any
	for name, delta := range r.Delta.All() {
		rows = append(rows, []any{page.Symbol(name), page.ThreeDecimals.Of(delta)})
	}
	if rows != nil {
		blocks = append(blocks, page.NewTable("The direction of the joint point", []string{"Variable", "δ"}, rows))
	}
	delivered := "These partial factors deliver " + betaInWords(r.outcome) + "."
	if ratios := tallyOf(r.outcome, func(s *calibration.Situation) float64 { return s.SigmaRatio }); ratios.count > 0 {
		delivered += fmt.Sprintf(" The ratio %s is %s; the standard values of α hold between 0.16 and 7.6.", sigmaRatio, spanCell(ratios.Span, page.TwoDecimals))
	}
	return append(blocks, page.Paragraph(delivered))
}

var sigmaRatio = page.Formula("sigma_E/sigma_R")

func (r *report) sigmaColumn() []column {
	if r.By != "design-value" {
		return nil
	}
	return []column{{sigmaRatio, func(i int) any { return page.ThreeDecimals.Of(r.outcome[i].SigmaRatio) }}}
}

// A sizeCell describes what was chosen for a situation, beside z.
type sizeCell struct {
	title string
	cell  func(*calibration.Situation) any
}

func (r *report) sizeCells() (cells []sizeCell) {
	if r.has(func(s *calibration.Situation) bool { return s.Section != "" }) {
		cells = append(cells, sizeCell{"Section", func(s *calibration.Situation) any { return page.Plain(s.Section) }})
	} else {
		for _, name := range r.namesIn(func(s *calibration.Situation) calibration.Values { return s.Sizes }) {
			if page.Symbol(name) != r.zName() {
				cells = append(cells, sizeCell{page.Symbol(name), func(s *calibration.Situation) any { return page.Significant.Of(s.Sizes.Number(name)) }})
			}
		}
	}
	if r.hasCost() {
		cells = append(cells, sizeCell{"Cost", func(s *calibration.Situation) any { return page.Significant.Of(s.Cost) }})
	}
	return cells
}

func (r *report) hasCost() bool {
	return r.has(func(s *calibration.Situation) bool { return !math.IsNaN(s.Cost) })
}
