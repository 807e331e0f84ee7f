package loadcombo

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/codecalibration/calibrate/internal/gauss"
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
			sum = maximumOfSum(tabulate(sum), tabulate(scaled(own, effects[i])), next/a.Interval)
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

// A table holds a variable's values at even steps of u from lowestU.
type table []float64

func tabulate(d dist.Distribution) (t table) {
	for i := 0; uAt(float64(i)) <= highestU; i++ {
		x, _ := d.FromNormal(uAt(float64(i)))
		t = append(t, x)
	}
	return t
}

func uAt(place float64) float64 { return lowestU + stepU*place }

// maximumOfSum returns the distribution of the largest of n independent values of a + b.
func maximumOfSum(a, b table, n float64) dist.Distribution {
	var us, sums []float64
	add := func(sum float64) {
		below, above := tailsOfSum(a, b, sum)
		logBelow := n * math.Log(below)
		if above < below {
			logBelow = n * math.Log1p(-above)
		}
		u := -gauss.Quantile(-math.Expm1(logBelow))
		if logBelow < -1 {
			u = gauss.QuantileOfLog(logBelow)
		}
		// Farther out, the tables end too soon to hold the tail.
		if u > -30 && above > gauss.CDF(1-highestU) && (len(us) == 0 || u > us[len(us)-1]+1e-9) {
			us, sums = append(us, u), append(sums, sum)
		}
	}
	// The sums of equal fractiles are as dense as the distribution needs.
	for i := range a {
		if sum := a[i] + b[i]; uAt(float64(i)) > -5.5 && sum > a[i-1]+b[i-1] {
			add(sum)
		}
	}
	if len(us) < 3 {
		return dist.Constant(a[len(a)/2] + b[len(b)/2])
	}
	return interpolated(us, sums)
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
	// placeIn returns where a table passes a value, given the first step above it.
	placeIn := func(t table, next int, value float64) float64 {
		switch {
		case next <= 0:
			return 0
		case next >= len(t):
			return float64(len(t) - 1)
		case t[next] == t[next-1]:
			return float64(next)
		}
		return float64(next-1) + (value-t[next-1])/(t[next]-t[next-1])
	}
	lastA, lastB := math.Inf(-1), math.Inf(1)
	for i, j := 0, len(b)-1; i < len(a) || j >= 0; {
		var uA, uB float64
		isOutside := j < 0 || j == len(b)-1 // of b's table, along this piece
		if j < 0 || (i < len(a) && a[i] <= sum-b[j]) {
			uA, uB = uAt(float64(i)), uAt(placeIn(b, j+1, sum-a[i]))
			i++
		} else {
			uA, uB = uAt(placeIn(a, i, sum-b[j])), uAt(float64(j))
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
