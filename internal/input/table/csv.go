package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// separatorLine matches a first line such as sep=; by which a file tells Excel its separator.
var separatorLine = lazy.Regexp(`^\n*"?(?i:sep)=([,;\t|])"?[,;\t ]*\n`)

// readCSV reads text in any usual encoding, with commas, semicolons or tabs between its cells.
func readCSV(data []byte, maxRows int) (*Sheet, error) {
	text, bad := files.Text(data)
	if bad != nil {
		return nil, &Error{Line: bad.Line, Column: bad.Column, Cause: bad.Error()}
	}

	var separator rune
	if match := separatorLine().FindSubmatch(text); match != nil {
		separator = rune(match[1][0])
		// The line is left empty, so that the others keep their numbers.
		lineEnds := bytes.Repeat([]byte("\n"), bytes.Count(match[0], []byte("\n")))
		text = slices.Concat(lineEnds, text[len(match[0]):])
	} else {
		separator = guessSeparator(text)
	}

	s, err := split(text, separator, maxRows+1)
	if err != nil {
		return nil, err
	}
	s.separator = separator
	if len(s.Rows) > maxRows {
		return nil, tooManyRows(maxRows)
	}
	return s, s.requireEvenRows()
}

// split reads up to maxRows rows. It returns those that it could read, even after an error.
func split(text []byte, separator rune, maxRows int) (*Sheet, error) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma = separator
	reader.FieldsPerRecord = -1 // any number, since a title has fewer cells
	reader.TrimLeadingSpace = separator != '\t'

	s := &Sheet{}
	for len(s.Rows) < maxRows {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			const cause = "a quotation mark in this row is misplaced or never closed"
			return s, &Error{Line: bad.StartLine, Column: 1, Cause: cause}
		}
		if err != nil {
			return s, err
		}

		line, _ := reader.FieldPos(0)
		s.add(Row{Line: line, Cells: cells})
	}
	return s, nil
}

// guessSeparator returns the separator that gives the first rows the most headers.
// One that also gives all of those rows the same length comes before any that does not.
func guessSeparator(text []byte) rune {
	const (
		rowsTried     = 3 * maxTitles
		evenRowsBonus = 1000
	)

	best := ';' // in a single column, a comma is a decimal one
	bestScore := 0
	for _, separator := range [...]rune{'\t', ';', ','} {
		s, err := split(text, separator, rowsTried)
		if len(s.Rows) == 0 {
			continue
		}

		header := s.Rows[s.headerRow()]
		score := header.filled()
		if score > 1 && err == nil && s.requireEvenRows() == nil {
			score += evenRowsBonus
		}
		if len(header.Cells) > 1 && score > bestScore {
			best = separator
			bestScore = score
		}
	}
	return best
}

// requireEvenRows refuses a row whose cells may have slipped into the wrong columns.
func (s *Sheet) requireEvenRows() error {
	if len(s.Rows) == 0 {
		return nil
	}
	rows := s.Rows[s.headerRow():]
	columns := len(rows[0].Cells)

	// Some programs end every line but the header's with a separator.
	lacksTrailingSeparator := func(row Row) bool { return len(row.Cells) != columns+1 || row.Cells[columns] != "" }
	if !slices.ContainsFunc(rows[1:], lacksTrailingSeparator) {
		return nil
	}

	for _, row := range rows {
		if len(row.Cells) == columns {
			continue
		}
		cause := fmt.Sprintf("this row has %d cells and the header has %d", len(row.Cells), columns)
		if len(row.Cells) > columns {
			cause += "; if a number has a decimal comma, write it with a point, or separate the cells with semicolons"
		}
		return &Error{Line: row.Line, Column: min(len(row.Cells), columns) + 1, Cause: cause}
	}
	return nil
}
