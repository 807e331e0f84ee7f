package table

import (
	"slices"
	"strings"
)

// judgeLastRows decides about the rows at the end that are not labelled as the others are, and name no statistic.
func (s *summarySearch) judgeLastRows() {
	const (
		leastData = 3
		lastRows  = 12
	)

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
