package results

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// Checks is the section that compares the method with others, and repeats the warnings.
func Checks(r *view.Report) page.Section {
	blocks := []page.Block{checksOpening(r)}
	if r.Checks.SORMUndefined > 0 {
		text := fmt.Sprintf("In %s the surface is too curved for SORM, or has a corner.",
			countSituations(r.Checks.SORMUndefined))
		blocks = append(blocks, page.Paragraph(text))
	}
	blocks = append(blocks, integralTable(r))

	if factorsAreIdentifiable(r) {
		const text = "Every free factor changes β, and no change of one can be undone by the others."
		blocks = append(blocks, page.Paragraph(text))
	}
	if len(r.Warnings)+len(r.Unmet) == 0 {
		blocks = append(blocks, page.Paragraph("There are no warnings."))
	}
	return page.Section{Title: "Checks", Blocks: append(blocks, r.WarningNotices()...)}
}

func checksOpening(r *view.Report) page.Paragraph {
	var text view.Sentences
	if r.Method == "integral" {
		text.Add("Each integral reached ±0.005 in β at three standard errors, " +
			"and was compared with an independent estimator.")
	} else {
		text.Add("Each design point was searched for from several starts, and accepted only on the surface g = 0 " +
			"and nearer the origin than any failure that was seen.")
	}
	if r.Calibrated != nil {
		text.Addf("The checks below are at the %s factors.", r.Final().Name)
	}
	text = append(text, ChecksInWords(r)...)
	return text.Paragraph()
}

// factorsAreIdentifiable reports whether factors were calibrated, with no warning that others would do as well.
func factorsAreIdentifiable(r *view.Report) bool {
	if r.Calibrated == nil || !slices.ContainsFunc(r.Factors, calibration.Factor.IsFree) {
		return false
	}
	return !r.Warns("not-identifiable") && !r.Warns("no-effect") && !r.Warns("stepwise")
}

// integralTable has the situations that were checked by the full integral.
func integralTable(r *view.Report) page.Table {
	checks := r.Checks.Integrals

	var columns view.Columns
	columns.Add("Situation", func(i int) any { return page.Plain(checks[i].ID) })
	columns.Add("Chosen as", func(i int) any { return checks[i].Reason })
	columns.AddNumbers("FORM", page.ThreeDecimals, func(i int) float64 { return checks[i].FORM })
	columns.AddNumbers("SORM", page.ThreeDecimals, func(i int) float64 { return checks[i].SORM })
	columns.AddNumbers("Integral", page.ThreeDecimals, func(i int) float64 { return checks[i].Exact })
	columns.AddNumbers("FORM − integral", page.ThreeDecimals, func(i int) float64 {
		return checks[i].FORM - checks[i].Exact
	})

	caption := "β by method"
	if r.Method != "integral" {
		caption += "; the integral is to ±0.015"
	}
	return columns.Table(caption, len(checks))
}

// ChecksInWords says in a sentence or two how far the figures can be trusted.
func ChecksInWords(r *view.Report) view.Sentences {
	text := view.Sentences{integralCheckInWords(r)}
	if r.Checks.SORMCount > 1 && r.Method == "form" {
		text.Addf("Against SORM in %s, it is %s on average.",
			countSituations(r.Checks.SORMCount), errorInWords(r.Checks.SORMBias))
	}
	return append(text, TurkstraInWords(r)...)
}

// TurkstraInWords says that the checks leave Turkstra's rule out, if the result rests on it.
func TurkstraInWords(r *view.Report) view.Sentences {
	if !r.Has(view.IsByTurkstra) {
		return nil
	}
	return view.Sentences{"Turkstra's rule itself is not checked, and can be on the unsafe side."}
}

// CheckError is the error in β of an integral that serves as a check.
const CheckError = 0.015

// integralCheckInWords compares the method with the full integral, or FORM if the method is that integral.
func integralCheckInWords(r *view.Report) string {
	c := r.Checks
	isByIntegral := r.Method == "integral"
	isSingle := len(r.Outcome) == 1
	switch {
	case c.IntegralCount == 0 && isByIntegral:
		return "FORM finds no design point to compare with."
	case c.IntegralCount == 0:
		return "The full integral could not check this."
	case isSingle && isByIntegral:
		return "FORM gives β" + view.Equals + page.ThreeDecimals.Of(r.Outcome[0].FORMBeta).String() + "."
	case isSingle && math.Abs(c.IntegralBias) < CheckError:
		return "The full integral gives the same β to within 0.03. That checks the method, not the model."
	case isSingle:
		return "The full integral gives β" + view.Equals + page.TwoDecimals.Of(c.Integrals[0].Exact).String() + "."
	}

	checked := r.ShortMethod()
	if isByIntegral {
		checked = "FORM"
	}
	return fmt.Sprintf("Against the full integral in %s, β by %s is %s on average, and at worst %s.",
		countSituations(c.IntegralCount), checked, errorInWords(c.IntegralBias), errorInWords(c.IntegralLargest))
}

// errorInWords describes a β less the β that it was checked against.
func errorInWords(difference float64) string {
	size := math.Abs(difference)
	switch {
	case size < view.Unseen:
		return "less than 0.001 off"
	case difference < 0:
		return page.ThreeDecimals.Of(size).String() + " too low"
	}
	return page.ThreeDecimals.Of(size).String() + " too high"
}

func countSituations(n int) string { return view.Count(n, "situation", "situations") }
