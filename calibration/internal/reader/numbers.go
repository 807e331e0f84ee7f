package reader

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// Number reads a value that may be a formula of numbers, but of no names.
// It returns NaN if the value is left out, and after a mistake.
func (r *Reader) Number(v study.Value, what string) float64 {
	if !v.Given() {
		return math.NaN()
	}
	value, ok := Constant(v.Text)
	switch {
	case ok:
		return value
	case ambiguousComma.pattern().MatchString(v.Text):
		r.Fail(v.Pos, "%s is %s", v.Text, ambiguousComma.advice)
	case strings.Contains(v.Text, ","):
		r.Fail(v.Pos, "%s must be a number, not %q; write decimals with a point, not a comma", what, v.Text)
	default:
		r.Fail(v.Pos, "%s must be a number, not %q", what, v.Text)
	}
	return math.NaN()
}

// Constant returns the value of a number or of a formula of numbers, and false for any other text.
func Constant(text string) (float64, bool) {
	if value, ok := expr.Number(text); ok {
		return value, true
	}
	formula, err := expr.Parse(text)
	if err != nil || len(formula.Names()) > 0 {
		return 0, false
	}
	// The study may have a value named gamma, and only its own lookup can tell.
	program, err := expr.Compile(formula, func(name string) (expr.Binding, error) {
		if name != "gamma" {
			return expr.Binding{}, ErrReported
		}
		return expr.Binding{}, nil
	})
	if err != nil {
		return 0, false
	}
	value := program.Eval(nil, make([]float64, program.ScratchSize()))
	return value, model.IsFinite(value)
}

// A nonNumber is a kind of text that could be taken for a number or a formula, but is probably not meant as that.
type nonNumber struct {
	pattern func() *regexp.Regexp
	advice  string
}

const months = `(jan|feb|m[aä]r|mrz|apr|ma[yij]|jun|jul|aug|sep|o[ck]t|nov|de[cz])`

var ambiguousComma = nonNumber{
	pattern: lazy.Regexp(`^[-+−]?[1-9]\d{0,2},\d{3}( ?%)?$`),
	advice: "ambiguous, since its comma may mark decimals or thousands; " +
		"write decimals with a point, and no separator for thousands",
}

var nonNumbers = []nonNumber{ambiguousComma, {
	pattern: lazy.Regexp(`^\d+([-/.]\d+){2}$|^\d+:\d\d|^0\d/\d+$|^\d+/\d+/\d+ |` +
		`(?i)^\d\d?(\. ?|-| )` + months + `\.?([-. ]\d+)?$|^` + months + `[-. ]\d\d$`),
	advice: "a date or a time; a spreadsheet may have made it from a number such as 1.5, " +
		"so format the cell as a number and type it again",
}, {
	pattern: lazy.Regexp(`^[\d.]+[-–][\d.]+$`),
	advice:  "a range; write a list, or from, to and count in a grid. For a difference, put spaces around the minus",
}, {
	pattern: lazy.Regexp(`^(#.*|n/a|N/A|NaN|TRUE|FALSE|[-–?])$`),
	advice:  "no number; fill it in, or leave it empty",
}}

// RefuseNonNumber reports a date, a range, a spreadsheet's error or an ambiguous comma where a number is needed.
func (r *Reader) RefuseNonNumber(v study.Value) {
	for _, kind := range nonNumbers {
		if kind.pattern().MatchString(v.Text) {
			r.Fail(v.Pos, "%s is %s", v.Text, kind.advice)
			r.formulas[v] = nil
		}
	}
}

var timeUnits = []struct {
	name  string
	years float64
}{{"hour", 1.0 / (365 * 24)}, {"day", 1.0 / 365}, {"week", 7.0 / 365}, {"month", 1.0 / 12}, {"year", 1}}

// Period splits a length of time into its amount, which may be a formula, and its unit's length in years.
// It returns false if the value is left out, and after a mistake.
func (r *Reader) Period(period study.Value) (amount study.Value, unit float64, ok bool) {
	text := strings.TrimRight(period.Text, "sS")
	for _, u := range timeUnits {
		if start := len(text) - len(u.name); start >= 0 && strings.EqualFold(text[start:], u.name) {
			amount = study.Value{Text: cmp.Or(strings.TrimRight(text[:start], " \u00a0-"), "1"), Pos: period.Pos}
			return amount, u.years, true
		}
	}
	if period.Given() {
		r.Fail(period.Pos, "a period is a number with a unit, such as 50 years, not %q; "+
			"the units are hour, day, week, month and year", period.Text)
	}
	return study.Value{}, 0, false
}

// GridValue returns the i-th of count even steps. It rounds to 15 digits, so that a grid through 0.3 holds 0.3 and
// not 0.30000000000000004.
func GridValue(from, to float64, i, count int) float64 {
	switch i {
	case 0:
		return from
	case count - 1:
		return to
	}
	value := (from*float64(count-1-i) + to*float64(i)) / float64(count-1)
	if math.Abs(value) < 1e-15*max(math.Abs(from), math.Abs(to)) {
		return 0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 14, 64), 64)
	return rounded
}

// NamePattern matches the names in a formula. It matches numbers too, so that the e3 of 1e3 is not taken for a name.
var NamePattern = lazy.Regexp(`[\d.]+([eE][-+−]?\d+)?|[\pL_][\pL\pM\p{Nd}_₀-₉]*`)
