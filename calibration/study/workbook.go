package study

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A bookReader makes the same nodes of a workbook's sheets as YAML gives, each at the place of its cell.
type bookReader struct {
	*reader
	book        *table.Book
	root        *node
	isWhole     bool   // every sheet could be read
	pendingNote string // the notes of this row and of any rows above that hold nothing else
}

// parseWorkbook returns the tree of a study workbook, or of the study within a result workbook, or nil.
func (r *reader) parseWorkbook(data []byte) *node {
	start := Pos{File: r.study.File}
	book, err := table.OpenBook(start.File, data)
	if err != nil {
		r.fail(start, "%v", err)
		return nil
	}
	defer book.Close()

	r.study.packedFiles, err = book.Unpack()
	if err != nil {
		r.fail(start, "%v", err)
		return nil
	}
	if book.Find(variableSheet) == "" {
		r.fail(start, "this workbook is no study, since it has no sheet %q; "+
			"calibrate init member my-study.xlsx writes one to start from", variableSheet)
		return nil
	}

	b := &bookReader{reader: r, book: book, root: newMap(start), isWhole: true}
	b.readSheets()
	if !b.isWhole {
		return nil
	}
	return b.root
}

// readSheets fills the root from every sheet that the workbook has.
func (b *bookReader) readSheets() {
	situations := situationSheet
	isResult := b.book.Find(situationSheetInResult) != "" || b.study.packedFiles != nil
	if isResult {
		situations = situationSheetInResult
	}

	// The families are read first, since the rows of other sheets name them.
	families := pair{Value{"families", b.root.Pos}, &node{kind: mapKind}}
	b.root.pairs = []pair{families}
	b.eachRow(familySheet, nil, b.readFamily)

	settingHeaders := []string{"setting", "name", "value", "to", "family", "note", "meaning"}
	b.eachRow(studySheet, settingHeaders, b.readSetting)
	b.eachRow(variableSheet, nil, func(row bookRow) { b.readRecord(row, "variables") })
	b.eachRow(ruleSheet, settingHeaders, b.readSetting)
	b.eachRow(factorSheet, nil, func(row bookRow) { b.readRecord(row, "factors") })
	b.readTables(situations, "situations", "table")
	b.eachRow(gridSheet, nil, b.readAxis)
	b.readTables(sectionSheet, "design", "sections")

	// In the tree they come last, as in a YAML study, and only if there are any.
	b.root.pairs = b.root.pairs[1:]
	if len(families.value.pairs) > 0 {
		b.root.pairs = append(b.root.pairs, families)
	}
	b.root.note = b.takeNote()
}

// takeNote returns the notes that wait for a node.
func (b *bookReader) takeNote() string {
	note := b.pendingNote
	b.pendingNote = ""
	return note
}

// part returns the family that a cell names, or the top level if it is empty.
// After a mistake it returns a map that is no part of the tree.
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

// put adds a key to a map. The key must have a name, and not be there yet.
func (b *bookReader) put(parent *node, key Value, n *node) {
	if !key.Given() {
		key.Pos.Column = max(key.Pos.Column, 1)
		b.fail(key.Pos, "this row needs a name")
		return
	}
	if earlier := parent.get(key.Text); earlier != nil {
		cell := strings.TrimPrefix(earlier.Pos.String(), b.study.File+":")
		b.fail(key.Pos, "%q is given twice; the first is in %s", key.Text, cell)
		return
	}
	parent.pairs = append(parent.pairs, pair{key, n})
}

// readFamily reads a family's weight and target. Its other columns are parameters.
func (b *bookReader) readFamily(row bookRow) {
	name := row.cell("name")
	family := newMap(name.Pos)
	family.note = b.takeNote()

	for _, p := range row.values("name", noteHeader) {
		if isFamilyColumn(p.key.Text) {
			b.put(family.ensure(name.Pos, "parameters"), p.key, p.value)
		} else {
			b.put(family, Value{strings.ToLower(p.key.Text), p.key.Pos}, p.value)
		}
	}
	b.put(b.root.get("families"), name, family)
}

// readRecord reads a variable or a factor, and puts it under key.
// A header of several words, such as "companion mean" or "truncate from", is a nested key.
func (b *bookReader) readRecord(row bookRow, key string) {
	name := row.cell("name")
	record := newMap(name.Pos)
	record.note = b.takeNote()

	for _, p := range row.values("name", "family", "note") {
		pos := p.key.Pos
		words := strings.Fields(strings.ToLower(p.key.Text))
		last := words[len(words)-1]
		parent := record.ensure(pos, words[:len(words)-1]...)

		end := slices.Index([]string{"from", "to"}, last)
		if end < 0 || len(words) == 1 {
			b.put(parent, Value{last, pos}, p.value)
			continue
		}

		// It is one end of an interval, whose other end is open unless it is given too.
		parent.kind = listKind
		if parent.items == nil {
			parent.items = []*node{newScalar(Value{"-inf", pos}), newScalar(Value{"inf", pos})}
		}
		parent.items[end] = p.value
	}

	gatherData(record)

	part := b.part(row.cell("family"))
	b.put(part.ensure(name.Pos, key), name, record)
}

// readAxis reads a row of the grid, which has either values, or From, To and Count.
func (b *bookReader) readAxis(row bookRow) {
	name := row.cell("parameter")
	axis := newList(name.Pos)
	axis.note = b.takeNote()

	for _, p := range row.values("parameter", "family", "note") {
		if strings.HasPrefix(strings.ToLower(p.key.Text), "value") {
			axis.items = append(axis.items, p.value)
		} else {
			axis.kind = mapKind
			axis.pairs = append(axis.pairs, p)
		}
	}
	if axis.items != nil && axis.pairs != nil {
		b.fail(axis.items[0].Pos, "the grid of %s has both values and From, To or Count; keep one", name.Text)
	}

	part := b.part(row.cell("family"))
	b.put(part.ensure(name.Pos, "situations", "grid"), name, axis)
}

// readTables gives each family that a sheet names a table of its own rows, at outer.inner in the tree.
func (b *bookReader) readTables(sheet, outer, inner string) {
	var parts []*node // in the order of their first rows
	rowsOf := map[*node][]bookRow{}
	notes := map[int]string{} // by line
	b.eachRow(sheet, nil, func(row bookRow) {
		part := b.part(row.cell(familyHeader))
		if rowsOf[part] == nil {
			parts = append(parts, part)
		}
		rowsOf[part] = append(rowsOf[part], row)
		if b.pendingNote != "" {
			notes[row.Row.Line] = b.takeNote()
		}
	})

	for _, part := range parts {
		t := b.tableOf(rowsOf[part], notes)
		pos := t.Rows[0].Pos
		n := newList(pos)
		n.table = t
		b.put(part.ensure(pos, outer), Value{inner, pos}, n)
	}
}

// tableOf returns a table of some rows of a sheet, with only the columns that those fill.
func (b *bookReader) tableOf(rows []bookRow, notes map[int]string) *Table {
	t := &Table{}
	frame := rows[0].Frame
	var kept []int    // among the frame's headers
	var columns []int // where those stand in the sheet
	for k, header := range frame.Headers {
		isReserved := slices.Contains([]string{familyHeader, noteHeader}, strings.ToLower(header))
		isFilled := func(row bookRow) bool { return row.Cells[k] != "" }
		if isReserved || !slices.ContainsFunc(rows, isFilled) {
			continue
		}
		b.addColumn(t, Value{header, cellPos(b.study.File, frame, frame.Line, k)})
		kept = append(kept, k)
		columns = append(columns, frame.Columns[k])
	}

	for _, row := range rows {
		own := Row{Pos: row.at(0).Pos, columns: columns, note: notes[row.Row.Line]}
		for _, k := range kept {
			own.Cells = append(own.Cells, row.Cells[k])
		}
		t.Rows = append(t.Rows, own)
	}
	return t
}
