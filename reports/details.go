package reports

import (
	"context"

	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/reports/internal/decisions"
	"github.com/codecalibration/calibrate/reports/internal/view"
	"github.com/codecalibration/calibrate/reports/internal/worked"
)

// This file has all that a report has the engine compute for it. A result that was read from a file has no
// engine behind it: each function then returns nil, and the report does without.

// contoursOf returns the objective on a grid of two factors, or nil.
func contoursOf(ctx context.Context, r *view.Report) (*detail.Contours, error) {
	if r.Explainer() == nil || !decisions.WereCalibrated(r) {
		return nil, nil
	}
	return r.Explainer().Contours(ctx)
}

// workedStepsOf returns the steps of the situation that a PDF works through, or nil.
func workedStepsOf(ctx context.Context, r *view.Report) (*detail.Worked, error) {
	if r.Explainer() == nil {
		return nil, ctx.Err()
	}
	return r.Explainer().WorkedSituation(ctx, worked.Index(r))
}

// whatIfTablesOf returns each situation's z and β for any factors, or nil.
func whatIfTablesOf(ctx context.Context, r *view.Report) (*detail.WhatIf, error) {
	if r.Explainer() == nil || r.Current == nil {
		return nil, nil
	}
	return r.Explainer().WhatIf(ctx)
}
