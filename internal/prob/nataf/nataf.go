// Package nataf maps independent standard normal variables u to physical
// variables x that have given marginals and Pearson correlations.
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
	marginals []dist.Distribution
	pairs     []Pair
	coupled   []int       // the positions of the correlated variables, ascending
	cholesky  [][]float64 // by rows of the lower triangle, over coupled
}

// New solves for the correlations of the underlying normal variables. A pair
// with a constant has no effect. Its error is a [*PairError] or [ErrContradiction].
func New(marginals []dist.Distribution, pairs []Pair) (*Transform, error) {
	t := &Transform{marginals: marginals, pairs: pairs}
	var normalPairs []Pair
	series := map[int]*hermiteSeries{}
	for index, p := range pairs {
		if !(p.Rho > -1 && p.Rho < 1) {
			return nil, &PairError{index, fmt.Sprintf(
				"a correlation must be above −1 and below 1, not %g; for full dependence, define one variable as a formula of the other", p.Rho)}
		}
		if p.Rho == 0 || marginals[p.A].IsConstant() || marginals[p.B].IsConstant() {
			continue
		}
		for _, i := range [...]int{p.A, p.B} {
			if series[i] == nil {
				series[i] = expand(marginals[i])
				t.coupled = append(t.coupled, i)
			}
		}
		rho, err := normalCorrelation(series[p.A], series[p.B], p.Rho)
		if err != nil {
			return nil, &PairError{index, err.Error()}
		}
		normalPairs = append(normalPairs, Pair{p.A, p.B, rho})
	}
	if len(normalPairs) == 0 {
		return t, nil
	}
	slices.Sort(t.coupled)
	if !t.factorise(normalPairs) {
		return nil, ErrContradiction
	}
	return t, nil
}

func (t *Transform) factorise(pairs []Pair) bool {
	n := len(t.coupled)
	matrix := mat.NewSymDense(n, nil)
	for i := range n {
		matrix.SetSym(i, i, 1)
	}
	for _, p := range pairs {
		a, _ := slices.BinarySearch(t.coupled, p.A)
		b, _ := slices.BinarySearch(t.coupled, p.B)
		matrix.SetSym(a, b, p.Rho)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(matrix) || cholesky.Cond() > 1e13 {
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
	if t.coupled == nil {
		dist.FromNormals(t.marginals, u, x, slope)
		return
	}
	copy(x, u)
	for row, i := range t.coupled {
		sum := 0.0
		for column, l := range t.cholesky[row] {
			sum += l * u[t.coupled[column]]
		}
		x[i] = sum
	}
	dist.FromNormals(t.marginals, x, x, slope)
}

// Pullback turns a gradient by x into the gradient by u, given the slopes from ToPhysical.
func (t *Transform) Pullback(byX, slope, byU []float64) {
	for i := range byU {
		if byU[i] = 0; byX[i] != 0 && slope[i] != 0 { // either may be infinite
			byU[i] = byX[i] * slope[i]
		}
	}
	for column, j := range t.coupled {
		sum := 0.0
		for row := column; row < len(t.coupled); row++ {
			sum += t.cholesky[row][column] * byU[t.coupled[row]]
		}
		byU[j] = sum
	}
}

// With returns the transform for other marginals, which may differ only in variables that are not correlated.
func (t *Transform) With(marginals []dist.Distribution) Transform {
	return Transform{marginals, t.pairs, t.coupled, t.cholesky}
}
