package design

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// noEffect is the importance up to which a variable has no effect but for rounding error.
const noEffect = 1e-12

// resistance returns a number that is positive if g grows with the size of a variable at the value x, and negative if
// it falls. Suction that is written as a negative number is thus a load. importance has the sign of ∂g/∂x, which with
// correlation α need not have.
func resistance(importance, x float64) float64 {
	if x < 0 {
		return -importance
	}
	return importance
}

// partialFactors returns γ = X_k/x* for a resistance and γ = x*/X_k for a load (Sørensen 2004, note 8), and NaN for a
// variable that has no effect.
func (d *designer) partialFactors(a *assess.Assessment, point, characteristic, importance []float64) []float64 {
	factors := make([]float64, len(importance))
	for i := range factors {
		switch x := d.designValue(a, point, i); {
		case math.Abs(importance[i]) <= noEffect:
			factors[i] = math.NaN()
		case !(x*characteristic[i] > 0):
			factors[i] = math.NaN() // no factor leads from one to the other
		case resistance(importance[i], point[i]) > 0:
			factors[i] = characteristic[i] / x
		default:
			factors[i] = x / characteristic[i]
		}
	}
	return factors
}

// designValue returns the value at a point of what X_k is the characteristic value of: the variable, or a formula.
func (d *designer) designValue(a *assess.Assessment, point []float64, variable int) float64 {
	f := a.Case.Family()
	of := f.Variables[variable].Fractile
	if of == nil {
		return point[variable]
	}
	isSummed := func(i int) bool { return a.IsSummedExactly() && slices.Contains(f.Actions, i) }
	frame, err := d.Assessor.Frame(a.Case)
	if err != nil || slices.ContainsFunc(of.Variables, isSummed) {
		return math.NaN()
	}
	copy(frame.X(), point)
	return frame.Eval(of.Formula)
}

// partialFactorsOf returns those of an assessment's design point. In a system, each variable takes its factor from
// the likeliest way to fail in which it acts, so that equal members get equal factors. One that acts only in ways
// that hardly count has none.
func (d *designer) partialFactorsOf(a *assess.Assessment) []float64 {
	const negligible = 1e-3 // of the probability of the likeliest way
	if a.System == nil {
		return d.partialFactors(a, a.DesignPoint, a.Characteristic, a.Importance)
	}
	factors := slices.Repeat([]float64{math.NaN()}, len(a.Characteristic))
	for _, mode := range a.System.Modes {
		if gauss.CDF(-mode.Beta) < negligible*gauss.CDF(-a.System.Modes[0].Beta) {
			break
		}
		for i, own := range d.partialFactors(a, mode.DesignPoint, a.Characteristic, sidesIn(mode, a.System)) {
			if math.IsNaN(factors[i]) {
				factors[i] = own
			}
		}
	}
	return factors
}

// sidesIn returns, for each variable that acts in a way to fail, its importance in the weakest member that has it.
// The importance at a joint design point can have the other sign, since conditions bear on that too.
func sidesIn(mode assess.Mode, system *assess.System) []float64 {
	sides := make([]float64, len(mode.Importance))
	for i := range sides {
		if math.Abs(mode.Importance[i]) <= noEffect {
			continue
		}
		weakest := math.Inf(1)
		for _, member := range system.Members {
			acts := member.Importance != nil && math.Abs(member.Importance[i]) > noEffect
			if acts && member.Beta < weakest {
				sides[i], weakest = member.Importance[i], member.Beta
			}
		}
	}
	return sides
}
