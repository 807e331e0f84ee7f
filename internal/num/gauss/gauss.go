// Package gauss is the standard normal distribution, accurate in both tails.
package gauss

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// LogSqrt2Pi is ln √(2π).
const LogSqrt2Pi = 0.91893853320467274178

// underflowAt is where Φ(−u) nears the smallest normal float64.
const underflowAt = 37

// CDF returns Φ(u).
func CDF(u float64) float64 { return 0.5 * math.Erfc(-u/math.Sqrt2) }

// PDF returns φ(u).
func PDF(u float64) float64 { return math.Exp(LogPDF(u)) }

// LogPDF returns ln φ(u).
func LogPDF(u float64) float64 { return -0.5*u*u - LogSqrt2Pi }

// LogCDF returns ln Φ(u) for any u.
func LogCDF(u float64) float64 {
	switch {
	case u > 0:
		return math.Log1p(-CDF(-u))
	case u > -underflowAt:
		return math.Log(CDF(u))
	}

	// The asymptotic series Φ(u) = φ(u)/|u|·(1 − 1/u² + 3/u⁴ − …) (Abramowitz and Stegun 1964, 26.2.12).
	// The first term left out is below 2e-17.
	r := 1 / (u * u)
	series := r * (-1 + r*(3+r*(-15+r*(105+r*(-945+r*10395)))))
	return LogPDF(u) - math.Log(-u) + math.Log1p(series)
}

// Quantile returns Φ⁻¹(p), and NaN for a p outside [0, 1].
func Quantile(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return mathext.NormalQuantile(p)
}

// QuantileOfLog returns Φ⁻¹(exp(logP)). It is meant for the lower half.
func QuantileOfLog(logP float64) float64 {
	const underflow = -680 // below this, exp(logP) nears the smallest normal float64
	if !(logP < underflow) || math.IsInf(logP, -1) {
		return Quantile(math.Exp(logP))
	}

	// Newton's method on ln Φ(u), whose slope in the far tail is −(u + 1/u).
	u := -math.Sqrt(-2 * logP)
	for range 6 {
		u += (LogCDF(u) - logP) / (u + 1/u)
	}
	return u
}

// Hazard returns the hazard function φ(β)/Φ(−β), the reciprocal of Mills' ratio.
// A relative error ε in a probability is an error ε/Hazard in its index.
func Hazard(beta float64) float64 { return math.Exp(LogPDF(beta) - LogCDF(-beta)) }

// Between returns Φ(hi) − Φ(lo), from whichever tail keeps its digits.
func Between(lo, hi float64) float64 {
	if lo > 0 {
		return CDF(-lo) - CDF(-hi)
	}
	return CDF(hi) - CDF(lo)
}
