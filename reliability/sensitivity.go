package reliability

import (
	"context"
	"errors"
	"math"
)

// Elasticity returns the relative change in FORM's β per relative change in one
// number of a problem, such as a mean, a standard deviation or a parameter of g.
// The problems for values close by must have the same variables.
//
// With the design point u* held, dβ/dθ = (∂g/∂θ)/|∇g| (Hohenbichler and Rackwitz 1986).
func Elasticity(ctx context.Context, problemFor func(value float64) Problem, value float64) (float64, error) {
	const step = 1e-5
	a, solved, err := solve(ctx, problemFor(value))
	if err != nil {
		return 0, err
	}
	if solved.Err != nil {
		return 0, solved.Err
	}
	point := solved.Solution.Points[0]
	rise := 0.0
	for _, side := range [...]float64{-1, 1} {
		p := problemFor(value * (1 + side*step))
		changed, err := newAnalysis(ctx, p)
		if err != nil {
			return 0, err
		}
		if len(changed.variables) != len(a.variables) {
			return 0, errors.New("the number of variables changes with the value")
		}
		rise += side * changed.surfaceOf(p.LimitState, nil).Value(point.U)
	}
	return rise / (2 * step * point.Slope * point.Beta), ctx.Err()
}

// Cornell returns g over its standard deviation, linearised at the means (Cornell 1969).
// Unlike β it depends on how g is written and ignores the shapes of the distributions.
func Cornell(p Problem) (float64, error) {
	a, err := newAnalysis(context.Background(), p)
	if err != nil {
		return 0, err
	}
	g := a.surfaceOf(p.LimitState, p.Gradient).G
	a.MoveTo(make([]float64, len(p.Variables))) // for the steps of the differences
	index := a.Joint.Cornell(a.X(), a.ByInputs, func() float64 { return a.Differentiate(g) })
	if a.Chain != nil || !(math.Abs(index) < math.Inf(1)) {
		return 0, errors.New("there is no Cornell index: it needs variables with moments of their own, " +
			"and a slope of g at the means")
	}
	return index, nil
}
