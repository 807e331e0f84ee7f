package fractile_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/fractile"
)

func TestFractilesAgainstClosedForms(t *testing.T) {
	normal := distuv.UnitNormal.Quantile
	for _, c := range []struct {
		name      string
		variables int
		f         func(u []float64) float64
		want      func(p float64) float64
		tolerance float64
	}{
		{
			"a constant", 0,
			func([]float64) float64 { return 7 },
			func(float64) float64 { return 7 }, 0,
		},
		{
			"a falling function", 1,
			func(u []float64) float64 { return 10 - 2*u[0] },
			func(p float64) float64 { return 10 + 2*normal(p) }, 1e-8,
		},
		{
			"a square, which is χ²", 1,
			func(u []float64) float64 { return u[0] * u[0] },
			distuv.ChiSquared{K: 1}.Quantile, 1e-7,
		},
		{
			"the larger of two, which has a kink", 2,
			func(u []float64) float64 { return 10 + max(u[0], u[1]) },
			func(p float64) float64 { return 10 + normal(math.Sqrt(p)) }, 1e-4,
		},
		{
			"a product of lognormal variables", 3,
			func(u []float64) float64 { return math.Exp(0.1*u[0]) * math.Exp(0.2*u[1]) / math.Exp(0.2*u[2]) },
			func(p float64) float64 { return math.Exp(0.3 * normal(p)) }, 1e-7,
		},
		{
			"a sum of four", 4,
			floats.Sum,
			func(p float64) float64 { return 2 * normal(p) }, 1e-6,
		},
	} {
		for _, p := range []float64{0.05, 0.98} {
			got, err := fractile.Of(c.variables, p, c.f)
			if err != nil {
				t.Fatalf("%s at %g: %v", c.name, p, err)
			}
			near.Relative(t, fmt.Sprint(c.name, " at ", p), got, c.want(p), c.tolerance)
		}
	}
}

func TestAFunctionMayBeUndefinedOnlyFarOut(t *testing.T) {
	rootOf := func(mean float64) func(u []float64) float64 {
		return func(u []float64) float64 { return math.Sqrt(mean + u[0]) }
	}
	got, err := fractile.Of(1, 0.05, rootOf(6))
	if err != nil {
		t.Fatal(err)
	}
	near.Relative(t, "the fractile", got, math.Sqrt(6+distuv.UnitNormal.Quantile(0.05)), 1e-7)

	for _, mean := range []float64{3, 1, -1} {
		if got, err := fractile.Of(1, 0.05, rootOf(mean)); err == nil {
			t.Errorf("the root of a variable with the mean %g has the fractile %g", mean, got)
		}
	}
}
