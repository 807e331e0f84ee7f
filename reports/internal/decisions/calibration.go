// Package decisions has the sections that help a committee to choose factors: what the calibration minimised, the
// best round values, how firm the factors are, and what safety costs in material.
package decisions

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// WereCalibrated reports whether a calibration had any factor to move.
func WereCalibrated(r *view.Report) bool { return r.Calibrated != nil && r.FreeFactors() != nil }

// Calibration is the section on the objective, the constraints and the material. The contours may be nil.
func Calibration(r *view.Report, contours *detail.Contours) page.Section {
	if !WereCalibrated(r) {
		return page.Section{}
	}

	opening := []page.Block{objectiveInWords(r)}
	return page.Section{
		Title:  "The calibration",
		Blocks: slices.Concat(opening, ConstraintTable(r), contourChart(r, contours), MaterialTable(r)),
	}
}

// CalibrationInWords gives the calibrated factors and what they achieve, for the finding.
func CalibrationInWords(r *view.Report) view.Sentences {
	const mostNamed = 8

	calibrated, rounded := factorsInWords(r)
	if len(calibrated) == 0 {
		return view.Sentences{"No factor is free, so none was calibrated."}
	}

	var text view.Sentences
	_, meaning := r.ObjectiveInWords()
	text.Addf("%s %s with %s.", limitsInWords(r), meaning, suggest.List(calibrated, mostNamed))
	if rounded != nil {
		best := "the best set"
		if !r.RoundingIsExact {
			best += " that was found"
		}
		text.Addf("In steps of %s, %s is %s.", page.AsWritten.Of(r.Goal.Step), best, suggest.List(rounded, mostNamed))
	}

	text.Addf("That gives %s.", view.BetaInWords(r.Outcome))
	if len(r.Outcome) > 1 {
		before := page.TwoDecimals.Of(view.DistanceFromTarget(r.Current.Situations))
		after := page.TwoDecimals.Of(view.DistanceFromTarget(r.Outcome))
		text.Addf("The root-mean-square distance from the target goes from %s to %s.", before, after)
	}

	change := page.Change.Of(r.Final().Set.Material - 1)
	if r.HasRules() && change.Exists() {
		if r.ZIsMaterial() {
			text.Addf("Material, measured by %s, changes by %s on average.", r.MaterialMeasure(), change)
		} else {
			text.Addf("The %s that the rules allow changes by %s on average.", r.ZName(), change)
		}
	}
	return text
}

// factorsInWords gives the calibrated value of each factor that is free or has changed, and any rounded values.
func factorsInWords(r *view.Report) (calibrated, rounded []string) {
	for _, f := range r.Factors {
		name := page.Symbol(f.Name) + view.Equals

		value := r.Calibrated.Factors.Number(f.Name)
		if f.IsFree() || value != f.Current {
			text := fmt.Sprintf("%s%s (now\u00a0%s)", name, view.FactorCell(value), page.AsWritten.Of(f.Current))
			calibrated = append(calibrated, text)
		}
		if f.IsFree() && r.Rounded != nil {
			rounded = append(rounded, name+page.AsWritten.Of(r.Rounded.Factors.Number(f.Name)).String())
		}
	}
	return calibrated, rounded
}

// limitsInWords opens a sentence with what the calibration had to keep to.
func limitsInWords(r *view.Report) string {
	if r.Blocking != nil {
		return "Within the bounds, and with the best floor possible,"
	}
	if requirements := r.RequirementsInWords(); requirements != "" {
		return "Within the bounds, and with " + requirements + ","
	}
	return "Within the bounds,"
}

// objectiveInWords says what was minimised, and whether the floor or a bound decided the answer.
func objectiveInWords(r *view.Report) page.Paragraph {
	const clearOfFloor = 0.005 // in β

	var text view.Sentences
	format := r.ObjectiveFormat()
	text.Addf("The calibrated factors minimise %s.", explainedFormula(r))
	text.Addf("This objective is %s with the current factors and %s with the calibrated ones.",
		format.Of(r.Current.Objective), format.Of(r.Calibrated.Objective))
	if r.Goal.Pull > 0 {
		text.Addf("To it is added a pull of strength %s towards the partial factors of each situation's "+
			"own design point, which comes to %s.",
			page.AsWritten.Of(r.Goal.Pull), page.FourDecimals.Of(r.Calibrated.Pull))
	}

	floor := r.Goal.BetaMin // NaN if there is none
	if r.Calibrated.Beta.Min > floor+clearOfFloor {
		text.Add("The floor does not bind: every β is above it anyway.")
	} else if r.Calibrated.Beta.Min >= floor {
		situations := r.Calibrated.Situations
		text.Addf("The floor binds in “%s”%s.", page.Plain(view.Lowest(situations).ID), view.TiesInWords(situations))
	}

	if r.Warns("at-bound") {
		text.Add("The table of factors marks those that end at a bound.")
	} else {
		text.Add("No bound decides a factor.")
	}
	text.Add("Every calibrated β is computed from all digits of the factors, " +
		"which the workbook and the JSON result hold.")
	return text.Paragraph()
}

// explainedFormula is the objective's formula with the meaning of its symbols.
func explainedFormula(r *view.Report) string {
	const weight = ", where w is the weight of a situation"

	formula, _ := r.ObjectiveInWords()
	switch r.Goal.Objective {
	case "lind":
		return formula + weight + " and d is β − target"
	case "minimax":
		return "max |β − target|; of factors that tie, those with the least Σ w (β − target)² are taken"
	case "material":
		return fmt.Sprintf("Σ w (%s / current %[1]s)", r.MaterialMeasure()) + weight
	}
	return formula + weight
}

// ConstraintTable has the margin of each constraint in each stage.
func ConstraintTable(r *view.Report) []page.Block {
	const tolerance = 1e-6 // by which a margin may be below 0 and not be marked

	constraints := r.Goal.Constraints
	if constraints == nil {
		return nil
	}

	var columns view.Columns
	columns.Add("Constraint", func(i int) any { return page.Formula(constraints[i]) })
	for _, stage := range r.Stages {
		columns.Add(stage.Label("Margin"), func(i int) any {
			margin := stage.Set.Margins[i]
			return page.Number{Value: margin, Format: page.ThreeDecimals, IsLow: margin < -tolerance}
		})
	}

	const caption = "Constraints; one with a margin of 0 binds, and one below 0 is broken"
	return []page.Block{columns.Table(caption, len(constraints))}
}
