package optimum

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The two groups of a model's planes.
const (
	objectiveGroup = iota
	limitGroup
)

// A model is ½dᵀCd plus the highest plane of each group times its weight, for lo ≤ d ≤ hi.
type model struct {
	planes    [2][]plane
	weights   [2]float64
	curvature *mat.SymDense // positive definite
	lo, hi    []float64
}

type plane struct {
	slope []float64
	drop  float64
}

func (p plane) at(d []float64) float64 { return floats.Dot(p.slope, d) - p.drop }

func (m *model) highest(group int, d []float64) (index int, height float64) {
	for k, p := range m.planes[group] {
		if own := p.at(d); k == 0 || own > height {
			index, height = k, own
		}
	}
	return index, height
}

func (m *model) at(d []float64) float64 {
	sum := floats.Dot(d, times(m.curvature, d)) / 2
	for group, weight := range m.weights {
		_, height := m.highest(group, d)
		sum += weight * height
	}
	return sum
}

// An activeSet is a feasible d with the constraints that are held as equalities there.
type activeSet struct {
	*model
	d       []float64
	held    []int    // −1 at the lower bound, +1 at the upper, and 0 if free
	touched [2][]int // the planes of each group that are equally high at d
}

func (m *model) minimise() []float64 { return m.solve().d }

// solve is the primal active-set method (Nocedal and Wright, Numerical
// Optimization, section 16.5). Every iterate is feasible and no worse than the last.
func (m *model) solve() *activeSet {
	n := len(m.lo)
	a := &activeSet{model: m, d: make([]float64, n), held: make([]int, n)}
	for i := range n {
		if m.lo[i] == m.hi[i] {
			a.held[i] = 1
		}
	}
	for group := range m.planes {
		top, _ := m.highest(group, a.d)
		a.touched[group] = []int{top}
	}
	for range 20 + 6*(n+len(m.planes[0])+len(m.planes[1])) {
		direction, shares, ok := a.newtonStep()
		if !ok || (a.advance(direction) && !a.release(shares)) {
			break
		}
	}
	return a
}

// newtonStep returns the step to the minimum on the held constraints, and each touched plane's share of its group's weight.
func (a *activeSet) newtonStep() (direction []float64, shares [2][]float64, ok bool) {
	var free []int
	for i, side := range a.held {
		if side == 0 {
			free = append(free, i)
		}
	}
	// A group's first plane has what the others leave, so their differences from it are the constraints.
	direction = make([]float64, len(a.d))
	size := len(free) + len(a.touched[0]) + len(a.touched[1]) - 2
	if size == 0 {
		return direction, [2][]float64{{1}, {1}}, true
	}
	system, right, bend := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil), times(a.curvature, a.d)
	for row, i := range free {
		for column, j := range free {
			system.Set(row, column, a.curvature.At(i, j))
		}
		column, pull := len(free), bend[i]
		for group, touched := range a.touched {
			first := a.planes[group][touched[0]].slope[i]
			pull += a.weights[group] * first
			for _, p := range touched[1:] {
				system.Set(row, column, a.planes[group][p].slope[i]-first)
				system.Set(column, row, a.planes[group][p].slope[i]-first)
				column++
			}
		}
		right.SetVec(row, -pull)
	}
	var solution mat.VecDense
	if condition, isIll := errors.AsType[mat.Condition](solution.SolveVec(system, right)); isIll && math.IsInf(float64(condition), 0) {
		return nil, shares, false
	}
	values := solution.RawVector().Data
	for row, i := range free {
		if size < 2*len(free) { // at a vertex, any step would be rounding error
			direction[i] = values[row]
		}
	}
	rest := values[len(free):]
	for group, touched := range a.touched {
		others := rest[:len(touched)-1]
		floats.Scale(1/a.weights[group], others)
		shares[group], rest = append([]float64{1 - floats.Sum(others)}, others...), rest[len(others):]
	}
	return direction, shares, !floats.HasNaN(values)
}

// advance moves as far as the other constraints allow, and reports whether that was the whole step.
func (a *activeSet) advance(direction []float64) bool {
	share, hold, length := 1.0, func() {}, floats.Norm(direction, math.Inf(1))
	for i, move := range direction {
		bound, side := a.hi[i], 1
		if move < 0 {
			bound, side = a.lo[i], -1
		}
		if reach := (bound - a.d[i]) / move; math.Abs(move) > 1e-13*length && reach < share {
			share, hold = max(reach, 0), func() { a.held[i], a.d[i] = side, bound }
		}
	}
	for group, planes := range a.planes {
		top := planes[a.touched[group][0]]
		topRise, topHeight := floats.Dot(top.slope, direction), top.at(a.d)
		for k, p := range planes {
			rise := floats.Dot(p.slope, direction) - topRise
			if rise <= 0 {
				continue
			}
			if reach := (topHeight - p.at(a.d)) / rise; reach < share && !slices.Contains(a.touched[group], k) &&
				rise > 1e-10*length*(floats.Norm(p.slope, 1)+floats.Norm(top.slope, 1)) {
				share, hold = max(reach, 0), func() { a.touched[group] = append(a.touched[group], k) }
			}
		}
	}
	floats.AddScaled(a.d, share, direction)
	hold()
	return share == 1
}

// release lets go of one constraint that pulls the wrong way, and reports whether there was one.
func (a *activeSet) release(shares [2][]float64) bool {
	pull := times(a.curvature, a.d)
	for group, touched := range a.touched {
		if k := floats.MinIdx(shares[group]); shares[group][k] < -1e-14 {
			a.touched[group] = slices.Delete(touched, k, k+1)
			return true
		}
		for k, p := range touched {
			floats.AddScaled(pull, a.weights[group]*shares[group][k], a.planes[group][p].slope)
		}
	}
	for i, side := range a.held {
		if pull[i] *= float64(side); a.lo[i] == a.hi[i] {
			pull[i] = 0
		}
	}
	i := floats.MaxIdx(pull)
	if pull[i] > 0 {
		a.held[i] = 0
	}
	return pull[i] > 0
}

func times(m *mat.SymDense, v []float64) []float64 {
	product := mat.NewVecDense(len(v), nil)
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}
