package formula

import (
	"math"
	"strconv"
	"strings"
)

// Text returns the term as a spreadsheet has it, given the names of the factors' cells and what stands for z.
func (t *Term) Text(factors []string, z string) string {
	w := writer{factors: factors, z: z}
	w.write(t, 0)
	return w.String()
}

type writer struct {
	strings.Builder
	factors []string
	z       string
}

// binding is how tightly each sign holds its operands. A minus before a term is put in brackets, since a spreadsheet reads -x^2 as (-x)^2.
var binding = map[string]int{"<": 1, "<=": 1, ">": 1, ">=": 1, "==": 1, "!=": 1, "+": 2, "-": 2, "neg": 2, "*": 3, "/": 3, "^": 4}

var signs = strings.NewReplacer("==", "=", "!=", "<>")

// write puts the term in brackets if it binds less tightly than its place needs.
func (w *writer) write(t *Term, needed int) {
	own, isSign := binding[t.operation]
	if t.IsNumber() && t.number < 0 {
		own, isSign = 2, true
	}
	if isSign && own < needed {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	switch {
	case t.IsNumber() && !(math.Abs(t.number) < math.Inf(1)):
		w.WriteString("NA()")
	case t.IsNumber():
		w.WriteString(strconv.FormatFloat(t.number, 'G', 15, 64))
	case t.operation == factorLeaf:
		w.WriteString(w.factors[int(t.number)])
	case t == Z:
		w.WriteString(w.z)
	case t.operation == "neg":
		w.WriteByte('-')
		w.write(t.operands[0], 5)
	case isSign:
		w.write(t.operands[0], own+own/4)
		w.WriteString(signs.Replace(t.operation))
		w.write(t.operands[1], own+1)
	default:
		w.WriteString(strings.ToUpper(t.operation))
		for i, operand := range t.operands {
			w.WriteByte("(,"[min(i, 1)])
			w.write(operand, 0)
		}
		if t.operation == gammaShare {
			w.WriteString(",1,TRUE")
		}
		w.WriteByte(')')
	}
}
