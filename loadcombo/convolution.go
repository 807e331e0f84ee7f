package loadcombo

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// Beyond lowestSumU and highestSumU, the tables of two terms end too soon to hold the tails of their sum.
// floorU stands for every u that is far below.
const (
	lowestSumU  = lowestU + 1
	highestSumU = highestU - 1
	floorU      = 2 * lowestSumU
)

// A convolution tabulates the largest of n independent values of a + b, whose distribution is P(a + b ≤ x)ⁿ.
type convolution struct {
	a, b   table
	n      float64
	result table
}

// maximumOfSum returns the distribution of the largest of n independent values of a + b.
func maximumOfSum(a, b dist.Distribution, n float64) dist.Distribution {
	c := convolution{a: tabulate(a), b: tabulate(b), n: n}

	// The table starts a little below the lowest sum, which may have a probability of its own.
	lowest := c.a.x[0] + c.b.x[0]
	middle := c.a.x[len(c.a.x)/2] + c.b.x[len(c.b.x)/2]
	sum := lowest - 1e-9*(middle-lowest+math.Abs(lowest)) - 1e-300
	c.extend(sum, floorU, 0)

	// The sums of equal fractiles are spread much as the sum itself is.
	for u := lowestU; u <= highestU; u += 2 * stepU {
		x, _ := a.FromNormal(u)
		y, _ := b.FromNormal(u)
		if !(x+y > sum) {
			continue
		}
		sum = x + y
		normal := c.normalAt(sum)
		c.extend(sum, normal, 0)
		if math.IsInf(normal, 1) {
			break
		}
	}

	if len(c.result.u) < 3 {
		return dist.Constant(sum)
	}
	return c.result.distribution()
}

// normalAt returns the u with Φ(u) = P(a + b ≤ sum)ⁿ. It is +Inf beyond the range of the tables.
func (c *convolution) normalAt(sum float64) float64 {
	below, above := c.tails(sum)
	logBelow := c.n * math.Log(below)
	if above < below {
		logBelow = c.n * math.Log1p(-above)
	}

	switch {
	case above < gauss.CDF(-highestSumU):
		return math.Inf(1)
	case logBelow < -1:
		return max(gauss.QuantileOfLog(logBelow), floorU)
	}
	return -gauss.Quantile(-math.Expm1(logBelow))
}

// extend adds a point to the result, after as many others on the way to it as keep the table true.
func (c *convolution) extend(sum, u float64, halvings int) {
	// All but the last are in u.
	const (
		tolerance        = 0.001 // on the middle of a step
		shortestStep     = 0.002
		longestStep      = 0.25
		leastRise        = 1e-10
		halvingsAtTheEnd = 4 // of the step that leaves the range of the tables
	)
	t := &c.result
	last := len(t.u) - 1
	isBeyond := math.IsInf(u, 1)
	mayHalve := halvings < maxHalvings && (!isBeyond || halvings < halvingsAtTheEnd)
	if last >= 0 && mayHalve && u > lowestSumU && u-t.u[last] > shortestStep {
		middleSum := (t.x[last] + sum) / 2
		middleU := c.normalAt(middleSum)
		isStraight := math.Abs(middleU-(t.u[last]+u)/2) < tolerance
		if !isStraight || u-t.u[last] > longestStep {
			c.extend(middleSum, middleU, halvings+1)
			c.extend(sum, u, halvings+1)
			return
		}
	}

	switch {
	case isBeyond: // the table has ended
	case last < 0:
		t.add(u, sum)
	case u <= floorU: // of those far below, only the last matters
		t.x[last] = sum
	default:
		t.add(max(u, t.u[last]+leastRise), sum)
	}
}

// tails returns P(a + b ≤ sum) and P(a + b > sum). The first is the convolution integral ∫ φ(uA)·Φ(uB) duA along
// the boundary a + b = sum, in the plane of the two normal variables. That boundary is a falling line that bends
// wherever it crosses a step of either table, so no piece of it is long in either direction.
func (c *convolution) tails(sum float64) (below, above float64) {
	const node = 0.21132486540518713 // of the two-point Gauss rule on [0, 1]
	a, b := &c.a, &c.b

	// Walk up the points of a and down those of b, to whichever the boundary meets next.
	i := 0
	j := len(b.u) - 1
	lastA, lastB := math.Inf(-1), math.Inf(1)
	for i < len(a.u) || j >= 0 {
		var uA, uB float64
		isOutside := j < 0 || j == len(b.u)-1 // of b's table, along this piece
		if j < 0 || (i < len(a.u) && a.x[i] <= sum-b.x[j]) {
			uA = a.u[i]
			uB = b.normalAt(sum-a.x[i], j+1)
			i++
		} else {
			uA = a.normalAt(sum-b.x[j], i)
			uB = b.u[j]
			j--
		}

		width := uA - lastA
		if width > 0 && !math.IsInf(width, 0) {
			for _, share := range [...]float64{node, 1 - node} {
				weight := width / 2 * gauss.PDF(lastA+share*width)
				u := lastB + share*(uB-lastB)
				tail := gauss.CDF(-math.Abs(u))
				if isOutside {
					tail = 0
				}

				if u > 0 {
					below += weight * (1 - tail)
					above += weight * tail
				} else {
					below += weight * tail
					above += weight * (1 - tail)
				}
			}
		}
		lastA, lastB = uA, uB
	}
	return below, above
}
