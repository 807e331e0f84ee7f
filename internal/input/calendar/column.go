package calendar

import (
	"fmt"
	"math/bits"
	"slices"
)

// A Column is the dates of some cells.
type Column struct {
	// Dates has the zero Date for a cell that holds none.
	Dates []Date
	// Swapped is nil unless no cell shows whether the day or the month comes first.
	// Dates then has the day first, and Swapped the month.
	Swapped []Date

	// Order says which of the two comes first, as in "day/month/year", if the form alone does not.
	Order string
	// Century says which years were taken for those with two digits, as in "1978 to 2012", if there are any.
	Century string
}

// An Error is a cell that keeps the column from being read in one way.
type Error struct {
	Index int
	Cause string
}

func (e *Error) Error() string { return e.Cause }

// AsISO is the advice for dates that cannot be read.
const AsISO = "write the dates as 2010-01-31"

// A survey is what all the cells show together.
type survey struct {
	dayFirst, monthFirst int    // the first cell that proves either order, or -1
	firstOpen            int    // the first cell with the year last, or -1
	aSeen, bSeen, cSeen  uint64 // the sets of the parts of those cells, with 63 for all that are greater
	separator            byte   // of those cells

	shortYears  [100]bool
	hasShort    bool
	hasMonth    bool // some cell can only be a month
	hasWinter   bool // some cell can only be a winter
	openWinters int  // counts the cells that may be either
}

// Read returns the dates of n cells. Its error is an [*Error].
func Read(n int, text func(i int) string) (Column, error) {
	column := Column{Dates: make([]Date, n)}
	s := survey{dayFirst: -1, monthFirst: -1, firstOpen: -1}
	isOpen := false
	for i := range n {
		c := scan(text(i))
		s.add(i, c)
		if c.form == yearFirst && !c.isShort && !c.mayBeWinter {
			column.Dates[i] = c.date(c.a, c.b, c.c)
		} else if c.form != noDate {
			isOpen = true
		}
	}
	if !isOpen {
		return column, nil
	}
	if err := s.check(text); err != nil {
		return Column{}, err
	}

	fullYear := s.centuries(&column)
	isDayFirst, isSettled := s.order()
	if !isSettled {
		column.Swapped = slices.Clone(column.Dates)
	} else if s.firstOpen >= 0 && s.separator != '.' || !isDayFirst {
		column.Order = map[bool]string{true: "day/month/year", false: "month/day/year"}[isDayFirst]
	}
	areWinters := !s.hasMonth && (s.hasWinter || s.openWinters > 1)

	for i := range n {
		if column.Dates[i].Precision != None {
			continue
		}
		c := scan(text(i))
		column.Dates[i] = c.settled(fullYear, isDayFirst, areWinters)
		if !isSettled {
			column.Swapped[i] = c.settled(fullYear, false, areWinters)
		}
	}
	return column, nil
}

// settled returns a cell's date, given what its column has shown.
func (c cell) settled(fullYear func(short int) int, isDayFirst, areWinters bool) Date {
	year := c.a
	if c.form == yearLast {
		year = c.c
	}
	if c.isShort {
		year = fullYear(year)
	}

	switch {
	case c.form == noDate:
		return Date{}
	case c.form == winter || (c.mayBeWinter && areWinters):
		return New(year, 1, 1, Winter)
	case c.form == yearFirst:
		return c.date(year, c.b, c.c)
	case isDayFirst:
		return c.date(year, c.b, c.a)
	}
	return c.date(year, c.a, c.b)
}

func (s *survey) add(i int, c cell) {
	year := c.a
	switch {
	case c.form == noDate:
		return
	case c.form == winter:
		s.hasWinter = true
	case c.mayBeWinter:
		s.openWinters++
	case c.precision == Month:
		s.hasMonth = true
	case c.form == yearLast:
		year = c.c
		s.addYearLast(i, c)
	}
	if c.isShort {
		s.hasShort = true
		s.shortYears[year] = true
	}
}

func (s *survey) addYearLast(i int, c cell) {
	if s.firstOpen < 0 {
		s.firstOpen = i
		s.separator = c.separator
	}
	if c.a > 12 && c.b <= 12 && s.dayFirst < 0 {
		s.dayFirst = i
	}
	if c.b > 12 && c.a <= 12 && s.monthFirst < 0 {
		s.monthFirst = i
	}
	s.aSeen |= 1 << min(c.a, 63)
	s.bSeen |= 1 << min(c.b, 63)
	s.cSeen |= 1 << min(c.c, 63)
}

// check refuses a column with both orders, and one in which a year of two digits may stand first.
func (s *survey) check(text func(int) string) error {
	const (
		daysOfMonth = 1<<32 - 2 // the set of 1 to 31
		manyDays    = 28
	)

	if s.dayFirst >= 0 && s.monthFirst >= 0 {
		return &Error{max(s.dayFirst, s.monthFirst), fmt.Sprintf("%s has the day first, and %s the month; %s",
			text(s.dayFirst), text(s.monthFirst), AsISO)}
	}

	mayEndWithDay := s.firstOpen >= 0 && s.cSeen&^daysOfMonth == 0 && s.monthFirst < 0
	looksSo := bits.OnesCount64(s.cSeen) >= manyDays && bits.OnesCount64(s.aSeen) < manyDays && s.separator != '.'
	if mayEndWithDay && (s.separator == '-' || looksSo) {
		return &Error{s.firstOpen, fmt.Sprintf("the year of %s may stand first or last; %s", text(s.firstOpen), AsISO)}
	}
	return nil
}

// order reports whether the day comes first, and whether the column settles that.
func (s *survey) order() (isDayFirst, isSettled bool) {
	const (
		first      = 1 << 1 // the set that holds 1 alone
		manyMonths = 4
	)

	switch {
	case s.monthFirst >= 0:
		return false, true
	case s.dayFirst >= 0 || s.firstOpen < 0 || s.separator == '.':
		return true, true
	// A monthly record is dated on the first of each month. Nobody records the first days of January alone.
	case s.aSeen == first && bits.OnesCount64(s.bSeen) >= manyMonths:
		return true, true
	case s.bSeen == first && bits.OnesCount64(s.aSeen) >= manyMonths:
		return false, true
	}
	return true, false
}

// centuries returns the full year for one of two digits, and says in the column which those are.
// The record is taken to start after its longest gap, and to lie between 1900 and 2049.
func (s *survey) centuries(column *Column) func(short int) int {
	const endsBefore = 2050

	if !s.hasShort {
		return nil
	}
	start, longestGap := 0, -1
	for year, isSeen := range s.shortYears {
		gap := 0
		for isSeen && !s.shortYears[(year+99-gap)%100] {
			gap++
		}
		if fits := 1900+year+99-gap < endsBefore; isSeen && fits && gap > longestGap {
			start, longestGap = year, gap
		}
	}

	span := 99 - longestGap
	first := 2000 + start
	if first+span >= endsBefore {
		first -= 100
	}
	column.Century = fmt.Sprintf("%d to %d", first, first+span)
	return func(short int) int { return first + (short-start+100)%100 }
}
