// Package method wires the kernels together: it takes a failure event to its probability. Packages reliability and
// calibration both go through it.
//
//  1. An [Event] is the failure of one limit state or of a system.
//  2. [Event.Solve] searches for its design points.
//  3. [Apply] gives FORM's probability, and then lets a [Method] improve on it.
package method

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/prob/sampling"
)

// A Method gives a probability of failure.
type Method interface {
	// improve replaces FORM's β and Pf in the result with the method's own.
	improve(ctx context.Context, p Problem, r *Result) error
}

// A Result is a probability of failure by some method.
type Result struct {
	Beta, Pf float64
	// FORM has NaN for β if FORM has no answer. FORMError then says why.
	FORM      FirstOrder
	FORMError error
	// Each of these is nil unless the method gives it.
	SORM     *SecondOrder
	Estimate *sampling.Estimate

	// Evaluations counts the calls of the limit state after the search for design points.
	// UsesSearch is false if the method would have done without that search.
	Evaluations int
	UsesSearch  bool
}

// A NoDesignPointError is from a method that builds on FORM, where FORM has no answer.
type NoDesignPointError struct{ Cause error }

func (e *NoDesignPointError) Error() string {
	return e.Cause.Error() + "; the method integral needs no design point"
}

func (e *NoDesignPointError) Unwrap() error { return e.Cause }

// An ImpossibleError says that a probability does not exist, so that no method could give it.
type ImpossibleError string

func (e ImpossibleError) Error() string { return string(e) }

// Apply returns the probability by a method.
func Apply(ctx context.Context, m Method, p Problem) (Result, error) {
	r := Result{UsesSearch: true}
	r.FORM, r.FORMError = p.FirstOrder()
	if _, isImpossible := errors.AsType[ImpossibleError](r.FORMError); isImpossible {
		return r, r.FORMError
	}
	if r.FORMError != nil {
		r.FORM = FirstOrder{Beta: math.NaN(), Pf: math.NaN()}
	}
	r.Beta, r.Pf = r.FORM.Beta, r.FORM.Pf
	err := m.improve(ctx, p, &r)
	return r, err
}

func (r *Result) requireFORM() error {
	if r.FORMError != nil {
		return &NoDesignPointError{Cause: r.FORMError}
	}
	return nil
}

// FORM is the first-order reliability method.
type FORM struct{}

func (FORM) improve(_ context.Context, _ Problem, r *Result) error { return r.requireFORM() }

// SORM is the second-order reliability method. Its β is that of Tvedt's (1983) three terms.
type SORM struct{}

func (SORM) improve(_ context.Context, p Problem, r *Result) error {
	if err := r.requireFORM(); err != nil {
		return err
	}
	second, err := p.SecondOrder()
	if err != nil {
		return fmt.Errorf("%w; use the method integral", err)
	}
	r.Beta, r.Pf = second.Beta, second.Tvedt
	r.SORM = &second
	r.Evaluations = 2 * len(second.Curvatures) // a central difference along each principal axis
	return nil
}

// An Estimator is a method that samples.
type Estimator interface {
	// Tolerance is the error in β, as three standard errors, that a result and the parts of one may have.
	Tolerance() float64
	// Estimate may be asked for a tighter tolerance, where its probability is only a part of the result.
	Estimate(ctx context.Context, p sampling.Problem, tolerance float64) (sampling.Estimate, error)
}

func (r *Result) sample(ctx context.Context, p Problem, estimator Estimator) error {
	estimate, err := p.Sample(ctx, estimator)
	r.Beta, r.Pf = estimate.Beta, estimate.Pf
	r.Estimate = &estimate
	r.Evaluations = estimate.Evaluations
	return err
}

// Integral is the full probability, to a stated error and confirmed by a second estimator. It needs no design point.
type Integral struct{ Demand sampling.Demand }

func (m Integral) improve(ctx context.Context, p Problem, r *Result) error {
	return r.sample(ctx, p, m)
}

// Tolerance is that of the demand.
func (m Integral) Tolerance() float64 { return m.Demand.Tolerance }

// Estimate allows more work for a tighter tolerance, since the error falls with the root of the work.
func (m Integral) Estimate(ctx context.Context, p sampling.Problem, tolerance float64) (sampling.Estimate, error) {
	const mostTightening = 4
	tightening := min(m.Demand.Tolerance/tolerance, mostTightening)
	demand := m.Demand
	demand.Tolerance = tolerance
	demand.Work = int(float64(demand.Work) * tightening * tightening)
	return sampling.Integral(ctx, p, demand)
}

// Sampling is one of [sampling.Methods], which stops at a goal of its own.
type Sampling struct {
	Name string
	Goal sampling.Goal
}

func (m Sampling) improve(ctx context.Context, p Problem, r *Result) error {
	r.UsesSearch = m.Name == "is" || m.Name == "line"
	if err := r.requireFORM(); err != nil && r.UsesSearch {
		return err
	}
	return r.sample(ctx, p, m)
}

// Tolerance is the integral's, which computes any further probability that a conditional one needs.
func (m Sampling) Tolerance() float64 { return sampling.Full(false).Tolerance }

// Estimate stops at the method's goal, whatever the tolerance.
func (m Sampling) Estimate(ctx context.Context, p sampling.Problem, _ float64) (sampling.Estimate, error) {
	return sampling.Sample(ctx, p, m.Name, m.Goal)
}

// FollowsLines reports whether the method looks for failure at steps along lines, and so can miss a thin region.
func (m Sampling) FollowsLines() bool { return m.Name == "line" || m.Name == "directional" }
