package system

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A plane is a linear limit state, which fails where β + α·u ≤ 0. α has unit length.
type plane struct {
	alpha []float64
	beta  float64
}

func (p plane) at(u []float64) float64 { return p.beta + floats.Dot(p.alpha, u) }

// opposite returns the plane that fails where p holds.
func (p plane) opposite() plane {
	return plane{alpha: scaled(-1, p.alpha), beta: -p.beta}
}

// scaled returns factor·v in a new slice.
func scaled(factor float64, v []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(v)), factor, v)
}

// nearestCorner returns the point nearest the origin at which all planes fail, and the Lagrange multipliers λ ≥ 0
// with u = −Σ λⱼ·αⱼ. A plane is active at that point if its λ is above 0. It reports false if there is no such point.
//
// This is least-distance programming (Lawson and Hanson 1974, Solving Least Squares Problems, chapter 23):
// fit the columns (αⱼ, βⱼ) to (0, …, 0, 1) with weights ≥ 0, and scale the residual.
func nearestCorner(planes []plane) (u, multipliers []float64, ok bool) {
	n := len(planes[0].alpha)
	scale := 1.0
	for _, p := range planes {
		scale = max(scale, p.beta)
	}
	columns := make([][]float64, len(planes))
	for j, p := range planes {
		columns[j] = append(slices.Clone(p.alpha), p.beta/scale)
	}
	goal := make([]float64, n+1)
	goal[n] = 1

	multipliers, residual := nonNegativeLeastSquares(columns, goal)
	if !(residual[n] > 1e-8) {
		return nil, nil, false
	}

	factor := scale / residual[n]
	u = residual[:n]
	floats.ScaleTo(u, factor, u)
	floats.Scale(factor, multipliers)
	return u, multipliers, true
}

// nonNegativeLeastSquares returns the weights ≥ 0 with which the columns come closest to the goal, and the goal
// minus that sum. It is the algorithm NNLS of Lawson and Hanson (1974).
func nonNegativeLeastSquares(columns [][]float64, goal []float64) (weights, residual []float64) {
	weights = make([]float64, len(columns))
	residual = slices.Clone(goal)
	var free []int // the columns whose weights are not held at 0
	for range 10 + 4*len(columns) {
		entering := steepestColumn(columns, residual, free)
		if entering < 0 || len(free) == len(goal) {
			break
		}
		free = append(free, entering)

		for len(free) > 0 {
			unbounded, ok := leastSquares(columns, free, goal)
			if !ok {
				return weights, residual
			}
			leaving := moveTowards(weights, free, unbounded)
			if leaving < 0 {
				break
			}
			weights[free[leaving]] = 0
			free = slices.Delete(free, leaving, leaving+1)
		}

		copy(residual, goal)
		for _, j := range free {
			floats.AddScaled(residual, -weights[j], columns[j])
		}
	}
	return weights, residual
}

// steepestColumn returns the column that is not yet free and lowers the residual fastest, or −1 if none lowers it.
func steepestColumn(columns [][]float64, residual []float64, free []int) int {
	best := -1
	bestGain := 1e-12
	for j, column := range columns {
		gain := floats.Dot(column, residual)
		if gain > bestGain && !slices.Contains(free, j) {
			best, bestGain = j, gain
		}
	}
	return best
}

// leastSquares fits the free columns to the goal, with weights of either sign.
func leastSquares(columns [][]float64, free []int, goal []float64) (*mat.VecDense, bool) {
	matrix := mat.NewDense(len(goal), len(free), nil)
	for k, j := range free {
		matrix.SetCol(k, columns[j])
	}
	var weights mat.VecDense
	err := weights.SolveVec(matrix, mat.NewVecDense(len(goal), goal))
	return &weights, err == nil
}

// moveTowards moves the free weights towards the target until one reaches 0.
// It returns the place of that one in free, or −1 if they get all the way.
func moveTowards(weights []float64, free []int, target *mat.VecDense) (blocking int) {
	share := 1.0
	blocking = -1
	for k, j := range free {
		shareToZero := weights[j] / (weights[j] - target.AtVec(k))
		if target.AtVec(k) <= 0 && !(shareToZero > share) {
			share = max(0, min(shareToZero, 1))
			blocking = k
		}
	}
	for k, j := range free {
		weights[j] += share * (target.AtVec(k) - weights[j])
	}
	return blocking
}
