package sampling

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/num/roots"
)

// A line is the points base + t·direction.
type line struct{ base, direction []float64 }

// A stretch is the part of a line between two values of t.
type stretch struct{ from, to float64 }

// A lineLaw is the distribution of t along a line.
type lineLaw interface {
	mass(s stretch) float64
	density(t float64) float64
}

// A scan says where a line is searched for the event.
type scan struct {
	grid []float64 // ascending values of t
	// hasSpotChecks adds random points between those of the grid, which make up for any stretch that is missed.
	hasSpotChecks bool
}

func (w *worker) marginOn(l line, t float64) float64 {
	quick.Step(w.u, l.base, t, l.direction)
	return w.margin(w.u)
}

// integrateLine returns the probability of the stretches of a line that lie within the event.
func (w *worker) integrateLine(l line, s scan, law lineLaw) float64 {
	found := w.stretchesOf(l, s.grid)
	sum := 0.0
	for _, each := range found {
		sum += law.mass(each)
	}
	if s.hasSpotChecks {
		sum += w.missedOn(l, s.grid, found, law)
	}
	return sum
}

// stretchesOf returns where a line is within the event, however often it crosses the surface. The outer stretches
// reach to infinity. The result is valid until the worker's next call.
func (w *worker) stretchesOf(l line, grid []float64) []stretch {
	margin := func(t float64) float64 { return w.marginOn(l, t) }
	points := w.linePoints[:0]
	for _, t := range grid {
		points = append(points, roots.Point{X: t, F: margin(t)})
	}

	// A stretch that is thinner than a step changes no sign on the grid, but the margin turns back about it.
	for i := 1; i+1 < len(grid); i++ {
		if beyond, isFound := roots.InDip(margin, points[i-1], points[i], points[i+1]); isFound {
			points = append(points, beyond)
		}
	}
	if len(points) > len(grid) {
		slices.SortFunc(points, func(a, b roots.Point) int { return cmp.Compare(a.X, b.X) })
	}

	found := w.stretches[:0]
	entry := math.Inf(-1) // where the line last entered the event
	last := points[0]
	for _, next := range points[1:] {
		if last.F > 0 && next.F < 0 {
			entry = crossing(margin, last, next)
		} else if last.F < 0 && next.F > 0 {
			found = append(found, stretch{from: entry, to: crossing(margin, next, last)})
		}
		last = next
	}
	if last.F < 0 {
		found = append(found, stretch{from: entry, to: math.Inf(1)})
	}
	w.linePoints, w.stretches = points, found
	return found
}

// missedOn estimates what the stretches that were found lack of a line's probability: ∫ (I − I_found)·f dt, with I the
// indicator of the event and f the density. It samples t at even steps from a random start, which is unbiased whatever
// the shape of g (Cochran 1977, chapter 8). It is 0 unless a stretch, or a gap in one, was missed.
func (w *worker) missedOn(l line, grid []float64, found []stretch, law lineLaw) float64 {
	const gridStepsPerSpot = 3
	spots := max(1, len(grid)/gridStepsPerSpot)
	step := (grid[len(grid)-1] - grid[0]) / float64(spots)
	first := grid[0] + step*w.random.Float64()

	sum := 0.0
	for k := range spots {
		t := first + float64(k)*step
		isWithin := w.marginOn(l, t) < 0
		wasFound := covers(found, t)
		if isWithin && !wasFound {
			sum += law.density(t) * step
		} else if wasFound && !isWithin {
			sum -= law.density(t) * step
		}
	}
	return sum
}

func covers(stretches []stretch, t float64) bool {
	return slices.ContainsFunc(stretches, func(s stretch) bool { return s.from <= t && t <= s.to })
}

// requireVisible refuses a method whose grid steps over the failures just beyond a design point. Only the spot checks
// would count that region, and it may be too thin for them to meet.
func (e *event) requireVisible(method string, grid []float64) error {
	const justBeyond = 1e-6
	if len(e.designPoints()) == 0 {
		return nil
	}
	w := e.workers[0]
	for _, p := range e.significantPoints() {
		ray := line{base: make([]float64, e.Dimensions), direction: towards(p)}
		t := math.Abs(p.Beta) + justBeyond
		if w.marginOn(ray, t) < 0 && !covers(w.stretchesOf(ray, grid), t) {
			return fmt.Errorf("the method %s steps over a thin region at the design point with β = %.3f; "+
				"use the method integral", method, p.Beta)
		}
	}
	return nil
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
