package page

import (
	"math"
	"strconv"
	"strings"
)

// A Format is how a number is shown.
type Format int

// The formats.
const (
	Significant Format = iota // four digits, whatever the units
	AsWritten                 // an input, with the digits that it was given
	TwoDecimals
	ThreeDecimals
	FourDecimals
	Difference // signed, with three decimals
	Probability
	Percent
	Weight // a percentage that may be very small
	Change // a signed percentage
)

// A Number is a cell of a table. It shows nothing if it is not finite.
type Number struct {
	Value  float64
	Format Format
	// IsLow marks a β below its target.
	IsLow bool
}

// Of returns a number in the format.
func (f Format) Of(value float64) Number { return Number{Value: value, Format: f} }

// Exists reports whether there is anything to show.
func (n Number) Exists() bool { return math.Abs(n.Value) < math.Inf(1) }

// Decimals returns the digits after the point, and whether the number takes a power of ten.
func (n Number) Decimals() (decimals int, isScientific bool) {
	size := math.Abs(n.Value)
	switch n.Format {
	case TwoDecimals, ThreeDecimals, FourDecimals:
		return 2 + int(n.Format-TwoDecimals), size >= 1e7
	case Difference:
		return 3, size >= 1e7
	case Probability:
		return 2, size != 0
	case Percent, Change:
		return 1, false
	case Weight:
		if size > 0 && size < 0.01 {
			return min(int(math.Ceil(-math.Log10(size)))-1, 6), false
		}
		return 1, false
	}
	if size == 0 {
		return 0, false
	}
	if size < 1e-3 || size >= 1e7 {
		return 3, true
	}
	return max(0, 3-int(math.Floor(math.Log10(size*(1+5e-5))))), false
}

var (
	superscripts = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
	minus        = strings.NewReplacer("-", "−")
)

func (n Number) String() string {
	if !n.Exists() {
		return ""
	}
	decimals, isScientific := n.Decimals()
	value, unit := n.Value, ""
	if n.Format >= Percent {
		value, unit = 100*value, "\u00a0%"
	}
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	switch {
	case n.Format == AsWritten:
		text = strconv.FormatFloat(value, 'g', 7, 64)
	case isScientific:
		text = strconv.FormatFloat(value, 'e', decimals, 64)
	}
	if digits, exponent, ok := strings.Cut(text, "e"); ok {
		power, _ := strconv.Atoi(exponent)
		text = digits + "·10" + superscripts.Replace(strconv.Itoa(power))
	}
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	} else if (n.Format == Change || n.Format == Difference) && value > 0 {
		text = "+" + text
	}
	return minus.Replace(text) + unit
}
