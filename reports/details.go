package reports

import (
	"context"

	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/reports/internal/decisions"
	"github.com/codecalibration/calibrate/reports/internal/view"
	"github.com/codecalibration/calibrate/reports/internal/worked"
)

// This file has all that a report asks of the engine beyond the result. A result that was read from a file has no
// engine behind it: each function then returns nil, and the report does without.

func explainerOf(r *view.Report) detail.Explainer {
	return detail.ExplainerOf(r.Details) //nolint:staticcheck // this package is the one that it serves
}

// contoursOf returns the objective on a grid of two factors, or nil.
func contoursOf(ctx context.Context, r *view.Report) (*detail.Contours, error) {
	if explainerOf(r) == nil || !decisions.WereCalibrated(r) {
		return nil, nil
	}
	return explainerOf(r).Contours(ctx)
}

// workedStepsOf returns the steps of the situation that a PDF works through, or nil.
func workedStepsOf(ctx context.Context, r *view.Report) (*detail.Worked, error) {
	if explainerOf(r) == nil {
		return nil, ctx.Err()
	}
	return explainerOf(r).WorkedSituation(ctx, worked.Index(r))
}

// whatIfTablesOf returns each situation's z and β for any factors, or nil.
func whatIfTablesOf(ctx context.Context, r *view.Report) (*detail.WhatIf, error) {
	if explainerOf(r) == nil || r.Current == nil {
		return nil, nil
	}
	return explainerOf(r).WhatIf(ctx)
}
