package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// letter is what a column of the comparison is called, since the results' own names are long.
func letter(i int) string { return string(rune('A' + i)) }

func (c Comparison) subtitle() string {
	var names []string
	for _, e := range c {
		names = append(names, page.Shorten(page.Plain(e.Name), 60))
	}
	return suggest.List(names, 6)
}

func (c Comparison) table(caption, first string, rows [][]any) page.Table {
	columns := []string{first}
	for i := range c {
		columns = append(columns, letter(i))
	}
	t := page.NewTable(caption, columns, rows)
	t.Most = 400
	return t
}

// appendRow leaves out a row that would be empty.
func (c Comparison) appendRow(rows [][]any, label string, cell func(i int) page.Number) [][]any {
	row, exists := []any{label}, false
	for i := range c {
		row = append(row, cell(i))
		exists = exists || row[i+1].(page.Number).Exists()
	}
	if !exists {
		return rows
	}
	return append(rows, row)
}

func (c Comparison) keyTable() page.Table {
	t := tableOf("What is compared", len(c), []column{{"", func(i int) any { return letter(i) }}, {"Result", func(i int) any { return page.Plain(c[i].Name) }},
		{"Situations", func(i int) any { return page.AsWritten.Of(float64(len(firstSet(c[i].Result).Situations))) }},
		{"Target", func(i int) any { return page.TwoDecimals.Of(c[i].Result.Target) }},
		{"Period", func(i int) any { return periodInBrief(c[i].Result) }}})
	t.Most = len(c)
	return t
}

func periodInBrief(r *calibration.Result) string {
	text := page.Plain(r.Period)
	if r.Survived > 0 {
		text += fmt.Sprintf(" after %s", page.AsWritten.Of(r.Survived))
	}
	if r.Aim == "yearly" {
		text += ", worst year"
	}
	return text
}

// measure names what materialAgainstFirst compares. It may be a stress or a span, of which less means more material.
func (c Comparison) measure() string {
	first := c[0].Result
	if slices.ContainsFunc(firstSet(first).Situations, func(s calibration.Situation) bool { return !math.IsNaN(s.Cost) }) {
		return "cost"
	}
	if len(first.Sources) == 0 || !first.Study.Design.Variable.Given() {
		return "z"
	}
	return page.Symbol(first.Study.Design.Variable.Text)
}

func (c Comparison) factorTable() page.Table {
	var names []string
	for _, e := range c {
		for name := range firstSet(e.Result).Factors.All() {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	var rows [][]any
	for _, name := range names {
		moves := slices.ContainsFunc(c, func(e Entry) bool {
			return math.Abs(lastSet(e.Result).Factors.Number(name)-firstSet(e.Result).Factors.Number(name)) > 0 ||
				(e.Result.Calibrated != nil && math.Abs(e.Result.Calibrated.Factors.Number(name)-e.Result.Current.Factors.Number(name)) > 0)
		})
		for k, stage := range stages {
			if k == 0 || moves {
				rows = c.appendRow(rows, page.Symbol(name)+", "+stage.name, func(i int) page.Number {
					return factorCell(cmp.Or(stage.of(c[i].Result), &calibration.Set{}).Factors.Number(name))
				})
			}
		}
	}
	return c.table("Factors", "Factor", rows)
}

func (c Comparison) figureTable() page.Table {
	var rows [][]any
	for _, stage := range stages {
		add := func(label string, format page.Format, value func(int, *calibration.Set) float64) {
			rows = c.appendRow(rows, label+", "+stage.name, func(i int) page.Number {
				if set := stage.of(c[i].Result); set != nil {
					return format.Of(value(i, set))
				}
				return format.Of(math.NaN())
			})
		}
		add("Weighted mean β", page.ThreeDecimals, func(_ int, s *calibration.Set) float64 { return s.Beta.Mean })
		add("Lowest β", page.ThreeDecimals, func(_ int, s *calibration.Set) float64 { return s.Beta.Min })
		add("Highest β", page.ThreeDecimals, func(_ int, s *calibration.Set) float64 { return s.Beta.Max })
		add("Distance from the target", page.ThreeDecimals, func(_ int, s *calibration.Set) float64 { return distanceFromTarget(s.Situations) })
		add("Change in "+c.measure()+" from A as it is", page.Change, func(i int, s *calibration.Set) float64 { return c.materialAgainstFirst(i, s) - 1 })
	}
	return c.table("Reliability. The distance is the weighted root mean square; the change is a weighted mean, where the structures are the same", "Reliability", rows)
}

func (c Comparison) differenceTable() page.Table {
	var rows [][]any
	for _, d := range c.differences() {
		row := []any{page.Plain(d.input)}
		for _, value := range d.values {
			row = append(row, page.Plain(cmp.Or(value, "–")))
		}
		rows = append(rows, row)
	}
	return c.table("The inputs that differ, as they were written", "Input that differs", rows)
}

func (c Comparison) finding() page.Paragraph {
	var sentences []string
	for i, e := range c {
		set, stage := lastSet(e.Result), "as it stands"
		if e.Result.Rounded != nil {
			stage = "with its rounded factors"
		} else if e.Result.Calibrated != nil {
			stage = "calibrated"
		}
		sentence := fmt.Sprintf("%s, %s, gives %s", letter(i), stage, betaInWords(set.Situations))
		if distance := page.TwoDecimals.Of(distanceFromTarget(set.Situations)); distance.Exists() && len(set.Situations) > 1 {
			sentence += fmt.Sprintf(", and a distance from its target of %s", distance)
		}
		sentences = append(sentences, sentence+".")
	}
	return page.Paragraph(strings.Join(sentences, " "))
}

func (c Comparison) cover() []page.Block {
	blocks := []page.Block{c.keyTable(), page.Heading("Finding"), c.finding(), c.factorTable(), c.figureTable()}
	for _, warning := range c.Warnings() {
		blocks = append(blocks, page.Notice("Warning: "+page.Plain(warning.Message)+"."))
	}
	return slices.DeleteFunc(blocks, isEmptyTable)
}

func (c Comparison) inputSection() page.Section {
	s := page.Section{Title: "What differs", Blocks: []page.Block{page.Paragraph("No input differs, apart from any title and notes.")}}
	if t := c.differenceTable(); t.Count > 0 {
		s.Blocks = []page.Block{t}
	}
	return s
}

func (c Comparison) reliabilitySection() page.Section {
	s := page.Section{Title: "Reliability"}
	var series []page.Series
	var lists [][]calibration.Situation
	for i, e := range c {
		series, lists = append(series, page.Series{Name: letter(i) + ": " + page.Plain(e.Name), IsOutcome: i == 0, Shade: i}), append(lists, lastSet(e.Result).Situations)
	}
	if target := c[0].Result.Target; len(lists[0]) > 1 && len(c) <= 7 {
		if slices.ContainsFunc(c, func(e Entry) bool { return e.Result.Target != target }) {
			target = math.NaN()
		}
		h := histogramOf(series, lists, target)
		h.Caption += " with each result's final factors"
		s.Blocks = append(s.Blocks, h)
	}
	if t := c.familyTable(lists); t.Count > 0 {
		s.Blocks = append(s.Blocks, t)
	}
	return s
}

func (c Comparison) familyTable(lists [][]calibration.Situation) page.Table {
	var names []string
	tallies := map[string][]tally{}
	for i, situations := range lists {
		for k := range situations {
			s := &situations[k]
			if tallies[s.Family] == nil {
				names, tallies[s.Family] = append(names, s.Family), slices.Repeat([]tally{tallyOf(nil, nil)}, len(c))
			}
			tallies[s.Family][i].add(s.Beta, s.Weight)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	columns := []column{{"Family", func(k int) any { return page.Plain(names[k]) }}}
	for i := range c {
		columns = append(columns, column{"Mean β, " + letter(i), func(k int) any { return page.TwoDecimals.Of(tallies[names[k]][i].mean()) }})
	}
	for i := range c {
		columns = append(columns, column{"Lowest β, " + letter(i), func(k int) any { return page.TwoDecimals.Of(tallies[names[k]][i].Min) }})
	}
	return tableOf("β by family with each result's final factors", len(names), columns)
}

// situationSheet has a row for each name of a situation that any result has.
func (c Comparison) situationSheet() *page.Table {
	var ids []string
	places := map[string][]int{} // in each result, counted from 1
	for i, e := range c {
		for k, situations := 0, firstSet(e.Result).Situations; k < len(situations); k++ {
			id := situations[k].ID
			for places[id] != nil && places[id][i] > 0 { // a grid may repeat a value
				id += "′"
			}
			if places[id] == nil {
				ids, places[id] = append(ids, id), make([]int, len(c))
			}
			places[id][i] = k + 1
		}
	}
	columns := []column{{"Situation", func(k int) any { return page.Plain(ids[k]) }}}
	add := func(title string, cell func(*calibration.Situation) page.Number) {
		for _, stage := range stages {
			for i, e := range c {
				if set := stage.of(e.Result); set != nil {
					columns = append(columns, column{fmt.Sprintf("%s of %s, %s", title, letter(i), stage.name), func(k int) any {
						if place := places[ids[k]][i]; place > 0 {
							return cell(&set.Situations[place-1])
						}
						return ""
					}})
				}
			}
		}
	}
	add("β", betaCell)
	add("z", func(s *calibration.Situation) page.Number { return page.Significant.Of(s.Z) })
	return new(tableOf("", len(ids), columns))
}
