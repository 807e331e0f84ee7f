package nataf

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// byCorrelated turns a gradient by u into the gradient by the correlated normal variables.
func (t *Transform) byCorrelated(byU []float64) []float64 {
	gradient := slices.Clone(byU)
	for column := len(t.coupled) - 1; column >= 0; column-- {
		j := t.coupled[column]
		for row := column + 1; row < len(t.coupled); row++ {
			gradient[j] -= t.cholesky[row][column] * gradient[t.coupled[row]]
		}
		gradient[j] /= t.cholesky[column][column]
	}
	return gradient
}

// Importance returns the unit vector γ for α. Without correlation that is alpha itself, not a copy.
func (t *Transform) Importance(alpha []float64) []float64 {
	if len(t.coupled) == 0 {
		return alpha
	}
	importance := t.byCorrelated(alpha)
	return floats.ScaleTo(importance, 1/floats.Norm(importance, 2), importance)
}

// Omission returns the factor by which β grows, to first order, if each variable alone is fixed at its median (Madsen 1988).
func (t *Transform) Omission(alpha []float64) []float64 {
	n := len(alpha)
	gradient, factors, kept, rest := t.byCorrelated(alpha), make([]float64, n), slices.Repeat([]float64{1}, n), make([]float64, n)
	for i := range factors {
		kept[i] = 0
		t.Pullback(gradient, kept, rest)
		factors[i], kept[i] = 1/floats.Norm(rest, 2), 1
	}
	return factors
}

// Cornell returns g over its standard deviation, linearised at the means. gradient
// evaluates g at x and stores its derivatives by x. It is NaN if a moment is infinite.
func (t *Transform) Cornell(x, byX []float64, gradient func() float64) float64 {
	parts := make([]float64, len(t.marginals))
	for i, d := range t.marginals {
		if x[i], parts[i] = d.Moments(); math.IsInf(parts[i], 0) {
			return math.NaN()
		}
	}
	g := gradient()
	floats.Mul(parts, byX[:len(parts)])
	variance := floats.Dot(parts, parts)
	for _, p := range t.pairs {
		variance += 2 * p.Rho * parts[p.A] * parts[p.B]
	}
	return g / math.Sqrt(variance)
}
