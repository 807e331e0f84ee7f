package study

import (
	"cmp"
	"slices"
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
	}

	// A study that was amended has its tables in the tree alone.
	if parts := root.parts(); len(parts) == len(s.Families)+1 {
		for i, part := range s.parts() {
			inlineTables(part, parts[i].value, root)
		}
	}
	if root.get("design", "variable") == nil {
		for _, part := range root.parts() {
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

// inlineTables writes a part's tables into its node, as they are used.
func inlineTables(part *Part, n, root *node) {
	if place := part.table(ofSituations); place != nil {
		situations := n.get("situations")
		if situations != nil && situations.get("table") == nil {
			copyGridAndWeight(situations, root.get("situations"))
		}
		inlineTable(situations, ofSituations, *place)
	}
	if place := part.table(ofSections); place != nil {
		inlineTable(n.get("design"), ofSections, *place)
	}
}

// copyGridAndWeight completes the situations of a family that only chooses rows of the top level's table.
func copyGridAndWeight(own, top *node) {
	for _, key := range []string{"grid", "weight"} {
		isGiven := own.textOf(key) != "" || own.get(key).entries() != nil
		if n := top.get(key); n != nil && !isGiven {
			*own.ensure(Pos{}, key) = *n.clone()
		}
	}
}

// inlineTable puts a table in the place of its file or its rows. The keys that chose those rows become a note.
// parent may be nil.
func inlineTable(parent *node, kind tableKind, t *Table) {
	isPlainList := len(t.Columns) == 1 && !t.Columns[0].Given()
	if parent == nil || isPlainList {
		return
	}

	n := parent.ensure(Pos{}, kind.key())
	note := n.note
	parent.pairs = slices.DeleteFunc(parent.pairs, func(p pair) bool {
		isSetting := slices.Contains([]string{"sheet", "where", "decimal"}, p.key.Text)
		if isSetting {
			note = joinNotes(note, p.value.note, "Read with "+p.key.Text+": "+p.value.Text)
		}
		return isSetting
	})
	*n = node{kind: listKind, note: note, table: t.writtenOut()}
}

// nameDesignVariable writes out the design variable that a table of sections implies,
// since the order of the columns is no part of any other form. design may be nil.
func nameDesignVariable(design *node) {
	sections := design.get("sections")
	if sections != nil && sections.table != nil && sections.table.z != "" && design.get("variable") == nil {
		design.ensure(Pos{}, "variable").setText(sections.table.z)
	}
}
