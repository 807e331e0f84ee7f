package method_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

var unit = distuv.UnitNormal

// A parabola is g = scale·(β − u + ½·κ·v²), where u is the variable on its axis and v is the other one.
type parabola struct {
	axis                   int
	scale, beta, curvature float64
}

func plane(axis int, beta float64) *parabola { return &parabola{axis: axis, scale: 1, beta: beta} }

func (p *parabola) Value(u []float64) float64 {
	across := u[1-p.axis]
	return p.scale * (p.beta - u[p.axis] + p.curvature*across*across/2)
}

func (p *parabola) Gradient(u, gradient []float64) float64 {
	gradient[p.axis] = -p.scale
	gradient[1-p.axis] = p.scale * p.curvature * u[1-p.axis]
	return p.Value(u)
}

func eventOf(structure *system.Structure, limitStates ...form.LimitState) *method.Event {
	var members []system.Component
	for _, g := range limitStates {
		members = append(members, system.Component{Name: "g", G: g})
	}
	return method.NewEvent(2, form.NewSolver(2), members, structure)
}

func pair(isParallel bool) *system.Structure {
	return &system.Structure{IsParallel: isParallel, Members: []system.Structure{{Component: 0}, {Component: 1}}}
}

func solved(event *method.Event) *method.Solved {
	s := &method.Solved{Event: event, Random: method.Random{Seed: 1}}
	s.Solution, s.Err = event.Solve()
	return s
}

func applied(t *testing.T, m method.Method, event *method.Event) method.Result {
	t.Helper()
	result, err := method.Apply(t.Context(), m, solved(event))
	if err != nil {
		t.Fatalf("%+v: %v", m, err)
	}
	return result
}

var integral = method.Integral{Demand: sampling.Full(false)}

// Given v, the parabola fails with the probability Φ(−β − ½·κ·v²). Quadrature over v gives the true β.
func TestEachMethodOnAParabola(t *testing.T) {
	const beta, curvature = 2.5, 0.2
	integrand := func(v float64) float64 { return unit.Prob(v) * unit.CDF(-beta-curvature*v*v/2) }
	exact := -unit.Quantile(quad.Fixed(integrand, -8, 8, 100, nil, 0))
	for _, c := range []struct {
		name            string
		method          method.Method
		want, tolerance float64
	}{
		{"FORM", method.FORM{}, beta, 1e-8},
		{"SORM", method.SORM{}, exact, 0.002},
		{"the integral", integral, exact, integral.Tolerance()},
		{"importance sampling", method.Sampling{Name: "is", Goal: sampling.Goal{COV: 0.02}}, exact, 0.02},
	} {
		r := applied(t, c.method, eventOf(nil, &parabola{scale: 4, beta: beta, curvature: curvature}))
		near.Absolute(t, c.name+": β", r.Beta, c.want, c.tolerance)
		near.Relative(t, c.name+": Pf", r.Pf, unit.CDF(-r.Beta), 1e-9)
		near.Absolute(t, c.name+": FORM's β", r.FORM.Beta, beta, 1e-8)
		near.Absolute(t, c.name+": α of the load", r.FORM.Alpha[0], -1, 1e-8)
	}
}

func TestSystemsOfTwoIndependentMembers(t *testing.T) {
	first, second := unit.CDF(-2), unit.CDF(-2.5)
	for isParallel, pf := range map[bool]float64{false: first + second - first*second, true: first * second} {
		event := eventOf(pair(isParallel), plane(0, 2), plane(1, 2.5))
		want := -unit.Quantile(pf)
		near.Absolute(t, "β by FORM", applied(t, method.FORM{}, event).Beta, want, 0.001)
		near.Absolute(t, "β by the integral", applied(t, integral, event).Beta, want, integral.Tolerance())
		if _, err := method.Apply(t.Context(), method.SORM{}, solved(event)); err == nil {
			t.Error("SORM was applied to a system")
		}
	}
}

func TestASolutionFollowsAPlaneThatMoves(t *testing.T) {
	g := &parabola{scale: 4, beta: 3}
	event := eventOf(nil, g)
	before, err := event.Solve()
	if err != nil {
		t.Fatal(err)
	}

	g.beta = 3.25
	near.Absolute(t, "the shift of β", before.Shift(), 0.25, 1e-9)
	after, err := event.Follow([]float64{3, 0})
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β", after.ProxyBeta, 3.25, 1e-9)
}

// A cliff fails beyond u₁ = 2, and is level everywhere else, so that no gradient leads there.
type cliff struct{}

func (cliff) Value(u []float64) float64 { return math.Copysign(1, 2-u[0]) }

func (c cliff) Gradient(u, gradient []float64) float64 {
	clear(gradient)
	return c.Value(u)
}

func TestOnlySomeMethodsNeedADesignPoint(t *testing.T) {
	for _, m := range []method.Method{method.FORM{}, method.SORM{}, method.Sampling{Name: "is"}} {
		_, err := method.Apply(t.Context(), m, solved(eventOf(nil, cliff{})))
		if _, ok := errors.AsType[*method.NoDesignPointError](err); !ok {
			t.Errorf("%T: got %v", m, err)
		}
	}

	r := applied(t, method.Sampling{Name: "mc", Goal: sampling.Goal{COV: 0.02}}, eventOf(nil, cliff{}))
	near.Relative(t, "Pf by Monte Carlo", r.Pf, unit.CDF(-2), 3*0.02)
	if r.FORMError == nil || !math.IsNaN(r.FORM.Beta) {
		t.Errorf("FORM gives β = %g and the error %v", r.FORM.Beta, r.FORMError)
	}
}

func TestNoMethodGivesAProbabilityThatDoesNotExist(t *testing.T) {
	const impossible = method.ImpossibleError("there is none")
	problem := &method.Solved{Event: eventOf(nil, plane(0, 2)), Err: impossible}
	if _, err := method.Apply(t.Context(), integral, problem); !errors.Is(err, impossible) {
		t.Errorf("got %v", err)
	}
}
