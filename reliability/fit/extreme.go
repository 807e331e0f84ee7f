package fit

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// predictExtreme returns the predictive distribution of a Gumbel sample of maxima, or of minima.
func predictExtreme(values []float64, areMinima bool) dist.Distribution {
	sign := 1.0
	if areMinima {
		sign = -1
	}
	mean, std := stat.MeanStdDev(values, nil)
	standardised := mapped(values, func(x float64) float64 { return sign * (x - mean) / std })
	table := newScalePosterior(standardised).tabulate()

	return dist.Mapped(func(u float64) (x, slope float64) {
		y, slope := table.at(sign * u)
		return mean + sign*std*y, std * slope
	})
}

// A scalePosterior is the posterior of a Gumbel law's scale b under the prior 1/b, on an even grid of ln b.
// The location integrates out (Lawless 1972). With S = Σ exp(−yᵢ/b) over the n values of the sample,
//
//	the density of ln b is in proportion to b^(1 − n)·S^(−n), and
//	given b, the next value has F(y) = (1 + exp(−y/b)/S)^(−n).
type scalePosterior struct {
	n float64

	// For each point of the grid: b, ln S and the probability.
	scales, logSums, weights []float64
}

// newScalePosterior takes a sample with the mean 0 and the standard deviation 1.
func newScalePosterior(sample []float64) scalePosterior {
	// The far tails come from scales that are very unlikely, so the grid goes on until the weight is e⁻⁶⁰ of its peak.
	const logWeightRange = 60
	p := scalePosterior{n: float64(len(sample))}
	step := 0.3 / math.Sqrt(p.n)
	exponents := make([]float64, len(sample))

	var logWeights []float64
	for _, direction := range [...]float64{1, -1} { // upwards from b = 1, and then downwards from below it
		for k := min(direction, 0); ; k += direction {
			b := math.Exp(k * step)
			floats.ScaleTo(exponents, -1/b, sample)
			logSum := floats.LogSumExp(exponents)
			logWeight := -(p.n-1)*k*step - p.n*logSum

			p.scales = append(p.scales, b)
			p.logSums = append(p.logSums, logSum)
			logWeights = append(logWeights, logWeight)
			if !(logWeight > floats.Max(logWeights)-logWeightRange) {
				break
			}
		}
	}

	logTotal := floats.LogSumExp(logWeights)
	p.weights = mapped(logWeights, func(logWeight float64) float64 { return math.Exp(logWeight - logTotal) })
	return p
}

// toNormal returns the u with the same predictive probability as y, and dy/du.
func (p scalePosterior) toNormal(y float64) (u, slope float64) {
	var below, above, density float64
	for k, b := range p.scales {
		// ln F = −n·ln(1 + exp(exponent)), in a form that cannot overflow.
		exponent := -y/b - p.logSums[k]
		logBelow := -p.n * (max(exponent, 0) + math.Log1p(math.Exp(-math.Abs(exponent))))

		own := p.weights[k] * math.Exp(logBelow)
		below += own
		above -= p.weights[k] * math.Expm1(logBelow)
		density += own * p.n / b / (1 + math.Exp(-exponent))
	}

	u = gauss.Quantile(min(below, 0.5))
	if above < 0.5 {
		u = -gauss.Quantile(above)
	}
	return u, gauss.PDF(u) / density
}

// A quantileTable has its nodes at ascending values of u.
type quantileTable []quantileNode

// A quantileNode has as its value asinh y, which tames a heavy tail, and the slope of that by u.
type quantileNode struct{ u, value, slope float64 }

// tabulate steps from y = 0 into each tail, at about even steps of u.
func (p scalePosterior) tabulate() quantileTable {
	const (
		maxU     = 9
		stepU    = 0.05
		maxNodes = 4000
	)
	var table quantileTable
	for _, direction := range [...]float64{-1, 1} {
		slices.Reverse(table) // the lower tail was tabulated downwards
		var u, value float64
		for direction*u < maxU && len(table) < maxNodes {
			var slope float64
			u, slope = p.toNormal(math.Sinh(value))
			slope /= math.Cosh(value)

			isRepeat := value == 0 && direction > 0
			if !isRepeat {
				table = append(table, quantileNode{u: u, value: value, slope: slope})
			}
			value += direction * stepU * slope
		}
	}
	return table
}

// at returns y and dy/du. It is Hermite's cubic within the table, and a straight line beyond it.
func (t quantileTable) at(u float64) (y, slope float64) {
	i := sort.Search(len(t), func(i int) bool { return t[i].u > u })
	from := t[max(i-1, 0)]
	x := u - from.u
	value := from.value + x*from.slope
	slope = from.slope

	if i > 0 && i < len(t) {
		to := t[i]
		width := to.u - from.u
		chord := (to.value - from.value) / width
		cubic := (from.slope + to.slope - 2*chord) / (width * width)
		square := (chord-from.slope)/width - cubic*width
		value += x * x * (square + x*cubic)
		slope += x * (2*square + 3*x*cubic)
	}
	return math.Sinh(value), math.Cosh(value) * slope
}
