// Package tie chooses among numbers so that rounding error decides nothing.
//
// Two situations often have the same β, and two variables the same importance. Which of them comes out lower then
// depends on the last bits, and so on the processor. Here such numbers tie, and the one that is written first wins.
//
// The numbers must be free of units and not far from 1, as β, α, a factor and a share are.
package tie

import (
	"cmp"
	"math"
	"slices"
)

// Tolerance is the difference within which two numbers tie. It is well above the error of any search, and well below
// the last digit of any report.
const Tolerance = 1e-6

// Lowest returns the index of the first item whose value ties with the lowest. It passes over NaN, and returns 0 if
// there is nothing else.
func Lowest[T any](items []T, value func(T) float64) int {
	return LowestOf(len(items), func(i int) float64 { return value(items[i]) })
}

// Highest is the opposite of [Lowest].
func Highest[T any](items []T, value func(T) float64) int { return Lowest(items, negated(value)) }

// LowestOf is [Lowest] among the values at the indices from 0 to n − 1.
func LowestOf(n int, value func(i int) float64) int {
	least := math.Inf(1)
	for i := range n {
		if own := value(i); own < least {
			least = own
		}
	}
	for i := range n {
		if value(i) <= least+Tolerance {
			return i
		}
	}
	return 0
}

// Ascending returns the items with the lowest value first. Those that tie keep their order.
func Ascending[T any](items []T, value func(T) float64) []T {
	values := make([]float64, len(items))
	order := make([]int, len(items))
	for i, item := range items {
		values[i] = value(item)
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(values[i], values[j]), i-j) })

	// Each run of values that tie with its lowest goes back into the order in which it was written.
	for start := 0; start < len(order); {
		end := start + 1
		for end < len(order) && values[order[end]] <= values[order[start]]+Tolerance {
			end++
		}
		slices.Sort(order[start:end])
		start = end
	}

	sorted := make([]T, len(items))
	for k, i := range order {
		sorted[k] = items[i]
	}
	return sorted
}

// Descending is the opposite of [Ascending]. Those that tie keep their order here too.
func Descending[T any](items []T, value func(T) float64) []T { return Ascending(items, negated(value)) }

func negated[T any](value func(T) float64) func(T) float64 {
	return func(item T) float64 { return -value(item) }
}

// Nudge moves a number away from zero by far more than its rounding error, and far less than any digit that is shown.
// One that lies on the edge between two roundings, as 1.3125 does at three decimals, then always goes the same way.
// It may have any units.
func Nudge(x float64) float64 { return x * (1 + 1e-11) }
