package reliability

import (
	"context"
	"errors"

	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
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
	a, solved, err := solve(ctx, p)
	if err != nil {
		return FORMResult{}, err
	}
	result, err := a.apply(method.FORM{}, solved)
	if err != nil {
		return FORMResult{}, err
	}
	return a.firstOrder(result, solved.Solution.Points), nil
}

func (a *analysis) firstOrder(result method.Result, points []form.Point) FORMResult {
	first := FORMResult{
		DesignPoint: a.describe(points[0]),
		Pf:          result.FORM.Pf,
		Omission:    a.named(a.Joint.Omission(points[0].Alpha)),
		Evaluations: a.calls,
	}
	for _, other := range points[1:] {
		first.Others = append(first.Others, a.describe(other))
	}
	return first
}

func (a *analysis) describe(p form.Point) DesignPoint {
	if p.U == nil {
		return DesignPoint{Beta: p.Beta}
	}
	a.MoveTo(p.U)
	return DesignPoint{
		Beta:       p.Beta,
		X:          a.named(a.X()),
		U:          a.named(p.U),
		Alpha:      a.named(p.Alpha),
		Importance: a.named(a.Joint.Importance(p.Alpha)),
	}
}
