package fit

import (
	"math"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// Knowledge is what is known apart from the sample, for the normal and the lognormal law. The zero value is nothing.
type Knowledge struct {
	// COV is the coefficient of variation, if it is known.
	COV float64
	// A prior is worth N tests for its Mean, and DOF + 1 for its PriorCOV, as in ISO 2394.
	Mean, PriorCOV, N, DOF float64
}

// A Prediction is the distribution of the next value, with the uncertainty of the parameters in it.
// Its 5 % fractile is the characteristic value of EN 1990, annex D.
type Prediction struct {
	Distribution dist.Distribution
	// For the normal law, a fractile is Centre + k·Spread, where k is that of Standard, and for the
	// lognormal law its logarithm is. For the other laws, the two numbers are NaN.
	Centre, Spread float64
	Standard       dist.Distribution
}

// Predict integrates over the parameters, given the sample and any knowledge. Without knowledge, a fractile p of it
// is one that a further test falls below with just that probability. It takes no gamma or gev law.
func Predict(name string, values []float64, known Knowledge) (Prediction, error) {
	l, err := lawFor(name, values)
	if err != nil {
		return Prediction{}, err
	}
	p, err := l.Predict(infer.NewSample(values, nil), infer.Knowledge(known))
	if err != nil {
		return Prediction{}, err
	}
	if p.Standard == nil {
		return Prediction{Distribution: p.Distribution, Centre: math.NaN(), Spread: math.NaN()}, nil
	}
	return Prediction{Distribution: p.Distribution, Centre: p.Centre, Spread: p.Spread, Standard: *p.Standard}, nil
}
