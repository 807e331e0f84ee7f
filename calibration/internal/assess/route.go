package assess

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/prob/method"
)

// A route takes a case to its β. Each feature is a route that fills in its part of the case and asks an inner one.
type route interface {
	assess(ctx context.Context, c Case) (Assessment, error)
	// approximate leaves the workspace holding the case that it returns.
	approximate(c Case, warm *WarmStart) (linearisation, error)
}

// A linearisation is the first-order solution that governs a case, with the case as that solution has it.
type linearisation struct {
	method.Solution
	governing Case
	// bySizes has the derivatives by the sizes, if the solution does not give them.
	bySizes []float64
}

// routeOf wraps the features of a case around a method. This is the one place that does.
//
//	ageing(exact(turkstra(extremes(conditioned(method)))))
func (a *Assessor) routeOf(c Case, m method.Method) route {
	f := c.Family()
	var r route = unconditioned{Assessor: a, by: m}
	if c.isConditional() {
		r = conditioned{Assessor: a, by: m}
	}
	if f.HasExtremes() {
		r = extremes{workspace: a.workspace, route: r}
	}
	if f.Actions != nil && c.combination == asStudySays {
		if f.Period.IsExact {
			r = exact{inner: r}
		} else {
			r = turkstra{inner: r}
		}
	}
	if f.Time.HasAgeing && c.grid == nil {
		r = ageing{Assessor: a, inner: r}
	}
	return r
}

// refuseMethod refuses a method that does not go with a feature of the case.
func refuseMethod(c Case, name string) error {
	switch {
	case name == model.SORM && c.isConditional():
		return errors.New("SORM does not apply to a yearly β or one that is given something, such as years survived; " +
			"use the method form or integral")
	case name == model.SORM && c.Family().Structure != nil:
		return errors.New("SORM does not apply to a system; use the method form or integral")
	}
	return nil
}

// RefuseDesignValues says why a way of designing by fractiles does not go with a feature of the study, or returns "".
func RefuseDesignValues(m *model.Model, way string) string {
	switch {
	case m.Has(func(f *model.CompiledFamily) bool { return f.Structure != nil }):
		return way + " is a method for one limit state, not for a system; give each limit state a family of its own"
	case m.Has(func(f *model.CompiledFamily) bool { return f.IsConditional() || f.Time.IsFollowed }):
		return way + " takes fractiles of the variables as they are written, " +
			"so it cannot allow for time or for what is given; use design-point"
	}
	return ""
}

// Refusals returns a mistake for each pair of features in a family that no route can compute.
// A study is checked by it when it is compiled.
func Refusals(s *study.Study, f *model.CompiledFamily) study.Mistakes {
	r := refusals{study: s, CompiledFamily: f}
	r.withActions()
	r.withExactSum()
	r.withTime()
	r.withConditions()
	return r.mistakes
}

type refusals struct {
	*model.CompiledFamily
	study    *study.Study
	mistakes study.Mistakes
}

func (r *refusals) refuse(pos study.Pos, format string, args ...any) {
	r.mistakes = append(r.mistakes, study.Mistake{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func (r *refusals) isAction(slot int) bool { return slices.Contains(r.Actions, slot) }

// isTied reports whether a variable is correlated with another, depends on one, or has one that depends on it.
func (r *refusals) isTied(variable int) bool {
	return r.IsCorrelated(variable) || r.Variables[variable].Parents != nil || r.childOf(variable) >= 0
}

// childOf returns the first variable that is conditional on another, or −1.
func (r *refusals) childOf(variable int) int {
	isChild := func(v model.VariableSpec) bool { return slices.Contains(v.Parents, variable) }
	return slices.IndexFunc(r.Variables, isChild)
}

func (r *refusals) withActions() {
	for _, v := range r.Variables {
		switch {
		case v.Companion != nil && r.Period.IsExact:
			r.refuse(v.Companion.Name.Pos, "the exact combination needs an interval for %s, not a companion",
				v.Name.Text)
		case v.CanLead() && (v.Parents != nil || (v.Companion != nil && v.Companion.Parents != nil)):
			r.refuse(v.Name.Pos, "an action with an interval or a companion cannot be a formula of another "+
				"random variable; multiply by that in the limit state")
		}
	}
}

func (r *refusals) withExactSum() {
	pos := r.study.Combination.Pos
	switch {
	case !r.Period.IsExact:
	case r.Period.HasTime:
		r.refuse(pos, "the exact combination cannot be followed through time; use combination: turkstra")
	case r.Actions == nil:
	case r.Structure != nil:
		r.refuse(pos, "the exact combination needs one limit state, not a system; use combination: turkstra")
	case len(r.LimitStates) == 0: // the system has a mistake
	case !r.LimitStates[0].G.IsLinear(r.isAction) || slices.ContainsFunc(r.Actions, r.isTied) ||
		slices.ContainsFunc(r.Actions, r.DependsOnZ):
		r.refuse(pos, "the exact combination needs one limit state that adds the actions up, each times a factor, "+
			"and actions that have no correlation and depend on nothing else; use combination: turkstra")
	}
}

func (r *refusals) withTime() {
	if !r.Time.IsFollowed {
		return
	}
	time := r.study.Time
	if slices.Contains(r.JointInputs, r.Time.AgeSlot) {
		r.refuse(time.Variable.Pos, "a variable cannot be a formula of the age %s; "+
			"multiply it by that formula in the limit state", time.Variable.Text)
	}
	for _, load := range r.Time.Varying {
		r.withVaryingLoad(load)
	}
	if r.Actions != nil && r.Period.IsGivenSurvival() {
		r.refuse(cmp.Or(time.Survived.Pos, time.Aim.Pos, study.Pos{File: r.study.File}),
			"%s and %s take turns to lead, which cannot allow for survival, as a yearly β and survived must; "+
				"add them up into one yearly maximum, or leave out time and check one year with the age as a "+
				"parameter, which is on the safe side", r.VariableNames[r.Actions[0]], r.VariableNames[r.Actions[1]])
	}
}

func (r *refusals) withVaryingLoad(load int) {
	v := &r.Variables[load]
	name, pos := v.Name.Text, cmp.Or(v.CorrelationTime.Pos, v.Name.Pos)
	areSeveral := len(r.Time.Varying) > 1
	switch {
	case areSeveral && v.IsProcess():
		r.refuse(pos, "the process %s must be the only variable that varies in time; add processes up into one, "+
			"and give any other load as its maximum over the whole period, with no period of its own", name)
	case (areSeveral || r.Actions != nil) && !v.CanLead():
		r.refuse(pos, "%s is one of several loads that vary in time, "+
			"so it needs an interval or a companion to say how they meet", name)
	case r.childOf(load) >= 0:
		r.refuse(pos, "%s varies in time, so %s cannot depend on it; multiply them in the limit state",
			name, r.VariableNames[r.childOf(load)])
	case r.isTied(load):
		r.refuse(pos, "%s varies in time, so it cannot be correlated with or depend on another variable; "+
			"multiply them in the limit state", name)
	case r.Structure != nil:
		r.refuse(pos, "%s varies in time, which a system cannot follow; "+
			"for members in series, write one limit_state as their min", name)
	}
}

func (r *refusals) withConditions() {
	for k, condition := range r.Conditions {
		pos := r.Written.Given[k].Pos
		inputs := condition.G.Inputs()
		if slices.Contains(inputs, r.Time.AgeSlot) {
			r.refuse(pos, "a condition held at one time, so it cannot use the age %s; write that time as a number, "+
				"or for survival so far give survived under time", r.study.Time.Variable.Text)
		}
		for _, i := range inputs {
			if r.IsRandom(i) && (i == r.SingleLoad() || r.isAction(i) || r.Variables[i].IsProcess()) {
				r.refuse(pos, "%s", model.PastLoadAdvice(r.VariableNames[i]))
			}
		}
	}
}
