package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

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
	sheets := book.GetSheetList()
	t = &Table{Sheet: sheets[max(0, slices.IndexFunc(sheets, func(name string) bool {
		isVisible, _ := book.GetSheetVisible(name)
		return isVisible
	}))]}
	rows, err := book.GetRows(t.Sheet, raw)
	if err != nil || spreadMerged(book, t.Sheet, rows) != nil {
		return nil, errNotWorkbook
	}
	s := sheet{book, t.Sheet, map[int]bool{}}
	for i, cells := range rows {
		for k := range cells {
			if cells[k], err = s.shown(i+1, k+1, cells[k]); err != nil {
				return nil, err
			}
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

// spreadMerged gives each row of a merged cell its value, as the sheet shows it.
func spreadMerged(book *excelize.File, name string, rows [][]string) error {
	merged, err := book.GetMergeCells(name, true)
	for _, area := range merged {
		column, top, _ := excelize.CellNameToCoordinates(area.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(area.GetEndAxis())
		for i := top; i < min(bottom, len(rows)) && top > 0 && column <= len(rows[top-1]); i++ {
			rows[i] = append(rows[i], make([]string, max(0, column-len(rows[i])))...)
			rows[i][column-1] = rows[top-1][column-1]
		}
	}
	return err
}

type sheet struct {
	*excelize.File
	name   string
	isDate map[int]bool // by style
}

var (
	literals   = regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].|(?i:general)`)
	dateFields = regexp.MustCompile(`[dmyhsDMYHS]`)
)

// shown keeps a date or a truth value from passing for the number that it is stored as.
func (s sheet) shown(line, column int, stored string) (string, error) {
	cell, _ := excelize.CoordinatesToCellName(column, line)
	if stored == "" {
		if formula, _ := s.GetCellFormula(s.name, cell); formula != "" {
			return "", &Error{s.name, line, column, "this formula has no stored value; open the workbook in a spreadsheet program and save it"}
		}
	}
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored, nil //nolint:nilerr // it is text
	}
	if number == 0 || number == 1 {
		if kind, _ := s.GetCellType(s.name, cell); kind == excelize.CellTypeBool {
			return strings.ToUpper(strconv.FormatBool(number == 1)), nil
		}
	}
	id, _ := s.GetCellStyle(s.name, cell)
	if _, isKnown := s.isDate[id]; !isKnown {
		style, err := s.GetStyle(id)
		s.isDate[id] = err == nil && ((style.NumFmt >= 14 && style.NumFmt <= 22) || (style.NumFmt >= 45 && style.NumFmt <= 47) ||
			(style.CustomNumFmt != nil && dateFields.MatchString(literals.ReplaceAllString(*style.CustomNumFmt, ""))))
	}
	if !s.isDate[id] {
		return stored, nil
	}
	date, _ := excelize.ExcelDateToTime(number, false)
	return date.Format(time.DateOnly), nil
}
