// Package calibration finds the factors that bring a study's design situations
// closest to its target reliability.
//
//  1. Each family is laid over the top level of the study, and its formulas are compiled.
//  2. Its table and grid are expanded into weighted situations.
//  3. For given factors, the rules size each situation, which gives z.
//  4. FORM gives β at that z, and the design point gives its derivatives by the factors.
//  5. A search within the factors' bounds and constraints minimises the objective, above any floor.
//  6. Every figure of the [Result] is computed afresh at the final factors, by the chosen method.
//  7. SORM and the full integral check those figures.
//
// Bad input gives an error of the type [study.Mistakes]. A study that is valid
// but has no trustworthy answer gives one that wraps [ErrNoAnswer]. A result
// has the same digits with any number of workers.
package calibration

import (
	"context"
	"errors"

	"github.com/codecalibration/calibrate/calibration/study"
)

// ErrNoAnswer is wrapped by the error for situations that cannot be sized or solved. Its message names them.
var ErrNoAnswer = errors.New("no trustworthy answer")

// Options change a study for one computation. The zero value changes nothing.
type Options struct {
	// Set gives factors other current values, and parameters other values, written as in a study.
	Set map[string]string
	// Target replaces the study's target, if it is not "".
	Target string
	// Code replaces the code of the study and of every family, if it is not "". A path is relative to the working folder.
	Code string
	// Method replaces the study's method, if it is not "": "form", "sorm" or "integral",
	// and for Analyse also "mc", "lhs", "is", "directional", "line" or "subset".
	Method string
	// Samples and COV stop a sampling method, whichever comes first. If both are 0, COV is 0.05.
	Samples int
	COV     float64
	// Seed replaces the study's seed, if it is not nil.
	Seed *uint64
	// Objective, BetaMin, Step and Pull replace the study's if they are not "", and Constraints are added to its own.
	Objective, BetaMin, Step, Pull string
	Constraints                    []string
	// By is how Design chooses design values: "design-point" (the default), "design-value" or "joint-point".
	By string
	// Firmness makes Run calibrate again under each assumption changed, and over the study's ranges.
	// Ranges adds to those, each as NAME=LOW:HIGH, and implies Firmness.
	Firmness bool
	Ranges   []string
	// Sweep, as NAME=FROM:TO:COUNT or NAME=A,B,C, makes Run calibrate again at each value.
	Sweep string
	// MaterialCurve makes Run find the least material for each of several floors.
	MaterialCurve bool
	// Aim replaces that of the study's time, if it is not "": "cumulative" or "yearly".
	Aim string
	// Workers is the number of goroutines; 0 means one for each processor.
	Workers int
	// Progress, if not nil, is told how much of each stage is done. Its calls do not overlap.
	Progress func(stage string, done, total int)
}

// A command is one of the four computations, by its name on the command line.
type command string

const (
	runCommand     command = "run"
	checkCommand   command = "check"
	designCommand  command = "design"
	analyseCommand command = "analyse"
)

// Run calibrates the factors that have bounds. It fills Current, Calibrated, and what the options ask for of
// Rounded and Decision. A floor that is out of reach is no error: the result has it under Unmet.
func Run(ctx context.Context, s *study.Study, options Options) (*Result, error) {
	return compute(ctx, s, options, runCommand, (*model).decide)
}

// Check gives the β of every situation under the current factors. It fills Current.
func Check(ctx context.Context, s *study.Study, options Options) (*Result, error) {
	return compute(ctx, s, options, checkCommand, func(m *model, r *Result) (err error) {
		r.Current, err = m.currentSet()
		return err
	})
}

// Design sizes each situation exactly to its target, and gives the partial factors of its design
// point; or it sizes by other design values, and gives the β that they deliver. It fills Situations.
func Design(ctx context.Context, s *study.Study, options Options) (*Result, error) {
	return compute(ctx, s, options, designCommand, func(m *model, r *Result) (err error) {
		if m.aimsAtCurrent() || m.floorIsCurrent {
			if _, err = m.currentSet(); err != nil {
				return err
			}
		}
		design, err := m.designMethod(r)
		if err == nil {
			r.Situations, err = m.describeAll("designing to the target", m.currentFactors(), design)
		}
		return err
	})
}

// Analyse gives the reliability of the limit state as it is written, with no sizing. It fills Situations.
func Analyse(ctx context.Context, s *study.Study, options Options) (*Result, error) {
	return compute(ctx, s, options, analyseCommand, func(m *model, r *Result) (err error) {
		r.Situations, err = m.describeAll("analysing", m.currentFactors(), (*bench).check)
		return err
	})
}

func compute(ctx context.Context, s *study.Study, options Options, c command, work func(*model, *Result) error) (*Result, error) {
	m, err := newModel(ctx, s, options, c)
	if err != nil {
		return nil, err
	}
	options.Progress = nil // a result does not keep it
	m, r, err := m.untilReviewed(func(m *model) (*Result, error) {
		r := &Result{Command: string(c), Study: s, Options: options}
		return r, work(m, r)
	})
	if err == nil && c == runCommand {
		err = m.tryChanges(r)
	}
	if err != nil {
		return nil, err
	}
	if err := m.checkAccuracy(r); err != nil {
		return nil, err
	}
	if err := m.followLives(r); err != nil {
		return nil, err
	}
	m.complete(r)
	return r, nil
}
