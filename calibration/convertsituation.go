package calibration

import (
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/design"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/internal/sizing"
	"github.com/codecalibration/calibrate/reliability"
)

// A situationConverter gives the numbers of an outcome their names.
type situationConverter struct {
	model *model.Model
	// variables and sizes have the names of those, by family.
	variables, sizes []*model.Names
}

func newSituationConverter(m *model.Model) situationConverter {
	c := situationConverter{model: m}
	for _, f := range m.Families {
		c.variables = append(c.variables, &model.Names{Names: f.VariableNames})
		c.sizes = append(c.sizes, &model.Names{Names: f.SizeNames})
	}
	return c
}

func (c situationConverter) ofOutcomes(outcomes []*sets.Outcome) []Situation {
	situations := make([]Situation, len(outcomes))
	for i, o := range outcomes {
		c.convert(o, &situations[i])
	}
	return situations
}

func (c situationConverter) ofDesigns(designs []*design.Design) []Situation {
	situations := make([]Situation, len(designs))
	for i, d := range designs {
		c.convert(&d.Outcome, &situations[i])
		c.addDesign(d, &situations[i])
	}
	return situations
}

func (c situationConverter) convert(o *sets.Outcome, s *Situation) {
	situation, f := o.Situation(), o.Case.Family()
	variables := c.variables[f.Index]
	*s = Situation{
		ID:             situation.ID,
		Family:         f.Name,
		Name:           situation.Name,
		Parameters:     Values{of: situation.ParameterNames, numbers: situation.Parameters},
		Weight:         situation.Weight,
		Target:         c.model.Goal.TargetOf(situation),
		Beta:           o.Beta,
		Pf:             o.Pf,
		Z:              o.Z,
		Cost:           o.Cost,
		DesignPoint:    named(variables, o.DesignPoint),
		Alpha:          named(variables, o.Alpha),
		Importance:     named(variables, o.Importance),
		Characteristic: named(variables, o.Characteristic),
		OtherBetas:     o.OtherBetas,
		SigmaRatio:     math.NaN(),
		Method:         c.model.Method.Name,
		FORMBeta:       o.FORMBeta,
		Evaluations:    o.Evaluations,
		System:         systemOf(o.System, variables),
	}
	if len(o.Sizes) > 1 {
		s.Sizes = named(c.sizes[f.Index], o.Sizes)
	}
	if o.Sizing.Governing != nil {
		addGoverning(o.Sizing.Governing, variables, s)
	}
	if second := o.SORM; second != nil {
		s.SORM = &reliability.SecondOrder{
			Breitung:     second.Breitung,
			Hohenbichler: second.Hohenbichler,
			Tvedt:        second.Tvedt,
			Curvatures:   second.Curvatures,
		}
	}
	if o.Sampling != nil {
		s.Sampling = new(reliability.Estimate(*o.Sampling))
	}
	if o.Given != nil {
		s.Given = &Given{Probability: o.Given.Probability, BetaWithout: math.NaN(), formProbability: o.Given.ByFORM}
	}
	if o.InTime != nil {
		s.Time = c.inTime(o, o.InTime.Combinations)
		s.Time.TurkstraBeta = o.InTime.TurkstraBeta
	}
	addCombination(o, s)
	if o.More != nil {
		addMore(o.More, variables, s)
	}
}

func addGoverning(g *sizing.Governing, variables *model.Names, s *Situation) {
	s.Rule = g.Rule
	s.Section = g.Section
	s.ZIsLargest = g.IsLargest
	if g.Combination == nil {
		return
	}
	s.Combination = g.Combination.Name
	s.LoadFactors = named(variables, g.Combination.LoadFactors)
	if parts := g.Combination.Leading; parts != nil {
		s.Leading = parts[0]
		s.Combination += ", " + strings.Join(parts, " and ") + " leading"
	}
}

// addCombination names the action that leads in time. An exact sum stands in the place of the first action instead.
func addCombination(o *sets.Outcome, s *Situation) {
	f := o.Case.Family()
	if leading := o.Assessment.Governing().Leading(); leading >= 0 {
		s.Leading = f.VariableNames[leading]
	}
	if !o.IsSummedExactly() {
		return
	}
	s.Leading = ""
	names := &model.Names{Names: slices.Clone(f.VariableNames)}
	names.Names[f.Actions[0]] = "actions"
	for _, values := range []*Values{&s.DesignPoint, &s.Alpha, &s.Importance} {
		if values.numbers == nil {
			continue
		}
		numbers := slices.Clone(values.numbers)
		for _, i := range f.Actions {
			numbers[i] = math.NaN()
		}
		numbers[f.Actions[0]] = values.numbers[o.Carrier()]
		*values = named(names, numbers)
	}
}

func (c situationConverter) inTime(o *sets.Outcome, combinations []assess.Combination) *InTime {
	f := o.Case.Family()
	t := &InTime{IsExact: o.IsSummedExactly(), TurkstraBeta: math.NaN(), TurkstraZ: math.NaN()}
	for _, each := range combinations {
		combination := TimeCombination{
			Leading:     f.VariableNames[each.Leading],
			Z:           o.Z,
			Beta:        each.Beta,
			DesignPoint: named(c.variables[f.Index], each.DesignPoint),
		}
		if each.Sizes != nil {
			combination.Z = each.Sizes[0]
		}
		t.Combinations = append(t.Combinations, combination)
	}
	return t
}

func systemOf(s *assess.System, variables *model.Names) *System {
	if s == nil {
		return nil
	}
	system := &System{Bounds: s.Bounds}
	for _, member := range s.Members {
		system.Components = append(system.Components, Component{
			Name:        member.Name,
			Beta:        member.Beta,
			Pf:          member.Pf,
			DesignPoint: named(variables, member.DesignPoint),
			Alpha:       named(variables, member.Alpha),
			Importance:  named(variables, member.Importance),
			OtherBetas:  member.OtherBetas,
		})
	}
	return system
}

func addMore(more *sets.More, variables *model.Names, s *Situation) {
	s.Life = (*Life)(more.Life)
	if more.BetaWithout != nil {
		s.Given.BetaWithout = *more.BetaWithout
	}
	own := more.Sensitivity
	if own == nil {
		return
	}
	var names []string
	var elasticities []float64
	for _, e := range own.ByInputs {
		names = append(names, e.Name)
		elasticities = append(elasticities, e.Value)
	}
	s.Sensitivity = &Sensitivity{
		ByMean:      named(variables, own.ByMean),
		ByStd:       named(variables, own.ByStd),
		ByParameter: listed(names, elasticities),
		Omission:    named(variables, own.Omission),
		Cornell:     own.Cornell,
		Swept:       more.Sweep.Name,
		SweptValues: more.Sweep.Values,
		SweptBetas:  more.Sweep.Betas,
	}
}

func (c situationConverter) addDesign(d *design.Design, s *Situation) {
	f := d.Case.Family()
	variables := c.variables[f.Index]
	s.PartialFactors = named(variables, d.PartialFactors)
	s.FormulaFactors = named(variables, d.FormulaFactors)
	if combined := d.Combined; combined != nil {
		s.Time = c.inTime(&d.Outcome, combined.Combinations)
		s.Time.TurkstraZ = combined.TurkstraZ
		s.Time.Psi = named(variables, combined.Psi)
		s.Time.DesignValueFactors = named(variables, combined.DesignValueFactors)
		s.Time.DesignValuePsi = named(variables, combined.DesignValuePsi)
	}
	if values := d.Values; values != nil {
		s.DesignPoint = named(variables, values.X)
		s.DesignAlpha = named(variables, values.Alpha)
		s.SigmaRatio = values.SigmaRatio
		if values.Leading >= 0 {
			s.Leading = f.VariableNames[values.Leading]
		}
	}
}
