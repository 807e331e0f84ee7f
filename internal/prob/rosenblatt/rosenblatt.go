// Package rosenblatt adds to a joint distribution the variables whose distributions depend on the values of earlier ones.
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

// ToPhysical completes x and slope, which hold all other variables already.
func (c Chain) ToPhysical(u, x, slope []float64) {
	for _, v := range c {
		x[v.Index], slope[v.Index] = v.Given().FromNormal(u[v.Index])
	}
}

// Pullback adds to the derivative by each parent its effect through its children, by central differences.
func (c Chain) Pullback(u, x, slope, byX []float64) {
	for k := len(c) - 1; k >= 0; k-- {
		v := c[k]
		for _, parent := range v.Parents {
			here := x[parent]
			below, above := here-1e-5*slope[parent], here+1e-5*slope[parent]
			if byX[v.Index] == 0 || !(below < above) {
				continue
			}
			x[parent] = above
			high, _ := v.Given().FromNormal(u[v.Index])
			x[parent] = below
			low, _ := v.Given().FromNormal(u[v.Index])
			x[parent] = here
			byX[parent] += byX[v.Index] * (high - low) / (above - below)
		}
	}
}
