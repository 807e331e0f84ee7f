package reliability

import (
	"context"

	"github.com/codecalibration/calibrate/internal/prob/sorm"
)

// SecondOrder holds three estimates of Pf that allow for the curvature of the surface at the design point.
type SecondOrder struct {
	Breitung, Hohenbichler, Tvedt float64
	// Curvatures ascend. A positive one bends the surface towards failure, which makes Pf smaller than FORM's.
	Curvatures []float64
}

// A SORMResult has the index of Tvedt's probability as Beta.
type SORMResult struct {
	SecondOrder
	Beta float64
	FORM FORMResult
}

// SORM applies the second-order reliability method at the nearest design point. It
// returns an error where a formula is undefined, as when 1 + βκ ≤ 0; [Integral] applies there.
func SORM(ctx context.Context, p Problem) (SORMResult, error) {
	g, points, err := solve(ctx, p)
	if err != nil {
		return SORMResult{}, err
	}
	shape, err := sorm.Measure(g, points[0], false)
	if err != nil {
		return SORMResult{}, g.stopped(err)
	}
	pf, err := shape.Probabilities()
	if err != nil {
		return SORMResult{}, err
	}
	return SORMResult{SecondOrder{pf.Breitung, pf.Hohenbichler, pf.Tvedt, shape.Curvatures}, pf.Beta, g.result(points)}, nil
}
