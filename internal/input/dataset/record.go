package dataset

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/codecalibration/calibrate/internal/input/calendar"
)

// defaultCoverage is the share of its usual days that a year must have.
const defaultCoverage = 0.8

// A year is what a record holds of twelve months.
type year struct {
	extreme int // the index of its row, or -1 if no row has a value
	count   int // of the values
	// days is the set of those with a value in each month.
	days [12]uint32
}

// A record is the years of one group.
type record struct {
	years map[int]*year
	rhythm
	// loaded are the months that have a value other than 0.
	loaded    [12]bool
	isRegular bool // it was kept by the calendar, and is no list of events
	// usual counts the days with a value in each month of most years.
	usual [12]int
	// shares are the coverages of the years that have too little.
	shares map[int]float64
}

// yearOf returns the year in which a date's twelve months start.
func (r *reading) yearOf(d calendar.Date) int {
	if d.Precision >= calendar.Month && int(d.Month) < r.q.YearStarts {
		return int(d.Year) - 1
	}
	return int(d.Year)
}

// yearInWords returns 2010, or 2010/11 if the years do not start in January.
func (r *reading) yearInWords(y int) string {
	if r.q.YearStarts > 1 || r.entries[0].date.Precision == calendar.Winter {
		return fmt.Sprintf("%d/%02d", y, (y+1)%100)
	}
	return fmt.Sprint(y)
}

// yearlyExtremes returns a sample for each group, and leaves out the rows of the years with large gaps.
func (r *reading) yearlyExtremes() ([]Sample, error) {
	blanks := make([][]entry, len(r.names))
	for _, e := range r.blanks {
		blanks[e.group] = append(blanks[e.group], e)
	}

	var samples []Sample
	gaps := make([]map[int]reason, len(r.names))
	for g, members := range r.members() {
		rec := r.recordOf(members, blanks[g], func(e *entry) calendar.Date { return e.date })
		if err := r.requireKnownExtremes(rec); err != nil {
			return nil, err
		}
		s := r.extremesOf(r.names[g], rec)
		if err := r.requireOneOrder(s, members, blanks[g]); err != nil {
			return nil, err
		}
		samples = append(samples, s)
		if len(members) > 0 {
			gaps[g] = r.nameGaps(s.Name, rec)
			r.reviewRecord(s.Name, rec)
			r.reviewGaps(s, rec)
		}
	}

	r.remarkOnExtremes()
	r.drop(func(i int) reason { return gaps[r.entries[i].group][r.yearOf(r.entries[i].date)] })
	if len(r.rows) == 0 {
		return nil, r.q.fault("coverage", ": no year has %s of the days that the record usually has; "+
			"give a lower share", percent(r.coverage()))
	}
	return samples, nil
}

func (r *reading) coverage() float64 { return cmp.Or(r.q.Coverage, defaultCoverage) }

// percent rounds down, so that a year which falls short never seems to have enough.
func percent(share float64) string { return fmt.Sprintf("%d %%", int(100*share+1e-9)) }

// recordOf sorts some rows into years, and finds those with large gaps.
func (r *reading) recordOf(members []int, blanks []entry, dateOf func(*entry) calendar.Date) record {
	rec := record{years: map[int]*year{}}
	yearOf := func(d calendar.Date) *year {
		number := r.yearOf(d)
		if rec.years[number] == nil {
			rec.years[number] = &year{extreme: -1}
		}
		return rec.years[number]
	}

	dates := make([]calendar.Date, 0, len(members)+len(blanks))
	uneventful := len(blanks)
	for _, i := range members {
		e := &r.entries[i]
		d := dateOf(e)
		dates = append(dates, d)
		if e.value == 0 {
			uneventful++
		} else {
			rec.loaded[d.Month-1] = true
		}

		y := yearOf(d)
		y.count++
		y.days[d.Month-1] |= 1 << d.Day
		if y.extreme < 0 || r.isBeyond(*e, r.entries[y.extreme]) {
			y.extreme = i
		}
	}
	for i := range blanks {
		dates = append(dates, dateOf(&blanks[i]))
		yearOf(dateOf(&blanks[i]))
	}

	rec.rhythm = rhythmOf(dates)
	rec.findGaps(r.coverage(), 10*uneventful >= len(dates))
	return rec
}

func (r *reading) isBeyond(e, extreme entry) bool {
	if r.q.IsMinimum {
		return e.value < extreme.value
	}
	return e.value > extreme.value || (e.value == extreme.value && extreme.isUpperBound && !e.isUpperBound)
}

// requireKnownExtremes refuses a year whose greatest value may be hidden below an upper bound.
func (r *reading) requireKnownExtremes(rec record) error {
	for _, number := range slices.Sorted(maps.Keys(rec.years)) {
		_, hasGaps := rec.shares[number]
		if i := rec.years[number].extreme; !hasGaps && r.entries[i].isUpperBound {
			return r.ErrorAt(r.rows[i].Line, r.value, "%q is only an upper bound, and no value of %s is greater, so "+
				"that year's maximum is not known; write a value for it, or leave the year out with %s",
				r.rows[i].Cells[r.value], r.yearInWords(number), r.q.name("where"))
		}
	}
	return nil
}

func (r *reading) extremesOf(name string, rec record) Sample {
	s := Sample{Name: name}
	for _, number := range slices.Sorted(maps.Keys(rec.years)) {
		if _, hasGaps := rec.shares[number]; !hasGaps {
			i := rec.years[number].extreme
			s.Values = append(s.Values, r.entries[i].value)
			s.Lines = append(s.Lines, r.rows[i].Line)
			s.Years = append(s.Years, number)
		}
	}
	return s
}

// requireOneOrder refuses dates that give another sample if their month comes first.
func (r *reading) requireOneOrder(s Sample, members []int, blanks []entry) error {
	n := slices.IndexFunc(members, func(i int) bool {
		return r.entries[i].swapped.Precision != calendar.None && r.entries[i].swapped != r.entries[i].date
	})
	if n < 0 {
		return nil
	}
	swapped := r.recordOf(members, blanks, func(e *entry) calendar.Date { return cmp.Or(e.swapped, e.date) })
	other := r.extremesOf(s.Name, swapped)
	if slices.Equal(other.Lines, s.Lines) && slices.Equal(other.Years, s.Years) {
		return nil
	}
	row := r.rows[members[n]]
	return r.ErrorAt(row.Line, r.dates[0], "%s may have the day or the month first, no other date shows which, "+
		"and the yearly extremes depend on it; %s", row.Cells[r.dates[0]], calendar.AsISO)
}

func (r *reading) remarkOnExtremes() {
	extreme, start := "greatest", ""
	if r.q.IsMinimum {
		extreme = "least"
	}
	if r.q.YearStarts > 1 {
		start = fmt.Sprintf(" from 1 %v", time.Month(r.q.YearStarts))
	}
	r.remark("Each year%s gives its %s value.", start, extreme)
}
