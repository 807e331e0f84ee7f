// Package rosenblatt adds to a joint distribution the variables whose distributions depend on the values of
// earlier ones. It is the transformation of Rosenblatt (1952), from u to x:
//
//	xᵢ = Fᵢ⁻¹(Φ(uᵢ) | x₁, …, xᵢ₋₁)
//
// Hohenbichler and Rackwitz (1981) brought it to structural reliability.
package rosenblatt

import "github.com/codecalibration/calibrate/reliability/dist"

// A Conditional is the variable at Index, given its Parents, which all come before it.
type Conditional struct {
	Index   int
	Parents []int
	// Given returns the distribution for the current values of the variables.
	Given func() dist.Distribution
}

// A Chain lists its variables in ascending order. None may be correlated with another in the Nataf sense.
type Chain []Conditional

// ToPhysical completes x and slope, which hold all other variables already. The slope is ∂xᵢ/∂uᵢ.
func (c Chain) ToPhysical(u, x, slope []float64) {
	for _, v := range c {
		x[v.Index], slope[v.Index] = v.Given().FromNormal(u[v.Index])
	}
}

// Pullback adds to the derivative by each parent its effect through its children, by the chain rule:
// dg/dx(parent) += dg/dx(child) · ∂x(child)/∂x(parent). The last factor is a central difference.
func (c Chain) Pullback(u, x, slope, byX []float64) {
	const step = 1e-5 // in the parent's standard normal variable
	for k := len(c) - 1; k >= 0; k-- {
		child := c[k]
		for _, parent := range child.Parents {
			value := x[parent]
			below := value - step*slope[parent]
			above := value + step*slope[parent]
			if byX[child.Index] == 0 || !(below < above) {
				continue
			}

			x[parent] = above
			high, _ := child.Given().FromNormal(u[child.Index])
			x[parent] = below
			low, _ := child.Given().FromNormal(u[child.Index])
			x[parent] = value

			byX[parent] += byX[child.Index] * (high - low) / (above - below)
		}
	}
}
