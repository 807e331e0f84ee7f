package reports

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
)

// The data sheet has the bins of the histogram, and then two rows for each situation. The first has its name
// and its stored z. The second has its β at those. A third has the steps of a bisection, if any situation needs one.
const (
	bins        = 16
	firstStored = 3 // the column of the first stored value, counted from 0
	binsFrom    = 3 // the row of the first bin, counted from 1
	orderAt     = binsFrom + bins + 1
	storedFrom  = orderAt + 3
)

func (l *liveSheet) rowsEach() int {
	if l.isBisected {
		return 3
	}
	return 2
}

func (l *liveSheet) dataRow(i int) int { return storedFrom + l.rowsEach()*i }

func dataCell(column, row int) string {
	return fmt.Sprintf("'%s'!$%s$%d", whatIfData, columnName(column), row)
}

// stored returns the reference to the z at which a situation's pieces start, or with a next of 1 end. With an offset of 1 it is to their β.
func (l *liveSheet) stored(i, offset, next int) string {
	row := l.dataRow(i) + offset
	return fmt.Sprintf("%s:$%s$%d", dataCell(firstStored+next, row), columnName(firstStored+next+len(l.rows[i].Zs)-2), row)
}

// orderRow tells whether the list is still in its order, by a sum that any exchange of two different β changes.
func (l *liveSheet) orderRow() workbook.Row {
	sum := 0.0
	for i := range l.rows {
		sum += float64(i) * l.Current.Situations[i].Beta
	}
	own := "'" + whatIfSheet + "'!"
	return workbook.Row{Cells: []any{"The list is", workbook.Formula{Shows: inOrder, Text: fmt.Sprintf("IF(ABS(SUMPRODUCT((ROW(%s)-ROW(%s))*%[1]s)-(%.15[3]G))<%.3[4]G,%[5]s,%[6]s)",
		own+l.all("G"), fmt.Sprint(own, "$G$", l.first), sum, 1e-9+1e-12*math.Abs(sum), quotedText(inOrder), quotedText(sorted))}}}
}

func (l *liveSheet) isCovered(i int, z string) string {
	return fmt.Sprintf("AND(%s>=%s,%[1]s<=%[3]s)", z, dataCell(firstStored, l.dataRow(i)), dataCell(firstStored+len(l.rows[i].Zs)-1, l.dataRow(i)))
}

func (l *liveSheet) sizeFormula(i int) string {
	row := &l.rows[i]
	z := dataCell(firstStored+detail.Halvings-1, l.dataRow(i)+2)
	if row.Direct != nil && row.Guard == nil {
		z = row.Direct.Text(l.names, "")
	} else if row.Direct != nil {
		z = dataCell(2, l.dataRow(i))
	}
	text := z
	if row.Guard != nil {
		text = fmt.Sprintf("IF(%s>=0,%s,%s)", row.Guard.Text(l.names, z), z, quotedText(noSize))
	}
	if row.Direct == nil {
		text = fmt.Sprintf("IF(%s,%s,%s)", l.isCovered(i, z), text, quotedText(outside))
	}
	return fmt.Sprintf("IFERROR(%s,%s)", text, quotedText(noSize))
}

// betaFormula reads no cell that depends on the situation's place in the list, so that the list may be sorted.
func (l *liveSheet) betaFormula(i int, z string) string {
	row := &l.rows[i]
	at := func(offset, next int) string {
		return fmt.Sprintf("LOOKUP(%s,%s,%s)", z, l.stored(i, 0, 0), l.stored(i, offset, next))
	}
	from := fmt.Sprintf("LOOKUP(%s,%s)", z, l.stored(i, 0, 0))
	share := fmt.Sprintf("(%s-%s)/(%s-%[2]s)", z, from, at(0, 1))
	if row.IsLogarithmic() {
		share = fmt.Sprintf("LN(%s/%s)/LN(%s/%[2]s)", z, from, at(0, 1))
	}
	text := fmt.Sprintf("IFERROR(%s+(%s-%[1]s)*%[3]s,%s)", at(1, 0), at(1, 1), share, quotedText(noBeta))
	if row.Held != nil {
		text = fmt.Sprintf(`IF(%s>=0,%s,"needs calibrate check")`, row.Held.Text(l.names, z), text)
	}
	return fmt.Sprintf("IF(ISNUMBER(%s),IF(%s,%s,%s),%[1]s)", z, l.isCovered(i, z), text, quotedText(outside))
}

func (l *liveSheet) storedRow(i, offset int) workbook.Row {
	row := &l.rows[i]
	cells := make([]any, firstStored, firstStored+max(len(row.Zs), detail.Halvings))
	switch {
	case offset == 0:
		cells[0] = page.Plain(l.outcome[i].ID)
		if row.Direct != nil && row.Guard != nil {
			cells[2] = workbook.Formula{Text: row.Direct.Text(l.names, ""), Shows: shown(page.Significant, row.Direct.Value(l.factors, 0), noSize)}
		}
		for _, z := range row.Zs {
			cells = append(cells, page.Significant.Of(z))
		}
	case offset == 1:
		for _, beta := range row.Betas {
			cells = append(cells, shown(page.ThreeDecimals, math.Round(1e9*beta)/1e9, noBeta))
		}
	case row.Direct == nil:
		middle, reach := row.Bracket()
		cells[2] = page.Significant.Of(middle)
		if !row.IsLow {
			reach = -reach
		}
		for k, z := range row.Steps(l.factors) {
			last := fmt.Sprint(columnName(firstStored+k-1), l.dataRow(i)+2)
			reach /= 2
			cells = append(cells, workbook.Formula{Text: fmt.Sprintf("%s+IF(IFERROR(%s>=0,FALSE),%.15G,%.15G)", last, row.Margin.Text(l.names, last), -reach, reach), Shows: page.Significant.Of(z)})
		}
	}
	return workbook.Row{Cells: cells}
}

func (l *liveSheet) betaScale() page.Scale {
	var ends []float64
	for _, v := range l.views {
		ends = append(ends, v.set.Beta.Min-0.1, v.set.Beta.Max+0.1)
	}
	scale := page.ScaleFor(bins-2, ends)
	scale.Min -= scale.Step * math.Floor((bins-(scale.Max-scale.Min)/scale.Step)/2+1e-9) // so that the bins left over are on both sides
	return scale
}

// binRow counts what lies beyond the first or the last bin in with it.
func (l *liveSheet) binRow(k int, scale page.Scale) workbook.Row {
	from, to := scale.Min+scale.Step*float64(k), scale.Min+scale.Step*float64(k+1)
	label := page.AsWritten.Of(math.Round(100*from) / 100).String()
	switch k {
	case 0:
		from, label = -99, "less"
	case bins - 1:
		to, label = 99, label+"+"
	}
	isWithin := func(s *calibration.Situation) bool { return s.Beta >= from && s.Beta < to }
	weights, betas := "'"+whatIfSheet+"'!"+l.all("B"), "'"+whatIfSheet+"'!"+l.all("E")
	return workbook.Row{Cells: []any{label, page.Percent.Of(weightOf(l.Current.Situations, isWithin)), workbook.Formula{
		Text: fmt.Sprintf("SUMPRODUCT(%s*ISNUMBER(%s)*(%[2]s>=%.15G)*(%[2]s<%.15[4]G))", weights, betas, from, to), Shows: page.Percent.Of(weightOf(l.outcomes, isWithin))}}}
}

func (l *liveSheet) dataGrid() *workbook.Grid {
	scale := l.betaScale()
	return &workbook.Grid{Widths: slices.Concat([]float64{46}, slices.Repeat([]float64{11}, 5)), Count: l.dataRow(len(l.rows)) - 1, Row: func(i int) workbook.Row {
		switch number := i + 1; {
		case number == 1:
			return workbook.Row{Kind: workbook.TextRow, Span: 6, Cells: []any{"The sheet What-if works from these cells; leave them as they are."}}
		case number == binsFrom-1:
			return headerRow("β from", "Current", "With these")
		case number < binsFrom+bins:
			return l.binRow(number-binsFrom, scale)
		case number == orderAt:
			return l.orderRow()
		case number == storedFrom-1:
			return headerRow("Situation: stored z, and below them their β", "", "", "Stored")
		case number >= storedFrom:
			return l.storedRow((number-storedFrom)/l.rowsEach(), (number-storedFrom)%l.rowsEach())
		}
		return workbook.Row{}
	}}
}

func (l *liveSheet) charts() []workbook.LiveChart {
	inBins := func(column int) string {
		return fmt.Sprintf("%s:$%s$%d", dataCell(column, binsFrom), columnName(column), binsFrom+bins-1)
	}
	own := func(cells string) string { return "'" + whatIfSheet + "'!" + cells }
	current, tried := dataCell(1, binsFrom-1), dataCell(2, binsFrom-1)
	histogram := workbook.LiveChart{At: "I1", Title: "The weighted distribution of β", XLabel: "β from", YFormat: "0%", X: inBins(0),
		Series: [][2]string{{current, inBins(1)}, {tried, inBins(2)}}}
	each := workbook.LiveChart{At: "I16", Title: "β of each situation", XLabel: "Situation, in the order of the list", YLabel: "β", X: own(l.all("A")), Y: page.ScaleFor(7, []float64{l.betaScale().Min, l.betaScale().Max, l.Target}),
		Series: [][2]string{{current, own(l.all("G"))}, {tried, own(l.all("E"))}}}
	if l.hasTarget() {
		each.Series = append(each.Series, [2]string{own(fmt.Sprint("$C$", l.first-1)), own(l.all("C"))})
	}
	return []workbook.LiveChart{histogram, each}
}
