package passage

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/prob/space"
)

// An Instant stands for a Duration of the life. There the limit state is Fall·(Barrier − load), or just G if Fall is 0.
type Instant struct {
	Duration, G, Barrier, Fall float64
	// IsBelow is true for a barrier that a process passes downwards, so that the limit state is Fall·(load − Barrier).
	IsBelow bool
	// Share is its part in the last least value.
	Share float64

	// isBeforeJump is true if it ends an interval of the load, but does not stand for the start of the next.
	isBeforeJump bool
	// zeroAtBarrier is set for a limit state that may jump. It is that limit state, or the condition of a jump.
	zeroAtBarrier space.LimitState
}

// Side is 1 for a barrier above the load, and −1 for one below.
func (at *Instant) Side() float64 {
	if at.IsBelow {
		return -1
	}
	return 1
}

// Instants are in the order of time, on each side.
type Instants []Instant

// MoveToWeakest takes each duration as that of one value of the load, which has lasted since the
// last instant with a duration. It gives it to the instant of that stretch with the nearest barrier.
func (all Instants) MoveToWeakest() {
	start := 0
	for k := 1; k < len(all); k++ {
		duration := all[k].Duration
		if duration == 0 {
			continue
		}
		if weakest := all[start : k+1].nearest(all[k].IsBelow); weakest >= 0 {
			all[k].Duration = 0
			all[start+weakest].Duration += duration
		}
		start = k
		if all[k].isBeforeJump {
			start++
		}
	}
}

// nearest returns the place of the nearest barrier on one side, or −1.
func (all Instants) nearest(isBelow bool) int {
	nearest := -1
	for k := range all {
		at := &all[k]
		if at.Fall > 0 && at.IsBelow == isBelow && (nearest < 0 || at.Side()*(at.Barrier-all[nearest].Barrier) <= 0) {
			nearest = k
		}
	}
	return nearest
}

// Weakest returns the place of the nearest barrier, or −1 if the load matters at no instant.
func (all Instants) Weakest(p Process) int {
	above, below := all.nearest(false), all.nearest(true)
	if above < 0 || (below >= 0 && p.mean-all[below].Barrier < all[above].Barrier-p.mean) {
		return below
	}
	return above
}

// IsTwoSided reports whether both sides had a share in the last least value.
func (all Instants) IsTwoSided() bool {
	below := 0.0
	for _, at := range all {
		if at.IsBelow {
			below += at.Share
		}
	}
	return below > 0.01 && below < 0.99
}

// A Least is the least value of a limit state. If it IsByLoad, it is a fractile that changes at the rate ByU with its
// normal value.
type Least struct {
	Value, ByU float64
	IsByLoad   bool
}

// LeastFixed returns the least value among the instants at which the load does not matter.
func (all Instants) LeastFixed() Least {
	lowest := -1
	for k := range all {
		at := &all[k]
		at.Share = 0
		if at.Fall == 0 && (lowest < 0 || at.G <= all[lowest].G || math.IsNaN(at.G)) {
			lowest = k
		}
	}
	if lowest < 0 {
		return Least{Value: math.Inf(1)}
	}
	all[lowest].Share = 1
	return Least{Value: all[lowest].G}
}

// total returns the hazard of falling to a level, and its slope by that level, which it splits among the shares.
func (all Instants) total(p *Process, level float64) (hazard, slope float64) {
	above, below := all.nearest(false), all.nearest(true)
	for k := range all {
		at := &all[k]
		if at.Fall > 0 {
			own, fall := p.hazard(at, level, k == above || k == below)
			at.Share = fall / at.Fall
			hazard += own
			slope += at.Share
		}
	}
	return hazard, slope
}

// Hazard returns ∫λ dt, which is −ln of the probability that the limit state stays above 0.
func (all Instants) Hazard(p Process) float64 {
	if !(all.LeastFixed().Value > 0) {
		return math.Inf(1)
	}
	hazard, _ := all.total(&p, 0)
	return hazard
}

// Least returns the level that the limit state stays above with the probability Φ(u), which solves ∫λ dt = −ln Φ(u).
// If nothing changes with age, that is the limit state with the load at its maximum. Unlike the index of that
// probability, it stays smooth where the load hardly matters.
func (all Instants) Least(p Process, u float64) Least {
	const farthest = 37 // beyond which Φ underflows
	weakest := all.Weakest(p)
	if weakest < 0 {
		return all.LeastFixed()
	}
	u = min(max(p.Sign()*u, -farthest), farthest)
	level, slope := all.levelOf(&p, u, weakest)
	least := Least{Value: level, ByU: -p.Sign() * gauss.Hazard(-u) / slope, IsByLoad: true}
	for k := range all {
		if all[k].Fall == 0 && !(all[k].G > level) {
			return all.LeastFixed()
		}
		all[k].Share /= slope
	}
	if !(slope > 0 && slope < math.Inf(1)) { // the load is at an end of its range
		for k := range all {
			all[k].Share = 0
		}
		all[weakest].Share = 1
		least.ByU = 0
	}
	return least
}

// levelOf is Newton's method on the logarithm of the hazard, kept within a bracket. It starts with the load's maximum
// at the weakest instant.
func (all Instants) levelOf(p *Process, u float64, weakest int) (level, slope float64) {
	wanted := -gauss.LogCDF(u)
	if p.isGaussian() && u > 0 {
		u = math.Sqrt(u*u + 2*math.Log1p(p.upcrossings*p.period))
	}
	at := &all[weakest]
	load, stretch := p.whole.FromNormal(at.Side() * u)
	level = at.Side() * at.Fall * (at.Barrier - load)
	reach := at.Fall * max(stretch, 1e-3*math.Abs(load))
	if reach == 0 { // the load is absent there
		reach = at.Fall * (math.Abs(at.Barrier) + 1e-9)
	}
	lo, hi := math.Inf(-1), math.Inf(1)
	for range 200 {
		var hazard float64
		hazard, slope = all.total(p, level)
		if hazard < wanted {
			lo = level
		} else {
			hi = level
		}
		excess := math.Log(hazard / wanted)
		next := level - excess*hazard/slope
		switch {
		case math.Abs(excess) < 1e-9:
			return next, slope
		case next > lo && next < hi && math.Abs(next-level) < 8*reach:
		case math.IsInf(lo, 0) || math.IsInf(hi, 0):
			next = level - math.Copysign(4*reach, excess)
			reach *= 2
		default:
			next = (lo + hi) / 2
		}
		if next == level || math.IsNaN(next) {
			break
		}
		level = next
	}
	return level, slope
}
