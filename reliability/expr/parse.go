// Package expr turns formulas into flat programs that give a value and its
// exact derivatives without allocating.
//
//  1. [Parse] or [ParseInequality] reads text into a [Formula].
//  2. [Compile] resolves each name to an input or to another formula, and
//     computes a term that occurs twice only once.
//  3. The [Program] is immutable. Each goroutine runs it with its own scratch space.
//
// Formulas have + - * / and ^ (or **), numbers such as 1.5e-3 and 5%, pi, the
// functions sqrt exp ln log10 abs min max sin cos tan asin acos atan, gamma(a), its
// incomplete forms gamma_lower(a, x) and gamma_upper(a, x), and if(a < b, then, else).
// -x^2 is -(x^2), and a^b^c is a^(b^c).
package expr

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/suggest"
)

const (
	deepest   = 200
	mostTerms = 200_000
)

// An Error is a mistake in a formula.
type Error struct {
	Formula *Formula // where it is, for an error from Compile
	Offset  int      // in bytes from the start of the formula's text
	Message string
}

// Error returns the message.
func (e *Error) Error() string { return e.Message }

func errorAt(offset int, format string, args ...any) *Error {
	return &Error{Offset: offset, Message: fmt.Sprintf(format, args...)}
}

// A Formula is parsed text whose names are not yet resolved.
type Formula struct {
	terms []term // in postfix order, so that no length of sum needs recursion
}

type term struct {
	op     opcode
	number float64
	name   string
	offset int
}

// Names returns the names that the formula uses, each once, in order of appearance.
func (f *Formula) Names() []string {
	var names []string
	seen := map[string]bool{}
	for _, t := range f.terms {
		if t.op == opInput && !seen[t.name] {
			seen[t.name] = true
			names = append(names, t.name)
		}
	}
	return names
}

// Parse reads a formula. Its error is an [*Error].
func Parse(text string) (*Formula, error) {
	return parse(text, (*parser).sum)
}

// ParseInequality reads "a >= b" or "a <= b" as the formula of its margin,
// which is 0 or more where the inequality holds. Its error is an [*Error].
func ParseInequality(text string) (*Formula, error) {
	return parse(text, func(p *parser) {
		p.sum()
		relation := p.next
		if !p.accept(">=", ">", "<=", "<") {
			p.unexpected(">= or <=, as in resistance >= effect")
		}
		p.sum()
		p.emit(opSub)
		if strings.HasPrefix(relation.text, "<") {
			p.emit(opNeg)
		}
	})
}

// parser stops at its first error: from then on it sees only the end of the text.
type parser struct {
	text   string
	offset int // after next
	next   token
	last   tokenKind
	depth  int
	terms  []term
	err    *Error
}

func parse(text string, whole func(*parser)) (*Formula, error) {
	p := &parser{text: text}
	p.advance()
	whole(p)
	if p.next.kind != endToken {
		p.unexpected("an operator or the end of the formula")
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Formula{p.terms}, nil
}

func (p *parser) fail(err *Error) {
	if p.err == nil {
		p.err = err
	}
	p.next = token{offset: len(p.text)}
}

func (p *parser) advance() {
	if p.err != nil {
		return
	}
	p.last = p.next.kind
	var err *Error
	if p.next, p.offset, err = scan(p.text, p.offset); err != nil {
		p.fail(err)
	}
}

func (p *parser) at(signs ...string) bool {
	return p.next.kind == signToken && slices.Contains(signs, p.next.text)
}

func (p *parser) accept(signs ...string) bool {
	found := p.at(signs...)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) emit(op opcode) { p.push(term{op: op}) }

func (p *parser) push(t term) {
	if p.terms = append(p.terms, t); len(p.terms) > mostTerms {
		p.fail(errorAt(0, "the formula has more than %d terms", mostTerms))
	}
}

// atDecimalComma reports whether the next token is a comma between two digits.
func (p *parser) atDecimalComma() bool {
	digit := func(i int) bool { return i >= 0 && i < len(p.text) && p.text[i] >= '0' && p.text[i] <= '9' }
	return p.at(",") && p.last == numberToken && digit(p.next.offset-1) && digit(p.next.offset+1)
}

func (p *parser) unexpected(wanted string) {
	found := p.next
	switch {
	case found.kind == endToken:
		p.fail(errorAt(found.offset, "the formula ends where it needs %s", wanted))
	case p.atDecimalComma():
		p.fail(errorAt(found.offset, "a comma in a number; write decimals with a point, and no separator for thousands"))
	case found.kind != signToken || p.at("("):
		p.fail(errorAt(found.offset, "an operator is missing before %q; write a product with *, and leave units out", found.text))
	case found.text == "==":
		p.fail(errorAt(found.offset, "found = where the formula needs %s; write only what follows \"g =\", and >= or <= in a rule", wanted))
	default:
		p.fail(errorAt(found.offset, "found %q where the formula needs %s", found.text, wanted))
	}
}

func (p *parser) sum() { p.chain(p.product, "+", opAdd, "-", opSub) }

func (p *parser) product() { p.chain(p.signed, "*", opMul, "/", opDiv) }

// chain reads operands joined from the left by either of two signs.
func (p *parser) chain(operand func(), sign string, op opcode, inverseSign string, inverse opcode) {
	for operand(); p.at(sign, inverseSign); {
		next := op
		if p.at(inverseSign) {
			next = inverse
		}
		p.advance()
		operand()
		p.emit(next)
	}
}

// signed is on every path of the recursion, so it keeps the depth.
func (p *parser) signed() {
	if p.depth > deepest {
		p.fail(errorAt(p.next.offset, "the formula is nested more than %d deep; split it with definitions", deepest))
		return
	}
	p.depth++
	switch {
	case p.accept("-"):
		p.signed()
		p.emit(opNeg)
	case p.accept("+"):
		p.signed()
	default:
		if p.operand(); p.accept("^") {
			p.signed()
			p.emit(opPow)
		} else if power := p.next; power.kind == powerToken {
			p.advance()
			p.push(term{op: opConstant, number: power.number})
			p.emit(opPow)
		}
	}
	p.depth--
}

func (p *parser) operand() {
	first := p.next
	switch {
	case first.kind == numberToken:
		p.advance()
		p.push(term{op: opConstant, number: first.number})
	case first.kind == nameToken:
		p.advance()
		p.named(first)
	case p.accept("("):
		p.sum()
		p.closeBracket(first)
	default:
		p.unexpected("a number, a name or a bracket")
	}
}

func (p *parser) closeBracket(open token) {
	switch {
	case p.accept(")"):
	case p.next.kind == endToken:
		p.fail(errorAt(open.offset, "this bracket is never closed"))
	default:
		p.unexpected("a closing bracket")
	}
}

var functions = map[string]opcode{
	"sqrt": opSqrt, "exp": opExp, "ln": opLn, "log10": opLog10, "abs": opAbs, "min": opMin, "max": opMax,
	"sin": opSin, "cos": opCos, "tan": opTan, "asin": opAsin, "acos": opAcos, "atan": opAtan, "if": opIf,
}

func (p *parser) named(name token) {
	open := p.next
	if op := cmp.Or(gammaFunctions[name.text], gammaFunctions[strings.ToLower(name.text)]); op != 0 && p.accept("(") {
		p.gammaArguments(name, op)
		p.closeBracket(open)
		return
	}
	if p.at("(") { // only then, since a variable may be named MAX
		if lower := strings.ToLower(name.text); functions[lower] != 0 || lower == "log" {
			name.text = lower
		}
	}
	op, isFunction := functions[name.text]
	switch called := p.accept("("); {
	case called && isFunction:
		p.arguments(name, op)
		p.closeBracket(open)
	case called && name.text == "log":
		p.fail(errorAt(name.offset, "log means different things to different programs; write ln or log10"))
	case called:
		hint := "write a product with *"
		if nearest := suggest.Nearest(name.text, slices.Sorted(maps.Keys(functions))); nearest != "" {
			hint = fmt.Sprintf("did you mean %q?", nearest)
		}
		p.fail(errorAt(name.offset, "%q is not a function; %s", name.text, hint))
	case isFunction:
		p.fail(errorAt(name.offset, "%s is a function; write %[1]s(…)", name.text))
	case name.text == "pi":
		p.push(term{op: opConstant, number: math.Pi})
	default:
		p.push(term{op: opInput, name: name.text, offset: name.offset})
	}
}

func (p *parser) arguments(name token, op opcode) {
	switch op {
	case opIf:
		p.condition()
		for range 2 {
			if !p.accept(",") {
				p.unexpected("a comma, as in if(a < b, then, else)")
			}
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
	if p.sum(); op != opGamma {
		if !p.accept(",") {
			p.unexpected("a comma, as in " + name.text + "(a, x)")
		}
		p.sum()
	}
	p.push(term{op: op, name: name.text, offset: name.offset})
}

// furtherArguments refuses max(0,5, x): its two styles of comma show that the first is a decimal one.
func (p *parser) furtherArguments(op opcode) {
	suspect, spaced := -1, false
	for p.at(",") {
		if p.atDecimalComma() {
			suspect = p.next.offset
		}
		spaced = spaced || strings.HasPrefix(p.text[p.offset:], " ")
		p.advance()
		p.sum()
		p.emit(op)
	}
	if suspect >= 0 && spaced {
		p.fail(errorAt(suspect, "this looks like a decimal comma; write decimals with a point, or put a space after a comma between arguments"))
	}
}

var comparisons = map[string]opcode{
	"<": opLess, "<=": opAtMost, ">": opGreater, ">=": opAtLeast, "==": opEqual, "!=": opUnequal,
}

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
