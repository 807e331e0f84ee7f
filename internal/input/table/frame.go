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

	// These are filled by [Read] alone.
	Units       []string // one for each header, from it or from a row of units; "" if it has none
	OtherSheets []string // the other visible sheets that hold something
	Notes       []string // comment lines, titles, and notes beside the table
	Skipped     []Skip   // the rows within or below the table that are not in Rows

	names     []columnName // one for each header, or nil
	decimal   string       // as in Options
	separator rune         // as in its sheet

	holdsMeasurements bool // as in Options
}

// A Skip is rows that were not read as data, for one cause.
type Skip struct {
	Code       string // for programs: "summary", "note", "comment", "header" or "block"
	Cause      string // for people; it reads on from "rows 12–14:"
	Lines      []int
	IsDoubtful bool // they may be data after all, so the user should be warned
}

// errorAt returns an error in a line, under the k-th header.
func (f *Frame) errorAt(line, k int, cause string) *Error {
	return &Error{Sheet: f.Sheet, Line: line, Column: f.Columns[k], Cause: cause}
}

// Frame finds the headers, and refuses a cell that stands under none.
func (s *Sheet) Frame() (*Frame, error) {
	f := &Frame{Sheet: s.Name, separator: s.separator}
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
				return nil, &Error{Sheet: s.Name, Line: row.Line, Column: i + 1, Cause: outsideTable}
			}
		}
		f.Rows[r].keep(f.Columns)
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
