package sampling

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// hiddenBranch has a second plane that is so steep that g near the origin shows nothing of it.
func hiddenBranch() example {
	return example{
		name:       "a hidden branch",
		dimensions: 2,
		g:          func(u []float64) float64 { return min(4-u[0], 1000*(3.8+u[1])) },
		isSmooth:   true, // as a caller might wrongly believe
		pf:         1 - unit.CDF(4)*unit.CDF(3.8),
	}
}

func TestTheIntegralMeetsItsTolerance(t *testing.T) {
	for _, c := range []struct {
		example
		estimator string
	}{
		{plane(30, 4.7), "line sampling"},
		{plane(2, -3), "line sampling"},
		{parabola(3.8, 0.1), "line sampling"},
		{parabola(4, -0.5), "importance sampling"},
		{square(4), "importance sampling"},
		{sphere(3, 5), "importance sampling"},
		{step(3.5), "importance sampling"},
		{step(-3), "importance sampling"},
		{step(0.5), "crude Monte Carlo"},
	} {
		demand := Full(false)
		got, err := Integral(t.Context(), c.problem(), demand)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		near.Absolute(t, c.name, got.Beta, -unit.Quantile(c.pf), demand.Tolerance)
		if got.Estimator != c.estimator || got.CheckedBy == got.Estimator || !(got.BetaError <= demand.Tolerance) {
			t.Errorf("%s: got %+v, want it by %s", c.name, got, c.estimator)
		}
	}
}

func TestTheIntegralFindsARegionThatFORMMissed(t *testing.T) {
	e := hiddenBranch()
	p := e.problem()
	p.Points = []form.Point{{U: []float64{4, 0}, Alpha: []float64{-1, 0}, Beta: 4, Slope: 1}}
	for _, demand := range []Demand{Check, Full(false), Full(true)} {
		got, err := Integral(t.Context(), p, demand)
		if err != nil {
			t.Fatal(err)
		}
		near.Absolute(t, "β", got.Beta, -unit.Quantile(e.pf), demand.Tolerance)
	}
}

// A slab 0.01 thick at u₂ = 3 is seldom met by chance, but holds over half of the probability.
func TestTheIntegralCountsAThinRegion(t *testing.T) {
	const from, to = 3, 3.01
	slab := formula(func(u []float64) float64 { return 1e9 * (u[1] - from) * (u[1] - to) })
	e := example{dimensions: 2, g: func(u []float64) float64 { return min(4-u[0], slab(u)) }}
	p := e.problem()
	p.Hints = []form.LimitState{slab}

	demand := Full(false)
	demand.Tolerance = 0.01
	got, err := Integral(t.Context(), p, demand)
	if err != nil {
		t.Fatal(err)
	}
	pf := 1 - unit.CDF(4)*(1-unit.CDF(to)+unit.CDF(from))
	near.Absolute(t, "β", got.Beta, -unit.Quantile(pf), demand.Tolerance)
}

func TestTheIntegralRefusesWhatItCannotReach(t *testing.T) {
	e := square(4)
	_, err := Integral(t.Context(), e.problem(), Demand{Tolerance: 1e-4, Work: 100_000})
	imprecise, ok := errors.AsType[*ImpreciseError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	near.Absolute(t, "the rough β", imprecise.Beta, -unit.Quantile(e.pf), 0.05)

	safe := example{dimensions: 2, g: func(u []float64) float64 { return 2 + math.Sin(u[0]) }}
	_, err = Integral(t.Context(), safe.problem(), Check)
	if _, ok := errors.AsType[NoFailureError](err); !ok {
		t.Errorf("a structure that cannot fail: got %v", err)
	}

	failed := example{dimensions: 2, g: func(u []float64) float64 { return -safe.g(u) }}
	_, err = Integral(t.Context(), failed.problem(), Check)
	if err == nil || !strings.Contains(err.Error(), "certain to fail") {
		t.Errorf("a structure that must fail: got %v", err)
	}
}

// Φ(−45) is 10⁻⁴⁴², far below the least float64.
func TestTheIntegralRefusesABetaBeyondItsRange(t *testing.T) {
	for _, beta := range []float64{37.5, 45, -45} {
		got, err := Integral(t.Context(), plane(2, beta).problem(), Full(true))
		if err == nil || !strings.Contains(err.Error(), "too small for the integral") {
			t.Errorf("a plane at %g gives β = %g, and the error %v", beta, got.Beta, err)
		}
	}

	got, err := Integral(t.Context(), square(35).problem(), Full(false))
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β just within the range", got.Beta, -unit.Quantile(4*unit.CDF(-35)), 0.005)
}
