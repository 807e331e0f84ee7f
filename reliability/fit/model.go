package fit

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Model is the uncertainty of a resistance model:
// a test gives Bias times the prediction, times an error with this COV.
type Model struct {
	N         int
	Bias, COV float64
}

// Compare follows EN 1990, D.8.2: the bias by least squares, and the scatter from the logarithms of the errors.
// For the tests rₑ and the predictions rₜ, with s² the variance of ln(rₑ/rₜ),
//
//	b = Σ rₑ·rₜ/Σ rₜ²
//	V = √(exp(s²) − 1)
func Compare(tested, predicted []float64) (Model, error) {
	if len(tested) != len(predicted) {
		return Model{}, fmt.Errorf("there are %d tests but %d predictions", len(tested), len(predicted))
	}
	for i, test := range tested {
		if !(test > 0 && predicted[i] > 0 && test+predicted[i] < infer.LargestValue) {
			cause := fmt.Sprintf("a tested and a predicted resistance must both be positive, not %g and %g",
				test, predicted[i])
			return Model{}, &ValueError{Index: i, Cause: cause}
		}
	}
	if len(tested) < 3 {
		return Model{}, fmt.Errorf("there are too few pairs: %d, where the scatter of a model needs at least 3",
			len(tested))
	}
	ratios := floats.DivTo(make([]float64, len(tested)), tested, predicted)
	if infer.AreEqual(floats.Min(ratios), floats.Max(ratios)) {
		return Model{}, errors.New("all tests stand in an equal ratio to their predictions, so they show no scatter")
	}

	logRatios := make([]float64, len(ratios))
	for i, ratio := range ratios {
		logRatios[i] = math.Log(ratio)
	}
	logVariance := stat.Variance(logRatios, nil)
	return Model{
		N:    len(tested),
		Bias: floats.Dot(tested, predicted) / floats.Dot(predicted, predicted),
		COV:  math.Sqrt(math.Expm1(logVariance)),
	}, nil
}

// Fractile returns a fractile of the resistance over its prediction at the means of the basic variables, whose
// scatter gives that prediction a c.o.v. of basicCOV. From 100 tests on, their number no longer counts.
//
// It follows EN 1990, D.8.2, where each Q² is the variance of a logarithm, ln(1 + V²), and Q² = Q_rt² + Q_δ².
// Here k∞ and kₙ are negative for a low fractile:
//
//	b·exp((k∞·Q_rt² + kₙ·Q_δ²)/Q − Q²/2)
func (m Model) Fractile(p, basicCOV float64) float64 {
	const many = 100
	basicVariance := math.Log1p(basicCOV * basicCOV) // Q_rt²
	modelVariance := math.Log1p(m.COV * m.COV)       // Q_δ²
	variance := basicVariance + modelVariance

	kInfinite := gauss.Quantile(p)
	kN := kInfinite
	if m.N < many {
		n := float64(m.N)
		kN = dist.StudentNative(0, math.Sqrt(1+1/n), n-1).Quantile(p)
	}
	return m.Bias * math.Exp((kInfinite*basicVariance+kN*modelVariance)/math.Sqrt(variance)-variance/2)
}
