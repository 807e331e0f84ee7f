// Package calendar reads the dates in a column of a table. What one cell leaves open, such as whether the day or the
// month comes first, the column settles as a whole. A date is taken as it is written, whatever its time zone.
package calendar

import (
	"fmt"
	"time"
)

// A Precision is the least part that a date states.
type Precision uint8

// The precisions, from coarse to fine.
const (
	None   Precision = iota // the cell holds no date
	Year                    // 2010
	Winter                  // 2010/11, with the year in which it starts
	Month
	Day
	Minute
)

// A Date has 1 for a month or a day that it does not state. Its zero value is no date.
type Date struct {
	Year       int16
	Minute     int16 // of the day, up to 24:00
	Month, Day uint8
	Precision  Precision
}

// The years that a date may have. Some records of floods begin in the Middle Ages.
const (
	firstYear = 1000
	lastYear  = 2500
)

// MinutesPerDay is what Date.Minute counts to.
const MinutesPerDay = 24 * 60

// New returns a date, or the zero Date if the calendar has no such day.
func New(year, month, day int, p Precision) Date {
	if year < firstYear || year > lastYear || month < 1 || month > 12 || day < 1 || day > daysIn(year, month) {
		return Date{}
	}
	return Date{Year: int16(year), Month: uint8(month), Day: uint8(day), Precision: p}
}

// OfDay returns a day of a year, counted from 1, or the zero Date if the year has no such day.
func OfDay(year, day int) Date {
	t := time.Date(year, time.January, day, 0, 0, 0, 0, time.UTC)
	if t.Year() != year {
		return Date{}
	}
	return New(year, int(t.Month()), t.Day(), Day)
}

// At returns the date with a time of day, or the zero Date if there is no such time.
func (d Date) At(minute int) Date {
	if d.Precision < Day || minute < 0 || minute > MinutesPerDay {
		return Date{}
	}
	d.Minute = int16(minute)
	d.Precision = Minute
	return d
}

func daysIn(year, month int) int {
	isLeap := year%4 == 0 && (year%100 != 0 || year%400 == 0)
	if month == 2 && isLeap {
		return 29
	}
	return [...]int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[month-1]
}

// Days counts the days from 1 January 1970, which was a Thursday.
func (d Date) Days() int {
	const secondsPerDay = 60 * MinutesPerDay
	midnight := time.Date(int(d.Year), time.Month(d.Month), int(d.Day), 0, 0, 0, 0, time.UTC)
	return int(midnight.Unix() / secondsPerDay)
}

// Order returns a number that grows with the date, and that ignores what is finer than a precision.
func (d Date) Order(p Precision) int64 {
	order := int64(d.Year) * 100_000_000
	if p >= Month {
		order += int64(d.Month) * 1_000_000
	}
	if p >= Day {
		order += int64(d.Day) * 10_000
	}
	if p >= Minute {
		order += int64(d.Minute)
	}
	return order
}

// String writes the date as ISO 8601 does.
func (d Date) String() string {
	switch d.Precision {
	case None:
		return ""
	case Year:
		return fmt.Sprint(d.Year)
	case Winter:
		return fmt.Sprintf("%d/%02d", d.Year, (d.Year+1)%100)
	case Month:
		return fmt.Sprintf("%d-%02d", d.Year, d.Month)
	case Day:
		return fmt.Sprintf("%d-%02d-%02d", d.Year, d.Month, d.Day)
	}
	return fmt.Sprintf("%d-%02d-%02d %02d:%02d", d.Year, d.Month, d.Day, d.Minute/60, d.Minute%60)
}

// ISO reads a date that starts with its year in full: 2010, 2010-01, 2010-01-31 or 2010-01-31 23:00.
// It returns the zero Date for any other text.
func ISO(text string) Date {
	c := scan(text)
	if c.form != yearFirst || (len(text) > 4 && text[4] != '-') {
		return Date{}
	}
	return c.date(c.a, c.b, c.c)
}
