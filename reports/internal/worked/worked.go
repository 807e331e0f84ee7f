// Package worked takes one situation from its variables to its β, in steps that a calculator can follow.
package worked

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Index returns the situation to work through: that with the lowest β, or the first if all have the target.
func Index(r *view.Report) int {
	if r.IsOnTarget() {
		return 0
	}
	return view.IndexOfLowest(r.Outcome)
}

// Section lays out the steps of the situation at [Index]. It is empty if they are nil, or have nothing to follow.
func Section(r *view.Report, steps *detail.Worked) page.Section {
	if steps == nil || (steps.Rule == "" && steps.Variables == nil) {
		return page.Section{}
	}

	index := Index(r)
	s := &r.Outcome[index]
	blocks := []page.Block{opening(r, s)}

	number := 0
	addStep := func(title string, content ...page.Block) {
		number++
		blocks = append(blocks, page.Heading(fmt.Sprintf("Step %d. %s", number, title)))
		blocks = append(blocks, content...)
	}

	addStep("The variables", variableTable(s, steps))
	if steps.Rule != "" {
		family := slices.IndexFunc(r.Families, func(f calibration.Family) bool { return index < f.End })
		addStep("The size", size(r.Families[family], s, steps)...)
	}
	if steps.Variables != nil {
		addStep("The design point", designPoint(steps)...)
		addStep("The reliability index", reliabilityIndex(r, s, steps))
	} else {
		blocks = append(blocks, page.Paragraph("The β of this situation does not follow from one design point, "+
			"so it cannot be followed with a calculator."))
	}
	return page.Section{Title: "One situation worked through", Blocks: blocks}
}

// opening says which situation this is.
func opening(r *view.Report, s *calibration.Situation) page.Paragraph {
	const mostParameters = 40

	text := "This is the study's one situation"
	if len(r.Outcome) > 1 {
		text = "This is the situation “" + page.Plain(s.ID) + "”"
		if !r.IsOnTarget() {
			text += ", which has the lowest β"
		}
	}
	if r.Calibrated != nil {
		text += ", with the " + r.Final().Name + " factors"
	}
	if view.IsByTurkstra(s) && !r.IsByDesignValues() {
		text += ", and with " + page.Symbol(s.Leading) + " leading in time"
	}

	var parameters []string
	for name, value := range s.Parameters.All() {
		if !math.IsNaN(value) && len(parameters) < mostParameters {
			parameters = append(parameters, page.Symbol(name)+view.Equals+page.AsWritten.Of(value).String())
		}
	}
	if parameters != nil {
		text += ". Its parameters are " + strings.Join(parameters, ", ")
	}
	return page.Paragraph(text + ". Numbers are shown to five digits, so a calculator may differ in the last.")
}

// fiveDigits rounds to five significant digits.
func fiveDigits(value float64) page.Number {
	unit := math.Pow(10, math.Floor(math.Log10(math.Abs(value)))-4)
	if unit > 0 && !math.IsInf(unit, 0) {
		value = math.Round(tie.Nudge(value)/unit) * unit
	}
	return page.AsWritten.Of(value)
}

func variableTable(s *calibration.Situation, steps *detail.Worked) page.Table {
	var names []string
	for name := range s.Characteristic.All() {
		names = append(names, name)
	}

	var columns view.Columns
	columns.Add("Variable", func(i int) any { return page.Symbol(names[i]) })
	columns.Add("Characteristic value", func(i int) any { return fiveDigits(s.Characteristic.Number(names[i])) })
	if s.Combination != "" {
		columns.Add("Load factor", func(i int) any { return fiveDigits(s.LoadFactors.Number(names[i])) })
	}
	if steps.Variables == nil {
		return columns.Table("Characteristic values", len(names))
	}

	columns.Add("Mean", func(i int) any { return fiveDigits(steps.Variables[i].Mean) })
	columns.Add("Standard deviation", func(i int) any { return fiveDigits(steps.Variables[i].Std) })
	columns.Add("x", func(i int) any { return cmp.Or(page.Formula(steps.Variables[i].Map), "F⁻¹(Φ(y))") })

	const caption = "The variables over the reference period, as the limit state has them. " +
		"Each is x = F⁻¹(Φ(y)) of a standard normal y"
	return columns.Table(caption, len(names))
}

// size shows the governing rule as it was written, and with numbers.
func size(family calibration.Family, s *calibration.Situation, steps *detail.Worked) []page.Block {
	design := family.Part.Design

	written := ""
	for _, rule := range design.Rules {
		if rule.Name.Text == steps.RuleName {
			written = rule.Value.Text
		}
	}

	governs := "The rule “" + page.Plain(steps.RuleName) + "” governs"
	if s.Combination != "" {
		governs += ", in the combination " + page.Plain(s.Combination)
	}

	return []page.Block{
		page.Paragraph(governs + ":"),
		page.Facts{
			{"Rule", page.Formula(written)},
			{"Size", page.Symbol(design.Variable.Text) + " = " + fiveDigits(s.Z).String()},
			{"With numbers", page.Formula(steps.Rule)},
			{"Its two sides", fmt.Sprintf("%s and %s", fiveDigits(steps.RuleSides[0]), fiveDigits(steps.RuleSides[1]))},
		},
	}
}

// designPoint shows that the point lies on g = 0, with the gradient there by the chain rule.
func designPoint(steps *detail.Worked) []page.Block {
	v := steps.Variables

	var columns view.Columns
	columns.Add("Variable", func(i int) any { return page.Symbol(v[i].Name) })
	columns.Add("y", func(i int) any { return page.FourDecimals.Of(v[i].Y) })
	columns.Add("x", func(i int) any { return fiveDigits(v[i].X) })
	columns.Add("∂g/∂x", func(i int) any { return fiveDigits(v[i].Slope) })
	columns.Add("dx/dy", func(i int) any { return fiveDigits(v[i].Stretch) })
	columns.Add("∂g/∂y", func(i int) any { return fiveDigits(v[i].Slope * v[i].Stretch) })

	remark := "It is the nearest such point, because y is proportional to −∂g/∂y."
	if steps.IsCorrelated {
		columns.Add("u", func(i int) any { return page.FourDecimals.Of(v[i].U) })
		remark = "The correlated y are L·u, where u is independent and L is the Cholesky factor of their correlation."
	}

	const caption = "The point of g = 0 that is nearest to the origin of the normal space, as the search found it"
	return []page.Block{
		columns.Table(caption, len(v)),
		page.Facts{{"With these x", "g = " + page.Formula(steps.LimitState) + " = 0"}},
		page.Paragraph(remark),
	}
}

// reliabilityIndex writes out β = |u| at the design point (Hasofer and Lind, 1974).
func reliabilityIndex(r *view.Report, s *calibration.Situation, steps *detail.Worked) page.Paragraph {
	const leastShown = 0.00005 // in four decimals

	var squares []string
	for _, v := range steps.Variables {
		if math.Abs(v.U) >= leastShown {
			squares = append(squares, page.FourDecimals.Of(math.Abs(v.U)).String()+"²")
		}
	}
	distance := "√(" + cmp.Or(strings.Join(squares, " + "), "0") + ")"
	if s.FORMBeta < 0 {
		distance = "−" + distance
	}

	var text view.Sentences
	text.Addf("β is the distance to that point: %s = %s.", distance, page.ThreeDecimals.Of(s.FORMBeta))
	text.Addf("The probability of failure is Φ(−β) = %s.", page.Probability.Of(gauss.CDF(-s.FORMBeta)))
	if r.Method != "form" {
		text.Add("That is the first-order value.")
		text.Addf("By %s, which the result uses, β is %s.", r.ShortMethod(), page.ThreeDecimals.Of(s.Beta))
	}
	return text.Paragraph()
}
