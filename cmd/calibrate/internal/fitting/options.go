package fitting

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/expr"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// Options say what to fit, and how. [Options.Topics] describes each. One that is 0 or "" takes its default.
type Options struct {
	Column, Sheet, Decimal, HiddenRows string
	Missing                            []string
	Where, By, Censored                string

	IsLoad, AreMaxima, AreMinima bool
	Date                         string
	YearStarts, Coverage, Years  float64

	Predicted string
	BasicCOVs []float64
	Stress    string
	Slope     float64

	Law, Method             string
	Share, KnownCOV, MinCOV float64
	Prior                   string

	Fractile, Target float64

	known fit.Knowledge // from KnownCOV and Prior
}

// Complete gives the distribution and the method their proper names, reads the prior, and refuses a flag that would
// seem to have had an effect. It comes before [Compute].
func (o *Options) Complete() error {
	if err := o.resolveNames(); err != nil {
		return err
	}
	if err := o.readPrior(); err != nil {
		return err
	}
	if err := o.refuseConflicts(); err != nil {
		return err
	}
	return o.refuseIdleFlags()
}

func (o *Options) resolveNames() error {
	if law := marginal.LawNamed(o.Law); law != nil {
		o.Law = law.Name
	} else if o.Law != "" {
		return fmt.Errorf("unknown distribution %q; %s", o.Law, suggest.Hint(o.Law, marginal.LawNames()))
	}

	o.Method = strings.ToLower(o.Method)
	if o.Method == "ml" || o.Method == "mle" {
		o.Method = estimate.ByLikelihood
	}
	methods := []string{estimate.ByMoments, estimate.ByLikelihood, estimate.ByTail}
	if o.Method != "" && !slices.Contains(methods, o.Method) {
		return fmt.Errorf("unknown method %q; %s", o.Method, suggest.Hint(o.Method, methods))
	}
	return nil
}

// readPrior gathers what is known before the tests.
func (o *Options) readPrior() (err error) {
	if o.Prior != "" {
		given := map[string]float64{}
		for part := range strings.SplitSeq(o.Prior, ",") {
			key, text, _ := strings.Cut(part, "=")
			key = strings.ToLower(strings.TrimSpace(key))
			number, ok := expr.Number(strings.TrimSpace(text))
			if !ok || !slices.Contains(marginal.PriorKeys, key) {
				return fmt.Errorf("--prior takes numbers for %s, as in mean=40,n=3,cov=0.12, not %q",
					suggest.List(marginal.PriorKeys, 4), part)
			}
			if _, isRepeated := given[key]; isRepeated {
				return fmt.Errorf("--prior gives %s twice", key)
			}
			given[key] = number
		}
		o.known, err = marginal.Prior(given)
	}
	o.known.COV = o.KnownCOV
	return err
}

// conflicts lists for some flags those that cannot go with them, and why.
var conflicts = []struct {
	flag   string
	others []string
	why    string
}{
	{"minima", []string{"maxima", "load"}, "one asks for the lower tail and the other for the upper"},
	{"stress", []string{"predicted", "load", "maxima", "minima", "date"}, "an S–N curve is fitted to cycles"},
	{"stress", []string{"dist", "method", "known-cov", "min-cov", "prior"},
		"an S–N curve is fitted by likelihood, with a normal scatter of log N"},
	{"stress", []string{"target"}, "an S–N curve has no design value; a study of fatigue gives its factor"},
	{"predicted", []string{"maxima", "minima", "date"}, "ratios of test to prediction are no yearly extremes"},
	{"date", []string{"censored"}, "the extreme of a year is taken from measured values"},
	{"min-cov", []string{"known-cov"}, "the floor is for a c.o.v. that is not known"},
}

func (o *Options) refuseConflicts() error {
	for _, c := range conflicts {
		if other := o.firstGiven(c.others...); other != "" && o.firstGiven(c.flag) != "" {
			return fmt.Errorf("--%s cannot go with --%s: %s", c.flag, other, c.why)
		}
	}
	if o.hasKnowledge() && o.Method != "" && o.Method != estimate.ByMoments {
		return errors.New("--known-cov and --prior settle how the parameters are estimated, so they take no --method")
	}
	return nil
}

// prerequisites lists the flags that do nothing without one of some others.
var prerequisites = [][]string{
	{"date", "maxima", "minima"},
	{"years", "maxima", "minima"},
	{"year-starts", "date"},
	{"coverage", "date"},
	{"basic-cov", "predicted"},
	{"slope", "stress"},
}

func (o *Options) refuseIdleFlags() error {
	for _, flags := range prerequisites {
		if o.firstGiven(flags[0]) != "" && o.firstGiven(flags[1:]...) == "" {
			return fmt.Errorf("--%s needs --%s", flags[0], strings.Join(flags[1:], " or --"))
		}
	}
	if o.Share != 0 && o.Method != estimate.ByTail {
		return errors.New("--share needs --method tail")
	}
	if flag := o.flagAgainstD8(); flag != "" && o.BasicCOVs != nil {
		return fmt.Errorf("--basic-cov belongs to EN 1990, D.8, and with --%s the ratios are fitted as a sample; "+
			"give the basic variables in a study instead", flag)
	}
	return nil
}

// firstGiven returns the first of some flags that is given, or "".
func (o *Options) firstGiven(flags ...string) string {
	given := o.given()
	for _, flag := range flags {
		if slices.ContainsFunc(given, func(s Setting) bool { return s.Name == flag }) {
			return flag
		}
	}
	return ""
}

// flagAgainstD8 returns a flag that asks for something that EN 1990:2002, D.8 does not do, or "".
// The lognormal distribution is that of D.8, so naming it changes nothing.
func (o *Options) flagAgainstD8() string {
	if o.Law != "" && o.Law != "lognormal" {
		return "dist"
	}
	return o.firstGiven("method", "known-cov", "prior", "min-cov", "load", "censored")
}

func (o *Options) hasKnowledge() bool { return o.known != fit.Knowledge{} }

func (o *Options) areExtremes() bool { return o.AreMaxima || o.AreMinima }

// basicCOV is the c.o.v. V that all basic variables give a prediction: 1 + V² = Π (1 + Vᵢ²) (EN 1990:2002, D.8).
func (o *Options) basicCOV() float64 {
	product := 1.0
	for _, cov := range o.BasicCOVs {
		product *= 1 + cov*cov
	}
	return math.Sqrt(product - 1)
}

func (o *Options) tailShare() float64 { return cmp.Or(o.Share, estimate.DefaultShare) }

// query is the question that the options put to the file.
func (o *Options) query() dataset.Query {
	return dataset.Query{
		Sheet:      o.Sheet,
		Decimal:    o.Decimal,
		WithHidden: o.HiddenRows == "use",
		Column:     o.Column,
		Predicted:  o.Predicted,
		Where:      o.Where,
		By:         o.By,
		Censored:   o.Censored,
		Stress:     o.Stress,
		Missing:    o.Missing,
		Date:       o.Date,
		IsMinimum:  o.AreMinima,
		YearStarts: int(o.YearStarts),
		Coverage:   o.Coverage,
		Spelling:   dataset.AsFlag,
	}
}

// estimating is how the options would have the values under a header fitted.
func (o *Options) estimating(header string) estimate.Options {
	return estimate.Options{
		Law:       o.Law,
		Method:    o.Method,
		IsLoad:    o.IsLoad,
		AreMaxima: o.AreMaxima,
		AreMinima: o.AreMinima,
		Known:     o.known,
		MinCOV:    o.MinCOV,
		Share:     o.Share,
		Header:    header,
		Spelling:  dataset.AsFlag,
	}
}
