package dataset

import (
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/calendar"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// A profile is what the first cells of the k-th column show.
type profile struct {
	k               int
	count, distinct int // of the numbers among them

	isMeasured bool               // it holds numbers, and those are no running numbers, years or dates
	isYears    bool               // it holds the years of a record
	precision  calendar.Precision // of its dates, if it holds those
}

// firstFilled returns the first rows whose k-th cell is not missing.
func (r *reading) firstFilled(k int) (rows []table.Row) {
	const enough = 1000
	for _, row := range r.Rows {
		if !table.IsMissingMark(row.Cells[k]) {
			rows = append(rows, row)
		}
		if len(rows) == enough {
			break
		}
	}
	return rows
}

func (r *reading) profileOf(k int) profile {
	rows := r.firstFilled(k)
	p := profile{k: k}
	dates, err := r.Dates(k, rows)
	if err != nil {
		return p
	}
	if 10*countFunc(dates.Dates, func(d calendar.Date) bool { return d.Precision > calendar.Year }) > 9*len(rows) {
		p.precision = slices.MaxFunc(dates.Dates, func(a, b calendar.Date) int {
			return int(a.Precision) - int(b.Precision)
		}).Precision
	}

	cells, err := r.Numbers(k, rows, nil)
	if err != nil { // they are numbers, which could be read in two ways
		p.isMeasured = true
		return p
	}
	var numbers []float64
	for _, cell := range cells {
		if cell.Kind != table.IsText && cell.Kind != table.IsMissing {
			numbers = append(numbers, cell.Number)
		}
	}
	p.count = len(numbers)
	p.distinct = len(slices.Compact(slices.Sorted(slices.Values(numbers))))

	// A column of remarks may have a number here and there.
	holdsNumbers := p.count > 0 && 4*p.count >= len(rows)
	areWhole := !slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Round(x) })
	if holdsNumbers && areWhole {
		p.isYears = areYears(numbers, r.partOf(k) == yearPart)
	}
	isIndex := areWhole && (p.isYears || isCounter(numbers) || r.partOf(k) != noPart || isIdentifier(r.Headers[k]))
	p.isMeasured = holdsNumbers && !isIndex && p.precision == calendar.None
	return p
}

func countFunc[T any](items []T, is func(T) bool) (count int) {
	for _, item := range items {
		if is(item) {
			count++
		}
	}
	return count
}

// countSteps counts the numbers that exceed the one before by a step.
func countSteps(numbers []float64, step float64) (count int) {
	for i := 1; i < len(numbers); i++ {
		if numbers[i]-numbers[i-1] == step {
			count++
		}
	}
	return count
}

// isCounter reports whether whole numbers go up by one, as those of specimens do, with a few gaps or new starts.
func isCounter(numbers []float64) bool {
	const share = 0.7
	return len(numbers) > 1 && float64(countSteps(numbers, 1)) >= share*float64(len(numbers)-1)
}

// areYears reports whether whole numbers are years. Unless their header says so, they must follow each other:
// strengths of wire are in the same range.
func areYears(numbers []float64, isNamed bool) bool {
	const (
		earliest, latest = 1500, 2200
		share            = 0.7
	)
	if slices.Min(numbers) < earliest || slices.Max(numbers) > latest {
		return false
	}
	moves := len(numbers) - 1 - countSteps(numbers, 0)
	byOne := max(countSteps(numbers, 1), countSteps(numbers, -1))
	return isNamed || (byOne > 0 && float64(byOne) >= share*float64(moves))
}

var identifier = lazy.Regexp(`^(?i:(specimen|sample|probe|core|row|line|record|stations?|stn|serial|index|ref)|` +
	`(.*[ _.-])?(id|nr\.?|#)|((specimen|sample|test|core|serial|s|sl|sr)[ _.-]*)?(no\.?|number))$`)

// isIdentifier reports whether a header is that of numbers which only tell the rows apart.
func isIdentifier(header string) bool {
	return identifier().MatchString(header)
}

// A datePart is what a column holds of a date, by its header.
type datePart int

const (
	noPart datePart = iota
	yearPart
	monthPart
	dayPart
	hourPart
	minutePart
)

// dateParts has no single letters: d, h and m are a depth, a height and a mass.
var dateParts = map[string]datePart{
	"year": yearPart, "yr": yearPart, "yyyy": yearPart, "yy": yearPart, "jahr": yearPart, "jaar": yearPart,
	"année": yearPart, "annee": yearPart, "år": yearPart, "año": yearPart, "anno": yearPart, "winter": yearPart,
	"season": yearPart, "water year": yearPart, "water_year": yearPart,
	"month": monthPart, "mon": monthPart, "mo": monthPart, "monat": monthPart, "maand": monthPart, "mois": monthPart,
	"mes": monthPart,
	"day": dayPart, "dy": dayPart, "dd": dayPart, "doy": dayPart, "tag": dayPart, "dag": dayPart, "jour": dayPart,
	"hour": hourPart, "hr": hourPart, "hh": hourPart, "stunde": hourPart, "uur": hourPart, "heure": hourPart,
	"minute": minutePart,
}

func (r *reading) partOf(k int) datePart {
	header := strings.ToLower(strings.TrimLeft(r.Headers[k], "# "))
	if header == "mm" && k > 0 && r.partOf(k-1) == yearPart && k+1 < len(r.Headers) && r.partOf(k+1) == dayPart {
		return monthPart // and not millimetres
	}
	return dateParts[header]
}
