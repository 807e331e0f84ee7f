package expr

import (
	"math"
	"slices"
)

const (
	maxNesting = 200
	maxTerms   = 200_000
)

// A parser reads by recursive descent, with a method for each rule of the grammar:
//
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/") signed}
//	signed  = ("+" | "-") signed | power
//	power   = operand ["^" signed | superscripts]
//	operand = number | name | name "(" arguments ")" | "(" sum ")"
//
// It stops at its first error: from then on it sees only the end of the text.
type parser struct {
	text   string
	next   token     // not yet read
	offset int       // after next
	last   tokenKind // of the token before next
	depth  int
	terms  []term
	err    *Error
}

// parse reads the whole text by one rule.
func parse(text string, rule func(*parser)) (*Formula, error) {
	p := &parser{text: text}
	p.advance()
	rule(p)
	if p.next.kind != endToken {
		p.unexpected("an operator or the end of the formula")
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Formula{terms: p.terms}, nil
}

// fail keeps the first error, and skips the rest of the text.
func (p *parser) fail(err *Error) {
	if p.err == nil {
		p.err = err
	}
	p.next = token{offset: len(p.text)}
}

// advance moves on to the next token.
func (p *parser) advance() {
	if p.err != nil {
		return
	}
	p.last = p.next.kind
	var err *Error
	p.next, p.offset, err = scan(p.text, p.offset)
	if err != nil {
		p.fail(err)
	}
}

// at reports whether the next token is one of the signs.
func (p *parser) at(signs ...string) bool {
	return p.next.kind == signToken && slices.Contains(signs, p.next.text)
}

// expect reads one of the signs, or fails with a message that says what is wanted.
func (p *parser) expect(wanted string, signs ...string) {
	if !p.at(signs...) {
		p.unexpected(wanted)
	}
	p.advance()
}

// emit adds an operation on the terms before it.
func (p *parser) emit(op opcode) { p.push(term{op: op}) }

func (p *parser) push(t term) {
	p.terms = append(p.terms, t)
	if len(p.terms) > maxTerms {
		p.fail(errorAt(0, "the formula has more than %d terms", maxTerms))
	}
}

// atDecimalComma reports whether the next token is a comma between two digits.
func (p *parser) atDecimalComma() bool {
	return p.at(",") && p.last == numberToken &&
		isDigitAt(p.text, p.next.offset-1) && isDigitAt(p.text, p.next.offset+1)
}

// unexpected fails at the next token, and names the likeliest mistake.
func (p *parser) unexpected(wanted string) {
	found := p.next
	switch {
	case found.kind == endToken:
		p.fail(errorAt(found.offset, "the formula ends where it needs %s", wanted))
	case p.atDecimalComma():
		p.fail(errorAt(found.offset, "a comma in a number; "+
			"write decimals with a point, and no separator for thousands"))
	case found.kind != signToken || p.at("("):
		p.fail(errorAt(found.offset, "an operator is missing before %q; "+
			"write a product with *, and leave units out", found.text))
	case found.text == "==":
		p.fail(errorAt(found.offset, "found = where the formula needs %s; "+
			"write only what follows \"g =\", and >= or <= in a rule", wanted))
	default:
		p.fail(errorAt(found.offset, "found %q where the formula needs %s", found.text, wanted))
	}
}

func (p *parser) sum() { p.chain(p.product, "+", opAdd, "-", opSub) }

func (p *parser) product() { p.chain(p.signed, "*", opMul, "/", opDiv) }

// chain reads operands joined from the left by either of two signs.
func (p *parser) chain(operand func(), sign string, op opcode, inverseSign string, inverse opcode) {
	operand()
	for p.at(sign, inverseSign) {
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
	if p.depth > maxNesting {
		p.fail(errorAt(p.next.offset, "the formula is nested more than %d deep; split it with definitions", maxNesting))
		return
	}

	p.depth++
	switch {
	case p.at("-"):
		p.advance()
		p.signed()
		p.emit(opNeg)
	case p.at("+"):
		p.advance()
		p.signed()
	default:
		p.power()
	}
	p.depth--
}

func (p *parser) power() {
	p.operand()
	switch {
	case p.at("^"):
		p.advance()
		p.signed()
		p.emit(opPow)
	case p.next.kind == powerToken:
		exponent := p.next.number
		p.advance()
		p.push(term{op: opConstant, number: exponent})
		p.emit(opPow)
	}
}

func (p *parser) operand() {
	first := p.next
	switch {
	case first.kind == numberToken:
		p.advance()
		p.push(term{op: opConstant, number: first.number})
	case first.kind == nameToken:
		p.advance()
		if p.at("(") {
			p.call(first)
		} else {
			p.value(first)
		}
	case p.at("("):
		p.advance()
		p.sum()
		p.closeBracket(first)
	default:
		p.unexpected("a number, a name or a bracket")
	}
}

// value takes a name that no bracket follows.
func (p *parser) value(name token) {
	_, isFunction := functions[name.text]
	switch {
	case isFunction:
		p.fail(errorAt(name.offset, "%s is a function; write %[1]s(…)", name.text))
	case name.text == "pi":
		p.push(term{op: opConstant, number: math.Pi})
	default:
		p.push(term{op: opInput, name: name.text, offset: name.offset})
	}
}

// closeBracket reads the bracket that matches an open one.
func (p *parser) closeBracket(open token) {
	if p.next.kind == endToken {
		p.fail(errorAt(open.offset, "this bracket is never closed"))
		return
	}
	p.expect("a closing bracket", ")")
}
