package expr

import "slices"

// maxChoices is the number of bits in the sides of a piece. Any further choices stay in its formula.
const maxChoices = 64

// Piece returns one smooth piece of the formula, in which the side of every choice is fixed. The choices are the abs,
// min, max and inequalities that depend on an input for which varies is true, the inner ones first. Bit k of sides is
// 0 if choice k takes its first argument (or its argument is positive, or it holds), and 1 if it takes the other side.
//
// The piece equals the formula where every margin is 0 or less. Margin k depends only on the bits up to k.
func (p *Program) Piece(varies func(input int) bool, sides uint64) (piece *Program, margins []*Program) {
	degrees := p.degrees(varies)
	code := slices.Clone(p.code)
	for i, in := range p.code {
		if degrees[i] == constantDegree || len(margins) == maxChoices {
			continue
		}
		takesFirst := sides>>len(margins)&1 == 0
		if result, margin, isChoice := in.side(takesFirst); isChoice {
			margins = append(margins, p.with(append(code[:i:i], margin)))
			code[i] = result
		}
	}
	return p.with(code), margins
}

// side returns what a choice gives on one of its sides, and a margin that is 0 or less there.
func (in instruction) side(takesFirst bool) (result, margin instruction, isChoice bool) {
	var (
		aIsLess  = instruction{op: opSub, a: in.a, b: in.b}
		bIsLess  = instruction{op: opSub, a: in.b, b: in.a}
		minusA   = instruction{op: opNeg, a: in.a}
		holds    = instruction{op: opEqual, a: in.a, b: in.a}
		isUntrue = instruction{op: opUnequal, a: in.a, b: in.a}
		results  [2]instruction
		margins  [2]instruction
	)
	switch in.op {
	case opAbs:
		results, margins = [2]instruction{copyOf(in.a), minusA}, [2]instruction{minusA, copyOf(in.a)}
	case opMin:
		results, margins = [2]instruction{copyOf(in.a), copyOf(in.b)}, [2]instruction{aIsLess, bIsLess}
	case opMax:
		results, margins = [2]instruction{copyOf(in.a), copyOf(in.b)}, [2]instruction{bIsLess, aIsLess}
	case opLess, opAtMost:
		results, margins = [2]instruction{holds, isUntrue}, [2]instruction{aIsLess, bIsLess}
	case opGreater, opAtLeast:
		results, margins = [2]instruction{holds, isUntrue}, [2]instruction{bIsLess, aIsLess}
	default:
		return in, in, false
	}
	if takesFirst {
		return results[0], margins[0], true
	}
	return results[1], margins[1], true
}
