package model

import (
	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/loadcombo"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A VariableSpec makes a random variable's distribution from the numbers of a situation.
type VariableSpec struct {
	marginal.Spec
	Name    study.Value
	Numbers []KeyFormula
	// Parents are the random variables that its numbers depend on.
	Parents    []int
	DependsOnZ bool
	// Fractile is nil unless the characteristic value is a fractile of a formula.
	Fractile *FormulaFractile

	// Period is that of the maximum as it is written, and Interval how often the variable is renewed.
	Period, Interval Duration
	// IsMinimum is true if those speak of its minima instead.
	IsMinimum bool
	// Present, if not nil, is the share of its intervals in which it acts.
	Present *expr.Program
	// Companion, if not nil, is its distribution while another action leads.
	Companion *VariableSpec
	// CorrelationTime, if it is given, makes it a Gaussian process.
	CorrelationTime Duration

	// Origin is nil unless it comes from data. Sample is the group of those that it takes.
	Origin *origin.Data
	Sample *dataset.Sample
	// These are its statistics as written or as fitted, across the situations that share the spec. They are known only
	// in a family that has groups. Bias is the mean over the characteristic value.
	Mean, Bias, COV Span
}

// A KeyFormula gives one number of a variable, such as its mean.
type KeyFormula struct {
	Key        marginal.Key
	Program    *expr.Program
	Pos        study.Pos
	DependsOnZ bool
}

// A Duration is a formula of the parameters times a unit, in years.
type Duration struct {
	Amount *expr.Program // nil if it is not given
	Unit   float64
	Pos    study.Pos
}

// IsGiven reports whether the study gives the duration.
func (d Duration) IsGiven() bool { return d.Amount != nil }

// Or returns the duration in a frame's situation, or so many years if it is not given.
func (d Duration) Or(years float64, f *Frame) float64 {
	if !d.IsGiven() {
		return years
	}
	return d.Unit * f.Eval(d.Amount)
}

// CanLead reports whether it says how it meets other actions, as Turkstra's rule needs.
func (v *VariableSpec) CanLead() bool { return v.Interval.IsGiven() || v.Companion != nil }

// IsProcess reports whether it is a Gaussian process.
func (v *VariableSpec) IsProcess() bool { return v.CorrelationTime.IsGiven() }

// VariesInTime reports whether it takes more than one value during the life.
func (v *VariableSpec) VariesInTime() bool { return v.IsProcess() || v.IsAtExtreme() }

// Action returns the variable, given its distribution as it is written, as one that varies in time.
// That is −X if it is given by its minima, so what comes of the action must go through [VariableSpec.Mirror].
func (v *VariableSpec) Action(written dist.Distribution, f *Frame) loadcombo.Action {
	action := loadcombo.Action{
		Maximum:  v.Mirror(written),
		Period:   v.Period.Or(f.Family.Period.Years, f),
		Interval: v.Interval.Or(0, f),
	}
	if v.Present != nil {
		action.Present = f.Eval(v.Present)
	}
	return action
}

// Over returns the distribution of its extreme over so many years.
func (v *VariableSpec) Over(years float64, written dist.Distribution, f *Frame) dist.Distribution {
	return v.Mirror(v.Action(written, f).Over(years))
}

// OverPeriod returns the distribution that the limit state has: that of the extreme over the reference period.
func (v *VariableSpec) OverPeriod(written dist.Distribution, f *Frame) dist.Distribution {
	return v.Over(f.Family.Period.Years, written, f)
}

// Marginal is OverPeriod, but leaves a constant in the place of a variable that depends on others.
func (v *VariableSpec) Marginal(written dist.Distribution, f *Frame) dist.Distribution {
	if v.Parents != nil {
		return dist.Distribution{}
	}
	return v.OverPeriod(written, f)
}

// A Perturbation changes an assumption about one variable.
type Perturbation struct {
	Variable int
	Kind     PerturbationKind
	// Ratio multiplies what the kind says.
	Ratio float64
}

// A PerturbationKind says what is changed.
type PerturbationKind int

// The characteristic value follows a change of Spread, as if the study had been written so. It is held in the others.
const (
	Spread PerturbationKind = iota // the c.o.v. or the standard deviation as it is written
	Bias                           // the mean, with the spread as it is written held
	Mean                           // the mean, with the standard deviation held
	Std                            // the standard deviation, with the mean held
)

// perturbationOf returns that of a variable of the frame's situation, or nil. A companion has none.
func (f *Frame) perturbationOf(v *VariableSpec) *Perturbation {
	if f.Situation == nil {
		return nil
	}
	if p := f.Situation.Perturbation; p != nil && v == &f.Family.Variables[p.Variable] {
		return p
	}
	return nil
}

// Build returns the distribution as it is written, and leaves its numbers in numbers. For its characteristic value,
// the variables that it depends on must be at their own characteristic values.
func (v *VariableSpec) Build(f *Frame, numbers *marginal.Numbers) (dist.Distribution, error) {
	for _, number := range v.Numbers {
		numbers[number.Key] = f.Eval(number.Program)
		if err := number.Key.Check(numbers[number.Key]); err != nil {
			return dist.Distribution{}, err
		}
	}
	if p := f.perturbationOf(v); p != nil && p.Kind == Spread {
		return v.BuildWithSpread(numbers, p.Ratio)
	}
	return v.Spec.Build(numbers)
}

// perturbed returns a distribution that Build has just made, with any change that holds its characteristic value.
func (v *VariableSpec) perturbed(written dist.Distribution, f *Frame, numbers *marginal.Numbers) dist.Distribution {
	p := f.perturbationOf(v)
	if p == nil {
		return written
	}
	switch p.Kind {
	case Bias:
		return v.Biased(*numbers, p.Ratio)
	case Mean:
		return v.Rescaled(*numbers, p.Ratio, 1)
	case Std:
		return v.Rescaled(*numbers, 1, p.Ratio)
	}
	return written
}
