package sampling

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/form"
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
func Full(isThorough bool) Demand { return Demand{0.005, 400_000_000, isThorough} }

// Check is the demand for a check of another method.
var Check = Demand{Tolerance: 0.015, Work: 30_000_000}

// Integral estimates the whole probability. It chooses the estimator by the problem, and confirms
// the result with an independent one. Rather than miss the tolerance, it returns an error.
func Integral(ctx context.Context, p Problem, d Demand) (Estimate, error) {
	in := integration{event: newEvent(ctx, p), Demand: d}
	var line tally
	if shape := in.gentleShape(); shape != nil {
		in.isFlipped = shape.Beta < 0
		line = in.lines(in.precise(20), shape)
		if m := in.newMixture(); line.stop == StoppedAtPrecision && !in.IsThorough && in.areReached(in.farSeeds(1, &in.Points[0]), m, shape) {
			if check := m.estimate(rule{samples: 2048}); check.mean() < 1.3*line.mean() && discrepancy(line, check) < 1 {
				return in.conclude(line, check)
			}
		}
	}
	wasFlipped := in.isFlipped
	result, check, err := in.general()
	if err != nil && in.err == nil {
		return Estimate{}, err
	}
	// Lines are the more precise, if the exploration found nothing that they miss.
	if line.stop == StoppedAtPrecision && wasFlipped == in.isFlipped && line.deviation() < result.deviation()/2 &&
		math.Abs(line.mean()-result.mean()) < 2.5*result.deviation() {
		return in.conclude(line, result)
	}
	return in.conclude(result, check)
}

type integration struct {
	*event
	Demand
}

// areReached reports whether failed points lie where the mixture samples, or else where the lines do that follow the shape.
func (in integration) areReached(points [][]float64, m *mixture, shape *sorm.Shape) bool {
	if m.covers(points) {
		return true
	}
	lines := in.newMixture()
	lines.clouds = []*cloud{newCloud(in.Points[0].U, shape.Axes, spreadsOf(shape), 1)}
	lines.balance()
	return lines.covers(points)
}

// precise returns the rule that meets the tolerance, with some of the work. It aims at five
// standard errors within the tolerance where it is thorough, and at three and a half elsewhere.
func (in integration) precise(workDivisor int) rule {
	margin := 3.5
	if in.IsThorough {
		margin = 5
	}
	return rule{evaluations: in.Work / (in.Dimensions + 10) / workDivisor, isReported: true, allowed: func(p float64) float64 {
		return in.Tolerance / margin * gauss.PDF(gauss.Quantile(p))
	}}
}

func (t *tally) betaError() float64 { return 3 * t.deviation() / gauss.PDF(gauss.Quantile(t.mean())) }

func (in integration) conclude(result, check tally) (Estimate, error) {
	estimate, err := in.estimate(result)
	estimate.BetaError, estimate.CheckedBy, estimate.CheckBeta = result.betaError(), check.estimator, in.beta(check.mean())
	return estimate, err
}

// discrepancy is above 1 if a's probability exceeds b's by more than chance allows.
func discrepancy(a, b tally) float64 {
	return (a.mean() - b.mean()) / math.Hypot(a.student(0.9999)*a.deviation(), b.student(0.9999)*b.deviation())
}

// general needs no design point. An estimator that misses a region is too low, so a check that is clearly higher refutes it.
func (in integration) general() (result, check tally, err error) {
	in.isFlipped = false
	pilot := in.crude(rule{samples: 2048})
	in.isFlipped = pilot.mean() > 0.5
	if min(pilot.mean(), 1-pilot.mean()) > 0.08 {
		result, check = in.crude(in.precise(1)), in.hypercube(rule{samples: 25_000})
		return result, check, in.verdict(result, check)
	}
	m := in.newMixture()
	effort, mostRounds, workDivisors := 1, 12, []int{16, 4, 1}
	if in.IsThorough {
		effort = 4
	} else if in.Tolerance > 0.01 { // a check must stay cheap, even if it then has no answer
		mostRounds, workDivisors, m.mostClouds = 4, []int{4, 1}, 48
	}
	for attempt, workDivisor := range workDivisors {
		seeds, subset := in.subsetSeeds(effort)
		far := in.farSeeds(effort, nil)
		if len(seeds)+len(far)+len(in.ownPoints()) == 0 {
			return result, check, in.nothingFound()
		}
		m.probability = max(m.probability, subset.mean())
		if attempt == 0 && len(seeds) > 0 {
			m.seed(seeds)
		}
		// Where a search turns up further regions, there are probably more.
		for round, known := 0, -1; round < mostRounds && len(m.clouds) > known; round++ {
			if known = len(m.clouds); round > 0 {
				far = in.farSeeds(effort*(1+known/24), nil)
			}
			m.cover(append(far, seeds...))
			m.adapt(effort)
		}
		m.adapt(effort)
		m.adapt(effort)
		result, check = m.estimate(in.precise(workDivisor*(1+m.cost()))), subset
		if in.Dimensions <= 5 && discrepancy(subset, result) < 1 {
			rays := in.directional(rule{samples: 128 * effort * min(effort, 4)})
			if isFirmer := rays.mean() > 0 && rays.deviation()*subset.mean() <= subset.deviation()*rays.mean(); isFirmer || discrepancy(rays, result) > 1 || discrepancy(result, subset) > 1 {
				check = rays
			}
		}
		if err = in.verdict(result, check); err == nil && (in.IsThorough || len(m.clouds) > 8) {
			// Fresh seeds show what the mixture has not learnt.
			seeds, _ = in.subsetSeeds(effort)
			if share := m.unreached(seeds, result.samples); share > 2*in.Tolerance {
				err = fmt.Errorf("the integral is not confirmed: failure has more separate regions than it can follow; β is at most %.2f", in.beta(result.mean()))
				m.cover(seeds)
			}
		}
		if err == nil || in.err != nil {
			break
		}
		effort *= 2
	}
	return result, check, err
}

func (in integration) verdict(result, check tally) error {
	switch p := result.mean(); {
	case !(p > 0 && p < 1):
		return in.nothingFound()
	case discrepancy(check, result) > 1:
		return fmt.Errorf("the integral is not confirmed: %s gives β = %.3f, and %s gives %.3f", result.estimator, in.beta(p), check.estimator, in.beta(check.mean()))
	case result.betaError() > in.Tolerance || !result.isSettled():
		return &ImpreciseError{in.Tolerance, in.beta(p)}
	}
	return nil
}

// An ImpreciseError has the tolerance that an integral missed, and roughly its β.
type ImpreciseError struct{ Tolerance, Beta float64 }

func (e *ImpreciseError) Error() string {
	return fmt.Sprintf("the integral did not reach ±%g in β; it is roughly %.2f, and the method subset gives an estimate with its interval", e.Tolerance, e.Beta)
}

func (in integration) nothingFound() error {
	if in.isFlipped {
		return errors.New("the integral found no values of the variables that make g > 0; the structure may be certain to fail")
	}
	return NoFailureError("the integral found no values of the variables that make g ≤ 0 with a probability that can be computed; the structure may be unable to fail")
}

// subsetSeeds returns points that are spread over the event as its probability is, and the estimate that comes with them.
func (in integration) subsetSeeds(effort int) (seeds [][]float64, t tally) {
	values, found := make([]float64, 8), make([][]particle, 8)
	in.batches(len(values), func(w *worker, i int) { values[i], found[i] = w.subsetRun(min(300*effort, 2400)) })
	t.estimator = "subset simulation"
	t.add(values)
	for _, p := range slices.Concat(found...) {
		seeds = append(seeds, p.u)
	}
	return seeds, t
}

// farSeeds finds regions that the slope of g does not lead to: it samples with a widened
// spread and beyond the hints, and lets each hit drift to where its region is most likely. It passes
// over what lies beyond the plane of a known design point, if it is given one.
func (in integration) farSeeds(effort int, known *form.Point) [][]float64 {
	const keptPerBatch, drift = 4, 40
	spreads := [...]float64{1.5, 2, 3, 4, 6, 9}
	hinted := in.beyondHints()
	found := make([][][]float64, len(spreads)*2*effort+len(hinted))
	in.batches(len(found), func(w *worker, batch int) {
		for i := 0; i < 250 && len(found[batch]) < keptPerBatch; i++ {
			if w.normals(w.v); batch < len(hinted) {
				floats.AddScaledTo(w.v, hinted[batch], 0.02*float64(i), w.v)
			} else {
				floats.Scale(spreads[batch%len(spreads)], w.v)
			}
			if known != nil && quick.Dot(w.v, known.U) > known.Beta*known.Beta {
				continue
			}
			if margin := w.margin(w.v); margin < 0 {
				p, step := particle{slices.Clone(w.v), margin}, 0.5
				for range drift {
					rate := 0.0
					if w.wander(&p, step, 0) {
						rate = 1
					}
					step = tune(step, rate, 0.8)
				}
				found[batch] = append(found[batch], p.u)
			}
		}
	})
	return slices.Concat(found...)
}

func (in integration) beyondHints() (points [][]float64) {
	if len(in.Hints) == 0 {
		return nil
	}
	solver, origin := form.NewSolver(in.Dimensions), make([]float64, in.Dimensions)
	for _, hint := range in.Hints {
		if p, err := solver.Local(hint, origin); err == nil {
			points = append(points, floats.ScaleTo(make([]float64, len(p.U)), 1.001, p.U))
		}
	}
	in.workers[0].evaluations += solver.Evaluations
	return points
}
