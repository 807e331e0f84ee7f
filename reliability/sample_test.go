package reliability_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability"
	"github.com/codecalibration/calibrate/reliability/dist"
)

var seeds = flag.Int("seeds", 60, "the number of seeds over which the coverage of intervals is measured")

func phi(x float64) float64      { return math.Erfc(-x/math.Sqrt2) / 2 }
func indexOf(pf float64) float64 { return -distuv.UnitNormal.Quantile(pf) }

// overNormal integrates f against the standard normal density.
func overNormal(f func(u float64) float64) (sum float64) {
	for from := -10.0; from < 10; from += 0.125 {
		sum += quad.Fixed(func(u float64) float64 { return distuv.UnitNormal.Prob(u) * f(u) }, from, from+0.125, 16, nil, 0)
	}
	return sum
}

type knownProblem struct {
	reliability.Problem
	pf float64
}

var methods = []string{"mc", "lhs", "is", "directional", "line", "subset"}

func TestIntervalsCover(t *testing.T) {
	problems := map[string]knownProblem{
		"curved": {standard(3, func(u []float64) float64 { return 2.2 - u[0] - 0.1*u[1]*u[1] + 0*u[2] }), overNormal(func(u float64) float64 { return phi(0.1*u*u - 2.2) })},
		"two points": {standard(2, func(u []float64) float64 { return 2 - u[0]*u[1] }),
			overNormal(func(u float64) float64 { return phi(-2 / math.Abs(u)) })},
		"likely": {standard(2, func(u []float64) float64 { return -1 - u[0] + 0.2*u[1]*u[1] }), overNormal(func(u float64) float64 { return phi(1 - 0.2*u*u) })},
	}
	for _, method := range methods {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			covered, runs := 0, 0
			for _, p := range problems {
				for seed := range *seeds {
					goal := reliability.Sampling{Method: method, Seed: uint64(seed), COV: 0.08}
					if seed%2 == 0 || method == "subset" {
						goal.COV, goal.Samples = 0, 4000
					}
					e, err := reliability.Sample(t.Context(), p.Problem, goal)
					if err != nil || (goal.COV > 0 && (e.COV > goal.COV || e.Stop != "precision")) {
						t.Fatalf("%+v, %v", e, err)
					}
					if runs++; e.Interval[0] <= p.pf && p.pf <= e.Interval[1] {
						covered++
					}
				}
			}
			share := float64(covered) / float64(runs)
			t.Logf("%d of %d intervals cover Pf: %.1f %%", covered, runs, 100*share)
			near.Absolute(t, "coverage", share, 0.95, 0.008+2.5*math.Sqrt(0.95*0.05/float64(runs)))
		})
	}
}

func TestTheIntegralOfHardProblems(t *testing.T) {
	squares := func(u []float64) float64 { return floats.Dot(u, u) }
	chi := func(n float64) distuv.ChiSquared { return distuv.ChiSquared{K: n} }
	jump := func(condition bool) float64 { return map[bool]float64{true: -1, false: 1}[condition] }
	for name, p := range map[string]knownProblem{
		"likely":         {standard(2, func(u []float64) float64 { return -1.2816 - u[0] }), phi(1.2816)},
		"nearly certain": {standard(2, func(u []float64) float64 { return -4 - u[0] }), phi(4)},
		"four symmetric regions": {standard(2, func(u []float64) float64 { return 12.5 - math.Abs(u[0]*u[1]) }),
			2 * overNormal(func(u float64) float64 { return phi(-12.5 / math.Abs(u)) })},
		"a slope that misleads": {standard(2, func(u []float64) float64 {
			return min(min(0.85-0.1*u[0], 4-u[0]), max(2.3-u[1], 0.5-0.1*u[1]))
		}), 1 - phi(4)*phi(5)},
		"only a jump":   {standard(3, func(u []float64) float64 { return jump(u[0]+u[1] > 9) }), phi(-9 / math.Sqrt2)},
		"a hidden jump": {standard(6, func(u []float64) float64 { return min(4.2-u[0], 30*jump(u[1]+u[2] > 5.6)) }), 1 - phi(4.2)*phi(5.6/math.Sqrt2)},
		"waves": {standard(2, func(u []float64) float64 { return 4.5 + math.Sin(8*u[0]) - u[1] }),
			overNormal(func(u float64) float64 { return phi(-4.5 - math.Sin(8*u)) })},
		"a thin band":     {standard(5, func(u []float64) float64 { return math.Abs(u[0]-3) - 0.01 }), phi(-2.99) - phi(-3.01)},
		"a corner":        {standard(4, func(u []float64) float64 { return 2.5 - floats.Min(u) }), math.Pow(phi(-2.5), 4)},
		"all around":      {standard(10, func(u []float64) float64 { return 45 - squares(u) }), chi(10).Survival(45)},
		"only the middle": {standard(10, func(u []float64) float64 { return squares(u) - 0.5 }), chi(10).CDF(0.5)},
		"1e-12 in 100":    {standard(100, func(u []float64) float64 { return 70 - floats.Sum(u) }), phi(-7)},
		"curved in 100": {standard(100, func(u []float64) float64 { return 0.1*squares(u[1:]) - 4.5 - u[0] }),
			overNormal(func(u float64) float64 { return chi(99).CDF(max(0, 45+10*u)) })},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e, err := reliability.Integral(t.Context(), p.Problem, 1)
			if err != nil || !(e.BetaError <= 0.005) || e.CheckedBy == "" || e.CheckedBy == e.Estimator {
				t.Fatalf("%+v, %v", e, err)
			}
			near.Absolute(t, "β", e.Beta, indexOf(p.pf), 0.005)
		})
	}
}

func TestNoFailureIsABoundNotZero(t *testing.T) {
	far := standard(1, func(u []float64) float64 { return 9 - u[0] })
	if _, err := reliability.Sample(t.Context(), far, reliability.Sampling{Method: "mc", Samples: 3000}); err == nil || !strings.Contains(err.Error(), "below 0.001 (β above 3.09)") {
		t.Errorf("got %v", err)
	}
	safe := problem(func(x []float64) float64 { return x[0] }, dist.Uniform(1, 2))
	if e, err := reliability.Integral(t.Context(), safe, 1); err == nil {
		t.Errorf("got %+v", e)
	}
	for _, method := range methods {
		_, err := reliability.Sample(t.Context(), safe, reliability.Sampling{Method: method, Samples: 1000})
		if err == nil || !strings.Contains(err.Error(), "integral") {
			t.Errorf("%s: got %v", method, err)
		}
	}
}

func TestUndefinedSamplesAreCountedAsFailures(t *testing.T) {
	e, err := reliability.Sample(t.Context(), standard(1, func(u []float64) float64 { return math.Sqrt(u[0]+1) + 1 }), reliability.Sampling{Method: "mc", Samples: 20_000})
	if err != nil || e.Samples != 20_000 {
		t.Fatalf("%+v, %v", e, err)
	}
	near.Absolute(t, "Pf", e.Pf, phi(-1), 0.01)
	near.Absolute(t, "undefined", float64(e.UndefinedCount), 20_000*e.Pf, 1e-6)
}

func TestSamplingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := reliability.Sample(ctx, standard(1, func(u []float64) float64 { return 1 - u[0] }),
		reliability.Sampling{Method: "mc", Samples: 1e9, Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
