package comparison

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// keyTable says which result each letter stands for.
func (c Comparison) keyTable() page.Table {
	var columns view.Columns
	columns.Add("", func(i int) any { return letter(i) })
	columns.Add("Result", func(i int) any { return page.Plain(c[i].Name) })
	columns.AddNumbers("Situations", page.AsWritten, func(i int) float64 {
		return float64(len(firstSet(c[i].Result).Situations))
	})
	columns.AddNumbers("Target", page.TwoDecimals, func(i int) float64 { return c[i].Result.Target })
	columns.Add("Period", func(i int) any { return periodInBrief(c[i].Result) })

	t := columns.Table("What is compared", len(c))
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

// sideBySide returns a table with a column of labels, and then one for each result.
func (c Comparison) sideBySide(caption, firstTitle string, rows [][]any) page.Table {
	const mostRows = 400

	titles := []string{firstTitle}
	for i := range c {
		titles = append(titles, letter(i))
	}

	t := page.NewTable(caption, titles, rows)
	t.Most = mostRows
	return t
}

// appendRow adds a number from each result's set at one stage, unless no result has that number.
func (c Comparison) appendRow(
	rows [][]any, label string, at stage, cell func(i int, set *calibration.Set) page.Number,
) [][]any {
	row := []any{label + ", " + string(at)}
	isEmpty := true
	for i, e := range c {
		number := page.Number{Value: math.NaN()}
		if set := at.of(e.Result); set != nil {
			number = cell(i, set)
		}
		if number.Exists() {
			isEmpty = false
		}
		row = append(row, number)
	}

	if isEmpty {
		return rows
	}
	return append(rows, row)
}

// factorTable has the current value of every factor, and the later values of those that any result changes.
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
		isChanged := slices.ContainsFunc(c, func(e Entry) bool { return changesFactor(e.Result, name) })
		cell := func(_ int, set *calibration.Set) page.Number { return view.FactorCell(set.Factors.Number(name)) }
		for _, stage := range stages {
			if stage == current || isChanged {
				rows = c.appendRow(rows, page.Symbol(name), stage, cell)
			}
		}
	}
	return c.sideBySide("Factors", "Factor", rows)
}

// changesFactor is false for a factor that the result does not have, whose change is NaN.
func changesFactor(r *calibration.Result, name string) bool {
	before := firstSet(r).Factors.Number(name)
	differsIn := func(set *calibration.Set) bool { return set != nil && math.Abs(set.Factors.Number(name)-before) > 0 }
	return differsIn(r.Calibrated) || differsIn(r.Rounded)
}

// figureTable has the statistics of β and the change in material, at each stage.
func (c Comparison) figureTable() page.Table {
	var rows [][]any
	for _, stage := range stages {
		addBeta := func(label string, value func(*calibration.Set) float64) {
			rows = c.appendRow(rows, label, stage, func(_ int, set *calibration.Set) page.Number {
				return page.ThreeDecimals.Of(value(set))
			})
		}
		addBeta("Weighted mean β", func(s *calibration.Set) float64 { return s.Beta.Mean })
		addBeta("Lowest β", func(s *calibration.Set) float64 { return s.Beta.Min })
		addBeta("Highest β", func(s *calibration.Set) float64 { return s.Beta.Max })
		addBeta("Distance from the target", func(s *calibration.Set) float64 {
			return view.DistanceFromTarget(s.Situations)
		})

		label := "Change in " + c.materialMeasure() + " from A as it is"
		rows = c.appendRow(rows, label, stage, func(i int, set *calibration.Set) page.Number {
			return page.Change.Of(c.materialAgainstFirst(i, set) - 1)
		})
	}

	const caption = "Reliability. The distance is the weighted root mean square; " +
		"the change is a weighted mean, where the structures are the same"
	return c.sideBySide(caption, "Reliability", rows)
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
	return c.sideBySide("The inputs that differ, as they were written", "Input that differs", rows)
}

// familyTable takes each result's situations, and has a row for each family that any of them names.
func familyTable(lists [][]calibration.Situation) page.Table {
	var names []string
	betas := map[string][]view.Tally{} // of a family, in each result
	for i, situations := range lists {
		for k := range situations {
			s := &situations[k]
			if s.Family == "" {
				continue
			}
			if betas[s.Family] == nil {
				names = append(names, s.Family)
				betas[s.Family] = slices.Repeat([]view.Tally{view.EmptyTally()}, len(lists))
			}
			betas[s.Family][i].Add(s.Beta, s.Weight)
		}
	}

	var columns view.Columns
	columns.Add("Family", func(k int) any { return page.Plain(names[k]) })
	for i := range lists {
		mean := func(k int) float64 { return betas[names[k]][i].Mean() }
		columns.AddNumbers("Mean β, "+letter(i), page.TwoDecimals, mean)
	}
	for i := range lists {
		lowest := func(k int) float64 { return betas[names[k]][i].Min }
		columns.AddNumbers("Lowest β, "+letter(i), page.TwoDecimals, lowest)
	}
	return columns.Table("β by family with each result's final factors", len(names))
}

// SituationSheet has a row for each name of a situation that any result has.
func (c Comparison) SituationSheet() *page.Table {
	ids, positions := c.matchSituations()

	var columns view.Columns
	columns.Add("Situation", func(k int) any { return page.Plain(ids[k]) })

	add := func(quantity string, cell func(*calibration.Situation) page.Number) {
		for _, stage := range stages {
			for i, e := range c {
				set := stage.of(e.Result)
				if set == nil {
					continue
				}

				columns.Add(fmt.Sprintf("%s of %s, %s", quantity, letter(i), stage), func(k int) any {
					position := positions[ids[k]][i]
					if position == 0 {
						return ""
					}
					return cell(&set.Situations[position-1])
				})
			}
		}
	}
	add("β", view.BetaCell)
	add("z", func(s *calibration.Situation) page.Number { return page.Significant.Of(s.Z) })

	return new(columns.Table("", len(ids)))
}

// matchSituations returns the names of all situations, and the position of each in each result. Positions count
// from 1, and 0 means that the result has no such situation.
func (c Comparison) matchSituations() (ids []string, positions map[string][]int) {
	positions = map[string][]int{}
	for i, e := range c {
		situations := firstSet(e.Result).Situations
		for k := range situations {
			id := situations[k].ID
			for positions[id] != nil && positions[id][i] > 0 { // a grid may repeat a value
				id += "′"
			}

			if positions[id] == nil {
				ids = append(ids, id)
				positions[id] = make([]int, len(c))
			}
			positions[id][i] = k + 1
		}
	}
	return ids, positions
}
