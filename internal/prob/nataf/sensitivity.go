package nataf

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// byCorrelated turns a gradient by u into the gradient by the correlated normal variables z.
// It solves Lᵀ·∇z = ∇u by back substitution.
func (t *Transform) byCorrelated(byU []float64) []float64 {
	gradient := slices.Clone(byU)
	for column := len(t.correlated) - 1; column >= 0; column-- {
		j := t.correlated[column]
		for row := column + 1; row < len(t.correlated); row++ {
			gradient[j] -= t.cholesky[row][column] * gradient[t.correlated[row]]
		}
		gradient[j] /= t.cholesky[column][column]
	}
	return gradient
}

// Importance returns the importance vector γ = L⁻ᵀ·α/|L⁻ᵀ·α| (Der Kiureghian 2005). Unlike α, it does not depend
// on the order of correlated variables. Without correlation it is alpha itself, not a copy.
func (t *Transform) Importance(alpha []float64) []float64 {
	if len(t.correlated) == 0 {
		return alpha
	}
	importance := t.byCorrelated(alpha)
	return floats.ScaleTo(importance, 1/floats.Norm(importance, 2), importance)
}

// Omission returns the omission factors of Madsen (1988): the factor by which β grows, to first order, if each
// variable alone is fixed at its median. For an independent variable that is 1/√(1 − αᵢ²).
func (t *Transform) Omission(alpha []float64) []float64 {
	n := len(alpha)
	gradient := t.byCorrelated(alpha)
	factors := make([]float64, n)
	slopes := slices.Repeat([]float64{1}, n)
	reduced := make([]float64, n) // α of the limit state without one variable, not scaled to unit length
	for i := range factors {
		slopes[i] = 0
		t.Pullback(gradient, slopes, reduced)
		slopes[i] = 1
		factors[i] = 1 / floats.Norm(reduced, 2)
	}
	return factors
}

// Cornell returns the index of Cornell (1969), which is g over its standard deviation, linearised at the means:
//
//	β = g(μ)/√(Σ Σ ρᵢⱼ·aᵢ·aⱼ), with aᵢ = σᵢ·∂g/∂xᵢ
//
// gradient evaluates g at x and stores its derivatives in byX. The index is NaN if a moment is infinite.
func (t *Transform) Cornell(x, byX []float64, gradient func() float64) float64 {
	a := make([]float64, len(t.marginals))
	for i, d := range t.marginals {
		mean, std := d.Moments()
		x[i] = mean
		if math.IsInf(std, 0) {
			return math.NaN()
		}
		a[i] = std
	}
	g := gradient()
	floats.Mul(a, byX[:len(a)])

	variance := floats.Dot(a, a)
	for _, p := range t.pairs {
		variance += 2 * p.Rho * a[p.A] * a[p.B]
	}
	return g / math.Sqrt(variance)
}
