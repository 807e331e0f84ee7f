package search

import (
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
)

// A correction takes a situation's proxy β to an estimate of its verified β.
type correction struct {
	assess.Correction
	// byFactors, if not nil, corrects the gradient too: it has the slopes of β − proxy by the free factors, at their
	// values in origin.
	byFactors, origin []float64
}

// noCorrection is for a proxy that is β.
var noCorrection = correction{Correction: assess.Correction{Slope: 1}}

func (s *Search) hasCompounds() bool { return s.model.Has((*model.CompiledFamily).IsCompound) }

func (s *Search) precision() assess.Precision {
	return assess.PrecisionOf(s.model.Method.Name, s.hasCompounds())
}

// startCorrections draws each line through the situation's current β, unless every proxy is β.
func (s *Search) startCorrections() error {
	if s.model.Method.Name == model.FORM && !s.hasCompounds() {
		return nil
	}
	var withoutProxy []int
	s.corrections = make([]correction, len(s.current.Outcomes))
	for i, o := range s.current.Outcomes {
		line := assess.Correction{Proxy: o.Proxy(), Beta: o.Beta, Slope: 1}
		if math.IsNaN(float64(line.Proxy)) {
			line.Proxy = assess.ProxyOfSize(o.Z)
			line.IsOfSize = true
			withoutProxy = append(withoutProxy, i)
		}
		s.corrections[i].Correction = line
	}
	return s.runner.Some(s.ctx, "probing β(z)", withoutProxy, s.probeSlope)
}

// probeSlope gives a line in ln z the slope of its chord to a slightly smaller size.
func (s *Search) probeSlope(w *sets.Worker, situation *model.Situation) error {
	const ratio = 0.95
	f := situation.Family
	o := s.current.Outcomes[situation.Index]
	line := &s.corrections[situation.Index]
	if !f.IsSized || len(f.SizeNames) > 1 || !model.IsFinite(float64(line.Proxy)) || f.FreeFactorEntersBeta() {
		return errors.New("FORM finds no design point, so the factors can be calibrated only through one design " +
			"variable that is not 0")
	}
	probe, err := w.Assessor.Assess(s.ctx, o.Case.WithSize(0, ratio*o.Z))
	line.Slope = (probe.Beta - line.Beta) / float64(assess.ProxyOfSize(ratio*o.Z)-line.Proxy)
	return err
}

// correct draws each line through its situation's β in a set.
func (s *Search) correct(set *sets.Set) error {
	for i := range s.corrections {
		line, o := &s.corrections[i], set.Outcomes[i]
		proxy := o.Proxy()
		if line.IsOfSize {
			proxy = assess.ProxyOfSize(o.Z)
		}
		line.MoveTo(proxy, o.Beta, assess.PrecisionOf(s.model.Method.Name, o.Case.Family().IsCompound()))
	}
	return s.correctGradients(s.freeIn(set))
}

// leavesItsLine is true where a free factor changes β in another way than z does, so that no line in the proxy can
// follow both.
func leavesItsLine(f *model.CompiledFamily) bool { return f.IsCompound() && f.FreeFactorEntersBeta() }

// correctGradients gives such situations the slopes of FORM's β at x, from central differences.
func (s *Search) correctGradients(x []float64) error {
	const step = 0.005 // of a factor's range
	places := s.model.SituationsWith(func(f *model.CompiledFamily) bool {
		return leavesItsLine(f) && !f.IsSizedBySections()
	})
	if places == nil {
		return nil
	}
	for _, i := range places {
		line := &s.corrections[i]
		line.Slope = 1
		line.byFactors = make([]float64, len(x))
		line.origin = slices.Clone(x)
	}

	byFORM := s.runner.Quietly(s.model.WithMethod(model.FORM))
	for k, factor := range s.free {
		lo := max(x[k]-step*s.width(k), s.problem.Lo[k])
		hi := min(x[k]+step*s.width(k), s.problem.Hi[k])
		for _, end := range [...]struct{ value, sign float64 }{{lo, -1}, {hi, 1}} {
			s.place(x)
			s.factors[factor] = end.value
			err := byFORM.Some(s.ctx, "", places, func(w *sets.Worker, situation *model.Situation) error {
				o, err := w.Check(s.ctx, situation, s.factors)
				if err == nil {
					s.corrections[situation.Index].byFactors[k] += end.sign * (o.Beta - float64(o.Proxy())) / (hi - lo)
				}
				return err
			})
			if err != nil {
				return s.atFactors(err)
			}
		}
	}
	return nil
}
