package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
)

// A Pos is a place in a file. Line and Column count from 1, and are 0 where
// the whole file is meant. In a table, Column counts cells.
type Pos struct {
	File, Sheet  string
	Line, Column int
}

// String returns file:line:column, or file:Sheet!C7 for a workbook.
func (p Pos) String() string {
	if p.Line == 0 {
		return p.File
	}
	cell, err := excelize.CoordinatesToCellName(p.Column, p.Line)
	if p.Sheet != "" && err == nil {
		return fmt.Sprintf("%s:%s!%s", p.File, p.Sheet, cell)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// A Mistake is something in the input that the user has to change.
type Mistake struct {
	Pos     Pos
	Message string
}

// String returns the place and the cause.
func (m Mistake) String() string {
	if m.Pos == (Pos{}) {
		return m.Message
	}
	return m.Pos.String() + ": " + m.Message
}

// Mistakes is the error for bad input.
type Mistakes []Mistake

// Error lists the mistakes by their place, one on each line, up to the first 50.
func (m Mistakes) Error() string {
	const maxListed = 50

	sorted := slices.Clone(m)
	slices.SortStableFunc(sorted, func(a, b Mistake) int {
		return cmp.Or(
			cmp.Compare(a.Pos.File, b.Pos.File),
			cmp.Compare(a.Pos.Sheet, b.Pos.Sheet),
			cmp.Compare(a.Pos.Line, b.Pos.Line),
			cmp.Compare(a.Pos.Column, b.Pos.Column),
		)
	})

	var lines []string
	for _, mistake := range sorted[:min(len(sorted), maxListed)] {
		lines = append(lines, mistake.String())
	}
	if len(sorted) > maxListed {
		lines = append(lines, "… and further mistakes")
	}
	return strings.Join(lines, "\n")
}

// Mistakes returns what was wrong when the study was read. A study with any cannot be computed.
func (s *Study) Mistakes() Mistakes { return slices.Clone(s.mistakes) }

// Locate returns the position of the byte at offset in v.Text, also where the
// value is quoted or folded over lines. If it cannot tell, it returns v.Pos.
func (s *Study) Locate(v Value, offset int) Pos {
	if v.Pos.File != s.File || v.Pos.Sheet != "" || v.Pos.Line < 1 || offset > len(v.Text) {
		return v.Pos
	}

	// Quoting and folding change only the spaces, so follow the other characters.
	const openingMarks = `"'>|+-` // with which YAML starts a quoted or a folded value
	wanted := withoutSpaces(v.Text)
	target := min(len(withoutSpaces(v.Text[:offset])), len(wanted)-1)
	matched := 0
	for line := v.Pos.Line; line <= len(s.lines) && len(wanted) > 0; line++ {
		for i, r := range []rune(s.lines[line-1]) {
			isBeforeValue := line == v.Pos.Line && i+1 < v.Pos.Column
			if isBeforeValue || unicode.IsSpace(r) {
				continue
			}
			switch {
			case r == wanted[matched] && matched == target:
				return Pos{File: s.File, Line: line, Column: i + 1}
			case r == wanted[matched]:
				matched++
			case matched > 0 || !strings.ContainsRune(openingMarks, r):
				return v.Pos
			}
		}
	}
	return v.Pos
}

func withoutSpaces(text string) []rune {
	return []rune(strings.Join(strings.Fields(text), ""))
}
