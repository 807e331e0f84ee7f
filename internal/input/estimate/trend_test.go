package estimate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
)

// ratios returns tests whose ratio goes with powers of the prediction and of the first of ten columns.
func ratios(random *rand.Rand, n int, byPrediction, byColumn float64) dataset.Sample {
	s := dataset.Sample{Covariates: make([]dataset.Covariate, 10)}
	for range n {
		for k := range s.Covariates {
			s.Covariates[k].Header = fmt.Sprint("d", k)
			s.Covariates[k].Values = append(s.Covariates[k].Values, math.Exp(random.NormFloat64()))
		}
		prediction := math.Exp(0.5 * random.NormFloat64())
		ratio := math.Exp(0.2*random.NormFloat64()) * math.Pow(prediction, byPrediction) * math.Pow(s.Covariates[0].Values[len(s.Values)], byColumn)
		s.Values, s.Predictions, s.Tests = append(s.Values, ratio), append(s.Predictions, prediction), append(s.Tests, ratio*prediction)
	}
	return s
}

func TestATrendNamesItsColumn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := ratios(random, 60, 0, -0.2)
	s.Covariates[0].Values[7] = math.NaN()
	s.Covariates = append(s.Covariates,
		dataset.Covariate{Header: "ratio", Values: each(s.Values, func(x float64) float64 { return math.Round(100*x) / 100 })},
		dataset.Covariate{Header: "constant", Values: make([]float64, 60)})
	says(t, fmt.Sprint(estimate.Trends(s)), `changes with "d0" (a correlation of -0.`, `!"ratio"`, "!constant", "!with the prediction")
	says(t, doubts(of(t, s, options{Method: "tail"})), `"d0"`)
	says(t, fmt.Sprint(estimate.Trends(ratios(random, 60, 0.4, 0))), "with the prediction", "uneven-bias")
}

// Each of the two tests errs in 1 % of samples. Ten columns with no correction would in 10 %,
// and so would lower bounds from one proof load, if they were taken as values.
func TestATrendIsSeldomSeenWhereThereIsNone(t *testing.T) {
	const samples = 200
	random := rand.New(rand.NewPCG(3, 4))
	warned := 0
	for k := range samples {
		s := ratios(random, 40, 0, 0)
		for i := 0; k%2 == 0 && i < len(s.Tests); i++ {
			s.IsCensored = append(s.IsCensored, s.Tests[i] > 1.3)
			s.Tests[i] = min(s.Tests[i], 1.3)
			s.Values[i] = s.Tests[i] / s.Predictions[i]
		}
		if w := estimate.Trends(s); len(w) > 0 && w[0].Code == "trend" {
			warned++
		}
	}
	if warned > 10 {
		t.Errorf("%d of %d samples are warned of", warned, samples)
	}
}
