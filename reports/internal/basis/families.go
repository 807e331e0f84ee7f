package basis

import (
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// A sharedRow is a row of a table with the families that have it.
type sharedRow struct {
	cells    []any
	families []string
	rank     int // of its first cell, which keeps the versions of one item together
}

// byFamily shows each row once, and names the families that have it if some do not.
func byFamily(r *view.Report, caption string, titles []string, rowsOf func(calibration.Family) [][]any) page.Table {
	shared := shareRows(r.Families, rowsOf)
	familiesDiffer := slices.ContainsFunc(shared, func(row *sharedRow) bool {
		return len(row.families) < len(r.Families)
	})
	if familiesDiffer {
		titles = append(slices.Clone(titles), "Families")
	}

	var rows [][]any
	for _, row := range shared {
		if familiesDiffer {
			row.cells = append(row.cells, familiesInWords(r, row.families))
		}
		rows = append(rows, row.cells)
	}
	return page.NewTable(caption, titles, rows)
}

// shareRows returns the distinct rows of all families.
func shareRows(families []calibration.Family, rowsOf func(calibration.Family) [][]any) []*sharedRow {
	var rows []*sharedRow
	known := map[string]*sharedRow{}
	ranks := map[string]int{}
	for _, f := range families {
		for _, cells := range rowsOf(f) {
			key := fmt.Sprintf("%q", cells)
			if known[key] == nil {
				item := page.Text(cells[0])
				if ranks[item] == 0 {
					ranks[item] = len(ranks) + 1
				}
				known[key] = &sharedRow{cells: cells, rank: ranks[item]}
				rows = append(rows, known[key])
			}
			known[key].families = append(known[key].families, page.Plain(f.Name))
		}
	}

	slices.SortStableFunc(rows, func(a, b *sharedRow) int { return a.rank - b.rank })
	return rows
}

// familiesInWords lists some families, or the few that are not among them.
func familiesInWords(r *view.Report, names []string) string {
	const mostExceptions, mostNames = 3, 12

	missing := len(r.Families) - len(names)
	if missing <= 0 {
		return "all"
	}
	if missing >= len(names) || missing > mostExceptions {
		return suggest.List(names, mostNames)
	}

	var exceptions []string
	for _, f := range r.Families {
		name := page.Plain(f.Name)
		if !slices.Contains(names, name) {
			exceptions = append(exceptions, name)
		}
	}
	return "all but " + suggest.List(exceptions, mostExceptions)
}
