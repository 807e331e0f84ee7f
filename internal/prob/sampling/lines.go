package sampling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/sorm"
)

// lineSampling integrates exactly along pairs of lines that run towards a design point (Hohenbichler and Rackwitz
// 1988; Koutsourelakis, Pradlwarter and Schuëller 2004). A stretch from t₁ to t₂ has the probability Φ(t₂) − Φ(t₁).
//
// With several design points, each has the part of space that lies more in its direction than in any other's.
// A shape, if there is one, spreads the lines as the failures are spread, so that all give nearly the same value.
func (e *event) lineSampling(rule stoppingRule, shape *sorm.Shape) statistics {
	directions, grids := e.importantDirections(shape != nil)
	stds := conditionalStds(shape)

	value := func(w *worker) float64 {
		weight := w.drawLine(shape, stds)
		sum := 0.0
		for k, direction := range directions {
			// The lines pass through v and −v, projected on to the plane at right angles to the direction.
			base := quick.Step(w.scratch, w.v, -quick.Dot(w.v, direction), direction)
			for range 2 {
				start := sectorStart(base, directions, k)
				mass := func(from, to float64) float64 { return max(0, gauss.Between(max(from, start), to)) }
				sum += w.integrateLine(base, direction, grids[k], mass)
				floats.Scale(-1, base)
			}
		}
		return weight * sum / 2
	}
	return e.average(estimator{
		name:            "line sampling",
		value:           value,
		samplesPerValue: 2 * len(directions),
		batchSize:       32,
		minValues:       128,
	}, rule)
}

// importantDirections returns the unit vector towards each design point that matters, and the grid on which its
// lines look for crossings. A gentle surface is crossed near β, and needs only a coarse grid.
func (e *event) importantDirections(isGentle bool) (directions, grids [][]float64) {
	const (
		sameDirection = 0.999 // a cosine
		gridStep      = 0.4
	)
	for _, p := range e.significantPoints() {
		direction := floats.ScaleTo(make([]float64, e.Dimensions), -math.Copysign(1, p.Beta), p.Alpha)
		isSame := func(other []float64) bool { return floats.Dot(other, direction) > sameDirection }
		if slices.ContainsFunc(directions, isSame) {
			continue
		}

		directions = append(directions, direction)
		grids = append(grids, evenGrid(-e.searchRadius(), e.searchRadius(), gridStep))
		if isGentle {
			beta := math.Abs(p.Beta)
			grids[0] = []float64{-beta - 2.5, -beta/2 - 1, beta/2 - 1, beta - 0.6, beta + 0.3, beta + 1.5, beta + 4}
		}
	}
	return directions, grids
}

// significantPoints returns the nearest design point and those others that could matter beside it.
func (e *event) significantPoints() []form.Point {
	const negligible = 1e-4 // as a share of the nearest point's probability
	logProbability := func(p form.Point) float64 { return gauss.LogCDF(-math.Abs(p.Beta)) }
	least := logProbability(e.Points[0]) + math.Log(negligible)
	return slices.DeleteFunc(slices.Clone(e.Points), func(p form.Point) bool { return logProbability(p) < least })
}

// gentleShape returns the shape of a smooth surface with one design point that is not sharply curved, or nil.
func (e *event) gentleShape() *sorm.Shape {
	const (
		maxDimensions = 300
		maxStd        = 1.6
	)
	if !e.IsSmooth || len(e.Points) == 0 || len(e.significantPoints()) > 1 || e.Dimensions > maxDimensions {
		return nil
	}
	shape, err := sorm.Measure(e.Copies[0], e.Points[0], true)
	if err != nil {
		return nil
	}

	departure := 0.0 // Σ(ln σ)², which is 0 for a plane
	for _, std := range conditionalStds(&shape) {
		if !(std < maxStd) {
			return nil
		}
		departure += math.Log(std) * math.Log(std)
	}
	if departure > 1 {
		return nil
	}
	return &shape
}

// conditionalStds returns the standard deviation of the failed samples along each principal axis. To second order
// it is 1/√(1 + ψ·κ), with ψ = φ(β)/Φ(−β) (Hohenbichler and Rackwitz 1988).
func conditionalStds(shape *sorm.Shape) (stds []float64) {
	if shape == nil {
		return nil
	}
	psi := math.Copysign(gauss.Hazard(math.Abs(shape.Beta)), shape.Beta)
	for _, curvature := range shape.Curvatures {
		stds = append(stds, 1/math.Sqrt(1+psi*curvature))
	}
	return stds
}

// drawLine stores in v a point for a line to pass through, and returns its importance weight.
func (w *worker) drawLine(shape *sorm.Shape, stds []float64) float64 {
	const minStd = 0.88 // a narrower density would give weights whose variance cannot be estimated
	if shape == nil {
		w.drawNormals(w.v)
		return 1
	}

	clear(w.v)
	factor := 1.0
	exponent := 0.0
	for k, axis := range shape.Axes {
		std := max(stds[k], minStd)
		normal := w.random.NormFloat64()
		quick.Step(w.v, w.v, std*normal, axis)
		factor *= std
		exponent += normal * normal * (1 - std*std) / 2
	}
	return factor * math.Exp(exponent)
}

// sectorStart returns the t from which the line base + t·directions[k] lies more in that direction than in any other.
func sectorStart(base []float64, directions [][]float64, k int) float64 {
	start := math.Inf(-1)
	for j, other := range directions {
		if j != k {
			start = max(start, floats.Dot(base, other)/(1-floats.Dot(directions[k], other)))
		}
	}
	return start
}
