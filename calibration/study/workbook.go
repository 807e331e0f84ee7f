package study

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A bookReader makes the same nodes of a workbook's sheets as YAML gives, each at the place of its cell.
type bookReader struct {
	*reader
	book    *table.Book
	root    *node
	isWhole bool   // every sheet could be read
	pending string // notes on rows of their own, for the next node
}

// A bookRow is a row of one of the sheets.
type bookRow struct {
	*table.Frame
	table.Row
	file string
}

func (r *reader) parseWorkbook(data []byte) *node {
	start := Pos{File: r.study.File}
	book, err := table.OpenBook(start.File, data)
	if err == nil {
		defer book.Close()
		r.study.spares, err = book.Unpack()
	}
	if err != nil {
		r.fail(start, "%v", err)
		return nil
	}
	if book.Find(variableSheet) == "" {
		r.fail(start, "this workbook is no study, since it has no sheet %q; calibrate init member my-study.xlsx writes one to start from", variableSheet)
		return nil
	}
	b := &bookReader{reader: r, book: book, root: &node{kind: mapKind, Value: Value{Pos: start}}, isWhole: true}
	b.root.pairs = []pair{{Value{"families", start}, &node{kind: mapKind}}}
	b.eachRow(familySheet, nil, b.readFamily)
	b.eachRow(studySheet, []string{"setting", "name", "value", "to", "family", "note", "meaning"}, b.readSetting)
	b.eachRow(variableSheet, nil, func(row bookRow) { b.readRecord(row, "variables") })
	b.eachRow(ruleSheet, []string{"setting", "name", "value", "to", "family", "note", "meaning"}, b.readSetting)
	b.eachRow(factorSheet, nil, func(row bookRow) { b.readRecord(row, "factors") })
	if book.Find(situationSheetInResult) != "" || r.study.spares != nil {
		b.readTables(situationSheetInResult, "situations", "table")
	} else {
		b.readTables(situationSheet, "situations", "table")
	}
	b.eachRow(gridSheet, nil, b.readAxis)
	b.readTables(sectionSheet, "design", "sections")
	if families := b.root.pairs[0]; len(families.value.pairs) > 0 {
		b.root.pairs = append(b.root.pairs, families)
	}
	if b.root.pairs, b.root.note = b.root.pairs[1:], b.pending; !b.isWhole {
		return nil
	}
	return b.root
}

// frame returns nil if the workbook has no such sheet, or it cannot be read.
func (b *bookReader) frame(name string) *table.Frame {
	if name = b.book.Find(name); name == "" {
		return nil
	}
	sheet, err := b.book.Sheet(name, limits.Situations+100)
	var frame *table.Frame
	if err == nil && strings.EqualFold(name, gridSheet) {
		sheet.ExtendHeaders("Value")
	}
	if err == nil {
		frame, err = sheet.Frame()
	}
	if err == nil {
		err = frame.ReadNumbers(func(header string) bool {
			isSettings := strings.EqualFold(name, studySheet) || strings.EqualFold(name, ruleSheet) // where a title may look like a number
			return isSettings || slices.Contains([]string{"name", "family", "note", familyHeader, noteHeader}, strings.ToLower(header))
		})
	}
	if err == nil {
		return frame
	}
	if b.isWhole = false; !b.failInTable(b.study.File, err) {
		b.fail(Pos{File: b.study.File}, "cannot read the sheet %s: %v", name, err)
	}
	return nil
}

// eachRow passes over rows that hold only a note. It refuses a header that looks like a misspelling of one that is given.
func (b *bookReader) eachRow(sheet string, headers []string, read func(bookRow)) {
	frame := b.frame(sheet)
	if frame == nil {
		return
	}
	for k, header := range frame.Headers {
		pos := Pos{b.study.File, frame.Sheet, frame.Line, frame.Columns[k]}
		if lower := strings.ToLower(header); !slices.Contains(headers, lower) && suggest.Nearest(lower, headers) != "" {
			b.fail(pos, "unknown header %q; %s", header, suggest.Hint(lower, headers))
		} else if header != "Value" && slices.Contains(frame.Headers[:k], header) {
			b.fail(pos, "two columns have the header %q", header)
		}
	}
	for i := 0; i < len(frame.Rows) && !b.hasGivenUp(); i++ {
		row := bookRow{frame, frame.Rows[i], b.study.File}
		note := row.cell(noteHeader)
		if !slices.Contains(frame.Headers, noteHeader) && !strings.EqualFold(sheet, familySheet) {
			note = row.cell("note")
		}
		b.pending = joinNotes(b.pending, note.Text)
		if slices.ContainsFunc(row.values(), func(v pair) bool { return v.value.Pos != note.Pos }) {
			read(row)
		}
	}
}

func (r bookRow) at(k int) Value {
	return Value{r.Cells[k], Pos{r.file, r.Sheet, r.Row.Line, r.Columns[k]}}
}

// cell returns the value under a header, in any letter case. If there is no such column, it is empty and at the row's start.
func (r bookRow) cell(header string) Value {
	if k := slices.IndexFunc(r.Headers, func(own string) bool { return strings.EqualFold(own, header) }); k >= 0 {
		return r.at(k)
	}
	return Value{Pos: Pos{r.file, r.Sheet, r.Row.Line, r.Columns[0] - 1}}
}

// values returns the cells that are filled, each under its header as the key, but for some headers.
func (r bookRow) values(except ...string) (pairs []pair) {
	for k, header := range r.Headers {
		if v := r.at(k); v.Given() && !slices.Contains(except, strings.ToLower(header)) {
			pairs = append(pairs, pair{Value{header, v.Pos}, &node{Value: v}})
		}
	}
	return pairs
}

func (b *bookReader) noted(n *node) *node {
	n.note, b.pending = b.pending, ""
	return n
}

// part returns the family that a cell names, or the top level.
func (b *bookReader) part(family Value) *node {
	if !family.Given() {
		return b.root
	}
	if part := b.root.get("families", family.Text); part != nil {
		return part
	}
	var names []string
	for _, p := range b.root.get("families").pairs {
		names = append(names, p.key.Text)
	}
	b.fail(family.Pos, "the sheet %s has no family %q; %s", familySheet, family.Text, suggest.Hint(family.Text, names))
	return &node{kind: mapKind}
}

// put adds a key to a map, which must have a name and not be there yet.
func (b *bookReader) put(parent *node, key Value, n *node) {
	switch earlier := parent.get(key.Text); {
	case !key.Given():
		key.Pos.Column = max(key.Pos.Column, 1)
		b.fail(key.Pos, "this row needs a name")
	case earlier != nil:
		b.fail(key.Pos, "%q is given twice; the first is in %s", key.Text, strings.TrimPrefix(earlier.Pos.String(), b.study.File+":"))
	default:
		parent.pairs = append(parent.pairs, pair{key, n})
	}
}

func (b *bookReader) readFamily(row bookRow) {
	name := row.cell("name")
	family := b.noted(&node{kind: mapKind, Value: Value{Pos: name.Pos}})
	for _, p := range row.values("name", noteHeader) {
		if isFamilyColumn(p.key.Text) {
			b.put(family.reach(name.Pos, "parameters"), p.key, p.value)
		} else {
			b.put(family, Value{strings.ToLower(p.key.Text), p.key.Pos}, p.value)
		}
	}
	b.put(b.root.get("families"), name, family)
}

func (b *bookReader) readRecord(row bookRow, key string) {
	name := row.cell("name")
	record := b.noted(&node{kind: mapKind, Value: Value{Pos: name.Pos}})
	for _, p := range row.values("name", "family", "note") {
		keys, pos := strings.Fields(strings.ToLower(p.key.Text)), p.key.Pos
		last := len(keys) - 1
		if end := slices.Index([]string{"from", "to"}, keys[last]); end >= 0 && last > 0 {
			ends := record.reach(pos, keys[:last]...)
			if ends.kind = listKind; ends.items == nil {
				ends.items = []*node{{Value: Value{"-inf", pos}}, {Value: Value{"inf", pos}}}
			}
			ends.items[end] = p.value
		} else {
			b.put(record.reach(pos, keys[:last]...), Value{keys[last], pos}, p.value)
		}
	}
	b.put(b.part(row.cell("family")).reach(name.Pos, key), name, record)
}

func (b *bookReader) readAxis(row bookRow) {
	name := row.cell("parameter")
	axis := b.noted(&node{kind: listKind, Value: Value{Pos: name.Pos}})
	for _, p := range row.values("parameter", "family", "note") {
		if strings.HasPrefix(strings.ToLower(p.key.Text), "value") {
			axis.items = append(axis.items, p.value)
		} else {
			axis.kind, axis.pairs = mapKind, append(axis.pairs, p)
		}
	}
	if axis.items != nil && axis.pairs != nil {
		b.fail(axis.items[0].Pos, "the grid of %s has both values and From, To or Count; keep one", name.Text)
	}
	b.put(b.part(row.cell("family")).reach(name.Pos, "situations", "grid"), name, axis)
}

func (b *bookReader) readSetting(row bookRow) {
	label, name, value, to := row.cell("setting"), row.cell("name"), row.cell("value"), row.cell("to")
	typed := strings.ReplaceAll(strings.ToLower(label.Text), "_", " ")
	var labels []string
	for _, s := range settings {
		labels = append(labels, s.label)
	}
	i := slices.IndexFunc(labels, func(own string) bool { return strings.ReplaceAll(own, "_", " ") == typed })
	switch {
	case cmp.Or(name.Text, value.Text, to.Text) == "":
		return
	case i < 0:
		b.fail(label.Pos, "unknown setting %q; %s", label.Text, suggest.Hint(typed, labels))
		return
	}
	s, isNamed := settings[i], slices.Contains([]shape{namedShape, namedIntervalShape, correlationShape}, settings[i].shape)
	switch {
	case name.Given() && !isNamed:
		b.fail(name.Pos, "the setting %s takes no name; write it under Value", s.label)
	case to.Given() && s.shape != intervalShape && s.shape != namedIntervalShape:
		b.fail(to.Pos, "the setting %s takes one value, and nothing under To", s.label)
	default:
		b.placeSetting(s, b.part(row.cell("family")), label.Pos, name, value, to)
	}
}

func (b *bookReader) placeSetting(s setting, part *node, pos Pos, name, value, to Value) {
	keys := s.keys()
	n := b.noted(&node{Value: value})
	if s.shape == intervalShape || s.shape == namedIntervalShape {
		n.kind, n.Text, n.items = listKind, "", []*node{{Value: value}, {Value: to}}
	}
	if s.shape == singleShape || s.shape == intervalShape {
		b.put(part.reach(pos, keys[:len(keys)-1]...), Value{keys[len(keys)-1], pos}, n)
		return
	}
	parent := part.reach(pos, keys...)
	if s.shape == listShape || s.shape == correlationShape {
		parent.kind = listKind
	}
	switch {
	case strings.EqualFold(value.Text, none) && !name.Given():
		parent.note = n.note
	case s.shape == emptyShape:
		b.fail(value.Pos, "the only value of this setting is none; situations stand on the sheets %s and %s", situationSheet, gridSheet)
	case s.shape == listShape:
		parent.items = append(parent.items, n)
	case s.shape == correlationShape:
		names := strings.FieldsFunc(name.Text, func(r rune) bool { return strings.ContainsRune(",; ", r) })
		if len(names) != 2 || !value.Given() {
			b.fail(name.Pos, "a correlation has two variables under Name, such as R, Q, and its coefficient under Value")
			return
		}
		parent.items = append(parent.items, &node{kind: listKind, Value: Value{Pos: name.Pos}, note: n.note,
			items: []*node{{Value: Value{names[0], name.Pos}}, {Value: Value{names[1], name.Pos}}, {Value: value}}})
	case s.label == "rule" && !name.Given():
		b.put(parent, Value{strconv.Itoa(len(parent.pairs) + 1), value.Pos}, n)
	default:
		b.put(parent, name, n)
	}
}

// readTables gives each family that a sheet names a table of its own rows, and of the columns that those fill.
func (b *bookReader) readTables(sheet string, keys ...string) {
	var parts []*node
	rows, notes := map[*node][]bookRow{}, map[int]string{}
	b.eachRow(sheet, nil, func(row bookRow) {
		part := b.part(row.cell(familyHeader))
		if rows[part] = append(rows[part], row); len(rows[part]) == 1 {
			parts = append(parts, part)
		}
		if b.pending != "" {
			notes[row.Row.Line], b.pending = b.pending, ""
		}
	})
	for _, part := range parts {
		first, t := rows[part][0], &Table{}
		var kept, columns []int
		for k, header := range first.Headers {
			if !slices.Contains([]string{familyHeader, noteHeader}, strings.ToLower(header)) && slices.ContainsFunc(rows[part], func(r bookRow) bool { return r.Cells[k] != "" }) {
				b.addColumn(t, Value{header, Pos{first.file, first.Sheet, first.Frame.Line, first.Columns[k]}})
				kept, columns = append(kept, k), append(columns, first.Columns[k])
			}
		}
		for _, row := range rows[part] {
			own := Row{Pos: row.at(0).Pos, columns: columns, note: notes[row.Row.Line]}
			for _, k := range kept {
				own.Cells = append(own.Cells, row.Cells[k])
			}
			t.Rows = append(t.Rows, own)
		}
		pos := t.Rows[0].Pos
		b.put(part.reach(pos, keys[0]), Value{keys[1], pos}, &node{kind: listKind, Value: Value{Pos: pos}, table: t})
	}
}
