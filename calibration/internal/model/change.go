package model

import "slices"

// Each function of this file returns a changed copy, which shares all that stays as it is.

// WithGoal returns the model with another goal.
func (m *Model) WithGoal(goal Goal) *Model {
	changed := *m
	changed.Goal = goal
	return &changed
}

// WithMethod returns the model with the method of another name.
func (m *Model) WithMethod(name string) *Model {
	changed := *m
	changed.Method.Name = name
	return &changed
}

// WithTargetsRaised returns the model with every target, which must be known, raised by a difference.
func (m *Model) WithTargetsRaised(by float64) *Model {
	goal := m.Goal
	goal.Targets = slices.Clone(goal.Targets)
	for i := range goal.Targets {
		goal.Targets[i].Beta += by
	}
	return m.WithGoal(goal)
}

// WithFamilyWeight returns the model with the weights of one family's situations multiplied by a ratio, and all
// weights scaled to sum to 1 again.
func (m *Model) WithFamilyWeight(family *Family, ratio float64) *Model {
	changed := *m
	changed.Situations = slices.Clone(m.Situations)
	for i := range changed.Situations {
		s := &changed.Situations[i]
		s.Weight /= 1 + (ratio-1)*family.Weight
		if s.Family.Family == family {
			s.Weight *= ratio
		}
	}
	return &changed
}

// WithPerturbation returns the model with an assumption about a variable changed in some situations, which must all
// have that variable.
func (m *Model) WithPerturbation(variable string, kind PerturbationKind, ratio float64, situations []int) *Model {
	changed := *m
	changed.Situations = slices.Clone(m.Situations)
	perturbedLike := map[*Joint]*Situation{} // since situations that shared a joint distribution still do
	for _, i := range situations {
		s := &changed.Situations[i]
		like := perturbedLike[s.Joint]
		if like == nil || s.Joint == nil {
			index := slices.Index(s.Family.VariableNames, variable)
			like = s.Perturbed(Perturbation{Variable: index, Kind: kind, Ratio: ratio})
			perturbedLike[s.Joint] = like
		}
		s.Joint = like.Joint
		s.Perturbation = like.Perturbation
	}
	return &changed
}

// Perturbed returns the situation with an assumption about one variable changed. If that leaves it no distribution,
// loading it gives the error.
func (s *Situation) Perturbed(p Perturbation) *Situation {
	changed := *s
	changed.Perturbation = &p
	changed.Joint = nil
	if s.Joint == nil {
		return &changed
	}

	var f Frame
	err := f.Load(s, nil)
	f.Situation = &changed
	own := &s.Family.Variables[p.Variable]
	if err == nil {
		// A change of spread moves a characteristic value, which the other variables may read.
		err = f.rebuild(func(v *VariableSpec) bool { return !v.DependsOnZ && (v == own || p.Kind == Spread) })
	}
	if err == nil && (p.Kind == Spread || s.Family.IsCorrelated(p.Variable)) {
		err = f.Correlate()
	}
	if err == nil {
		changed.Joint = f.snapshot()
	}
	return &changed
}

// WithParameter returns the situation with another value for the parameter in a slot.
func (s *Situation) WithParameter(slot int, value float64) *Situation {
	changed := *s
	changed.Parameters = slices.Clone(s.Parameters)
	changed.Parameters[slot-s.Family.FirstParameter] = value
	if slices.Contains(s.Family.JointInputs, slot) {
		changed.Joint = nil
	}
	return &changed
}
