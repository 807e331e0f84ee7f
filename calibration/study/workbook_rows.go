package study

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// maxSheetRows leaves room for the titles and the notes around the largest table of situations.
const maxSheetRows = limits.Situations + 100

// A bookRow is a row of one of the sheets, with the headers above it.
type bookRow struct {
	*table.Frame
	table.Row
	file string
}

// at returns the value under the k-th header.
func (r bookRow) at(k int) Value {
	return Value{r.Cells[k], cellPos(r.file, r.Frame, r.Row.Line, k)}
}

// cell returns the value under a header, in any letter case.
// If there is no such column, it is empty, and stands before the row's first cell.
func (r bookRow) cell(header string) Value {
	for k, own := range r.Headers {
		if strings.EqualFold(own, header) {
			return r.at(k)
		}
	}
	pos := r.at(0).Pos
	pos.Column--
	return Value{Pos: pos}
}

// values returns the cells that are filled, each with its header as the key, except under some lower-case headers.
func (r bookRow) values(except ...string) (pairs []pair) {
	for k, header := range r.Headers {
		v := r.at(k)
		if v.Given() && !slices.Contains(except, strings.ToLower(header)) {
			pairs = append(pairs, pair{Value{header, v.Pos}, newScalar(v)})
		}
	}
	return pairs
}

// eachRow calls read for each row of a sheet, if the workbook has that sheet. It passes over rows that hold
// only a note, which then waits for the next. fixedHeaders is nil if the headers are the user's own names.
func (b *bookReader) eachRow(sheet string, fixedHeaders []string, read func(bookRow)) {
	name := b.book.Find(sheet)
	if name == "" {
		return
	}
	frame, err := b.readFrame(name)
	if err != nil {
		b.isWhole = false
		b.failInTable(b.study.File, err, Pos{File: b.study.File}, "the sheet "+name)
		return
	}
	b.checkHeaders(frame, fixedHeaders)

	noteColumn := "note"
	if slices.Contains(frame.Headers, noteHeader) || sheet == familySheet {
		noteColumn = noteHeader
	}
	for _, cells := range frame.Rows {
		if b.hasGivenUp() {
			return
		}
		row := bookRow{Frame: frame, Row: cells, file: b.study.File}
		if cells.IsHidden {
			b.hiddenRows[Pos{Sheet: frame.Sheet, Line: cells.Line}] = true
		}
		note := row.cell(noteColumn)
		b.pendingNote = joinNotes(b.pendingNote, note.Text)

		isNotNote := func(p pair) bool { return p.value.Pos != note.Pos }
		if slices.ContainsFunc(row.values(), isNotNote) {
			read(row)
		}
	}
}

// readFrame returns the table on a sheet, with decimal points in its numbers.
func (b *bookReader) readFrame(name string) (*table.Frame, error) {
	sheet, err := b.book.Sheet(name, maxSheetRows)
	if err != nil {
		return nil, err
	}
	if strings.EqualFold(name, gridSheet) {
		sheet.ExtendHeaders("Value")
	}
	frame, err := sheet.Frame()
	if err != nil {
		return nil, err
	}

	// Among the settings, any cell may be text that looks like a number, as a title may.
	isSettings := strings.EqualFold(name, studySheet) || strings.EqualFold(name, ruleSheet)
	labelHeaders := []string{"name", "family", "note", familyHeader, noteHeader}
	isLabel := func(header string) bool {
		return isSettings || slices.Contains(labelHeaders, strings.ToLower(header))
	}
	return frame, frame.ReadNumbers(isLabel)
}

// checkHeaders refuses a header that is there twice, or that looks like a misspelling of one of the fixed ones.
func (b *bookReader) checkHeaders(frame *table.Frame, fixed []string) {
	for k, header := range frame.Headers {
		pos := cellPos(b.study.File, frame, frame.Line, k)
		lower := strings.ToLower(header)
		switch {
		case !slices.Contains(fixed, lower) && suggest.Nearest(lower, fixed) != "":
			b.fail(pos, "unknown header %q; %s", header, suggest.Hint(lower, fixed))
		case header != "Value" && slices.Contains(frame.Headers[:k], header): // the grid repeats Value
			b.fail(pos, "two columns have the header %q", header)
		}
	}
}
