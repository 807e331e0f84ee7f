package formula

import (
	"math"
	"strconv"
	"strings"
)

// Text returns the term as a spreadsheet has it, given the names of the factors' cells and what stands for z.
func (t *Term) Text(factors []string, z string) string {
	w := writer{factors: factors, z: z}
	w.write(t, anyPrecedence)
	return w.String()
}

// A writer collects the text of a term.
type writer struct {
	strings.Builder
	factors []string
	z       string
}

// The precedences, from the operators that hold their operands least tightly.
const (
	anyPrecedence = iota
	comparison
	sum
	product
	power
	atom // a name, a number with no sign, or a call
)

// precedence counts a minus before a term as a sum. That puts it in brackets, since a spreadsheet reads -x^2 as
// (-x)^2.
func (t *Term) precedence() int {
	switch t.operation {
	case "<", "<=", ">", ">=", "==", "!=":
		return comparison
	case "+", "-", "neg":
		return sum
	case "*", "/":
		return product
	case "^":
		return power
	}

	if t.IsNumber() && t.number < 0 {
		return sum
	}
	return atom
}

// write puts the term in brackets if its precedence is lower than its place needs.
func (w *writer) write(t *Term, needed int) {
	own := t.precedence()
	if own < needed {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}

	switch {
	case t.IsNumber():
		w.writeNumber(t.number)
	case t.operation == factorLeaf:
		w.WriteString(w.factors[int(t.number)])
	case t == Z:
		w.WriteString(w.z)
	case t.operation == "neg":
		w.WriteByte('-')
		w.write(t.operands[0], atom)
	case own == power: // brackets on both sides leave no doubt about the order of a^b^c
		w.write(t.operands[0], atom)
		w.WriteByte('^')
		w.write(t.operands[1], atom)
	case own < atom:
		w.write(t.operands[0], own)
		w.WriteString(signOf(t.operation))
		w.write(t.operands[1], own+1)
	default:
		w.writeCall(t)
	}
}

// signOf spells an operator as a spreadsheet does.
func signOf(operation string) string {
	switch operation {
	case "==":
		return "="
	case "!=":
		return "<>"
	}
	return operation
}

func (w *writer) writeNumber(number float64) {
	const digits = 15 // as a spreadsheet keeps

	if math.IsNaN(number) || math.IsInf(number, 0) {
		w.WriteString("NA()")
		return
	}
	w.WriteString(strconv.FormatFloat(number, 'G', digits, 64))
}

func (w *writer) writeCall(t *Term) {
	w.WriteString(strings.ToUpper(t.operation))
	w.WriteByte('(')
	for i, operand := range t.operands {
		if i > 0 {
			w.WriteByte(',')
		}
		w.write(operand, anyPrecedence)
	}

	if t.operation == gammaDist {
		w.WriteString(",1,TRUE") // with a scale of 1, and cumulative
	}
	w.WriteByte(')')
}
