package calibration

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/optimum"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// demands are what the study and the options ask of the factors. A number that is not stated is NaN.
type demands struct {
	objective                     objective
	betaMin, step, pullStrength   float64
	floorIsCurrent, floorIsTarget bool
	constraints                   []constraint
	pull                          pull
	pulled                        map[int][]string // the variables of each factor that is pulled
}

// A constraint is a formula of the factors that must be 0 or more.
type constraint struct {
	study.Value
	program *expr.Program
}

// margin adds its derivatives to gradient, unless that is nil.
func (c constraint) margin(factors, gradient []float64) float64 {
	scratch := make([]float64, c.program.ScratchSize())
	if gradient == nil {
		return c.program.Eval(factors, scratch)
	}
	return c.program.Gradient(factors, gradient, scratch)
}

// leeway is the shortfall, in β or in a constraint, that is rounding error.
const leeway = 10 * optimum.Tolerance

func (m *model) readDemands() {
	s, o := m.study, m.options
	name := optionOr(o.Objective, "--objective", s.Objective)
	if m.objective = objective(strings.ReplaceAll(strings.ToLower(cmp.Or(name.Text, "beta")), "_", "-")); !slices.Contains(objectiveNames, string(m.objective)) {
		m.fail(name.Pos, "unknown objective %q; %s", name.Text, suggest.Hint(name.Text, objectiveNames))
	}
	m.readFloor(optionOr(o.BetaMin, "--beta-min", s.BetaMin))
	m.readStep(optionOr(o.Step, "--step", s.Step))
	written := slices.Clone(s.Constraints)
	for _, text := range o.Constraints {
		written = append(written, study.Value{Text: text, Pos: study.Pos{File: "--constraint"}})
	}
	for _, v := range written {
		m.readConstraint(v)
	}
}

func (m *model) readFloor(floor study.Value) {
	m.betaMin, m.floorIsTarget = math.NaN(), !floor.Given() && m.objective == materialObjective && m.command == runCommand
	if strings.EqualFold(floor.Text, "current") {
		m.floorIsCurrent = m.command != analyseCommand
		return
	}
	switch m.betaMin = m.number(floor, `beta_min, unless it is "current",`); {
	case math.Abs(m.betaMin) > 30:
		m.fail(floor.Pos, "beta_min is a reliability index such as 3.3, and cannot be %g", m.betaMin)
	case m.betaMin > 0 && m.betaMin < 0.1:
		m.warn("suspect-input", "%s: beta_min is a reliability index, but %g looks like a probability", floor.Pos, m.betaMin)
	}
}

func (m *model) readStep(step study.Value) {
	if m.step = m.number(step, "the step"); m.step <= 0 {
		m.fail(step.Pos, "the step must be above 0, such as 0.05, not %g", m.step)
	}
	for _, f := range m.factors {
		if !f.IsFree() || !(m.step > 0) || m.command != runCommand {
			continue
		}
		if first, last := optimum.Multiples(f.Min, f.Max, m.step); first > last {
			m.fail(step.Pos, "no multiple of the step %g lies within the bounds of %s, %g to %g", m.step, f.Name, f.Min, f.Max)
		} else if max(math.Abs(f.Min), math.Abs(f.Max)) > 1e7*m.step {
			m.fail(step.Pos, "the step %g is too fine for the bounds of %s to round anything", m.step, f.Name)
		}
	}
}

func (m *model) readConstraint(v study.Value) {
	var names []string
	for _, f := range m.factors {
		names = append(names, f.Name)
	}
	program := m.compile(m.parse(v, expr.ParseInequality), func(name string) (expr.Binding, error) {
		i := slices.Index(names, name)
		switch {
		case i < 0:
			return expr.Binding{}, fmt.Errorf("a constraint can use only factors, and %q is none; %s", name, suggest.Hint(name, names))
		case math.IsNaN(m.factors[i].Current) && i >= len(m.study.Factors):
			return expr.Binding{}, fmt.Errorf("the code has no value for %s; give one under factors", name)
		}
		m.usedFactors[i] = true
		return expr.Binding{Input: i}, nil
	})
	if program != nil && len(program.Inputs()) == 0 {
		m.fail(v.Pos, "this constraint names no factor")
	} else if program != nil {
		m.constraints = append(m.constraints, constraint{v, program})
	}
}

// constraintsClash is the error for constraints that no factors within their bounds meet.
func (m *model) constraintsClash(factors []float64) error {
	margins := make([]float64, len(m.constraints))
	for i, c := range m.constraints {
		margins[i] = c.margin(factors, nil)
	}
	c := m.constraints[floats.MinIdx(margins)]
	others := ""
	if len(m.constraints) > 1 {
		others = " together with the other constraints"
	}
	return study.Mistakes{{Pos: c.Pos, Message: fmt.Sprintf("no factors within their bounds were found that meet %s%s", c.Text, others)}}
}

// floorOf returns NaN if there is no floor.
func (m *model) floorOf(target float64) float64 {
	if m.floorIsTarget {
		return target
	}
	return m.betaMin
}

func (m *model) countBelowFloor(situations []Situation) (count int) {
	for i := range situations {
		if s := &situations[i]; s.Beta < m.floorOf(s.Target)-leeway {
			count++
		}
	}
	return count
}

func brokenConstraint(set *Set) int {
	return slices.IndexFunc(set.Margins, func(margin float64) bool { return !(margin >= -leeway) })
}

// requireMaterial refuses to look for the least material where z is no measure of it.
func (m *model) requireMaterial(current []Situation) error {
	if m.objective != materialObjective && !m.options.MaterialCurve {
		return nil
	}
	pos := optionOr(m.options.Objective, "--objective", m.study.Objective).Pos
	if m.objective != materialObjective {
		pos = study.Pos{File: "--material-curve"}
	}
	for i := range current {
		cause := ""
		switch s := &current[i]; {
		case s.Rule == "":
			cause = "no rule sizes it; add rules under design"
		case s.ZIsLargest && math.IsNaN(s.Cost):
			cause = "the rules give the largest z, as for a span, so a lower z is not less material; add a cost under design, such as 1/z"
		case !(s.amount() > 0):
			cause = fmt.Sprintf("its material is %g, and must be above 0; give a cost under design", s.amount())
		default:
			continue
		}
		return study.Mistakes{{Pos: pos, Message: fmt.Sprintf("the material of %q cannot be minimised, because %s", current[i].ID, cause)}}
	}
	return nil
}

func (m *model) goalAsStated() Goal {
	g := Goal{Objective: string(m.objective), BetaMin: m.betaMin, Step: m.step, Pull: m.pullStrength, FloorIsTarget: m.floorIsTarget}
	for _, c := range m.constraints {
		g.Constraints = append(g.Constraints, c.Text)
	}
	return g
}
