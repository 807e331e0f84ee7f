package marginal_test

import (
	"testing"

	"github.com/codecalibration/calibrate/internal/input/marginal"
	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A new mean and spread move every fractile by the same straight line.
func TestRescalingKeepsTheShape(t *testing.T) {
	for law, keys := range map[string]map[string]float64{
		"triangular": {"min": 1, "mode": 2, "max": 5, "shift": 3},
		"pareto":     {"location": 2, "scale": 3, "shape": 0.2, "shift": 1},
		"hermite":    {"nominal": 12, "fractile": 0.9, "cov": 0.2, "skewness": 1, "kurtosis": 5},
	} {
		var given marginal.Set
		var n marginal.Numbers
		for name, value := range keys {
			key, _ := marginal.KeyNamed(name)
			given |= marginal.SetOf(key)
			n[key] = value
		}
		spec, err := marginal.LawNamed(law).Spec(given)
		if err != nil {
			t.Fatal(err)
		}
		written, err := spec.Build(&n)
		if err != nil {
			t.Fatal(err)
		}

		mean, _ := written.Moments()
		check := func(what string, d dist.Distribution, byMean, byStd float64) {
			for _, p := range []float64{1e-9, 0.3, 1 - 1e-9} {
				near.Relative(t, law+", "+what, d.Quantile(p), byMean*mean+byStd*(written.Quantile(p)-mean), 1e-12)
			}
		}
		check("rescaled", spec.Rescaled(n, 1.1, 0.7), 1.1, 0.7)
		check("biased", spec.Biased(n, 1.1), 1.1, 1.1)

		wider, err := spec.BuildWithSpread(&n, 1.2)
		if err != nil {
			t.Fatal(err)
		}
		if given.Has(marginal.Fractile) {
			near.Relative(t, law+": the fractile stays", wider.Quantile(0.9), 12, 1e-12)
			newMean, newStd := wider.Moments()
			near.Relative(t, law+": c.o.v.", newStd/newMean, 0.24, 1e-12)
		} else {
			check("wider", wider, 1, 1.2)
		}
	}
}
