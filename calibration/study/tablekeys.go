package study

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// A table is read last, when all the names of the study are known:
//
//  1. Its keys become a tableQuery, which a family may lay over that of the top level (this file).
//  2. The file is opened (tablefile.go, tableplain.go), and where keeps some of its rows (tabledraft.go).
//  3. The columns get their names (tablecolumns.go), and their numbers a decimal point (tablecells.go).
//  4. Sections get their labels and their z (tablesections.go).

// A tableKind says what the rows of a table are.
type tableKind int

const (
	ofSituations tableKind = iota
	ofSections
)

// key returns the one under which such a table stands.
func (k tableKind) key() string {
	if k == ofSections {
		return "sections"
	}
	return "table"
}

// A tableQuery is what the keys of a table ask for.
type tableQuery struct {
	kind           tableKind
	file           Value  // as the study names it
	source         Source // of that file
	written        *Table // instead of a file: the rows that stand in the study
	sheet, decimal Value
	where          []Value // all of them must hold
}

func (q *tableQuery) hasTable() bool { return q.file.Given() || q.written != nil }

// settings returns the keys beside the table that were given.
func (q *tableQuery) settings() []Value {
	all := append([]Value{q.sheet, q.decimal}, q.where...)
	return slices.DeleteFunc(all, func(v Value) bool { return !v.Given() })
}

// tableFields adds the keys of a table to those of a map. Until [reader.readTables], *target holds only their query.
func (r *reader) tableFields(kind tableKind, target **Table, known fields) fields {
	query := func() *tableQuery {
		if *target == nil {
			*target = &Table{query: &tableQuery{kind: kind}}
		}
		return (*target).query
	}
	maps.Copy(known, fields{
		kind.key(): func(key Value, n *node) { r.readTableKey(query(), key, n) },
		"sheet":    func(key Value, n *node) { query().sheet = r.literal(key, n) },
		"where":    func(key Value, n *node) { query().where = []Value{r.literal(key, n)} },
		"decimal":  func(key Value, n *node) { query().decimal = r.readDecimal(key, n) },
	})
	return known
}

// readDecimal takes the word, or the mark itself.
func (r *reader) readDecimal(key Value, n *node) Value {
	v := r.literal(key, n)
	switch strings.ToLower(v.Text) {
	case "point", ".":
		return Value{"point", v.Pos}
	case "comma", ",":
		return Value{"comma", v.Pos}
	case "":
	default:
		r.fail(v.Pos, "decimal is point or comma, not %q", v.Text)
	}
	return Value{}
}

// readTableKey takes a sheet of the study's workbook, a file, a list of rows, or a plain list of sizes.
// What cannot be read becomes a table with no rows.
func (r *reader) readTableKey(q *tableQuery, key Value, n *node) {
	switch {
	case n.table != nil:
		q.written = n.table
	case n.Given():
		source, err := r.study.loadSource(n.Text)
		if err != nil {
			r.fail(n.Pos, "cannot read the table %s: %v", source.Path, err)
			q.written = &Table{File: source.Path}
			return
		}
		q.file = n.Value
		q.source = source
	case len(n.items) == 0:
		r.fail(key.Pos, "%s must be a list of rows such as - {name: wind, V_Q: 0.2}, "+
			"or the path of a CSV or xlsx file", key.Text)
		q.written = &Table{}
	case q.kind == ofSections && n.items[0].kind != mapKind:
		q.written = r.readSizes(key, n)
	default:
		q.written = r.readRows(key, n.items)
	}
}

// parts returns the top level, and then the families.
func (s *Study) parts() []*Part {
	parts := []*Part{&s.Part}
	for i := range s.Families {
		parts = append(parts, &s.Families[i].Part)
	}
	return parts
}

// table returns the place of a part's own table, or nil if it has none.
func (p *Part) table(kind tableKind) **Table {
	switch {
	case kind == ofSections && p.Design.Sections != nil:
		return &p.Design.Sections
	case kind == ofSituations && p.Situations != nil && p.Situations.Table != nil:
		return &p.Situations.Table
	}
	return nil
}

// takesTableOfTop reports whether a family has no table of its own, and does not set aside that of the top level.
func (p *Part) takesTableOfTop(kind tableKind) bool {
	if kind == ofSections {
		return p.Design.Sections == nil && p.Design.Variables == nil
	}
	return p.Situations == nil
}

// readTables puts the table in the place of each query.
func (r *reader) readTables() {
	for _, kind := range []tableKind{ofSituations, ofSections} {
		r.completeQueries(kind)
	}
	situations := r.openDrafts(ofSituations)
	sections := r.openDrafts(ofSections)

	for _, d := range situations {
		for _, other := range d.sharingFamilies(sections) {
			d.leaveNamesTo(other)
		}
		d.finish()
	}
	for _, d := range sections {
		for _, other := range d.sharingFamilies(situations) {
			d.takeNamesFrom(other)
		}
		d.finish()
	}
}

// completeQueries lays the keys of a family that names no table over those of the top level.
func (r *reader) completeQueries(kind tableKind) {
	s := r.study
	top := &tableQuery{}
	if place := s.table(kind); place != nil {
		top = (*place).query
	}

	for i, part := range s.parts() {
		place := part.table(kind)
		if place == nil {
			continue
		}
		q := (*place).query
		for _, v := range []Value{q.sheet, q.decimal} {
			isWritten := q.written != nil || (!q.hasTable() && top.written != nil)
			if v.Given() && isWritten && cmp.Or(q.written, top.written).File == "" {
				r.fail(v.Pos, "sheet and decimal are for a table in a file, and this one stands in the study")
			}
		}

		switch {
		case q.hasTable():
		case i > 0 && top.hasTable():
			q.layOver(top)
			if kind == ofSituations {
				part.Situations.layOver(s.Situations)
			}
		default:
			for _, v := range q.settings() {
				r.fail(v.Pos, "sheet, where and decimal need the key %s beside them, or at the top level", kind.key())
			}
			*place = nil
		}
	}
}

// layOver takes the table of the top level, whose condition holds as well as the family's.
func (q *tableQuery) layOver(top *tableQuery) {
	q.file, q.source, q.written = top.file, top.source, top.written
	q.sheet = firstGiven(q.sheet, top.sheet)
	q.decimal = firstGiven(q.decimal, top.decimal)
	q.where = slices.Concat(top.where, q.where)
}

// layOver keeps the grid and the weight that go with the table of the top level, unless the family has its own.
func (s *Situations) layOver(top *Situations) {
	if s.Grid == nil {
		s.Grid = top.Grid
	}
	s.Weight = firstGiven(s.Weight, top.Weight)
}

// A queryKey is the same for queries that give the same rows.
type queryKey struct {
	written                     *Table
	file, sheet, decimal, where string
}

func (q *tableQuery) key() queryKey {
	key := queryKey{written: q.written, file: q.file.Text, sheet: q.sheet.Text, decimal: q.decimal.Text}
	for _, condition := range q.where {
		key.where += condition.Text + "\n"
	}
	return key
}

// openDrafts returns one for each table of a kind, however many families name it.
func (r *reader) openDrafts(kind tableKind) (drafts []*draft) {
	s := r.study
	known := map[queryKey]*draft{}
	var ofTop *draft
	for i, part := range s.parts() {
		place := part.table(kind)
		if place == nil {
			if ofTop != nil && part.takesTableOfTop(kind) {
				ofTop.families = append(ofTop.families, part)
			}
			continue
		}

		q := (*place).query
		d := known[q.key()]
		if d == nil {
			d = &draft{reader: r, tableQuery: q, table: &Table{File: q.source.Path}}
			known[q.key()] = d
			drafts = append(drafts, d)
		}
		*place = d.table
		if i == 0 {
			ofTop = d
		}
		if i > 0 || s.Families == nil {
			d.families = append(d.families, part)
		}
	}

	frames := map[queryKey]openedFrame{}
	for _, d := range drafts {
		d.vocabulary = r.vocabularyOf(kind, d.families)
		d.open(frames)
	}
	return drafts
}

// sharingFamilies returns those of the other drafts that serve one of the same families.
func (d *draft) sharingFamilies(others []*draft) []*draft {
	isOwn := func(p *Part) bool { return slices.Contains(d.families, p) }
	return slices.DeleteFunc(slices.Clone(others), func(other *draft) bool {
		return !slices.ContainsFunc(other.families, isOwn)
	})
}
