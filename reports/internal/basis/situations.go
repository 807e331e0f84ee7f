package basis

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// inputCell sets what a user wrote as a number, a formula or plain text.
func inputCell(text string) any {
	if number, ok := expr.Number(text); ok {
		return page.AsWritten.Of(number)
	}
	if _, err := expr.Parse(text); err == nil {
		return page.Formula(text)
	}
	return page.Plain(text)
}

// inForce returns a parameter's text, or that of the option which replaces it in every family and row.
func inForce(r *view.Report, name, written string) string {
	isAtTop := slices.ContainsFunc(r.Study.Parameters, func(e study.Entry) bool { return e.Name.Text == name })
	value, isSet := r.Options.Set[name]
	if isSet && !isAtTop {
		return value
	}
	return written
}

// parameterTable has a row for each family, or for each parameter if there are no families.
func parameterTable(r *view.Report) page.Table {
	if !r.HasFamilies() {
		parameters := r.Families[0].Part.Parameters

		var columns view.Columns
		columns.Add("Parameter", func(i int) any { return page.Symbol(parameters[i].Name.Text) })
		columns.Add("Value", func(i int) any { return inputCell(parameters[i].Value.Text) })
		return columns.Table("Parameters", len(parameters))
	}

	columns := r.FamilyColumns()
	columns.AddNumbers("Situations", page.AsWritten, func(i int) float64 {
		return float64(r.Families[i].End - r.Families[i].First)
	})

	values := map[string]map[int]string{} // by the parameter's name and the family's index
	for family, f := range r.Families {
		for _, p := range f.Part.Parameters {
			name := p.Name.Text
			if values[name] == nil {
				values[name] = map[int]string{}
				columns.Add(page.Symbol(name), func(i int) any { return inputCell(values[name][i]) })
			}
			values[name][family] = inForce(r, name, p.Value.Text)
		}
	}
	return columns.Table("Families, with their weights and parameters", len(r.Families))
}

func gridTable(r *view.Report) page.Table {
	rowsOf := func(f calibration.Family) [][]any {
		var rows items
		for _, axis := range f.Part.Situations.Grid {
			rows.add(page.Symbol(axis.Name.Text), axisInWords(r, axis))
		}
		if weight := f.Part.Situations.Weight; weight.Given() {
			rows.add("Weight multiplied by", page.Formula(weight.Text))
		}
		return rows
	}
	return byFamily(r, "Grid and weights of the situations", []string{"Item", "Values"}, rowsOf)
}

// axisInWords gives the values that one key of a grid takes.
func axisInWords(r *view.Report, axis study.Axis) string {
	if forced := inForce(r, axis.Name.Text, ""); forced != "" {
		return page.Formula(forced)
	}
	if len(axis.Values) == 0 {
		interval := intervalInWords(study.Interval{Lo: axis.From, Hi: axis.To})
		return fmt.Sprintf("%s evenly spaced values from %s", page.Formula(axis.Count.Text), interval)
	}

	var values []string
	for _, v := range axis.Values {
		values = append(values, page.Formula(v.Text))
	}
	return suggest.List(values, mostValues)
}

// An inputTable is a table of situations or of sections, with the families that use it.
type inputTable struct {
	*study.Table
	caption  string
	families []string
}

// inputTables shows the study's own tables. They may be cut short, since the sheet of situations has every value.
func inputTables(r *view.Report) []page.Block {
	const mostTables = 24

	var blocks []page.Block
	tables := distinctTables(r.Families)
	for _, t := range tables[:min(len(tables), mostTables)] {
		if len(t.Columns) > 0 {
			blocks = append(blocks, t.shown(r))
		}
	}

	if len(tables) > mostTables {
		const rest = "The values of the other families' tables stand with each situation in the workbook."
		blocks = append(blocks, page.Paragraph(rest))
	}
	return blocks
}

// distinctTables returns each table once, however many families use it.
func distinctTables(families []calibration.Family) []*inputTable {
	var tables []*inputTable
	known := map[*study.Table]*inputTable{}
	use := func(t *study.Table, caption, family string) {
		if known[t] == nil {
			known[t] = &inputTable{Table: t, caption: caption}
			tables = append(tables, known[t])
		}
		known[t].families = append(known[t].families, page.Plain(family))
	}

	for _, f := range families {
		if t := f.Part.Situations.Table; t != nil {
			use(t, "Table of situations", f.Name)
		}
		if t := f.Part.Design.Sections; t != nil && !isPlainList(t) {
			use(t, "Available sections", f.Name)
		}
	}
	return tables
}

// shown returns the table with the values in force, or its first rows if it is very long.
func (t *inputTable) shown(r *view.Report) page.Table {
	const mostRows, firstRows = 1000, 20

	var columns view.Columns
	for k, header := range t.Columns {
		value := func(i int) any { return inputCell(inForce(r, header.Text, t.Rows[i].Cells[k])) }
		switch header.Text {
		case "name":
			columns.Add("Name", func(i int) any { return page.Plain(t.Rows[i].Cells[k]) })
		case "weight":
			columns.Add("Weight", value)
		default:
			columns.Add(page.Symbol(header.Text), value)
		}
	}

	caption := t.caption
	if len(t.families) < len(r.Families) {
		caption += " for " + familiesInWords(r, t.families)
	}
	if len(t.Rows) <= mostRows {
		return columns.Table(caption, len(t.Rows))
	}

	caption += fmt.Sprintf(": the first of %s, whose values stand with each situation in the workbook",
		view.Count(len(t.Rows), "row", "rows"))
	return columns.Table(caption, firstRows)
}
