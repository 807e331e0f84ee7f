package resolve

import (
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/reader"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// nameSizes finds what a family's designer may choose: z, several design variables, or the columns of some sections.
func (s *Study) nameSizes(f *Family) {
	switch design := &f.Written.Design; {
	case design.Variables != nil:
		f.sizeNames = s.nameSeveral(design)
	case design.Sections != nil:
		f.sizeNames = s.nameColumns(design)
	case design.Variable.Given():
		f.sizeNames = []study.Value{design.Variable}
	}
	for _, name := range f.sizeNames {
		f.SizeNames = append(f.SizeNames, name.Text)
	}
}

// nameSeveral makes the first of several design variables z.
func (s *Study) nameSeveral(design *study.Design) (names []study.Value) {
	first := design.Variables[0]
	switch {
	case design.Variable.Given() || design.Range.Lo.Given() || design.Sections != nil:
		s.Fail(first.Name.Pos,
			"variables takes the place of variable, range and sections under design; keep one or the other")
	case len(design.Variables) > limits.DesignVariables:
		s.Fail(first.Name.Pos, "there are more design variables than the limit of %d", limits.DesignVariables)
	case len(design.Variables) > 1 && !design.Cost.Given():
		s.Lack(first.Name.Pos, "several design variables need a cost to minimise, such as cost: %s*%s",
			first.Name.Text, design.Variables[1].Name.Text)
	}
	design.Variable = first.Name
	design.Range = first.Interval
	for _, v := range design.Variables {
		names = append(names, v.Name)
	}
	return names
}

// nameColumns makes z the column that the design names, or else the first.
func (s *Study) nameColumns(design *study.Design) []study.Value {
	rows := design.Sections.Rows
	columns := slices.DeleteFunc(slices.Clone(design.Sections.Columns), func(c study.Value) bool {
		return c.Text == "name"
	})
	var headers []string
	for _, column := range columns {
		headers = append(headers, column.Text)
	}
	hasHeaders := len(headers) > 0 && headers[0] != "" // as a plain list has not
	z := design.Variable
	switch {
	case len(rows) > limits.Sections:
		s.Fail(rows[0].Pos, "there are more sections than the limit of %d", limits.Sections)
	case len(columns) == 0 && len(rows) > 0:
		s.Fail(rows[0].Pos, "the sections need a column of numbers beside their names")
	case design.Range.Lo.Given():
		s.Fail(design.Range.Lo.Pos, "sections take the place of a range; keep one")
	case hasHeaders && !z.Given():
		z = columns[0]
	case hasHeaders && !slices.Contains(headers, z.Text):
		s.Fail(z.Pos, "the design variable %s is no column of the sections; %s", z.Text, suggest.Hint(z.Text, headers))
	}
	if !z.Given() {
		return nil
	}
	design.Variable = z
	others := slices.DeleteFunc(columns, func(c study.Value) bool { return c.Text == "" || c.Text == z.Text })
	return append([]study.Value{z}, others...)
}

// readSections reads the sizes that exist, now that the used names are known.
func (s *Study) readSections() {
	for _, f := range s.Families {
		table := f.Written.Design.Sections
		if table == nil || !f.IsSized || !s.requireSizes(f, table) {
			continue
		}
		for _, row := range table.Rows {
			if s.HasGivenUp() {
				return
			}
			f.Sections = append(f.Sections, s.readSection(f, table, row))
		}
	}
}

// readSection needs numbers only in the columns that formulas use.
func (s *Study) readSection(f *Family, table *study.Table, row study.Row) model.Section {
	section := model.Section{Sizes: make([]float64, len(f.SizeNames))}
	for k, name := range f.SizeNames {
		cell := row.Cell(max(0, ColumnOf(table, name)))
		if !f.Used[name] {
			section.Sizes[k], _ = reader.Constant(cell.Text)
			continue
		}
		s.RefuseNonNumber(cell)
		section.Sizes[k] = s.Number(cell, name)
	}
	if column := ColumnOf(table, "name"); column >= 0 {
		section.Name = row.Cells[column]
	}
	return section
}
