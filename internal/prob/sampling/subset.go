package sampling

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/quick"
)

const subsetName = "subset simulation"

// A sample is a point with its margin.
type sample struct {
	u      []float64
	margin float64
}

// subsetSimulation averages independent runs of subset simulation (Au and Beck 2001). The
// variance within one run is known to understate its error.
func (e *event) subsetSimulation(rule stoppingRule) statistics {
	const minRuns, usualLevels, minSize = 16, 5, 100
	size := 2000 // samples a level
	if rule.samples > 0 {
		// The number of levels is not known beforehand, so the limit is put on the evaluations.
		size = min(size, max(rule.samples/(minRuns*usualLevels), minSize))
		rule.evaluations = rule.samples
		rule.samples = 0
	}
	value := func(w *worker) float64 {
		probability, _ := w.subsetRun(size)
		return probability
	}

	before, _ := e.counts()
	s := e.average(estimator{
		name:            subsetName,
		value:           value,
		samplesPerValue: size,
		batchSize:       1,
		minValues:       minRuns,
	}, rule)
	after, _ := e.counts()
	s.samples = after - before
	return s
}

// subsetRun returns an estimate of the probability, and the last level's samples within the event.
//
// The probability is a product of conditional ones, P(F) = P(F₁)·P(F₂ | F₁)·…, where Fᵢ is that the margin is below
// a threshold. Each threshold keeps a tenth of the samples, and Markov chains from those fill the next level.
func (w *worker) subsetRun(size int) (float64, []sample) {
	const (
		minProbability = 1e-40
		maxLevels      = 100
		plateauLevels  = 20 // after so many, a level that keeps every sample ends the run
	)
	n := w.Dimensions
	samples := make([]sample, size)
	next := make([]sample, size)
	storage := make([]float64, 2*size*n)
	for i := range samples {
		samples[i].u = storage[2*i*n:][:n]
		next[i].u = storage[(2*i+1)*n:][:n]
		w.drawNormals(samples[i].u)
		samples[i].margin = w.margin(samples[i].u)
	}

	probability := 1.0
	step := 0.6
	for level := 0; level < maxLevels && probability > minProbability && w.ctx.Err() == nil; level++ {
		slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.margin, b.margin) })

		// Keeping only those strictly below the threshold avoids a bias. On a plateau, it goes just above that.
		threshold := max(samples[size/10].margin, 0)
		if countBelow(samples, threshold) == 0 {
			threshold = math.Nextafter(threshold, math.Inf(1))
		}
		kept := countBelow(samples, threshold)
		probability *= float64(kept) / float64(size)
		if threshold == 0 {
			return probability, samples[:kept]
		}
		if kept == size && level > plateauLevels {
			break
		}

		step = w.growChains(samples[:kept], next, step, threshold)
		samples, next = next, samples
	}
	return 0, nil
}

// countBelow returns how many of the sorted samples have a margin below the threshold.
func countBelow(sorted []sample, threshold float64) int {
	count, _ := slices.BinarySearchFunc(sorted, threshold, func(s sample, threshold float64) int {
		return cmp.Compare(s.margin, threshold)
	})
	return count
}

// growChains fills level with a Markov chain from each seed, in random order. It returns the adapted step.
func (w *worker) growChains(seeds, level []sample, step, threshold float64) float64 {
	const gain = 0.2
	w.random.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	for k := range seeds {
		chain := level[k*len(level)/len(seeds) : (k+1)*len(level)/len(seeds)]
		last := &seeds[k]
		moves := 0
		for i := range chain {
			copy(chain[i].u, last.u)
			chain[i].margin = last.margin
			last = &chain[i]
			moved := w.markovStep(last, step, threshold)
			if moved {
				moves++
			}
		}
		step = adaptStep(step, float64(moves)/float64(len(chain)), gain)
	}
	return step
}

// markovStep is one step of a Markov chain that keeps the normal distribution below the threshold, in any number
// of dimensions. It reports whether the sample moved. The candidate is √(1 − step²)·u + step·ξ, with ξ standard
// normal: the conditional sampling of Papaioannou, Betz, Zwirglmaier and Straub (2015).
func (w *worker) markovStep(s *sample, step, threshold float64) bool {
	correlation := math.Sqrt(1 - step*step)
	for i, x := range s.u {
		w.u[i] = correlation*x + step*w.random.NormFloat64()
	}

	margin := w.margin(w.u)
	isAccepted := margin < threshold
	if isAccepted {
		copy(s.u, w.u)
		s.margin = margin
	}
	return isAccepted
}

// adaptStep steers the step towards the rate of acceptance at which chains mix best (Papaioannou and others 2015).
func adaptStep(step, acceptanceRate, gain float64) float64 {
	const bestRate = 0.44
	return min(step*quick.Exp(gain*(acceptanceRate-bestRate)), 1)
}
