package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// Shift returns the distribution of X + by.
func (d Distribution) Shift(by float64) Distribution {
	if d.err == nil && !finite(by) {
		return invalid("the shift must be a finite number, not %g", by)
	}
	d.offset += by
	d.lo += by
	d.hi += by
	return d
}

// Negated returns the distribution of −X. Its maxima are the minima of X, with the other sign.
func (d Distribution) Negated() Distribution {
	d.offset = -d.offset
	d.lo, d.hi = -d.hi, -d.lo
	switch inner := d.law.(type) {
	case nil:
	case negated:
		d.law = inner.parent
	case gumbel:
		d.law = gumbelMin{}
	case gumbelMin:
		d.law = gumbel{}
	default:
		d.law = negated{parent: inner}
	}
	return d
}

type negated struct{ parent law }

func (l negated) tails(y float64) tails    { return l.parent.tails(-y).mirrored() }
func (l negated) logPDF(y float64) float64 { return l.parent.logPDF(-y) }
func (l negated) quantile(p tails) float64 { return -l.parent.quantile(p.mirrored()) }

func (l negated) moments() (mean, std float64) {
	mean, std = l.parent.moments()
	return -mean, std
}

func (l negated) fromNormal(u float64) (y, slope float64) {
	y, slope = fromNormal(l.parent, -u)
	return -y, slope
}

// Exp returns the distribution of e^X. Its moments are infinite where X has a heavy tail.
func (d Distribution) Exp() Distribution {
	switch {
	case d.err != nil:
		return d
	case d.law == nil:
		return Constant(math.Exp(d.offset))
	}
	return locationScale(exponentiated{log: d}, 0, 1, math.Exp(d.lo), math.Exp(d.hi))
}

// exponentiated is the law of a variable whose logarithm has a given distribution.
type exponentiated struct{ log Distribution }

func (l exponentiated) tails(y float64) tails        { return l.log.tails(math.Log(y)) }
func (l exponentiated) moments() (mean, std float64) { return integrateMoments(l) }
func (l exponentiated) quantile(p tails) float64     { return math.Exp(l.log.quantile(p)) }

func (l exponentiated) logPDF(y float64) float64 {
	return l.log.law.logPDF((math.Log(y)-l.log.offset)/l.log.scale) - math.Log(l.log.scale*y)
}

func (l exponentiated) fromNormal(u float64) (y, slope float64) {
	x, slope := l.log.FromNormal(u)
	y = math.Exp(x)
	return y, y * slope
}

// Maximum returns the distribution Fⁿ of the largest of n independent
// repetitions. n need not be whole, and below 1 it gives a shorter period.
func (d Distribution) Maximum(n float64) Distribution {
	switch {
	case d.err == nil && !positive(n):
		return invalid("the number of repetitions must be positive, not %g", n)
	case d.law == nil || n == 1:
		return d
	case d.law == gumbel{}: // the maximum is Gumbel again
		return d.Shift(d.scale * math.Log(n))
	}

	// A maximum of maxima is one maximum.
	if inner, ok := d.law.(maximum); ok {
		d.law = inner.parent
		n *= inner.n
		if math.Abs(n-1) < 1e-15 {
			return d
		}
	}
	d.law = maximum{parent: d.law, n: n, logN: math.Log(n)}
	return d
}

// maximum is the law Fⁿ, with the density n·Fⁿ⁻¹·f. It works in ln(−ln Fⁿ) = ln(−ln F) + ln n.
type maximum struct {
	parent  law
	n, logN float64
}

func (l maximum) tails(y float64) tails { return fromLogLog(l.parent.tails(y).logLog() + l.logN) }

func (l maximum) quantile(p tails) float64 { return l.parent.quantile(fromLogLog(p.logLog() - l.logN)) }

func (l maximum) logPDF(y float64) float64 {
	return l.logN + (l.n-1)*l.parent.tails(y).below + l.parent.logPDF(y)
}

// fromNormal goes through the parent's own normal value v, which spares solving for the parent's probability again.
// From Φ(u) = Φ(v)ⁿ follows dv/du = φ(u)/(n·Φ(v)ⁿ⁻¹·φ(v)).
func (l maximum) fromNormal(u float64) (y, slope float64) {
	parent, isDirect := l.parent.(directLaw)
	if !isDirect {
		return throughQuantile(l, u)
	}
	p := fromLogLog(normal{}.tails(u).logLog() - l.logN)
	v := normal{}.quantile(p)
	if !(math.Abs(v) < farNormal) {
		return throughQuantile(l, u)
	}
	y, slope = parent.fromNormal(v)
	return y, slope * math.Exp(gauss.LogPDF(u)-gauss.LogPDF(v)-l.logN-(l.n-1)*p.below)
}

// farNormal is the normal value beyond which a law that is made of another takes no short cut through it.
const farNormal = 20

func (l maximum) moments() (mean, std float64) { return integrateMoments(l) }

// Truncate returns the distribution of X given that lo ≤ X ≤ hi. Either bound may be infinite.
func (d Distribution) Truncate(lo, hi float64) Distribution {
	switch {
	case d.err != nil:
		return d
	case !(lo < hi):
		return invalid("the bounds of a truncation must have the lower one first, not %g and %g", lo, hi)
	case lo <= d.lo && d.hi <= hi:
		return d
	}

	from := d.tails(lo)
	to := d.tails(hi)
	logMass := logBetween(from, to)
	if d.law == nil || !(logMass > -700) {
		return invalid("the variable practically never lies between %g and %g, so it cannot be truncated to them",
			lo, hi)
	}

	d.law = truncated{parent: d.law, from: from, to: to, logMass: logMass}
	d.lo = max(d.lo, lo)
	d.hi = min(d.hi, hi)
	return d
}

// truncated is the law (F(y) − F(lo))/(F(hi) − F(lo)).
type truncated struct {
	parent   law
	from, to tails   // of the parent, at the bounds
	logMass  float64 // ln(F(hi) − F(lo))
}

func (l truncated) tails(y float64) tails {
	p := l.parent.tails(y)
	below := logBetween(l.from, p) - l.logMass
	above := logBetween(p, l.to) - l.logMass
	return tails{below: below, above: above}.consistent()
}

func (l truncated) quantile(p tails) float64 {
	below := logSum(l.from.below, p.below+l.logMass)
	above := logSum(l.to.above, p.above+l.logMass)
	return l.parent.quantile(tails{below: below, above: above}.consistent())
}

func (l truncated) logPDF(y float64) float64     { return l.parent.logPDF(y) - l.logMass }
func (l truncated) moments() (mean, std float64) { return integrateMoments(l) }

// integrateMoments uses the trapezoidal rule in u, which converges geometrically
// under the normal weight. A moment whose integrand has not died out by |u| = 36 is infinite.
func integrateMoments(l law) (mean, std float64) {
	const (
		step      = 0.125
		maxU      = 36
		tolerance = 1e-9 // on the terms at the ends, relative to the spread
	)
	at := func(u float64) float64 { return l.quantile(normal{}.tails(u)) }

	// The moments are taken about the median, so that the variance does not cancel.
	median := at(0)
	var first, second, firstAtEnds, secondAtEnds float64
	for u := -float64(maxU); u <= maxU; u += step {
		y := at(u) - median
		weighted := step * gauss.PDF(u) * y
		first += weighted
		second += weighted * y
		if math.Abs(u) == maxU {
			firstAtEnds += math.Abs(weighted)
			secondAtEnds += weighted * y
		}
	}

	spread := at(1) - at(-1)
	switch {
	case !(firstAtEnds <= tolerance*spread):
		return inf, inf
	case !(secondAtEnds <= tolerance*spread*spread):
		return median + first, inf
	}
	return median + first, math.Sqrt(second - first*first)
}
