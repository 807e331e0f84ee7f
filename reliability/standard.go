package reliability

import (
	"context"
	"math"

	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/internal/prob/rosenblatt"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// standardised is a problem's limit state as a function of u. Once ctx ends it
// is undefined everywhere, which stops any search.
type standardised struct {
	Problem
	ctx           context.Context
	transform     *nataf.Transform
	chain         rosenblatt.Chain
	x, slope, byX []float64
	calls         int
}

func standardise(ctx context.Context, p Problem) (*standardised, error) {
	transform, err := p.transform()
	if err != nil {
		return nil, err
	}
	n := len(p.Variables)
	g := &standardised{Problem: p, ctx: ctx, transform: transform, x: make([]float64, n), slope: make([]float64, n), byX: make([]float64, n)}
	var earlier []int
	for i, v := range p.Variables {
		if v.Given != nil {
			g.chain = append(g.chain, rosenblatt.Conditional{Index: i, Parents: earlier, Given: func() dist.Distribution { return v.Given(g.x[:i]) }})
		}
		earlier = append(earlier, i)
	}
	return g, nil
}

func (g *standardised) call() float64 {
	if g.ctx.Err() != nil {
		return math.NaN()
	}
	g.calls++
	return g.LimitState(g.x)
}

func (g *standardised) moveTo(u []float64) {
	g.transform.ToPhysical(u, g.x, g.slope)
	g.chain.ToPhysical(u, g.x, g.slope)
}

func (g *standardised) Value(u []float64) float64 {
	g.moveTo(u)
	return g.call()
}

func (g *standardised) Gradient(u, gradient []float64) float64 {
	value := g.Value(u)
	if !math.IsNaN(value) {
		g.differentiate()
		g.chain.Pullback(u, g.x, g.slope, g.byX)
	}
	g.transform.Pullback(g.byX, g.slope, gradient)
	return value
}

// differentiate steps each variable by a fixed share of its local spread, within its support, unless the problem has a gradient.
func (g *standardised) differentiate() {
	if g.Problem.Gradient != nil {
		g.Problem.Gradient(g.x, g.byX)
		return
	}
	for i, x := range g.x {
		marginal := g.Variables[i].Dist
		if given := g.Variables[i].Given; given != nil {
			marginal = given(g.x[:i])
		}
		lo, hi := marginal.Support()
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

func (g *standardised) named(values []float64) map[string]float64 {
	byName := make(map[string]float64, len(values))
	for i, v := range g.Variables {
		byName[v.Name] = values[i]
	}
	return byName
}
