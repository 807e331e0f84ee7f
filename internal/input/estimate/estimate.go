// Package estimate goes from a sample to its distribution, and says what is doubtful about it.
// It serves both calibrate fit and a variable's data, so that they give the same distribution and the same warnings.
package estimate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// The ways to estimate a distribution's parameters.
const (
	ByMoments    = "moments"
	ByLikelihood = "likelihood"
	ByTail       = "tail"
)

// DefaultShare is the share of the values that ByTail fits, unless another is given.
const DefaultShare = 0.3

// Options say how to estimate. The zero value takes the usual distribution of a resistance.
type Options struct {
	Law    string // "" for the usual one
	Method string // "" for the usual one of the law

	IsLoad    bool // the upper tail matters, not the lower
	AreMaxima bool // the values are a load's greatest in each period, which implies IsLoad
	AreMinima bool // the values are the least in each period

	Known  fit.Knowledge // a known c.o.v., or a prior
	MinCOV float64       // a floor on an unknown c.o.v., or 0
	Share  float64       // of the values, in the tail that ByTail fits; 0 for DefaultShare

	Header   string // of the values, for messages; may be ""
	Spelling dataset.Spelling
}

// An Estimate is the distribution that a sample gives.
type Estimate struct {
	Law    string
	Method string // the one that was really used

	// Fit is as if the sample were large: the variable to paste. It is of the years that are not 0.
	Fit fit.Fit
	// IsMirrored is true for a GEV distribution of minima, which a study can give only as that of −X.
	// Fit.Distribution is that of X all the same.
	IsMirrored bool
	// Distribution gives the characteristic and the design value, and is the variable in a study.
	Distribution dist.Distribution
	// IsPredictive says whether Distribution allows for the size of the sample.
	IsPredictive bool
	// ZeroShare is that of the years with no load at all, which Distribution has mixed in.
	ZeroShare float64

	// Mean and Std are those of all the values, with n − 1. If some are censored, they are those of Fit.
	Mean, Std float64

	// Floored is the estimate with a c.o.v. of 0.10, if an unknown one is below that and there is no MinCOV.
	Floored *Estimate
	// IsFloored says that MinCOV took effect.
	IsFloored bool

	sample   dataset.Sample
	options  Options
	standard *dist.Distribution // of k, if annex D has one
	warnings warnings
}

// Of returns the estimate. An error about one value is a [*fit.ValueError], with its index in the sample.
func Of(s dataset.Sample, o Options) (*Estimate, error) {
	o.IsLoad = o.IsLoad || o.AreMaxima
	o.Share = cmp.Or(o.Share, DefaultShare)
	e := &Estimate{Law: o.Law, Method: cmp.Or(o.Method, ByMoments), sample: s, options: o}
	e.Mean, e.Std = stat.MeanStdDev(s.Values, nil)
	if e.Law == "" {
		e.chooseLaw()
	}

	e.IsPredictive = e.Method != ByTail && e.Law != "gamma" && e.Law != "gev"
	var p fit.Prediction
	var err error
	if e.IsPredictive || o.hasKnowledge() {
		p, err = fit.Predict(e.Law, s.Values, o.Known)
		if err != nil {
			return nil, err
		}
	}
	e.Fit, err = e.fit(p)
	if err != nil {
		return nil, err
	}
	e.Distribution = e.Fit.Distribution
	if e.IsPredictive {
		e.Distribution = p.Distribution
		if !math.IsNaN(p.Centre) {
			e.standard = &p.Standard
		}
	}
	return e, nil
}

// K returns the factor kₙ of EN 1990, annex D for a fractile, or NaN if the estimate has none.
func (e *Estimate) K(p float64) float64 {
	if e.standard == nil {
		return math.NaN()
	}
	return math.Abs(e.standard.Quantile(p))
}

func (o Options) hasKnowledge() bool { return o.Known != fit.Knowledge{} }

// suitableLaws returns the distributions for the kind of value, the usual one first.
func (o Options) suitableLaws() []string {
	switch {
	case o.hasKnowledge():
		return []string{"lognormal", "normal"}
	case o.AreMinima:
		return []string{"gumbel_min", "weibull", "normal", "lognormal"}
	case o.AreMaxima:
		return []string{"gumbel", "gev", "frechet", "lognormal", "gamma", "weibull", "normal"}
	case o.IsLoad:
		return []string{"gumbel", "normal", "lognormal", "gamma", "weibull", "frechet"}
	}
	return []string{"lognormal", "normal", "weibull", "gamma"}
}

func (e *Estimate) chooseLaw() {
	values := e.sample.Values
	e.Law = e.options.suitableLaws()[0]
	if e.Law == "lognormal" && len(values) > 0 && slices.Min(values) <= 0 {
		e.Law = "normal"
		e.warnings.add("suspect-input", "the value %g rules out the usual lognormal distribution, "+
			"so a normal one is taken; check that value", slices.Min(values))
	}
}

func (e *Estimate) fit(p fit.Prediction) (fit.Fit, error) {
	switch {
	case e.options.hasKnowledge():
		d := dist.Normal(p.Centre, p.Spread)
		if e.Law == "lognormal" {
			d = dist.LognormalNative(p.Centre, p.Spread)
		}
		return fit.Fit{Law: e.Law, Distribution: d, Shape: math.NaN(), AndersonDarling: math.NaN()}, d.Err()
	case e.Method == ByTail:
		return fit.ToTail(e.Law, e.sample.Values, e.options.Share, e.options.IsLoad)
	case e.Method == ByLikelihood:
		return fit.ByLikelihood(e.Law, e.sample.Values)
	}
	return fit.ByMoments(e.Law, e.sample.Values)
}

// MethodInWords says how the parameters were estimated, as it would follow "The distribution is lognormal, ".
func (e *Estimate) MethodInWords() string { return "fitted by " + e.Method }
