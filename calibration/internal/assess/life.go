package assess

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/prob/conditional"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

// Life is a case's reliability year by year. Package calibration describes the fields.
type Life struct {
	Ages               []float64
	Cumulative, Yearly []float64
	Method             string
	BelowTarget        float64
	Instant, Bound     []float64
}

// Life follows an assessed case through the years. It returns nil for one that is not followed through time.
func (a *Assessor) Life(ctx context.Context, assessed *Assessment, target float64) (*Life, error) {
	c := assessed.Case
	f := c.Family()
	if !f.Time.IsFollowed {
		return nil, nil
	}
	c.grid = assessed.grid
	life := &Life{Ages: agesOf(f.Period), Method: model.FORM, BelowTarget: math.NaN()}
	life.Cumulative = slices.Repeat([]float64{math.NaN()}, len(life.Ages))
	life.Yearly = slices.Clone(life.Cumulative)
	for _, combined := range c.combinations() {
		if err := a.addCurves(ctx, life, combined, assessed); err != nil {
			return nil, err
		}
	}

	aimed := life.Cumulative
	if f.Period.IsYearly {
		aimed = life.Yearly
	}
	// What rounds to the target is not below it.
	leeway := max(0.0005, PrecisionOf(a.method.Name, f.IsCompound()).Enough)
	if i := slices.IndexFunc(aimed, func(beta float64) bool { return beta < target-leeway }); i >= 0 {
		life.BelowTarget = life.Ages[i]
	}

	if err := a.load(assessed.governing()); err != nil {
		return nil, err
	}
	life.Instant, life.Bound = a.members[0][0].PHI2(a.failure.Solver, life.Ages)
	return life, nil
}

// addCurves lowers the curves of a life to those of one combination. The yearly β is that of the conditional
// probability in the year before each age.
func (a *Assessor) addCurves(ctx context.Context, life *Life, c Case, assessed *Assessment) error {
	if err := a.load(c); err != nil {
		return err
	}
	period := c.Family().Period
	curve := lifeCurve{Assessor: a, c: c, assessed: assessed, history: conditional.NewHistory(a.structure(c))}
	var sinceStart, years []conditional.Window
	for _, age := range life.Ages {
		sinceStart = append(sinceStart, conditional.Window{From: period.Start, To: age})
		years = append(years, yearUntil(period, age))
	}
	curve.lower(ctx, life.Cumulative, sinceStart)
	// A companion keeps one value, so that survival would seem to rule out its high ones.
	if c.Leading() < 0 {
		curve.lower(ctx, life.Yearly, years)
	}
	if curve.isByIntegral {
		life.Method = model.Integral
	}
	return ctx.Err()
}

// A lifeCurve gives the β of the loaded case in a row of windows.
type lifeCurve struct {
	*Assessor
	c            Case
	assessed     *Assessment
	history      *conditional.History
	isByIntegral bool
}

// lower replaces each of the lowest β so far with that in its window, if that is lower or the first.
func (l *lifeCurve) lower(ctx context.Context, lowest []float64, windows []conditional.Window) {
	betas := make([]float64, len(windows))
	for i := 0; i < len(windows) && ctx.Err() == nil; i++ {
		betas[i] = l.history.Beta(windows[i])
	}
	if l.method.Name != model.FORM && l.moveToIntegral(ctx, betas, windows) {
		l.isByIntegral = true
	}
	for i, beta := range betas {
		if math.IsNaN(beta) && l.isAssessed(windows[i]) { // by a method that needs no design point
			beta = l.assessed.Beta
		}
		if beta < lowest[i] || math.IsNaN(lowest[i]) {
			lowest[i] = beta
		}
	}
}

// moveToIntegral adds to FORM's curve its difference from the full integral, which changes slowly, and so is taken at
// three ages. It reports whether it could.
func (l *lifeCurve) moveToIntegral(ctx context.Context, betas []float64, windows []conditional.Window) bool {
	const matters = 6 // a higher β is not worth an integral
	last := len(betas) - 1
	first := max(0, slices.IndexFunc(betas, func(beta float64) bool { return beta < matters }))
	var ages, differences []float64
	for _, i := range slices.Compact([]int{first, (first + last) / 2, last}) {
		if math.IsNaN(betas[i]) {
			continue
		}
		if beta, ok := l.integralIn(ctx, windows[i]); ok {
			ages = append(ages, windows[i].To)
			differences = append(differences, beta-betas[i])
		}
	}
	if ages == nil {
		return false
	}
	ages = append(ages, math.MaxFloat32) // so that there are two points, and the last difference holds on
	differences = append(differences, differences[len(differences)-1])
	var line interp.PiecewiseLinear
	_ = line.Fit(ages, differences) // the ages ascend
	for i := range betas {
		betas[i] += line.Predict(windows[i].To)
	}
	return true
}

func (l *lifeCurve) isAssessed(window conditional.Window) bool {
	return window == l.assessed.window && l.c.combination == l.assessed.combination
}

// integralIn takes the assessment's own β in its own window.
func (l *lifeCurve) integralIn(ctx context.Context, window conditional.Window) (beta float64, ok bool) {
	if l.isAssessed(window) {
		return l.assessed.Beta, true
	}
	estimate, err := l.sampler(l.c).In(ctx, l.history, window, method.Integral{Demand: sampling.Check})
	return estimate.Beta, err == nil
}
