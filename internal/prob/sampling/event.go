package sampling

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/parallel"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// An event is what is being sampled: failure, or survival if that is the rarer and so the better one to estimate.
type event struct {
	Problem
	isSurvival bool

	ctx         context.Context
	workers     []*worker
	batchesDone uint64 // numbers the batches, each of which has its own random numbers
	err         error  // why the work was cut short, if it was
}

// A worker holds what one goroutine writes to.
type worker struct {
	_ quick.Apart
	*event
	g      form.LimitState
	source rand.PCG
	random *rand.Rand

	// Work space. u is the point at which g is evaluated, and v the random vector that it is made from.
	u, v, scratch []float64
	// These are of the line that is being integrated.
	linePoints []roots.Point
	stretches  []stretch
	sector     sectorLaw

	evaluations int
	undefined   int // evaluations at which g was NaN
	_           quick.Apart
}

func newEvent(ctx context.Context, p Problem) *event {
	e := &event{Problem: p, ctx: ctx}
	for _, g := range p.Copies {
		w := &worker{
			event:   e,
			g:       g,
			u:       quick.Vector(p.Dimensions),
			v:       quick.Vector(p.Dimensions),
			scratch: quick.Vector(p.Dimensions),
		}
		w.random = rand.New(&w.source)
		e.workers = append(e.workers, w)
	}
	return e
}

// margin is below 0 within the event, and above 0 outside it. A g that is 0 or undefined is a failure.
func (w *worker) margin(u []float64) float64 {
	w.evaluations++
	g := w.g.Value(u)
	if g == 0 {
		g = -math.SmallestNonzeroFloat64
	} else if math.IsNaN(g) {
		g = math.Inf(-1)
		w.undefined++
	}

	if w.isSurvival {
		return -g
	}
	return g
}

// drawNormals fills u with independent standard normal values.
func (w *worker) drawNormals(u []float64) {
	for i := range u {
		u[i] = w.random.NormFloat64()
	}
}

// batches runs work n times, each time with random numbers of its own.
func (e *event) batches(n int, work func(w *worker, batch int)) {
	if e.err != nil {
		return
	}
	first := e.batchesDone
	e.batchesDone += uint64(n)
	e.err = parallel.Loop(e.ctx, n, len(e.workers), func(k, _, batch int) {
		w := e.workers[k]
		w.source.Seed(scramble(scramble(e.Seed)+e.Stream), scramble(first+uint64(batch)))
		work(w, batch)
	})
}

// scramble is the output function of SplitMix64 (after Steele, Lea and Flood 2014).
// It keeps neighbouring seeds from giving related numbers.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// counts returns the evaluations of all workers so far, and at how many of them g was undefined.
func (e *event) counts() (evaluations, undefined int) {
	for _, w := range e.workers {
		evaluations += w.evaluations
		undefined += w.undefined
	}
	return evaluations, undefined
}

// evaluationsFor returns the evaluations of g that an amount of work pays for. Each costs the dimensions plus 10.
func (e *event) evaluationsFor(work int) int { return work / (e.Dimensions + 10) }

// pf returns the probability of failure, given that of the event.
func (e *event) pf(probability float64) float64 {
	if e.isSurvival {
		return 1 - probability
	}
	return probability
}

// beta returns β = −Φ⁻¹(Pf), given the probability of the event.
func (e *event) beta(probability float64) float64 {
	if e.isSurvival {
		return gauss.Quantile(probability)
	}
	return -gauss.Quantile(probability)
}

// designPoints returns the design points if they are the nearest points of the event, and not of its opposite.
func (e *event) designPoints() []form.Point {
	if len(e.Points) == 0 || (e.Points[0].Beta < 0) != e.isSurvival {
		return nil
	}
	return e.Points
}

// looksLikely reports whether most of a few samples fall within the event.
func (e *event) looksLikely() bool {
	pilot := e.crudeMonteCarlo(stoppingRule{samples: 256})
	return pilot.mean() > 0.5
}
