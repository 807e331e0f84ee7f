package design

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/calibration/internal/model"
	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// resistance returns a number that is positive if g grows with the size of a variable at the value x, and negative if
// it falls. Suction that is written as a negative number is thus a load. importance has the sign of ∂g/∂x, which with
// correlation α need not have.
func resistance(importance, x float64) float64 {
	if x < 0 {
		return -importance
	}
	return importance
}

// Factors are partial factors, by variable: γ = X_k/x* for a resistance and γ = x*/X_k for a load (Sørensen 2004,
// note 8). One that does not exist is NaN.
type Factors struct {
	PartialFactors []float64
	// FormulaFactors has, for a variable whose X_k is the characteristic value of a formula, the factor of that
	// formula. It is nil if there is no such variable.
	FormulaFactors []float64
}

func noFactors(f *model.CompiledFamily) Factors {
	factors := Factors{PartialFactors: slices.Repeat([]float64{math.NaN()}, f.VariableCount)}
	for i := range f.Variables {
		if f.Variables[i].CharacteristicIncludes(i) {
			factors.FormulaFactors = slices.Clone(factors.PartialFactors)
		}
	}
	return factors
}

func (f Factors) clone() Factors {
	return Factors{slices.Clone(f.PartialFactors), slices.Clone(f.FormulaFactors)}
}

// takeAction takes the factors of an action, and of each formula that has it, from those where it leads.
func (f Factors) takeAction(family *model.CompiledFamily, action int, whereItLeads Factors) {
	f.PartialFactors[action] = whereItLeads.PartialFactors[action]
	for i := range f.FormulaFactors {
		if family.Variables[i].CharacteristicIncludes(action) {
			f.FormulaFactors[i] = whereItLeads.FormulaFactors[i]
		}
	}
}

// factorsAt returns those of a design point, or of design values. A variable with no effect has none.
func (d *designer) factorsAt(c assess.Case, point, characteristic, importance []float64) Factors {
	f := c.Family()
	factors := noFactors(f)
	for i := range f.Variables {
		if math.Abs(importance[i]) <= assess.NoEffect {
			continue
		}
		isResistance := resistance(importance[i], point[i]) > 0
		factors.PartialFactors[i] = ratio(point[i], characteristic[i], isResistance)
		if !f.Variables[i].CharacteristicIncludes(i) {
			continue
		}
		if frame, err := d.Assessor.Frame(c); err == nil {
			copy(frame.X(), point)
			whole := frame.Eval(f.Variables[i].Fractile.Formula)
			factors.FormulaFactors[i] = ratio(whole, characteristic[i], isResistance)
		}
	}
	return factors
}

func ratio(designValue, characteristic float64, isResistance bool) float64 {
	switch {
	case !(designValue*characteristic > 0):
		return math.NaN() // no factor leads from one to the other
	case isResistance:
		return characteristic / designValue
	}
	return designValue / characteristic
}

// factorsOf returns those of an assessment's design point. In a system, each variable takes its factor from the
// likeliest way to fail in which it acts, so that equal members get equal factors. One that acts only in ways that
// hardly count has none.
func (d *designer) factorsOf(a *assess.Assessment) Factors {
	const negligible = 1e-3 // of the probability of the likeliest way
	factors := noFactors(a.Case.Family())
	if a.System == nil {
		if a.Importance == nil {
			return factors
		}
		return d.factorsAt(a.Case, a.DesignPoint, a.Characteristic, a.Importance)
	}
	for _, mode := range a.System.Modes {
		if gauss.CDF(-mode.Beta) < negligible*gauss.CDF(-a.System.Modes[0].Beta) {
			break
		}
		own := d.factorsAt(a.Case, mode.DesignPoint, a.Characteristic, sidesIn(mode, a.System))
		fillGaps(factors.PartialFactors, own.PartialFactors)
		fillGaps(factors.FormulaFactors, own.FormulaFactors)
	}
	return factors
}

func fillGaps(values, from []float64) {
	for i, value := range values {
		if math.IsNaN(value) {
			values[i] = from[i]
		}
	}
}

// sidesIn returns, for each variable that acts in a way to fail, its importance in the weakest member that has it.
// The importance at a joint design point can have the other sign, since conditions bear on that too.
func sidesIn(mode assess.Mode, system *assess.System) []float64 {
	sides := make([]float64, len(mode.Importance))
	for i := range sides {
		if math.Abs(mode.Importance[i]) <= assess.NoEffect {
			continue
		}
		weakest := math.Inf(1)
		for _, member := range system.Members {
			acts := member.Importance != nil && math.Abs(member.Importance[i]) > assess.NoEffect
			if acts && member.Beta < weakest {
				sides[i], weakest = member.Importance[i], member.Beta
			}
		}
	}
	return sides
}
