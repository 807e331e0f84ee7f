package study

import (
	"slices"
	"strings"
)

// A kind says whether a node is one value, a list or a map.
type kind int

const (
	scalarKind kind = iota // with no text if the value is left empty
	listKind
	mapKind
)

// A node is a value of the file before its keys have a meaning. Scalars stay
// text, so that a rule named 6.10 or a variable named N is not changed.
type node struct {
	kind  kind
	Value         // only a scalar has Text
	items []*node // of a list
	pairs []pair  // of a map, in the order in which they were written
	table *Table  // stands for the items of a list, if it is not nil
	note  string  // the user's comment
	size  int     // the nodes below it, with aliases written out

	data     *Data  // of a variable, once it has been read
	checksum string // of the file of data that a scalar names, in a canonical tree
}

// A pair is one key of a map, with its value.
type pair struct {
	key   Value
	value *node
}

func newScalar(v Value) *node {
	return &node{Value: v}
}

func newMap(pos Pos) *node {
	return &node{kind: mapKind, Value: Value{Pos: pos}}
}

func newList(pos Pos, items ...*node) *node {
	return &node{kind: listKind, Value: Value{Pos: pos}, items: items}
}

// isEmpty reports whether nothing was written after a key.
func (n *node) isEmpty() bool {
	return n.kind == scalarKind && !n.Given()
}

// indexOfKey returns the position of a key among some pairs, or −1.
func indexOfKey(pairs []pair, key string) int {
	return slices.IndexFunc(pairs, func(p pair) bool { return p.key.Text == key })
}

// get returns the node at the end of some keys, or nil. It may be called on nil.
func (n *node) get(keys ...string) *node {
	for _, key := range keys {
		i := indexOfKey(n.entries(), key)
		if i < 0 {
			return nil
		}
		n = n.pairs[i].value
	}
	return n
}

// textOf returns the text under a key of a map, or "".
func (n *node) textOf(key string) string {
	if value := n.get(key); value != nil {
		return value.Text
	}
	return ""
}

// ensure is get that makes the maps which are missing, and gives them a position.
func (n *node) ensure(pos Pos, keys ...string) *node {
	for _, key := range keys {
		n.kind = mapKind
		if n.get(key) == nil {
			n.pairs = append(n.pairs, pair{Value{key, pos}, newMap(pos)})
		}
		n = n.get(key)
	}
	return n
}

// entries returns a map's pairs. It may be called on nil.
func (n *node) entries() []pair {
	if n == nil {
		return nil
	}
	return n.pairs
}

// parts returns the top level of a study, with no key, and then its families.
func (n *node) parts() []pair {
	return append([]pair{{value: n}}, n.get("families").entries()...)
}

// setText makes the node a scalar, and keeps only its position and its note.
func (n *node) setText(text string) {
	*n = node{Value: Value{text, n.Pos}, note: n.note}
}

// allNotes returns the node's own note and those below it.
func (n *node) allNotes() string {
	notes := []string{n.note}
	for _, item := range n.items {
		notes = append(notes, item.allNotes())
	}
	for _, p := range n.pairs {
		notes = append(notes, p.value.allNotes())
	}
	return joinNotes(notes...)
}

// joinNotes puts each note that is not empty on a line of its own.
func joinNotes(notes ...string) string {
	notes = slices.DeleteFunc(notes, func(note string) bool { return note == "" })
	return strings.Join(notes, "\n")
}

// clone copies the node and all below it, but for tables, which stay shared.
func (n *node) clone() *node {
	copied := *n
	copied.items = slices.Clone(n.items)
	for i, item := range n.items {
		copied.items[i] = item.clone()
	}
	copied.pairs = slices.Clone(n.pairs)
	for i, p := range n.pairs {
		copied.pairs[i].value = p.value.clone()
	}
	return &copied
}
