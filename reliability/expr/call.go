package expr

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// functions are reserved words in lower case. Before a bracket any case will do, so a variable may be named MAX.
var functions = map[string]opcode{
	"sqrt": opSqrt, "exp": opExp, "ln": opLn, "log10": opLog10, "abs": opAbs, "min": opMin, "max": opMax,
	"sin": opSin, "cos": opCos, "tan": opTan, "asin": opAsin, "acos": opAcos, "atan": opAtan, "if": opIf,
}

var comparisons = map[string]opcode{
	"<": opLess, "<=": opAtMost, ">": opGreater, ">=": opAtLeast, "==": opEqual, "!=": opUnequal,
}

// call reads the brackets that follow a name, and the arguments within them.
func (p *parser) call(name token) {
	open := p.next
	p.advance()

	lower := strings.ToLower(name.text)
	op, isFunction := functions[lower]
	gammaOp, isGamma := gammaFunctions[name.text] // Γ is a capital
	if !isGamma {
		gammaOp, isGamma = gammaFunctions[lower]
	}

	switch {
	case isGamma:
		p.gammaArguments(name, gammaOp)
	case isFunction:
		name.text = lower
		p.arguments(name, op)
	case lower == "log":
		p.fail(errorAt(name.offset, "log means different things to different programs; write ln or log10"))
	default:
		p.fail(errorAt(name.offset, "%q is not a function; %s", name.text, functionHint(name.text)))
	}
	p.closeBracket(open)
}

// functionHint guesses what was meant by a name before a bracket that is no function.
func functionHint(name string) string {
	nearest := suggest.Nearest(name, slices.Sorted(maps.Keys(functions)))
	if nearest == "" {
		return "write a product with *"
	}
	return fmt.Sprintf("did you mean %q?", nearest)
}

// arguments reads those of one of the functions, and adds its operation.
func (p *parser) arguments(name token, op opcode) {
	switch op {
	case opIf:
		p.condition()
		for range 2 {
			p.expect("a comma, as in if(a < b, then, else)", ",")
			p.sum()
		}
		p.emit(opIf)
	case opMin, opMax:
		p.sum()
		if !p.at(",") {
			p.fail(errorAt(name.offset, "%s needs two or more arguments", name.text))
		}
		p.furtherArguments(op)
	default:
		p.sum()
		if p.at(",") && !p.atDecimalComma() {
			p.fail(errorAt(p.next.offset, "%s takes one argument", name.text))
		}
		p.emit(op)
	}
}

// gammaArguments keeps the function's name with it, since a study may use that for a value too.
func (p *parser) gammaArguments(name token, op opcode) {
	p.sum()
	if op.arity() == 2 {
		p.expect("a comma, as in "+name.text+"(a, x)", ",")
		p.sum()
	}
	p.push(term{op: op, name: name.text, offset: name.offset})
}

// furtherArguments reads the arguments of min or max after the first.
// It refuses max(0,5, x): its two styles of comma show that the first is a decimal one.
func (p *parser) furtherArguments(op opcode) {
	decimalComma := -1 // the offset of the last comma between digits
	hasSpacedComma := false
	for p.at(",") {
		if p.atDecimalComma() {
			decimalComma = p.next.offset
		}
		if strings.HasPrefix(p.text[p.offset:], " ") {
			hasSpacedComma = true
		}
		p.advance()
		p.sum()
		p.emit(op)
	}

	if decimalComma >= 0 && hasSpacedComma {
		p.fail(errorAt(decimalComma, "this looks like a decimal comma; "+
			"write decimals with a point, or put a space after a comma between arguments"))
	}
}

// condition reads the comparison that an if starts with.
func (p *parser) condition() {
	p.sum()
	op, ok := comparisons[p.next.text]
	if !ok {
		p.unexpected("a comparison, as in if(a < b, then, else)")
	}
	p.advance()
	p.sum()
	p.emit(op)
}
