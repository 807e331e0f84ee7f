package infer

import (
	"math"
	"slices"
	"sort"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A predictive distribution that has no closed form gives its two tails and its density at y.
// It must be about standardised.
type predictive func(y float64) (below, above, density float64)

// toNormal returns the u with the same probability as y, and dy/du.
func (p predictive) toNormal(y float64) (u, slope float64) {
	below, above, density := p(y)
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

// tabulate steps from y = 0 into each tail, by about stepU in u.
func (p predictive) tabulate(stepU float64) quantileTable {
	const (
		maxU     = 9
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
			if !(slope < LargestValue && math.Abs(u) < LargestValue) { // the tail has underflowed
				break
			}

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

// placed returns what makes the distribution of centre + sign·spread·Y, for a sign of 1 or −1.
func (t quantileTable) placed(sign float64) func(centre, spread float64) dist.Distribution {
	return func(centre, spread float64) dist.Distribution {
		return dist.Mapped(func(u float64) (x, slope float64) {
			y, slope := t.at(sign * u)
			return centre + sign*spread*y, spread * slope
		})
	}
}
