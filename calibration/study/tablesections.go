package study

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// labelSections names the sections by the first column of text whose cells all differ, if none is headed name.
// The whole table decides if it can, since among a few rows even the types may differ.
func (d *draft) labelSections() {
	for _, rows := range [][]table.Row{d.frame.Rows, d.rows} {
		isLabel := func(c *draftColumn) bool { return !d.used[c.name] && areLabels(rows, c.k) }
		if d.columnNamed("name") != nil {
			break
		}
		if i := slices.IndexFunc(d.columns, isLabel); i >= 0 {
			c := d.columns[i]
			c.name, c.isLabel = "name", true
			for i, row := range d.rows {
				c.cells[i] = row.Cells[c.k]
			}
		}
	}
	if d.columnNamed("name") == nil && !d.isPlain && d.written == nil {
		d.labelByTwoColumns()
	}
	d.dropNameless()
}

// labelByTwoColumns names the sections by the first two columns together, as in "457 x 191" and "x 98".
// The first may be written only where it changes.
func (d *draft) labelByTwoColumns() {
	if len(d.columns) < 2 || d.used[d.columns[0].name] || d.used[d.columns[1].name] {
		return
	}
	c, second := d.columns[0], d.columns[1]
	var labels []table.Row
	labelAt := map[int]string{}
	series := ""
	for _, row := range d.frame.Rows {
		series = cmp.Or(row.Cells[c.k], series)
		if series == "" || isNumber(series) {
			return
		}
		labelAt[row.Line] = strings.TrimSpace(series + " " + row.Cells[second.k])
		labels = append(labels, table.Row{Cells: []string{labelAt[row.Line]}})
	}
	if !areLabels(labels, 0) || isNumber(d.frame.Rows[0].Cells[second.k]) {
		return
	}
	c.name, c.isLabel = "name", true
	for i, row := range d.rows {
		c.cells[i] = labelAt[row.Line]
	}
}

// areLabels reports whether the rows all differ in the k-th column, and most have a word there.
func areLabels(rows []table.Row, k int) bool {
	isSeen := map[string]bool{}
	words := 0
	for _, row := range rows {
		cell := row.Cells[k]
		if isSeen[cell] || table.IsMissingMark(cell) {
			return false
		}
		isSeen[cell] = true

		isWord := strings.ContainsFunc(cell, unicode.IsLetter) || strings.ContainsAny(cell, "#×⌀∅")
		if isWord && !isNumber(cell) {
			words++
		}
	}
	return 2*words > len(rows)
}

// chooseZ puts first the column that is z where a family names no variable.
func (d *draft) chooseZ() {
	sizes := slices.DeleteFunc(slices.Clone(d.columns), func(c *draftColumn) bool { return c.name == "name" })
	if len(sizes) == 0 || !d.isDesignVariable("") {
		return
	}

	// In a table that was written for the study, the order of the columns is the user's choice.
	first := sizes[0]
	if (d.isPlain || d.written != nil) && !d.columns[0].isLabel && d.meanings[first.header.Text] != aVariable {
		d.z = first
		if !d.used[first.name] && len(sizes) > 1 {
			d.warn("suspect-input", "z is the first column, %s, which no formula uses; "+
				"name the design variable as variable under design", first.name)
		}
		return
	}

	used := slices.DeleteFunc(sizes, func(c *draftColumn) bool { return !d.used[c.name] })
	resisting := slices.DeleteFunc(slices.Clone(used), func(c *draftColumn) bool { return !d.inLimitState[c.name] })
	switch {
	case len(resisting) == 1:
		d.z = resisting[0]
	case len(used) == 1:
		d.z = used[0]
	default:
		var names []string
		for _, c := range used {
			names = append(names, c.name)
		}
		choices := "the formulas use none of them"
		if names != nil {
			choices = "the formulas use " + suggest.List(names, limits.DesignVariables)
		}
		d.fail(firstGiven(d.file, first.header).Pos,
			"name the column of the sections that is z, as variable under design; %s", choices)
		d.z = append(used, first)[0]
	}

	d.columns = slices.DeleteFunc(d.columns, func(c *draftColumn) bool { return c == d.z })
	afterName := 0
	if len(d.columns) > 0 && d.columns[0].name == "name" {
		afterName = 1
	}
	d.columns = slices.Insert(d.columns, afterName, d.z)
}

// guessSizes gives sections that could not be read the names that the study lacks, so that one slip makes one mistake.
func (d *draft) guessSizes() {
	if d.kind != ofSections || d.table.Rows != nil {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(d.wanted)) {
		if d.lacks(name) || d.isDesignVariable(name) {
			d.table.Columns = append(d.table.Columns, Value{name, Pos{File: d.table.File}})
		}
	}
}

// sizeColumns returns the names and the design variables. A column that nothing uses is one of those only if it is
// full of numbers, in a table that was written for the study or is so narrow that the reports can show it all.
func (d *draft) sizeColumns() []*draftColumn {
	width := len(d.columns)
	if d.columnNamed("name") != nil {
		width--
	}
	isShownWhole := d.isPlain || d.written != nil || width <= limits.DesignVariables
	isNoNumber := func(cell string) bool { return !isConstant(cell) }
	return slices.DeleteFunc(slices.Clone(d.columns), func(c *draftColumn) bool {
		if c.name == "name" || c == d.z || d.used[c.name] {
			return false
		}
		return !isShownWhole || slices.ContainsFunc(c.cells, isNoNumber)
	})
}
