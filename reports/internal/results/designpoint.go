package results

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/charts"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// DesignPoints is the section on the importance of the variables. It has those tables of one situation that the
// first page has not.
func DesignPoints(r *view.Report) page.Section {
	if !r.Has(view.HasDesignPoint) {
		return page.Section{}
	}

	blocks := append([]page.Block{designPointInWords(r)}, charts.ImportanceBars(r)...)

	lowest := view.Lowest(r.Outcome)
	switch {
	case r.IsDesign() && len(r.Outcome) > 1:
		blocks = append(blocks, designPointTable(r, &r.Outcome[0])...)
	case r.Current != nil:
		blocks = slices.Concat(blocks, designPointTable(r, lowest), componentTable(r, lowest))
	case len(r.Outcome) > 1:
		blocks = append(blocks, methodTable(r, lowest))
		blocks = append(blocks, componentTable(r, lowest)...)
	}
	return page.Section{Title: "Design points", Blocks: append(blocks, SensitivityTables(r, lowest)...)}
}

func designPointInWords(r *view.Report) page.Paragraph {
	var text view.Sentences
	text.Add("The design point is the most likely way to fail.")
	text.Add("The sensitivity α is positive for a resistance and negative for a load.")
	if r.HasCorrelation() {
		text.Add("With correlation, α depends on the order of the variables, " +
			"so a variable's importance is the square of its part in the unit vector γ, which does not.")
	} else {
		text.Add("A variable's importance is α², its share of the uncertainty.")
	}
	return text.Paragraph()
}

// designPointTable has a row for each variable of one situation.
func designPointTable(r *view.Report, s *calibration.Situation) []page.Block {
	if !view.HasDesignPoint(s) {
		return nil
	}

	var names []string
	for name, x := range s.DesignPoint.All() {
		if !math.IsNaN(x) {
			names = append(names, name)
		}
	}

	var columns view.Columns
	add := func(title string, format page.Format, values calibration.Values) {
		columns.AddNumbers(title, format, func(i int) float64 { return values.Number(names[i]) })
	}

	firstTitle := "Variable"
	if len(r.Outcome) > 1 && !r.IsDesign() {
		firstTitle = "At the lowest β"
	}
	columns.Add(firstTitle, func(i int) any { return page.Symbol(names[i]) })
	add("Characteristic", page.Significant, s.Characteristic)

	if r.IsByDesignValues() {
		add("Design value", page.Significant, s.DesignPoint)
		add("α used", page.ThreeDecimals, s.DesignAlpha)
		add("α at this size", page.ThreeDecimals, s.Alpha)
	} else {
		add("Design point", page.Significant, s.DesignPoint)
		add("α", page.ThreeDecimals, s.Alpha)
		columns.AddNumbers("Importance", page.Percent, func(i int) float64 {
			return math.Pow(s.Importance.Number(names[i]), 2)
		})
	}

	if r.IsDesign() && view.IsByTurkstra(s) {
		add("Partial factor, as leader", page.ThreeDecimals, s.PartialFactors)
	} else if r.IsDesign() {
		add("Partial factor", page.ThreeDecimals, s.PartialFactors)
	}

	t := columns.Table(designPointCaption(r, s), len(names))
	t.Most = mostVariables
	return []page.Block{t}
}

func designPointCaption(r *view.Report, s *calibration.Situation) string {
	caption := "Design point"
	if len(r.Outcome) > 1 {
		caption += " of “" + page.Plain(s.ID) + "”"
		if !r.IsDesign() {
			caption += ", which has the lowest β"
		}
	}
	if r.Calibrated != nil {
		caption += ", with the " + r.Final().Name + " factors"
	}

	if view.IsByTurkstra(s) {
		caption += ", with " + page.Symbol(s.Leading) + " leading"
		if r.IsDesign() {
			caption += "; an action's partial factor is from the combination in which it leads"
		}
	}
	if s.System != nil {
		caption += "; it is the nearest point at which the system fails, and α is that of the equivalent plane"
	}
	return caption
}
