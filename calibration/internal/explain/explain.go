// Package explain computes what a report shows beyond the figures of a result: one situation worked through, the
// contours of the objective, and the tables of the what-if sheet. Nothing is computed until a report asks for it.
package explain

import (
	"context"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/search"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/detail"
)

// mostSituations bounds the studies that get contours and a what-if sheet.
const mostSituations = 20_000

// An Explainer serves one result. It is safe for concurrent use.
type Explainer struct {
	runner *sets.Runner // only to make others from
	// governing has the case of each situation that the result ends with, in the combination that gave its β.
	governing []assess.Case
	hasRules  bool // that have sized those, where a family has any

	// These are nil where the result has none, and in a study too large to need them.
	current, final, calibrated *sets.Set
	search                     *search.Search
}

// Of returns the explainer of the outcomes that a result ends with.
func Of(r *sets.Runner, outcomes []*sets.Outcome) *Explainer {
	e := &Explainer{runner: r.Quietly(r.Model), governing: make([]assess.Case, len(outcomes))}
	for i, o := range outcomes {
		e.governing[i] = o.Assessment.Governing()
		e.hasRules = e.hasRules || o.Sizing.Governing != nil
	}
	return e
}

// OfSets is [Of] for a result with sets of factors. The search and its calibrated set are nil if there was none.
func OfSets(r *sets.Runner, current, final *sets.Set, s *search.Search, calibrated *sets.Set) *Explainer {
	e := Of(r, final.Outcomes)
	if len(final.Outcomes) <= mostSituations {
		e.current, e.final = current, final
		e.search, e.calibrated = s, calibrated
	}
	return e
}

// KeepsSets reports whether it needs the outcomes of the sets that it was given.
func (e *Explainer) KeepsSets() bool { return e.final != nil }

// newRunner returns one that nothing else uses.
func (e *Explainer) newRunner() *sets.Runner { return e.runner.For(e.runner.Model) }

// Contours returns nil if there are not two free factors, or the study is too large.
func (e *Explainer) Contours(ctx context.Context) (*detail.Contours, error) {
	if e.search == nil {
		return nil, nil
	}
	landscape, err := e.search.Landscape(ctx, e.calibrated)
	return (*detail.Contours)(landscape), err
}
