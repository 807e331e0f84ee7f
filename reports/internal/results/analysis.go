package results

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// methodTable compares all that is known of one situation's reliability. Where a method gives only one of β and
// the probability, the other is from Pf = Φ(−β) (EN 1990:2002, annex C).
func methodTable(r *view.Report, s *calibration.Situation) page.Table {
	var rows [][]any
	add := func(method string, beta, pf float64, note string) {
		if view.IsFinite(beta) {
			rows = append(rows, []any{method, page.ThreeDecimals.Of(beta), page.Probability.Of(pf), note})
		}
	}
	addBeta := func(method string, beta float64, note string) { add(method, beta, gauss.CDF(-beta), note) }
	addPf := func(method string, pf float64) { add(method, -gauss.Quantile(pf), pf, "") }

	add(view.Capital(r.ShortMethod()), s.Beta, s.Pf, "the result"+accuracyInWords(s))
	if r.Method != "form" {
		addBeta("FORM", s.FORMBeta, "")
	}
	if s.SORM != nil {
		addPf("SORM, Breitung", s.SORM.Breitung)
		addPf("SORM, Hohenbichler", s.SORM.Hohenbichler)
	}

	checked := slices.IndexFunc(r.Checks.Integrals, func(c calibration.IntegralCheck) bool { return c.ID == s.ID })
	if checked >= 0 {
		check := r.Checks.Integrals[checked]
		if s.SORM == nil {
			addBeta("SORM", check.SORM, "")
		}
		if r.Method != "integral" {
			addBeta("The full integral", check.Exact, "a check, to ±0.015 in β")
		}
	}

	if s.Sensitivity != nil {
		add("Cornell index", s.Sensitivity.Cornell, math.NaN(), "for comparison only")
	}
	return page.NewTable("β by method"+inLowest(r, s), []string{"Method", "β", view.Pf, "Note"}, rows)
}

// accuracyInWords gives a sample's confidence interval or a system's bounds, as the end of a note. It may be "".
func accuracyInWords(s *calibration.Situation) string {
	interval := func(lo, hi float64) string {
		return page.Probability.Of(lo).String() + " to " + page.Probability.Of(hi).String()
	}

	if e := s.Sampling; e != nil {
		confidence := interval(e.Interval[0], e.Interval[1])
		return fmt.Sprintf("; 95 %% within %s; c.o.v. %s", confidence, page.Weight.Of(e.COV))
	}
	if s.System != nil && s.System.Bounds != nil {
		return "; Ditlevsen's bounds are " + interval(s.System.Bounds[0], s.System.Bounds[1])
	}
	return ""
}

// inLowest ends a caption with the name of the lowest situation, unless that is the only one.
func inLowest(r *view.Report, lowest *calibration.Situation) string {
	if len(r.Outcome) == 1 {
		return ""
	}
	return " in “" + page.Plain(lowest.ID) + "”, which has the lowest β"
}

// componentTable has the limit states of one situation's system.
func componentTable(r *view.Report, s *calibration.Situation) []page.Block {
	if s.System == nil {
		return nil
	}
	components := s.System.Components

	caption := "Each limit state by itself, by FORM" + inLowest(r, s)
	title := "Limit state"
	if s.Given != nil || r.Survived > 0 || r.Aim == "yearly" {
		caption += ", from the age 0 and with nothing known of its past"
		title += ", with nothing given"
	}

	var columns view.Columns
	columns.Add(title, func(i int) any { return page.Plain(components[i].Name) })
	columns.AddNumbers("β", page.ThreeDecimals, func(i int) float64 { return components[i].Beta })
	columns.AddNumbers(view.Pf, page.Probability, func(i int) float64 { return components[i].Pf })

	t := columns.Table(caption, len(components))
	t.Most = mostVariables
	return []page.Block{t}
}

// SensitivityTables are the elasticities and omission factors of the lowest situation.
func SensitivityTables(r *view.Report, lowest *calibration.Situation) []page.Block {
	sensitivity := lowest.Sensitivity
	if sensitivity == nil {
		return nil
	}

	var variables [][]any
	for name, byMean := range sensitivity.ByMean.All() {
		variables = append(variables, []any{
			page.Symbol(name),
			page.ThreeDecimals.Of(byMean),
			page.ThreeDecimals.Of(sensitivity.ByStd.Number(name)),
			page.ThreeDecimals.Of(sensitivity.Omission.Number(name)),
		})
	}
	titles := []string{"Variable", "Elasticity, mean", "Elasticity, standard deviation", "Omission factor"}
	blocks := []page.Block{
		page.Paragraph("An elasticity is the percentage by which FORM's β changes when one input grows by 1 %. " +
			"An omission factor multiplies β if the variable is fixed at its median."),
		page.NewTable("Sensitivity to the variables"+inLowest(r, lowest), titles, variables),
	}

	var parameters [][]any
	for name, elasticity := range sensitivity.ByParameter.All() {
		parameters = append(parameters, []any{page.Symbol(name), page.ThreeDecimals.Of(elasticity)})
	}
	if parameters != nil {
		t := page.NewTable("Sensitivity to the parameters", []string{"Parameter", "Elasticity"}, parameters)
		blocks = append(blocks, t)
	}

	if len(sensitivity.SweptValues) > 1 {
		blocks = append(blocks, sensitivityCurve(lowest))
	}
	return blocks
}

func sensitivityCurve(s *calibration.Situation) page.Curves {
	parameter := page.Symbol(s.Sensitivity.Swept)
	return page.Curves{
		Caption: "β by FORM against " + parameter + ", the parameter that it is most sensitive to",
		YLabel:  "β",
		Panels: []page.Panel{{
			XLabel: parameter,
			X:      s.Sensitivity.SweptValues,
			Target: s.Target,
			Series: []page.Series{{Name: "FORM", IsOutcome: true, Values: s.Sensitivity.SweptBetas}},
		}},
	}
}
