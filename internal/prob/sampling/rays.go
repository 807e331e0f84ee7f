package sampling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/sorm"
)

// along sums mass over the stretches of the line base + t·direction that lie within the event, however
// often it crosses the surface between the ascending stations. The outer stretches reach to infinity.
func (w *worker) along(base, direction, stations []float64, mass func(from, to float64) float64) (sum float64) {
	f := func(t float64) float64 { return w.margin(quick.Step(w.u, base, t, direction)) }
	from, last := math.Inf(-1), roots.Point{X: stations[0], F: f(stations[0])}
	for _, t := range stations[1:] {
		next := roots.Point{X: t, F: f(t)}
		if last.F > 0 && next.F < 0 {
			from = crossing(f, last, next)
		} else if last.F < 0 && next.F > 0 {
			sum += mass(from, crossing(f, next, last))
		}
		last = next
	}
	if last.F < 0 {
		sum += mass(from, math.Inf(1))
	}
	return sum
}

// crossing stops once the bracket is narrower than any probability could show.
func crossing(f func(float64) float64, outside, within roots.Point) float64 {
	const width = 1e-8
	a, b, small := outside.X, within.X, width*min(outside.F, -within.F)
	stopping := func(t float64) float64 {
		value := f(t)
		if value > 0 {
			a = t
		} else {
			b = t
		}
		if math.Abs(a-b) < width || math.Abs(value) < small {
			return 0
		}
		return value
	}
	root, _ := roots.Refine(stopping, outside, within, 0)
	return root.X
}

func evenly(from, to, step float64) []float64 {
	return floats.Span(make([]float64, int(math.Ceil((to-from)/step))+1), from, to)
}

// reach is a distance beyond which no probability that matters is left.
func (e *event) reach() float64 {
	if len(e.Points) > 0 {
		return max(8, math.Abs(e.Points[0].Beta)+4)
	}
	return 8
}

// directional integrates exactly along pairs of opposite rays from the origin.
func (e *event) directional(r rule) tally {
	n := float64(e.Dimensions)
	stations, origin := evenly(0, e.reach()+math.Sqrt(n), 0.25), make([]float64, e.Dimensions)
	beyond := func(radius float64) float64 {
		if radius <= 0 || math.IsInf(radius, 1) {
			return math.Exp(-max(radius, 0))
		}
		return mathext.GammaIncRegComp(n/2, radius*radius/2)
	}
	mass := func(from, to float64) float64 { return beyond(from) - beyond(to) }
	return e.average(scheme{name: "directional sampling", samples: 2, batch: 16, least: 256, value: func(w *worker) float64 {
		floats.Scale(1/floats.Norm(w.normals(w.v), 2), w.v)
		sum := w.along(origin, w.v, stations, mass)
		floats.Scale(-1, w.v)
		return (sum + w.along(origin, w.v, stations, mass)) / 2
	}}, r)
}

// rivals returns the nearest design point and those others that could matter beside it.
func (e *event) rivals() []form.Point {
	least := gauss.LogCDF(-math.Abs(e.Points[0].Beta)) + math.Log(1e-4)
	return slices.DeleteFunc(slices.Clone(e.Points), func(p form.Point) bool { return gauss.LogCDF(-math.Abs(p.Beta)) < least })
}

// gentleShape returns the shape of a smooth surface with one design point that is not sharply curved, or nil.
func (e *event) gentleShape() *sorm.Shape {
	if !e.IsSmooth || len(e.Points) == 0 || len(e.rivals()) > 1 || e.Dimensions > 300 {
		return nil
	}
	shape, err := sorm.Measure(e.Copies[0], e.Points[0], true)
	if err != nil {
		return nil
	}
	total := 0.0
	for _, spread := range spreadsOf(&shape) {
		if total += math.Log(spread) * math.Log(spread); !(spread < 1.6) {
			return nil
		}
	}
	if total > 1 {
		return nil
	}
	return &shape
}

// spreadsOf returns the standard deviation of the failed samples along each principal axis, to second order.
func spreadsOf(shape *sorm.Shape) (spreads []float64) {
	if shape == nil {
		return nil
	}
	hazard := math.Copysign(gauss.Hazard(math.Abs(shape.Beta)), shape.Beta)
	for _, curvature := range shape.Curvatures {
		spreads = append(spreads, 1/math.Sqrt(1+hazard*curvature))
	}
	return spreads
}

// lines integrates exactly along pairs of lines that run towards a design point. With several design points,
// each has the part of space that lies more in its direction than in any other's. A shape, if there
// is one, spreads the lines as the failures are spread, so that all give nearly the same value.
func (e *event) lines(r rule, shape *sorm.Shape) tally {
	var directions, stations [][]float64
	for _, p := range e.rivals() {
		direction, beta := floats.ScaleTo(make([]float64, e.Dimensions), -math.Copysign(1, p.Beta), p.Alpha), math.Abs(p.Beta)
		if slices.ContainsFunc(directions, func(d []float64) bool { return floats.Dot(d, direction) > 0.999 }) {
			continue
		}
		directions, stations = append(directions, direction), append(stations, evenly(-e.reach(), e.reach(), 0.4))
		if shape != nil {
			stations[0] = []float64{-beta - 2.5, -beta/2 - 1, beta/2 - 1, beta - 0.6, beta + 0.3, beta + 1.5, beta + 4}
		}
	}
	spreads := spreadsOf(shape)
	return e.average(scheme{name: "line sampling", samples: 2 * len(directions), batch: 32, least: 128, value: func(w *worker) (sum float64) {
		weight := w.spread(shape, spreads)
		for k, direction := range directions {
			base := quick.Step(w.w, w.v, -quick.Dot(w.v, direction), direction)
			for range 2 {
				start := ownStart(base, directions, k)
				sum += w.along(base, direction, stations[k], func(from, to float64) float64 { return max(0, gauss.Between(max(from, start), to)) })
				floats.Scale(-1, base)
			}
		}
		return weight * sum / 2
	}}, r)
}

// spread draws a point into v, and returns its weight.
func (w *worker) spread(shape *sorm.Shape, spreads []float64) float64 {
	if shape == nil {
		w.normals(w.v)
		return 1
	}
	clear(w.v)
	weight, exponent := 1.0, 0.0
	for k, axis := range shape.Axes {
		// A narrower spread would give weights without a finite variance.
		spread, normal := max(spreads[k], 0.88), w.random.NormFloat64()
		quick.Step(w.v, w.v, spread*normal, axis)
		weight, exponent = weight*spread, exponent+normal*normal*(1-spread*spread)/2
	}
	return weight * math.Exp(exponent)
}

// ownStart returns the t from which the line base + t·directions[k] belongs to that direction.
func ownStart(base []float64, directions [][]float64, k int) float64 {
	start := math.Inf(-1)
	for j, other := range directions {
		if j != k {
			start = max(start, floats.Dot(base, other)/(1-floats.Dot(directions[k], other)))
		}
	}
	return start
}
