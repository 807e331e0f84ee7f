package calibration

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/system"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// Conditions that the model finds less likely than these are refused, and warned of.
const impossible, surprising = 1e-8, 0.01

func (s *scope) compileGiven(p *plan) {
	ofFailure := slices.Clone(p.limitInputs)
	for _, written := range p.Given {
		u := useAnywhere()
		u.what = "a condition"
		margin := p.fit(s.compile(s.parse(written, expr.ParseInequality), s.lookup(u)))
		if margin == nil {
			p.isBroken = true
			continue
		}
		inputs := margin.Inputs()
		if !slices.ContainsFunc(inputs, p.isRandom) {
			s.fail(written.Pos, "this condition has no random variable, so it can tell nothing")
		} else if slices.Contains(inputs, p.ageSlot) {
			s.fail(written.Pos, "a condition held at one time, so it cannot use the age %s; write that time as a number, or for survival so far give survived under time", s.study.Time.Variable.Text)
		}
		for _, i := range slices.DeleteFunc(slices.Clone(inputs), func(slot int) bool { return !p.isRandom(slot) }) {
			const advice = "%s is the load of the period to come, not that of the past; give the past load a variable of its own, or for survival so far give survived under time"
			if r := &p.recipes[i]; i == p.loneLoad || slices.Contains(p.timed, i) || r.isProcess() {
				s.fail(written.Pos, advice, r.name.Text)
			} else if r.period.amount != nil && slices.Contains(ofFailure, i) {
				s.warn("suspect-input", "%s: "+advice, written.Pos, r.name.Text)
			}
		}
		p.conditions, p.limitInputs = append(p.conditions, limit{name: written.Text, g: margin, branches: p.branchesOf(margin)}), append(p.limitInputs, inputs...)
		p.isSmooth = p.isSmooth && margin.IsSmooth(p.isRandom)
	}
	p.isEachSmooth = p.isSmooth
	if p.isConditional = len(p.conditions) > 0 || s.clock.isYearly || s.clock.start > 0; p.isConditional {
		p.isSmooth, p.hasKinks = false, p.hasKinks || s.clock.isYearly
	}
}

// opposite fails where its limit state does not.
type opposite struct{ form.LimitState }

func (o opposite) Value(u []float64) float64 { return -o.LimitState.Value(u) }

func (o opposite) Gradient(u, gradient []float64) float64 {
	g := o.LimitState.Gradient(u, gradient)
	for i := range gradient {
		gradient[i] = -gradient[i]
	}
	return -g
}

// until is a limit state with another horizon than the end of the period.
type until struct {
	*bench
	g   form.LimitState
	age float64
}

// watchUntil returns what puts the horizon back.
func (b *bench) watchUntil(age float64) (restore func()) {
	before := b.horizon
	b.horizon = age
	return func() { b.horizon = before }
}

func (s until) Value(u []float64) float64 {
	defer s.watchUntil(s.age)()
	return s.g.Value(u)
}

func (s until) Gradient(u, gradient []float64) float64 {
	defer s.watchUntil(s.age)()
	return s.g.Gradient(u, gradient)
}

// A joint is, to first order, the event that the conditions hold and the structure fails by some age. With an age of 0 it is the conditions alone.
type joint struct {
	linearised *system.Linearised // nil if the event is certain or impossible
	index      float64            // that steers a search
	terms      []term
}

// probability comes with the standard error of its integration.
func (j joint) probability(tolerance float64) (p, deviation float64) {
	if j.linearised == nil || math.Abs(j.index) > 30 || j.index < -7 {
		return gauss.CDF(-j.index), 0
	}
	return j.linearised.Probability(tolerance)
}

func (b *bench) solveJoint(age float64) (joint, error) {
	defer b.watchUntil(age)()
	all, components := system.Structure{IsParallel: true}, slices.Concat(b.components, b.known)
	if age > 0 {
		if all.Members = []system.Structure{{}}; b.structure != nil {
			all.Members[0] = *b.structure
		}
	}
	for k := range b.known {
		all.Members = append(all.Members, system.Structure{Component: len(b.components) + k})
	}
	if all.Members == nil {
		return joint{index: math.Inf(-1)}, nil
	}
	linearised, err := system.Linearise(all, components, b.solver)
	switch {
	case errors.Is(err, form.ErrNeverFails):
		return joint{index: math.Inf(1)}, nil
	case errors.Is(err, form.ErrAlwaysFails):
		return joint{index: math.Inf(-1)}, nil
	case err != nil:
		return joint{}, err
	}
	index, terms := linearised.ProxyBeta()
	j := joint{linearised: linearised, index: index}
	for _, t := range terms {
		own := term{until{b, components[t.Component].G, age}, t.U, t.Factor}
		if condition, ok := components[t.Component].G.(opposite); ok { // so that the derivatives that it leaves have its sign
			own = term{condition.LimitState, t.U, -t.Factor}
		}
		j.terms = append(j.terms, own)
	}
	return j, nil
}

func (b *bench) requirePossible(probability float64) error {
	if probability >= impossible {
		return nil
	}
	what := "what is given"
	if len(b.known) == 1 {
		what = fmt.Sprintf("the condition %q", b.known[0].Name)
	} else if len(b.known) == 0 {
		what = "the survival so far"
	}
	return impossibleError(fmt.Sprintf("%s is practically impossible, with a probability below %g by the variables as they are written; check its direction and its units, or widen the variables", what, impossible))
}

// An impossibleError is one that no other method could mend.
type impossibleError string

func (e impossibleError) Error() string { return string(e) }
