package reliability

import (
	"context"
	"errors"

	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

// An Estimate is a probability found by sampling.
// A sample at which the limit state is undefined counts as a failure.
type Estimate struct {
	// Estimator is the method's name in words.
	Estimator     string
	Pf, Beta, COV float64
	// Interval holds Pf with 95 % confidence.
	Interval [2]float64
	// Stop is "precision" if the goal was met, and "samples" if they ran out.
	Stop string
	// Samples counts points, or for directional and line sampling rays and lines.
	Samples        int
	Evaluations    int
	UndefinedCount int

	// These are set by the integral, and are else NaN or empty: three standard
	// errors of Beta, and the independent estimator that checked it, with its β.
	BetaError float64
	CheckedBy string
	CheckBeta float64
}

// Sampling says how to sample.
type Sampling struct {
	// Method is "mc", "lhs", "is", "directional", "line" or "subset".
	Method string
	// Samples and COV stop it, whichever comes first. If both are 0, COV is 0.05.
	Samples int
	COV     float64
	Seed    uint64
	// Progress, if not nil, is told the share of the work that is done.
	Progress func(share float64)
}

// Sample estimates Pf on one goroutine.
// If no sample fails, it returns an error that gives the bound, never a Pf of 0.
func Sample(ctx context.Context, p Problem, s Sampling) (Estimate, error) {
	if s.Samples < 0 || !(s.COV >= 0) {
		return Estimate{}, errors.New("the samples and the c.o.v. cannot be negative")
	}
	m := method.Sampling{Name: s.Method, Goal: sampling.Goal{Samples: s.Samples, COV: s.COV}}
	return estimate(ctx, p, m, method.Random{Seed: s.Seed, Progress: s.Progress})
}

// Integral gives the full probability to ±0.005 in β, or an error. It needs no design point,
// searches for separate failure regions, and checks its result with an independent estimator.
func Integral(ctx context.Context, p Problem, seed uint64) (Estimate, error) {
	return estimate(ctx, p, method.Integral{Demand: sampling.Full(true)}, method.Random{Seed: seed})
}

func estimate(ctx context.Context, p Problem, m method.Method, random method.Random) (Estimate, error) {
	a, solved, err := solve(ctx, p)
	if err != nil {
		return Estimate{}, err
	}
	solved.Random = random
	result, err := a.apply(m, solved)
	if err != nil {
		return Estimate{}, err
	}
	result.Estimate.Evaluations = a.calls
	return Estimate(*result.Estimate), nil
}
