package passage

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/space"
)

// A Member is one limit state followed through a life.
type Member struct {
	*Life
	G space.LimitState
	// IsLinearIn reports whether G is a straight line in one of the variables that may be the load.
	IsLinearIn func(variable int) bool
	// JumpsByLoad has, for each of those variables, formulas that are zero where G may jump as it grows.
	JumpsByLoad map[int][]space.LimitState
}

// look fills in the instants up to a horizon at u. It leaves the space at u, with the load at its own value there.
func (m *Member) look(u []float64, horizon float64) {
	m.Space.MoveTo(u)
	inIntervals := m.layInstants(horizon)
	if m.Load.Process.isGaussian() && !m.IsLinearIn(m.Load.Variable) { // it may do harm both ways, as in abs(M)
		for k, at := range m.instants {
			at.IsBelow = true
			m.instants = append(m.instants, at)
			m.ages = append(m.ages, m.ages[k])
		}
	}
	for k, age := range m.ages {
		m.setAge(age)
		if m.Load.Varies() {
			m.findBarrier(&m.instants[k])
		} else {
			m.instants[k].G = m.G.Eval(m.Space.Inputs, nil)
		}
	}
	m.setAge(m.End)
	m.instants[:inIntervals].MoveToWeakest()
}

func (m *Member) least(u []float64, horizon float64) Least {
	m.look(u, horizon)
	if !m.Load.Varies() {
		return m.instants.LeastFixed()
	}
	return m.instants.Least(m.Load.Process, u[m.Load.Variable])
}

// Until returns the least value that the limit state takes from the start of the life until an age. If a load varies,
// that is random even with all else fixed, and the load's u says which fractile of it.
func (m *Member) Until(age float64) form.LimitState { return &until{Member: m, horizon: age} }

type until struct {
	*Member
	horizon float64
}

func (s *until) Value(u []float64) float64 { return s.least(u, s.horizon).Value }

// Gradient is the mean of those of the instants, each at the load that makes it govern, by its share of the hazard.
func (s *until) Gradient(u, gradient []float64) float64 {
	least := s.least(u, s.horizon)
	sp, load := s.Space, s.Load.Variable
	if len(s.sum) != sp.Differentiated {
		s.sum = quick.Vector(sp.Differentiated)
	}
	clear(s.sum)
	for k, at := range s.instants {
		if at.Share == 0 {
			continue
		}
		s.setAge(s.ages[k])
		if least.IsByLoad && at.zeroAtBarrier != nil {
			s.differentiateBarrier(&at)
			quick.Step(s.sum, s.sum, at.Share, sp.ByInputs)
			continue
		}
		switch {
		case least.IsByLoad && s.IsLinearIn(load):
			sp.Inputs[load] = at.Barrier - at.Side()*least.Value/at.Fall
		case least.IsByLoad:
			sp.Inputs[load] = at.Barrier
		case s.Load.Process.isGaussian(): // which was looked at its mean
			sp.Inputs[load] = s.Load.Process.mean
			sp.Slope[load] = 0
		}
		sp.Differentiate(s.G)
		quick.Step(s.sum, s.sum, at.Share, sp.ByInputs)
	}
	s.setAge(s.End)

	copy(sp.ByInputs, s.sum)
	sp.Pullback(u, gradient)
	if least.IsByLoad {
		gradient[load] = least.ByU
	}
	return least.Value
}

// MoveToFailure moves the space to a design point u of failure by an age. It gives the load, which must vary, the value
// that the structure fails under at its weakest.
func (m *Member) MoveToFailure(u []float64, age float64) {
	m.look(u, age)
	if weakest := m.instants.Weakest(m.Load.Process); weakest >= 0 {
		m.Space.Inputs[m.Load.Variable] = m.instants[weakest].Barrier
	}
}

// WeakestAge returns the age up to a horizon at which the limit state is least, at u. No load may vary.
func (m *Member) WeakestAge(u []float64, horizon float64) float64 {
	m.least(u, horizon)
	return m.ages[slices.IndexFunc(m.instants, func(at Instant) bool { return at.Share > 0 })]
}

// LoadMatters reports whether the load has a barrier at any instant, at u.
func (m *Member) LoadMatters(u []float64) bool {
	m.look(u, m.End)
	return m.instants.Weakest(m.Load.Process) >= 0
}

// Within returns a limit state that fails with the probability that the load, which must vary, first passes the
// barrier between two ages. With H(t) = ∫λ dt that is p = exp(−H(from)) − exp(−H(to)), and g = −Φ⁻¹(p) − u of the load.
func (m *Member) Within(from, to float64) form.LimitState {
	return &within{Member: m, from: from, to: to, moved: make([]float64, len(m.Space.Slope))}
}

type within struct {
	*Member
	from, to float64
	moved    []float64
}

func (s *within) hazardUntil(u []float64, age float64) float64 {
	s.look(u, age)
	return s.instants.Hazard(s.Load.Process)
}

func (s *within) Value(u []float64) float64 {
	const farthest = 38 // beyond which Φ underflows
	early := s.hazardUntil(u, s.from)
	late := s.hazardUntil(u, s.to)
	p := math.Exp(-early) * -math.Expm1(early-late)
	load := s.Load.Process.Sign() * u[s.Load.Variable]
	if !(p > 0) {
		return farthest - load
	}
	return max(-gauss.Quantile(p), -farthest) - load
}

// Gradient takes central differences.
func (s *within) Gradient(u, gradient []float64) float64 {
	const step = 1e-5
	copy(s.moved, u)
	for i := range u {
		s.moved[i] = u[i] + step
		above := s.Value(s.moved)
		s.moved[i] = u[i] - step
		below := s.Value(s.moved)
		s.moved[i] = u[i]
		gradient[i] = (above - below) / (2 * step)
	}
	return s.Value(u)
}
