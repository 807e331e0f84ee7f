package dataset

import (
	"fmt"
	"strconv"
	"strings"
)

// String returns the lines as ranges, such as "2–8, 10–22". Beyond the first few ranges it counts the rest.
func (l Lines) String() string {
	const maxRanges = 8

	var ranges []string
	for start := 0; start < len(l); {
		if len(ranges) == maxRanges {
			return fmt.Sprintf("%s and %d more up to %d", strings.Join(ranges, ", "), len(l)-start, l[len(l)-1])
		}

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
	return strings.Join(ranges, ", ")
}

// inWords returns "row 7" or "rows 2–8, 10".
func (l Lines) inWords() string {
	if len(l) == 1 {
		return "row " + l.String()
	}
	return "rows " + l.String()
}

// InWords says for a report which sheet and rows were used, and what was left out.
func (a Account) InWords() string {
	text := "Used " + a.Rows.inWords()
	if a.Sheet != "" {
		text += fmt.Sprintf(" of the sheet %q", a.Sheet)
	}
	text += "."

	var parts []string
	for _, o := range a.Omissions {
		parts = append(parts, fmt.Sprintf("%s (%s)", o.Rows.inWords(), o.Cause))
	}
	if len(parts) > 0 {
		text += " Left out: " + strings.Join(parts, "; ") + "."
	}
	return text
}
