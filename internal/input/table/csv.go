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

var separatorLine = lazy.Regexp(`^\n*"?(?i:sep)=([,;\t|])"?[,;\t ]*\n`)

func readCSV(data []byte, mostRows int) (*Sheet, error) {
	text, bad := files.Text(data)
	if bad != nil {
		return nil, &Error{Line: bad.Line, Column: bad.Column, Cause: bad.Error()}
	}
	var separator rune
	if match := separatorLine().FindSubmatch(text); match != nil {
		separator = rune(match[1][0])
		text = slices.Concat(bytes.Repeat([]byte("\n"), bytes.Count(match[0], []byte("\n"))), text[len(match[0]):])
	} else {
		separator = separatorOf(text)
	}
	s, err := split(text, separator, mostRows+1)
	if err != nil {
		return nil, err
	}
	if len(s.Rows) > mostRows {
		return nil, tooManyRows(mostRows)
	}
	return s, s.requireEvenRows()
}

// split returns the rows that it could read, even after an error.
func split(text []byte, separator rune, mostRows int) (*Sheet, error) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	s := &Sheet{}
	for len(s.Rows) < mostRows {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return s, &Error{Line: bad.StartLine, Column: 1, Cause: "a quotation mark in this row is misplaced or never closed"}
		}
		if err != nil {
			return s, err
		}
		line, _ := reader.FieldPos(0)
		s.add(line, cells)
	}
	return s, nil
}

// separatorOf returns the separator that gives the first rows the most headers, with rows of the same length below them if any does.
func separatorOf(text []byte) rune {
	best, most := ';', 0 // in a single column, a comma is a decimal one
	for _, separator := range [...]rune{'\t', ';', ','} {
		s, err := split(text, separator, 3*mostTitles)
		if len(s.Rows) == 0 {
			continue
		}
		header := s.Rows[s.header()]
		score := header.filled()
		if score > 1 && err == nil && s.requireEvenRows() == nil {
			score += 1000
		}
		if len(header.Cells) > 1 && score > most {
			best, most = separator, score
		}
	}
	return best
}

// requireEvenRows refuses a row whose cells may have slipped into the wrong columns.
func (s *Sheet) requireEvenRows() error {
	if len(s.Rows) == 0 {
		return nil
	}
	rows := s.Rows[s.header():]
	columns := len(rows[0].Cells)
	// Some programs end every line but the header's with a separator.
	isTrailing := !slices.ContainsFunc(rows[1:], func(row Row) bool { return len(row.Cells) != columns+1 || row.Cells[columns] != "" })
	for _, row := range rows {
		if len(row.Cells) == columns || isTrailing {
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
