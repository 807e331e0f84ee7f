package fitting

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// largeSample is the number of tests from which EN 1990:2002, D.8 makes no allowance for the size of the sample.
const largeSample = 100

// compareModel finds the bias and the scatter of a resistance model by EN 1990:2002, D.8.
// The characteristic and the design value are multiples of the prediction.
func (r *Result) compareModel(tested, predicted table.Column) error {
	if err := requirePaired(tested, predicted); err != nil {
		return err
	}
	if err := requirePaired(predicted, tested); err != nil {
		return err
	}
	model, err := fit.Compare(tested.Values, predicted.Values)
	if err != nil {
		return err
	}

	r.Model = model
	r.Predicted = predicted.Header
	r.Predictions = predicted.Values
	r.Law = "lognormal"
	r.IsPredictive = len(r.Values) < largeSample
	r.Characteristic = model.Fractile(r.Fractile, r.BasicCOV)
	r.Design = model.Fractile(r.DesignFractile, r.BasicCOV)
	r.Variable = []Key{
		{Name: "dist", Text: r.Law},
		{Name: "mean", Number: model.Bias},
		{Name: "cov", Number: model.COV},
		{Name: "nominal", Number: 1},
	}

	var ratios []float64
	for i, test := range r.Values {
		ratios = append(ratios, test/r.Predictions[i])
	}
	r.Mean, r.Std = stat.MeanStdDev(ratios, nil)
	r.checkModel(ratios)
	return nil
}

// requirePaired refuses a row that has a value in column, and none in other.
func requirePaired(column, other table.Column) error {
	for i, line := range column.Lines {
		if _, isPaired := slices.BinarySearch(other.Lines, line); !isPaired {
			return column.Blame(i, "this row has no value under "+other.Header+"; fill that in, or remove the row")
		}
	}
	return nil
}
