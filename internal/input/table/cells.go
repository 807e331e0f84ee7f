package table

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

var (
	// formatLiterals matches the parts of a number format whose letters are no fields of a date.
	formatLiterals = lazy.Regexp(`"[^"]*"|\[[^]]*]|[\\_*].|(?i:general)`)
	dateFields     = lazy.Regexp(`[dmyhsDMYHS]`)
	// fixedFormat matches formats such as 0.00 and 0%, with the zeros after the point and the percent sign.
	fixedFormat = lazy.Regexp(`^0(?:\.(0+)#*)?(%?)$`)
)

// builtInFormats are the fixed formats that a workbook gives only by number (ECMA-376, part 1, numFmt).
var builtInFormats = map[int]string{
	1:  "0",
	2:  "0.00",
	9:  "0%",
	10: "0.00%",
}

// isBuiltInDate reports whether the format with a number is that of a date or a time.
func isBuiltInDate(id int) bool {
	return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47)
}

// cellName returns a name such as C7.
func cellName(line, column int) string {
	name, _ := excelize.CoordinatesToCellName(column, line)
	return name
}

// Format returns the number format of a cell, as far as it is known.
func (b *Book) Format(sheet string, line, column int) string {
	style, _ := b.file.GetCellStyle(sheet, cellName(line, column))
	format, isKnown := b.formats[style]
	if !isKnown {
		format = b.formatOfStyle(style)
		b.formats[style] = format
		b.isDate[format] = dateFields().MatchString(formatLiterals().ReplaceAllString(format, ""))
	}
	return format
}

func (b *Book) formatOfStyle(id int) string {
	style, err := b.file.GetStyle(id)
	switch {
	case err != nil:
		return ""
	case style.CustomNumFmt != nil:
		return *style.CustomNumFmt
	case isBuiltInDate(style.NumFmt):
		return "yyyy" // it only matters that it is a date
	}
	return builtInFormats[style.NumFmt]
}

// Formula returns that of a cell, or "".
func (b *Book) Formula(sheet string, line, column int) string {
	formula, _ := b.file.GetCellFormula(sheet, cellName(line, column))
	return formula
}

func (b *Book) cellType(sheet string, line, column int) excelize.CellType {
	cellType, _ := b.file.GetCellType(sheet, cellName(line, column))
	return cellType
}

// shown returns a cell as the sheet shows it.
// That keeps a date or a truth value from passing for the number that it is stored as.
func (b *Book) shown(s *Sheet, row *Row, line, column int, stored string) (string, error) {
	if stored == "" && b.isUncalculated(s.Name, line, column) {
		const cause = "this formula has no stored value; open the workbook in a spreadsheet program and save it"
		return "", &Error{Sheet: s.Name, Line: line, Column: column, Cause: cause}
	}
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored, nil //nolint:nilerr // it is text
	}

	cellType := b.cellType(s.Name, line, column)
	if cellType == excelize.CellTypeBool {
		return strings.ToUpper(strconv.FormatBool(number == 1)), nil
	}
	if cellType != excelize.CellTypeUnset && cellType != excelize.CellTypeNumber {
		return stored, nil
	}

	format := b.Format(s.Name, line, column)
	if b.isDate[format] {
		date, _ := excelize.ExcelDateToTime(number, false)
		return date.Format(time.DateOnly), nil
	}

	text := asFormatted(number, format)
	if hasThreeDecimals(text) {
		row.mark(column-1, storedNumber)
	}
	return text, nil
}

// isUncalculated reports whether a cell with no stored value has a formula that should have given it one.
func (b *Book) isUncalculated(sheet string, line, column int) bool {
	formula := b.Formula(sheet, line, column)
	if formula == "" {
		return false
	}
	gaveEmptyText := strings.Contains(formula, `""`) && b.cellType(sheet, line, column) == excelize.CellTypeFormula
	return !gaveEmptyText
}

// hasThreeDecimals reports whether the point of a number could pass for a separator of thousands.
func hasThreeDecimals(text string) bool {
	_, decimals, _ := strings.Cut(strings.TrimSuffix(text, "%"), ".")
	return len(decimals) == 3
}

// asFormatted writes a number as its cell shows it, such as 0.10 or 5%, unless that would lose a digit.
func asFormatted(number float64, format string) string {
	const roundOff = 4e-16 // relative, from scaling a percentage and back

	if match := fixedFormat().FindStringSubmatch(format); match != nil {
		zeros, percentSign := match[1], match[2]
		scaled := number
		if percentSign != "" {
			scaled *= 100
		}
		text := strconv.FormatFloat(scaled, 'f', len(zeros), 64) + percentSign

		readBack, _ := expr.Number(text)
		if math.Abs(readBack-number) <= roundOff*math.Abs(number) {
			return text
		}
	}

	size := math.Abs(number)
	needsExponent := size != 0 && (size < 1e-6 || size >= 1e15)
	if needsExponent {
		return strconv.FormatFloat(number, 'g', -1, 64)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}
