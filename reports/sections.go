package reports

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

const mostListed = 1000 // situations in a PDF

func (r *report) reliability() page.Section {
	if len(r.outcome) == 1 {
		return page.Section{} // the first page has it all
	}
	if r.isDesign() {
		return r.partialFactors()
	}
	s := page.Section{Title: "Reliability", Blocks: slices.Concat(r.betaCurves(), r.familyTable(), r.histogram())}
	if r.Calibrated != nil {
		s.Title = "Reliability before and after"
	}
	if len(r.outcome) > 20 {
		s.Blocks = append(s.Blocks, r.lowestTable())
	}
	if r.hasChoiceOfRules() {
		s.Blocks = append(s.Blocks, r.ruleTable())
	}
	return s
}

func (r *report) partialFactors() page.Section {
	const mostFamilies = 24
	s := page.Section{Title: "Partial factors", Blocks: r.factorCurves()}
	if !r.isOnTarget() {
		s.Blocks = slices.Concat(s.Blocks, r.betaCurves(), r.familyTable())
	}
	for _, f := range r.Families[:min(len(r.Families), mostFamilies)] {
		if len(r.Families) > 1 {
			s.Blocks = append(s.Blocks, r.partialFactorTable("Partial factors of “"+page.Plain(f.Name)+"”", r.outcome[f.First:f.End]))
		}
	}
	if len(r.Families) > mostFamilies {
		s.Blocks = append(s.Blocks, page.Paragraph("The workbook has the partial factors of the other families."))
	}
	return s
}

func (r *report) designPoints() page.Section {
	if !r.has(hasDesignPoint) {
		return page.Section{}
	}
	s := page.Section{Title: "Design points", Blocks: append([]page.Block{page.Paragraph(
		"The design point is the most likely way to fail. The sensitivity α is positive for a resistance and negative for a load. " + r.importanceInWords())},
		r.importanceBars()...)}
	lowest := lowestOf(r.outcome)
	switch {
	case r.isDesign() && len(r.outcome) > 1:
		s.Blocks = append(s.Blocks, r.designPointTable(&r.outcome[0])...)
	case r.Current != nil:
		s.Blocks = slices.Concat(s.Blocks, r.designPointTable(lowest), r.componentTable(lowest))
	case !r.isDesign() && len(r.outcome) > 1:
		s.Blocks = slices.Concat(s.Blocks, []page.Block{r.methodTable(lowest)}, r.componentTable(lowest))
	}
	s.Blocks = append(s.Blocks, r.sensitivityTables(lowest)...)
	return s
}

func (r *report) hasCorrelation() bool {
	return slices.ContainsFunc(r.Families, func(f calibration.Family) bool { return len(f.Part.Correlation) > 0 })
}

func (r *report) importanceInWords() string {
	if r.hasCorrelation() {
		return "With correlation, α depends on the order of the variables, so a variable's importance is the square of its part in the unit vector γ, which does not."
	}
	return "A variable's importance is α², its share of the uncertainty."
}

func (r *report) listing() page.Section {
	s := page.Section{Title: "The situations"}
	switch t := r.situationTable("All situations"); {
	case t.Count > mostListed:
		s.Blocks = []page.Block{page.Paragraph(fmt.Sprintf("The workbook lists all %s, each with its design point.", count(t.Count, "situation", "situations")))}
	case t.Count > 10 || (t.Count > 1 && r.Current != nil): // fewer are on the first page
		if t.Most = mostListed; r.hasTarget() && !r.isOnTarget() {
			t.Caption += "; a β below the target is in bold"
		}
		s.Blocks = []page.Block{t}
	}
	return s
}
