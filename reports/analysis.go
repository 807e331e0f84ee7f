package reports

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// methodTable compares all that is known of one situation's reliability.
func (r *report) methodTable(s *calibration.Situation) page.Table {
	var rows [][]any
	add := func(name string, beta, pf float64, note string) {
		if math.Abs(beta) < math.Inf(1) {
			rows = append(rows, []any{name, page.ThreeDecimals.Of(beta), page.Probability.Of(pf), note})
		}
	}
	addBeta := func(name string, beta float64, note string) { add(name, beta, gauss.CDF(-beta), note) }
	interval := func(lo, hi float64) string {
		return page.Probability.Of(lo).String() + " to " + page.Probability.Of(hi).String()
	}
	result := "the result"
	if e := s.Sampling; e != nil {
		result += fmt.Sprintf("; 95 %% within %s; c.o.v. %s", interval(e.Interval[0], e.Interval[1]), page.Weight.Of(e.COV))
	} else if s.System != nil && s.System.Bounds != nil {
		result += "; Ditlevsen's bounds are " + interval(s.System.Bounds[0], s.System.Bounds[1])
	}
	add(capital(r.shortMethod()), s.Beta, s.Pf, result)
	if r.Method != "form" {
		addBeta("FORM", s.FORMBeta, "")
	}
	if s.SORM != nil {
		add("SORM, Breitung", -gauss.Quantile(s.SORM.Breitung), s.SORM.Breitung, "")
		add("SORM, Hohenbichler", -gauss.Quantile(s.SORM.Hohenbichler), s.SORM.Hohenbichler, "")
	}
	if i := slices.IndexFunc(r.Checks.Integrals, func(c calibration.IntegralCheck) bool { return c.ID == s.ID }); i >= 0 {
		if s.SORM == nil {
			addBeta("SORM", r.Checks.Integrals[i].SORM, "")
		}
		if r.Method != "integral" {
			addBeta("The full integral", r.Checks.Integrals[i].Exact, "a check, to ±0.015 in β")
		}
	}
	if s.Sensitivity != nil {
		add("Cornell index", s.Sensitivity.Cornell, math.NaN(), "for comparison only")
	}
	return page.NewTable("β by method"+r.ofLowest(s), []string{"Method", "β", probability, "Note"}, rows)
}

func (r *report) ofLowest(s *calibration.Situation) string {
	if len(r.outcome) == 1 {
		return ""
	}
	return " in “" + page.Plain(s.ID) + "”, which has the lowest β"
}

func (r *report) componentTable(s *calibration.Situation) []page.Block {
	if s.System == nil {
		return nil
	}
	components := s.System.Components
	t := tableOf("Each limit state by itself, by FORM"+r.ofLowest(s), len(components), []column{
		{"Limit state", func(i int) any { return page.Plain(components[i].Name) }},
		{"β", func(i int) any { return page.ThreeDecimals.Of(components[i].Beta) }},
		{probability, func(i int) any { return page.Probability.Of(components[i].Pf) }}})
	t.Most = 30
	return []page.Block{t}
}

// sensitivityTables are the elasticities and omission factors of one situation.
func (r *report) sensitivityTables(s *calibration.Situation) []page.Block {
	if s.Sensitivity == nil {
		return nil
	}
	cell := page.ThreeDecimals.Of
	var variables, parameters [][]any
	for name, byMean := range s.Sensitivity.ByMean.All() {
		variables = append(variables, []any{page.Symbol(name), cell(byMean), cell(s.Sensitivity.ByStd.Number(name)), cell(s.Sensitivity.Omission.Number(name))})
	}
	for name, elasticity := range s.Sensitivity.ByParameter.All() {
		parameters = append(parameters, []any{page.Symbol(name), cell(elasticity)})
	}
	blocks := []page.Block{page.Paragraph("An elasticity is the percentage by which FORM's β changes when one input grows by 1 %. " +
		"An omission factor multiplies β if the variable is fixed at its median."),
		page.NewTable("Sensitivity to the variables"+r.ofLowest(s), []string{"Variable", "Elasticity, mean", "Elasticity, standard deviation", "Omission factor"}, variables)}
	if parameters != nil {
		blocks = append(blocks, page.NewTable("Sensitivity to the parameters", []string{"Parameter", "Elasticity"}, parameters))
	}
	if sweep := s.Sensitivity; len(sweep.SweptValues) > 1 {
		name := page.Symbol(sweep.Swept)
		blocks = append(blocks, page.Curves{Caption: "β by FORM against " + name + ", the parameter that it is most sensitive to", YLabel: "β", Panels: []page.Panel{
			{XLabel: name, X: sweep.SweptValues, Target: s.Target, Series: []page.Series{{Name: "FORM", IsOutcome: true, Values: sweep.SweptBetas}}}}})
	}
	return blocks
}

// methodColumns are what the method adds to each situation of the outcome.
func (r *report) methodColumns() (columns []column) {
	last := r.views[len(r.views)-1]
	add := func(title string, format page.Format, has func(*calibration.Situation) bool, value quantity) {
		if r.has(has) {
			columns = append(columns, column{last.label(title), func(i int) any {
				if s := &r.outcome[i]; has(s) {
					return format.Of(value(s))
				}
				return ""
			}})
		}
	}
	add("β by FORM", page.ThreeDecimals, func(s *calibration.Situation) bool { return s.Method != "form" }, func(s *calibration.Situation) float64 { return s.FORMBeta })
	if r.isOnTarget() {
		add("z by Turkstra's rule", page.Significant, isExact, func(s *calibration.Situation) float64 { return s.Time.TurkstraZ })
	} else {
		add("β by Turkstra's rule", page.ThreeDecimals, isExact, func(s *calibration.Situation) float64 { return s.Time.TurkstraBeta })
	}
	isSampled := func(s *calibration.Situation) bool { return s.Sampling != nil }
	add("C.o.v. of "+probability, page.Weight, isSampled, func(s *calibration.Situation) float64 { return s.Sampling.COV })
	add("95 % from", page.Probability, isSampled, func(s *calibration.Situation) float64 { return s.Sampling.Interval[0] })
	add("95 % to", page.Probability, isSampled, func(s *calibration.Situation) float64 { return s.Sampling.Interval[1] })
	seen := map[string]bool{}
	for _, f := range r.Families {
		for _, e := range f.Part.LimitStates {
			place := func(s *calibration.Situation) int {
				if s.System == nil {
					return -1
				}
				return slices.IndexFunc(s.System.Components, func(c calibration.Component) bool { return c.Name == e.Name.Text })
			}
			if !seen[e.Name.Text] {
				add("β of "+page.Plain(e.Name.Text), page.ThreeDecimals, func(s *calibration.Situation) bool { return place(s) >= 0 },
					func(s *calibration.Situation) float64 { return s.System.Components[place(s)].Beta })
			}
			seen[e.Name.Text] = true
		}
	}
	return columns
}
