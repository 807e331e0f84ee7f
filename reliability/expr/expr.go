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
	"fmt"
	"strings"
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

// A term is a number, a name, or an operation on the terms before it.
type term struct {
	op     opcode
	number float64 // of a constant
	name   string  // of an input or of a gamma function
	offset int     // of that name in the text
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
		p.expect(">= or <=, as in resistance >= effect", ">=", ">", "<=", "<")
		p.sum()

		p.emit(opSub)
		if strings.HasPrefix(relation.text, "<") {
			p.emit(opNeg)
		}
	})
}
