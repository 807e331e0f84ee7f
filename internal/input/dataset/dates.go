package dataset

import (
	"math"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/calendar"
	"github.com/codecalibration/calibrate/internal/input/table"
)

// readDates gives each row of a record its date, and leaves out those that have none.
func (r *reading) readDates() error {
	if r.dates == nil {
		return nil
	}
	column, err := r.datesIn(r.dates)
	if err != nil {
		return err
	}
	if column.Order != "" {
		r.remark("The dates were read as %s.", column.Order)
	}
	if column.Century != "" {
		r.warn("two-digit-years", "%s", r.SayCentury(r.dates[0], column))
	}

	lacking := map[int]int{} // the column that is missing in a row
	for i, d := range column.Dates {
		e := &r.entries[i]
		e.date = d
		if column.Swapped != nil {
			e.swapped = column.Swapped[i]
		}

		switch {
		case math.IsNaN(e.value):
		case d.Precision == calendar.None:
			if lacking[i], err = r.whyNoDate(r.rows[i]); err != nil {
				return err
			}
		case d.Precision == calendar.Year && r.q.YearStarts > 1:
			return r.ErrorAt(r.rows[i].Line, r.dates[0], "%v is a year alone, and %s needs the month; "+
				"if that has a column, name both as in %s",
				d, r.q.name("year-starts"), r.q.Spelling.Of("date", "year,month"))
		}
	}

	undated := r.drop(func(i int) reason {
		if k, isLacking := lacking[i]; isLacking {
			return r.lacks(i, k)
		}
		return reason{}
	})
	if undated != nil {
		r.warn("no-date", "left out %s, with a value and no date", undated.inWords())
	}
	return nil
}

// whyNoDate returns the column whose cell is missing in a row with no date, or else refuses the row.
func (r *reading) whyNoDate(row table.Row) (int, error) {
	const firstSerial, lastSerial = 10_000, 80_000 // a spreadsheet's numbers for the days from 1927 on

	text := ""
	for _, k := range r.dates {
		if table.IsMissingMark(row.Cells[k]) {
			return k, nil
		}
		text += " " + row.Cells[k]
	}

	advice := calendar.AsISO
	if number, err := strconv.ParseFloat(text[1:], 64); err == nil && number > firstSerial && number < lastSerial {
		advice = "if it is a spreadsheet's number for a day, give the column the format of a date"
	} else if len(r.dates) > 1 {
		advice = r.q.name("date") + " takes the year with four digits, then the month, the day and the hour"
	}
	return 0, r.ErrorAt(row.Line, r.dates[0], "%q is no date; %s", text[1:], advice)
}

// datesIn reads the dates of the rows in use from one column, and from any that hold their further parts.
func (r *reading) datesIn(columns []int) (calendar.Column, error) {
	column, err := r.Dates(columns[0], r.rows)
	if err != nil {
		return column, err
	}
	for _, dates := range [...][]calendar.Date{column.Dates, column.Swapped} {
		for _, k := range columns[1:] {
			add := withPart
			if strings.EqualFold(r.Headers[k], "doy") {
				add = withDayOfYear
			}
			for i, d := range dates {
				dates[i] = add(d, r.rows[i].Cells[k])
			}
		}
	}
	return column, nil
}

// withDayOfYear is withPart for a cell that counts the days of the year.
func withDayOfYear(d calendar.Date, cell string) calendar.Date {
	day, err := strconv.Atoi(cell)
	if err != nil || d.Precision != calendar.Year {
		return calendar.Date{}
	}
	return calendar.OfDay(int(d.Year), day)
}

// withPart adds to a date the next part that it lacks. It returns the zero Date if the cell cannot be that.
func withPart(d calendar.Date, cell string) calendar.Date {
	number, err := strconv.Atoi(cell)
	if err != nil {
		number = -1
	}

	switch d.Precision {
	case calendar.Year:
		if err != nil {
			number = calendar.MonthNamed(cell)
		}
		return calendar.New(int(d.Year), number, 1, calendar.Month)
	case calendar.Month:
		return calendar.New(int(d.Year), int(d.Month), number, calendar.Day)
	case calendar.Day:
		if minute, ok := calendar.TimeOfDay(cell); ok {
			return d.At(minute)
		}
	case calendar.Minute:
		if number >= 0 && number < 60 {
			return d.At(int(d.Minute) + number)
		}
	}
	return calendar.Date{}
}
