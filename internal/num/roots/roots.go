// Package roots finds where a function of one variable changes sign.
package roots

import "math"

// Point is an argument with the function's value there.
type Point struct{ X, F float64 }

func at(f func(float64) float64, x float64) Point { return Point{X: x, F: f(x)} }

// Refine narrows a bracket until its ends are a few rounding errors apart, or
// f is within tolerance of zero at the inside end. At inside f is ≥ 0; at
// outside it is negative or NaN, and the same holds for the ends returned. The
// caller tells a root from a pole, a jump or the edge of f's domain by their values.
//
// The steps are those of regula falsi with the correction of Anderson and Björck (1973),
// with a bisection whenever three of them have not halved the bracket.
func Refine(f func(float64) float64, inside, outside Point, tolerance float64) (in, out Point) {
	const (
		maxSteps = 600
		epsilon  = 0x1p-52
	)
	// The secant is drawn through these values, which are scaled down at an end that stays put.
	fIn, fOut := inside.F, outside.F
	lastWasInside := false
	checkedWidth := math.Abs(inside.X - outside.X)

	for step := 1; step <= maxSteps && inside.F > tolerance; step++ {
		width := math.Abs(inside.X - outside.X)
		resolution := epsilon * max(math.Abs(inside.X), math.Abs(outside.X))
		if width <= 4*resolution {
			break
		}

		isStalled := false
		if step%4 == 0 {
			isStalled = width > checkedWidth/2
			checkedWidth = width
		}
		share := fIn / (fIn - fOut)
		if isStalled || math.IsNaN(share) || math.IsInf(fOut, 0) {
			share = 0.5
		}
		share = min(max(share, resolution/width), 1-resolution/width)
		next := at(f, inside.X+share*(outside.X-inside.X))

		if next.F >= 0 {
			if lastWasInside {
				fOut *= andersonBjorck(next.F, inside.F)
			}
			inside = next
			fIn = next.F
			lastWasInside = true
		} else {
			if !lastWasInside && step > 1 {
				fIn *= andersonBjorck(next.F, outside.F)
			}
			outside = next
			fOut = next.F
			lastWasInside = false
		}
	}
	return inside, outside
}

// andersonBjorck returns the factor on the value at one end, when the other has moved twice running.
func andersonBjorck(now, before float64) float64 {
	m := 1 - now/before
	if m > 0 {
		return m
	}
	return 0.5
}

// Between returns a root of a continuous f in [a, b], and false if f has the
// same sign at both ends or is undefined at one.
func Between(f func(float64) float64, a, b float64) (float64, bool) {
	p := at(f, a)
	q := at(f, b)
	if p.F < q.F {
		p, q = q, p
	}
	if q.F == 0 {
		return q.X, true
	}
	if !(p.F >= 0 && q.F < 0) {
		return math.NaN(), false
	}

	root, _ := Refine(f, p, q, 0)
	return root.X, true
}

// Near returns a root of f close to start, looking to both sides at distances
// that double from step. f may be NaN outside its domain.
func Near(f func(float64) float64, start, step float64) (float64, bool) {
	const maxDoublings = 64
	centre := at(f, start)
	if centre.F == 0 {
		return start, true
	}

	last := [2]Point{centre, centre}
	for range maxDoublings {
		for side, direction := range [2]float64{-1, 1} {
			next := at(f, start+direction*step)
			root, ok := crossing(f, last[side], next)
			if ok {
				return root, true
			}
			last[side] = next
		}
		step *= 2
	}
	return math.NaN(), false
}

// crossing looks for a root between two points, of which one may be outside f's domain.
func crossing(f func(float64) float64, p, q Point) (float64, bool) {
	if math.IsNaN(p.F) {
		p, q = q, p
	}
	if math.IsNaN(p.F) || p.F*q.F > 0 {
		return 0, false
	}

	// Refine needs a function that is positive at p.
	sign := math.Copysign(1, p.F)
	signed := func(x float64) float64 { return sign * f(x) }
	in, out := Refine(signed, Point{X: p.X, F: sign * p.F}, Point{X: q.X, F: sign * q.F}, 0)
	return in.X, in.F == 0 || !math.IsNaN(out.F)
}
