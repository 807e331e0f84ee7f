package page

import (
	"math"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/num/tie"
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
	const small, large = 1e-3, 1e7 // beyond which a number takes a power of ten

	size := math.Abs(tie.Nudge(n.Value))
	switch n.Format {
	case TwoDecimals:
		return 2, size >= large
	case ThreeDecimals, Difference:
		return 3, size >= large
	case FourDecimals:
		return 4, size >= large
	case Probability:
		return 2, size != 0
	case Percent, Change:
		return 1, false
	case Weight:
		if size > 0 && size < 0.01 { // two digits of a percentage below 1
			return min(int(math.Ceil(-math.Log10(size)))-1, 6), false
		}
		return 1, false
	}

	if size == 0 {
		return 0, false
	}
	if size < small || size >= large {
		return 3, true
	}
	exponent := int(math.Floor(math.Log10(size * (1 + 5e-5)))) // after rounding, which makes 10.00 of 9.99996
	return max(0, 3-exponent), false
}

var (
	superscripts = strings.NewReplacer(
		"-", "⁻",
		"0", "⁰",
		"1", "¹",
		"2", "²",
		"3", "³",
		"4", "⁴",
		"5", "⁵",
		"6", "⁶",
		"7", "⁷",
		"8", "⁸",
		"9", "⁹",
	)
	minus = strings.NewReplacer("-", "−")
)

// String sets the number as print does, with a true minus sign and with 10⁻⁵ for e-05.
func (n Number) String() string {
	const (
		writtenDigits    = 7
		leastProbability = 1e-300 // a little below it a float64 loses its digits, and then becomes 0
	)

	if !n.Exists() {
		return ""
	}
	if n.Format == Probability && n.Value < leastProbability {
		return "<\u00a010⁻³⁰⁰"
	}

	value := tie.Nudge(n.Value)
	unit := ""
	if n.Format == Percent || n.Format == Weight || n.Format == Change {
		value *= 100
		unit = "\u00a0%"
	}

	var text string
	decimals, isScientific := n.Decimals()
	switch {
	case n.Format == AsWritten:
		text = strconv.FormatFloat(value, 'g', writtenDigits, 64)
	case isScientific:
		text = strconv.FormatFloat(value, 'e', decimals, 64)
	default:
		text = strconv.FormatFloat(value, 'f', decimals, 64)
	}

	digits, exponent, hasExponent := strings.Cut(text, "e")
	if hasExponent {
		power, _ := strconv.Atoi(exponent) // which drops a plus sign and leading zeros
		text = digits + "·10" + superscripts.Replace(strconv.Itoa(power))
	}

	showsZero := strings.Trim(text, "-0.") == ""
	if showsZero {
		text = strings.TrimPrefix(text, "-")
	} else if (n.Format == Change || n.Format == Difference) && value > 0 {
		text = "+" + text
	}
	return minus.Replace(text) + unit
}
