// Package formula builds spreadsheet formulas of some factors and of z, and computes them as a spreadsheet would.
package formula

import (
	"math"
	"slices"
)

// A Term is a formula as a tree. It is immutable. Its operations are those of [expr.Fold].
type Term struct {
	operation string  // or the kind of a leaf
	number    float64 // a constant's value, or a factor's index
	operands  []*Term
	size      int
	hasZ      bool
}

// The kinds of leaf.
const (
	numberLeaf = "number"
	factorLeaf = "factor"
	zLeaf      = "z"
)

// gammaDist of x and a is the regularised lower incomplete gamma function, γ(a, x) / Γ(a).
const gammaDist = "gammadist"

const (
	// mostInACell is the largest size that is worth writing out. Its text may still be too long for a cell.
	mostInACell = 500
	// mostCounted keeps a size from overflowing. Terms share their operands, so it can double with each operation.
	mostCounted = math.MaxInt32 / 2
)

// Z is the design variable.
var Z = &Term{operation: zLeaf, size: 1, hasZ: true}

// Number returns a constant.
func Number(value float64) *Term { return &Term{operation: numberLeaf, number: value, size: 1} }

// Factor returns the factor at a place.
func Factor(place int) *Term { return &Term{operation: factorLeaf, number: float64(place), size: 1} }

// IsTooLong reports whether the term is too large to be tried in a cell. For any other, [FitsACell] decides.
func (t *Term) IsTooLong() bool { return t.size > mostInACell }

// Size counts the numbers, names and operations.
func (t *Term) Size() int { return t.size }

// IsNumber reports whether the term is a constant.
func (t *Term) IsNumber() bool { return t.operation == numberLeaf }

// is reports whether the term is a given constant.
func (t *Term) is(value float64) bool { return t.IsNumber() && t.number == value }

// equals does not look into terms that are too long to be used.
func (t *Term) equals(other *Term) bool {
	if t == other {
		return true
	}
	if t.size != other.size || t.IsTooLong() || t.operation != other.operation || t.number != other.number {
		return false
	}
	return slices.EqualFunc(t.operands, other.operands, (*Term).equals)
}

// Apply returns an operation on some terms, with what is constant worked out.
func Apply(operation string, operands ...*Term) *Term {
	// Of the gamma functions, Excel 2016 and LibreOffice share only GAMMALN and GAMMADIST.
	switch operation {
	case "gamma":
		return Apply("exp", Apply("gammaln", operands[0]))
	case "gamma_lower":
		a, x := operands[0], operands[1]
		return Apply("*", Apply("gamma", a), Apply(gammaDist, x, a))
	case "gamma_upper":
		a, x := operands[0], operands[1]
		return Apply("*", Apply("gamma", a), Apply("-", Number(1), Apply(gammaDist, x, a)))
	case "min", "max":
		operands = flattened(operation, operands)
		if len(operands) == 1 {
			return operands[0]
		}
	}

	t := &Term{operation: operation, operands: operands, size: 1}
	isConstant := true
	for _, operand := range operands {
		t.size = min(t.size+operand.size, mostCounted)
		t.hasZ = t.hasZ || operand.hasZ
		isConstant = isConstant && operand.IsNumber()
	}

	if isConstant {
		return Number(t.Value(nil, 0))
	}
	return t.simplified()
}

// flattened returns the operands of a min or a max, with those of any nested one, and each only once.
func flattened(operation string, operands []*Term) []*Term {
	var all []*Term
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

// simplified drops an operation that does nothing, such as x + 0. It returns the term itself if there is none.
func (t *Term) simplified() *Term {
	first := t.operands[0]
	last := t.operands[len(t.operands)-1]

	switch t.operation {
	case "if":
		if first.is(1) {
			return t.operands[1]
		}
		if first.is(0) {
			return last
		}
	case "+":
		if first.is(0) {
			return last
		}
		if last.is(0) {
			return first
		}
	case "-":
		if last.is(0) {
			return first
		}
		if first.is(0) {
			return Apply("neg", last)
		}
	case "*":
		return t.simplifiedProduct()
	case "/":
		if last.is(1) || first.is(0) {
			return first
		}
	case "^":
		if last.is(1) {
			return first
		}
	case "neg":
		if first.operation == "neg" {
			return first.operands[0]
		}
	}
	return t
}

// simplifiedProduct also gathers the constants in front, so that 2·(x·3) becomes 6·x.
func (t *Term) simplifiedProduct() *Term {
	a := t.operands[0]
	b := t.operands[len(t.operands)-1]

	switch {
	case a.is(1) || b.is(0):
		return b
	case b.is(1) || a.is(0):
		return a
	case b.IsNumber():
		return Apply("*", b, a)
	case a.IsNumber() && b.operation == "*" && b.operands[0].IsNumber():
		return Apply("*", Number(a.number*b.operands[0].number), b.operands[1])
	}
	return t
}

// Line returns a and b such that the term is a + b·z, or false if it is no such line.
func (t *Term) Line() (a, b *Term, ok bool) {
	switch {
	case !t.hasZ:
		return t, Number(0), true
	case t == Z:
		return Number(0), Number(1), true
	}

	var intercepts, slopes []*Term
	for _, operand := range t.operands {
		intercept, slope, isLine := operand.Line()
		if !isLine {
			return nil, nil, false
		}
		intercepts = append(intercepts, intercept)
		slopes = append(slopes, slope)
	}

	// A multiplier, a divisor or a condition that is free of z acts on the slope as it does on the intercept.
	first := t.operands[0]
	last := t.operands[len(t.operands)-1]
	switch {
	case t.operation == "+" || t.operation == "-" || t.operation == "neg":
	case (t.operation == "*" || t.operation == "/") && !last.hasZ:
		slopes[1] = last
	case (t.operation == "*" || t.operation == "if") && !first.hasZ:
		slopes[0] = first
	default:
		return nil, nil, false
	}
	return Apply(t.operation, intercepts...), Apply(t.operation, slopes...), true
}
