package reliability

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// ErrNoDesignPoint is wrapped by the error of a search that found no point it could verify.
var ErrNoDesignPoint = errors.New("no design point")

// A DesignPoint is a point of the surface g = 0 that is nearer the origin of the
// standard normal space than those around it. Its maps are keyed by the variables' names.
type DesignPoint struct {
	// Beta is the distance from the origin, and is negative if the origin fails.
	Beta float64
	// X and U are the point in the physical and the standard normal space.
	X, U map[string]float64
	// Alpha is signed so that U = −Beta·Alpha: it is positive for a resistance.
	Alpha map[string]float64
	// Importance is the unit vector γ. Without correlation it equals Alpha; with
	// it, unlike Alpha, it does not depend on the order of the variables.
	Importance map[string]float64
}

// A FORMResult is the first-order approximation at the nearest design point.
type FORMResult struct {
	DesignPoint
	// Pf is Φ(−Beta).
	Pf float64
	// Others are the further design points that were found, the nearest first. Pf leaves them out.
	Others []DesignPoint
	// Omission is the factor by which β grows, to first order, if a variable is fixed at its median.
	Omission map[string]float64
	// Evaluations counts the calls of the limit state.
	Evaluations int
}

// FORM applies the first-order reliability method. It searches from several
// starts, and returns a point only if g changes sign there, the point is
// parallel to the gradient, and no change of sign was seen nearer the origin.
func FORM(ctx context.Context, p Problem) (FORMResult, error) {
	g, points, err := solve(ctx, p)
	if err != nil {
		return FORMResult{}, err
	}
	return g.result(points), nil
}

// solve returns the limit state even if it has no design point.
func solve(ctx context.Context, p Problem) (*standardised, []form.Point, error) {
	g, err := standardise(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	points, err := form.NewSolver(len(p.Variables)).Nearest(g, nil)
	return g, points, g.unsolved(err)
}

// stopped puts the end of the context before any error that it may have caused.
func (g *standardised) stopped(err error) error { return cmp.Or(g.ctx.Err(), err) }

func (g *standardised) unsolved(err error) error {
	if err != nil {
		err = fmt.Errorf("%w: %w", ErrNoDesignPoint, err)
	}
	return g.stopped(err)
}

func (g *standardised) result(points []form.Point) FORMResult {
	result := FORMResult{DesignPoint: g.describe(points[0]), Pf: gauss.CDF(-points[0].Beta),
		Omission: g.named(g.transform.Omission(points[0].Alpha)), Evaluations: g.calls}
	for _, other := range points[1:] {
		result.Others = append(result.Others, g.describe(other))
	}
	return result
}

func (g *standardised) describe(p form.Point) DesignPoint {
	if p.U == nil {
		return DesignPoint{Beta: p.Beta}
	}
	g.moveTo(p.U)
	return DesignPoint{Beta: p.Beta, X: g.named(g.x), U: g.named(p.U), Alpha: g.named(p.Alpha), Importance: g.named(g.transform.Importance(p.Alpha))}
}
