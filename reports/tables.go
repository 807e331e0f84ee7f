package reports

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
)

var probability = "P" + page.Subscript("f")

// keyTables are the tables that every medium opens with.
func (r *report) keyTables() []page.Block {
	return slices.Concat(r.mainTables(), r.designValueTables(), r.timeTables(), r.caution())
}

func (r *report) mainTables() []page.Block {
	switch lowest := lowestOf(r.outcome); {
	case r.isDesign() && len(r.outcome) == 1:
		return append([]page.Block{r.situationTable("Size")}, r.designPointTable(lowest)...)
	case r.isDesign():
		return []page.Block{r.partialFactorTable("Partial factors across the situations in which each variable acts", r.outcome), briefly(r.situationTable("Sizes and partial factors"))}
	case r.Current == nil && len(r.outcome) == 1:
		return slices.Concat([]page.Block{r.methodTable(lowest)}, r.componentTable(lowest), r.designPointTable(lowest))
	case r.Current == nil:
		return append([]page.Block{briefly(r.situationTable("Reliability"))}, r.designPointTable(lowest)...)
	case len(r.Factors) == 0:
		return []page.Block{r.statisticsTable()}
	}
	return []page.Block{r.factorTable(), r.statisticsTable()}
}

func briefly(t page.Table) page.Table {
	t.Most = 10
	return t
}

func (r *report) factorTable() page.Table {
	columns := []column{{"Factor", func(i int) any { return page.Symbol(r.Factors[i].Name) }},
		{"Current", func(i int) any { return factorCell(r.Factors[i].Current) }}}
	for _, v := range r.views[1:] {
		columns = append(columns, column{capital(v.name), func(i int) any { return factorCell(v.set.Factors.Number(r.Factors[i].Name)) }})
	}
	if r.Lowest.Number(r.Factors[0].Name) <= r.Highest.Number(r.Factors[0].Name) {
		columns = append(columns, column{"Over the ranges", func(i int) any { return r.intervalCell(r.Factors[i].Name) }})
	}
	if r.Calibrated != nil {
		columns = append(columns, column{"Bounds", func(i int) any { return r.boundsInWords(r.Factors[i]) }})
	}
	if slices.ContainsFunc(r.Factors, func(f calibration.Factor) bool { return f.Status != "" }) {
		columns = append(columns, column{"Current value from", func(i int) any { return page.Plain(cmp.Or(r.Factors[i].Status, "the study")) }})
	}
	t := tableOf("Factors", len(r.Factors), columns)
	t.Most = 200
	return t
}

func (r *report) boundsInWords(f calibration.Factor) string {
	if !f.IsFree() {
		return "fixed"
	}
	bounds := page.AsWritten.Of(f.Min).String() + " to " + page.AsWritten.Of(f.Max).String()
	switch r.Calibrated.Factors.Number(f.Name) {
	case f.Min:
		return bounds + ", at the lower"
	case f.Max:
		return bounds + ", at the upper"
	}
	return bounds
}

func (r *report) statisticsTable() page.Table {
	var rows [][]any
	add := func(label string, format page.Format, value func(*calibration.Set) float64) {
		row := []any{label}
		for _, v := range r.views {
			row = append(row, format.Of(value(v.set)))
		}
		rows = append(rows, row)
	}
	if len(r.outcome) == 1 {
		add("β", page.ThreeDecimals, func(s *calibration.Set) float64 { return s.Beta.Mean })
		add("Probability of failure", page.Probability, func(s *calibration.Set) float64 { return s.Situations[0].Pf })
		if r.hasZ() {
			add(r.zName(), page.Significant, func(s *calibration.Set) float64 { return s.Situations[0].Z })
		}
		for _, size := range r.sizeCells() {
			rows = append(rows, []any{size.title})
			for _, v := range r.views {
				rows[len(rows)-1] = append(rows[len(rows)-1], size.cell(&v.situations[0]))
			}
		}
		if r.hasChoiceOfRules() {
			rows = append(rows, []any{"Governed by"})
			for _, v := range r.views {
				rows[len(rows)-1] = append(rows[len(rows)-1], page.Plain(r.governing(&v.situations[0])))
			}
		}
	} else {
		add("Weighted mean β", page.ThreeDecimals, func(s *calibration.Set) float64 { return s.Beta.Mean })
		add("Standard deviation of β", page.ThreeDecimals, func(s *calibration.Set) float64 { return s.Beta.Std })
		add("Lowest β", page.ThreeDecimals, func(s *calibration.Set) float64 { return s.Beta.Min })
		add("Highest β", page.ThreeDecimals, func(s *calibration.Set) float64 { return s.Beta.Max })
	}
	if len(r.outcome) > 1 && !math.IsNaN(r.Current.Objective) {
		add("Weight below the target", page.Percent, func(s *calibration.Set) float64 { return weightOf(s.Situations, isLow) })
		add("Objective, "+r.objectiveFormula(), r.objectiveFormat(), func(s *calibration.Set) float64 { return s.Objective })
	}
	columns, changes := []string{"Reliability", "Current"}, []any{r.materialLabel(), ""}
	for _, v := range r.views[1:] {
		columns, changes = append(columns, capital(v.name)), append(changes, page.Change.Of(v.set.Material-1))
	}
	if r.Calibrated != nil && r.hasRules() {
		rows = append(rows, changes)
	}
	return page.NewTable("Reliability", columns, rows)
}

func weightOf(situations []calibration.Situation, property func(*calibration.Situation) bool) (weight float64) {
	for i := range situations {
		if property(&situations[i]) {
			weight += situations[i].Weight
		}
	}
	return weight
}

func (r *report) familyColumns() []column {
	return []column{{"Family", func(i int) any { return page.Plain(r.Families[i].Name) }},
		{"Weight", func(i int) any { return page.Weight.Of(r.Families[i].Weight) }}}
}

func (r *report) familyTable() []page.Block {
	if !r.hasFamilies() || r.isOnTarget() {
		return nil
	}
	columns := r.familyColumns()
	if r.hasTarget() && !r.hasOneTarget() {
		columns = append(columns, column{"Target", func(i int) any { return page.TwoDecimals.Of(r.Families[i].Target) }})
	}
	for _, figure := range []struct {
		name  string
		value func(*tally) float64
	}{{"Mean β", (*tally).mean}, {"Lowest β", func(t *tally) float64 { return t.Min }}, {"Highest β", func(t *tally) float64 { return t.Max }}} {
		for _, v := range slices.CompactFunc([]view{r.views[0], r.last()}, func(a, b view) bool { return a.name == b.name }) {
			columns = append(columns, column{v.label(figure.name), func(i int) any {
				f := r.Families[i]
				t := tallyOf(v.situations[f.First:f.End], betaOf)
				return page.TwoDecimals.Of(figure.value(&t))
			}})
		}
	}
	return []page.Block{tableOf("β by family", len(r.Families), columns)}
}

// outcomeColumns gives β, z and the governing rule of the situation at an index, in each view. In brief, only β has them all.
func (r *report) outcomeColumns(withPf, withRule, isBrief bool) (columns []column) {
	add := func(title string, cell func(*calibration.Situation) any) {
		views := r.views
		if isBrief && title != "β" {
			views = views[len(views)-1:]
		}
		for _, v := range views {
			columns = append(columns, column{v.label(title), func(i int) any { return cell(&v.situations[i]) }})
		}
	}
	add("β", func(s *calibration.Situation) any { return betaCell(s) })
	if withPf {
		add(probability, func(s *calibration.Situation) any { return page.Probability.Of(s.Pf) })
	}
	if r.hasZ() {
		add(r.zName(), func(s *calibration.Situation) any { return page.Significant.Of(s.Z) })
	}
	for _, size := range r.sizeCells() {
		add(size.title, size.cell)
	}
	if withRule {
		add("Governed by", func(s *calibration.Situation) any { return page.Plain(r.governing(s)) })
	}
	if r.has(isTimed) && !r.has(isExact) && len(r.views) == 1 {
		add("Leading in time", func(s *calibration.Situation) any { return page.Symbol(s.Leading) })
	}
	return columns
}

func (r *report) idColumn() column {
	return column{"Situation", func(i int) any { return page.Plain(r.outcome[i].ID) }}
}

func (r *report) weightColumn() column {
	return column{"Weight", func(i int) any { return page.Weight.Of(r.outcome[i].Weight) }}
}

func (r *report) hasChoiceOfRules() bool { return r.hasCombinations() || r.hasSeveralRules() }

func (r *report) hasSeveralRules() bool {
	return r.hasRules() && slices.ContainsFunc(r.Families, func(f calibration.Family) bool { return len(f.Part.Design.Rules) > 1 })
}

func (r *report) situationTable(caption string) page.Table {
	var columns []column
	if len(r.outcome) > 1 {
		columns = []column{r.idColumn(), r.weightColumn()}
	}
	if r.isDesign() && len(r.outcome) > 1 {
		columns = append(columns, column{r.zName(), func(i int) any { return page.Significant.Of(r.outcome[i].Z) }})
		if !r.isOnTarget() {
			columns = append(columns, column{"β", func(i int) any { return betaCell(&r.outcome[i]) }})
		}
		for _, name := range r.variables[:min(len(r.variables), 8)] {
			columns = append(columns, column{"Factor of " + page.Symbol(name), func(i int) any { return page.ThreeDecimals.Of(partialFactorOf(name)(&r.outcome[i])) }})
		}
		return tableOf(caption, len(r.outcome), columns)
	}
	return tableOf(caption, len(r.outcome), append(columns, r.outcomeColumns(len(r.views) == 1, r.hasChoiceOfRules(), r.hasChoiceOfRules() || len(r.views) > 2 || r.sizeCells() != nil)...))
}

func (r *report) lowestTable() page.Table {
	const most = 10
	var lowest []int
	for i := range r.outcome {
		place, _ := slices.BinarySearchFunc(lowest, i, func(a, b int) int { return cmp.Or(cmp.Compare(r.outcome[a].Beta, r.outcome[b].Beta), a-b) })
		if place < most {
			lowest = slices.Insert(lowest[:min(len(lowest), most-1)], place, i)
		}
	}
	t := r.situationTable("The situations with the lowest β")
	row := t.Row
	t.Count, t.Row = len(lowest), func(i int) []any { return row(lowest[i]) }
	return t
}

func (r *report) ruleTable() page.Table {
	var names []string
	for _, v := range r.views {
		for i := range v.situations {
			if name := r.governing(&v.situations[i]); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	columns := []column{{"Governed by", func(i int) any { return page.Plain(names[i]) }}}
	for _, v := range r.views {
		columns = append(columns, column{v.label("Share of the weight"), func(i int) any {
			return page.Percent.Of(weightOf(v.situations, func(s *calibration.Situation) bool { return r.governing(s) == names[i] }))
		}})
	}
	return tableOf("What governs the size", len(names), columns)
}
