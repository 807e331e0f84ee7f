package dist

import "math"

// Gamma returns the gamma distribution with the given mean and standard deviation.
func Gamma(mean, std float64) Distribution {
	if d, ok := constantOrInvalidPositive("gamma", mean, std); ok {
		return d
	}
	cov := std / mean
	return GammaNative(std*cov, 1/(cov*cov))
}

// largestShape keeps the series of the gamma and beta laws short. It is a c.o.v. of 1e-5.
const largestShape = 1.0001e10

// GammaNative returns the distribution with density ∝ x^(shape − 1)·exp(−x/scale).
func GammaNative(scale, shape float64) Distribution {
	if d, ok := invalidShape(shape); ok {
		return d
	}
	return locationScale(gamma{shape: shape}, 0, scale, 0, inf)
}

// invalidShape returns true, with the error as a distribution, if no gamma or beta law can have the shape.
func invalidShape(shape float64) (Distribution, bool) {
	switch {
	case !(shape > 0):
		return invalid("the shape must be positive, not %g", shape), true
	case shape > largestShape:
		return invalid("with a shape of %g the distribution is practically normal; use that instead", shape), true
	}
	return Distribution{}, false
}

// gamma is the gamma law with the scale 1. It works in t = ln(y/shape), which is 0 at the mean.
type gamma struct{ shape float64 }

func (l gamma) moments() (mean, std float64) { return l.shape, math.Sqrt(l.shape) }

// at returns the tails at t, and the log density of t.
func (l gamma) at(t float64) (tails, float64) { return incompleteGamma(l.shape, t) }

func (l gamma) tails(y float64) tails {
	p, _ := l.at(math.Log(y / l.shape))
	return p
}

func (l gamma) logPDF(y float64) float64 {
	return gammaLogDensity(l.shape, math.Log(y/l.shape)) - math.Log(y)
}

func (l gamma) quantile(p tails) float64 {
	spread := 1 / math.Sqrt(l.shape)

	// The cube root of y/shape is nearly normal (Wilson and Hilferty 1931), which gives the search its start.
	start := 0.0
	root := 1 - spread*spread/9 + spread*(normal{}).quantile(p)/3
	if root > 0.1 {
		start = 3 * math.Log(root)
	}
	return l.shape * math.Exp(invert(p, start, spread, l.at))
}
