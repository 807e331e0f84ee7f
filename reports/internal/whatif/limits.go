package whatif

import (
	"github.com/codecalibration/calibrate/internal/render/formula"
	"github.com/codecalibration/calibrate/internal/render/workbook"
)

// fitsItsCells reports whether Excel takes every formula of the situation at an index. Only their text tells, since
// a factor's name may have 8 letters or 67.
func (l *layout) fitsItsCells(i int) bool {
	row := &l.rows[i]
	if row.Held != nil && row.Held.Size() > formula.MostCharacters { // it may be too long even to write out
		return false
	}

	cells := l.situationRow(i).Cells
	if row.Direct == nil {
		cells = append(cells, l.storedRow(i, bisectionOffset).Cells...)
	} else if row.Guard != nil {
		cells = append(cells, workbook.Formula{Text: row.Direct.Text(l.factorNames, "")})
	}

	for _, cell := range cells {
		if f, isFormula := cell.(workbook.Formula); isFormula && !formula.FitsACell(f.Text) {
			return false
		}
	}
	return true
}
