package system

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

var unit = distuv.UnitNormal

// linear is g = constant + gradient·u.
type linear struct {
	constant float64
	gradient []float64
}

func (g linear) Value(u []float64) float64 { return g.constant + floats.Dot(g.gradient, u) }

func (g linear) Gradient(u, gradient []float64) float64 {
	copy(gradient, g.gradient)
	return g.Value(u)
}

// onAxis returns β − uᵢ in n dimensions.
func onAxis(n, i int, beta float64) linear {
	g := linear{constant: beta, gradient: make([]float64, n)}
	g.gradient[i] = -1
	return g
}

// A disc fails within a radius of its centre.
type disc struct {
	centre []float64
	radius float64
}

func (g disc) Value(u []float64) float64 { return g.Gradient(u, make([]float64, len(u))) }

func (g disc) Gradient(u, gradient []float64) float64 {
	floats.SubTo(gradient, u, g.centre)
	return (floats.Dot(gradient, gradient) - g.radius*g.radius) / 2
}

func tryLinearise(t *testing.T, text string, n int, gs ...form.LimitState) (*Linearised, error) {
	t.Helper()
	var components []Component
	for i, g := range gs {
		components = append(components, Component{Name: letters[i], G: g})
	}
	return Linearise(parse(t, text, letters[:len(gs)]), components, form.NewSolver(n))
}

func firstOrder(t *testing.T, text string, n int, gs ...form.LimitState) (*Linearised, FirstOrder) {
	t.Helper()
	l, err := tryLinearise(t, text, n, gs...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := l.FirstOrder()
	if err != nil {
		t.Fatal(err)
	}
	return l, result
}

func TestIndependentComponents(t *testing.T) {
	a, b, c := unit.CDF(-2.5), unit.CDF(-1), unit.CDF(-1.5)
	for text, want := range map[string]float64{
		"b":                         b,
		"series(a, b, c)":           1 - (1-a)*(1-b)*(1-c),
		"parallel(a, b, c)":         a * b * c,
		"series(a, parallel(b, c))": 1 - (1-a)*(1-b*c),
		"parallel(a, series(b, c))": a * (b + c - b*c),

		"series(parallel(a, b), parallel(b, c), parallel(a, c))": a*b + b*c + a*c - 2*a*b*c,
	} {
		l, result := firstOrder(t, text, 3, onAxis(3, 0, 2.5), onAxis(3, 1, 1), onAxis(3, 2, 1.5))
		near.Relative(t, text, result.Pf, want, 4*UsualTolerance)
		near.Absolute(t, text+": β", result.Beta, -unit.Quantile(want), 1e-3)

		p, _ := l.Probability(UsualTolerance)
		near.Relative(t, text+": Probability", p, want, 4*UsualTolerance)
	}
}

// Components with the same correlation ρ are independent given the variable that they share,
// which leaves one integral (Dunnett and Sobel 1955).
func TestEquallyCorrelatedComponents(t *testing.T) {
	const count, beta = 5, 3.5
	for _, rho := range []float64{0.2, 0.6, 0.9} {
		var gs []form.LimitState
		for i := range count {
			g := linear{constant: beta, gradient: make([]float64, count+1)}
			g.gradient[i] = -math.Sqrt(1 - rho)
			g.gradient[count] = -math.Sqrt(rho)
			gs = append(gs, g)
		}
		exact := func(system func(p float64) float64) float64 {
			return quad.Fixed(func(v float64) float64 {
				return unit.Prob(v) * system(unit.CDF((math.Sqrt(rho)*v-beta)/math.Sqrt(1-rho)))
			}, -10, 12, 400, nil, 0)
		}

		l, parallel := firstOrder(t, "parallel(a, b, c, d, e)", count+1, gs...)
		near.Relative(t, "parallel", parallel.Pf, exact(func(p float64) float64 { return math.Pow(p, count) }), 2e-3)
		near.Absolute(t, "the joint design point", l.Points()[0].Beta, beta*math.Sqrt(count/(1+(count-1)*rho)), 1e-6)

		_, series := firstOrder(t, "", count+1, gs...)
		near.Relative(t, "series", series.Pf, exact(func(p float64) float64 { return 1 - math.Pow(1-p, count) }), 2e-3)

		// Ditlevsen's bounds need the probability of one component and of a pair.
		one := unit.CDF(-beta)
		pair := exact(func(p float64) float64 { return p * p })
		lower := 0.0
		for earlier := range count {
			lower += max(0, one-float64(earlier)*pair)
		}
		near.Relative(t, "the lower bound", series.Bounds[0], lower, 5e-3)
		near.Relative(t, "the upper bound", series.Bounds[1], count*one-(count-1)*pair, 5e-3)
	}
}

// Two planes through the origin both fail with the probability ¼ + asin(ρ)/2π (Sheppard 1899).
func TestPlanesThroughTheOrigin(t *testing.T) {
	for _, rho := range []float64{-0.8, 0.5} {
		oblique := linear{gradient: []float64{-rho, -math.Sqrt(1 - rho*rho)}}
		_, result := firstOrder(t, "parallel(a, b)", 2, onAxis(2, 0, 0), oblique)
		near.Relative(t, "Pf", result.Pf, 0.25+math.Asin(rho)/(2*math.Pi), 4*UsualTolerance)
	}
}

// The second plane, u ≤ 3.2, is not active at the design point u = 3, but still cuts off half of the probability.
func TestAnInactiveMemberCounts(t *testing.T) {
	l, result := firstOrder(t, "parallel(a, b)", 1, onAxis(1, 0, 3), linear{constant: -3.2, gradient: []float64{1}})
	near.Absolute(t, "the design point", l.Points()[0].Beta, 3, 1e-7)
	near.Relative(t, "Pf", result.Pf, unit.CDF(-3)-unit.CDF(-3.2), 1e-6)
}

// For independent components in parallel, αᵢ of the equivalent plane is in proportion to φ(βᵢ)/Φ(−βᵢ).
func TestTheEquivalentPlane(t *testing.T) {
	_, result := firstOrder(t, "parallel(a, b)", 2, onAxis(2, 0, 1), onAxis(2, 1, 3))
	a := unit.Prob(1) / unit.CDF(-1)
	b := unit.Prob(3) / unit.CDF(-3)
	near.Absolute(t, "α₁", result.Alpha[0], -a/math.Hypot(a, b), 0.01)
	near.Absolute(t, "α₂", result.Alpha[1], -b/math.Hypot(a, b), 0.01)
}

// The circles of radius 5 about (7, ±4) meet at (4, 0), where their gradients are (−3, ∓4). Raising either g by δ
// moves that point by δ/6 along the axis.
func TestTheCornerOfTwoCurvedSurfaces(t *testing.T) {
	a := disc{centre: []float64{7, 4}, radius: 5}
	b := disc{centre: []float64{7, -4}, radius: 5}
	p, terms, ok := Corner(a, b, []float64{1, 1})
	if !ok || len(terms) != 2 {
		t.Fatalf("got %v, %v, %v", p, terms, ok)
	}
	near.Absolute(t, "β", p.Beta, 4, 1e-5)
	near.Absolute(t, "α₁", p.Alpha[0], -1, 1e-8)
	for _, term := range terms {
		near.Absolute(t, "∂β/∂g", term.Factor, 1.0/6, 1e-5)
	}

	if p, _, ok := Corner(onAxis(2, 0, 3), onAxis(2, 1, -1), []float64{0, 0}); ok {
		t.Errorf("%v is called a corner, though it lies on one surface only", p.U)
	}
}

func TestProxyBetaAndItsDerivatives(t *testing.T) {
	// The first component is 2·(β₁ − u₁), and the others are in parallel, with a joint design point at hypot(β₂, β₃).
	want := func(g [3]float64) float64 {
		return unit.Quantile(unit.CDF(g[0]/2) * unit.CDF(math.Hypot(g[1], g[2])))
	}
	atOrigin := [3]float64{5, 1, 2}
	first := linear{constant: 5, gradient: []float64{-2, 0, 0}}
	l, _ := firstOrder(t, "series(a, parallel(b, c))", 3, first, onAxis(3, 1, 1), onAxis(3, 2, 2))

	index, terms := l.ProxyBeta()
	near.Absolute(t, "the index", index, want(atOrigin), 1e-7)
	if len(terms) != 3 {
		t.Fatalf("got the terms %v", terms)
	}
	for _, term := range terms {
		const step = 1e-5
		above, below := atOrigin, atOrigin
		above[term.Component] += step
		below[term.Component] -= step
		near.Absolute(t, "a derivative", term.Factor, (want(above)-want(below))/(2*step), 1e-6)
	}
}

func TestComponentsThatNeverOrAlwaysFail(t *testing.T) {
	gs := []form.LimitState{
		onAxis(1, 0, 3),
		linear{constant: 1, gradient: []float64{0}},  // b never fails
		linear{constant: -1, gradient: []float64{0}}, // c always fails
		linear{constant: 3, gradient: []float64{1}},  // d cannot fail together with a
	}
	for _, text := range []string{"series(a, b)", "parallel(a, c)"} {
		_, result := firstOrder(t, text, 1, gs...)
		near.Absolute(t, text, result.Beta, 3, 1e-9)
	}
	for text, want := range map[string]error{
		"parallel(a, b)": form.ErrNeverFails,
		"parallel(a, d)": form.ErrNeverFails,
		"series(a, c)":   form.ErrAlwaysFails,
	} {
		if _, err := tryLinearise(t, text, 1, gs...); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}

// weaker is the least of two limit states.
type weaker struct{ a, b linear }

func (g weaker) Value(u []float64) float64 { return min(g.a.Value(u), g.b.Value(u)) }

func (g weaker) Gradient(u, gradient []float64) float64 {
	if g.a.Value(u) < g.b.Value(u) {
		return g.a.Gradient(u, gradient)
	}
	return g.b.Gradient(u, gradient)
}

// Alone, the first mode is the nearer, at 2. With u₀ ≤ 1 its point moves to (1, 2, 0), at √5, and the second stays at 2.1.
func TestJointPointLiesOnTheModeThatIsNearerTogether(t *testing.T) {
	modes := weaker{linear{2, []float64{-0.8, -0.6, 0}}, onAxis(3, 2, 2.1)}
	components := []Component{
		{Name: "a", G: modes, Hints: []form.LimitState{modes.a, modes.b}},
		{Name: "b", G: linear{-1, []float64{1, 0, 0}}},
	}
	both := Structure{IsParallel: true, Members: []Structure{{Component: 0}, {Component: 1}}}
	l, err := Linearise(both, components, form.NewSolver(3))
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β of the joint point", l.Points()[0].Beta, 2.1, 1e-6)
}
