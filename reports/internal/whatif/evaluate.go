package whatif

import (
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// This file has all the z, β and objectives that the sheet works out for itself, as the values of its formulas.

// evaluate returns what each situation's formulas come to at some factors. A situation has only its weight, its
// target, z and β, and as its Cost the material over the current.
func evaluate(r *view.Report, rows []detail.Row, factors []float64) []calibration.Situation {
	situations := make([]calibration.Situation, len(rows))
	for i := range rows {
		row := &rows[i]
		z := row.Size(factors)
		situations[i] = calibration.Situation{
			Weight: r.Outcome[i].Weight,
			Target: r.Outcome[i].Target,
			Z:      z,
			Beta:   row.Beta(z),
			Cost:   row.Amount.Value(factors, z) / view.Amount(&r.Current.Situations[i]),
		}
	}
	return situations
}

// unguardedSize returns what the formula for z comes to, before the row's guard accepts it as a size.
func unguardedSize(row *detail.Row, factors []float64) float64 { return row.Direct.Value(factors, 0) }

// bisectionSteps returns each z that the bisection passes, in a row that has no formula for z.
func bisectionSteps(row *detail.Row, factors []float64) []float64 { return row.Steps(factors) }

// objectiveOf returns an objective other than the material, as docs/decisions.md defines it. It must agree with
// objectiveFormula.
func objectiveOf(name string, situations []calibration.Situation) float64 {
	terms := view.TallyOf(situations, func(s *calibration.Situation) float64 {
		return objectiveTerm(name, s.Beta, s.Target)
	})
	if name == "minimax" {
		return math.Sqrt(terms.Max)
	}
	return terms.WeightedMean()
}

// objectiveTerm is one situation's part in an objective, before its weight.
func objectiveTerm(name string, beta, target float64) float64 {
	const lindSlope = 4.35 // of Lind's penalty on too little safety

	pfOverTarget := func() float64 { return gauss.CDF(-beta) / gauss.CDF(-target) }
	d := beta - target

	switch name {
	case "pf":
		return math.Pow(pfOverTarget()-1, 2)
	case "log-pf":
		return math.Pow(math.Log10(pfOverTarget()), 2)
	case "lind":
		return lindSlope*d + math.Expm1(-lindSlope*d)
	}
	return d * d
}
