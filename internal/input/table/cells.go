package table

import (
	"fmt"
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

// isBuiltInDate reports whether the format with a number is that of a date, if not of a time.
func isBuiltInDate(id int) bool {
	return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
}

// isBuiltInTime reports whether the format with a number is that of a time with no date.
func isBuiltInTime(id int) bool {
	return (id >= 18 && id <= 21) || (id >= 45 && id <= 47)
}

// cellName returns a name such as C7.
func cellName(line, column int) string {
	name, _ := excelize.CoordinatesToCellName(column, line)
	return name
}

// Format returns the number format of a cell, as far as it is known.
func (b *Book) Format(sheet string, line, column int) string {
	style, _ := b.file.GetCellStyle(sheet, cellName(line, column))
	return b.numberFormat(style).code
}

// A numberFormat is how a cell shows its number.
type numberFormat struct {
	code           string
	isDate, isTime bool
	fixed          []string // as fixedFormat matches the code
}

func (b *Book) numberFormat(style int) numberFormat {
	format, isKnown := b.formats[style]
	if !isKnown {
		format.code = b.formatOfStyle(style)
		fields := strings.ToLower(formatLiterals().ReplaceAllString(format.code, ""))
		format.isTime = strings.ContainsAny(fields, "hs") || strings.Contains(fields, ":m")
		format.isDate = strings.ContainsAny(fields, "dy") || (strings.Contains(fields, "m") && !format.isTime)
		format.fixed = fixedFormat().FindStringSubmatch(format.code)
		b.formats[style] = format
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
	case isBuiltInTime(style.NumFmt):
		return "h:mm"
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

// show writes a number as its cell shows it, and a date or a time as ISO 8601 does.
func (format numberFormat) show(number float64, isFrom1904 bool) string {
	const (
		secondsPerDay = 24 * 60 * 60
		lastDay       = 2958465 // of the year 9999
	)

	if !format.isDate && !format.isTime {
		return format.asFormatted(number)
	}
	if !(math.Abs(number) <= lastDay) {
		return "#NUM!"
	}
	seconds := int64(math.Round(number * secondsPerDay))
	if !format.isDate {
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}

	// Excel counts a 29 February 1900 that never was, so its first days are one later.
	start := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if isFrom1904 {
		start = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	} else if number >= 1 && number < 60 {
		start = start.AddDate(0, 0, 1)
	}
	date := time.Unix(start.Unix()+seconds, 0).UTC()
	if seconds%secondsPerDay == 0 {
		return date.Format(time.DateOnly)
	}
	return date.Format(time.DateTime)
}

// asFormatted writes a number as its cell shows it, such as 0.10 or 5%, unless that would lose a digit.
func (format numberFormat) asFormatted(number float64) string {
	const roundOff = 4e-16 // relative, from scaling a percentage and back

	if format.fixed != nil {
		zeros, percentSign := format.fixed[1], format.fixed[2]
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
