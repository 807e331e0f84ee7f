package sampling

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
)

// directionalSampling integrates exactly along pairs of opposite rays from the origin (Bjerager 1988).
// In any direction |u|² has the χ² distribution, so a stretch from r₁ to r₂ has the probability χ²ₙ(r₂²) − χ²ₙ(r₁²).
func (e *event) directionalSampling(rule stoppingRule) statistics {
	const gridStep = 0.25
	n := float64(e.Dimensions)
	grid := evenGrid(0, e.searchRadius()+math.Sqrt(n), gridStep)
	origin := make([]float64, e.Dimensions)

	beyond := func(radius float64) float64 {
		switch {
		case radius <= 0:
			return 1
		case math.IsInf(radius, 1):
			return 0
		}
		return mathext.GammaIncRegComp(n/2, radius*radius/2)
	}
	mass := func(from, to float64) float64 { return beyond(from) - beyond(to) }

	value := func(w *worker) float64 {
		direction := w.v
		w.drawNormals(direction)
		floats.Scale(1/floats.Norm(direction, 2), direction)
		forwards := w.integrateLine(origin, direction, grid, mass)

		floats.Scale(-1, direction)
		backwards := w.integrateLine(origin, direction, grid, mass)
		return (forwards + backwards) / 2
	}
	return e.average(estimator{
		name:            "directional sampling",
		value:           value,
		samplesPerValue: 2,
		batchSize:       16,
		minValues:       256,
	}, rule)
}
