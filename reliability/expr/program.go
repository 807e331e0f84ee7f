package expr

import (
	"math"
	"slices"
)

// An opcode says what an instruction does. The opcodes are in the order of their number of operands.
type opcode uint8

const (
	opConstant opcode = iota
	opInput
	// One operand.
	opNeg
	opSqrt
	opExp
	opLn
	opLog10
	opSin
	opCos
	opTan
	opAsin
	opAcos
	opAtan
	opGamma
	opAbs
	// Two operands.
	opAdd
	opSub
	opMul
	opDiv
	opPow
	opGammaLower
	opGammaUpper
	opMin
	opMax
	opLess
	opAtMost
	opGreater
	opAtLeast
	opEqual
	opUnequal
	// Three operands.
	opIf
)

// arity returns the number of operands.
func (op opcode) arity() int {
	switch {
	case op < opNeg:
		return 0
	case op < opAdd:
		return 1
	case op < opIf:
		return 2
	}
	return 3
}

func (op opcode) isComparison() bool { return op >= opLess && op <= opUnequal }

// An instruction's operands are the positions of earlier instructions.
// An input has its position among the inputs in a, and a constant has its bits in a and b.
type instruction struct {
	op      opcode
	a, b, c int32
}

// operands returns pointers to the operands that the instruction uses.
func (in *instruction) operands() []*int32 { return []*int32{&in.a, &in.b, &in.c}[:in.op.arity()] }

// constant returns the value of a constant.
func (in instruction) constant() float64 {
	return math.Float64frombits(uint64(uint32(in.a))<<32 | uint64(uint32(in.b)))
}

// A Program is a compiled formula. It is immutable and safe for concurrent use.
type Program struct {
	// code has the inputs first, in the order of their positions, then the constants, and then the operations.
	code   []instruction
	inputs []int
	// constants repeats the values of those instructions, so that they are loaded in one go.
	constants []float64
}

// with returns the program with other operations.
func (p *Program) with(code []instruction) *Program {
	return &Program{code: code, inputs: p.inputs, constants: p.constants}
}

// Inputs returns the positions of the inputs that the program reads, in ascending order.
func (p *Program) Inputs() []int { return slices.Clone(p.inputs) }

// ScratchSize returns the length of the scratch slice that Eval and Gradient need.
func (p *Program) ScratchSize() int { return 2 * len(p.code) }

// Eval returns the formula's value, which is NaN where it is undefined. The
// branch of an if that is not taken may be undefined.
func (p *Program) Eval(inputs, scratch []float64) float64 {
	code := p.code
	v := scratch[:len(code)] // the value of each instruction
	for i, position := range p.inputs {
		v[i] = inputs[position]
	}
	i := len(p.inputs)
	for _, constant := range p.constants {
		v[i] = constant
		i++
	}

	for ; i < len(code); i++ {
		// A short switch is quicker than the jump of a long one, and these three are most of any formula.
		in := &code[i]
		switch in.op {
		case opMul:
			v[i] = v[in.a] * v[in.b]
		case opAdd:
			v[i] = v[in.a] + v[in.b]
		case opSub:
			v[i] = v[in.a] - v[in.b]
		default:
			v[i] = in.apply(v)
		}
	}
	return v[len(v)-1]
}

// apply returns the result of an operation on earlier values.
func (in *instruction) apply(v []float64) float64 {
	switch in.op {
	case opAdd:
		return v[in.a] + v[in.b]
	case opSub:
		return v[in.a] - v[in.b]
	case opMul:
		return v[in.a] * v[in.b]
	case opDiv:
		return v[in.a] / v[in.b]
	case opPow:
		return math.Pow(v[in.a], v[in.b])
	case opGammaLower, opGammaUpper:
		return incompleteGamma(in.op, v[in.a], v[in.b])
	case opMin:
		return min(v[in.a], v[in.b])
	case opMax:
		return max(v[in.a], v[in.b])
	case opLess, opAtMost, opGreater, opAtLeast, opEqual, opUnequal:
		return compare(in.op, v[in.a], v[in.b])
	case opIf:
		return v[in.taken(v)]
	}
	return function(in.op, v[in.a])
}

// taken returns the branch that an if takes, or its condition if that is undefined.
func (in instruction) taken(v []float64) int32 {
	switch v[in.a] {
	case 1:
		return in.b
	case 0:
		return in.c
	}
	return in.a
}

// compare treats numbers that agree to 14 digits as equal, as a spreadsheet
// nearly does: the 0.30000000000000004 of 0.1*3 must not pass for more than 0.3.
func compare(op opcode, a, b float64) float64 {
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}

	equal := a == b || math.Abs(a-b) < 1e-14*min(math.Abs(a), math.Abs(b))
	var holds bool
	switch {
	case equal:
		holds = op == opAtMost || op == opAtLeast || op == opEqual
	case a < b:
		holds = op == opLess || op == opAtMost || op == opUnequal
	default:
		holds = op == opGreater || op == opAtLeast || op == opUnequal
	}
	if holds {
		return 1
	}
	return 0
}

// function applies an operation that has one operand.
func function(op opcode, x float64) float64 {
	switch op {
	case opNeg:
		return -x
	case opSqrt:
		return math.Sqrt(x)
	case opExp:
		return math.Exp(x)
	case opLn:
		return math.Log(x)
	case opLog10:
		return math.Log10(x)
	case opSin:
		return math.Sin(x)
	case opCos:
		return math.Cos(x)
	case opTan:
		return math.Tan(x)
	case opAsin:
		return math.Asin(x)
	case opAcos:
		return math.Acos(x)
	case opAtan:
		return math.Atan(x)
	case opGamma:
		return gamma(x)
	}
	return math.Abs(x)
}
