package system

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A corner is a joint design point: the nearest point at which several limit states all fail.
type corner struct {
	u       []float64
	members []form.LimitState

	// These have an entry for each member.
	planes      []plane   // its linearisation at u
	slopes      []float64 // |∇g|
	multipliers []float64 // of Lagrange; above 0 if the limit state is active, which is when u lies on its surface
}

// Corner returns the nearest point at which two limit states both fail, if it lies on both surfaces.
func Corner(a, b form.LimitState, start []float64) (form.Point, []Term, bool) {
	c, ok := findCorner([]form.LimitState{a, b}, slices.Clone(start))
	if !ok || !(c.multipliers[0] > 0 && c.multipliers[1] > 0) {
		return form.Point{}, nil, false
	}
	p, terms := c.designPoint([]int{0, 1})
	return p, terms, true
}

// findCorner minimises ½|u|² subject to gⱼ(u) ≤ 0 for all members. It is the HLRF iteration for several limit
// states: each step aims at the corner of their tangent planes, with a line search on an exact penalty function.
func findCorner(members []form.LimitState, start []float64) (corner, bool) {
	return findCornerWithin(members, start, math.Inf(1))
}

// findCornerWithin gives up as soon as the tangent planes meet only beyond a distance from the origin.
func findCornerWithin(members []form.LimitState, start []float64, distance float64) (corner, bool) {
	const (
		maxIterations = 400
		// These are lengths of the step, relative to max(1, |u|). The second holds where the line search stalls,
		// since close to the corner the merit changes by less than its rounding error.
		tolerance        = 1e-7
		stalledTolerance = 1e-4
	)
	current, ok := lineariseAt(members, start)
	for i := 0; ok && i < maxIterations; i++ {
		target, multipliers, canMeet := nearestCorner(current.planes)
		if !canMeet || floats.Norm(target, 2) > distance {
			break
		}
		current.multipliers = multipliers

		step := floats.SubTo(target, target, current.u)
		stepLength := floats.Norm(step, 2)
		scale := max(1, floats.Norm(current.u, 2))
		if stepLength < tolerance*scale {
			return current, true
		}

		next, found := current.lineSearch(members, step, stepLength)
		if !found {
			return current, stepLength < stalledTolerance*scale
		}
		current, ok = lineariseAt(members, next)
	}
	return corner{}, false
}

// lineariseAt replaces each member by its tangent plane at u. It reports false if one has none.
func lineariseAt(members []form.LimitState, u []float64) (corner, bool) {
	c := corner{u: u, members: members}
	for _, g := range members {
		alpha := make([]float64, len(u))
		value := g.Gradient(u, alpha)
		slope := floats.Norm(alpha, 2)
		if !(math.Abs(value/slope)+slope < math.Inf(1)) {
			return c, false
		}

		floats.Scale(1/slope, alpha)
		c.planes = append(c.planes, plane{alpha: alpha, beta: value/slope - floats.Dot(alpha, u)})
		c.slopes = append(c.slopes, slope)
	}
	return c, true
}

// lineSearch halves the step until the merit ½|u|² + penalty·Σ max(0, gⱼ/|∇gⱼ|) falls enough, and returns that point.
func (c corner) lineSearch(members []form.LimitState, step []float64, stepLength float64) ([]float64, bool) {
	const (
		longestStep    = 3
		leastShare     = 1e-6
		armijoFraction = 0.05
	)
	penalty := 2*floats.Max(c.multipliers) + 1
	merit := func(u []float64) float64 {
		sum := floats.Dot(u, u) / 2
		for j, g := range members {
			sum += penalty * max(0, g.Value(u)/c.slopes[j])
		}
		return sum
	}

	before := merit(c.u)
	trial := make([]float64, len(step))
	share := min(1, longestStep/stepLength)
	for share > leastShare {
		floats.AddScaledTo(trial, c.u, share, step)
		if merit(trial) < before-armijoFraction*share*stepLength*stepLength {
			break
		}
		share /= 2
	}
	return trial, !(share <= leastShare)
}

// designPoint returns the corner with the sensitivity ∂β/∂gⱼ = λⱼ/(β·|∇gⱼ|) to each active member,
// under that member's number among the components.
func (c corner) designPoint(components []int) (p form.Point, terms []Term) {
	beta := floats.Norm(c.u, 2)
	for j, component := range components {
		if c.multipliers[j] > 0 {
			factor := c.multipliers[j] / beta / c.slopes[j]
			terms = append(terms, Term{Component: component, G: c.members[j], U: c.u, Factor: factor})
		}
	}
	return form.Point{U: c.u, Alpha: scaled(-1/beta, c.u), Beta: beta}, terms
}
