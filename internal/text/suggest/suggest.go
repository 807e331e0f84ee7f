// Package suggest words the part of an error message that says what was probably meant.
package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

const (
	// maxLetters bounds the quadratic cost of comparing two words.
	maxLetters = 64
	// maxEdits is the most typing errors that a long word may have.
	maxEdits = 3
	// maxChoices is how many known words a hint lists.
	maxChoices = 24
)

// Nearest returns the known word that word is most likely a misspelling of, or "".
func Nearest(word string, known []string) string {
	typed := []rune(strings.ToLower(word))
	if len(typed) > maxLetters {
		return ""
	}

	// One error is allowed, and one more for every three letters, but some letter must be right.
	allowed := min(len(typed)/3+1, len(typed)-1, maxEdits)
	best := ""
	bestDistance := allowed + 1
	for _, candidate := range known {
		if candidate == word || len(candidate) > utf8.UTFMax*maxLetters {
			continue
		}
		d := editDistance(typed, []rune(strings.ToLower(candidate)))
		if d < bestDistance {
			best = candidate
			bestDistance = d
		}
	}
	return best
}

// Hint returns `did you mean "x"?` if a known word is near, and else lists the choices.
func Hint(word string, known []string) string {
	if nearest := Nearest(word, known); nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	if len(known) == 0 {
		return "there are none to choose from"
	}
	return "the choices are " + List(known, maxChoices)
}

// List joins words as "a, b and c", counting those beyond the first most.
func List(words []string, most int) string {
	n := len(words)
	switch {
	case n > most:
		return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), n-most)
	case n > 1:
		return strings.Join(words[:n-1], ", ") + " and " + words[n-1]
	}
	return strings.Join(words, "")
}

// editDistance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
// It is the table of Wagner and Fischer (1974), with the swaps of Damerau (1964).
func editDistance(a, b []rune) int {
	// These are the last three rows of the table. row[j] is the distance from a[:i+1] to b[:j].
	older := make([]int, len(b)+1)
	previous := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}

	for i := range a {
		row[0] = i + 1
		for j := range b {
			byReplacing := previous[j]
			if a[i] != b[j] {
				byReplacing++
			}
			byDeleting := previous[j+1] + 1
			byInserting := row[j] + 1
			row[j+1] = min(byReplacing, byDeleting, byInserting)

			isSwap := i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j]
			if isSwap {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, previous, row = previous, row, older
	}
	return previous[len(b)]
}
