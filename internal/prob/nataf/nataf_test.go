package nataf

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
)

func transform(t *testing.T, marginals []dist.Distribution, pairs ...Pair) *Transform {
	t.Helper()
	tr, err := New(marginals, pairs)
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func standardNormals(n int) []dist.Distribution {
	return slices.Repeat([]dist.Distribution{dist.Normal(0, 1)}, n)
}

// At u = (1, 0), the normal variable behind the second marginal is ρ₀. These pairs have it in closed form.
func TestTheCorrelationOfTheNormalVariables(t *testing.T) {
	stdLn := func(cov float64) float64 { return math.Sqrt(math.Log1p(cov * cov)) }
	for _, rho := range []float64{-0.6, 0.2, 0.85} {
		for _, c := range []struct {
			name string
			a, b dist.Distribution
			want float64
		}{
			{"normal", dist.Normal(5, 2), dist.Normal(-1, 7), rho},
			{"uniform", dist.Uniform(0, 1), dist.Uniform(2, 9), 2 * math.Sin(math.Pi*rho/6)},
			{"normal and uniform", dist.Normal(0, 1), dist.Uniform(0, 1), rho * math.Sqrt(math.Pi/3)},
			{"normal and lognormal", dist.Normal(0, 1), dist.Lognormal(10, 5), rho * 0.5 / stdLn(0.5)},
			{"lognormal", dist.Lognormal(1, 0.3), dist.Lognormal(10, 5),
				math.Log1p(rho*0.3*0.5) / (stdLn(0.3) * stdLn(0.5))},
		} {
			x := make([]float64, 2)
			transform(t, []dist.Distribution{c.a, c.b}, Pair{A: 0, B: 1, Rho: rho}).ToPhysical([]float64{1, 0}, x, nil)
			near.Absolute(t, c.name, c.b.ToNormal(x[1]), c.want, 1e-9)
		}
	}
}

func TestPullbackAgainstDifferences(t *testing.T) {
	marginals := []dist.Distribution{dist.Gumbel(5, 1), dist.Normal(2, 1), dist.Lognormal(3, 1), dist.Weibull(4, 1)}
	tr := transform(t, marginals, Pair{A: 3, B: 0, Rho: 0.5}, Pair{A: 2, B: 3, Rho: -0.3})
	x := make([]float64, 4)
	g := func(u []float64) float64 {
		tr.ToPhysical(u, x, nil)
		return x[0]*x[1] - x[2]*x[3]
	}

	u := []float64{0.3, -1, 1.2, 0.7}
	slope := make([]float64, 4)
	byU := make([]float64, 4)
	tr.ToPhysical(u, x, slope)
	tr.Pullback([]float64{x[1], x[0], -x[3], -x[2]}, slope, byU)

	const step = 1e-5
	for i := range u {
		above, below := slices.Clone(u), slices.Clone(u)
		above[i] += step
		below[i] -= step
		near.Absolute(t, "∂g/∂u", byU[i], (g(above)-g(below))/(2*step), 1e-7)
	}
}

// g = R − S, with σ = 3 and 4 and ρ = 0.5, has the variance 9 + 16 − 12 = 13.
func TestSensitivitiesOfACorrelatedMargin(t *testing.T) {
	tr := transform(t, []dist.Distribution{dist.Normal(25, 3), dist.Normal(10, 4)}, Pair{A: 0, B: 1, Rho: 0.5})
	std := math.Sqrt(13)
	alpha := []float64{(3 - 4*0.5) / std, -4 * math.Sqrt(0.75) / std}

	importance := tr.Importance(alpha)
	near.Absolute(t, "γ of R", importance[0], 0.6, 1e-9)
	near.Absolute(t, "γ of S", importance[1], -0.8, 1e-9)

	omission := tr.Omission(alpha)
	near.Absolute(t, "the omission factor of R", omission[0], std/4, 1e-9)
	near.Absolute(t, "the omission factor of S", omission[1], std/3, 1e-9)

	x := make([]float64, 2)
	cornell := tr.Cornell(x, []float64{1, -1}, func() float64 { return x[0] - x[1] })
	near.Absolute(t, "Cornell's index", cornell, 15/std, 1e-12)
}

func TestNoCornellIndexWithoutAVariance(t *testing.T) {
	tr := transform(t, []dist.Distribution{dist.StudentNative(0, 1, 2)})
	if index := tr.Cornell([]float64{0}, []float64{1}, func() float64 { return 1 }); !math.IsNaN(index) {
		t.Errorf("got %g", index)
	}
}

func TestAPairWithAConstantHasNoEffect(t *testing.T) {
	x := make([]float64, 2)
	tr := transform(t, []dist.Distribution{dist.Constant(7), dist.Normal(0, 1)}, Pair{A: 0, B: 1, Rho: 0.9})
	tr.ToPhysical([]float64{3, 1}, x, nil)
	if !slices.Equal(x, []float64{7, 1}) {
		t.Errorf("x = %v", x)
	}
}

func TestWithKeepsTheCorrelations(t *testing.T) {
	marginals := standardNormals(3)
	marginals[2] = dist.Normal(10, 2)
	tr := transform(t, standardNormals(3), Pair{A: 0, B: 1, Rho: 0.6}).With(marginals)

	x := make([]float64, 3)
	tr.ToPhysical([]float64{1, 1, 1}, x, nil)
	near.Absolute(t, "the correlated variable", x[1], 0.6+0.8, 1e-9)
	near.Absolute(t, "the changed variable", x[2], 12, 1e-14)
}

func TestImpossibleCorrelations(t *testing.T) {
	exponential := dist.Exponential(1)
	marginals := []dist.Distribution{exponential, exponential, dist.Normal(0, 1), dist.StudentNative(0, 1, 2)}
	for want, pair := range map[string]Pair{
		"above −1 and below 1":      {A: 0, B: 1, Rho: 1},
		"from -0.645 to 1.000":      {A: 0, B: 1, Rho: -0.7}, // two exponential variables reach 1 − π²/6
		"finite standard deviation": {A: 0, B: 3, Rho: 0.1},
	} {
		_, err := New(marginals, []Pair{{A: 1, B: 2, Rho: 0.1}, pair})
		pairError, ok := errors.AsType[*PairError](err)
		if !ok || pairError.Index != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", pair, err, want)
		}
	}

	// Three variables cannot all have a correlation below −½.
	pairs := []Pair{{A: 0, B: 1, Rho: -0.51}, {A: 0, B: 2, Rho: -0.51}, {A: 1, B: 2, Rho: -0.51}}
	if _, err := New(standardNormals(3), pairs); !errors.Is(err, ErrContradiction) {
		t.Errorf("got %v", err)
	}
}
