package roots

import (
	"math"
	"testing"
)

func TestInDipFindsAHiddenChangeOfSign(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"a corner":        func(x float64) float64 { return math.Abs(x-0.3) - 1e-6 },
		"a skewed corner": func(x float64) float64 { return max(0.3-x, 100*(x-0.31)) },
		"a parabola":      func(x float64) float64 { return (x+0.2)*(x+0.2) - 1e-8 },
		"a hump":          func(x float64) float64 { return 1e-6 - math.Abs(x-0.3) },
	} {
		beyond, isFound := InDip(f, at(f, -1), at(f, 0), at(f, 1))
		if !isFound || f(beyond.X)*f(0) >= 0 {
			t.Errorf("%s: got %v, %v", name, beyond, isFound)
		}
	}
}

func TestInDipFindsNoneWhereThereIsNone(t *testing.T) {
	for _, c := range []struct {
		name     string
		f        func(float64) float64
		maxCalls int
	}{
		{"a slope", func(x float64) float64 { return 1.1 - x }, 0},
		{"a shallow dip", func(x float64) float64 { return 5 + x*x }, 0},
		{"a dip that touches zero", func(x float64) float64 { return math.Abs(x - 0.3) }, 45},
	} {
		calls := 0
		counted := func(x float64) float64 {
			calls++
			return c.f(x)
		}
		if _, isFound := InDip(counted, at(c.f, -1), at(c.f, 0), at(c.f, 1)); isFound || calls > c.maxCalls {
			t.Errorf("%s: found is %v after %d calls", c.name, isFound, calls)
		}
	}
}
