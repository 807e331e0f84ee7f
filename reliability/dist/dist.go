// Package dist provides probability distributions that stay accurate far into
// both tails.
//
// Probabilities are carried as the pair ln F and ln(1 − F), and each step works
// from whichever is small. The map to and from a standard normal variable
// therefore keeps its precision at |u| = 30 and beyond, also for the maximum of
// a million repetitions.
//
// A constructor given impossible numbers returns a distribution whose
// [Distribution.Err] says why, and whose other methods return NaN.
package dist

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// A Distribution is an immutable value, safe for concurrent use. The zero value
// is the constant 0.
type Distribution struct {
	law           law // of (x − offset)/scale; nil for a constant
	offset, scale float64
	lo, hi        float64 // the support, which rounding must not leave
	err           error
}

// A law is a distribution in its standard position and scale: that of Y = (X − offset)/scale.
type law interface {
	// tails and logPDF are called only inside the support.
	tails(y float64) tails
	logPDF(y float64) float64
	quantile(p tails) float64
	moments() (mean, std float64)
}

// A directLaw maps from the standard normal faster, or more exactly, than through its quantile.
type directLaw interface {
	fromNormal(u float64) (y, slope float64)
}

var inf = math.Inf(1)

// locationScale returns the distribution of offset + scale·Y, where Y follows l on [lo, hi].
func locationScale(l law, offset, scale, lo, hi float64) Distribution {
	if !finite(offset) {
		return invalid("the location must be a finite number, not %g", offset)
	}
	if !positive(scale) {
		return invalid("the scale must be positive, not %g", scale)
	}
	return Distribution{law: l, offset: offset, scale: scale, lo: offset + scale*lo, hi: offset + scale*hi}
}

// invalid returns the distribution that stands for an error.
func invalid(format string, args ...any) Distribution {
	nan := math.NaN()
	return Distribution{offset: nan, scale: nan, lo: nan, hi: nan, err: fmt.Errorf(format, args...)}
}

func finite(x float64) bool   { return math.Abs(x) < inf }
func positive(x float64) bool { return x > 0 && x < inf }

// Err returns why the distribution could not be made, or nil.
func (d Distribution) Err() error { return d.err }

// IsConstant reports whether the variable takes a single value.
func (d Distribution) IsConstant() bool { return d.law == nil && d.err == nil }

// Support returns the least and greatest possible values, which may be infinite.
func (d Distribution) Support() (lo, hi float64) { return d.lo, d.hi }

// Moments returns the mean and the standard deviation. One that does not exist is +Inf.
func (d Distribution) Moments() (mean, std float64) {
	if d.law == nil {
		return d.offset, d.scale
	}
	mean, std = d.law.moments()
	return d.offset + d.scale*mean, d.scale * std
}

// CDF returns P(X ≤ x).
func (d Distribution) CDF(x float64) float64 { return math.Exp(d.tails(x).below) }

// Survival returns P(X > x), without the cancellation of 1 − CDF(x).
func (d Distribution) Survival(x float64) float64 { return math.Exp(d.tails(x).above) }

// PDF returns the density at x.
func (d Distribution) PDF(x float64) float64 {
	switch {
	case d.err != nil:
		return math.NaN()
	case d.law == nil || x < d.lo || x > d.hi:
		return 0
	}

	density := math.Exp(d.law.logPDF((x-d.offset)/d.scale)) / d.scale
	if math.IsNaN(density) && (x == d.lo || x == d.hi) {
		return 0
	}
	return density
}

// Quantile returns the x with CDF(x) = p, and NaN for a p outside [0, 1].
func (d Distribution) Quantile(p float64) float64 {
	switch {
	case !(p >= 0 && p <= 1):
		return math.NaN()
	case p == 0 || d.law == nil:
		return d.lo
	case p == 1:
		return d.hi
	}
	return d.quantile(tails{below: math.Log(p), above: math.Log1p(-p)})
}

// FromNormal returns the x with CDF(x) = Φ(u), and the slope dx/du there.
func (d Distribution) FromNormal(u float64) (x, slope float64) {
	if d.law == nil {
		return d.offset, d.scale
	}
	y, slope := fromNormal(d.law, u)
	return d.unscale(y), d.scale * slope
}

// ToNormal returns the u with Φ(u) = CDF(x).
func (d Distribution) ToNormal(x float64) float64 { return normal{}.quantile(d.tails(x)) }

// quantile returns the x with the given tails. The distribution must have a law.
func (d *Distribution) quantile(p tails) float64 { return d.unscale(d.law.quantile(p)) }

// unscale returns the x for a value y of the law, within the support.
func (d *Distribution) unscale(y float64) float64 {
	x := d.offset + d.scale*y
	if x < d.lo {
		return d.lo
	}
	if x > d.hi {
		return d.hi
	}
	return x
}

// tails returns ln F and ln(1 − F) at any x.
func (d Distribution) tails(x float64) tails {
	switch {
	case d.err != nil || math.IsNaN(x):
		return tails{below: math.NaN(), above: math.NaN()}
	case x >= d.hi:
		return tails{below: 0, above: -inf}
	case x <= d.lo:
		return tails{below: -inf, above: 0}
	}
	return d.law.tails((x - d.offset) / d.scale)
}

// fromNormal returns y = F⁻¹(Φ(u)) and dy/du, by the quickest way that the law has.
func fromNormal(l law, u float64) (y, slope float64) {
	if direct, ok := l.(directLaw); ok {
		return direct.fromNormal(u)
	}
	return throughQuantile(l, u)
}

// throughQuantile is fromNormal for any law, with dy/du = φ(u)/f(y).
func throughQuantile(l law, u float64) (y, slope float64) {
	y = l.quantile(normal{}.tails(u))
	slope = math.Exp(gauss.LogPDF(u) - l.logPDF(y))
	if !finite(slope) && finite(y) {
		slope = 0 // y has rounded to an end of its support, and moves no further
	}
	return y, slope
}
