package calibration

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// parse returns nil for a value that is left out or has a mistake.
func (m *model) parse(v study.Value, parse func(string) (*expr.Formula, error)) *expr.Formula {
	formula, isKnown := m.formulas[v]
	if isKnown || !v.Given() {
		return formula
	}
	formula, err := parse(v.Text)
	if bad, ok := errors.AsType[*expr.Error](err); ok {
		m.refuseNonNumber(v)
		m.fail(m.study.Locate(v, bad.Offset), "%s", bad.Message)
	}
	m.formulas[v], m.origins[formula] = formula, v
	return formula
}

// errReported stands for a mistake that has been reported at its own place.
var errReported = errors.New("")

// compile returns nil if there is no formula or it has a mistake.
func (m *model) compile(formula *expr.Formula, lookup func(string) (expr.Binding, error)) *expr.Program {
	if formula == nil || m.hasGivenUp() {
		return nil
	}
	program, err := expr.Compile(formula, lookup)
	for _, bad := range joinedErrors[*expr.Error](err) {
		if bad.Message != "" && !m.hasGivenUp() {
			m.fail(m.study.Locate(m.origins[bad.Formula], bad.Offset), "%s", bad.Message)
		}
	}
	return program
}

// joinedErrors returns those of a type among the errors that [errors.Join] has joined.
func joinedErrors[E error](err error) (found []E) {
	var joined interface{ Unwrap() []error }
	if !errors.As(err, &joined) {
		return nil
	}
	for _, each := range joined.Unwrap() {
		if own, ok := errors.AsType[E](each); ok {
			found = append(found, own)
		}
	}
	return found
}

func (m *model) unknownName(f *family, name string) error {
	table := f.Situations.Table
	switch {
	case f.Design.Code.Given() && f.code == nil:
		return errReported
	case m.hasGivenUp() || (table != nil && len(table.Rows) == 0): // the table that could not be read may give it
		return errReported
	case f.isDesignName(name) && m.command == analyseCommand:
		return fmt.Errorf("%s is the design variable, and calibrate analyse does not size; give it with --set %[1]s=VALUE, or use calibrate check or design", name)
	case f.isDesignName(name):
		return fmt.Errorf("%s is the design variable, and no rule sizes it; add rules under design, or size it to the target with calibrate design", name)
	case strings.HasSuffix(name, "_d") && f.symbols[strings.TrimSuffix(name, "_d")].kind == variableSymbol:
		return fmt.Errorf("unknown name %q; %s needs an action and the design a code, or else write its design value as a factor times %[2]s_k", name, strings.TrimSuffix(name, "_d"))
	}
	if slices.ContainsFunc(m.families, func(other *family) bool { return other.symbols[name].kind != "" }) {
		return fmt.Errorf("%s is given in other families, but not in %s", name, f)
	}
	for i := range name[:min(len(name), 64)] {
		left, right := name[:i], name[i:]
		if right == "k" && f.symbols[left].kind == variableSymbol {
			return fmt.Errorf("unknown name %q; did you mean %q?", name, left+"_k")
		}
		if f.symbols[left].kind != "" && f.symbols[right].kind != "" {
			return fmt.Errorf("unknown name %q; did you mean %q?", name, left+"*"+right)
		}
	}
	if meant := f.symbols[suggest.Nearest(name, f.namesOf())]; meant.kind == factorSymbol && meant.index >= len(m.study.Factors) {
		return fmt.Errorf("unknown name %q; give it under factors, or take one that calibrate codes %s lists", name, f.code.Name)
	}
	return fmt.Errorf("unknown name %q; %s", name, suggest.Hint(name, f.namesOf()))
}

// A use is the place of a formula in a study, which decides what it may refer to.
type use struct {
	what    string
	allows  []symbolKind // beside parameters and definitions
	earlier int          // how many of the variables are known by then
}

func useAnywhere() use {
	return use{"the limit state", []symbolKind{variableSymbol, characteristicSymbol, designSymbol, factorSymbol}, math.MaxInt}
}

func useInRule() use {
	return use{"a rule", []symbolKind{characteristicSymbol, designValueSymbol, designSymbol, factorSymbol}, math.MaxInt}
}

func useInVariable(index int) use {
	return use{"a variable", []symbolKind{variableSymbol, characteristicSymbol, designSymbol}, index}
}

func useOfParameters(what string) use { return use{what: what} }

// A scope compiles a family's formulas for the situations in which the same
// parameters hold the same text, since text may stand for a formula or a distribution.
type scope struct {
	*model
	family    *family
	cells     []cell
	situation string // the first to need this scope, for messages
	constants map[study.Value]*expr.Program
	plan      *plan
}

// A cell is the value of a parameter: a number, or text with NaN, or neither.
type cell struct {
	number float64
	text   study.Value
}

func (c cell) isUnset() bool { return math.IsNaN(c.number) && !c.text.Given() }

func (s *scope) program(v study.Value, u use) *expr.Program {
	return s.compile(s.parse(v, expr.Parse), s.lookup(u))
}

func (s *scope) lookup(u use) func(string) (expr.Binding, error) {
	f := s.family
	standsFor := func(v study.Value) (expr.Binding, error) {
		if formula := s.parse(v, expr.Parse); formula != nil {
			return expr.Binding{Formula: formula}, nil
		}
		return expr.Binding{}, errReported
	}
	return func(name string) (none expr.Binding, err error) {
		symbol, isKnown := f.symbols[name]
		switch kind := symbol.kind; {
		case !isKnown:
			return none, s.unknownName(f, name)
		case kind == definitionSymbol:
			return standsFor(f.Define[symbol.index].Value)
		case kind == parameterSymbol && s.cells[symbol.index].isUnset():
			return none, s.unsetParameter(name, symbol, u)
		case kind == parameterSymbol && s.cells[symbol.index].text.Given():
			return standsFor(s.cells[symbol.index].text)
		case kind == parameterSymbol:
		case kind == variableSymbol && !slices.Contains(u.allows, kind) && len(u.allows) > 0:
			return none, fmt.Errorf("%s is a random variable, which %s cannot use; did you mean its characteristic value, %[1]s_k?", name, u.what)
		case !slices.Contains(u.allows, kind):
			return none, fmt.Errorf("%s is %s, which %s cannot use", name, kind, u.what)
		case (kind == characteristicSymbol || kind == variableSymbol) && symbol.index >= u.earlier:
			return none, fmt.Errorf("a variable can use only the variables above it and their characteristic values, not %s", name)
		case kind == factorSymbol && symbol.index >= len(s.study.Factors):
			if s.usedFactors[symbol.index] = true; math.IsNaN(s.factors[symbol.index].Current) {
				return none, errors.New(lacking(f.code, name))
			}
		}
		return expr.Binding{Input: f.slot(symbol)}, nil
	}
}

func (s *scope) unsetParameter(name string, symbol symbol, u use) error {
	switch {
	case s.misread[lineOf(symbol.pos)] || (s.family.Situations.Table != nil && len(s.family.Situations.Table.Rows) == 0):
		return errReported
	case s.situation == "":
		return fmt.Errorf("%s has no value yet where %s needs it", name, u.what)
	}
	return fmt.Errorf("%s has no value in %s; fill its cell, or give it a default under parameters", name, s.situation)
}

// word returns v, or the text that it stands for if it names a parameter.
func (s *scope) word(v study.Value) study.Value {
	for range len(s.cells) {
		symbol := s.family.symbols[v.Text]
		if symbol.kind != parameterSymbol || !s.cells[symbol.index].text.Given() {
			break
		}
		v = s.cells[symbol.index].text
	}
	return v
}
