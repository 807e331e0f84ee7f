package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/render/page"
)

func (r *report) worked() (page.Section, error) {
	if r.Details == nil {
		return page.Section{}, nil
	}
	s, index := lowestOf(r.outcome), 0
	if r.isOnTarget() {
		s = &r.outcome[0]
	}
	for &r.outcome[index] != s {
		index++
	}
	w, err := r.Details.Worked(index)
	if err != nil || (w.Rule == "" && w.Variables == nil) {
		return page.Section{}, err
	}
	steps := 0
	step := func(title string) page.Heading {
		steps++
		return page.Heading(fmt.Sprintf("Step %d. %s", steps, title))
	}
	blocks := []page.Block{r.workedOpening(s), step("The variables"), r.workedVariables(s, w)}
	if w.Rule != "" {
		blocks = append(append(blocks, step("The size")), r.workedSize(s, w, index)...)
	}
	if w.Variables != nil {
		blocks = slices.Concat(blocks, []page.Block{step("The design point")}, workedPoint(w), []page.Block{step("The reliability index"), r.workedIndex(s, w)})
	} else {
		blocks = append(blocks, page.Paragraph("The β of this situation does not follow from one design point, so it cannot be followed with a calculator."))
	}
	return page.Section{Title: "One situation worked through", Blocks: blocks}, nil
}

func (r *report) workedOpening(s *calibration.Situation) page.Paragraph {
	text := "This is the study's one situation"
	if len(r.outcome) > 1 {
		text = "This is the situation “" + page.Plain(s.ID) + "”"
	}
	if len(r.outcome) > 1 && !r.isOnTarget() {
		text += ", which has the lowest β"
	}
	if r.Calibrated != nil {
		text += ", with the " + r.last().name + " factors"
	}
	if isTimed(s) && !isExact(s) && (!r.isDesign() || r.isOnTarget()) {
		text += ", and with " + page.Symbol(s.Leading) + " leading in time"
	}
	var values []string
	for name, value := range s.Parameters.All() {
		if !math.IsNaN(value) && len(values) < 40 {
			values = append(values, page.Symbol(name)+"\u00a0=\u00a0"+page.AsWritten.Of(value).String())
		}
	}
	if values != nil {
		text += ". Its parameters are " + strings.Join(values, ", ")
	}
	return page.Paragraph(text + ". Numbers are shown to five digits, so a calculator may differ in the last.")
}

func fiveDigits(value float64) page.Number {
	if unit := math.Pow(10, math.Floor(math.Log10(math.Abs(value)))-4); unit > 0 && !math.IsInf(unit, 0) {
		value = math.Round(value/unit) * unit
	}
	return page.AsWritten.Of(value)
}

func (r *report) workedVariables(s *calibration.Situation, w *detail.Worked) page.Table {
	var names []string
	for name := range s.Characteristic.All() {
		names = append(names, name)
	}
	columns := []column{{"Variable", func(i int) any { return page.Symbol(names[i]) }}, {"Characteristic value", func(i int) any { return fiveDigits(s.Characteristic.Number(names[i])) }}}
	if s.Combination != "" {
		columns = append(columns, column{"Load factor", func(i int) any { return fiveDigits(s.LoadFactors.Number(names[i])) }})
	}
	if w.Variables == nil {
		return tableOf("Characteristic values", len(names), columns)
	}
	return tableOf("The variables over the reference period, as the limit state has them. Each is x = F⁻¹(Φ(y)) of a standard normal y", len(names), append(columns,
		column{"Mean", func(i int) any { return fiveDigits(w.Variables[i].Mean) }}, column{"Standard deviation", func(i int) any { return fiveDigits(w.Variables[i].Std) }},
		column{"x", func(i int) any { return cmp.Or(page.Formula(w.Variables[i].Map), "F⁻¹(Φ(y))") }}))
}

func (r *report) workedSize(s *calibration.Situation, w *detail.Worked, index int) []page.Block {
	family := r.Families[slices.IndexFunc(r.Families, func(f calibration.Family) bool { return index < f.End })]
	written := ""
	for _, rule := range family.Part.Design.Rules {
		if rule.Name.Text == w.RuleName {
			written = rule.Value.Text
		}
	}
	governs := "The rule “" + page.Plain(w.RuleName) + "” governs"
	if s.Combination != "" {
		governs += ", in the combination " + page.Plain(s.Combination)
	}
	return []page.Block{page.Paragraph(governs + ":"), page.Facts{{"Rule", page.Formula(written)},
		{"Size", page.Symbol(family.Part.Design.Variable.Text) + " = " + fiveDigits(s.Z).String()}, {"With numbers", page.Formula(w.Rule)},
		{"Its two sides", fmt.Sprintf("%s and %s", fiveDigits(w.RuleSides[0]), fiveDigits(w.RuleSides[1]))}}}
}

func workedPoint(w *detail.Worked) []page.Block {
	v := w.Variables
	columns := []column{{"Variable", func(i int) any { return page.Symbol(v[i].Name) }}, {"y", func(i int) any { return page.FourDecimals.Of(v[i].Y) }},
		{"x", func(i int) any { return fiveDigits(v[i].X) }}, {"∂g/∂x", func(i int) any { return fiveDigits(v[i].Slope) }},
		{"dx/dy", func(i int) any { return fiveDigits(v[i].Stretch) }}, {"∂g/∂y", func(i int) any { return fiveDigits(v[i].Slope * v[i].Stretch) }}}
	nearest := "It is the nearest such point, because y is proportional to −∂g/∂y."
	if w.IsCorrelated {
		columns = append(columns, column{"u", func(i int) any { return page.FourDecimals.Of(v[i].U) }})
		nearest = "The correlated y are L·u, where u is independent and L is the Cholesky factor of their correlation."
	}
	return []page.Block{tableOf("The point of g = 0 that is nearest to the origin of the normal space, as the search found it", len(v), columns),
		page.Facts{{"With these x", "g = " + page.Formula(w.LimitState) + " = 0"}}, page.Paragraph(nearest)}
}

func (r *report) workedIndex(s *calibration.Situation, w *detail.Worked) page.Paragraph {
	var squares []string
	for _, v := range w.Variables {
		if math.Abs(v.U) >= 0.00005 {
			squares = append(squares, page.FourDecimals.Of(math.Abs(v.U)).String()+"²")
		}
	}
	sign := ""
	if s.FORMBeta < 0 {
		sign = "−"
	}
	text := fmt.Sprintf("β is the distance to that point: %s√(%s) = %s. The probability of failure is Φ(−β) = %s.", sign, cmp.Or(strings.Join(squares, " + "), "0"),
		page.ThreeDecimals.Of(s.FORMBeta), page.Probability.Of(gauss.CDF(-s.FORMBeta)))
	if r.Method != "form" {
		text += fmt.Sprintf(" That is the first-order value. By %s, which the result uses, β is %s.", r.shortMethod(), page.ThreeDecimals.Of(s.Beta))
	}
	return page.Paragraph(text)
}
