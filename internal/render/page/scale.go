package page

import (
	"math"
	"slices"
)

// A Scale runs from Min to Max, which are multiples of a round Step.
// A logarithmic one has no Step, and its ends are among its ticks.
type Scale struct {
	Min, Max, Step float64
	IsLog          bool
}

// slack keeps a rounding error from adding a step or a decimal.
const slack = 1e-9

// ScaleFor returns a scale that holds the finite values in about the given number of steps.
func ScaleFor(steps float64, values ...[]float64) Scale {
	const tiny, huge = 1e-300, 1e300

	isUsable := func(v float64) bool { return math.Abs(v) < huge }
	all := slices.DeleteFunc(slices.Concat(values...), func(v float64) bool { return !isUsable(v) })
	if len(all) == 0 {
		return Scale{Min: 0, Max: 1, Step: 1}
	}
	lo, hi := slices.Min(all), slices.Max(all)

	// A difference in the last digits must not fill the chart.
	narrowest := max(0.01*max(math.Abs(lo), math.Abs(hi)), tiny)
	if hi-lo < narrowest {
		lo -= narrowest / 2
		hi += narrowest / 2
	}

	// The step is 1, 2 or 5 times a power of ten.
	growth := [...]float64{2, 2.5, 2}
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/steps)))
	for i := 0; (hi-lo)/step > steps*(1+slack); i++ {
		step *= growth[i%len(growth)]
	}

	return Scale{
		Min:  math.Floor(lo/step+slack) * step,
		Max:  math.Ceil(hi/step-slack) * step,
		Step: step,
	}
}

// Ticks returns the round values on the scale.
func (s Scale) Ticks() (ticks []float64) {
	if s.IsLog {
		return logTicks(s.Min, s.Max)
	}
	for i := math.Round(s.Min / s.Step); i <= math.Round(s.Max/s.Step); i++ {
		ticks = append(ticks, i*s.Step)
	}
	return ticks
}

// Decimals returns the digits after the point that the ticks need.
func (s Scale) Decimals() int {
	if s.IsLog {
		return 0 // each tick has its own
	}
	return max(0, int(math.Ceil(-math.Log10(s.Step)-slack)))
}

// CanShow reports whether a value has a place on a scale of this kind.
func (s Scale) CanShow(value float64) bool {
	return math.Abs(value) < math.Inf(1) && (value > 0 || !s.IsLog)
}

// XScale returns the horizontal scale of one of the panels, in about the given number of steps.
func (c Curves) XScale(panel int, steps float64) Scale {
	p := c.Panels[panel]
	values := [][]float64{p.X}
	for _, s := range p.Series {
		values = append(values, s.X)
	}
	for _, mark := range p.Marks {
		values = append(values, []float64{mark.X})
	}
	if c.IsLogX {
		return LogScaleFor(values...)
	}
	return ScaleFor(steps, values...)
}

// YScale returns the vertical scale of one of the panels.
func (c Curves) YScale(panel int) Scale {
	const steps = 7

	panels := c.Panels
	if !c.SharesY {
		panels = panels[panel : panel+1]
	}

	var values [][]float64
	for _, p := range panels {
		values = append(values, []float64{p.Target})
		for _, mark := range p.Marks {
			values = append(values, []float64{mark.Y})
		}
		for _, s := range p.Series {
			values = append(values, s.Values, s.Lows, s.Highs)
		}
	}
	if c.IsLogY {
		return LogScaleFor(values...)
	}
	return ScaleFor(steps, values...)
}

// Scale returns the scale of the bars. It reaches at least to the third decimal on both sides of 0.
func (t Tornado) Scale() Scale {
	const steps, least = 8, 0.001
	return ScaleFor(steps, t.Lowered, t.Raised, []float64{-least, least})
}
