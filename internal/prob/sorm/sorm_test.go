package sorm

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A paraboloid is g = scale·(β − n·u + ½·Σ κᵢ·(aᵢ·u)²), with a normal n and axes a that are oblique.
type paraboloid struct {
	scale, beta float64
	curvatures  [2]float64
}

var (
	normal = []float64{1.0 / 3, 2.0 / 3, 2.0 / 3}
	axes   = [2][]float64{{2.0 / 3, 1.0 / 3, -2.0 / 3}, {2.0 / 3, -2.0 / 3, 1.0 / 3}}
)

func (p paraboloid) Value(u []float64) float64 { return p.Gradient(u, make([]float64, len(u))) }

func (p paraboloid) Gradient(u, gradient []float64) float64 {
	g := p.beta - floats.Dot(normal, u)
	floats.ScaleTo(gradient, -p.scale, normal)
	for i, axis := range axes {
		along := floats.Dot(axis, u)
		g += p.curvatures[i] * along * along / 2
		floats.AddScaled(gradient, p.scale*p.curvatures[i]*along, axis)
	}
	return p.scale * g
}

func (p paraboloid) vertex() form.Point {
	return form.Point{
		U:     floats.ScaleTo(make([]float64, 3), p.beta, normal),
		Alpha: floats.ScaleTo(make([]float64, 3), -1, normal),
		Beta:  p.beta,
		Slope: p.scale,
	}
}

func probabilities(t *testing.T, beta float64, curvatures ...float64) Probabilities {
	t.Helper()
	p, err := Shape{Beta: beta, Curvatures: curvatures}.Probabilities()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCurvaturesAndAxesOfAParaboloid(t *testing.T) {
	g := paraboloid{scale: 250, beta: 3, curvatures: [2]float64{-0.1, 0.4}}
	shape, err := Measure(g, g.vertex(), true)
	if err != nil {
		t.Fatal(err)
	}
	for i, axis := range axes {
		near.Absolute(t, "κ", shape.Curvatures[i], g.curvatures[i], 1e-9)
		near.Absolute(t, "the cosine to the true axis", math.Abs(floats.Dot(shape.Axes[i], axis)), 1, 1e-9)
	}
}

func TestNoCurvatureWhereGIsUndefined(t *testing.T) {
	g := paraboloid{scale: 1, beta: 3, curvatures: [2]float64{math.NaN(), 0}}
	if shape, err := Measure(g, g.vertex(), false); err == nil {
		t.Errorf("got %v", shape)
	}
}

func TestTangentsAreOrthonormal(t *testing.T) {
	for _, n := range [][]float64{normal, {-0.6, 0, 0.8}, {1, 0, 0}, {-1, 0, 0}, {0, 0, 1}} {
		basis := append(Tangents(n), n)
		for i, a := range basis {
			near.Absolute(t, "a length", floats.Norm(a, 2), 1, 1e-14)
			for _, b := range basis[:i] {
				near.Absolute(t, "a cosine", floats.Dot(a, b), 0, 1e-14)
			}
		}
	}
}

// Lemaire (2009), Structural Reliability, table 7.3, case 1. Its β has four digits, which leaves Pf three.
func TestLemairesExample(t *testing.T) {
	p := probabilities(t, 2.604, 5.752e-2)
	near.Relative(t, "Breitung", p.Breitung, 4.292e-3, 2e-3)
	near.Relative(t, "Tvedt", p.Tvedt, 4.255e-3, 2e-3)
	near.Relative(t, "Tvedt over Breitung", p.Tvedt/p.Breitung, 4.255/4.292, 3e-4)
}

// Beyond a parabola, Pf = ∫ φ(v)·Φ(−β − κv²/2) dv.
func TestAgainstTheIntegralOverAParabola(t *testing.T) {
	const beta = 3.5
	unit := distuv.UnitNormal
	for _, curvature := range []float64{-0.05, 0, 0.1, 0.4} {
		integrand := func(v float64) float64 { return unit.Prob(v) * unit.CDF(-beta-curvature*v*v/2) }
		exact := quad.Fixed(integrand, -10, 10, 200, nil, 0)

		p := probabilities(t, beta, curvature)
		near.Relative(t, "Breitung", p.Breitung, unit.CDF(-beta)/math.Sqrt(1+beta*curvature), 1e-12)
		near.Relative(t, "Hohenbichler", p.Hohenbichler, exact, 0.01)
		near.Relative(t, "Tvedt", p.Tvedt, exact, 0.004)
		near.Absolute(t, "β", p.Beta, -unit.Quantile(exact), 0.001)
	}
}

// Changing the sign of g swaps failure and survival.
func TestAnOriginThatFails(t *testing.T) {
	p := probabilities(t, 2, -0.1, 0.3)
	opposite := probabilities(t, -2, -0.3, 0.1)
	near.Absolute(t, "Breitung", opposite.Breitung, 1-p.Breitung, 1e-14)
	near.Absolute(t, "Hohenbichler", opposite.Hohenbichler, 1-p.Hohenbichler, 1e-14)
	near.Absolute(t, "Tvedt", opposite.Tvedt, 1-p.Tvedt, 1e-14)
	near.Absolute(t, "β", opposite.Beta, -p.Beta, 1e-12)
}

func TestBetaSurvivesWherePfUnderflows(t *testing.T) {
	near.Absolute(t, "β", probabilities(t, 50, 0).Beta, 50, 1e-9)
}

func TestTooSharpACurvatureIsRefused(t *testing.T) {
	for curvature, want := range map[float64]string{-0.4: "1 + βκ ≤ 0", -0.3: "1 + (β + 1)κ ≤ 0"} {
		_, err := Shape{Beta: 3, Curvatures: []float64{curvature}}.Probabilities()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("κ = %g: got %v, want %q", curvature, err, want)
		}
	}
}
