// Package roots finds where a function of one variable changes sign.
package roots

import "math"

// Point is an argument with the function's value there.
type Point struct{ X, F float64 }

// Refine narrows a bracket until its ends are a few rounding errors apart, or
// f is within tolerance of zero at the inside end. At inside f is ≥ 0; at
// outside it is negative or NaN, and the same holds for the ends returned. The
// caller tells a root from a pole, a jump or the edge of f's domain by their values.
//
// The steps are those of regula falsi with the Anderson–Björck correction, with
// a bisection whenever three of them have not halved the bracket.
func Refine(f func(float64) float64, inside, outside Point, tolerance float64) (in, out Point) {
	fIn, fOut := inside.F, outside.F
	lastWasInside, checkpoint := false, math.Abs(inside.X-outside.X)
	for step := 1; step <= 600 && inside.F > tolerance; step++ {
		width := math.Abs(inside.X - outside.X)
		resolution := 0x1p-52 * max(math.Abs(inside.X), math.Abs(outside.X))
		if width <= 4*resolution {
			break
		}
		share := fIn / (fIn - fOut)
		stalled := false
		if step%4 == 0 {
			stalled, checkpoint = width > checkpoint/2, width
		}
		if stalled || math.IsNaN(share) || math.IsInf(fOut, 0) {
			share = 0.5
		}
		share = min(max(share, resolution/width), 1-resolution/width)
		x := inside.X + share*(outside.X-inside.X)
		next := Point{x, f(x)}
		if next.F >= 0 {
			if lastWasInside {
				fOut *= damping(next.F, inside.F)
			}
			inside, fIn, lastWasInside = next, next.F, true
		} else {
			if !lastWasInside && step > 1 {
				fIn *= damping(next.F, outside.F)
			}
			outside, fOut, lastWasInside = next, next.F, false
		}
	}
	return inside, outside
}

func damping(now, before float64) float64 {
	if m := 1 - now/before; m > 0 {
		return m
	}
	return 0.5
}

// Between returns a root of a continuous f in [a, b], and false if f has the
// same sign at both ends or is undefined at one.
func Between(f func(float64) float64, a, b float64) (float64, bool) {
	p, q := Point{a, f(a)}, Point{b, f(b)}
	if p.F < q.F {
		p, q = q, p
	}
	if q.F == 0 {
		return q.X, true
	}
	if !(p.F >= 0 && q.F < 0) {
		return math.NaN(), false
	}
	p, _ = Refine(f, p, q, 0)
	return p.X, true
}

// Near returns a root of f close to start, looking to both sides at distances
// that double from step. f may be NaN outside its domain.
func Near(f func(float64) float64, start, step float64) (float64, bool) {
	centre := Point{start, f(start)}
	if centre.F == 0 {
		return start, true
	}
	last := [2]Point{centre, centre}
	for range 64 {
		for side, direction := range [2]float64{-1, 1} {
			x := start + direction*step
			next := Point{x, f(x)}
			if root, ok := crossing(f, last[side], next); ok {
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
	sign := math.Copysign(1, p.F)
	in, out := Refine(func(x float64) float64 { return sign * f(x) }, Point{p.X, sign * p.F}, Point{q.X, sign * q.F}, 0)
	return in.X, in.F == 0 || !math.IsNaN(out.F)
}
