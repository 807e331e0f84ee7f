package page

import (
	"math"
	"slices"
)

// The colours differ in lightness, so that they stay apart in grey and to the colour-blind.
const (
	OutcomeColour = 0x0b5394
	MutedColour   = 0x999999
	TargetColour  = 0xc65300
)

// Colour returns the series' colour as 0xRRGGBB.
func (s Series) Colour() int {
	if s.IsOutcome {
		return OutcomeColour
	}
	if shades := [...]int{0x56b4e9, 0x1a1a1a, 0xe69f00, 0x009e73, 0xcc79a7, 0x7a5c00}; s.Shade > 0 {
		return shades[(s.Shade-1)%len(shades)]
	}
	return MutedColour
}

// A Scale runs from Min to Max, which are multiples of a round Step.
type Scale struct{ Min, Max, Step float64 }

// ScaleFor returns a scale that holds the finite values in about the given number of steps.
func ScaleFor(steps float64, values ...[]float64) Scale {
	all := slices.DeleteFunc(slices.Concat(values...), func(v float64) bool { return !(math.Abs(v) < 1e300) })
	if len(all) == 0 {
		return Scale{0, 1, 1}
	}
	lo, hi := slices.Min(all), slices.Max(all)
	// A difference in the last digits must not fill the chart.
	if least := max(0.01*max(math.Abs(lo), math.Abs(hi)), 1e-300); hi-lo < least {
		lo, hi = lo-least/2, hi+least/2
	}
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/steps)))
	for i := 0; (hi-lo)/step > steps*(1+1e-9); i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	return Scale{math.Floor(lo/step+1e-9) * step, math.Ceil(hi/step-1e-9) * step, step}
}

// Ticks returns the multiples of the step on the scale.
func (s Scale) Ticks() (ticks []float64) {
	for i := math.Round(s.Min / s.Step); i <= math.Round(s.Max/s.Step); i++ {
		ticks = append(ticks, i*s.Step)
	}
	return ticks
}

// Decimals returns the digits after the point that the ticks need.
func (s Scale) Decimals() int { return max(0, int(math.Ceil(-math.Log10(s.Step)-1e-9))) }

// XScale returns the horizontal scale in about the given number of steps.
func (p Panel) XScale(steps float64) Scale {
	values := [][]float64{p.X}
	for _, mark := range p.Marks {
		values = append(values, []float64{mark.X})
	}
	return ScaleFor(steps, values...)
}

// YScale returns the vertical scale of one of the panels.
func (c Curves) YScale(panel int) Scale {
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
	return ScaleFor(7, values...)
}
