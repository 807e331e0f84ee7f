package calibration

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/accuracy"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/internal/trials"
	"github.com/codecalibration/calibrate/internal/detail"
)

// This file and convertsituation.go turn what the engine has found into the public types. They compute nothing.

// result is the last thing that a computation does.
func (c *computation) result() *Result {
	m := c.runner.Model
	explainer := c.explainer()
	r := &Result{
		Command:  string(c.command),
		Study:    m.Study,
		Options:  c.options,
		Target:   overallTarget(m),
		Period:   cmp.Or(m.Study.Period.Text, "1 year"),
		Aim:      aimOf(m),
		Survived: m.Period.Start,
		Method:   m.Method.Name,
		Seed:     m.Method.Seed,
		Checks:   checksOf(c.checks),
		Factors:  factorsOf(m),
		Families: familiesOf(m),
		Warnings: warningsOf(c.warnings),
		Sources:  m.Sources,
		Goal:     goalOf(m.Goal),
		Unmet:    warningsOf(c.unmet()),
		Decision: c.decision(),
		Details:  detail.AsSource(explainer),
	}
	r.Options.Progress = nil // a result does not keep it

	situations := newSituationConverter(m)
	switch {
	case c.designs != nil:
		r.By = c.designs.By
		r.Delta = named(&model.Names{Names: c.designs.DeltaNames}, c.designs.Delta)
		r.Situations = situations.ofDesigns(c.designs.Situations)
	case c.current == nil:
		r.Situations = situations.ofOutcomes(c.outcomes)
	default:
		converted := map[*sets.Set]*Set{} // since two of them may be the same
		for _, set := range c.sets() {
			converted[set] = setOf(set, situations.ofOutcomes(set.Outcomes))
			if !explainer.KeepsSets() {
				clear(set.Outcomes) // so that a large study is not held twice
			}
		}
		r.Current = converted[c.current]
		r.Calibrated = converted[c.calibrated]
		r.Rounded = converted[c.rounded()]
	}
	return r
}

// overallTarget returns that of the top level, or else the weighted mean of the families' own.
func overallTarget(m *model.Model) float64 {
	targets := m.Goal.Targets
	if i := slices.IndexFunc(targets, func(t model.Target) bool { return !t.IsOwn }); i >= 0 {
		return targets[i].Beta
	}
	if !slices.ContainsFunc(targets, func(t model.Target) bool { return t.Beta != targets[0].Beta }) {
		return targets[0].Beta
	}
	mean := 0.0
	for i, f := range m.Families {
		mean += f.Weight * targets[i].Beta
	}
	return mean
}

func aimOf(m *model.Model) string {
	switch {
	case m.Period.IsYearly:
		return resolve.YearlyAim
	case m.Has(func(f *model.CompiledFamily) bool { return f.Time.IsFollowed }):
		return resolve.CumulativeAim
	}
	return ""
}

func warningsOf(warnings model.Warnings) (converted []Warning) {
	for _, w := range warnings {
		converted = append(converted, Warning(w))
	}
	return converted
}

func factorsOf(m *model.Model) (factors []Factor) {
	for _, f := range m.Factors {
		if f.IsShown {
			factor := Factor{Name: f.Name, Current: f.Current, Min: f.Min, Max: f.Max, Status: f.Status}
			factors = append(factors, factor)
		}
	}
	return factors
}

func familiesOf(m *model.Model) (families []Family) {
	for i, f := range m.Families {
		family := Family{
			Name:   f.Name,
			Weight: f.Weight,
			Target: m.Goal.Targets[i].Beta,
			First:  f.First,
			End:    f.End,
			Part:   f.Written,
			Code:   f.Code,
		}
		for _, v := range f.Summaries {
			family.Variables = append(family.Variables, VariableSummary{
				Name:           v.Name,
				Distributions:  v.Distributions,
				IsConditional:  v.IsConditional,
				DependsOnZ:     v.DependsOnZ,
				Mean:           Span(v.Mean),
				Std:            Span(v.Std),
				COV:            Span(v.COV),
				Characteristic: Span(v.Characteristic),
			})
		}
		families = append(families, family)
	}
	return families
}

func goalOf(g model.Goal) Goal {
	goal := Goal{
		Objective:     string(g.Objective),
		BetaMin:       g.Floor,
		Step:          g.Step,
		Pull:          g.Pull,
		FloorIsTarget: g.FloorIsTarget,
	}
	for _, constraint := range g.Constraints {
		goal.Constraints = append(goal.Constraints, constraint.Text)
	}
	return goal
}

func checksOf(c *accuracy.Checks) Checks {
	checks := Checks{
		SORMCount:       c.SORM.Count,
		SORMUndefined:   c.SORMUndefined,
		SORMBias:        c.SORM.Bias(),
		SORMLargest:     c.SORM.Largest(),
		IntegralCount:   c.Integral.Count,
		IntegralBias:    c.Integral.Bias(),
		IntegralLargest: c.Integral.Largest(),
	}
	for _, each := range c.Integrals {
		checks.Integrals = append(checks.Integrals, IntegralCheck{
			ID:      each.Situation().ID,
			Reason:  each.Reason,
			Failure: each.Failure,
			Beta:    each.Beta,
			FORM:    each.FORMBeta,
			SORM:    each.SORMBeta,
			Exact:   each.Exact,
		})
	}
	return checks
}

func setOf(s *sets.Set, situations []Situation) *Set {
	set := &Set{
		Factors:    listed(s.Model.Shown(s.Factors)),
		Objective:  s.Objective,
		Pull:       s.Pull,
		Margins:    s.Margins,
		Beta:       Statistics(s.Beta),
		Material:   s.Material,
		Situations: situations,
	}
	for i, f := range s.Families {
		family := FamilyResult{Name: s.Model.Families[i].Name, Beta: Statistics(f.Beta), Material: f.Material}
		set.Families = append(set.Families, family)
	}
	return set
}

func (c *computation) decision() (d Decision) {
	if c.search == nil {
		return d
	}
	if !c.calibrated.MeetsFloor() {
		d.Blocking = c.search.Blocking()
	}
	if r := c.rounding; r != nil {
		d.RoundingIsExact = r.IsExact
		for _, alternative := range r.Alternatives {
			d.Alternatives = append(d.Alternatives, roundTrialOf(alternative))
		}
		if r.Nearest != nil {
			d.Nearest = new(roundTrialOf(*r.Nearest))
		}
	}

	found, names := c.findings, &model.Names{Names: c.calibrated.Brief().Names}
	d.Assumptions = assumptionsOf(found.Assumptions, factorsOnly)
	d.Ranges = assumptionsOf(found.Ranges, trialOf)
	d.Lowest = named(names, found.Lowest)
	d.Highest = named(names, found.Highest)
	d.Swept = found.Swept
	for _, trial := range found.Sweep {
		d.Sweep = append(d.Sweep, trialOf(trial))
	}
	for _, trial := range found.MaterialCurve {
		d.MaterialCurve = append(d.MaterialCurve, trialOf(trial))
	}
	return d
}

func roundTrialOf(b sets.Brief) Trial { return trialOf(trials.Trial{At: math.NaN(), Brief: b}) }

func trialOf(t trials.Trial) Trial {
	trial := Trial{
		At:        t.At,
		Objective: t.Objective,
		Material:  t.Material,
		Beta:      Statistics(t.Beta),
		IsMet:     t.IsMet,
		AtBound:   t.AtBound,
		Failure:   t.Failure,
	}
	if t.Failure == "" {
		trial.Factors = listed(t.Names, t.Factors)
	}
	return trial
}

// factorsOnly is trialOf for an assumption, of whose trials a result gives no other figures.
func factorsOnly(t trials.Trial) Trial {
	trial := trialOf(t)
	if t.Failure == "" {
		trial.Objective, trial.Material = 0, 0
		trial.Beta = Statistics{}
	}
	return trial
}

func assumptionsOf(assumptions []trials.Assumption, convert func(trials.Trial) Trial) (converted []Assumption) {
	for _, a := range assumptions {
		converted = append(converted, Assumption{
			Kind:  a.Kind,
			Name:  a.Name,
			Where: a.Where,
			Low:   convert(a.Low),
			High:  convert(a.High),
			Move:  a.Move,
		})
	}
	return converted
}
