package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// maxUnpacked bounds the bytes that a workbook unpacks to.
const maxUnpacked = 1 << 30

var errNotWorkbook = errors.New("it is not a readable .xlsx workbook; save it as one, with no password")

// rawValues asks the library for cells as they are stored, and not as their formats round them.
var rawValues = excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked}

// A Book is an open workbook.
type Book struct {
	file    *excelize.File
	formats map[int]string  // the number format of each style that has been looked up
	isDate  map[string]bool // for each of those formats
}

// recoverAsError turns a panic into an error, since the library indexes by numbers that it reads from the file.
func recoverAsError(err *error) {
	if recover() != nil {
		*err = errNotWorkbook
	}
}

// OpenBook opens an xlsx workbook. It names the other kinds of spreadsheet that it is given.
func OpenBook(name string, data []byte) (book *Book, err error) {
	if err := refuseOtherKinds(name, data); err != nil {
		return nil, err
	}
	if err := checkUnpackedSize(data); err != nil {
		return nil, err
	}

	defer recoverAsError(&err)
	file, err := excelize.OpenReader(bytes.NewReader(data), rawValues)
	if err != nil || len(file.GetSheetList()) == 0 {
		return nil, errNotWorkbook
	}
	return &Book{file: file, formats: map[int]string{}, isDate: map[string]bool{}}, nil
}

// refuseOtherKinds says how to save a spreadsheet that is not an xlsx file.
func refuseOtherKinds(name string, data []byte) error {
	const headLength = 100 // an OpenDocument file names its type within these
	extension := strings.ToLower(filepath.Ext(name))
	switch {
	case bytes.Contains(data[:min(len(data), headLength)], []byte("opendocument")):
		return errors.New(".ods files cannot be read; save the table as .xlsx or .csv")
	case slices.Contains([]string{".xls", ".ods", ".xlsb", ".numbers"}, extension):
		return fmt.Errorf("%s files cannot be read; save the table as .xlsx or .csv", extension)
	case bytes.HasPrefix(data, []byte(oldExcelSignature)):
		return errors.New("it is an .xls file or has a password; save it as .xlsx, with no password")
	}
	return nil
}

// checkUnpackedSize adds up the sizes that the archive states, before anything is unpacked.
func checkUnpackedSize(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errNotWorkbook
	}

	var total uint64
	for _, part := range archive.File {
		total += min(part.UncompressedSize64, maxUnpacked+1) // so that the sum cannot overflow
		if total > maxUnpacked {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d GB", maxUnpacked>>30)
		}
	}
	return nil
}

// Close frees what the book holds.
func (b *Book) Close() {
	_ = b.file.Close() // it was only read from
}

// Names returns those of the sheets.
func (b *Book) Names() []string {
	return b.file.GetSheetList()
}

// Find returns the name of a sheet, in whatever letter case the workbook has it, or "".
func (b *Book) Find(name string) string {
	for _, own := range b.Names() {
		if strings.EqualFold(strings.TrimSpace(own), name) {
			return own
		}
	}
	return ""
}

// firstVisible returns the name of the first sheet that is not hidden, or of the first if all are.
func (b *Book) firstVisible() string {
	names := b.Names()
	for _, name := range names {
		if isVisible, _ := b.file.GetSheetVisible(name); isVisible {
			return name
		}
	}
	return names[0]
}

// Stored returns every row of a sheet with the values as they are stored.
func (b *Book) Stored(sheet string) (rows [][]string, err error) {
	defer recoverAsError(&err)
	rows, err = b.file.GetRows(sheet, rawValues)
	if err != nil {
		return nil, errNotWorkbook
	}
	return rows, nil
}

// Sheet reads a sheet as it is shown.
func (b *Book) Sheet(name string, maxRows int) (s *Sheet, err error) {
	defer recoverAsError(&err)
	rows, err := b.Stored(name)
	if err != nil {
		return nil, err
	}
	if err := b.spreadMerged(name, rows); err != nil {
		return nil, errNotWorkbook
	}

	s = &Sheet{Name: name}
	for i, cells := range rows {
		row := Row{Line: i + 1, Cells: cells}
		for k, stored := range cells {
			cells[k], err = b.shown(s, &row, i+1, k+1, stored)
			if err != nil {
				return nil, err
			}
		}
		s.add(row)
		if len(s.Rows) > maxRows {
			return nil, tooManyRows(maxRows)
		}
	}
	return s, nil
}

// spreadMerged gives each row of a merged cell its value, as the sheet shows it.
func (b *Book) spreadMerged(sheet string, rows [][]string) error {
	merged, err := b.file.GetMergeCells(sheet, true)
	for _, area := range merged {
		// These count from 1, so rows[top] is the second row of the area.
		column, top, _ := excelize.CellNameToCoordinates(area.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(area.GetEndAxis())
		bottom = min(bottom, len(rows))
		if top <= 0 || top >= bottom || column > len(rows[top-1]) {
			continue
		}

		for i := top; i < bottom; i++ {
			rows[i] = padded(rows[i], column)
			rows[i][column-1] = rows[top-1][column-1]
		}
	}
	return err
}
