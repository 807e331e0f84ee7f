package whatif

import (
	"fmt"

	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

func ifElse(condition, then, otherwise string) string {
	return "IF(" + condition + "," + then + "," + otherwise + ")"
}

func ifError(formula, otherwise string) string { return "IFERROR(" + formula + "," + otherwise + ")" }

// sizeFormula gives the z of the situation at an index.
func (l *layout) sizeFormula(i int) string {
	row := &l.rows[i]

	var z string
	switch {
	case row.Direct == nil: // the last step of the bisection
		z = dataCell(firstStoredColumn+detail.Halvings-1, l.dataRow(i)+bisectionOffset)
	case row.Guard != nil: // which reads z several times, so z has a cell of its own
		z = dataCell(startColumn, l.dataRow(i)+zOffset)
	default:
		z = row.Direct.Text(l.factorNames, "")
	}

	size := z
	if row.Guard != nil {
		size = ifElse(row.Guard.Text(l.factorNames, z)+">=0", z, quoted(noSize))
	}
	if row.Direct == nil {
		size = ifElse(l.isCovered(i, z), size, quoted(outside))
	}
	return ifError(size, quoted(noSize))
}

// isCovered is the condition that z lies within the stored ones of a situation.
func (l *layout) isCovered(i int, z string) string {
	row := l.dataRow(i) + zOffset
	lowest := dataCell(firstStoredColumn, row)
	highest := dataCell(firstStoredColumn+len(l.rows[i].Zs)-1, row)
	return fmt.Sprintf("AND(%s>=%s,%s<=%s)", z, lowest, z, highest)
}

// betaFormula interpolates between the stored points on either side of z, in ln z if z is positive:
//
//	β = β₀ + (β₁ − β₀) · ln(z/z₀) / ln(z₁/z₀)
//
// It reads no cell that depends on the situation's place in the list, so that the list may be sorted.
func (l *layout) betaFormula(i int, z string) string {
	row := &l.rows[i]

	zStarts, zEnds := l.intervals(i, zOffset)
	betaStarts, betaEnds := l.intervals(i, betaOffset)
	lookUp := func(values string) string { return fmt.Sprintf("LOOKUP(%s,%s,%s)", z, zStarts, values) }
	z0 := fmt.Sprintf("LOOKUP(%s,%s)", z, zStarts)
	z1 := lookUp(zEnds)
	beta0 := lookUp(betaStarts)
	beta1 := lookUp(betaEnds)

	share := fmt.Sprintf("(%s-%s)/(%s-%s)", z, z0, z1, z0)
	if row.IsLogarithmic() {
		share = fmt.Sprintf("LN(%s/%s)/LN(%s/%s)", z, z0, z1, z0)
	}
	beta := ifError(fmt.Sprintf("%s+(%s-%s)*%s", beta0, beta1, beta0, share), quoted(noBeta))

	if row.Held != nil {
		beta = ifElse(row.Held.Text(l.factorNames, z)+">=0", beta, quoted(needsCheck))
	}
	beta = ifElse(l.isCovered(i, z), beta, quoted(outside))
	return ifElse("ISNUMBER("+z+")", beta, z)
}

// intervals returns the references to a situation's stored z or β, at the starts and at the ends of the intervals
// between them.
func (l *layout) intervals(i, offset int) (starts, ends string) {
	row := l.dataRow(i) + offset
	lastColumn := firstStoredColumn + len(l.rows[i].Zs) - 1

	starts = dataRange(firstStoredColumn, row, lastColumn-1, row)
	ends = dataRange(firstStoredColumn+1, row, lastColumn, row)
	return starts, ends
}

// materialFormula gives a situation's change in material from the current factors.
func (l *layout) materialFormula(i int, z string) string {
	amount := l.rows[i].Amount.Text(l.factorNames, z)
	current := view.Amount(&l.Current.Situations[i])
	return ifError(fmt.Sprintf("(%s)/%.15G-1", amount, current), quoted(noSize))
}
