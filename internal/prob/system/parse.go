package system

import (
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A SyntaxError is at an offset in bytes.
type SyntaxError struct {
	Offset  int
	Message string
}

func (e *SyntaxError) Error() string { return e.Message }

const maxNesting = 200

// tokens matches a bracket, a comma, or a name, which may have spaces within it.
var tokens = lazy.Regexp(`[(),]|[^(),\s]([^(),]*[^(),\s])?`)

// Parse reads text such as "series(a, parallel(b, c))". Empty text puts all components in series.
// Its error is a [*SyntaxError].
func Parse(text string, names []string) (Structure, error) {
	if text == "" {
		var all Structure
		for i := range names {
			all.Members = append(all.Members, Structure{Component: i})
		}
		return all, nil
	}

	p := parser{text: text, names: names, rest: tokens().FindAllStringIndex(text, -1)}
	s := p.structure(0)
	word, offset := p.next()
	if word != "" {
		p.fail(offset, "found %q after the end of the system", word)
	}
	if p.err != nil {
		return s, p.err
	}
	return s, nil
}

// A parser reads a system by recursive descent.
type parser struct {
	text  string
	names []string
	rest  [][]int // the start and end of each token not yet read
	err   *SyntaxError
}

// next reads a token, which is empty at the end of the text.
func (p *parser) next() (word string, offset int) {
	if len(p.rest) == 0 {
		return "", len(p.text)
	}
	span := p.rest[0]
	p.rest = p.rest[1:]
	return p.text[span[0]:span[1]], span[0]
}

// fail keeps the first error, and skips the rest of the text.
func (p *parser) fail(offset int, format string, args ...any) {
	p.rest = nil
	if p.err == nil {
		p.err = &SyntaxError{Offset: offset, Message: fmt.Sprintf(format, args...)}
	}
}

// structure reads a name, or series(…) or parallel(…) with its members.
func (p *parser) structure(depth int) Structure {
	word, offset := p.next()
	hasMembers := len(p.rest) > 0 && p.text[p.rest[0][0]] == '('
	if !hasMembers {
		return p.component(word, offset)
	}

	s := Structure{IsParallel: strings.EqualFold(word, "parallel")}
	if !s.IsParallel && !strings.EqualFold(word, "series") {
		p.fail(offset, "a system is made of series(…) and parallel(…), not %q", word)
	} else if depth >= maxNesting {
		p.fail(offset, "the system is nested more than %d deep", maxNesting)
	}

	separator, _ := p.next() // the opening bracket
	for separator != ")" && p.err == nil {
		s.Members = append(s.Members, p.structure(depth+1))
		separator, offset = p.next()
		if separator != "," && separator != ")" {
			p.fail(offset, "the system needs a comma or a closing bracket here")
		}
	}
	return s
}

// component looks a limit state up by its name.
func (p *parser) component(word string, offset int) Structure {
	i := slices.Index(p.names, word)
	if word == "" || strings.ContainsAny(word, "(),") {
		p.fail(offset, "the system needs a limit state here, as in series(a, parallel(b, c))")
	} else if i < 0 {
		hint := suggest.Hint(word, p.names)
		p.fail(offset, "the system names %q, which is not one of the limit states; %s", word, hint)
	}
	return Structure{Component: i}
}
