package reliability_test

import (
	"math"
	"strings"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability"
	"github.com/codecalibration/calibrate/reliability/dist"
)

func TestSORMOfARotatedParaboloid(t *testing.T) {
	for _, side := range []float64{1, -1} { // with −1 the origin fails
		result, err := reliability.SORM(t.Context(), standard(3, func(u []float64) float64 {
			along, across := 0.6*u[0]+0.8*u[1], 0.8*u[0]-0.6*u[1]
			return side * (3 - along + 0.15*across*across - 0.05*u[2]*u[2])
		}))
		if err != nil {
			t.Fatal(err)
		}
		near.Absolute(t, "least curvature", result.Curvatures[0], min(0.3*side, -0.1*side), 1e-5)
		near.Absolute(t, "greatest curvature", result.Curvatures[1], max(0.3*side, -0.1*side), 1e-5)
		beyond := func(pf float64) float64 { return (1-side)/2 + side*pf }
		hazard := math.Exp(-4.5) / math.Sqrt(2*math.Pi) / phi(-3)
		near.Relative(t, "Breitung", beyond(result.Breitung), phi(-3)/math.Sqrt(1.9*0.7), 1e-4)
		near.Relative(t, "Hohenbichler", beyond(result.Hohenbichler), phi(-3)/math.Sqrt((1+0.3*hazard)*(1-0.1*hazard)), 1e-4)
		exact := overNormal(func(a float64) float64 {
			return overNormal(func(b float64) float64 { return phi(0.05*b*b - 0.15*a*a - 3) })
		})
		near.Absolute(t, "Tvedt's β", result.Beta, side*indexOf(exact), 0.002)
	}
}

func TestSORMSaysWhereItIsUndefined(t *testing.T) {
	_, err := reliability.SORM(t.Context(), standard(2, func(u []float64) float64 { return 3 - u[0] - 0.14*u[1]*u[1] }))
	if err == nil || !strings.Contains(err.Error(), "1 + (β + 1)κ ≤ 0") {
		t.Errorf("got %v", err)
	}
}

func TestSensitivitiesOfANormalMargin(t *testing.T) {
	problemFor := func(std float64) reliability.Problem {
		p := problem(func(x []float64) float64 { return x[0] - x[1] }, dist.Normal(10, std), dist.Normal(4, 2))
		p.Correlations = []reliability.Correlation{{A: "X0", B: "X1", Rho: 0.25}}
		return p
	}
	// The margin has the variance 1 + 4 − 2·0.25·1·2 = 4.
	result, err := reliability.FORM(t.Context(), problemFor(1))
	elasticity, err2 := reliability.Elasticity(t.Context(), problemFor, 1)
	cornell, err3 := reliability.Cornell(problemFor(1))
	if err != nil || err2 != nil || err3 != nil {
		t.Fatal(err, err2, err3)
	}
	near.Absolute(t, "omission of X0", result.Omission["X0"], 1, 1e-8)
	near.Absolute(t, "omission of X1", result.Omission["X1"], 2, 1e-8)
	near.Absolute(t, "elasticity", elasticity, -(1-0.25*2)/4, 1e-6)
	near.Absolute(t, "Cornell", cornell, 3, 1e-7)
}

// X1 given X0 is normal about 0.6·X0, so it is a standard normal variable.
func TestAConditionalVariable(t *testing.T) {
	p := standard(2, func(x []float64) float64 { return 3 - x[1] })
	p.Variables[1].Given = func(earlier []float64) dist.Distribution { return dist.Normal(0.6*earlier[0], 0.8) }
	result, err := reliability.FORM(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	near.Absolute(t, "β", result.Beta, 3, 1e-8)
	near.Absolute(t, "x0", result.X["X0"], 1.8, 1e-6)
}
