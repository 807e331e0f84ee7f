package table

import (
	"fmt"
	"slices"
)

// A verdict says whether a row sums up others.
type verdict struct {
	statistic statistic // that its label names
	isExact   bool      // the label says nothing else
	byFormula bool
	hasID     bool // the row is numbered as the others are, so its label may be a category such as "total"

	isSummary, isDoubtful bool
}

// A summarySearch looks for the rows of a frame that sum up others.
type summarySearch struct {
	*Frame
	*profile
	valued   []int            // the columns of values
	counters []int            // the columns that number the rows
	suspects map[int]*verdict // by the index of the row
	effort   int              // how many more cells may be added up
}

// takeOutSummaries moves the rows that sum up others from Rows to Skipped. A label alone does not show that a row
// does, since a load case may be named "max": its numbers are checked against those of the rows that it would sum up.
func (f *Frame) takeOutSummaries() {
	const maxEffort = 30_000_000

	if len(f.Rows) < 2 {
		return
	}
	s := &summarySearch{Frame: f, suspects: map[int]*verdict{}, effort: maxEffort}
	s.profile = profileOf(f.Rows[:min(len(f.Rows), sampleRows)], nil)
	s.valued = s.columnsThat(s.holdsValues)
	s.counters = s.columnsThat(s.counts)

	firstNumbered := s.findNumbering()
	order := s.findSuspects()
	namesKinds := s.namesKinds()
	for _, i := range order {
		if v := s.suspects[i]; v.byFormula || !namesKinds {
			s.judge(i, v)
		}
	}
	s.acquitKinds(order)
	s.findBlockMeans()
	s.judgeRowsBelowSummary()
	s.judgeLastRows()
	s.judgeFirstRows(firstNumbered)
	if len(s.suspects) == 0 {
		return
	}

	kept := f.Rows[:0]
	for i, row := range f.Rows {
		if v := s.suspects[i]; v != nil && v.isSummary {
			f.skip(Skip{Code: "summary", Cause: s.causeOf(row, v), IsDoubtful: v.isDoubtful}, row.Line)
		} else {
			kept = append(kept, row)
		}
	}
	f.Rows = kept
}

func (s *summarySearch) causeOf(row Row, v *verdict) string {
	const maxCauses = 12 // beyond which labels are not quoted

	label := s.labelOf(row)
	switch {
	case label != "" && len(s.Skipped) < maxCauses:
		return fmt.Sprintf("%q, which sums up other rows", label)
	case v.byFormula:
		return "a formula such as AVERAGE, which sums up other rows"
	}
	return "a mean or the like, which sums up other rows"
}

// labelOf returns the last words of a row before its first value, or those in the first column of words.
func (s *summarySearch) labelOf(row Row) (label string) {
	for k, cell := range row.Cells {
		switch {
		case cell == "" || isValue(cell):
			if cell != "" && label != "" {
				return label
			}
		case s.isDense(k) || k <= s.label || row.Cells[s.label] == "":
			if statistic, _ := statisticIn(label); statistic != noStatistic {
				return label
			}
			label = cell
		}
	}
	return label
}

// findSuspects notes the rows that have the label or the formula of a summary, and returns their indices.
func (s *summarySearch) findSuspects() (order []int) {
	formulas := make([]int, len(s.Headers))
	for _, row := range s.Rows {
		for k := range row.traits {
			if row.has(k, sumsUp) {
				formulas[k]++
			}
		}
	}

	var label string
	var v verdict
	for i, row := range s.Rows {
		if own := s.labelOf(row); own != label { // as it seldom is in a long record
			label = own
			v.statistic, v.isExact = statisticIn(label)
		}
		v.byFormula = false
		for k := range row.traits {
			if isRunning := 3*formulas[k] > 2*len(s.Rows); isRunning { // as a running total is
				row.traits[k] &^= sumsUp
			}
			v.byFormula = v.byFormula || (row.has(k, sumsUp) && s.isDense(k))
		}
		if v.byFormula || (v.statistic != noStatistic && !s.sharesLabel(i)) {
			suspect := v
			suspect.hasID = s.hasOwnID(i)
			s.suspects[i], order = &suspect, append(order, i)
		}
	}

	return order
}

// namesKinds reports whether the labels name kinds of measurement, as min, mean and max may: the first row has such
// a label and sums up nothing, and the second is not numbered.
func (s *summarySearch) namesKinds() bool {
	first := s.suspects[0]
	return first != nil && first.isExact && !first.byFormula && !hasDigit(s.labelOf(s.Rows[1])) &&
		!s.agrees(0, first.statistic)
}

// sharesLabel reports whether the row above or below the i-th has the same label, which then names a group.
func (s *summarySearch) sharesLabel(i int) bool {
	label := s.labelOf(s.Rows[i])
	return (i > 0 && s.labelOf(s.Rows[i-1]) == label) || (i+1 < len(s.Rows) && s.labelOf(s.Rows[i+1]) == label)
}

// acquitKinds keeps all rows with a label such as "mean wind", if most of them sum up nothing:
// the others then agree by chance.
func (s *summarySearch) acquitKinds(order []int) {
	lead := map[string]int{} // of the summaries with a label, over the other rows with it
	for _, i := range order {
		if s.suspects[i].isSummary {
			lead[s.labelOf(s.Rows[i])]++
		} else {
			lead[s.labelOf(s.Rows[i])]--
		}
	}
	for _, i := range order {
		v, own := s.suspects[i], lead[s.labelOf(s.Rows[i])]
		if !v.byFormula && (own < 0 || (own == 0 && v.hasID)) {
			v.isSummary = false
		}
	}
}

// judge decides about the i-th row, which is a suspect.
func (s *summarySearch) judge(i int, v *verdict) {
	row := s.Rows[i]
	isExtreme := v.statistic == least || v.statistic == greatest
	switch {
	case v.byFormula && v.statistic == noStatistic && s.isLikeData(row):
		// Only that cell is no measurement, and Numbers refuses it.
	case v.byFormula:
		v.isSummary = true
	case !v.isExact, v.hasID && !s.isAmongSummaries(i):
		v.isSummary = !isExtreme && v.statistic != count && s.agrees(i, v.statistic)
		v.isDoubtful = true
	case isExtreme && !s.isAmongSummaries(i): // it may be a load case that ties with another
		v.isSummary = (s.isNumbered || i == len(s.Rows)-1) && s.agrees(i, v.statistic)
		v.isDoubtful = true
	case s.agrees(i, v.statistic):
		v.isSummary = true
	case isExtreme || v.statistic == count:
		v.isSummary, v.isDoubtful = s.isAmongSummaries(i), true
	default:
		v.isSummary = s.isNumbered || row.isAfterGap || s.isAmongSummaries(i) || i == 0 || i == len(s.Rows)-1
		v.isDoubtful = true
	}
}

// isLikeData reports whether a row has a label such as the others have.
func (s *summarySearch) isLikeData(row Row) bool {
	label := row.Cells[s.label]
	return !row.has(s.label, sumsUp|mergedDown) && !row.isAfterGap && (s.isLikeLabels(label) || s.isCounted(label))
}

// hasOwnID reports whether the i-th row is numbered as the others are, and has its label in a column of words.
func (s *summarySearch) hasOwnID(i int) bool {
	row := s.Rows[i]
	k := s.columnOfLabel(row)
	before, after := s.rowAt(i-1), s.rowAt(i+1)
	if s.holdsValues(k) || hasDigit(before.cell(k)) || hasDigit(after.cell(k)) {
		return false
	}
	if id := row.Cells[s.label]; k != s.label && s.isLikeData(row) {
		return id != before.cell(s.label) && id != after.cell(s.label)
	}
	return slices.ContainsFunc(s.counters, func(k int) bool {
		return follows(before.cell(k), row.Cells[k]) || follows(row.Cells[k], after.cell(k))
	})
}

// rowAt returns an empty row if there is no i-th.
func (s *summarySearch) rowAt(i int) Row {
	if i < 0 || i >= len(s.Rows) {
		return Row{}
	}
	return s.Rows[i]
}

// columnOfLabel returns where the words of labelOf stand, or else the column that names the rows.
func (s *summarySearch) columnOfLabel(row Row) int {
	if label := s.labelOf(row); label != "" {
		return slices.Index(row.Cells, label)
	}
	return s.label
}

// isCounted reports whether a label is a value in a column that differs from row to row, as years do.
func (s *summarySearch) isCounted(label string) bool {
	return isValue(label) && len(s.valued) > 1 && s.Rows[0].Cells[s.label] != s.Rows[1].Cells[s.label]
}

// isAmongSummaries reports whether a row stands next to one that is a summary, or is labelled as a mean.
func (s *summarySearch) isAmongSummaries(i int) bool {
	before, after := s.suspects[i-1], s.suspects[i+1]
	return (before != nil && before.isSummary) ||
		(after != nil && (after.byFormula || (after.isExact && s.agrees(i+1, after.statistic))))
}

// agrees reports whether at least half the numbers in the i-th row are a statistic of the group of rows above it,
// of all rows above it, or of the group below it.
func (s *summarySearch) agrees(i int, statistic statistic) bool {
	isOrdinary := func(i int) bool {
		v := s.suspects[i]
		return v == nil || (!v.isExact && !v.byFormula && !v.isSummary)
	}
	group := func(step int, isWholeTable bool) (rows []Row) {
		for j := i + step; j >= 0 && j < len(s.Rows) && s.effort > 0; j += step {
			s.effort -= len(s.valued) + 1
			if isOrdinary(j) {
				rows = append(rows, s.Rows[j])
			} else if rows != nil && !isWholeTable {
				break
			}
		}
		return rows
	}

	row := s.Rows[i]
	return s.agreesWith(row, statistic, group(-1, false)) || s.agreesWith(row, statistic, group(-1, true)) ||
		(s.suspects[i] != nil && s.suspects[i].isExact && s.startsGroup(i) &&
			s.agreesWith(row, statistic, group(1, false)))
}

// startsGroup reports whether no data stand just above the i-th row.
func (s *summarySearch) startsGroup(i int) bool {
	return i == 0 || s.Rows[i].isAfterGap || s.suspects[i-1] != nil
}

func (s *summarySearch) agreesWith(row Row, statistic statistic, others []Row) bool {
	var numbers, agreeing int
	for _, k := range s.valued {
		if _, ok := roughNumber(row.Cells[k]); !ok {
			continue
		}
		values := numbersIn(others, k)
		if len(values) > 1 && slices.Min(values) == slices.Max(values) && statistic != total && statistic != count {
			continue // which any row of data would agree with
		}
		numbers++
		if statistic.isShownAs(row.Cells[k], values) {
			agreeing++
		}
	}
	return agreeing > 0 && 2*agreeing >= numbers
}
