package dataset

import (
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/input/calendar"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A timing is what a table shows of when its values were taken.
type timing struct {
	spelling Spelling
	isYearly bool   // the values are the extremes of years
	columns  string // with the dates, as the setting date would name them, or ""
	groups   []spacing
}

// A spacing is that of the values of one group.
type spacing struct {
	name  string
	count int
	// The rest is 0 if there are no dates. Times are in years.
	step    float64 // between the values, if that is regular
	span    float64
	perYear float64 // the rows in each year that has any
}

// CheckPeriod tests the claim that the values are extremes over a period of some years.
// It refuses those of a record with a much shorter step, and warns if they are more than such periods could give.
func (s *Set) CheckPeriod(years float64) (warnings []Warning, err error) {
	const (
		manyRows    = 100 // in a year, which no pool of stations explains
		longRecord  = 300 // years
		yearlyStep  = 0.75
		sameLength  = 0.01
		muchShorter = 1.0 / 3
	)

	t := s.timing
	if t.isYearly {
		if math.Abs(years-1) > sameLength {
			const cause = " gives the extreme of each year, so the period is 1 year, not "
			return nil, &SettingError{"date", t.spelling.Of("date", "") + cause + yearsInWords(years)}
		}
		return nil, nil
	}

	claim := "extremes over " + yearsInWords(years)
	advice := t.spelling.Of("date", t.columns) + " takes the extreme of each year"
	if t.columns == "" {
		advice = "with a column of dates, " + t.spelling.Of("date", "COLUMN") + " takes the extreme of each year"
	}
	stations := t.spelling.Of("by", "") + " parts several stations"
	for _, g := range t.groups {
		var doubt string
		switch {
		case g.step > 0 && g.step < yearlyStep && g.step <= muchShorter*years:
			return nil, fmt.Errorf("%sthe %d values are %s, and not %s; %s",
				inGroup(g.name), g.count, stepInWords(g.step), claim, advice)
		case g.perYear >= manyRows && g.perYear*years >= manyRows:
			return nil, fmt.Errorf("%sthere are %.0f values for each year, so they are not %s; %s, and %s",
				inGroup(g.name), g.perYear, claim, advice, stations)
		case g.perYear > 0 && g.areTooMany(years) && g.perYear < 1.5:
			doubt = fmt.Sprintf("there is about one value for each year, so they are hardly %s; yearly extremes have "+
				"the period 1 year", claim)
		case g.perYear > 0 && g.areTooMany(years):
			doubt = fmt.Sprintf("there are %.3g values for each year, so they are hardly %s at one place; %s, and %s",
				g.perYear, claim, advice, stations)
		case g.perYear == 0 && g.count > longRecord && float64(g.count)*years > longRecord:
			doubt = fmt.Sprintf("%d values are more than any record has of %s; "+
				"if they are daily or hourly, then %s", g.count, claim, advice)
		}
		if doubt != "" && warnings == nil {
			warnings = append(warnings, Warning{"doubtful-period", inGroup(g.name) + doubt})
		}
	}
	return warnings, nil
}

// areTooMany reports whether there are more values than periods.
// The maxima of two winters may fall in one calendar year, but those of three cannot.
func (s *spacing) areTooMany(years float64) bool {
	periods := s.span/years + 1
	return float64(s.count) > 1.5*periods+1 || (years >= 1 && s.perYear > 2)
}

func yearsInWords(years float64) string {
	switch {
	case years == 1:
		return "1 year"
	case years < 0.5:
		return fmt.Sprintf("%.3g days", years*daysPerYear)
	}
	return fmt.Sprintf("%.4g years", years)
}

func stepInWords(years float64) string {
	switch days := years * daysPerYear; {
	case math.Abs(24*days-1) < 0.1:
		return "hourly"
	case days < 0.9:
		return "several for each day"
	case days < 1.1:
		return "daily"
	case days > 27 && days < 32:
		return "monthly"
	default:
		return fmt.Sprintf("%.0f days apart", days)
	}
}

// findTiming looks for the dates of the values. Of several columns it takes the one that spans the longest time,
// since the others may tell when a row was entered. Of those that span about the same, it takes the finest.
func (r *reading) findTiming() timing {
	t := timing{spelling: r.q.Spelling, isYearly: r.dates != nil}
	if t.isYearly {
		return t
	}

	members := r.members()
	var best []rhythm
	var span float64
	var precision calendar.Precision
	for _, columns := range r.dateColumns() {
		rhythms, s, p := r.rhythmsIn(columns, members)
		isLonger, isShorter := s > span+2*daysPerYear, s < span-2*daysPerYear
		if p != calendar.None && (best == nil || isLonger || (!isShorter && p > precision)) {
			best, span, precision = rhythms, s, p
			t.columns = r.headersOf(columns)
		}
	}

	for g, name := range r.names {
		s := spacing{name: name, count: len(members[g])}
		if best != nil && best[g].count > 0 {
			s.describe(best[g])
		}
		if s.step == 0 && precision < calendar.Month {
			s.step = r.countedStep(members[g])
		}
		t.groups = append(t.groups, s)
	}
	return t
}

func (s *spacing) describe(r rhythm) {
	const even = 0.7

	s.span = r.span / daysPerYear
	s.perYear = float64(r.count) / float64(r.years)
	if r.evenness >= even || (r.step == 1 && s.perYear > 30) {
		s.step = float64(r.step) / daysPerYear
	}
	if perDay := float64(r.distinct) / (r.span + 1); perDay > 1.5 && r.distinct >= 6 {
		s.step = 1 / daysPerYear / math.Round(perDay)
	}
}

// dateColumns returns the columns that hold dates, and each column of years with those of its months and days.
func (r *reading) dateColumns() (candidates [][]int) {
	for k := range r.Headers {
		if k == r.value {
			continue
		}
		p := r.profileOf(k)
		if p.precision == calendar.None && !p.isYears {
			continue
		}

		columns := []int{k}
		candidates = append(candidates, columns)
		for part := monthPart; part <= dayPart && p.isYears; part++ {
			for j := range r.Headers {
				if r.partOf(j) == part && len(columns) == int(part-yearPart) {
					columns = append(columns[:len(columns):len(columns)], j)
					candidates = append(candidates, columns)
				}
			}
		}
	}
	return candidates
}

// rhythmsIn returns that of each group's dates in some columns, with their longest span and their precision.
// That is None unless most rows have a date.
func (r *reading) rhythmsIn(columns []int, members [][]int) (rhythms []rhythm, span float64, p calendar.Precision) {
	column, err := r.datesIn(columns)
	isDate := func(d calendar.Date) bool { return d.Precision != calendar.None }
	if err != nil || 2*countFunc(column.Dates, isDate) <= len(r.rows) {
		return nil, 0, calendar.None
	}

	for _, group := range members {
		dates := make([]calendar.Date, 0, len(group))
		for _, i := range group {
			if isDate(column.Dates[i]) {
				dates = append(dates, column.Dates[i])
			}
		}
		own := rhythmOf(dates)
		rhythms = append(rhythms, own)
		span, p = max(span, own.span), max(p, own.precision)
	}
	if span == 0 && p == calendar.Day && len(r.rows) < 24 { // the day on which the table was made
		return nil, 0, calendar.None
	}
	return rhythms, span, p
}

// countedStep returns the step in years of a column that counts months, days or hours, or 0.
func (r *reading) countedStep(members []int) (step float64) {
	const fewest = 10

	steps := map[datePart]float64{monthPart: 1.0 / 12, dayPart: 1 / daysPerYear, hourPart: 1 / daysPerYear / 24}
	for k := range r.Headers {
		own := steps[r.partOf(k)]
		if own == 0 || k == r.value || len(members) < fewest {
			continue
		}

		var numbers []float64
		for _, i := range members[:min(len(members), 1000)] {
			cell := r.rows[i].Cells[k]
			number, _ := expr.Number(cell)
			numbers = append(numbers, number+float64(calendar.MonthNamed(cell)))
		}
		if isCounter(numbers) && (step == 0 || own < step) {
			step = own
		}
	}
	return step
}
