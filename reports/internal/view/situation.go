package view

import (
	"math"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/tie"
)

// Unseen is the largest difference that does not show in three decimals.
const Unseen = 0.0005

// A Property is something that a situation has or has not.
type Property func(*calibration.Situation) bool

// HasDesignPoint reports whether FORM found a design point.
func HasDesignPoint(s *calibration.Situation) bool { return !math.IsNaN(s.FORMBeta) }

// HasActionsInTime reports whether several actions that vary in time were combined.
func HasActionsInTime(s *calibration.Situation) bool { return s.Time != nil }

// IsSystem reports whether several limit states were linearised.
func IsSystem(s *calibration.Situation) bool { return s.System != nil }

// IsExactSum reports whether the actions in time were summed exactly, as square waves.
func IsExactSum(s *calibration.Situation) bool { return s.Time != nil && s.Time.IsExact }

// IsByTurkstra reports whether the actions in time were combined by Turkstra's rule.
func IsByTurkstra(s *calibration.Situation) bool { return s.Time != nil && !s.Time.IsExact }

// IsBelowTarget leaves out a shortfall too small to show in three decimals.
func IsBelowTarget(s *calibration.Situation) bool { return s.Beta < s.Target-Unseen }

// A Quantity is a number of a situation. It is NaN in a situation that does not have it.
type Quantity func(*calibration.Situation) float64

// Beta is the reliability index as a [Quantity].
func Beta(s *calibration.Situation) float64 { return s.Beta }

// Amount is the measure of a situation's material: its cost if it has one, and else z.
func Amount(s *calibration.Situation) float64 {
	if math.IsNaN(s.Cost) {
		return s.Z
	}
	return s.Cost
}

// PartialFactorOf returns a variable's partial factor.
func PartialFactorOf(variable string) Quantity {
	return func(s *calibration.Situation) float64 { return s.PartialFactors.Number(variable) }
}

// SideOf is positive where a variable's partial factor is that of a resistance, and negative where it is that of
// a load. It is NaN where there is no factor.
func SideOf(variable string) Quantity {
	return func(s *calibration.Situation) float64 {
		if math.IsNaN(s.PartialFactors.Number(variable)) {
			return math.NaN()
		}
		importance := s.Importance.Number(variable)
		if s.System != nil {
			importance = importanceInWeakest(s.System, variable)
		}
		return importance * s.DesignPoint.Number(variable)
	}
}

// importanceInWeakest returns that of a variable in the weakest member in which it acts.
func importanceInWeakest(system *calibration.System, variable string) float64 {
	const noEffect = 1e-12
	importance, weakest := math.NaN(), math.Inf(1)
	for _, member := range system.Components {
		own := member.Importance.Number(variable)
		if math.Abs(own) > noEffect && member.Beta < weakest {
			importance, weakest = own, member.Beta
		}
	}
	return importance
}

// DesignAlpha is the α that a variable's design value was taken from.
func DesignAlpha(s *calibration.Situation, variable string) float64 {
	alpha := s.DesignAlpha.Number(variable)
	if math.IsNaN(alpha) {
		return s.Alpha.Number(variable)
	}
	return alpha
}

// Lowest returns the first of the situations with the lowest β.
func Lowest(situations []calibration.Situation) *calibration.Situation {
	return &situations[IndexOfLowest(situations)]
}

// IndexOfLowest returns the index of the first of the situations with the lowest β.
func IndexOfLowest(situations []calibration.Situation) int {
	return tie.LowestOf(len(situations), func(i int) float64 { return situations[i].Beta })
}
