package study

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// readCells gives each column its cells, with a decimal point and no separators in their numbers. A column that
// nothing uses is dropped if it cannot be read. The result is false after a mistake.
func (d *draft) readCells() bool {
	isWhole := true
	d.columns = slices.DeleteFunc(d.columns, func(c *draftColumn) bool {
		c.cells = make([]string, len(d.rows))
		for i, row := range d.rows {
			c.cells[i] = row.Cells[c.k]
		}
		if d.written != nil {
			return false
		}

		isRead := (d.used[c.name] || d.isReserved(c.name)) && d.families != nil
		err := d.readNumbers(c, isRead)
		if err != nil && isRead {
			d.failInFile(err)
			isWhole = false
		}
		return err != nil
	})
	if d.kind == ofSituations {
		d.dropNameless()
	}
	return isWhole
}

func (d *draft) dropNameless() {
	d.columns = slices.DeleteFunc(d.columns, func(c *draftColumn) bool { return c.name == "" && d.written == nil })
}

// readNumbers rewrites the numbers in a column of a file. Any other text stays, since it may be a formula or a word.
func (d *draft) readNumbers(c *draftColumn, isRead bool) error {
	if c.name == "name" {
		return d.frame.RequireCalculated(c.k, d.rows)
	}
	numbers, err := d.frame.Numbers(c.k, d.rows, nil)
	if bad, ok := errors.AsType[*table.Error](err); ok && d.isPlain && bad.Setting == "decimal" {
		return d.readAsDecimals(c, bad, isRead)
	}
	if err != nil {
		return err
	}

	for i, cell := range numbers {
		text := c.cells[i]
		switch {
		case cell.Kind == table.IsNumber, cell.Kind == table.IsRepeat && !strings.ContainsAny(text, ">≥"):
			c.cells[i] = asWritten(text, cell.Number)
		case unquoted(text) != text: // as a value in the study is read
			c.cells[i] = table.WithDecimalPoint(unquoted(text))
		}
	}
	if isRead {
		d.warnOfPoint(c)
		d.warnOfPercent(c)
	}
	return nil
}

// asWritten returns a number in the form nearest to its cell, such as 0.10 for 0,10 and 5%.
func asWritten(cell string, number float64) string {
	isSame := func(text string) bool {
		value, ok := expr.Number(text)
		return ok && value == number
	}
	if isSame(cell) {
		return cell
	}
	if text := strings.Replace(cell, ",", ".", 1); isSame(text) {
		return text
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// readAsDecimals reads a doubtful column of a plain table, with a warning, if no other number contradicts that.
func (d *draft) readAsDecimals(c *draftColumn, doubt *table.Error, isRead bool) error {
	frame := *d.frame
	frame.Rows = slices.Clone(frame.Rows)
	for i := range frame.Rows {
		frame.Rows[i].Cells = slices.Clone(frame.Rows[i].Cells)
	}
	if frame.ReadNumbers(func(header string) bool { return strings.EqualFold(header, "name") }) != nil {
		return doubt
	}

	var doubted table.Row
	for i, row := range frame.Rows {
		c.cells[i] = row.Cells[c.k]
		if row.Line == doubt.Line {
			doubted = d.rows[i]
			if _, isNumber := expr.Number(c.cells[i]); !isNumber && isRead {
				return doubt
			}
		}
	}
	if isRead {
		d.warnOfMark(c, doubted)
	}
	return nil
}

// warnOfPoint warns of 1.350 in a file with semicolons, which comes from where that is a thousand times 1.35.
func (d *draft) warnOfPoint(c *draftColumn) {
	cell := d.frame.AssumedDecimal(c.k)
	if cell == "" || table.IsWorkbook(d.source.Path, d.source.Data) {
		return
	}
	i := slices.IndexFunc(d.rows, func(row table.Row) bool { return row.Cells[c.k] == cell })
	if i >= 0 && bytes.Count(d.source.Data, []byte(";")) > len(d.frame.Rows) {
		d.warnOfMark(c, d.rows[i])
	}
}

// warnOfMark says that the point or the comma in a row's cell was taken to mark decimals.
func (d *draft) warnOfMark(c *draftColumn, row table.Row) {
	cell := row.Cells[c.k]
	mark, other := "point", "comma"
	if strings.Contains(cell, ",") {
		mark, other = other, mark
	}
	d.warn("suspect-input", "in row %d, %s is read with a decimal %s, which may also mark thousands here; beside the "+
		"key %s, give decimal: %s if it does, and decimal: %[3]s if not", row.Line, cell, mark, d.kind.key(), other)
}

// warnOfPercent warns that 15 under the header V [%] is 15, since no unit is converted.
func (d *draft) warnOfPercent(c *draftColumn) {
	if strings.Trim(d.unitOf(c), "[]() ") != "%" || d.isReserved(c.name) {
		return
	}
	for _, cell := range c.cells {
		if _, isNumber := expr.Number(cell); isNumber && !strings.HasSuffix(cell, "%") {
			d.warn("suspect-input", "the column %q is in per cent, and its %s is read as %[2]s, not as %[2]s%%; "+
				"a formula that needs the fraction must have %s/100", c.header.Text, cell, c.name)
			return
		}
	}
}

// nameOfHeader returns the name that a header would have if no other column shared it.
func nameOfHeader(header string) string {
	return (&table.Frame{Headers: []string{header}}).Name(0)
}
