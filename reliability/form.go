package reliability

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/form"
	"github.com/codecalibration/calibrate/internal/gauss"
	"github.com/codecalibration/calibrate/internal/nataf"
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
	// Evaluations counts the calls of the limit state.
	Evaluations int
}

// FORM applies the first-order reliability method. It searches from several
// starts, and returns a point only if g changes sign there, the point is
// parallel to the gradient, and no change of sign was seen nearer the origin.
func FORM(ctx context.Context, p Problem) (FORMResult, error) {
	transform, err := p.transform()
	if err != nil {
		return FORMResult{}, err
	}
	n := len(p.Variables)
	g := &standardised{Problem: p, ctx: ctx, transform: transform,
		x: make([]float64, n), slope: make([]float64, n), byX: make([]float64, n)}
	points, err := form.NewSolver(n).Nearest(g, nil)
	if ctx.Err() != nil {
		return FORMResult{}, ctx.Err()
	}
	if err != nil {
		return FORMResult{}, fmt.Errorf("%w: %w", ErrNoDesignPoint, err)
	}
	result := FORMResult{DesignPoint: g.describe(points[0]), Pf: gauss.CDF(-points[0].Beta)}
	for _, other := range points[1:] {
		result.Others = append(result.Others, g.describe(other))
	}
	result.Evaluations = g.calls
	return result, nil
}

// standardised is a problem's limit state as a function of u. Once ctx ends it
// is undefined everywhere, which stops any search.
type standardised struct {
	Problem
	ctx           context.Context
	transform     *nataf.Transform
	x, slope, byX []float64
	calls         int
}

func (g *standardised) call() float64 {
	if g.ctx.Err() != nil {
		return math.NaN()
	}
	g.calls++
	return g.LimitState(g.x)
}

func (g *standardised) Value(u []float64) float64 {
	g.transform.ToPhysical(u, g.x, g.slope)
	return g.call()
}

func (g *standardised) Gradient(u, gradient []float64) float64 {
	value := g.Value(u)
	switch {
	case math.IsNaN(value):
	case g.Problem.Gradient != nil:
		g.Problem.Gradient(g.x, g.byX)
	default:
		g.differences()
	}
	g.transform.Pullback(g.byX, g.slope, gradient)
	return value
}

// differences steps each variable by a fixed share of its local spread, within its support.
func (g *standardised) differences() {
	for i, x := range g.x {
		lo, hi := g.Variables[i].Dist.Support()
		below, above := max(lo, x-2e-5*g.slope[i]), min(hi, x+2e-5*g.slope[i])
		if g.byX[i] = 0; below < above {
			g.x[i] = above
			rise := g.call()
			g.x[i] = below
			g.byX[i] = (rise - g.call()) / (above - below)
			g.x[i] = x
		}
	}
}

func (g *standardised) describe(p form.Point) DesignPoint {
	named := func(values []float64) map[string]float64 {
		byName := make(map[string]float64, len(values))
		for i, v := range g.Variables {
			byName[v.Name] = values[i]
		}
		return byName
	}
	importance := make([]float64, len(p.U))
	g.Gradient(p.U, importance)
	nataf.ScaleBySlopes(g.byX, g.slope, importance)
	floats.Scale(1/floats.Norm(importance, 2), importance)
	return DesignPoint{Beta: p.Beta, X: named(g.x), U: named(p.U), Alpha: named(p.Alpha), Importance: named(importance)}
}
