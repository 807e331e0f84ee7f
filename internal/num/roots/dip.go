package roots

import "math"

// InDip looks for a change of sign that three ascending points of one sign may hide: where f comes nearest to zero at
// the middle one, it may cross zero and return. It returns a point at which f has the other sign, if it finds one.
//
// The search is by golden sections (Kiefer 1953). It ends, mostly before its first step, once f would stay clear of
// zero even if it fell twice as steeply as it does towards the middle point from either side.
func InDip(f func(float64) float64, left, middle, right Point) (Point, bool) {
	const (
		goldenSection = 2 - math.Phi
		leastWidth    = 1e-8
		allowance     = 2 // on the slopes, for an f that is not convex
	)
	sign := math.Copysign(1, middle.F)
	height := func(p Point) float64 { return sign * p.F }
	if !(height(middle) < height(left) && height(middle) <= height(right)) {
		return Point{}, false
	}

	for right.X-left.X > leastWidth*max(1, math.Abs(middle.X)) {
		// A convex function lies above each chord's extension.
		leftWidth := middle.X - left.X
		rightWidth := right.X - middle.X
		fallToRight := (height(left) - height(middle)) / leftWidth * rightWidth
		fallToLeft := (height(right) - height(middle)) / rightWidth * leftWidth
		if height(middle) > allowance*max(fallToLeft, fallToRight) {
			break
		}

		x := middle.X + goldenSection*rightWidth
		if leftWidth > rightWidth {
			x = middle.X - goldenSection*leftWidth
		}
		next := at(f, x)
		isLower := height(next) < height(middle)
		switch {
		case height(next) < 0:
			return next, true
		case isLower && x < middle.X:
			middle, right = next, middle
		case isLower:
			left, middle = middle, next
		case x < middle.X:
			left = next
		default:
			right = next
		}
	}
	return Point{}, false
}
