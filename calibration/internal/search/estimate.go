package search

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/calibration/internal/sets"
	"github.com/codecalibration/calibrate/calibration/internal/sizing"
	"github.com/codecalibration/calibrate/internal/num/quick"
)

// An estimate is one situation's β and material as the search takes them, with their derivatives by the free factors.
type estimate struct {
	beta, material         float64
	slopes, materialSlopes []float64
}

func newEstimate(freeFactors int) estimate {
	return estimate{slopes: make([]float64, freeFactors), materialSlopes: make([]float64, freeFactors)}
}

// A memory is what the search keeps of a situation, so that its next estimate takes few steps.
type memory struct {
	sizes     []float64 // nil if all of their ranges have to be searched
	warm      assess.WarmStart
	bySection []*sectionBeta // nil where it is not known
}

// A sectionBeta is a section's verified β, or the reason that it has none.
type sectionBeta struct {
	beta float64
	err  error
}

// forget makes every later estimate search from many starts.
func (s *Search) forget() {
	for i := range s.memories {
		s.memories[i].sizes = nil
		s.memories[i].warm.Forget()
	}
}

// adoptGrids lets the estimates follow each life as its assessment in a set did, and reports whether that changes any.
func (s *Search) adoptGrids(set *sets.Set) (hasChanged bool) {
	for i, o := range set.Outcomes {
		hasChanged = s.memories[i].warm.Adopt(&o.Assessment) || hasChanged
	}
	return hasChanged
}

// estimate fills in e for a situation under some factors, by the chain rule dβ/dγ = Σ (∂β/∂z)·(dz/dγ) + ∂β/∂γ.
func (s *Search) estimate(w *sets.Worker, situation *model.Situation, factors []float64, e *estimate) error {
	f, memory := situation.Family, &s.memories[situation.Index]
	c := assess.Case{Situation: situation, Factors: factors}
	sized, err := s.size(w, c, e)
	if err != nil {
		return err
	}
	c.Sizes = sized.Sizes
	clear(e.slopes)
	if f.IsSizedBySections() && !f.FreeFactorEntersBeta() {
		e.beta, err = s.betaOfSection(w, c, memory, sized.Section)
		return err
	}

	line := &noCorrection
	if s.corrections != nil {
		line = &s.corrections[situation.Index]
	}
	proxy, err := s.proxyOf(w, c, memory, line)
	if err != nil {
		return c.AtZ(err)
	}
	if !f.IsSizedBySections() { // among which the search takes no derivatives
		s.applyChainRule(proxy, sized, e.slopes)
	}
	s.applyCorrection(line, proxy.Beta, factors, e)
	if k := slices.IndexFunc(e.slopes, func(slope float64) bool { return !model.IsFinite(slope) }); k >= 0 {
		return c.AtZ(fmt.Errorf("β has no finite derivative by %s", s.nameOf(k)))
	}
	return nil
}

// notSized is the response of a situation that has no rules.
var notSized sizing.Response

// size fills in the material of e.
func (s *Search) size(w *sets.Worker, c assess.Case, e *estimate) (*sizing.Response, error) {
	if !c.Family().IsSized {
		e.material = 0
		clear(e.materialSlopes)
		return &notSized, nil
	}
	memory := &s.memories[c.Situation.Index]
	sized, err := w.Sizer.Respond(c.Situation, c.Factors, s.free, memory.sizes)
	if err != nil {
		return nil, err
	}
	if sized.CanBeFollowed && memory.warm.FollowsPoints() {
		memory.sizes = append(memory.sizes[:0], sized.Sizes...)
	}
	e.material = sized.Material
	copy(e.materialSlopes, sized.MaterialByFactors)
	return sized, nil
}

// betaOfSection needs no proxy, since a section has one β whatever the factors.
func (s *Search) betaOfSection(w *sets.Worker, c assess.Case, memory *memory, section int) (float64, error) {
	if memory.bySection == nil {
		memory.bySection = make([]*sectionBeta, len(c.Family().Sections))
	}
	if memory.bySection[section] == nil {
		assessment, err := w.Assessor.Assess(s.ctx, c)
		memory.bySection[section] = &sectionBeta{beta: assessment.Beta, err: err}
	}
	return memory.bySection[section].beta, memory.bySection[section].err
}

func (s *Search) proxyOf(w *sets.Worker, c assess.Case, memory *memory, line *correction) (assess.Proxy, error) {
	if line.IsOfSize {
		return assess.Proxy{Beta: assess.ProxyOfSize(c.Sizes[0]), BySizes: []float64{1 / c.Sizes[0]}}, nil
	}
	if s.onCurves {
		if proxy, ok := w.Assessor.OnCurve(c, &memory.warm); ok {
			return proxy, nil
		}
	}
	if c.Family().IsSizedBySections() { // from one of which to the next the design point jumps
		memory.warm.Forget()
	}
	return w.Assessor.Approximate(s.ctx, c, &memory.warm)
}

func (s *Search) applyChainRule(proxy assess.Proxy, sized *sizing.Response, slopes []float64) {
	if proxy.ByFactors != nil {
		for k, i := range s.free {
			slopes[k] = proxy.ByFactors[i]
		}
	}
	for k, byFactors := range sized.SizesByFactors {
		quick.Step(slopes, slopes, proxy.BySizes[k], byFactors)
	}
}

// applyCorrection turns a proxy β, whose slopes e has, into the estimate of β.
func (s *Search) applyCorrection(line *correction, proxy assess.ProxyBeta, factors []float64, e *estimate) {
	e.beta = line.Estimate(proxy)
	if line.Slope != 1 {
		floats.Scale(line.Slope, e.slopes)
	}
	for k, slope := range line.byFactors {
		e.beta += slope * (factors[s.free[k]] - line.origin[k])
		e.slopes[k] += slope
	}
}

// estimatesAt returns the β of every situation at some free factors, as the search takes it.
func (s *Search) estimatesAt(x []float64) ([]float64, error) {
	s.place(x)
	betas := make([]float64, len(s.model.Situations))
	err := s.runner.All(s.ctx, s.stage, func(w *sets.Worker, situation *model.Situation) error {
		e := &s.sums[w.Chunk].estimate
		err := s.estimate(w, situation, s.factors, e)
		betas[situation.Index] = e.beta
		return err
	})
	return betas, s.atFactors(err)
}
