package compile

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

func (s *scope) compileDesign() {
	f := s.compiled
	written := f.Written.Design
	categories := s.categories()
	if !f.IsSized {
		z := f.Symbols[written.Variable.Text]
		if z.Kind == model.ParameterSymbol && !s.cells[z.Index].isUnset() {
			f.Design.GivenZ = s.program(written.Variable, useOfParameters("the design variable"))
		}
		for _, rule := range written.Rules {
			s.Inequality(rule.Value) // only for its mistakes
		}
		return
	}

	for _, rule := range written.Rules {
		s.compileRule(rule, categories)
	}
	isWhole := written.Variable.Given() && len(f.Design.Rules) == len(written.Rules)
	for i := range f.Variables {
		v := &f.Variables[i]
		isWhole = isWhole && !s.broken[v]
		for _, number := range v.Numbers {
			s.noteBreaks(number.Program)
		}
	}
	if isWhole {
		s.checkDesign()
	}
	s.compileCost()
	f.Design.Range = s.compileRange(written.Range, "the range")
}

func (s *scope) compileRange(written study.Interval, what string) model.Range {
	return model.Range{Lo: s.bound(written.Lo, useOfParameters(what)), Hi: s.bound(written.Hi, useOfParameters(what))}
}

func (s *scope) compileRule(written study.Entry, categories []string) {
	f := s.compiled
	margin := s.margin(written.Value, useInRule())
	if margin == nil {
		return
	}
	rule := model.Rule{Name: written.Name.Text, Margin: margin}
	characteristicValues := 0
	for _, slot := range margin.Inputs() {
		if f.IsOfVariable(slot) {
			characteristicValues++
			rule.ReadsSizedVariable = rule.ReadsSizedVariable || f.DependsOnZ(slot)
		}
		if f.IsFactor(slot) || f.IsDesignValue(slot) || characteristicValues > 1 {
			rule.IsVerification = true
		}
	}
	rule.IsLinear = !rule.ReadsSizedVariable && margin.IsLinear(f.DependsOnZ)
	f.Design.RuleInputs = append(f.Design.RuleInputs, margin.Inputs()...)
	s.compileCases(&rule, categories, written.Value.Pos)
	s.noteBreaks(margin)
	f.Design.Rules = append(f.Design.Rules, rule)

	isSmooth := margin.IsSmooth(func(slot int) bool { return f.DependsOnZ(slot) || f.IsFactor(slot) })
	f.HasKinks = f.HasKinks || len(f.Design.Rules) > 1 || !isSmooth
}

func (s *scope) noteBreaks(program *expr.Program) {
	design := &s.compiled.Design
	jumps, poles := program.Breaks(s.compiled.DependsOnZ)
	design.Jumps = append(design.Jumps, jumps...)
	design.Poles = append(design.Poles, poles...)
}

// checkDesign checks that the rules decide z, and that z decides β.
func (s *scope) checkDesign() {
	f := s.compiled
	written, rules := f.Written.Design, f.Design.Rules
	if len(rules) > 0 && !slices.ContainsFunc(f.Design.RuleInputs, f.DependsOnZ) {
		s.Fail(written.Rules[0].Value.Pos, "no rule depends on the design variable %s, so the rules cannot size it",
			f.ZName())
	}
	if !s.isBroken && !slices.ContainsFunc(f.FailureInputs, f.DependsOnZ) {
		s.Fail(s.family.LimitStates()[0].Value.Pos,
			"the limit state does not depend on the design variable %s, so sizing could not change β", f.ZName())
	}
	if f.Code != nil && len(rules) > 0 && !slices.ContainsFunc(f.Design.RuleInputs, f.IsDesignValue) {
		s.Warn("unused", "%s: no rule uses a design value such as Q_d, so the combinations of the code %s take no part",
			written.Code.Pos, f.Code.Name)
	}
}

// compileCost compiles the measure of material, and the ranges of several design variables.
func (s *scope) compileCost() {
	f := s.compiled
	written := f.Written.Design
	f.Design.Cost = s.program(written.Cost, use{what: "a cost", allows: []model.SymbolKind{model.SizeSymbol}})
	if f.Design.Cost != nil && !slices.ContainsFunc(f.Design.Cost.Inputs(), f.IsSize) {
		s.Fail(written.Cost.Pos, "the cost depends on no design variable")
	}
	if len(written.Variables) < 2 {
		return
	}
	for _, v := range written.Variables {
		f.Design.Ranges = append(f.Design.Ranges, s.compileRange(v.Interval, "a range"))
	}
	f.HasKinks = true // where other rules come to bind
}

// categories returns each variable's action in the code, or "".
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

// compileCases gives a rule the code's combinations of the actions whose design values it reads.
func (s *scope) compileCases(rule *model.Rule, categories []string, pos study.Pos) {
	f := s.compiled
	var own []string
	for _, slot := range rule.Margin.Inputs() {
		if f.IsDesignValue(slot) {
			rule.Actions = append(rule.Actions, f.VariableAt(slot))
			own = append(own, categories[f.VariableAt(slot)])
		}
	}
	if rule.Actions == nil || slices.Contains(own, "") {
		return
	}
	cases, err := f.Code.Expand(own)
	if err != nil {
		s.Fail(pos, "%v", err)
	}

	factors := map[string]*model.LoadFactor{}
	combinations := 0.0
	for _, c := range cases {
		loadCase := &model.LoadCase{Name: c.Combination}
		if c.Leader >= 0 {
			loadCase.Leading = f.VariableNames[rule.Actions[c.Leader]]
		}
		ways := 1.0
		for k, texts := range c.Choices {
			loadCase.Choices = append(loadCase.Choices, s.compileChoices(rule.Actions[k], texts, factors))
			ways *= float64(len(texts))
		}
		rule.Cases = append(rule.Cases, loadCase)
		combinations += ways
	}
	rule.IsLinearInActions = rule.Margin.IsLinear(f.IsDesignValue)
	if combinations > limits.Combinations && !rule.IsLinearInActions {
		s.Fail(pos, "this rule has %.0f combinations, more than the limit of %d; "+
			"a rule that is linear in the design values has no such limit", combinations, limits.Combinations)
	}
	f.HasKinks = true // where another combination comes to govern
}

// compileChoices compiles the factors that an action may take in one load case. A favourable one may lack its value,
// for as long as it does not govern.
func (s *scope) compileChoices(action int, texts []string, known map[string]*model.LoadFactor) []*model.LoadFactor {
	var choices []*model.LoadFactor
	for j, text := range texts {
		if known[text] == nil {
			known[text] = s.compileLoadFactor(text)
		}
		isFavourable := j > 0 && texts[0] != codes.Absent
		if lacks := known[text].Lacks; lacks != "" && !isFavourable {
			s.Fail(s.family.Written.Variables[action].Action.Pos, "%s", model.Lacking(s.family.Code, lacks))
		}
		choices = append(choices, known[text])
	}
	return choices
}

func (s *scope) compileLoadFactor(text string) *model.LoadFactor {
	f := s.compiled
	factor := &model.LoadFactor{}
	formula, _ := expr.Parse(text) // the code's reader has checked it
	factor.Program, _ = expr.Compile(formula, func(name string) (expr.Binding, error) {
		symbol, isKnown := f.Symbols[name]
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
