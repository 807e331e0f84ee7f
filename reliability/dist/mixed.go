package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/roots"
)

// Intermittent returns the distribution of a variable that follows d with the given probability, and is 0 otherwise.
func (d Distribution) Intermittent(present float64) Distribution {
	switch {
	case d.err != nil || present == 1 || (d.law == nil && d.offset == 0):
		return d
	case !(present > 0 && present < 1):
		return invalid("the share of the time that it is present must be above 0 and at most 1, not %g", present)
	case d.law == nil:
		return invalid("a constant cannot be present only at times; give it a small spread")
	}
	return Distribution{law: intermittent{d, d.tails(0), math.Log(present), math.Log1p(-present)}, scale: 1, lo: min(d.lo, 0), hi: max(d.hi, 0)}
}

type intermittent struct {
	acting                Distribution
	atZero                tails
	logPresent, logAbsent float64
}

func (l intermittent) tails(x float64) tails {
	if p := l.acting.tails(x); x < 0 {
		return fromBelow(l.logPresent + p.below)
	} else if above := l.logPresent + p.above; above < -math.Ln2 {
		return fromAbove(above)
	}
	return fromBelow(logSum(l.logAbsent, l.logPresent+l.acting.tails(x).below))
}

func (l intermittent) quantile(p tails) float64 {
	switch {
	case p.above-l.logPresent < l.atZero.above:
		return l.acting.unscale(l.acting.law.quantile(fromAbove(p.above - l.logPresent)))
	case p.below-l.logPresent < l.atZero.below:
		return l.acting.unscale(l.acting.law.quantile(fromBelow(p.below - l.logPresent)))
	}
	return 0
}

func (l intermittent) logPDF(x float64) float64 {
	if x == 0 {
		return inf
	}
	return l.logPresent + l.acting.law.logPDF((x-l.acting.offset)/l.acting.scale) - math.Log(l.acting.scale)
}

func (l intermittent) moments() (mean, std float64) {
	mean, std = l.acting.Moments()
	present := math.Exp(l.logPresent)
	return present * mean, math.Sqrt(present*std*std + present*(1-present)*mean*mean)
}

// Mapped returns the distribution of f(U) for a standard normal U. f must not decrease, and returns its slope too.
func Mapped(f func(u float64) (x, slope float64)) Distribution {
	return place(&mapped{f}, 0, 1, -inf, inf)
}

type mapped struct {
	f func(u float64) (x, slope float64)
}

func (l *mapped) fromNormal(u float64) (y, slope float64) { return l.f(u) }
func (l *mapped) moments() (mean, std float64)            { return integrateMoments(l) }
func (l *mapped) tails(y float64) tails                   { return normal{}.tails(l.toNormal(y)) }

func (l *mapped) quantile(p tails) float64 {
	y, _ := l.f(normal{}.quantile(p))
	return y
}

func (l *mapped) toNormal(y float64) float64 {
	const reach = 40
	excess := func(u float64) float64 {
		x, _ := l.f(u)
		return x - y
	}
	if u, ok := roots.Between(excess, -reach, reach); ok {
		return u
	}
	return -math.Copysign(reach, excess(0))
}

func (l *mapped) logPDF(y float64) float64 {
	u := l.toNormal(y)
	_, slope := l.f(u)
	return gauss.LogPDF(u) - math.Log(slope)
}
