package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// thousandsApart matches two words that may be one number, as 1 350 is.
var thousandsApart = lazy.Regexp(`^\D*\d{1,3} \d{3}\b`)

// headersByPosition returns a header for each cell of a row, which is empty where none stands above it.
// It is nil unless the columns are spaced out, and each header stands above one cell of its own.
func headersByPosition(headers, cells []word) (placed []word) {
	if len(cells) <= len(headers) || !arePadded(headers, cells) {
		return nil
	}
	for i, cell := range cells {
		if i > 0 && !cell.isApart && thousandsApart().MatchString(cells[i-1].text+" "+cell.text) {
			return nil
		}
		if len(headers) == 0 && isValue(cell.text) { // a name before the row may have pushed it there
			return nil
		}
		if len(headers) == 0 || !cell.overlaps(headers[0]) {
			placed = append(placed, word{start: cell.start, end: cell.end})
			continue
		}
		placed, headers = append(placed, headers[0]), headers[1:]
	}
	if len(headers) > 0 {
		return nil
	}
	return placed
}

// arePadded reports whether the gaps in some lines differ. If they do not, a cell stands below a header by chance.
func arePadded(lines ...[]word) bool {
	gaps := map[int]bool{}
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			gaps[line[i].start-line[i-1].end] = true
		}
	}
	return len(gaps) > 1
}

// refuseUnaligned refuses a text with no alignment, if most of its rows have several values with spaces between them
// and another number of cells than the headers. It would otherwise pass for a single column of words.
func refuseUnaligned(text string) error {
	var err error
	var headers []word
	var uneven, others int
	lines := strings.SplitN(text, "\n", headRows+1)
	for i, line := range lines[:min(len(lines), headRows)] {
		words := wordsOf(nil, line[:min(len(line), maxLineLength)])
		values := slices.DeleteFunc(textsOf(words), func(cell string) bool { return !isValue(cell) })
		switch {
		case len(values) == 0:
			if len(words) > 0 && (headers == nil || !mayPrecedeValues(words)) {
				headers = joined(words, joinBrackets)
			}
		case len(values) == 1 || len(headers) < 2 || isValue(strings.TrimSpace(line)):
			others++
		default:
			uneven++
			if err == nil && len(words) != len(headers) {
				err = unplacedRow(i+1, len(words), len(headers))
			}
		}
	}
	if uneven <= others {
		return nil
	}
	return err
}

func unplacedRow(line, cells, headers int) *Error {
	advice := "write NA for a missing value"
	if cells > headers {
		advice = "give each column a header, put a label with spaces in quotation marks"
	}
	cause := fmt.Sprintf("this row has %d cells and the header has %d, "+
		"and the spaces do not show which belongs where; %s, or put semicolons between the columns",
		cells, headers, advice)
	return &Error{Line: line, Column: 1, Cause: cause}
}
