package assess

import (
	"context"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/edges"
	"github.com/codecalibration/calibrate/internal/num/tie"
)

// A Sensitivity says how FORM's β responds to the input. An elasticity is (θ/β)·dβ/dθ (Lemaire 2009, chapter 6).
type Sensitivity struct {
	// ByMean and ByStd are the elasticities to one moment of each variable, with the other held.
	ByMean, ByStd []float64
	// ByInputs are those to the factors and the parameters on which β depends.
	ByInputs []Elasticity
	// Omission is the factor by which β grows if a variable is fixed at its median (Madsen 1988).
	Omission []float64
	// Cornell is the index of g linearised at the means, or NaN.
	Cornell float64
}

// An Elasticity is that to one factor or parameter.
type Elasticity struct {
	Name  string
	Value float64
	slot  int
}

// Sensitivity changes each input a little with the design point held in the normal space, which gives the exact
// derivative of β. It returns nil unless the assessment has one design point of its own variables.
func (a *Assessor) Sensitivity(ctx context.Context, assessed *Assessment) (*Sensitivity, error) {
	c := assessed.governing()
	f := c.Family()
	if f.IsCompound() || assessed.IsSummedExactly() || assessed.Alpha == nil {
		return nil, nil
	}
	l, err := a.routeOf(c, nil).approximate(c, nil)
	if err != nil {
		return nil, err
	}
	s := &Sensitivity{Omission: a.frame.Joint.Omission(assessed.Alpha), Cornell: a.cornell()}
	if assessed.isCorner { // whose surface is no plane
		s.Omission = slices.Repeat([]float64{math.NaN()}, f.VariableCount)
	}

	for i := 0; i < f.VariableCount && ctx.Err() == nil; i++ {
		perturbed := func(kind model.PerturbationKind) func(float64) Case {
			return func(ratio float64) Case {
				changed := c
				changed.Situation = c.Situation.Perturbed(model.Perturbation{Variable: i, Kind: kind, Ratio: ratio})
				return changed
			}
		}
		s.ByMean = append(s.ByMean, a.elasticity(l, perturbed(model.Mean)))
		s.ByStd = append(s.ByStd, a.elasticity(l, perturbed(model.Std)))
	}
	for slot := f.FirstFactor; slot < f.SlotCount && ctx.Err() == nil; slot++ {
		if slot == f.Time.AgeSlot || (!f.EntersBeta(slot) && !slices.Contains(f.JointInputs, slot)) {
			continue
		}
		name, value := c.input(slot)
		scaled := func(ratio float64) Case { return c.withInput(slot, ratio*value) }
		s.ByInputs = append(s.ByInputs, Elasticity{Name: name, Value: a.elasticity(l, scaled), slot: slot})
	}
	return s, ctx.Err()
}

// elasticity is NaN at a kink or a jump, where the two sides differ.
func (w *workspace) elasticity(l linearisation, scaled func(ratio float64) Case) float64 {
	below, above := edges.Slopes(1, func(ratio float64) float64 { return w.shiftOf(l.Solution, scaled(ratio)) })
	if math.Abs(above-below) > 0.05*(math.Abs(above)+math.Abs(below))+1e-3 {
		return math.NaN()
	}
	return (below + above) / 2 / l.ProxyBeta
}

// cornell is NaN where a variable has no moments of its own, or the limit state is followed through time.
func (w *workspace) cornell() float64 {
	frame := &w.frame
	if frame.Chain != nil || w.family.Time.IsFollowed {
		return math.NaN()
	}
	g := frame.LimitState(w.family.LimitStates[0].G)
	return frame.Joint.Cornell(frame.X(), frame.ByInputs, func() float64 { return frame.Differentiate(g) })
}

// input returns the factor or the parameter in a slot.
func (c Case) input(slot int) (name string, value float64) {
	f := c.Family()
	if f.IsFactor(slot) {
		return f.Factors[slot-f.FirstFactor].Name, c.Factors[slot-f.FirstFactor]
	}
	return f.ParameterNames[slot-f.FirstParameter], c.Situation.Parameters[slot-f.FirstParameter]
}

// withInput returns the case with another value for the factor or the parameter in a slot.
func (c Case) withInput(slot int, value float64) Case {
	if f := c.Family(); f.IsFactor(slot) {
		c.Factors = slices.Clone(c.Factors)
		c.Factors[slot-f.FirstFactor] = value
	} else {
		c.Situation = c.Situation.WithParameter(slot, value)
	}
	return c
}

// A Sweep is FORM's β at several values of one factor or parameter.
type Sweep struct {
	Name          string
	Values, Betas []float64
}

// SweepMostSensitive goes from 70 % to 130 % of the input with the greatest elasticity, as far as there is an answer.
// It returns the zero value if β depends on none.
func (a *Assessor) SweepMostSensitive(ctx context.Context, c Case, s *Sensitivity) (sweep Sweep, err error) {
	const steps, reach = 12, 0.3
	var chosen Elasticity
	for _, e := range s.ByInputs {
		if math.Abs(e.Value) > math.Abs(chosen.Value)+tie.Tolerance {
			chosen = e
		}
	}
	if chosen.Name == "" {
		return sweep, nil
	}
	sweep.Name = chosen.Name
	_, own := c.input(chosen.slot)
	for i := range steps + 1 {
		value := own + reach*math.Abs(own)*float64(2*i-steps)/steps
		if assessment, err := a.By(model.FORM).Assess(ctx, c.withInput(chosen.slot, value)); err == nil {
			sweep.Values = append(sweep.Values, value)
			sweep.Betas = append(sweep.Betas, assessment.Beta)
		}
	}
	return sweep, ctx.Err()
}
