package compile

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// compileCases gives a rule the code's combinations of the actions whose design values it reads.
func (s *scope) compileCases(rule *model.Rule, actions *codeActions, pos study.Pos) {
	f := s.compiled
	for _, slot := range rule.Margin.Inputs() {
		if f.IsDesignValue(slot) {
			rule.Actions = append(rule.Actions, f.VariableAt(slot))
		}
	}
	isUnknown := func(variable int) bool { return actions.categories[variable] == "" }
	if rule.Actions == nil || slices.ContainsFunc(rule.Actions, isUnknown) {
		return
	}
	rule.IsLinearInActions = rule.Margin.IsLinear(f.IsDesignValue)
	f.HasKinks = true // where another combination comes to govern

	patterns, err := actions.patternsOf(rule.Actions)
	if err != nil {
		s.Fail(pos, "%v", err)
	}
	cases := caseCompiler{scope: s, rule: rule, factors: map[string]*model.LoadFactor{}}
	for _, present := range patterns {
		expanded, err := f.Code.Expand(actions.categoriesOf(present))
		if err != nil {
			s.Fail(pos, "%v", err)
		}
		for _, c := range expanded {
			cases.add(c, present)
		}
		if len(rule.Cases) > limits.Combinations {
			s.Fail(pos, "the actions of this rule and their parts make more combinations than the limit of %d",
				limits.Combinations)
			return
		}
	}
	if count := combinationCount(rule); count > limits.Combinations && !rule.IsLinearInActions {
		s.Fail(pos, "this rule has %.0f combinations, more than the limit of %d; "+
			"a rule that is linear in the design values has no such limit", count, limits.Combinations)
	}
}

func combinationCount(rule *model.Rule) (count float64) {
	for _, c := range rule.Cases {
		ways := 1.0
		for _, choices := range c.Choices {
			ways *= float64(len(choices))
		}
		count += ways
	}
	return count
}

// A caseCompiler adds the load cases to one rule.
type caseCompiler struct {
	*scope
	rule    *model.Rule
	factors map[string]*model.LoadFactor // by their formulas
}

// add takes a case of the code for the actions of a pattern. The rule's other variables are absent from it.
func (c caseCompiler) add(of codes.Case, present pattern) {
	loadCase := model.LoadCase{Name: of.Combination}
	if of.Leader >= 0 {
		loadCase.Leading = c.namesOf(present[of.Leader])
	}
	absent := []*model.LoadFactor{c.loadFactor(codes.Absent)}
	for _, variable := range c.rule.Actions {
		choices := absent
		if k := present.placeOf(variable); k >= 0 {
			choices = c.compileChoices(variable, of.Choices[k])
		}
		loadCase.Choices = append(loadCase.Choices, choices)
	}
	c.tieParts(loadCase, slices.DeleteFunc(slices.Clone(present), func(a action) bool { return len(a) == 1 }))
}

// tieParts adds a copy of a load case for each choice of factors for some actions, in which all parts of an action take
// the same. So a part that helps is present for as long as the rest of its action is.
func (c caseCompiler) tieParts(loadCase model.LoadCase, actions []action) {
	if len(c.rule.Cases) > limits.Combinations {
		return
	}
	if len(actions) == 0 {
		c.rule.Cases = append(c.rule.Cases, &loadCase)
		return
	}
	parts := actions[0]
	for _, factor := range loadCase.Choices[slices.Index(c.rule.Actions, parts[0])] {
		tied := loadCase
		tied.Choices = slices.Clone(loadCase.Choices)
		for _, part := range parts {
			tied.Choices[slices.Index(c.rule.Actions, part)] = []*model.LoadFactor{factor}
		}
		c.tieParts(tied, actions[1:])
	}
}

// compileChoices compiles the factors that a variable may take in one load case. A favourable one may lack its value,
// for as long as it does not govern.
func (c caseCompiler) compileChoices(variable int, texts []string) []*model.LoadFactor {
	var choices []*model.LoadFactor
	for j, text := range texts {
		factor := c.loadFactor(text)
		isFavourable := j > 0 && texts[0] != codes.Absent
		if factor.Lacks != "" && !isFavourable {
			c.Fail(c.family.Written.Variables[variable].Action.Pos, "%s", model.Lacking(c.family.Code, factor.Lacks))
		}
		choices = append(choices, factor)
	}
	return choices
}

func (c caseCompiler) loadFactor(text string) *model.LoadFactor {
	if c.factors[text] == nil {
		c.factors[text] = c.compileLoadFactor(text)
	}
	return c.factors[text]
}

func (s *scope) compileLoadFactor(text string) *model.LoadFactor {
	f := s.compiled
	factor := &model.LoadFactor{}
	formula, _ := expr.Parse(text) // the code's reader has checked it
	factor.Program, _ = expr.Compile(formula, func(name string) (expr.Binding, error) {
		symbol, isKnown := f.Symbols[s.ownFactor(name)]
		switch {
		case isKnown && symbol.Kind != model.FactorSymbol:
			s.Fail(symbol.Pos, "%s cannot be %s, because it is a factor of the code %s; "+
				"rename it, or set it under factors", name, symbol.Kind, f.Code.Name)
		case !isKnown || !s.UseFactor(symbol.Index):
			factor.Lacks = name
		default:
			f.Design.RuleInputs = append(f.Design.RuleInputs, f.Slot(symbol))
			return expr.Binding{Input: f.Slot(symbol)}, nil
		}
		return expr.Binding{}, reader.ErrReported
	})
	return factor
}
