package space_test

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/internal/prob/rosenblatt"
	"github.com/codecalibration/calibrate/internal/prob/space"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// margin is g = z·R − S, of the inputs R, S and z.
type margin struct{}

func (margin) Eval(inputs, gradient []float64) float64 {
	r, s, z := inputs[0], inputs[1], inputs[2]
	if gradient != nil {
		copy(gradient, []float64{z, -1, r})
	}
	return z*r - s
}

// strength is g = R, which reads no other input.
type strength struct{}

func (strength) Eval(inputs, gradient []float64) float64 {
	if gradient != nil {
		gradient[0] = 1
	}
	return inputs[0]
}

// spaceOf returns that of R and S, with z = 2.
func spaceOf(t *testing.T, r, s dist.Distribution, correlations ...nataf.Pair) *space.Space {
	t.Helper()
	joint, err := nataf.New([]dist.Distribution{r, s}, correlations)
	if err != nil {
		t.Fatal(err)
	}
	return &space.Space{
		Joint:          *joint,
		Inputs:         []float64{0, 0, 2},
		ByInputs:       make([]float64, 3),
		Differentiated: 3,
		Slope:          make([]float64, 2),
	}
}

// expect checks a surface at u = (−1, 2).
func expect(t *testing.T, surface space.Surface, g, byFirst, bySecond float64) {
	t.Helper()
	u, gradient := []float64{-1, 2}, make([]float64, 2)
	near.Absolute(t, "g", surface.Value(u), g, 1e-8)
	near.Absolute(t, "g with its gradient", surface.Gradient(u, gradient), g, 1e-8)
	near.Absolute(t, "∂g/∂u₁", gradient[0], byFirst, 1e-8)
	near.Absolute(t, "∂g/∂u₂", gradient[1], bySecond, 1e-8)
}

// R = exp(1 + 0.1·u₁) and S = 3 + 0.5·u₂.
func TestIndependentVariables(t *testing.T) {
	s := spaceOf(t, dist.LognormalNative(1, 0.1), dist.Normal(3, 0.5))
	r := math.Exp(0.9)
	expect(t, space.Surface{Space: s, G: margin{}}, 2*r-4, 2*0.1*r, -0.5)
	near.Absolute(t, "R", s.X()[0], r, 1e-12)
	near.Absolute(t, "S", s.X()[1], 4, 1e-12)
	near.Absolute(t, "∂g/∂z", s.ByInputs[2], r, 1e-12)
}

// With ρ = 0.6, R = 10 + u₁ and S = 5 + 2·(0.6·u₁ + 0.8·u₂).
func TestCorrelatedVariables(t *testing.T) {
	s := spaceOf(t, dist.Normal(10, 1), dist.Normal(5, 2), nataf.Pair{A: 0, B: 1, Rho: 0.6})
	expect(t, space.Surface{Space: s, G: margin{}}, 2*9-7, 2-1.2, -1.6)
}

// R = 10 + u₁ and S = R·(0.5 + 0.1·u₂), so that g = R·(1.5 − 0.1·u₂).
func TestAVariableThatDependsOnAnother(t *testing.T) {
	s := spaceOf(t, dist.Normal(10, 1), dist.Constant(0))
	given := func() dist.Distribution { return dist.Normal(0.5*s.X()[0], 0.1*s.X()[0]) }
	s.Chain = rosenblatt.Chain{{Index: 1, Parents: []int{0}, Given: given}}
	expect(t, space.Surface{Space: s, G: margin{}}, 9*1.3, 1.3, -0.9)
}

func TestALimitStateInheritsNoDerivativeFromTheLast(t *testing.T) {
	s := spaceOf(t, dist.Normal(10, 1), dist.Normal(5, 2))
	expect(t, space.Surface{Space: s, G: margin{}}, 2*9-9, 2, -2)
	expect(t, space.Surface{Space: s, G: strength{}}, 9, 1, 0)
	near.Absolute(t, "∂g/∂z", s.ByInputs[2], 0, 0)
}
