// Package sampling estimates a probability of failure from random samples in
// the standard normal space. The same seed gives the same digits with any number of workers.
package sampling

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/quick"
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
var ErrNeedsDesignPoint = errors.New("this method starts from a design point; the methods integral, subset, directional and mc need none")

// A NoFailureError says that no failure was seen.
type NoFailureError string

func (e NoFailureError) Error() string { return string(e) }

// Sample estimates Pf by one of the Methods.
func Sample(ctx context.Context, p Problem, method string, goal Goal) (Estimate, error) {
	if goal.Samples == 0 && goal.COV == 0 {
		goal.COV = 0.05
	}
	e := newEvent(ctx, p)
	rule := rule{samples: goal.Samples, isReported: true}
	if goal.Samples == 0 {
		rule.evaluations = 600_000_000 / (p.Dimensions + 10)
	}
	if goal.COV > 0 {
		rule.allowed = func(probability float64) float64 { return goal.COV * e.pf(probability) }
	}
	if (method == "is" || method == "line") && len(p.Points) == 0 {
		return Estimate{}, ErrNeedsDesignPoint
	}
	var t tally
	switch method {
	case "mc":
		t = e.crude(rule)
	case "lhs":
		t = e.hypercube(rule)
	case "subset":
		t = e.subset(rule)
	case "directional":
		e.isFlipped = e.looksLikely()
		t = e.directional(rule)
	case "is":
		e.isFlipped = e.looksLikely()
		m := e.newMixture()
		for range 3 {
			m.adapt(1)
		}
		t = m.estimate(rule)
	case "line":
		e.isFlipped = p.Points[0].Beta < 0
		t = e.lines(rule, e.gentleShape())
	default:
		return Estimate{}, fmt.Errorf("unknown sampling method %q", method)
	}
	return e.estimate(t)
}

// An event is failure, or survival if that is the rarer and so the better one to estimate.
type event struct {
	Problem
	ctx       context.Context
	isFlipped bool
	workers   []*worker
	draws     uint64 // batches so far, each of which has its own random numbers
	err       error
}

type worker struct {
	_ quick.Apart
	*event
	g           form.LimitState
	source      rand.PCG
	random      *rand.Rand
	u, v, w     []float64
	evaluations int
	undefined   int
	_           quick.Apart
}

func newEvent(ctx context.Context, p Problem) *event {
	e := &event{Problem: p, ctx: ctx}
	for _, g := range p.Copies {
		w := &worker{event: e, g: g, u: quick.Vector(p.Dimensions), v: quick.Vector(p.Dimensions), w: quick.Vector(p.Dimensions)}
		w.random, e.workers = rand.New(&w.source), append(e.workers, w)
	}
	return e
}

// margin is below 0 within the event, and above 0 outside it.
func (w *worker) margin(u []float64) float64 {
	w.evaluations++
	g := w.g.Value(u)
	if g == 0 {
		g = -math.SmallestNonzeroFloat64
	} else if math.IsNaN(g) {
		g, w.undefined = math.Inf(-1), w.undefined+1
	}
	if w.isFlipped {
		return -g
	}
	return g
}

func (w *worker) normals(u []float64) []float64 {
	for i := range u {
		u[i] = w.random.NormFloat64()
	}
	return u
}

func (e *event) counts() (evaluations, undefined int) {
	for _, w := range e.workers {
		evaluations, undefined = evaluations+w.evaluations, undefined+w.undefined
	}
	return evaluations, undefined
}

func (e *event) pf(probability float64) float64 {
	if e.isFlipped {
		return 1 - probability
	}
	return probability
}

func (e *event) beta(probability float64) float64 {
	if e.isFlipped {
		return gauss.Quantile(probability)
	}
	return -gauss.Quantile(probability)
}

// ownPoints returns the design points if they bound the event, and not its opposite.
func (e *event) ownPoints() []form.Point {
	if len(e.Points) == 0 || (e.Points[0].Beta < 0) != e.isFlipped {
		return nil
	}
	return e.Points
}

// looksLikely reports whether most of a few samples fall within the event.
func (e *event) looksLikely() bool {
	t := e.crude(rule{samples: 256})
	return t.mean() > 0.5
}

func (e *event) estimate(t tally) (Estimate, error) {
	if e.err != nil {
		return Estimate{}, e.err
	}
	p := t.mean()
	if !(p > 0 && p < 1) || t.count < 2 {
		return Estimate{}, e.whyNoEstimate(t)
	}
	interval := t.interval()
	if interval = [2]float64{e.pf(interval[0]), e.pf(interval[1])}; e.isFlipped {
		slices.Reverse(interval[:])
	}
	evaluations, _ := e.counts()
	return Estimate{Estimator: t.estimator, Pf: e.pf(p), Beta: e.beta(p), COV: t.deviation() / e.pf(p), Interval: interval,
		Stop: t.stop, Samples: t.samples, Evaluations: evaluations, UndefinedCount: t.undefined, BetaError: math.NaN(), CheckBeta: math.NaN()}, nil
}

func (e *event) whyNoEstimate(t tally) error {
	outcome, bound := "none", 3/float64(t.samples)
	if e.pf(t.mean()) >= 1 {
		outcome = "all"
	}
	switch {
	case t.count < 2:
		return fmt.Errorf("%s needs more samples to tell how precise it is", t.estimator)
	case t.undefined == t.samples && t.isCount:
		return errors.New("the limit state is undefined at every sample")
	case t.isCount && outcome == "none" && bound < 0.5:
		return NoFailureError(fmt.Sprintf("none of %d samples failed, which only bounds Pf below %.2g (β above %.2f) with 95 %% confidence; take more samples, or use the method integral",
			t.samples, bound, -gauss.Quantile(bound)))
	}
	message := fmt.Sprintf("%s of the %d samples of %s failed, which gives no probability; take more samples, or use the method integral", outcome, t.samples, t.estimator)
	if outcome == "none" {
		return NoFailureError(message)
	}
	return errors.New(message)
}
