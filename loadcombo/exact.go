package loadcombo

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// Exact returns the distribution of the maximum over the period of Σ effect·action, where every action has an Interval.
// From the fastest to the slowest, each action is added to the maximum of the faster ones over its own interval
// (Ferry Borges and Castanheta 1971). For three actions, with X₃ the fastest, that is
//
//	max over the period of (X₁ + max over τ₁ of (X₂ + max over τ₂ of X₃))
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

	var sum dist.Distribution // the maximum of the actions so far, over the next one's interval
	for k, i := range order {
		a := actions[i]
		nextInterval := period
		if k+1 < len(order) {
			nextInterval = actions[order[k+1]].Interval
		}
		repetitions := nextInterval / a.Interval
		single := a.Over(a.Interval)
		if single.Err() != nil {
			return single, single.Err()
		}

		switch {
		case k > 0:
			sum = maximumOfSum(sum, scaled(single, effects[i]), repetitions)
		case effects[i] > 0:
			sum = scaled(a.Over(nextInterval), effects[i])
		default:
			sum = negativeMaximum(single, effects[i], repetitions)
		}
	}
	return sum, sum.Err()
}

// scaled returns the distribution of by·X, for a factor of either sign.
func scaled(d dist.Distribution, by float64) dist.Distribution {
	return dist.Mapped(func(u float64) (x, slope float64) {
		x, slope = d.FromNormal(math.Copysign(1, by) * u)
		return by * x, math.Abs(by) * slope
	})
}

// negativeMaximum returns the distribution of the largest of n values of by·X, for a negative factor.
// The largest value belongs to the largest of n standard normal variables.
func negativeMaximum(d dist.Distribution, by, n float64) dist.Distribution {
	single := scaled(d, by)
	largestNormal := dist.Normal(0, 1).Maximum(n)
	return dist.Mapped(func(u float64) (x, slope float64) {
		largest, innerSlope := largestNormal.FromNormal(u)
		x, slope = single.FromNormal(largest)
		return x, slope * innerSlope
	})
}
