package calibration

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A family is the top level of the study with one of its families laid over it.
// A study without families is one family with no name.
type family struct {
	study.Part
	name, share study.Value
	forced      map[string]study.Value
	// isSized is true if z is to be found, and false if it is a parameter like any other, or does not exist.
	isSized bool
	choice

	target                   float64 // NaN if there is none, or until the current one is known
	aimsAtCurrent, ownTarget bool

	code      *loadedCode       // nil if there is none
	structure *system.Structure // nil if there is one limit state

	symbols    map[string]symbol
	parameters []string
	used       map[string]bool // the names that the computation needs
	layout
	scopes map[string]*scope

	place      int // among the families
	first, end int // its situations
	weight     float64
	summaries  []VariableSummary
}

// layFamilies reports whether the families are whole enough to look for further mistakes.
func (m *model) layFamilies(top study.Part, forced map[string]study.Value) bool {
	written := m.study.Families
	if len(written) == 0 {
		written = []study.Family{{Name: study.Value{Pos: m.start()}}}
	}
	weighted := slices.ContainsFunc(written, func(f study.Family) bool { return f.Weight.Given() })
	size := 0
	for _, w := range written {
		f := &family{Part: layOver(top, w.Part), place: len(m.families), name: w.Name, share: w.Weight, forced: forced, ownTarget: w.Target.Given(), scopes: map[string]*scope{}}
		f.Design.Code = m.codeOf(w.Design)
		f.code = m.codes[f.Design.Code.Text]
		if weighted && !w.Weight.Given() {
			m.lack(w.Name.Pos, "%s has no weight; give one to all families or to none", f)
		}
		if len(f.Variables) > limits.Variables {
			m.lack(f.Variables[limits.Variables].Name.Pos, "%s has more variables than the limit of %d", f, limits.Variables)
			return false
		}
		if size += len(f.Variables) + len(f.Parameters) + len(f.Define) + len(f.Design.Rules) + len(m.factors); size > limits.Nodes {
			m.fail(w.Name.Pos, "the families multiply the study beyond the limit of %d values", limits.Nodes)
			return false
		}
		m.addAge(f)
		m.readTarget(f)
		m.checkParts(f)
		m.declareNames(f)
		m.families = append(m.families, f)
	}
	return !m.hasGivenUp()
}

func (f *family) String() string {
	if !f.name.Given() {
		return "the study"
	}
	return fmt.Sprintf("the family %q", f.name.Text)
}

func layOver(top, own study.Part) study.Part {
	p := study.Part{
		Target:      cmp.Or(own.Target, top.Target),
		Parameters:  overlay(top.Parameters, own.Parameters),
		Define:      overlay(top.Define, own.Define),
		Variables:   slices.Clone(top.Variables),
		Correlation: top.Correlation,
		Given:       top.Given,
		Situations:  cmp.Or(own.Situations, top.Situations, &study.Situations{}),
		LimitState:  top.LimitState,
		LimitStates: top.LimitStates,
		System:      cmp.Or(own.System, top.System),
		Design:      layDesignOver(top.Design, own.Design),
	}
	if own.LimitState.Given() || own.LimitStates != nil {
		p.LimitState, p.LimitStates = own.LimitState, own.LimitStates
	}
	if own.LimitState.Given() {
		p.System = own.System
	}
	if own.Given != nil {
		p.Given = own.Given
	}
	if own.Correlation != nil {
		p.Correlation = own.Correlation
	}
	for _, v := range own.Variables {
		i := slices.IndexFunc(p.Variables, func(other study.Variable) bool { return other.Name.Text == v.Name.Text })
		if i < 0 {
			p.Variables = append(p.Variables, v)
			continue
		}
		if base := p.Variables[i]; !v.Dist.Given() { // not a variable by itself, so it amends the one above
			v.Dist, v.Period, v.Truncate = base.Dist, cmp.Or(v.Period, base.Period), cmp.Or(v.Truncate, base.Truncate)
			v.Action, v.Interval, v.Present = cmp.Or(v.Action, base.Action), cmp.Or(v.Interval, base.Interval), cmp.Or(v.Present, base.Present)
			v.Companion, v.Characteristic = cmp.Or(v.Companion, base.Companion), cmp.Or(v.Characteristic, base.Characteristic)
			v.Data, v.Prior, v.CorrelationTime = cmp.Or(v.Data, base.Data), overlay(base.Prior, v.Prior), cmp.Or(v.CorrelationTime, base.CorrelationTime)
			v.Numbers = overlay(base.Numbers, v.Numbers)
		}
		p.Variables[i] = v
	}
	return p
}

func layDesignOver(top, own study.Design) study.Design {
	if own.Rules == nil {
		own.Rules = top.Rules
	}
	if own.Cost = cmp.Or(own.Cost, top.Cost); own.Variables != nil {
		return own
	}
	if !own.Variable.Given() && own.Sections == nil {
		own.Variables = top.Variables
	}
	own.Variable, own.Range, own.Sections = cmp.Or(own.Variable, top.Variable), cmp.Or(own.Range, top.Range), cmp.Or(own.Sections, top.Sections)
	return own
}

func overlay(base, own []study.Entry) []study.Entry {
	if len(own) == 0 {
		return base
	}
	merged, place := slices.Clone(base), map[string]int{}
	for i, e := range base {
		place[e.Name.Text] = i
	}
	for _, e := range own {
		if i, ok := place[e.Name.Text]; ok {
			merged[i] = e
		} else {
			merged = append(merged, e)
		}
	}
	return merged
}

func (m *model) readTarget(f *family) {
	const farthest = 30
	target := f.Target
	f.target = math.NaN()
	switch value, isNumber := constantValue(target.Text); {
	case !target.Given():
		if m.command == runCommand || m.command == designCommand {
			m.lack(f.name.Pos, "%s has no target; add one such as target: 3.8, or give --target", f)
		}
	case strings.EqualFold(target.Text, "current"):
		f.Target.Text = "current"
		f.aimsAtCurrent = m.command != analyseCommand
	case !isNumber && strings.Contains(target.Text, "/"):
		f.target = m.presetTarget(target)
	case !isNumber:
		m.number(target, `the target, unless it is "current" or a name from calibrate codes,`)
	case math.Abs(value) > farthest:
		m.fail(target.Pos, "the target is a reliability index such as 3.8, and cannot be %g", value)
	default:
		if f.target = value; value > 0 && value < 0.1 {
			m.warn("suspect-input", "%s: the target is a reliability index, but %g looks like a probability", target.Pos, value)
		} else if value < 0 {
			m.warn("suspect-input", "%s: a target below 0 means that failure is more likely than not", target.Pos)
		}
	}
}

// checkParts checks that the family has what the command needs.
func (m *model) checkParts(f *family) {
	m.nameDesignVariables(f)
	design := f.Design
	m.readSystem(f)
	if len(f.Variables) == 0 {
		m.lack(f.name.Pos, "%s has no variables", f)
	}
	hasRules := len(design.Rules) > 0
	f.isSized = m.command == designCommand || (m.command != analyseCommand && hasRules)
	switch {
	case hasRules && !design.Variable.Given():
		m.fail(design.Rules[0].Name.Pos, "the rules need a design variable to solve for; add variable: z under design")
	case m.command == designCommand && !design.Variable.Given():
		m.lack(f.name.Pos, "%s has no design variable to size; add design: {variable: z}, or use calibrate analyse", f)
	case m.command == designCommand && len(f.designNames) > 1 && !hasRules:
		m.lack(f.name.Pos, "calibrate design sizes %s to the target, and needs rules under design for the other design variables", design.Variable.Text)
	case m.command == designCommand && f.aimsAtCurrent && !hasRules:
		m.lack(f.Target.Pos, "the current reliability is not known without rules under design; give the target as a number")
	}
}

func (m *model) readSystem(f *family) {
	switch {
	case f.LimitState.Given() && f.LimitStates != nil:
		m.fail(f.LimitState.Pos, "%s has both limit_state and limit_states; keep one", f)
	case f.LimitStates == nil && f.System.Given():
		m.fail(f.System.Pos, "a system needs named formulas under limit_states")
	case f.LimitStates == nil && !f.LimitState.Given():
		m.lack(f.name.Pos, "%s has no limit_state", f)
	case f.LimitStates != nil:
		var names []string
		for _, e := range f.LimitStates {
			names = append(names, e.Name.Text)
		}
		structure, err := system.Parse(f.System.Text, names)
		if bad, ok := errors.AsType[*system.SyntaxError](err); ok {
			m.fail(m.study.Locate(f.System, bad.Offset), "%s", bad.Message)
			return
		}
		f.structure = &structure
		for i, e := range f.LimitStates {
			if !structure.Uses(i) {
				m.warn("unused", "%s: the limit state %s is not part of the system", e.Name.Pos, e.Name.Text)
			}
		}
	}
}

// limitStates returns the one limit state, with no name, or those of the system.
func (f *family) limitStates() []study.Entry {
	if f.LimitStates == nil {
		return []study.Entry{{Value: f.LimitState}}
	}
	return f.LimitStates
}

// varied returns the names of the parameters that a table and a grid give.
func varied(s *study.Situations) (names []study.Value) {
	if s == nil {
		return nil
	}
	if s.Table != nil {
		names = slices.DeleteFunc(slices.Clone(s.Table.Columns), func(c study.Value) bool { return c.Text == "name" || c.Text == "weight" })
	}
	for _, axis := range s.Grid {
		names = append(names, axis.Name)
	}
	return names
}
