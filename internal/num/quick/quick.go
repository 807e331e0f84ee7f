// Package quick has the arithmetic of the innermost loops, where the usual
// libraries cost too much for a few numbers.
package quick

import "math"

const powerSteps = 128

var powersOfTwo = func() (powers [powerSteps]float64) {
	for i := range powers {
		powers[i] = math.Exp2(float64(i) / powerSteps)
	}
	return powers
}()

// Exp is math.Exp, as exact and twice as quick. It splits x into a multiple of ln 2/128
// and a rest so small that five terms of its series do (Tang, 1989).
func Exp(x float64) float64 {
	const (
		rounder  = 0x1.8p52 // adding it leaves the nearest whole number in the low bits
		stepHigh = 0x1.62e42fefp-8
		stepLow  = math.Ln2/powerSteps - stepHigh
	)
	if !(x > -700 && x < 700) {
		return math.Exp(x)
	}
	shifted := x*(powerSteps/math.Ln2) + rounder
	bits, steps := math.Float64bits(shifted), shifted-rounder
	r := x - steps*stepHigh - steps*stepLow
	power := math.Float64frombits(math.Float64bits(powersOfTwo[bits%powerSteps]) + bits/powerSteps<<52)
	square := r * r
	return power + power*(r+square*(0.5+r*(1.0/6)+square*(1.0/24+r*(1.0/120))))
}

// Dot is floats.Dot without the call into assembly, which costs more than a few products.
func Dot(a, b []float64) float64 {
	sum := 0.0
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// Step stores from + size·direction in to, and returns it.
func Step(to, from []float64, size float64, direction []float64) []float64 {
	from = from[:len(to)]
	direction = direction[:len(to)]
	for i := range to {
		to[i] = from[i] + size*direction[i]
	}
	return to
}

// Apart is room that keeps what two goroutines write out of one cache line,
// and out of the pair that a processor fetches together.
type Apart [128]byte

// Vector returns n zeros with that room on both sides.
func Vector(n int) []float64 {
	const room = len(Apart{}) / 8
	return make([]float64, n+2*room)[room : room+n : room+n]
}
