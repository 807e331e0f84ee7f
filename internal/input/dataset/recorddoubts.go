package dataset

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/calendar"
	"github.com/codecalibration/calibrate/internal/text/suggest"
)

// nameGaps warns of the years that are left out, and returns the reason for each.
func (r *reading) nameGaps(group string, rec record) map[int]reason {
	const maxNamed = 30

	var named []string
	for _, number := range slices.Sorted(maps.Keys(rec.shares)) {
		named = append(named, fmt.Sprintf("%s (%s)", r.yearInWords(number), percent(rec.shares[number])))
	}
	if named == nil {
		return nil
	}
	years := suggest.List(named, maxNamed)
	r.warn("incomplete-years", "%sleft out %s: a year needs values on %s of the days that the record usually has, "+
		"and %s sets that share", inGroup(group), years, percent(r.coverage()), r.q.name("coverage"))

	reasons := map[int]reason{}
	for number := range rec.shares {
		reasons[number] = reason{codeGaps, inGroup(group) + "too few days with a value in " + years}
	}
	return reasons
}

// reviewRecord warns of what may make a record's extremes other than they seem.
func (r *reading) reviewRecord(group string, rec record) {
	numbers := slices.Sorted(maps.Keys(rec.years))
	var absent Lines
	for number := numbers[0]; number < numbers[len(numbers)-1]; number++ {
		if rec.years[number] == nil {
			absent = append(absent, number)
		}
	}
	if absent != nil {
		r.warn("absent-years", "%sthere is no row for %v, so those years do not count; "+
			"if they had no load, and were not just unrecorded, add a row with 0 for each", inGroup(group), absent)
	}

	if sparse := rec.sparseYears(); sparse != nil {
		r.warn("incomplete-years", "%sthe dates have no regular step, so no year is left out for its gaps, but %v "+
			"had fewer than half the usual rows; if the record is incomplete there, leave them out with %s",
			inGroup(group), sparse, r.q.name("where"))
	}
	if month := rec.betterStart(max(r.q.YearStarts, 1), rec.loaded); month > 0 {
		r.warn("split-season", "%sthe record has its loads in only a season, and each is split between two years; "+
			"%s keeps it whole", inGroup(group), r.q.Spelling.Of("year-starts", fmt.Sprint(month)))
	}
	// A few dates may repeat by chance, or where the clocks go back.
	const fewestRepeats, rowsPerRepeat = 2, 20
	repeats := rec.count - rec.distinct
	if repeats >= fewestRepeats && rowsPerRepeat*repeats >= rec.count && !r.hasFinerPart(rec.precision) {
		r.warn("repeated-dates", "%sthere are %d rows for %d dates, and each year gives one extreme of them all; "+
			"if they are from several stations, part them with %s",
			inGroup(group), rec.count, rec.distinct, r.q.name("by"))
	}
}

// reviewGaps warns where the rule of coverage may have lost an extreme: in a year that is left out,
// or in the gap of one that is kept.
func (r *reading) reviewGaps(s Sample, rec record) {
	if len(s.Values) == 0 {
		return
	}
	for _, number := range slices.Sorted(maps.Keys(rec.shares)) {
		i := rec.years[number].extreme
		isMatched := func(x float64) bool { return !r.isBeyond(r.entries[i], entry{value: x}) }
		if i >= 0 && !slices.ContainsFunc(s.Values, isMatched) {
			r.warn("incomplete-years", "%s%s is left out, but has a more extreme value than any that is used, "+
				"%g in row %d; a lower %s takes it in",
				inGroup(s.Name), r.yearInWords(number), r.entries[i].value, r.rows[i].Line, r.q.name("coverage"))
		}
	}
	if !rec.isRegular || rec.precision < calendar.Month {
		return
	}

	var extremes [12]int // in each month
	for _, number := range s.Years {
		if e := r.entries[rec.years[number].extreme]; e.value != 0 {
			extremes[e.date.Month-1]++
		}
	}
	var unsure []string
	for _, number := range s.Years {
		missed := 0
		for m, days := range rec.years[number].days {
			if 2*bits.OnesCount32(days) < rec.usual[m] {
				missed += extremes[m]
			}
		}
		if missed > 1 && 3*missed >= sum(extremes) {
			unsure = append(unsure, r.yearInWords(number))
		}
	}
	if unsure != nil {
		r.warn("incomplete-years", "%s%s counts, but its gaps are in months that give many of the other years' "+
			"extremes; a higher %s leaves it out",
			inGroup(s.Name), suggest.List(unsure, maxListed), r.q.name("coverage"))
	}
}

// hasFinerPart reports whether some column tells apart the rows of one date.
func (r *reading) hasFinerPart(p calendar.Precision) bool {
	finer := dayPart
	if p < calendar.Month {
		finer = monthPart
	}
	for k := range r.Headers {
		if r.partOf(k) >= finer && !slices.Contains(r.dates, k) && p < calendar.Minute {
			return true
		}
	}
	return false
}
