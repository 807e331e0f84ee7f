package system

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/internal/prob/form"
)

// A plane is a linear limit state, which fails where beta + alpha·u ≤ 0. alpha has unit length.
type plane struct {
	alpha []float64
	beta  float64
}

func (p plane) at(u []float64) float64 { return p.beta + floats.Dot(p.alpha, u) }

func (p plane) opposite() plane {
	return plane{floats.ScaleTo(make([]float64, len(p.alpha)), -1, p.alpha), -p.beta}
}

// nearestCorner returns the point nearest the origin at which all planes fail, as u = −Σ pull·alpha.
// It reports false if there is none. This is the least-distance programming of Lawson and Hanson.
func nearestCorner(planes []plane) (u, pulls []float64, ok bool) {
	n, scale := len(planes[0].alpha), 1.0
	for _, p := range planes {
		scale = max(scale, p.beta)
	}
	columns := make([][]float64, len(planes))
	for j, p := range planes {
		columns[j] = append(slices.Clone(p.alpha), p.beta/scale)
	}
	pulls, residual := nonNegativeFit(columns, append(make([]float64, n), 1))
	if !(residual[n] > 1e-8) {
		return nil, nil, false
	}
	floats.Scale(scale/residual[n], pulls)
	return floats.ScaleTo(residual[:n], scale/residual[n], residual[:n]), pulls, true
}

// nonNegativeFit returns the weights ≥ 0 with which the columns come closest to the goal, and the goal minus that sum.
func nonNegativeFit(columns [][]float64, goal []float64) (weights, residual []float64) {
	weights, residual = make([]float64, len(columns)), slices.Clone(goal)
	var active []int
	for range 10 + 4*len(columns) {
		best, gain := -1, 1e-12
		for j, column := range columns {
			if own := floats.Dot(column, residual); own > gain && !slices.Contains(active, j) {
				best, gain = j, own
			}
		}
		if best < 0 || len(active) == len(goal) {
			break
		}
		for active = append(active, best); len(active) > 0; {
			matrix := mat.NewDense(len(goal), len(active), nil)
			for k, j := range active {
				matrix.SetCol(k, columns[j])
			}
			var free mat.VecDense
			if free.SolveVec(matrix, mat.NewVecDense(len(goal), goal)) != nil {
				return weights, residual
			}
			share, blocking := 1.0, -1
			for k, j := range active {
				if reach := weights[j] / (weights[j] - free.AtVec(k)); free.AtVec(k) <= 0 && !(reach > share) {
					share, blocking = max(0, min(reach, 1)), k
				}
			}
			for k, j := range active {
				weights[j] += share * (free.AtVec(k) - weights[j])
			}
			if blocking < 0 {
				break
			}
			weights[active[blocking]] = 0
			active = slices.Delete(active, blocking, blocking+1)
		}
		copy(residual, goal)
		for _, j := range active {
			floats.AddScaled(residual, -weights[j], columns[j])
		}
	}
	return weights, residual
}

// A corner is the nearest point at which several limit states all fail, with each linearised there.
type corner struct {
	u, pulls, slopes []float64
	planes           []plane
}

func linearise(members []form.LimitState, u []float64) (c corner, ok bool) {
	c.u = u
	for _, g := range members {
		gradient := make([]float64, len(u))
		value := g.Gradient(u, gradient)
		slope := floats.Norm(gradient, 2)
		if floats.Scale(1/slope, gradient); !(math.Abs(value/slope)+slope < math.Inf(1)) {
			return c, false
		}
		c.planes, c.slopes = append(c.planes, plane{gradient, value/slope - floats.Dot(gradient, u)}), append(c.slopes, slope)
	}
	return c, true
}

// findCorner steps to the corner of the linearised limit states, with a line search on an exact penalty function.
func findCorner(members []form.LimitState, start []float64) (corner, bool) {
	here, ok := linearise(members, start)
	for i := 0; ok && i < 400; i++ {
		var goal []float64
		if goal, here.pulls, ok = nearestCorner(here.planes); !ok {
			break
		}
		step := floats.SubTo(goal, goal, here.u)
		length, size := floats.Norm(step, 2), max(1, floats.Norm(here.u, 2))
		if length < 1e-7*size {
			return here, true
		}
		penalty := 2*floats.Max(here.pulls) + 1
		merit := func(u []float64) float64 {
			sum := floats.Dot(u, u) / 2
			for j, g := range members {
				sum += penalty * max(0, g.Value(u)/here.slopes[j])
			}
			return sum
		}
		before, share, trial := merit(here.u), min(1, 3/length), make([]float64, len(step))
		for share > 1e-6 && !(merit(floats.AddScaledTo(trial, here.u, share, step)) < before-0.05*share*length*length) {
			share /= 2
		}
		if share <= 1e-6 { // close to the corner, the merit changes by less than its rounding error
			return here, length < 1e-4*size
		}
		here, ok = linearise(members, trial)
	}
	return corner{}, false
}

// designPoint gives each member that binds a term, under its number among the components.
func (c corner) designPoint(components []int) (p form.Point, terms []Term) {
	beta := floats.Norm(c.u, 2)
	for j, i := range components {
		if c.pulls[j] > 0 {
			terms = append(terms, Term{i, c.u, c.pulls[j] / beta / c.slopes[j]})
		}
	}
	return form.Point{U: c.u, Alpha: floats.ScaleTo(make([]float64, len(c.u)), -1/beta, c.u), Beta: beta}, terms
}

// Corner returns the nearest point at which two limit states both fail, if it lies on both surfaces.
func Corner(a, b form.LimitState, start []float64) (form.Point, []Term, bool) {
	c, ok := findCorner([]form.LimitState{a, b}, slices.Clone(start))
	if !ok || !(c.pulls[0] > 0 && c.pulls[1] > 0) {
		return form.Point{}, nil, false
	}
	p, terms := c.designPoint([]int{0, 1})
	return p, terms, true
}
