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

// A model is the quadratic programme for one step d. It is ½dᵀCd plus the highest plane of each group
// times the group's weight, for lo ≤ d ≤ hi. The weight of the limits is the penalty.
type model struct {
	planes    [2][]plane
	weights   [2]float64
	curvature *mat.SymDense // C, which is positive definite
	lo, hi    []float64
}

// A plane is slope·d − drop.
type plane struct {
	slope []float64
	drop  float64
}

func (p plane) at(d []float64) float64 { return floats.Dot(p.slope, d) - p.drop }

// highest returns the plane of a group that is highest at d.
func (m *model) highest(group int, d []float64) (index int, height float64) {
	for k, p := range m.planes[group] {
		own := p.at(d)
		if k == 0 || own > height {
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
	d      []float64
	held   []int    // −1 at the lower bound, +1 at the upper, and 0 if free
	active [2][]int // the planes of each group that are highest at d, and so equally high
}

func (m *model) minimise() []float64 { return m.solve().d }

// solve is the primal active-set method (Nocedal and Wright 2006, Numerical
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
		a.active[group] = []int{top}
	}

	maxIterations := 20 + 6*(n+len(m.planes[objectiveGroup])+len(m.planes[limitGroup]))
	for range maxIterations {
		direction, multipliers, ok := a.newtonStep()
		if !ok {
			break
		}
		wasWholeStep := a.advance(direction)
		if !wasWholeStep {
			continue
		}
		wasReleased := a.release(multipliers)
		if !wasReleased {
			break
		}
	}
	return a
}

// newtonStep returns the step to the minimum on the held constraints, and the Lagrange multiplier of each
// active plane as a share of its group's weight. The multipliers of a group sum to 1.
func (a *activeSet) newtonStep() (direction []float64, multipliers [2][]float64, ok bool) {
	var free []int
	for i, side := range a.held {
		if side == 0 {
			free = append(free, i)
		}
	}
	direction = make([]float64, len(a.d))
	equalities := len(a.active[objectiveGroup]) + len(a.active[limitGroup]) - 2
	if len(free)+equalities == 0 {
		return direction, [2][]float64{{1}, {1}}, true
	}

	system, right := a.kktSystem(free, equalities)
	var solution mat.VecDense
	err := solution.SolveVec(system, right)
	condition, isIllConditioned := errors.AsType[mat.Condition](err)
	if isIllConditioned && math.IsInf(float64(condition), 0) {
		return nil, multipliers, false
	}

	values := solution.RawVector().Data
	if equalities < len(free) { // at a vertex, any step would be rounding error
		for row, i := range free {
			direction[i] = values[row]
		}
	}
	rest := values[len(free):]
	for group, active := range a.active {
		others := rest[:len(active)-1]
		rest = rest[len(others):]
		floats.Scale(1/a.weights[group], others)
		multipliers[group] = append([]float64{1 - floats.Sum(others)}, others...)
	}
	return direction, multipliers, !floats.HasNaN(values)
}

// kktSystem returns the equations of Karush, Kuhn and Tucker for the step of the free variables and the multipliers.
// A group's first active plane counts as part of the objective, and each other one must stay level with it.
func (a *activeSet) kktSystem(free []int, equalities int) (system *mat.Dense, right *mat.VecDense) {
	size := len(free) + equalities
	system = mat.NewDense(size, size, nil)
	right = mat.NewVecDense(size, nil)
	gradient := times(a.curvature, a.d)
	for row, i := range free {
		for column, j := range free {
			system.Set(row, column, a.curvature.At(i, j))
		}

		column := len(free)
		for group, active := range a.active {
			first := a.planes[group][active[0]].slope[i]
			gradient[i] += a.weights[group] * first
			for _, k := range active[1:] {
				difference := a.planes[group][k].slope[i] - first
				system.Set(row, column, difference)
				system.Set(column, row, difference)
				column++
			}
		}
		right.SetVec(row, -gradient[i])
	}
	return system, right
}

// advance moves as far as the other constraints allow, and holds the one that blocks the way.
// It reports whether that was the whole step.
func (a *activeSet) advance(direction []float64) bool {
	length := floats.Norm(direction, math.Inf(1))
	share := 1.0
	holdBlocking := func() {}

	for i, move := range direction {
		bound, side := a.hi[i], 1
		if move < 0 {
			bound, side = a.lo[i], -1
		}
		shareToBound := (bound - a.d[i]) / move
		if math.Abs(move) > 1e-13*length && shareToBound < share {
			share = max(shareToBound, 0)
			holdBlocking = func() {
				a.held[i] = side
				a.d[i] = bound
			}
		}
	}

	for group, planes := range a.planes {
		top := planes[a.active[group][0]]
		topRise := floats.Dot(top.slope, direction)
		topHeight := top.at(a.d)
		for k, p := range planes {
			rise := floats.Dot(p.slope, direction) - topRise
			if rise <= 0 {
				continue
			}
			shareToTop := (topHeight - p.at(a.d)) / rise
			if !(shareToTop < share) || slices.Contains(a.active[group], k) {
				continue
			}
			roundingError := 1e-10 * length * (floats.Norm(p.slope, 1) + floats.Norm(top.slope, 1))
			if rise > roundingError {
				share = max(shareToTop, 0)
				holdBlocking = func() { a.active[group] = append(a.active[group], k) }
			}
		}
	}

	floats.AddScaled(a.d, share, direction)
	holdBlocking()
	return share == 1
}

// release lets go of one constraint whose Lagrange multiplier is negative, and reports whether there was one.
func (a *activeSet) release(multipliers [2][]float64) bool {
	gradient := times(a.curvature, a.d)
	for group, active := range a.active {
		lowest := floats.MinIdx(multipliers[group])
		if multipliers[group][lowest] < -1e-14 {
			a.active[group] = slices.Delete(active, lowest, lowest+1)
			return true
		}
		for k, p := range active {
			floats.AddScaled(gradient, a.weights[group]*multipliers[group][k], a.planes[group][p].slope)
		}
	}

	// A variable leaves its bound if the model rises outwards there.
	outwards := gradient
	for i, side := range a.held {
		outwards[i] *= float64(side)
		if a.lo[i] == a.hi[i] {
			outwards[i] = 0
		}
	}
	steepest := floats.MaxIdx(outwards)
	if outwards[steepest] > 0 {
		a.held[steepest] = 0
		return true
	}
	return false
}

// times returns m·v.
func times(m *mat.SymDense, v []float64) []float64 {
	product := mat.NewVecDense(len(v), nil)
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}
