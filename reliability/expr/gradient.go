package expr

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Gradient returns the formula's value, and stores its derivative by each input
// that it reads at the same position of gradient; other elements are left as
// they are. At a kink it gives the derivative on one side.
//
// It is automatic differentiation in reverse mode (Griewank and Walther 2008),
// so all derivatives cost about two evaluations.
func (p *Program) Gradient(inputs, gradient, scratch []float64) float64 {
	value := p.Eval(inputs, scratch)

	// The adjoint of an instruction is the derivative of the formula by its value.
	// By the chain rule, each instruction adds its own to those of its operands.
	n := len(p.code)
	v := scratch[:n]
	adjoint := scratch[n : 2*n]
	clear(adjoint)
	adjoint[n-1] = 1
	for i := n - 1; i >= len(p.inputs)+len(p.constants); i-- {
		in := &p.code[i]
		w := adjoint[i]
		switch {
		case w == 0: // also keeps the NaN of a branch not taken out of the sums
		case in.op == opMul:
			adjoint[in.a] += times(w, v[in.b])
			adjoint[in.b] += times(w, v[in.a])
		case in.op == opAdd:
			adjoint[in.a] += w
			adjoint[in.b] += w
		case in.op == opSub:
			adjoint[in.a] += w
			adjoint[in.b] -= w
		default:
			in.passBack(w, v[i], v, adjoint)
		}
	}

	for i, position := range p.inputs {
		gradient[position] = adjoint[i]
	}
	return value
}

// passBack adds the adjoint w of one of the rarer operations, which has the given value, to those of its operands.
func (in *instruction) passBack(w, value float64, v, adjoint []float64) {
	switch in.op {
	case opLess, opAtMost, opGreater, opAtLeast, opEqual, opUnequal: // a step has no slope
	case opDiv:
		adjoint[in.a] += w / v[in.b]
		adjoint[in.b] -= times(w, value/v[in.b])
	case opPow:
		byBase, byExponent := powerSlopes(v[in.a], v[in.b], value)
		adjoint[in.a] += times(w, byBase)
		adjoint[in.b] += times(w, byExponent)
	case opGammaLower, opGammaUpper:
		byA, byX := incompleteGammaSlopes(in.op, v[in.a], v[in.b])
		adjoint[in.a] += times(w, byA)
		adjoint[in.b] += times(w, byX)
	case opMin, opMax:
		if value == v[in.a] {
			adjoint[in.a] += w
		} else {
			adjoint[in.b] += w
		}
	case opIf:
		adjoint[in.taken(v)] += w
	default:
		adjoint[in.a] += times(w, slope(in.op, v[in.a], value))
	}
}

// times lets a zero win over an infinite adjoint, so that sqrt(a*X) with a = 0 does not depend on X.
func times(adjoint, partial float64) float64 {
	if partial == 0 {
		return 0
	}
	return adjoint * partial
}

// powerSlopes returns the derivatives of aᵇ, which are b·aᵇ/a and aᵇ·ln a.
func powerSlopes(base, exponent, value float64) (byBase, byExponent float64) {
	switch {
	case exponent == 0:
		return 0, math.Log(base)
	case base == 0:
		return exponent * math.Pow(base, exponent-1), 0
	}
	return exponent * value / base, value * math.Log(base)
}

// slope returns the derivative of a function that has the given value at x.
func slope(op opcode, x, value float64) float64 {
	switch op {
	case opNeg:
		return -1
	case opSqrt:
		return 0.5 / value
	case opExp:
		return value
	case opLn:
		return 1 / x
	case opLog10:
		return 1 / (x * math.Ln10)
	case opSin:
		return math.Cos(x)
	case opCos:
		return -math.Sin(x)
	case opTan:
		return 1 + value*value
	case opAsin:
		return 1 / math.Sqrt(1-x*x)
	case opAcos:
		return -1 / math.Sqrt(1-x*x)
	case opAtan:
		return 1 / (1 + x*x)
	case opGamma:
		return value * mathext.Digamma(x)
	}
	return math.Copysign(1, x)
}
