package sampling

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

var unit = distuv.UnitNormal

// A formula is a limit state whose gradient is taken by central differences.
type formula func(u []float64) float64

func (f formula) Value(u []float64) float64 { return f(u) }

func (f formula) Gradient(u, gradient []float64) float64 {
	const step = 1e-5
	moved := slices.Clone(u)
	for i, x := range u {
		moved[i] = x + step
		above := f(moved)
		moved[i] = x - step
		gradient[i] = (above - f(moved)) / (2 * step)
		moved[i] = x
	}
	return f(u)
}

// An example is a limit state whose probability of failure is known.
type example struct {
	name       string
	dimensions int
	g          formula
	isSmooth   bool
	pf         float64
}

// problem has the design points that FORM finds, if any.
func (e example) problem() Problem {
	points, _ := form.NewSolver(e.dimensions).Nearest(e.g, nil)
	return Problem{
		Dimensions: e.dimensions,
		Copies:     []form.LimitState{e.g},
		Points:     points,
		IsSmooth:   e.isSmooth,
		Seed:       1,
	}
}

func plane(n int, beta float64) example {
	return example{
		name:       fmt.Sprintf("a plane at %g in %d dimensions", beta, n),
		dimensions: n,
		g:          func(u []float64) float64 { return beta - floats.Sum(u)/math.Sqrt(float64(n)) },
		isSmooth:   true,
		pf:         unit.CDF(-beta),
	}
}

func parabola(beta, curvature float64) example {
	integrand := func(v float64) float64 { return unit.Prob(v) * unit.CDF(-beta-curvature*v*v/2) }
	return example{
		name:       fmt.Sprintf("a parabola at %g with κ = %g", beta, curvature),
		dimensions: 2,
		g:          func(u []float64) float64 { return beta - u[0] + curvature*u[1]*u[1]/2 },
		isSmooth:   true,
		pf:         quad.Fixed(integrand, -10, 10, 400, nil, 0),
	}
}

// square fails outside |u₁|, |u₂| < β, and so has four design points.
func square(beta float64) example {
	return example{
		name:       fmt.Sprintf("a square at %g", beta),
		dimensions: 2,
		g:          func(u []float64) float64 { return beta - max(math.Abs(u[0]), math.Abs(u[1])) },
		pf:         1 - math.Pow(1-2*unit.CDF(-beta), 2),
	}
}

// sphere fails outside a radius, so every direction is as near as any other.
func sphere(n int, radius float64) example {
	return example{
		name:       fmt.Sprintf("a sphere in %d dimensions", n),
		dimensions: n,
		g:          func(u []float64) float64 { return radius*radius - floats.Dot(u, u) },
		isSmooth:   true,
		pf:         distuv.ChiSquared{K: float64(n)}.Survival(radius * radius),
	}
}

// step fails beyond u₁ = β, and has no slope that leads there.
func step(beta float64) example {
	return example{
		name:       "a step",
		dimensions: 2,
		g:          func(u []float64) float64 { return math.Copysign(1, beta-u[0]) },
		pf:         unit.CDF(-beta),
	}
}

func mustSample(t *testing.T, p Problem, method string, goal Goal) Estimate {
	t.Helper()
	estimate, err := Sample(t.Context(), p, method, goal)
	if err != nil {
		t.Fatalf("%s: %v", method, err)
	}
	return estimate
}

func TestEveryMethodMeetsItsGoal(t *testing.T) {
	const cov = 0.02
	for _, e := range []example{plane(3, 2), plane(3, -1), parabola(2, 0.5), parabola(2.5, -0.3), square(2.5)} {
		for _, method := range Methods {
			got := mustSample(t, e.problem(), method, Goal{COV: cov})
			what := e.name + " by " + method
			if got.Stop != StoppedAtPrecision || got.COV > cov {
				t.Errorf("%s stopped at %s, with a c.o.v. of %g", what, got.Stop, got.COV)
			}
			near.Relative(t, what, got.Pf, e.pf, 3*got.COV)
			near.Absolute(t, what+": β", got.Beta, -unit.Quantile(got.Pf), 1e-9)
			if !(got.Interval[0] < got.Pf && got.Pf < got.Interval[1]) {
				t.Errorf("%s: %g is outside its interval %v", what, got.Pf, got.Interval)
			}
		}
	}
}

func TestRareEvents(t *testing.T) {
	for _, e := range []example{parabola(5, 0.3), square(5), plane(3, -5)} {
		for _, method := range []string{"is", "directional", "line"} {
			got := mustSample(t, e.problem(), method, Goal{COV: 0.02})
			near.Absolute(t, e.name+" by "+method, got.Beta, -unit.Quantile(e.pf), 0.02)
		}
	}

	e := plane(20, 5)
	got := mustSample(t, e.problem(), "subset", Goal{})
	near.Relative(t, e.name+" by subset", got.Pf, e.pf, 4*got.COV)
}

// Every line meets a plane, and every ray a sphere, at the same distance.
func TestMethodsThatAreExactForTheirShape(t *testing.T) {
	for method, e := range map[string]example{"line": plane(6, 4), "directional": sphere(6, 5)} {
		near.Relative(t, method, mustSample(t, e.problem(), method, Goal{}).Pf, e.pf, 1e-6)
	}
}

// Of 100 intervals at 95 %, fewer than 87 hold the truth with a probability of 0.0005.
func TestIntervalsHoldTheTruth(t *testing.T) {
	e := parabola(1.5, 0.5)
	p := e.problem()
	for method, samples := range map[string]int{"mc": 1000, "lhs": 1000, "line": 200, "directional": 200} {
		held := 0
		for p.Seed = 1; p.Seed <= 100; p.Seed++ {
			interval := mustSample(t, p, method, Goal{Samples: samples}).Interval
			if interval[0] <= e.pf && e.pf <= interval[1] {
				held++
			}
		}
		if held < 87 {
			t.Errorf("%s: only %d of 100 intervals hold the true Pf", method, held)
		}
	}
}

func TestCrudeMonteCarloIsBinomial(t *testing.T) {
	const n = 5001
	got := mustSample(t, plane(2, 2.5).problem(), "mc", Goal{Samples: n})
	if got.Samples != n || got.Evaluations != n || got.Stop != StoppedAtLimit {
		t.Errorf("got %+v", got)
	}
	hits := math.Round(got.Pf * n)
	near.Absolute(t, "the hits", got.Pf*n, hits, 1e-9)
	near.Relative(t, "the c.o.v.", got.COV, math.Sqrt((1-got.Pf)/(got.Pf*(n-1))), 1e-9)

	// At each end of the interval of Clopper and Pearson, a count as extreme as this has the probability 2.5 %.
	near.Absolute(t, "the lower end", distuv.Binomial{N: n, P: got.Interval[0]}.Survival(hits-1), 0.025, 1e-6)
	near.Absolute(t, "the upper end", distuv.Binomial{N: n, P: got.Interval[1]}.CDF(hits), 0.025, 1e-6)
}

func TestTheDigitsDependOnTheSeedAndNotOnTheWorkers(t *testing.T) {
	e := parabola(2, 0.5)
	for _, method := range Methods {
		run := func(workers int, seed, stream uint64) string {
			p := e.problem()
			p.Copies = slices.Repeat(p.Copies, workers)
			p.Seed = seed
			p.Stream = stream
			return fmt.Sprint(mustSample(t, p, method, Goal{Samples: 10_000}))
		}
		first := run(1, 1, 0)
		if other := run(3, 1, 0); other != first {
			t.Errorf("one worker gives %s, and three give %s", first, other)
		}
		if run(1, 2, 0) == first || run(1, 1, 1) == first {
			t.Errorf("%s does not depend on the seed or on the stream", method)
		}
	}
}

func TestUndefinedAndZeroAreFailures(t *testing.T) {
	undefined := example{dimensions: 1, g: func(u []float64) float64 { return math.Sqrt(1 - u[0]) }}
	got := mustSample(t, undefined.problem(), "mc", Goal{Samples: 20_000})
	near.Relative(t, "Pf where g is undefined", got.Pf, unit.CDF(-1), 4*got.COV)
	near.Absolute(t, "the undefined samples", float64(got.UndefinedCount), got.Pf*20_000, 1e-6)

	zero := example{dimensions: 1, g: func(u []float64) float64 { return max(0, 1-u[0]) }}
	got = mustSample(t, zero.problem(), "mc", Goal{Samples: 20_000})
	near.Relative(t, "Pf where g is 0", got.Pf, unit.CDF(-1), 4*got.COV)
}

func TestNoEstimateRatherThanAWrongOne(t *testing.T) {
	undefined := example{dimensions: 1, g: func([]float64) float64 { return math.NaN() }}
	for _, c := range []struct {
		example
		method, want string
		isNoFailure  bool
	}{
		{plane(2, 7), "mc", "none of 1000 samples failed, which only bounds Pf below 0.003 (β above 2.75)", true},
		{plane(2, 30), "subset", "none of the", true},
		{plane(2, 45), "is", "β is above 36", true},
		{plane(2, 37), "line", "β is above 36", true},
		{plane(2, -45), "is", "β is below −36", false},
		{plane(2, -7), "mc", "all of the 1000 samples", false},
		{undefined, "mc", "undefined at every sample", false},
		{step(2), "is", ErrNeedsDesignPoint.Error(), false},
		{step(2), "line", ErrNeedsDesignPoint.Error(), false},
		{plane(2, 1), "guess", "unknown sampling method", false},
	} {
		_, err := Sample(t.Context(), c.problem(), c.method, Goal{Samples: 1000})
		_, isNoFailure := errors.AsType[NoFailureError](err)
		if err == nil || !strings.Contains(err.Error(), c.want) || isNoFailure != c.isNoFailure {
			t.Errorf("%s by %s: got %v, want %q", c.name, c.method, err, c.want)
		}
	}
}

func TestProgressEndsAtOne(t *testing.T) {
	var shares []float64
	p := plane(2, 2).problem()
	p.Progress = func(share float64) { shares = append(shares, share) }
	mustSample(t, p, "mc", Goal{Samples: 20_000})
	if len(shares) < 2 || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Errorf("got %v", shares)
	}
}

func TestCancelledWorkGivesNoEstimate(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := parabola(3, 0.2).problem()
	for _, method := range Methods {
		if _, err := Sample(ctx, p, method, Goal{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", method, err)
		}
	}
	if _, err := Integral(ctx, p, Full(false)); !errors.Is(err, context.Canceled) {
		t.Errorf("the integral: got %v", err)
	}
}
