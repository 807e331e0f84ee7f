package compile

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// An action is the variables that are its parts, in ascending order. Most actions have one.
type action []int

// codeActions are the variables of a family as its code sees them. docs/codes.md has the rules, under "What one action
// is".
type codeActions struct {
	code *codes.Code
	// categories has each variable's category in the code, or "".
	categories []string
	// exclusive and separate are the study's lists, of variables.
	exclusive, separate lists
	all                 []action
}

// lists each have two or more variables.
type lists [][]int

// hold reports whether two different variables are in one of the lists.
func (l lists) hold(a, b int) bool {
	return a != b && slices.ContainsFunc(l, func(list []int) bool {
		return slices.Contains(list, a) && slices.Contains(list, b)
	})
}

// sortActions finds which variables are parts of one action.
func (s *scope) sortActions() *codeActions {
	design := s.family.Written.Design
	a := &codeActions{code: s.family.Code, categories: s.categories()}
	a.exclusive = s.listedVariables(a, "exclusive", design.Exclusive)
	a.separate = s.listedVariables(a, "separate", design.Separate)

	for variable, category := range a.categories {
		if category == "" {
			continue
		}
		k := -1
		if a.code.IsVariable(category) {
			k = slices.IndexFunc(a.all, func(other action) bool { return a.areAlike(other[0], variable) })
		}
		if k < 0 {
			a.all = append(a.all, action{variable})
		} else {
			a.all[k] = append(a.all[k], variable)
		}
	}
	return a
}

// areAlike reports whether two variables have one category, and are separate from the same others of it.
func (a *codeActions) areAlike(x, y int) bool {
	if a.categories[x] != a.categories[y] {
		return false
	}
	for other, category := range a.categories {
		if category == a.categories[x] && a.separate.hold(x, other) != a.separate.hold(y, other) {
			return false
		}
	}
	return true
}

// actionOf returns the place among all actions of the one that a variable is part of, or −1.
func (a *codeActions) actionOf(variable int) int { return pattern(a.all).placeOf(variable) }

// excludes reports whether two variables are never present together, because the study or the code says so.
func (a *codeActions) excludes(x, y int) bool {
	byCode := a.code.Excludes(a.categories[x], a.categories[y]) && a.actionOf(x) != a.actionOf(y)
	return byCode || a.exclusive.hold(x, y)
}

// categories returns each variable's category in the code, or "".
func (s *scope) categories() []string {
	code := s.family.Code
	categories := make([]string, s.family.VariableCount)
	for i, v := range s.family.Written.Variables {
		action := s.word(v.Action)
		if code == nil || !action.Given() {
			continue
		}
		actions := code.Actions()
		k := slices.Index(actions, action.Text)
		if k < 0 {
			k = slices.IndexFunc(actions, func(own string) bool { return strings.EqualFold(own, action.Text) })
		}
		if k < 0 {
			s.Fail(action.Pos, "the code %s has no action %q; its actions are %s",
				code.Name, action.Text, suggest.List(actions, 99))
			continue
		}
		categories[i] = actions[k]
	}
	return categories
}

// listedVariables returns the lists under a key, without the variables that only other families have.
func (s *scope) listedVariables(a *codeActions, key string, written [][]study.Value) (found lists) {
	if a.code == nil {
		return nil
	}
	for _, names := range written {
		var list []int
		for _, name := range names {
			symbol := s.family.Symbols[name.Text]
			if symbol.Kind == model.VariableSymbol && s.canBeListed(a, key, name, symbol.Index) {
				list = append(list, symbol.Index)
			}
		}
		found = append(found, list)
	}
	return found
}

// canBeListed refuses a variable that is no action, or a permanent one.
func (s *scope) canBeListed(a *codeActions, key string, name study.Value, variable int) bool {
	category := a.categories[variable]
	switch {
	case !s.family.Written.Variables[variable].Action.Given():
		s.Fail(name.Pos, "%s is listed under %s, but has no action; give it one of the code %s",
			name.Text, key, a.code.Name)
	case category == "": // which has been reported
	case a.code.IsVariable(category) || a.code.Excludes(category, category):
		return true
	case key == "separate":
		s.Fail(name.Pos, "%s cannot be listed under separate, which is for variable actions; "+
			"each permanent variable takes its factor separately already", name.Text)
	default:
		s.Fail(name.Pos, "%s cannot be listed under exclusive, since its action %s is permanent in the code %s; "+
			"for structures with and without it, write two situations", name.Text, category, a.code.Name)
	}
	return false
}

func (s *scope) namesOf(variables []int) (names []string) {
	for _, i := range variables {
		names = append(names, s.family.VariableNames[i])
	}
	return names
}
