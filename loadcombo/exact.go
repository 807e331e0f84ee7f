package loadcombo

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// The distributions of sums are tabulated against the standard normal variable.
const lowestU, highestU, stepU = -8.0, 13.0, 0.08

// Exact returns the distribution of the maximum over the period of Σ effect·action, where every action has an Interval.
// From the fastest to the slowest, each action is added to the maximum of the faster ones over its own interval.
func Exact(actions []Action, effects []float64, period float64) (dist.Distribution, error) {
	var order []int
	for i, a := range actions {
		if !(a.Interval > 0) {
			return dist.Distribution{}, errors.New("the exact combination needs an interval for every action")
		}
		if effects[i] != 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(actions[a].Interval, actions[b].Interval) })
	var sum dist.Distribution
	for k, i := range order {
		a, next := actions[i], period
		if k+1 < len(order) {
			next = actions[order[k+1]].Interval
		}
		own := a.Over(a.Interval)
		if own.Err() != nil {
			return own, own.Err()
		}
		switch {
		case k > 0:
			sum = maximumOfSum(sum, scaled(own, effects[i]), next/a.Interval)
		case effects[i] > 0:
			sum = scaled(a.Over(next), effects[i])
		default:
			sum = negativeMaximum(own, effects[i], next/a.Interval)
		}
	}
	return sum, sum.Err()
}

func scaled(d dist.Distribution, by float64) dist.Distribution {
	return dist.Mapped(func(u float64) (x, slope float64) {
		x, slope = d.FromNormal(math.Copysign(1, by) * u)
		return by * x, math.Abs(by) * slope
	})
}

// negativeMaximum returns the distribution of the largest of n values of by·X, for a negative factor.
func negativeMaximum(d dist.Distribution, by, n float64) dist.Distribution {
	single, largest := scaled(d, by), dist.Normal(0, 1).Maximum(n)
	return dist.Mapped(func(u float64) (x, slope float64) {
		u, inner := largest.FromNormal(u)
		x, slope = single.FromNormal(u)
		return x, slope * inner
	})
}

// A table holds a variable's values against the normal variable. It is straight between its
// points, which crowd in on every kink and jump, such as those of an action that is often absent.
type table struct{ u, x []float64 }

const mostHalvings = 26

func tabulate(d dist.Distribution) (t table) {
	at := func(u float64) float64 {
		x, _ := d.FromNormal(u)
		return x
	}
	var reach func(u, x float64, halvings int)
	reach = func(u, x float64, halvings int) {
		if last := len(t.u) - 1; last >= 0 && halvings < mostHalvings {
			middle := (t.u[last] + u) / 2
			if between := at(middle); math.Abs(between-(t.x[last]+x)/2) > 0.005*(x-t.x[last])+1e-12*math.Abs(x) {
				reach(middle, between, halvings+1)
				reach(u, x, halvings+1)
				return
			}
		}
		t.u, t.x = append(t.u, u), append(t.x, x)
	}
	for u := lowestU; u <= highestU; u += stepU {
		reach(u, at(u), 0)
	}
	return t
}

// maximumOfSum returns the distribution of the largest of n independent values of a + b.
func maximumOfSum(a, b dist.Distribution, n float64) dist.Distribution {
	// Beyond these, the tables end too soon to hold the tails.
	const least, most = lowestU + 1, highestU - 1
	tableA, tableB := tabulate(a), tabulate(b)
	normalAt := func(sum float64) float64 {
		below, above := tailsOfSum(tableA, tableB, sum)
		logBelow := n * math.Log(below)
		if above < below {
			logBelow = n * math.Log1p(-above)
		}
		switch {
		case above < gauss.CDF(-most):
			return math.Inf(1)
		case logBelow < -1:
			return max(gauss.QuantileOfLog(logBelow), 2*least)
		}
		return -gauss.Quantile(-math.Expm1(logBelow))
	}
	var t table
	var reach func(sum, u float64, halvings int)
	reach = func(sum, u float64, halvings int) {
		last := len(t.u) - 1
		if last >= 0 && u > least && halvings < mostHalvings && (halvings < 4 || !math.IsInf(u, 1)) && u-t.u[last] > 0.002 {
			middle := (t.x[last] + sum) / 2
			if between := normalAt(middle); !(math.Abs(between-(t.u[last]+u)/2) < 0.001) || u-t.u[last] > 0.25 {
				reach(middle, between, halvings+1)
				reach(sum, u, halvings+1)
				return
			}
		}
		switch {
		case math.IsInf(u, 1):
		case last >= 0 && u <= 2*least: // of those far below, only the last matters
			t.x[last] = sum
		case last >= 0:
			t.u, t.x = append(t.u, max(u, t.u[last]+1e-10)), append(t.x, sum)
		default:
			t.u, t.x = append(t.u, u), append(t.x, sum)
		}
	}
	// The sums of equal fractiles are spread much as the sum itself is.
	lowest := tableA.x[0] + tableB.x[0]
	previous := lowest - 1e-9*(tableA.x[len(tableA.x)/2]+tableB.x[len(tableB.x)/2]-lowest+math.Abs(lowest)) - 1e-300
	reach(previous, 2*least, 0)
	for u := lowestU; u <= highestU; u += 2 * stepU {
		x, _ := a.FromNormal(u)
		y, _ := b.FromNormal(u)
		if x+y > previous {
			previous = x + y
			normal := normalAt(previous)
			if reach(previous, normal, 0); math.IsInf(normal, 1) {
				break
			}
		}
	}
	if len(t.u) < 3 {
		return dist.Constant(previous)
	}
	return interpolated(t.u, t.x)
}

// interpolated goes on in a straight line beyond its points.
func interpolated(us, xs []float64) dist.Distribution {
	var curve interp.FritschButland
	if err := curve.Fit(us, xs); err != nil {
		return dist.Constant(math.NaN())
	}
	return dist.Mapped(func(u float64) (x, slope float64) {
		within := min(max(u, us[0]), us[len(us)-1])
		if math.IsNaN(u) {
			return u, u
		}
		slope = curve.PredictDerivative(within)
		return curve.Predict(within) + slope*(u-within), slope
	})
}

// tailsOfSum returns P(a + b ≤ sum) and P(a + b > sum). In the plane of the two normal variables, the boundary is
// a falling line that bends wherever it crosses a step of either table, so no piece of it is long in either direction.
func tailsOfSum(a, b table, sum float64) (below, above float64) {
	// passing returns the u at which a table passes a value, given its first point above that.
	passing := func(t table, next int, value float64) float64 {
		switch {
		case next <= 0:
			return t.u[0]
		case next >= len(t.u):
			return t.u[len(t.u)-1]
		case t.x[next] == t.x[next-1]:
			return t.u[next]
		}
		return t.u[next-1] + (t.u[next]-t.u[next-1])*min(max((value-t.x[next-1])/(t.x[next]-t.x[next-1]), 0), 1)
	}
	lastA, lastB := math.Inf(-1), math.Inf(1)
	for i, j := 0, len(b.u)-1; i < len(a.u) || j >= 0; {
		var uA, uB float64
		isOutside := j < 0 || j == len(b.u)-1 // of b's table, along this piece
		if j < 0 || (i < len(a.u) && a.x[i] <= sum-b.x[j]) {
			uA, uB = a.u[i], passing(b, j+1, sum-a.x[i])
			i++
		} else {
			uA, uB = passing(a, i, sum-b.x[j]), b.u[j]
			j--
		}
		if width := uA - lastA; width > 0 && !math.IsInf(width, 0) {
			const node = 0.21132486540518713 // of the two-point Gauss rule
			for _, share := range [...]float64{node, 1 - node} {
				weight, u := width/2*gauss.PDF(lastA+share*width), lastB+share*(uB-lastB)
				tail := gauss.CDF(-math.Abs(u))
				if isOutside {
					tail = 0
				}
				if u > 0 {
					below, above = below+weight*(1-tail), above+weight*tail
				} else {
					below, above = below+weight*tail, above+weight*(1-tail)
				}
			}
		}
		lastA, lastB = uA, uB
	}
	return below, above
}
