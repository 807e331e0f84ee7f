package calibration

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
)

func (m *model) aimsAtCurrent() bool {
	return slices.ContainsFunc(m.families, func(f *family) bool { return f.aimsAtCurrent })
}

// currentSet computes the situations under the current factors, and from them any target that is "current".
func (m *model) currentSet() (*Set, error) {
	factors := m.currentFactors()
	situations, err := m.describeAll("current factors", factors, (*bench).check)
	if err != nil {
		return nil, err
	}
	m.warnOfReversal(situations)
	m.followCurrent(situations)
	return m.newSet(factors, situations, situations), m.requireMaterial(situations)
}

// followCurrent fixes the targets and the floor that depend on the β of the situations under the current factors.
func (m *model) followCurrent(situations []Situation) {
	if m.floorIsCurrent {
		m.betaMin = statistics(situations).Min
	}
	var inheriting [][]Situation
	for _, f := range m.families {
		if f.aimsAtCurrent && !f.ownTarget {
			inheriting = append(inheriting, situations[f.first:f.end])
		}
	}
	shared := statistics(inheriting...).Mean
	for _, f := range m.families {
		if !f.aimsAtCurrent {
			continue
		}
		if f.target = shared; f.ownTarget {
			f.target = statistics(situations[f.first:f.end]).Mean
		}
		for i := f.first; i < f.end; i++ {
			situations[i].Target = f.target
		}
	}
}

func (m *model) shown(factors []float64) Values {
	shown := Values{of: &valueNames{}}
	for i, f := range m.factors {
		if m.isShown(i) {
			shown.of.names, shown.numbers = append(shown.of.names, f.Name), append(shown.numbers, factors[i])
		}
	}
	return shown
}

func (m *model) newSet(factors []float64, situations, current []Situation) *Set {
	set := &Set{Factors: m.shown(factors), Situations: situations, Beta: statistics(situations), Material: material(situations, current),
		Pull: m.pull.at(factors), values: factors}
	set.Objective = m.objective.of(set)
	for _, c := range m.constraints {
		set.Margins = append(set.Margins, c.margin(factors, nil))
	}
	for _, f := range m.families {
		own := situations[f.first:f.end]
		set.Families = append(set.Families, FamilyResult{f.name.Text, statistics(own), material(own, current[f.first:f.end])})
	}
	return set
}

// weightedMean gives situations that all have the weight 0 equal weights.
func weightedMean(value func(index int, s *Situation) float64, groups ...[]Situation) float64 {
	var weighted, weights, plain, count float64
	for _, situations := range groups {
		for i := range situations {
			s := &situations[i]
			v := value(i, s)
			weighted, weights, plain, count = weighted+s.Weight*v, weights+s.Weight, plain+v, count+1
		}
	}
	if weights == 0 {
		return plain / count
	}
	return weighted / weights
}

func statistics(groups ...[]Situation) Statistics {
	span := noSpan()
	mean := weightedMean(func(_ int, s *Situation) float64 { span.include(s.Beta); return s.Beta }, groups...)
	variance := weightedMean(func(_ int, s *Situation) float64 { return (s.Beta - mean) * (s.Beta - mean) }, groups...)
	return Statistics{Mean: mean, Std: math.Sqrt(variance), Min: span.Min, Max: span.Max}
}

// amount is the measure of a situation's material.
func (s *Situation) amount() float64 {
	if math.IsNaN(s.Cost) {
		return s.Z
	}
	return s.Cost
}

func material(situations, current []Situation) float64 {
	return weightedMean(func(i int, s *Situation) float64 {
		if s.amount() == current[i].amount() {
			return 1
		}
		return s.amount() / current[i].amount()
	}, situations)
}

// complete adds to a result what all commands share.
func (m *model) complete(r *Result) {
	for i, f := range m.factors {
		if m.isShown(i) {
			r.Factors = append(r.Factors, f)
		}
	}
	r.Period, r.Method, r.Seed = m.study.Period.Text, m.method, m.seed
	if r.Period == "" {
		r.Period = "1 year"
	}
	if r.Survived = m.clock.start; m.clock.isYearly {
		r.Aim = yearlyAim
	} else if m.hasPlan(func(p *plan) bool { return p.isFollowed }) {
		r.Aim = cumulativeAim
	}
	r.Target = 0
	for _, f := range m.families {
		r.Target += f.weight * f.target
		r.Families = append(r.Families, Family{Name: f.name.Text, Weight: f.weight, Target: f.target,
			First: f.first, End: f.end, Part: f.Part, Variables: f.summaries})
		if f.code != nil {
			r.Families[len(r.Families)-1].Code = f.code.Code
		}
	}
	if i := slices.IndexFunc(m.families, func(f *family) bool { return !f.ownTarget }); i >= 0 {
		r.Target = m.families[i].target
	} else if first := m.families[0].target; !slices.ContainsFunc(m.families, func(f *family) bool { return f.target != first }) {
		r.Target = first
	}
	r.Goal, r.Sources = m.goalAsStated(), m.study.Sources()
	for _, file := range m.codeFiles { // a study that was restored from a result has them already
		if !slices.ContainsFunc(r.Sources, func(known study.Source) bool { return known.Name == file.Name }) {
			r.Sources = append(r.Sources, file)
		}
	}
	r.Details = &details{m, r}
	m.noteUnmet(r)
	m.warnOfSituations(r)
	r.Warnings = m.warnings
}
