package objective_test

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/calibration/internal/objective"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// Φ(−2), Φ(−3) and Φ(−4), from tables of the normal distribution.
const pfAt2, pfAt3, pfAt4 = 2.2750131948e-2, 1.3498980316e-3, 3.1671241833e-5

var sumsOverBeta = []objective.Kind{objective.Beta, objective.Pf, objective.LogPf, objective.Lind}

func square(x float64) float64 { return x * x }

func TestEachObjectiveOfTwoSituationsByHand(t *testing.T) {
	terms := []objective.Term{
		{Weight: 0.25, Beta: 2, Target: 4, Material: 0.8},
		{Weight: 0.75, Beta: 4, Target: 3, Material: 1.2},
	}
	wanted := map[objective.Kind]float64{
		objective.Beta:     0.25*4 + 0.75*1,
		objective.Pf:       0.25*square(pfAt2/pfAt4-1) + 0.75*square(pfAt4/pfAt3-1),
		objective.LogPf:    0.25*square(math.Log10(pfAt2/pfAt4)) + 0.75*square(math.Log10(pfAt4/pfAt3)),
		objective.Lind:     0.25*(-8.7+math.Exp(8.7)-1) + 0.75*(4.35+math.Exp(-4.35)-1),
		objective.Minimax:  2,
		objective.Material: 1.1,
	}
	for _, name := range objective.Names() {
		kind := objective.Kind(name)
		got := kind.Of(len(terms), func(i int) objective.Term { return terms[i] })
		near.Relative(t, name, got, wanted[kind], 1e-9)
	}
}

func TestTheSlopeOfALossAgainstADifference(t *testing.T) {
	const target, step = 3.8, 1e-6
	for _, kind := range sumsOverBeta {
		for _, beta := range []float64{2, 3.7, 5} {
			above, _, _ := kind.Loss(beta+step, target)
			below, _, _ := kind.Loss(beta-step, target)
			_, slope, _ := kind.Loss(beta, target)
			near.Relative(t, string(kind), slope, (above-below)/(2*step), 1e-6)
		}
	}
}

// With no residual, Gauss and Newton's estimate is the true second derivative.
func TestALossIsLeastOnTheTarget(t *testing.T) {
	const target, step = 3.8, 1e-4
	for _, kind := range sumsOverBeta {
		above, _, _ := kind.Loss(target+step, target)
		below, _, _ := kind.Loss(target-step, target)
		value, slope, curvature := kind.Loss(target, target)
		near.Absolute(t, string(kind)+": the loss", value, 0, 0)
		near.Absolute(t, string(kind)+": its slope", slope, 0, 0)
		near.Relative(t, string(kind)+": its curvature", curvature, (above+below)/(step*step), 1e-5)
	}
}

// Ten weights of 0.1 do not sum to exactly 1.
func TestUnchangedMaterialIsExactlyOne(t *testing.T) {
	got := objective.Material.Of(10, func(int) objective.Term { return objective.Term{Weight: 0.1, Material: 1} })
	near.Absolute(t, "the material", got, 1, 0)
}
