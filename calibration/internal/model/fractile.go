package model

import (
	"errors"
	"reflect"
	"slices"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/prob/fractile"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A FormulaFractile defines a characteristic value as a fractile of a formula of variables over a basic period.
type FormulaFractile struct {
	Formula, Fractile *expr.Program
	Period            Duration
	Variables         []int
	Pos               study.Pos
}

// CharacteristicIncludes reports whether its characteristic value is that of a formula which has a variable.
func (v *VariableSpec) CharacteristicIncludes(variable int) bool {
	return v.Fractile != nil && slices.Contains(v.Fractile.Variables, variable)
}

// CharacteristicValue returns X_k, given the distribution that [VariableSpec.Build] has just made from numbers.
func (v *VariableSpec) CharacteristicValue(written dist.Distribution, f *Frame, n *marginal.Numbers) (float64, error) {
	if v.Fractile == nil {
		return v.Characteristic(written, n), nil
	}
	return v.Fractile.value(f)
}

func (c *FormulaFractile) value(f *Frame) (float64, error) {
	probability := f.Eval(c.Fractile)
	if err := marginal.Fractile.Check(probability); err != nil {
		return 0, err
	}
	years := c.Period.Or(1, f)
	if !(years > 0) {
		return 0, errors.New("its period must be longer than 0")
	}

	var marginals []dist.Distribution
	for _, i := range c.Variables {
		v := &f.Family.Variables[i]
		d, err := v.Build(f, &marginal.Numbers{})
		if err != nil {
			return 0, err
		}
		if c.Period.IsGiven() && (v.Period.IsGiven() || v.Interval.IsGiven()) {
			d = v.Over(years, d, f)
		}
		marginals = append(marginals, d)
	}

	return c.integrate(f, probability, marginals)
}

// A solvedFractile is a fractile of a formula, with all that it depends on.
type solvedFractile struct {
	numbers   []float64 // the probability, and the formula's inputs that are not its variables
	marginals []dist.Distribution
	value     float64
}

// integrate spares the integral if it is the same as the frame's last, as it is where only other variables differ.
func (c *FormulaFractile) integrate(f *Frame, probability float64, marginals []dist.Distribution) (float64, error) {
	numbers := []float64{probability}
	for _, slot := range c.Formula.Inputs() {
		if !slices.Contains(c.Variables, slot) {
			numbers = append(numbers, f.Inputs[slot])
		}
	}
	if last := f.fractiles[c]; slices.Equal(last.numbers, numbers) && reflect.DeepEqual(last.marginals, marginals) {
		return last.value, nil
	}

	inputs, scratch := slices.Clone(f.Inputs), f.Scratch(c.Formula)
	value, err := fractile.Of(len(marginals), probability, func(u []float64) float64 {
		for k, i := range c.Variables {
			inputs[i], _ = marginals[k].FromNormal(u[k])
		}
		return c.Formula.Eval(inputs, scratch)
	})
	if err != nil {
		return 0, err
	}
	if f.fractiles == nil {
		f.fractiles = map[*FormulaFractile]solvedFractile{}
	}
	f.fractiles[c] = solvedFractile{numbers: numbers, marginals: marginals, value: value}
	return value, nil
}
