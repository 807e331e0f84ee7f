// Package objective defines what a calibration minimises. Each objective stands here and nowhere else.
package objective

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// A Kind is an objective, by its name in a study.
type Kind string

// The objectives, with d = β − target and w the weight of a situation.
const (
	Beta     Kind = "beta"     // Σ w d² (Sørensen 2004, note 8)
	Pf       Kind = "pf"       // Σ w (Pf/target − 1)²
	LogPf    Kind = "log-pf"   // Σ w log₁₀²(Pf/target)
	Lind     Kind = "lind"     // Σ w (4.35 d + exp(−4.35 d) − 1) (Lind 1977)
	Minimax  Kind = "minimax"  // the largest |d|
	Material Kind = "material" // Σ w material/(current material)
)

// Names returns those of all objectives.
func Names() []string {
	return []string{string(Beta), string(Pf), string(LogPf), string(Lind), string(Minimax), string(Material)}
}

// Loss returns one situation's term in an objective that is a sum over β. It comes with its derivative by β, and with
// Gauss and Newton's estimate of the second derivative.
func (k Kind) Loss(beta, target float64) (value, slope, curvature float64) {
	const lind = 4.35
	const mostExponent = 300 // whose exponential can still be squared
	residual, byBeta := beta-target, 1.0
	switch k {
	case Lind:
		excess := math.Expm1(-lind * residual)
		return lind*residual + excess, -lind * excess, lind * lind * (1 + excess)
	case Pf:
		residual = math.Expm1(min(gauss.LogCDF(-beta)-gauss.LogCDF(-target), mostExponent))
		byBeta = -(1 + residual) * gauss.Hazard(beta)
	case LogPf:
		residual = (gauss.LogCDF(-beta) - gauss.LogCDF(-target)) / math.Ln10
		byBeta = -gauss.Hazard(beta) / math.Ln10
	}
	return residual * residual, 2 * residual * byBeta, 2 * byBeta * byBeta
}

// A Term is what an objective needs of one situation. Material is relative to that under the current factors.
type Term struct{ Weight, Beta, Target, Material float64 }

// Of returns the objective for so many situations, whose weights sum to 1.
func (k Kind) Of(count int, term func(i int) Term) float64 {
	total, weights := 0.0, 0.0
	for i := range count {
		t := term(i)
		weights += t.Weight
		switch k {
		case Material:
			total += t.Weight * t.Material
		case Minimax:
			total = max(total, math.Abs(t.Beta-t.Target))
		default:
			loss, _, _ := k.Loss(t.Beta, t.Target)
			total += t.Weight * loss
		}
	}
	if k == Material {
		return total / weights // so that unchanged material gives exactly 1
	}
	return total
}
