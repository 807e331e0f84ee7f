// Package nataf maps independent standard normal variables u to physical variables x that have given marginals
// and Pearson correlations. It is the model of Nataf (1962), as Liu and Der Kiureghian (1986) apply it:
//
//  1. For each pair, find the correlation ρ₀ of two normal variables that gives the physical ones their ρ.
//  2. Factorise the matrix of the ρ₀ as L·Lᵀ, by Cholesky's method.
//  3. The correlated normal variables are z = L·u, and xᵢ = Fᵢ⁻¹(Φ(zᵢ)).
package nataf

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Pair is the correlation of the variables at two positions.
type Pair struct {
	A, B int
	Rho  float64
}

// A PairError says why the correlation at Index is impossible.
type PairError struct {
	Index int
	Cause string
}

func (e *PairError) Error() string { return e.Cause }

// ErrContradiction reports correlations that are each possible, but not together.
var ErrContradiction = errors.New("the correlations contradict each other: their matrix is not positive definite")

// A Transform is immutable and safe for concurrent use.
type Transform struct {
	marginals  []dist.Distribution
	pairs      []Pair
	correlated []int       // the positions of the correlated variables, ascending
	cholesky   [][]float64 // the rows of L, for those variables alone
}

// New solves for the correlations of the underlying normal variables. A pair
// with a constant has no effect. Its error is a [*PairError] or [ErrContradiction].
func New(marginals []dist.Distribution, pairs []Pair) (*Transform, error) {
	t := &Transform{marginals: marginals, pairs: pairs}
	var normalPairs []Pair
	series := map[int]*hermiteSeries{}
	for index, p := range pairs {
		if !(p.Rho > -1 && p.Rho < 1) {
			cause := fmt.Sprintf("a correlation must be above −1 and below 1, not %g; "+
				"for full dependence, define one variable as a formula of the other", p.Rho)
			return nil, &PairError{Index: index, Cause: cause}
		}
		if p.Rho == 0 || marginals[p.A].IsConstant() || marginals[p.B].IsConstant() {
			continue
		}

		for _, i := range [...]int{p.A, p.B} {
			if series[i] == nil {
				series[i] = expand(marginals[i])
				t.correlated = append(t.correlated, i)
			}
		}
		rho0, err := normalCorrelation(series[p.A], series[p.B], p.Rho)
		if err != nil {
			return nil, &PairError{Index: index, Cause: err.Error()}
		}
		normalPairs = append(normalPairs, Pair{A: p.A, B: p.B, Rho: rho0})
	}
	if len(normalPairs) == 0 {
		return t, nil
	}

	slices.Sort(t.correlated)
	if !t.factorise(normalPairs) {
		return nil, ErrContradiction
	}
	return t, nil
}

// factorise finds L, and reports whether the matrix of the ρ₀ is safely positive definite.
func (t *Transform) factorise(pairs []Pair) bool {
	const maxCondition = 1e13
	n := len(t.correlated)
	matrix := mat.NewSymDense(n, nil)
	for i := range n {
		matrix.SetSym(i, i, 1)
	}
	for _, p := range pairs {
		a, _ := slices.BinarySearch(t.correlated, p.A)
		b, _ := slices.BinarySearch(t.correlated, p.B)
		matrix.SetSym(a, b, p.Rho)
	}

	var cholesky mat.Cholesky
	if !cholesky.Factorize(matrix) || cholesky.Cond() > maxCondition {
		return false
	}

	var lower mat.TriDense
	cholesky.LTo(&lower)
	for i := range n {
		t.cholesky = append(t.cholesky, mat.Row(nil, i, &lower)[:i+1])
	}
	return true
}

// Marginals returns the distributions of the variables. The caller must not change the slice.
func (t *Transform) Marginals() []dist.Distribution { return t.marginals }

// ToPhysical stores the physical values at u in x, and in slope, unless that is nil, the
// derivative of each by its own, possibly correlated, normal variable.
func (t *Transform) ToPhysical(u, x, slope []float64) {
	if t.correlated == nil {
		dist.FromNormals(t.marginals, u, x, slope)
		return
	}

	// x holds z = L·u at first.
	copy(x, u)
	for row, i := range t.correlated {
		sum := 0.0
		for column, l := range t.cholesky[row] {
			sum += l * u[t.correlated[column]]
		}
		x[i] = sum
	}
	dist.FromNormals(t.marginals, x, x, slope)
}

// Pullback turns a gradient by x into the gradient by u, given the slopes from ToPhysical:
// ∇ᵤg = Lᵀ·diag(dx/dz)·∇ₓg.
func (t *Transform) Pullback(byX, slope, byU []float64) {
	for i := range byU {
		byU[i] = 0
		if byX[i] != 0 && slope[i] != 0 { // either may be infinite
			byU[i] = byX[i] * slope[i]
		}
	}

	for column, j := range t.correlated {
		sum := 0.0
		for row := column; row < len(t.correlated); row++ {
			sum += t.cholesky[row][column] * byU[t.correlated[row]]
		}
		byU[j] = sum
	}
}

// With returns the transform for other marginals, which may differ only in variables that are not correlated.
func (t *Transform) With(marginals []dist.Distribution) Transform {
	return Transform{marginals: marginals, pairs: t.pairs, correlated: t.correlated, cholesky: t.cholesky}
}
