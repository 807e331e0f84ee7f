package whatif

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// A figure sums some situations up, as a formula and as the value that this must have.
type figure struct {
	label      string
	formula    string
	format     page.Format
	isByFamily bool // the table of families has it too
	// value reads only the situations, the material and the objective of a set.
	value func(*calibration.Set) float64
}

// figures returns those of the situations from first up to end.
func (l *layout) figures(first, end int) []figure {
	weights := l.cells(weightColumn, first, end)
	betas := l.cells(betaColumn, first, end)
	meanOf := func(cells string) string { return fmt.Sprintf("SUMPRODUCT(%s,%s)/SUM(%s)", weights, cells, weights) }
	betasIn := func(set *calibration.Set) view.Tally { return view.TallyOf(set.Situations, view.Beta) }

	figures := []figure{
		{
			label:      "Weighted mean β",
			formula:    meanOf(betas),
			format:     page.ThreeDecimals,
			isByFamily: true,
			value:      func(set *calibration.Set) float64 { return betasIn(set).WeightedMean() },
		},
		{
			label:   "Standard deviation of β",
			formula: fmt.Sprintf("SQRT(SUMPRODUCT(%s,(%s-%s)^2))", weights, betas, meanOf(betas)),
			format:  page.ThreeDecimals,
			value:   standardDeviation,
		},
		{
			label:      "Lowest β",
			formula:    "MIN(" + betas + ")",
			format:     page.ThreeDecimals,
			isByFamily: true,
			value:      func(set *calibration.Set) float64 { return betasIn(set).Min },
		},
		{
			label:   "Highest β",
			formula: "MAX(" + betas + ")",
			format:  page.ThreeDecimals,
			value:   func(set *calibration.Set) float64 { return betasIn(set).Max },
		},
	}

	hasObjective := l.HasTarget() && !math.IsNaN(l.Current.Objective)
	if hasObjective {
		figures = append(figures, figure{
			label:   "Weight below the target",
			formula: fmt.Sprintf("SUMPRODUCT(%s*(%s<%s-%g))", weights, betas, l.all(targetColumn), view.Unseen),
			format:  page.Percent,
			value:   func(set *calibration.Set) float64 { return view.WeightOf(set.Situations, view.IsBelowTarget) },
		})
	}
	if hasObjective && l.Goal.Objective != "material" {
		figures = append(figures, figure{
			label:   l.ObjectiveLabel(),
			formula: l.objectiveFormula(),
			format:  page.FourDecimals,
			value:   func(set *calibration.Set) float64 { return set.Objective },
		})
	}

	return append(figures, figure{
		label:      l.MaterialLabel(),
		formula:    meanOf(l.cells(materialColumn, first, end)),
		format:     page.Change,
		isByFamily: true,
		value:      func(set *calibration.Set) float64 { return set.Material - 1 },
	})
}

// standardDeviation is that of β, with the situations' weights.
func standardDeviation(set *calibration.Set) float64 {
	mean := view.TallyOf(set.Situations, view.Beta).WeightedMean()
	squares := view.TallyOf(set.Situations, func(s *calibration.Situation) float64 {
		return (s.Beta - mean) * (s.Beta - mean)
	})
	return math.Sqrt(squares.WeightedMean())
}

// objectiveFormula is the objective over all situations, as docs/decisions.md defines it.
func (l *layout) objectiveFormula() string {
	weights := l.all(weightColumn)
	betas := l.all(betaColumn)
	targets := l.all(targetColumn)
	d := fmt.Sprintf("(%s-%s)", betas, targets)
	pfOverTarget := fmt.Sprintf("(NORMSDIST(-%s)/NORMSDIST(-%s))", betas, targets)

	switch l.Goal.Objective {
	case "pf":
		return fmt.Sprintf("SUMPRODUCT(%s,(%s-1)^2)", weights, pfOverTarget)
	case "log-pf":
		return fmt.Sprintf("SUMPRODUCT(%s,LOG10(%s)^2)", weights, pfOverTarget)
	case "lind":
		return fmt.Sprintf("SUMPRODUCT(%s,4.35*%s+EXP(-4.35*%s)-1)", weights, d, d)
	case "minimax":
		return fmt.Sprintf("SUMPRODUCT(MAX(ABS(%s)))", d)
	}
	return fmt.Sprintf("SUMPRODUCT(%s,%s^2)", weights, d)
}

// figureCell is a figure of the situations from first up to end. It shows no number unless each of them has a β.
func (l *layout) figureCell(f figure, first, end int) workbook.Formula {
	situations := l.opening[first:end]
	material := view.TallyOf(situations, func(s *calibration.Situation) float64 { return s.Cost })
	set := &calibration.Set{Situations: situations, Material: material.WeightedMean(), Objective: l.openingObjective}
	value := f.value(set)

	allAreKnown := fmt.Sprintf("COUNT(%s)=%d", l.cells(betaColumn, first, end), end-first)
	return workbook.Formula{
		Text:   ifError(ifElse(allAreKnown, f.formula, quoted(notAll)), quoted(notAll)),
		Shows:  view.NumberOr(f.format, value, notAll),
		Format: f.format,
	}
}
