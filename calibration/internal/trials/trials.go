// Package trials calibrates changed studies, to show how firm the factors are: with each assumption lowered and raised,
// over the user's ranges, along a sweep, and for the least material at each of several floors.
//
// A trial is only another model, which goes through the same search and the same assessments as the study itself.
package trials

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/accuracy"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/search"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/tie"
)

// A Trial is a calibration with one input At some value. If there is none, Failure says why.
type Trial struct {
	At float64
	sets.Brief
	// AtBound names the free factors that a bound decides here, but not in the calibrated set.
	AtBound []string
	Failure string
}

// An Assumption is an input with the factors that it leads to at a lower and at a higher value.
// Package calibration describes the fields.
type Assumption struct {
	Kind, Name, Where string
	Low, High         Trial
	Move              float64
}

// Findings are those of all trials. Each part is empty unless it was asked for.
type Findings struct {
	// Assumptions and Ranges are ranked by how far they move a factor. Lowest and Highest are the ends of the interval
	// of each factor that is shown, when the ranges act together.
	Assumptions, Ranges []Assumption
	Lowest, Highest     []float64

	Swept         string
	Sweep         []Trial
	MaterialCurve []Trial

	// Warnings has those of the study first.
	Warnings model.Warnings
}

// A Calibration is that of the study as it stands.
type Calibration struct {
	Runner     *sets.Runner
	Search     *search.Search
	Calibrated *sets.Set
	Warnings   model.Warnings
}

// A trier runs the trials of one calibration.
type trier struct {
	Findings
	ctx   context.Context
	plan  *Plan
	base  Calibration
	model *model.Model
	// calibrated is the base's set in brief.
	calibrated sets.Brief
}

// Run makes the trials of a plan.
func (p *Plan) Run(ctx context.Context, base Calibration) (*Findings, error) {
	t := &trier{ctx: ctx, plan: p, base: base, model: base.Runner.Model, calibrated: base.Calibrated.Brief()}
	t.Warnings = slices.Clone(base.Warnings)
	for _, step := range []func() error{t.testAssumptions, t.tryRanges, t.sweep, t.traceMaterial} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return &t.Findings, nil
}

// calibrate leaves out any rounding. If current is nil, it computes the model's own.
func (t *trier) calibrate(m *model.Model, current *sets.Set) (*sets.Set, error) {
	runner := t.base.Runner.Quietly(m)
	if current == nil {
		var err error
		current, err = runner.Current(t.ctx)
		if err != nil {
			return nil, err
		}
		runner = runner.For(current.Model)
	}
	s, err := search.New(t.ctx, runner, current)
	if err != nil {
		return nil, err
	}
	return s.Calibrate()
}

// trialOf turns the lack of an answer into a trial that says so. Any other error stays one.
func (t *trier) trialOf(at float64, set *sets.Set, err error) (Trial, error) {
	if errors.Is(err, sets.ErrNoAnswer) {
		none := math.NaN()
		summary := sets.Summary{Beta: sets.Statistics{Mean: none, Std: none, Min: none, Max: none}, Material: none}
		return Trial{At: at, Brief: sets.Brief{Summary: summary, Objective: none}, Failure: err.Error()}, nil
	}
	if err != nil {
		return Trial{}, err
	}
	for _, warning := range accuracy.TimeDoubts([][]*sets.Outcome{set.Outcomes}) {
		if !t.Warnings.Has(warning.Code) {
			t.Warnings.Add(warning.Code, "with an input changed, %s", warning.Message)
		}
	}
	return Trial{At: at, Brief: set.Brief()}, nil
}

// valueOf returns that of a factor, or NaN.
func valueOf(b sets.Brief, factor string) float64 {
	if i := slices.Index(b.Names, factor); i >= 0 {
		return b.Factors[i]
	}
	return math.NaN()
}

// noteLimits warns if a bound or a missed floor makes a trial's factors look firmer than they are. One factor may be
// held on purpose.
func (t *trier) noteLimits(trial *Trial, held string) {
	for _, f := range t.model.Factors {
		value := valueOf(trial.Brief, f.Name)
		isAtBound := f.IsFree() && (value == f.Min || value == f.Max)
		if isAtBound && f.Name != held && value != valueOf(t.calibrated, f.Name) {
			trial.AtBound = append(trial.AtBound, f.Name)
			t.Warnings.Add("trial-limited", "%s reaches its bound of %g when an input is changed, "+
				"so it would move further than is shown; widen its bounds", f.Name, value)
		}
	}
	if trial.Failure == "" && !trial.IsMet && t.base.Calibrated.MeetsFloor() {
		t.Warnings.Add("trial-limited", "the floor is out of reach when some inputs are changed; "+
			"the factors shown for those are the best for a lower floor")
	}
}

// withMove fills in the largest change in a factor.
func (t *trier) withMove(a Assumption) Assumption {
	for _, side := range []Trial{a.Low, a.High} {
		for i, value := range side.Factors {
			if move := math.Abs(value - t.calibrated.Factors[i]); move > a.Move {
				a.Move = move
			}
		}
	}
	return a
}

// rank puts the largest move first. Moves that tie keep their order.
func (t *trier) rank(assumptions []Assumption) {
	copy(assumptions, tie.Descending(assumptions, func(a Assumption) float64 { return a.Move }))
	hasFailed := func(a Assumption) bool { return a.Low.Failure != "" || a.High.Failure != "" }
	if i := slices.IndexFunc(assumptions, hasFailed); i >= 0 {
		t.Warnings.Add("no-trial", "there is no calibration with the %s of %s changed, so its effect is left out",
			assumptions[i].Kind, assumptions[i].Name)
	}
}
