package sampling

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// subsetSeeds returns points that are spread over the event as its probability is, from a few
// runs of subset simulation, and the estimate that comes with them.
func (e *event) subsetSeeds(effort int) (seeds [][]float64, s statistics) {
	const runs = 8
	size := min(300*effort, 2400)
	probabilities := make([]float64, runs)
	found := make([][]sample, runs)
	e.batches(runs, func(w *worker, run int) {
		probabilities[run], found[run] = w.subsetRun(size)
	})

	s.estimator = subsetName
	s.add(probabilities)
	for _, hit := range slices.Concat(found...) {
		seeds = append(seeds, hit.u)
	}
	return seeds, s
}

// farSeeds finds regions of the event that the slope of g does not lead to. It samples ever more widely about the
// design point of each hint, and with widened standard deviations about the origin. It passes over what lies beyond
// the tangent plane of a known design point, if it is given one.
func (e *event) farSeeds(effort int, known *form.Point) [][]float64 {
	const (
		triesPerBatch = 250
		hitsPerBatch  = 4
		stdPerTry     = 0.02 // about a hint
	)
	stds := [...]float64{1.5, 2, 3, 4, 6, 9}
	hinted := e.pointsBeyondHints()
	found := make([][][]float64, len(stds)*2*effort+len(hinted))
	e.batches(len(found), func(w *worker, batch int) {
		for try := 0; try < triesPerBatch && len(found[batch]) < hitsPerBatch; try++ {
			w.drawNormals(w.v)
			if batch < len(hinted) {
				floats.AddScaledTo(w.v, hinted[batch], stdPerTry*float64(try), w.v)
			} else {
				floats.Scale(stds[batch%len(stds)], w.v)
			}
			if known != nil && quick.Dot(w.v, known.U) > known.Beta*known.Beta {
				continue
			}

			margin := w.margin(w.v)
			if margin < 0 {
				hit := sample{u: slices.Clone(w.v), margin: margin}
				w.burnIn(&hit)
				found[batch] = append(found[batch], hit.u)
			}
		}
	})
	return slices.Concat(found...)
}

// burnIn runs a Markov chain within the event, which takes a far sample to where its region is most likely.
func (w *worker) burnIn(s *sample) {
	const steps, gain = 40, 0.8
	step := 0.5
	for range steps {
		acceptanceRate := 0.0
		moved := w.markovStep(s, step, 0)
		if moved {
			acceptanceRate = 1
		}
		step = adaptStep(step, acceptanceRate, gain)
	}
}

// pointsBeyondHints returns a point just beyond the design point of each hint that has one.
func (e *event) pointsBeyondHints() (points [][]float64) {
	const justBeyond = 1.001
	if len(e.Hints) == 0 {
		return nil
	}

	solver := form.NewSolver(e.Dimensions)
	origin := make([]float64, e.Dimensions)
	for _, hint := range e.Hints {
		p, err := solver.Local(hint, origin)
		if err == nil {
			points = append(points, floats.ScaleTo(make([]float64, len(p.U)), justBeyond, p.U))
		}
	}
	e.workers[0].evaluations += solver.Evaluations
	return points
}
