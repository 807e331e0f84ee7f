package passage

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/space"
)

// findBarrier finds the load at which g changes sign, and how g falls there. For a Gaussian process it looks from the
// mean, to the instant's side.
//
// Where g may jump, as when a wave reaches a deck, its slope says nothing of how far the barrier is. Barrier − load
// then takes its place, which fails at the same loads and is continuous.
func (m *Member) findBarrier(at *Instant) {
	inputs := m.Space.Inputs
	byInputs := m.Space.ByInputs
	load := m.Load.Variable
	own := inputs[load]
	defer func() { inputs[load] = own }()

	isGaussian, isLinear := m.Load.Process.isGaussian(), m.IsLinearIn(load)
	if isGaussian {
		inputs[load] = m.Load.Process.mean
	}
	at.G = m.G.Eval(inputs, nil)
	if !isLinear && (at.G > 0 || !isGaussian) {
		found, isFound := m.edgeByLoad(at.G, at.Side()*math.Copysign(m.Space.Slope[load], at.G))
		if !isFound {
			return
		}
		if m.mayJump() {
			at.Barrier = found.load
			at.Fall = 1
			at.zeroAtBarrier = found.formula
			return
		}
		inputs[load] = found.load
	}

	byInputs[load] = 0
	g := m.G.Eval(inputs, byInputs)
	if isGaussian && isLinear {
		at.IsBelow = byInputs[load] > 0
	}
	fall := -at.Side() * byInputs[load]
	if fall > 0 && math.Abs(g/fall) < math.Inf(1) {
		at.Fall = fall
		at.Barrier = inputs[load] + at.Side()*g/fall
	}
}

func (m *Member) mayJump() bool { return m.JumpsByLoad[m.Load.Variable] != nil }

// An edge is the load at which a formula is zero and g changes sign. That is g itself, or the condition of a jump.
type edge struct {
	load    float64
	formula space.LimitState
}

// byLoad returns the value of a formula at another load.
func (m *Member) byLoad(formula space.LimitState, load float64) roots.Point {
	m.Space.Inputs[m.Load.Variable] = load
	return roots.Point{X: load, F: formula.Eval(m.Space.Inputs, nil)}
}

// edgeByLoad moves the load by steps that double until g, which starts at the given value, changes sign.
func (m *Member) edgeByLoad(g, step float64) (edge, bool) {
	const doublings = 8
	last := roots.Point{X: m.Space.Inputs[m.Load.Variable], F: g}
	for range doublings {
		next := m.byLoad(m.G, last.X+step)
		if (next.F >= 0) != (last.F >= 0) {
			if next.F >= 0 {
				return m.edgeBetween(next, last), true
			}
			return m.edgeBetween(last, next), true
		}
		last = next
		step *= 2
	}
	return edge{}, false
}

// edgeBetween looks to both sides of each jump first, so that g is continuous in what is left.
func (m *Member) edgeBetween(safe, failing roots.Point) edge {
	const beside = 1e-11 // of the load, which is clear of rounding
	for _, condition := range m.JumpsByLoad[m.Load.Variable] {
		jump, isBetween := roots.Between(func(x float64) float64 { return m.byLoad(condition, x).F }, safe.X, failing.X)
		if !isBetween {
			continue
		}
		onward := math.Copysign(beside*max(math.Abs(safe.X), math.Abs(failing.X)), failing.X-safe.X)
		switch before, after := m.byLoad(m.G, jump-onward), m.byLoad(m.G, jump+onward); {
		case before.F < 0:
			failing = before
		case after.F >= 0:
			safe = after
		default:
			return edge{load: jump, formula: condition}
		}
	}
	inside, _ := roots.Refine(func(x float64) float64 { return m.byLoad(m.G, x).F }, safe, failing, 0)
	return edge{load: inside.X, formula: m.G}
}

// differentiateBarrier leaves the gradient of Barrier − load in the space, for a limit state that may jump.
func (m *Member) differentiateBarrier(at *Instant) {
	sp, load := m.Space, m.Load.Variable
	sp.Inputs[load] = at.Barrier
	sp.Differentiate(at.zeroAtBarrier)
	floats.Scale(-at.Side()/sp.ByInputs[load], sp.ByInputs)
}
