package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Sample is values, of which some may be only lower bounds, made ready for any number of fits.
type Sample struct {
	n      int
	sorted []float64 // the values that are not censored
	bounds []float64 // the lower bounds, sorted
	observations
}

// observations are what a likelihood sums over: values that are known exactly, and bounds on the others.
type observations struct {
	exact []point
	above []point // the value lies above the point
	below []point
}

// A point stands for so many values as its weight.
type point struct {
	x, weight float64
	ranks     float64 // Σ (2i − 1) over their ranks i, for the statistic A²
}

// NewSample takes values that have passed [Law.Check].
func NewSample(values, lowerBounds []float64) *Sample {
	s := &Sample{n: len(values) + len(lowerBounds), sorted: slices.Clone(values), bounds: slices.Clone(lowerBounds)}
	slices.Sort(s.sorted)
	slices.Sort(s.bounds)
	s.exact = condensed(s.sorted)
	s.above = condensed(s.bounds)
	return s
}

// IsCensored reports whether some values are only lower bounds.
func (s *Sample) IsCensored() bool { return len(s.bounds) > 0 }

// IsPositive reports whether all values are above 0.
func (s *Sample) IsPositive() bool {
	return (len(s.sorted) == 0 || s.sorted[0] > 0) && (len(s.bounds) == 0 || s.bounds[0] > 0)
}

// Range returns the least value that is not censored, and the greatest of all.
func (s *Sample) Range() (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	if len(s.sorted) > 0 {
		least, greatest = s.sorted[0], s.sorted[len(s.sorted)-1]
	}
	if s.IsCensored() {
		greatest = max(greatest, s.bounds[len(s.bounds)-1])
	}
	return least, greatest
}

// manyValues is the number of distinct values above which neighbours are condensed.
const manyValues = 2000

// condensed returns points whose weighted sum of a smooth function is its sum over the sorted values.
// Equal values are always one point. Of very many, each narrow block of neighbours becomes two.
func condensed(sorted []float64) []point {
	var points []point
	for from, to := 0, 0; from < len(sorted); from = to {
		if len(points) == manyValues {
			return inBlocks(sorted)
		}
		for to < len(sorted) && sorted[to] == sorted[from] {
			to++
		}
		points = append(points, tied(sorted[from], from, to))
	}
	return points
}

// tied returns the point of equal values, whose ranks are from + 1 up to to.
func tied(x float64, from, to int) point {
	count := float64(to - from)
	return point{x: x, weight: count, ranks: count * float64(to+from)}
}

// inBlocks cuts the values into blocks that are narrow beside their scatter, and beside a positive value itself.
// The blocks shrink to single values at both ends, where a bounded law is not smooth.
func inBlocks(sorted []float64) (points []point) {
	const (
		narrow        = 0.02
		shareOfTheEnd = 10 // a block has at most one in so many of the values beyond it
	)
	n := len(sorted)
	scatter := sorted[3*n/4] - sorted[n/4]
	if scatter == 0 {
		scatter = stat.StdDev(sorted, nil)
	}

	for from, to := 0, 0; from < n; from = to {
		width := narrow * scatter
		if sorted[0] > 0 {
			width = min(width, narrow*sorted[from])
		}
		limit := from + min(from, n-from)/shareOfTheEnd
		for to < n && (sorted[to] == sorted[from] || to < limit && sorted[to] <= sorted[from]+width) {
			to++
		}
		points = appendBlock(points, sorted[from:to], from)
	}
	return points
}

// appendBlock adds the two points of Gauss's rule for a block of values. They share its first three moments,
// so that they sum any cubic exactly. So many values lie below the block as before says.
func appendBlock(points []point, block []float64, before int) []point {
	count := float64(len(block))
	whole := tied(block[0], before, before+len(block))
	span := block[len(block)-1] - block[0]
	if span == 0 {
		return append(points, whole)
	}

	// The moments are in units of the span.
	var mean, variance, third, byRank float64
	for _, x := range block {
		mean += (x - block[0]) / span / count
	}
	for i, x := range block {
		d := (x-block[0])/span - mean
		variance += d * d / count
		third += d * d * d / count
		byRank += d * 2 * float64(i)
	}

	// The points are the roots of d² − (third/variance)·d − variance.
	middle := third / variance / 2
	gap := 2 * math.Sqrt(middle*middle+variance)
	for _, side := range [...]float64{-1, 1} {
		d := middle + side*gap/2
		share := 0.5 - side*middle/gap
		points = append(points, point{
			x:      block[0] + span*(mean+d),
			weight: share * count,
			ranks:  share*whole.ranks + side*byRank/gap,
		})
	}
	return points
}

// mapped returns the observations of sign·f(x), for an increasing f and a sign of 1 or −1.
func (o observations) mapped(sign float64, f func(float64) float64) observations {
	each := func(points []point) []point {
		points = slices.Clone(points)
		for i := range points {
			points[i].x = sign * f(points[i].x)
		}
		return points
	}
	if sign < 0 {
		o.above, o.below = o.below, o.above
	}
	return observations{exact: each(o.exact), above: each(o.above), below: each(o.below)}
}

// standardised returns the observations of (x − centre)/spread.
func (o observations) standardised(centre, spread float64) observations {
	return o.mapped(1, func(x float64) float64 { return (x - centre) / spread })
}

// telling returns all points, but moves to the mean of the exact values each bound that this mean meets.
// Such a bound says little, however far out it lies, so it must not set the scale of a search.
func (o observations) telling() []point {
	mean := summaryOf(o.exact).mean
	points := slices.Clone(o.exact)
	for _, p := range o.above {
		points = append(points, point{x: max(p.x, mean), weight: p.weight})
	}
	for _, p := range o.below {
		points = append(points, point{x: min(p.x, mean), weight: p.weight})
	}
	return points
}

// A summary is all that a normal law can learn from values that are known exactly.
type summary struct {
	n, mean float64
	squares float64 // Σ (x − mean)²
}

func summaryOf(points []point) (s summary) {
	for _, p := range points {
		s.n += p.weight
	}
	for _, p := range points {
		s.mean += p.weight / s.n * p.x
	}
	for _, p := range points {
		s.squares += p.weight * (p.x - s.mean) * (p.x - s.mean)
	}
	return s
}

// std is the standard deviation, with n − 1.
func (s summary) std() float64 { return math.Sqrt(s.squares / (s.n - 1)) }

// Mean returns the mean of f over the values that are not censored, for a smooth f.
func (s *Sample) Mean(f func(float64) float64) (mean float64) {
	for _, p := range s.exact {
		mean += p.weight * f(p.x)
	}
	return mean / float64(len(s.sorted))
}
