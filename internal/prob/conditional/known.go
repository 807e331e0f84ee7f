package conditional

import (
	"context"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// A denominator is the probability of all that is known at the start of a window.
type denominator struct {
	probability   float64
	relativeError float64 // three standard errors
	// conditions is the probability of the conditions alone, or NaN if that was not needed.
	conditions float64
}

// sampleKnown integrates the denominator, to a relative error of about half the tolerance.
func (s Sampler) sampleKnown(ctx context.Context, e windowEvents, tolerance float64) (denominator, error) {
	if e.From == 0 && len(s.Conditions) == 0 {
		return denominator{probability: 1, conditions: 1}, nil
	}
	held, lost := e.knownByFORM()

	// Early failure is mostly rare, and then far quicker to estimate by itself than within the whole.
	isSplit := lost < held/4
	whole := intersection{}
	if !isSplit {
		whole.Window = e.Window
		held -= lost
	}
	allowed := tolerance / 2 * held
	p, absolute, err := s.samplePart(ctx, whole, nil, held, allowed)
	if err != nil {
		return denominator{}, err
	}
	conditions := math.NaN()
	if whole.isOfConditionsAlone() {
		conditions = p
	}

	if isSplit {
		earlyFailure := intersection{Window: Window{To: e.From}, hasFailure: true}
		early, earlyError, err := s.samplePart(ctx, earlyFailure, e.early.points(), lost, allowed)
		if err != nil {
			return denominator{}, err
		}
		p -= early
		absolute = math.Hypot(absolute, earlyError)
	}
	return denominator{probability: p, relativeError: absolute / p, conditions: conditions}, s.requirePossible(p)
}

// knownByFORM returns the probability that the conditions hold, and that they do and the structure fails before the
// window. Both are NaN if FORM has no answer.
func (e windowEvents) knownByFORM() (held, lost float64) {
	if e.late.linearised == nil {
		return math.NaN(), math.NaN()
	}
	held, _ = e.known.probability(system.UsualTolerance)
	lost, _ = e.early.probability(system.UsualTolerance)
	return held, lost
}

// sampleConditions returns the probability of the conditions alone, or NaN if the integral has no answer.
func (s Sampler) sampleConditions(ctx context.Context, e windowEvents, tolerance float64) float64 {
	if len(s.Conditions) == 0 {
		return 1
	}
	held, _ := e.knownByFORM()
	p, _, err := s.samplePart(ctx, intersection{}, nil, held, tolerance/2*held)
	if err != nil {
		return math.NaN()
	}
	return p
}

// samplePart returns the probability of an intersection and its error, which is to stay within what is allowed.
// rough is FORM's probability, or NaN. It stands for a part that is too near 0 or 1 to matter.
func (s Sampler) samplePart(ctx context.Context, part intersection, near []form.Point, rough, allowed float64) (
	p, absoluteError float64, err error,
) {
	if min(rough, 1-rough) < allowed/100 {
		share, isRefuted := s.refuteCertainty(ctx, part)
		if !isRefuted {
			return rough, 0, nil
		}
		rough = share
	}

	p, absoluteError, err = s.integratePart(ctx, part, near, rough, allowed)
	if err == nil && absoluteError > allowed { // the rough probability was far off
		return s.integratePart(ctx, part, near, p, allowed)
	}
	return p, absoluteError, err
}

// refuteCertainty tries conditions that FORM takes as all but certain, which it can do wrongly if they are strongly
// curved. It returns the share of some samples that meet them, and false if all do.
func (s Sampler) refuteCertainty(ctx context.Context, part intersection) (share float64, isRefuted bool) {
	const samples = 2048 // if all meet them, the probability is above 0.9985 by the rule of three
	if !part.isOfConditionsAlone() || len(s.Conditions) == 0 {
		return 0, false
	}
	estimate, err := sampling.Sample(ctx, s.partProblem(part, nil), "mc", sampling.Goal{Samples: samples})
	return estimate.Pf, err == nil
}

// integratePart turns the error that is allowed into a tolerance in β, by δp = φ(β)·δβ at the rough probability.
func (s Sampler) integratePart(ctx context.Context, part intersection, near []form.Point, rough, allowed float64) (
	p, absoluteError float64, err error,
) {
	const loosest = 0.1 // in β
	demand := sampling.Full(false)
	if math.IsNaN(rough) {
		demand.Tolerance /= 2
	} else {
		demand.Tolerance = min(allowed/gauss.PDF(gauss.Quantile(rough)), loosest)
	}
	estimate, err := sampling.Integral(ctx, s.partProblem(part, near), demand)
	if err != nil {
		return 0, 0, fmt.Errorf("for the probability of what is known, %w", err)
	}
	return estimate.Pf, estimate.BetaError * gauss.PDF(estimate.Beta), nil
}

// partProblem has other random numbers than the numerator, so that their errors are independent.
func (s Sampler) partProblem(part intersection, near []form.Point) sampling.Problem {
	problem := s.problemOf(part, near)
	problem.Stream = ^problem.Stream
	problem.Progress = nil
	return problem
}
