package sampling

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/num/roots"
)

// integrateLine sums mass over the stretches of the line base + t·direction that lie within the event, however
// often it crosses the surface between the ascending values of t in grid. The outer stretches reach to infinity.
func (w *worker) integrateLine(base, direction, grid []float64, mass func(from, to float64) float64) float64 {
	margin := func(t float64) float64 {
		quick.Step(w.u, base, t, direction)
		return w.margin(w.u)
	}

	sum := 0.0
	entry := math.Inf(-1) // where the line last entered the event
	last := roots.Point{X: grid[0], F: margin(grid[0])}
	for _, t := range grid[1:] {
		next := roots.Point{X: t, F: margin(t)}
		if last.F > 0 && next.F < 0 {
			entry = crossing(margin, last, next)
		} else if last.F < 0 && next.F > 0 {
			exit := crossing(margin, next, last)
			sum += mass(entry, exit)
		}
		last = next
	}
	if last.F < 0 {
		sum += mass(entry, math.Inf(1))
	}
	return sum
}

// crossing returns the root of the margin between a point outside the event and one within it.
// It stops once the bracket is narrower than any probability could show.
func crossing(margin func(float64) float64, outside, within roots.Point) float64 {
	const width = 1e-8
	tOutside, tWithin := outside.X, within.X
	negligible := width * min(outside.F, -within.F)

	// The root finder stops at a value of 0.
	rounded := func(t float64) float64 {
		value := margin(t)
		if value > 0 {
			tOutside = t
		} else {
			tWithin = t
		}
		if math.Abs(tOutside-tWithin) < width || math.Abs(value) < negligible {
			return 0
		}
		return value
	}
	root, _ := roots.Refine(rounded, outside, within, 0)
	return root.X
}

// evenGrid returns equally spaced values from one end to the other, at most step apart.
func evenGrid(from, to, step float64) []float64 {
	intervals := int(math.Ceil((to - from) / step))
	return floats.Span(make([]float64, intervals+1), from, to)
}

// searchRadius is a distance beyond which no probability that matters is left.
func (e *event) searchRadius() float64 {
	const least, beyondBeta = 8, 4
	if len(e.Points) > 0 {
		return max(least, math.Abs(e.Points[0].Beta)+beyondBeta)
	}
	return least
}
