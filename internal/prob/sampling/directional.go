package sampling

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// directionalSampling integrates exactly along pairs of opposite rays from the origin (Bjerager 1988).
// If it stands alone, with no other estimator to confirm it, it allows for what its grid and its rays may miss.
func (e *event) directionalSampling(rule stoppingRule, standsAlone bool) statistics {
	radii := scan{grid: e.radii(), hasSpotChecks: standsAlone}
	origin := make([]float64, e.Dimensions)
	var law lineLaw = radiusLaw{dimensions: float64(e.Dimensions)}

	value := func(w *worker) float64 {
		ray := line{base: origin, direction: w.v}
		w.drawNormals(ray.direction)
		floats.Scale(1/floats.Norm(ray.direction, 2), ray.direction)
		forwards := w.integrateLine(ray, radii, law)

		floats.Scale(-1, ray.direction)
		backwards := w.integrateLine(ray, radii, law)
		return (forwards + backwards) / 2
	}
	return e.average(estimator{
		name:             "directional sampling",
		value:            value,
		samplesPerValue:  2,
		batchSize:        16,
		minValues:        256,
		mayHaveRareLines: standsAlone,
	}, rule)
}

// radii returns the grid on which a ray looks for crossings.
func (e *event) radii() []float64 {
	const step = 0.25
	return evenGrid(0, e.searchRadius()+math.Sqrt(float64(e.Dimensions)), step)
}

// radiusLaw is the distribution of |u|. In any direction |u|² has the χ² distribution, so a stretch from r₁ to r₂ has
// the probability χ²ₙ(r₂²) − χ²ₙ(r₁²).
type radiusLaw struct{ dimensions float64 }

func (l radiusLaw) mass(s stretch) float64 { return l.beyond(s.from) - l.beyond(s.to) }

func (l radiusLaw) density(radius float64) float64 { return distuv.Chi{K: l.dimensions}.Prob(radius) }

func (l radiusLaw) beyond(radius float64) float64 {
	switch {
	case radius <= 0:
		return 1
	case math.IsInf(radius, 1):
		return 0
	}
	return mathext.GammaIncRegComp(l.dimensions/2, radius*radius/2)
}
