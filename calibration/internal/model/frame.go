package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/num/quick"
	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/internal/prob/rosenblatt"
	"github.com/codecalibration/calibrate/internal/prob/space"
	"github.com/codecalibration/calibrate/loadcombo"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// A Joint is the distribution that all situations with the same numbers for it share.
// A variable that depends on z or on another variable stands in it as a constant.
type Joint struct {
	Transform      *nataf.Transform
	Characteristic []float64
}

// A Frame holds the numbers that the formulas of one situation read, as its family's [Layout] places them in Inputs,
// and the distributions of its variables. It serves one goroutine. The zero value is ready to load a situation.
type Frame struct {
	space.Space
	Family    *CompiledFamily
	Situation *Situation
	// Marginals are those of Joint, over the reference period.
	Marginals []dist.Distribution

	scratch []float64
	numbers marginal.Numbers
	// built is the joint distribution of builtFor, the last situation that had none stored.
	built    *Joint
	builtFor *Situation
	// fractiles has the last integral for each characteristic value that is the fractile of a formula.
	fractiles map[*FormulaFractile]solvedFractile
}

// Eval returns the value of a formula of the inputs.
func (f *Frame) Eval(p *expr.Program) float64 { return p.Eval(f.Inputs, f.Scratch(p)) }

// Gradient is Eval, and stores in ByInputs the derivatives by the inputs that the formula reads.
func (f *Frame) Gradient(p *expr.Program) float64 {
	return p.Gradient(f.Inputs, f.ByInputs, f.Scratch(p))
}

// Scratch returns room to evaluate a formula in.
func (f *Frame) Scratch(p *expr.Program) []float64 {
	if len(f.scratch) < p.ScratchSize() {
		f.scratch = quick.Vector(p.ScratchSize())
	}
	return f.scratch
}

// LimitState returns a formula as a limit state for this frame's goroutine.
func (f *Frame) LimitState(p *expr.Program) space.LimitState {
	return &formula{program: p, scratch: f.Scratch(p)}
}

type formula struct {
	program *expr.Program
	scratch []float64
}

func (f *formula) Eval(inputs, gradient []float64) float64 {
	if gradient == nil {
		return f.program.Eval(inputs, f.scratch)
	}
	return f.program.Gradient(inputs, gradient, f.scratch)
}

// Characteristic returns the characteristic values among the inputs.
func (f *Frame) Characteristic() []float64 {
	return f.Inputs[f.Family.VariableCount : 2*f.Family.VariableCount]
}

// Sizes returns the design variables among the inputs, with z first.
func (f *Frame) Sizes() []float64 { return f.Inputs[f.Family.FirstSize:f.Family.FirstFactor] }

// Factors returns the factors among the inputs.
func (f *Frame) Factors() []float64 { return f.Inputs[f.Family.FirstFactor:f.Family.FirstParameter] }

// LoadParameters puts only the parameters of a situation into the frame, for formulas that read nothing else.
func (f *Frame) LoadParameters(s *Situation) {
	if f.Family != s.Family {
		f.prepare(s.Family)
	}
	f.Situation = s
	copy(f.Inputs[f.Family.FirstParameter:], s.Parameters)
}

// Load puts a situation and the factors into the frame. A situation that is sized then needs [Frame.SetSizes].
func (f *Frame) Load(s *Situation, factors []float64) error {
	f.LoadParameters(s)
	copy(f.Factors(), factors)

	joint := s.Joint
	if joint == nil {
		var err error
		joint, err = f.buildJoint()
		if err != nil {
			return err
		}
	}
	copy(f.Characteristic(), joint.Characteristic)
	copy(f.Marginals, joint.Transform.Marginals())
	f.Joint = joint.Transform.With(f.Marginals)
	return nil
}

func (f *Frame) prepare(family *CompiledFamily) {
	f.Family = family
	f.Differentiated = family.FirstParameter
	if len(f.Inputs) < family.SlotCount {
		f.Inputs = quick.Vector(family.SlotCount)
		f.ByInputs = quick.Vector(family.SlotCount)
	}
	if n := family.VariableCount; len(f.Slope) != n {
		f.Slope = quick.Vector(n)
		f.Marginals = make([]dist.Distribution, n)
	}
	f.Chain = nil
	for i := range family.Variables {
		if v := &family.Variables[i]; v.Parents != nil {
			given := func() dist.Distribution { return f.givenParents(v) }
			f.Chain = append(f.Chain, rosenblatt.Conditional{Index: i, Parents: v.Parents, Given: given})
		}
	}
}

// givenParents returns a variable's distribution at the present values of the variables that it depends on.
func (f *Frame) givenParents(v *VariableSpec) dist.Distribution {
	written, err := v.Build(f, &f.numbers)
	if err != nil {
		return dist.Constant(math.NaN())
	}
	return v.OverPeriod(v.perturbed(written, f, &f.numbers), f)
}

func (f *Frame) buildJoint() (*Joint, error) {
	if f.builtFor == f.Situation {
		return f.built, nil
	}
	clear(f.Marginals)
	if err := f.rebuild(func(v *VariableSpec) bool { return !v.DependsOnZ }); err != nil {
		return nil, err
	}
	if err := f.Correlate(); err != nil {
		return nil, err
	}
	f.built = f.snapshot()
	f.builtFor = f.Situation
	return f.built, nil
}

// snapshot returns a copy of the joint distribution.
func (f *Frame) snapshot() *Joint {
	transform := f.Joint.With(slices.Clone(f.Marginals))
	return &Joint{Transform: &transform, Characteristic: slices.Clone(f.Characteristic())}
}

// rebuild makes the marginals and the characteristic values of the chosen variables anew, from the inputs.
func (f *Frame) rebuild(isChosen func(*VariableSpec) bool) error {
	x, characteristic := f.X(), f.Characteristic()
	copy(x, characteristic)
	for i := range f.Family.Variables {
		v := &f.Family.Variables[i]
		if !isChosen(v) {
			continue
		}
		written, err := v.Build(f, &f.numbers)
		if err != nil {
			return fmt.Errorf("the variable %s: %w", v.Name.Text, err)
		}
		value, err := v.CharacteristicValue(written, f, &f.numbers)
		if err != nil {
			return fmt.Errorf("the characteristic value of %s: %w", v.Name.Text, err)
		}
		f.Marginals[i] = v.Marginal(v.perturbed(written, f, &f.numbers), f)
		x[i], characteristic[i] = value, value
	}
	return nil
}

// Correlate solves for the correlations of the normal variables, as it must after a correlated marginal has changed.
func (f *Frame) Correlate() error {
	transform, err := f.Transform(f.Marginals)
	if err == nil {
		f.Joint = *transform
	}
	return err
}

// Transform returns the Nataf model of some marginals, with the family's correlations.
func (f *Frame) Transform(marginals []dist.Distribution) (*nataf.Transform, error) {
	pairs := make([]nataf.Pair, len(f.Family.Correlations))
	for i, c := range f.Family.Correlations {
		pairs[i] = nataf.Pair{A: c.A, B: c.B, Rho: f.Eval(c.Rho)}
	}
	transform, err := nataf.New(marginals, pairs)
	if bad, ok := errors.AsType[*nataf.PairError](err); ok {
		pair, names := pairs[bad.Index], f.Family.VariableNames
		return nil, fmt.Errorf("the correlation of %s and %s: %w", names[pair.A], names[pair.B], err)
	}
	return transform, err
}

// FollowSizes rebuilds the variables that depend on the sizes, but not their correlations.
// That is all that a rule needs.
func (f *Frame) FollowSizes() error {
	return f.rebuild(func(v *VariableSpec) bool { return v.DependsOnZ })
}

// SetSizes sets the design variables, of which there may be none, and all that depends on them.
func (f *Frame) SetSizes(sizes []float64) error {
	copy(f.Sizes(), sizes)
	if !f.Family.VariablesDependOnZ {
		return nil
	}
	err := f.FollowSizes()
	if err == nil && f.Family.CorrelationsDependOnZ {
		err = f.Correlate()
	}
	if err != nil {
		return f.Family.AtZ(f.Sizes(), err)
	}
	return nil
}

// AtZ says in an error at which size it arose, if the family is sized.
func (f *Family) AtZ(sizes []float64, err error) error {
	if _, saysSo := errors.AsType[*SizeError](err); saysSo || err == nil || !f.IsSized {
		return err
	}
	return &SizeError{Name: f.ZName(), Z: sizes[0], Cause: err}
}

// A SizeError is an error that arose at one value of the design variable.
type SizeError struct {
	Name  string
	Z     float64
	Cause error
}

func (e *SizeError) Error() string { return fmt.Sprintf("at %s = %.6g, %v", e.Name, e.Z, e.Cause) }

func (e *SizeError) Unwrap() error { return e.Cause }

// Written returns a variable's distribution as the study gives it, before any change of period.
func (f *Frame) Written(variable int) (dist.Distribution, error) {
	v := &f.Family.Variables[variable]
	written, err := v.Build(f, &f.numbers)
	if err != nil {
		return written, fmt.Errorf("the variable %s: %w", v.Name.Text, err)
	}
	return v.perturbed(written, f, &f.numbers), nil
}

// Actions returns those that take turns to lead, each as [VariableSpec.Action] gives it.
func (f *Frame) Actions() ([]loadcombo.Action, error) {
	copy(f.X(), f.Characteristic())
	actions := make([]loadcombo.Action, len(f.Family.Actions))
	for k, i := range f.Family.Actions {
		v := &f.Family.Variables[i]
		written, err := f.Written(i)
		if err != nil {
			return nil, err
		}
		actions[k] = v.Action(written, f)
		if v.Companion == nil {
			continue
		}
		companion, err := v.Companion.Build(f, &f.numbers)
		if err != nil {
			return nil, fmt.Errorf("the variable %s: %w", v.Name.Text, err)
		}
		actions[k].Companion = new(v.Mirror(companion))
	}
	return actions, nil
}
