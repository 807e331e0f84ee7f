package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"unicode"
)

const (
	leastData = 3  // rows that show how the data are labelled
	lastRows  = 12 // the most that may follow the data
)

// findNumbering returns the index of the first numbered row, if a few with words for labels stand above it and none
// among the rest. The rows then count as numbered. Otherwise it returns 0.
func (s *summarySearch) findNumbering() int {
	const mostAbove = 3

	isNumbered := func(row Row) bool { return hasDigit(row.Cells[s.label]) }
	isNamed := func(row Row) bool {
		statistic, _ := statisticIn(row.Cells[s.label])
		return isWords(row.Cells[s.label]) && !isNumbered(row) && statistic == noStatistic
	}
	first := slices.IndexFunc(s.rows, isNumbered)
	if first < 1 || first > mostAbove || first+leastData > len(s.rows) || len(s.Headers) == 1 ||
		(s.holdsValues(s.label) && len(s.valued) == 1) {
		return 0
	}
	body := s.rows[first:max(first+leastData, len(s.rows)-lastRows)]
	if slices.ContainsFunc(body, isNamed) || !profileOf(body, nil).isNumbered {
		return 0
	}
	s.isNumbered = true
	return first
}

// judgeFirstRows decides about the rows above the first that is numbered, as judgeLastRows does at the end.
func (s *summarySearch) judgeFirstRows(firstNumbered int) {
	for i, row := range s.Rows[:firstNumbered] {
		switch {
		case s.isSummary(i) || !isWords(row.Cells[s.label]) || s.sharesName(i):
		case s.Rows[firstNumbered].isAfterGap:
			s.suspects[i] = &verdict{isSummary: true, isDoubtful: true}
		case statesRequirement().MatchString(row.Cells[s.label]):
			s.Rows[i].breaksNumbering = true
		}
	}
}

// statesRequirement matches the label of a first row that says what was asked for. Any other, such as REF, is a test's.
var statesRequirement = lazy.Regexp(`(?i)nominal|target|specifi|requir|design|limit|theor|expect|soll|nenn`)

// sharesName reports whether the row above or below the i-th has the same cell in the column that names the rows.
func (s *summarySearch) sharesName(i int) bool {
	name := s.Rows[i].Cells[s.label]
	return name == s.rowAt(i-1).cell(s.label) || name == s.rowAt(i+1).cell(s.label)
}

// judgeRowsBelowSummary leaves out the rows below the last summary whose labels do not go on from those of the data,
// since no list could hold every name of a statistic.
func (s *summarySearch) judgeRowsBelowSummary() {
	first := s.startOfLastSummaries()
	if first < 0 {
		return
	}
	if !s.isSummary(first) {
		s.suspects[first] = &verdict{isSummary: true, isDoubtful: true}
	}

	k := s.columnOfLabel(s.Rows[first])
	var labels []string
	for i := max(0, first-sampleRows); i < first; i++ {
		if !s.isSummary(i) {
			labels = append(labels, s.Rows[i].Cells[k])
		}
	}
	for i := first + 1; i < len(s.Rows); i++ {
		switch label := s.Rows[i].Cells[k]; {
		case s.isSummary(i):
		case continues(labels, label, s.rowAt(i+1).cell(k)):
			labels = append(labels, label)
		default:
			s.suspects[i] = &verdict{isSummary: true, isDoubtful: true}
		}
	}
}

// startOfLastSummaries returns the index of the first summary of the last group, or -1 if none is near the end.
func (s *summarySearch) startOfLastSummaries() int {
	first := -1
	isGiven := map[statistic]bool{}
	for i := len(s.Rows) - 1; i >= max(2, len(s.Rows)-lastRows); i-- {
		named := mean
		if s.isSummary(i) {
			named = cmp.Or(s.suspects[i].statistic, mean)
		} else if !s.isUnlikeLabels(s.Rows[i].Cells[s.label]) || s.sharesName(i) || !s.agrees(i, mean) {
			continue
		}
		if isGiven[named] && first != i+1 { // it belongs to the group before
			break
		}
		first, isGiven[named] = i, true
	}
	return first
}

// continues reports whether a label goes on from some others, or starts a series with the next.
func continues(labels []string, label, next string) bool {
	if len(labels) < 2 || (label != "" && label == next) || follows(label, next) {
		return true
	}
	last := labels[len(labels)-1]
	if label == last || follows(last, label) {
		return true
	}
	if follows(labels[len(labels)-2], last) && !isWhole(label) { // so P95 is not one of P1, P2 and P3
		return false
	}
	letters := func(label string) string {
		return strings.Join(strings.FieldsFunc(label, func(r rune) bool { return !unicode.IsLetter(r) }), "")
	}
	return slices.ContainsFunc(labels, func(other string) bool {
		isAlike := patternOf(label) == patternOf(other) && letters(label) == letters(other)
		return isAlike || (isValue(label) && isValue(other))
	})
}

// judgeLastRows decides about the rows at the end that are not labelled as the others are, and name no statistic.
func (s *summarySearch) judgeLastRows() {
	start := len(s.Rows)
	for start > max(leastData, len(s.Rows)-lastRows) && s.standsOut(start-1) {
		start--
	}

	isApart := false // by a gap or a summary
	for i := start; i < len(s.Rows); i++ {
		row, v := s.Rows[i], s.suspects[i]
		isApart = isApart || row.isAfterGap
		if v != nil && v.isSummary {
			isApart = true
			continue
		}

		label := row.Cells[s.label]
		isLabelled := isWords(label) && len(s.Headers) > 1
		agrees := func(statistic statistic) bool { return s.agrees(i, statistic) }
		switch {
		case isLabelled && s.sharesLabel(i):
		case isLabelled && isApart,
			slices.ContainsFunc([]statistic{mean, total, deviation}, agrees),
			label == "" && i > start && isApart && slices.ContainsFunc(row.Cells, isValue):
			s.suspects[i] = &verdict{isSummary: true, isDoubtful: true}
			isApart = true
		case isLabelled:
			s.Rows[i].breaksNumbering = true
		}
	}
}

// standsOut reports whether the i-th row differs from the data above it: by its label, by having none,
// or, if the rows have no labels, by a gap or by more decimals.
func (s *summarySearch) standsOut(i int) bool {
	row := s.Rows[i]
	if v := s.suspects[i]; v != nil && v.isSummary {
		return true
	}
	label := row.Cells[s.label]
	if len(s.Headers) > 1 && (label == "" || !s.holdsValues(s.label) || isWords(label)) {
		isUnlabelled := func(row Row) bool { return row.Cells[s.label] == "" }
		if label == "" {
			return !slices.ContainsFunc(s.Rows[:min(i, 3)], isUnlabelled)
		}
		return s.isUnlikeLabels(label) && (!s.holdsValues(s.label) || len(s.valued) > 1)
	}

	if len(s.Headers) > 1 || !isValue(label) || strings.ContainsAny(label, "eE") {
		return false
	}
	decimals := decimalsOf(strings.TrimRight(label, "0"))
	hasAsMany := func(other Row) bool { return decimalsOf(other.Cells[s.label]) >= decimals }
	return row.isAfterGap || s.Rows[i-1].isAfterGap || !slices.ContainsFunc(s.Rows[:max(i-2, min(i, 3))], hasAsMany)
}
