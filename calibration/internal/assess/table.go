package assess

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/polyline"
)

// Tabulate returns β against z, across a span, for a case that has been assessed within it. Interpolating is right to
// 0.005.
//
// Each β is the proxy plus the difference between assessments and the proxy. That difference changes slowly, so it
// takes few assessments to interpolate.
func (a *Assessor) Tabulate(ctx context.Context, assessed *Assessment, sizesMayJump bool, span model.Span) (
	polyline.Line, error,
) {
	const (
		tolerance    = 0.0025
		halvings     = 8
		longestPiece = 0.3 // in ln z, so that none hides a wave
		mostPoints   = 400
	)
	t := tabulation{Assessor: a, ctx: ctx, assessed: assessed, warm: NewWarmStart(assessed, sizesMayJump)}
	differences := t.differences(span)
	if t.isLost {
		t.warm.Forget()
		differences = t.differences(span)
	}

	z := assessed.Case.Sizes[0]
	beta := func(at float64) float64 {
		if at == z {
			return assessed.Beta
		}
		return t.proxyAt(at) + differences.At(at)
	}
	table := polyline.Sample(beta, polyline.Cut(span.Min, z, span.Max, longestPiece), tolerance, halvings)
	if err := ctx.Err(); err != nil {
		return table, err
	}
	if len(table.Xs) > mostPoints || math.IsNaN(table.At(z)) || !slices.IsSorted(table.Xs) {
		return table, errors.New("β is too rough a function of z to be interpolated")
	}
	return table, nil
}

type tabulation struct {
	*Assessor
	ctx      context.Context
	assessed *Assessment
	warm     WarmStart
	// isLost is true once the warm start has followed a design point that is not the nearest.
	isLost bool
}

// proxyAt returns NaN if there is none at z, and 0 everywhere if there was none at the assessed size.
func (t *tabulation) proxyAt(z float64) float64 {
	if math.IsNaN(float64(t.assessed.proxy)) {
		return 0
	}
	c := t.assessed.Case.WithSize(0, z)
	if proxy, ok := t.OnCurve(c, &t.warm); ok {
		return float64(proxy.Beta)
	}
	proxy, err := t.Approximate(t.ctx, c, &t.warm)
	if err != nil {
		return math.NaN()
	}
	return float64(proxy.Beta)
}

// differences tabulates β minus the proxy.
func (t *tabulation) differences(span model.Span) polyline.Line {
	const longestPiece = 2 // in ln z
	tolerance, halvings := 0.002, 6
	if t.method.Name == model.Integral { // whose own error must not be taken for curvature
		tolerance, halvings = 0.006, 5
	}
	if t.followsOnePoint(span) {
		return polyline.Line{Xs: []float64{span.Min, span.Max}, Ys: []float64{0, 0}}
	}
	z := t.assessed.Case.Sizes[0]
	return polyline.Sample(t.differenceAt, polyline.Cut(span.Min, z, span.Max, longestPiece), tolerance, halvings)
}

// followsOnePoint reports whether β is FORM's at a design point that has no rival and that the proxy follows, at the
// assessed size and at both ends of the span. The proxy is then taken as β between them.
func (t *tabulation) followsOnePoint(span model.Span) bool {
	c := t.assessed.Case
	if t.method.Name != model.FORM || c.Family().IsCompound() || c.Family().Time.HasAgeing || !t.warm.FollowsPoints() {
		return false
	}
	for _, z := range [...]float64{span.Min, span.Max} {
		at, err := t.Assess(t.ctx, c.WithSize(0, z))
		if err != nil || at.OtherBetas != nil || at.hasRivals || !(math.Abs(t.proxyAt(z)-at.Beta) < CurveError) {
			return false
		}
	}
	return true
}

func (t *tabulation) differenceAt(z float64) float64 {
	at := *t.assessed
	if z != at.Case.Sizes[0] {
		var err error
		at, err = t.Assess(t.ctx, at.Case.WithSize(0, z))
		if err != nil || !model.IsFinite(at.Beta) {
			return math.NaN()
		}
	}
	proxy := t.proxyAt(z)
	mayBeLost := t.warm.FollowsPoints() || t.warm.followsBranches
	if mayBeLost && at.grid.isLike(t.warm.grid) && !(math.Abs(proxy-float64(at.proxy)) < CurveError) {
		t.isLost = true
	}
	return at.Beta - proxy
}
