package trials

import (
	"errors"
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/study"
)

// tryVariant calibrates the study afresh with each variation at a value.
func (t *trier) tryVariant(variations []variation, values []float64) (Trial, error) {
	variant, err := t.plan.variant(t.ctx, variations, values)
	if err != nil {
		return Trial{}, err
	}
	set, err := t.calibrate(variant, nil)
	if _, isClash := errors.AsType[study.Mistakes](err); isClash { // a factor is held where the constraints forbid it
		err = fmt.Errorf("%w: %s", sets.ErrNoAnswer, err.Error())
	}
	trial, err := t.trialOf(values[0], set, err)
	t.noteLimits(&trial, variations[0].name.Text)
	return trial, err
}

func (t *trier) sweep() error {
	v := t.plan.swept
	t.Swept = v.name.Text
	for i, value := range v.values {
		t.base.Runner.Report("sweeping "+t.Swept, i, len(v.values))
		trial, err := t.tryVariant([]variation{v}, []float64{value})
		if err != nil {
			return err
		}
		if trial.Failure != "" {
			t.Warnings.Add("no-trial", "there is no calibration at some values of %s, which are left out", t.Swept)
		}
		t.Sweep = append(t.Sweep, trial)
	}
	return nil
}

// tryRanges calibrates at each end of each range, and then at their corners.
func (t *trier) tryRanges() error {
	ranges := t.plan.ranges
	if len(ranges) == 0 {
		return nil
	}
	t.Lowest = slices.Clone(t.calibrated.Factors)
	t.Highest = slices.Clone(t.calibrated.Factors)
	for i, v := range ranges {
		t.base.Runner.Report("trying the ranges", i, len(ranges))
		low, err := t.tryEnds([]variation{v}, []int{0})
		if err != nil {
			return err
		}
		high, err := t.tryEnds([]variation{v}, []int{1})
		if err != nil {
			return err
		}
		t.Ranges = append(t.Ranges, t.withMove(Assumption{Kind: "range", Name: v.name.Text, Low: low, High: high}))
	}

	corners := cornersOf(t.Ranges)
	for i, corner := range corners {
		t.base.Runner.Report("trying the ranges together", i, len(corners))
		if _, err := t.tryEnds(ranges, corner); err != nil {
			return err
		}
	}
	t.rank(t.Ranges)
	return nil
}

// tryEnds takes 0 for the lower end of a range and 1 for the upper. It widens the factors' intervals to the trial.
func (t *trier) tryEnds(ranges []variation, ends []int) (Trial, error) {
	values := make([]float64, len(ranges))
	for k, v := range ranges {
		values[k] = v.values[ends[k]]
	}
	trial, err := t.tryVariant(ranges, values)
	for i, value := range trial.Factors {
		t.Lowest[i] = min(t.Lowest[i], value)
		t.Highest[i] = max(t.Highest[i], value)
	}
	if trial.Failure != "" {
		t.Warnings.Add("no-trial", "there is no calibration at some ends of the ranges, "+
			"so the factors' intervals may be too narrow")
	}
	return trial, err
}

// cornersOf returns all corners of a few ranges. Of many, it returns for each factor the two in which all push it the
// same way.
func cornersOf(ranges []Assumption) (corners [][]int) {
	const few = 5
	add := func(isUpper func(k int) bool) {
		corner := make([]int, len(ranges))
		for k := range corner {
			if isUpper(k) {
				corner[k] = 1
			}
		}
		if !slices.ContainsFunc(corners, func(other []int) bool { return slices.Equal(other, corner) }) {
			corners = append(corners, corner)
		}
	}
	switch {
	case len(ranges) == 1: // whose ends have been tried
	case len(ranges) <= few:
		for bits := range 1 << len(ranges) {
			add(func(k int) bool { return bits>>k&1 == 1 })
		}
	default:
		for _, a := range ranges {
			for _, name := range a.Low.Names {
				rises := func(k int) bool {
					return valueOf(ranges[k].High.Brief, name) > valueOf(ranges[k].Low.Brief, name)
				}
				add(rises)
				add(func(k int) bool { return !rises(k) })
			}
		}
	}
	return corners
}
