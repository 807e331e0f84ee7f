package dist

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// The incomplete gamma and beta functions are written here in logarithms,
// because the library versions underflow where the tails are still needed.
// DLMF is the NIST Digital Library of Mathematical Functions.

// maxTerms bounds the length of a series or a continued fraction.
const maxTerms = 10_000_000

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// logGamma1p returns ln Γ(1 + t), by the series −γ·t + Σ ζ(k)·(−t)ᵏ/k, from k = 2, where 1 + t would lose t's digits.
func logGamma1p(t float64) float64 {
	if math.Abs(t) > 0.005 {
		return logGamma(1 + t)
	}

	zeta := [...]float64{1.6449340668482264, 1.2020569031595943, 1.0823232337111382,
		1.0369277551433699, 1.0173430619844491, 1.0083492773819228, 1.0040773561979443}
	sum := 0.0
	for i := len(zeta) - 1; i >= 0; i-- {
		sum = zeta[i]/float64(i+2) - t*sum
	}
	return t * (t*sum - eulerGamma)
}

// stirlingRest returns what Stirling's formula leaves out, ln Γ(a) − ((a − ½) ln a − a + ln √(2π)).
func stirlingRest(a float64) float64 {
	if a < 20 {
		return logGamma(a) - (a-0.5)*math.Log(a) + a - gauss.LogSqrt2Pi
	}
	r := 1 / (a * a) // Stirling's series, DLMF 5.11.1
	return (1.0/12 - r*(1.0/360-r*(1.0/1260-r*(1.0/1680-r/1188)))) / a
}

// incompleteGamma returns the tails of the gamma law at x = a·exp(t), and the
// log density of t. Measuring from the mean avoids cancellation at large a.
func incompleteGamma(a, t float64) (tails, float64) {
	x := a * math.Exp(t)
	logDensity := gammaLogDensity(a, t)
	if math.IsInf(x, 1) {
		return tails{below: 0, above: -inf}, -inf
	}

	// The lower tail is the series xᵃ·e⁻ˣ/Γ(a) · (1/a + x/(a·(a + 1)) + …).
	if x < a+1 {
		sum, term := 1.0, 1.0
		for n := 1.0; term > 1e-17*sum && n < maxTerms; n++ {
			term *= x / (a + n)
			sum += term
		}
		return fromBelow(logDensity + math.Log(sum/a)), logDensity
	}

	// The upper tail is Legendre's continued fraction.
	fraction := continuedFraction(x+1-a, func(n float64) (float64, float64) { return n * (a - n), x + 2*n + 1 - a })
	return fromAbove(logDensity - math.Log(fraction)), logDensity
}

// gammaLogDensity returns ln(xᵃ·e⁻ˣ/Γ(a)) at x = a·exp(t), which is the log density of t.
func gammaLogDensity(a, t float64) float64 {
	return a*(t-math.Expm1(t)) + 0.5*math.Log(a) - gauss.LogSqrt2Pi - stirlingRest(a)
}

// incompleteBeta returns the tails of the beta law at x = 1/(1 + exp(−t)), and the log density of t.
func incompleteBeta(a, b, t float64) (tails, float64) {
	logX := -logSum(0, -t)
	logRest := -logSum(0, t) // ln(1 − x)
	logDensity := a*logX + b*logRest - logBeta(a, b)

	// The fraction converges quickly below this x. Above it, Iₓ(a, b) = 1 − I₁₋ₓ(b, a).
	x := math.Exp(logX)
	if x < (a+1)/(a+b+2) {
		return fromBelow(logDensity - math.Log(a*betaFraction(a, b, x))), logDensity
	}
	return fromAbove(logDensity - math.Log(b*betaFraction(b, a, math.Exp(logRest)))), logDensity
}

// logBeta returns ln B(a, b), without cancellation if one argument is far larger.
func logBeta(a, b float64) float64 {
	return gauss.LogSqrt2Pi - (a-0.5)*math.Log1p(b/a) - (b-0.5)*math.Log1p(a/b) - 0.5*math.Log(a+b) +
		stirlingRest(a) + stirlingRest(b) - stirlingRest(a+b)
}

// betaFraction is the continued fraction of the incomplete beta function, DLMF 8.17.22.
func betaFraction(a, b, x float64) float64 {
	return continuedFraction(1, func(n float64) (float64, float64) {
		m := math.Floor(n / 2)
		if n == 2*m {
			return m * (b - m) * x / ((a + n - 1) * (a + n)), 1
		}
		return -(a + m) * (a + b + m) * x / ((a + n - 1) * (a + n)), 1
	})
}

// continuedFraction evaluates first + a₁/(b₁ + a₂/(b₂ + …)) by the method of Lentz (1976).
func continuedFraction(first float64, term func(n float64) (a, b float64)) float64 {
	awayFromZero := func(x float64) float64 { return math.Copysign(max(math.Abs(x), 1e-300), x) }
	value := awayFromZero(first)
	c := value // the ratio of successive numerators
	d := 0.0   // and the inverse ratio of successive denominators

	// Odd and even terms can differ greatly in size, so both must have died out.
	negligibleTerms := 0
	for n := 1.0; n < maxTerms && negligibleTerms < 2; n++ {
		a, b := term(n)
		c = awayFromZero(b + a/c)
		d = 1 / awayFromZero(b+a*d)
		value *= c * d

		if math.Abs(c*d-1) > 4e-16 {
			negligibleTerms = 0
		} else {
			negligibleTerms++
		}
	}
	return value
}
