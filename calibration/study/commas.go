package study

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// Within { } and [ ], YAML ends a value at every comma. That cuts max(a, b) in
// two, which is mended here, and turns 0,10 into 0, which is refused.

var (
	endsInWholeNumber = lazy.Regexp(`(^|[^\pL\d_.])\d+$`)
	startsAsDecimals  = lazy.Regexp(`^\d+($|[^\d.])`)
)

func isPlain(y *yaml.Node) bool { return y.Kind == yaml.ScalarNode && y.Style == 0 && y.Anchor == "" }

// touches reports whether only a comma stands between two plain scalars.
func touches(a, b *yaml.Node) bool {
	return a.Line == b.Line && b.Column == a.Column+utf8.RuneCountInString(a.Value)+1
}

func looksLikeDecimalComma(a, b *yaml.Node) bool {
	return isPlain(a) && isPlain(b) && touches(a, b) && startsAsDecimals().MatchString(b.Value) && endsInWholeNumber().MatchString(a.Value)
}

func (c *converter) refuseDecimalComma(a, b *yaml.Node, advice string) {
	if a.Value != "0" && len(b.Value) == 3 {
		advice = fmt.Sprintf(", or %s%s if it separates thousands%s", a.Value, b.Value, advice)
	}
	c.fail(c.pos(a), "%s,%s has a decimal comma; write %[1]s.%[2]s%[3]s", a.Value, b.Value, advice)
	a.Value += "." + b.Value
}

func openBrackets(text string) int { return strings.Count(text, "(") - strings.Count(text, ")") }

// rejoin appends to a the pieces that close its brackets, and returns how many those are.
func rejoin(a *yaml.Node, piece func(i int) *yaml.Node) int {
	const mostArguments = 1000
	if !isPlain(a) || !strings.Contains(a.Value, "(") {
		return 0
	}
	parts, last, open := []string{a.Value}, a, openBrackets(a.Value)
	for i := 0; open > 0 && i < mostArguments; i++ {
		next := piece(i)
		if next == nil || !isPlain(next) {
			break
		}
		if touches(last, next) {
			parts = append(parts, ",", next.Value)
		} else {
			parts = append(parts, ", ", next.Value)
		}
		if last, open = next, open+openBrackets(next.Value); open == 0 {
			a.Value = strings.Join(parts, "")
			return i + 1
		}
	}
	return 0
}

// mendMap returns the keys and values of y. The piece after a comma is a key with no value.
func (c *converter) mendMap(y *yaml.Node) []*yaml.Node {
	if y.Style&yaml.FlowStyle == 0 {
		return y.Content
	}
	var mended []*yaml.Node
	for rest := y.Content; len(rest) >= 2; {
		value := rest[1]
		mended, rest = append(mended, rest[0], value), rest[2:]
		loneKey := func(i int) *yaml.Node {
			if 2*i+1 < len(rest) && isPlain(rest[2*i+1]) && rest[2*i+1].Value == "" {
				return rest[2*i]
			}
			return nil
		}
		rest = rest[2*rejoin(value, loneKey):]
		for next := loneKey(0); next != nil && isPlain(value) && value.Value != ""; next = loneKey(0) {
			if looksLikeDecimalComma(value, next) {
				c.refuseDecimalComma(value, next, "")
			} else {
				c.fail(c.pos(next), "%q stands alone between commas; write key: value with a space after the colon, or put text that holds a comma in quotes", next.Value)
			}
			rest = rest[2:]
		}
	}
	return mended
}

// mendList takes [1,2,3] for three numbers, but not [0,1, 0,2] for four.
func (c *converter) mendList(y *yaml.Node) []*yaml.Node {
	if y.Style&yaml.FlowStyle == 0 {
		return y.Content
	}
	var joined []*yaml.Node
	for rest := y.Content; len(rest) > 0; {
		item := rest[0]
		joined, rest = append(joined, item), rest[1:]
		rest = rest[rejoin(item, func(i int) *yaml.Node {
			if i < len(rest) {
				return rest[i]
			}
			return nil
		}):]
	}
	isSpaced := false
	for i := 1; i < len(joined); i++ {
		a, b := joined[i-1], joined[i]
		isSpaced = isSpaced || (isPlain(a) && a.Line == b.Line && !touches(a, b))
	}
	for i := 1; i < len(joined) && !c.hasGivenUp(); i++ {
		a, b := joined[i-1], joined[i]
		hasLeadingZero := len(b.Value) > 1 && b.Value[0] == '0'
		if (isSpaced || hasLeadingZero) && looksLikeDecimalComma(a, b) {
			c.refuseDecimalComma(a, b, ", or put a space after the comma if these are two values")
			joined = slices.Delete(joined, i, i+1)
		}
	}
	return joined
}
