package form

import (
	"fmt"
	"math"
	"slices"
)

const (
	maxKnownPoints = 24

	// Two points that are nearer than samePointRadius are one, and so are two values of β that differ by less
	// than sameBetaTolerance. Both are relative to max(1, |β|).
	samePointRadius   = 0.03
	sameBetaTolerance = 1e-7
)

// findings are what the searches of one limit state have found so far.
type findings struct {
	originSign float64 // the sign of g at the origin, or 0 when nothing is being recorded
	known      []Point // the design points, the nearest first

	// signChange is the nearest point seen at which g has the other sign. Its radius is an upper bound on |β|.
	signChange       []float64
	signChangeRadius float64

	// stall is where a search has last stopped short of a design point, if hasStalled.
	stall      []float64
	hasStalled bool
}

func (f *findings) reset(originSign float64) {
	f.originSign = originSign
	f.known = f.known[:0]
	f.hasStalled = false
	f.signChangeRadius = math.Inf(1)
}

// isBeyond reports whether g is on the other side of the surface from the origin.
func (f *findings) isBeyond(g float64) bool {
	return (f.originSign > 0 && g <= 0) || (f.originSign < 0 && g > 0)
}

// recordSign keeps u if it is the nearest point yet that lies beyond the surface.
func (f *findings) recordSign(u []float64, radius, g float64) {
	if f.isBeyond(g) && radius < f.signChangeRadius {
		f.signChangeRadius = radius
		copy(f.signChange, u)
	}
}

func (f *findings) isNearKnownPoint(u []float64) bool {
	for i := range f.known {
		if f.known[i].isNear(u) {
			return true
		}
	}
	return false
}

func (p *Point) isNear(u []float64) bool {
	square := 0.0
	for j, x := range u {
		square += (x - p.U[j]) * (x - p.U[j])
	}
	return square < samePointRadius*samePointRadius*max(1, p.Beta*p.Beta)
}

// isNearest reports whether a distance is less than that of every known point.
func (f *findings) isNearest(distance float64) bool {
	return distance < f.leastDistance()*(1-sameBetaTolerance)
}

// leastDistance returns |β| of the nearest known point, or +Inf.
func (f *findings) leastDistance() float64 {
	if len(f.known) == 0 {
		return math.Inf(1)
	}
	return math.Abs(f.known[0].Beta)
}

// isContradicted reports whether g has been seen to change sign nearer the origin than any known design point.
func (f *findings) isContradicted() bool {
	const slack = 1e-6
	return f.signChangeRadius < math.Inf(1) && f.signChangeRadius*(1+slack)+slack < f.leastDistance()
}

// insert adds a copy of p to the known points, by its distance. Of two equally near, the earlier stays first.
// A known point right beside p, as on the other side of a kink, gives way to it.
func (f *findings) insert(p Point) {
	f.known = slices.DeleteFunc(f.known, func(known Point) bool { return known.isNear(p.U) })
	distance := math.Abs(p.Beta) + sameBetaTolerance*max(1, math.Abs(p.Beta))
	place := len(f.known)
	for place > 0 && distance < math.Abs(f.known[place-1].Beta) {
		place--
	}
	if place == maxKnownPoints {
		return
	}

	// The last entry is left over from an earlier search, or drops out now. Its slices are used again.
	size := min(len(f.known)+1, maxKnownPoints)
	f.known = slices.Grow(f.known, 1)[:size]
	spare := f.known[size-1]
	copy(f.known[place+1:], f.known[place:])
	f.known[place] = Point{
		U:     append(spare.U[:0], p.U...),
		Alpha: append(spare.Alpha[:0], p.Alpha...),
		Beta:  p.Beta,
		Slope: p.Slope,
	}
}

// result returns the design points, or why there are none that can be trusted.
func (f *findings) result() ([]Point, error) {
	switch {
	case f.isContradicted():
		return nil, fmt.Errorf("%w (g changes sign within a distance of %.3f)", ErrNoConvergence, f.signChangeRadius)
	case len(f.known) > 0:
		return f.known, nil
	case f.originSign > 0:
		return nil, ErrNeverFails
	}
	return nil, ErrAlwaysFails
}
