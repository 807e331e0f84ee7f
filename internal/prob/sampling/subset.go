package sampling

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

// A particle is a point with its margin.
type particle struct {
	u      []float64
	margin float64
}

// subset averages independent runs of subset simulation (Au and Beck 2001). The
// variance within one run is known to understate its error.
func (e *event) subset(r rule) tally {
	const fewest, usualLevels = 16, 5
	size := 2000
	if r.samples > 0 {
		size = min(size, max(r.samples/(fewest*usualLevels), 100))
		r.samples, r.evaluations = 0, r.samples
	}
	before, _ := e.counts()
	t := e.average(scheme{name: "subset simulation", samples: size, batch: 1, least: fewest, value: func(w *worker) float64 {
		probability, _ := w.subsetRun(size)
		return probability
	}}, r)
	after, _ := e.counts()
	t.samples = after - before
	return t
}

// subsetRun returns an estimate of the probability, and the last level's particles within the event.
func (w *worker) subsetRun(size int) (float64, []particle) {
	const leastProbability = 1e-40
	n := w.Dimensions
	particles, spare := make([]particle, size), make([]particle, size)
	store := make([]float64, 2*size*n)
	for i := range particles {
		particles[i].u, spare[i].u = store[2*i*n:][:n], store[(2*i+1)*n:][:n]
		particles[i].margin = w.margin(w.normals(particles[i].u))
	}
	probability, step := 1.0, 0.6
	for level := 0; level < 100 && probability > leastProbability && w.ctx.Err() == nil; level++ {
		slices.SortFunc(particles, func(a, b particle) int { return cmp.Compare(a.margin, b.margin) })
		below := func(limit float64) int {
			count, _ := slices.BinarySearchFunc(particles, limit, func(p particle, limit float64) int { return cmp.Compare(p.margin, limit) })
			return count
		}
		// Keeping only those strictly below the limit avoids a bias. On a plateau, the limit goes just above it.
		limit := max(particles[size/10].margin, 0)
		if below(limit) == 0 {
			limit = math.Nextafter(limit, math.Inf(1))
		}
		kept := below(limit)
		if probability *= float64(kept) / float64(size); limit == 0 {
			return probability, particles[:kept]
		}
		if kept == size && level > 20 {
			break
		}
		w.random.Shuffle(kept, func(i, j int) { particles[i], particles[j] = particles[j], particles[i] })
		for seed := range kept {
			chain := spare[seed*size/kept : (seed+1)*size/kept]
			last, moves := &particles[seed], 0
			for i := range chain {
				copy(chain[i].u, last.u)
				chain[i].margin = last.margin
				if last = &chain[i]; w.wander(last, step, limit) {
					moves++
				}
			}
			step = tune(step, float64(moves)/float64(len(chain)), 0.2)
		}
		particles, spare = spare, particles
	}
	return 0, nil
}

// wander is one step of a Markov chain that keeps the normal distribution below
// the limit, in any number of dimensions. It reports whether the particle moved.
func (w *worker) wander(p *particle, step, limit float64) bool {
	stay := math.Sqrt(1 - step*step)
	for i, x := range p.u {
		w.u[i] = stay*x + step*w.random.NormFloat64()
	}
	margin := w.margin(w.u)
	if margin < limit {
		copy(p.u, w.u)
		p.margin = margin
	}
	return margin < limit
}

// tune steers the step towards the rate of acceptance at which chains mix best.
func tune(step, rate, gain float64) float64 { return min(step*quick.Exp(gain*(rate-0.44)), 1) }
