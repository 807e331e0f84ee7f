package calibration

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A loadCase is a code's case for the actions of one rule.
type loadCase struct {
	name, leading string
	choices       [][]*loadFactor // by action
}

// A loadFactor is a compiled choice. One that lacks a value is taken as 0, and is an error if it then governs.
type loadFactor struct {
	text    string
	program *expr.Program
	lacks   string
}

// A combination is one choice for each of a rule's actions.
type combination struct {
	*loadCase
	factors []*loadFactor
}

// categories returns each variable's action, or "".
func (s *scope) categories() []string {
	f := s.family
	categories := make([]string, len(f.Variables))
	for i, v := range f.Variables {
		action := s.word(v.Action)
		if f.code == nil || !action.Given() {
			continue
		}
		actions := f.code.Actions()
		if slices.Contains(actions, action.Text) {
			categories[i] = action.Text
		} else if k := slices.IndexFunc(actions, func(own string) bool { return strings.EqualFold(own, action.Text) }); k >= 0 {
			categories[i] = actions[k]
		} else {
			s.fail(action.Pos, "the code %s has no action %q; its actions are %s", f.code.Name, action.Text, suggest.List(actions, 99))
		}
	}
	return categories
}

// compileCases gives a rule the combinations of the actions whose design values it reads.
func (s *scope) compileCases(p *plan, r *rule, categories []string, pos study.Pos) {
	var own []string
	for _, slot := range r.margin.Inputs() {
		if p.isDesignValue(slot) {
			r.actions, own = append(r.actions, slot%p.variables), append(own, categories[slot%p.variables])
		}
	}
	if r.actions == nil || slices.Contains(own, "") {
		return
	}
	cases, err := p.code.Expand(own)
	if err != nil {
		s.fail(pos, "%v", err)
	}
	r.isSeparable = r.margin.IsLinear(p.isDesignValue)
	compiled, count := map[string]*loadFactor{}, 0.0
	for _, c := range cases {
		lc, ways := &loadCase{name: c.Combination}, 1.0
		if c.Leader >= 0 {
			lc.leading = p.names[r.actions[c.Leader]]
		}
		for k, texts := range c.Choices {
			var choices []*loadFactor
			for j, text := range texts {
				if compiled[text] == nil {
					compiled[text] = s.compileFactor(p, text)
				}
				isFavourable := j > 0 && texts[0] != codes.Absent
				if choices = append(choices, compiled[text]); compiled[text].lacks != "" && !isFavourable {
					s.fail(p.Variables[r.actions[k]].Action.Pos, "%s", lacking(p.code, compiled[text].lacks))
				}
			}
			lc.choices, ways = append(lc.choices, choices), ways*float64(len(choices))
		}
		r.cases, count = append(r.cases, lc), count+ways
	}
	if count > limits.Combinations && !r.isSeparable {
		s.fail(pos, "this rule has %.0f combinations, more than the limit of %d; a rule that is linear in the design values has no such limit", count, limits.Combinations)
	}
	p.hasKinks, p.hasCases = true, true
}

func lacking(code *loadedCode, name string) string {
	return fmt.Sprintf("the code %s has no value for %s; give one under factors. calibrate codes %[1]s lists those that it has", code.Name, name)
}

func (s *scope) compileFactor(p *plan, text string) *loadFactor {
	f := &loadFactor{text: text}
	formula, _ := expr.Parse(text) // the code's reader has checked it
	program, _ := expr.Compile(formula, func(name string) (expr.Binding, error) {
		switch symbol := p.symbols[name]; {
		case symbol.kind != "" && symbol.kind != factorSymbol:
			s.fail(symbol.pos, "%s cannot be %s, because it is a factor of the code %s; rename it, or set it under factors", name, symbol.kind, p.code.Name)
		case symbol.kind == "" || (math.IsNaN(s.factors[symbol.index].Current) && symbol.index >= len(s.study.Factors)):
			f.lacks = name
		default:
			s.usedFactors[symbol.index], p.ruleInputs = true, append(p.ruleInputs, p.slot(symbol))
			return expr.Binding{Input: p.slot(symbol)}, nil
		}
		return expr.Binding{}, errReported
	})
	f.program = p.fit(program)
	return f
}
