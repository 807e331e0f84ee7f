package calibration

import (
	"context"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/accuracy"
	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/compile"
	"github.com/codecalibration/calibrate/calibration/internal/design"
	"github.com/codecalibration/calibrate/calibration/internal/explain"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/internal/search"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/internal/trials"
	"github.com/codecalibration/calibrate/calibration/study"
)

// A computation is one command at work, with what it has found so far. A part is nil unless the command has it.
type computation struct {
	command resolve.Command
	options Options
	// runner's model has the targets as numbers, once the current factors have been computed.
	runner   *sets.Runner
	warnings model.Warnings

	current, calibrated *sets.Set
	search              *search.Search
	rounding            *search.Rounding
	findings            *trials.Findings

	designs *design.Designs
	// outcomes are those of a command that has no sets.
	outcomes []*sets.Outcome

	checks *accuracy.Checks
}

func compute(ctx context.Context, s *study.Study, options Options, command resolve.Command,
	work func(*computation, context.Context) error,
) (*Result, error) {
	c := &computation{command: command, options: options}
	m, err := compile.Study(ctx, s, c.modelOptions(), assess.Refusals)
	if err != nil {
		return nil, err
	}
	c.runner = sets.NewRunner(m, options.Workers, options.Progress)
	c.warn(m.Warnings)

	if err := work(c, ctx); err != nil {
		return nil, err
	}
	if err := c.checkAccuracy(ctx); err != nil {
		return nil, err
	}
	return c.result(), nil
}

func (c *computation) modelOptions() resolve.Options {
	o := c.options
	return resolve.Options{
		Command:       c.command,
		Set:           o.Set,
		Target:        o.Target,
		Code:          o.Code,
		Aim:           o.Aim,
		Method:        o.Method,
		Samples:       o.Samples,
		COV:           o.COV,
		Seed:          o.Seed,
		Objective:     o.Objective,
		BetaMin:       o.BetaMin,
		Step:          o.Step,
		Pull:          o.Pull,
		Constraints:   o.Constraints,
		MaterialCurve: o.MaterialCurve,
	}
}

func (c *computation) warn(warnings model.Warnings) {
	for _, w := range warnings {
		c.warnings.Add(w.Code, "%s", w.Message)
	}
}

func (c *computation) check(ctx context.Context) (err error) {
	c.current, err = c.runner.Current(ctx)
	if err != nil {
		return err
	}
	c.runner = c.runner.For(c.current.Model)
	reversal, err := accuracy.Reversal(ctx, c.runner, c.current.Outcomes)
	c.warn(reversal)
	return err
}

func (c *computation) run(ctx context.Context) error {
	request := trials.Request{Firmness: c.options.Firmness, Ranges: c.options.Ranges, Sweep: c.options.Sweep}
	plan, err := trials.NewPlan(ctx, c.runner.Model, c.modelOptions(), request)
	if err != nil {
		return err
	}
	c.warn(plan.Warnings)
	if err := c.check(ctx); err != nil {
		return err
	}
	if err := c.calibrate(ctx); err != nil {
		return err
	}
	c.warn(c.search.Warnings(c.calibrated))
	c.warn(accuracy.TimeDoubts(c.lists()))

	base := trials.Calibration{Runner: c.runner, Search: c.search, Calibrated: c.calibrated, Warnings: c.warnings}
	c.findings, err = plan.Run(ctx, base)
	if err == nil {
		c.warn(c.findings.Warnings)
	}
	return err
}

// calibrate rounds too, if the goal has a step.
func (c *computation) calibrate(ctx context.Context) (err error) {
	c.search, err = search.New(ctx, c.runner, c.current)
	if err != nil {
		return err
	}
	c.current = c.search.Current()
	c.calibrated, err = c.search.Calibrate()
	if err != nil || math.IsNaN(c.runner.Model.Goal.Step) {
		return err
	}
	c.rounding, err = c.search.Round(c.calibrated)
	if err == nil {
		c.calibrated = c.rounding.Calibrated
	}
	return err
}

func (c *computation) design(ctx context.Context) (err error) {
	if c.runner.Model.Goal.FollowsCurrent() {
		if err := c.check(ctx); err != nil {
			return err
		}
		c.current = nil // which has only given the goal its numbers
	}
	c.designs, err = design.All(ctx, c.runner, c.options.By)
	if err == nil {
		c.outcomes = c.designs.Outcomes()
		c.warn(c.designs.Warnings)
	}
	return err
}

func (c *computation) analyse(ctx context.Context) (err error) {
	c.outcomes, err = c.runner.Analyse(ctx)
	return err
}

func (c *computation) rounded() *sets.Set {
	if c.rounding == nil {
		return nil
	}
	return c.rounding.Rounded
}

// sets returns each set of factors once. The result ends with the last.
func (c *computation) sets() []*sets.Set {
	all := []*sets.Set{c.current, c.calibrated, c.rounded()}
	return slices.Compact(slices.DeleteFunc(all, func(set *sets.Set) bool { return set == nil }))
}

// lists returns the outcomes of each set, or the only ones. The result ends with the last.
func (c *computation) lists() (lists [][]*sets.Outcome) {
	if c.current == nil {
		return [][]*sets.Outcome{c.outcomes}
	}
	for _, set := range c.sets() {
		lists = append(lists, set.Outcomes)
	}
	return lists
}

// checkAccuracy does what all commands share: the default check, the years, and the warnings of doubtful outcomes.
func (c *computation) checkAccuracy(ctx context.Context) (err error) {
	m, lists := c.runner.Model, c.lists()
	c.warn(accuracy.TimeDoubts(lists))
	c.checks, err = accuracy.Check(ctx, c.runner, lists[len(lists)-1])
	if err != nil {
		return err
	}
	c.warn(c.checks.Warnings)
	if m.Method.Name == model.FORM || m.Method.Name == model.SORM || c.command == resolve.Design {
		c.warn(accuracy.DesignPointDoubts(lists))
	}
	c.warn(accuracy.Doubts(m, lists))
	return c.runner.FollowLives(ctx, lists)
}

func (c *computation) explainer() *explain.Explainer {
	if c.current == nil {
		return explain.Of(c.runner, c.outcomes)
	}
	all := c.sets()
	return explain.OfSets(c.runner, c.current, all[len(all)-1], c.search, c.calibrated)
}
