package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// methodNames has a short and a full name for each method.
var methodNames = map[string][2]string{
	"form":        {"FORM", "the first-order reliability method (FORM)"},
	"sorm":        {"SORM", "the second-order reliability method (SORM), by Tvedt's formula"},
	"integral":    {"the full integral", "the full probability integral, to ±0.005"},
	"mc":          {"crude Monte Carlo"},
	"lhs":         {"Latin hypercube sampling"},
	"is":          {"importance sampling"},
	"directional": {"directional sampling"},
	"line":        {"line sampling"},
	"subset":      {"subset simulation"},
}

func (r *report) shortMethod() string { return methodNames[r.Method][0] }
func (r *report) fullMethod() string  { return cmp.Or(methodNames[r.Method][1], r.shortMethod()) }

func differenceInWords(difference float64) string {
	size := page.ThreeDecimals.Of(math.Abs(difference)).String()
	if math.Abs(difference) < 0.0005 {
		return "less than 0.001 off"
	}
	if difference < 0 {
		return size + " too low"
	}
	return size + " too high"
}

// checkInWords says in a sentence or two how far the figures can be trusted.
func (r *report) checkInWords() string {
	c, checked := r.Checks, r.shortMethod()
	if r.Method == "integral" {
		checked = "FORM"
	}
	var sentences []string
	switch {
	case c.IntegralCount == 0 && r.Method == "integral":
		sentences = append(sentences, "FORM finds no design point to compare with.")
	case c.IntegralCount == 0:
		sentences = append(sentences, "The full integral could not check this.")
	case len(r.outcome) == 1 && math.Abs(c.IntegralBias) < 0.015 && r.Method != "integral":
		sentences = append(sentences, "The full integral confirms this β to within 0.03.")
	case len(r.outcome) == 1 && r.Method != "integral":
		sentences = append(sentences, fmt.Sprintf("The full integral gives β\u00a0=\u00a0%s.", page.TwoDecimals.Of(c.Integrals[0].Exact)))
	case len(r.outcome) == 1:
		sentences = append(sentences, fmt.Sprintf("FORM gives β\u00a0=\u00a0%s.", page.ThreeDecimals.Of(r.outcome[0].FORMBeta)))
	default:
		sentences = append(sentences, fmt.Sprintf("Against the full integral in %s, β by %s is %s on average, and at worst %s.",
			count(c.IntegralCount, "situation", "situations"), checked, differenceInWords(c.IntegralBias), differenceInWords(c.IntegralLargest)))
	}
	if c.SORMCount > 1 && r.Method == "form" {
		sentences = append(sentences, fmt.Sprintf("Against SORM in %s, it is %s on average.", count(c.SORMCount, "situation", "situations"), differenceInWords(c.SORMBias)))
	}
	return strings.Join(sentences, " ")
}

func (r *report) checks() page.Section {
	c := r.Checks
	method := "Each design point was searched for from several starts, and accepted only on the surface g = 0 and nearer the origin than any failure that was seen. "
	if r.Method == "integral" {
		method = "Each integral reached ±0.005 in β at three standard errors, and was compared with an independent estimator. "
	}
	if r.Calibrated != nil {
		method += "The checks below are at the " + r.last().name + " factors. "
	}
	blocks := []page.Block{page.Paragraph(method + r.checkInWords())}
	if c.SORMUndefined > 0 {
		blocks = append(blocks, page.Paragraph(fmt.Sprintf("In %s the surface is too curved for SORM, or has a corner.", count(c.SORMUndefined, "situation", "situations"))))
	}
	cell := func(beta func(calibration.IntegralCheck) float64) func(int) any {
		return func(i int) any { return page.ThreeDecimals.Of(beta(c.Integrals[i])) }
	}
	columns := []column{{"Situation", func(i int) any { return page.Plain(c.Integrals[i].ID) }}, {"Chosen as", func(i int) any { return c.Integrals[i].Reason }},
		{"FORM", cell(func(c calibration.IntegralCheck) float64 { return c.FORM })}, {"SORM", cell(func(c calibration.IntegralCheck) float64 { return c.SORM })},
		{"Integral", cell(func(c calibration.IntegralCheck) float64 { return c.Exact })},
		{"FORM − integral", cell(func(c calibration.IntegralCheck) float64 { return c.FORM - c.Exact })}}
	caption := "β by method; the integral is to ±0.015"
	if r.Method == "integral" {
		caption = "β by method"
	}
	blocks = append(blocks, tableOf(caption, len(c.Integrals), columns))
	if r.Calibrated != nil && slices.ContainsFunc(r.Factors, calibration.Factor.IsFree) && !r.warns("not-identifiable") && !r.warns("no-effect") && !r.warns("stepwise") {
		blocks = append(blocks, page.Paragraph("Every free factor changes β, and no change of one can be undone by the others."))
	}
	if len(r.Warnings)+len(r.Unmet) == 0 {
		blocks = append(blocks, page.Paragraph("There are no warnings."))
	}
	return page.Section{Title: "Checks", Blocks: append(blocks, r.warnings()...)}
}

func (r *report) warns(code string) bool {
	return slices.ContainsFunc(r.Warnings, func(w calibration.Warning) bool { return w.Code == code })
}
