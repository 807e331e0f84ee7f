package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/num/roots"
)

// The mean and the standard deviation of the standard Gumbel law.
const (
	eulerGamma = 0.57721566490153286061
	gumbelStd  = 1.28254983016186409554 // π/√6
)

// Gumbel returns the Gumbel distribution of maxima with the given mean and standard deviation.
func Gumbel(mean, std float64) Distribution { return GEV(mean, std, 0) }

// GumbelNative returns the distribution F = exp(−exp(−(x − location)/scale)).
func GumbelNative(location, scale float64) Distribution {
	return locationScale(gumbel{}, location, scale, -inf, inf)
}

// gumbel is the law F = exp(−exp(−y)), of type I for maxima (Gumbel 1958). Its y is known as the reduced variate.
type gumbel struct{}

func (gumbel) tails(y float64) tails        { return fromLogLog(-y) }
func (gumbel) quantile(p tails) float64     { return -p.logLog() }
func (gumbel) logPDF(y float64) float64     { return -y - math.Exp(-y) }
func (gumbel) moments() (mean, std float64) { return eulerGamma, gumbelStd }

// GumbelMin returns the Gumbel distribution of minima with the given mean and standard deviation.
func GumbelMin(mean, std float64) Distribution {
	if d, ok := constantOrInvalid(mean, std); ok {
		return d
	}
	return GumbelMinNative(mean+eulerGamma*std/gumbelStd, std/gumbelStd)
}

// GumbelMinNative returns the distribution F = 1 − exp(−exp((x − location)/scale)).
func GumbelMinNative(location, scale float64) Distribution {
	return locationScale(gumbelMin{}, location, scale, -inf, inf)
}

// gumbelMin is the mirror image of gumbel.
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
func Weibull(mean, std float64) Distribution {
	const largestExponent = 100
	return powerByMoments("Weibull", mean, std, largestExponent)
}

// WeibullNative returns the distribution F = 1 − exp(−(x/scale)^shape).
func WeibullNative(scale, shape float64) Distribution { return powerByShape(scale, shape, 1) }

// Frechet returns the two-parameter Fréchet distribution of maxima with the given mean and standard deviation.
func Frechet(mean, std float64) Distribution {
	const leastExponent = -0.5 + 1e-12 // at −0.5 the variance is infinite
	return powerByMoments("Fréchet", mean, std, leastExponent)
}

// FrechetNative returns the distribution F = exp(−(x/scale)^−shape).
func FrechetNative(scale, shape float64) Distribution { return powerByShape(scale, shape, -1) }

// Exponential returns the exponential distribution that starts at 0 and has the given mean.
func Exponential(mean float64) Distribution {
	if d, ok := constantOrInvalidPositive("exponential", mean, math.Abs(mean)); ok {
		return d
	}
	return WeibullNative(mean, 1)
}

// powerByShape returns a Weibull distribution for the sign 1, and a Fréchet distribution for −1.
func powerByShape(scale, shape, sign float64) Distribution {
	if !positive(shape) {
		return invalid("the shape must be positive, not %g", shape)
	}
	return locationScale(power{exponent: sign / shape}, 0, scale, 0, inf)
}

// powerByMoments looks between 0 and limit for the exponent t that gives the c.o.v. V,
// by 1 + V² = Γ(1 + 2t)/Γ(1 + t)². The scale is then mean/Γ(1 + t).
func powerByMoments(name string, mean, std, limit float64) Distribution {
	if d, ok := constantOrInvalidPositive(name, mean, std); ok {
		return d
	}

	// The roots make the equation nearly linear in t.
	cov := std / mean
	wanted := math.Sqrt(math.Log1p(cov * cov))
	excess := func(t float64) float64 { return math.Sqrt(logSecondMoment(t)) - wanted }
	exponent, ok := roots.Between(excess, 0, limit)
	if !ok || exponent == 0 {
		return invalid("no %s distribution has a c.o.v. of %g", name, cov)
	}

	scale := mean * math.Exp(-logGamma1p(exponent))
	return locationScale(power{exponent: exponent}, 0, scale, 0, inf)
}

// power is the law of E^exponent for a unit exponential E: Weibull if the exponent
// is positive, and Fréchet if it is negative. The shape of either is 1/|exponent|.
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

// moments follow from E[Yᵏ] = Γ(1 + k·exponent).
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
	if d, ok := constantOrInvalid(mean, std); ok {
		return d
	}
	if !(shape < 0.5) {
		return invalid("a GEV distribution has a standard deviation only if its shape is below 0.5, not %g", shape)
	}
	unitMean, unitStd := GEVNative(0, 1, shape).Moments()
	location := mean - unitMean*std/unitStd
	return GEVNative(location, std/unitStd, shape)
}

// GEVNative returns the distribution F = exp(−(1 + shape·(x − location)/scale)^(−1/shape)).
func GEVNative(location, scale, shape float64) Distribution {
	switch {
	case !finite(shape):
		return invalid("the shape must be a finite number, not %g", shape)
	case math.Abs(shape) < 1e-9: // nearer to Gumbel than the moments can be computed
		return GumbelNative(location, scale)
	case shape > 0:
		return locationScale(gev{shape: shape}, location, scale, -1/shape, inf)
	}
	return locationScale(gev{shape: shape}, location, scale, -inf, -1/shape)
}

// gev is the generalised extreme value law with the shape ξ (Jenkinson 1955).
type gev struct{ shape float64 }

// reduced returns the Gumbel variate with the same probability as y, which is ln(1 + ξ·y)/ξ.
func (l gev) reduced(y float64) float64 { return math.Log1p(max(l.shape*y, -1)) / l.shape }

func (l gev) tails(y float64) tails    { return fromLogLog(-l.reduced(y)) }
func (l gev) quantile(p tails) float64 { return math.Expm1(-l.shape*p.logLog()) / l.shape }

func (l gev) logPDF(y float64) float64 {
	reduced := l.reduced(y)
	return gumbel{}.logPDF(reduced) - l.shape*reduced
}

func (l gev) fromNormal(u float64) (y, slope float64) {
	reduced, slope := gumbel{}.fromNormal(u)
	return math.Expm1(l.shape*reduced) / l.shape, math.Exp(l.shape*reduced) * slope
}

// moments follow from Y = (E^(−ξ) − 1)/ξ, for a unit exponential E.
func (l gev) moments() (mean, std float64) {
	if l.shape >= 1 {
		return inf, inf
	}
	_, std = power{exponent: -l.shape}.moments()
	return math.Expm1(logGamma1p(-l.shape)) / l.shape, std / math.Abs(l.shape)
}
