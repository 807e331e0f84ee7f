package search

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// An envelope is a plane that lies above a situation's exp(β/2) throughout a box of factors.
//
// Where the most demanding of several rules governs, the objective has local minima. With the upper envelope in the
// place of a β that is too low it has none of those, and is nowhere higher, so its minimum is a lower bound for the
// box.
//
// The plane is raised until it clears every corner. That covers the inside too, since exp(β/2) is convex in each factor
// by itself for rules that multiply, divide and add them.
type envelope struct {
	height float64   // at the factors 0; infinite if a corner has no answer
	slopes []float64 // by free factor
	gap    float64   // relative, at the corner that lies deepest below it
}

// at stores the envelope's β at the search's present factors, with its slopes.
func (v *envelope) at(s *Search, e *estimate) {
	const unbounded = 100 // a β that no floor and no target reaches
	height := v.height
	for k, i := range s.free {
		height += v.slopes[k] * s.factors[i]
	}
	if !(height > 0 && height < 1e30) {
		e.beta = unbounded
		clear(e.slopes)
		return
	}
	e.beta = 2 * math.Log(height)
	for k, slope := range v.slopes {
		e.slopes[k] = 2 * slope / height
	}
}

// relax returns the objective with the envelopes of a box, and how much each factor's range loosens them.
func (s *Search) relax(lo, hi []float64) (optimum.Relaxation, error) {
	envelopes := make([]envelope, len(s.model.Situations))
	s.place(lo)
	err := s.runner.All(s.ctx, s.stage, func(w *sets.Worker, situation *model.Situation) error {
		envelopes[situation.Index] = s.envelopeOf(w, situation, lo, hi)
		return nil
	})
	looseness := make([]float64, len(lo))
	for _, v := range envelopes {
		for k, slope := range v.slopes {
			looseness[k] += v.gap * math.Abs(slope) * (hi[k] - lo[k])
		}
	}
	evaluate := func(x []float64) (optimum.Point, error) {
		s.envelopes = envelopes
		defer func() { s.envelopes = nil }()
		return s.evaluate(x)
	}
	return optimum.Relaxation{Looseness: looseness, Evaluate: evaluate}, err
}

func (s *Search) envelopeOf(w *sets.Worker, situation *model.Situation, lo, hi []float64) envelope {
	f := situation.Family
	var open []int // the free factors that have a range and may change β
	for k, i := range s.free {
		slot := f.FirstFactor + i
		if lo[k] < hi[k] && (f.EntersBeta(slot) || slices.Contains(f.Design.RuleInputs, slot)) {
			open = append(open, k)
		}
	}
	// The j-th bit of a corner's number says whether the j-th open factor is at its upper end.
	valueAt := func(corner, j int) (value, sign float64) {
		if corner>>j&1 == 1 {
			return hi[open[j]], 1
		}
		return lo[open[j]], -1
	}

	v := envelope{slopes: make([]float64, len(lo))}
	heights := make([]float64, 1<<len(open))
	factors, e := slices.Clone(s.factors), &s.sums[w.Chunk].estimate
	for corner := range heights {
		for j, k := range open {
			factors[s.free[k]], _ = valueAt(corner, j)
		}
		if s.estimate(w, situation, factors, e) != nil {
			return envelope{height: math.Inf(1), slopes: make([]float64, len(lo))}
		}
		heights[corner] = math.Exp(e.beta / 2)
		for j, k := range open { // the slope is the mean difference between the two faces of the box
			_, sign := valueAt(corner, j)
			v.slopes[k] += sign * heights[corner] * 2 / float64(len(heights)) / (hi[k] - lo[k])
		}
	}

	lowest := slices.Min(heights)
	for corner := range heights {
		for j, k := range open {
			value, _ := valueAt(corner, j)
			heights[corner] -= v.slopes[k] * value
		}
	}
	v.height = slices.Max(heights)
	v.gap = (v.height - slices.Min(heights)) / lowest
	return v
}
