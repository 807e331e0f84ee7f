package table

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/input/files"
)

// noValue is the text of a formula that has no stored value.
const noValue = "#UNCALCULATED!"

// errEnough stops the reading of a sheet.
var errEnough = errors.New("enough rows have been read")

// Sheet reads a sheet as it is shown. It refuses one that has a formula with no stored value, or too many rows.
func (b *Book) Sheet(name string, maxRows int) (*Sheet, error) {
	s, err := b.readSheet(name, maxRows+1)
	if err != nil {
		return nil, err
	}
	for _, row := range s.Rows {
		for i := range row.traits {
			if row.has(i, uncalculated) {
				return nil, &Error{Sheet: name, Line: row.Line, Column: i + 1, Cause: noStoredValue}
			}
		}
	}
	if len(s.Rows) > maxRows {
		return nil, tooManyRows(maxRows - 1 - maxTitles)
	}
	return s, nil
}

// A sheetReader gathers the rows of a sheet.
type sheetReader struct {
	*Book
	formulaReader
	rows    []Row // also those that are empty
	areas   []string
	maxRows int
	filled  int // how many rows are not empty
	cells   int // how many have been allocated
}

// readSheet returns up to maxRows rows that are not empty.
func (b *Book) readSheet(name string, maxRows int) (s *Sheet, err error) {
	defer recoverAsError(&err)
	r := &sheetReader{Book: b, maxRows: maxRows}
	if err := b.visit(name, r); err != nil && !errors.Is(err, errEnough) {
		return nil, err
	}
	if err := r.spreadMerged(); err != nil {
		return nil, err
	}

	s = &Sheet{Name: name, Rows: r.rows[:0]}
	for _, row := range r.rows {
		if row.firstFilled() != "" {
			row.isAfterGap = len(s.Rows) > 0 && row.Line > s.Rows[len(s.Rows)-1].Line+1
			s.Rows = append(s.Rows, row)
		}
	}
	return s, nil
}

func (r *sheetReader) startRow(line int, isHidden bool) error {
	last := len(r.rows) - 1
	switch {
	case r.filled == r.maxRows:
		return errEnough
	case line < 1 || line > excelize.TotalRows || (last >= 0 && line < r.rows[last].Line):
		return errNotWorkbook
	case last < 0 || line > r.rows[last].Line:
		r.rows = append(r.rows, Row{Line: line, IsHidden: isHidden})
	}
	return nil
}

func (r *sheetReader) addCell(c *storedCell) error {
	text, traits, err := r.shown(c)
	if err != nil || text == "" {
		return err
	}
	if len(r.rows) == 0 {
		return errNotWorkbook
	}
	if c.hasFormula && r.sumsUp(c) {
		traits |= sumsUp
	}

	last := len(r.rows) - 1
	row := &r.rows[last]
	if row.Cells == nil {
		r.filled++
		width := len(r.rows[max(last-1, 0)].Cells) // which it is likely to have too
		row.Cells, row.traits = make([]string, 0, width), make([]trait, 0, width)
	}
	return r.set(row, c.column-1, text, traits)
}

// set fills the i-th cell of a row.
func (r *sheetReader) set(row *Row, i int, text string, traits trait) error {
	if r.cells += max(1, i+1-len(row.Cells)); r.cells > maxCells {
		return errTooManyCells
	}
	row.Cells = padded(row.Cells, i+1)
	row.Cells[i] = text
	row.mark(i, traits)
	return nil
}

func (r *sheetReader) merge(area string) {
	r.areas = append(r.areas, area)
}

// shown returns a cell as the sheet shows it.
// That keeps a date or a truth value from passing for the number that it is stored as.
func (r *sheetReader) shown(c *storedCell) (string, trait, error) {
	text := c.value
	switch {
	case text == "":
		gaveEmptyText := c.kind == "str" && (c.hasValue || strings.Contains(c.formula, `""`))
		if c.hasFormula && !gaveEmptyText {
			return noValue, uncalculated, nil
		}
	case c.kind == "s":
		texts, err := r.sharedStrings()
		index, badIndex := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || badIndex != nil || index < 0 || index >= len(texts) {
			return "", 0, errNotWorkbook
		}
		text = texts[index]
	case c.kind == "b":
		text = strings.ToUpper(strconv.FormatBool(text == "1" || text == "true"))
	case c.kind == "d":
		text = strings.Replace(strings.TrimSuffix(strings.TrimSuffix(text, "Z"), "T00:00:00"), "T", " ", 1)
	case c.kind == "" || c.kind == "n":
		if number, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
			return r.numberFormat(c.style).show(number, r.isFrom1904), storedNumber, nil
		}
	}
	return strings.TrimSpace(files.Clean(text)), 0, nil
}

// spreadMerged gives each row of a merged cell its value, as the sheet shows it, and marks its later columns.
func (r *sheetReader) spreadMerged() error {
	byLine := func(row Row, line int) int { return row.Line - line }
	for len(r.rows) > 0 && r.rows[len(r.rows)-1].Cells == nil {
		r.rows = r.rows[:len(r.rows)-1]
	}

	for _, area := range r.areas {
		from, to, _ := strings.Cut(area, ":")
		left, top, _ := excelize.CellNameToCoordinates(from)
		right, bottom, _ := excelize.CellNameToCoordinates(to)
		first, isThere := slices.BinarySearchFunc(r.rows, top, byLine)
		if !isThere || left < 1 || r.rows[first].cell(left-1) == "" {
			continue
		}

		text, traits := r.rows[first].Cells[left-1], r.rows[first].traits[left-1]
		for i := first; i < len(r.rows) && r.rows[i].Line <= bottom; i++ {
			row := &r.rows[i]
			if i > first {
				if err := r.set(row, left-1, text, traits|mergedDown); err != nil {
					return err
				}
			}
			for column := left; column < right; column++ {
				if err := r.set(row, column, "", mergedAcross); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
