package polyline_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/num/polyline"
)

func TestALineIsStraightInTheLogarithmOnlyIfXIsPositive(t *testing.T) {
	logarithmic := polyline.Line{Xs: []float64{1, 100, 1000}, Ys: []float64{0, 2, 3}}
	for _, x := range []float64{1, 10, 100, 500, 1000} {
		near.Absolute(t, fmt.Sprint("log₁₀ of ", x), logarithmic.At(x), math.Log10(x), 1e-14)
	}
	plain := polyline.Line{Xs: []float64{-1, 0, 4}, Ys: []float64{1, 0, 4}}
	for _, x := range []float64{-1, -0.25, 0, 3, 4} {
		near.Absolute(t, fmt.Sprint("the size of ", x), plain.At(x), math.Abs(x), 1e-14)
	}
}

func TestCut(t *testing.T) {
	const longest = 0.7 // a little more than a doubling
	for _, c := range []struct {
		name      string
		got, want []float64
	}{
		{"doublings", polyline.Cut(1, 4, 32, longest), []float64{1, 2, 4, 8, 16, 32}},
		{"x at an end", polyline.Cut(1, 1, 4, longest), []float64{1, 2, 4}},
		{"even pieces", polyline.Cut(-4, 0, 8, longest), []float64{-4, -3, -2, -1, 0, 2, 4, 6, 8}},
		{
			"at most 12 pieces",
			polyline.Cut(1, 1e12, 1e12, longest),
			[]float64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12},
		},
	} {
		if diff := cmp.Diff(c.want, c.got, cmpopts.EquateApprox(1e-13, 0)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.name, diff)
		}
	}
}

func TestASampledLineKeepsToItsTolerance(t *testing.T) {
	const tolerance = 1e-3
	for _, ends := range [][]float64{{-2, 0, 3}, {0.1, 1, 3}} {
		line := polyline.Sample(math.Exp, ends, tolerance, 12)
		for x := ends[0]; x < 3; x += 0.013 {
			near.Absolute(t, fmt.Sprint("exp of ", x), line.At(x), math.Exp(x), tolerance)
		}
	}
}

func TestAJumpLeavesANarrowGap(t *testing.T) {
	step := func(x float64) float64 { return math.Copysign(1, x-0.3) }
	line := polyline.Sample(step, []float64{0, 1}, 1e-3, 8) // whose shortest piece is 1/256
	near.Absolute(t, "before the jump", line.At(0.295), -1, 0)
	near.Absolute(t, "after the jump", line.At(0.305), 1, 0)
	if y := line.At(0.3); !math.IsNaN(y) {
		t.Errorf("the line bridges the jump with %g", y)
	}
}

func TestALineHasNoValueWhereItsFunctionHasNone(t *testing.T) {
	line := polyline.Sample(math.Sqrt, []float64{-3, 5}, 0.01, 8)
	near.Absolute(t, "√2", line.At(2), math.Sqrt2, 0.01)
	if y := line.At(-1); !math.IsNaN(y) {
		t.Errorf("√−1 = %g", y)
	}
}
