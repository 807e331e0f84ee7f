package rosenblatt

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// With x₀ given, x₁ = x₀² + x₀·u₁ and x₂ = x₁·exp(x₀·u₂/10).
func TestAChainOfTwo(t *testing.T) {
	u := []float64{0, 0.5, -1}
	x := []float64{2, 0, 0}
	slope := []float64{0.3, 0, 0}
	chain := Chain{
		{Index: 1, Parents: []int{0}, Given: func() dist.Distribution { return dist.Normal(x[0]*x[0], x[0]) }},
		{Index: 2, Parents: []int{0, 1}, Given: func() dist.Distribution {
			return dist.LognormalNative(math.Log(x[1]), x[0]/10)
		}},
	}

	chain.ToPhysical(u, x, slope)
	factor := math.Exp(-0.2)
	near.Relative(t, "x₁", x[1], 5, 1e-14)
	near.Relative(t, "x₂", x[2], 5*factor, 1e-14)
	near.Relative(t, "∂x₁/∂u₁", slope[1], 2, 1e-14)
	near.Relative(t, "∂x₂/∂u₂", slope[2], 0.2*5*factor, 1e-14)

	// g = 7·x₀ + x₂ depends on x₀ directly, through x₂, and through x₁ and then x₂.
	byX := []float64{7, 0, 1}
	chain.Pullback(u, x, slope, byX)
	near.Relative(t, "dg/dx₁", byX[1], factor, 1e-8)
	near.Relative(t, "dg/dx₀", byX[0], 7-0.1*5*factor+4.5*factor, 1e-8)
	if x[0] != 2 || x[1] != 5 {
		t.Errorf("the differences left x at %v", x)
	}
}

// A parent that is constant has no slope, so no difference can be taken.
func TestAConstantParentPassesNothingOn(t *testing.T) {
	u := []float64{0, 1}
	x := []float64{2, 0}
	slope := []float64{0, 0}
	chain := Chain{{Index: 1, Parents: []int{0}, Given: func() dist.Distribution { return dist.Normal(x[0], 1) }}}
	chain.ToPhysical(u, x, slope)

	byX := []float64{3, 1}
	chain.Pullback(u, x, slope, byX)
	near.Absolute(t, "dg/dx₀", byX[0], 3, 0)
}
