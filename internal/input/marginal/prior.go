package marginal

import (
	"errors"
	"fmt"

	"github.com/codecalibration/calibrate/reliability/fit"
)

// PriorKeys are those of a prior, in a study and on the command line.
var PriorKeys = []string{"mean", "n", "cov", "dof"}

// Prior returns the knowledge that some of the PriorKeys give.
// A cov with no dof counts as coming from the same n tests as the mean.
func Prior(given map[string]float64) (fit.Knowledge, error) {
	_, hasMean := given["mean"]
	_, hasDOF := given["dof"]
	k := fit.Knowledge{
		Mean:     given["mean"],
		N:        given["n"],
		PriorCOV: given["cov"],
		DOF:      given["dof"],
	}
	if !hasDOF && k.PriorCOV > 0 {
		k.DOF = max(k.N-1, 0)
	}

	for _, key := range PriorKeys[1:] { // all but the mean
		value, isGiven := given[key]
		if isGiven && !(value > 0) {
			return k, fmt.Errorf("the %s of a prior must be positive, not %g", key, value)
		}
	}

	switch {
	case hasMean != (k.N > 0):
		return k, errors.New("a prior's mean and n go together: n is the number of tests that the mean is worth")
	case k.PriorCOV >= 1:
		return k, fmt.Errorf("a prior's cov of %g is %g %%; did you mean %[1]g%%?", k.PriorCOV, 100*k.PriorCOV)
	case !hasMean && (k.PriorCOV == 0 || k.DOF == 0):
		return k, errors.New("a prior needs mean and n, or cov and dof, or all of them")
	}
	return k, nil
}
