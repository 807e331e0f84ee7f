package study

import (
	"maps"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// fields says how each key of a map is read.
type fields map[string]func(key Value, value *node)

// readFields reads a map with fixed keys.
func (r *reader) readFields(n *node, what string, known fields) {
	pairs := r.pairs(n, what)
	for i := range pairs {
		if lower := strings.ToLower(pairs[i].key.Text); known[lower] != nil {
			pairs[i].key.Text = lower
		}
		p := pairs[i]
		read, ok := known[p.key.Text]
		switch {
		case r.hasGivenUp():
			return
		case ok && slices.ContainsFunc(pairs[:i], func(q pair) bool { return q.key.Text == p.key.Text }):
			r.fail(p.key.Pos, "%q is given twice in %s", p.key.Text, what)
		case ok:
			read(p.key, p.value)
		default:
			names := slices.Sorted(maps.Keys(known))
			meant := suggest.Nearest(p.key.Text, names)
			hint := suggest.Hint(p.key.Text, names)
			if synonym := synonyms[p.key.Text]; known[synonym] != nil {
				meant, hint = synonym, `did you mean "`+synonym+`"?`
			}
			r.fail(p.key.Pos, "unknown key %q in %s; %s", p.key.Text, what, hint)
			if meant != "" && !slices.ContainsFunc(pairs, func(q pair) bool { return q.key.Text == meant }) {
				known[meant](Value{meant, p.key.Pos}, p.value)
			}
		}
	}
}

// synonyms are words that an engineer may try, and that no count of typing errors leads from.
var synonyms = map[string]string{"distribution": "dist", "type": "dist", "sd": "std", "stdev": "std", "stddev": "std",
	"V": "cov", "quantile": "fractile", "percentile": "fractile", "definitions": "define",
	"g": "limit_state", "beta": "target", "target_beta": "target", "lower": "min", "upper": "max", "df": "dof", "loc": "location"}

func (r *reader) pairs(n *node, what string) []pair {
	if n.kind != mapKind && !n.isEmpty() {
		r.fail(n.Pos, "%s must be a map, written as key: value", what)
	}
	return n.pairs
}

// scalar reads a number, a formula or a word. It takes a decimal comma that cannot be anything else.
func (r *reader) scalar(key Value, n *node) Value {
	if n.kind == scalarKind {
		n.Text = table.WithDecimalPoint(unquoted(n.Text))
	}
	return r.literal(key, n)
}

// unquoted removes the curly quotes that a word processor has made of straight ones.
func unquoted(text string) string {
	for _, quotes := range [...][2]string{{"“", "”"}, {"‘", "’"}, {"„", "“"}} {
		if inner, ok := strings.CutPrefix(text, quotes[0]); ok && strings.HasSuffix(inner, quotes[1]) && inner != quotes[1] {
			return strings.TrimSuffix(inner, quotes[1])
		}
	}
	return text
}

func (r *reader) literal(key Value, n *node) Value {
	switch {
	case n.kind != scalarKind:
		r.fail(n.Pos, "%s takes one value, not a list or a map", key.Text)
	case !n.Given():
		r.fail(key.Pos, "%s has no value", key.Text)
	}
	return n.Value
}

func (r *reader) into(target *Value) func(Value, *node) {
	return func(key Value, n *node) { *target = r.scalar(key, n) }
}

func (r *reader) intoInterval(target *Interval) func(Value, *node) {
	return func(key Value, n *node) {
		if len(n.items) != 2 || !n.items[0].Given() || !n.items[1].Given() {
			r.fail(n.Pos, "%s must be [lowest, highest]; write inf or -inf for an open end", key.Text)
			return
		}
		*target = Interval{r.scalar(key, n.items[0]), r.scalar(key, n.items[1])}
	}
}

func (r *reader) intoRanges(target *[]Range) func(Value, *node) {
	return func(key Value, n *node) {
		for _, p := range r.pairs(n, key.Text) {
			each := Range{Name: p.key}
			if r.intoInterval(&each.Interval)(p.key, p.value); each.Lo.Given() {
				*target = append(*target, each)
			}
		}
	}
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

// name checks that a formula could refer to it.
func (r *reader) name(name Value) Value {
	if !expr.IsName(name.Text) {
		r.fail(name.Pos, "%q cannot be a name: use letters, digits and _, start with a letter, and avoid pi and the names of functions", name.Text)
	}
	return name
}

func (r *reader) intoEntries(target *[]Entry) func(Value, *node) {
	return func(key Value, n *node) {
		for _, p := range r.pairs(n, key.Text) {
			*target = append(*target, Entry{r.name(p.key), r.scalar(p.key, p.value)})
		}
	}
}
