package results

import (
	"fmt"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Listing is the section with a row for every situation, unless the first page has them or they are too many.
func Listing(r *view.Report) page.Section {
	section := page.Section{Title: "The situations"}
	count := len(r.Outcome)

	switch {
	case count > mostListed:
		text := fmt.Sprintf("The workbook lists all %s, each with its design point.",
			view.Count(count, "situation", "situations"))
		section.Blocks = []page.Block{page.Paragraph(text)}
	case count > mostOnCover || (count > 1 && r.Current != nil):
		t := situationTable(r, "All situations")
		t.Most = mostListed
		if r.HasTarget() && !r.IsOnTarget() {
			t.Caption += "; a β below the target is in bold"
		}
		section.Blocks = []page.Block{t}
	}
	return section
}

// situationTable has a row for each situation, with as many columns as fit across a page.
func situationTable(r *view.Report, caption string) page.Table {
	var columns view.Columns
	if len(r.Outcome) > 1 {
		columns = view.Columns{idColumn(r), weightColumn(r)}
	}

	if r.IsDesign() && len(r.Outcome) > 1 {
		columns = append(columns, designColumns(r)...)
	} else {
		columns = append(columns, outcomeColumns(r, columnChoice{
			withPf:   len(r.Stages) == 1,
			withRule: r.HasChoiceOfRules(),
			isBrief:  r.HasChoiceOfRules() || len(r.Stages) > 2 || sizeFields(r) != nil,
		})...)
	}
	return columns.Table(caption, len(r.Outcome))
}

func idColumn(r *view.Report) view.Column {
	return view.Column{Title: "Situation", Cell: func(i int) any { return page.Plain(r.Outcome[i].ID) }}
}

func weightColumn(r *view.Report) view.Column {
	return view.Column{Title: "Weight", Cell: func(i int) any { return page.Weight.Of(r.Outcome[i].Weight) }}
}

// designColumns give each situation's size and the partial factors of the first variables.
func designColumns(r *view.Report) view.Columns {
	const mostFactorColumns = 8

	var columns view.Columns
	columns.AddNumbers(r.ZName(), page.Significant, func(i int) float64 { return r.Outcome[i].Z })
	if !r.IsOnTarget() {
		columns.Add("β", func(i int) any { return view.BetaCell(&r.Outcome[i]) })
	}
	for _, name := range r.Variables[:min(len(r.Variables), mostFactorColumns)] {
		factor := view.PartialFactorOf(name)
		columns.AddNumbers("Factor of "+page.Symbol(name), page.ThreeDecimals, func(i int) float64 {
			return factor(&r.Outcome[i])
		})
	}
	return columns
}

// A columnChoice says what a list of situations shows beside β and the sizes.
type columnChoice struct {
	withPf, withRule bool
	// isBrief shows only β for every stage, and all else for the last one.
	isBrief bool
}

// outcomeColumns give each situation's β, sizes and governing rule, in each stage.
func outcomeColumns(r *view.Report, choice columnChoice) view.Columns {
	var columns view.Columns
	add := func(title string, cell func(*calibration.Situation) any) {
		stages := r.Stages
		if choice.isBrief && title != "β" {
			stages = stages[len(stages)-1:]
		}
		for _, stage := range stages {
			columns.Add(stage.Label(title), func(i int) any { return cell(&stage.Situations[i]) })
		}
	}

	add("β", func(s *calibration.Situation) any { return view.BetaCell(s) })
	if choice.withPf {
		add(view.Pf, func(s *calibration.Situation) any { return page.Probability.Of(s.Pf) })
	}
	if r.HasZ() {
		add(r.ZName(), func(s *calibration.Situation) any { return page.Significant.Of(s.Z) })
	}
	for _, size := range sizeFields(r) {
		add(size.title, size.cell)
	}
	if choice.withRule {
		add("Governed by", func(s *calibration.Situation) any { return page.Plain(r.Governing(s)) })
	}
	if r.Has(view.HasActionsInTime) && !r.Has(view.IsExactSum) && len(r.Stages) == 1 {
		add("Leading in time", func(s *calibration.Situation) any { return page.Symbol(s.Leading) })
	}
	return columns
}

// A field is one fact about a situation, which a table may show as a column or as a row.
type field struct {
	title string
	cell  func(*calibration.Situation) any
}

// sizeFields describe what was chosen for a situation beside z: its section or its other sizes, and their cost.
func sizeFields(r *view.Report) []field {
	var fields []field
	add := func(title string, cell func(*calibration.Situation) any) {
		fields = append(fields, field{title: title, cell: cell})
	}

	if r.Has(func(s *calibration.Situation) bool { return s.Section != "" }) {
		add("Section", func(s *calibration.Situation) any { return page.Plain(s.Section) })
	} else {
		for _, name := range r.NamesIn(func(s *calibration.Situation) calibration.Values { return s.Sizes }) {
			symbol := page.Symbol(name)
			if symbol != r.ZName() {
				add(symbol, func(s *calibration.Situation) any { return page.Significant.Of(s.Sizes.Number(name)) })
			}
		}
	}

	if r.HasCost() {
		add("Cost", func(s *calibration.Situation) any { return page.Significant.Of(s.Cost) })
	}
	return fields
}

// lowestTable has the ten situations with the lowest β.
func lowestTable(r *view.Report) page.Table {
	const most = 10

	indices := make([]int, len(r.Outcome))
	for i := range indices {
		indices[i] = i
	}
	lowest := tie.Ascending(indices, func(i int) float64 { return r.Outcome[i].Beta })
	lowest = lowest[:min(len(lowest), most)]

	t := situationTable(r, "The situations with the lowest β")
	rowOf := t.Row
	t.Count = len(lowest)
	t.Row = func(rank int) []any { return rowOf(lowest[rank]) }
	return t
}
