package form

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/near"
)

// A formula is a limit state whose gradient is taken by central differences.
type formula func(u []float64) float64

func (f formula) Value(u []float64) float64 { return f(u) }

func (f formula) Gradient(u, gradient []float64) float64 {
	const step = 1e-5
	for i, x := range u {
		u[i] = x + step
		above := f(u)
		u[i] = x - step
		below := f(u)
		u[i] = x
		gradient[i] = (above - below) / (2 * step)
	}
	return f(u)
}

func nearest(t *testing.T, n int, g formula, hints ...LimitState) []Point {
	t.Helper()
	points, err := NewSolver(n).Nearest(g, hints)
	if err != nil {
		t.Fatal(err)
	}
	return points
}

// For normal R and S, β = (μR − μS)/√(σR² + σS²), whatever the units of g and the sign of β.
func TestNormalResistanceAndLoad(t *testing.T) {
	for _, unit := range []float64{1, 1e-200, 1e200} {
		for _, meanR := range []float64{30, 10, 4} {
			points := nearest(t, 2, func(u []float64) float64 { return unit * ((meanR + 3*u[0]) - (10 + 4*u[1])) })
			if len(points) != 1 {
				t.Fatalf("a plane has %d design points", len(points))
			}

			p := points[0]
			beta := (meanR - 10) / 5
			near.Absolute(t, "β", p.Beta, beta, 1e-8)
			near.Absolute(t, "α of R", p.Alpha[0], 0.6, 1e-8)
			near.Absolute(t, "α of S", p.Alpha[1], -0.8, 1e-8)
			near.Absolute(t, "u of S", p.U[1], 0.8*beta, 1e-6)
			near.Relative(t, "slope", p.Slope, 5*unit, 1e-8)
		}
	}
}

// R − S and R/S − 1 have one surface, which for lognormal variables is a plane.
func TestBetaDoesNotDependOnHowGIsWritten(t *testing.T) {
	r := func(u []float64) float64 { return math.Exp(2 + 0.3*u[0]) }
	s := func(u []float64) float64 { return math.Exp(0.4 * u[1]) }
	for name, g := range map[string]formula{
		"R − S":   func(u []float64) float64 { return r(u) - s(u) },
		"R/S − 1": func(u []float64) float64 { return r(u)/s(u) - 1 },
		"R³ − S³": func(u []float64) float64 { return math.Pow(r(u), 3) - math.Pow(s(u), 3) },
	} {
		near.Absolute(t, name, nearest(t, 2, g)[0].Beta, 2/math.Hypot(0.3, 0.4), 1e-8)
	}
}

// The nearest point of a ball lies on the line to its centre. Here βκ = 4, and HLRF converges only below 1.
func TestASharplyCurvedSurface(t *testing.T) {
	centre := []float64{2, 1, -2, 4} // at a distance of 5
	ball := formula(func(u []float64) float64 { return floats.Distance(u, centre, 2) - 1 })
	p, err := NewSolver(4).Local(ball, []float64{-1, 3, 1, 0})
	if err != nil {
		t.Fatal(err)
	}

	near.Absolute(t, "β", p.Beta, 4, 1e-8)
	for i := range centre {
		near.Absolute(t, "u", p.U[i], 0.8*centre[i], 1e-5)
	}
}

// An ellipsoid with 20 different curvatures takes more steps than the Hessian remembers. Its nearest point to the
// origin is uᵢ = λ·wᵢ·cᵢ/(1 + λ·wᵢ), with the λ that puts it on the surface.
func TestAnEllipsoidInManyDimensions(t *testing.T) {
	const n, centre = 20, 1.5
	weight := func(i int) float64 { return 0.1 * math.Pow(1.15, float64(i)) }
	g := func(u []float64) float64 {
		sum := -1.0
		for i, x := range u {
			sum += weight(i) * (x - centre) * (x - centre)
		}
		return sum
	}

	want := make([]float64, n)
	lo, hi := 0.0, 1e3
	for range 100 {
		lambda := (lo + hi) / 2
		for i := range want {
			want[i] = lambda * weight(i) * centre / (1 + lambda*weight(i))
		}
		if g(want) > 0 {
			lo = lambda
		} else {
			hi = lambda
		}
	}

	p, err := NewSolver(n).Local(formula(g), make([]float64, n))
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β", p.Beta, floats.Norm(want, 2), 1e-7)
}

// A search from the origin stays on the axis of the parabola u₂ = 5 − u₁²/2, and ends at β = 5.
// The nearest points are (±√8, 1), at β = 3.
func TestASaddlePointIsNotTakenForTheNearest(t *testing.T) {
	points := nearest(t, 2, func(u []float64) float64 { return 5 - u[1] - u[0]*u[0]/2 })
	if len(points) < 2 {
		t.Fatalf("found only %v", points)
	}
	for _, p := range points[:2] {
		near.Absolute(t, "β", p.Beta, 3, 1e-8)
		near.Absolute(t, "|u₁|", math.Abs(p.U[0]), math.Sqrt(8), 1e-5)
	}
	near.Absolute(t, "the sum of u₁", points[0].U[0]+points[1].U[0], 0, 1e-5)
}

// 3 − u₁·u₂ has no slope at the origin, and its design points are ±(√3, √3).
func TestFlatAtTheOrigin(t *testing.T) {
	points := nearest(t, 2, func(u []float64) float64 { return 3 - u[0]*u[1] })
	if len(points) != 2 {
		t.Fatalf("found %v", points)
	}
	near.Absolute(t, "β", points[0].Beta, math.Sqrt(6), 1e-8)
}

// At the origin the branch with β = 4 is the lower, so the slope leads away from the one with β = 3.
func TestTheNearestBranchOfAMinimum(t *testing.T) {
	for _, n := range []int{2, 40} {
		points := nearest(t, n, func(u []float64) float64 { return min(4-u[0], 10*(3+u[n-1])) })
		if len(points) != 2 {
			t.Fatalf("%d variables: found %d points", n, len(points))
		}
		near.Absolute(t, "the first β", points[0].Beta, 3, 1e-8)
		near.Absolute(t, "the second β", points[1].Beta, 4, 1e-8)
	}
}

func TestAHintLeadsToASmallRegion(t *testing.T) {
	centre := []float64{-2, 1, 2} // at a distance of 3
	ball := formula(func(u []float64) float64 { return 1000 * (floats.Distance(u, centre, 2) - 0.1) })
	g := func(u []float64) float64 { return min(5-u[0], ball(u)) }
	near.Absolute(t, "β", nearest(t, 3, g, ball)[0].Beta, 2.9, 1e-7)
}

// The failure region 2 ≤ u ≤ 4 has two edges, of which only the near one is a design point.
func TestTheFarEdgeIsNoDesignPoint(t *testing.T) {
	points := nearest(t, 1, func(u []float64) float64 { return (u[0] - 2) * (u[0] - 4) })
	if len(points) != 1 {
		t.Fatalf("found %v", points)
	}
	near.Absolute(t, "β", points[0].Beta, 2, 1e-8)
}

func TestALimitStateThatStaysAtZero(t *testing.T) {
	points := nearest(t, 2, func(u []float64) float64 { return max(0, 3-u[0]) })
	near.Absolute(t, "β", points[0].Beta, 3, 2e-5) // the step of the differences
}

func TestNoBetaRatherThanAWrongOne(t *testing.T) {
	jump := func(u []float64) float64 {
		if u[0] > 2 {
			return -1
		}
		return 5 - u[1]
	}
	for _, c := range []struct {
		name string
		g    formula
		want error
	}{
		{"undefined", func(u []float64) float64 { return math.Sqrt(u[0] - 1) }, ErrUndefined},
		{"positive", func(u []float64) float64 { return 1 + u[0]*u[0] }, ErrNeverFails},
		{"tends to zero", func(u []float64) float64 { return 1 / (1 + u[0]*u[0]) }, ErrNeverFails},
		{"negative", func(u []float64) float64 { return -1 - u[0]*u[0] }, ErrAlwaysFails},
		{"a jump that is nearer than the smooth design point", jump, ErrNoConvergence},
	} {
		points, err := NewSolver(2).Nearest(c.g, nil)
		if !errors.Is(err, c.want) || points != nil {
			t.Errorf("%s: got %v and %v, want %v", c.name, points, err, c.want)
		}
	}
}

// max(3 − u₁, 4 − u₂) fails in a quadrant whose corner (3, 4) has no gradient.
func TestOfferTakesACornerOnlyIfGChangesSignThere(t *testing.T) {
	g := formula(func(u []float64) float64 { return max(3-u[0], 4-u[1]) })
	solver := NewSolver(2)
	_, _ = solver.Nearest(g, nil) // may or may not find the corner
	alpha := []float64{-0.6, -0.8}

	points, _ := solver.Offer(g, Point{U: []float64{1.5, 2}, Alpha: alpha, Beta: 2.5})
	if slices.ContainsFunc(points, func(p Point) bool { return p.Beta == 2.5 }) {
		t.Error("a point at which g is positive was taken")
	}

	points, err := solver.Offer(g, Point{U: []float64{3, 4}, Alpha: alpha, Beta: 5})
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β", points[0].Beta, 5, 1e-4)
}

func TestClonesOutliveTheNextSearch(t *testing.T) {
	solver := NewSolver(1)
	points, _ := solver.Nearest(formula(func(u []float64) float64 { return 3 - u[0] }), nil)
	kept := Clones(points)
	next, _ := solver.Nearest(formula(func(u []float64) float64 { return 2 + u[0] }), nil)

	near.Absolute(t, "the next u", next[0].U[0], -2, 1e-8)
	near.Absolute(t, "the kept u", kept[0].U[0], 3, 1e-8)
	near.Absolute(t, "the kept α", kept[0].Alpha[0], -1, 1e-8)
}

func TestASearchDoesNotAllocate(t *testing.T) {
	g := formula(func(u []float64) float64 { return 5 - u[1] - u[0]*u[0]/2 })
	solver := NewSolver(2)
	allocations := testing.AllocsPerRun(5, func() {
		if _, err := solver.Nearest(g, nil); err != nil {
			t.Fatal(err)
		}
	})
	if allocations > 0 {
		t.Errorf("a search allocates %g times", allocations)
	}
}
