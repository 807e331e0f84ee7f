package reliability_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability"
	"github.com/codecalibration/calibrate/reliability/dist"
)

type function = func(x []float64) float64

func problem(g function, marginals ...dist.Distribution) reliability.Problem {
	p := reliability.Problem{LimitState: g}
	for i, d := range marginals {
		p.Variables = append(p.Variables, reliability.Variable{Name: fmt.Sprint("X", i), Dist: d})
	}
	return p
}

func standard(n int, g function) reliability.Problem {
	marginals := make([]dist.Distribution, n)
	for i := range marginals {
		marginals[i] = dist.Normal(0, 1)
	}
	return problem(g, marginals...)
}

func TestHardSurfacesWithClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		n    int
		g    function
		beta float64
	}{
		"the origin fails":        {2, func(u []float64) float64 { return u[0] + u[1] - 2 }, -math.Sqrt2},
		"through the origin":      {2, func(u []float64) float64 { return u[0] - u[1] }, 0},
		"very far":                {1, func(u []float64) float64 { return 500 - u[0] }, 500},
		"tiny units":              {1, func(u []float64) float64 { return 1e-200 * (3 - u[0]) }, 3},
		"flat at the origin":      {3, func(u []float64) float64 { return 8 - u[0]*u[1]*u[2] }, math.Sqrt(12)},
		"a saddle straight ahead": {2, func(u []float64) float64 { return 3 - u[0] - u[1]*u[1]/2 }, math.Sqrt(5)},
		"an oblique saddle":       {3, func(u []float64) float64 { return 3 - u[0] - u[1]*u[2] }, math.Sqrt(5)},
		"a shallow saddle":        {2, func(u []float64) float64 { return 3 - u[0] - 0.175*u[1]*u[1] }, math.Sqrt(3/0.175 - 1/0.1225)},
		"a sphere":                {4, func(u []float64) float64 { return 9 - u[0]*u[0] - u[1]*u[1] - u[2]*u[2] - u[3]*u[3] }, 3},
		"a small island":          {2, func(u []float64) float64 { return (u[0]-3)*(u[0]-3) + (u[1]-4)*(u[1]-4) - 0.01 }, 4.9},
		"a narrow ellipse":        {2, func(u []float64) float64 { return (u[0]-5)*(u[0]-5) + 400*u[1]*u[1] - 4 }, 3},
		"undefined beyond":        {1, func(u []float64) float64 { return math.Log(3.01-u[0]) - math.Log(0.01) }, 3},
		"zero beyond":             {1, func(u []float64) float64 { return math.Max(math.Exp(-u[0])-math.Exp(-2), 0) }, 2},
		"a band":                  {1, func(u []float64) float64 { return (u[0] - 2) * (u[0] - 2.2) }, 2},
		"the steeper mode":        {2, func(u []float64) float64 { return math.Min(4-u[0], 100*(3+u[1])) }, 3},
		"rounding in g":           {2, func(u []float64) float64 { return (1e8 + 5 + 3*u[0]) - (1e8 + 4*u[1]) }, 1},
	} {
		result, err := reliability.FORM(t.Context(), standard(c.n, c.g))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		near.Absolute(t, name, result.Beta, c.beta, 1e-6)
	}
}

// nearestByRays scans 4,000 directions of the plane for the first change of sign.
func nearestByRays(g function) float64 {
	nearest := 8.0
	for i := range 4000 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 4000)
		for r := 0.05; r < nearest+0.05; r += 0.05 {
			if g([]float64{r * cos, r * sin}) > 0 {
				continue
			}
			for step := 0.025; step > 1e-9; step /= 2 {
				if g([]float64{(r - step) * cos, (r - step) * sin}) <= 0 {
					r -= step
				}
			}
			nearest = min(nearest, r)
			break
		}
	}
	return nearest
}

func TestRandomCubicsAgainstRays(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 60 {
		var c [9]float64
		for j := range c {
			c[j] = random.NormFloat64()
		}
		g := func(u []float64) float64 {
			a, b := u[0], u[1]
			return 4 + c[0]*a + c[1]*b + 0.3*(c[2]*a*a+c[3]*a*b+c[4]*b*b) + 0.05*(c[5]*a*a*a+c[6]*a*a*b+c[7]*a*b*b+c[8]*b*b*b)
		}
		result, err := reliability.FORM(t.Context(), standard(2, g))
		if err != nil {
			t.Fatalf("cubic %d: %v", i, err)
		}
		near.Absolute(t, fmt.Sprint("cubic ", i), min(result.Beta, 8), nearestByRays(g), 1e-4)
	}
}

func TestNoNumberWithoutADesignPoint(t *testing.T) {
	difference := func(x []float64) float64 { return x[0] - x[1] }
	for name, p := range map[string]reliability.Problem{
		"cannot fail":       problem(difference, dist.Uniform(5, 6), dist.Uniform(1, 2)),
		"supports touch":    problem(difference, dist.Uniform(2, 3), dist.Uniform(1, 2)),
		"must fail":         problem(difference, dist.Uniform(1, 2), dist.Uniform(5, 6)),
		"constants":         problem(difference, dist.Constant(2), dist.Constant(1)),
		"positive variable": problem(difference, dist.Lognormal(1, 0.3), dist.Constant(0)),
		"touches zero":      standard(1, func(u []float64) float64 { return (u[0] - 3) * (u[0] - 3) }),
		"undefined":         standard(1, func(u []float64) float64 { return math.Sqrt(u[0] - 1) }),
		"a nearer jump": standard(1, func(u []float64) float64 {
			if u[0] < -2 {
				return -1
			}
			return 4 - u[0]
		}),
		"a nearer corner": standard(2, func(u []float64) float64 { return math.Min(math.Max(1-u[0], 2-u[1]), 4+u[0]) }),
	} {
		if result, err := reliability.FORM(t.Context(), p); !errors.Is(err, reliability.ErrNoDesignPoint) {
			t.Errorf("%s: got β = %g and %v", name, result.Beta, err)
		}
	}
}

func TestFurtherDesignPointsAreListed(t *testing.T) {
	result, err := reliability.FORM(t.Context(), standard(1, func(u []float64) float64 { return (3 - u[0]) * (3.5 + u[0]) }))
	if err != nil || len(result.Others) != 1 {
		t.Fatalf("%d others, %v", len(result.Others), err)
	}
	near.Absolute(t, "nearest", result.U["X0"], 3, 1e-7)
	near.Absolute(t, "other", result.Others[0].U["X0"], -3.5, 1e-7)
}

// ln R − ln S is normal, with the correlation ln(1 + ρ·V_R·V_S)/(ζ_R·ζ_S).
func TestCorrelatedLognormals(t *testing.T) {
	for _, rho := range []float64{-0.6, 0.3, 0.85} {
		p := problem(func(x []float64) float64 { return x[0] - x[1] }, dist.Lognormal(10, 4), dist.Lognormal(2, 1.8))
		p.Correlations = []reliability.Correlation{{A: "X1", B: "X0", Rho: rho}}
		p.Gradient = func(_, gradient []float64) { gradient[0], gradient[1] = 1, -1 }
		varR, varS := math.Log(1.16), math.Log(1.81)
		result, err := reliability.FORM(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		near.Absolute(t, "β", result.Beta, (math.Log(5)-varR/2+varS/2)/math.Sqrt(varR+varS-2*math.Log(1+rho*0.36)), 1e-9)
		near.Absolute(t, "γ", result.Importance["X0"], math.Sqrt(varR/(varR+varS)), 1e-7)
	}
}

// Uniform variables have ρ₀ = 2·sin(πρ/6), which shows in their normal scores.
func TestCorrelatedUniforms(t *testing.T) {
	uniform := dist.Uniform(0, 1)
	p := problem(func(x []float64) float64 { return 3 - uniform.ToNormal(x[0]) - uniform.ToNormal(x[1]) }, uniform, uniform)
	p.Correlations = []reliability.Correlation{{A: "X0", B: "X1", Rho: 0.5}}
	result, err := reliability.FORM(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β", result.Beta, 3/math.Sqrt(2+4*math.Sin(math.Pi/12)), 1e-9)
}

func TestBadProblemsAreRefused(t *testing.T) {
	for says, correlations := range map[string][]reliability.Correlation{
		"from -0.645 to 1.000":  {{A: "X0", B: "X1", Rho: -0.7}}, // 1 − π²/6
		"not positive definite": {{A: "X0", B: "X1", Rho: 0.9}, {A: "X1", B: "X2", Rho: 0.9}},
		"below 1":               {{A: "X0", B: "X1", Rho: 1}},
		"two different":         {{A: "X0", B: "Y", Rho: 0.1}},
		"once":                  {{A: "X0", B: "X1", Rho: 0.1}, {A: "X1", B: "X0", Rho: 0.2}},
	} {
		p := problem(func(x []float64) float64 { return 9 - x[0] }, dist.Exponential(1), dist.Exponential(1), dist.Exponential(1))
		p.Correlations = correlations
		if _, err := reliability.FORM(t.Context(), p); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	_, err := reliability.FORM(ctx, standard(5, func(u []float64) float64 { calls++; cancel(); return 3 - u[0] }))
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("%d calls, %v", calls, err)
	}
}
