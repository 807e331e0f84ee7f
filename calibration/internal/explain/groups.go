package explain

import (
	"maps"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/input/dataset"
)

// groupings splits the situations by each parameter that chooses a factor or a sample.
func (e *Explainer) groupings() (groupings []detail.Grouping) {
	m := e.runner.Model
	var parameters []string
	for _, f := range m.Compiled {
		parameters = slices.AppendSeq(parameters, maps.Keys(f.Groups))
	}
	slices.Sort(parameters)
	for _, by := range slices.Compact(parameters) {
		g := groupingBy(m, by)
		if len(g.Factors) == 1 && len(g.Groups) > 0 {
			first := g.Groups[0]
			g.Direction = directionOf(e.governing[first.Situations[0]], model.FactorsNamed(m.Factors, first.Factors[0]))
		}
		groupings = append(groupings, g)
	}
	return groupings
}

// directionOf returns 1 if raising a factor makes the rules of a case harder to meet, and −1 if easier.
// It is 0 if they disagree, or do not read the factor themselves.
func directionOf(c assess.Case, factor []int) int {
	const raised = 1.01
	var frame model.Frame
	if len(factor) != 1 || !c.Family().IsSized || frame.Load(c.Situation, c.Factors) != nil {
		return 0
	}
	if frame.SetSizes(c.Sizes) != nil {
		return 0
	}

	var isHarder, isEasier bool
	for _, rule := range c.Family().Design.Rules {
		frame.Factors()[factor[0]] = c.Factors[factor[0]]
		before := frame.Eval(rule.Margin)
		frame.Factors()[factor[0]] *= raised
		after := frame.Eval(rule.Margin)
		isHarder = isHarder || after < before
		isEasier = isEasier || after > before
	}

	switch {
	case isHarder == isEasier:
		return 0
	case isHarder:
		return 1
	}
	return -1
}

func groupingBy(m *model.Model, by string) detail.Grouping {
	g, nan := detail.Grouping{By: by}, math.NaN()
	places := map[string]int{}
	for i := range m.Situations {
		label := m.Situations[i].Family.Groups[by]
		if label == "" {
			continue
		}
		if _, isKnown := places[label]; !isKnown {
			places[label] = len(g.Groups)
			g.Groups = append(g.Groups, detail.Group{Name: label, Mean: nan, COV: nan, OverCharacteristic: nan})
		}
		group := &g.Groups[places[label]]
		group.Situations = append(group.Situations, i)
	}

	for _, f := range m.Factors {
		if f.Group.Per != by {
			continue
		}
		if !slices.Contains(g.Factors, f.Group.General) {
			g.Factors = append(g.Factors, f.Group.General)
			for i := range g.Groups {
				g.Groups[i].Factors = append(g.Groups[i].Factors, "")
			}
		}
		if place, isKnown := places[f.Group.Label]; isKnown {
			g.Groups[place].Factors[len(g.Factors)-1] = f.Name
		}
	}

	describeVariable(m, &g)
	return g
}

// statistics are those of a variable within one group.
type statistics struct {
	samples                       []*dataset.Sample
	mean, cov, overCharacteristic model.Span
	isBias                        bool
}

// describeVariable gives the groups the statistics of the variable that sets them apart: the one whose data they
// split, or else the one whose bias or c.o.v. is the same within each group and differs between them.
func describeVariable(m *model.Model, g *detail.Grouping) {
	byVariable := map[string][]statistics{}
	isSplit := map[string]bool{}
	for _, f := range m.Compiled {
		place := slices.IndexFunc(g.Groups, func(group detail.Group) bool { return group.Name == f.Groups[g.By] })
		for i := 0; i < len(f.Variables) && place >= 0; i++ {
			name := f.VariableNames[i]
			if byVariable[name] == nil {
				none := statistics{mean: model.NoSpan(), cov: model.NoSpan(), overCharacteristic: model.NoSpan()}
				byVariable[name] = slices.Repeat([]statistics{none}, len(g.Groups))
			}
			byVariable[name][place].include(&f.Variables[i], readsCharacteristic(f, i))
			if resolve.GroupParameter(f.Written.Variables[i]).Text == g.By {
				isSplit[name] = true
			}
		}
	}

	candidates := slices.Sorted(maps.Keys(isSplit))
	if candidates == nil {
		candidates = slices.Sorted(maps.Keys(byVariable))
		candidates = slices.DeleteFunc(candidates, func(name string) bool { return !setsApart(byVariable[name]) })
	}
	if len(candidates) != 1 {
		return
	}

	g.Variable = candidates[0]
	g.IsBias = byVariable[g.Variable][0].isBias
	for i, s := range byVariable[g.Variable] {
		if s.isBias != g.IsBias {
			continue
		}
		g.Groups[i].Mean = onlyValue(s.mean)
		g.Groups[i].COV = onlyValue(s.cov)
		g.Groups[i].OverCharacteristic = onlyValue(s.overCharacteristic)
		if len(s.samples) == 1 && s.samples[0] != nil {
			g.Groups[i].N = len(s.samples[0].Values)
		}
	}
}

// include takes in a variable as some of the group's situations have it. A ratio to a prediction is a bias itself.
func (s *statistics) include(v *model.VariableSpec, isInRules bool) {
	mean := v.Bias
	if v.Sample != nil {
		mean = v.Mean
	}
	s.isBias = v.Sample == nil || v.Sample.Predictions != nil
	s.mean.Include(mean.Min)
	s.mean.Include(mean.Max)
	s.cov.Include(v.COV.Min)
	s.cov.Include(v.COV.Max)

	overCharacteristic := mean // as if that were 1, where the rules do without it
	if isInRules {
		overCharacteristic = v.Bias
	}
	s.overCharacteristic.Include(overCharacteristic.Min)
	s.overCharacteristic.Include(overCharacteristic.Max)
	if !slices.Contains(s.samples, v.Sample) {
		s.samples = append(s.samples, v.Sample)
	}
}

// readsCharacteristic reports whether a rule reads a variable's characteristic value, or its design value.
func readsCharacteristic(f *model.CompiledFamily, variable int) bool {
	return slices.ContainsFunc(f.Design.Rules, func(rule model.Rule) bool {
		inputs := rule.Margin.Inputs()
		return slices.Contains(inputs, f.CharacteristicSlot(variable)) ||
			slices.Contains(inputs, f.DesignValueSlot(variable))
	})
}

// setsApart reports whether each group has one bias and one c.o.v., and not all have the same.
func setsApart(groups []statistics) bool {
	means, covs := model.NoSpan(), model.NoSpan()
	for _, s := range groups {
		mean, cov := onlyValue(s.mean), onlyValue(s.cov)
		if math.IsNaN(mean + cov) {
			return false
		}
		means.Include(mean)
		covs.Include(cov)
	}
	return math.IsNaN(onlyValue(means) + onlyValue(covs))
}

// onlyValue returns the one number of a span, or NaN if its ends differ by more than rounding.
func onlyValue(s model.Span) float64 {
	const rounding = 1e-9
	if s.Max-s.Min <= rounding*math.Abs(s.Max) {
		return s.Max
	}
	return math.NaN()
}
