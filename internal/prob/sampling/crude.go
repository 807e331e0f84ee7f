package sampling

import "github.com/codecalibration/calibrate/internal/num/gauss"

// indicator is 1 within the event, and 0 outside it.
func (w *worker) indicator(u []float64) float64 {
	if w.margin(u) < 0 {
		return 1
	}
	return 0
}

// crudeMonteCarlo counts the samples that fall within the event. Of N samples, its c.o.v. is √((1 − p)/(N·p)).
func (e *event) crudeMonteCarlo(rule stoppingRule) statistics {
	value := func(w *worker) float64 {
		w.drawNormals(w.u)
		return w.indicator(w.u)
	}
	return e.average(estimator{
		name:            "crude Monte Carlo",
		value:           value,
		samplesPerValue: 1,
		batchSize:       1024,
		minValues:       2048,
		isBinomial:      true,
	}, rule)
}

// latinHypercube averages independent Latin hypercubes (McKay, Beckman and Conover 1979),
// since one alone does not show its variance.
func (e *event) latinHypercube(rule stoppingRule) statistics {
	const minHypercubes = 25
	size := 1000
	if rule.samples > 0 {
		size = min(size, max(rule.samples/minHypercubes, 1))
	}
	return e.average(estimator{
		name:            "Latin hypercube sampling",
		value:           func(w *worker) float64 { return w.oneHypercube(size) },
		samplesPerValue: size,
		batchSize:       1,
		minValues:       minHypercubes,
		isBinomial:      true,
	}, rule)
}

// oneHypercube returns the share of a hypercube's samples that fall within the event.
// Each variable is cut into size strata of equal probability, and each stratum is sampled once.
func (w *worker) oneHypercube(size int) float64 {
	const epsilon = 0x1p-53 // keeps u finite
	strata := make([][]int, w.Dimensions)
	for i := range strata {
		strata[i] = w.random.Perm(size)
	}

	hits := 0.0
	for k := range size {
		for i, order := range strata {
			p := (float64(order[k]) + w.random.Float64()) / float64(size)
			w.u[i] = gauss.Quantile(min(max(p, epsilon), 1-epsilon))
		}
		hits += w.indicator(w.u)
	}
	return hits / float64(size)
}
