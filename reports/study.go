package reports

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
)

// StudyWorkbook writes a study as a workbook that [study.Read] reads.
func StudyWorkbook(ctx context.Context, w io.Writer, s *study.Study) error {
	return workbook.Write(ctx, w, page.Plain(s.Title), studySheets(s, false))
}

func studySheets(s *study.Study, isInResult bool) (sheets []workbook.Sheet) {
	for _, sheet := range s.Sheets() {
		if isInResult {
			sheet.Name = sheet.NameInResult
		}
		sheets = append(sheets, workbook.Sheet{Name: sheet.Name, Grid: gridOf(sheet)})
	}
	return sheets
}

func columnName(index int) string {
	name, _ := excelize.ColumnNumberToName(index + 1) // a grid with too many columns fails when it is written
	return name
}

// gridOf puts a line of help above the headers, and offers the choices in some empty rows too.
func gridOf(s study.Sheet) *workbook.Grid {
	const above, spare, measured = 2, 200, 500
	g := &workbook.Grid{Count: above + len(s.Rows), Frozen: above}
	var headers []any
	span, spanned := 0, 0.0
	for k, c := range s.Columns {
		width := page.Width(c.Title)
		for _, row := range s.Rows[:min(len(s.Rows), measured)] {
			if k < len(row) {
				width = max(width, page.Width(row[k]))
			}
		}
		headers, g.Widths = append(headers, workbook.Word(c.Title)), append(g.Widths, float64(min(max(width, 7), 50)+5))
		if spanned < 150 {
			span, spanned = span+1, spanned+g.Widths[k]
		}
		if c.Help != "" {
			g.Prompts = append(g.Prompts, workbook.Prompt{Cells: fmt.Sprint(columnName(k), above), Note: c.Help})
		}
		if c.Choices != nil {
			g.Prompts = append(g.Prompts, workbook.Prompt{Cells: fmt.Sprintf("%s%d:%[1]s%[3]d", columnName(k), above+1, min(g.Count+spare, excelize.TotalRows)), Choices: c.Choices})
		}
	}
	for _, at := range slices.SortedFunc(maps.Keys(s.Choices), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		g.Prompts = append(g.Prompts, workbook.Prompt{Cells: fmt.Sprint(columnName(at[1]), above+1+at[0]), Choices: s.Choices[at]})
	}
	g.Row = func(i int) workbook.Row {
		if i < above {
			return [above]workbook.Row{{Kind: workbook.TextRow, Cells: []any{s.Help}, Span: span}, {Kind: workbook.HeaderRow, Cells: headers}}[i]
		}
		row := workbook.Row{Kind: workbook.RuledRow}
		for k, text := range slices.Concat(s.Rows[i-above], make([]string, len(s.Columns)-len(s.Rows[i-above]))) {
			switch strings.ToLower(strings.Trim(s.Columns[k].Title, "()")) {
			case "meaning":
				row.Cells = append(row.Cells, workbook.Remark(text))
			case "name", "family", "note":
				row.Cells = append(row.Cells, workbook.Word(text))
			default:
				row.Cells = append(row.Cells, workbook.Entry(text))
			}
		}
		return row
	}
	return g
}

// amendments write the options into the study, so that its sheets give this result without them.
func (r *report) amendments() (all []study.Amendment) {
	o, seed := r.Options, ""
	if o.Seed != nil {
		seed = strconv.FormatUint(*o.Seed, 10)
	}
	for _, option := range [...][2]string{{"target", o.Target}, {"code", o.Code}, {"method", o.Method}, {"seed", seed},
		{"objective", o.Objective}, {"beta_min", o.BetaMin}, {"step", o.Step}, {"pull", o.Pull}, {"aim", o.Aim}} {
		if option[1] != "" {
			all = append(all, study.Amendment{Key: option[0], Value: option[1]})
		}
	}
	for _, constraint := range o.Constraints {
		all = append(all, study.Amendment{Key: "constraint", Value: constraint})
	}
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		key := "set"
		if slices.ContainsFunc(r.Factors, func(f calibration.Factor) bool { return f.Name == name || strings.HasPrefix(f.Name, name+" (") }) {
			key = "factor"
		}
		all = append(all, study.Amendment{Key: key, Name: name, Value: strings.TrimSpace(o.Set[name])})
	}
	return all
}
