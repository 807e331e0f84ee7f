package workbook

import (
	"errors"
	"fmt"
	"io"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// An extent is the last column and the last row of a sheet that have a cell, counted from 1. A sheet declares it,
// and some programs read no further.
type extent struct{ columns, rows int }

// cover takes a cell into the extent of its sheet.
func (b *book) cover(sheet string, column, row int) {
	e := b.extents[sheet]
	b.extents[sheet] = extent{columns: max(e.columns, column), rows: max(e.rows, row)}
}

// dimensions returns the range of cells of each sheet that has more than one, by the name of its part.
func (b *book) dimensions() map[string]string {
	ranges := map[string]string{}
	for id, sheet := range b.GetSheetMap() {
		if e := b.extents[sheet]; e.columns*e.rows > 1 {
			ranges[fmt.Sprintf("xl/worksheets/sheet%d.xml", id)] = "A1:" + cellName(e.columns, e.rows)
		}
	}
	return ranges
}

// dimension matches the range that a sheet declares, which is its group.
var dimension = lazy.Regexp(`<dimension ref="([^"]*)"`)

// A dimensionWriter puts the true range into the head of a sheet's part, and passes all else on. The library writes
// that head before the first row of a stream, when the widest row is not yet known.
type dimensionWriter struct {
	part  io.Writer
	cells string // empty once it is written
}

func (w *dimensionWriter) Write(text []byte) (int, error) {
	if w.cells == "" {
		return w.part.Write(text)
	}

	at := dimension().FindSubmatchIndex(text)
	if at == nil {
		return 0, errors.New("a sheet does not begin with its size")
	}
	if _, err := fmt.Fprintf(w.part, "%s%s", text[:at[2]], w.cells); err != nil {
		return 0, err
	}
	w.cells = ""

	rest, err := w.part.Write(text[at[3]:])
	return at[3] + rest, err
}
