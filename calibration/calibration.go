// Package calibration finds the factors that bring a study's design situations
// closest to its target reliability.
//
//  1. The study is compiled into a model, whose families are expanded into weighted situations.
//  2. For given factors, the rules size each situation, which gives z.
//  3. Each sized situation is assessed, which gives a verified β by the chosen method.
//  4. A search within the factors' bounds and constraints minimises the objective, above any floor.
//  5. Trials repeat that for changed studies, and SORM and the full integral check the outcome.
//  6. What was found is converted into a [Result].
//
// docs/architecture.md names the package under internal that takes each step.
//
// Bad input gives an error of the type [study.Mistakes]. A study that is valid
// but has no trustworthy answer gives one that wraps [ErrNoAnswer]. A result
// has the same digits with any number of workers.
package calibration

import (
	"context"

	"github.com/codecalibration/calibrate/calibration/internal/resolve"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/study"
)

// ErrNoAnswer is wrapped by the error for situations that cannot be sized or solved. Its message names them.
var ErrNoAnswer = sets.ErrNoAnswer

// Options change a study for one computation. The zero value changes nothing.
type Options struct {
	// Set gives factors other current values, and parameters other values, written as in a study.
	Set map[string]string
	// Target replaces the study's target, if it is not "".
	Target string
	// Code replaces the code of the study and of every family, if it is not "".
	// A path is relative to the working folder.
	Code string
	// Method replaces the study's method, if it is not "": "form", "sorm" or "integral",
	// and for Analyse also "mc", "lhs", "is", "directional", "line" or "subset".
	Method string
	// Samples and COV stop a sampling method, whichever comes first. If both are 0, COV is 0.05.
	Samples int
	COV     float64
	// Seed replaces the study's seed, if it is not nil.
	Seed *uint64
	// Objective, BetaMin, Step and Pull replace the study's if they are not "".
	// Constraints are added to its own.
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

// Run calibrates the factors that have bounds. It fills Current, Calibrated, and what the options ask for of
// Rounded and Decision. A floor that is out of reach is no error: the result has it under Unmet.
func Run(ctx context.Context, s *study.Study, options Options) (*Result, error) {
	return compute(ctx, s, options, resolve.Run, (*computation).run)
}

// Check gives the β of every situation under the current factors. It fills Current.
func Check(ctx context.Context, s *study.Study, options Options) (*Result, error) {
	return compute(ctx, s, options, resolve.Check, (*computation).check)
}

// Design sizes each situation exactly to its target, and gives the partial factors of its design
// point; or it sizes by other design values, and gives the β that they deliver. It fills Situations.
func Design(ctx context.Context, s *study.Study, options Options) (*Result, error) {
	return compute(ctx, s, options, resolve.Design, (*computation).design)
}

// Analyse gives the reliability of the limit state as it is written, with no sizing. It fills Situations.
func Analyse(ctx context.Context, s *study.Study, options Options) (*Result, error) {
	return compute(ctx, s, options, resolve.Analyse, (*computation).analyse)
}
