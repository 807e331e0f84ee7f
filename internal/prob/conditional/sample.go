package conditional

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/method"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

var errAllButCertain = errors.New("given what is known, the structure is all but certain to fail")

// A Sampler estimates a conditional probability as that of failure with all that is known, over that of what is known.
type Sampler struct {
	Structure
	Random method.Random
	// Copies, if not nil, returns the same structure for each further goroutine that may be used.
	Copies func() []Structure
}

// A ratio is the estimate of a conditional probability, with the denominator behind it.
type ratio struct {
	sampling.Estimate
	known denominator
}

// Sample returns the highest estimate among the windows that may be the worst.
func (w *Worst) Sample(ctx context.Context, estimator method.Estimator) (sampling.Estimate, error) {
	var worst ratio
	var worstEvents windowEvents
	var failures []error
	for _, events := range w.contenders() {
		estimate, err := w.sample(ctx, events, estimator)
		if err != nil {
			failures = append(failures, err)
		} else if estimate.Pf > worst.Pf {
			worst = estimate
			worstEvents = events
		}
	}
	// A year in which failure is too rare to estimate, as after a proof load, is not the worst.
	for _, err := range failures {
		_, isUnseen := errors.AsType[sampling.NoFailureError](err)
		rough, isRough := errors.AsType[*sampling.ImpreciseError](err)
		isRare := isUnseen || (isRough && rough.Beta > worst.Beta+1)
		if worst.Pf == 0 || !isRare {
			return worst.Estimate, err
		}
	}

	w.Window = worstEvents.Window
	w.Probability = worst.known.conditions
	if math.IsNaN(w.Probability) {
		w.Probability = w.sampleConditions(ctx, worstEvents, estimator.Tolerance())
	}
	return worst.Estimate, ctx.Err()
}

// contenders returns the windows that a method other than FORM might find the worst.
// Where FORM has no solution they are all the windows, with no events.
func (w *Worst) contenders() (contenders []windowEvents) {
	const formError = 0.4 // in β
	if w.solved == nil {
		for _, window := range w.windows {
			contenders = append(contenders, windowEvents{Window: window})
		}
		return contenders
	}
	lowest := math.NaN()
	for _, events := range w.solved {
		if beta := events.firstOrder().beta(); beta < lowest || math.IsNaN(lowest) {
			lowest = beta
		}
	}
	return slices.DeleteFunc(slices.Clone(w.solved), func(events windowEvents) bool {
		first := events.firstOrder()
		return first.pf+first.error < gauss.CDF(-lowest-formError)
	})
}

// In returns the estimate for one window, starting from the design points that a history of the same structure has.
func (s Sampler) In(ctx context.Context, h *History, w Window, estimator method.Estimator) (sampling.Estimate, error) {
	r, err := s.sample(ctx, h.eventsIn(w), estimator)
	return r.Estimate, err
}

func (s Sampler) sample(ctx context.Context, e windowEvents, estimator method.Estimator) (ratio, error) {
	if lines, ok := estimator.(method.Sampling); ok && lines.FollowsLines() && e.From > 0 {
		return ratio{}, fmt.Errorf("the method %s can step over the failures of one stretch of time, "+
			"which a yearly β and survived need; use the method integral", lines.Name)
	}
	tolerance := estimator.Tolerance()
	known, err := s.sampleKnown(ctx, e, tolerance)
	if err != nil {
		return ratio{}, err
	}

	near := e.late.points()
	failure := intersection{Window: e.Window, hasFailure: true}
	failure.isByPassage = e.From > 0 && s.Passage != nil && (near == nil || s.Passage.LoadMatters(near[0].U))
	problem := s.problemOf(failure, near)

	const attempts = 3
	share := 1.0 // of the tolerance that the numerator may use up
	for range attempts {
		estimate, err := estimator.Estimate(ctx, problem, share*tolerance)
		if missed, ok := errors.AsType[*sampling.ImpreciseError](err); ok {
			if gauss.CDF(-missed.Beta) > known.probability*(1-known.relativeError) {
				return ratio{}, errAllButCertain
			}
			rough := -gauss.Quantile(gauss.CDF(-missed.Beta) / known.probability)
			return ratio{}, &sampling.ImpreciseError{Tolerance: tolerance, Beta: rough}
		}
		if err != nil {
			return ratio{}, err
		}
		estimate, err = divided(estimate, known.probability, known.relativeError)
		if err != nil || !(estimate.BetaError > tolerance) {
			return ratio{Estimate: estimate, known: known}, err
		}
		share *= 0.85 * tolerance / estimate.BetaError
	}
	return ratio{}, fmt.Errorf("the integral did not reach ±%g in β given what is known", tolerance)
}

func (j jointEvent) points() []form.Point {
	if j.linearised == nil {
		return nil
	}
	return j.linearised.Points()
}

// divided returns the estimate of the ratio. The relative errors of independent estimates add up in squares.
func divided(e sampling.Estimate, known, knownError float64) (sampling.Estimate, error) {
	if !(e.Pf < known) {
		return e, errAllButCertain
	}
	ownError := e.BetaError * gauss.Hazard(e.Beta)
	cov := math.Hypot(e.COV, knownError/3)
	for k, end := range e.Interval {
		e.Interval[k] = min(1, e.Pf/known*math.Pow(end/e.Pf, cov/e.COV))
	}
	e.Pf /= known
	e.COV = cov
	e.Beta = -gauss.Quantile(e.Pf)
	e.BetaError = math.Hypot(ownError, knownError) / gauss.Hazard(e.Beta)
	e.CheckBeta = -gauss.Quantile(gauss.CDF(-e.CheckBeta) / known)
	return e, nil
}

// An intersection is what is known at the start of a window, and with hasFailure also failure within it.
type intersection struct {
	Window
	hasFailure bool
	// isByPassage takes survival and failure as one limit state. As the difference of two events they would be a thin
	// slice, which few samples hit.
	isByPassage bool
}

func (in intersection) isOfConditionsAlone() bool { return in.From == 0 && !in.hasFailure }

func (s Structure) membersOf(in intersection) (members []form.LimitState) {
	switch {
	case in.isByPassage:
		members = append(members, s.Passage.Within(in.From, in.To))
	case in.hasFailure:
		members = append(members, s.FailureBy(in.To).G)
	}
	if in.From > 0 && !in.isByPassage {
		members = append(members, opposite{s.FailureBy(in.From).G})
	}
	for _, condition := range s.Conditions {
		members = append(members, opposite{condition.G})
	}
	return members
}

// problemOf starts from some points near the intersection, which may be none, unless that is one surface with design
// points of its own.
func (s Sampler) problemOf(in intersection, near []form.Point) sampling.Problem {
	failure := s.FailureBy(in.To)
	members := s.membersOf(in)
	at := make([]float64, failure.Dimensions)
	if near != nil {
		at = near[0].U
	}
	scales := slopesAt(members, at)

	copies := []form.LimitState{allOf{members: members, scales: scales}}
	if s.Copies != nil {
		for _, structure := range s.Copies() {
			copies = append(copies, allOf{members: structure.membersOf(in), scales: scales})
		}
	}
	problem := s.Random.Problem(failure.Dimensions, copies)
	problem.Points = near
	if len(members) > 1 {
		problem.Hints = members
	} else if points, err := failure.Solver.Nearest(copies[0], nil); err == nil {
		problem.Points = form.Clones(points)
		problem.IsSmooth = s.IsSmooth
	}
	return problem
}

// slopesAt returns |∇g| of each limit state, or 1 where it has none.
func slopesAt(members []form.LimitState, u []float64) []float64 {
	slopes := make([]float64, len(members))
	gradient := make([]float64, len(u))
	for k, g := range members {
		g.Gradient(u, gradient)
		slopes[k] = floats.Norm(gradient, 2)
		if !(slopes[k] > 0 && slopes[k] < math.Inf(1)) {
			slopes[k] = 1
		}
	}
	return slopes
}

// allOf fails where all its members do. Each is divided by its scale, so that none hides the others.
type allOf struct {
	members []form.LimitState
	scales  []float64
}

func (a allOf) governing(u []float64) (g float64, member int) {
	isUndefined := false
	g = math.Inf(-1)
	for k, m := range a.members {
		own := m.Value(u) / a.scales[k]
		isUndefined = isUndefined || math.IsNaN(own)
		if own > g {
			g, member = own, k
		}
	}
	if isUndefined && g <= 0 {
		return math.NaN(), member
	}
	return g, member
}

func (a allOf) Value(u []float64) float64 {
	g, _ := a.governing(u)
	return g
}

func (a allOf) Gradient(u, gradient []float64) float64 {
	g, k := a.governing(u)
	a.members[k].Gradient(u, gradient)
	floats.Scale(1/a.scales[k], gradient)
	return g
}
