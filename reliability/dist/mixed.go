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

	l := intermittent{acting: d, atZero: d.tails(0), logPresent: math.Log(present), logAbsent: math.Log1p(-present)}
	return Distribution{law: l, scale: 1, lo: min(d.lo, 0), hi: max(d.hi, 0)}
}

// intermittent is the law p·F(x) below 0, and 1 − p + p·F(x) from 0 on, where p is the probability of being present.
type intermittent struct {
	acting                Distribution // F
	atZero                tails        // of F
	logPresent, logAbsent float64      // ln p and ln(1 − p)
}

func (l intermittent) tails(x float64) tails {
	acting := l.acting.tails(x)
	if x < 0 {
		return fromBelow(l.logPresent + acting.below)
	}
	above := l.logPresent + acting.above
	if above < -math.Ln2 {
		return fromAbove(above)
	}
	return fromBelow(logSum(l.logAbsent, l.logPresent+acting.below))
}

// whileActing returns the probability under F that belongs to p, and false if p falls into the absence.
func (l intermittent) whileActing(p tails) (tails, bool) {
	above := p.above - l.logPresent
	below := p.below - l.logPresent
	switch {
	case above < l.atZero.above:
		return fromAbove(above), true
	case below < l.atZero.below:
		return fromBelow(below), true
	}
	return tails{}, false
}

func (l intermittent) quantile(p tails) float64 {
	if acting, isPresent := l.whileActing(p); isPresent {
		return l.acting.quantile(acting)
	}
	return 0
}

// fromNormal goes through the normal value v of F, for which dv/du = φ(u)/(p·φ(v)).
func (l intermittent) fromNormal(u float64) (y, slope float64) {
	acting, isPresent := l.whileActing(normal{}.tails(u))
	if !isPresent {
		return 0, 0
	}
	v := normal{}.quantile(acting)
	if !(math.Abs(v) < farNormal) {
		return throughQuantile(l, u)
	}
	y, slope = l.acting.FromNormal(v)
	return y, slope * math.Exp(gauss.LogPDF(u)-gauss.LogPDF(v)-l.logPresent)
}

func (l intermittent) logPDF(x float64) float64 {
	if x == 0 {
		return inf
	}
	return l.logPresent + l.acting.law.logPDF((x-l.acting.offset)/l.acting.scale) - math.Log(l.acting.scale)
}

// moments are p·μ, and the root of p·σ² + p·(1 − p)·μ².
func (l intermittent) moments() (mean, std float64) {
	mean, std = l.acting.Moments()
	present := math.Exp(l.logPresent)
	return present * mean, math.Sqrt(present*std*std + present*(1-present)*mean*mean)
}

// Mapped returns the distribution of f(U) for a standard normal U. f must not decrease, and returns its slope too.
func Mapped(f func(u float64) (x, slope float64)) Distribution {
	return locationScale(&mapped{f: f}, 0, 1, -inf, inf)
}

// mapped is the law of f(U). It is held by pointer, since laws are compared and functions cannot be.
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

// toNormal solves f(u) = y. For a y that f does not reach, it returns the end of the range that is searched.
func (l *mapped) toNormal(y float64) float64 {
	const maxU = 40
	excess := func(u float64) float64 {
		x, _ := l.f(u)
		return x - y
	}
	u, ok := roots.Between(excess, -maxU, maxU)
	if ok {
		return u
	}
	return -math.Copysign(maxU, excess(0))
}

func (l *mapped) logPDF(y float64) float64 {
	u := l.toNormal(y)
	_, slope := l.f(u)
	return gauss.LogPDF(u) - math.Log(slope)
}
