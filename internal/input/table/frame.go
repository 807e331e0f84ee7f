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

	isNumber map[cellIndex]bool // as in its sheet
}

// errorAt returns an error in a line, under the k-th header.
func (f *Frame) errorAt(line, k int, cause string) *Error {
	return &Error{Sheet: f.Sheet, Line: line, Column: f.Columns[k], Cause: cause}
}

// Frame finds the headers, and refuses a cell that stands under none.
func (s *Sheet) Frame() (*Frame, error) {
	f := &Frame{Sheet: s.Name, isNumber: s.isNumber}
	if len(s.Rows) == 0 {
		return f, nil
	}

	rows := s.Rows[s.headerRow():]
	header := rows[0]
	f.Line = header.Line
	for i, cell := range header.Cells {
		if cell != "" {
			f.Headers = append(f.Headers, cell)
			f.Columns = append(f.Columns, i+1)
		}
	}

	f.Rows = rows[1:]
	for r, row := range f.Rows {
		for i, cell := range row.Cells {
			hasHeader := i < len(header.Cells) && header.Cells[i] != ""
			if cell != "" && !hasHeader {
				const cause = "this cell is outside the table; give its column a header, or remove it"
				return nil, &Error{Sheet: s.Name, Line: row.Line, Column: i + 1, Cause: cause}
			}
		}

		// Close up the empty columns, in place.
		cells := padded(row.Cells, len(header.Cells))
		for k, column := range f.Columns {
			cells[k] = cells[column-1]
		}
		f.Rows[r].Cells = cells[:len(f.Columns)]
	}
	return f, nil
}

// headerRow returns the index of the row of headers. A row above it is a title only if it could not be that row.
func (s *Sheet) headerRow() int {
	isEmpty := func(cell string) bool { return cell == "" }
	isNotName := func(cell string) bool { return !expr.IsName(cell) }

	for i, row := range s.Rows[:min(len(s.Rows), maxTitles+1)] {
		filled := slices.DeleteFunc(slices.Clone(row.Cells), isEmpty)
		if isNumeric(filled[0]) { // the values have begun
			return 0
		}

		areNames := !slices.ContainsFunc(filled, isNotName)
		widthBelow := s.widthBelow(i)
		var isHeader bool
		if len(filled) > 1 {
			isText := !slices.ContainsFunc(filled, isNumeric)
			isHeader = areNames || (isText && len(filled) >= widthBelow)
		} else if widthBelow <= 1 {
			isLast := i+1 == len(s.Rows)
			isHeader = areNames || isLast || slices.ContainsFunc(s.Rows[i+1].Cells, isNumeric)
		}
		if isHeader {
			return i
		}
	}
	return 0
}

// widthBelow returns the most cells that are filled in one of the next rows below row i.
func (s *Sheet) widthBelow(i int) (width int) {
	for _, row := range s.Rows[i+1 : min(i+1+maxTitles, len(s.Rows))] {
		width = max(width, row.filled())
	}
	return width
}

var withoutSeparators = strings.NewReplacer(",", "", " ", "", ".", "")

// isNumeric reports whether a cell is a number, whatever marks its decimals and its thousands.
func isNumeric(cell string) bool {
	_, ok := expr.Number(withoutSeparators.Replace(cell))
	return ok
}

// ExtendHeaders repeats a header over the cells that rows have to the right of the last one.
// The headers are taken to be the first row that has two cells or more.
func (s *Sheet) ExtendHeaders(header string) {
	i := slices.IndexFunc(s.Rows, func(row Row) bool { return row.filled() >= 2 })
	if i < 0 {
		return
	}

	headers := s.Rows[i].Cells
	for headers[len(headers)-1] == "" {
		headers = headers[:len(headers)-1]
	}
	for _, row := range s.Rows[i:] {
		for len(headers) < len(row.Cells) {
			headers = append(headers, header)
		}
	}
	s.Rows[i].Cells = headers
}
