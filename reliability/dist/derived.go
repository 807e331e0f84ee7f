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
	d.offset, d.lo, d.hi = d.offset+by, d.lo+by, d.hi+by
	return d
}

// Exp returns the distribution of e^X. Its moments are infinite where X has a heavy tail.
func (d Distribution) Exp() Distribution {
	switch {
	case d.err != nil:
		return d
	case d.law == nil:
		return Constant(math.Exp(d.offset))
	}
	return place(exponentiated{d}, 0, 1, math.Exp(d.lo), math.Exp(d.hi))
}

type exponentiated struct{ log Distribution }

func (l exponentiated) tails(y float64) tails        { return l.log.tails(math.Log(y)) }
func (l exponentiated) moments() (mean, std float64) { return integrateMoments(l) }
func (l exponentiated) quantile(p tails) float64 {
	return math.Exp(l.log.unscale(l.log.law.quantile(p)))
}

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
	case d.law == gumbel{}:
		return d.Shift(d.scale * math.Log(n))
	}
	if inner, ok := d.law.(maximum); ok {
		if d.law, n = inner.parent, n*inner.n; math.Abs(n-1) < 1e-15 {
			return d
		}
	}
	d.law = maximum{d.law, n, math.Log(n)}
	return d
}

type maximum struct {
	parent  law
	n, logN float64
}

func (l maximum) tails(y float64) tails { return fromLogLog(l.parent.tails(y).logLog() + l.logN) }

func (l maximum) quantile(p tails) float64 { return l.parent.quantile(fromLogLog(p.logLog() - l.logN)) }

func (l maximum) logPDF(y float64) float64 {
	return l.logN + (l.n-1)*l.parent.tails(y).below + l.parent.logPDF(y)
}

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
	from, to := d.tails(lo), d.tails(hi)
	logMass := logBetween(from, to)
	if d.law == nil || !(logMass > -700) {
		return invalid("the variable practically never lies between %g and %g, so it cannot be truncated to them", lo, hi)
	}
	d.law, d.lo, d.hi = truncated{d.law, from, to, logMass}, max(d.lo, lo), min(d.hi, hi)
	return d
}

type truncated struct {
	parent   law
	from, to tails
	logMass  float64
}

func (l truncated) tails(y float64) tails {
	p := l.parent.tails(y)
	return tails{logBetween(l.from, p) - l.logMass, logBetween(p, l.to) - l.logMass}.consistent()
}

func (l truncated) quantile(p tails) float64 {
	below, above := logSum(l.from.below, p.below+l.logMass), logSum(l.to.above, p.above+l.logMass)
	return l.parent.quantile(tails{below, above}.consistent())
}

func (l truncated) logPDF(y float64) float64     { return l.parent.logPDF(y) - l.logMass }
func (l truncated) moments() (mean, std float64) { return integrateMoments(l) }

// integrateMoments uses the trapezoidal rule in u, which converges geometrically
// under the normal weight. A moment whose integrand has not died out by |u| = 36 is infinite.
func integrateMoments(l law) (mean, std float64) {
	const step, reach = 0.125, 36
	median := l.quantile(normal{}.tails(0))
	var first, second, firstAtEnds, secondAtEnds float64
	for u := -float64(reach); u <= reach; u += step {
		y := l.quantile(normal{}.tails(u)) - median
		weighted := step * gauss.PDF(u) * y
		first += weighted
		second += weighted * y
		if math.Abs(u) == reach {
			firstAtEnds += math.Abs(weighted)
			secondAtEnds += weighted * y
		}
	}
	spread := l.quantile(normal{}.tails(1)) - l.quantile(normal{}.tails(-1))
	switch {
	case !(firstAtEnds <= 1e-9*spread):
		return inf, inf
	case !(secondAtEnds <= 1e-9*spread*spread):
		return median + first, inf
	}
	return median + first, math.Sqrt(second - first*first)
}
