// Package sizing takes the factors to the sizes that a designer would choose by the rules.
//
// It knows the rules, the costs and the formulas of the limit states, but no probability: no β decides a size.
// There is a [sizer] for each way of choosing: z at the edge of the rules, the cheapest section from a list, or the
// least cost of several design variables.
package sizing

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/internal/num/quick"
)

// A Sizing is a situation as the rules size it.
type Sizing struct {
	// Sizes has all design variables, with z first. It is nil if the situation is not sized.
	Sizes []float64
	// Z is the first of them, or else the parameter that stands for it, or NaN. Cost is NaN if the study gives none.
	Z, Cost float64
	// Governing is nil unless rules have given the sizes.
	Governing *Governing
}

// Material returns the measure of it: the cost, or else z.
func (s Sizing) Material() float64 {
	if math.IsNaN(s.Cost) {
		return s.Z
	}
	return s.Cost
}

// Governing says what decides the sizes.
type Governing struct {
	// Rule names the rule that is just met, or all that are if several design variables share the work.
	Rule string
	// Section is the name of the one chosen from a table.
	Section string
	// Combination is nil unless the rule is in one of a code's combinations.
	Combination *Combination
	// IsLargest is true if z is the largest that the rules allow, as a span is, and not the smallest.
	IsLargest bool
	// IsAmbiguous is true if other sizes would do as well.
	IsAmbiguous bool
}

// A Combination is a load case with the factor that each variable takes in it, which is NaN for one that is no action.
type Combination struct {
	*model.LoadCase
	LoadFactors []float64
}

// A sizer is one way of choosing the sizes of the situation that a workspace holds.
type sizer interface {
	// size leaves the sizes in the frame. If near is not nil, it may look only for the answer that those sizes lead to.
	size(near []float64) (choice, error)
	// byFactors stores, for each design variable, its derivatives by some factors.
	byFactors(c choice, factors []int, slopes [][]float64) error
	// governing names what decides the choice.
	governing(c choice) string
}

// A choice is the outcome of a sizer.
type choice struct {
	edges.Edge // of z
	// rule is among the active ones, or −1 if none governs.
	rule    int
	section int
	// isAmbiguous is true if another would do as well, and hasBreaks if a search nearby could miss the right one.
	isAmbiguous, hasBreaks bool
}

// A Workspace sizes one situation at a time, on one goroutine. The zero value is ready for use.
type Workspace struct {
	frame  model.Frame
	family *model.CompiledFamily
	// active are the rules that sizing looks at, each in one combination.
	active []activeRule
	byRule []float64 // the derivatives of a rule by the inputs

	toEdge   edgeSizer
	sections sectionSizer
	cheapest costSizer
	response Response
}

// load returns the sizer of the situation's family.
func (w *Workspace) load(s *model.Situation, factors []float64) (sizer, error) {
	w.family = s.Family
	if len(w.byRule) < w.family.SlotCount {
		w.byRule = quick.Vector(w.family.SlotCount)
	}
	err := w.frame.Load(s, factors)
	switch {
	case w.family.IsSizedBySections():
		w.sections.Workspace = w
		return &w.sections, err
	case w.family.IsSizedByCost():
		w.cheapest.Workspace = w
		return &w.cheapest, err
	}
	w.toEdge.Workspace = w
	return &w.toEdge, err
}

// choose sizes a situation, and leaves the frame at the sizes.
func (w *Workspace) choose(s *model.Situation, factors, near []float64) (sizer, choice, error) {
	sizer, err := w.load(s, factors)
	if err != nil {
		return nil, choice{}, err
	}
	c, err := sizer.size(near)
	return sizer, c, err
}

// Size searches all of the ranges. Of a situation that is not sized, it gives only any z that is a parameter.
func (w *Workspace) Size(s *model.Situation, factors []float64) (Sizing, error) {
	if !s.Family.IsSized {
		return w.givenZ(s), nil
	}
	sizer, c, err := w.choose(s, factors, nil)
	if err != nil {
		return Sizing{}, err
	}
	sizing := w.describe()
	sizing.Governing = &Governing{Rule: sizer.governing(c), IsLargest: !c.IsLow, IsAmbiguous: c.isAmbiguous}
	if c.rule >= 0 {
		sizing.Governing.Combination = w.describeCombination(&w.active[c.rule])
	}
	if w.family.IsSizedBySections() {
		sizing.Governing.Section = w.family.Sections[c.section].Name
	}
	return sizing, nil
}

func (w *Workspace) givenZ(s *model.Situation) Sizing {
	sizing := Sizing{Z: math.NaN(), Cost: math.NaN()}
	if z := s.Family.Design.GivenZ; z != nil {
		w.frame.LoadParameters(s)
		sizing.Z = w.frame.Eval(z)
	}
	return sizing
}

// At returns the sizing of a situation whose sizes have been found otherwise.
func (w *Workspace) At(s *model.Situation, sizes []float64) Sizing {
	w.family = s.Family
	w.frame.LoadParameters(s)
	copy(w.frame.Sizes(), sizes)
	return w.describe()
}

// Range returns where to look for z in a situation.
func (w *Workspace) Range(s *model.Situation) (lo, hi float64) {
	w.frame.LoadParameters(s)
	return s.Family.Design.Range.At(&w.frame)
}

func (w *Workspace) describe() Sizing {
	sizes := slices.Clone(w.frame.Sizes())
	sizing := Sizing{Sizes: sizes, Z: sizes[0], Cost: math.NaN()}
	if w.family.Design.Cost != nil {
		sizing.Cost = w.material()
	}
	return sizing
}

// material returns the cost at the frame's sizes, or else z.
func (w *Workspace) material() float64 {
	if cost := w.family.Design.Cost; cost != nil {
		return w.frame.Eval(cost)
	}
	return w.z()
}

// materialBySize returns the derivative of that by the k-th design variable.
func (w *Workspace) materialBySize(k int) float64 {
	cost, slot := w.family.Design.Cost, w.family.FirstSize+k
	if cost == nil {
		return 1
	}
	w.frame.ByInputs[slot] = 0
	w.frame.Gradient(cost)
	return w.frame.ByInputs[slot]
}

func (w *Workspace) z() float64 { return w.frame.Inputs[w.family.FirstSize] }

// A Response is a sizing as a search needs it: with its derivatives by the free factors.
// It is valid until the workspace's next call.
type Response struct {
	Sizes []float64
	// SizesByFactors has a row for each design variable.
	SizesByFactors    [][]float64
	Material          float64
	MaterialByFactors []float64
	// Section is the place of the one chosen from a list.
	Section int
	// CanBeFollowed is true if the sizes may serve as near in a later call.
	CanBeFollowed bool
}

// Respond sizes a situation that has rules. If near is not nil, it may look only where those sizes lead.
func (w *Workspace) Respond(s *model.Situation, factors []float64, free []int, near []float64) (*Response, error) {
	sizer, c, err := w.choose(s, factors, near)
	if err != nil {
		return nil, err
	}
	r := &w.response
	r.resize(len(w.frame.Sizes()), len(free))
	if err := sizer.byFactors(c, free, r.SizesByFactors); err != nil {
		return nil, err
	}
	r.Sizes = w.frame.Sizes()
	r.Section = c.section
	r.CanBeFollowed = !c.hasBreaks
	r.Material = w.material()
	clear(r.MaterialByFactors)
	for k, slopes := range r.SizesByFactors {
		if !w.family.IsSizedBySections() { // whose cost may have no derivative
			quick.Step(r.MaterialByFactors, r.MaterialByFactors, w.materialBySize(k), slopes)
		}
	}
	return r, nil
}

func (r *Response) resize(sizes, factors int) {
	if len(r.SizesByFactors) == sizes && len(r.MaterialByFactors) == factors {
		return
	}
	r.MaterialByFactors = quick.Vector(factors)
	r.SizesByFactors = make([][]float64, sizes)
	for k := range sizes {
		r.SizesByFactors[k] = quick.Vector(factors)
	}
}

// Governs sizes a situation, and returns the rule that governs it, or nil, with a frame that holds the sizes and the
// design values of that rule's combination. The frame is valid until the workspace's next call.
func (w *Workspace) Governs(s *model.Situation, factors []float64) (*model.Rule, *model.Frame, error) {
	_, c, err := w.choose(s, factors, nil)
	if err != nil || c.rule < 0 {
		return nil, nil, err
	}
	rule := &w.active[c.rule]
	w.applyCombination(rule)
	return rule.Rule, &w.frame, nil
}

// ActionsHelp reports, for each action of a rule in its worst combination at z, whether a larger factor on it makes
// the rule easier to meet.
func (w *Workspace) ActionsHelp(s *model.Situation, factors []float64, rule *model.Rule, z float64) ([]bool, error) {
	if _, err := w.load(s, factors); err != nil {
		return nil, err
	}
	worst := w.worstAt(rule, z)
	w.margin(&worst, z)
	w.differentiate(rule)
	helps := make([]bool, len(rule.Actions))
	for k, action := range rule.Actions {
		helps[k] = w.byLoadFactor(action) > 0
	}
	return helps, nil
}
