package dataset

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/calendar"
)

const daysPerYear = 365.25

// A rhythm is how some dates follow each other.
type rhythm struct {
	count, distinct int // of the dates
	years           int // counts the calendar years that have one
	precision       calendar.Precision
	span            float64 // from the first to the last, in days
	months          [12]bool

	// step is the median number of days between those that have a date, or 0 if there are too few.
	step int
	// evenness is the share of the intervals that are one step, apart from the breaks between seasons.
	evenness float64
}

// rhythmOf sorts the dates.
func rhythmOf(dates []calendar.Date) rhythm {
	const (
		fewestDays = 6
		longBreak  = 60 // days
		friday     = 1  // as a remainder of Date.Days
	)

	order := func(d calendar.Date) int64 { return d.Order(calendar.Minute) }
	slices.SortFunc(dates, func(a, b calendar.Date) int { return int(min(max(order(a)-order(b), -1), 1)) })

	r := rhythm{count: len(dates)}
	var days, intervals []int
	var last calendar.Date
	for _, d := range dates {
		r.precision = max(r.precision, d.Precision)
		r.months[d.Month-1] = true
		if order(d) != order(last) {
			r.distinct++
		}
		if d.Year != last.Year {
			r.years++
		}
		if d.Order(calendar.Day) != last.Order(calendar.Day) {
			days = append(days, d.Days())
		}
		last = d
	}
	for i := 1; i < len(days); i++ {
		interval := days[i] - days[i-1]
		r.span += float64(interval)
		if isWeekend := interval == 3 && (days[i-1]%7+7)%7 == friday; isWeekend {
			interval = 1
		}
		intervals = append(intervals, interval)
	}
	if len(days) < fewestDays {
		return r
	}

	r.step = median(intervals)
	isStep := func(interval int) bool { return 4*max(interval-r.step, r.step-interval) <= r.step }
	breaks := countFunc(intervals, func(interval int) bool { return interval > max(longBreak, 3*r.step) })
	r.evenness = float64(countFunc(intervals, isStep)) / float64(len(intervals)-min(breaks, r.years))
	return r
}

// median returns the upper one if there are two.
func median(numbers []int) int {
	return slices.Sorted(slices.Values(numbers))[len(numbers)/2]
}

// betterStart returns a month outside the record's season, if a year from the given month splits that. Else it is 0.
func (r rhythm) betterStart(first int) int {
	const fewestDates = 24 // so that no month is absent by chance

	has := func(month int) bool { return r.months[(month+11)%12] }
	if r.precision < calendar.Month || r.distinct < fewestDates || !has(first) || !has(first+11) {
		return 0
	}
	for month := first + 11; month > first+2; month-- {
		if !has(month-1) && !has(month-2) && !has(month-3) {
			return (month-1)%12 + 1
		}
	}
	return 0
}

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
	rec.isRegular = sum(usual) > 0 && rec.hasUsualDays(counts, usual, listsAll)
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
// listsAll is set if it has rows with 0 or with no value, as such a list has not.
func (rec *record) hasUsualDays(counts map[int][12]int, usual [12]int, listsAll bool) bool {
	const (
		even, fairlyEven = 0.9, 0.7
		longestStep      = 100 // days
		fewestRows       = 12  // in a year, if that is all that the dates give
	)

	// Days with snow also follow each other, but their season is never twice of the same length.
	tolerance := 0.02 * float64(sum(usual))
	if rec.step > 1 && rec.step < 28 {
		tolerance = 2
	}
	alike := countFunc(slices.Collect(maps.Values(counts)), func(months [12]int) bool {
		return math.Abs(float64(sum(months)-sum(usual))) <= tolerance
	})
	areAlike := 2*alike >= len(counts)-1

	switch {
	case rec.precision < calendar.Month:
		return sum(usual) >= fewestRows && (areAlike || listsAll)
	case rec.step == 0 || rec.step > longestStep:
		return false
	case listsAll:
		return rec.evenness >= fairlyEven
	}
	isAllYear := !slices.Contains(usual[:], 0)
	return rec.evenness >= even && (isAllYear || areAlike)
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
