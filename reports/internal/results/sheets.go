package results

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// SituationSheet is the workbook's list of every situation, with its reliability, its size and its parameters.
func SituationSheet(r *view.Report) *page.Table {
	columns := append(identityColumns(r), weightColumn(r))
	if r.Has(func(s *calibration.Situation) bool { return !math.IsNaN(s.Target) }) {
		columns.AddNumbers("Target", page.ThreeDecimals, func(i int) float64 { return r.Outcome[i].Target })
	}

	columns = append(columns, outcomeColumns(r, columnChoice{withPf: true, withRule: r.HasRules()})...)
	columns = append(columns, methodColumns(r)...)
	if r.By == "design-value" {
		columns.AddNumbers(sigmaRatio(), page.ThreeDecimals, func(i int) float64 { return r.Outcome[i].SigmaRatio })
	}
	columns = append(columns, parameterColumns(r)...)
	return new(columns.Table("", len(r.Outcome)))
}

// identityColumns say which situation a row of a sheet is.
func identityColumns(r *view.Report) view.Columns {
	columns := view.Columns{idColumn(r)}
	if r.HasFamilies() {
		columns.Add("Family", func(i int) any { return page.Plain(r.Outcome[i].Family) })
	}
	if r.Has(func(s *calibration.Situation) bool { return s.Name != "" }) {
		columns.Add("Name", func(i int) any { return page.Plain(r.Outcome[i].Name) })
	}
	return columns
}

func parameterColumns(r *view.Report) view.Columns {
	var columns view.Columns
	for _, name := range r.NamesIn(func(s *calibration.Situation) calibration.Values { return s.Parameters }) {
		if page.Symbol(name) == r.ZName() && r.HasZ() {
			continue // z has its own column
		}

		columns.Add(page.Symbol(name), func(i int) any {
			if text := r.Outcome[i].Parameters.Text(name); text != "" {
				return page.Plain(text)
			}
			return page.AsWritten.Of(r.Outcome[i].Parameters.Number(name))
		})
	}
	return columns
}

// methodColumns are what the method adds to a situation of the outcome. Each is empty where it does not apply.
func methodColumns(r *view.Report) view.Columns {
	type situation = *calibration.Situation

	var columns view.Columns
	add := func(title string, format page.Format, applies view.Property, value view.Quantity) {
		if !r.Has(applies) {
			return
		}
		columns.Add(r.Final().Label(title), func(i int) any {
			s := &r.Outcome[i]
			if !applies(s) {
				return ""
			}
			return format.Of(value(s))
		})
	}

	isNotByFORM := func(s situation) bool { return s.Method != "form" }
	add("β by FORM", page.ThreeDecimals, isNotByFORM, func(s situation) float64 { return s.FORMBeta })

	if r.IsOnTarget() {
		z := func(s situation) float64 { return s.Time.TurkstraZ }
		add("z by Turkstra's rule", page.Significant, view.IsExactSum, z)
	} else {
		beta := func(s situation) float64 { return s.Time.TurkstraBeta }
		add("β by Turkstra's rule", page.ThreeDecimals, view.IsExactSum, beta)
	}

	isSampled := func(s situation) bool { return s.Sampling != nil }
	add("C.o.v. of "+view.Pf, page.Weight, isSampled, func(s situation) float64 { return s.Sampling.COV })
	add("95 % from", page.Probability, isSampled, func(s situation) float64 { return s.Sampling.Interval[0] })
	add("95 % to", page.Probability, isSampled, func(s situation) float64 { return s.Sampling.Interval[1] })

	for _, name := range limitStateNames(r) {
		hasComponent := func(s situation) bool { return componentOf(s, name) != nil }
		beta := func(s situation) float64 { return componentOf(s, name).Beta }
		add("β of "+page.Plain(name), page.ThreeDecimals, hasComponent, beta)
	}
	return columns
}

// limitStateNames returns the components of all families' systems, each once.
func limitStateNames(r *view.Report) []string {
	var names []string
	seen := map[string]bool{}
	for _, f := range r.Families {
		for _, e := range f.Part.LimitStates {
			if !seen[e.Name.Text] {
				seen[e.Name.Text] = true
				names = append(names, e.Name.Text)
			}
		}
	}
	return names
}

// componentOf returns a limit state of a situation's system, or nil.
func componentOf(s *calibration.Situation, name string) *calibration.Component {
	if s.System == nil {
		return nil
	}

	i := slices.IndexFunc(s.System.Components, func(c calibration.Component) bool { return c.Name == name })
	if i < 0 {
		return nil
	}
	return &s.System.Components[i]
}

// DesignPointSheet is the workbook's list of every situation, with a group of columns for each fact about the
// variables.
func DesignPointSheet(r *view.Report) *page.Table {
	type (
		situation = *calibration.Situation
		values    = calibration.Values
	)
	const significant, three = page.Significant, page.ThreeDecimals

	columns := identityColumns(r)
	add := func(stage view.Stage, title string, format page.Format, of func(situation) values) {
		for _, name := range r.Variables {
			columns.Add(stage.Label(title+" "+page.Symbol(name)), func(i int) any {
				return format.Of(of(&stage.Situations[i]).Number(name))
			})
		}
	}

	first := r.Stages[0]
	if r.IsDesign() {
		add(first, "Partial factor of", three, func(s situation) values { return s.PartialFactors })
	}
	if r.IsByDesignValues() {
		add(first, "α used for", three, func(s situation) values { return s.DesignAlpha })
	}

	for _, stage := range slices.Backward(r.Stages) {
		add(stage, "Design point of", significant, func(s situation) values { return s.DesignPoint })
		add(stage, "α of", three, func(s situation) values { return s.Alpha })
		add(stage, "Characteristic", significant, func(s situation) values { return s.Characteristic })
	}

	if r.HasCombinations() {
		add(r.Final(), "Load factor of", three, func(s situation) values { return s.LoadFactors })
	}
	if r.IsOnTarget() && r.Has(view.HasActionsInTime) {
		add(first, "ψ of", three, func(s situation) values { return cmp.Or(s.Time, &calibration.InTime{}).Psi })
	}

	if r.Has(func(s situation) bool { return s.Sensitivity != nil }) {
		none := &calibration.Sensitivity{}
		sensitivity := func(s situation) *calibration.Sensitivity { return cmp.Or(s.Sensitivity, none) }
		add(first, "Elasticity to the mean of", three, func(s situation) values { return sensitivity(s).ByMean })
		add(first, "Elasticity to the spread of", three, func(s situation) values { return sensitivity(s).ByStd })
		add(first, "Omission factor of", three, func(s situation) values { return sensitivity(s).Omission })
	}
	return new(columns.Table("", len(r.Outcome)))
}
