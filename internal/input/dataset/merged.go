package dataset

import (
	"cmp"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/table"
)

// countMergedOnce leaves out the later rows of a merged value. It counts once in each group, so that one test may
// stand beside the predictions of several methods.
func (r *reading) countMergedOnce() error {
	areas, err := r.mergedAreas()
	if areas == nil {
		return err
	}

	type valueInGroup struct {
		area  int
		group int32
	}
	first := map[valueInGroup]int{}
	isRepeat := make([]bool, len(r.rows))
	used := map[int]int{} // the rows of each area that are still in use
	for i, e := range r.entries {
		key := valueInGroup{areas.of(r.rows[i].Line), e.group}
		used[key.area]++
		j, isKnown := first[key]
		if !isKnown {
			first[key] = i
			continue
		}

		isRepeat[i] = true
		if what := r.difference(r.entries[j], e); what != "" {
			return r.ErrorAt(r.rows[i].Line, r.value, "this cell is merged with that of row %d, so it is one value, "+
				"but the rows differ in %s; keep one of them with %s, or part them with %s",
				r.rows[j].Line, what, r.q.name("where"), r.q.name("by"))
		}
	}

	var partial Lines
	for area, count := range used {
		if count < areas.sizes[area] {
			partial = append(partial, area)
		}
	}
	if slices.Sort(partial); partial != nil {
		r.warn("merged-cells", "the merged value in %s also stands for rows that are left out; "+
			"it counts once all the same", partial.inWords())
	}

	r.drop(func(i int) reason {
		if isRepeat[i] {
			return reason{codeMerged, "part of a merged cell, which counts once"}
		}
		return reason{}
	})
	return nil
}

// difference names what two rows with one value disagree in, or returns "".
func (r *reading) difference(a, b entry) string {
	switch {
	case cmp.Compare(a.prediction, b.prediction) != 0:
		return "their prediction"
	case a.stress != b.stress:
		return "their stress"
	case a.isCensored != b.isCensored:
		return "whether the test failed"
	case r.dates != nil && r.yearOf(a.date) != r.yearOf(b.date):
		return "their year"
	}
	return ""
}

// areas are the merged cells of a column, each named by its first line.
type areas struct {
	top   map[int]int // for each later line
	sizes map[int]int // in rows
}

func (a *areas) of(line int) int { return cmp.Or(a.top[line], line) }

// mergedAreas returns those of the values, among all rows of the frame. It returns nil if there are none.
func (r *reading) mergedAreas() (*areas, error) {
	if r.Sheet == "" { // a text file
		return nil, nil
	}

	// Only cells with the text of one that is in use can be merged with it. The others may hold anything.
	inUse := map[string]bool{}
	for _, row := range r.rows {
		inUse[row.Cells[r.value]] = true
	}
	rows := slices.DeleteFunc(slices.Clone(r.Rows), func(row table.Row) bool { return !inUse[row.Cells[r.value]] })
	cells, err := r.Numbers(r.value, rows, nil)
	if err != nil {
		return nil, err
	}

	a := &areas{top: map[int]int{}, sizes: map[int]int{}}
	for i, cell := range cells {
		if i > 0 && cell.Kind == table.IsRepeat {
			top := a.of(rows[i-1].Line)
			a.top[rows[i].Line] = top
			a.sizes[top] = max(a.sizes[top], 1) + 1
		}
	}
	if len(a.top) == 0 {
		return nil, nil
	}
	return a, nil
}
