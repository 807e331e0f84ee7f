package dataset

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// maxListed is how many headers, sheets or causes a message lists.
const maxListed = 12

// How many ranges of rows a sentence lists, and a JSON result.
const (
	rangesInWords = 6
	rangesInFull  = 10_000
)

// String returns the lines as ranges, such as "2–8, 10–22". Only beyond thousands of ranges does it count the rest.
func (l Lines) String() string {
	ranges, rest := l.ranges(rangesInFull)
	if rest > 0 {
		return fmt.Sprintf("%s and %d more up to %d", ranges, rest, l[len(l)-1])
	}
	return ranges
}

// ranges returns the first ranges, and how many lines are left after them.
func (l Lines) ranges(most int) (text string, rest int) {
	var ranges []string
	start := 0
	for start < len(l) && len(ranges) < most {
		end := start
		for end+1 < len(l) && l[end+1] == l[end]+1 {
			end++
		}
		text := strconv.Itoa(l[start])
		if end > start {
			text += "–" + strconv.Itoa(l[end])
		}
		ranges = append(ranges, text)
		start = end + 1
	}
	return strings.Join(ranges, ", "), len(l) - start
}

// inWords returns "row 7", "rows 2–8, 10", or for scattered ones "40 of the rows 2–95".
func (l Lines) inWords() string {
	ranges, rest := l.ranges(rangesInWords)
	switch {
	case len(l) == 1:
		return "row " + ranges
	case rest > 0:
		return fmt.Sprintf("%d of the rows %d–%d", len(l), l[0], l[len(l)-1])
	}
	return "rows " + ranges
}

// InWords says for a report which sheet and rows were used, and what was left out.
func (a Account) InWords() string {
	text := "Used " + a.Rows.inWords()
	if a.Sheet != "" {
		text += fmt.Sprintf(" of the sheet %q", a.Sheet)
	}
	if len(a.OtherSheets) > 0 {
		text += fmt.Sprintf(", and not of %s", suggest.List(quoted(a.OtherSheets), maxListed))
	}
	text += "." + a.omissionsInWords()
	return strings.Join(append([]string{text}, a.Remarks...), " ")
}

// omissionsInWords returns a sentence that follows another, or "".
func (a Account) omissionsInWords() string {
	if len(a.Omissions) == 0 {
		return ""
	}
	var parts []string
	for _, o := range a.Omissions[:min(len(a.Omissions), maxListed)] {
		parts = append(parts, fmt.Sprintf("%s (%s)", o.Rows.inWords(), o.Cause))
	}
	if more := len(a.Omissions) - maxListed; more > 0 {
		parts = append(parts, fmt.Sprintf("and rows for %d more causes", more))
	}
	return " Left out: " + strings.Join(parts, "; ") + "."
}

func quoted(texts []string) []string {
	result := make([]string, len(texts))
	for i, text := range texts {
		result[i] = strconv.Quote(text)
	}
	return result
}

// A reason is why a row is left out. Its zero value keeps the row.
type reason struct{ code, cause string }

// The codes of omissions, beside those of the rows that the reader skips.
const (
	codeHidden  = "hidden"
	codeWhere   = "where"
	codeMissing = "missing"
	codeMerged  = "merged"
	codeGaps    = "gaps"
)

// omit enters a row as left out.
func (a *Account) omit(why reason, line int) {
	i := slices.IndexFunc(a.Omissions, func(o Omission) bool { return o.Code == why.code && o.Cause == why.cause })
	if i < 0 {
		i = len(a.Omissions)
		a.Omissions = append(a.Omissions, Omission{Code: why.code, Cause: why.cause})
	}
	a.Omissions[i].Rows = append(a.Omissions[i].Rows, line)
	if why.code == codeMissing {
		a.Missing++
	}
}
