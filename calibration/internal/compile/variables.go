package compile

import (
	"errors"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/prob/fractile"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

func (s *scope) compileVariables() {
	f := s.compiled
	f.Variables = make([]model.VariableSpec, len(f.Written.Variables))
	for i, written := range f.Written.Variables {
		v := &f.Variables[i]
		s.compileVariable(v, written, i)
		if v.IsProcess() {
			s.checkProcess(v, written)
		}
		f.VariablesDependOnZ = f.VariablesDependOnZ || v.DependsOnZ
	}
}

// ofJoint notes that the joint distribution depends on the parameters that a program, which may be nil, reads.
func (s *scope) ofJoint(program *expr.Program) *expr.Program {
	if program == nil {
		return nil
	}
	for _, slot := range program.Inputs() {
		if s.compiled.IsParameter(slot) {
			s.compiled.JointInputs = append(s.compiled.JointInputs, slot)
		}
	}
	return program
}

// compileVariable compiles the variable at an index, or its companion.
func (s *scope) compileVariable(v *model.VariableSpec, written study.Variable, index int) {
	v.Name = written.Name
	v.Mean = model.NoSpan()
	v.Bias = model.NoSpan()
	v.COV = model.NoSpan()
	keys := s.compileNumbers(v, written, index)
	s.compileTiming(v, written, index)
	if written.Characteristic != nil {
		s.compileFractile(v, *written.Characteristic, index)
	}
	v.Law = marginal.LawNamed(s.word(written.Dist).Text)
	s.compileExtreme(v, s.word(written.Extreme))
	if !s.chooseSpec(v, written, keys) {
		s.broken[v] = true
	}
}

// compileExtreme takes the minima of a Gumbel distribution of minima, unless the study says otherwise.
func (s *scope) compileExtreme(v *model.VariableSpec, written study.Value) {
	switch word := strings.ToLower(written.Text); {
	case !written.Given():
		v.IsMinimum = v.IsAtExtreme() && v.Law == marginal.LawNamed("gumbel_min")
	case word != "max" && word != "min":
		s.Fail(written.Pos, "extreme is max or min, not %q", written.Text)
	case !v.IsAtExtreme() && !s.broken[v]:
		s.Fail(written.Pos, "extreme says what the period or the interval of %s speaks of, so it needs one",
			v.Name.Text)
	default:
		v.IsMinimum = word == "min"
	}
}

// compileNumbers returns the keys that are given.
func (s *scope) compileNumbers(v *model.VariableSpec, written study.Variable, index int) (keys marginal.Set) {
	add := func(key marginal.Key, pos study.Pos, program *expr.Program) {
		keys |= marginal.SetOf(key)
		if s.ofJoint(program) == nil {
			s.broken[v] = true
			return
		}
		s.addNumber(v, model.KeyFormula{Key: key, Program: program, Pos: pos})
	}
	for _, e := range written.Numbers {
		if key, ok := marginal.KeyNamed(e.Name.Text); ok {
			add(key, e.Value.Pos, s.program(e.Value, useInVariable(index)))
		} else {
			s.Fail(e.Name.Pos, "unknown key %q in the variable %s", e.Name.Text, v.Name.Text)
		}
	}
	if bounds := written.Truncate; bounds.Lo.Given() {
		add(marginal.TruncateBelow, bounds.Lo.Pos, s.bound(bounds.Lo, useInVariable(index)))
		add(marginal.TruncateAbove, bounds.Hi.Pos, s.bound(bounds.Hi, useInVariable(index)))
	}
	return keys
}

func (s *scope) addNumber(v *model.VariableSpec, number model.KeyFormula) {
	f := s.compiled
	for _, slot := range number.Program.Inputs() {
		if f.IsRandom(slot) && !slices.Contains(v.Parents, slot) {
			v.Parents = append(v.Parents, slot)
			f.IsSmooth = f.IsSmooth && number.Program.IsSmooth(f.IsRandom)
		}
		number.DependsOnZ = number.DependsOnZ || f.DependsOnZ(slot)
	}
	v.Numbers = append(v.Numbers, number)
	v.DependsOnZ = v.DependsOnZ || number.DependsOnZ
}

// chooseSpec reports whether the keys, or the data, give the distribution.
func (s *scope) chooseSpec(v *model.VariableSpec, written study.Variable, keys marginal.Set) bool {
	name := s.word(written.Dist)
	switch {
	case !name.Given():
		s.Lack(v.Name.Pos, "the variable %s needs a dist, such as dist: normal", v.Name.Text)
		return false
	case v.Law == nil:
		s.Fail(name.Pos, "unknown distribution %q; %s", name.Text, suggest.Hint(name.Text, marginal.LawNames()))
		return false
	case written.Data != nil:
		return s.chooseFromData(v, written, keys)
	case written.Prior != nil:
		s.Lack(written.Prior[0].Name.Pos, "a prior is what is known before the data, and %s has none; "+
			"add data, or give its mean and cov", v.Name.Text)
		return false
	}

	var err error
	v.Spec, err = v.Law.Spec(keys)
	if err != nil {
		s.Lack(placeOf(v, err), "the variable %s: %v", v.Name.Text, err)
	} else if v.IgnoresFractile() {
		s.Warn("unused", "%s: the fractile of %s has no effect, because its nominal value is the characteristic one",
			v.Name.Pos, v.Name.Text)
	}
	return err == nil
}

// placeOf returns the place of the key that an error is about, or else that of the variable.
func placeOf(v *model.VariableSpec, err error) study.Pos {
	if bad, ok := errors.AsType[*marginal.KeyError](err); ok {
		for _, number := range v.Numbers {
			if number.Key == bad.Key {
				return number.Pos
			}
		}
	}
	return v.Name.Pos
}

// duration compiles a length of time that belongs to a variable.
func (s *scope) duration(v *model.VariableSpec, written study.Value) (d model.Duration) {
	written = s.word(written)
	if amount, unit, ok := s.Period(written); ok {
		program := s.program(amount, useOfParameters("a period"))
		d = model.Duration{Amount: s.ofJoint(program), Unit: unit, Pos: written.Pos}
	}
	if written.Given() && !d.IsGiven() {
		s.broken[v] = true
	}
	return d
}

// compileTiming compiles how a variable changes in time.
func (s *scope) compileTiming(v *model.VariableSpec, written study.Variable, index int) {
	v.Period = s.duration(v, written.Period)
	v.Interval = s.duration(v, written.Interval)
	v.CorrelationTime = s.duration(v, written.CorrelationTime)
	v.Present = s.ofJoint(s.program(written.Present, useOfParameters("present")))
	if v.Present != nil {
		s.compiled.IsSmooth = false // it jumps from 0
	}
	if written.Companion != nil {
		v.Companion = &model.VariableSpec{}
		s.compileVariable(v.Companion, *written.Companion, index)
		s.broken[v] = s.broken[v] || s.broken[v.Companion]
		v.DependsOnZ = v.DependsOnZ || v.Companion.DependsOnZ
	}
	switch {
	case written.Present.Given() && !written.Interval.Given():
		s.Fail(written.Present.Pos, "present is a share of the action's intervals, so it needs an interval")
	case written.Companion != nil && written.Interval.Given():
		s.Fail(written.Interval.Pos, "%s has both an interval and a companion; keep one", v.Name.Text)
	}
}

func (s *scope) checkProcess(v *model.VariableSpec, written study.Variable) {
	isPlainNormal := v.Law == marginal.LawNamed("normal") && written.Data == nil && !written.Truncate.Lo.Given()
	if v.Law != nil && (!isPlainNormal || v.CanLead() || v.Period.IsGiven()) {
		s.Fail(v.CorrelationTime.Pos, "a correlation_time makes %s a Gaussian process: give the normal distribution "+
			"of its value at one instant, with no period, interval, data or truncation", v.Name.Text)
	}
}

// compileFractile compiles a characteristic value that is a fractile of a formula.
func (s *scope) compileFractile(v *model.VariableSpec, written study.Characteristic, index int) {
	f := s.compiled
	ofVariables := use{
		what:    "a characteristic value",
		allows:  []model.SymbolKind{model.VariableSymbol},
		earlier: index + 1,
	}
	c := &model.FormulaFractile{
		Pos:      written.Of.Pos,
		Fractile: s.ofJoint(s.program(written.Fractile, useOfParameters("a fractile"))),
		Formula:  s.ofJoint(s.program(written.Of, ofVariables)),
		Period:   s.duration(v, written.Period),
	}
	if !written.Of.Given() || !written.Fractile.Given() {
		s.Lack(v.Name.Pos, "characteristic needs of and fractile, as in {of: theta*Q, fractile: 98%%, period: 1 year}")
	}
	if c.Formula == nil || c.Fractile == nil {
		s.broken[v] = true
		return
	}
	v.Fractile = c
	c.Variables = slices.DeleteFunc(c.Formula.Inputs(), func(slot int) bool { return !f.IsRandom(slot) })

	areIndependent := !v.DependsOnZ
	for _, i := range c.Variables {
		other := &f.Variables[i]
		areIndependent = areIndependent && !other.DependsOnZ && other.Parents == nil
		s.broken[v] = s.broken[v] || s.broken[other]
	}
	isAmong := func(name study.Value) bool { return slices.Contains(c.Variables, f.Symbols[name.Text].Index) }
	for _, pair := range f.Written.Correlation {
		areIndependent = areIndependent && (!isAmong(pair.A) || !isAmong(pair.B))
	}
	if !areIndependent || len(c.Variables) > fractile.MostVariables {
		s.Fail(c.Pos, "a characteristic value can be the fractile of a formula of up to %d variables "+
			"that are independent of each other and of z", fractile.MostVariables)
		s.broken[v] = true
	}
}

func (s *scope) compileCorrelations() {
	f := s.compiled
	seen := map[[2]int]study.Pos{}
	for _, c := range f.Written.Correlation {
		a, hasA := s.correlated(c.A)
		b, hasB := s.correlated(c.B)
		rho := s.ofJoint(s.program(c.Rho, useOfParameters("a correlation")))
		pair := [2]int{min(a, b), max(a, b)}
		earlier, isRepeated := seen[pair]
		switch {
		case !hasA || !hasB:
		case f.Variables[a].Parents != nil || f.Variables[b].Parents != nil:
			s.Fail(c.A.Pos, "a variable that is a formula of another cannot be given a correlation too")
		case a == b:
			s.Fail(c.B.Pos, "a correlation needs two different variables")
		case isRepeated:
			s.Fail(c.A.Pos, "the correlation of %s and %s is given twice; the first is on line %d",
				c.A.Text, c.B.Text, earlier.Line)
		case rho != nil:
			seen[pair] = c.A.Pos
			f.Correlations = append(f.Correlations, model.Correlation{A: a, B: b, Rho: rho, Pos: c.Rho.Pos})
			f.CorrelationsDependOnZ = f.CorrelationsDependOnZ || f.DependsOnZ(a) || f.DependsOnZ(b)
		}
	}
}

// correlated returns the place of a variable that a correlation names.
func (s *scope) correlated(name study.Value) (int, bool) {
	symbol := s.family.Symbols[name.Text]
	if symbol.Kind != model.VariableSymbol {
		s.Fail(name.Pos, "the correlation names %q, which is not a variable of %s; %s",
			name.Text, s.family, suggest.Hint(name.Text, s.family.VariableNames))
	}
	return symbol.Index, symbol.Kind == model.VariableSymbol
}
