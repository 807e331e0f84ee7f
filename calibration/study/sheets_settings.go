package study

import (
	"slices"
	"strings"
)

// The columns of the sheets Study and Rules that the writer refers to, counted from 0.
const (
	settingLabelColumn = 0
	settingValueColumn = 2
	settingNoteColumn  = 5
)

// A settingRow is what one row of a setting holds under Name, Value, To and Note.
type settingRow struct {
	name, value, to, note string
}

// settings returns the sheet Study or Rules, with the rows of the top level and then those of each family.
func (w *sheetWriter) settings(name, help string) Sheet {
	sheet := w.newSheet(name, help, "Setting", "Name", "Value", "To", "Family", "Note", "Meaning")
	labels := &sheet.Columns[settingLabelColumn]

	for i, part := range w.root.parts() {
		isFamily := i > 0
		for _, s := range settings {
			// A family's target stands on the sheet of families.
			if s.sheet != name || (isFamily && s.label == "target") {
				continue
			}
			if !isFamily {
				labels.Choices = append(labels.Choices, s.label)
			}

			var rows []settingRow
			if s.isWrittenIn(part.value) {
				rows = s.rows(w.enter(part.value, s.keys()...), isFamily)
			} else if !isFamily && slices.Contains(offered, s.label) {
				rows = []settingRow{{}}
			}
			for _, row := range rows {
				w.addSettingRow(&sheet, s, part.key.Text, row)
			}
		}
	}
	for _, s := range tableSettings {
		if s.sheet == name {
			labels.Choices = append(labels.Choices, s.label)
		}
	}
	return sheet
}

// addSettingRow gives the setting's meaning only in the first of its rows.
func (w *sheetWriter) addSettingRow(sheet *Sheet, s setting, family string, row settingRow) {
	count := len(sheet.Rows)
	if choices := choicesOf(s.label); choices != nil {
		sheet.Choices[[2]int{count, settingValueColumn}] = choices
	}

	meaning := s.meaning
	if count > 0 && sheet.Rows[count-1][settingLabelColumn] == s.label {
		meaning = ""
	}
	note := w.takeNote(row.note)
	sheet.Rows = append(sheet.Rows, []string{s.label, row.name, row.value, row.to, family, note, meaning})
}

// isWrittenIn reports whether a part has the setting, in a form that no other sheet takes.
func (s setting) isWrittenIn(part *node) bool {
	n := part.get(s.keys()...)
	if n == nil || n.table != nil {
		return false
	}
	return s.shape != emptyShape || len(n.pairs) == 0
}

// rows returns the rows that hold the setting's node.
func (s setting) rows(n *node, isFamily bool) (rows []settingRow) {
	isEmpty := len(n.items)+len(n.pairs) == 0
	canBeNone := s.shape == nameListShape ||
		slices.Contains([]string{"rule", "correlation", "situations", "given"}, s.label)
	if isEmpty && isFamily && canBeNone {
		return []settingRow{{value: none, note: n.allNotes()}}
	}

	switch s.shape {
	case singleShape:
		rows = append(rows, settingRow{value: n.Text, note: n.allNotes()})
	case intervalShape:
		rows = append(rows, intervalRow("", n))
	case listShape:
		for _, item := range n.items {
			rows = append(rows, settingRow{value: item.Text, note: item.allNotes()})
		}
	case correlationShape:
		for _, item := range n.items {
			names := item.items[0].Text + ", " + item.items[1].Text
			rows = append(rows, settingRow{name: names, value: item.items[2].Text, note: item.allNotes()})
		}
	case nameListShape:
		for _, list := range n.items {
			var names []string
			for _, name := range list.items {
				names = append(names, name.Text)
			}
			rows = append(rows, settingRow{value: strings.Join(names, ", "), note: list.allNotes()})
		}
	case namedShape:
		for _, p := range n.pairs {
			isOnFamilySheet := s.label == "parameter" && isFamily && isFamilyColumn(p.key.Text)
			if !isOnFamilySheet {
				rows = append(rows, settingRow{name: p.key.Text, value: p.value.Text, note: p.value.allNotes()})
			}
		}
	case namedIntervalShape:
		for _, p := range n.pairs {
			rows = append(rows, intervalRow(p.key.Text, p.value))
		}
	}
	return rows
}

func intervalRow(name string, n *node) settingRow {
	return settingRow{name: name, value: n.items[0].Text, to: n.items[1].Text, note: n.allNotes()}
}
