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

// contoursOf returns the objective on a grid of two factors, or nil.
func contoursOf(ctx context.Context, r *view.Report) (*detail.Contours, error) {
	if r.Details == nil || !decisions.WereCalibrated(r) {
		return nil, nil
	}
	return r.Details.Contours(ctx)
}

// workedStepsOf returns the steps of the situation that a PDF works through, or nil.
func workedStepsOf(ctx context.Context, r *view.Report) (*detail.Worked, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if r.Details == nil {
		return nil, nil
	}
	return r.Details.Worked(worked.Index(r))
}

// whatIfTablesOf returns each situation's z and β for any factors, or nil.
func whatIfTablesOf(ctx context.Context, r *view.Report) (*detail.WhatIf, error) {
	if r.Details == nil || r.Current == nil {
		return nil, nil
	}
	return r.Details.WhatIf(ctx)
}
