package basis

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// mostValues is the limit of a list within one cell.
const mostValues = 200

// items are the rows of a table with two columns.
type items [][]any

func (rows *items) add(item, text string) { *rows = append(*rows, []any{item, text}) }

func formulaTable(r *view.Report) page.Table {
	rowsOf := func(f calibration.Family) [][]any {
		var rows items
		rows.addLimitStates(f.Part, r.Aim != "")
		if rulesTookPart(r, f) {
			rows.addRules(f)
		}
		rows.addSizes(f.Part.Design)
		return rows
	}
	return byFamily(r, "Limit state, definitions and rules", []string{"Item", "Formula"}, rowsOf)
}

// rulesTookPart is false for analyse, and for a design that needs only the target.
func rulesTookPart(r *view.Report, f calibration.Family) bool {
	if r.Current != nil {
		return true
	}
	return r.IsDesign() && (f.Part.Target.Text == "current" || isSizedByCost(f))
}

// addLimitStates adds what failure is, with the conditions and the definitions.
func (rows *items) addLimitStates(part study.Part, hasTime bool) {
	if part.LimitStates == nil {
		rows.add("Limit state", "g = "+page.Formula(part.LimitState.Text))
	} else {
		rows.add("System", page.Plain(cmp.Or(part.System.Text, "all limit states in series")))
	}
	if part.System.Given() && hasTime {
		rows.add("In time", "a limit state that has failed stays failed, so those in parallel need not fail at once")
	}
	for _, e := range part.LimitStates {
		rows.add("Limit state "+page.Plain(e.Name.Text), "g = "+page.Formula(e.Value.Text))
	}

	for _, condition := range part.Given {
		rows.add("Known to have held", page.Formula(condition.Text))
	}
	for _, d := range part.Define {
		rows.add("Definition of "+page.Symbol(d.Name.Text), page.Formula(d.Name.Text+" = "+d.Value.Text))
	}
}

// addRules adds the design rules, and the code with its combinations.
func (rows *items) addRules(f calibration.Family) {
	for _, rule := range f.Part.Design.Rules {
		rows.add("Rule "+page.Plain(rule.Name.Text), page.Formula(rule.Value.Text))
	}
	if f.Code == nil || f.Part.Design.Rules == nil {
		return
	}

	rows.add("Code", page.Plain(fmt.Sprintf("%s (%s; confirmed by: %s)", f.Code.Title, f.Code.Name, f.Code.Status)))
	for _, c := range f.Code.Combinations {
		rows.add("Combination "+page.Plain(c.Name), page.Formula(c.String()))
	}
	if len(f.Code.Exclusive) > 0 {
		rows.add("Never together, by the code", page.Plain(page.ExclusionsInWords(f.Code.Exclusive)))
	}
	rows.addNameLists("At most one is present", f.Part.Design.Exclusive)
	rows.addNameLists("Separate actions", f.Part.Design.Separate)
}

// addNameLists adds one row for all lists of variables under a key.
func (rows *items) addNameLists(item string, lists [][]study.Value) {
	var texts []string
	for _, list := range lists {
		var symbols []string
		for _, name := range list {
			symbols = append(symbols, page.Symbol(name.Text))
		}
		texts = append(texts, suggest.List(symbols, mostValues))
	}
	if texts != nil {
		rows.add(item, strings.Join(texts, "; "))
	}
}

// addSizes adds what the design variables may be, and what they cost.
func (rows *items) addSizes(design study.Design) {
	ranges := design.Variables
	if design.Range.Lo.Given() && ranges == nil {
		ranges = []study.Range{{Name: design.Variable, Interval: design.Range}}
	}
	for _, v := range ranges {
		rows.add("Range of "+page.Symbol(v.Name.Text), intervalInWords(v.Interval))
	}

	if design.Cost.Given() {
		rows.add("Cost", page.Formula(design.Cost.Text))
	}

	if design.Sections != nil && isPlainList(design.Sections) {
		var sizes []string
		for _, row := range design.Sections.Rows {
			sizes = append(sizes, page.Formula(row.Cells[0]))
		}
		rows.add("Available "+page.Symbol(design.Variable.Text), suggest.List(sizes, mostValues))
	}
}

// isPlainList reports whether the sections are only values of z, which need no table of their own.
func isPlainList(sections *study.Table) bool { return len(sections.Columns) == 1 }

func intervalInWords(i study.Interval) string {
	return page.Formula(i.Lo.Text) + " to " + page.Formula(i.Hi.Text)
}
