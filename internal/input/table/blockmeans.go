package table

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// The mean of a group may be pasted below it as plain numbers, under any label or none. A measurement can also equal
// the mean of those above it, so such rows are left out only if chance can hardly explain them.
const (
	maxRowsForMeans = 20_000 // a longer table was not put together by hand
	longestBlock    = 400
)

// findBlockMeans marks the rows that are the mean of the block above them, though no label or formula says so.
func (s *summarySearch) findBlockMeans() {
	if len(s.Rows) > maxRowsForMeans {
		return
	}
	means := s.meansThatStandOut()
	if means == nil {
		means = s.meansAtEqualSteps()
	}
	for _, i := range means {
		s.suspects[i] = &verdict{isSummary: true, isDoubtful: true}
	}
}

func (s *summarySearch) isSummary(i int) bool {
	return s.suspects[i] != nil && s.suspects[i].isSummary
}

// meansThatStandOut returns the means among the rows that are labelled as few others are.
// At least half the rows that are labelled in one way must be means.
func (s *summarySearch) meansThatStandOut() (means []int) {
	const maxChance = 0.02

	styles := make([]string, len(s.Rows))
	rowsWith := map[string]int{}
	for i, row := range s.Rows {
		styles[i] = styleOf(row.cell(s.label)) + "\n" + styleOf(row.cell(s.label+1))
		rowsWith[styles[i]]++
	}

	found, chances := map[string][]int{}, map[string]float64{}
	start, lastOdd := 0, 0
	for i, style := range styles {
		if s.isSummary(i) {
			start = i + 1
		}
		if s.isSummary(i) || 3*rowsWith[style] > len(s.Rows) {
			continue
		}
		// The last odd row may have been the first of this block, or the last below another.
		for _, first := range slices.Compact([]int{start, max(start, lastOdd), max(start, lastOdd+1)}) {
			if chance, ok := s.chanceOfMean(first, i); ok {
				if found[style] == nil {
					chances[style] = 1
				}
				found[style], chances[style], start = append(found[style], i), chances[style]*chance, i+1
				break
			}
		}
		lastOdd = i
	}

	for style, rows := range found {
		if 2*len(rows) >= rowsWith[style] && chances[style] <= maxChance {
			means = append(means, rows...)
		}
	}
	return means
}

// styleOf tells labels apart that are empty, values, plain words, or numbered in different ways.
func styleOf(label string) string {
	switch {
	case isVoid(label):
		return ""
	case isValue(label):
		return "9"
	case !hasDigit(label):
		return "a"
	}
	start, _, _ := strings.Cut(patternOf(label), "9") // so that B3a is as B3
	return start + "9"
}

// meansAtEqualSteps returns the last rows of blocks of one length, if each is the mean of its block.
func (s *summarySearch) meansAtEqualSteps() []int {
	const maxChance = 1e-4

	for length := 2; length <= longestBlock && 2*(length+1) <= len(s.Rows); length++ {
		var means []int
		chance := 1.0
		for i := length; i < len(s.Rows); i += length + 1 {
			own, ok := s.chanceOfMean(i-length, i)
			if !ok {
				chance = 1
				break
			}
			if chance *= own; !s.isSummary(i) {
				means = append(means, i)
			}
		}
		if chance <= maxChance {
			return means
		}
	}
	return nil
}

// chanceOfMean reports whether most numbers of the i-th row are the means of the rows from first up to it.
// The chance is roughly that of a measurement doing so: the step of its last digit over twice the scatter.
func (s *summarySearch) chanceOfMean(first, i int) (chance float64, isMean bool) {
	if i-first < 2 || i-first > longestBlock || s.effort <= 0 {
		return 1, false
	}
	s.effort -= (i - first) * len(s.valued)

	chance = 1
	var numbers, agreeing int
	for _, k := range s.valued {
		cell := s.Rows[i].Cells[k]
		values := numbersIn(s.Rows[first:i], k)
		if !isValue(cell) || len(values) < 2 || slices.Min(values) == slices.Max(values) {
			continue
		}
		if mean.isShownAs(cell, values) {
			numbers, agreeing = numbers+1, agreeing+1
			chance *= min(1, math.Pow10(-decimalsOf(cell))/(2*stat.StdDev(values, nil)))
		} else if k != s.label { // which may count the rows
			numbers++
		}
	}
	return chance, 2*agreeing > numbers
}

// numbersIn returns those of the k-th column. A merged cell counts once.
func numbersIn(rows []Row, k int) (numbers []float64) {
	for _, row := range rows {
		if number, ok := roughNumber(row.Cells[k]); ok && !row.has(k, mergedDown) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}
