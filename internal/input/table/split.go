package table

import (
	"strings"
)

// A splitter cuts text into rows, as RFC 4180 does. A quotation mark that cannot start a quoted cell is an ordinary
// character, as in 12" or a mark for ditto, and no line is lost to one.
type splitter struct {
	text      string // what is left
	line      int    // of the start of that
	separator byte   // or 0 for a single column
	spare     []string
}

// split reads up to maxRows rows that are not empty. It returns those that it could read, even after an error.
func split(text string, separator rune, maxRows int) (*Sheet, error) {
	s := &Sheet{separator: separator}
	s.Rows = make([]Row, 0, min(maxRows, strings.Count(text, "\n")+1, len(text)/2+1))
	p := splitter{text: text, line: 1, separator: byte(separator)}

	isAfterGap, cells := false, 0
	for p.text != "" && len(s.Rows) < maxRows {
		row, err := p.next()
		if err != nil {
			return s, err
		}
		if cells += len(row.Cells); cells > maxCells {
			return s, errTooManyCells
		}
		if row.firstFilled() == "" {
			isAfterGap = len(s.Rows) > 0
			continue
		}
		row.isAfterGap, isAfterGap = isAfterGap, false
		s.Rows = append(s.Rows, row)
	}
	return s, nil
}

// next reads a row.
func (p *splitter) next() (Row, error) {
	const slab = 1 << 12 // cells are allocated for many rows at once

	line, rest, _ := strings.Cut(p.text, "\n")
	if strings.IndexByte(line, '"') >= 0 {
		return p.nextWithQuotes(line)
	}

	if most := len(line) + 1; len(p.spare) < most {
		p.spare = make([]string, max(slab, strings.Count(line, string(p.separator))+1))
	}
	count, start := 0, 0
	for i := range len(line) {
		if line[i] == p.separator {
			p.spare[count] = trimmed(line[start:i])
			count, start = count+1, i+1
		}
	}
	p.spare[count] = trimmed(line[start:])
	count++

	row := Row{Line: p.line, Cells: p.spare[:count:count]}
	p.text, p.line, p.spare = rest, p.line+1, p.spare[count:]
	return row, nil
}

func trimmed(cell string) string {
	if cell == "" || (cell[0] > ' ' && cell[0] <= '~' && cell[len(cell)-1] > ' ' && cell[len(cell)-1] <= '~') {
		return cell
	}
	return strings.TrimSpace(cell)
}

// nextWithQuotes reads a row whose first line has a quotation mark.
func (p *splitter) nextWithQuotes(line string) (Row, error) {
	row := Row{Line: p.line, Cells: make([]string, 0, strings.Count(line, string(p.separator))+1)}
	mark, _ := cutCommentMark(strings.TrimSpace(line))

	text := p.text
	for {
		text = strings.TrimLeft(text, " ")
		cell, rest, isClosed := p.cutQuoted(text)
		isQuoted := isClosed && p.endsCell(rest)
		spansLines := strings.Contains(cell, "\n")
		switch {
		case isQuoted && !spansLines:
		case !strings.HasPrefix(text, `"`), mark != "", isClosed && !spansLines, p.isDitto(text, cell, isQuoted):
			isQuoted = false
			end := 0
			for !p.endsCell(text[end:]) {
				end++
			}
			cell, rest = text[:end], text[end:]
			row.hasStrayQuote = row.hasStrayQuote || strings.Contains(cell, `"`)
		case !isQuoted:
			return row, misplacedQuote(row)
		}

		row.startsQuoted = row.startsQuoted || (isQuoted && len(row.Cells) == 0)
		row.Cells = append(row.Cells, trimmed(cell))
		if rest == "" || rest[0] == '\n' {
			text = rest
			break
		}
		text = rest[1:]
	}

	whole := p.text[:len(p.text)-len(text)]
	if len(whole) > len(line) && p.areRows(whole, len(row.Cells)) {
		return row, misplacedQuote(row)
	}
	p.text, p.line = strings.TrimPrefix(text, "\n"), p.line+1+strings.Count(whole, "\n")
	return row, nil
}

func (p *splitter) endsCell(rest string) bool {
	return rest == "" || rest[0] == '\n' || rest[0] == p.separator
}

// cutQuoted returns what stands within the quotation marks that text starts with, and what follows any spaces then.
func (p *splitter) cutQuoted(text string) (cell, rest string, isClosed bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", text, false
	}
	for end := 1; ; end++ {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", text, false
		}
		end += next + 1
		if !strings.HasPrefix(text[end:], `"`) {
			return strings.ReplaceAll(text[1:end-1], `""`, `"`), strings.TrimLeft(text[end:], " "), true
		}
	}
}

// isDitto reports whether text starts with a quotation mark that is a whole cell. If it could also open a cell
// of several lines, the mark that would close that one must be a whole cell too.
func (p *splitter) isDitto(text, cell string, couldOpen bool) bool {
	return p.endsCell(text[1:]) && (!couldOpen || cell[len(cell)-1] == p.separator || text[1] == p.separator)
}

// areRows reports whether each line of a row has all its cells, so that two stray marks seem to have joined them.
func (p *splitter) areRows(lines string, cells int) bool {
	for line := range strings.SplitSeq(lines, "\n") {
		if strings.Count(line, string(p.separator))+1 != cells {
			return false
		}
	}
	return cells > 1
}

func misplacedQuote(row Row) *Error {
	return &Error{Line: row.Line, Column: 1, Cause: "a quotation mark in this row is misplaced or never closed"}
}
