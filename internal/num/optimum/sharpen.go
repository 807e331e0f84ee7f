package optimum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Binding returns the places in Limits of those that are only just kept.
func (p Point) Binding() (places []int) {
	const slack = 1e-7
	for i, limit := range p.Limits {
		if limit.Value > -slack {
			places = append(places, i)
		}
	}
	return places
}

// Sharpen finds a minimum to rounding error by Newton's method, holding the bounds and the limits
// that bind at near, which may be the minimum of a slightly different problem. Evaluate must list
// all limits each time. Sharpen reports whether it converged close by.
func (p Problem) Sharpen(near Point) (Point, bool) {
	// Both are in the scaled variables.
	const (
		maxDistance   = 0.01
		stepTolerance = 1e-11
	)
	k := kktConditions{Problem: p, binding: near.Binding()}
	for i, x := range near.X {
		if x > p.Lo[i] && x < p.Hi[i] {
			k.free = append(k.free, i)
			k.scale = append(k.scale, p.scaleOf(i, x))
		}
	}

	x := slices.Clone(near.X)
	distance := 0.0
	lastSize := 1.0
	for distance < maxDistance {
		here, err := p.Evaluate(x)
		if err != nil || !here.IsDefined() {
			break
		}
		if lastSize < stepTolerance || k.free == nil {
			return here, slices.Equal(x, p.Clip(x))
		}

		step, ok := k.newtonStep(here)
		size := floats.Norm(step, math.Inf(1))
		if !ok || !(size < lastSize/2) {
			break
		}

		x = slices.Clone(x) // Evaluate may have kept it
		for row, i := range k.free {
			x[i] += step[row] * k.scale[row]
		}
		lastSize = size
		distance += size
	}
	return near, false
}

// kktConditions are those of Karush, Kuhn and Tucker for the objective f and the binding limits c,
// in the scaled free variables: ∇f + Σ λⱼ·∇cⱼ = 0, and cⱼ = 0.
type kktConditions struct {
	Problem
	free, binding []int
	scale         []float64
}

// gradients returns the objective's gradient in the first column, and those of the binding limits in the others.
func (k kktConditions) gradients(at Point) *mat.Dense {
	m := mat.NewDense(len(k.free), 1+len(k.binding), nil)
	for row, i := range k.free {
		m.Set(row, 0, at.Gradient[i]*k.scale[row])
		for column, j := range k.binding {
			m.Set(row, 1+column, at.Limits[j].Gradient[i]*k.scale[row])
		}
	}
	return m
}

// newtonStep solves the linearised conditions, with the Hessian of the Lagrangian from forward differences.
func (k kktConditions) newtonStep(here Point) ([]float64, bool) {
	const h = 1e-7
	n, m := len(k.free), len(k.binding)
	gradients := k.gradients(here)

	weights := []float64{1} // and the multipliers λ that best meet the first condition
	if m > 0 {
		multipliers := LeastSquares(gradients.Slice(0, n, 1, 1+m), mat.Col(nil, 0, gradients), 1e-10)
		floats.Scale(-1, multipliers)
		weights = append(weights, multipliers...)
	}
	lagrangianGradient := func(gradients *mat.Dense) []float64 {
		var sum mat.VecDense
		sum.MulVec(gradients, mat.NewVecDense(1+m, weights))
		return sum.RawVector().Data
	}

	residual := lagrangianGradient(gradients)
	system := mat.NewDense(n+m, n+m, nil)
	for column, i := range k.free {
		x := slices.Clone(here.X)
		x[i] += h * k.scale[column]
		beside, err := k.Evaluate(x)
		if err != nil || !beside.IsDefined() {
			return nil, false
		}

		for row, slope := range lagrangianGradient(k.gradients(beside)) {
			system.Set(row, column, (slope-residual[row])/h)
		}
		for j := range m {
			system.Set(column, n+j, gradients.At(column, 1+j))
			system.Set(n+j, column, gradients.At(column, 1+j))
		}
	}
	for _, place := range k.binding {
		residual = append(residual, here.Limits[place].Value)
	}

	floats.Scale(-1, residual)
	return LeastSquares(system, residual, 1e-7)[:n], true
}

// LeastSquares returns the shortest x that brings A·x nearest to b.
// Singular values below a share of the largest count as 0.
func LeastSquares(a mat.Matrix, b []float64, share float64) []float64 {
	_, n := a.Dims()
	x := mat.NewVecDense(n, nil)
	if !(math.Abs(mat.Sum(a)) < math.Inf(1)) {
		return x.RawVector().Data
	}

	var svd mat.SVD
	ok := svd.Factorize(a, mat.SVDThin)
	if ok && svd.Rank(share) > 0 {
		svd.SolveVecTo(x, mat.NewVecDense(len(b), b), svd.Rank(share))
	}
	return x.RawVector().Data
}
