package expr

// operationNames has the operations that are not among the functions.
var operationNames = map[opcode]string{
	opNeg: "neg", opAdd: "+", opSub: "-", opMul: "*", opDiv: "/", opPow: "^",
	opLess: "<", opAtMost: "<=", opGreater: ">", opAtLeast: ">=", opEqual: "==", opUnequal: "!=",
	opGamma: "gamma", opGammaLower: "gamma_lower", opGammaUpper: "gamma_upper",
}

// Fold computes a program in another kind of value, such as the text of a spreadsheet formula.
// An operation is named by its sign, by its function, or as "neg".
func Fold[T any](
	p *Program,
	input func(int) T,
	constant func(float64) T,
	apply func(operation string, operands ...T) T,
) T {
	values := make([]T, len(p.code))
	for i, in := range p.code {
		switch in.op {
		case opConstant:
			values[i] = constant(in.constant())
		case opInput:
			values[i] = input(int(in.a))
		default:
			var operands []T
			for _, operand := range in.operands() {
				operands = append(operands, values[*operand])
			}
			values[i] = apply(in.op.name(), operands...)
		}
	}
	return values[len(values)-1]
}

// name is what Fold calls an operation.
func (op opcode) name() string {
	if name, ok := operationNames[op]; ok {
		return name
	}
	for name, own := range functions {
		if own == op {
			return name
		}
	}
	return ""
}
