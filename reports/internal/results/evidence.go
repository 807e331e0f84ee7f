package results

import (
	"cmp"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

func hasLife(s *calibration.Situation) bool  { return s.Life != nil }
func hasGiven(s *calibration.Situation) bool { return s.Given != nil }

// EvidenceInWords says, for the lowest situation, what the conditions are worth and how β goes through the years.
func EvidenceInWords(r *view.Report) []page.Block {
	var paragraphs []page.Block

	i := lowestWith(r, hasGiven)
	if i >= 0 && !math.IsNaN(r.Outcome[i].Given.BetaWithout) {
		paragraphs = append(paragraphs, givenInWords(r, &r.Outcome[i]))
	}

	i = lowestWith(r, hasLife)
	if i >= 0 {
		paragraphs = append(paragraphs, lifeInWords(r, &r.Outcome[i]))
	}
	return paragraphs
}

// lowestWith returns the index of the lowest situation of the outcome that has a property, or −1.
func lowestWith(r *view.Report, property view.Property) int {
	lowest := -1
	for i := range r.Outcome {
		s := &r.Outcome[i]
		if property(s) && (lowest < 0 || s.Beta < r.Outcome[lowest].Beta-tie.Tolerance) {
			lowest = i
		}
	}
	return lowest
}

// whereInWords opens a sentence with the factors and the situation that it is about, if there are others.
func whereInWords(r *view.Report, s *calibration.Situation) string {
	text := ""
	if r.Calibrated != nil {
		text = "with the " + r.Final().Name + " factors, "
	}
	if len(r.Outcome) > 1 {
		text += "in “" + page.Plain(page.Shorten(s.ID, 200)) + "”, "
	}
	return text
}

func givenInWords(r *view.Report, s *calibration.Situation) page.Paragraph {
	text := fmt.Sprintf("%swhat is given takes β from %s to %s.",
		whereInWords(r, s),
		page.TwoDecimals.Of(s.Given.BetaWithout),
		page.TwoDecimals.Of(s.Beta))
	if p := s.Given.Probability; !math.IsNaN(p) {
		method := "the full integral"
		if s.Sampling == nil {
			method = "FORM"
		}
		text += fmt.Sprintf(" Beforehand, it had a probability of %s by %s.", probabilityInWords(p), method)
	}
	return page.Paragraph(view.Capital(text))
}

// probabilityInWords never rounds up to certainty.
func probabilityInWords(p float64) string {
	const nearlyCertain = 0.999
	if p > nearlyCertain {
		return "more than " + page.Weight.Of(nearlyCertain).String()
	}
	return page.Weight.Of(p).String()
}

// atEnd returns the cell of a β at the last age.
func atEnd(betas []float64) page.Number { return page.TwoDecimals.Of(betas[len(betas)-1]) }

func lifeInWords(r *view.Report, s *calibration.Situation) page.Paragraph {
	life := s.Life

	opening := whereInWords(r, s)
	opening += fmt.Sprintf("β is %s over the whole period", cmp.Or(atEnd(life.Cumulative).String(), "not known"))
	if atEnd(life.Yearly).Exists() && len(life.Ages) > 1 {
		opening += fmt.Sprintf(", and %s in its last year", atEnd(life.Yearly))
	}
	text := view.Sentences{view.Capital(opening) + "."}

	if !math.IsNaN(life.BelowTarget) {
		year := page.AsWritten.Of(math.Ceil(life.BelowTarget))
		text.Addf("The %s β falls below the target in year %s.", r.Aim, year)
	} else if !math.IsNaN(s.Target) && !r.IsTooHigh() {
		text.Addf("The %s β does not fall below the target.", r.Aim)
	}

	if life.Instant != nil {
		bound := "here not at all"
		if atEnd(life.Bound).Exists() {
			bound = "at " + atEnd(life.Bound).String()
		}
		text.Addf("At the last instant, FORM gives %s.", atEnd(life.Instant))
		text.Addf("PHI2 only bounds β from below, %s, since it counts every crossing of a weak structure as a failure.",
			bound)
	}
	return text.Paragraph()
}
