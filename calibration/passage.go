package calibration

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/prob/passage"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A lifeSurface is the least value that a formula takes from the start of the life until the bench's horizon.
// That is random even with all else fixed if a load varies in time, and the load's u then says which fractile of it.
type lifeSurface struct {
	surface
	isLinear func(load int) bool
}

// watch is what a bench needs to follow a limit state through time.
type watch struct {
	horizon    float64
	isChecking bool // with more instants
	instants   passage.Instants
	times      []float64 // the age at each
	sum        []float64
}

func (b *bench) lifeSurfaceOf(program *expr.Program) *lifeSurface {
	var linear []int
	for _, i := range append(slices.Clone(b.timed), b.loneLoad) {
		if program.IsLinear(func(slot int) bool { return slot == i }) {
			linear = append(linear, i)
		}
	}
	return &lifeSurface{surface{b, program}, func(load int) bool { return slices.Contains(linear, load) }}
}

// varyingLoad returns the variable that varies in time, or −1.
func (b *bench) varyingLoad() int {
	load := b.loneLoad
	if b.timed != nil && b.leader >= 0 {
		load = b.timed[b.leader]
	}
	if !b.isFollowed || load < 0 || b.marginals[load].IsConstant() {
		return -1
	}
	return load
}

// renewal returns the interval of the varying load, or 0.
func (b *bench) renewal() float64 {
	if load := b.varyingLoad(); load >= 0 {
		return b.recipes[load].interval.or(0, b.frame, b.scratch)
	}
	return 0
}

func (b *bench) process(load int) passage.Process {
	r := &b.recipes[load]
	if r.isProcess() {
		return passage.Gaussian(b.marginals[load], r.studyPeriod, r.correlationTime.or(0, b.frame, b.scratch))
	}
	return passage.Renewed(b.marginals[load], r.studyPeriod, r.period.or(r.studyPeriod, b.frame, b.scratch))
}

func (b *bench) setAge(age float64) {
	if b.ageSlot >= 0 {
		b.frame[b.ageSlot] = age
	}
}

// look fills in the instants at u. It leaves the bench at u, with the load at its own value there.
func (s *lifeSurface) look(u []float64, load int) {
	s.moveTo(u)
	inIntervals := s.layInstants()
	if load >= 0 && s.recipes[load].isProcess() && !s.isLinear(load) { // it may do harm both ways, as in abs(M)
		for k, at := range s.instants {
			at.IsBelow = true
			s.instants, s.times = append(s.instants, at), append(s.times, s.times[k])
		}
	}
	for k, age := range s.times {
		s.setAge(age)
		if at := &s.instants[k]; load < 0 {
			at.G = s.program.Eval(s.frame, s.scratch)
		} else {
			s.findBarrier(at, load)
		}
	}
	s.setAge(s.model.clock.end)
	s.instants[:inIntervals].MoveToWeakest()
}

// findBarrier finds the load at which g is 0, and how g falls there. For a process it looks from the mean, to the instant's side.
func (s *lifeSurface) findBarrier(at *passage.Instant, load int) {
	own, isProcess := s.x[load], s.recipes[load].isProcess()
	defer func() { s.x[load] = own }()
	if isProcess {
		s.x[load], _ = s.marginals[load].Moments()
	}
	at.G = s.program.Eval(s.frame, s.scratch)
	if !s.isLinear(load) && (at.G > 0 || !isProcess) {
		root, isFound := s.rootByLoad(load, at.G, at.Side()*math.Copysign(s.slope[load], at.G))
		if s.x[load] = root; !isFound {
			return
		}
	}
	s.byFrame[load] = 0
	g := s.program.Gradient(s.frame, s.byFrame, s.scratch)
	if isProcess && s.isLinear(load) {
		at.IsBelow = s.byFrame[load] > 0
	}
	if fall := -at.Side() * s.byFrame[load]; fall > 0 && isFinite(g/fall) {
		at.Fall, at.Barrier = fall, s.x[load]+at.Side()*g/fall
	}
}

func (s *lifeSurface) rootByLoad(load int, g, step float64) (float64, bool) {
	f := func(x float64) float64 {
		s.x[load] = x
		return s.program.Eval(s.frame, s.scratch)
	}
	last := roots.Point{X: s.x[load], F: g}
	for range 8 {
		next := roots.Point{X: last.X + step, F: f(last.X + step)}
		if (next.F >= 0) != (last.F >= 0) {
			if next.F >= 0 {
				last, next = next, last
			}
			inside, _ := roots.Refine(f, last, next, 0)
			return inside.X, true
		}
		last, step = next, 2*step
	}
	return 0, false
}

func (s *lifeSurface) least(u []float64) (least passage.Least, load int) {
	load = s.varyingLoad()
	if s.look(u, load); load < 0 {
		return s.instants.LeastFixed(), load
	}
	return s.instants.Least(s.process(load), u[load]), load
}

func (s *lifeSurface) Value(u []float64) float64 {
	least, _ := s.least(u)
	return least.Value
}

// Gradient is the mean of those of the instants, each at the load that makes it govern, by its share of the hazard.
func (s *lifeSurface) Gradient(u, gradient []float64) float64 {
	least, load := s.least(u)
	s.sum = atLeast(s.sum, s.parameterSlot)
	sum := s.sum[:s.parameterSlot]
	clear(sum)
	for k, at := range s.instants {
		if at.Share == 0 {
			continue
		}
		if s.setAge(s.times[k]); !least.IsByLoad && load >= 0 && s.recipes[load].isProcess() { // which was looked at its mean
			s.x[load], _ = s.marginals[load].Moments()
			s.slope[load] = 0
		} else if least.IsByLoad {
			if s.x[load] = at.Barrier; s.isLinear(load) {
				s.x[load] -= at.Side() * least.Value / at.Fall
			}
		}
		clear(s.byFrame[:s.parameterSlot])
		s.program.Gradient(s.frame, s.byFrame, s.scratch)
		quick.Step(sum, sum, at.Share, s.byFrame)
	}
	s.setAge(s.model.clock.end)
	copy(s.byFrame, sum)
	s.chain.Pullback(u, s.x, s.slope, s.byFrame)
	if s.joint.Pullback(s.byFrame, s.slope, gradient); least.IsByLoad {
		gradient[load] = least.ByU
	}
	return least.Value
}

// moveToFailure is moveTo for a design point, at which the varying load is the one that the structure fails under at its weakest.
func (b *bench) moveToFailure(u []float64) {
	load := b.varyingLoad()
	if load < 0 {
		b.moveTo(u)
		return
	}
	b.whole.Value(u)
	if weakest := b.instants.Weakest(b.process(load)); weakest >= 0 {
		b.x[load] = b.instants[weakest].Barrier
	}
}

// loadHelps reports whether the varying load makes g larger at a point, where its maxima are not what matters.
func (b *bench) loadHelps(u []float64) bool {
	load := b.varyingLoad()
	if load < 0 {
		return false
	}
	b.whole.Gradient(u, b.byU)
	return b.byU[load] > 0
}
