package optimum

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A model is the highest of its planes plus ½dᵀCd, for lo ≤ d ≤ hi. The first plane passes through 0.
type model struct {
	planes    []plane
	curvature *mat.SymDense // positive definite
	lo, hi    []float64
}

type plane struct {
	slope []float64
	drop  float64
}

func (p plane) at(d []float64) float64 { return floats.Dot(p.slope, d) - p.drop }

func (m *model) at(d []float64) float64 {
	highest := math.Inf(-1)
	for _, p := range m.planes {
		highest = max(highest, p.at(d))
	}
	return highest + floats.Dot(d, times(m.curvature, d))/2
}

// An activeSet is a feasible d with the constraints that are held as equalities there.
type activeSet struct {
	*model
	d       []float64
	held    []int // −1 at the lower bound, +1 at the upper, and 0 if free
	touched []int // the planes that are equally high at d
}

// minimise is the primal active-set method (Nocedal and Wright, Numerical
// Optimization, section 16.5). Every iterate is feasible and no worse than the last.
func (m *model) minimise() []float64 {
	n := len(m.lo)
	a := activeSet{model: m, d: make([]float64, n), held: make([]int, n), touched: []int{0}}
	for range 20 + 6*(n+len(m.planes)) {
		direction, weights, ok := a.newtonStep()
		if !ok || (a.advance(direction) && !a.release(weights)) {
			break
		}
	}
	return a.d
}

// newtonStep returns the step to the minimum on the held constraints, and the multipliers of the touched planes.
func (a *activeSet) newtonStep() (direction, weights []float64, ok bool) {
	var free []int
	for i, side := range a.held {
		if side == 0 {
			free = append(free, i)
		}
	}
	// The first plane's multiplier is 1 minus the others, which leaves their differences from it as constraints.
	first, others := a.planes[a.touched[0]], a.touched[1:]
	direction, weights = make([]float64, len(a.d)), []float64{1}
	size := len(free) + len(others)
	if size == 0 {
		return direction, weights, true
	}
	system, right, bend := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil), times(a.curvature, a.d)
	for row, i := range free {
		for column, j := range free {
			system.Set(row, column, a.curvature.At(i, j))
		}
		for k, p := range others {
			difference := a.planes[p].slope[i] - first.slope[i]
			system.Set(row, len(free)+k, difference)
			system.Set(len(free)+k, row, difference)
		}
		right.SetVec(row, -first.slope[i]-bend[i])
	}
	var solution mat.VecDense
	if condition, isIll := errors.AsType[mat.Condition](solution.SolveVec(system, right)); isIll && math.IsInf(float64(condition), 0) {
		return nil, nil, false
	}
	values := solution.RawVector().Data
	for row, i := range free {
		direction[i] = values[row]
	}
	weights[0] -= floats.Sum(values[len(free):])
	return direction, append(weights, values[len(free):]...), !floats.HasNaN(values)
}

// advance moves as far as the other constraints allow, and reports whether that was the whole step.
func (a *activeSet) advance(direction []float64) bool {
	share, hold := 1.0, func() {}
	for i, move := range direction {
		bound, side := a.hi[i], 1
		if move < 0 {
			bound, side = a.lo[i], -1
		}
		if reach := (bound - a.d[i]) / move; move != 0 && reach < share {
			share, hold = max(reach, 0), func() { a.held[i], a.d[i] = side, bound }
		}
	}
	top := a.planes[a.touched[0]]
	for k, p := range a.planes {
		own, others := floats.Dot(p.slope, direction), floats.Dot(top.slope, direction)
		if rise := own - others; rise > 1e-10*(math.Abs(own)+math.Abs(others)) && !slices.Contains(a.touched, k) {
			if reach := (top.at(a.d) - p.at(a.d)) / rise; reach < share {
				share, hold = max(reach, 0), func() { a.touched = append(a.touched, k) }
			}
		}
	}
	floats.AddScaled(a.d, share, direction)
	hold()
	return share == 1
}

// release lets go of one constraint that pulls the wrong way, and reports whether there was one.
func (a *activeSet) release(weights []float64) bool {
	if k := floats.MinIdx(weights); weights[k] < -1e-12 {
		a.touched = slices.Delete(a.touched, k, k+1)
		return true
	}
	pull := times(a.curvature, a.d)
	for k, p := range a.touched {
		floats.AddScaled(pull, weights[k], a.planes[p].slope)
	}
	for i, side := range a.held {
		pull[i] *= float64(side)
	}
	i := floats.MaxIdx(pull)
	if pull[i] > 0 {
		a.held[i] = 0
	}
	return pull[i] > 0
}
