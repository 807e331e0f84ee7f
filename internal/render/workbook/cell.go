package workbook

import (
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// tableCell returns what to store for a string or a page.Number. Text with subscripts becomes rich text.
func (b *book) tableCell(cell any, s cellStyle) excelize.Cell {
	const mostLetters = 30_000 // a cell holds 32,767

	if number, isNumber := cell.(page.Number); isNumber {
		if !number.Exists() {
			return excelize.Cell{StyleID: b.styleID(s)}
		}

		s.format = numberFormat(number)
		s.isRight = true
		if number.IsLow {
			s.role = lowRole
		}
		return excelize.Cell{Value: number.Value, StyleID: b.styleID(s)}
	}

	text := page.Shorten(page.Text(cell), mostLetters)
	if text == page.Flat(text) {
		return excelize.Cell{Value: text, StyleID: b.styleID(s)}
	}
	return excelize.Cell{Value: richText(text, fontOf(s.role)), StyleID: b.styleID(s)}
}

func richText(text string, font *excelize.Font) []excelize.RichTextRun {
	var runs []excelize.RichTextRun
	for run, isSubscript := range page.Runs(text) {
		own := *font
		if isSubscript {
			own.VertAlign = "subscript"
		}
		runs = append(runs, excelize.RichTextRun{Text: run, Font: &own})
	}
	return runs
}

// decimalFormat is "0", "0.0", "0.00" and so on.
func decimalFormat(decimals int) string {
	if decimals == 0 {
		return "0"
	}
	return "0." + strings.Repeat("0", decimals)
}

// numberFormat makes a spreadsheet show the digits that the other reports do.
func numberFormat(n page.Number) string {
	decimals, isScientific := n.Decimals()
	switch {
	case n.Format == page.AsWritten && isScientific:
		return "0.000E+00"
	case n.Format == page.AsWritten:
		_, fraction, _ := strings.Cut(n.String(), ".")
		return decimalFormat(len(fraction))
	case n.Format == page.Percent || n.Format == page.Weight:
		return decimalFormat(decimals) + "%"
	case n.Format == page.Change:
		return "+0.0%;-0.0%;0.0%"
	case isScientific:
		return decimalFormat(decimals) + "E+00"
	case n.Format == page.Difference:
		return "+0.000;-0.000;0.000"
	}
	return decimalFormat(decimals)
}

// gridCell returns what to store for any cell of a [Row].
func (b *book) gridCell(cell any, r role) excelize.Cell {
	switch c := cell.(type) {
	case Word:
		return b.textCell(string(c), r)
	case Entry:
		return b.entryCell(string(c), r)
	case Input:
		s := cellStyle{role: inputRole, format: "0.000", isRight: true}
		return excelize.Cell{Value: float64(c), StyleID: b.styleID(s)}
	case Remark:
		return b.tableCell(string(c), cellStyle{role: labelRole})
	case Right:
		return b.tableCell(string(c), cellStyle{role: r, isRight: true})
	case Formula:
		return b.formulaCell(c, r)
	}
	return b.tableCell(cell, cellStyle{role: r})
}

// textCell stays text when it is edited, unless it is empty.
func (b *book) textCell(text string, r role) excelize.Cell {
	if text == "" {
		return excelize.Cell{StyleID: b.styleID(cellStyle{role: r})}
	}
	return excelize.Cell{Value: text, StyleID: b.styleID(cellStyle{role: r, format: textFormat})}
}

// plainNumber matches a decimal with no exponent and no leading zero. Its groups are the decimals and any % sign.
var plainNumber = lazy.Regexp(`^-?(?:0|[1-9]\d{0,9})(?:\.(\d{1,9}))?(%?)$`)

// entryCell stores what a user wrote as a number if reading that gives the same text back, and else as text.
func (b *book) entryCell(text string, r role) excelize.Cell {
	const (
		keptDigits = 15   // by a spreadsheet
		smallest   = 1e-6 // that is stored as a number, apart from 0
	)

	match := plainNumber().FindStringSubmatch(text)
	if match == nil || len(text) > keptDigits {
		return b.textCell(text, r)
	}
	number, _ := expr.Number(text)
	isTiny := number != 0 && math.Abs(number) < smallest
	isMinusZero := number == 0 && text[0] == '-'
	if isTiny || isMinusZero {
		return b.textCell(text, r)
	}

	stored, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', keptDigits, 64), 64)
	format := entryFormat(match[1], match[2])
	return excelize.Cell{Value: stored, StyleID: b.styleID(cellStyle{role: r, format: format})}
}

// entryFormat keeps an entry's trailing zeros and its per cent sign, if it has either.
func entryFormat(decimals, percent string) string {
	if percent == "" && !strings.HasSuffix(decimals, "0") {
		return generalFormat
	}

	format := decimalFormat(len(decimals))
	if decimals != "" {
		format += "######" // further digits show if they are typed
	}
	return format + percent
}

// formulaCell has a number format even while it shows text, for when the formula comes to a number.
func (b *book) formulaCell(f Formula, r role) excelize.Cell {
	s := cellStyle{role: r, isRight: true}
	if text, isText := f.Shows.(string); isText {
		s.format = numberFormat(f.Format.Of(1))
		return excelize.Cell{Value: text, Formula: f.Text, StyleID: b.styleID(s)}
	}

	cell := b.tableCell(f.Shows, s)
	cell.Formula = f.Text
	return cell
}
