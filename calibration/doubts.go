package calibration

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// How far each kind of assumption is changed to either side.
const (
	covChange    = 0.2
	biasChange   = 0.05
	weightChange = 0.5
	targetChange = 0.2

	mostGroups = 24 // of one variable, and of the families
)

// A doubt is an assumption with the way to change it in a fork.
type doubt struct {
	Assumption
	apply func(m *model, at float64) error
}

func (m *model) doubts() (doubts []doubt) {
	add := func(a Assumption, centre, change float64, apply func(*model, float64) error) {
		a.Low.At, a.High.At = centre-change, centre+change
		doubts = append(doubts, doubt{a, apply})
	}
	add(Assumption{Kind: "target", Name: "target"}, 0, targetChange, func(m *model, at float64) error {
		for _, f := range m.families {
			f.target += at
		}
		return nil
	})
	var variables []string
	for _, f := range m.families {
		for _, v := range f.Variables {
			if name := v.Name.Text; !slices.Contains(variables, name) {
				variables = append(variables, name)
			}
		}
	}
	for _, name := range variables {
		for _, g := range m.groupsOf(name, false) {
			add(Assumption{Kind: "cov", Name: name, Where: g.where}, 1, covChange, func(m *model, at float64) error {
				return m.alter(name, g.situations, func(r *recipe) { r.bySpread = at })
			})
		}
		for _, g := range m.groupsOf(name, true) {
			add(Assumption{Kind: "bias", Name: name, Where: g.where}, 1, biasChange, func(m *model, at float64) error {
				return m.alter(name, g.situations, func(r *recipe) { r.byBias = at })
			})
		}
	}
	for _, f := range m.heaviestFamilies() {
		add(Assumption{Kind: "weight", Name: f.name.Text}, 1, weightChange, func(m *model, at float64) error {
			for i := range m.situations {
				if m.situations[i].weight /= 1 + (at-1)*f.weight; i >= f.first && i < f.end {
					m.situations[i].weight *= at
				}
			}
			return nil
		})
	}
	return doubts
}

func (m *model) heaviestFamilies() []*family {
	if len(m.families) == 1 {
		return nil
	}
	sorted := slices.SortedStableFunc(slices.Values(m.families), func(a, b *family) int { return cmp.Compare(b.weight, a.weight) })
	return sorted[:min(len(sorted), 4*mostGroups)]
}

// A group is the situations that share one value of an assumption.
type group struct {
	where      string
	value      [2]float64 // the spread, and the bias
	situations []int
}

// groupsOf splits a variable's situations by its spread, or by that and its bias. Too many groups are taken as one.
func (m *model) groupsOf(variable string, byBias bool) []group {
	var groups []group
	var all []int
	var frame, scratch []float64
	for i := range m.situations {
		s := &m.situations[i]
		k := slices.Index(s.plan.names, variable)
		if k < 0 {
			continue
		}
		frame, scratch = atLeast(frame, s.plan.frameSize), atLeast(scratch, s.plan.scratchSize)
		copy(frame[s.plan.parameterSlot:], s.parameters.numbers)
		value, isConstant := s.plan.recipes[k].spreadAndBias(s.plan, frame, scratch)
		if !byBias {
			if value[1] = 0; isConstant {
				continue
			}
		}
		all = append(all, i)
		if j := slices.IndexFunc(groups, func(g group) bool { return g.value == value }); j >= 0 {
			groups[j].situations = append(groups[j].situations, i)
		} else if len(groups) <= mostGroups {
			groups = append(groups, group{value: value, situations: []int{i}})
		}
	}
	if len(groups) > mostGroups {
		return []group{{situations: all}}
	}
	m.nameGroups(groups)
	return groups
}

// spreadAndBias returns them as they are written, and 0 for one that is not, or that depends on more than parameters.
func (r *recipe) spreadAndBias(p *plan, frame, scratch []float64) (value [2]float64, isConstant bool) {
	var numbers marginal.Numbers
	isConstant = r.Law == marginal.Constant
	for _, n := range r.numbers {
		if !slices.ContainsFunc(n.program.Inputs(), func(slot int) bool { return slot < p.parameterSlot }) {
			numbers[n.key] = n.program.Eval(frame, scratch)
			isConstant = isConstant || (numbers[n.key] == 0 && (n.key == marginal.COV || n.key == marginal.Std))
		}
	}
	value = [2]float64{numbers[marginal.COV] + numbers[marginal.Std], numbers[marginal.Bias]}
	if numbers[marginal.Nominal] != 0 {
		value[1] += math.Round(1e9*numbers[marginal.Mean]/numbers[marginal.Nominal]) / 1e9
	}
	return value, isConstant
}

// nameGroups calls them by their families or their rows, if those tell them apart, and else by their values.
func (m *model) nameGroups(groups []group) {
	if len(groups) < 2 {
		return
	}
	for _, label := range []func(*situation) string{
		func(s *situation) string { return s.plan.name.Text },
		func(s *situation) string { return s.name },
	} {
		owners, labels, isClear := map[string]int{}, make([][]string, len(groups)), true
		for j, g := range groups {
			for _, i := range g.situations {
				name := label(&m.situations[i])
				if _, isKnown := owners[name]; !isKnown {
					owners[name], labels[j] = j, append(labels[j], name)
				}
				isClear = isClear && owners[name] == j && name != ""
			}
		}
		for j := 0; isClear && j < len(groups); j++ {
			groups[j].where = "in " + suggest.List(labels[j], 3)
		}
		if isClear {
			return
		}
	}
	for j, g := range groups {
		if groups[j].where = fmt.Sprintf("at a spread of %.4g", g.value[0]); g.value[1] != 0 {
			groups[j].where += fmt.Sprintf(" and a bias of %.4g", g.value[1])
		}
	}
}
