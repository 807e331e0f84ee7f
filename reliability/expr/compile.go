package expr

import (
	"errors"
	"math"
	"slices"
	"strings"
)

// longestChain bounds the recursion through formulas that refer to formulas.
const longestChain = 1000

// A Binding is what a name stands for: Formula if that is not nil, and else
// the element Input of the slice that the program is run on.
type Binding struct {
	Input   int
	Formula *Formula
}

// Compile resolves the names of f, and of the formulas that they stand for,
// through lookup. It reports every name that lookup refuses and every cycle,
// each as an [*Error], joined by [errors.Join].
func Compile(f *Formula, lookup func(name string) (Binding, error)) (*Program, error) {
	c := compiler{lookup: lookup, named: map[string]int32{}, shared: map[instruction]int32{}}
	result := c.formula(f)
	if len(c.errs) > 0 {
		return nil, errors.Join(c.errs...)
	}
	return c.program(result), nil
}

// A compiler turns formulas into one list of instructions. Its methods return positions in that list.
type compiler struct {
	lookup func(string) (Binding, error)
	code   []instruction
	shared map[instruction]int32 // where each instruction is, so that none is computed twice
	named  map[string]int32      // where the value of each name is
	chain  []string              // the names being expanded
	errs   []error
}

// formula adds the instructions of f, and returns the position of its value.
func (c *compiler) formula(f *Formula) int32 {
	var stack []int32
	for _, t := range f.terms {
		var result int32
		switch t.op {
		case opConstant:
			result = c.constant(t.number)
		case opInput:
			result = c.name(f, t)
		default:
			c.refuseNamesake(f, t)
			first := len(stack) - t.op.arity()
			result = c.operation(t.op, stack[first:])
			stack = stack[:first]
		}
		stack = append(stack, result)
	}
	return stack[0]
}

// name resolves the name of a term of f, once.
func (c *compiler) name(f *Formula, t term) int32 {
	if result, ok := c.named[t.name]; ok {
		return result
	}

	var result int32
	binding, err := c.lookup(t.name)
	cycleStart := slices.Index(c.chain, t.name)
	switch {
	case err != nil:
		result = c.refuse(f, t, err.Error())
	case binding.Formula == nil:
		result = c.add(instruction{op: opInput, a: int32(binding.Input)})
	case cycleStart >= 0:
		cycle := strings.Join(c.chain[cycleStart:], " → ") + " → " + t.name
		result = c.refuse(f, t, "a definition depends on itself: "+cycle)
	case len(c.chain) >= longestChain || len(c.code) > maxTerms:
		result = c.refuse(f, t, "the definitions are too many or too deeply nested to put into one formula")
	default:
		c.chain = append(c.chain, t.name)
		result = c.formula(binding.Formula)
		c.chain = c.chain[:len(c.chain)-1]
	}
	c.named[t.name] = result
	return result
}

// refuseNamesake keeps gamma(G + Q), written for a product, from passing as the gamma function.
func (c *compiler) refuseNamesake(f *Formula, t term) {
	if t.name == "" || c.lookup == nil {
		return
	}
	_, err := c.lookup(t.name)
	if err == nil {
		c.refuse(f, t, t.name+" names a value here, and also a function; "+
			"write a product with *, and the gamma function as Γ(…)")
	}
}

// refuse records an error and returns a stand-in, so that further errors are found too.
func (c *compiler) refuse(f *Formula, t term, message string) int32 {
	c.errs = append(c.errs, &Error{Formula: f, Offset: t.offset, Message: message})
	return c.constant(1)
}

// operation adds an instruction. It writes a square as a product, and computes an operation on constants at once.
func (c *compiler) operation(op opcode, operands []int32) int32 {
	var args [3]int32
	copy(args[:], operands)
	if op == opPow && c.code[args[1]] == constantInstruction(2) {
		return c.add(instruction{op: opMul, a: args[0], b: args[0]})
	}
	if slices.ContainsFunc(operands, func(i int32) bool { return c.code[i].op != opConstant }) {
		return c.add(instruction{op: op, a: args[0], b: args[1], c: args[2]})
	}

	var values [3]float64
	for k, i := range operands {
		values[k] = c.code[i].constant()
	}
	onValues := instruction{op: op, a: 0, b: 1, c: 2}
	return c.constant(onValues.apply(values[:]))
}

func (c *compiler) constant(value float64) int32 { return c.add(constantInstruction(value)) }

// constantInstruction holds the value's bits as its operands, so that equal constants are shared, NaN too.
func constantInstruction(value float64) instruction {
	bits := math.Float64bits(value)
	return instruction{op: opConstant, a: int32(bits >> 32), b: int32(bits)}
}

// add appends an instruction, unless the same one is there already.
func (c *compiler) add(in instruction) int32 {
	i, ok := c.shared[in]
	if !ok {
		i = int32(len(c.code))
		c.code = append(c.code, in)
		c.shared[in] = i
	}
	return i
}

// program keeps the instructions that the result needs, which makes the result the last one.
func (c *compiler) program(result int32) *Program {
	p := &Program{}
	newPosition := make([]int32, result+1)
	for _, i := range c.neededFor(result) {
		in := c.code[i]
		for _, operand := range in.operands() {
			*operand = newPosition[*operand]
		}
		newPosition[i] = int32(len(p.code))
		p.code = append(p.code, in)

		switch in.op {
		case opInput:
			p.inputs = append(p.inputs, int(in.a))
		case opConstant:
			p.constants = append(p.constants, in.constant())
		}
	}
	return p
}

// neededFor returns the positions of the instructions that a result depends on, in the order of a [Program].
func (c *compiler) neededFor(result int32) []int32 {
	var inputs, constants, operations []int32
	isNeeded := make([]bool, result+1)
	isNeeded[result] = true
	for i := result; i >= 0; i-- {
		if !isNeeded[i] {
			continue
		}
		in := &c.code[i]
		switch in.op {
		case opInput:
			inputs = append(inputs, i)
		case opConstant:
			constants = append(constants, i)
		default:
			operations = append(operations, i)
			for _, operand := range in.operands() {
				isNeeded[*operand] = true
			}
		}
	}

	slices.SortFunc(inputs, func(i, j int32) int { return int(c.code[i].a - c.code[j].a) })
	slices.Reverse(operations)
	return slices.Concat(inputs, constants, operations)
}
