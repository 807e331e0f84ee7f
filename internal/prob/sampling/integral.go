package sampling

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/sorm"
)

// A Demand is what is asked of an integral.
type Demand struct {
	// Tolerance bounds three standard errors of β.
	Tolerance float64
	// Work bounds the evaluations of each estimator, times the number of dimensions plus 10.
	Work int
	// IsThorough makes it search further, and use its most general estimator even where the surface looks simple.
	IsThorough bool
}

// Full is the demand for a result.
func Full(isThorough bool) Demand {
	return Demand{Tolerance: 0.005, Work: 400_000_000, IsThorough: isThorough}
}

// Check is the demand for a check of another method.
var Check = Demand{Tolerance: 0.015, Work: 30_000_000}

// An ImpreciseError has the tolerance that an integral missed, and roughly its β.
type ImpreciseError struct{ Tolerance, Beta float64 }

func (e *ImpreciseError) Error() string {
	return fmt.Sprintf("the integral did not reach ±%g in β; it is roughly %.2f, "+
		"and the method subset gives an estimate with its interval", e.Tolerance, e.Beta)
}

// An integration is an event with what is asked of its probability.
type integration struct {
	*event
	Demand
}

// Integral estimates the whole probability. It chooses the estimator by the problem, and confirms
// the result with an independent one. Rather than miss the tolerance, it returns an error.
//
//	the problem                              the estimator                 confirmed by
//	one design point, and gently curved      line sampling                 importance sampling
//	Pf from 0.08 to 0.92                     crude Monte Carlo             Latin hypercube sampling
//	any other                                adaptive importance sampling  subset simulation or directional sampling
func Integral(ctx context.Context, p Problem, d Demand) (Estimate, error) {
	const lineWorkDivisor = 20
	in := integration{event: newEvent(ctx, p), Demand: d}

	var lines statistics
	if shape := in.gentleShape(); shape != nil {
		in.isSurvival = shape.Beta < 0
		lines = in.lineSampling(in.precisionRule(lineWorkDivisor), shape, false)
		check, isConfirmed := in.confirmLines(lines, shape)
		if isConfirmed {
			return in.conclude(lines, check)
		}
	}
	linesAreOfSurvival := in.isSurvival

	result, check, err := in.general()
	if err != nil && in.err == nil {
		return Estimate{}, err
	}

	// Lines are the more precise, if the general estimator found nothing that they miss.
	if lines.stop == StoppedAtPrecision && linesAreOfSurvival == in.isSurvival {
		areMorePrecise := lines.standardError() < result.standardError()/2
		agree := math.Abs(lines.mean()-result.mean()) < 2.5*result.standardError()
		if areMorePrecise && agree {
			return in.conclude(lines, result)
		}
	}
	return in.conclude(result, check)
}

// precisionRule returns the rule that meets the tolerance, with some of the work. It aims at five
// standard errors within the tolerance where it is thorough, and at three and a half elsewhere.
func (in integration) precisionRule(workDivisor int) stoppingRule {
	standardErrors := 3.5
	if in.IsThorough {
		standardErrors = 5
	}
	return stoppingRule{
		evaluations: in.evaluationsFor(in.Work) / workDivisor,
		allowedError: func(p float64) float64 { // δp = φ(β)·δβ
			return in.Tolerance / standardErrors * gauss.PDF(gauss.Quantile(p))
		},
		reportsProgress: true,
	}
}

// confirmLines reports whether the result of line sampling can stand without the general estimator. It can if a wide
// search finds no failure far from the design point, and a short run of importance sampling, the check, agrees.
func (in integration) confirmLines(lines statistics, shape *sorm.Shape) (check statistics, isConfirmed bool) {
	const (
		checkSamples = 2048
		maxRatio     = 1.3
	)
	if lines.stop != StoppedAtPrecision || in.IsThorough {
		return check, false
	}

	m := in.newMixture()
	far := in.farSeeds(1, &in.Points[0])
	if !m.covers(far) && !in.densityOfLines(shape).covers(far) {
		return check, false
	}

	check = m.importanceSampling(stoppingRule{samples: checkSamples})
	return check, check.mean() < maxRatio*lines.mean() && discrepancy(lines, check) < 1
}

// densityOfLines returns the mixture that samples where the lines do that follow a shape.
func (in integration) densityOfLines(shape *sorm.Shape) *mixture {
	m := in.newMixture()
	m.components = []*component{newComponent(in.Points[0].U, shape.Axes, conditionalStds(shape), 1)}
	m.normaliseShares()
	return m
}

// general estimates the probability with no need of a design point. A pilot run shows whether the event is rare.
func (in integration) general() (result, check statistics, err error) {
	const (
		pilotSamples = 2048
		checkSamples = 25_000
		rare         = 0.08
	)
	in.isSurvival = false
	pilot := in.crudeMonteCarlo(stoppingRule{samples: pilotSamples})
	in.isSurvival = pilot.mean() > 0.5

	if min(pilot.mean(), 1-pilot.mean()) > rare {
		result = in.crudeMonteCarlo(in.precisionRule(1))
		check = in.latinHypercube(stoppingRule{samples: checkSamples})
		return result, check, in.verify(result, check)
	}
	return in.rareEvent()
}

// rareEvent fits a mixture to points of the event, and samples it. An attempt that is
// not confirmed is followed by one with twice the effort in searching, and more samples.
func (in integration) rareEvent() (result, check statistics, err error) {
	m := in.newMixture()
	effort := 1
	maxRounds := 12
	workDivisors := []int{16, 4, 1} // one for each attempt
	if in.IsThorough {
		effort = 4
	} else if in.Tolerance > 0.01 { // a check must stay cheap, even if it then has no answer
		maxRounds = 4
		workDivisors = []int{4, 1}
		m.maxComponents = 48
	}

	for attempt, workDivisor := range workDivisors {
		seeds, subset := in.subsetSeeds(effort)
		far := in.farSeeds(effort, nil)
		if len(seeds)+len(far)+len(in.designPoints()) == 0 {
			return result, check, in.nothingFound()
		}

		m.probability = max(m.probability, subset.mean())
		if attempt == 0 && len(seeds) > 0 {
			m.fitToSeeds(seeds)
		}
		m.explore(seeds, far, effort, maxRounds)

		result = m.importanceSampling(in.precisionRule(workDivisor * (1 + m.weightCost())))
		check = in.chooseCheck(result, subset, effort)
		err = in.verify(result, check)
		if err == nil && (in.IsThorough || m.hasManyComponents()) {
			err = in.verifyCoverage(m, result, effort)
		}
		if err == nil || in.err != nil {
			break
		}
		effort *= 2
	}
	return result, check, err
}

// explore adapts the mixture to the seeds. Where a search turns up further regions there are
// probably more, so it searches again for as long as the mixture grows.
func (m *mixture) explore(seeds, far [][]float64, effort, maxRounds int) {
	const componentsPerEffort = 24
	known := -1
	for round := 0; round < maxRounds && len(m.components) > known; round++ {
		known = len(m.components)
		if round > 0 {
			far = m.farSeeds(effort*(1+known/componentsPerEffort), nil)
		}
		m.cover(append(far, seeds...))
		m.adapt(effort)
	}
	m.adapt(effort)
	m.adapt(effort)
}

// chooseCheck returns the estimate that the result is to be held against: that of subset simulation, unless that
// lets the result pass and, in a few dimensions, directional sampling gives a better or a stricter one.
func (in integration) chooseCheck(result, subset statistics, effort int) statistics {
	const fewDimensions = 5
	if in.Dimensions > fewDimensions || !(discrepancy(subset, result) < 1) {
		return subset
	}

	rays := in.directionalSampling(stoppingRule{samples: 128 * effort * min(effort, 4)}, false)
	hasLowerCOV := rays.mean() > 0 && rays.standardError()*subset.mean() <= subset.standardError()*rays.mean()
	refutesResult := discrepancy(rays, result) > 1
	subsetIsTooLow := discrepancy(result, subset) > 1
	if hasLowerCOV || refutesResult || subsetIsTooLow {
		return rays
	}
	return subset
}

// verify returns why a result cannot be reported, or nil. An estimator that misses
// a region is too low, so a check that is clearly higher refutes it.
func (in integration) verify(result, check statistics) error {
	p := result.mean()
	if err := in.requireInRange(p); err != nil {
		return err
	}
	switch {
	case !(p > 0 && p < 1):
		return in.nothingFound()
	case discrepancy(check, result) > 1:
		return fmt.Errorf("the integral is not confirmed: %s gives β = %.3f, and %s gives %.3f",
			result.estimator, in.beta(p), check.estimator, in.beta(check.mean()))
	case result.betaError() > in.Tolerance || !result.isVarianceReliable():
		return &ImpreciseError{Tolerance: in.Tolerance, Beta: in.beta(p)}
	}
	return nil
}

// verifyCoverage tests the mixture on fresh seeds, which show what it has not learnt.
// If it misses too many, they are added to it for the next attempt.
func (in integration) verifyCoverage(m *mixture, result statistics, effort int) error {
	seeds, _ := in.subsetSeeds(effort)
	if m.unreachedShare(seeds, result.samples) > 2*in.Tolerance {
		m.cover(seeds)
		return fmt.Errorf("the integral is not confirmed: failure has more separate regions than it can follow; "+
			"β is at most %.2f", in.beta(result.mean()))
	}
	return nil
}

// conclude returns the estimate of a result, with its check.
func (in integration) conclude(result, check statistics) (Estimate, error) {
	estimate, err := in.estimate(result)
	estimate.BetaError = result.betaError()
	estimate.CheckedBy = check.estimator
	estimate.CheckBeta = in.beta(check.mean())
	return estimate, err
}

func (in integration) nothingFound() error {
	if in.isSurvival {
		return errors.New("the integral found no values of the variables that make g > 0; " +
			"the structure may be certain to fail")
	}
	return NoFailureError("the integral found no values of the variables that make g ≤ 0 " +
		"with a probability that can be computed; the structure may be unable to fail")
}
