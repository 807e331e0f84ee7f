package formula

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// functions are the operations with one operand.
var functions = map[string]func(float64) float64{
	"neg":     func(x float64) float64 { return -x },
	"sqrt":    math.Sqrt,
	"exp":     math.Exp,
	"ln":      math.Log,
	"log10":   math.Log10,
	"abs":     math.Abs,
	"sin":     math.Sin,
	"cos":     math.Cos,
	"tan":     math.Tan,
	"asin":    math.Asin,
	"acos":    math.Acos,
	"atan":    math.Atan,
	"gammaln": gammaLn,
}

// gammaLn is ln Γ(x), which a spreadsheet has only for a positive x.
func gammaLn(x float64) float64 {
	if x <= 0 {
		return math.NaN()
	}
	return math.Log(math.Gamma(x))
}

// Value returns NaN where a spreadsheet shows an error.
func (t *Term) Value(factors []float64, z float64) float64 {
	switch t.operation {
	case numberLeaf:
		return t.number
	case factorLeaf:
		return factors[int(t.number)]
	case zLeaf:
		return z
	}

	value := t.operands[0].Value(factors, z)
	switch {
	case math.IsNaN(value):
		return value
	case t.operation == "if":
		branch := t.operands[2-int(value)] // the condition is 1 or 0
		value = branch.Value(factors, z)
	case len(t.operands) == 1:
		value = functions[t.operation](value)
	default:
		for _, operand := range t.operands[1:] {
			value = combine(t.operation, value, operand.Value(factors, z))
		}
	}

	if math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}

// combine returns the value of an operation on two numbers.
func combine(operation string, a, b float64) float64 {
	switch operation {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return a / b
	case "^":
		return math.Pow(a, b)
	case gammaDist:
		if a >= 0 && b > 0 {
			return mathext.GammaIncReg(b, a)
		}
		return math.NaN()
	case "min":
		return min(a, b)
	case "max":
		return max(a, b)
	}

	zeroOrNaN := 0 * (a + b) // an error on either side is passed on
	if holds(operation, a, b) {
		return 1 + zeroOrNaN
	}
	return zeroOrNaN
}

// holds compares as a spreadsheet does, which takes numbers as equal if they differ only in the last digits.
func holds(comparison string, a, b float64) bool {
	const tolerance = 1e-14

	if math.Abs(a-b) <= tolerance*min(math.Abs(a), math.Abs(b)) {
		return comparison == "<=" || comparison == ">=" || comparison == "=="
	}

	switch comparison {
	case "<", "<=":
		return a < b
	case ">", ">=":
		return a > b
	}
	return comparison == "!=" && a != b
}
