package compile

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// compileFamily compiles all formulas of the scope's family.
func (s *scope) compileFamily() {
	f := &model.CompiledFamily{Family: s.family.Family, IsSmooth: s.family.Structure == nil, AreConditionsSmooth: true}
	s.compiled = f
	s.Model.Compiled = append(s.Model.Compiled, f)

	s.compileLimitStates()
	s.compileVariables()
	s.compileCorrelations()
	slices.Sort(f.JointInputs)
	f.JointInputs = slices.Compact(f.JointInputs)
	s.findActions()
	s.compileTime()
	s.compileDesign()
	s.compileConditions()
	if s.isBroken {
		return
	}
	for _, mistake := range s.refuse(s.Model.Study, f) {
		s.Fail(mistake.Pos, "%s", mistake.Message)
	}
	s.warnOfAbsentVariables()
}

func (s *scope) limitState(name string, g *expr.Program) model.LimitState {
	const mostBranches = 32
	return model.LimitState{Name: name, G: g, Branches: g.Branches(s.compiled.IsRandom, mostBranches)}
}

func (s *scope) compileLimitStates() {
	f := s.compiled
	for _, written := range s.family.LimitStates() {
		g := s.program(written.Value, useAnywhere("the limit state"))
		if g == nil {
			s.isBroken = true
			continue
		}
		f.LimitStates = append(f.LimitStates, s.limitState(written.Name.Text, g))
		f.FailureInputs = append(f.FailureInputs, g.Inputs()...)
		f.IsSmooth = f.IsSmooth && g.IsSmooth(f.IsRandom)
		f.HasKinks = f.HasKinks || !g.IsSmooth(func(slot int) bool { return !f.IsParameter(slot) })
	}
}

func (s *scope) compileConditions() {
	f := s.compiled
	for _, written := range f.Written.Given {
		margin := s.margin(written, useAnywhere("a condition"))
		if margin == nil {
			s.isBroken = true
			continue
		}
		inputs := margin.Inputs()
		if !slices.ContainsFunc(inputs, f.IsRandom) {
			s.Fail(written.Pos, "this condition has no random variable, so it can tell nothing")
		}
		for _, i := range f.Time.Varying {
			if slices.Contains(inputs, i) && f.Variables[i].Period.IsGiven() {
				s.Warn("suspect-input", "%s: %s", written.Pos, model.PastLoadAdvice(f.VariableNames[i]))
			}
		}
		f.Conditions = append(f.Conditions, s.limitState(written.Text, margin))
		f.ConditionInputs = append(f.ConditionInputs, inputs...)
		f.AreConditionsSmooth = f.AreConditionsSmooth && margin.IsSmooth(f.IsRandom)
	}
}

// findActions lists those that take turns to lead.
func (s *scope) findActions() {
	f := s.compiled
	var actions []int
	for i := range f.Variables {
		if f.Variables[i].CanLead() {
			actions = append(actions, i)
		}
	}
	if len(actions) >= 2 {
		f.Actions = actions
		f.HasKinks = true // where another comes to lead
	}
}

// actsThroughAnother reports whether a variable reaches a limit state through one that is conditional on it.
func (s *scope) actsThroughAnother(variable int) bool {
	f := s.compiled
	dependents := []int{variable}
	for i := variable + 1; i < len(f.Variables); i++ { // since a variable can use only those above it
		if slices.ContainsFunc(f.Variables[i].Parents, func(p int) bool { return slices.Contains(dependents, p) }) {
			dependents = append(dependents, i)
		}
	}
	return slices.ContainsFunc(dependents[1:], func(i int) bool { return slices.Contains(f.FailureInputs, i) })
}

func (s *scope) compileTime() {
	f := s.compiled
	time := &f.Time
	time.IsFollowed = f.Period.HasTime
	time.AgeSlot = -1
	if age := f.Symbols[s.Model.Study.Time.Variable.Text]; age.Kind == model.ParameterSymbol {
		time.AgeSlot = f.Slot(age)
	}
	for i := range f.Variables {
		if v := &f.Variables[i]; v.VariesInTime() && (slices.Contains(f.FailureInputs, i) || s.actsThroughAnother(i)) {
			time.Varying = append(time.Varying, i)
			time.IsFollowed = time.IsFollowed || v.IsProcess()
		}
	}
	f.HasKinks = f.HasKinks || f.Period.IsYearly // where another year becomes the worst

	time.HasAgeing = slices.Contains(f.FailureInputs, time.AgeSlot)
	for _, limitState := range f.LimitStates {
		s.noteJumpsInAge(limitState.G)
		time.HasSeasons = time.HasSeasons || oscillates(limitState.G, time.AgeSlot)
	}
}

// noteJumpsInAge takes each side of a condition too, since a short stage such as abs(t − 20) < 0.1 can start and end
// between two ages at which the whole condition is looked at.
func (s *scope) noteJumpsInAge(g *expr.Program) {
	const mostSides = 16
	time := &s.compiled.Time
	isAge := func(slot int) bool { return slot == time.AgeSlot }
	jumps, _ := g.Breaks(isAge)
	for _, jump := range jumps {
		if !s.readsOnlyParameters(jump) {
			time.HasRandomJumps = true
			continue
		}
		time.Jumps = append(time.Jumps, jump)
		time.Jumps = append(time.Jumps, jump.Branches(isAge, mostSides)...)
	}
}

// oscillates reports whether a formula has a sine or a cosine of the age.
func oscillates(g *expr.Program, ageSlot int) bool {
	type part struct{ hasAge, oscillates bool }
	ofInput := func(slot int) part { return part{hasAge: slot == ageSlot} }
	ofNumber := func(float64) part { return part{} }
	return expr.Fold(g, ofInput, ofNumber, func(operation string, operands ...part) (whole part) {
		for _, operand := range operands {
			whole.hasAge = whole.hasAge || operand.hasAge
			whole.oscillates = whole.oscillates || operand.oscillates
		}
		whole.oscillates = whole.oscillates || (whole.hasAge && (operation == "sin" || operation == "cos"))
		return whole
	}).oscillates
}

// readsOnlyParameters follows the program's last step back, since a part of a formula still lists all of its inputs.
func (s *scope) readsOnlyParameters(program *expr.Program) bool {
	return expr.Fold(program, s.compiled.IsParameter,
		func(float64) bool { return true },
		func(_ string, operands ...bool) bool { return !slices.Contains(operands, false) })
}

// warnOfAbsentVariables warns of a variable that sizes the structure but cannot make it fail.
func (s *scope) warnOfAbsentVariables() {
	f := s.compiled
	if !f.IsSized {
		return
	}
	read := slices.Concat(f.FailureInputs, f.ConditionInputs)
	for _, v := range f.Variables {
		for _, number := range v.Numbers {
			read = append(read, number.Program.Inputs()...)
		}
	}
	for i, name := range f.VariableNames {
		if (s.family.Used[name+"_k"] || s.family.Used[name+"_d"]) && !slices.Contains(read, i) {
			s.Warn("suspect-input", "%s: the limit state does not use the random variable %s, "+
				"although its characteristic or design value is used", f.Variables[i].Name.Pos, name)
		}
	}
}
