package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// Uniform returns the uniform distribution on [lo, hi].
func Uniform(lo, hi float64) Distribution {
	if lo == hi {
		return Constant(lo)
	}
	return between(uniform{}, lo, hi)
}

// between stretches a law on [0, 1] to [lo, hi].
func between(l law, lo, hi float64) Distribution {
	if !finite(lo) || !finite(hi) || lo >= hi {
		return invalid("the bounds must be finite with the lower one first, not %g and %g", lo, hi)
	}
	d := locationScale(l, lo, hi-lo, 0, 1)
	if d.err == nil {
		d.hi = hi // which lo + (hi − lo) may miss by a rounding error
	}
	return d
}

// uniform is the uniform law on [0, 1].
type uniform struct{}

func (uniform) tails(y float64) tails        { return tails{below: math.Log(y), above: math.Log1p(-y)} }
func (uniform) quantile(p tails) float64     { return math.Exp(p.below) }
func (uniform) logPDF(float64) float64       { return 0 }
func (uniform) moments() (mean, std float64) { return 0.5, 1 / math.Sqrt(12) }

func (uniform) fromNormal(u float64) (y, slope float64) { return gauss.CDF(u), gauss.PDF(u) }

// Beta returns the beta distribution on [lo, hi] with the given mean and standard deviation.
func Beta(mean, std, lo, hi float64) Distribution {
	if lo < hi && (mean < lo || mean > hi) {
		return invalid("the mean %g is outside the bounds %g and %g", mean, lo, hi)
	}
	if d, ok := constantOrInvalid(mean, std); ok {
		return d
	}
	if d := between(uniform{}, lo, hi); d.err != nil {
		return d
	}

	largestVariance := (mean - lo) * (hi - mean)
	if std*std >= largestVariance {
		return invalid("between %g and %g with a mean of %g, the standard deviation must be below %.4g, not %g",
			lo, hi, mean, math.Sqrt(largestVariance), std)
	}

	// The variance is (mean − lo)·(hi − mean)/(a + b + 1), and the mean divides the range as a to b.
	sum := largestVariance/(std*std) - 1
	a := sum * (mean - lo) / (hi - lo)
	b := sum * (hi - mean) / (hi - lo)
	return BetaNative(a, b, lo, hi)
}

// BetaNative returns the distribution with density ∝ (x − lo)^(a − 1)·(hi − x)^(b − 1).
func BetaNative(a, b, lo, hi float64) Distribution {
	for _, shape := range [...]float64{a, b} {
		if d, ok := invalidShape(shape); ok {
			return d
		}
	}
	return between(betaLaw{a: a, b: b}, lo, hi)
}

// betaLaw is the beta law on [0, 1]. It works in the logit ln(y/(1 − y)), which keeps the digits at both ends.
type betaLaw struct{ a, b float64 }

// at returns the tails at a logit, and the log density of the logit.
func (l betaLaw) at(logit float64) (tails, float64) { return incompleteBeta(l.a, l.b, logit) }

// logitOf returns the logit that has the given tails.
func (l betaLaw) logitOf(p tails) float64 {
	mode := math.Log(l.a / l.b)
	spread := math.Sqrt(1/l.a + 1/l.b)
	return invert(p, mode, spread, l.at)
}

func (l betaLaw) quantile(p tails) float64 { return math.Exp(-logSum(0, -l.logitOf(p))) }

func (l betaLaw) tails(y float64) tails {
	p, _ := l.at(math.Log(y) - math.Log1p(-min(y, 1)))
	return p
}

func (l betaLaw) logPDF(y float64) float64 {
	return (l.a-1)*math.Log(y) + (l.b-1)*math.Log1p(-y) - logBeta(l.a, l.b)
}

func (l betaLaw) fromNormal(u float64) (y, slope float64) {
	logit := l.logitOf(normal{}.tails(u))
	logY := -logSum(0, -logit)
	logRest := -logSum(0, logit) // ln(1 − y)
	logSlope := gauss.LogPDF(u) - (l.a-1)*logY - (l.b-1)*logRest + logBeta(l.a, l.b)
	return math.Exp(logY), math.Exp(logSlope)
}

func (l betaLaw) moments() (mean, std float64) {
	sum := l.a + l.b
	return l.a / sum, math.Sqrt(l.a*l.b/(sum+1)) / sum
}
