package calendar

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A form is the order in which a cell gives its parts.
type form uint8

const (
	noDate    form = iota
	yearFirst      // a, b and c are the year, the month and the day, in whatever order they were written
	yearLast       // a and b are the day and the month in either order, and c is the year
	winter         // a is its first year
)

// A cell is a date as far as it can be read without the rest of its column.
type cell struct {
	form      form
	precision Precision
	a, b, c   int
	minute    int

	isShort     bool // the year has two digits
	mayBeWinter bool // as 2010-11 and 2010/11 may
	separator   byte // after the first part
}

// date returns the cell's date, given which of its parts is which.
func (c cell) date(year, month, day int) Date {
	// Records of historic floods write 00 for a day or a month that is not known.
	switch isOpenEnded := c.form == yearFirst && c.precision == Day && c.separator == '-' && day == 0; {
	case isOpenEnded && month == 0:
		return New(year, 1, 1, Year)
	case isOpenEnded:
		return New(year, month, 1, Month)
	}

	d := New(year, month, day, c.precision)
	if c.precision == Minute {
		return d.At(c.minute)
	}
	return d
}

// A part is a run of digits, or the name of a month.
type part struct {
	number int
	digits int // 0 for a name
}

// monthNames are in English, German, French, Dutch and the Scandinavian languages.
var monthNames = [...][]string{
	{"january", "januar", "janvier", "januari", "jänner"},
	{"february", "februar", "février", "februari"},
	{"march", "märz", "mrz", "mars", "maart", "mrt", "marts"},
	{"april", "avril"},
	{"may", "mai", "mei", "maj"},
	{"june", "juni", "juin"},
	{"july", "juli", "juillet"},
	{"august", "août", "augustus", "augusti"},
	{"september", "septembre"},
	{"october", "oktober", "octobre"},
	{"november", "novembre"},
	{"december", "dezember", "décembre", "desember"},
}

// MonthNamed returns the month that a word or its first three letters name, counted from 1, or 0.
func MonthNamed(word string) int {
	word = strings.ToLower(strings.TrimSuffix(word, "."))
	if utf8.RuneCountInString(word) < 3 || word == "jui" {
		return 0
	}
	for m, names := range monthNames {
		for _, name := range names {
			if strings.HasPrefix(name, word) {
				return m + 1
			}
		}
	}
	return 0
}

// cutNumber reads the digits that a text starts with.
func cutNumber(text string) (p part, rest string) {
	const maxDigits = len("20100131235959")

	for p.digits < min(len(text), maxDigits+1) && text[p.digits] >= '0' && text[p.digits] <= '9' {
		p.number = 10*p.number + int(text[p.digits]-'0')
		p.digits++
	}
	return p, text[p.digits:]
}

// cutPart reads the number or the month's name that a text starts with.
func cutPart(text string) (p part, rest string, ok bool) {
	if p, rest = cutNumber(text); p.digits > 0 {
		return p, rest, true
	}
	rest = strings.TrimLeftFunc(text, unicode.IsLetter)
	p.number = MonthNamed(text[:len(text)-len(rest)])
	return p, rest, p.number > 0
}

// cutSeparator returns what follows the signs between two parts.
func cutSeparator(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '/' || text[0] == '.' || text[0] == ',') {
		text = text[1:]
	} else {
		text = strings.TrimPrefix(text, "–")
	}
	return strings.TrimLeft(text, " ")
}

// scan reads one cell.
func scan(text string) cell {
	first, rest, ok := cutPart(text)
	switch {
	case !ok:
		return cell{}
	case first.digits > 4:
		return scanCompact(first, rest)
	case rest == "" && first.digits == 4:
		return cell{form: yearFirst, precision: Year, a: first.number, b: 1, c: 1}
	case rest == "":
		return cell{}
	}

	separator := rest[0]
	second, rest, ok := cutPart(cutSeparator(rest))
	if !ok {
		return cell{}
	}
	if rest == "" {
		return ofTwoParts(first, second, separator)
	}

	third, rest, ok := cutPart(cutSeparator(rest))
	if !ok || third.digits == 0 {
		return cell{}
	}
	c := ofThreeParts(first, second, third)
	c.separator = separator
	return c.withTime(rest)
}

// ofTwoParts reads a month or a winter.
func ofTwoParts(first, second part, separator byte) cell {
	isNextYear := second.number == first.number+1 || (second.digits == 2 && second.number == (first.number+1)%100)
	isNextYear = isNextYear && separator != '.'

	switch {
	case first.digits == 4 && isNextYear && (second.number < 1 || second.number > 12):
		return cell{form: winter, precision: Winter, a: first.number}
	case separator == ',' || (separator == '.' && second.digits == 1): // such as 2010.5
		return cell{}
	case first.digits == 4 && second.digits <= 2:
		return cell{form: yearFirst, precision: Month, a: first.number, b: second.number, c: 1, mayBeWinter: isNextYear}
	case first.digits <= 2 && second.digits == 4:
		return cell{form: yearFirst, precision: Month, a: second.number, b: first.number, c: 1}
	case first.digits == 2 && second.digits == 2 && isNextYear:
		return cell{form: winter, precision: Winter, a: first.number, isShort: true}
	}
	return cell{}
}

// ofThreeParts reads a day.
func ofThreeParts(first, second, third part) cell {
	c := cell{form: yearFirst, precision: Day, isShort: third.digits == 2}
	switch {
	case second.digits > 2:
		return cell{}
	case first.digits == 4 && third.digits <= 2:
		c.a, c.b, c.c = first.number, second.number, third.number
		c.isShort = false
	case first.digits > 2 || (third.digits != 2 && third.digits != 4) || first.digits+second.digits == 0:
		return cell{}
	case second.digits == 0: // 31-Jan-2010
		c.a, c.b, c.c = third.number, second.number, first.number
	case first.digits == 0: // Jan 31, 2010
		c.a, c.b, c.c = third.number, first.number, second.number
	default:
		c.form = yearLast
		c.a, c.b, c.c = first.number, second.number, third.number
	}
	return c
}

// scanCompact reads 201001, 20100131, and that with the hour, the minute and the second.
func scanCompact(p part, rest string) cell {
	n := p.number
	switch p.digits {
	case 6:
		if rest != "" {
			return cell{}
		}
		return cell{form: yearFirst, precision: Month, a: n / 100, b: n % 100, c: 1}
	case 8:
		return cell{form: yearFirst, precision: Day, a: n / 10_000, b: n / 100 % 100, c: n % 100}.withTime(rest)
	case 10:
		minutes, after := cutNumber(strings.TrimPrefix(rest, ":"))
		n, rest = 100*n+minutes.number%100, after
	case 12:
	case 14:
		n /= 100
	default:
		return cell{}
	}

	hour, minute := n/100%100, n%100
	if minute >= 60 || (rest != "" && rest != "Z") {
		return cell{}
	}
	n /= 10_000
	minute += 60 * hour
	return cell{form: yearFirst, precision: Minute, a: n / 10_000, b: n / 100 % 100, c: n % 100, minute: minute}
}

// withTime adds the time that follows a date, if there is any text.
func (c cell) withTime(text string) cell {
	if text == "" || text == "Z" {
		return c
	}
	clock := strings.TrimLeft(text, " T_,:")
	minute, ok := TimeOfDay(clock)
	if !ok || len(clock) == len(text) {
		return cell{}
	}
	c.precision = Minute
	c.minute = minute
	return c
}

// TimeOfDay returns the minutes since midnight of 23, 2300, 23:00, 11:00 PM or 23:00:00+01:00.
func TimeOfDay(text string) (minute int, ok bool) {
	p, rest := cutNumber(text)
	hour := p.number
	switch p.digits {
	case 1, 2:
		if rest != "" && (rest[0] == ':' || rest[0] == '.' || rest[0] == 'h') {
			p, rest = cutNumber(rest[1:])
			minute = p.number
		}
	case 3, 4:
		hour, minute = p.number/100, p.number%100
	case 6:
		hour, minute = p.number/10_000, p.number/100%100
	default:
		return 0, false
	}

	switch strings.TrimLeft(rest, "0123456789:. ") {
	case "AM", "am":
		hour %= 12
	case "PM", "pm":
		hour = hour%12 + 12
	}
	return 60*hour + minute, minute < 60 && hour <= 24
}
