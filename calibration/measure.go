package calibration

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A reading is one situation's β and material, with their derivatives by the free factors.
type reading struct {
	beta, amount         float64
	slopes, amountSlopes []float64
}

func newReading(n int) reading {
	return reading{slopes: make([]float64, n), amountSlopes: make([]float64, n)}
}

// A trail is what a search remembers of a situation, so that the next answer takes few steps.
type trail struct {
	z     float64   // 0 if all of its range has to be searched
	sizes []float64 // of several design variables
	u     []float64 // nil if the answer may jump, so that it has to be searched for each time
	curve
	bySection []*sectionBeta // nil where it is not known
}

// A sectionBeta is a section's β by the study's method, or the reason that it has none.
type sectionBeta struct {
	beta float64
	err  error
}

// entersLimitState reports whether a free factor does.
func (m *model) entersLimitState(p *plan) bool {
	return slices.ContainsFunc(p.limitInputs, func(slot int) bool {
		return slot >= p.factorSlot && slot < p.parameterSlot && m.factors[slot-p.factorSlot].IsFree()
	})
}

// measure takes a reading, with dβ/dγ = (dβ/dz)(dz/dγ) + (∂g/∂γ)/|∇g|.
func (s *search) measure(b *bench, index int, r *reading) (err error) {
	clear(r.slopes)
	clear(r.amountSlopes)
	line := correction{slope: 1}
	if s.corrections != nil {
		line = s.corrections[index]
	}
	switch t := &s.trails[index]; {
	case b.isSized && b.sections != nil && !s.entersLimitState(b.plan):
		return s.lookUpSection(b, t, r)
	case b.isSized && b.sections != nil:
		err = s.measureSection(b, r)
	case b.isSized && b.ranges != nil:
		err = s.measureSeveral(b, t, r)
	default:
		err = s.measureOne(b, t, line, r)
	}
	if err != nil {
		return err
	}
	r.beta = line.at(r.beta)
	floats.Scale(line.slope, r.slopes)
	for k, tilt := range line.tilts {
		r.beta, r.slopes[k] = r.beta+tilt*(b.frame[b.factorSlot+s.free[k]]-line.origin[k]), r.slopes[k]+tilt
	}
	for k := range r.slopes {
		if !isFinite(r.slopes[k]) {
			return b.atZ(fmt.Errorf("β has no finite derivative by %s", s.factors[s.free[k]].Name))
		}
	}
	return nil
}

// addFree adds a multiple of the free factors' part of a vector over all factors.
func (s *search) addFree(sum []float64, multiple float64, byFactors []float64) {
	for k, i := range s.free {
		sum[k] += multiple * byFactors[i]
	}
}

func (s *search) measureOne(b *bench, t *trail, line correction, r *reading) error {
	var zByFactors []float64
	if b.isSized {
		size, err := b.size(t.z)
		if err != nil {
			return err
		}
		if t.u != nil && !size.hasBreaks {
			t.z = size.z
		}
		zByFactors = b.zByFactors(size)
		r.amount = b.amount()
		s.addFree(r.amountSlopes, b.amountBySize(0), zByFactors)
	}
	z, byZ, isKnown := b.frame[b.zSlot], 0.0, false
	if line.isBlind {
		r.beta, byZ, isKnown = blindIndex(z), 1/z, true
	} else if s.onCurves && t.anchor > 0 {
		r.beta, byZ, isKnown = b.onCurve(t, z)
	}
	if !isKnown {
		solution, err := b.followLeaders(t.u)
		if err != nil {
			return b.atZ(err)
		}
		r.beta, byZ = solution.index, b.indexByZ(solution)
		s.addFree(r.slopes, 1, b.byFactors)
	}
	if b.isSized {
		s.addFree(r.slopes, byZ, zByFactors)
	}
	return nil
}

func (s *search) measureSeveral(b *bench, t *trail, r *reading) error {
	if _, err := b.sizeByCost(t.sizes); err != nil {
		return err
	}
	if t.u != nil {
		t.sizes = b.cheapest.X
	}
	bySizes, err := b.sizesByFactors(s.free)
	if err != nil {
		return err
	}
	solution, err := b.followLeaders(t.u)
	if err != nil {
		return b.atZ(err)
	}
	r.beta, r.amount = solution.index, b.amount()
	for k, byFactors := range bySizes {
		floats.AddScaled(r.amountSlopes, b.amountBySize(k), byFactors)
		floats.AddScaled(r.slopes, b.indexBySize(solution, b.zSlot+k), byFactors)
	}
	s.addFree(r.slopes, 1, b.byFactors)
	return nil
}

// lookUpSection needs no correction, since each section has one β whatever the factors.
func (s *search) lookUpSection(b *bench, t *trail, r *reading) error {
	size, err := b.chooseSection()
	if err != nil {
		return err
	}
	if r.amount = b.amount(); t.bySection == nil {
		t.bySection = make([]*sectionBeta, len(b.sections))
	}
	if t.bySection[size.section] == nil {
		out := Situation{Target: b.target, leader: allAtMaximum}
		err := b.analyseAsSized(&out)
		t.bySection[size.section] = &sectionBeta{out.Beta, err}
	}
	r.beta = t.bySection[size.section].beta
	return t.bySection[size.section].err
}

func (s *search) measureSection(b *bench, r *reading) error {
	if _, err := b.chooseSection(); err != nil {
		return err
	}
	solution, err := b.followLeaders(nil)
	r.beta, r.amount = solution.index, b.amount()
	return b.atZ(err)
}

// readAll returns the β and the material of every situation under some factors.
func (s *search) readAll(factors []float64) (betas, amounts []float64, err error) {
	betas, amounts = make([]float64, len(s.situations)), make([]float64, len(s.situations))
	return betas, amounts, s.sweep(s.stage, nil, factors, func(b *bench, chunk, i int) error {
		r := &s.sums[chunk].reading
		err := s.measure(b, i, r)
		betas[i], amounts[i] = r.beta, r.amount
		return err
	})
}

func (s *search) betasAt(x []float64) ([]float64, error) {
	s.place(x)
	betas, _, err := s.readAll(s.values)
	return betas, s.atFactors(err)
}

func rootMeanSquare(a, b []float64) float64 {
	return floats.Distance(a, b, 2) / math.Sqrt(float64(len(a)))
}
