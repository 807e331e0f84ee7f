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
	table := scalesOf(mapped(values, func(x float64) float64 { return sign * (x - mean) / std })).tabulate()
	return dist.Mapped(func(u float64) (x, slope float64) {
		y, slope := table.at(sign * u)
		return mean + sign*std*y, std * slope
	})
}

// scales is the posterior of a Gumbel law's scale b under the prior 1/b, on an even grid of ln b. The location
// integrates out: given b, F(y) = (1 + e^(−y/b)/S)^(−n), where S = Σ e^(−yᵢ/b) (Lawless, 1972).
type scales struct {
	n                   float64
	b, logSums, weights []float64
}

// scalesOf takes a sample with the mean 0 and the standard deviation 1.
func scalesOf(sample []float64) scales {
	s := scales{n: float64(len(sample))}
	var logWeights []float64
	exponents, step := make([]float64, len(sample)), 0.3/math.Sqrt(s.n)
	// The far tails come from scales that are very unlikely, so the grid goes on until the weight is e⁻⁶⁰ of its peak.
	for _, direction := range [...]float64{1, -1} {
		for k := min(direction, 0); ; k += direction {
			b := math.Exp(k * step)
			logSum := floats.LogSumExp(floats.ScaleTo(exponents, -1/b, sample))
			logWeight := -(s.n-1)*k*step - s.n*logSum
			s.b, s.logSums, logWeights = append(s.b, b), append(s.logSums, logSum), append(logWeights, logWeight)
			if !(logWeight > floats.Max(logWeights)-60) {
				break
			}
		}
	}
	total := floats.LogSumExp(logWeights)
	s.weights = mapped(logWeights, func(logWeight float64) float64 { return math.Exp(logWeight - total) })
	return s
}

// toNormal returns the u with the same probability as y, and dy/du.
func (s scales) toNormal(y float64) (u, slope float64) {
	var below, above, density float64
	for k, b := range s.b {
		exponent := -y/b - s.logSums[k]
		logBelow := -s.n * (max(exponent, 0) + math.Log1p(math.Exp(-math.Abs(exponent))))
		own := s.weights[k] * math.Exp(logBelow)
		below, above, density = below+own, above-s.weights[k]*math.Expm1(logBelow), density+own*s.n/b/(1+math.Exp(-exponent))
	}
	if u = gauss.Quantile(min(below, 0.5)); above < 0.5 {
		u = -gauss.Quantile(above)
	}
	return u, gauss.PDF(u) / density
}

// A quantileTable has asinh y, which tames a heavy tail, and its slope at ascending values of u.
type quantileTable []struct{ u, value, slope float64 }

func (s scales) tabulate() (table quantileTable) {
	const reach, spacing = 9, 0.05
	for _, direction := range [...]float64{-1, 1} {
		slices.Reverse(table)
		for value, u := 0.0, 0.0; direction*u < reach && len(table) < 4000; {
			var slope float64
			u, slope = s.toNormal(math.Sinh(value))
			if slope /= math.Cosh(value); value != 0 || direction < 0 {
				table = append(table, struct{ u, value, slope float64 }{u, value, slope})
			}
			value += direction * spacing * slope
		}
	}
	return table
}

// at is Hermite's cubic within the table, and a straight line beyond it.
func (t quantileTable) at(u float64) (y, slope float64) {
	i := sort.Search(len(t), func(i int) bool { return t[i].u > u })
	from := t[max(i-1, 0)]
	value, slope := from.value+(u-from.u)*from.slope, from.slope
	if i > 0 && i < len(t) {
		width, x := t[i].u-from.u, u-from.u
		chord := (t[i].value - from.value) / width
		cubic := (from.slope + t[i].slope - 2*chord) / (width * width)
		square := (chord-from.slope)/width - cubic*width
		value, slope = value+x*x*(square+x*cubic), slope+x*(2*square+3*x*cubic)
	}
	return math.Sinh(value), math.Cosh(value) * slope
}
