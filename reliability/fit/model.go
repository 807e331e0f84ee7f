package fit

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Model is the uncertainty of a resistance model: a test gives Bias times the prediction, times an error with this COV.
type Model struct {
	N         int
	Bias, COV float64
}

// Compare follows EN 1990, D.8.2: the bias by least squares, and the scatter from the logarithms of the errors.
func Compare(tested, predicted []float64) (Model, error) {
	if len(tested) != len(predicted) {
		return Model{}, fmt.Errorf("there are %d tests but %d predictions", len(tested), len(predicted))
	}
	for i, test := range tested {
		if !(test > 0 && predicted[i] > 0 && test+predicted[i] < 1e150) {
			return Model{}, &ValueError{i, fmt.Sprintf("a tested and a predicted resistance must both be positive, not %g and %g", test, predicted[i])}
		}
	}
	if len(tested) < 3 {
		return Model{}, fmt.Errorf("there are too few pairs: %d, where the scatter of a model needs at least 3", len(tested))
	}
	ratios := floats.DivTo(make([]float64, len(tested)), tested, predicted)
	if areEqual(ratios) {
		return Model{}, errors.New("all tests stand in an equal ratio to their predictions, so they show no scatter")
	}
	return Model{N: len(tested), Bias: floats.Dot(tested, predicted) / floats.Dot(predicted, predicted),
		COV: math.Sqrt(math.Expm1(stat.Variance(mapped(ratios, math.Log), nil)))}, nil
}

// Fractile returns a fractile of the resistance over its prediction at the means of the basic variables, whose scatter gives
// that prediction a c.o.v. of basicCOV. From 100 tests on, their number no longer counts.
func (m Model) Fractile(p, basicCOV float64) float64 {
	const many = 100
	ofBasic, ofModel := math.Log1p(basicCOV*basicCOV), math.Log1p(m.COV*m.COV) // Q_rt² and Q_δ²
	k, kOfModel := gauss.Quantile(p), gauss.Quantile(p)
	if n := float64(m.N); m.N < many {
		kOfModel = dist.StudentNative(0, math.Sqrt(1+1/n), n-1).Quantile(p)
	}
	return m.Bias * math.Exp((k*ofBasic+kOfModel*ofModel)/math.Sqrt(ofBasic+ofModel)-(ofBasic+ofModel)/2)
}
