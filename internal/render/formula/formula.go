// Package formula builds spreadsheet formulas of some factors and of z, and computes them as a spreadsheet would.
package formula

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// A Term is immutable. Its operations are those of [expr.Fold].
type Term struct {
	operation string // or one of the three below
	number    float64
	operands  []*Term
	size      int
	hasZ      bool
}

const numberLeaf, factorLeaf, zLeaf = "number", "factor", "z"

// gammaShare of x and a is the lower incomplete gamma function over Γ(a).
const gammaShare = "gammadist"

// Z is the design variable.
var Z = &Term{operation: zLeaf, size: 1, hasZ: true}

// Number returns a constant.
func Number(value float64) *Term { return &Term{operation: numberLeaf, number: value, size: 1} }

// Factor returns the factor at a place.
func Factor(place int) *Term { return &Term{operation: factorLeaf, number: float64(place), size: 1} }

// IsTooLong reports whether the term may not fit into the 8,192 characters of a cell.
func (t *Term) IsTooLong() bool { return t.size > 500 }

// Size counts the numbers, names and operations.
func (t *Term) Size() int { return t.size }

// IsNumber reports whether the term is a constant.
func (t *Term) IsNumber() bool { return t.operation == numberLeaf }

func (t *Term) is(value float64) bool { return t.IsNumber() && t.number == value }

func (t *Term) equals(other *Term) bool {
	return t == other || (t.size == other.size && !t.IsTooLong() && t.operation == other.operation && t.number == other.number && slices.EqualFunc(t.operands, other.operands, (*Term).equals))
}

// Apply returns an operation on some terms, with what is constant worked out.
func Apply(operation string, operands ...*Term) *Term {
	switch operation { // Excel 2016 and LibreOffice share only these two of the gamma functions
	case "gamma":
		return Apply("exp", Apply("gammaln", operands[0]))
	case "gamma_lower":
		return Apply("*", Apply("gamma", operands[0]), Apply(gammaShare, operands[1], operands[0]))
	case "gamma_upper":
		return Apply("*", Apply("gamma", operands[0]), Apply("-", Number(1), Apply(gammaShare, operands[1], operands[0])))
	case "min", "max":
		if operands = distinct(operation, operands); len(operands) == 1 {
			return operands[0]
		}
	}
	t := &Term{operation: operation, operands: operands, size: 1}
	for _, operand := range operands {
		t.size, t.hasZ = min(t.size+operand.size, math.MaxInt32/2), t.hasZ || operand.hasZ
	}
	if !slices.ContainsFunc(operands, func(operand *Term) bool { return !operand.IsNumber() }) {
		return Number(t.Value(nil, 0))
	}
	if simpler := t.simplified(); simpler != nil {
		return simpler
	}
	return t
}

func distinct(operation string, operands []*Term) (all []*Term) {
	for _, operand := range operands {
		parts := []*Term{operand}
		if operand.operation == operation {
			parts = operand.operands
		}
		for _, part := range parts {
			if !slices.ContainsFunc(all, part.equals) {
				all = append(all, part)
			}
		}
	}
	return all
}

func (t *Term) simplified() *Term {
	a, b := t.operands[0], t.operands[len(t.operands)-1]
	switch operation := t.operation; {
	case operation == "if" && a.is(1):
		return t.operands[1]
	case operation == "if" && a.is(0), operation == "+" && a.is(0), operation == "*" && (a.is(1) || b.is(0)):
		return b
	case (operation == "+" || operation == "-") && b.is(0), (operation == "*" || operation == "/") && (b.is(1) || a.is(0)), operation == "^" && b.is(1):
		return a
	case operation == "-" && a.is(0):
		return Apply("neg", b)
	case operation == "neg" && a.operation == "neg":
		return a.operands[0]
	case operation == "*" && b.IsNumber():
		return Apply("*", b, a)
	case operation == "*" && a.IsNumber() && b.operation == "*" && b.operands[0].IsNumber():
		return Apply("*", Number(a.number*b.operands[0].number), b.operands[1])
	}
	return nil
}

var functions = map[string]func(float64) float64{"neg": func(x float64) float64 { return -x }, "sqrt": math.Sqrt, "exp": math.Exp, "ln": math.Log,
	"log10": math.Log10, "abs": math.Abs, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"gammaln": func(x float64) float64 { return math.Log(math.Gamma(x)) + 0*math.Log(x) }}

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
	case t.operation == "if":
		value = t.operands[2-int(value)].Value(factors, z)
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
	case gammaShare:
		if !(a >= 0 && b > 0) {
			return math.NaN()
		}
		return mathext.GammaIncReg(b, a)
	case "min":
		return min(a, b)
	case "max":
		return max(a, b)
	}
	holds := (a < b && operation[0] == '<') || (a > b && operation[0] == '>') || (a != b && operation == "!=")
	if math.Abs(a-b) <= 1e-14*min(math.Abs(a), math.Abs(b)) {
		holds = operation == "<=" || operation == ">=" || operation == "=="
	}
	if holds {
		return 1 + 0*(a+b)
	}
	return 0 * (a + b)
}

// Line returns a and b such that the term is a + b·z, or false if it is no such line.
func (t *Term) Line() (a, b *Term, ok bool) {
	switch {
	case !t.hasZ:
		return t, Number(0), true
	case t == Z:
		return Number(0), Number(1), true
	}
	var as, bs []*Term
	for _, operand := range t.operands {
		a, b, ok := operand.Line()
		if !ok {
			return nil, nil, false
		}
		as, bs = append(as, a), append(bs, b)
	}
	switch first, last := t.operands[0], t.operands[len(t.operands)-1]; {
	case t.operation == "+" || t.operation == "-" || t.operation == "neg":
	case (t.operation == "*" || t.operation == "/") && !last.hasZ:
		bs[1] = last
	case (t.operation == "*" || t.operation == "if") && !first.hasZ:
		bs[0] = first
	default:
		return nil, nil, false
	}
	return Apply(t.operation, as...), Apply(t.operation, bs...), true
}
