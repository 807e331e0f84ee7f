package study

import (
	"errors"
	"fmt"

	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
)

// An openedFrame serves all the families that filter one sheet.
type openedFrame struct {
	*table.Frame
	err error
}

// openFile reads a plain table row for row, and any other as it comes.
func (d *draft) openFile(frames map[queryKey]openedFrame) {
	var plain *table.Frame
	if len(d.settings()) == 0 {
		plain = d.plainFrame()
	}
	if plain != nil && d.isMeant(plain) && !d.mayHaveUnits(plain) {
		d.frame, d.isPlain = plain, true
		return
	}

	frame, err := d.readMeantSheet(frames)
	if plain != nil && (err != nil || !d.isBetter(frame, plain)) {
		d.frame, d.isPlain = plain, true
		return
	}

	if err != nil {
		d.failInFile(err)
		return
	}
	d.frame = frame
}

// readMeantSheet passes over a sheet of explanations, unless the study names it.
func (d *draft) readMeantSheet(frames map[queryKey]openedFrame) (*table.Frame, error) {
	frame, err := d.readSheet(frames, d.sheet.Text)
	if err != nil || d.sheet.Given() || d.isMeant(frame) {
		return frame, err
	}
	for _, name := range frame.OtherSheets {
		if other, err := d.readSheet(frames, name); err == nil && d.isMeant(other) {
			return other, nil
		}
	}
	return frame, nil
}

func (d *draft) readSheet(frames map[queryKey]openedFrame, sheet string) (*table.Frame, error) {
	key := queryKey{file: d.file.Text, sheet: sheet, decimal: d.decimal.Text}
	opened, isKnown := frames[key]
	if !isKnown {
		options := table.Options{Sheet: sheet, Decimal: d.decimal.Text, MaxRows: limits.Situations}
		opened.Frame, opened.err = table.Read(d.source.Path, d.source.Data, options)
		if opened.err == nil && len(opened.Rows) == 0 {
			opened.err = errors.New("it needs a row of headers and at least one row below it")
		}
		frames[key] = opened
	}
	return opened.Frame, opened.err
}

// failInFile records an error at its cell, with the key that would settle it.
func (d *draft) failInFile(err error) {
	bad, _ := errors.AsType[*table.Error](err)
	if bad == nil {
		d.fail(firstGiven(d.sheet, d.file).Pos, "cannot read the table %s: %v", d.table.File, err)
		return
	}

	cause := bad.Cause
	if bad.Setting == "decimal" {
		cause += fmt.Sprintf("; say which marks decimals beside the key %s, as decimal: point or decimal: comma",
			d.kind.key())
		if bad.Example != "" {
			cause += "; the file suggests decimal: " + bad.Example
		}
	}
	d.fail(Pos{File: d.table.File, Sheet: bad.Sheet, Line: bad.Line, Column: bad.Column}, "%s", cause)
}
