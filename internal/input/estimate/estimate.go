// Package estimate goes from a sample to its distribution, and says what is doubtful about it.
// It serves both calibrate fit and a variable's data, so that they give the same distribution and the same warnings.
//
//  1. [Of] sets aside the years with no load, chooses the law and the method, and fits.
//  2. It then applies any floor on the c.o.v. (spread.go), and mixes those years in again.
//  3. [Estimate.Review] ranks other laws, and warns.
//
// [SNCurve] does the same for fatigue tests at several stress ranges. The statistics are in internal/infer,
// and docs/estimates.md explains them.
package estimate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// An Estimate is the distribution that a sample gives. It never changes, and is safe for concurrent use.
type Estimate struct {
	Law    string
	Method string // the one that was really used

	// Fit is as if the sample were large: the variable to paste. It is of the years that are not 0.
	// With a known c.o.v. or a prior, its measures are NaN. A Fréchet one may have no standard deviation.
	Fit fit.Fit
	// IsMirrored is true for a GEV distribution of minima, which a study can give only as that of −X.
	// Fit.Distribution is that of X all the same, and Fit.Shape is that of −X.
	IsMirrored bool
	// Distribution gives the characteristic and the design value, and is the variable in a study.
	Distribution dist.Distribution
	// IsPredictive says whether Distribution allows for the size of the sample.
	IsPredictive bool
	// ZeroShare is that of the years with no load at all, which Distribution has mixed in.
	ZeroShare float64

	// Mean and Std are those of all the values, with n − 1. If some are censored, they are fitted ones.
	Mean, Std float64

	// Floored is the estimate with a c.o.v. of 0.10, if a resistance's unknown one is lower and has no MinCOV.
	Floored *Estimate
	// IsFloored says that MinCOV took effect.
	IsFloored bool

	*basis
	options    Options
	prediction infer.Prediction // if IsPredictive; of the years that are not 0
}

// A basis is what all estimates from one sample share, whatever their c.o.v.
type basis struct {
	sample dataset.Sample
	zeros  int
	// failures are the values that are neither censored nor years with no load, and fitted has the lower bounds too.
	failures []float64
	fitted   *infer.Sample

	law      infer.Law
	evidence infer.Evidence // for a normal or a lognormal law
	plain    infer.Fit      // without any floor or knowledge, and empty with the latter
	warnings warnings       // from choosing the law
}

// Of returns the estimate. An error about one value is a [*fit.ValueError], with its index in the sample.
func Of(s dataset.Sample, o Options) (*Estimate, error) {
	o.IsLoad = (o.IsLoad || o.AreMaxima) && !o.AreMinima
	o.Share = cmp.Or(o.Share, DefaultShare)
	if o.IsCOVPending {
		o.Known.COV = lowestUnknownCOV // any will do to check the rest
	}
	if err := o.check(slices.Contains(s.IsCensored, true)); err != nil {
		return nil, err
	}
	b, err := newBasis(s, o)
	if err != nil {
		return nil, err
	}

	e := &Estimate{Law: b.law.Name, IsMirrored: b.law.IsGEV() && o.AreMinima, basis: b, options: o}
	e.Mean, e.Std = stat.MeanStdDev(s.Values, nil)
	if b.zeros > 0 {
		e.ZeroShare = float64(b.zeros) / float64(len(s.Values))
	}
	e.chooseMethod()
	if err := e.fit(); err != nil {
		return nil, e.explained(err)
	}
	e.settle()
	return e.withFloor()
}

// newBasis sorts the values into their kinds, and chooses the law.
func newBasis(s dataset.Sample, o Options) (*basis, error) {
	b := &basis{sample: s}
	isZeroYear := zeroYears(s, o)
	var others, bounds []float64
	var places []int // of the others in the sample
	for i, x := range s.Values {
		switch {
		case isZeroYear(i):
			b.zeros++
			continue
		case isCensored(s, i):
			bounds = append(bounds, x)
		default:
			b.failures = append(b.failures, x)
		}
		others = append(others, x)
		places = append(places, i)
	}

	// The usual law is taken and not the best candidate, since a few values seldom tell them apart.
	name := cmp.Or(o.Law, o.suitableLaws()[0])
	if o.Law == "" && name == "lognormal" && len(others) > 0 && slices.Min(others) <= 0 {
		name = "normal"
		b.warnings.add("suspect-input", "the value %g rules out the usual lognormal distribution, "+
			"so a normal one is taken; check that value", slices.Min(others))
	}

	var err error
	if b.law, err = o.lawNamed(name); err != nil {
		return nil, err
	}
	if bad := b.law.Check(others); bad != nil {
		return nil, &fit.ValueError{Index: places[bad.Index], Cause: bad.Cause}
	}
	b.fitted = infer.NewSample(b.failures, bounds)
	if b.law.IsNormal() {
		b.evidence = b.law.Evidence(b.fitted)
	}
	return b, nil
}

func (o Options) lawNamed(name string) (infer.Law, error) {
	law, err := infer.LawNamed(name)
	if o.AreMinima {
		law = law.ForMinima()
	}
	return law, err
}

func isCensored(s dataset.Sample, i int) bool { return s.IsCensored != nil && s.IsCensored[i] }

// zeroYears returns what tells whether a value is a year with no load at all: a maximum of 0, where none is negative.
func zeroYears(s dataset.Sample, o Options) func(i int) bool {
	canBe := o.AreMaxima && !slices.ContainsFunc(s.Values, func(x float64) bool { return x < 0 })
	return func(i int) bool { return canBe && s.Values[i] == 0 && !isCensored(s, i) }
}

// chooseMethod takes by default the fit on which the predictive distribution rests, if the law has one.
func (e *Estimate) chooseMethod() {
	restsOnLikelihood := e.fitted.IsCensored() || e.law.CanPredict() && !e.law.IsNormal()
	usual := ByMoments
	if restsOnLikelihood {
		usual = ByLikelihood
	}
	e.Method = cmp.Or(e.options.Method, usual)
	e.IsPredictive = e.law.CanPredict() && (e.Method == usual || e.Method == ByLikelihood)
}

// fit sets Fit, and the prediction if there is one.
func (e *Estimate) fit() (err error) {
	o := e.options
	if o.hasKnowledge() {
		return e.fitWithKnowledge()
	}
	if e.IsPredictive {
		if e.prediction, err = e.law.Predict(e.fitted, infer.Knowledge{}); err != nil {
			return err
		}
	}

	switch {
	case e.Method == ByTail:
		e.plain, err = e.law.ToTail(e.fitted, o.Share, o.IsLoad)
	case e.Method == ByLikelihood:
		e.plain, err = e.law.ByLikelihood(e.fitted)
	case e.law.IsNormal(): // the moments of a lognormal law are those of the logarithms (EN 1990:2002, D.7.2)
		e.plain, err = e.law.Judge(e.evidence.Fitted(e.prediction), math.NaN(), e.fitted)
	default:
		e.plain, err = e.law.ByMoments(e.fitted)
	}
	if err != nil {
		return err
	}
	if !e.plain.HasStd() && !e.hasMomentsOfSample() {
		return fmt.Errorf("the %s distribution that fits has so heavy a tail that it has no standard deviation; "+
			"look for an outlier, or choose another", e.law.InWords)
	}
	if e.plain.IsRefitted && e.Method == ByMoments {
		e.Method = ByLikelihood
	}
	e.Fit = publicFit(e.law, e.plain)
	return nil
}

// fitWithKnowledge gives Fit the centre and the spread of the posterior.
func (e *Estimate) fitWithKnowledge() (err error) {
	known := infer.Knowledge(e.options.Known)
	if err := e.law.CheckPrediction(e.fitted, known); err != nil {
		return err
	}
	if e.prediction, err = e.evidence.Predict(known); err != nil {
		return err
	}
	nan := math.NaN()
	d := e.evidence.Fitted(e.prediction)
	e.Fit = fit.Fit{Law: e.Law, Distribution: d, Shape: nan, LogLikelihood: nan, AIC: nan, AndersonDarling: nan}
	return d.Err()
}

func publicFit(law infer.Law, f infer.Fit) fit.Fit {
	return fit.Fit{
		Law:             law.Name,
		Distribution:    f.Distribution,
		Shape:           f.Shape,
		LogLikelihood:   f.LogLikelihood,
		AIC:             f.AIC,
		AndersonDarling: f.AndersonDarling,
	}
}

// explained adds to an error of the fit what the user can do, or what was set aside.
func (e *Estimate) explained(err error) error {
	o := e.options
	few, areFewFailures := errors.AsType[*infer.FewFailuresError](err)
	switch {
	case areFewFailures && e.law.IsNormal() && few.Failures > 0:
		return fmt.Errorf("%w; with a known c.o.v., given by %s, one is enough", err, o.knownCOVSetting())
	case areFewFailures && e.law.IsNormal():
		return fmt.Errorf("%w; with none, only %s can say how high the mean is", err, o.Spelling.Of("prior", ""))
	case e.zeros > 0:
		return fmt.Errorf("%w (not counting the %d years with a maximum of 0)", err, e.zeros)
	}
	return err
}

// settle sets what follows from Fit and the prediction.
func (e *Estimate) settle() {
	e.Distribution = e.Fit.Distribution
	if e.IsPredictive {
		e.Distribution = e.prediction.Distribution
	}
	e.Distribution = e.Distribution.Intermittent(1 - e.ZeroShare)
	if e.IsCensored() {
		e.Mean, e.Std = e.FitWithZeros().Moments()
	}
}

// FitWithZeros returns the fitted distribution of all years, also of those with no load.
func (e *Estimate) FitWithZeros() dist.Distribution {
	return e.Fit.Distribution.Intermittent(1 - e.ZeroShare)
}

// WithCOV returns the estimate for another known c.o.v. It passes over no values but those that are censored.
// The options of the estimate must have had a known or a pending c.o.v.
func (e *Estimate) WithCOV(cov float64) (*Estimate, error) {
	other := *e
	other.options.Known.COV = cov
	other.options.IsCOVPending = false
	if err := other.fitWithKnowledge(); err != nil {
		return nil, err
	}
	other.settle()
	return &other, nil
}

// IsCensored reports whether some of the values are only lower bounds.
func (e *Estimate) IsCensored() bool { return e.fitted.IsCensored() }

// K returns the factor kₙ of EN 1990, annex D for a fractile, or NaN if the estimate has none.
func (e *Estimate) K(p float64) float64 {
	if e.prediction.Standard == nil || e.zeros > 0 {
		return math.NaN()
	}
	return math.Abs(e.prediction.Standard.Quantile(p))
}
