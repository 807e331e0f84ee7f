package table

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// separatorLine matches a first line such as sep=; by which a file tells Excel its separator.
var separatorLine = lazy.Regexp(`^\n*"?(?i:sep)=([,;\t|])"?[,;\t ]*\n`)

// decode returns text in any usual encoding, and the separator that its first line states, or 0.
func decode(data []byte) (text string, separator rune, err error) {
	clean, bad := files.Text(data)
	if bad != nil {
		return "", 0, &Error{Line: bad.Line, Column: bad.Column, Cause: bad.Error()}
	}
	text = string(clean)

	if match := separatorLine().FindStringSubmatch(text); match != nil {
		// The line is left empty, so that the others keep their numbers.
		return strings.Repeat("\n", strings.Count(match[0], "\n")) + text[len(match[0]):], rune(match[1][0]), nil
	}
	return text, 0, nil
}

// readText reads text with a separator between its cells, or with its columns aligned.
func readText(data []byte, o Options) (*Sheet, error) {
	text, separator, err := decode(data)
	if err != nil {
		return nil, err
	}
	if separator != 0 {
		return split(text, separator, o.rowsToRead())
	}

	best := bestSeparator(text, o)
	if a := findAlignment(text); a != nil && a.isBetterThan(best) {
		if isAligned, err := a.settleDoubt(); err != nil {
			return nil, err
		} else if isAligned {
			return a.read(text, o.rowsToRead())
		}
	} else if !best.isTable {
		if err := refuseUnaligned(text); err != nil {
			return nil, err
		}
	}
	if best.separator == ',' {
		return splitAtCommas(text, best, o)
	}
	return split(text, best.separator, o.rowsToRead())
}

// A trial is the first rows of a text, as one separator splits them.
type trial struct {
	*layout
	isTable    bool // there are several columns, with headers
	valueBytes int  // the length of all cells that are values: a wrong separator joins them or cuts them up
}

// bestSeparator tries each separator. If none gives several columns, the result has the separator 0.
func bestSeparator(text string, o Options) trial {
	best := trial{layout: &layout{}}
	for _, separator := range [...]rune{'\t', ';', ',', '|'} {
		t, isSplit := try(text, separator, o)
		if isSplit && (best.separator == 0 || t.isBetterThan(best)) {
			best = t
		}
	}
	return best
}

// try splits the first rows, and reports whether most of those from the headers on have several cells.
func try(text string, separator rune, o Options) (t trial, isSplit bool) {
	if !strings.ContainsRune(text, separator) {
		return t, false
	}
	s, err := split(text, separator, headRows)
	t.layout = newLayout(s, o)
	if t.header < 0 {
		return t, false
	}

	var several, single int
	for _, row := range t.rows[t.header:] {
		switch {
		case row.isComment:
		case len(row.Cells) > 1:
			several++
		case !isPlainNote(row.Cells[0]) || mostlyValues(row.Cells[0]):
			single++
		}
		for _, cell := range row.Cells {
			if len(row.Cells) > 1 && isValue(cell) {
				t.valueBytes += len(cell)
			}
		}
	}
	header := t.rows[t.header]
	t.isTable = len(header.Cells) > 1 && slices.ContainsFunc(header.Cells, isWords)
	hasValues := t.valueBytes > 0 && t.isTable
	return t, several > single || (t.isTable && (err != nil || hasValues && 4*several > single))
}

// mostlyValues reports whether at least half the words of a line are values.
func mostlyValues(line string) bool {
	words := strings.Fields(line)
	return 2*len(slices.DeleteFunc(slices.Clone(words), isWords)) >= len(words)
}

func (t trial) isBetterThan(other trial) bool {
	switch {
	case t.valueBytes == other.valueBytes && t.valueBytes > 0:
		return t.isTable && !other.isTable
	case t.isTable != other.isTable && (t.separator == ',' || t.isTable):
		return t.isTable && (t.valueBytes > 0 || other.valueBytes == 0)
	case t.valueBytes == other.valueBytes:
		return t.rows[t.header].filled() > other.rows[other.header].filled()
	case t.separator == ',' && other.isTable && areNames(other.rows[other.header].Cells):
		return false // those commas are within formulas or labels
	}
	return t.valueBytes > other.valueBytes
}

// isTabbedOut reports whether several tabs align the columns: a row then leaves a header empty,
// and has a value under none.
func (t trial) isTabbedOut() bool {
	header := t.rows[t.header]
	for _, row := range t.profile.rows {
		var leavesEmpty, hasStray bool
		for i := range max(len(header.Cells), len(row.Cells)) {
			leavesEmpty = leavesEmpty || (header.cell(i) != "" && row.cell(i) == "")
			hasStray = hasStray || (header.cell(i) == "" && isValue(row.cell(i)) && (i > 0 || row.Cells[0] == ""))
		}
		if leavesEmpty && hasStray && row.filled() == header.filled() {
			return true
		}
	}
	return false
}
