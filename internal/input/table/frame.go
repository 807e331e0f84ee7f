package table

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Frame is a sheet below its titles, without its empty columns. Every row has a cell for each header.
type Frame struct {
	Sheet   string
	Line    int // of the headers
	Headers []string
	Columns []int // where each stands, counted from 1
	Rows    []Row

	isNumber map[[2]int]bool
}

var withoutSeparators = strings.NewReplacer(",", "", " ", "", ".", "")

func isNumeric(cell string) bool {
	_, ok := expr.Number(withoutSeparators.Replace(cell))
	return ok
}

// header returns the place of the row of headers. A row above it is a title only if it could not be that row itself.
func (s *Sheet) header() int {
	widthBelow := func(i int) (width int) {
		for _, row := range s.Rows[i+1 : min(i+1+mostTitles, len(s.Rows))] {
			width = max(width, row.filled())
		}
		return width
	}
	for i, row := range s.Rows[:min(len(s.Rows), mostTitles+1)] {
		filled := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
		isText, areNames := !slices.ContainsFunc(filled, isNumeric), !slices.ContainsFunc(filled, func(cell string) bool { return !expr.IsName(cell) })
		switch below := widthBelow(i); {
		case isNumeric(filled[0]):
			return 0
		case len(filled) > 1 && (areNames || (isText && len(filled) >= below)):
			return i
		case len(filled) == 1 && below <= 1 && (areNames || i+1 == len(s.Rows) || slices.ContainsFunc(s.Rows[i+1].Cells, isNumeric)):
			return i
		}
	}
	return 0
}

// Frame finds the headers, and refuses a cell that stands under none.
func (s *Sheet) Frame() (*Frame, error) {
	f := &Frame{Sheet: s.Name, isNumber: s.isNumber}
	if len(s.Rows) == 0 {
		return f, nil
	}
	rows := s.Rows[s.header():]
	header := rows[0]
	for i, cell := range header.Cells {
		if cell != "" {
			f.Headers, f.Columns = append(f.Headers, cell), append(f.Columns, i+1)
		}
	}
	f.Line, f.Rows = header.Line, rows[1:]
	for r, row := range f.Rows {
		for i, cell := range row.Cells {
			if cell != "" && (i >= len(header.Cells) || header.Cells[i] == "") {
				return nil, &Error{s.Name, row.Line, i + 1, "this cell is outside the table; give its column a header, or remove it"}
			}
		}
		cells := append(row.Cells, make([]string, max(0, len(header.Cells)-len(row.Cells)))...) //nolint:gocritic // the row is replaced
		for k, column := range f.Columns {
			cells[k] = cells[column-1]
		}
		f.Rows[r].Cells = cells[:len(f.Columns)]
	}
	return f, nil
}

// ExtendHeaders repeats a header over the cells that rows have to the right of the last one.
func (s *Sheet) ExtendHeaders(header string) {
	for i, row := range s.Rows {
		if row.filled() < 2 {
			continue
		}
		cells := row.Cells
		for cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		for _, other := range s.Rows[i:] {
			cells = append(cells, slices.Repeat([]string{header}, max(0, len(other.Cells)-len(cells)))...)
		}
		s.Rows[i].Cells = cells
		return
	}
}
