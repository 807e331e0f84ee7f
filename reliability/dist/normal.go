package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/num/quick"
)

// Constant returns the distribution of a variable that always equals value.
func Constant(value float64) Distribution {
	if !finite(value) {
		return invalid("the value must be a finite number, not %g", value)
	}
	return Distribution{offset: value, lo: value, hi: value}
}

// constantOrInvalid returns true, with the distribution, if the moments are
// impossible or describe a constant, whatever the law.
func constantOrInvalid(mean, std float64) (Distribution, bool) {
	switch {
	case !finite(mean):
		return invalid("the mean must be a finite number, not %g", mean), true
	case std == 0:
		return Constant(mean), true
	case !positive(std):
		return invalid("the standard deviation must be 0 or more, not %g", std), true
	}
	return Distribution{}, false
}

// constantOrInvalidPositive is constantOrInvalid for a law that starts at 0.
func constantOrInvalidPositive(name string, mean, std float64) (Distribution, bool) {
	d, found := constantOrInvalid(mean, std)
	if !found && mean <= 0 {
		return invalid("a %s variable is positive, so its mean cannot be %g", name, mean), true
	}
	return d, found
}

// Normal returns the normal distribution. Like every constructor that takes a
// standard deviation, it returns a constant if that is 0.
func Normal(mean, std float64) Distribution {
	if d, ok := constantOrInvalid(mean, std); ok {
		return d
	}
	return locationScale(normal{}, mean, std, -inf, inf)
}

// normal is the standard normal law.
type normal struct{}

func (normal) logPDF(y float64) float64                { return gauss.LogPDF(y) }
func (normal) moments() (mean, std float64)            { return 0, 1 }
func (normal) fromNormal(u float64) (y, slope float64) { return u, 1 }

func (normal) tails(y float64) tails {
	if y < 0 {
		return fromBelow(gauss.LogCDF(y))
	}
	return fromAbove(gauss.LogCDF(-y))
}

func (normal) quantile(p tails) float64 {
	if p.below <= p.above {
		return gauss.QuantileOfLog(p.below)
	}
	return -gauss.QuantileOfLog(p.above)
}

// Lognormal returns the lognormal distribution with the given mean and standard deviation of X itself.
// With the c.o.v. V, ln X has the variance ln(1 + V²), and X has the median mean/√(1 + V²).
func Lognormal(mean, std float64) Distribution {
	if d, ok := constantOrInvalidPositive("lognormal", mean, std); ok {
		return d
	}
	cov := std / mean
	stdLn := math.Sqrt(math.Log1p(cov * cov))
	median := mean / math.Hypot(1, cov)
	return locationScale(lognormal{sigma: stdLn}, 0, median, 0, inf)
}

// LognormalNative returns the distribution of X where ln X is normal with the given mean and standard deviation.
func LognormalNative(meanLn, stdLn float64) Distribution {
	if d, ok := constantOrInvalid(math.Exp(meanLn), stdLn); ok {
		return d
	}
	return locationScale(lognormal{sigma: stdLn}, 0, math.Exp(meanLn), 0, inf)
}

// lognormal is the law of exp(σ·U), for a standard normal U.
type lognormal struct{ sigma float64 }

func (l lognormal) tails(y float64) tails    { return normal{}.tails(math.Log(y) / l.sigma) }
func (l lognormal) quantile(p tails) float64 { return math.Exp(l.sigma * normal{}.quantile(p)) }

func (l lognormal) logPDF(y float64) float64 {
	return gauss.LogPDF(math.Log(y)/l.sigma) - math.Log(l.sigma*y)
}

func (l lognormal) moments() (mean, std float64) {
	mean = math.Exp(l.sigma * l.sigma / 2)
	return mean, mean * math.Sqrt(math.Expm1(l.sigma*l.sigma))
}

func (l lognormal) fromNormal(u float64) (y, slope float64) {
	y = quick.Exp(l.sigma * u)
	return y, l.sigma * y
}
