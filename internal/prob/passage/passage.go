// Package passage finds how low a limit state gets over a life, under one load that varies in time.
//
// Given the variables that do not vary, the load passes the structure's barrier at a rate λ(t), and the structure
// survives with the probability exp(−∫λ dt). Taking the mean of that over those variables afterwards counts a weak
// structure's failure once, where a mean of the rates would count it again and again (Wen and Chen 1987).
//
//  1. A [Life] lays out the [Instants] at which the limit state is looked at.
//  2. At each, a [Member] finds the barrier: the load at which g is 0.
//  3. The [Process] gives the hazard of passing those barriers.
//  4. The load's normal variable u picks a fractile of the least g, which makes a limit state like any other.
package passage

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Process is a load that varies in time. Lengths of time may be in any one unit.
type Process struct {
	// whole is the extreme over the period, or the value at one instant of a Gaussian process.
	whole  dist.Distribution
	period float64
	// load is the maximum over a unit of time for which it is quick to compute.
	load dist.Distribution
	unit float64
	// isMinimum is true if it is renewed and does harm as it falls. load is then that of its negative.
	isMinimum bool
	// upcrossings is ω₀/√(2π) of a Gaussian process, and 0 for a load that is renewed.
	upcrossings float64
	mean, std   float64
}

// Renewed takes the distribution of a load's maximum over a period, and the period that it was first given for.
func Renewed(maximum dist.Distribution, period, ownPeriod float64) Process {
	return Process{whole: maximum, load: maximum.Maximum(ownPeriod / period), period: period, unit: ownPeriod}
}

// RenewedMinima is [Renewed] for a variable that does harm as it falls, such as suction.
func RenewedMinima(minimum dist.Distribution, period, ownPeriod float64) Process {
	p := Renewed(minimum.Negated(), period, ownPeriod)
	p.whole = minimum
	p.isMinimum = true
	return p
}

// Sign is −1 for minima, and else 1. The load does more harm as Sign times its normal value grows.
func (p Process) Sign() float64 {
	if p.isMinimum {
		return -1
	}
	return 1
}

// Gaussian takes the normal distribution at one instant of a process whose correlation over a time τ is exp(−(τ/ℓ)²).
// Such a process has ω₀ = √2/ℓ.
func Gaussian(instant dist.Distribution, period, correlationTime float64) Process {
	p := Process{whole: instant, period: period, upcrossings: 1 / (math.SqrtPi * correlationTime)}
	p.mean, p.std = instant.Moments()
	return p
}

// Frequency is ω₀, the standard deviation of a Gaussian process's speed over its own.
func (p Process) Frequency() float64 { return p.upcrossings * math.Sqrt2 * math.SqrtPi }

func (p *Process) isGaussian() bool { return p.upcrossings > 0 }

// hazard returns −ln of the probability that the load keeps the limit state above a level during an instant, and how
// fast that falls as the barrier recedes.
func (p *Process) hazard(at *Instant, level float64, isWeakest bool) (hazard, fall float64) {
	barrier := at.Barrier - at.Side()*level/at.Fall
	if p.isGaussian() {
		return p.gaussianHazard(at.Side()*(barrier-p.mean)/p.std, at.Duration, isWeakest)
	}
	if at.Duration == 0 {
		return 0, 0
	}
	// Independent maxima stay below the barrier b for a time t with the probability F(b)^(t/unit).
	barrier *= at.Side()
	above := p.load.Survival(barrier)
	below := 1 - above
	hazard = -math.Log1p(-above)
	if above > 0.5 {
		below = p.load.CDF(barrier)
		hazard = -math.Log(below)
	}
	return hazard * at.Duration / p.unit, p.load.PDF(barrier) / below * at.Duration / p.unit
}

// gaussianHazard is Rice's (1944) rate of upcrossings of a barrier b, in standard deviations, given that the process
// is below it: ω₀/√(2π)·φ(b)/Φ(b). At the weakest instant the process may also be above it already.
func (p *Process) gaussianHazard(b, duration float64, isWeakest bool) (hazard, fall float64) {
	logBelow := gauss.LogCDF(b)
	ratio := math.Exp(gauss.LogPDF(b) - logBelow)
	hazard = duration * p.upcrossings * ratio
	fall = hazard * (b + ratio)
	if isWeakest {
		hazard -= logBelow
		fall += ratio
	}
	return hazard, fall / p.std
}
