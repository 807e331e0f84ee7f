package resolve

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

const (
	// farthestBeta bounds a target and a floor.
	farthestBeta = 30
	// leastLikelyBeta is the target or floor below which a probability was probably meant.
	leastLikelyBeta = 0.1
)

func (s *Study) readGoal() {
	s.readObjective()
	s.readFloor(optionOr(s.options.BetaMin, "--beta-min", s.Study.BetaMin))
	s.readStep(optionOr(s.options.Step, "--step", s.Study.Step))
	for _, constraint := range s.Study.Constraints {
		s.readConstraint(constraint)
	}
	for _, text := range s.options.Constraints {
		s.readConstraint(study.Value{Text: text, Pos: study.Pos{File: "--constraint"}})
	}
}

func (s *Study) readObjective() {
	goal := &s.Model.Goal
	written := optionOr(s.options.Objective, "--objective", s.Study.Objective)
	name := strings.ReplaceAll(strings.ToLower(cmp.Or(written.Text, string(objective.Beta))), "_", "-")
	if !slices.Contains(objective.Names(), name) {
		s.Fail(written.Pos, "unknown objective %q; %s", written.Text, suggest.Hint(written.Text, objective.Names()))
	}
	goal.Objective = objective.Kind(name)
	switch {
	case goal.Objective == objective.Material:
		goal.MaterialAsked = &written.Pos
	case s.options.MaterialCurve:
		goal.MaterialAsked = &study.Pos{File: "--material-curve"}
	}
}

func (s *Study) readFloor(floor study.Value) {
	goal := &s.Model.Goal
	goal.FloorIsTarget = !floor.Given() && goal.Objective == objective.Material && s.options.Command == Run
	if strings.EqualFold(floor.Text, "current") {
		goal.Floor = math.NaN()
		goal.FloorIsCurrent = s.options.Command != Analyse
		return
	}
	goal.Floor = s.Number(floor, `beta_min, unless it is "current",`)
	switch {
	case math.Abs(goal.Floor) > farthestBeta:
		s.Fail(floor.Pos, "beta_min is a reliability index such as 3.3, and cannot be %g", goal.Floor)
	case goal.Floor > 0 && goal.Floor < leastLikelyBeta:
		s.Warn("suspect-input", "%s: beta_min is a reliability index, but %g looks like a probability",
			floor.Pos, goal.Floor)
	}
}

func (s *Study) readStep(written study.Value) {
	const mostSteps = 1e7
	step := s.Number(written, "the step")
	s.Model.Goal.Step = step
	if step <= 0 {
		s.Fail(written.Pos, "the step must be above 0, such as 0.05, not %g", step)
	}
	for _, f := range s.Model.Factors {
		if !f.IsFree() || !(step > 0) || s.options.Command != Run {
			continue
		}
		if first, last := optimum.Multiples(f.Min, f.Max, step); first > last {
			s.Fail(written.Pos, "no multiple of the step %g lies within the bounds of %s, %g to %g",
				step, f.Name, f.Min, f.Max)
		} else if max(math.Abs(f.Min), math.Abs(f.Max)) > mostSteps*step {
			s.Fail(written.Pos, "the step %g is too fine for the bounds of %s to round anything", step, f.Name)
		}
	}
}

func (s *Study) readConstraint(written study.Value) {
	var names []string
	for _, f := range s.Model.Factors {
		names = append(names, f.Name)
	}
	program := s.Compile(s.Inequality(written), func(name string) (none expr.Binding, err error) {
		i := slices.Index(names, name)
		if grouped := s.groupedFactor(name); grouped != nil {
			return none, fmt.Errorf("%s is one factor for each %s, so a constraint must say which, such as %s",
				name, grouped.Per.Text, suggest.List(slices.Sorted(maps.Values(grouped.OfGroup)), 3))
		}
		if i < 0 {
			return none, fmt.Errorf("a constraint can use only factors, and %q is none; %s",
				name, suggest.Hint(name, names))
		}
		if !s.UseFactor(i) {
			return none, fmt.Errorf("the code has no value for %s; give one under factors", name)
		}
		return expr.Binding{Input: i}, nil
	})
	switch {
	case program == nil:
	case len(program.Inputs()) == 0:
		s.Fail(written.Pos, "this constraint names no factor")
	default:
		constraint := model.Constraint{Value: written, Program: program}
		s.Model.Goal.Constraints = append(s.Model.Goal.Constraints, constraint)
	}
}

func (s *Study) readTarget(f *Family, isOwn bool) model.Target {
	written := f.Written.Target
	target := model.Target{Beta: math.NaN(), IsOwn: isOwn}
	value, isNumber := reader.Constant(written.Text)
	switch {
	case !written.Given():
		if s.options.Command == Run || s.options.Command == Design {
			s.Lack(f.Pos, "%s has no target; add one such as target: 3.8, or give --target", f)
		}
	case strings.EqualFold(written.Text, "current"):
		f.Written.Target.Text = "current"
		target.IsCurrent = s.options.Command != Analyse
	case !isNumber && strings.Contains(written.Text, "/"):
		target.Beta = s.namedTarget(written)
	case !isNumber:
		s.Number(written, `the target, unless it is "current" or a name from calibrate codes,`)
	case math.Abs(value) > farthestBeta:
		s.Fail(written.Pos, "the target is a reliability index such as 3.8, and cannot be %g", value)
	default:
		target.Beta = value
	}

	if isNumber && target.Beta > 0 && target.Beta < leastLikelyBeta {
		s.Warn("suspect-input", "%s: the target is a reliability index, but %g looks like a probability",
			written.Pos, value)
	} else if isNumber && target.Beta < 0 {
		s.Warn("suspect-input", "%s: a target below 0 means that failure is more likely than not", written.Pos)
	}
	return target
}

// namedTarget looks up a target such as en1990-2002/RC2, for one year if β is yearly and else for the study's period.
func (s *Study) namedTarget(name study.Value) float64 {
	years := s.Model.Period.Years
	if s.Model.Period.IsYearly {
		years = 1
	}
	beta, from, ok := codes.TargetFor(name.Text, years)
	if !ok {
		var names []string
		for _, t := range codes.Targets() {
			names = append(names, t.Name)
		}
		s.Fail(name.Pos, "unknown target %q; %s", name.Text, suggest.Hint(name.Text, slices.Compact(names)))
	} else if beta != from.Beta {
		s.Warn("converted-target", "%s gives β = %g for a period of %g years and none for the study's period; "+
			"it is converted to %.3f, as if failures in different years were independent",
			from.Name, from.Beta, from.Years, beta)
	}
	return beta
}

func (s *Study) readPull() {
	goal := &s.Model.Goal
	strength := optionOr(s.options.Pull, "--pull", s.Study.Pull)
	goal.Pull = s.Number(strength, "the pull")
	if goal.Pull < 0 {
		s.Fail(strength.Pos, "the pull cannot be negative; 1 is usual")
	}

	var variables []string
	for _, f := range s.Families {
		variables = append(variables, f.namesOf(model.VariableSymbol)...)
	}
	pulled := map[int][]string{}
	for i, factor := range s.listed {
		if names := s.variablesOf(factor, variables); names != nil && s.Model.Factors[i].IsFree() {
			pulled[i] = names
		}
	}

	switch {
	case !(goal.Pull > 0) || s.options.Command != Run:
	case len(pulled) == 0:
		s.Lack(strength.Pos, "the pull needs to know which variable a free factor belongs to; "+
			"write one as {value: 1.3, min: 1, max: 2, of: R}")
	case slices.ContainsFunc(s.Families, func(f *Family) bool { return !f.IsSized || f.Sections != nil }):
		s.Fail(strength.Pos, "the pull needs each situation's own partial factors, and so rules that size it, "+
			"with no list of sections")
	default:
		goal.Pulled = pulled
	}
}

// variablesOf returns those that a factor belongs to: the ones under "of", or else the X of a name such as gamma_X.
func (s *Study) variablesOf(factor listedFactor, variables []string) []string {
	names := strings.FieldsFunc(factor.Of.Text, func(r rune) bool { return strings.ContainsRune("*·× ", r) })
	for _, name := range names {
		if !slices.Contains(variables, name) {
			s.Fail(factor.Of.Pos, "of takes a variable, or a product such as theta_R*R, and %q is none; %s",
				name, suggest.Hint(name, sortedSet(variables)))
		}
	}
	if len(names) > 0 {
		return names
	}
	stem, suffix, _ := strings.Cut(cmp.Or(factor.group.General, factor.Name.Text), "_")
	if (stem == "gamma" || stem == "γ") && slices.Contains(variables, suffix) {
		return []string{suffix}
	}
	return nil
}
