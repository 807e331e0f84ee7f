package whatif

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// firstFactorRow follows the title, the help, an empty row and the headers. It counts from 1.
const firstFactorRow = 5

// mainGrid is the sheet that a reader works with: the factors, the figures, and then the list of situations.
func (l *layout) mainGrid() *workbook.Grid {
	names := [][2]string{{"whatif_beta", l.all(betaColumn)}}
	for i, name := range l.factorNames {
		names = append(names, [2]string{name, fmt.Sprint("$B$", firstFactorRow+i)})
	}

	top := l.topRows()
	return &workbook.Grid{
		Widths: []float64{46, 13, 13, 13, 13, 13, 13, 2},
		Count:  len(top) + len(l.rows),
		Names:  names,
		Low:    l.belowTarget(),
		Charts: []workbook.LiveChart{l.histogram(), l.scatter()},
		Row: func(i int) workbook.Row {
			if i < len(top) {
				return top[i]
			}
			return l.situationRow(i - len(top))
		},
	}
}

// belowTarget returns the cells of β, and the condition that marks one which is below its target or is no number.
func (l *layout) belowTarget() [2]string {
	beta := fmt.Sprint(betaColumn, l.firstRow)
	target := fmt.Sprint(targetColumn, l.firstRow)
	isBelow := fmt.Sprintf("AND(ISNUMBER(%s),%s<%s-%g)", target, beta, target, view.Unseen)

	cells := strings.ReplaceAll(l.all(betaColumn), "$", "")
	return [2]string{cells, ifElse("ISNUMBER("+beta+")", isBelow, "TRUE")}
}

// topRows returns the rows above the situations.
func (l *layout) topRows() []workbook.Row {
	const help = "Type a factor into a yellow cell, and all else follows. " +
		"Each β is interpolated in values that were computed beforehand, to within 0.005. " +
		"Those cover the bounds; beyond them a cell says “" + outside + "”."

	opening := []workbook.Row{
		{Kind: workbook.TitleRow, Cells: []any{"What if"}, Span: listColumns},
		{Kind: workbook.TextRow, Cells: []any{help}, Span: listColumns},
	}
	listHeader := []workbook.Row{
		{},
		headerRow("Situation", "Weight", "Target", l.ZName(), "β", l.MaterialLabel(), "Current β"),
	}
	return slices.Concat(opening, l.factorRows(), l.figureRows(), l.familyRows(), listHeader)
}

func (l *layout) stageTitles() []string {
	var titles []string
	for _, stage := range l.Stages {
		titles = append(titles, view.Capital(cmp.Or(stage.Name, "current")))
	}
	return titles
}

// factorRows have a cell to type each factor into, beside its value in each stage and its bounds.
func (l *layout) factorRows() []workbook.Row {
	titles := slices.Concat([]string{"Try here"}, l.stageTitles(), []string{"Lower bound", "Upper bound"})
	rows := []workbook.Row{{}, headerRow("Factor", titles...)}

	for i, f := range l.Factors {
		cells := []any{page.Symbol(f.Name), workbook.Input(l.factors[i])}
		for _, stage := range l.Stages {
			cells = append(cells, view.FactorCell(stage.Set.Factors.Number(f.Name)))
		}
		cells = append(cells, page.AsWritten.Of(f.Min), page.AsWritten.Of(f.Max))
		rows = append(rows, workbook.Row{Kind: workbook.RuledRow, Cells: cells})
	}
	return rows
}

// figureRows have each figure as a formula, beside its value in each stage.
func (l *layout) figureRows() []workbook.Row {
	titles := append([]string{"With these"}, l.stageTitles()...)
	rows := []workbook.Row{{}, headerRow("Reliability", titles...)}

	for _, f := range l.figures(0, len(l.rows)) {
		cells := []any{f.label, l.figureCell(f, 0, len(l.rows))}
		for _, stage := range l.Stages {
			cells = append(cells, f.format.Of(f.value(stage.Set)))
		}
		rows = append(rows, workbook.Row{Kind: workbook.RuledRow, Cells: cells})
	}
	return rows
}

// familyRows have some figures of each family. They know a family by its rows, so they show nothing once the list
// is sorted.
func (l *layout) familyRows() []workbook.Row {
	const mostFamilies = 40
	if len(l.Families) < 2 || len(l.Families) > mostFamilies {
		return nil
	}

	isInOrder := dataCell(1, orderRow) + "=" + quoted(inOrder)
	rows := []workbook.Row{{}, headerRow("Family", "Mean β", "Lowest β", l.MaterialLabel())}
	for _, family := range l.Families {
		cells := []any{page.Plain(family.Name)}
		for _, f := range l.figures(family.First, family.End) {
			if f.isByFamily {
				cell := l.figureCell(f, family.First, family.End)
				cell.Text = ifElse(isInOrder, cell.Text, quoted(sorted))
				cells = append(cells, cell)
			}
		}
		rows = append(rows, workbook.Row{Kind: workbook.RuledRow, Cells: cells})
	}
	return rows
}

func (l *layout) situationRow(i int) workbook.Row {
	s := &l.opening[i]
	z := fmt.Sprint(zColumn, l.firstRow+i)

	return workbook.Row{Cells: []any{
		page.Plain(l.Outcome[i].ID),
		page.Weight.Of(s.Weight),
		page.TwoDecimals.Of(s.Target),
		workbook.Formula{
			Text:  l.sizeFormula(i),
			Shows: view.NumberOr(page.Significant, s.Z, noSize),
		},
		workbook.Formula{
			Text:   l.betaFormula(i, z),
			Shows:  view.NumberOr(page.ThreeDecimals, s.Beta, noBeta),
			Format: page.ThreeDecimals,
		},
		workbook.Formula{
			Text:   l.materialFormula(i, z),
			Shows:  view.NumberOr(page.Change, s.Cost-1, noSize),
			Format: page.Change,
		},
		page.ThreeDecimals.Of(l.Current.Situations[i].Beta),
	}}
}

// The names of the charts' two series, which head the bins on the data sheet.
func currentSeries() string { return dataCell(1, firstBinRow-1) }
func triedSeries() string   { return dataCell(2, firstBinRow-1) }

func (l *layout) histogram() workbook.LiveChart {
	inBins := func(column int) string { return dataRange(column, firstBinRow, column, firstBinRow+bins-1) }

	return workbook.LiveChart{
		At:      "I1",
		Title:   "The weighted distribution of β",
		XLabel:  "β from",
		YFormat: "0%",
		X:       inBins(0),
		Series: [][2]string{
			{currentSeries(), inBins(1)},
			{triedSeries(), inBins(2)},
		},
	}
}

// scatter shows the β of each situation, with the current and the tried factors.
func (l *layout) scatter() workbook.LiveChart {
	const steps = 7

	scale := l.betaScale()
	chart := workbook.LiveChart{
		At:     "I16",
		Title:  "β of each situation",
		XLabel: "Situation, in the order of the list",
		YLabel: "β",
		Y:      page.ScaleFor(steps, []float64{scale.Min, scale.Max, l.Target}),
		Series: [][2]string{
			{currentSeries(), onMainSheet(l.all(currentBetaColumn))},
			{triedSeries(), onMainSheet(l.all(betaColumn))},
		},
	}

	if l.HasTarget() {
		header := fmt.Sprintf("$%s$%d", targetColumn, l.firstRow-1)
		chart.Series = append(chart.Series, [2]string{onMainSheet(header), onMainSheet(l.all(targetColumn))})
	}
	return chart
}
