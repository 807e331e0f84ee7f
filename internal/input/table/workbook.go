package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

const (
	mostUnpacked = 1 << 30
	oldExcel     = "\xd0\xcf\x11\xe0"
)

var errNotWorkbook = errors.New("it is not a readable .xlsx workbook; save it as one, with no password")

var raw = excelize.Options{RawCellValue: true, UnzipSizeLimit: mostUnpacked, UnzipXMLSizeLimit: mostUnpacked}

// A Book is an open workbook.
type Book struct {
	file    *excelize.File
	formats map[int]string  // by style
	isDate  map[string]bool // by format
}

// guard turns a panic into an error, since the library indexes by numbers that it reads from the file.
func guard(err *error) {
	if recover() != nil {
		*err = errNotWorkbook
	}
}

// OpenBook opens an xlsx workbook. It names the other kinds of spreadsheet that it is given.
func OpenBook(name string, data []byte) (book *Book, err error) {
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case bytes.Contains(data[:min(len(data), 100)], []byte("opendocument")):
		return nil, errors.New(".ods files cannot be read; save the table as .xlsx or .csv")
	case slices.Contains([]string{".xls", ".ods", ".xlsb", ".numbers"}, extension):
		return nil, fmt.Errorf("%s files cannot be read; save the table as .xlsx or .csv", extension)
	case bytes.HasPrefix(data, []byte(oldExcel)):
		return nil, errors.New("it is an .xls file or has a password; save it as .xlsx, with no password")
	}
	if err := checkUnpackedSize(data); err != nil {
		return nil, err
	}
	defer guard(&err)
	file, err := excelize.OpenReader(bytes.NewReader(data), raw)
	if err != nil || len(file.GetSheetList()) == 0 {
		return nil, errNotWorkbook
	}
	return &Book{file, map[int]string{}, map[string]bool{}}, nil
}

// Close frees what the book holds.
func (b *Book) Close() { _ = b.file.Close() } // it was only read from

// Names returns those of the sheets.
func (b *Book) Names() []string { return b.file.GetSheetList() }

// Find returns the name of a sheet, in whatever letter case the workbook has it, or "".
func (b *Book) Find(name string) string {
	for _, own := range b.Names() {
		if strings.EqualFold(strings.TrimSpace(own), name) {
			return own
		}
	}
	return ""
}

func (b *Book) firstVisible() string {
	names := b.Names()
	return names[max(0, slices.IndexFunc(names, func(name string) bool {
		isVisible, _ := b.file.GetSheetVisible(name)
		return isVisible
	}))]
}

// Stored returns every row of a sheet with the values as they are stored.
func (b *Book) Stored(sheet string) (rows [][]string, err error) {
	defer guard(&err)
	if rows, err = b.file.GetRows(sheet, raw); err != nil {
		return nil, errNotWorkbook
	}
	return rows, nil
}

// Sheet reads a sheet as it is shown.
func (b *Book) Sheet(name string, mostRows int) (s *Sheet, err error) {
	defer guard(&err)
	rows, err := b.Stored(name)
	if err != nil || spreadMerged(b.file, name, rows) != nil {
		return nil, errNotWorkbook
	}
	s = &Sheet{Name: name, isNumber: map[[2]int]bool{}}
	for i, cells := range rows {
		for k := range cells {
			if cells[k], err = b.shown(s, i+1, k+1, cells[k]); err != nil {
				return nil, err
			}
		}
		if s.add(i+1, cells); len(s.Rows) > mostRows {
			return nil, tooManyRows(mostRows)
		}
	}
	return s, nil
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

var (
	literals   = lazy.Regexp(`"[^"]*"|\[[^]]*]|[\\_*].|(?i:general)`)
	dateFields = lazy.Regexp(`[dmyhsDMYHS]`)
	fixed      = lazy.Regexp(`^0(?:\.(0+)#*)?(%?)$`)
	builtIn    = map[int]string{1: "0", 2: "0.00", 9: "0%", 10: "0.00%"}
)

// Format returns the number format of a cell, as far as it is known.
func (b *Book) Format(sheet string, line, column int) string {
	cell, _ := excelize.CoordinatesToCellName(column, line)
	id, _ := b.file.GetCellStyle(sheet, cell)
	if _, isKnown := b.formats[id]; !isKnown {
		switch style, err := b.file.GetStyle(id); {
		case err != nil:
			b.formats[id] = ""
		case style.CustomNumFmt != nil:
			b.formats[id] = *style.CustomNumFmt
		case (style.NumFmt >= 14 && style.NumFmt <= 22) || (style.NumFmt >= 27 && style.NumFmt <= 36) || (style.NumFmt >= 45 && style.NumFmt <= 47):
			b.formats[id] = "yyyy"
		default:
			b.formats[id] = builtIn[style.NumFmt]
		}
		b.isDate[b.formats[id]] = dateFields().MatchString(literals().ReplaceAllString(b.formats[id], ""))
	}
	return b.formats[id]
}

// Formula returns that of a cell, or "".
func (b *Book) Formula(sheet string, line, column int) string {
	cell, _ := excelize.CoordinatesToCellName(column, line)
	formula, _ := b.file.GetCellFormula(sheet, cell)
	return formula
}

// shown keeps a date or a truth value from passing for the number that it is stored as.
func (b *Book) shown(s *Sheet, line, column int, stored string) (string, error) {
	kind := func() excelize.CellType {
		cell, _ := excelize.CoordinatesToCellName(column, line)
		kind, _ := b.file.GetCellType(s.Name, cell)
		return kind
	}
	if stored == "" {
		if formula := b.Formula(s.Name, line, column); formula != "" && (!strings.Contains(formula, `""`) || kind() != excelize.CellTypeFormula) {
			return "", &Error{s.Name, line, column, "this formula has no stored value; open the workbook in a spreadsheet program and save it"}
		}
	}
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored, nil //nolint:nilerr // it is text
	}
	switch kind := kind(); {
	case kind == excelize.CellTypeBool:
		return strings.ToUpper(strconv.FormatBool(number == 1)), nil
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return stored, nil
	}
	format := b.Format(s.Name, line, column)
	if b.isDate[format] {
		date, _ := excelize.ExcelDateToTime(number, false)
		return date.Format(time.DateOnly), nil
	}
	text := asFormatted(number, format)
	if point := strings.IndexByte(text, '.'); point >= 0 && len(strings.TrimSuffix(text, "%")) == point+4 {
		s.isNumber[[2]int{line, column}] = true
	}
	return text, nil
}

// asFormatted writes a number as its cell shows it, such as 0.10 or 5%, unless that would lose a digit.
func asFormatted(number float64, format string) string {
	if match := fixed().FindStringSubmatch(format); match != nil {
		text := strconv.FormatFloat(number*float64(1+99*len(match[2])), 'f', len(match[1]), 64) + match[2]
		if back, _ := expr.Number(text); math.Abs(back-number) <= 4e-16*math.Abs(number) {
			return text
		}
	}
	if size := math.Abs(number); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.FormatFloat(number, 'g', -1, 64)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}
