package whatif

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// The data sheet has the bins of the histogram, a test of the list's order, and then some rows for each situation.
// Its rows count from 1, and its columns from 0.
const (
	bins = 16

	firstBinRow    = 3
	orderRow       = firstBinRow + bins + 1
	firstStoredRow = orderRow + 3

	startColumn       = 2 // of a z before its guard, or at the start of a bisection
	firstStoredColumn = 3
)

// The rows of one situation, counted from its first.
const (
	zOffset         = iota // its name and its stored z
	betaOffset             // its β at those
	bisectionOffset        // the steps of a bisection; there is such a row only if any situation needs one
)

func (l *layout) rowsEach() int {
	if l.hasBisection {
		return bisectionOffset + 1
	}
	return betaOffset + 1
}

// dataRow returns the first row of the situation at an index.
func (l *layout) dataRow(i int) int { return firstStoredRow + l.rowsEach()*i }

func (l *layout) dataGrid() *workbook.Grid {
	const help = "The sheet What-if works from these cells; leave them as they are."

	widths := []float64{46, 11, 11, 11, 11, 11}
	scale := l.betaScale()
	row := func(i int) workbook.Row {
		number := i + 1
		switch {
		case number == 1:
			return workbook.Row{Kind: workbook.TextRow, Cells: []any{help}, Span: len(widths)}
		case number == firstBinRow-1:
			return headerRow("β from", "Current", "With these")
		case number < firstBinRow+bins:
			return l.binRow(number-firstBinRow, scale)
		case number == orderRow:
			return l.orderTest()
		case number == firstStoredRow-1:
			return headerRow("Situation: stored z, and below them their β", "", "", "Stored")
		case number >= firstStoredRow:
			stored := number - firstStoredRow
			return l.storedRow(stored/l.rowsEach(), stored%l.rowsEach())
		}
		return workbook.Row{}
	}
	return &workbook.Grid{Widths: widths, Count: l.dataRow(len(l.rows)) - 1, Row: row}
}

// betaScale returns the start and the width of the bins, which hold the β of all stages.
func (l *layout) betaScale() page.Scale {
	const room = 0.1 // in β, on either side

	var ends []float64
	for _, stage := range l.Stages {
		ends = append(ends, stage.Set.Beta.Min-room, stage.Set.Beta.Max+room)
	}
	scale := page.ScaleFor(bins-2, ends)

	// The bins that are left over go to both sides.
	leftOver := bins - (scale.Max-scale.Min)/scale.Step
	scale.Min -= scale.Step * math.Floor(leftOver/2+1e-9)
	return scale
}

// binRow has the weight in one bin, with the current and the tried factors. The first and the last bin take in
// what lies beyond them.
func (l *layout) binRow(bin int, scale page.Scale) workbook.Row {
	const beyondAnyBeta = 99

	from := scale.Min + scale.Step*float64(bin)
	to := scale.Min + scale.Step*float64(bin+1)
	label := page.AsWritten.Of(math.Round(100*from) / 100).String()
	switch bin {
	case 0:
		from = -beyondAnyBeta
		label = "less"
	case bins - 1:
		to = beyondAnyBeta
		label += "+"
	}

	isWithin := func(s *calibration.Situation) bool { return s.Beta >= from && s.Beta < to }
	weights := onMainSheet(l.all(weightColumn))
	betas := onMainSheet(l.all(betaColumn))
	formula := fmt.Sprintf("SUMPRODUCT(%s*ISNUMBER(%s)*(%s>=%.15G)*(%s<%.15G))", weights, betas, betas, from, betas, to)

	return workbook.Row{Cells: []any{
		label,
		page.Percent.Of(view.WeightOf(l.Current.Situations, isWithin)),
		workbook.Formula{Text: formula, Shows: page.Percent.Of(view.WeightOf(l.opening, isWithin))},
	}}
}

// orderTest tells whether the list is still in its order, by Σ i·βᵢ, which any exchange of two different β changes.
func (l *layout) orderTest() workbook.Row {
	sum := 0.0
	for i := range l.rows {
		sum += float64(i) * l.Current.Situations[i].Beta
	}
	tolerance := 1e-9 + 1e-12*math.Abs(sum)

	betas := onMainSheet(l.all(currentBetaColumn))
	firstBeta := onMainSheet(fmt.Sprintf("$%s$%d", currentBetaColumn, l.firstRow))
	liveSum := fmt.Sprintf("SUMPRODUCT((ROW(%s)-ROW(%s))*%s)", betas, firstBeta, betas)
	isSame := fmt.Sprintf("ABS(%s-(%.15G))<%.3G", liveSum, sum, tolerance)

	return workbook.Row{Cells: []any{
		"The list is",
		workbook.Formula{Text: ifElse(isSame, quoted(inOrder), quoted(sorted)), Shows: inOrder},
	}}
}

// storedRow returns one of the rows of the situation at an index.
func (l *layout) storedRow(i, offset int) workbook.Row {
	row := &l.rows[i]
	cells := make([]any, firstStoredColumn, firstStoredColumn+max(len(row.Zs), detail.Halvings))

	switch {
	case offset == zOffset:
		cells[0] = page.Plain(l.Outcome[i].ID)
		if row.Direct != nil && row.Guard != nil {
			cells[startColumn] = workbook.Formula{
				Text:  row.Direct.Text(l.factorNames, ""),
				Shows: view.NumberOr(page.Significant, row.Direct.Value(l.factors, 0), noSize),
			}
		}
		for _, z := range row.Zs {
			cells = append(cells, page.Significant.Of(z))
		}
	case offset == betaOffset:
		for _, beta := range row.Betas {
			cells = append(cells, view.NumberOr(page.ThreeDecimals, math.Round(1e9*beta)/1e9, noBeta))
		}
	case row.Direct == nil:
		cells = l.withBisection(cells, i)
	}
	return workbook.Row{Cells: cells}
}

// withBisection adds the cells that find a situation's z. Each moves the z to its left by half of the move before,
// in the direction that the rules' margin there calls for.
func (l *layout) withBisection(cells []any, i int) []any {
	row := &l.rows[i]
	middle, move := row.Bracket()
	if !row.IsLow {
		move = -move
	}

	cells[startColumn] = page.Significant.Of(middle)
	for k, z := range row.Steps(l.factors) {
		move /= 2
		previous := fmt.Sprint(workbook.ColumnName(startColumn+k), l.dataRow(i)+bisectionOffset)
		margin := row.Margin.Text(l.factorNames, previous)
		cells = append(cells, workbook.Formula{
			Text:  fmt.Sprintf("%s+IF(IFERROR(%s>=0,FALSE),%.15G,%.15G)", previous, margin, -move, move),
			Shows: page.Significant.Of(z),
		})
	}
	return cells
}
