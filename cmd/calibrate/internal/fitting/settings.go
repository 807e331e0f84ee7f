package fitting

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Setting is one of the options. The flags, the JSON result and the command in a report all follow from these.
type Setting struct {
	Name  string // of its flag
	Usage string // for the help, with the name of its value in back quotes
	Value
}

// A Topic is the settings that the help shows together.
type Topic struct {
	Title    string
	Settings []Setting
}

// Topics returns all settings, each bound to its field of the options.
func (o *Options) Topics() []Topic {
	return []Topic{
		{"Reading the file", []Setting{
			{"column", "take the values under this `HEADER`, if more than one could be meant", text{to: &o.Column}},
			{"sheet", "read the workbook's sheet of this `NAME` (default the first)", text{to: &o.Sheet}},
			{"decimal", "the decimal `MARK` is a point or a comma, if the file leaves a doubt",
				text{&o.Decimal, []string{"point", "comma"}}},
			{"missing", "leave out values with this `MARK`, such as -999; may be repeated", texts{&o.Missing}},
			{"hidden-rows", "the `WORD` use takes in the rows that a filter hides (default skip)",
				text{&o.HiddenRows, []string{"use", "skip"}}},
		}},
		{"Which rows", []Setting{
			{"where", "keep the rows that meet a `CONDITION`, such as \"age == 28\"", text{to: &o.Where}},
			{"by", "fit each group that the column with this `HEADER` names", text{to: &o.By}},
			{"censored", "the rows that meet this `CONDITION` did not fail", text{to: &o.Censored}},
		}},
		{"Loads and records", []Setting{
			{"load", "the upper tail matters, not the lower", toggle{&o.IsLoad}},
			{"maxima", "the values are a load's yearly maxima", toggle{&o.AreMaxima}},
			{"minima", "the values are yearly minima", toggle{&o.AreMinima}},
			{"date", "take each year's extreme, by the dates under this `HEADER`", text{to: &o.Date}},
			{"year-starts", "with --date, start a year in this `MONTH`, such as 10 (default 1)",
				number{&o.YearStarts, aMonth}},
			{"coverage", "with --date, leave out a year with less than this `SHARE` of its days",
				number{&o.Coverage, aCoverage}},
			{"years", "give the design value of yearly extremes for `N` years (default 50)",
				number{&o.Years, between(0, 1e4, "50")}},
		}},
		{"Models and fatigue", []Setting{
			{"predicted", "judge a model, whose predictions a header or this `FORMULA` gives", text{to: &o.Predicted}},
			{"basic-cov", "the `COV` that a basic variable gives the prediction; may be repeated",
				numbers{&o.BasicCOVs, between(0, 1, "0.07 or 7%")}},
			{"stress", "fit an S–N curve to the stress ranges under this `HEADER`", text{to: &o.Stress}},
			{"slope", "with --stress, fix the slope at `M`", number{&o.Slope, between(0, 100, "3")}},
		}},
		{"The distribution", []Setting{
			{"dist", "fit this `DISTRIBUTION` (default lognormal, or gumbel for a load)", text{to: &o.Law}},
			{"method", "fit by this `METHOD`: moments, likelihood or tail", text{to: &o.Method}},
			{"share", "with --method tail, fit this `SHARE` of the values (default 30%)",
				number{&o.Share, between(0, 1, "30%")}},
			{"known-cov", "the `COV` is known, which annex D rewards with lower factors k",
				number{&o.KnownCOV, between(0, 1, "0.1 or 10%")}},
			{"min-cov", "take an unknown c.o.v. as at least this `COV`, such as 0.10",
				number{&o.MinCOV, between(0, 1, "0.1 or 10%")}},
			{"prior", "add earlier `KNOWLEDGE`, as mean=M,n=N,cov=V,dof=D", text{to: &o.Prior}},
		}},
		{"The two values", []Setting{
			{"fractile", "the characteristic one's `P` (default 5%; load 95%; maxima 98%; minima 2%)",
				number{&o.Fractile, between(0, 1, "5%")}},
			{"target", "take the design value at this `BETA`, with α = 0.8 or −0.7",
				number{&o.Target, between(0.1, 8, "3.8")}},
		}},
	}
}

// given returns the settings that have a value.
func (o *Options) given() (settings []Setting) {
	for _, topic := range o.Topics() {
		for _, s := range topic.Settings {
			if len(s.typed()) > 0 {
				settings = append(settings, s)
			}
		}
	}
	return settings
}

// IsSwitch reports whether the setting's flag takes no value.
func (s Setting) IsSwitch() bool {
	_, is := s.Value.(toggle)
	return is
}

// MayRepeat reports whether the setting gathers all the values that it is given.
func (s Setting) MayRepeat() bool {
	switch s.Value.(type) {
	case texts, numbers:
		return true
	}
	return false
}

// A Value is the field of the options that a setting fills.
type Value interface {
	// Set takes a value as it is typed.
	Set(typed string) error
	// typed returns what would give the present value, which is nothing if it is not given.
	typed() []string
	write(w *jsonout.Writer, key string)
}

// A text is any words, or one of some choices.
type text struct {
	to      *string
	choices []string
}

func (t text) Set(typed string) error {
	if strings.TrimSpace(typed) == "" {
		return errors.New("it needs a value")
	}
	if t.choices != nil {
		typed = strings.ToLower(typed)
		if !slices.Contains(t.choices, typed) {
			return fmt.Errorf("it must be %s", strings.Join(t.choices, " or "))
		}
	}
	*t.to = typed
	return nil
}

func (t text) typed() []string {
	if *t.to == "" {
		return nil
	}
	return []string{*t.to}
}

func (t text) write(w *jsonout.Writer, key string) { w.Text(key, *t.to) }

type texts struct{ to *[]string }

func (t texts) Set(typed string) error {
	*t.to = append(*t.to, "")
	return text{to: &(*t.to)[len(*t.to)-1]}.Set(typed)
}

func (t texts) typed() []string                     { return *t.to }
func (t texts) write(w *jsonout.Writer, key string) { w.Texts(key, *t.to) }

type toggle struct{ to *bool }

func (t toggle) Set(typed string) (err error) {
	*t.to, err = strconv.ParseBool(typed)
	if err != nil {
		return errors.New("it takes no value")
	}
	return nil
}

func (t toggle) typed() []string {
	if !*t.to {
		return nil
	}
	return []string{"true"}
}

func (t toggle) write(w *jsonout.Writer, key string) { w.Bool(key, *t.to) }

// A domain is the numbers that a setting takes. None of them is 0, which stands for the default.
type domain struct {
	holds   func(float64) bool
	inWords string
}

func between(lo, hi float64, example string) domain {
	return domain{
		holds:   func(x float64) bool { return x > lo && x < hi },
		inWords: fmt.Sprintf("a number above %g and below %g, such as %s", lo, hi, example),
	}
}

var (
	aMonth = domain{
		holds:   func(x float64) bool { return x >= 1 && x <= 12 && x == math.Floor(x) },
		inWords: "the number of a month, from 1 to 12",
	}
	aCoverage = domain{
		holds:   func(x float64) bool { return x > 0 && x <= 1 },
		inWords: "a number above 0 and up to 1, such as 80%",
	}
)

func (d domain) read(typed string) (float64, error) {
	x, ok := expr.Number(typed)
	if !ok || !d.holds(x) {
		return 0, errors.New("it must be " + d.inWords)
	}
	return x, nil
}

type number struct {
	to *float64
	domain
}

func (n number) Set(typed string) (err error) {
	*n.to, err = n.read(typed)
	return err
}

func (n number) typed() []string {
	if *n.to == 0 {
		return nil
	}
	return []string{fmt.Sprint(*n.to)}
}

func (n number) write(w *jsonout.Writer, key string) { w.Number(key, *n.to) }

type numbers struct {
	to *[]float64
	domain
}

func (n numbers) Set(typed string) error {
	x, err := n.read(typed)
	*n.to = append(*n.to, x)
	return err
}

func (n numbers) typed() (all []string) {
	for _, x := range *n.to {
		all = append(all, fmt.Sprint(x))
	}
	return all
}

func (n numbers) write(w *jsonout.Writer, key string) { w.Numbers(key, *n.to) }
