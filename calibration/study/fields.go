package study

import (
	"maps"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A field reads the value of one key into the study.
type field func(key Value, value *node)

// fields says how each key of a map is read.
type fields map[string]field

// synonyms are words that an engineer may try for a key, and that are too unlike it to pass for a misspelling.
var synonyms = map[string]string{
	"distribution": "dist",
	"type":         "dist",
	"sd":           "std",
	"stdev":        "std",
	"stddev":       "std",
	"V":            "cov",
	"quantile":     "fractile",
	"percentile":   "fractile",
	"definitions":  "define",
	"g":            "limit_state",
	"beta":         "target",
	"target_beta":  "target",
	"lower":        "min",
	"upper":        "max",
	"df":           "dof",
	"loc":          "location",
}

// readFields reads a map with fixed keys, in any letter case. what names the map in messages.
// It leaves the known keys in lower case in the tree.
func (r *reader) readFields(n *node, what string, known fields) {
	pairs := r.pairs(n, what)
	for i := range pairs {
		p := &pairs[i]
		if lower := strings.ToLower(p.key.Text); known[lower] != nil {
			p.key.Text = lower
		}
		if r.hasGivenUp() {
			return
		}

		read, isKnown := known[p.key.Text]
		switch {
		case !isKnown:
			// The value is read as the key that was meant, so that one slip makes one mistake.
			meant := r.failUnknownKey(p.key, what, known)
			if meant != "" && indexOfKey(pairs, meant) < 0 {
				known[meant](Value{meant, p.key.Pos}, p.value)
			}
		case indexOfKey(pairs[:i], p.key.Text) >= 0:
			r.fail(p.key.Pos, "%q is given twice in %s", p.key.Text, what)
		default:
			read(p.key, p.value)
		}
	}
}

// failUnknownKey records the mistake, and returns the key that was probably meant, or "".
func (r *reader) failUnknownKey(key Value, what string, known fields) (meant string) {
	names := slices.Sorted(maps.Keys(known))
	meant = suggest.Nearest(key.Text, names)
	hint := suggest.Hint(key.Text, names)
	if synonym := synonyms[key.Text]; known[synonym] != nil {
		meant = synonym
		hint = `did you mean "` + synonym + `"?`
	}

	r.fail(key.Pos, "unknown key %q in %s; %s", key.Text, what, hint)
	return meant
}

// pairs reads a map, which may be left empty.
func (r *reader) pairs(n *node, what string) []pair {
	if n.kind != mapKind && !n.isEmpty() {
		r.fail(n.Pos, "%s must be a map, written as key: value", what)
	}
	return n.pairs
}

// list reads a list of values, or a single one.
func (r *reader) list(key Value, n *node) (values []Value) {
	if n.kind != listKind && !n.isEmpty() {
		return []Value{r.scalar(key, n)}
	}
	for _, item := range n.items {
		values = append(values, r.scalar(Value{"an item of " + key.Text, item.Pos}, item))
	}
	return values
}

// literal reads one value, exactly as it is written.
func (r *reader) literal(key Value, n *node) Value {
	switch {
	case n.kind != scalarKind:
		r.fail(n.Pos, "%s takes one value, not a list or a map", key.Text)
	case !n.Given():
		r.fail(key.Pos, "%s has no value", key.Text)
	}
	return n.Value
}

// scalar reads a number, a formula or a word. It takes a decimal comma that cannot be anything else,
// and leaves the corrected text in the tree.
func (r *reader) scalar(key Value, n *node) Value {
	if n.kind == scalarKind {
		n.Text = table.WithDecimalPoint(unquoted(n.Text))
	}
	return r.literal(key, n)
}

// unquoted removes the curly quotes that a word processor has made of straight ones.
func unquoted(text string) string {
	for _, quotes := range [...][2]string{{"“", "”"}, {"‘", "’"}, {"„", "“"}} {
		rest, isOpened := strings.CutPrefix(text, quotes[0])
		inner, isClosed := strings.CutSuffix(rest, quotes[1])
		if isOpened && isClosed && inner != "" {
			return inner
		}
	}
	return text
}

// freeText reads text that may be empty, or a list such as that of several authors.
func (r *reader) freeText(key Value, n *node) Value {
	if n.isEmpty() {
		return n.Value
	}
	if n.kind != listKind {
		return r.literal(key, n)
	}

	var items []string
	for _, item := range n.items {
		items = append(items, r.literal(key, item).Text)
	}
	return Value{strings.Join(items, "; "), n.Pos}
}

// name checks that a formula could refer to a name, and returns it.
func (r *reader) name(name Value) Value {
	if !expr.IsName(name.Text) {
		r.fail(name.Pos, "%q cannot be a name: use letters, digits and _, start with a letter, "+
			"and avoid pi and the names of functions", name.Text)
	}
	return name
}

// interval reads [lowest, highest], and reports whether the node has that shape.
func (r *reader) interval(key Value, n *node) (Interval, bool) {
	if len(n.items) != 2 || !n.items[0].Given() || !n.items[1].Given() {
		r.fail(n.Pos, "%s must be [lowest, highest]; write inf or -inf for an open end", key.Text)
		return Interval{}, false
	}
	return Interval{Lo: r.scalar(key, n.items[0]), Hi: r.scalar(key, n.items[1])}, true
}

// into returns the field for a number, a formula or a word.
func (r *reader) into(target *Value) field {
	return func(key Value, n *node) { *target = r.scalar(key, n) }
}

// intoName returns the field for a name that formulas use.
func (r *reader) intoName(target *Value) field {
	return func(key Value, n *node) { *target = r.name(r.scalar(key, n)) }
}

// intoInterval returns the field for [lowest, highest].
func (r *reader) intoInterval(target *Interval) field {
	return func(key Value, n *node) {
		if interval, ok := r.interval(key, n); ok {
			*target = interval
		}
	}
}

// intoRanges returns the field for a map of intervals.
func (r *reader) intoRanges(target *[]Range) field {
	return func(key Value, n *node) {
		for _, p := range r.pairs(n, key.Text) {
			if interval, ok := r.interval(p.key, p.value); ok {
				*target = append(*target, Range{Name: p.key, Interval: interval})
			}
		}
	}
}

// intoEntries returns the field for a map from the user's own names to values.
func (r *reader) intoEntries(target *[]Entry) field {
	return func(key Value, n *node) {
		for _, p := range r.pairs(n, key.Text) {
			*target = append(*target, Entry{r.name(p.key), r.scalar(p.key, p.value)})
		}
	}
}

// appendingTo returns a field that adds its own key and value to a list.
func (r *reader) appendingTo(target *[]Entry) field {
	return func(key Value, n *node) { *target = append(*target, Entry{key, r.scalar(key, n)}) }
}
