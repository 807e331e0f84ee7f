package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/num/roots"
)

const (
	eulerGamma = 0.57721566490153286061
	gumbelStd  = 1.28254983016186409554 // π/√6
)

// Gumbel returns the Gumbel distribution of maxima with the given mean and standard deviation.
func Gumbel(mean, std float64) Distribution { return GEV(mean, std, 0) }

// GumbelNative returns the distribution F = exp(−exp(−(x − location)/scale)).
func GumbelNative(location, scale float64) Distribution {
	return place(gumbel{}, location, scale, -inf, inf)
}

type gumbel struct{}

func (gumbel) tails(y float64) tails        { return fromLogLog(-y) }
func (gumbel) quantile(p tails) float64     { return -p.logLog() }
func (gumbel) logPDF(y float64) float64     { return -y - math.Exp(-y) }
func (gumbel) moments() (mean, std float64) { return eulerGamma, gumbelStd }

// GumbelMin returns the Gumbel distribution of minima with the given mean and standard deviation.
func GumbelMin(mean, std float64) Distribution {
	if d, ok := settledByMoments(mean, std); ok {
		return d
	}
	return GumbelMinNative(mean+eulerGamma*std/gumbelStd, std/gumbelStd)
}

// GumbelMinNative returns the distribution F = 1 − exp(−exp((x − location)/scale)).
func GumbelMinNative(location, scale float64) Distribution {
	return place(gumbelMin{}, location, scale, -inf, inf)
}

type gumbelMin struct{}

func (gumbelMin) tails(y float64) tails        { return fromLogLog(y).mirrored() }
func (gumbelMin) quantile(p tails) float64     { return p.mirrored().logLog() }
func (gumbelMin) logPDF(y float64) float64     { return gumbel{}.logPDF(-y) }
func (gumbelMin) moments() (mean, std float64) { return -eulerGamma, gumbelStd }

func (gumbelMin) fromNormal(u float64) (y, slope float64) {
	y, slope = gumbel{}.fromNormal(-u)
	return -y, slope
}

// Weibull returns the two-parameter Weibull distribution of minima with the given mean and standard deviation.
func Weibull(mean, std float64) Distribution { return powerByMoments("Weibull", mean, std, 100) }

// WeibullNative returns the distribution F = 1 − exp(−(x/scale)^shape).
func WeibullNative(scale, shape float64) Distribution { return powerByShape(scale, shape, 1) }

// Frechet returns the two-parameter Fréchet distribution of maxima with the given mean and standard deviation.
func Frechet(mean, std float64) Distribution {
	return powerByMoments("Fréchet", mean, std, -0.5+1e-12)
}

// FrechetNative returns the distribution F = exp(−(x/scale)^−shape).
func FrechetNative(scale, shape float64) Distribution { return powerByShape(scale, shape, -1) }

// Exponential returns the exponential distribution that starts at 0 and has the given mean.
func Exponential(mean float64) Distribution {
	if d, ok := settledByPositiveMoments("exponential", mean, math.Abs(mean)); ok {
		return d
	}
	return WeibullNative(mean, 1)
}

func powerByShape(scale, shape, sign float64) Distribution {
	if !positive(shape) {
		return invalid("the shape must be positive, not %g", shape)
	}
	return place(power{sign / shape}, 0, scale, 0, inf)
}

// powerByMoments looks for the exponent between 0 and limit.
func powerByMoments(name string, mean, std, limit float64) Distribution {
	if d, ok := settledByPositiveMoments(name, mean, std); ok {
		return d
	}
	cov := std / mean
	wanted := math.Sqrt(math.Log1p(cov * cov))
	exponent, ok := roots.Between(func(t float64) float64 { return math.Sqrt(logSecondMoment(t)) - wanted }, 0, limit)
	if !ok || exponent == 0 {
		return invalid("no %s distribution has a c.o.v. of %g", name, cov)
	}
	return place(power{exponent}, 0, mean*math.Exp(-logGamma1p(exponent)), 0, inf)
}

// power is the law of E^exponent for a unit exponential E: Weibull if the
// exponent is positive, and Fréchet if it is negative.
type power struct{ exponent float64 }

// ofExponential turns a probability of Y into that of −ln E, which is Gumbel, and back.
func (l power) ofExponential(p tails) tails {
	if l.exponent > 0 {
		return p.mirrored()
	}
	return p
}

func (l power) tails(y float64) tails { return l.ofExponential(fromLogLog(math.Log(y) / l.exponent)) }

func (l power) quantile(p tails) float64 { return math.Exp(l.exponent * l.ofExponential(p).logLog()) }

func (l power) logPDF(y float64) float64 {
	if l.exponent == 1 {
		return -y
	}
	return gumbel{}.logPDF(-math.Log(y)/l.exponent) - math.Log(math.Abs(l.exponent)*y)
}

func (l power) fromNormal(u float64) (y, slope float64) {
	reduced, slope := gumbel{}.fromNormal(-math.Copysign(1, l.exponent) * u)
	y = quick.Exp(-l.exponent * reduced)
	return y, math.Abs(l.exponent) * y * slope
}

func (l power) moments() (mean, std float64) {
	if l.exponent <= -1 {
		return inf, inf
	}
	mean = math.Exp(logGamma1p(l.exponent))
	if l.exponent <= -0.5 {
		return mean, inf
	}
	return mean, mean * math.Sqrt(math.Expm1(logSecondMoment(l.exponent)))
}

// logSecondMoment returns ln(1 + cov²) of the power law.
func logSecondMoment(exponent float64) float64 {
	return logGamma1p(2*exponent) - 2*logGamma1p(exponent)
}

// GEV returns the generalised extreme value distribution with the given mean,
// standard deviation and shape ξ < 0.5. A positive ξ gives a heavy upper tail.
func GEV(mean, std, shape float64) Distribution {
	if d, ok := settledByMoments(mean, std); ok {
		return d
	}
	if !(shape < 0.5) {
		return invalid("a GEV distribution has a standard deviation only if its shape is below 0.5, not %g", shape)
	}
	unitMean, unitStd := GEVNative(0, 1, shape).Moments()
	return GEVNative(mean-unitMean*std/unitStd, std/unitStd, shape)
}

// GEVNative returns the distribution F = exp(−(1 + shape·(x − location)/scale)^(−1/shape)).
func GEVNative(location, scale, shape float64) Distribution {
	switch {
	case !finite(shape):
		return invalid("the shape must be a finite number, not %g", shape)
	case math.Abs(shape) < 1e-9: // nearer to Gumbel than the moments can be computed
		return GumbelNative(location, scale)
	case shape > 0:
		return place(gev{shape}, location, scale, -1/shape, inf)
	}
	return place(gev{shape}, location, scale, -inf, -1/shape)
}

type gev struct{ shape float64 }

func (l gev) reduced(y float64) float64 { return math.Log1p(max(l.shape*y, -1)) / l.shape }
func (l gev) tails(y float64) tails     { return fromLogLog(-l.reduced(y)) }
func (l gev) quantile(p tails) float64  { return math.Expm1(-l.shape*p.logLog()) / l.shape }

func (l gev) logPDF(y float64) float64 {
	reduced := l.reduced(y)
	return gumbel{}.logPDF(reduced) - l.shape*reduced
}

func (l gev) fromNormal(u float64) (y, slope float64) {
	reduced, slope := gumbel{}.fromNormal(u)
	return math.Expm1(l.shape*reduced) / l.shape, math.Exp(l.shape*reduced) * slope
}

func (l gev) moments() (mean, std float64) {
	if l.shape >= 1 {
		return inf, inf
	}
	_, std = power{-l.shape}.moments()
	return math.Expm1(logGamma1p(-l.shape)) / l.shape, std / math.Abs(l.shape)
}
