package reports

import (
	"fmt"
	"math"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
)

// A figure sums some situations up, as a formula and as the value that this must have.
type figure struct {
	label, formula string
	format         page.Format
	isByFamily     bool
	of             func(situations []calibration.Situation, material float64) float64
}

func meanOf(of quantity) func([]calibration.Situation, float64) float64 {
	return func(situations []calibration.Situation, _ float64) float64 {
		t := tallyOf(situations, of)
		return t.weighted / t.weight
	}
}

func (l *liveSheet) figures(first, end int) []figure {
	w, beta := l.cells("B", first, end), l.cells("E", first, end)
	mean := fmt.Sprintf("SUMPRODUCT(%s,%s)/SUM(%[1]s)", w, beta)
	figures := []figure{
		{"Weighted mean β", mean, page.ThreeDecimals, true, meanOf(betaOf)},
		{"Standard deviation of β", fmt.Sprintf("SQRT(SUMPRODUCT(%s,(%s-%s)^2))", w, beta, mean), page.ThreeDecimals, false, func(all []calibration.Situation, _ float64) float64 {
			middle := meanOf(betaOf)(all, 0)
			return math.Sqrt(meanOf(func(s *calibration.Situation) float64 { return (s.Beta - middle) * (s.Beta - middle) })(all, 0))
		}},
		{"Lowest β", "MIN(" + beta + ")", page.ThreeDecimals, true, func(all []calibration.Situation, _ float64) float64 { return tallyOf(all, betaOf).Min }},
		{"Highest β", "MAX(" + beta + ")", page.ThreeDecimals, false, func(all []calibration.Situation, _ float64) float64 { return tallyOf(all, betaOf).Max }},
	}
	if l.hasTarget() && !math.IsNaN(l.Current.Objective) {
		figures = append(figures, figure{"Weight below the target", fmt.Sprintf("SUMPRODUCT(%s*(%s<%s-0.0005))", w, beta, l.all("C")), page.Percent, false,
			func(all []calibration.Situation, _ float64) float64 { return weightOf(all, isLow) }})
	}
	if l.hasTarget() && !math.IsNaN(l.Current.Objective) && l.Goal.Objective != "material" {
		figures = append(figures, l.objectiveFigure())
	}
	return append(figures, figure{l.materialLabel(), fmt.Sprintf("SUMPRODUCT(%s,%s)/SUM(%[1]s)", w, l.cells("F", first, end)), page.Change, true,
		func(_ []calibration.Situation, material float64) float64 { return material - 1 }})
}

func (l *liveSheet) objectiveFigure() figure {
	ratio := func(s *calibration.Situation) float64 { return gauss.CDF(-s.Beta) / gauss.CDF(-s.Target) }
	formula, term := "SUMPRODUCT(w,d^2)", func(s *calibration.Situation) float64 { return (s.Beta - s.Target) * (s.Beta - s.Target) }
	switch l.Goal.Objective {
	case "pf":
		formula, term = "SUMPRODUCT(w,(r-1)^2)", func(s *calibration.Situation) float64 { return math.Pow(ratio(s)-1, 2) }
	case "log-pf":
		formula, term = "SUMPRODUCT(w,LOG10(r)^2)", func(s *calibration.Situation) float64 { return math.Pow(math.Log10(ratio(s)), 2) }
	case "lind":
		formula, term = "SUMPRODUCT(w,4.35*d+EXP(-4.35*d)-1)", func(s *calibration.Situation) float64 {
			return 4.35*(s.Beta-s.Target) + math.Expm1(-4.35*(s.Beta-s.Target))
		}
	}
	of := meanOf(term)
	if l.Goal.Objective == "minimax" {
		formula, of = "SUMPRODUCT(MAX(ABS(d)))", func(all []calibration.Situation, _ float64) float64 { return math.Sqrt(tallyOf(all, term).Max) }
	}
	beta, target := l.all("E"), l.all("C")
	formula = strings.NewReplacer("w", l.all("B"), "d", fmt.Sprintf("(%s-%s)", beta, target), "r", fmt.Sprintf("(NORMSDIST(-%s)/NORMSDIST(-%s))", beta, target)).Replace(formula)
	return figure{"Objective, " + l.objectiveFormula(), formula, page.FourDecimals, false, of}
}

// figureCell shows no number unless every situation has one.
func (l *liveSheet) figureCell(f figure, first, end int) workbook.Formula {
	own := l.outcomes[first:end]
	value := f.of(own, meanOf(func(s *calibration.Situation) float64 { return s.Cost })(own, 0))
	return workbook.Formula{Text: fmt.Sprintf("IFERROR(IF(COUNT(%s)=%d,%s,%s),%[4]s)", l.cells("E", first, end), end-first, f.formula, quotedText(notAll)),
		Shows: shown(f.format, value, notAll), Format: f.format}
}
