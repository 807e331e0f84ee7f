package expr

// A degree says how a term depends on the inputs that vary. The degree of a product is the sum of its factors'.
type degree uint8

const (
	constantDegree degree = iota
	linearDegree
	nonlinearDegree
)

// IsSmooth reports whether the formula is free of abs, min, max and if in
// every term that depends on an input for which varies is true.
func (p *Program) IsSmooth(varies func(input int) bool) bool {
	degrees := p.degrees(varies)
	for i, in := range p.code {
		isKinkOrJump := in.op == opAbs || in.op == opMin || in.op == opMax || in.op.isComparison()
		if isKinkOrJump && degrees[i] != constantDegree {
			return false
		}
	}
	return true
}

// IsLinear reports whether the formula, as written, is a constant plus a linear
// function of the inputs for which varies is true.
func (p *Program) IsLinear(varies func(input int) bool) bool {
	return p.degrees(varies)[len(p.code)-1] <= linearDegree
}

// degrees returns the degree of each instruction's value.
func (p *Program) degrees(varies func(input int) bool) []degree {
	d := make([]degree, len(p.code))
	for i, in := range p.code {
		switch in.op {
		case opInput:
			if varies(int(in.a)) {
				d[i] = linearDegree
			}
		case opNeg:
			d[i] = d[in.a]
		case opAdd, opSub:
			d[i] = max(d[in.a], d[in.b])
		case opMul:
			d[i] = min(d[in.a]+d[in.b], nonlinearDegree)
		case opDiv:
			d[i] = d[in.a]
			if d[in.b] != constantDegree {
				d[i] = nonlinearDegree
			}
		case opIf:
			d[i] = max(d[in.a], d[in.b], d[in.c])
		default:
			for _, operand := range in.operands() {
				if d[*operand] != constantDegree {
					d[i] = nonlinearDegree
				}
			}
		}
	}
	return d
}
