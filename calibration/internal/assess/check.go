package assess

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

// HasSecondOrder reports whether SORM can be tried at the design point of an assessment.
func (a *Assessment) HasSecondOrder() bool {
	return !a.Case.Family().IsCompound() && model.IsFinite(a.FORMBeta)
}

// CheckBySORM returns SORM's β at the design point of an assessment that has a second order. It returns false where
// SORM is undefined.
func (a *Assessor) CheckBySORM(assessed *Assessment) (beta float64, ok bool) {
	if a.load(assessed.governing()) != nil {
		return 0, false
	}
	solution := method.Solution{Points: []form.Point{a.designPointOf(assessed)}, IsCorner: assessed.isCorner}
	a.solved = method.Solved{Event: a.failure, Solution: solution}
	second, err := a.solved.SecondOrder()
	return second.Beta, err == nil
}

// designPointOf returns u* = −β·α of the loaded assessment, and leaves the frame there.
func (w *workspace) designPointOf(assessed *Assessment) form.Point {
	point := form.Point{Beta: assessed.FORMBeta, Alpha: assessed.Alpha, U: make([]float64, len(assessed.Alpha))}
	floats.ScaleTo(point.U, -point.Beta, point.Alpha)
	w.failure.G.Gradient(point.U, w.byU)
	point.Slope = floats.Norm(w.byU, 2)
	return point
}

// CheckByIntegral returns a quick full integral of the combination that governs an assessment.
func (a *Assessor) CheckByIntegral(ctx context.Context, assessed *Assessment) (*sampling.Estimate, error) {
	const leastProbability = 1e-200
	if gauss.CDF(-math.Abs(assessed.Beta)) < leastProbability {
		return nil, errors.New("the probability is too small to integrate")
	}
	c := assessed.governing()
	checked, err := a.routeOf(c, method.Integral{Demand: sampling.Check}).assess(ctx, c)
	if atZ, ok := errors.AsType[*model.SizeError](err); ok { // the check names its situation
		err = atZ.Cause
	}
	return checked.Sampling, err
}

// Frame returns the numbers and the distributions of a case, to evaluate its formulas in.
// It is valid until the assessor's next call.
func (a *Assessor) Frame(c Case) (*model.Frame, error) { return &a.frame, a.load(c) }

// PlainDesignPoint is Frame with the variables at FORM's design point u, and with the derivatives of the limit state
// there. The frame is nil unless FORM's β is the distance to one point of a smooth formula of the variables.
func (a *Assessor) PlainDesignPoint(ctx context.Context, c Case) (frame *model.Frame, u []float64, err error) {
	if f := c.Family(); f.IsCompound() || f.Time.IsFollowed {
		return nil, nil, nil
	}
	assessed, err := a.By(model.FORM).Assess(ctx, c)
	if err != nil || assessed.IsSummedExactly() || assessed.isCorner {
		return nil, nil, ctx.Err()
	}
	if err := a.load(assessed.governing()); err != nil {
		return nil, nil, err
	}
	return &a.frame, a.designPointOf(&assessed).U, nil
}
