// Package evidence is the command fit: from a column of test results, or from pairs of
// tests and predictions, to a variable for a study, with its summary, JSON, workbook and PDF.
package evidence

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// The ways to estimate a distribution's parameters.
const (
	ByMoments    = "moments"
	ByLikelihood = "likelihood"
	ByTail       = "tail"
)

// Options have been checked one by one. A number that is 0 takes its default.
type Options struct {
	// Column is "" for the only one that can be meant. Predicted names that of a model's predictions.
	Column, Predicted string
	// Law is "" for the usual one.
	Law, Method       string
	IsLoad, AreMaxima bool
	Known             fit.Knowledge
	// Share is that of the tail, Target the β of the design value, and Years its reference period for yearly maxima.
	Fractile, Share, Target, Years, BasicCOV float64
}

// A Result has NaN for a number that does not exist.
type Result struct {
	Options
	Source    study.Source
	Values    []float64
	Mean, Std float64
	Warnings  []calibration.Warning

	// DesignFractile is the probability below the design value, and K and KDesign are k_n and k_d,n of annex D.
	DesignFractile, Characteristic, Design, K, KDesign float64
	// IsPredictive is true if those values allow for the size of the sample.
	IsPredictive bool
	Variable     []Key

	// These are for one column. The candidates are by maximum likelihood, the best first.
	Fit        fit.Fit
	Candidates []fit.Fit

	// These are for a model.
	Model       fit.Model
	Predictions []float64
}

// A Key of the variable has a Text or a Number.
type Key struct {
	Name, Text string
	Number     float64
}

// Compute returns [study.Mistakes] for any fault in the data.
func Compute(source study.Source, o Options) (*Result, error) {
	r := &Result{Options: o, Source: source, K: math.NaN(), KDesign: math.NaN()}
	r.IsLoad, r.Method = o.IsLoad || o.AreMaxima, cmp.Or(o.Method, ByMoments)
	r.chooseFractiles()
	headers := []string{o.Column}
	if o.Predicted != "" {
		headers = []string{o.Predicted, o.Column}
	}
	columns, err := table.ReadColumns(source.Path, source.Data, limits.FittedValues, headers...)
	if err != nil {
		return nil, r.mistake(err)
	}
	own := columns[len(columns)-1]
	r.Column, r.Values = own.Header, own.Values
	if r.Mean, r.Std = stat.MeanStdDev(r.Values, nil); o.Predicted != "" {
		err = r.compareModel(own, columns[0])
	} else {
		err = r.fitSample()
	}
	if bad, ok := errors.AsType[*fit.ValueError](err); ok {
		err = own.Blame(bad.Index, bad.Cause)
	}
	if err != nil {
		return nil, r.mistake(err)
	}
	r.doubtValues()
	return r, nil
}

func (r *Result) mistake(err error) error {
	pos := study.Pos{File: r.Source.Path}
	if bad, ok := errors.AsType[*table.Error](err); ok {
		pos.Sheet, pos.Line, pos.Column = bad.Sheet, bad.Line, bad.Column
	}
	return study.Mistakes{{Pos: pos, Message: err.Error()}}
}

func (r *Result) warn(code, format string, args ...any) {
	r.Warnings = append(r.Warnings, calibration.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

// chooseFractiles takes α = 0.8 for a resistance and −0.7 for a load. With no target, a resistance has the 0.1 % of annex D's table.
func (r *Result) chooseFractiles() {
	const usualTarget = 3.8
	switch {
	case r.AreMaxima:
		r.Fractile, r.Years = cmp.Or(r.Fractile, 0.98), cmp.Or(r.Years, 50)
		r.DesignFractile = math.Exp(gauss.LogCDF(0.7*cmp.Or(r.Target, usualTarget)) / r.Years)
	case r.IsLoad:
		r.Fractile, r.DesignFractile = cmp.Or(r.Fractile, 0.95), gauss.CDF(0.7*cmp.Or(r.Target, usualTarget))
	case r.Target != 0:
		r.Fractile, r.DesignFractile = cmp.Or(r.Fractile, 0.05), gauss.CDF(-0.8*r.Target)
	default:
		r.Fractile, r.DesignFractile = cmp.Or(r.Fractile, 0.05), 0.001
	}
	if r.Share = cmp.Or(r.Share, 0.3); r.IsLoad {
		r.Target = cmp.Or(r.Target, usualTarget)
	}
}

// PartialFactor leads from the characteristic to the design value.
func (r *Result) PartialFactor() float64 {
	switch {
	case !(r.Design > 0 && r.Characteristic > 0):
		return math.NaN()
	case r.IsLoad:
		return r.Design / r.Characteristic
	}
	return r.Characteristic / r.Design
}

func (r *Result) doubtValues() {
	if r.Design <= 0 && slices.Min(r.Values) > 0 {
		r.warn("no-design-value", "the design value is not positive, so there is no partial factor; take more tests, a known c.o.v. or a lognormal distribution")
	} else if len(r.Values) < 4 && r.Known.COV == 0 && r.Known.DOF == 0 {
		r.warn("few-values", "annex D gives no design value for fewer than 4 tests unless the c.o.v. is known; the one here follows its formula")
	}
	isCount := len(r.Values) >= 5
	for i, value := range r.Values {
		isCount = isCount && value == r.Values[0]+float64(i)
	}
	if isCount {
		r.warn("suspect-input", "the values under %q go up by one, as the numbers of specimens do; check that this is the right column", r.Column)
	}
	if r.IsLoad != (r.Fractile > 0.5) && r.Fractile != 0.5 {
		r.warn("suspect-input", "the characteristic and the design value lie in opposite tails; --load takes the upper one")
	}
}
