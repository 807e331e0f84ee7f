package reports

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/detail"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
)

const whatIfSheet, whatIfData = "What-if", "What-if data"

// What a cell of the what-if sheet shows instead of a number.
const noSize, outside, noBeta, notAll = "no size", "outside range", "no β", "not all known"

const inOrder, sorted = "in order", "list is sorted"

// A liveSheet lays out the what-if sheet. Its list of situations has the columns A to G: name, weight, target, z, β, material and current β.
type liveSheet struct {
	*report
	rows    []detail.Row
	names   []string // of the factors' cells
	factors []float64
	// outcomes are what the formulas come to at those factors, with the material as the cost.
	outcomes   []calibration.Situation
	first      int // the row of the first situation, counted from 1
	isBisected bool
}

// whatIfSheets returns the sheet and then that of its data, or the sheet alone if it can only say why there is none.
func (r *report) whatIfSheets(ctx context.Context) ([]workbook.Sheet, error) {
	if r.Current == nil || r.Details == nil {
		return nil, nil
	}
	live, err := r.Details.WhatIf(ctx)
	if err != nil {
		return nil, err
	}
	if live.Why != "" {
		return []workbook.Sheet{{Name: whatIfSheet, Title: "What if", Blocks: []page.Block{page.Paragraph(
			"There is no live sheet, because " + page.Plain(live.Why) + ". To try other factors, use calibrate check with --set, as in --set gamma_Q=1.6.")}}}, nil
	}
	l := &liveSheet{report: r, rows: live.Rows, names: cellNames(r.Factors)}
	for _, f := range r.Factors {
		l.factors = append(l.factors, r.last().set.Factors.Number(f.Name))
	}
	for i := range l.rows {
		row, s := &l.rows[i], r.outcome[i]
		s.Z, l.isBisected = row.Size(l.factors), l.isBisected || row.Direct == nil
		s.Beta, s.Cost = row.Beta(s.Z), row.Amount.Value(l.factors, s.Z)/l.currentAmount(i)
		l.outcomes = append(l.outcomes, calibration.Situation{Weight: s.Weight, Target: s.Target, Z: s.Z, Beta: s.Beta, Cost: s.Cost})
	}
	l.first = len(l.top()) + 1
	return []workbook.Sheet{{Name: whatIfSheet, Grid: l.grid()}, {Name: whatIfData, Grid: l.dataGrid()}}, nil
}

// cellNames are factor_NAME, as far as a spreadsheet takes the name: it has fewer letters, and ignores their case.
func cellNames(factors []calibration.Factor) (names []string) {
	for _, f := range factors {
		letters := []rune(strings.Map(func(r rune) rune {
			if unicode.IsDigit(r) && r < unicode.MaxASCII || unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic) && unicode.In(r, unicode.Ll, unicode.Lu) && r < 0x500 {
				return r
			}
			return '_'
		}, f.Name))
		name := "factor_" + string(letters[:min(len(letters), 60)])
		for slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) }) {
			name += "_"
		}
		names = append(names, name)
	}
	return names
}

func (l *liveSheet) currentAmount(i int) float64 { return amountOf(&l.Current.Situations[i]) }

// cells returns the absolute reference to a column of some situations.
func (l *liveSheet) cells(column string, first, end int) string {
	return fmt.Sprintf("$%s$%d:$%[1]s$%[3]d", column, l.first+first, l.first+end-1)
}

func (l *liveSheet) all(column string) string { return l.cells(column, 0, len(l.rows)) }

func headerRow(first string, others ...string) workbook.Row {
	row := workbook.Row{Kind: workbook.HeaderRow, Cells: []any{first}}
	for _, title := range others {
		row.Cells = append(row.Cells, workbook.Right(title))
	}
	return row
}

const firstFactorRow = 5

// top returns the rows above the situations.
func (l *liveSheet) top() []workbook.Row {
	var views []string
	for _, v := range l.views {
		views = append(views, capital(cmp.Or(v.name, "current")))
	}
	rows := []workbook.Row{{Kind: workbook.TitleRow, Cells: []any{"What if"}, Span: 7}, {Kind: workbook.TextRow, Span: 7, Cells: []any{
		"Type a factor into a yellow cell, and all else follows. Each β is interpolated in values that were computed beforehand, to within 0.005. " +
			"Those cover the bounds; beyond them a cell says “" + outside + "”."}}, {}, headerRow("Factor", slices.Concat([]string{"Try here"}, views, []string{"Lower bound", "Upper bound"})...)}
	for i, f := range l.Factors {
		cells := []any{page.Symbol(f.Name), workbook.Input(l.factors[i])}
		for _, v := range l.views {
			cells = append(cells, factorCell(v.set.Factors.Number(f.Name)))
		}
		rows = append(rows, workbook.Row{Kind: workbook.RuledRow, Cells: append(cells, page.AsWritten.Of(f.Min), page.AsWritten.Of(f.Max))})
	}
	rows = append(rows, workbook.Row{}, headerRow("Reliability", append([]string{"With these"}, views...)...))
	for _, f := range l.figures(0, len(l.rows)) {
		cells := []any{f.label, l.figureCell(f, 0, len(l.rows))}
		for _, v := range l.views {
			cells = append(cells, f.format.Of(f.of(v.situations, v.set.Material)))
		}
		rows = append(rows, workbook.Row{Kind: workbook.RuledRow, Cells: cells})
	}
	return append(slices.Concat(rows, l.familyRows()), workbook.Row{}, headerRow("Situation", "Weight", "Target", l.zName(), "β", l.materialLabel(), "Current β"))
}

func (l *liveSheet) familyRows() []workbook.Row {
	const most = 40
	if len(l.Families) < 2 || len(l.Families) > most {
		return nil
	}
	rows := []workbook.Row{{}, headerRow("Family", "Mean β", "Lowest β", l.materialLabel())}
	for _, family := range l.Families {
		cells := []any{page.Plain(family.Name)}
		for _, f := range l.figures(family.First, family.End) {
			if f.isByFamily {
				cell := l.figureCell(f, family.First, family.End) // which knows the family by its rows
				cell.Text = fmt.Sprintf("IF(%s=%s,%s,%s)", dataCell(1, orderAt), quotedText(inOrder), cell.Text, quotedText(sorted))
				cells = append(cells, cell)
			}
		}
		rows = append(rows, workbook.Row{Kind: workbook.RuledRow, Cells: cells})
	}
	return rows
}

// shown returns a number, or the text that its formula gives instead.
func shown(format page.Format, value float64, otherwise string) any {
	if number := format.Of(value); number.Exists() {
		return number
	}
	return otherwise
}

func (l *liveSheet) situationRow(i int) workbook.Row {
	s, row, z := &l.outcomes[i], &l.rows[i], fmt.Sprint("D", l.first+i)
	return workbook.Row{Cells: []any{page.Plain(l.outcome[i].ID), page.Weight.Of(s.Weight), page.TwoDecimals.Of(s.Target),
		workbook.Formula{Text: l.sizeFormula(i), Shows: shown(page.Significant, s.Z, noSize)},
		workbook.Formula{Text: l.betaFormula(i, z), Shows: shown(page.ThreeDecimals, s.Beta, noBeta), Format: page.ThreeDecimals},
		workbook.Formula{Text: fmt.Sprintf(`IFERROR((%s)/%.15G-1,%s)`, row.Amount.Text(l.names, z), l.currentAmount(i), quotedText(noSize)), Shows: shown(page.Change, s.Cost-1, noSize), Format: page.Change},
		page.ThreeDecimals.Of(l.Current.Situations[i].Beta)}}
}

func quotedText(text string) string { return `"` + text + `"` }

func (l *liveSheet) grid() *workbook.Grid {
	top := l.top()
	g := &workbook.Grid{Widths: []float64{46, 13, 13, 13, 13, 13, 13, 2}, Count: len(top) + len(l.rows), Names: [][2]string{{"whatif_beta", l.all("E")}}, Charts: l.charts(),
		Low: [2]string{strings.ReplaceAll(l.all("E"), "$", ""), fmt.Sprintf("IF(ISNUMBER(E%d),AND(ISNUMBER(C%[1]d),E%[1]d<C%[1]d-0.0005),TRUE)", l.first)},
		Row: func(i int) workbook.Row {
			if i < len(top) {
				return top[i]
			}
			return l.situationRow(i - len(top))
		}}
	for i, name := range l.names {
		g.Names = append(g.Names, [2]string{name, fmt.Sprint("$B$", firstFactorRow+i)})
	}
	return g
}
