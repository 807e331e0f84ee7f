package calibration

import (
	"slices"
)

// fork returns a model whose families, plans and situations can be changed without changing this one. It reports no progress.
func (m *model) fork() *model {
	forked := *m
	forked.benches, forked.warnings, forked.options.Progress = nil, nil, nil
	forked.families, forked.situations = slices.Clone(m.families), slices.Clone(m.situations)
	for i, f := range m.families {
		forked.families[i] = new(*f)
	}
	plans := map[*plan]*plan{}
	for i := range forked.situations {
		s := &forked.situations[i]
		if plans[s.plan] == nil {
			own := *s.plan
			own.family, plans[s.plan] = forked.families[own.place], &own
		}
		s.plan = plans[s.plan]
	}
	return &forked
}

// alter changes a variable's recipe in some situations of a fork, and builds their distributions anew.
func (m *model) alter(variable string, situations []int, change func(*recipe)) error {
	type origin struct {
		*plan
		*randomModel
	}
	plans, pioneers, origins := map[*plan]*plan{}, map[origin]int{}, make([]origin, len(situations))
	chosen := []int{}
	for k, i := range situations {
		s := &m.situations[i]
		if plans[s.plan] == nil {
			own := *s.plan
			own.recipes, plans[s.plan] = slices.Clone(own.recipes), &own
			change(&own.recipes[slices.Index(own.names, variable)])
		}
		origins[k] = origin{s.plan, s.random}
		if _, isKnown := pioneers[origins[k]]; !isKnown && s.random != nil {
			pioneers[origins[k]], chosen = i, append(chosen, i)
		}
		s.plan, s.random, s.exact = plans[s.plan], nil, nil
	}
	err := m.sweep("", chosen, m.currentFactors(), func(b *bench, _, _ int) error {
		b.situation.random = &randomModel{new(b.joint.With(slices.Clone(b.marginals))), slices.Clone(b.frame[b.variables : 2*b.variables])}
		return nil
	})
	for k, i := range situations {
		if pioneer, ok := pioneers[origins[k]]; ok {
			m.situations[i].random = m.situations[pioneer].random
		}
	}
	return err
}

// forkedOn returns a copy of the search that works on a fork of its model. It keeps the design points, but not the curves.
func (s *search) forkedOn(fork *model) *search {
	again := new(*s)
	again.model, again.trails, again.current = fork, make([]trail, len(s.trails)), new(*s.current)
	again.Evaluate, again.values, again.sums = again.evaluate, slices.Clone(s.values), newSums(len(s.situations), len(s.free))
	for i, t := range s.trails {
		again.trails[i] = trail{z: t.z, sizes: t.sizes, u: slices.Clone(t.u), curve: curve{anchor: t.anchor}}
	}
	again.corrections = slices.Clone(s.corrections)
	for i := range again.corrections {
		again.corrections[i].isBorrowed = true
	}
	return again
}
