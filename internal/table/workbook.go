package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"
)

const mostUnpacked = 1 << 30

var errNotWorkbook = errors.New("it is not a readable .xlsx workbook; if it has a password, save a copy without one")

func readWorkbook(data []byte, mostRows int) (t *Table, err error) {
	if err := checkUnpackedSize(data); err != nil {
		return nil, err
	}
	defer func() {
		if recover() != nil { // the library indexes by numbers that it reads from the file
			t, err = nil, errNotWorkbook
		}
	}()
	raw := excelize.Options{RawCellValue: true, UnzipSizeLimit: mostUnpacked}
	book, err := excelize.OpenReader(bytes.NewReader(data), raw)
	if err != nil {
		return nil, errNotWorkbook
	}
	defer book.Close() //nolint:errcheck // only read from
	t = &Table{Sheet: book.GetSheetName(0)}
	rows, err := book.GetRows(t.Sheet, raw)
	if err != nil {
		return nil, errNotWorkbook
	}
	for i, cells := range rows {
		if err := refuseUncalculated(book, t.Sheet, i+1, cells); err != nil {
			return nil, err
		}
		if t.add(i+1, cells); len(t.Rows) > mostRows+1 {
			return nil, tooManyRows(mostRows)
		}
	}
	return t, nil
}

func checkUnpackedSize(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errNotWorkbook
	}
	var total uint64
	for _, part := range archive.File {
		if total += min(part.UncompressedSize64, mostUnpacked+1); total > mostUnpacked {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d GB", mostUnpacked>>30)
		}
	}
	return nil
}

// refuseUncalculated finds a formula with no stored value, which would read as an empty cell.
func refuseUncalculated(book *excelize.File, sheet string, line int, cells []string) error {
	for i, cell := range cells {
		if cell != "" {
			continue
		}
		name, _ := excelize.CoordinatesToCellName(i+1, line)
		if formula, _ := book.GetCellFormula(sheet, name); formula != "" {
			return &Error{sheet, line, i + 1, "this formula has no stored value; open the workbook in a spreadsheet program and save it"}
		}
	}
	return nil
}
