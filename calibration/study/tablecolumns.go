package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// A draftColumn is one of a draft's columns.
type draftColumn struct {
	k      int    // among the frame's headers
	header Value  // as it is written
	name   string // for formulas, or "" if it can have none
	cells  []string

	isLabel bool // it names the sections, though it is not headed name
}

// listColumns names each column by its header alone.
func (d *draft) listColumns() {
	for k, header := range d.frame.Headers {
		c := &draftColumn{k: k, name: header}
		if d.written != nil {
			c.header = d.written.Columns[k]
		} else {
			c.header = Value{header, cellPos(d.table.File, d.frame, d.frame.Line, k)}
			c.name = d.frame.Name(k)
			if full := d.frame.FullName(k); d.used[full] && d.meanings[full] == "" {
				c.name = full
			}
		}
		d.columns = append(d.columns, c)
	}

	// These are in any letter case, and the first of several counts.
	for _, c := range d.columns {
		lower := normalHeader(Value{Text: c.name}).Text
		if lower != c.name && d.columnNamed(lower) != nil {
			c.name = d.freeName(lower, 2)
		} else {
			c.name = lower
		}
	}
}

func (d *draft) columnNamed(name string) *draftColumn {
	if i := slices.IndexFunc(d.columns, func(c *draftColumn) bool { return c.name == name }); i >= 0 {
		return d.columns[i]
	}
	return nil
}

// freeName returns a name such as W_1 that neither a column nor the study has.
func (d *draft) freeName(stem string, number int) string {
	for joint := "_"; ; joint += "_" {
		name := stem + joint + strconv.Itoa(number)
		if d.columnNamed(name) == nil && d.meanings[name] == "" && !d.reserved[name] {
			return name
		}
	}
}

// leaveNamesTo keeps a table of situations from taking, by letter case alone, a name that the sections have.
func (d *draft) leaveNamesTo(sections *draft) {
	for _, c := range sections.columns {
		d.reserved[c.name] = true
	}
}

// takeNamesFrom makes the columns of the situations, and the names in their cells, known to a table of sections.
func (d *draft) takeNamesFrom(situations *draft) {
	for _, c := range situations.columns {
		if situations.isReserved(c.name) {
			continue
		}
		if known := d.meanings[c.name]; known == "" || known == aParameter {
			d.meanings[c.name] = aColumn
		}
		for i := 0; i < len(c.cells) && d.used[c.name]; i++ {
			d.mention(Value{Text: c.cells[i]})
		}
	}
}

// nameColumns settles the names against those of the study, and removes no column.
func (d *draft) nameColumns() {
	d.setAsideCollisions()
	d.matchLetterCase()
	if d.written == nil {
		d.warnOfRepeats()
		d.checkWeight()
	}
}

// collides reports whether the study's own meaning of a name keeps a column from having it.
func (d *draft) collides(name string, isPlain bool) bool {
	m := d.meanings[name]
	switch {
	case m == "" || d.isReserved(name):
		return false
	case d.kind == ofSituations: // whose columns are there to set parameters. A row in the study was typed on purpose.
		return m != aParameter && d.written == nil
	case d.isDesignVariable(name):
		return false
	}

	// Beside sections that were written for the study, a parameter is the size that analyse takes.
	if !isPlain && d.written == nil {
		return true
	}
	if m == aGridKey || m == aColumn {
		return !d.decidesChoice(name)
	}
	return m != aParameter
}

// decidesChoice reports whether the cost reads a column, or z is that column by its place.
func (d *draft) decidesChoice(name string) bool {
	first := slices.IndexFunc(d.columns, func(c *draftColumn) bool { return c.name != "name" })
	isFirst := first >= 0 && d.columns[first].name == name
	return slices.ContainsFunc(d.designs, func(design Design) bool {
		isInCost := slices.Contains(namesInText(design.Cost.Text), name)
		return isInCost || (isFirst && d.used[name] && !design.Variable.Given())
	})
}

// setAsideCollisions renames a column G to G_1 if the study has its own G, and says so if it uses that.
func (d *draft) setAsideCollisions() {
	// A file whose columns clash with anything but parameters was not written for this study.
	clashes := func(c *draftColumn) bool { return d.collides(c.name, true) }
	isPlain := d.isPlain && !slices.ContainsFunc(d.columns, clashes)

	var asides, hiders []string
	renamed := map[string]*draftColumn{}
	for _, c := range d.columns {
		name, m := c.name, d.meanings[c.name]
		switch {
		case d.collides(name, isPlain):
			c.name = d.freeName(name, 1)
			renamed[name] = c
			if (d.used[name] || m == aGridKey || m == aFactor) && !d.used[c.name] {
				aside := fmt.Sprintf("%s is %s, and the column %q is %s", name, m, c.header.Text, c.name)
				asides = append(asides, aside)
			}
		case d.kind == ofSections && d.written == nil && m == aParameter && d.used[name] && !d.isDesignVariable(name):
			hiders = append(hiders, name)
		}
	}

	if asides != nil {
		d.warn("unused", "a column that is headed by one of the study's own names is not used for it: %s",
			strings.Join(asides, "; "))
	}
	if hiders != nil {
		d.warn("unused", "wherever a section is chosen, its %s is used, and not the parameter of the same name; "+
			"rename the parameter if it is something else", suggest.List(hiders, len(hiders)))
	}
	if d.kind == ofSections {
		d.refuseCostWithoutColumns(renamed)
	}
}

// refuseCostWithoutColumns refuses cost: G where G is the dead load, since the column G must then be meant.
func (d *draft) refuseCostWithoutColumns(renamed map[string]*draftColumn) {
	for _, design := range d.designs {
		names := namesInText(design.Cost.Text)
		variesBySection := slices.ContainsFunc(names, func(name string) bool {
			isColumn := func(c *draftColumn) bool { return strings.EqualFold(c.name, name) }
			return d.meanings[name] == aDefinition || slices.ContainsFunc(d.columns, isColumn)
		})
		for _, name := range names {
			if c := renamed[name]; c != nil && (!variesBySection || d.meanings[name] == aVariable) {
				d.fail(design.Cost.Pos, "the cost reads %s, which is %s; "+
					"for the column %q of the sections, write %s", name, d.meanings[name], c.header.Text, c.name)
				d.study.forgetCost(design.Cost)
			}
		}
	}
}

// forgetCost removes a cost that was refused, so that it is not refused again for another cause.
func (s *Study) forgetCost(cost Value) {
	for _, part := range s.parts() {
		if part.Design.Cost == cost {
			part.Design.Cost = Value{}
		}
	}
}

// warnOfRepeats says which column was taken, where several have a name that is used and their cells differ.
func (d *draft) warnOfRepeats() {
	var taken []string
	for _, c := range d.columns {
		stem := d.frame.Name(c.k)
		isChosen := strings.HasPrefix(c.name, stem+"_") // as by W_1
		isRead := (d.used[c.name] && !isChosen) || (d.kind == ofSituations && c.name == "weight")
		if !isRead && !d.isInCondition(stem) {
			continue
		}
		for _, other := range d.repeatsOf(c) {
			taken = append(taken, fmt.Sprintf("%s is column %d, and %s would be column %d",
				c.name, c.header.Pos.Column, other.name, other.header.Pos.Column))
		}
	}
	if taken != nil {
		d.warn("repeated-header", "several columns have the same header: %s", strings.Join(taken, "; "))
	}
}

// isInCondition reports whether where has a name, in any letter case that no other column has.
func (d *draft) isInCondition(name string) bool {
	isName := func(word string) bool {
		return word == name || (strings.EqualFold(word, name) && !slices.Contains(d.frame.Headers, word))
	}
	return slices.ContainsFunc(d.where, func(condition Value) bool {
		return slices.ContainsFunc(namesInText(quotedText().ReplaceAllString(condition.Text, " ")), isName)
	})
}

var quotedText = lazy.Regexp(`"[^"]*"|'[^']*'|“[^”]*”`)

// repeatsOf returns the columns that would have the name of c but for a number, and that hold something else.
func (d *draft) repeatsOf(c *draftColumn) (repeats []*draftColumn) {
	stem := d.frame.Name(c.k)
	for _, other := range d.columns {
		number, isAlike := strings.CutPrefix(other.name, stem+"_")
		if d.isReserved(c.name) {
			number, isAlike = strings.CutPrefix(strings.ToLower(other.name), c.name+"_")
		}
		_, err := strconv.Atoi(strings.TrimLeft(number, "_"))
		if !isAlike || err != nil || nameOfHeader(other.header.Text) == other.name {
			continue
		}
		for _, row := range d.rows {
			if row.Cells[c.k] != row.Cells[other.k] {
				repeats = append(repeats, other)
				break
			}
		}
	}
	return repeats
}

// checkWeight keeps a column such as Weight [kN] from weighting the situations.
func (d *draft) checkWeight() {
	c := d.columnNamed("weight")
	if d.kind != ofSituations || c == nil {
		return
	}
	if unit := d.unitOf(c); strings.Trim(unit, "[]()%-–—1 ") != "" {
		c.name = d.freeName("weight", 1)
		if !d.used[c.name] {
			d.warn("unused", "the column %q is in %s, and so does not weight the situations; "+
				"if it should, give weight: %s beside the key table", c.header.Text, unit, c.name)
		}
	}
}

func (d *draft) unitOf(c *draftColumn) string {
	if c.k < len(d.frame.Units) {
		return d.frame.Units[c.k]
	}
	return ""
}
