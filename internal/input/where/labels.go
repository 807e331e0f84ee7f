package where

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// Key returns what the spellings of one label share. Letter case does not count, nor do spaces unless they part two
// digits. A number counts by its value, so that 28 and 28.0 are one label.
func Key(label string) string {
	if number, ok := expr.Number(table.WithDecimalPoint(label)); ok && !isLongCode(label) {
		return strconv.FormatFloat(number+0, 'g', -1, 64) // adding 0 takes the sign from -0
	}

	var key []rune
	isAfterSpace := false
	for _, r := range label {
		if unicode.IsSpace(r) {
			isAfterSpace = true
			continue
		}
		if isAfterSpace && len(key) > 0 && unicode.IsDigit(r) && unicode.IsDigit(key[len(key)-1]) {
			key = append(key, ' ')
		}
		isAfterSpace = false
		key = append(key, unicode.ToLower(r))
	}
	return string(key)
}

// isLongCode reports whether a label has more digits than a number keeps.
func isLongCode(label string) bool {
	const digitsKept = 15
	return len(label) > digitsKept && !strings.ContainsAny(label, ".,")
}

// IsPlainlySame reports whether two spellings with one key leave no doubt, as 28 and 28.0 do.
// 6.1 and 6.10 may be two series, and c24 and C24 two grades.
func IsPlainlySame(a, b string) bool {
	whole := func(label string) string {
		if before, after, found := strings.Cut(strings.Replace(label, ",", ".", 1), "."); found && Key(after) == "0" {
			return before
		}
		return label
	}
	return whole(a) == whole(b)
}

// isMissing reports whether a cell of the k-th column says that it has no value.
func (t Table) isMissing(k int, cell string) bool {
	isCell := func(mark string) bool { return Key(mark) == Key(cell) }
	return table.IsMissingMark(cell) || slices.ContainsFunc(t.Marks(k), isCell)
}

// A Label is one spelling of a text in a column.
type Label struct {
	Text, Key string
	Line      int // where it first stands
	IsMissing bool
}

// Labels returns the different texts in the k-th column, in the order first met, and each row's among them.
func (t Table) Labels(k int, rows []table.Row) (labels []Label, ofRow []int32) {
	ofRow = make([]int32, len(rows))
	known := map[string]int32{}
	for i, row := range rows {
		text := row.Cells[k]
		index, isKnown := known[text]
		if !isKnown {
			index = int32(len(labels))
			known[text] = index
			labels = append(labels, Label{text, Key(text), row.Line, t.isMissing(k, text)})
		}
		ofRow[i] = index
	}
	return labels, ofRow
}

func quote(text string) string { return strconv.Quote(shortened(text)) }

// A textMatch compares the k-th column with a text. That may itself be a mark, as "" is, and then finds it.
type textMatch struct {
	k       int
	text    string
	isEqual bool
}

func (n textMatch) test(c *Condition, rows []table.Row) ([]Verdict, error) {
	if err := c.table.RequireCalculated(n.k, rows); err != nil {
		return nil, err
	}

	// A condition that names two spellings tells them apart.
	key := Key(n.text)
	isVariant := func(other string) bool { return other != n.text && Key(other) == key }
	isExact := slices.ContainsFunc(c.named[n.k], isVariant)
	isMark := c.table.isMissing(n.k, n.text)
	if !isMark {
		n.review(c, isExact)
	}

	labels, ofRow := c.table.Labels(n.k, rows)
	verdicts := make([]Verdict, len(rows))
	for i, index := range ofRow {
		label := labels[index]
		isSame := label.Text == n.text || (label.Key == key && !isExact)
		if label.IsMissing && !isMark {
			verdicts[i] = undecided(n.k)
		} else {
			verdicts[i] = decided(isSame == n.isEqual)
		}
	}
	return verdicts, nil
}

// review doubts a text that the column does not have, or has in spellings that the condition does not name.
func (n textMatch) review(c *Condition, isExact bool) {
	const maxCompared = 2000

	labels, _ := c.table.Labels(n.k, c.table.Rows)
	key := Key(n.text)
	var texts []string
	var same []Label
	for _, label := range labels {
		if label.Key == key {
			same = append(same, label)
		} else if !label.IsMissing && len(texts) < maxCompared {
			texts = append(texts, shortened(label.Text))
		}
	}

	header := quote(c.table.Headers[n.k])
	if len(same) == 0 {
		hint := suggest.Hint(n.text, texts)
		c.doubt("no-such-text", fmt.Sprintf("no row has %s under %s; %s", quote(n.text), header, hint))
	}
	for _, label := range same {
		if len(same) == 1 || IsPlainlySame(label.Text, n.text) || slices.Contains(c.named[n.k], label.Text) {
			continue
		}
		taken := "counts as the same"
		if isExact {
			taken = "counts as another"
		}
		c.doubt("similar-labels", fmt.Sprintf("%s in row %d under %s is spelled nearly as %s, and %s; "+
			"mend the cell, or name both spellings in the condition",
			quote(label.Text), label.Line, header, quote(n.text), taken))
		return
	}
}

// A sameText compares two columns of text.
type sameText struct {
	a, b    int
	isEqual bool
}

func (n sameText) test(c *Condition, rows []table.Row) ([]Verdict, error) {
	verdicts := make([]Verdict, len(rows))
	for i, row := range rows {
		switch a, b := row.Cells[n.a], row.Cells[n.b]; {
		case c.table.isMissing(n.a, a):
			verdicts[i] = undecided(n.a)
		case c.table.isMissing(n.b, b):
			verdicts[i] = undecided(n.b)
		default:
			verdicts[i] = decided((Key(a) == Key(b)) == n.isEqual)
		}
	}
	return verdicts, nil
}

// A flag is a column that holds yes or no.
type flag struct{ k int }

var flagWords = map[string]bool{
	"1": true, "true": true, "yes": true, "y": true, "x": true, "ja": true, "wahr": true,
	"0": false, "false": false, "no": false, "n": false, "nein": false, "falsch": false,
}

func (n flag) test(c *Condition, rows []table.Row) ([]Verdict, error) {
	labels, ofRow := c.table.Labels(n.k, rows)
	verdicts := make([]Verdict, len(rows))
	for i, index := range ofRow {
		isSet, isFlag := flagWords[labels[index].Key]
		switch {
		case labels[index].IsMissing:
			verdicts[i] = undecided(n.k)
		case !isFlag:
			verdicts[i] = c.refused(rows[i], n.k, "is neither yes nor no; compare the column with a number or a text")
		default:
			verdicts[i] = decided(isSet)
		}
	}
	return verdicts, c.table.RequireCalculated(n.k, rows)
}
