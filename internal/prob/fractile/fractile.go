// Package fractile finds a fractile of a function of a few standard normal variables, by quadrature.
//
// The probability below a value is integrated exactly along lines in the direction in which the function changes most,
// with every crossing, and across the lines by the trapezoidal rule. The fractile is the root of that probability.
package fractile

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/sorm"
)

// MostVariables bounds the dimensions, since the number of lines grows as a power of them.
const MostVariables = 4

var errUndefined = errors.New("the formula is undefined for likely values of its variables")

// The direction is that of the differences between these values of each u. They are not symmetric, so that an even
// function has one too.
const above, below = 2.5, -2.0

// Of returns the value that f, a function of n variables, stays below with a probability.
func Of(n int, probability float64, f func(u []float64) float64) (float64, error) {
	u := make([]float64, n)
	median := f(u)
	if n == 0 && isFinite(median) {
		return median, nil
	}
	direction := make([]float64, n)
	for i := range n {
		u[i] = above
		direction[i] = f(u)
		u[i] = below
		direction[i] -= f(u)
		u[i] = 0
	}
	spread := floats.Norm(direction, 2)
	if n == 0 || !isFinite(spread+median) {
		return 0, errUndefined
	}
	if spread == 0 {
		direction[0], spread = 1, 1
	}
	floats.Scale(1/spread, direction)

	bases, weights := across(direction)
	along := func(line int, t float64) float64 { return f(floats.AddScaledTo(u, bases[line], t, direction)) }
	stations := floats.Span(make([]float64, 49), -7.2, 7.2)
	values := make([][]float64, len(bases))
	undefined := 0.0 // roughly the probability that f is
	for line := range bases {
		for _, t := range stations {
			value := along(line, t)
			values[line] = append(values[line], value)
			if math.IsNaN(value) {
				undefined += weights[line] * gauss.PDF(t)
			}
		}
	}

	excess := func(value float64) float64 {
		sum := 0.0
		for line := range bases {
			margin := func(t float64) float64 { return value - along(line, t) }
			atStation := func(i int) float64 { return value - values[line][i] }
			sum += weights[line] * massWhere(margin, stations, atStation)
		}
		return sum - probability
	}
	value, ok := roots.Near(excess, median+gauss.Quantile(probability)*spread/(above-below), spread/8)
	if !ok || undefined > 1e-4*min(probability, 1-probability) {
		return 0, errUndefined
	}
	return value, nil
}

func isFinite(x float64) bool { return math.Abs(x) < math.Inf(1) }

// massWhere returns the normal probability of the stretches in which f is 0 or more.
func massWhere(f func(float64) float64, stations []float64, atStation func(i int) float64) (mass float64) {
	from := math.Inf(-1)
	for i := 1; i < len(stations); i++ {
		last := roots.Point{X: stations[i-1], F: atStation(i - 1)}
		next := roots.Point{X: stations[i], F: atStation(i)}
		switch wasInside, isInside := last.F >= 0, next.F >= 0; {
		case isInside && !wasInside:
			edge, _ := roots.Refine(f, next, last, -1)
			from = edge.X
		case wasInside && !isInside:
			edge, _ := roots.Refine(f, last, next, -1)
			mass += gauss.Between(from, edge.X)
		}
	}
	if atStation(len(stations)-1) >= 0 {
		mass += gauss.CDF(-from)
	}
	return mass
}

// across returns the nodes of a product rule in the plane at right angles to a unit vector.
// Its steps are fine enough for a kink.
func across(direction []float64) (nodes [][]float64, weights []float64) {
	const reach, leastWeight = 6.5, 1e-11
	step := [MostVariables + 1]float64{2: 0.05, 3: 0.25, 4: 0.7}[len(direction)]
	nodes = [][]float64{make([]float64, len(direction))}
	weights = []float64{1}
	for _, tangent := range sorm.Tangents(direction) {
		var wider [][]float64
		var widerWeights []float64
		for k, node := range nodes {
			for t := -step * math.Floor(reach/step); t <= reach; t += step {
				if weight := weights[k] * step * gauss.PDF(t); weight > leastWeight {
					wider = append(wider, floats.AddScaledTo(make([]float64, len(node)), node, t, tangent))
					widerWeights = append(widerWeights, weight)
				}
			}
		}
		nodes, weights = wider, widerWeights
	}
	return nodes, weights
}
