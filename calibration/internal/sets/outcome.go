package sets

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sizing"
	"github.com/codecalibration/calibrate/internal/num/tie"
)

// An Outcome is one situation, sized and assessed.
type Outcome struct {
	sizing.Sizing
	assess.Assessment
	// More is nil for most situations, since it is too costly to have for all.
	More *More
}

// More is what is known of an outcome beyond its β. Each part is nil unless it applies.
type More struct {
	Life *assess.Life
	// BetaWithout is the β of the same structure without the conditions, or NaN if it has none.
	BetaWithout *float64
	Sensitivity *assess.Sensitivity
	Sweep       assess.Sweep
}

// Situation returns the one that it is the outcome of.
func (o *Outcome) Situation() *model.Situation { return o.Case.Situation }

// SizesMayJump reports whether other sizes would have met the rules as well.
func (o *Outcome) SizesMayJump() bool {
	return o.Sizing.Governing != nil && o.Sizing.Governing.IsAmbiguous
}

func (o *Outcome) more() *More {
	if o.More == nil {
		o.More = &More{}
	}
	return o.More
}

// Check sizes a situation by its rules, if it has any, and assesses it.
func (w *Worker) Check(ctx context.Context, s *model.Situation, factors []float64) (*Outcome, error) {
	sized, err := w.Sizer.Size(s, factors)
	if err != nil {
		return nil, err
	}
	assessment, err := w.Assessor.Assess(ctx, assess.Case{Situation: s, Factors: factors, Sizes: sized.Sizes})
	if err != nil {
		return nil, err
	}
	return &Outcome{Sizing: sized, Assessment: assessment}, nil
}

// CheckAll returns the outcome of every situation. The outcomes keep the factors, which must not change afterwards.
func (r *Runner) CheckAll(ctx context.Context, stage string, factors []float64) ([]*Outcome, error) {
	outcomes := make([]*Outcome, len(r.Model.Situations))
	return outcomes, r.All(ctx, stage, func(w *Worker, s *model.Situation) (err error) {
		outcomes[s.Index], err = w.Check(ctx, s, factors)
		return err
	})
}

// Analyse returns the outcome of every situation under the current factors, with its sensitivities.
func (r *Runner) Analyse(ctx context.Context) ([]*Outcome, error) {
	factors := r.Model.CurrentFactors()
	outcomes := make([]*Outcome, len(r.Model.Situations))
	return outcomes, r.All(ctx, "analysing", func(w *Worker, s *model.Situation) error {
		o, err := w.Check(ctx, s, factors)
		if err != nil {
			return err
		}
		outcomes[s.Index] = o
		sensitivity, err := w.Assessor.Sensitivity(ctx, &o.Assessment)
		if err != nil || sensitivity == nil {
			return err
		}
		o.more().Sensitivity = sensitivity
		if len(outcomes) == 1 { // a grid is a sweep already
			o.More.Sweep, err = w.Assessor.SweepMostSensitive(ctx, o.Case, sensitivity)
		}
		return err
	})
}

// FollowLives adds the years, and β without the conditions, to the same situations in each list of outcomes: those
// that are lowest in the last list.
func (r *Runner) FollowLives(ctx context.Context, lists [][]*Outcome) error {
	most := 24
	if r.Model.Method.Name != model.FORM {
		most = 4
	}
	last := lists[len(lists)-1]
	places := r.Model.SituationsWith(func(f *model.CompiledFamily) bool { return assess.TraitsOf(f).HasHistory })
	places = tie.Ascending(places, func(i int) float64 { return last[i].Beta })
	places = places[:min(len(places), most)]
	slices.Sort(places)

	for _, outcomes := range lists {
		err := r.Some(ctx, "following the years", places, func(w *Worker, s *model.Situation) error {
			return w.followLife(ctx, outcomes[s.Index], r.Model.Goal.TargetOf(s))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *Worker) followLife(ctx context.Context, o *Outcome, target float64) (err error) {
	if o.Given != nil {
		without := o.Case
		without.WithoutConditions = true
		assessment, err := w.Assessor.Assess(ctx, without)
		if err != nil {
			assessment.Beta = math.NaN()
		}
		o.more().BetaWithout = &assessment.Beta
	}
	o.more().Life, err = w.Assessor.Life(ctx, &o.Assessment, target)
	return err
}

// Find returns the first outcome that has a property, or nil, and words that say in a message where those are.
// A situation counts once, whichever of the lists has it so.
func Find(lists [][]*Outcome, has func(*Outcome) bool) (first *Outcome, where string) {
	count := 0
	for i := range lists[0] {
		for _, outcomes := range lists {
			if has(outcomes[i]) {
				first = cmp.Or(first, outcomes[i])
				count++
				break
			}
		}
	}
	switch {
	case first == nil || len(lists[0]) == 1:
		return first, ""
	case count == 1:
		return first, fmt.Sprintf(" in %q", first.Situation().ID)
	}
	return first, fmt.Sprintf(" in %d situations, such as %q", count, first.Situation().ID)
}
