// Package results has the tables and sections that say what a computation found: the factors, β by situation and by
// family, design points, actions in time, β through the years, and the checks of the method.
package results

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// How many rows of a table a terminal or a PDF shows.
const (
	mostOnCover   = 10
	mostVariables = 30 // or limit states
	mostFactors   = 200
	mostListed    = 1000 // situations
)

// KeyTables are the tables that the terminal, the PDF and the workbook all open with.
func KeyTables(r *view.Report) []page.Block {
	return slices.Concat(
		mainTables(r),
		formulaFactorsInWords(r),
		groupTables(r),
		designValueTables(r),
		actionTables(r),
		caution(r),
	)
}

// mainTables answer the question of the command that was run.
func mainTables(r *view.Report) []page.Block {
	lowest := view.Lowest(r.Outcome)
	isAnalysis := r.Current == nil && !r.IsDesign()

	switch {
	case r.IsDesign() && len(r.Outcome) == 1:
		return append([]page.Block{situationTable(r, "Size")}, designPointTable(r, lowest)...)
	case r.IsDesign():
		return []page.Block{
			partialFactorTable(r, "Partial factors across the situations in which each variable acts", r.Outcome),
			briefly(situationTable(r, "Sizes and partial factors")),
		}
	case isAnalysis && len(r.Outcome) == 1:
		methods := []page.Block{methodTable(r, lowest)}
		return slices.Concat(methods, componentTable(r, lowest), designPointTable(r, lowest))
	case isAnalysis:
		return append([]page.Block{briefly(situationTable(r, "Reliability"))}, designPointTable(r, lowest)...)
	case len(r.Factors) == 0:
		return []page.Block{statisticsTable(r)}
	}
	return []page.Block{FactorTable(r), statisticsTable(r)}
}

func briefly(t page.Table) page.Table {
	t.Most = mostOnCover
	return t
}

// caution appears wherever a value comes from the built-in library.
func caution(r *view.Report) []page.Block {
	for _, f := range r.Families {
		_, _, hasBuiltInTarget := codes.TargetFor(f.Part.Target.Text, 1)
		hasBuiltInCode := f.Code != nil && f.Code.Status != codes.OwnStatus
		hasBuiltInModel := slices.ContainsFunc(f.Part.Variables, func(v study.Variable) bool { return v.From.Given() })
		if hasBuiltInTarget || hasBuiltInModel || (hasBuiltInCode && r.HasRules()) {
			return []page.Block{page.Notice(codes.Caution)}
		}
	}
	return nil
}

// FactorTable has each factor in each stage, with its bounds. The result must have a factor.
func FactorTable(r *view.Report) page.Table {
	factors := r.Factors

	var columns view.Columns
	columns.Add("Factor", func(i int) any { return page.Symbol(factors[i].Name) })
	columns.Add("Current", func(i int) any { return view.FactorCell(factors[i].Current) })
	for _, stage := range r.Stages[1:] {
		columns.Add(view.Capital(stage.Name), func(i int) any {
			return view.FactorCell(stage.Set.Factors.Number(factors[i].Name))
		})
	}

	interval := func(i int) calibration.Span {
		return calibration.Span{Min: r.Lowest.Number(factors[i].Name), Max: r.Highest.Number(factors[i].Name)}
	}
	hasRanges := interval(0).Min <= interval(0).Max // without them, both are NaN
	if hasRanges {
		columns.Add("Over the ranges", func(i int) any { return view.SpanCell(interval(i), page.ThreeDecimals) })
	}
	if r.Calibrated != nil {
		columns.Add("Bounds", func(i int) any { return boundsInWords(r, factors[i]) })
	}
	if slices.ContainsFunc(factors, func(f calibration.Factor) bool { return f.Status != "" }) {
		columns.Add("Current value from", func(i int) any { return page.Plain(cmp.Or(factors[i].Status, "the study")) })
	}

	t := columns.Table("Factors", len(factors))
	t.Most = mostFactors
	return t
}

// boundsInWords gives a factor's bounds, and says if the calibration ended at one.
func boundsInWords(r *view.Report, f calibration.Factor) string {
	if !f.IsFree() {
		return "fixed"
	}

	bounds := page.AsWritten.Of(f.Min).String() + " to " + page.AsWritten.Of(f.Max).String()
	switch r.Calibrated.Factors.Number(f.Name) {
	case f.Min:
		return bounds + ", at the lower"
	case f.Max:
		return bounds + ", at the upper"
	}
	return bounds
}

// stageRows build a table with a column for each stage.
type stageRows struct {
	stages []view.Stage
	rows   [][]any
}

func (t *stageRows) add(label string, cell func(*calibration.Set) any) {
	row := []any{label}
	for _, stage := range t.stages {
		row = append(row, cell(stage.Set))
	}
	t.rows = append(t.rows, row)
}

// statisticsTable sets the reliability of the stages side by side.
func statisticsTable(r *view.Report) page.Table {
	t := stageRows{stages: r.Stages}
	if len(r.Outcome) == 1 {
		t.addOneSituation(r)
	} else {
		t.addStatistics(r)
	}

	titles := []string{"Reliability", "Current"}
	changes := []any{r.MaterialLabel(), ""}
	for _, stage := range r.Stages[1:] {
		titles = append(titles, view.Capital(stage.Name))
		changes = append(changes, page.Change.Of(stage.Set.Material-1))
	}
	if r.Calibrated != nil && r.HasRules() {
		t.rows = append(t.rows, changes)
	}
	return page.NewTable("Reliability", titles, t.rows)
}

func (t *stageRows) addOneSituation(r *view.Report) {
	t.add("β", func(s *calibration.Set) any { return page.ThreeDecimals.Of(s.Beta.Mean) })
	t.add("Probability of failure", func(s *calibration.Set) any { return page.Probability.Of(s.Situations[0].Pf) })

	if r.HasZ() {
		t.add(r.ZName(), func(s *calibration.Set) any { return page.Significant.Of(s.Situations[0].Z) })
	}
	for _, size := range sizeFields(r) {
		t.add(size.title, func(s *calibration.Set) any { return size.cell(&s.Situations[0]) })
	}
	if r.HasChoiceOfRules() {
		t.add("Governed by", func(s *calibration.Set) any { return page.Plain(r.Governing(&s.Situations[0])) })
	}
}

func (t *stageRows) addStatistics(r *view.Report) {
	three := page.ThreeDecimals.Of
	t.add("Weighted mean β", func(s *calibration.Set) any { return three(s.Beta.Mean) })
	t.add("Standard deviation of β", func(s *calibration.Set) any { return three(s.Beta.Std) })
	t.add("Lowest β", func(s *calibration.Set) any { return three(s.Beta.Min) })
	t.add("Highest β", func(s *calibration.Set) any { return three(s.Beta.Max) })
	if math.IsNaN(r.Current.Objective) {
		return
	}

	t.add("Weight below the target", func(s *calibration.Set) any {
		return page.Percent.Of(view.WeightOf(s.Situations, view.IsBelowTarget))
	})
	t.add(r.ObjectiveLabel(), func(s *calibration.Set) any { return r.ObjectiveFormat().Of(s.Objective) })
}
