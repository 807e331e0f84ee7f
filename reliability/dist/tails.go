package dist

import "math"

// tails is one probability held from both ends: ln F and ln(1 − F).
type tails struct{ below, above float64 }

// negligible is the logarithm of a probability p with 1 − p = 1 in a float64.
const negligible = -37

// fromBelow completes the tails from ln F.
func fromBelow(logF float64) tails { return tails{below: logF, above: logComplement(logF)} }

// fromAbove completes the tails from ln(1 − F).
func fromAbove(logS float64) tails { return tails{below: logComplement(logS), above: logS} }

// mirrored returns the tails of −X at −x.
func (p tails) mirrored() tails { return tails{below: p.above, above: p.below} }

// logLog returns ln(−ln F), the scale on which taking a maximum is a shift.
func (p tails) logLog() float64 {
	if p.above < negligible {
		return p.above
	}
	return math.Log(-p.below)
}

// fromLogLog is the inverse of logLog.
func fromLogLog(t float64) tails {
	if t < negligible {
		return tails{below: -math.Exp(t), above: t}
	}
	return fromBelow(-math.Exp(t))
}

// logComplement returns ln(1 − p) from ln p, by whichever form keeps its digits (Mächler 2012).
func logComplement(logP float64) float64 {
	switch {
	case logP >= 0:
		return -inf
	case logP > -math.Ln2:
		return math.Log(-math.Expm1(logP))
	}
	return math.Log1p(-math.Exp(logP))
}

// logSum returns ln(a + b) from ln a and ln b.
func logSum(logA, logB float64) float64 {
	large, small := max(logA, logB), min(logA, logB)
	if math.IsInf(small, -1) {
		return large
	}
	return large + math.Log1p(math.Exp(small-large))
}

// logBetween returns the logarithm of the probability between two points.
// It is a difference of F or of 1 − F, whichever is the smaller.
func logBetween(from, to tails) float64 {
	large, small := to.below, from.below
	if from.above < to.below {
		large, small = from.above, to.above
	}
	if math.IsInf(large, -1) {
		return large
	}
	return large + logComplement(small-large)
}

// consistent recomputes the larger tail from the smaller, which is the accurate one.
func (p tails) consistent() tails {
	if p.below < p.above {
		return fromBelow(p.below)
	}
	return fromAbove(p.above)
}

// invert solves at(t) = p by Newton's method on the logarithm of the small
// tail. at also returns the log density of t, which must be concave: the
// iteration then converges from any start. spread is roughly the standard deviation of t.
func invert(p tails, t, spread float64, at func(t float64) (tails, float64)) float64 {
	if math.IsInf(p.below, -1) {
		return -inf
	}
	if math.IsInf(p.above, -1) {
		return inf
	}

	const maxIterations = 500
	longestStep := 2 * spread
	for range maxIterations {
		here, logDensity := at(t)
		step := (p.below - here.below) * math.Exp(here.below-logDensity)
		if p.above < p.below {
			step = (here.above - p.above) * math.Exp(here.above-logDensity)
		}
		if math.Abs(step) > longestStep {
			step = math.Copysign(longestStep, step)
			longestStep *= 2
		}
		t += step

		// Convergence is quadratic, so the error left is about the square of this.
		if !(math.Abs(step) > 1e-9*min(spread, 1)+1e-15*math.Abs(t)) {
			return t
		}
	}
	return math.NaN()
}
