package expr

import "slices"

// Branches returns at most limit programs that each follow one side of one abs,
// min, max or if, or that are zero where the condition of an if changes. Only
// terms that depend on an input for which varies is true are considered.
//
// A search that follows the formula's slope never sees a branch that is not
// active where it stands; searching each branch shows it where to look.
func (p *Program) Branches(varies func(input int) bool, limit int) []*Program {
	var branches []*Program
	degrees := p.degrees(varies)
	for i := len(p.code) - 1; i >= 0 && len(branches) < limit; i-- {
		if degrees[i] == constantDegree {
			continue
		}
		bothSides := func(first, second instruction) {
			branches = append(branches, p.forced(i, first), p.forced(i, second))
		}

		in := p.code[i]
		switch {
		case in.op == opAbs:
			bothSides(copyOf(in.a), instruction{op: opNeg, a: in.a})
		case in.op == opMin || in.op == opMax:
			bothSides(copyOf(in.a), copyOf(in.b))
		case in.op == opIf && degrees[in.a] != constantDegree:
			bothSides(copyOf(in.b), copyOf(in.c))
		case in.op.isComparison():
			// The rest stays in place so that every input still gets its derivative.
			code := append(slices.Clone(p.code), instruction{op: opSub, a: in.a, b: in.b})
			branches = append(branches, p.with(code))
		}
	}
	return branches[:min(len(branches), limit)]
}

// copyOf returns an instruction that repeats the value at a position, as max(x, x).
func copyOf(i int32) instruction { return instruction{op: opMax, a: i, b: i} }

// forced replaces the instruction at a position, and makes each later choice take the side that leads to it.
func (p *Program) forced(position int, replacement instruction) *Program {
	code := slices.Clone(p.code)
	code[position] = replacement

	dependsOnIt := make([]bool, len(code))
	dependsOnIt[position] = true
	for i := position + 1; i < len(code); i++ {
		in := code[i]
		for _, operand := range in.operands() {
			dependsOnIt[i] = dependsOnIt[i] || dependsOnIt[*operand]
		}

		var first, second int32
		switch in.op {
		case opMin, opMax:
			first, second = in.a, in.b
		case opIf:
			first, second = in.b, in.c
		default:
			continue
		}
		if dependsOnIt[first] && !dependsOnIt[second] {
			code[i] = copyOf(first)
		} else if dependsOnIt[second] && !dependsOnIt[first] {
			code[i] = copyOf(second)
		}
	}
	return p.with(code)
}

// maxBreaks bounds the number of jumps, and that of poles.
const maxBreaks = 64

// Breaks returns programs that are zero where the formula may jump (the conditions
// of if) or have a pole (its divisors), as functions of the inputs for which varies is true.
func (p *Program) Breaks(varies func(input int) bool) (jumps, poles []*Program) {
	degrees := p.degrees(varies)
	for i, in := range p.code {
		endingWith := func(last instruction) *Program { return p.with(append(p.code[:i:i], last)) }
		isJump := in.op.isComparison() && degrees[i] != constantDegree
		isPole := in.op == opDiv && degrees[in.b] != constantDegree && p.code[in.b].op != opInput
		switch {
		case isJump && len(jumps) < maxBreaks:
			jumps = append(jumps, endingWith(instruction{op: opSub, a: in.a, b: in.b}))
		case isPole && len(poles) < maxBreaks:
			poles = append(poles, endingWith(copyOf(in.b)))
		}
	}
	return jumps, poles
}
