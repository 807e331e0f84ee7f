// Package table reads CSV files and workbooks as people save them. Every table of the program comes through it.
package table

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/files"
)

// A Sheet is the rows that are not empty, with the spaces around each cell removed.
type Sheet struct {
	Name string // "" for CSV
	Rows []Row

	isNumber map[[2]int]bool // by line and column, for the cells that would be ambiguous as text
}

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

// mostTitles is how many rows may stand above the headers.
const mostTitles = 20

// IsWorkbook reports whether a file is meant as a spreadsheet, by its name or its first bytes.
func IsWorkbook(name string, data []byte) bool {
	return slices.Contains([]string{".xlsx", ".xlsm", ".xls", ".ods", ".xlsb", ".numbers"}, strings.ToLower(filepath.Ext(name))) ||
		bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte(oldExcel))
}

// Parse reads a CSV file or the first visible sheet of a workbook, with at most mostRows rows below its headers.
func Parse(name string, data []byte, mostRows int) (*Frame, error) {
	sheet, err := firstSheet(name, data, mostRows+1+mostTitles)
	if err != nil {
		return nil, err
	}
	frame, err := sheet.Frame()
	if err == nil && len(frame.Rows) > mostRows {
		return nil, tooManyRows(mostRows + 1 + mostTitles)
	}
	return frame, err
}

func firstSheet(name string, data []byte, mostRows int) (*Sheet, error) {
	if !IsWorkbook(name, data) {
		return readCSV(data, mostRows)
	}
	book, err := OpenBook(name, data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	return book.Sheet(book.firstVisible(), mostRows)
}

func tooManyRows(withTitles int) error {
	return fmt.Errorf("it has more rows than the limit of %d", withTitles-1-mostTitles)
}

func (s *Sheet) add(line int, cells []string) {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(files.Clean(cell))
	}
	if row := (Row{line, cells}); row.filled() > 0 {
		s.Rows = append(s.Rows, row)
	}
}

func (r Row) filled() (count int) {
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}
