package compile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A scope compiles a family's formulas for the situations in which the same
// parameters hold the same text, since text may stand for a formula or a distribution.
type scope struct {
	*compiler
	family *resolve.Family
	cells  []cell
	// situation names, in messages, the first to need this scope's formulas.
	situation string
	// constants are the formulas of weights and grids, which read only parameters.
	constants map[study.Value]*expr.Program

	// compiled is nil until a situation needs it.
	compiled *model.CompiledFamily
	// isBroken is true if a limit state or a condition has a mistake, and broken has the variables that have one.
	isBroken bool
	broken   map[*model.VariableSpec]bool
	// joints are by the values of the family's JointInputs.
	joints map[string]*model.Joint
}

// A cell is the value of a parameter: a number, or text with NaN, or neither.
type cell struct {
	number float64
	text   study.Value
	// written is the value before it was read, or "" for a step of a grid.
	written string
}

func (c cell) isUnset() bool { return math.IsNaN(c.number) && !c.text.Given() }

// A use is the place of a formula in a study, which decides what it may refer to.
type use struct {
	what    string
	allows  []model.SymbolKind // beside parameters and definitions
	earlier int                // how many of the variables are known by then
}

func useAnywhere(what string) use {
	return use{what: what, earlier: math.MaxInt, allows: []model.SymbolKind{
		model.VariableSymbol, model.CharacteristicSymbol, model.SizeSymbol, model.FactorSymbol}}
}

func useInRule() use {
	return use{what: "a rule", earlier: math.MaxInt, allows: []model.SymbolKind{
		model.CharacteristicSymbol, model.DesignValueSymbol, model.SizeSymbol, model.FactorSymbol}}
}

func useInVariable(index int) use {
	return use{what: "a variable", earlier: index, allows: []model.SymbolKind{
		model.VariableSymbol, model.CharacteristicSymbol, model.SizeSymbol}}
}

func useOfParameters(what string) use { return use{what: what} }

// program returns nil for a formula that is left out or has a mistake.
func (s *scope) program(v study.Value, u use) *expr.Program {
	return s.Compile(s.Formula(v), s.lookup(u))
}

// margin is program for an inequality.
func (s *scope) margin(v study.Value, u use) *expr.Program {
	return s.Compile(s.Inequality(v), s.lookup(u))
}

var infinity = lazy.Regexp(`^([-+−]?)(?i:\.?inf|infinity|∞)$`)

// bound is program for the end of an interval, which may be inf or -inf.
func (s *scope) bound(end study.Value, u use) *expr.Program {
	if !end.Given() {
		return nil
	}
	if sign := infinity().FindStringSubmatch(end.Text); sign != nil {
		end.Text = sign[1] + "1/0"
	}
	return s.program(end, u)
}

func (s *scope) lookup(u use) func(name string) (expr.Binding, error) {
	return func(name string) (none expr.Binding, err error) {
		symbol, isKnown := s.family.Symbols[name]
		switch {
		case !isKnown:
			return none, s.UnknownName(s.family, name)
		case symbol.Kind == model.DefinitionSymbol:
			return s.standsFor(s.family.Written.Define[symbol.Index].Value)
		case symbol.Kind != model.ParameterSymbol:
			err = s.admit(name, symbol, u)
		case s.cells[symbol.Index].isUnset():
			err = s.unsetParameter(name, symbol, u)
		case s.cells[symbol.Index].text.Given():
			return s.standsFor(s.cells[symbol.Index].text)
		}
		return expr.Binding{Input: s.family.Slot(symbol)}, err
	}
}

func (s *scope) standsFor(v study.Value) (expr.Binding, error) {
	if formula := s.Formula(v); formula != nil {
		return expr.Binding{Formula: formula}, nil
	}
	return expr.Binding{}, reader.ErrReported
}

// admit refuses a name that is no parameter or definition, if its place in the study may not use it.
func (s *scope) admit(name string, symbol model.Symbol, u use) error {
	kind := symbol.Kind
	isAllowed := slices.Contains(u.allows, kind)
	switch {
	case !isAllowed && kind == model.VariableSymbol && len(u.allows) > 0:
		return fmt.Errorf("%s is a random variable, which %s cannot use; "+
			"did you mean its characteristic value, %[1]s_k?", name, u.what)
	case !isAllowed:
		return fmt.Errorf("%s is %s, which %s cannot use", name, kind, u.what)
	case (kind == model.CharacteristicSymbol || kind == model.VariableSymbol) && symbol.Index >= u.earlier:
		return fmt.Errorf("a variable can use only the variables above it and their characteristic values, "+
			"not %s", name)
	case kind == model.FactorSymbol && !s.UseFactor(symbol.Index):
		return errors.New(model.Lacking(s.family.Code, name))
	}
	return nil
}

func (s *scope) unsetParameter(name string, symbol model.Symbol, u use) error {
	switch {
	case s.IsMisread(symbol.Pos) || s.family.HasUnreadTable():
		return reader.ErrReported
	case s.situation == "":
		return fmt.Errorf("%s has no value yet where %s needs it", name, u.what)
	}
	return fmt.Errorf("%s has no value in %s; fill its cell, or give it a default under parameters", name, s.situation)
}

// word returns v, or the text that it stands for if it names a parameter.
func (s *scope) word(v study.Value) study.Value {
	for range len(s.cells) {
		symbol := s.family.Symbols[v.Text]
		if symbol.Kind != model.ParameterSymbol || !s.cells[symbol.Index].text.Given() {
			break
		}
		v = s.cells[symbol.Index].text
	}
	return v
}
