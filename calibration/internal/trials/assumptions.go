package trials

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/num/tie"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// How far each kind of assumption is changed to either side. These are conventions of this tool.
const (
	covChange    = 0.2
	biasChange   = 0.05
	weightChange = 0.5
	targetChange = 0.2

	mostGroups   = 24 // of one variable
	mostFamilies = 96
)

// A perturbation is an assumption with the way to change it.
type perturbation struct {
	Assumption
	centre, change float64
	apply          func(at float64) *model.Model
}

// testAssumptions calibrates again with each assumption lowered and raised.
func (t *trier) testAssumptions() error {
	if !t.plan.testsAssumptions || t.model.FreeFactors() == nil {
		return nil
	}
	perturbations := perturbationsOf(t.model)
	for i, p := range perturbations {
		t.base.Runner.Report("testing the assumptions", i, len(perturbations))
		var err error
		p.Low, err = t.tryPerturbation(p, p.centre-p.change)
		if err != nil {
			return err
		}
		p.High, err = t.tryPerturbation(p, p.centre+p.change)
		if err != nil {
			return err
		}
		t.Assumptions = append(t.Assumptions, t.withMove(p.Assumption))
	}
	t.rank(t.Assumptions)
	return nil
}

func (t *trier) tryPerturbation(p perturbation, at float64) (Trial, error) {
	goal := &t.model.Goal
	hasNewCurrent := p.Kind != "target" && (goal.FollowsCurrent() || goal.Objective == objective.Material)
	set, err := t.base.Search.Recalibrate(p.apply(at), t.base.Calibrated, hasNewCurrent)
	trial, err := t.trialOf(at, set, err)
	t.noteLimits(&trial, "")
	return trial, err
}

func perturbationsOf(m *model.Model) []perturbation {
	all := []perturbation{{
		Assumption: Assumption{Kind: "target", Name: "target"},
		change:     targetChange,
		apply:      m.WithTargetsRaised,
	}}
	ofVariable := func(name, kind string, what model.PerturbationKind, change float64) {
		for _, g := range groupsOf(m, name, what) {
			all = append(all, perturbation{
				Assumption: Assumption{Kind: kind, Name: name, Where: g.where},
				centre:     1,
				change:     change,
				apply:      func(at float64) *model.Model { return m.WithPerturbation(name, what, at, g.situations) },
			})
		}
	}
	for _, name := range variableNames(m) {
		ofVariable(name, "cov", model.Spread, covChange)
		ofVariable(name, "bias", model.Bias, biasChange)
	}
	for _, f := range heaviestFamilies(m) {
		all = append(all, perturbation{
			Assumption: Assumption{Kind: "weight", Name: f.Name},
			centre:     1,
			change:     weightChange,
			apply:      func(at float64) *model.Model { return m.WithFamilyWeight(f, at) },
		})
	}
	return all
}

func variableNames(m *model.Model) (names []string) {
	for _, f := range m.Families {
		for _, name := range f.VariableNames {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func heaviestFamilies(m *model.Model) []*model.Family {
	if len(m.Families) == 1 {
		return nil
	}
	families := tie.Descending(m.Families, func(f *model.Family) float64 { return f.Weight })
	return families[:min(len(families), mostFamilies)]
}

// A group is the situations that share one value of an assumption.
type group struct {
	written
	where      string
	situations []int
}

// written has a variable's spread and bias as the study gives them, with 0 for one that it does not give, or that
// depends on more than parameters.
type written struct{ spread, bias float64 }

// groupsOf splits a variable's situations by its spread, and for its bias by that too.
// Too many groups are taken as one.
func groupsOf(m *model.Model, variable string, kind model.PerturbationKind) (groups []group) {
	var all []int
	var frame model.Frame
	for i := range m.Situations {
		s := &m.Situations[i]
		k := slices.Index(s.Family.VariableNames, variable)
		if k < 0 {
			continue
		}
		value, isConstant := writtenIn(s, &s.Family.Variables[k], &frame)
		if kind == model.Spread && isConstant {
			continue
		}
		if kind == model.Spread {
			value.bias = 0
		}
		all = append(all, i)
		if j := slices.IndexFunc(groups, func(g group) bool { return g.written == value }); j >= 0 {
			groups[j].situations = append(groups[j].situations, i)
		} else if len(groups) <= mostGroups {
			groups = append(groups, group{written: value, situations: []int{i}})
		}
	}
	if len(groups) > mostGroups {
		return []group{{situations: all}}
	}
	nameGroups(m, groups)
	return groups
}

func writtenIn(s *model.Situation, v *model.VariableSpec, frame *model.Frame) (value written, isConstant bool) {
	frame.LoadParameters(s)
	isVaried := func(slot int) bool { return !s.Family.IsParameter(slot) }
	isConstant = v.Law == marginal.Constant
	var numbers marginal.Numbers
	for _, n := range v.Numbers {
		if slices.ContainsFunc(n.Program.Inputs(), isVaried) {
			continue
		}
		numbers[n.Key] = frame.Eval(n.Program)
		isConstant = isConstant || (numbers[n.Key] == 0 && (n.Key == marginal.COV || n.Key == marginal.Std))
	}
	value = written{spread: numbers[marginal.COV] + numbers[marginal.Std], bias: numbers[marginal.Bias]}
	if numbers[marginal.Nominal] != 0 {
		value.bias += math.Round(1e9*numbers[marginal.Mean]/numbers[marginal.Nominal]) / 1e9
	}
	return value, isConstant
}

// nameGroups calls them by their families or their rows, if those tell them apart, and else by their values.
func nameGroups(m *model.Model, groups []group) {
	byFamily := func(i int) string { return m.Situations[i].Family.Name }
	byRow := func(i int) string { return m.Situations[i].Name }
	if len(groups) < 2 || nameGroupsBy(groups, byFamily) || nameGroupsBy(groups, byRow) {
		return
	}
	for j, g := range groups {
		groups[j].where = fmt.Sprintf("at a spread of %.4g", g.spread)
		if g.bias != 0 {
			groups[j].where += fmt.Sprintf(" and a bias of %.4g", g.bias)
		}
	}
}

// nameGroupsBy reports whether every situation has a label, and no two groups share one.
func nameGroupsBy(groups []group, label func(situation int) string) bool {
	owners := map[string]int{}
	labels := make([][]string, len(groups))
	for j, g := range groups {
		for _, i := range g.situations {
			name := label(i)
			if _, isKnown := owners[name]; !isKnown {
				owners[name] = j
				labels[j] = append(labels[j], name)
			}
			if owners[name] != j || name == "" {
				return false
			}
		}
	}
	for j := range groups {
		groups[j].where = "in " + suggest.List(labels[j], 3)
	}
	return true
}
