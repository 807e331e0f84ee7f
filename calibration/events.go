package calibration

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/sampling"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// This file samples a conditional probability, as that of failure with all that is known over that of what is known.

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
		if isUndefined = isUndefined || math.IsNaN(own); own > g {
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

// A firstPassage fails with the probability that the varying load first passes the barrier within a window.
// As a difference of two events that would be a thin slice, which few samples hit.
type firstPassage struct {
	*lifeSurface
	window
	moved []float64
}

func (s firstPassage) Value(u []float64) float64 {
	const farthest = 38
	load := s.varyingLoad()
	var hazards [2]float64
	for k, age := range [...]float64{s.from, s.to} {
		restore := s.watchUntil(age)
		s.look(u, load)
		hazards[k] = s.instants.Hazard(s.process(load))
		restore()
	}
	p := math.Exp(-hazards[0]) * -math.Expm1(hazards[0]-hazards[1])
	if !(p > 0) {
		return farthest - u[load]
	}
	return max(-gauss.Quantile(p), -farthest) - u[load]
}

func (s firstPassage) Gradient(u, gradient []float64) float64 {
	const step = 1e-5
	copy(s.moved, u)
	for i := range u {
		s.moved[i] = u[i] + step
		above := s.Value(s.moved)
		s.moved[i] = u[i] - step
		gradient[i], s.moved[i] = (above-s.Value(s.moved))/(2*step), u[i]
	}
	return s.Value(u)
}

// An event is what is known at the start of a window, and with hasFailure also failure within it.
type event struct {
	window
	hasFailure, isByPassage bool
}

// membersOf takes the number of conditions that count, since a helper does not know when they are set aside.
func (b *bench) membersOf(e event, conditions int) (members []form.LimitState) {
	if life, ok := b.whole.(*lifeSurface); ok && e.isByPassage {
		members = append(members, firstPassage{life, e.window, make([]float64, b.variables)})
	} else if e.hasFailure {
		members = append(members, until{b, b.whole, e.to})
	}
	if e.from > 0 && !e.isByPassage {
		members = append(members, opposite{until{b, b.whole, e.from}})
	}
	for _, condition := range b.known[:conditions] {
		members = append(members, condition.G)
	}
	return members
}

// problemOf starts from some points near the event, which may be none, unless the event is one surface with design points of its own.
func (b *bench) problemOf(e event, near []form.Point) sampling.Problem {
	members := b.membersOf(e, len(b.known))
	scales, at := slices.Repeat([]float64{1}, len(members)), b.origin
	if near != nil {
		at = near[0].U
	}
	for k, m := range members {
		if m.Gradient(at, b.byU); floats.Norm(b.byU, 2) > 0 && isFinite(floats.Norm(b.byU, 2)) {
			scales[k] = floats.Norm(b.byU, 2)
		}
	}
	p := b.problemWith(func(own *bench) form.LimitState { return allOf{own.membersOf(e, len(b.known)), scales} })
	if p.Points = near; len(members) > 1 {
		p.Hints = members
	} else if points, err := b.solver.Nearest(p.Copies[0], nil); err == nil {
		p.Points, p.IsSmooth = form.Clones(points), b.isEachSmooth
	}
	return p
}

// samplePart returns the probability of an event, and its error, which is to stay within what is allowed. rough is FORM's value, or NaN.
func (b *bench) samplePart(e event, near joint, rough, allowed float64) (probability, absoluteError float64, err error) {
	if min(rough, 1-rough) < allowed/100 {
		return rough, 0, nil
	}
	demand, points := sampling.Full(false), []form.Point(nil)
	if !math.IsNaN(rough) {
		demand.Tolerance = min(allowed/gauss.PDF(gauss.Quantile(rough)), 0.1)
	} else {
		demand.Tolerance /= 2
	}
	if near.linearised != nil {
		points = near.linearised.Points()
	}
	p := b.problemOf(e, points)
	p.Stream, p.Progress = ^p.Stream, nil
	estimate, err := sampling.Integral(b.model.ctx, p, demand)
	if err != nil {
		return 0, 0, fmt.Errorf("for the probability of what is known, %w", err)
	}
	return estimate.Pf, estimate.BetaError * gauss.PDF(estimate.Beta), nil
}

// sampleKnown returns the probability of all that is known at the start of a window, with a relative error of about half the tolerance.
func (b *bench) sampleKnown(c chance, isSolved bool, tolerance float64) (probability, relativeError float64, err error) {
	if c.from == 0 && len(b.known) == 0 {
		return 1, 0, nil
	}
	held, _ := c.known.probability(system.UsualTolerance)
	lost, _ := c.early.probability(system.UsualTolerance)
	if !isSolved {
		held, lost = math.NaN(), math.NaN()
	}
	// Early failure is mostly rare, and then far quicker to estimate by itself than within the whole.
	isSplit, whole := lost < held/4, event{window: c.window}
	if isSplit {
		whole = event{}
	} else {
		held -= lost
	}
	probability, absoluteError, err := b.samplePart(whole, joint{}, held, tolerance/2*held)
	if isSplit && err == nil {
		var lostError float64
		lost, lostError, err = b.samplePart(event{window: window{0, c.from}, hasFailure: true}, c.early, lost, tolerance/2*held)
		probability, absoluteError = probability-lost, math.Hypot(absoluteError, lostError)
	}
	if err != nil {
		return 0, 0, err
	}
	return probability, absoluteError / probability, b.requirePossible(probability)
}

// An estimator's tolerance is for the integral; the other methods have their own goal.
type estimator func(p sampling.Problem, tolerance float64) (sampling.Estimate, error)

func (b *bench) integrator(demand sampling.Demand) estimator {
	return func(p sampling.Problem, tolerance float64) (sampling.Estimate, error) {
		own, tighter := demand, min(demand.Tolerance/tolerance, 4)
		own.Tolerance, own.Work = tolerance, int(float64(demand.Work)*tighter*tighter)
		return sampling.Integral(b.model.ctx, p, own)
	}
}

func (b *bench) sampleChance(c chance, estimate estimator, tolerance float64) (sampling.Estimate, error) {
	var near []form.Point
	isSolved, own := c.late.linearised != nil, event{window: c.window, hasFailure: true}
	if isSolved {
		near = c.late.linearised.Points()
	}
	if own.isByPassage = c.from > 0 && b.varyingLoad() >= 0; own.isByPassage && isSolved {
		b.whole.Value(near[0].U)
		own.isByPassage = b.instants.Weakest(b.process(b.varyingLoad())) >= 0
	}
	if method := b.model.method; c.from > 0 && (method == "line" || method == "directional") {
		return sampling.Estimate{}, fmt.Errorf("the method %s can step over the failures of one stretch of time; use the method integral", method)
	}
	known, knownError, err := b.sampleKnown(c, isSolved, tolerance)
	if err != nil {
		return sampling.Estimate{}, err
	}
	problem, share := b.problemOf(own, near), 1.0
	for range 3 {
		e, err := estimate(problem, share*tolerance)
		if missed, ok := errors.AsType[*sampling.ImpreciseError](err); ok {
			return e, &sampling.ImpreciseError{Tolerance: tolerance, Beta: -gauss.Quantile(gauss.CDF(-missed.Beta) / known)}
		} else if err != nil {
			return e, err
		}
		if e, err = divided(e, known, knownError); err != nil || !(e.BetaError > tolerance) {
			return e, err
		}
		share *= 0.85 * tolerance / e.BetaError
	}
	return sampling.Estimate{}, fmt.Errorf("the integral did not reach ±%g in β given what is known", tolerance)
}

// divided turns the estimate of a joint event into that given a part of it, whose relative error is three standard ones.
func divided(e sampling.Estimate, known, knownError float64) (sampling.Estimate, error) {
	if !(e.Pf < known) {
		return e, errors.New("given what is known, the structure is all but certain to fail")
	}
	ownError, cov := e.BetaError*gauss.Hazard(e.Beta), math.Hypot(e.COV, knownError/3)
	for k, end := range e.Interval {
		e.Interval[k] = min(1, e.Pf/known*math.Pow(end/e.Pf, cov/e.COV))
	}
	e.Pf, e.COV, e.CheckBeta = e.Pf/known, cov, -gauss.Quantile(gauss.CDF(-e.CheckBeta)/known)
	e.Beta = -gauss.Quantile(e.Pf)
	e.BetaError = math.Hypot(ownError, knownError) / gauss.Hazard(e.Beta)
	return e, nil
}

// sample estimates the situation's probability of failure, and says in which window if it is a conditional one.
func (b *bench) sample(s solution, estimate estimator, tolerance float64) (worst sampling.Estimate, in window, err error) {
	if !b.isConditional {
		worst, err = estimate(b.samplingProblem(s), tolerance)
		return worst, in, err
	}
	var failures []error
	for _, c := range b.chancesToSample(s) {
		if e, err := b.sampleChance(c, estimate, tolerance); err != nil {
			failures = append(failures, err)
		} else if e.Pf > worst.Pf {
			worst, in = e, c.window
		}
	}
	// A year in which failure is too rare to estimate, as after a proof load, is not the worst.
	for _, err := range failures {
		_, isUnseen := errors.AsType[sampling.NoFailureError](err)
		rough, isRough := errors.AsType[*sampling.ImpreciseError](err)
		if isRare := isUnseen || (isRough && rough.Beta > worst.Beta+1); worst.Pf == 0 || !isRare {
			return worst, in, err
		}
	}
	return worst, in, nil
}
