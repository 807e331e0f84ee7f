package calibration_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

const (
	triangularKeys = "dist: triangular, min: 1, mode: 2, max: 5"
	paretoKeys     = "dist: pareto, location: 2, scale: 3, shape: 0.1"
	hermiteKeys    = "dist: hermite, mean: 10, std: 2, skewness: 1, kurtosis: 5"

	// hermiteAt19 is the normal value at which that cubic is 19, from SciPy's fsolve on moments by quadrature.
	hermiteAt19 = 2.985081061863129
)

func TestTriangularParetoAndHermiteWithOtherKeys(t *testing.T) {
	for _, c := range []struct {
		keys        string
		x, survival float64
	}{
		{triangularKeys, 4.9, 0.01 / 12},
		{triangularKeys + ", shift: 1, nominal: 3", 5.9, 0.01 / 12},
		{triangularKeys + ", truncate: [2, inf]", 4.9, 0.01 / 9},
		{triangularKeys + ", period: 1 month", 4.9, 1 - math.Pow(1-0.01/12, 12)},
		{triangularKeys + ", period: 1 month, interval: 1 month", 4.9, 1 - math.Pow(1-0.01/12, 12)},
		{paretoKeys, 32, 1.0 / 1024},
		{paretoKeys + ", period: 6 months, extreme: min", 32, 1.0 / 1024 / 1024},
		{paretoKeys + ", truncate: [32, inf]", 92, 1.0 / 1024},
		{"dist: pareto, nominal: 4, bias: 4/3, std: 10/3/sqrt(0.8), shape: 0.1", 32, 1.0 / 1024},
		{"dist: pareto, nominal: 32, fractile: 1023/1024, cov: 0.625/sqrt(0.8), shape: 0.1", 92, 1.0 / 1024 / 1024},
		{hermiteKeys, 19, phi(-hermiteAt19)},
		{hermiteKeys + ", period: 1 month", 19, 1 - math.Pow(phi(hermiteAt19), 12)},
		{hermiteKeys + ", period: 6 months, extreme: min", 19, math.Pow(phi(-hermiteAt19), 2)},
		{"dist: hermite, nominal: 7, fractile: 95%, std: 2, skewness: -1, kurtosis: 5, truncate: [0, inf]", 7, 0.05},
	} {
		s := analysed(t, fmt.Sprintf("variables: {X: {%s}}\nlimit_state: %v - X", c.keys, c.x))
		near.Relative(t, c.keys, s.Pf, c.survival, 1e-6)
	}
}

// The indices are SciPy's: Nataf's integral on a grid, then the nearest point by SLSQP.
func TestTriangularParetoAndHermiteCorrelated(t *testing.T) {
	const text = "variables: {A: {%s}, B: {%s}}\ncorrelation: [[A, B, 0.6]]\nlimit_state: %v - A - B"
	for _, c := range []struct {
		keys        string
		limit, beta float64
	}{{paretoKeys, 35, 3.020276}, {hermiteKeys, 24, 3.090461}, {triangularKeys, 9.5, 2.856234}} {
		near.Absolute(t, c.keys, analysed(t, fmt.Sprintf(text, triangularKeys, c.keys, c.limit)).Beta, c.beta, 1e-5)
	}
}

func TestTriangularParetoAndHermiteRefusals(t *testing.T) {
	for keys, cause := range map[string]string{
		"dist: triangular, mean: 3, std: 1":                           "it takes no mean",
		"dist: triangular, min: 1, max: 5":                            "mode is missing",
		triangularKeys + ", nominal: 2, bias: 1.1":                    "it takes no bias",
		"dist: pareto, data: [1, 2, 3, 4, 5, 7]":                      "no pareto distribution can be fitted",
		hermiteKeys + ", shift: 1":                                    "add it to the mean",
		"dist: hermite, mean: 10, std: 2, skewness: 1":                "kurtosis is missing",
		"dist: hermite, mean: 10, std: 2, skewness: 1, kurtosis: 2":   "excess kurtosis, add 3",
		"dist: hermite, mean: 10, std: 2, skewness: 1, kurtosis: 4.5": "not monotone", // it turns at u = −3.79
	} {
		_, err := attempt(calibration.Analyse, "variables: {X: {"+keys+"}}\nlimit_state: 19 - X", calibration.Options{})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: want %q, got %v", keys, cause, err)
		}
	}
}

func TestParametersMayBeNamedLikeLawsAndTheirKeys(t *testing.T) {
	s := analysed(t, `
parameters: {skewness: 2, triangular: normal}
variables:
  X: {dist: triangular, mean: mode, std: 3}
  Y: {dist: hermite, mean: skewness, std: kurtosis}
limit_state: 20 - X - Y
situations: {table: [{mode: 3, kurtosis: 4, hermite: normal}]}`)
	near.Absolute(t, "β", s.Beta, 3, 1e-9)
}
