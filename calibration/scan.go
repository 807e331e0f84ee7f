package calibration

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/roots"
)

// A mesh is how widely and how finely values of z are tried, in powers of ten.
type mesh struct{ from, to, perDecade int }

// Nothing is known of the units of z, so the first mesh spans all that are in use.
var meshes = [...]mesh{{-12, 15, 4}, {-30, 30, 64}}

// points returns the ascending values of z to try within [lo, hi].
func (m mesh) points(lo, hi float64) []float64 {
	var points []float64
	for i := m.from * m.perDecade; i <= m.to*m.perDecade; i++ {
		size := math.Pow(10, float64(i)/float64(m.perDecade))
		points = append(points, size, -size)
	}
	if pieces := 16 * m.perDecade; isFinite(hi - lo) {
		for i := range pieces {
			points = append(points, lo+(hi-lo)*float64(i)/float64(pieces))
		}
	}
	points = slices.DeleteFunc(append(points, lo, 0, hi), func(z float64) bool {
		return z < lo || z > hi || !isFinite(z) || z == math.SmallestNonzeroFloat64
	})
	slices.Sort(points)
	return slices.Compact(points)
}

// A meshCache keeps the points for the last range, which most situations share.
type meshCache struct {
	lo, hi float64
	points [len(meshes)][]float64
}

func (c *meshCache) within(level int, lo, hi float64) []float64 {
	if lo != c.lo || hi != c.hi {
		*c = meshCache{lo: lo, hi: hi}
	}
	if c.points[level] == nil {
		c.points[level] = meshes[level].points(lo, hi)
	}
	return c.points[level]
}

// An edge is a value of z at which a function is 0 or more, while just beside it the function is negative.
type edge struct {
	z      float64
	isLow  bool // the function is 0 or more above z
	isJump bool
}

// scanEdges visits the edges between the ascending points, until visit returns
// false. It leaves out poles, and the ends of the function's domain.
func scanEdges(f func(float64) float64, points []float64, tolerance float64, visit func(edge) bool) {
	var last roots.Point
	for i, z := range points {
		next := roots.Point{X: z, F: f(z)}
		if i > 0 {
			if e, ok := edgeBetween(f, last, next, tolerance); ok && !visit(e) {
				return
			}
		}
		last = next
	}
}

func edgeBetween(f func(float64) float64, below, above roots.Point, tolerance float64) (edge, bool) {
	if below.F < 0 && math.IsNaN(above.F) {
		above = lastDefined(f, below, above)
	} else if above.F < 0 && math.IsNaN(below.F) {
		below = lastDefined(f, above, below)
	}
	isLow := above.F >= 0
	if isLow == (below.F >= 0) {
		return edge{}, false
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
	return edge{in.X, isLow, !isRoot}, !math.IsNaN(out.F) && (isRoot || !isPole)
}

// lastDefined closes in on the end of f's domain, and stops early at a point where f is 0 or more.
func lastDefined(f func(float64) float64, defined, undefined roots.Point) roots.Point {
	for i := 0; i < 48 && defined.F < 0; i++ {
		z := (defined.X + undefined.X) / 2
		if middle := (roots.Point{X: z, F: f(z)}); math.IsNaN(middle.F) {
			undefined = middle
		} else {
			defined = middle
		}
	}
	return defined
}
