// Package space turns a limit state of physical variables x into one of independent standard normal variables u,
// which is what FORM, SORM and the sampling methods work on.
//
// Variables with marginals and correlations follow the Nataf model (Liu and Der Kiureghian 1986). Variables whose
// distributions depend on earlier ones follow Rosenblatt (1952).
package space

import (
	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/internal/prob/rosenblatt"
)

// A LimitState is g in the physical space: a formula, a Go function or a fitted surrogate. Failure is g ≤ 0, and NaN
// means that g is undefined.
type LimitState interface {
	// Eval returns g. Unless gradient is nil, it stores there the derivatives by the inputs that g reads.
	Eval(inputs, gradient []float64) float64
}

// A Space is a joint distribution with a present point in it. It serves one goroutine.
type Space struct {
	Joint nataf.Transform
	Chain rosenblatt.Chain

	// Inputs starts with the random variables, and may go on with numbers that are not random.
	Inputs []float64
	// ByInputs has the derivatives of the last limit state whose gradient was taken.
	ByInputs []float64
	// Differentiated is the number of leading inputs whose derivative is set to 0 if the limit state does not read
	// them. It includes all random variables.
	Differentiated int
	// Slope has, for each random variable, dx/dy, where y is its own normal value.
	Slope []float64
}

// X returns the random variables at the present point.
func (s *Space) X() []float64 { return s.Inputs[:len(s.Slope)] }

// MoveTo makes u the present point.
func (s *Space) MoveTo(u []float64) {
	x := s.X()
	s.Joint.ToPhysical(u, x, s.Slope)
	s.Chain.ToPhysical(u, x, s.Slope)
}

// Differentiate returns g at the present point, and leaves its derivatives in ByInputs.
func (s *Space) Differentiate(g LimitState) float64 {
	clear(s.ByInputs[:s.Differentiated])
	return g.Eval(s.Inputs, s.ByInputs)
}

// Pullback applies the chain rule to ByInputs, and stores ∂g/∂u in gradient. The present point must be u.
func (s *Space) Pullback(u, gradient []float64) {
	s.Chain.Pullback(u, s.X(), s.Slope, s.ByInputs)
	s.Joint.Pullback(s.ByInputs, s.Slope, gradient)
}

// A Surface is a limit state as a function of u.
type Surface struct {
	Space *Space
	G     LimitState
}

// Value returns g at u.
func (s *Surface) Value(u []float64) float64 {
	space := s.Space
	if space.Chain == nil {
		space.Joint.ToPhysical(u, space.X(), nil) // sampling needs no slopes
	} else {
		space.MoveTo(u)
	}
	return s.G.Eval(space.Inputs, nil)
}

// Gradient returns g at u and stores ∂g/∂u. It leaves the space at u, with the derivatives by the inputs in ByInputs.
func (s *Surface) Gradient(u, gradient []float64) float64 {
	s.Space.MoveTo(u)
	g := s.Space.Differentiate(s.G)
	s.Space.Pullback(u, gradient)
	return g
}
