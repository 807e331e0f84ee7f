package gauss

import (
	"math"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
)

// Φ(−u), as in the usual tables.
var tails = map[float64]float64{
	0:  0.5,
	1:  0.158655253931457,
	3:  1.34989803163009e-3,
	5:  2.86651571879194e-7,
	10: 7.61985302416053e-24,
	20: 2.75362411860623e-89,
}

// millsRatio is Φ(−u)/φ(u), by Laplace's continued fraction 1/(u + 1/(u + 2/(u + …))).
func millsRatio(u float64) float64 {
	denominator := u
	for k := 200.0; k >= 1; k-- {
		denominator = u + k/denominator
	}
	return 1 / denominator
}

func TestTabulatedValues(t *testing.T) {
	near.Relative(t, "φ(1)", PDF(1), 0.241970724519143, 1e-14)
	for u, tail := range tails {
		near.Relative(t, "Φ(−u)", CDF(-u), tail, 1e-13)
		near.Relative(t, "ln Φ(−u)", LogCDF(-u), math.Log(tail), 1e-13)
		near.Relative(t, "ln Φ(u)", LogCDF(u), math.Log1p(-tail), 1e-13)
		near.Absolute(t, "Φ⁻¹", Quantile(tail), -u, 1e-13)
	}
}

func TestTheFarTail(t *testing.T) {
	for _, u := range []float64{4, 36, 36.99, 37, 40, 300} {
		logTail := -u*u/2 - math.Log(2*math.Pi)/2 + math.Log(millsRatio(u))
		near.Relative(t, "ln Φ(−u)", LogCDF(-u), logTail, 1e-14)
		near.Relative(t, "Φ⁻¹ of a logarithm", QuantileOfLog(logTail), -u, 1e-13)
		near.Relative(t, "φ(u)/Φ(−u)", Hazard(u), 1/millsRatio(u), 1e-10)
	}
}

func TestBetweenKeepsItsDigitsInBothTails(t *testing.T) {
	near.Relative(t, "above", Between(10, 20), tails[10], 1e-13)
	near.Relative(t, "below", Between(-20, -10), tails[10], 1e-13)
	near.Relative(t, "across", Between(-1, 3), 1-tails[1]-tails[3], 1e-14)
}

func TestTheEndsOfTheRange(t *testing.T) {
	if !math.IsInf(Quantile(0), -1) || !math.IsInf(Quantile(1), 1) || !math.IsInf(QuantileOfLog(math.Inf(-1)), -1) {
		t.Error("a probability of 0 or 1 has a finite fractile")
	}
	for _, p := range []float64{-0.1, 1.1, math.NaN()} {
		if u := Quantile(p); !math.IsNaN(u) {
			t.Errorf("Φ⁻¹(%g) = %g", p, u)
		}
	}
}
