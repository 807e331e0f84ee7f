package calibration

import (
	"fmt"
	"math"
	"slices"
)

// mostRounds bounds how often a costly method is run in one search.
const mostRounds = 12

// A correction is a situation's β by a costly method, as a straight line in the
// first-order index. A search steers by the line, and redraws it where it arrives.
type correction struct {
	index, beta, slope float64
	// isBlind is true where FORM has no answer, so that ln z stands in for its index.
	isBlind bool
	// isBorrowed is true while the line is that of another model, so that no chord leads from it.
	isBorrowed bool
	// tilts, if not nil, are the slopes of β − index by the free factors, at their values in origin.
	tilts, origin []float64
}

func blindIndex(z float64) float64 { return math.Log(math.Abs(z)) }

func (c correction) at(index float64) float64 { return c.beta + c.slope*(index-c.index) }

func (c *correction) moveTo(index, beta float64, p precision) {
	slope := (beta - c.beta) / (index - c.index)
	switch {
	case c.isBorrowed || !isFinite(slope):
	case math.Abs(beta-c.beta) > p.chord && (slope > 0 || c.isBlind):
		c.slope = slope
	case math.Abs(c.at(index)-c.beta) > 2*p.chord && !c.isBlind: // a line that is too steep makes every later chord too short
		c.slope = max(slope, c.slope/4)
	}
	c.index, c.beta, c.isBorrowed = index, beta, false
}

// A precision is in β. A search is done within settled, and its last round may end within
// enough. A difference above chord is clear of the method's noise, so that it gives a slope.
type precision struct{ settled, enough, chord float64 }

func (b *bench) precision() precision { return b.model.precision(b.isCompound()) }

func (m *model) precision(isCompound bool) precision {
	switch {
	case m.method == integralMethod:
		return precision{0.001, 0.004, 0.1}
	case isCompound:
		return precision{1e-4, 1e-3, 0.02}
	}
	return precision{1e-6, 1e-4, 1e-5}
}

func (m *model) hasCompounds() bool { return m.hasPlan((*plan).isCompound) }

func (s *search) startCorrections(current *Set) error {
	if s.method == formMethod && !s.hasCompounds() {
		return nil
	}
	var blind []int
	for i := range current.Situations {
		c := &current.Situations[i]
		line := correction{index: c.index, beta: c.Beta, slope: 1}
		if math.IsNaN(c.index) {
			line, blind = correction{index: blindIndex(c.Z), beta: c.Beta, isBlind: true}, append(blind, i)
		}
		s.corrections = append(s.corrections, line)
	}
	if blind == nil {
		return nil
	}
	return s.sweep("probing β(z)", blind, s.currentFactors(), func(b *bench, _, i int) error {
		line, z := &s.corrections[i], 0.95*current.Situations[i].Z
		if !b.isSized || len(b.designNames) > 1 || !isFinite(line.index) || s.entersLimitState(b.plan) {
			return fmt.Errorf("FORM finds no design point, so the factors can be calibrated only through one design variable that is not 0")
		}
		var probe Situation
		err := b.setZ(z)
		if err == nil {
			err = b.analyseAsSized(&probe)
		}
		line.slope = (probe.Beta - line.beta) / (blindIndex(z) - line.index)
		return b.atZ(err)
	})
}

// updateCorrections draws each line through its situation's β in the set, and reports whether there are any lines.
func (s *search) updateCorrections(set *Set) (precision, bool) {
	for i := range s.corrections {
		line, at := &s.corrections[i], &set.Situations[i]
		index := at.index
		if line.isBlind {
			index = blindIndex(at.Z)
		}
		line.moveTo(index, at.Beta, s.precision(s.situations[i].plan.isCompound()))
	}
	return s.precision(s.hasCompounds()), s.corrections != nil
}

// leavesItsLine is true where a free factor changes β in another way than z does, so that no line in the index can follow both.
func (s *search) leavesItsLine(p *plan) bool { return p.isCompound() && s.entersLimitState(p) }

// tiltCorrections gives such situations the slopes of FORM's β at x, from differences.
func (s *search) tiltCorrections(x []float64) error {
	const step = 0.005 // of a factor's range
	chosen := s.placesWith(func(p *plan) bool { return s.leavesItsLine(p) && p.sections == nil })
	if len(chosen) == 0 {
		return nil
	}
	for _, i := range chosen {
		s.corrections[i].slope, s.corrections[i].tilts, s.corrections[i].origin = 1, make([]float64, len(x)), slices.Clone(x)
	}
	byFORM := s.fork()
	byFORM.method = formMethod
	for k, free := range s.free {
		lo, hi := max(x[k]-step*(s.Hi[k]-s.Lo[k]), s.Lo[k]), min(x[k]+step*(s.Hi[k]-s.Lo[k]), s.Hi[k])
		for _, end := range [...][2]float64{{lo, -1}, {hi, 1}} {
			s.place(x)
			s.values[free] = end[0]
			if err := byFORM.sweep("", chosen, s.values, func(b *bench, _, i int) error {
				out := Situation{Target: b.target, leader: allAtMaximum}
				err := b.check(&out)
				s.corrections[i].tilts[k] += end[1] * (out.Beta - out.index) / (hi - lo)
				return err
			}); err != nil {
				return s.atFactors(err)
			}
		}
	}
	return nil
}
