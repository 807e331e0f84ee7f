// Package edges finds the ends of the stretches in which a function of one variable is 0 or more, when not even the
// size of that variable is known. It tells roots from jumps, and leaves out poles and the ends of the domain.
package edges

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/roots"
)

// An Edge is a value at which a function is 0 or more, while just beside it the function is negative.
type Edge struct {
	X float64
	// IsLow is true if the function is 0 or more above X.
	IsLow  bool
	IsJump bool
}

// A Mesh is how widely and how finely values are tried.
type Mesh int

// The coarse mesh spans all units that are in use.
const (
	Coarse Mesh = iota // four values in each power of ten from 10⁻¹² to 10¹⁵
	Fine               // 64 values in each power of ten from 10⁻³⁰ to 10³⁰
)

var meshes = [...]struct{ from, to, perDecade int }{Coarse: {-12, 15, 4}, Fine: {-30, 30, 64}}

// Meshes keeps the points for the last range that it was asked for. The zero value is ready for use.
type Meshes struct {
	lo, hi float64
	points [len(meshes)][]float64
}

// Within returns the ascending values to try within [lo, hi]. The caller must not change them.
func (m *Meshes) Within(mesh Mesh, lo, hi float64) []float64 {
	if lo != m.lo || hi != m.hi {
		*m = Meshes{lo: lo, hi: hi}
	}
	if m.points[mesh] == nil {
		m.points[mesh] = pointsOf(mesh, lo, hi)
	}
	return m.points[mesh]
}

// pointsOf takes powers of ten of both signs, and even steps through a range that is finite.
func pointsOf(mesh Mesh, lo, hi float64) []float64 {
	m := meshes[mesh]
	points := []float64{lo, 0, hi}
	for i := m.from * m.perDecade; i <= m.to*m.perDecade; i++ {
		size := math.Pow(10, float64(i)/float64(m.perDecade))
		points = append(points, size, -size)
	}
	if pieces := 16 * m.perDecade; isFinite(hi - lo) {
		for i := range pieces {
			points = append(points, lo+(hi-lo)*float64(i)/float64(pieces))
		}
	}
	points = slices.DeleteFunc(points, func(x float64) bool {
		return x < lo || x > hi || !isFinite(x) || x == math.SmallestNonzeroFloat64
	})
	slices.Sort(points)
	return slices.Compact(points)
}

func isFinite(x float64) bool { return math.Abs(x) < math.Inf(1) }

// Scan visits the edges between ascending points, until visit returns false. f may be NaN outside its domain.
// A root is refined until f is within the tolerance of 0.
func Scan(f func(float64) float64, points []float64, tolerance float64, visit func(Edge) bool) {
	var last roots.Point
	for i, x := range points {
		next := roots.Point{X: x, F: f(x)}
		if i > 0 {
			if edge, ok := Between(f, last, next, tolerance); ok && !visit(edge) {
				return
			}
		}
		last = next
	}
}

// Between returns the edge between two points, if f is 0 or more at just one of them.
func Between(f func(float64) float64, below, above roots.Point, tolerance float64) (Edge, bool) {
	if below.F < 0 && math.IsNaN(above.F) {
		above = lastDefined(f, below, above)
	} else if above.F < 0 && math.IsNaN(below.F) {
		below = lastDefined(f, above, below)
	}
	isLow := above.F >= 0
	if isLow == (below.F >= 0) {
		return Edge{}, false
	}
	inside, outside := above, below
	if !isLow {
		inside, outside = below, above
	}
	in, out := roots.Refine(f, inside, outside, tolerance)

	size := 0.0
	for _, end := range [...]float64{inside.F, outside.F} {
		if isFinite(end) {
			size = max(size, math.Abs(end))
		}
	}
	isRoot := in.F <= max(tolerance, 1e-9*size)
	isPole := in.F-out.F > 1e4*size
	return Edge{X: in.X, IsLow: isLow, IsJump: !isRoot}, !math.IsNaN(out.F) && (isRoot || !isPole)
}

// lastDefined closes in on the end of f's domain by bisection, and stops early at a point where f is 0 or more.
func lastDefined(f func(float64) float64, defined, undefined roots.Point) roots.Point {
	const halvings = 48
	for i := 0; i < halvings && defined.F < 0; i++ {
		x := (defined.X + undefined.X) / 2
		middle := roots.Point{X: x, F: f(x)}
		if math.IsNaN(middle.F) {
			undefined = middle
		} else {
			defined = middle
		}
	}
	return defined
}

// Slopes returns the difference quotients of f below and above x. Its last call is f(x).
func Slopes(x float64, f func(float64) float64) (below, above float64) {
	step := 1e-5 * math.Abs(x)
	if step == 0 {
		step = 1e-8
	}
	high := f(x + step)
	low := f(x - step)
	here := f(x)
	return (here - low) / step, (high - here) / step
}

// Slope returns the central difference of f at x, or that on one side if x is at an edge of f's domain.
// Its last call is f(x).
func Slope(x float64, f func(float64) float64) float64 {
	switch below, above := Slopes(x, f); {
	case math.IsNaN(above):
		return below
	case math.IsNaN(below):
		return above
	default:
		return (below + above) / 2
	}
}
