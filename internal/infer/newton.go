package infer

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/roots"
)

// A likelihood is that of a location μ and a scale σ. It is written in δ = μ/σ and γ = 1/σ, in which its logarithm
// is concave for the normal and the Gumbel kernel, also with censoring (Pratt 1981), and so has one maximum:
//
//	ln L = power·ln γ − squares·γ²/2 + Σ weight·term(γ·x − δ)
type likelihood struct {
	kernel kernel
	observations
	// power is the number of exact values, and squares is 0, unless a normal law has a prior or a summary.
	power, squares float64
}

func newLikelihood(k kernel, o observations) *likelihood {
	return &likelihood{kernel: k, observations: o, power: summaryOf(o.exact).n}
}

// A trial is ln L at one δ and γ, with its derivatives.
type trial struct {
	delta, gamma float64
	value        float64

	byDelta, byGamma                   float64
	byDeltaTwice, byBoth, byGammaTwice float64
}

func (t trial) location() float64 { return t.delta / t.gamma }
func (t trial) scale() float64    { return 1 / t.gamma }

func (l *likelihood) at(delta, gamma float64) trial {
	t := trial{
		delta:        delta,
		gamma:        gamma,
		value:        l.power*math.Log(gamma) - l.squares*gamma*gamma/2,
		byGamma:      l.power/gamma - l.squares*gamma,
		byGammaTwice: -l.power/(gamma*gamma) - l.squares,
	}
	for _, p := range l.exact {
		t.add(p, l.kernel.logPDF(gamma*p.x-delta))
	}
	for _, p := range l.above {
		t.add(p, boundTerm(l.kernel, gamma*p.x-delta, 1))
	}
	for _, p := range l.below {
		t.add(p, boundTerm(l.kernel, gamma*p.x-delta, -1))
	}
	return t
}

func (t *trial) add(p point, one term) {
	slope := p.weight * one.slope
	curvature := p.weight * one.curvature
	t.value += p.weight * one.value
	t.byDelta -= slope
	t.byGamma += slope * p.x
	t.byDeltaTwice += curvature
	t.byBoth -= curvature * p.x
	t.byGammaTwice += curvature * p.x * p.x
}

// step returns Newton's step. Where ln L is not concave, as a GEV law's need not be, it is turned uphill
// by the method of Levenberg (1944).
func (t trial) step(isScaleFixed bool) (inDelta, inGamma float64) {
	const leastCurvature = 1e-9
	a, b, c := -t.byDeltaTwice, -t.byBoth, -t.byGammaTwice
	if isScaleFixed {
		return t.byDelta / max(a, leastCurvature), 0
	}
	for damping := leastCurvature; (a <= 0 || a*c <= b*b) && damping < LargestValue; damping *= 4 {
		a += damping
		c += damping
	}
	determinant := a*c - b*b
	return (c*t.byDelta - b*t.byGamma) / determinant, (a*t.byGamma - b*t.byDelta) / determinant
}

// climb finds the maximum by Newton's method, and halves any step that leads down. It reports whether there is one.
// The derivatives in the result are those before the last, tiny step.
func (l *likelihood) climb(delta, gamma float64, isScaleFixed bool) (trial, bool) {
	const (
		maxSteps    = 200
		maxHalvings = 80
		tolerance   = 1e-11 // on the gain in ln L, relative to its size
	)
	here := l.at(delta, gamma)
	for i := 0; !(here.value > -LargestValue) && !isScaleFixed && i < maxHalvings; i++ {
		here = l.at(here.delta/2, here.gamma/2) // a wider law takes in every value
	}

	for range maxSteps {
		inDelta, inGamma := here.step(isScaleFixed)
		gain := (inDelta*here.byDelta + inGamma*here.byGamma) / 2
		if gain <= tolerance*(1+l.power+math.Abs(here.value)) {
			here.delta += inDelta
			here.gamma += inGamma
			here.value += gain
			return here, here.value > -LargestValue
		}

		next := l.at(here.delta+inDelta, here.gamma+inGamma)
		for i := 0; !(next.value > here.value); i++ {
			if i == maxHalvings {
				return here, false
			}
			inDelta /= 2
			inGamma /= 2
			next = l.at(here.delta+inDelta, here.gamma+inGamma)
		}
		here = next
	}
	return here, false
}

// maximum climbs from a law so wide that no observation is far out. They must be about standardised.
func (l *likelihood) maximum() (trial, bool) {
	const farOut = 3
	gamma := 1.0
	for _, p := range l.telling() {
		gamma = min(gamma, farOut/math.Abs(p.x))
	}
	return l.climb(0, gamma, false)
}

// peak returns where a smooth profile is greatest, by going uphill from start with strides that double.
// That is lo or hi if it still rises there, and NaN if it is not defined on the way.
func peak(profile func(float64) float64, start, stride, lo, hi float64) float64 {
	h := 1e-3 * stride
	slope := func(x float64) float64 { return profile(x+h) - profile(x-h) }

	from := roots.Point{X: start, F: slope(start)}
	stride = math.Copysign(stride, from.F)
	for !math.IsNaN(from.F) {
		x := min(max(from.X+stride, lo), hi)
		if x == from.X || from.F == 0 {
			return from.X
		}
		to := roots.Point{X: x, F: slope(x)}
		if from.F*to.F < 0 {
			if from.F < 0 {
				from, to = to, from
			}
			top, _ := roots.Refine(slope, from, to, 1e-9*min(from.F, -to.F)+1e-15*math.Abs(profile(from.X)))
			return top.X
		}
		from = to
		stride *= 2
	}
	return math.NaN()
}
