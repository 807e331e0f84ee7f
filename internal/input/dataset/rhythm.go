package dataset

import (
	"cmp"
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
	slices.SortFunc(dates, func(a, b calendar.Date) int { return cmp.Compare(order(a), order(b)) })

	r := rhythm{count: len(dates)}
	var days, intervals []int
	var last calendar.Date
	nextMonths := 0 // counts the dates that are in the month after that of the last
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
		if 12*int(d.Year-last.Year)+int(d.Month)-int(last.Month) == 1 {
			nextMonths++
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

	// The maxima of months may each have the day on which it came.
	if 10*nextMonths >= 9*len(intervals) {
		r.step, r.evenness = 30, 1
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

// betterStart returns a month outside a season, if a year from the given month splits that. Else it is 0.
func (r rhythm) betterStart(first int, season [12]bool) int {
	const fewestDates = 24 // so that no month is absent by chance

	has := func(month int) bool { return season[(month+11)%12] }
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
