// Package passage finds how low a limit state gets over a life, under one load that varies in time, with all else fixed.
//
// Given the variables that do not vary, the load passes the structure's barrier at a rate λ(t), and the structure
// survives with the probability exp(−∫λ dt). Taking the mean of that over those variables afterwards counts a weak
// structure's failure once, where a mean of the rates would count it again and again.
package passage

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Process is a load that varies in time. Lengths of time may be in any one unit.
type Process struct {
	// whole is the maximum over the period, and load that over a unit of time for which it is quick to compute.
	whole, load  dist.Distribution
	period, unit float64
	// upcrossings is ω₀/√(2π) of a Gaussian process, and 0 for a load that is renewed.
	upcrossings, mean, std float64
}

// Renewed takes the distribution of a load's maximum over a period, and the period that it was first given for.
func Renewed(maximum dist.Distribution, period, ownPeriod float64) Process {
	return Process{whole: maximum, load: maximum.Maximum(ownPeriod / period), period: period, unit: ownPeriod}
}

// Gaussian takes the normal distribution at one instant of a process whose correlation over a time τ is exp(−(τ/ℓ)²).
func Gaussian(instant dist.Distribution, period, correlationTime float64) Process {
	p := Process{whole: instant, period: period, upcrossings: 1 / (math.SqrtPi * correlationTime)}
	p.mean, p.std = instant.Moments()
	return p
}

// Frequency is ω₀, the standard deviation of a Gaussian process's speed over its own.
func (p Process) Frequency() float64 { return p.upcrossings * math.Sqrt2 * math.SqrtPi }

// hazard returns −ln of the probability that the load keeps the limit state above a level, and how fast that falls as the barrier recedes.
// A Gaussian process has Rice's rate, given that it is below the barrier; at the weakest instant it may also be above it already.
func (p *Process) hazard(at *Instant, level float64, isWeakest bool) (hazard, fall float64) {
	barrier, duration := at.Barrier-at.Side()*level/at.Fall, at.Duration
	if p.upcrossings > 0 {
		b := at.Side() * (barrier - p.mean) / p.std
		logBelow := gauss.LogCDF(b)
		ratio := math.Exp(gauss.LogPDF(b) - logBelow)
		hazard = duration * p.upcrossings * ratio
		if fall = hazard * (b + ratio); isWeakest {
			hazard, fall = hazard-logBelow, fall+ratio
		}
		return hazard, fall / p.std
	}
	if duration == 0 {
		return 0, 0
	}
	above := p.load.Survival(barrier)
	below, hazard := 1-above, -math.Log1p(-above)
	if above > 0.5 {
		below = p.load.CDF(barrier)
		hazard = -math.Log(below)
	}
	return hazard * duration / p.unit, p.load.PDF(barrier) / below * duration / p.unit
}

// An Instant stands for a Duration of the life. There the limit state is Fall·(Barrier − load), or just G if Fall is 0.
type Instant struct {
	Duration, G, Barrier, Fall float64
	// IsBelow is true for a barrier that a process passes downwards, so that the limit state is Fall·(load − Barrier).
	IsBelow bool
	// Share is its part in the last least value.
	Share float64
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
// last instant with a duration. It gives it to the instant of that stretch with the lowest barrier.
func (all Instants) MoveToWeakest() {
	start := 0
	for k := 1; k < len(all); k++ {
		duration := all[k].Duration
		if duration == 0 {
			continue
		}
		if weakest := all[start : k+1].nearest(false); weakest >= 0 {
			all[k].Duration = 0
			all[start+weakest].Duration += duration
		}
		start = k
	}
}

// nearest returns the place of the nearest barrier on one side, or −1.
func (all Instants) nearest(isBelow bool) int {
	nearest := -1
	for k := range all {
		if at := &all[k]; at.Fall > 0 && at.IsBelow == isBelow && (nearest < 0 || at.Side()*(at.Barrier-all[nearest].Barrier) <= 0) {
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

// A Least is the least value of a limit state. If it IsByLoad, it is a fractile that changes at the rate ByU with its normal value.
type Least struct {
	Value, ByU float64
	IsByLoad   bool
}

// LeastFixed returns the least value among the instants at which the load does not matter.
func (all Instants) LeastFixed() Least {
	lowest := -1
	for k := range all {
		if all[k].Share = 0; all[k].Fall == 0 && (lowest < 0 || all[k].G <= all[lowest].G || math.IsNaN(all[k].G)) {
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
		if at := &all[k]; at.Fall > 0 {
			own, fall := p.hazard(at, level, k == above || k == below)
			at.Share = fall / at.Fall
			hazard, slope = hazard+own, slope+at.Share
		}
	}
	return hazard, slope
}

// Hazard returns −ln of the probability that the limit state stays above 0.
func (all Instants) Hazard(p Process) float64 {
	if !(all.LeastFixed().Value > 0) {
		return math.Inf(1)
	}
	hazard, _ := all.total(&p, 0)
	return hazard
}

// Least returns the level that the limit state stays above with the probability Φ(u). If nothing changes with age, that
// is the limit state with the load at its maximum. Unlike the index of that probability, it stays smooth where the load hardly matters.
func (all Instants) Least(p Process, u float64) Least {
	const farthest = 37
	weakest := all.Weakest(p)
	if weakest < 0 {
		return all.LeastFixed()
	}
	u = min(max(u, -farthest), farthest)
	wanted := -gauss.LogCDF(u)
	level, slope := all.levelOf(&p, wanted, u, weakest)
	least := Least{Value: level, ByU: -gauss.Hazard(-u) / slope, IsByLoad: true}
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
		all[weakest].Share, least.ByU = 1, 0
	}
	return least
}

// levelOf is Newton's method on the logarithm of the hazard, kept within a bracket.
func (all Instants) levelOf(p *Process, wanted, u float64, weakest int) (level, slope float64) {
	if p.upcrossings > 0 && u > 0 {
		u = math.Sqrt(u*u + 2*math.Log1p(p.upcrossings*p.period))
	}
	load, stretch := p.whole.FromNormal(all[weakest].Side() * u)
	level = all[weakest].Side() * all[weakest].Fall * (all[weakest].Barrier - load)
	reach, lo, hi := all[weakest].Fall*max(stretch, 1e-3*math.Abs(load)), math.Inf(-1), math.Inf(1)
	for range 200 {
		var hazard float64
		if hazard, slope = all.total(p, level); hazard < wanted {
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
			next, reach = level-math.Copysign(4*reach, excess), 2*reach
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
