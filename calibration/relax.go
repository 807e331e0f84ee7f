package calibration

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/optimum"
)

// A ceiling lies above a situation's exp(β/2) throughout a box of factors. Where the most demanding of several
// rules governs, the objective has local minima. With the ceiling in the place of a β that is too low, it has
// none of those, and is nowhere higher, so its minimum bounds the box.
//
// The ceiling is a plane raised until it clears every corner. That covers the inside too, since exp(β/2) is
// convex in each factor by itself for rules that multiply, divide and add them.
type ceiling struct {
	height float64   // at the factors 0; infinite if a corner has no answer
	slopes []float64 // by free factor
	gap    float64   // relative, at the corner that lies deepest below it
}

// lift replaces a reading by that of the ceiling.
func (c *ceiling) lift(s *search, r *reading) {
	height := c.height
	for k, i := range s.free {
		height += c.slopes[k] * s.values[i]
	}
	if clear(r.slopes); !(height > 0 && height < 1e30) {
		r.beta = 100
		return
	}
	r.beta = 2 * math.Log(height)
	for k, slope := range c.slopes {
		r.slopes[k] = 2 * slope / height
	}
}

// reads reports whether a factor may change the β of a plan's situations.
func (p *plan) reads(factor int) bool {
	slot := p.factorSlot + factor
	return slices.Contains(p.limitInputs, slot) || slices.Contains(p.ruleInputs, slot)
}

// relax returns the objective with ceilings for a box, and the factor whose range loosens them most.
func (s *search) relax(lo, hi []float64) (optimum.Relaxation, error) {
	ceilings := make([]ceiling, len(s.situations))
	s.place(lo)
	err := s.sweep(s.stage, nil, s.values, func(b *bench, chunk, i int) error {
		ceilings[i] = s.ceilingOf(b, i, lo, hi, &s.sums[chunk].reading)
		return nil
	})
	looseness := make([]float64, len(lo))
	for _, c := range ceilings {
		for k, slope := range c.slopes {
			looseness[k] += c.gap * math.Abs(slope) * (hi[k] - lo[k])
		}
	}
	return optimum.Relaxation{Looseness: looseness, Evaluate: func(x []float64) (optimum.Point, error) {
		s.ceilings = ceilings
		defer func() { s.ceilings = nil }()
		return s.evaluate(x)
	}}, err
}

func (s *search) ceilingOf(b *bench, index int, lo, hi []float64, r *reading) ceiling {
	c := ceiling{slopes: make([]float64, len(lo))}
	var open []int
	for k, i := range s.free {
		if lo[k] < hi[k] && b.reads(i) {
			open = append(open, k)
		}
	}
	heights := make([]float64, 1<<len(open))
	at := func(corner, j int) float64 { return [2][]float64{lo, hi}[corner>>j&1][open[j]] }
	for corner := range heights {
		for j, k := range open {
			b.frame[b.factorSlot+s.free[k]] = at(corner, j)
		}
		if s.measure(b, index, r) != nil {
			return ceiling{height: math.Inf(1), slopes: make([]float64, len(lo))}
		}
		heights[corner] = math.Exp(r.beta / 2)
		for j, k := range open {
			c.slopes[k] += float64(2*(corner>>j&1)-1) * heights[corner] * 2 / float64(len(heights)) / (hi[k] - lo[k])
		}
	}
	lowest := slices.Min(heights)
	for corner := range heights {
		for j, k := range open {
			heights[corner] -= c.slopes[k] * at(corner, j)
		}
	}
	c.height = slices.Max(heights)
	c.gap = (c.height - slices.Min(heights)) / lowest
	return c
}
