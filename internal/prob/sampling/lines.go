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
// If it stands alone, with no other estimator to confirm it, it allows for what its grid and its lines may miss.
func (e *event) lineSampling(rule stoppingRule, shape *sorm.Shape, standsAlone bool) statistics {
	lines := &lineFamily{
		directions: e.importantDirections(),
		scan:       scan{grid: e.lineGrid(shape), hasSpotChecks: standsAlone},
		shape:      shape,
		stds:       conditionalStds(shape),
	}

	value := lines.drawValue
	if standsAlone {
		value = e.withFarLines(lines)
	}
	return e.average(estimator{
		name:             "line sampling",
		value:            value,
		samplesPerValue:  2 * len(lines.directions),
		batchSize:        32,
		minValues:        128,
		mayHaveRareLines: standsAlone && shape == nil,
	}, rule)
}

// A lineFamily turns standard normal values into a pair of lines for each direction.
type lineFamily struct {
	directions [][]float64
	scan       scan
	shape      *sorm.Shape // may be nil
	stds       []float64   // along the shape's axes
}

// drawValue returns the value of lines that are drawn at random.
func (f *lineFamily) drawValue(w *worker) float64 {
	w.drawNormals(w.u)
	return f.valueAt(w, w.u)
}

// valueAt returns the weighted probability on the lines that the normal values stand for.
func (f *lineFamily) valueAt(w *worker, normals []float64) float64 {
	weight := f.place(normals, w.v)
	sum := 0.0
	for k, direction := range f.directions {
		// The lines pass through v and −v, projected on to the plane at right angles to the direction.
		base := quick.Step(w.scratch, w.v, -quick.Dot(w.v, direction), direction)
		for range 2 {
			w.sector.start = sectorStart(base, f.directions, k)
			sum += w.integrateLine(line{base: base, direction: direction}, f.scan, &w.sector)
			floats.Scale(-1, base)
		}
	}
	return weight * sum / 2
}

// place stores in v a point for the lines to pass through, and returns its importance weight.
//
// It stretches the normal vector along each principal axis. The point then does not depend on the sign of an axis, or
// on which axes stand for equal curvatures. Rounding error decides both, and would give each processor other lines.
func (f *lineFamily) place(normals, v []float64) float64 {
	const minStd = 0.88 // a narrower density would give weights whose variance cannot be estimated
	copy(v, normals)
	factor := 1.0
	exponent := 0.0
	for k, std := range f.stds {
		std = max(std, minStd)
		axis := f.shape.Axes[k]
		along := quick.Dot(normals, axis)
		quick.Step(v, v, (std-1)*along, axis)
		factor *= std
		exponent += along * along * (1 - std*std) / 2
	}
	return factor * math.Exp(exponent)
}

// withFarLines returns an estimator that spreads some of its lines more widely, as a defensive mixture h (Hesterberg
// 1995). Where the surface bends towards the origin, the far lines hold much of the probability, and a run that draws
// none of them has both its mean and its variance too low.
//
// The weight φ/h has the mean 1, so it need only be applied to what a value Y has over a typical one, c. The estimator
// c + (Y − c)·φ/h is then as exact as before where all lines are alike.
func (e *event) withFarLines(lines *lineFamily) func(*worker) float64 {
	const (
		farShare   = 0.3
		pilotLines = 15
	)
	pilot := make([]float64, pilotLines)
	e.drawValues(estimator{value: lines.drawValue, batchSize: 1}, pilot)
	slices.Sort(pilot)
	typical := pilot[pilotLines/2]

	// The far lines pass the origin at a distance of about β.
	n := float64(e.Dimensions)
	beta := e.Points[0].Beta
	farStd := math.Sqrt(1 + beta*beta/n)

	return func(w *worker) float64 {
		normals := w.u
		w.drawNormals(normals)
		if w.random.Float64() < farShare {
			floats.Scale(farStd, normals)
		}
		logRatio := quick.Dot(normals, normals)*(1-1/(farStd*farStd))/2 - n*math.Log(farStd)
		weight := 1 / (1 - farShare + farShare*math.Exp(logRatio))
		return typical + (lines.valueAt(w, normals)-typical)*weight
	}
}

// sectorLaw is the standard normal distribution along a line, counted from where the line enters its own sector.
type sectorLaw struct{ start float64 }

func (l *sectorLaw) mass(s stretch) float64 { return max(0, gauss.Between(max(s.from, l.start), s.to)) }

func (l *sectorLaw) density(t float64) float64 {
	if t < l.start {
		return 0
	}
	return gauss.PDF(t)
}

// importantDirections returns the unit vector towards each design point that matters.
func (e *event) importantDirections() (directions [][]float64) {
	const sameDirection = 0.999 // a cosine
	for _, p := range e.significantPoints() {
		direction := towards(p)
		isSame := func(other []float64) bool { return floats.Dot(other, direction) > sameDirection }
		if !slices.ContainsFunc(directions, isSame) {
			directions = append(directions, direction)
		}
	}
	return directions
}

// towards returns the unit vector from the origin to a design point.
func towards(p form.Point) []float64 {
	return floats.ScaleTo(make([]float64, len(p.Alpha)), -math.Copysign(1, p.Beta), p.Alpha)
}

// lineGrid returns the grid on which a line looks for crossings. A surface with a gentle shape is crossed near β, and
// needs only a coarse one.
func (e *event) lineGrid(shape *sorm.Shape) []float64 {
	const step = 0.4
	if shape == nil {
		return evenGrid(-e.searchRadius(), e.searchRadius(), step)
	}
	beta := math.Abs(shape.Beta)
	return []float64{-beta - 2.5, -beta/2 - 1, beta/2 - 1, beta - 0.6, beta + 0.3, beta + 1.5, beta + 4}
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
