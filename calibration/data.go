package calibration

import (
	"errors"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// compileData gives a variable the predictive distribution of its test results, and reports whether it could.
func (s *scope) compileData(r *recipe, v study.Variable, law *marginal.Law, given marginal.Set) bool {
	if v.Data.Values == nil {
		return false // which reading has reported
	}
	var prior fit.Knowledge
	var err error
	if v.Prior != nil {
		numbers := map[string]float64{}
		for _, e := range v.Prior {
			numbers[e.Name.Text] = s.number(e.Value, "the "+e.Name.Text+" of a prior")
		}
		if prior, err = marginal.Prior(numbers); err != nil {
			s.fail(v.Prior[0].Value.Pos, "the variable %s: %v", v.Name.Text, err)
			return false
		}
	}
	if r.Spec, err = law.FromData(given, v.Data.Values, prior); err == nil {
		return true
	}
	pos := r.blamed(err)
	if bad, ok := errors.AsType[*fit.ValueError](err); ok {
		pos = v.Data.Places[bad.Index]
	}
	s.fail(pos, "the variable %s: %v", v.Name.Text, err)
	return false
}
