package reliability

import (
	"context"
	"errors"
	"math"
)

// Elasticity returns the relative change in FORM's β per relative change in one
// number of a problem, such as a mean, a standard deviation or a parameter of g.
// The problems for values close by must have the same variables.
func Elasticity(ctx context.Context, problemFor func(value float64) Problem, value float64) (float64, error) {
	const step = 1e-5
	g, points, err := solve(ctx, problemFor(value))
	if err != nil {
		return 0, err
	}
	rise := 0.0
	for _, side := range [...]float64{-1, 1} {
		changed, err := standardise(ctx, problemFor(value*(1+side*step)))
		if err != nil {
			return 0, err
		}
		if len(changed.x) != len(g.x) {
			return 0, errors.New("the number of variables changes with the value")
		}
		rise += side * changed.Value(points[0].U)
	}
	return rise / (2 * step * points[0].Slope * points[0].Beta), ctx.Err()
}

// Cornell returns g over its standard deviation, linearised at the means. Unlike
// β it depends on how g is written and ignores the shapes of the distributions.
func Cornell(p Problem) (float64, error) {
	g, err := standardise(context.Background(), p)
	if err != nil {
		return 0, err
	}
	g.moveTo(make([]float64, len(g.x))) // for the steps of the differences
	index := g.transform.Cornell(g.x, g.byX, func() float64 {
		g.differentiate()
		return g.call()
	})
	if g.chain != nil || !(math.Abs(index) < math.Inf(1)) {
		return 0, errors.New("there is no Cornell index: it needs variables with moments of their own, and a slope of g at the means")
	}
	return index, nil
}
