package calibration_test

import (
	"context"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
)

type computation = func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error)

// A tester is what testing.T and rapid.T share.
type tester interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

func attempt(compute computation, text string, options calibration.Options) (*calibration.Result, error) {
	s, err := study.Parse("s.yaml", []byte(text))
	if s == nil {
		return nil, err
	}
	return compute(context.Background(), s, options)
}

func must(t tester, compute computation, text string) *calibration.Result {
	t.Helper()
	result, err := attempt(compute, text, calibration.Options{})
	if err != nil {
		t.Fatalf("%v\nin the study\n%s", err, text)
	}
	return result
}

func analysed(t tester, text string) calibration.Situation {
	t.Helper()
	return must(t, calibration.Analyse, text).Situations[0]
}

func warns(r *calibration.Result, code string) bool {
	return slices.ContainsFunc(r.Warnings, func(w calibration.Warning) bool { return w.Code == code })
}

func phi(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// normalPair has β = (z − 1)/√((0.1·z)² + 0.2²).
const normalPair = `
variables:
  R: {dist: normal, mean: 1, std: 0.1}
  S: {dist: normal, mean: 1, std: 0.2}
limit_state: z*R - S
`

func normalPairBeta(z float64) float64 { return (z - 1) / math.Hypot(0.1*z, 0.2) }
