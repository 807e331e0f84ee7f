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
	formats map[int]numberFormat // of each style that has been looked up
	strings []string             // those that cells share, once they have been read

	isFrom1904 bool // it counts its dates from 1904, and not from 1900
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
	book = &Book{file: file, formats: map[int]numberFormat{}}
	if properties, err := file.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		book.isFrom1904 = *properties.Date1904
	}
	return book, nil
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
		if strings.EqualFold(strings.TrimSpace(own), strings.TrimSpace(name)) {
			return own
		}
	}
	return ""
}

func (b *Book) isVisible(sheet string) bool {
	isVisible, _ := b.file.GetSheetVisible(sheet)
	return isVisible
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
