package design

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration/internal/assess"
)

// noEffect is the importance up to which a variable has no effect but for rounding error.
const noEffect = 1e-12

// partialFactors returns γ = X_k/x* for a resistance and γ = x*/X_k for a load (Sørensen 2004, note 8), and NaN for a
// variable that has no effect. sides has the sign of ∂g/∂x, which with correlation α need not have.
func partialFactors(designValues, characteristic, sides []float64) []float64 {
	factors := make([]float64, len(sides))
	for i := range factors {
		switch x := designValues[i]; {
		case math.Abs(sides[i]) <= noEffect:
			factors[i] = math.NaN()
		case x == 0 || characteristic[i] == 0:
			factors[i] = math.NaN() // no factor leads from one to the other
		case sides[i] > 0:
			factors[i] = characteristic[i] / x
		default:
			factors[i] = x / characteristic[i]
		}
	}
	return factors
}

// partialFactorsOf returns those of an assessment's design point. In a system, each variable takes its factor from
// the weakest member in which it acts, so that equal members get equal factors.
func partialFactorsOf(a *assess.Assessment) []float64 {
	if a.System == nil {
		return partialFactors(a.DesignPoint, a.Characteristic, a.Importance)
	}
	factors := slices.Repeat([]float64{math.NaN()}, len(a.Characteristic))
	weakest := slices.Repeat([]float64{math.Inf(1)}, len(a.Characteristic))
	for _, member := range a.System.Members {
		for i, own := range partialFactors(member.DesignPoint, a.Characteristic, member.Importance) {
			if !math.IsNaN(own) && member.Beta < weakest[i] {
				factors[i] = own
				weakest[i] = member.Beta
			}
		}
	}
	return factors
}
