package calibration

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A choice is what a family's designer may choose: z, several design variables, or one of some sections.
type choice struct {
	designNames []study.Value // z first
	sizeNames   valueNames
	sections    []section
}

// A section has a value for each design variable.
type section struct {
	name  string
	sizes []float64
}

func (f *family) isDesignName(name string) bool { return slices.Contains(f.sizeNames.names, name) }

// isPlain reports whether z alone is sized, to where a rule is just met.
func (p *plan) isPlain() bool { return p.sections == nil && p.ranges == nil }

func (m *model) nameDesignVariables(f *family) {
	d := &f.Design
	switch {
	case d.Variables != nil:
		m.nameSeveral(f)
	case d.Sections != nil:
		m.nameColumns(f)
	case d.Variable.Given():
		f.designNames = []study.Value{d.Variable}
	}
	for _, name := range f.designNames {
		f.sizeNames.names = append(f.sizeNames.names, name.Text)
	}
}

func (m *model) nameSeveral(f *family) {
	d, first := &f.Design, f.Design.Variables[0]
	switch {
	case d.Variable.Given() || d.Range.Lo.Given() || d.Sections != nil:
		m.fail(first.Name.Pos, "variables takes the place of variable, range and sections under design; keep one or the other")
	case len(d.Variables) > limits.DesignVariables:
		m.fail(first.Name.Pos, "there are more design variables than the limit of %d", limits.DesignVariables)
	case len(d.Variables) > 1 && !d.Cost.Given():
		m.lack(first.Name.Pos, "several design variables need a cost to minimise, such as cost: %s*%s", first.Name.Text, d.Variables[1].Name.Text)
	}
	for _, v := range d.Variables {
		f.designNames = append(f.designNames, v.Name)
	}
	d.Variable, d.Range = first.Name, first.Interval
}

func (m *model) nameColumns(f *family) {
	d := &f.Design
	columns := slices.DeleteFunc(slices.Clone(d.Sections.Columns), func(c study.Value) bool { return c.Text == "name" })
	var names []string
	for _, c := range columns {
		names = append(names, c.Text)
	}
	switch {
	case len(d.Sections.Rows) > limits.Sections:
		m.fail(d.Sections.Rows[0].Pos, "there are more sections than the limit of %d", limits.Sections)
	case len(columns) == 0 && len(d.Sections.Rows) > 0:
		m.fail(d.Sections.Rows[0].Pos, "the sections need a column of numbers beside their names")
	case d.Range.Lo.Given():
		m.fail(d.Range.Lo.Pos, "sections take the place of a range; keep one")
	case len(columns) > 0 && names[0] != "" && !d.Variable.Given():
		d.Variable = columns[0]
	case len(columns) > 0 && names[0] != "" && !slices.Contains(names, d.Variable.Text):
		m.fail(d.Variable.Pos, "the design variable %s is no column of the sections; %s", d.Variable.Text, suggest.Hint(d.Variable.Text, names))
	}
	if d.Variable.Given() {
		f.designNames = append([]study.Value{d.Variable}, slices.DeleteFunc(columns, func(c study.Value) bool { return c.Text == "" || c.Text == d.Variable.Text })...)
	}
}

// readSections reads the columns that formulas use. The others may hold text.
func (m *model) readSections() {
	for _, f := range m.families {
		table := f.Design.Sections
		for i := 0; table != nil && f.isSized && i < len(table.Rows) && !m.hasGivenUp(); i++ {
			row, s := table.Rows[i], section{sizes: make([]float64, len(f.designNames))}
			for k, name := range f.sizeNames.names {
				switch cell := row.Cell(max(0, columnOf(table, name))); {
				case !f.used[name]:
					s.sizes[k], _ = constantValue(cell.Text)
				case !cell.Given():
					m.lack(cell.Pos, "this section has no value of %s", name)
				default:
					m.refuseNonNumber(cell)
					s.sizes[k] = m.number(cell, name)
				}
			}
			if column := columnOf(table, "name"); column >= 0 {
				s.name = row.Cells[column]
			}
			f.sections = append(f.sections, s)
		}
	}
}

func (s *scope) compileChoice(p *plan) {
	d := p.Design
	p.cost = p.fit(s.program(d.Cost, use{what: "a cost", allows: []symbolKind{designSymbol}}))
	if p.cost != nil && !slices.ContainsFunc(p.cost.Inputs(), p.movesWithZ) {
		s.fail(d.Cost.Pos, "the cost depends on no design variable")
	}
	for i := 0; len(d.Variables) > 1 && i < len(d.Variables); i++ {
		v := d.Variables[i]
		p.ranges, p.hasKinks = append(p.ranges, [2]*expr.Program{p.fit(s.bound(v.Lo, useOfParameters("a range"))), p.fit(s.bound(v.Hi, useOfParameters("a range")))}), true
	}
}

func (e *expander) checkRanges(p *plan) {
	for i, ends := range p.ranges {
		if ends[0] == nil || ends[1] == nil {
			continue
		}
		if lo, hi := ends[0].Eval(e.frame, e.scratch), ends[1].Eval(e.frame, e.scratch); !(lo < hi && isFinite(hi-lo)) {
			v := p.Design.Variables[i]
			e.fail(v.Lo.Pos, "the range of %s must be finite, with its lowest value first, and is [%g, %g]%s", v.Name.Text, lo, hi, e.where())
		}
	}
}

// amount returns the material of the situation as it is sized: its cost, or else z.
func (b *bench) amount() float64 {
	if b.cost == nil {
		return b.frame[b.zSlot]
	}
	return b.cost.Eval(b.frame, b.scratch)
}

func (b *bench) amountBySize(k int) float64 {
	if b.cost == nil {
		return 1
	}
	b.byFrame[b.zSlot+k] = 0
	b.cost.Gradient(b.frame, b.byFrame, b.scratch)
	return b.byFrame[b.zSlot+k]
}

func (b *bench) setSizes(sizes []float64) error {
	copy(b.frame[b.zSlot:b.factorSlot], sizes)
	return b.setZ(sizes[0])
}

// fixOtherSizes gives the design variables beside z the values that the rules choose, before z is sized to a target.
func (b *bench) fixOtherSizes() (err error) {
	if len(b.designNames) > 1 {
		_, err = b.size(0)
	}
	return err
}

func (b *bench) withOtherSizes(err error) error {
	if len(b.designNames) < 2 {
		return err
	}
	return fmt.Errorf("%w. Only %s is sized to the target, and the others stay as the rules choose them; list first a design variable that the limit state depends on and that is not at the end of its range", err, b.Design.Variable.Text)
}

func (b *bench) describeSizes(out *Situation) {
	if b.isSized && len(b.designNames) > 1 {
		out.Sizes = Values{&b.sizeNames, slices.Clone(b.frame[b.zSlot:b.factorSlot])}
	}
	if b.cost != nil {
		out.Cost = b.amount()
	}
}

// governingRules names the rule that decides a size, or all that bind if several design variables share the work.
func (b *bench) governingRules(s size) string {
	switch {
	case s.rule < 0 && b.sections != nil:
		return "the smallest section"
	case s.rule < 0:
		return "the ranges"
	case b.ranges == nil:
		return b.active[s.rule].name
	}
	var names []string
	for _, i := range b.cheapest.Binding() {
		if !slices.Contains(names, b.active[i].name) {
			names = append(names, b.active[i].name)
		}
	}
	return suggest.List(names, len(names))
}
