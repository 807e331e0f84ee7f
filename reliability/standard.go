package reliability

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/rosenblatt"
	"github.com/codecalibration/calibrate/internal/prob/space"
	"github.com/codecalibration/calibrate/internal/prob/system"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// An analysis is the variables of one call, with their map from the standard normal space.
type analysis struct {
	space.Space
	ctx       context.Context
	variables []Variable
	calls     int // of the limit states
}

func newAnalysis(ctx context.Context, p Problem) (*analysis, error) {
	transform, err := p.transform()
	if err != nil {
		return nil, err
	}
	n := len(p.Variables)
	a := &analysis{ctx: ctx, variables: p.Variables}
	a.Space = space.Space{
		Joint:          *transform,
		Inputs:         make([]float64, n),
		ByInputs:       make([]float64, n),
		Slope:          make([]float64, n),
		Differentiated: n,
	}
	var earlier []int
	for i, v := range p.Variables {
		if v.Given != nil {
			given := func() dist.Distribution { return v.Given(a.Inputs[:i]) }
			a.Chain = append(a.Chain, rosenblatt.Conditional{Index: i, Parents: earlier, Given: given})
		}
		earlier = append(earlier, i)
	}
	return a, nil
}

// A goFunction is a limit state written in Go.
// Once the context ends it is undefined everywhere, which stops any search.
type goFunction struct {
	*analysis
	value    func(x []float64) float64
	gradient func(x, gradient []float64) // may be nil
}

func (f goFunction) call(x []float64) float64 {
	if f.ctx.Err() != nil {
		return math.NaN()
	}
	f.calls++
	return f.value(x)
}

func (f goFunction) Eval(x, gradient []float64) float64 {
	g := f.call(x)
	switch {
	case gradient == nil || math.IsNaN(g):
	case f.gradient != nil:
		f.gradient(x, gradient)
	default:
		f.differences(x, gradient)
	}
	return g
}

// differences steps each variable to both sides by a fixed share of its local spread, within its support.
func (f goFunction) differences(x, gradient []float64) {
	const step = 2e-5
	for i, here := range x {
		marginal := f.variables[i].Dist
		if given := f.variables[i].Given; given != nil {
			marginal = given(x[:i])
		}
		lo, hi := marginal.Support()
		below := max(lo, here-step*f.Slope[i])
		above := min(hi, here+step*f.Slope[i])
		gradient[i] = 0
		if below < above {
			x[i] = above
			high := f.call(x)
			x[i] = below
			low := f.call(x)
			x[i] = here
			gradient[i] = (high - low) / (above - below)
		}
	}
}

func (a *analysis) surfaceOf(value func(x []float64) float64, gradient func(x, gradient []float64)) *space.Surface {
	return &space.Surface{Space: &a.Space, G: goFunction{analysis: a, value: value, gradient: gradient}}
}

// solve searches for the design points of one member, or of a system.
func (a *analysis) solve(members []system.Component, structure *system.Structure) *method.Solved {
	n := len(a.variables)
	solved := &method.Solved{Event: method.NewEvent(n, form.NewSolver(n), members, structure)}
	solved.Solution, solved.Err = solved.Event.Solve()
	if solved.Err != nil {
		solved.Err = fmt.Errorf("%w: %w", ErrNoDesignPoint, solved.Err)
	}
	return solved
}

// solve checks a problem and searches for its design points. That it has none is no error yet.
func solve(ctx context.Context, p Problem) (*analysis, *method.Solved, error) {
	a, err := newAnalysis(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	return a, a.solve([]system.Component{{G: a.surfaceOf(p.LimitState, p.Gradient)}}, nil), ctx.Err()
}

// apply puts the end of the context before any error that it may have caused.
func (a *analysis) apply(m method.Method, solved *method.Solved) (method.Result, error) {
	result, err := method.Apply(a.ctx, m, solved)
	return result, cmp.Or(a.ctx.Err(), err)
}

func (a *analysis) named(values []float64) map[string]float64 {
	byName := make(map[string]float64, len(values))
	for i, v := range a.variables {
		byName[v.Name] = values[i]
	}
	return byName
}
