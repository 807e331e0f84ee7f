package table

import "slices"

// mergeHeaderRows gives a text file's two rows of headers the form that they had in the workbook it was saved from,
// where a header with nothing below it was merged over both rows:
//
//	Pile, Test, Predicted,
//	    ,     , LCPC,      ICP
func (l *layout) mergeHeaderRows() {
	if l.separator == 0 || l.separator == ' ' {
		return
	}
	for i := 1; i < min(len(l.rows), maxTitles) && !l.hasValue(l.rows[i]); i++ {
		upper, lower := l.rows[i-1], &l.rows[i]
		if !areInterlocked(upper, *lower) || l.hasValue(upper) || l.isUnits(*lower, l.profileBelow(i)) {
			continue
		}
		lower.Cells = padded(lower.Cells, len(upper.Cells))
		lower.traits = append(lower.traits, make([]trait, max(0, len(lower.Cells)-len(lower.traits)))...)
		for k, cell := range upper.Cells {
			if cell != "" && lower.Cells[k] == "" {
				lower.Cells[k] = cell
				lower.traits[k] |= mergedDown
			}
		}
		return
	}
}

// areInterlocked reports whether the upper row starts with a header of its own, and has a group over two of the lower.
func areInterlocked(upper, lower Row) bool {
	if upper.isComment || lower.isComment || lower.isAfterGap || upper.cell(0) == "" || lower.cell(0) != "" {
		return false
	}
	first := slices.IndexFunc(lower.Cells, func(cell string) bool { return cell != "" })
	return upper.cell(first) != "" && upper.cell(first+1) == "" && lower.cell(first+1) != ""
}
