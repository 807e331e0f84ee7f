// Package basis restates the input of a study, so that a report can be read without the study file.
package basis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/results"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Section has the formulas, the variables, the parameters and the situations.
func Section(r *view.Report) page.Section {
	tables := []page.Table{
		formulaTable(r),
		variableTable(r),
		sampleTable(r),
		momentTable(r),
		correlationTable(r),
		parameterTable(r),
	}
	if r.Current == nil && usesFactors(r) {
		tables = append(tables, results.FactorTable(r))
	}
	tables = append(tables, gridTable(r))

	const mostReadings = 40
	blocks := append([]page.Block{opening(r)}, r.ReadingsInWords(view.IsFromFile, mostReadings)...)
	for _, t := range tables {
		if t.Count > 0 {
			blocks = append(blocks, t)
		}
	}
	blocks = append(blocks, libraryBlocks(r)...)
	return page.Section{Title: "Basis", Blocks: append(blocks, inputTables(r)...)}
}

// opening says what the study covers, and explains the notation.
func opening(r *view.Report) page.Paragraph {
	var text view.Sentences
	text.Addf("The study has %s, and β is for %s. Failure is g ≤ 0.", r.ScopeInWords(), r.PeriodInWords())
	if age := r.Study.Time.Variable; age.Given() {
		text.Addf("The limit state is followed through the age %s, in years; elsewhere that is the end of the period.",
			page.Symbol(age.Text))
	}

	if r.HasRules() && slices.ContainsFunc(r.Families, isSizedByCost) {
		text.Add("Each situation gets the cheapest sizes that meet all its rules.")
	} else if r.HasRules() {
		text.Addf("Each situation gets the %s at which its most demanding rule is just met.", r.ZName())
	}

	text.Add("A subscript k marks a characteristic value.")
	if r.HasCombinations() {
		text.Add("A subscript d marks a design value: the characteristic value times the factor in a combination.")
		text.Add("A rule must hold in every combination, with each variable action present or absent.")
	}
	if r.Has(view.HasActionsInTime) {
		text.Add(r.ActionsInWords())
	}
	return text.Paragraph()
}

// isSizedByCost reports whether a family chooses among sections, or has several design variables.
func isSizedByCost(f calibration.Family) bool {
	return f.Part.Design.Sections != nil || len(f.Part.Design.Variables) > 1
}

// usesFactors reports whether design or analyse may have read a factor: through the target, the limit state or a
// definition.
func usesFactors(r *view.Report) bool {
	for _, f := range r.Families {
		if r.IsDesign() && f.Part.Target.Text == "current" {
			return true
		}

		formulas := fmt.Sprint(f.Part.LimitState.Text, f.Part.LimitStates, f.Part.Define, f.Part.Parameters)
		for _, factor := range r.Factors {
			if strings.Contains(formulas, factor.Name) {
				return true
			}
		}
		for _, factor := range r.Study.Factors {
			if factor.Per.Given() && strings.Contains(formulas, factor.Name.Text) {
				return true
			}
		}
	}
	return false
}
