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

	separator rune // between the cells of a text file; 0 for a single column and for a workbook
}

// A Row is numbered from 1, as an editor or a spreadsheet shows it.
type Row struct {
	Line     int
	Cells    []string
	IsHidden bool // in a workbook, by a filter or by hand

	traits []trait // of the first cells; nil in a text file
}

// A trait is what a workbook knows of a cell beyond its text.
type trait uint8

const (
	storedNumber trait = 1 << iota // so its point marks decimals
	mergedDown                     // a later row of a merged cell
	mergedAcross                   // a later column of a merged cell
	uncalculated                   // a formula with no stored value
	sumsUp                         // a formula such as AVERAGE, of other rows of its own column
)

// has reports whether the i-th cell has a trait.
func (r Row) has(i int, t trait) bool {
	return i < len(r.traits) && r.traits[i]&t != 0
}

// mark gives the i-th cell a trait.
func (r *Row) mark(i int, t trait) {
	r.traits = padded(r.traits, i+1)
	r.traits[i] |= t
}

// cell returns the i-th cell, or "" beyond the end of the row.
func (r Row) cell(i int) string {
	if i < len(r.Cells) {
		return r.Cells[i]
	}
	return ""
}

// keep closes up the row, in place, to some of its columns. They count from 1, and ascend.
func (r *Row) keep(columns []int) {
	r.Cells = closedUp(r.Cells, columns)
	if r.traits != nil {
		r.traits = closedUp(r.traits, columns)
	}
}

func closedUp[T any](cells []T, columns []int) []T {
	if len(columns) == 0 {
		return nil
	}
	last := columns[len(columns)-1]
	cells = padded(cells, last)
	if last > len(columns) {
		for k, column := range columns {
			cells[k] = cells[column-1]
		}
	}
	return cells[:len(columns)]
}

// An Error is a fault at a place in the file.
type Error struct {
	Sheet        string
	Line, Column int
	Cause        string

	// Setting would settle the fault, as "decimal" or "sheet" does, and Example is a value for it. Both may be "".
	// The cause does not name them: the caller spells them as a flag or as a key.
	Setting, Example string

	kind error // such as ErrNoColumn, or nil
}

// Unwrap returns [ErrNoColumn], [ErrRepeated] or nil.
func (e *Error) Unwrap() error { return e.kind }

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
func (s *Sheet) add(row Row) {
	for i, cell := range row.Cells {
		row.Cells[i] = strings.TrimSpace(files.Clean(cell))
	}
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
func padded[T any](cells []T, length int) []T {
	return append(cells, make([]T, max(0, length-len(cells)))...)
}
