package dataset

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/calendar"
)

// findGaps enters the years whose values cover less than a share of what the record's years usually do.
// A list of events has no usual days, so only a year with no value at all is left out of it.
func (rec *record) findGaps(least float64, listsAll bool) {
	rec.shares = map[int]float64{}
	counts := map[int][12]int{} // of the days in each month; for dates that are years alone, of the rows
	for number, y := range rec.years {
		if y.count == 0 {
			rec.shares[number] = 0
			continue
		}

		var months [12]int
		for m, days := range y.days {
			months[m] = bits.OnesCount32(days)
		}
		months[1] = min(months[1], 28)
		if rec.precision < calendar.Month {
			months[0] = y.count
		}
		counts[number] = months
	}
	if len(counts) == 0 {
		return
	}

	var usual [12]int
	for m := range usual {
		var inMonth []int
		for _, months := range counts {
			inMonth = append(inMonth, months[m])
		}
		usual[m] = median(inMonth)
	}
	rec.usual = usual
	rec.isRegular = sum(usual) > 0 && rec.hasUsualDays(slices.Collect(maps.Values(counts)), usual, listsAll)
	if !rec.isRegular {
		return
	}

	for number, months := range counts {
		for m := range months {
			months[m] = min(months[m], usual[m])
		}
		if share := float64(sum(months)) / float64(sum(usual)); share < least {
			rec.shares[number] = share
		}
	}
}

func sum(months [12]int) (total int) {
	for _, count := range months {
		total += count
	}
	return total
}

// hasUsualDays tells a record that was kept by the calendar from a list of events.
// listsAll is set if many of its rows have 0 or no value, as those of such a list have not.
func (rec *record) hasUsualDays(counts [][12]int, usual [12]int, listsAll bool) bool {
	const (
		even, fairlyEven = 0.9, 0.7
		longestStep      = 100 // days
		fewestRows       = 12  // in a year, if that is all that the dates give
	)

	switch {
	case rec.precision < calendar.Month:
		return sum(usual) >= fewestRows && (listsAll || rec.areAlike(counts, usual))
	case rec.step == 0 || rec.step > longestStep:
		return false
	case listsAll:
		return rec.evenness >= fairlyEven
	}

	// Days with snow also follow each other, but their season is never twice the same.
	isAllYear := !slices.Contains(usual[:], 0)
	return rec.evenness >= even && (isAllYear || rec.areAlike(counts, usual) || isWholeMonths(counts, usual))
}

// areAlike reports whether half of the years have all but the usual counts.
func (rec *record) areAlike(counts [][12]int, usual [12]int) bool {
	alike := countFunc(counts, func(months [12]int) bool {
		if rec.step > 1 && rec.step < 28 { // a month has four or five Mondays
			return max(sum(months)-sum(usual), sum(usual)-sum(months)) <= 2
		}
		for m := range months {
			months[m] = max(months[m]-usual[m], usual[m]-months[m])
		}
		return 50*sum(months) <= sum(usual)
	})
	return 2*alike >= len(counts)-1
}

// isWholeMonths reports whether a season of days is made of whole months, with no day outside them in any year.
func isWholeMonths(counts [][12]int, usual [12]int) bool {
	const nearlyAll = 25
	for m, days := range usual {
		isInSeason := slices.ContainsFunc(counts, func(months [12]int) bool { return months[m] > 0 })
		if isInSeason && days < nearlyAll {
			return false
		}
	}
	return true
}

// sparseYears returns those of a list of events that have far fewer rows than most.
func (rec *record) sparseYears() (sparse Lines) {
	const manyRows = 30 // below which chance explains it

	var counts []int
	for _, y := range rec.years {
		counts = append(counts, y.count)
	}
	usual := median(counts)
	for _, number := range slices.Sorted(maps.Keys(rec.years)) {
		if count := rec.years[number].count; !rec.isRegular && usual >= manyRows && count > 0 && 2*count < usual {
			sparse = append(sparse, number)
		}
	}
	return sparse
}
