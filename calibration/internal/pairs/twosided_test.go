package pairs

import (
	"fmt"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// This limit state has the design points f and 7 − f, and no branch that tells of the second. It is no feature,
// since its β falls again as the factor grows, and since time takes no load that does harm both ways.
const twoSided = `
variables: {U: {dist: normal, mean: 0, std: 1}}
limit_state: (f - U)*(U + 7 - f)
target: 3.45
factors: {f: {value: 1, min: 1, max: 6}}`

func TestTrialFindsSecondDesignPoint(t *testing.T) {
	t.Parallel()
	run := func(options calibration.Options) *calibration.Result {
		s, err := study.Parse("two-sided.yaml", []byte(twoSided))
		if err != nil {
			t.Fatal(err)
		}
		r, err := calibration.Run(t.Context(), s, options)
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	r := run(calibration.Options{Firmness: true})
	for _, a := range r.Assumptions {
		if a.Kind == "target" {
			want := run(calibration.Options{Target: fmt.Sprint(r.Target + a.High.At)}).Calibrated.Factors.Number("f")
			near.Absolute(t, "f for the higher target", a.High.Factors.Number("f"), want, 2*smoothPrecision)
			return
		}
	}
	t.Error("the target was not changed")
}
