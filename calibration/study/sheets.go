package study

import (
	"slices"
	"strconv"
	"strings"
)

// A Sheet is one sheet of a study workbook, as text. Package reports lays it out.
type Sheet struct {
	// NameInResult is its name within a result workbook.
	Name, NameInResult, Help string
	Columns                  []Column
	Rows                     [][]string
	// Choices are what one cell offers, by its row and column counted from 0.
	Choices map[[2]int][]string
}

// A Column offers its Choices in every row.
type Column struct {
	Title, Help string
	Choices     []string
}

// Sheets returns the study as it was read, with its tables, as the sheets of a workbook that [Read] reads.
// Comments become notes.
func (s *Study) Sheets() []Sheet {
	root := s.canonicalTree()
	w := &sheetWriter{root: root, pendingNote: root.note}
	for _, p := range root.get("families").entries() {
		w.families = append(w.families, p.key.Text)
	}

	// The order matters, since a note that has no row of its own goes to the next row that is written.
	sheets := []Sheet{
		w.settings(studySheet, "One setting in each row. To add one, choose it in the first empty row."),
		w.variables(),
		w.factors(),
		w.settings(ruleSheet, "The limit state and the design rules, one in each row. "+
			"Write formulas as text, with no = before them."),
		w.situations(),
		w.grid(),
		w.familyRows(),
	}
	sections := w.tables(sectionSheet, "The sections that exist, with a column for each property.",
		"design", "sections")
	if len(sections.Rows) > 0 {
		sheets = append(sheets, sections)
	}

	if w.pendingNote != "" {
		sheets[0].Rows = append(sheets[0].Rows, []string{settingNoteColumn: w.pendingNote})
	}
	return sheets
}

// A sheetWriter lays out a canonical tree as sheets. It takes the notes out of the tree as it goes.
type sheetWriter struct {
	root        *node
	families    []string
	pendingNote string // the notes that wait for the next row
}

// enter is get that keeps the notes on its way for the next row.
func (w *sheetWriter) enter(n *node, keys ...string) *node {
	for _, key := range keys {
		n = n.get(key)
		if n != nil {
			w.pendingNote = joinNotes(w.pendingNote, n.note)
			n.note = ""
		}
	}
	return n
}

// takeNote returns the note of a row: those that were waiting, and then its own.
func (w *sheetWriter) takeNote(own string) string {
	note := joinNotes(w.pendingNote, own)
	w.pendingNote = ""
	return note
}

// newSheet returns a sheet with its columns, and no rows.
func (w *sheetWriter) newSheet(name, help string, titles ...string) Sheet {
	s := Sheet{Name: name, NameInResult: name, Help: help, Choices: map[[2]int][]string{}}
	for _, title := range titles {
		c := Column{Title: title, Help: columnHelp[title]}
		if title == "Family" || title == familyHeader {
			c.Choices = w.families
		} else if name == variableSheet {
			c.Choices = choicesOf(title)
		}
		s.Columns = append(s.Columns, c)
	}
	return s
}

// A record is a row, by the titles of its columns. Those are known only once all rows are.
type record map[string]string

// flatten adds the values below a node, with titles such as "companion mean" and "truncate from" for nested keys.
// It appends the titles that are new.
func (r record) flatten(title string, n *node, titles *[]string) {
	for i, item := range n.items {
		end := "to"
		if i == 0 {
			end = "from"
		}
		r.flatten(title+" "+end, item, titles)
	}
	for _, p := range n.pairs {
		r.flatten(strings.TrimSpace(title+" "+p.key.Text), p.value, titles)
	}

	if n.Given() {
		r[title] = n.Text
		if !slices.Contains(*titles, title) {
			*titles = append(*titles, title)
		}
	}
}

// recordSheet returns a sheet with a row for each record.
func (w *sheetWriter) recordSheet(name, help string, titles []string, records []record) Sheet {
	s := w.newSheet(name, help, titles...)
	for _, r := range records {
		row := make([]string, len(titles))
		for i, title := range titles {
			row[i] = r[title]
		}
		s.Rows = append(s.Rows, row)
	}
	return s
}

// records returns one for each entry under a key, in each of the parts.
func (w *sheetWriter) records(parts []pair, key string, titles *[]string) (records []record) {
	for _, part := range parts {
		for _, p := range w.enter(part.value, key).entries() {
			r := record{"Name": p.key.Text, "Family": part.key.Text, "Note": w.takeNote(p.value.allNotes())}
			r.flatten("", p.value, titles)
			r.spreadData(titles)
			records = append(records, r)
		}
	}
	return records
}

func (w *sheetWriter) variables() Sheet {
	const help = "One random variable in each row. Any number may be a parameter or a formula. " +
		"Add a column for any other key, such as interval or truncate from."
	titles := []string{
		"Name", "Family",
		"dist", "mean", "cov", "std",
		"nominal", "bias", "fractile",
		"period", "action",
	}
	records := w.records(w.root.parts(), "variables", &titles)
	return w.recordSheet(variableSheet, help, append(titles, "Note"), records)
}

func (w *sheetWriter) factors() Sheet {
	const help = "A factor with min and max is calibrated; one with only a value is fixed."
	titles := []string{"Name", "value", "min", "max", "of", "per"}
	topLevel := w.root.parts()[:1]
	records := w.records(topLevel, "factors", &titles)
	return w.recordSheet(factorSheet, help, append(titles, "Note"), records)
}

// familyRows returns the sheet of families, with their weights, targets and parameters.
func (w *sheetWriter) familyRows() Sheet {
	const help = "One family in each row, with a column for each parameter that it sets. " +
		"Its other rows name it under Family."
	titles := []string{"name", "weight", "target"}

	var records []record
	for _, family := range w.enter(w.root, "families").entries() {
		r := record{"name": family.key.Text}
		w.pendingNote = joinNotes(w.pendingNote, family.value.note)
		for _, key := range []string{"weight", "target"} {
			if n := w.enter(family.value, key); n != nil {
				r[key] = n.Text
			}
		}

		for _, parameter := range w.enter(family.value, "parameters").entries() {
			name := parameter.key.Text
			if isFamilyColumn(name) {
				r.flatten(name, w.enter(family.value, "parameters", name), &titles)
			}
		}
		r[noteHeader] = w.takeNote("")
		records = append(records, r)
	}
	return w.recordSheet(familySheet, help, append(titles, noteHeader), records)
}

// grid returns the sheet with a row for each axis, whose values run to the right.
func (w *sheetWriter) grid() Sheet {
	const help = "Every combination of these parameters' values is a situation, with the first varying slowest."
	s := w.newSheet(gridSheet, help, "Parameter", "From", "To", "Count", "Family", "Note", "Values")

	valueColumns := 5 // at least
	for _, part := range w.root.parts() {
		for _, p := range w.enter(part.value, "situations", "grid").entries() {
			axis := p.value
			row := []string{
				p.key.Text,
				axis.textOf("from"),
				axis.textOf("to"),
				axis.textOf("count"),
				part.key.Text,
				w.takeNote(axis.allNotes()),
			}
			axis.asList()
			for _, item := range axis.items {
				row = append(row, item.Text)
			}
			s.Rows = append(s.Rows, row)
			valueColumns = max(valueColumns, len(axis.items))
		}
	}

	for i := 2; i <= valueColumns; i++ {
		s.Columns = append(s.Columns, Column{Title: "Value " + strconv.Itoa(i)})
	}
	return s
}

func (w *sheetWriter) situations() Sheet {
	const help = "Each row is crossed with every point of the grid. Add a column for each parameter."
	s := w.tables(situationSheet, help, "situations", "table")
	s.NameInResult = situationSheetInResult
	return s
}

// tables returns one sheet with the tables that the top level and the families have under some keys.
func (w *sheetWriter) tables(name, help string, keys ...string) Sheet {
	var parts []pair // those that have a table
	var titles []string
	for _, part := range w.root.parts() {
		if n := part.value.get(keys...); n != nil && n.table != nil {
			parts = append(parts, part)
			titles = appendMissing(titles, n.table.headers())
		}
	}
	if titles == nil {
		titles = []string{"name", "weight"}
	}

	s := w.newSheet(name, help, append(titles, familyHeader, noteHeader)...)
	for _, part := range parts {
		t := w.enter(part.value, keys...).table
		for _, row := range t.Rows {
			cells := make([]string, len(titles), len(s.Columns))
			for k, column := range t.Columns {
				cells[slices.Index(titles, column.Text)] = row.Cells[k]
			}
			cells = append(cells, part.key.Text, w.takeNote(row.note))
			s.Rows = append(s.Rows, cells)
		}
	}
	return s
}
