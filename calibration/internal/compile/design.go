package compile

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reliability/expr"
)

func (s *scope) compileDesign() {
	f := s.compiled
	written := f.Written.Design
	actions := s.sortActions()
	s.warnOfPartsInTime(actions)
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
		s.compileRule(rule, actions)
	}
	s.warnOfSharedActions(actions)
	s.warnOfSummedExclusions(actions)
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

func (s *scope) compileRule(written study.Entry, actions *codeActions) {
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
	s.compileCases(&rule, actions, written.Value.Pos)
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
