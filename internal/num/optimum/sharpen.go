package optimum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Binding returns the places in Limits of those that are only just kept.
func (p Point) Binding() (places []int) {
	for i, limit := range p.Limits {
		if limit.Value > -1e-7 {
			places = append(places, i)
		}
	}
	return places
}

// Sharpen finds a minimum to rounding error by Newton's method, holding the bounds and the limits
// that bind at near, which may be the minimum of a slightly different problem. Evaluate must list
// all limits each time. Sharpen reports whether it converged close by.
func (p Problem) Sharpen(near Point) (Point, bool) {
	var free []int
	var scale []float64
	for i, x := range near.X {
		if width := p.Hi[i] - p.Lo[i]; x > p.Lo[i] && x < p.Hi[i] {
			free, scale = append(free, i), append(scale, min(width, max(math.Abs(x), width/1000)))
		}
	}
	k := conditions{p, free, near.Binding(), scale}
	x := slices.Clone(near.X)
	for travelled, last := 0.0, 1.0; travelled < 0.01; travelled += last {
		here, err := p.Evaluate(x)
		if err != nil || !here.IsDefined() {
			break
		}
		if last < 1e-11 || free == nil {
			return here, slices.Equal(x, p.Clip(x))
		}
		step, ok := k.newtonStep(here)
		size := floats.Norm(step, math.Inf(1))
		if !ok || !(size < last/2) {
			break
		}
		x, last = slices.Clone(x), size
		for row, i := range free {
			x[i] += step[row] * scale[row]
		}
	}
	return near, false
}

// conditions are those of Karush, Kuhn and Tucker, in the scaled free variables.
type conditions struct {
	Problem
	free, binding []int
	scale         []float64
}

// slopes returns the objective's gradient in the first column, and those of the binding limits in the others.
func (k conditions) slopes(at Point) *mat.Dense {
	m := mat.NewDense(len(k.free), 1+len(k.binding), nil)
	for row, i := range k.free {
		m.Set(row, 0, at.Gradient[i]*k.scale[row])
		for column, j := range k.binding {
			m.Set(row, 1+column, at.Limits[j].Gradient[i]*k.scale[row])
		}
	}
	return m
}

func (k conditions) newtonStep(here Point) ([]float64, bool) {
	const h = 1e-7
	n, m := len(k.free), len(k.binding)
	slopes, weights := k.slopes(here), []float64{1}
	if m > 0 {
		multipliers := LeastSquares(slopes.Slice(0, n, 1, 1+m), mat.Col(nil, 0, slopes), 1e-10)
		floats.Scale(-1, multipliers)
		weights = append(weights, multipliers...)
	}
	lagrangian := func(slopes *mat.Dense) []float64 {
		var sum mat.VecDense
		sum.MulVec(slopes, mat.NewVecDense(1+m, weights))
		return sum.RawVector().Data
	}
	system, right := mat.NewDense(n+m, n+m, nil), append(lagrangian(slopes), make([]float64, m)...)
	for column, i := range k.free {
		x := slices.Clone(here.X)
		x[i] += h * k.scale[column]
		beside, err := k.Evaluate(x)
		if err != nil || !beside.IsDefined() {
			return nil, false
		}
		for row, slope := range lagrangian(k.slopes(beside)) {
			system.Set(row, column, (slope-right[row])/h)
		}
		for j := range m {
			system.Set(column, n+j, slopes.At(column, 1+j))
			system.Set(n+j, column, slopes.At(column, 1+j))
		}
	}
	for j, place := range k.binding {
		right[n+j] = here.Limits[place].Value
	}
	floats.Scale(-1, right)
	return LeastSquares(system, right, 1e-7)[:n], true
}

// LeastSquares returns the shortest x that brings A·x nearest to b. Singular values below a share of the largest count as 0.
func LeastSquares(a mat.Matrix, b []float64, share float64) []float64 {
	_, n := a.Dims()
	x := mat.NewVecDense(n, nil)
	var svd mat.SVD
	if math.Abs(mat.Sum(a)) < math.Inf(1) && svd.Factorize(a, mat.SVDThin) && svd.Rank(share) > 0 {
		svd.SolveVecTo(x, mat.NewVecDense(len(b), b), svd.Rank(share))
	}
	return x.RawVector().Data
}
