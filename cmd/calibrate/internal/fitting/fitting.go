// Package fitting serves calibrate fit. It turns a column of test results, or pairs of tests and
// predictions, into a characteristic value, a design value and a variable for a study:
//
//  1. Choose the two fractiles, and read the columns ([Compute]).
//  2. Fit a distribution to a sample by EN 1990:2002, D.7 (sample.go),
//     or judge a resistance model against its tests by D.8 (model.go).
//  3. Warn about values and fits that look wrong (warnings.go).
//  4. Write the summary, the workbook and the PDF (report.go), and the JSON (json.go).
//
// The statistics themselves are in the package reliability/fit.
package fitting

import (
	"cmp"
	"errors"
	"math"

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

// The standard sensitivity factors of EN 1990:2002, C.7. A design value is the fractile Φ(−αβ).
const (
	alphaResistance = 0.8
	alphaLoad       = -0.7
)

// The defaults of the options.
const (
	defaultTarget    = 3.8
	defaultYears     = 50
	defaultTailShare = 0.3

	resistanceFractile = 0.05
	loadFractile       = 0.95
	maximaFractile     = 0.98
	// annexDDesignFractile is the probability on which table D2 of EN 1990:2002 rests.
	annexDDesignFractile = 0.001
)

// Options say what to fit, and how. They have been checked one by one. A number that is 0 takes its default.
type Options struct {
	Column    string // the header of the tests, or "" for the only column that can be meant
	Predicted string // the header of a model's predictions, or "" to fit a sample
	Law       string // the distribution, or "" for the usual one
	Method    string // "" is ByMoments

	IsLoad    bool          // the upper tail matters, not the lower
	AreMaxima bool          // the values are a load's yearly maxima
	Known     fit.Knowledge // a known c.o.v., or a prior

	Fractile float64 // the probability below the characteristic value
	Share    float64 // of the values, in the tail that ByTail fits
	Target   float64 // the β of the design value
	Years    float64 // the reference period of that β, for yearly maxima
	BasicCOV float64 // the c.o.v. that the basic variables give a prediction
}

// A Result is a fitted sample or a judged model. It has NaN for a number that does not exist.
type Result struct {
	Options   // with the defaults filled in
	Source    study.Source
	Values    []float64
	Mean, Std float64 // of the values, or for a model of test over prediction
	Warnings  []calibration.Warning

	Characteristic float64
	Design         float64
	DesignFractile float64 // the probability below the design value
	K, KDesign     float64 // k_n and k_d,n of annex D
	IsPredictive   bool    // whether the two values allow for the size of the sample
	Variable       []Key   // as a study would give it

	// These are for a sample. The candidates are by maximum likelihood, the best first.
	Fit        fit.Fit
	Candidates []fit.Fit

	// These are for a model.
	Model       fit.Model
	Predictions []float64
}

// A Key is one key of the fitted variable, such as dist or mean. It has a Text or a Number.
type Key struct {
	Name, Text string
	Number     float64
}

// Compute fits the data of a CSV file or a workbook. It returns [study.Mistakes] for any fault in the data.
func Compute(source study.Source, o Options) (*Result, error) {
	r := &Result{Options: o, Source: source, K: math.NaN(), KDesign: math.NaN()}
	r.IsLoad = o.IsLoad || o.AreMaxima
	r.Method = cmp.Or(o.Method, ByMoments)
	r.Share = cmp.Or(o.Share, defaultTailShare)
	r.chooseFractiles()

	headers := []string{o.Column}
	if o.Predicted != "" {
		headers = []string{o.Predicted, o.Column}
	}
	columns, err := table.ReadColumns(source.Path, source.Data, limits.FittedValues, headers...)
	if err != nil {
		return nil, r.mistake(err)
	}
	tested := columns[len(columns)-1]
	r.Column = tested.Header
	r.Values = tested.Values
	r.Mean, r.Std = stat.MeanStdDev(r.Values, nil)

	if o.Predicted != "" {
		err = r.compareModel(tested, columns[0])
	} else {
		err = r.fitSample()
	}
	if bad, ok := errors.AsType[*fit.ValueError](err); ok {
		err = tested.Blame(bad.Index, bad.Cause)
	}
	if err != nil {
		return nil, r.mistake(err)
	}

	r.checkValues()
	return r, nil
}

// mistake gives an error the position of its cell, or else that of the file.
func (r *Result) mistake(err error) error {
	pos := study.Pos{File: r.Source.Path}
	if bad, ok := errors.AsType[*table.Error](err); ok {
		pos.Sheet = bad.Sheet
		pos.Line = bad.Line
		pos.Column = bad.Column
	}
	return study.Mistakes{{Pos: pos, Message: err.Error()}}
}

// chooseFractiles sets the probabilities below the characteristic and the design value.
func (r *Result) chooseFractiles() {
	if r.IsLoad {
		r.Target = cmp.Or(r.Target, defaultTarget)
	}

	switch {
	case r.AreMaxima:
		// With independent years, F_n = F_1ⁿ, so the yearly fractile is Φ(−αβ)^(1/n).
		r.Fractile = cmp.Or(r.Fractile, maximaFractile)
		r.Years = cmp.Or(r.Years, defaultYears)
		r.DesignFractile = math.Exp(gauss.LogCDF(-alphaLoad*r.Target) / r.Years)
	case r.IsLoad:
		r.Fractile = cmp.Or(r.Fractile, loadFractile)
		r.DesignFractile = gauss.CDF(-alphaLoad * r.Target)
	case r.Target != 0:
		r.Fractile = cmp.Or(r.Fractile, resistanceFractile)
		r.DesignFractile = gauss.CDF(-alphaResistance * r.Target)
	default:
		r.Fractile = cmp.Or(r.Fractile, resistanceFractile)
		r.DesignFractile = annexDDesignFractile
	}
}

// PartialFactor leads from the characteristic to the design value. It is NaN unless both are positive.
func (r *Result) PartialFactor() float64 {
	switch {
	case !(r.Design > 0 && r.Characteristic > 0):
		return math.NaN()
	case r.IsLoad:
		return r.Design / r.Characteristic
	}
	return r.Characteristic / r.Design
}

// isModel reports whether tests were compared with predictions.
func (r *Result) isModel() bool {
	return r.Predictions != nil
}

// hasKnowledge reports whether a known c.o.v. or a prior was given.
func (r *Result) hasKnowledge() bool {
	return r.Known != fit.Knowledge{}
}
