package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// Pareto returns the generalised Pareto distribution with the given moments and shape, which must be below 0.5.
// Its lower bound follows from them.
func Pareto(mean, std, shape float64) Distribution {
	if shape >= 0.5 {
		return invalid("a generalised Pareto variable has a standard deviation only if its shape is below 0.5, not %g",
			shape)
	}
	if d, ok := constantOrInvalid(mean, std); ok {
		return d
	}
	if !finite(shape) {
		return ParetoNative(mean, std, shape) // which says so
	}
	unitMean, unitStd := pareto{shape: shape}.moments()
	scale := std / unitStd
	return ParetoNative(mean-scale*unitMean, scale, shape)
}

// ParetoNative returns the generalised Pareto distribution, 1 − F = (1 + shape·(x − location)/scale)^(−1/shape),
// which starts at the location. A shape above 0 gives a heavy tail, 0 the exponential distribution,
// and one below 0 an upper bound.
func ParetoNative(location, scale, shape float64) Distribution {
	if !finite(shape) {
		return invalid("the shape must be a finite number, not %g", shape)
	}
	hi := inf
	if shape < 0 {
		hi = -1 / shape
	}
	return locationScale(pareto{shape: shape}, location, scale, 0, hi)
}

// pareto is the law 1 − F = (1 + ξ·y)^(−1/ξ), with the density (1 − F)^(1 + ξ) (Pickands 1975).
type pareto struct{ shape float64 }

func (l pareto) logSurvival(y float64) float64 {
	if l.shape == 0 {
		return -y
	}
	return -math.Log1p(max(l.shape*y, -1)) / l.shape
}

func (l pareto) tails(y float64) tails    { return fromAbove(l.logSurvival(y)) }
func (l pareto) logPDF(y float64) float64 { return (1 + l.shape) * l.logSurvival(y) }

func (l pareto) quantile(p tails) float64 {
	if l.shape == 0 {
		return -p.above
	}
	return math.Expm1(-l.shape*p.above) / l.shape
}

// fromNormal takes the density from the probability, which keeps its digits at an upper bound.
func (l pareto) fromNormal(u float64) (y, slope float64) {
	p := normal{}.tails(u)
	return l.quantile(p), math.Exp(gauss.LogPDF(u) - (1+l.shape)*p.above)
}

func (l pareto) moments() (mean, std float64) {
	if l.shape >= 1 {
		return inf, inf
	}
	mean = 1 / (1 - l.shape)
	if l.shape >= 0.5 {
		return mean, inf
	}
	return mean, mean / math.Sqrt(1-2*l.shape)
}
