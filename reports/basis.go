package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// basis restates the input, so that the report can be read without the study file.
func (r *report) basis() page.Section {
	scope := fmt.Sprintf("The study has %s, and β is for %s. Failure is g ≤ 0.", r.scope(), r.periodInWords())
	if age := r.Study.Time.Variable; age.Given() {
		scope += fmt.Sprintf(" The limit state is followed through the age %s, in years; elsewhere that is the end of the period.", page.Symbol(age.Text))
	}
	if r.hasRules() && slices.ContainsFunc(r.Families, func(f calibration.Family) bool {
		return f.Part.Design.Sections != nil || len(f.Part.Design.Variables) > 1
	}) {
		scope += " Each situation gets the cheapest sizes that meet all its rules."
	} else if r.hasRules() {
		scope += fmt.Sprintf(" Each situation gets the %s at which its most demanding rule is just met.", r.zName())
	}
	scope += " A subscript k marks a characteristic value."
	if r.hasCombinations() {
		scope += " A subscript d marks a design value: the characteristic value times the factor in a combination. A rule must hold in every combination, with each variable action present or absent."
	}
	if r.has(isTimed) {
		scope += " " + r.timeInWords()
	}
	blocks := []page.Block{page.Paragraph(scope)}
	add := func(t page.Table) {
		if t.Count > 0 {
			blocks = append(blocks, t)
		}
	}
	add(r.byFamily("Limit state, definitions and rules", []string{"Item", "Formula"}, r.formulaRows))
	add(r.byFamily("Variables as the study gives them", []string{"Variable", "Distribution", "Given by", "Characteristic value", "Period"}, writtenRows))
	add(r.byFamily("Values of the variables, before any change of period", []string{"Variable", "Distribution", "Mean", "Standard deviation", "C.o.v.", "Characteristic value"}, valueRows))
	add(r.byFamily("Correlations", []string{"Variable", "With", "ρ"}, correlationRows))
	add(r.parameterTable())
	if r.Current == nil && r.usesFactors() {
		add(r.factorTable())
	}
	add(r.byFamily("Grid and weights of the situations", []string{"Item", "Values"}, r.gridRows))
	return page.Section{Title: "Basis", Blocks: append(blocks, r.inputTables()...)}
}

// byFamily shows each row once, and names the families that have it if some do not.
func (r *report) byFamily(caption string, columns []string, rowsOf func(calibration.Family) [][]any) page.Table {
	type shared struct {
		row      []any
		families []string
		rank     int // of its first cell, which keeps the versions of one item together
	}
	var rows []*shared
	known, ranks := map[string]*shared{}, map[string]int{}
	for _, f := range r.Families {
		for _, row := range rowsOf(f) {
			key, item := fmt.Sprintf("%q", row), page.Text(row[0])
			if known[key] == nil {
				ranks[item] = cmp.Or(ranks[item], len(ranks)+1)
				known[key] = &shared{row: row, rank: ranks[item]}
				rows = append(rows, known[key])
			}
			known[key].families = append(known[key].families, page.Plain(f.Name))
		}
	}
	slices.SortStableFunc(rows, func(a, b *shared) int { return a.rank - b.rank })
	differs := slices.ContainsFunc(rows, func(s *shared) bool { return len(s.families) < len(r.Families) })
	if differs {
		columns = append(slices.Clone(columns), "Families")
	}
	var cells [][]any
	for _, s := range rows {
		if differs {
			s.row = append(s.row, r.familiesInWords(s.families))
		}
		cells = append(cells, s.row)
	}
	return page.NewTable(caption, columns, cells)
}

func (r *report) familiesInWords(names []string) string {
	switch missing := len(r.Families) - len(names); {
	case missing <= 0:
		return "all"
	case missing < len(names) && missing <= 3:
		var others []string
		for _, f := range r.Families {
			if name := page.Plain(f.Name); !slices.Contains(names, name) {
				others = append(others, name)
			}
		}
		return "all but " + suggest.List(others, 3)
	}
	return suggest.List(names, 12)
}

func (r *report) formulaRows(f calibration.Family) [][]any {
	rows := [][]any{{"Limit state", "g = " + page.Formula(f.Part.LimitState.Text)}}
	if f.Part.LimitStates != nil {
		rows = [][]any{{"System", page.Plain(cmp.Or(f.Part.System.Text, "all limit states in series"))}}
	}
	for _, e := range f.Part.LimitStates {
		rows = append(rows, []any{"Limit state " + page.Plain(e.Name.Text), "g = " + page.Formula(e.Value.Text)})
	}
	for _, condition := range f.Part.Given {
		rows = append(rows, []any{"Known to have held", page.Formula(condition.Text)})
	}
	for _, d := range f.Part.Define {
		rows = append(rows, []any{"Definition of " + page.Symbol(d.Name.Text), page.Formula(d.Name.Text + " = " + d.Value.Text)})
	}
	design := f.Part.Design
	if r.Current == nil && (!r.isDesign() || (f.Part.Target.Text != "current" && design.Sections == nil && len(design.Variables) < 2)) {
		design.Rules = nil // they took no part
	}
	for _, rule := range design.Rules {
		rows = append(rows, []any{"Rule " + page.Plain(rule.Name.Text), page.Formula(rule.Value.Text)})
	}
	if f.Code != nil && design.Rules != nil {
		rows = append(rows, []any{"Code", page.Plain(fmt.Sprintf("%s (%s; confirmed by: %s)", f.Code.Title, f.Code.Name, f.Code.Status))})
		for _, c := range f.Code.Combinations {
			rows = append(rows, []any{"Combination " + page.Plain(c.Name), page.Formula(c.String())})
		}
	}
	if design.Range.Lo.Given() && design.Variables == nil {
		design.Variables = []study.Range{{Name: design.Variable, Interval: design.Range}}
	}
	for _, v := range design.Variables {
		rows = append(rows, []any{"Range of " + page.Symbol(v.Name.Text), intervalInWords(v.Interval)})
	}
	if design.Cost.Given() {
		rows = append(rows, []any{"Cost", page.Formula(design.Cost.Text)})
	}
	if t := design.Sections; t != nil && len(t.Columns) == 1 {
		var sizes []string
		for _, row := range t.Rows {
			sizes = append(sizes, page.Formula(row.Cells[0]))
		}
		rows = append(rows, []any{"Available " + page.Symbol(design.Variable.Text), suggest.List(sizes, 200)})
	}
	return rows
}

func intervalInWords(i study.Interval) string {
	return page.Formula(i.Lo.Text) + " to " + page.Formula(i.Hi.Text)
}

func writtenRows(f calibration.Family) (rows [][]any) {
	for _, v := range f.Part.Variables {
		var keys []string
		characteristic := "mean"
		for _, e := range v.Numbers {
			keys = append(keys, page.Symbol(e.Name.Text)+"\u00a0=\u00a0"+page.Formula(e.Value.Text))
			if name := e.Name.Text; name == "nominal" || (name == "fractile" && characteristic == "mean") {
				characteristic = name
			}
		}
		if v.Data != nil {
			keys = append([]string{dataInWords(v)}, keys...)
		}
		if v.Truncate.Lo.Given() {
			keys = append(keys, "truncated to the range "+intervalInWords(v.Truncate))
		}
		for _, key := range []struct{ name, text string }{{"action", v.Action.Text}, {"renewed every", v.Interval.Text}, {"share of intervals present", v.Present.Text}, {"a process with a correlation time of", v.CorrelationTime.Text}} {
			if key.text != "" {
				keys = append(keys, key.name+" "+page.Plain(key.text))
			}
		}
		if c := v.Companion; c != nil {
			keys = append(keys, "as a companion "+page.Plain(c.Dist.Text))
			for _, e := range c.Numbers {
				keys = append(keys, page.Symbol(e.Name.Text)+"\u00a0=\u00a0"+page.Formula(e.Value.Text))
			}
		}
		if c := v.Characteristic; c != nil {
			characteristic = strings.TrimSuffix(page.Formula(c.Fractile.Text)+" fractile of "+page.Formula(c.Of.Text)+" over "+page.Plain(c.Period.Text), " over ")
		}
		rows = append(rows, []any{page.Symbol(v.Name.Text), page.Plain(v.Dist.Text), strings.Join(keys, ", "), characteristic, page.Plain(cmp.Or(v.Period.Text, "–"))})
	}
	return rows
}

func dataInWords(v study.Variable) string {
	var values, prior []string
	for _, value := range v.Data.Values {
		values = append(values, page.AsWritten.Of(value).String())
	}
	text := "the predictive distribution of " + count(len(values), "value", "values")
	if v.Data.File != "" {
		text += page.Plain(fmt.Sprintf(" under “%s” in %s", v.Data.Column, v.Data.File))
	}
	text += " (" + suggest.List(values, 30) + ")"
	for _, e := range v.Prior {
		prior = append(prior, e.Name.Text+"\u00a0=\u00a0"+page.Formula(e.Value.Text))
	}
	return text + withPrefix(" and a prior with ", strings.Join(prior, ", "))
}

func valueRows(f calibration.Family) (rows [][]any) {
	for i, v := range f.Variables {
		row := []any{page.Symbol(v.Name), page.LawInWords(strings.Join(v.Distributions, ", ")), spanCell(v.Mean, page.Significant),
			spanCell(v.Std, page.Significant), spanCell(v.COV, page.ThreeDecimals), spanCell(v.Characteristic, page.Significant)}
		if v.Mean.Min == 0 && v.Mean.Max == 0 {
			row[4] = ""
		}
		if f.Part.Variables[i].Data != nil {
			row[1] = page.Text(row[1]) + ", predictive; the moments are the sample's"
		}
		if v.IsConditional {
			row[1] = page.Text(row[1]) + ", given the characteristic values of others"
		}
		if v.DependsOnZ {
			follows := "follows " + page.Symbol(f.Part.Design.Variable.Text)
			row = append(row[:2], follows, "–", "as given", follows)
		}
		rows = append(rows, row)
	}
	return rows
}

func correlationRows(f calibration.Family) (rows [][]any) {
	for _, c := range f.Part.Correlation {
		rows = append(rows, []any{page.Symbol(c.A.Text), page.Symbol(c.B.Text), inputCell(c.Rho.Text)})
	}
	return rows
}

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
func (r *report) inForce(name, written string) string {
	isAtTop := slices.ContainsFunc(r.Study.Parameters, func(e study.Entry) bool { return e.Name.Text == name })
	if value, isSet := r.Options.Set[name]; isSet && !isAtTop {
		return value
	}
	return written
}

func (r *report) parameterTable() page.Table {
	if !r.hasFamilies() {
		parameters := r.Families[0].Part.Parameters
		return tableOf("Parameters", len(parameters), []column{{"Parameter", func(i int) any { return page.Symbol(parameters[i].Name.Text) }},
			{"Value", func(i int) any { return inputCell(parameters[i].Value.Text) }}})
	}
	columns := append(r.familyColumns(), column{"Situations", func(i int) any { return page.AsWritten.Of(float64(r.Families[i].End - r.Families[i].First)) }})
	values := map[string]map[int]string{}
	for i, f := range r.Families {
		for _, p := range f.Part.Parameters {
			name := p.Name.Text
			if values[name] == nil {
				values[name] = map[int]string{}
				columns = append(columns, column{page.Symbol(name), func(i int) any { return inputCell(values[name][i]) }})
			}
			values[name][i] = r.inForce(name, p.Value.Text)
		}
	}
	return tableOf("Families, with their weights and parameters", len(r.Families), columns)
}

func (r *report) gridRows(f calibration.Family) (rows [][]any) {
	situations := f.Part.Situations
	for _, axis := range situations.Grid {
		values := fmt.Sprintf("%s evenly spaced values from %s", page.Formula(axis.Count.Text), intervalInWords(study.Interval{Lo: axis.From, Hi: axis.To}))
		if len(axis.Values) > 0 {
			var texts []string
			for _, v := range axis.Values {
				texts = append(texts, page.Formula(v.Text))
			}
			values = suggest.List(texts, 200)
		}
		if forced := r.inForce(axis.Name.Text, ""); forced != "" {
			values = page.Formula(forced)
		}
		rows = append(rows, []any{page.Symbol(axis.Name.Text), values})
	}
	if situations.Weight.Given() {
		rows = append(rows, []any{"Weight multiplied by", page.Formula(situations.Weight.Text)})
	}
	return rows
}

func (r *report) inputTables() (blocks []page.Block) {
	const mostTables, mostRows = 24, 1000 // the sheet of situations has every value
	var tables []*study.Table
	users, captions := map[*study.Table][]string{}, map[*study.Table]string{}
	for _, f := range r.Families {
		for i, t := range [...]*study.Table{f.Part.Situations.Table, f.Part.Design.Sections} {
			if t == nil || (i == 1 && len(t.Columns) == 1) {
				continue
			}
			if users[t] = append(users[t], page.Plain(f.Name)); len(users[t]) == 1 {
				tables, captions[t] = append(tables, t), [...]string{"Table of situations", "Available sections"}[i]
			}
		}
	}
	for _, t := range tables[:min(len(tables), mostTables)] {
		var columns []column
		for k, header := range t.Columns {
			c := column{page.Symbol(header.Text), func(i int) any { return inputCell(r.inForce(header.Text, t.Rows[i].Cells[k])) }}
			if header.Text == "name" || header.Text == "weight" {
				c.title = capital(header.Text)
			}
			if header.Text == "name" {
				c.cell = func(i int) any { return page.Plain(t.Rows[i].Cells[k]) }
			}
			columns = append(columns, c)
		}
		caption := captions[t]
		if len(users[t]) < len(r.Families) {
			caption += " for " + r.familiesInWords(users[t])
		}
		if len(t.Rows) > mostRows {
			caption += fmt.Sprintf(": the first of %s, whose values stand with each situation in the workbook", count(len(t.Rows), "row", "rows"))
			t = &study.Table{Columns: t.Columns, Rows: t.Rows[:20]}
		}
		if len(columns) > 0 {
			blocks = append(blocks, tableOf(caption, len(t.Rows), columns))
		}
	}
	if len(tables) > mostTables {
		blocks = append(blocks, page.Paragraph("The values of the other families' tables stand with each situation in the workbook."))
	}
	return blocks
}

// usesFactors reports whether design or analyse may have read a factor: through the target, the limit state or a definition.
func (r *report) usesFactors() bool {
	return slices.ContainsFunc(r.Families, func(f calibration.Family) bool {
		formulas := fmt.Sprint(f.Part.LimitState.Text, f.Part.LimitStates, f.Part.Define, f.Part.Parameters)
		return (r.isDesign() && f.Part.Target.Text == "current") ||
			slices.ContainsFunc(r.Factors, func(factor calibration.Factor) bool { return strings.Contains(formulas, factor.Name) })
	})
}
