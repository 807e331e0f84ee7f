package calibration

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// An objective is what a calibration minimises.
type objective string

const (
	betaObjective     objective = "beta"
	pfObjective       objective = "pf"
	logPfObjective    objective = "log-pf"
	lindObjective     objective = "lind"
	minimaxObjective  objective = "minimax"
	materialObjective objective = "material"
)

const (
	// shortfallObjective is the most by which a β lies below its floor, plus shortfallOffset to keep it clear of 0.
	shortfallObjective objective = "shortfall"
	shortfallOffset    float64   = 4
)

var objectiveNames = []string{"beta", "pf", "log-pf", "lind", "minimax", "material"}

// loss returns one situation's term in a sum, with its derivative by β and Gauss and Newton's estimate of the second.
func (o objective) loss(beta, target float64) (value, slope, bend float64) {
	const lind = 4.35
	miss, steepness := beta-target, 1.0
	switch o {
	case lindObjective:
		excess := math.Expm1(-lind * miss)
		return lind*miss + excess, -lind * excess, lind * lind * (1 + excess)
	case pfObjective:
		miss = math.Expm1(min(gauss.LogCDF(-beta)-gauss.LogCDF(-target), 300))
		steepness = -(1 + miss) * gauss.Hazard(beta)
	case logPfObjective:
		miss, steepness = (gauss.LogCDF(-beta)-gauss.LogCDF(-target))/math.Ln10, -gauss.Hazard(beta)/math.Ln10
	}
	return miss * miss, 2 * miss * steepness, 2 * steepness * steepness
}

func (o objective) of(set *Set) (total float64) {
	if o == materialObjective {
		return set.Material
	}
	for i := range set.Situations {
		s := &set.Situations[i]
		if o == minimaxObjective {
			total = max(total, math.Abs(s.Beta-s.Target))
		} else {
			value, _, _ := o.loss(s.Beta, s.Target)
			total += s.Weight * value
		}
	}
	return total
}
