package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// Options say how to read a file. Their zero value leaves everything to the file.
type Options struct {
	Sheet   string // of a workbook, in any letter case, or "" for the first visible one that holds a table
	Decimal string // "point" or "comma", or "" to tell it from the file
	Column  string // the header that will be asked for, or "". Of several tables, one that has it is read
	MaxRows int    // below the headers, or 0 for no limit

	// HoldsMeasurements must be set for test results and records of loads. Rows that sum up the others, such as
	// Mean or an unlabelled =AVERAGE, then go from Rows to Skipped, and a single column needs no header (it gets
	// "value"). Leave it unset for situations and sections, whose rows may be named "min" or "mean".
	HoldsMeasurements bool
}

// rowsToRead returns how many rows of a sheet show that it has too many, whatever stands around its table.
func (o Options) rowsToRead() int {
	if o.MaxRows <= 0 {
		return math.MaxInt
	}
	return o.MaxRows + 2*headRows
}

// Read returns the table in a text file or a workbook, as it comes. Its cells are as the file writes them:
// [Frame.Numbers] converts a column, and [Frame.ReadNumbers] rewrites columns that may also hold words.
func Read(name string, data []byte, o Options) (*Frame, error) {
	if o.Decimal != "" && o.Decimal != point && o.Decimal != comma {
		return nil, fmt.Errorf("the decimal mark is %s or %s, not %q", point, comma, o.Decimal)
	}
	if IsWorkbook(name, data) {
		return readWorkbook(name, data, o)
	}
	if o.Sheet != "" {
		return nil, fmt.Errorf("there is no sheet %q, since this is a text file and no workbook", o.Sheet)
	}

	s, err := readText(data, o)
	if err != nil {
		return nil, err
	}
	return newLayout(s, o).limitedFrame()
}

// limitedFrame returns the table, unless it has too many rows.
func (l *layout) limitedFrame() (*Frame, error) {
	if len(l.rows) >= l.rowsToRead() {
		return nil, tooManyRows(l.MaxRows)
	}
	f, err := l.toFrame()
	if err == nil && l.MaxRows > 0 && len(f.Rows) > l.MaxRows {
		return nil, tooManyRows(l.MaxRows)
	}
	return f, err
}

func readWorkbook(name string, data []byte, o Options) (*Frame, error) {
	book, err := OpenBook(name, data)
	if err != nil {
		return nil, err
	}
	defer book.Close()

	sheets := book.filledSheets()
	l, err := book.chooseSheet(sheets, o)
	if err != nil {
		return nil, err
	}
	f, err := l.limitedFrame()
	if err != nil {
		return nil, err
	}
	f.OtherSheets = slices.DeleteFunc(sheets, func(name string) bool { return name == f.Sheet })
	return f, nil
}

// filledSheets returns the names of the visible sheets that hold something, or that are damaged.
func (b *Book) filledSheets() (names []string) {
	for _, name := range b.Names() {
		if !b.isVisible(name) {
			continue
		}
		if s, err := b.readSheet(name, 1); err != nil || len(s.Rows) > 0 {
			names = append(names, name)
		}
	}
	return names
}

// chooseSheet reads the sheet that is asked for, or else the first of some that holds a table.
// If none does, it is the first that comes nearest.
func (b *Book) chooseSheet(sheets []string, o Options) (best *layout, err error) {
	const maxListed = 20

	if o.Sheet != "" {
		name := b.Find(o.Sheet)
		if name == "" {
			names := suggest.List(b.Names(), maxListed)
			return nil, fmt.Errorf("there is no sheet %q; the workbook has %s", o.Sheet, names)
		}
		sheets = []string{name}
	}
	if len(sheets) == 0 {
		sheets = b.Names()[:1]
	}

	for _, name := range sheets {
		s, err := b.readSheet(name, o.rowsToRead())
		if err != nil {
			return nil, err
		}
		if l := newLayout(s, o); best == nil || l.content() > best.content() {
			best = l
		}
		if best.content() == aTable {
			break
		}
	}
	return best, nil
}

// A content is how much of a table a sheet holds.
type content int

const (
	onlyText content = iota
	someValues
	aTable
)

// aboutSheet matches the name of a sheet that describes the others.
var aboutSheet = lazy.Regexp(`^(?i:read ?_?me|notes?|info(rmation)?|about|cover|contents|legend|glossary|` +
	`meta ?data|instructions|deckblatt|hinweise)\b`)

func (l *layout) content() content {
	if l.header < 0 || l.header == len(l.rows)-1 {
		return onlyText
	}
	header := l.rows[l.header]
	isAbout := aboutSheet().MatchString(l.frame.Sheet)
	isProse := slices.ContainsFunc(l.rows[l.header+1].Cells, isSentence)
	if !l.HoldsMeasurements && l.rowOfNames() >= 0 && header.filled() > 1 && !isAbout && !isProse {
		return aTable
	}

	values := len(l.profile.rows)
	switch {
	case values == 0:
		return onlyText
	case isAbout, 2*values < min(len(l.rows)-l.header-1, sampleRows) && values < maxTitles:
		return someValues
	case l.isRowOfValues(l.header) && l.isParticulars(), values == 1 && l.HoldsMeasurements:
		return someValues
	}
	return aTable
}
