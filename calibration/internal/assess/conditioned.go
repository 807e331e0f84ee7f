package assess

import (
	"context"
	"math"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/prob/conditional"
	"github.com/codecalibration/calibrate/internal/prob/method"
)

// conditioned is the innermost route for a β that is given conditions or survival, as a yearly β is.
// Package conditional has the equation.
type conditioned struct {
	*Assessor
	by method.Method
}

func (r conditioned) assess(ctx context.Context, c Case) (Assessment, error) {
	if err := r.load(c); err != nil {
		return Assessment{}, err
	}
	before := r.failure.Solver.Evaluations
	sampler := r.sampler(c)
	worst := sampler.Solve(r.windows(c))
	worst.Sampler = sampler

	a, err := r.apply(ctx, r.by, c, worst, worst.Solution, r.failure.Solver.Evaluations-before)
	a.window = worst.Window
	if err != nil {
		return a.Assessment, err
	}
	if sampler.Conditions != nil {
		a.Given = &Given{Probability: worst.Probability, ByFORM: math.NaN()}
	}
	if math.IsNaN(a.FORMBeta) {
		return a.Assessment, nil
	}

	point := worst.ByFORM
	a.DesignPoint = r.physical(point.U, point.Window.To)
	if r.family.Structure != nil {
		a.System = r.describeSystem(point.Members, point.Modes, point.Window.To)
	} else if sampler.Conditions == nil && point.Window.From == 0 {
		a.OtherBetas = otherBetas(point.Members[0])
	}
	if a.Given != nil {
		a.Given.ByFORM = point.Conditions
	}
	return a.Assessment, nil
}

// approximate has several design points to follow, so it searches for them each time.
func (r conditioned) approximate(c Case, _ *WarmStart) (linearisation, error) {
	if err := r.load(c); err != nil {
		return linearisation{}, err
	}
	worst := r.structure(c).Solve(r.windows(c))
	return linearisation{Solution: worst.Solution, governing: c}, worst.Err
}

// windows returns the period, or else the years of it that can be the worst in the loaded case: the first, the last,
// that of the last renewal of a slow load, and any that a review of the ageing has found.
func (w *workspace) windows(c Case) []conditional.Window {
	const rounding = 1e-9
	period := w.family.Period
	start, end := period.Start, period.End
	if !period.IsYearly || period.Years == 1 {
		return []conditional.Window{{From: start, To: end}}
	}
	windows := []conditional.Window{{From: start, To: start + 1}, {From: end - 1, To: end}}
	if interval := w.life.Load.Interval; interval > 1 {
		lastRenewal := interval * math.Ceil(end/interval-1-rounding)
		from := start + math.Floor(lastRenewal-start+rounding)
		if from > start && from < end-1 {
			windows = append(windows, conditional.Window{From: from, To: from + 1})
		}
	}
	for _, age := range c.grid.worstYears() {
		windows = append(windows, yearUntil(period, age))
	}
	return windows
}

// yearUntil returns the year that ends at an age, as far as it lies within the period.
func yearUntil(period model.ReferencePeriod, age float64) conditional.Window {
	return conditional.Window{From: max(period.Start, age-1), To: age}
}
