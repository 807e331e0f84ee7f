package dist

import (
	"math"
	"slices"
	"testing"
)

func TestTabulatedGumbelAgreesWithItsFormula(t *testing.T) {
	check := func(u float64) {
		y, slope := gumbel{}.fromNormal(u)
		wantY, wantSlope := gumbelByFormula(u)
		// The formula's slope is itself rounded by about u² units.
		isSlopeOff := math.Abs(slope/wantSlope-1) > 3e-15*(1+u*u)
		if math.Abs(y-wantY) > 3e-15*max(1, math.Abs(wantY)) || isSlopeOff || gumbelValue(u) != y {
			t.Fatalf("at %v: %v and %v, want %v and %v", u, y, slope, wantY, wantSlope)
		}
	}
	for u := -13.0; u <= 13; u += 1.0 / 1024 {
		check(u)
		check(math.Nextafter(u, -20))
	}
}

func TestFromNormalsIsFromNormalForEach(t *testing.T) {
	variables := []Distribution{
		{}, Constant(3), Normal(1, 2), Lognormal(2, 1).Shift(-1),
		Gumbel(1, 0.3), Weibull(1, 0.2), Uniform(0, 1), Normal(0, 1).Truncate(0, 2),
	}
	for _, at := range []float64{-35, -12, -1.3, 0, 4.2, 12, 35} {
		u := slices.Repeat([]float64{at}, len(variables))
		x := make([]float64, len(u))
		alone := make([]float64, len(u))
		slopes := make([]float64, len(u))
		FromNormals(variables, u, x, slopes)
		FromNormals(variables, u, alone, nil)
		for i, d := range variables {
			wantX, wantSlope := d.FromNormal(at)
			if x[i] != wantX || alone[i] != wantX || slopes[i] != wantSlope {
				t.Errorf("variable %d at %v: %v, %v and %v, want %v and %v",
					i, at, x[i], alone[i], slopes[i], wantX, wantSlope)
			}
		}
	}
}

func TestTabulatedStudentAgreesWithItsQuantile(t *testing.T) {
	for _, l := range []student{{1}, {2}, {9}, {2000}} {
		for u := -12.2; u < 12.2; u += 0.013 {
			y, slope := l.fromNormal(u)
			wantY, wantSlope := throughQuantile(l, u)
			if math.Abs(y-wantY) > 1e-11*math.Abs(wantY) || math.Abs(slope/wantSlope-1) > 1e-11 {
				t.Fatalf("%v at %v: %v and %v, want %v and %v", l, u, y, slope, wantY, wantSlope)
			}
		}
	}
}
