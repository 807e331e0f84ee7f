package studysheets

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/workbook"
)

// headerRow is the number of the row of headers, counted from 1. A line of help stands above it.
const headerRow = 2

func gridOf(s study.Sheet) *workbook.Grid {
	var headers []any
	var widths []float64
	for k, column := range s.Columns {
		headers = append(headers, workbook.Word(column.Title))
		widths = append(widths, columnWidth(s, k))
	}

	top := [headerRow]workbook.Row{
		{Kind: workbook.TextRow, Cells: []any{s.Help}, Span: helpSpan(widths)},
		{Kind: workbook.HeaderRow, Cells: headers},
	}
	return &workbook.Grid{
		Widths:  widths,
		Count:   headerRow + len(s.Rows),
		Frozen:  headerRow,
		Prompts: prompts(s),
		Row: func(i int) workbook.Row {
			if i < headerRow {
				return top[i]
			}
			return entryRow(s, s.Rows[i-headerRow])
		},
	}
}

// columnWidth is what the header and the first rows of a column need, in characters.
func columnWidth(s study.Sheet, column int) float64 {
	const (
		measuredRows      = 500
		narrowest, widest = 7, 50
		padding           = 5
	)

	width := page.Width(s.Columns[column].Title)
	for _, row := range s.Rows[:min(len(s.Rows), measuredRows)] {
		if column < len(row) {
			width = max(width, page.Width(row[column]))
		}
	}
	return float64(min(max(width, narrowest), widest) + padding)
}

// helpSpan is how many columns the line of help runs across: about as many as fill a screen.
func helpSpan(widths []float64) int {
	const screen = 150 // characters

	span := 0
	used := 0.0
	for span < len(widths) && used < screen {
		used += widths[span]
		span++
	}
	return span
}

// prompts are the notes on the headers and the drop-down lists. Those of a column reach into some empty rows too.
func prompts(s study.Sheet) []workbook.Prompt {
	const firstRow, emptyRows = headerRow + 1, 200
	lastRow := min(headerRow+len(s.Rows)+emptyRows, excelize.TotalRows)

	var all []workbook.Prompt
	for k, column := range s.Columns {
		letter := workbook.ColumnName(k)
		if column.Help != "" {
			all = append(all, workbook.Prompt{Cells: fmt.Sprint(letter, headerRow), Note: column.Help})
		}
		if column.Choices != nil {
			cells := fmt.Sprintf("%s%d:%s%d", letter, firstRow, letter, lastRow)
			all = append(all, workbook.Prompt{Cells: cells, Choices: column.Choices})
		}
	}

	inReadingOrder := func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }
	for _, at := range slices.SortedFunc(maps.Keys(s.Choices), inReadingOrder) {
		row, column := at[0], at[1]
		cell := fmt.Sprint(workbook.ColumnName(column), firstRow+row)
		all = append(all, workbook.Prompt{Cells: cell, Choices: s.Choices[at]})
	}
	return all
}

// entryRow has a cell in every column, though there may be fewer texts.
func entryRow(s study.Sheet, texts []string) workbook.Row {
	row := workbook.Row{Kind: workbook.RuledRow}
	for k, column := range s.Columns {
		text := ""
		if k < len(texts) {
			text = texts[k]
		}

		switch strings.ToLower(strings.Trim(column.Title, "()")) {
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
