package sizing

import (
	"errors"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
)

// An activeRule is a rule in one of its combinations, if it has any.
type activeRule struct {
	*model.Rule
	loadCase *model.LoadCase
	factors  []*model.LoadFactor // by action
}

// tie is the relative difference in a size below which two rules count as equally demanding.
const tie = 1e-12

// margin puts z and the rule's design values into the frame, and returns by how much the rule holds there.
// That is NaN at a z for which a variable has no distribution.
func (w *Workspace) margin(r *activeRule, z float64) float64 {
	w.frame.Inputs[w.family.FirstSize] = z
	if r.ReadsSizedVariable && w.frame.FollowSizes() != nil {
		return math.NaN()
	}
	w.applyCombination(r)
	return w.frame.Eval(r.Margin)
}

// differentiate returns a rule's margin at the frame's inputs, and stores its derivatives by them in byRule.
func (w *Workspace) differentiate(r *model.Rule) float64 {
	clear(w.byRule[w.family.FirstSize:w.family.FirstParameter])
	return r.Margin.Gradient(w.frame.Inputs, w.byRule, w.frame.Scratch(r.Margin))
}

// byLoadFactor returns the derivative of the rule that was last differentiated by the factor on one of its actions.
func (w *Workspace) byLoadFactor(action int) float64 {
	return w.byRule[w.family.DesignValueSlot(action)] * w.frame.Characteristic()[action]
}

func (w *Workspace) valueOf(f *model.LoadFactor) float64 {
	if f.Program == nil {
		return 0
	}
	return w.frame.Eval(f.Program)
}

// setDesignValue sets X_d = factor·X_k.
func (w *Workspace) setDesignValue(action int, factor float64) {
	w.frame.Inputs[w.family.DesignValueSlot(action)] = factor * w.frame.Characteristic()[action]
}

// applyCombination puts the design values of a rule's combination into the frame.
func (w *Workspace) applyCombination(r *activeRule) {
	for k, factor := range r.factors {
		w.setDesignValue(r.Actions[k], w.valueOf(factor))
	}
}

// activate adds each rule, in its worst combination at z, to those that sizing looks at. Unless all are wanted, it adds
// only those that fail there. It reports whether any was new.
func (w *Workspace) activate(z float64, all bool) (isNew bool) {
	for i := range w.family.Design.Rules {
		r := w.worstAt(&w.family.Design.Rules[i], z)
		isKnown := slices.ContainsFunc(w.active, func(other activeRule) bool {
			return other.Rule == r.Rule && slices.Equal(other.factors, r.factors)
		})
		if !isKnown && (all || !(w.margin(&r, z) >= 0)) {
			w.active = append(w.active, r)
			isNew = true
		}
	}
	return isNew
}

// requireFactors refuses a combination that governs with a factor for which the code has no value.
func (w *Workspace) requireFactors(r *activeRule) error {
	for _, factor := range r.factors {
		if factor.Lacks != "" {
			return errors.New(model.Lacking(w.family.Code, factor.Lacks))
		}
	}
	return nil
}

func (w *Workspace) describeCombination(r *activeRule) *Combination {
	if r.loadCase == nil {
		return nil
	}
	loadFactors := slices.Repeat([]float64{math.NaN()}, w.family.VariableCount)
	for k, factor := range r.factors {
		loadFactors[r.Actions[k]] = w.valueOf(factor)
	}
	return &Combination{LoadCase: r.loadCase, LoadFactors: loadFactors}
}
