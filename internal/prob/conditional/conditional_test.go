package conditional_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/conditional"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

var (
	unit      = distuv.UnitNormal
	integral  = method.Integral{Demand: sampling.Full(false)}
	firstYear = conditional.Window{To: 1}
)

// A plane is g = constant + gradient·u, where u has a resistance and a load. FORM is exact for it.
type plane struct {
	constant float64
	gradient []float64
}

func (g plane) Value(u []float64) float64 { return g.constant + floats.Dot(g.gradient, u) }

func (g plane) Gradient(u, gradient []float64) float64 {
	copy(gradient, g.gradient)
	return g.Value(u)
}

// memberWith returns a member with g = β(age) + 0.6·u₁ − 0.8·u₂, where β must not grow with age.
func memberWith(beta func(age float64) float64, conditions ...plane) conditional.Structure {
	solver := form.NewSolver(2)
	s := conditional.Structure{IsSmooth: true}
	s.FailureBy = func(age float64) *method.Event {
		g := plane{beta(age), []float64{0.6, -0.8}}
		return method.NewEvent(2, solver, []system.Component{{Name: "g", G: g}}, nil)
	}
	for _, condition := range conditions {
		s.Conditions = append(s.Conditions, system.Component{Name: "proof", G: condition})
	}
	return s
}

func steady(float64) float64 { return 3 }

func weakening(age float64) float64 { return 3 - 0.2*age }

// resistanceAbove is the condition u₁ ≥ least.
func resistanceAbove(least float64) plane { return plane{-least, []float64{1, 0}} }

// betaGiven is the index of failure within a window, given u₁ ≥ least and survival, by quadrature over u₁.
func betaGiven(beta func(age float64) float64, least float64, w conditional.Window) float64 {
	survivalUntil := func(age float64) float64 {
		if age == 0 {
			return unit.CDF(-least)
		}
		integrand := func(u float64) float64 { return unit.Prob(u) * unit.CDF((beta(age)+0.6*u)/0.8) }
		return quad.Fixed(integrand, least, 9, 200, nil, 0)
	}
	return unit.Quantile(survivalUntil(w.To) / survivalUntil(w.From))
}

// expect checks FORM and the integral in the worst of some windows, and returns the problem.
func expect(t *testing.T, s conditional.Structure, want float64, windows ...conditional.Window) *conditional.Worst {
	t.Helper()
	worst := s.Solve(windows)
	worst.Random = method.Random{Seed: 1}
	r, err := method.Apply(t.Context(), integral, worst)
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β by FORM", r.FORM.Beta, want, 0.003)
	near.Absolute(t, "β by the integral", r.Beta, want, integral.Tolerance())
	return worst
}

func TestAProofLoadAgainstQuadrature(t *testing.T) {
	worst := expect(t, memberWith(steady, resistanceAbove(-1)), betaGiven(steady, -1, firstYear), firstYear)
	near.Absolute(t, "the probability of the condition", worst.ByFORM.Conditions, unit.CDF(1), 1e-7)

	// The joint design point is where g = 0 meets u₁ = −1.
	near.Absolute(t, "u₁", worst.ByFORM.U[0], -1, 1e-6)
	near.Absolute(t, "u₂", worst.ByFORM.U[1], 3, 1e-6)
}

// A condition at right angles to the limit state is independent of it.
func TestAnIndependentConditionChangesNothing(t *testing.T) {
	expect(t, memberWith(steady, plane{0.5, []float64{0.8, 0.6}}), 3, firstYear)
}

// Survival until an age has the probability Φ(β(age)).
func TestTheWorstYearOfAWeakeningMember(t *testing.T) {
	yearly := func(age float64) float64 { return unit.Quantile(unit.CDF(weakening(age)) / unit.CDF(weakening(age-1))) }
	lastYear := conditional.Window{From: 4, To: 5}
	worst := expect(t, memberWith(weakening), yearly(5), firstYear, lastYear, conditional.Window{From: 2, To: 3})
	if worst.Window != lastYear {
		t.Errorf("the worst window is %v", worst.Window)
	}

	history := conditional.NewHistory(memberWith(weakening))
	near.Absolute(t, "the first year", history.Beta(firstYear), weakening(1), 1e-6)
	for age := 2.0; age <= 5; age++ {
		year := conditional.Window{From: age - 1, To: age}
		near.Absolute(t, fmt.Sprint("year ", age), history.Beta(year), yearly(age), 1e-6)
	}
}

func TestAProofLoadWithSurvivalAgainstQuadrature(t *testing.T) {
	window := conditional.Window{From: 5, To: 8}
	expect(t, memberWith(weakening, resistanceAbove(-1)), betaGiven(weakening, -1, window), window)
}

func TestAMemberThatHasHeldAndDoesNotWeakenCannotFail(t *testing.T) {
	secondYear := conditional.Window{From: 1, To: 2}
	if err := memberWith(steady).Solve([]conditional.Window{secondYear}).Err; !errors.Is(err, form.ErrNeverFails) {
		t.Errorf("got %v", err)
	}
	if beta := conditional.NewHistory(memberWith(steady)).Beta(secondYear); !math.IsNaN(beta) {
		t.Errorf("its history has β = %g", beta)
	}
}

// Φ(−6) is 10⁻⁹.
func TestAConditionThatIsPracticallyImpossibleIsRefused(t *testing.T) {
	err := memberWith(steady, resistanceAbove(6)).Solve([]conditional.Window{firstYear}).Err
	if _, ok := errors.AsType[method.ImpossibleError](err); !ok {
		t.Errorf("got %v", err)
	}
}

// A bowl is g = depth − u₂ − Σ uᵢ²/10, over all variables but the first two.
type bowl struct{ depth float64 }

func (g bowl) Value(u []float64) float64 { return g.depth - u[1] - floats.Dot(u[2:], u[2:])/10 }

func (g bowl) Gradient(u, gradient []float64) float64 {
	floats.ScaleTo(gradient, -0.2, u)
	gradient[0], gradient[1] = 0, -1
	return g.Value(u)
}

// The condition is independent of failure, and holds where u₂ + χ²/10 is below its depth. FORM gives it Φ(depth).
func TestTheIntegralGivesItsOwnProbabilityOfACurvedCondition(t *testing.T) {
	const squares = 20
	for _, c := range []struct {
		depth, beta float64
		window      conditional.Window
	}{
		{depth: 2, beta: 2, window: firstYear},
		{depth: 4.2, beta: 2, window: firstYear},                          // which FORM takes as certain
		{depth: 2, beta: 0.5, window: conditional.Window{From: 1, To: 2}}, // half have failed before it
	} {
		solver := form.NewSolver(2 + squares)
		gradient := append([]float64{1}, make([]float64, 1+squares)...)
		s := conditional.Structure{Conditions: []system.Component{{Name: "bowl", G: bowl{c.depth}}}}
		s.FailureBy = func(age float64) *method.Event {
			g := plane{c.beta - age/2, gradient}
			return method.NewEvent(2+squares, solver, []system.Component{{Name: "g", G: g}}, nil)
		}
		worst := s.Solve([]conditional.Window{c.window})
		worst.Random = method.Random{Seed: 1}
		rough := method.Integral{Demand: sampling.Demand{Tolerance: 0.03, Work: sampling.Check.Work}}
		if _, err := method.Apply(t.Context(), rough, worst); err != nil {
			t.Fatal(err)
		}

		chiSquared := distuv.ChiSquared{K: squares}
		integrand := func(x float64) float64 { return chiSquared.Prob(x) * unit.CDF(c.depth-x/10) }
		near.Relative(t, "by the integral", worst.Probability, quad.Fixed(integrand, 0, 100, 200, nil, 0), rough.Tolerance()/2)
		near.Relative(t, "by FORM", worst.ByFORM.Conditions, unit.CDF(c.depth), 1e-6)
	}
}
