// Package table reads text files and workbooks as people save them. Every table of the program comes through it:
//
//  1. A text file (text.go) or a sheet of a workbook (sheet.go) becomes a [Sheet]: rows of text.
//  2. [Read] finds the table in it (layout.go): the headers (head.go) with their units (heading.go), the columns
//     (beside.go), and the rows that are data (body.go, summaries.go). Tables that were written for a study
//     go through the strict [Parse] and [Sheet.Frame] instead.
//  3. [Frame.Find] picks a column, and [Frame.Numbers] converts it. Where cells may also be words or formulas,
//     [Frame.ReadNumbers] gives the numbers among them decimal points.
//
// What could be read in two ways is refused, with an [Error] at its cell, or is listed in the frame's Skipped.
package table

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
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

	isAfterGap      bool // an empty row stands above it
	isComment       bool
	startsQuoted    bool // its first cell stands in quotation marks
	hasStrayQuote   bool // a quotation mark stands where RFC 4180 has none
	breaksNumbering bool // it is among the first or last rows, and has a word for a label where others are numbered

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

// maxCells bounds the cells of a sheet, with the empty ones between them.
const maxCells = 50_000_000

var errTooManyCells = fmt.Errorf("it has more cells than the limit of %d million", maxCells/1_000_000)

func tooManyRows(limit int) error {
	return fmt.Errorf("it has more rows than the limit of %d", limit)
}

// firstFilled returns the first cell that is not empty, or "".
func (r Row) firstFilled() string {
	for _, cell := range r.Cells {
		if cell != "" {
			return cell
		}
	}
	return ""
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
	if len(cells) >= length {
		return cells
	}
	return append(cells, make([]T, length-len(cells))...)
}
