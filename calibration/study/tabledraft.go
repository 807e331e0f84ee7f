package study

import (
	"errors"
	"fmt"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/sealed"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/input/where"
)

// A draft is a table on its way from its query to a [Table].
type draft struct {
	*reader
	*tableQuery
	*vocabulary
	families []*Part // those that use it; the top level in a study with no families
	table    *Table  // which finish fills

	frame *table.Frame // nil after a mistake. Rows that stand in the study have their numbers, from 1, as their lines
	// isPlain is true of a file that holds only names and the rows below them, and that no key is needed for.
	// Each of its rows counts, whatever it looks like.
	isPlain bool
	rows    []table.Row // those that are kept
	columns []*draftColumn
	z       *draftColumn // of sections, if a family names no variable
	reading origin.Table
}

// open finds the headers and the rows.
func (d *draft) open(frames map[queryKey]openedFrame) {
	if d.written != nil {
		d.openWritten()
	} else {
		d.openFile(frames)
	}
	if d.frame == nil {
		return
	}

	d.rows = d.frame.Rows
	d.reading.Sheet = d.frame.Sheet
	for _, skip := range d.frame.Skipped {
		d.omit(skip.Code, skip.Cause, skip.Lines)
		if skip.IsDoubtful {
			d.warn("suspect-input", "%s is left out: %s", rowsInWords(skip.Lines), skip.Cause)
		}
	}
	d.listColumns()
	for _, condition := range d.where {
		if err := d.filter(condition); err != nil {
			d.failFilter(err, condition)
			d.frame = nil
			return
		}
	}
}

// openWritten makes a frame of the rows in the study, so that they are filtered as those of a file are.
func (d *draft) openWritten() {
	t := d.written
	isPlainList := len(t.Columns) == 1 && !t.Columns[0].Given()
	if isPlainList && d.where != nil {
		d.fail(d.where[0].Pos, "where needs a table with headers, and this is a plain list of sizes")
	}
	if isPlainList || len(t.Rows) == 0 {
		*d.table = *t
		return
	}

	d.frame = &table.Frame{Sheet: t.Rows[0].Pos.Sheet, Headers: t.headers()}
	for k := range t.Columns {
		d.frame.Columns = append(d.frame.Columns, k+1)
	}
	for i, row := range t.Rows {
		isHidden := d.hiddenRows[Pos{Sheet: row.Pos.Sheet, Line: row.Pos.Line}]
		d.frame.Rows = append(d.frame.Rows, table.Row{Line: i + 1, Cells: row.Cells, IsHidden: isHidden})
	}
}

// filter keeps the rows that meet a condition. Of columns with one header, it reads the first, as formulas do.
func (d *draft) filter(condition Value) error {
	kept, err := where.Rows(d.frame.WithRepeatsNumbered(), d.rows, condition.Text, nil)
	if err != nil {
		return err
	}

	var left []int
	next := 0 // of those that are kept, which are in the same order
	for _, row := range d.rows {
		if next < len(kept) && kept[next].Line == row.Line {
			next++
		} else {
			left = append(left, d.lineOf(row))
		}
	}
	d.omit("where", "outside the condition "+strings.Join(strings.Fields(condition.Text), " "), left)
	d.rows = kept
	return nil
}

// failFilter records an error at its cell if it has one, and else at the condition.
func (d *draft) failFilter(err error, condition Value) {
	bad, _ := errors.AsType[*table.Error](err)
	isAtCell := bad != nil && bad.Line > d.frame.Line && !errors.Is(err, table.ErrNoColumn)
	switch {
	case !isAtCell:
		d.fail(condition.Pos, "where: %v", err)
	case d.written != nil:
		d.fail(d.written.Rows[bad.Line-1].Cell(bad.Column-1).Pos, "%s", bad.Cause)
	default:
		d.failInFile(err)
	}
}

// lineOf returns a row's number in its file or on its sheet, or else in its list.
func (d *draft) lineOf(row table.Row) int {
	if d.written != nil && d.frame.Sheet != "" {
		return d.written.Rows[row.Line-1].Pos.Line
	}
	return row.Line
}

func (d *draft) omit(code, cause string, lines []int) {
	if len(lines) > 0 {
		d.reading.Omissions = append(d.reading.Omissions, dataset.Omission{Code: code, Cause: cause, Rows: lines})
	}
}

// warn adds a doubt, which package calibration gives after the name of the file.
func (d *draft) warn(code, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if d.written != nil {
		message = [...]string{ofSituations: "in the situations, ", ofSections: "in the sections, "}[d.kind] + message
	}
	d.reading.Warnings = append(d.reading.Warnings, dataset.Warning{Code: code, Message: message})
}

func rowsInWords(lines dataset.Lines) string {
	if len(lines) == 1 {
		return "row " + lines.String()
	}
	return "each of the rows " + lines.String()
}

// finish fills the table.
func (d *draft) finish() {
	if d.frame != nil {
		d.nameColumns()
	}
	if d.frame == nil || !d.readCells() {
		d.guessSizes()
		return
	}
	if d.kind == ofSections {
		d.labelSections()
		d.chooseZ()
	}
	if d.written == nil && len(d.columns) == 0 {
		d.fail(cellPos(d.table.File, d.frame, d.frame.Line, 0), "none of the headers can be a name; "+
			"the table needs a row of headers that start with a letter")
		return
	}
	d.account()

	*d.table = *d.tableOf(d.columns)
	if d.kind == ofSections {
		if sizes := d.sizeColumns(); len(sizes) < len(d.columns) {
			whole := *d.table
			*d.table = *d.tableOf(sizes)
			d.table.whole = &whole
		}
	}
	if d.written == nil || d.where != nil || d.reading.Warnings != nil {
		d.table.Reading = sealed.Put(&d.reading)
	}
}

// account lists the rows in use and the columns that chose them, and warns of rows that the user cannot see.
func (d *draft) account() {
	for _, c := range d.columns {
		if d.isInCondition(d.frame.Name(c.k)) || d.isInCondition(c.name) {
			d.reading.InCondition = append(d.reading.InCondition, c.name)
		}
	}

	var hidden []int
	for _, row := range d.rows {
		d.reading.Rows = append(d.reading.Rows, d.lineOf(row))
		if row.IsHidden {
			hidden = append(hidden, d.lineOf(row))
		}
	}
	if hidden != nil {
		d.warn("hidden-rows", "%s is hidden, and is used all the same; to leave rows out, give a condition as where "+
			"beside the key %s", rowsInWords(hidden), d.kind.key())
	}
}

// tableOf returns the rows that are kept, with some of the columns.
func (d *draft) tableOf(columns []*draftColumn) *Table {
	t := &Table{File: d.table.File, Rows: make([]Row, len(d.rows))}
	if d.z != nil {
		t.z = d.z.name
	}
	var places []int
	for _, c := range columns {
		t.Columns = append(t.Columns, Value{c.name, c.header.Pos})
		places = append(places, c.header.Pos.Column)
	}

	for i, from := range d.rows {
		row := Row{Cells: make([]string, len(columns)), columns: places}
		for j, c := range columns {
			row.Cells[j] = c.cells[i]
		}
		if d.written == nil {
			row.Pos = cellPos(t.File, d.frame, from.Line, 0)
		} else {
			written := d.written.Rows[from.Line-1]
			row.Pos, row.note = written.Pos, written.note
			if written.places != nil { // as in YAML, where the cells of a column do not stand below each other
				row.places = make([]Pos, len(columns))
				for j, c := range columns {
					row.places[j] = written.places[c.k]
				}
			}
		}
		t.Rows[i] = row
	}
	return t
}

// isReserved reports whether a name is that of the labels, or of the situations' weights.
func (d *draft) isReserved(name string) bool {
	return strings.EqualFold(name, "name") || (d.kind == ofSituations && strings.EqualFold(name, "weight"))
}
