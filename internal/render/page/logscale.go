package page

import (
	"math"
	"slices"
)

// LogScaleFor returns a logarithmic scale that holds the positive values, and ends at 1, 2 or 5 times a power of ten.
func LogScaleFor(values ...[]float64) Scale {
	const tiny, huge = 1e-150, 1e150

	isUsable := func(v float64) bool { return v > tiny && v < huge }
	all := slices.DeleteFunc(slices.Concat(values...), func(v float64) bool { return !isUsable(v) })
	if len(all) == 0 {
		return Scale{Min: 1, Max: 10, IsLog: true}
	}
	lo, hi := slices.Min(all), slices.Max(all)

	round := multiplesOfDecades(lo/10, hi*10, 1, 2, 5)
	first := slices.IndexFunc(round, func(v float64) bool { return v > lo*(1+slack) }) - 1
	last := slices.IndexFunc(round, func(v float64) bool { return v >= hi*(1-slack) })
	return Scale{Min: round[first], Max: round[max(last, first+1)], IsLog: true}
}

// logTicks returns round values from lo to hi: the more decades, the fewer in each.
func logTicks(lo, hi float64) []float64 {
	const mostDecades = 12

	decades := math.Log10(hi/lo) - slack
	switch {
	case decades <= 1:
		return multiplesOfDecades(lo, hi, 1, 1.5, 2, 3, 4, 5, 7)
	case decades <= 5:
		return multiplesOfDecades(lo, hi, 1, 2, 5)
	}

	var ticks []float64
	stride := int(decades/mostDecades) + 1
	for i, power := range multiplesOfDecades(lo, hi, 1) {
		if i%stride == 0 {
			ticks = append(ticks, power)
		}
	}
	return ticks
}

// multiplesOfDecades returns each factor times each power of ten, as far as that lies from lo to hi.
func multiplesOfDecades(lo, hi float64, factors ...float64) (values []float64) {
	for power := int(math.Floor(math.Log10(lo))) - 1; math.Pow10(power) <= hi*(1+slack); power++ {
		for _, factor := range factors {
			value := factor * math.Pow10(power)
			if value >= lo*(1-slack) && value <= hi*(1+slack) {
				values = append(values, value)
			}
		}
	}
	return values
}
