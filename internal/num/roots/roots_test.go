package roots

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
)

func TestBetween(t *testing.T) {
	for _, c := range []struct {
		name       string
		f          func(float64) float64
		a, b, want float64
	}{
		{"rising", func(x float64) float64 { return x*x - 2 }, 0, 2, math.Sqrt2},
		{"falling", math.Cos, 0, 3, math.Pi / 2},
		{"ends in reverse", math.Cos, 3, 0, math.Pi / 2},
		{"at one end", math.Log, 1, 5, 1},
		{"at the other end", math.Log, 0.5, 1, 1},
		{"infinite at an end", math.Log, 0, 5, 1},
		{"steep at one end", func(x float64) float64 { return math.Exp(x) - 2 }, -1, 300, math.Ln2},
		{"flat at the root", func(x float64) float64 { return math.Pow(x-1, 9) }, 0, 5, 1},
		{"tiny", func(x float64) float64 { return x*x - 4e-200 }, 0, 1e-99, 2e-100},
	} {
		root, ok := Between(c.f, c.a, c.b)
		if !ok {
			t.Errorf("%s: no root", c.name)
		}
		near.Relative(t, c.name, root, c.want, 2e-15)
	}
}

func TestBetweenNeedsAChangeOfSign(t *testing.T) {
	for _, ends := range [][2]float64{{2, 3}, {0.1, 0.5}, {-1, 3}, {3, -1}} {
		if root, ok := Between(math.Log, ends[0], ends[1]); ok {
			t.Errorf("found %g in %v", root, ends)
		}
	}
}

// Bisection would take 52 evaluations.
func TestASmoothRootTakesFewEvaluations(t *testing.T) {
	evaluations := 0
	Between(func(x float64) float64 {
		evaluations++
		return x*x*x - 2*x - 5
	}, 2, 3)
	if evaluations > 15 {
		t.Errorf("took %d evaluations", evaluations)
	}
}

func TestRefineKeepsBothSidesOfAJumpOrAnEdge(t *testing.T) {
	for _, beyond := range []float64{-3, math.NaN()} {
		f := func(x float64) float64 {
			if x > 0.7 {
				return beyond
			}
			return 1
		}
		in, out := Refine(f, Point{X: 0, F: 1}, Point{X: 2, F: beyond}, 0)
		if in.F != 1 || out.F >= 0 || in.X > 0.7 || out.X <= 0.7 || out.X-in.X > 1e-15 {
			t.Errorf("got %v and %v", in, out)
		}
	}
}

func TestRefineStopsAtTheTolerance(t *testing.T) {
	in, out := Refine(math.Cos, Point{X: 0, F: 1}, Point{X: 3, F: math.Cos(3)}, 0.1)
	if !(in.F >= 0 && in.F <= 0.1 && out.F < 0 && out.X-in.X > 1e-6) {
		t.Errorf("got %v and %v", in, out)
	}
}

func TestNear(t *testing.T) {
	for _, c := range []struct {
		name        string
		f           func(float64) float64
		start, want float64
	}{
		{"the nearer root above", math.Sin, 2.5, math.Pi},
		{"the nearer root below", math.Sin, 7, 2 * math.Pi},
		{"at the start", math.Log, 1, 1},
		{"far away", func(x float64) float64 { return x - 1e9 }, 0, 1e9},
		{"next to the edge of the domain", func(x float64) float64 { return math.Log(x) + 10 }, 5, math.Exp(-10)},
		{"from outside the domain", math.Log, -3, 1},
	} {
		root, ok := Near(c.f, c.start, 0.1)
		if !ok {
			t.Errorf("%s: no root", c.name)
		}
		near.Relative(t, c.name, root, c.want, 1e-14)
	}

	if root, ok := Near(func(x float64) float64 { return 1 + math.Sqrt(x) }, 1, 0.1); ok {
		t.Errorf("took the edge of the domain, %g, for a root", root)
	}
}
