package table

import "slices"

// Parse reads a plain table, with at most maxRows rows: a CSV file or the first visible sheet of a workbook that has
// titles, headers and rows, and nothing else. Unlike [Read] it takes no row for a note or a comment.
func Parse(name string, data []byte, maxRows int) (*Frame, error) {
	sheet, err := firstSheet(name, data, maxRows+1+maxTitles)
	if err != nil {
		return nil, err
	}

	frame, err := sheet.Frame()
	if err != nil {
		return nil, err
	}
	if len(frame.Rows) > maxRows {
		return nil, tooManyRows(maxRows)
	}
	return frame, nil
}

// firstSheet returns the one sheet of a CSV file, or the first visible one of a workbook.
func firstSheet(name string, data []byte, maxRows int) (*Sheet, error) {
	if !IsWorkbook(name, data) {
		return readPlainText(data, maxRows)
	}

	book, err := OpenBook(name, data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	names := book.Names()
	return book.Sheet(names[max(0, slices.IndexFunc(names, book.isVisible))], maxRows)
}

// readPlainText returns up to one more than maxRows rows, which must all have the same length.
func readPlainText(data []byte, maxRows int) (*Sheet, error) {
	text, separator, err := decode(data)
	if err != nil {
		return nil, err
	}
	if separator == 0 {
		separator = guessSeparator(text)
	}
	s, err := splitStrictly(text, separator, maxRows+1)
	if err != nil {
		return nil, err
	}
	return s, s.requireEvenRows()
}

// splitStrictly is [split], but stops with an error at a stray quotation mark.
func splitStrictly(text string, separator rune, maxRows int) (*Sheet, error) {
	s, err := split(text, separator, maxRows)
	if i := slices.IndexFunc(s.Rows, func(row Row) bool { return row.hasStrayQuote }); i >= 0 {
		s.Rows, err = s.Rows[:i], misplacedQuote(s.Rows[i])
	}
	return s, err
}

// guessSeparator returns the separator that gives the first rows the most headers.
// One that also gives all of those rows the same length comes before any that does not.
func guessSeparator(text string) rune {
	const (
		rowsTried     = 3 * maxTitles
		evenRowsBonus = 1000
	)

	best := ';' // in a single column, a comma is a decimal one
	bestScore := 0
	for _, separator := range [...]rune{'\t', ';', ','} {
		s, err := splitStrictly(text, separator, rowsTried)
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
		return unevenRow(row, columns, s.separator)
	}
	return nil
}
