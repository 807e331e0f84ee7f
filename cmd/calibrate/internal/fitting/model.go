package evidence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

func (r *Result) isModel() bool { return r.Predictions != nil }

func (r *Result) compareModel(tested, predicted table.Column) (err error) {
	for _, pair := range [...][2]table.Column{{tested, predicted}, {predicted, tested}} {
		for i, line := range pair[0].Lines {
			if _, isPaired := slices.BinarySearch(pair[1].Lines, line); !isPaired {
				return pair[0].Blame(i, "this row has no value under "+pair[1].Header+"; fill that in, or remove the row")
			}
		}
	}
	if r.Model, err = fit.Compare(tested.Values, predicted.Values); err != nil {
		return err
	}
	r.Predicted, r.Predictions, r.Law, r.IsPredictive = predicted.Header, predicted.Values, "lognormal", len(r.Values) < 100
	r.Characteristic, r.Design = r.Model.Fractile(r.Fractile, r.BasicCOV), r.Model.Fractile(r.DesignFractile, r.BasicCOV)
	r.Variable = []Key{{Name: "dist", Text: r.Law}, {Name: "mean", Number: r.Model.Bias}, {Name: "cov", Number: r.Model.COV}, {Name: "nominal", Number: 1}}
	var ratios, logRatios, logPredictions []float64
	for i, test := range r.Values {
		ratios = append(ratios, test/r.Predictions[i])
		logRatios, logPredictions = append(logRatios, math.Log(ratios[i])), append(logPredictions, math.Log(r.Predictions[i]))
	}
	r.Mean, r.Std = stat.MeanStdDev(ratios, nil)
	dof, rho := float64(len(ratios)-2), stat.Correlation(logPredictions, logRatios, nil)
	if math.Abs(rho)*math.Sqrt(dof/(1-rho*rho)) > dist.StudentNative(0, 1, dof).Quantile(0.995) {
		r.warn("trend", "test over prediction changes with the prediction, with a correlation of %.2f, so one bias does not hold for all sizes; mend the model, or split the tests", rho)
	}
	if r.Model.Bias > 1.05*r.Mean {
		r.warn("uneven-bias", "the bias of %.3f by least squares rests on the largest specimens, and is above the mean ratio of %.3f", r.Model.Bias, r.Mean)
	}
	return nil
}
