package expr

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// gammaFunctions are no reserved words, since gamma is the natural name of a factor.
// They are functions only before a bracket.
var gammaFunctions = map[string]opcode{
	"gamma":       opGamma,
	"Γ":           opGamma,
	"gamma_lower": opGammaLower,
	"gamma_upper": opGammaUpper,
}

// gamma is Γ(x), which is taken as undefined unless x is positive.
func gamma(x float64) float64 {
	if !(x > 0) {
		return math.NaN()
	}
	return math.Gamma(x)
}

// incompleteGamma is the integral of t^(a−1)·e^(−t) from 0 to x, or from x to infinity. It is not divided by Γ(a).
func incompleteGamma(op opcode, a, x float64) float64 {
	whole := gamma(a)
	switch {
	case !(whole < math.Inf(1) && x >= 0):
		return math.NaN()
	case math.IsInf(x, 1) && op == opGammaLower:
		return whole
	case math.IsInf(x, 1):
		return 0
	case op == opGammaLower:
		return whole * mathext.GammaIncReg(a, x)
	}
	return whole * mathext.GammaIncRegComp(a, x)
}

// incompleteGammaSlopes returns the derivatives of incompleteGamma. That by x is ±x^(a−1)·e^(−x).
// That by a has no closed form, and is a central difference.
func incompleteGammaSlopes(op opcode, a, x float64) (byA, byX float64) {
	step := 1e-5 * min(a, 1)
	byA = (incompleteGamma(op, a+step, x) - incompleteGamma(op, a-step, x)) / (2 * step)

	decay := math.Exp(-x)
	if decay > 0 {
		byX = math.Pow(x, a-1) * decay
	}
	if op == opGammaUpper {
		return byA, -byX
	}
	return byA, byX
}
