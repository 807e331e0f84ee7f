// Package system combines limit states in series and in parallel.
package system

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A Structure is one component, or members that fail it together (in parallel) or each alone (in series).
type Structure struct {
	Component  int
	IsParallel bool
	Members    []Structure
}

// A SyntaxError is at an offset in bytes.
type SyntaxError struct {
	Offset  int
	Message string
}

func (e *SyntaxError) Error() string { return e.Message }

var tokens = lazy.Regexp(`[(),]|[^(),\s]([^(),]*[^(),\s])?`)

// Parse reads text such as "series(a, parallel(b, c))". Empty text puts all components in series. Its error is a [*SyntaxError].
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
	if word, offset := p.next(); word != "" {
		p.fail(offset, "found %q after the end of the system", word)
	}
	if p.err != nil {
		return s, p.err
	}
	return s, nil
}

type parser struct {
	text  string
	names []string
	rest  [][]int
	err   *SyntaxError
}

func (p *parser) next() (word string, offset int) {
	if len(p.rest) == 0 {
		return "", len(p.text)
	}
	span := p.rest[0]
	p.rest = p.rest[1:]
	return p.text[span[0]:span[1]], span[0]
}

func (p *parser) fail(offset int, format string, args ...any) {
	if p.rest = nil; p.err == nil {
		p.err = &SyntaxError{offset, fmt.Sprintf(format, args...)}
	}
}

func (p *parser) structure(depth int) Structure {
	word, offset := p.next()
	if len(p.rest) == 0 || p.text[p.rest[0][0]] != '(' {
		i := slices.Index(p.names, word)
		if word == "" || strings.ContainsAny(word, "(),") {
			p.fail(offset, "the system needs a limit state here, as in series(a, parallel(b, c))")
		} else if i < 0 {
			p.fail(offset, "the system names %q, which is not one of the limit states; %s", word, suggest.Hint(word, p.names))
		}
		return Structure{Component: i}
	}
	s := Structure{IsParallel: strings.EqualFold(word, "parallel")}
	if !s.IsParallel && !strings.EqualFold(word, "series") {
		p.fail(offset, "a system is made of series(…) and parallel(…), not %q", word)
	} else if depth >= 200 {
		p.fail(offset, "the system is nested more than 200 deep")
	}
	for sign, _ := p.next(); sign != ")" && p.err == nil; {
		s.Members = append(s.Members, p.structure(depth+1))
		if sign, offset = p.next(); sign != "," && sign != ")" {
			p.fail(offset, "the system needs a comma or a closing bracket here")
		}
	}
	return s
}

// Uses reports whether the component is part of the structure.
func (s Structure) Uses(component int) bool {
	if s.Members == nil {
		return s.Component == component
	}
	return slices.ContainsFunc(s.Members, func(m Structure) bool { return m.Uses(component) })
}

// Governing returns the system's g, the least in series and the greatest in parallel, and the component that gives it.
func (s *Structure) Governing(g func(component int) float64) (value float64, component int) {
	if s.Members == nil {
		return g(s.Component), s.Component
	}
	isUndefined := false
	for i := range s.Members {
		own, which := s.Members[i].Governing(g)
		isUndefined = isUndefined || math.IsNaN(own)
		if i == 0 || math.IsNaN(value) || (s.IsParallel && own > value) || (!s.IsParallel && own < value) {
			value, component = own, which
		}
	}
	// An undefined member does not matter where another settles the outcome.
	if isUndefined && (value > 0) != s.IsParallel {
		return math.NaN(), component
	}
	return value, component
}

const mostCuts = 500

var errTooManyCuts = errors.New("the system has more than 500 ways to fail, which is too many to linearise")

// cuts returns the smallest sets of components whose joint failure fails the structure, each in ascending order.
func (s Structure) cuts() ([][]int, error) {
	if s.Members == nil {
		return [][]int{{s.Component}}, nil
	}
	var cuts [][]int
	for i, member := range s.Members {
		own, err := member.cuts()
		if err != nil {
			return nil, err
		}
		if s.IsParallel && i > 0 {
			if len(cuts)*len(own) > 20*mostCuts {
				return nil, errTooManyCuts
			}
			own, cuts = product(cuts, own), nil
		}
		if cuts = minimal(append(cuts, own...)); len(cuts) > mostCuts {
			return nil, errTooManyCuts
		}
	}
	return cuts, nil
}

func product(as, bs [][]int) (cuts [][]int) {
	for _, a := range as {
		for _, b := range bs {
			cuts = append(cuts, slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b)))))
		}
	}
	return cuts
}

func minimal(cuts [][]int) (kept [][]int) {
	slices.SortStableFunc(cuts, func(a, b []int) int { return len(a) - len(b) })
	for _, cut := range cuts {
		isWithin := func(smaller []int) bool {
			return !slices.ContainsFunc(smaller, func(i int) bool { return !slices.Contains(cut, i) })
		}
		if !slices.ContainsFunc(kept, isWithin) {
			kept = append(kept, cut)
		}
	}
	return kept
}
