package sampling

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/form"
)

// onAxis returns a design point on the first axis of a plane.
func onAxis(beta float64) []form.Point {
	return []form.Point{{U: []float64{beta, 0}, Alpha: []float64{-1, 0}, Beta: beta, Slope: 1}}
}

// wedge fails where |u₁ − β| < slope·u₂. Lines along the first axis cross it where it is far thinner than their steps.
func wedge(beta, slope float64) example {
	across := func(v float64) float64 { return unit.Prob(v) * (unit.CDF(beta+slope*v) - unit.CDF(beta-slope*v)) }
	return example{
		name:       "a wedge",
		dimensions: 2,
		g:          func(u []float64) float64 { return math.Abs(u[0]-beta) - slope*u[1] },
		pf:         quad.Fixed(across, 0, 10, 200, nil, 0),
	}
}

// notched fails beyond u₁ = 2.5, and has the other sign from one value of u₁ to another, with no slope to show it.
func notched(from, to float64) example {
	g := func(u []float64) float64 {
		if u[0] > from && u[0] < to {
			return u[0] - 2.5
		}
		return 2.5 - u[0]
	}
	notch := math.Copysign(unit.CDF(to)-unit.CDF(from), 2.5-from)
	return example{name: "a notch", dimensions: 2, g: g, pf: unit.CDF(-2.5) + notch}
}

func TestLinesAndRaysCountWhatIsThinnerThanTheirSteps(t *testing.T) {
	for _, c := range []struct {
		example
		beta float64
	}{
		{wedge(0, 0.2), 0},
		{wedge(2.1, 0.05), 2.1},
		{wedge(2.1, 1e-5), 2.1},
		{notched(2.05, 2.2), 2.5},
		{notched(2.55, 2.7), 2.5},
	} {
		p := Problem{Dimensions: 2, Copies: []form.LimitState{c.g}, Points: onAxis(c.beta), Seed: 1}
		for _, method := range []string{"line", "directional"} {
			got := mustSample(t, p, method, Goal{COV: 0.02})
			near.Relative(t, c.name+" by "+method, got.Pf, c.pf, 3*got.COV)
		}
	}
}

func TestLinesAndRaysRefuseAThinRegionThatGDoesNotShow(t *testing.T) {
	e := notched(2.1, 2.1001)
	p := Problem{Dimensions: 2, Copies: []form.LimitState{e.g}, Points: onAxis(2.1), Seed: 1}
	for _, method := range []string{"line", "directional"} {
		_, err := Sample(t.Context(), p, method, Goal{})
		if err == nil || !strings.Contains(err.Error(), "the method "+method+" steps over a thin region") {
			t.Errorf("%s: got %v", method, err)
		}
	}
}

// Few lines pass a corner of the square, or meet a parabola where it has bent far towards the origin.
// Of 100 intervals at 95 %, fewer than 87 hold the truth with a probability of 0.0005.
func TestTheIntervalOfLinesAllowsForRareOnes(t *testing.T) {
	for _, e := range []example{square(3), parabola(3, -0.33), parabola(3, -0.5), parabola(3, -0.15)} {
		p := e.problem()
		held := 0
		for p.Seed = 1; p.Seed <= 100; p.Seed++ {
			interval := mustSample(t, p, "line", Goal{}).Interval
			if interval[0] <= e.pf && e.pf <= interval[1] {
				held++
			}
		}
		if held < 87 {
			t.Errorf("%s: only %d of 100 intervals hold the true Pf", e.name, held)
		}
	}
}

// A paraboloid has equal curvatures, so the least disturbance decides its principal axes.
func TestLinesDoNotDependOnTheChoiceOfAxes(t *testing.T) {
	pfWith := func(disturbance float64) float64 {
		e := example{dimensions: 3, isSmooth: true, g: func(u []float64) float64 {
			return 3 - u[0] + 0.1*(u[1]*u[1]+u[2]*u[2]) + disturbance*u[1]*(u[1]+u[2])
		}}
		return mustSample(t, e.problem(), "line", Goal{}).Pf
	}
	near.Relative(t, "Pf", pfWith(1e-6), pfWith(-1e-6), 2e-5)
}
