// Package comparison sets two or more results side by side: their factors, their reliability, and the inputs in
// which they differ.
package comparison

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reports/internal/view"
)

// A Comparison is the results that are compared. Changes in material are measured from the first.
type Comparison []Entry

// An Entry is a result under the name that a comparison shows.
type Entry struct {
	Name   string
	Result *calibration.Result
}

// letter is what the result at an index is called in tables, since the results' own names are long.
func letter(i int) string { return string(rune('A' + i)) }

// A stage is one of the sets of factors that a result may have.
type stage string

const (
	current    stage = "current"
	calibrated stage = "calibrated"
	rounded    stage = "rounded"
)

var stages = [...]stage{current, calibrated, rounded}

// of returns a result's set at this stage, or nil.
func (s stage) of(r *calibration.Result) *calibration.Set {
	switch s {
	case calibrated:
		return r.Calibrated
	case rounded:
		return r.Rounded
	}
	return firstSet(r)
}

// firstSet is the current set. It makes one of the situations of design or analyse, which have none.
func firstSet(r *calibration.Result) *calibration.Set {
	if r.Current != nil {
		return r.Current
	}

	betas := view.TallyOf(r.Situations, view.Beta)
	mean := betas.Mean()
	squares := view.TallyOf(r.Situations, func(s *calibration.Situation) float64 {
		return (s.Beta - mean) * (s.Beta - mean)
	})
	return &calibration.Set{
		Situations: r.Situations,
		Objective:  math.NaN(),
		Material:   math.NaN(),
		Beta:       calibration.Statistics{Mean: mean, Std: math.Sqrt(squares.Mean()), Min: betas.Min, Max: betas.Max},
	}
}

// finalSet is that of a result's last stage.
func finalSet(r *calibration.Result) *calibration.Set {
	return cmp.Or(r.Rounded, r.Calibrated, firstSet(r))
}

// materialAgainstFirst is Σ w z / z₀, with z from a set of the result at an index, and z₀ from the current set of
// the first result. It is NaN unless both size the same structures.
func (c Comparison) materialAgainstFirst(i int, set *calibration.Set) float64 {
	if !c.haveSameStructures(i) {
		return math.NaN()
	}

	base := firstSet(c[0].Result).Situations
	sum := 0.0
	for k := range base {
		s := &set.Situations[k]
		sum += s.Weight * view.Amount(s) / view.Amount(&base[k])
	}
	return sum
}

// materialMeasure names what materialAgainstFirst compares. It may be a stress or a span, of which less means more
// material.
func (c Comparison) materialMeasure() string {
	first := c[0].Result
	hasCost := func(s calibration.Situation) bool { return !math.IsNaN(s.Cost) }
	if slices.ContainsFunc(firstSet(first).Situations, hasCost) {
		return "cost"
	}
	if len(first.Sources) == 0 || !first.Study.Design.Variable.Given() {
		return "z"
	}
	return page.Symbol(first.Study.Design.Variable.Text)
}
