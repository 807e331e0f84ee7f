package table

import (
	"math"
	"slices"
)

// wholeRows are the first rows that have no more cells than the headers. They alone show what belongs in each column:
// in a longer row, a name before it or a separator within a label may have pushed the cells to the right.
type wholeRows struct {
	*profile
	least, most []float64 // of each column, in the rows that lack no cell either
}

func wholeRowsOf(rows []Row, width int) wholeRows {
	w := wholeRows{profile: profileOf(rows, nil)}
	w.least = slices.Repeat([]float64{math.Inf(1)}, width)
	w.most = slices.Repeat([]float64{math.Inf(-1)}, width)
	for _, row := range rows {
		for i := 0; i < width && len(row.Cells) >= width; i++ {
			if number, ok := roughNumber(row.Cells[i]); ok {
				w.least[i], w.most[i] = min(w.least[i], number), max(w.most[i], number)
			}
		}
	}
	return w
}

// endsInNote reports whether the cells beyond the headers can only be a note, since the values before them
// stand where those of the whole rows do.
func (w wholeRows) endsInNote(cells []string) bool {
	width := len(w.least)
	last := -1 // the last column of values
	for i, cell := range cells[:width] {
		if w.holdsValues(i) {
			last = i
		}
		if i > 0 && ((w.holdsValues(i) && isWords(cell)) || (!w.holdsValues(i) && isValue(cell))) {
			return false
		}
	}
	note := cells[width:]
	if end := slices.Index(note, ""); end >= 0 { // what an empty cell parts from the row stands beside the table
		note = note[:end]
	}
	if len(w.rows) == 0 || slices.ContainsFunc(note, isValue) {
		return false
	}
	if last < 0 {
		return true
	}

	// Had the cells been pushed, this one would belong in the last column of values.
	next := cells[last+1]
	switch {
	case next != "" && (!isWords(next) || w.words[last] > 0):
		return false
	case next != "" && (w.holdsValues(0) && isValue(cells[0]) || w.isLikeLabels(cells[0])):
		return true
	}
	return w.areUsual(cells[:width])
}

// areUsual reports whether each number is between half the least of its column and twice the greatest.
func (w wholeRows) areUsual(cells []string) bool {
	for i, cell := range cells {
		number, ok := roughNumber(cell)
		isFar := number < w.least[i]-math.Abs(w.least[i])/2 || number > w.most[i]+math.Abs(w.most[i])
		if ok && isFar && i > 0 {
			return false
		}
	}
	return true
}
