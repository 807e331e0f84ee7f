package reliability

import (
	"context"

	"github.com/codecalibration/calibrate/internal/prob/method"
)

// SecondOrder holds three estimates of Pf that allow for the curvature of the surface at the design point: those of
// Breitung (1984), Hohenbichler and Rackwitz (1988) and Tvedt (1983).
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
	a, solved, err := solve(ctx, p)
	if err != nil {
		return SORMResult{}, err
	}
	result, err := a.apply(method.SORM{}, solved)
	if err != nil {
		return SORMResult{}, err
	}
	second := SecondOrder{
		Breitung:     result.SORM.Breitung,
		Hohenbichler: result.SORM.Hohenbichler,
		Tvedt:        result.SORM.Tvedt,
		Curvatures:   result.SORM.Curvatures,
	}
	return SORMResult{SecondOrder: second, Beta: result.Beta, FORM: a.firstOrder(result, solved.Solution.Points)}, nil
}
