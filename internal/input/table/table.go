// Package table reads CSV files and workbooks as people save them. Every table of the program comes through it:
//
//  1. A CSV file (csv.go) or a sheet of a workbook (workbook.go, cells.go) becomes a [Sheet] of text.
//  2. [Sheet.Frame] finds the headers below any titles.
//  3. [Frame.ReadNumbers] gives the numbers decimal points, and takes out the separators of thousands.
//  4. For test results, [ReadColumns] picks the columns and converts them.
//
// What could be read in two ways is refused, with an [Error] at its cell.
package table

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/files"
)

// A Sheet is the rows that are not empty, with the spaces around each cell removed.
type Sheet struct {
	Name string // "" for CSV
	Rows []Row

	// isNumber marks the cells that a workbook stores as numbers, and that would be ambiguous as text.
	isNumber map[cellIndex]bool
}

// A cellIndex counts from 1.
type cellIndex struct{ line, column int }

// A Row is numbered from 1, as an editor or a spreadsheet shows it.
type Row struct {
	Line  int
	Cells []string
}

// An Error is a fault at a place in the file.
type Error struct {
	Sheet        string
	Line, Column int
	Cause        string
}

func (e *Error) Error() string { return e.Cause }

// maxTitles is how many rows may stand above the headers.
const maxTitles = 20

// The first bytes of an xlsx file, and of an xls file or one with a password.
const (
	zipSignature      = "PK\x03\x04"
	oldExcelSignature = "\xd0\xcf\x11\xe0"
)

// IsWorkbook reports whether a file is meant as a spreadsheet, by its name or its first bytes.
func IsWorkbook(name string, data []byte) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".xlsx", ".xlsm", ".xls", ".ods", ".xlsb", ".numbers":
		return true
	}
	return bytes.HasPrefix(data, []byte(zipSignature)) || bytes.HasPrefix(data, []byte(oldExcelSignature))
}

// Parse reads a CSV file or the first visible sheet of a workbook, with at most maxRows rows below its headers.
func Parse(name string, data []byte, maxRows int) (*Frame, error) {
	withTitles := maxRows + 1 + maxTitles
	sheet, err := firstSheet(name, data, withTitles)
	if err != nil {
		return nil, err
	}

	frame, err := sheet.Frame()
	if err != nil {
		return nil, err
	}
	if len(frame.Rows) > maxRows {
		return nil, tooManyRows(withTitles)
	}
	return frame, nil
}

// firstSheet returns the one sheet of a CSV file, or the first visible one of a workbook.
func firstSheet(name string, data []byte, maxRows int) (*Sheet, error) {
	if !IsWorkbook(name, data) {
		return readCSV(data, maxRows)
	}

	book, err := OpenBook(name, data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	return book.Sheet(book.firstVisible(), maxRows)
}

// tooManyRows takes a limit that counts the headers and the titles, and states the one that does not.
func tooManyRows(withTitles int) error {
	return fmt.Errorf("it has more rows than the limit of %d", withTitles-1-maxTitles)
}

// add cleans the cells of a row, and keeps the row unless it is empty.
func (s *Sheet) add(line int, cells []string) {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(files.Clean(cell))
	}
	row := Row{Line: line, Cells: cells}
	if row.filled() > 0 {
		s.Rows = append(s.Rows, row)
	}
}

// filled counts the cells that are not empty.
func (r Row) filled() (count int) {
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// padded returns cells with empty ones added, up to a length.
func padded(cells []string, length int) []string {
	return append(cells, make([]string, max(0, length-len(cells)))...)
}
