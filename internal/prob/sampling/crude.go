package sampling

import "github.com/codecalibration/calibrate/internal/num/gauss"

func (w *worker) hit(u []float64) float64 {
	if w.margin(u) < 0 {
		return 1
	}
	return 0
}

func (e *event) crude(r rule) tally {
	return e.average(scheme{name: "crude Monte Carlo", samples: 1, batch: 1024, least: 2048, isCount: true,
		value: func(w *worker) float64 { return w.hit(w.normals(w.u)) }}, r)
}

// hypercube averages independent Latin hypercubes, since one alone does not show its variance.
func (e *event) hypercube(r rule) tally {
	const fewest = 25
	size := 1000
	if r.samples > 0 {
		size = min(size, max(r.samples/fewest, 1))
	}
	return e.average(scheme{name: "Latin hypercube sampling", samples: size, batch: 1, least: fewest, isCount: true, value: func(w *worker) float64 {
		strata := make([][]int, e.Dimensions)
		for i := range strata {
			strata[i] = w.random.Perm(size)
		}
		hits := 0.0
		for k := range size {
			for i, order := range strata {
				w.u[i] = gauss.Quantile(min(max((float64(order[k])+w.random.Float64())/float64(size), 0x1p-53), 1-0x1p-53))
			}
			hits += w.hit(w.u)
		}
		return hits / float64(size)
	}}, r)
}
