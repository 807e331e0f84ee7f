// Package sampling estimates a probability of failure from random samples in the standard normal space.
//
// Every method takes the same steps:
//
//  1. Choose the event to estimate: failure, or survival if that is the rarer.
//  2. Draw independent values whose mean is the probability of that event. One value may stand for one
//     sample, a pair of lines, a Latin hypercube or a whole run of subset simulation.
//  3. Average them until the standard error is small enough, or the samples are spent.
//
// [Sample] runs one method. [Integral] chooses the method itself, and confirms the result with another.
//
// Each batch of values has random numbers of its own, so the same seed gives the same digits with any number
// of workers. Lemaire (2009), Structural Reliability, chapter 8, introduces most of the methods.
package sampling

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A Problem is a limit state with what is known of it.
type Problem struct {
	Dimensions int
	// Copies holds the limit state once for each goroutine that may be used.
	Copies []form.LimitState
	// Points are the design points, the nearest first. There are none if FORM failed.
	Points []form.Point
	// Hints are surfaces near which further failure may lie. They share the goroutine of the first copy.
	Hints []form.LimitState
	// IsSmooth is true if the limit state is known to have no kink or jump.
	IsSmooth bool

	Seed, Stream uint64
	// Progress, if not nil, is told the share of the work that is done.
	Progress func(share float64)
}

// The reasons for which sampling stops.
const (
	StoppedAtPrecision = "precision"
	StoppedAtLimit     = "samples"
)

// An Estimate counts a sample at which the limit state is undefined as a failure.
type Estimate struct {
	Estimator      string
	Pf, Beta, COV  float64
	Interval       [2]float64 // of Pf, at 95 %
	Stop           string
	Samples        int
	Evaluations    int
	UndefinedCount int

	// These are set by [Integral]: three standard errors of Beta, and the estimator that confirmed it.
	BetaError float64
	CheckedBy string
	CheckBeta float64
}

// A Goal says when to stop. With only Samples, exactly so many are taken. With neither, COV is 5 %.
type Goal struct {
	Samples int
	COV     float64
}

// Methods are the names that [Sample] takes.
var Methods = []string{"mc", "lhs", "is", "directional", "line", "subset"}

// ErrNeedsDesignPoint is returned by the methods that build on FORM, when it has failed.
var ErrNeedsDesignPoint = errors.New("this method starts from a design point; " +
	"the methods integral, subset, directional and mc need none")

// A NoFailureError says that no failure was seen.
type NoFailureError string

func (e NoFailureError) Error() string { return string(e) }

// Sample estimates Pf by one of the Methods.
func Sample(ctx context.Context, p Problem, method string, goal Goal) (Estimate, error) {
	const adaptations = 3 // of the density of importance sampling
	if (method == "is" || method == "line") && len(p.Points) == 0 {
		return Estimate{}, ErrNeedsDesignPoint
	}

	e := newEvent(ctx, p)
	rule := e.ruleFor(goal)
	var s statistics
	switch method {
	case "mc":
		s = e.crudeMonteCarlo(rule)
	case "lhs":
		s = e.latinHypercube(rule)
	case "subset":
		s = e.subsetSimulation(rule)
	case "directional":
		e.isSurvival = e.looksLikely()
		if err := e.requireVisible(method, e.radii()); err != nil {
			return Estimate{}, err
		}
		s = e.directionalSampling(rule, true)
	case "is":
		e.isSurvival = e.looksLikely()
		m := e.newMixture()
		for range adaptations {
			m.adapt(1)
		}
		s = m.importanceSampling(rule)
	case "line":
		e.isSurvival = p.Points[0].Beta < 0
		shape := e.gentleShape()
		if err := e.requireVisible(method, e.lineGrid(shape)); err != nil {
			return Estimate{}, err
		}
		s = e.lineSampling(rule, shape, true)
	default:
		return Estimate{}, fmt.Errorf("unknown sampling method %q", method)
	}
	return e.estimate(s)
}

// ruleFor returns the stopping rule that meets a goal.
func (e *event) ruleFor(goal Goal) stoppingRule {
	const (
		defaultCOV = 0.05
		maxWork    = 600_000_000 // without a limit on the samples
	)
	if goal.Samples == 0 && goal.COV == 0 {
		goal.COV = defaultCOV
	}

	rule := stoppingRule{samples: goal.Samples, reportsProgress: true}
	if goal.Samples == 0 {
		rule.evaluations = e.evaluationsFor(maxWork)
	}
	if goal.COV > 0 {
		// Where survival is sampled, the goal holds for that. A Pf near 1 would meet it with any error in β.
		rule.allowedError = func(probability float64) float64 { return goal.COV * min(probability, e.pf(probability)) }
	}
	return rule
}

// estimate turns the statistics of the event into an estimate of failure.
func (e *event) estimate(s statistics) (Estimate, error) {
	if e.err != nil {
		return Estimate{}, e.err
	}
	p := s.mean()
	if err := e.requireInRange(p); err != nil {
		return Estimate{}, err
	}
	if !(p > 0 && p < 1) || s.count < 2 {
		return Estimate{}, e.whyNoEstimate(s)
	}

	lower, upper := s.confidenceInterval()
	if e.isSurvival {
		lower, upper = upper, lower
	}
	evaluations, _ := e.counts()
	return Estimate{
		Estimator:      s.estimator,
		Pf:             e.pf(p),
		Beta:           e.beta(p),
		COV:            s.standardError() / e.pf(p),
		Interval:       [2]float64{e.pf(lower), e.pf(upper)},
		Stop:           s.stop,
		Samples:        s.samples,
		Evaluations:    evaluations,
		UndefinedCount: s.undefined,
		BetaError:      math.NaN(),
		CheckBeta:      math.NaN(),
	}, nil
}

// requireInRange refuses a probability so small that the weights behind it near the least float64, 10⁻³⁰⁸, and lose
// their meaning.
func (e *event) requireInRange(probability float64) error {
	const (
		maxBeta = 36 // Φ(−36) is 10⁻²⁸⁴
		tooFar  = "β is %s, where the probability of %s is too small for the integral or for sampling; " +
			"check the units and the scatter of the variables, or use the method form"
	)
	switch {
	case !(probability > 0 && probability < gauss.CDF(-maxBeta)):
		return nil
	case e.isSurvival:
		return fmt.Errorf(tooFar, fmt.Sprint("below −", maxBeta), "survival")
	}
	return NoFailureError(fmt.Sprintf(tooFar, fmt.Sprint("above ", maxBeta), "failure"))
}

// whyNoEstimate explains statistics that give no probability between 0 and 1.
func (e *event) whyNoEstimate(s statistics) error {
	const (
		advice        = "; take more samples, or use the method integral"
		noProbability = "%s of the %d samples of %s failed, which gives no probability" + advice
	)
	// The rule of three: no failure in N samples bounds Pf below 3/N, with 95 % confidence.
	bound := 3 / float64(s.samples)
	switch {
	case s.count < 2:
		return fmt.Errorf("%s needs more samples to tell how precise it is", s.estimator)
	case s.isBinomial && s.undefined == s.samples:
		return errors.New("the limit state is undefined at every sample")
	case e.pf(s.mean()) >= 1:
		return fmt.Errorf(noProbability, "all", s.samples, s.estimator)
	case s.isBinomial && bound < 0.5:
		return NoFailureError(fmt.Sprintf(
			"none of %d samples failed, which only bounds Pf below %.2g (β above %.2f) with 95 %% confidence"+advice,
			s.samples, bound, -gauss.Quantile(bound)))
	}
	return NoFailureError(fmt.Sprintf(noProbability, "none", s.samples, s.estimator))
}
