package study

import (
	"cmp"
	"strconv"
)

// canonicalTree returns a copy of what was written, in one form for each meaning, and with its tables and data
// in place of the names of their files. So the writers need not know the short forms.
func (s *Study) canonicalTree() *node {
	if s.root == nil {
		return &node{kind: mapKind}
	}
	root := s.root.clone()

	root.get("title").asText()
	for _, p := range root.get("meta").entries() {
		p.value.asText()
	}
	for _, p := range root.get("factors").entries() {
		if p.value.kind == scalarKind {
			p.value.asMap("value")
		}
	}
	root.get("calibration", "constraints").asList()
	if time := root.get("time"); time != nil && time.Given() {
		time.asMap("variable")
	}

	for _, part := range root.parts() {
		for _, p := range part.value.get("variables").entries() {
			s.inlineData(p.value)
		}
		part.value.get("given").asList()
		part.value.get("design", "rules").asNamedRules()
		s.inlineTable(part.value.get("situations", "table"))
		s.inlineTable(part.value.get("design", "sections"))
	}

	for _, part := range root.parts() {
		if root.get("design", "variable") == nil {
			nameDesignVariable(part.value.get("design"))
		}
	}
	return root
}

// asText joins a list of free text, such as that of several authors. It may be called on nil.
func (n *node) asText() {
	if n != nil && n.kind == listKind {
		r := &reader{study: &Study{}} // any mistakes were reported when the study was read
		n.setText(r.freeText(Value{}, n).Text)
	}
}

// asMap makes a scalar the value of the only key of a map.
func (n *node) asMap(key string) {
	only := pair{Value{Text: key}, newScalar(n.Value)}
	*n = node{kind: mapKind, note: n.note, pairs: []pair{only}}
}

// asList makes a scalar the only item of a list. It may be called on nil.
func (n *node) asList() {
	if n != nil && n.Given() {
		only := *n
		*n = node{kind: listKind, items: []*node{&only}}
	}
}

// asNamedRules makes one rule, or a list of rules, a map by their names or numbers. It may be called on nil.
func (n *node) asNamedRules() {
	if n == nil {
		return
	}

	n.asList()
	for i, rule := range n.items {
		p := pair{Value{Text: strconv.Itoa(i + 1)}, rule}
		if len(rule.pairs) == 1 { // a named rule within a list
			named := rule.pairs[0]
			p = pair{named.key, &node{Value: named.value.Value, note: rule.allNotes()}}
		}
		n.pairs = append(n.pairs, p)
	}

	for i := range n.pairs {
		n.pairs[i].key.Text = cmp.Or(unquoted(n.pairs[i].key.Text), "rule")
	}
	n.kind = mapKind
	n.items = nil
}

// inlineTable replaces the name of a file, or a list of rows, by its table. n may be nil.
func (s *Study) inlineTable(n *node) {
	if n == nil || n.table != nil {
		return
	}
	isRows := len(n.items) > 0 && n.items[0].kind == mapKind
	if n.Given() || isRows {
		r := &reader{study: &Study{tables: s.tables}} // any mistakes were reported when the study was read
		*n = node{kind: listKind, note: n.note, table: r.readTable(Value{}, n)}
	}
}

// nameDesignVariable writes out the design variable that a table of sections implies by its first property,
// since the order of the columns is no part of any other form. design may be nil.
func nameDesignVariable(design *node) {
	sections := design.get("sections")
	if sections == nil || sections.table == nil || design.get("variable") != nil {
		return
	}

	first := ""
	for _, header := range sections.table.headers() {
		if header != "name" {
			first = header
			break
		}
	}
	design.ensure(Pos{}, "variable").setText(first)
}
