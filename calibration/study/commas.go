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

// mendMap returns the keys and values of y in turns. In a map, YAML makes what follows a comma a key with no value.
func (c *converter) mendMap(y *yaml.Node) []*yaml.Node {
	if y.Style&yaml.FlowStyle == 0 {
		return y.Content
	}

	rest := y.Content
	// loneKey returns the key of the i-th pair that is left if that has no value, and else nil.
	loneKey := func(i int) *yaml.Node {
		if 2*i+1 < len(rest) && isPlain(rest[2*i+1]) && rest[2*i+1].Value == "" {
			return rest[2*i]
		}
		return nil
	}

	var mended []*yaml.Node
	for len(rest) >= 2 {
		key, value := rest[0], rest[1]
		mended = append(mended, key, value)
		rest = rest[2:]

		taken := rejoin(value, loneKey)
		rest = rest[2*taken:]

		for isPlain(value) && value.Value != "" && loneKey(0) != nil {
			c.refuseLoneKey(value, loneKey(0))
			rest = rest[2:]
		}
	}
	return mended
}

// refuseLoneKey records the mistake for a piece that follows a value, and belongs to no formula.
func (c *converter) refuseLoneKey(value, piece *yaml.Node) {
	if looksLikeDecimalComma(value, piece) {
		c.refuseDecimalComma(value, piece, "")
		return
	}
	c.fail(c.pos(piece), "%q stands alone between commas; write key: value with a space after the colon, "+
		"or put text that holds a comma in quotes", piece.Value)
}

// mendList returns the items of y. It takes [1,2,3] for three numbers, but not [0,1, 0,2] for four.
func (c *converter) mendList(y *yaml.Node) []*yaml.Node {
	if y.Style&yaml.FlowStyle == 0 {
		return y.Content
	}
	items := rejoinItems(y.Content)

	isSpaced := hasSpaceAfterComma(items)
	for i := 1; i < len(items) && !c.hasGivenUp(); i++ {
		a, b := items[i-1], items[i]
		hasLeadingZero := len(b.Value) > 1 && b.Value[0] == '0'
		if (isSpaced || hasLeadingZero) && looksLikeDecimalComma(a, b) {
			c.refuseDecimalComma(a, b, ", or put a space after the comma if these are two values")
			items = slices.Delete(items, i, i+1)
		}
	}
	return items
}

// rejoinItems returns the items of a list, with each formula in one piece again.
func rejoinItems(rest []*yaml.Node) (items []*yaml.Node) {
	following := func(i int) *yaml.Node {
		if i < len(rest) {
			return rest[i]
		}
		return nil
	}

	for len(rest) > 0 {
		item := rest[0]
		items = append(items, item)
		rest = rest[1:]

		taken := rejoin(item, following)
		rest = rest[taken:]
	}
	return items
}

// rejoin appends to a the pieces that close its brackets, and returns how many those are.
// piece gives the i-th piece after a, or nil. If the brackets are never closed, a stays as it is.
func rejoin(a *yaml.Node, piece func(i int) *yaml.Node) int {
	const maxArguments = 1000
	if !isPlain(a) || !strings.Contains(a.Value, "(") {
		return 0
	}

	parts := []string{a.Value}
	last := a
	open := openBrackets(a.Value)
	for i := 0; open > 0 && i < maxArguments; i++ {
		next := piece(i)
		if next == nil || !isPlain(next) {
			break
		}

		comma := ", "
		if touches(last, next) {
			comma = ","
		}
		parts = append(parts, comma, next.Value)
		last = next

		open += openBrackets(next.Value)
		if open == 0 {
			a.Value = strings.Join(parts, "")
			return i + 1
		}
	}
	return 0
}

// openBrackets returns how many more brackets a text opens than it closes.
func openBrackets(text string) int {
	return strings.Count(text, "(") - strings.Count(text, ")")
}

// isPlain reports whether a node is a scalar with no quotes and no anchor.
func isPlain(y *yaml.Node) bool {
	return y.Kind == yaml.ScalarNode && y.Style == 0 && y.Anchor == ""
}

// touches reports whether only a comma stands between two plain scalars.
func touches(a, b *yaml.Node) bool {
	return a.Line == b.Line && b.Column == a.Column+utf8.RuneCountInString(a.Value)+1
}

// hasSpaceAfterComma reports whether the writer of a list sets any of its items apart by a space.
func hasSpaceAfterComma(items []*yaml.Node) bool {
	for i := 1; i < len(items); i++ {
		a, b := items[i-1], items[i]
		if isPlain(a) && a.Line == b.Line && !touches(a, b) {
			return true
		}
	}
	return false
}

// looksLikeDecimalComma reports whether a and b could be the two halves of a number such as 1,35.
func looksLikeDecimalComma(a, b *yaml.Node) bool {
	return isPlain(a) && isPlain(b) && touches(a, b) &&
		startsAsDecimals().MatchString(b.Value) && endsInWholeNumber().MatchString(a.Value)
}

// refuseDecimalComma records the mistake, and makes a the number that was probably meant, so that reading can go on.
func (c *converter) refuseDecimalComma(a, b *yaml.Node, advice string) {
	if a.Value != "0" && len(b.Value) == 3 {
		advice = fmt.Sprintf(", or %s%s if it separates thousands%s", a.Value, b.Value, advice)
	}
	c.fail(c.pos(a), "%s,%s has a decimal comma; write %[1]s.%[2]s%[3]s", a.Value, b.Value, advice)
	a.Value += "." + b.Value
}
