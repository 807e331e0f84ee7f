package dist

import "math"

// Triangular returns the distribution whose density rises in a straight line from lo to its peak at mode,
// and falls in another to hi. The mode may be at either bound.
func Triangular(lo, mode, hi float64) Distribution {
	if lo == mode && mode == hi {
		return Constant(lo)
	}
	d := between(triangular{mode: (mode - lo) / (hi - lo)}, lo, hi)
	if d.err == nil && !(lo <= mode && mode <= hi) {
		return invalid("the mode %g is outside the bounds %g and %g", mode, lo, hi)
	}
	return d
}

// triangular is the law on [0, 1] with F = y²/c up to the mode c, and 1 − F = (1 − y)²/(1 − c) beyond it.
type triangular struct{ mode float64 }

func (l triangular) isRising(y float64) bool { return y < l.mode || l.mode == 1 }

func (l triangular) tails(y float64) tails {
	if l.isRising(y) {
		return fromBelow(2*math.Log(y) - math.Log(l.mode))
	}
	return fromAbove(2*math.Log1p(-y) - math.Log1p(-l.mode))
}

func (l triangular) logPDF(y float64) float64 {
	if l.isRising(y) {
		return math.Log(2 * y / l.mode)
	}
	return math.Log(2 * (1 - y) / (1 - l.mode))
}

func (l triangular) quantile(p tails) float64 {
	if logMode := math.Log(l.mode); p.below <= logMode { // F is c at the mode
		return math.Exp((p.below + logMode) / 2)
	}
	return -math.Expm1((p.above + math.Log1p(-l.mode)) / 2)
}

func (l triangular) moments() (mean, std float64) {
	c := l.mode
	return (1 + c) / 3, math.Sqrt((1 - c + c*c) / 18)
}
