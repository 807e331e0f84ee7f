package expr

import "math"

// LowerBound returns a number that the formula cannot go below while each input
// lies between its elements of lo and hi. It is NaN where the formula may be undefined.
func (p *Program) LowerBound(lo, hi, scratch []float64) float64 {
	n := len(p.code)
	low := scratch[:n]
	high := scratch[n : 2*n]
	for i, in := range p.code {
		switch in.op {
		case opConstant:
			low[i], high[i] = in.constant(), in.constant()
		case opInput:
			low[i], high[i] = lo[in.a], hi[in.a]
		case opIf:
			low[i] = min(low[in.b], low[in.c])
			high[i] = max(high[in.b], high[in.c])
		default:
			low[i], high[i] = in.bounds(low[in.a], high[in.a], low[in.b], high[in.b])
		}

		hasUndefinedCondition := in.op == opIf && math.IsNaN(low[in.a])
		if math.IsNaN(low[i]) || math.IsNaN(high[i]) || hasUndefinedCondition {
			low[i], high[i] = math.NaN(), math.NaN()
		}
	}
	return low[n-1]
}

// bounds is interval arithmetic (Moore 1966), for a first operand from a to b and a second from c to d.
// It gives NaN where it knows no bounds.
func (in instruction) bounds(a, b, c, d float64) (lo, hi float64) {
	corners := func(w, x, y, z float64) (lo, hi float64) { return min(w, x, y, z), max(w, x, y, z) }
	op := in.op
	switch {
	case op == opAdd:
		return a + c, b + d
	case op == opSub:
		return a - d, b - c
	case op == opNeg:
		return -b, -a
	case op == opAbs:
		return max(a, -b, 0), max(-a, b)
	case op == opMul && in.a == in.b: // a square
		least := max(a, -b, 0)
		return least * least, max(a*a, b*b)
	case op == opMul:
		return corners(a*c, a*d, b*c, b*d)
	case op == opDiv && (c > 0 || d < 0):
		return corners(a/c, a/d, b/c, b/d)
	case op == opPow && (a > 0 || (a == 0 && c > 0) || (a == b && c == d)):
		return corners(math.Pow(a, c), math.Pow(a, d), math.Pow(b, c), math.Pow(b, d))
	case op == opMin:
		return min(a, c), min(b, d)
	case op == opMax:
		return max(a, c), max(b, d)
	case op.isComparison() && !math.IsNaN(a+b+c+d):
		return 0, 1
	case op.isIncreasing() || (op.arity() == 1 && a == b):
		return function(op, a), function(op, b)
	}
	return math.NaN(), math.NaN()
}

// isIncreasing reports whether a function of one operand rises over its whole domain.
func (op opcode) isIncreasing() bool {
	return op == opSqrt || op == opExp || op == opLn || op == opLog10 || op == opAtan
}
