package study

import (
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// settingCells are the cells of one row on the sheets Study and Rules.
type settingCells struct {
	label, name, value, to Value
}

// readSetting reads a row of the sheet Study or Rules. It passes over a setting that is offered and left empty.
func (b *bookReader) readSetting(row bookRow) {
	cells := settingCells{
		label: row.cell("setting"),
		name:  row.cell("name"),
		value: row.cell("value"),
		to:    row.cell("to"),
	}
	if !cells.name.Given() && !cells.value.Given() && !cells.to.Given() {
		return
	}

	s, isKnown := b.findSetting(cells.label)
	if !isKnown {
		return
	}
	switch {
	case cells.name.Given() && !s.shape.takesName():
		b.fail(cells.name.Pos, "the setting %s takes no name; write it under Value", s.label)
	case cells.to.Given() && !s.shape.isInterval():
		b.fail(cells.to.Pos, "the setting %s takes one value, and nothing under To", s.label)
	default:
		b.placeSetting(s, b.part(row.cell("family")), cells)
	}
}

// findSetting takes a label in any letter case, and with _ for a space or the reverse.
func (b *bookReader) findSetting(label Value) (setting, bool) {
	typed := strings.ReplaceAll(strings.ToLower(label.Text), "_", " ")
	var labels []string
	for _, s := range slices.Concat(settings, tableSettings) {
		if strings.ReplaceAll(s.label, "_", " ") == typed {
			return s, true
		}
		labels = append(labels, s.label)
	}

	b.fail(label.Pos, "unknown setting %q; %s", label.Text, suggest.Hint(typed, labels))
	return setting{}, false
}

// placeSetting puts the node of a row where YAML would have it, within the top level or a family.
func (b *bookReader) placeSetting(s setting, part *node, cells settingCells) {
	n := newScalar(cells.value)
	if s.shape.isInterval() {
		n = newList(cells.value.Pos, newScalar(cells.value), newScalar(cells.to))
	}
	n.note = b.takeNote()

	// These take one row.
	keys := s.keys()
	pos := cells.label.Pos
	if s.shape == singleShape || s.shape == intervalShape {
		last := len(keys) - 1
		b.put(part.ensure(pos, keys[:last]...), Value{keys[last], pos}, n)
		return
	}

	// The others take a row for each item of a list, or for each key of a map.
	parent := part.ensure(pos, keys...)
	if parent.Given() {
		b.fail(pos, "the sections come from a file already; keep either the setting section file or %s", s.label)
		return
	}
	if s.shape.isList() {
		parent.kind = listKind
	}
	switch {
	case strings.EqualFold(cells.value.Text, none) && !cells.name.Given():
		parent.note = n.note
	case s.shape == emptyShape:
		b.fail(cells.value.Pos, "the only value of this setting is none; situations stand on the sheets %s and %s",
			situationSheet, gridSheet)
	case s.shape == listShape:
		parent.items = append(parent.items, n)
	case s.shape == correlationShape:
		b.addCorrelation(parent, cells.name, n)
	case s.shape == nameListShape:
		b.addNameList(parent, s, n)
	case s.label == "rule" && !cells.name.Given():
		number := strconv.Itoa(len(parent.pairs) + 1)
		b.put(parent, Value{number, cells.value.Pos}, n)
	default:
		b.put(parent, cells.name, n)
	}
}

// namesIn returns the names that a cell lists.
func namesIn(cell Value) []string {
	return strings.FieldsFunc(cell.Text, func(r rune) bool { return strings.ContainsRune(",; ", r) })
}

// addNameList adds [A, B, …] to a list, from a cell that names the variables.
func (b *bookReader) addNameList(lists *node, s setting, cell *node) {
	names := namesIn(cell.Value)
	if len(names) < 2 {
		b.fail(cell.Pos, "the setting %s has two or more variables under Value, such as Q1, Q2", s.label)
		return
	}

	list := newList(cell.Pos)
	list.note = cell.note
	for _, name := range names {
		list.items = append(list.items, newScalar(Value{name, cell.Pos}))
	}
	lists.items = append(lists.items, list)
}

// addCorrelation adds [A, B, rho] to a list, from a cell that names both variables.
func (b *bookReader) addCorrelation(list *node, both Value, rho *node) {
	names := namesIn(both)
	if len(names) != 2 || !rho.Given() {
		b.fail(both.Pos, "a correlation has two variables under Name, such as R, Q, and its coefficient under Value")
		return
	}

	item := newList(both.Pos,
		newScalar(Value{names[0], both.Pos}),
		newScalar(Value{names[1], both.Pos}),
		newScalar(rho.Value),
	)
	item.note = rho.note
	list.items = append(list.items, item)
}
