package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// Hermite returns the cubic of a standard normal variable that has exactly the four given moments
// (Winterstein 1988; Lemaire 2009, §4.8.3). The kurtosis is 3 for a normal variable: it is not the excess.
//
// The cubic must rise everywhere. That needs a kurtosis from about 3 + 1.6·skewness² to about 46.
func Hermite(mean, std, skewness, kurtosis float64) Distribution {
	const rounding = 1e-12
	if d, ok := constantOrInvalid(mean, std); ok {
		return d
	}
	switch {
	case !finite(skewness) || !finite(kurtosis):
		return invalid("the skewness and the kurtosis must be finite numbers, not %g and %g", skewness, kurtosis)
	case math.Abs(skewness) < rounding && math.Abs(kurtosis-3) < rounding:
		return Normal(mean, std)
	case kurtosis < 3:
		return invalid("a Hermite model needs a kurtosis of at least 3, that of a normal variable, not %g; "+
			"if that is the excess kurtosis, add 3", kurtosis)
	}

	l, found := hermiteWith(skewness, kurtosis)
	if !found || !(l.h4 > 0 && l.leastSlope() > 0) {
		return notMonotone(skewness, kurtosis)
	}
	_, unitStd := l.moments()
	return locationScale(l, mean, std/unitStd, -inf, inf)
}

// hermite is the law of U + h₃·(U² − 1) + h₄·(U³ − 3U), for a standard normal U.
type hermite struct{ h3, h4 float64 }

func (l hermite) tails(y float64) tails { return normal{}.tails(l.toNormal(y)) }

func (l hermite) moments() (mean, std float64) {
	return 0, math.Sqrt(1 + 2*l.h3*l.h3 + 6*l.h4*l.h4)
}

func (l hermite) quantile(p tails) float64 {
	y, _ := l.fromNormal(normal{}.quantile(p))
	return y
}

func (l hermite) logPDF(y float64) float64 {
	u := l.toNormal(y)
	_, slope := l.fromNormal(u)
	return gauss.LogPDF(u) - math.Log(slope)
}

func (l hermite) fromNormal(u float64) (y, slope float64) {
	linear := 1 - 3*l.h4
	return (linear+(l.h3+l.h4*u)*u)*u - l.h3, linear + (2*l.h3+3*l.h4*u)*u
}

// leastSlope is that at the point of inflection.
func (l hermite) leastSlope() float64 { return 1 - 3*l.h4 - l.h3*l.h3/(3*l.h4) }

// toNormal returns the one real root of the cubic. At the distance t from the point of inflection, y has risen
// by h₄·t³ + leastSlope·t, which the identity sinh 3θ = 4·sinh³θ + 3·sinh θ solves.
func (l hermite) toNormal(y float64) float64 {
	inflection := -l.h3 / (3 * l.h4)
	yAtInflection, _ := l.fromNormal(inflection)
	width := 2 * math.Sqrt(l.leastSlope()/(3*l.h4))
	theta := math.Asinh(3*(y-yAtInflection)/(l.leastSlope()*width)) / 3
	u := inflection + width*math.Sinh(theta)

	// A step of Newton's method restores the digits that a distant point of inflection costs.
	reached, slope := l.fromNormal(u)
	if step := (y - reached) / slope; finite(step) {
		u += step
	}
	return u
}

// shape returns the skewness and the kurtosis: Lemaire's equation 4.28, before the cubic is scaled to a variance of 1.
func (l hermite) shape() (skewness, kurtosis float64) {
	a, b := l.h3*l.h3, l.h4
	_, std := l.moments()
	third := l.h3 * (6 + 8*a + 36*b + 108*b*b)
	fourth := 3 + b*(24+b*(252+b*(1296+3348*b))) + a*(60+60*a+b*(576+2232*b))
	return third / (std * std * std), fourth / (std * std * std * std)
}

// hermiteWith solves for the coefficients by Newton's method, from Winterstein's approximation of them.
func hermiteWith(skewness, kurtosis float64) (l hermite, found bool) {
	const (
		maxIterations = 50
		tolerance     = 1e-14 // relative to the kurtosis
		delta         = 1e-8  // for the derivatives
	)
	root := math.Sqrt(1 + 1.5*(kurtosis-3))
	l = hermite{h3: skewness / (4 + 2*root), h4: min((root-1)/18, 0.25)}

	for range maxIterations {
		s, k := l.shape()
		missS, missK := skewness-s, kurtosis-k
		if math.Hypot(missS, missK) < tolerance*kurtosis {
			return l, true
		}
		s3, k3 := hermite{h3: l.h3 + delta, h4: l.h4}.shape()
		s4, k4 := hermite{h3: l.h3, h4: l.h4 + delta}.shape()
		determinant := (s3-s)*(k4-k) - (s4-s)*(k3-k)
		l.h3 += delta * (missS*(k4-k) - missK*(s4-s)) / determinant
		l.h4 += delta * (missK*(s3-s) - missS*(k3-k)) / determinant
	}
	return l, false
}

// notMonotone refuses a pair of moments, and says which kurtosis would do with that skewness.
// It walks along the cubics whose least slope is 0, for which h₃² = 3h₄·(1 − 3h₄).
func notMonotone(skewness, kurtosis float64) Distribution {
	const (
		steps = 4000
		cause = "the Hermite cubic with a skewness of %g and a kurtosis of %g is not monotone, " +
			"so one of its tails would be wrong; "
	)
	least, greatest := inf, -inf
	for i := range steps + 1 {
		sin, cos := math.Sincos(math.Pi * float64(i) / steps)
		s, k := hermite{h3: sin / 2, h4: (1 - cos) / 6}.shape()
		if s >= math.Abs(skewness) {
			least = min(least, k)
			greatest = k
		}
	}

	if least == inf {
		return invalid(cause+"no kurtosis allows a skewness beyond ±4.36", skewness, kurtosis)
	}
	return invalid(cause+"that skewness needs a kurtosis (not the excess) from %.2f to %.1f",
		skewness, kurtosis, math.Ceil(100*least)/100, math.Floor(10*greatest-0.01)/10)
}
