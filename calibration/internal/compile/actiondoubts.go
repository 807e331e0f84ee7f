package compile

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// This file says which reading was taken, where a study leaves open what one action is.

// namesInWords lists variables in a message.
func (s *scope) namesInWords(variables []int) string {
	const most = 8
	return suggest.List(s.namesOf(variables), most)
}

// unsettled returns those of some variables that share a variable action's category with another of them, where the
// study lists the two neither as exclusive nor as separate.
func (a *codeActions) unsettled(variables []int) []int {
	return slices.DeleteFunc(slices.Clone(variables), func(x int) bool {
		isShared := slices.ContainsFunc(variables, func(y int) bool {
			return x != y && a.categories[x] == a.categories[y] && !a.exclusive.hold(x, y) && !a.separate.hold(x, y)
		})
		return !isShared || !a.code.IsVariable(a.categories[x])
	})
}

// combinedVariables returns those whose design values the rules read.
func (s *scope) combinedVariables(a *codeActions) (variables []int) {
	f := s.compiled
	for i, category := range a.categories {
		if category != "" && slices.Contains(f.Design.RuleInputs, f.DesignValueSlot(i)) {
			variables = append(variables, i)
		}
	}
	return variables
}

// warnOfSharedActions gives one warning for each category whose variables the study has not told apart.
func (s *scope) warnOfSharedActions(a *codeActions) {
	unsettled := a.unsettled(s.combinedVariables(a))
	for len(unsettled) > 0 {
		category := a.categories[unsettled[0]]
		isOwn := func(variable int) bool { return a.categories[variable] == category }
		s.warnOfSharedAction(a, category, only(unsettled, isOwn))
		unsettled = slices.DeleteFunc(unsettled, isOwn)
	}
}

func (s *scope) warnOfSharedAction(a *codeActions, category string, variables []int) {
	pos := s.compiled.Variables[variables[1]].Name.Pos
	var actions []string
	for _, parts := range a.all {
		if own := only(parts, func(part int) bool { return slices.Contains(variables, part) }); len(own) > 0 {
			actions = append(actions, strings.Join(s.namesOf(own), " with "))
		}
	}
	if len(actions) == 1 {
		together := "together"
		if len(a.exclusive) > 0 {
			together += " as far as exclusive allows"
		}
		s.Warn("shared-action", "%s: %s share the action %s, so they are taken as its parts, which lead or accompany "+
			"%s; under design, list them as separate if they lead in turn, or as exclusive if only one is "+
			"present at a time", pos, s.namesInWords(variables), category, together)
		return
	}
	s.Warn("shared-action", "%s: separate does not tell all variables of the action %s apart, and these are taken as "+
		"different actions, which lead in turn: %s", pos, category, strings.Join(actions, "; "))
}

// warnOfPartsInTime says that being parts of one action does not tie variables together in time. That is right for a
// sustained and an intermittent load on one floor, and not for two pressures from one gust.
func (s *scope) warnOfPartsInTime(a *codeActions) {
	f := s.compiled
	takesTurns := func(part int) bool { return slices.Contains(f.Actions, part) }
	for _, parts := range a.all {
		if varying := a.unsettled(only(parts, takesTurns)); len(varying) > 0 {
			s.Warn("shared-action", "%s: %s are parts of the action %s, but each has an interval or a companion, so "+
				"for β they reach their maxima at different times; if they do so together, give one variable the "+
				"interval or the companion, and multiply it by a coefficient for each part",
				f.Variables[varying[1]].Name.Pos, s.namesInWords(varying), a.categories[parts[0]])
		}
	}
}

// warnOfSummedExclusions warns of the first two loads that the rules take one at a time, and a limit state together.
func (s *scope) warnOfSummedExclusions(a *codeActions) {
	f := s.compiled
	combined := s.combinedVariables(a)
	for k, y := range combined {
		for _, x := range combined[:k] {
			adds := func(l model.LimitState) bool { return addsUp(l.G, x, y) }
			if a.excludes(x, y) && slices.ContainsFunc(f.LimitStates, adds) {
				s.Warn("suspect-input", "%s: %s and %s exclude each other in the combinations, but the limit state "+
					"adds them, so β is that of both at once; for one at a time, write max(%[2]s, %[3]s)",
					f.Variables[y].Name.Pos, f.VariableNames[x], f.VariableNames[y])
				return
			}
		}
	}
}

// addsUp reports whether a formula has a sum or a difference with only x on one side, and only y on the other.
func addsUp(g *expr.Program, x, y int) bool {
	type part struct{ hasX, hasY, addsUp bool }
	ofInput := func(slot int) part { return part{hasX: slot == x, hasY: slot == y} }
	ofNumber := func(float64) part { return part{} }
	return expr.Fold(g, ofInput, ofNumber, func(operation string, operands ...part) (whole part) {
		for _, operand := range operands {
			whole.hasX = whole.hasX || operand.hasX
			whole.hasY = whole.hasY || operand.hasY
			whole.addsUp = whole.addsUp || operand.addsUp
		}
		if operation == "+" || operation == "-" {
			left, right := operands[0], operands[1]
			areApart := left.hasX != left.hasY && right.hasX != right.hasY && left.hasX != right.hasX
			whole.addsUp = whole.addsUp || areApart
		}
		return whole
	}).addsUp
}

// only returns the variables of which something is true.
func only(variables []int, isWanted func(int) bool) []int {
	return slices.DeleteFunc(slices.Clone(variables), func(i int) bool { return !isWanted(i) })
}
