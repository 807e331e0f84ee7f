package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/decisions"
	"github.com/codecalibration/calibrate/reports/internal/results"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// finding tells the result in a few paragraphs: what there was, what came out, and how far that can be trusted.
func finding(r *view.Report) []page.Block {
	var paragraphs []page.Block

	text := startingPoint(r)
	requirements := r.RequirementsInWords()
	if r.Calibrated != nil {
		paragraphs = append(paragraphs, text.Paragraph())
		text = decisions.CalibrationInWords(r)
	} else if requirements != "" && len(r.Unmet) == 0 && !r.IsTooHigh() {
		text.Addf("That meets what is required: %s.", requirements)
	}
	if verdict := verdictOn(r, "That"); verdict != "" {
		text.Add(verdict)
	}
	if len(r.Outcome) > 1 && !r.IsOnTarget() {
		lowest := page.Plain(page.Shorten(view.Lowest(r.Outcome).ID, 200))
		text.Addf("The lowest β is in the situation “%s”%s.", lowest, view.TiesInWords(r.Outcome))
	}
	paragraphs = append(paragraphs, text.Paragraph())

	paragraphs = append(paragraphs, results.EvidenceInWords(r)...)

	trust := decisions.FirmnessInWords(r)
	trust.Addf("The values of β are from %s.", r.FullMethod())
	trust = append(trust, results.ChecksInWords(r)...)
	return append(paragraphs, trust.Paragraph())
}

// startingPoint says what the study covers, and how reliable that is before any calibration.
func startingPoint(r *view.Report) view.Sentences {
	scope := r.ScopeInWords()
	if r.HasTarget() {
		scope += ", with " + targetInWords(r)
	}

	var text view.Sentences
	text.Addf("The study covers %s, for %s.", scope, r.PeriodInWords())
	switch {
	case r.IsDesign():
		text.Add(designInWords(r))
	case r.Current == nil:
		text.Addf("As it is written, the limit state has %s.", view.BetaInWords(r.Outcome))
	default:
		text.Addf("The current factors give %s.", view.BetaInWords(r.Current.Situations))
	}
	return text
}

func targetInWords(r *view.Report) string {
	if !r.HasOneTarget() {
		targets := calibration.Span{Min: math.Inf(1), Max: math.Inf(-1)}
		for _, f := range r.Families {
			if !math.IsNaN(f.Target) {
				targets.Min = min(targets.Min, f.Target)
				targets.Max = max(targets.Max, f.Target)
			}
		}
		return "targets by family of β = " + page.Text(view.SpanCell(targets, page.TwoDecimals))
	}

	const opening = "a target of β" + view.Equals
	written := r.Families[0].Part.Target.Text
	switch {
	case written == "current":
		return fmt.Sprintf(opening+"%s, the current mean", page.ThreeDecimals.Of(r.Target))
	case strings.Contains(written, "/"): // the name of a built-in target
		return fmt.Sprintf(opening+"%s (%s)", page.TwoDecimals.Of(r.Target), page.Plain(written))
	}
	return opening + page.AsWritten.Of(r.Target).String()
}

const systemCaution = "In a system, the partial factors can come from the design points of different members, " +
	"so together they need not give the target; check them."

// designInWords says where a design took its design values from.
func designInWords(r *view.Report) string {
	switch r.By {
	case "design-value":
		return "Each situation is sized by the design values of EN 1990, annex C, which take standard values of α: " +
			"0.8 for the dominant resistance, −0.7 for the dominant load, and 0.4 times those for the others."
	case "joint-point":
		return "Each situation is sized by the design values at one joint point, −β·δ in the normal space, " +
			"where δ comes as close as it can to serving all situations."
	}
	const sized = "Each situation is sized so that its β is the target. "
	if r.Has(view.IsSystem) {
		return sized + systemCaution
	}
	return sized + "The partial factors below lead from its characteristic values to its design point."
}

// verdictOn compares a single member with its target, in a sentence with the given subject. Of any other result, it
// says only if β cannot be compared, and is else "".
func verdictOn(r *view.Report, subject string) string {
	if r.IsTooHigh() {
		return "β is too high, since a variable is taken at an extreme that helps. Do not judge the structure by it."
	}
	if len(r.Outcome) > 1 || !r.HasTarget() || r.IsDesign() || r.Calibrated != nil {
		return ""
	}

	s := &r.Outcome[0]
	if view.IsBelowTarget(s) {
		return fmt.Sprintf("%s is %s below the target.", subject, page.ThreeDecimals.Of(s.Target-s.Beta))
	}
	if r.Warns("turkstra-in-series") {
		return subject + " is not below the target by Turkstra's rule, which is on the unsafe side here."
	}
	if isBelowTargetByIntegral(r) {
		return subject + " is not below the target, but β by the full integral is."
	}
	return subject + " meets the target."
}

func isBelowTargetByIntegral(r *view.Report) bool {
	target := r.Outcome[0].Target
	return slices.ContainsFunc(r.Checks.Integrals, func(c calibration.IntegralCheck) bool {
		return c.Exact < target-results.CheckError
	})
}
