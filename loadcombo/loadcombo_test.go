package loadcombo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/loadcombo"
	"github.com/codecalibration/calibrate/reliability/dist"
)

func phi(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

func TestTurkstra(t *testing.T) {
	unit, companion := dist.Normal(0, 1), dist.Constant(7)
	actions := []loadcombo.Action{{Maximum: unit, Period: 1, Interval: 5}, {Maximum: unit, Period: 1, Interval: 0.5}, {Maximum: unit, Period: 1, Companion: &companion}}
	for leader, years := range [][3]float64{{50, 5, 0}, {5, 50, 0}, {5, 0.5, 50}} {
		for i, d := range loadcombo.Turkstra(actions, leader, 50) {
			want := math.Pow(phi(2), years[i])
			if years[i] == 0 {
				want = 0
			}
			near.Absolute(t, fmt.Sprint("action ", i, " under ", leader), d.CDF(2), want, 1e-12)
		}
	}
}

func TestAnActionThatIsSeldomPresent(t *testing.T) {
	// Given for one interval, the distribution is that while it acts.
	pulse := loadcombo.Action{Maximum: dist.Normal(1, 1), Period: 1, Interval: 1, Present: 0.2}
	near.Relative(t, "above 0", pulse.Over(10).CDF(3), math.Pow(0.8+0.2*phi(2), 10), 1e-12)
	near.Relative(t, "below 0", pulse.Over(1).CDF(-1), 0.2*phi(-2), 1e-12)
	near.Absolute(t, "median", pulse.Over(1).Quantile(0.5), 0, 0)
	near.Absolute(t, "far fractile", pulse.Over(1).Quantile(1-0.2*phi(-3)), 4, 1e-9)
	// Given for a year, it keeps its yearly maximum, which falls into the 5 months in which it acts.
	snow := loadcombo.Action{Maximum: dist.Normal(10, 1), Period: 12, Interval: 1, Present: 5.0 / 12}
	near.Relative(t, "year", snow.Over(12).CDF(11), phi(1), 1e-12)
	near.Relative(t, "month", snow.Over(1).CDF(11), 7.0/12+5.0/12*math.Pow(phi(1), 0.2), 1e-12)
}

func TestExactSumsInTheFarTail(t *testing.T) {
	for _, spread := range []float64{1e-3, 1, 300} {
		actions := []loadcombo.Action{{Maximum: dist.Normal(5, 1), Period: 1, Interval: 1}, {Maximum: dist.Normal(0, 1), Period: 1, Interval: 1}}
		sum, err := loadcombo.Exact(actions, []float64{2, -spread}, 40)
		if err != nil {
			t.Fatal(err)
		}
		for _, u := range []float64{1, 3, 5, 8} {
			near.Relative(t, fmt.Sprint(spread, u), sum.Survival(10+u*math.Hypot(2, spread)), -math.Expm1(40*math.Log1p(-phi(-u))), 1e-3)
		}
	}
}

func TestExactAgainstSimulatedWaves(t *testing.T) {
	actions := []loadcombo.Action{
		{Maximum: dist.Exponential(1), Period: 1, Interval: 1, Present: 0.3},
		{Maximum: dist.Uniform(0, 2), Period: 12, Interval: 12},
		{Maximum: dist.Normal(1, 0.5), Period: 3, Interval: 3, Present: 0.5},
	}
	for _, effects := range [][]float64{{1, 0.7, 1.5}, {1, -1, 0.5}, {-1, 1, 1}, {0, 1, 1}} {
		sum, err := loadcombo.Exact(actions, effects, 24)
		if err != nil {
			t.Fatal(err)
		}
		const runs = 100_000
		random, levels, exceeded := rand.New(rand.NewPCG(1, 2)), []float64{0.2, 0.7, 0.98}, make([]float64, 3)
		limits := []float64{sum.Quantile(levels[0]), sum.Quantile(levels[1]), sum.Quantile(levels[2])}
		acting := func(share, value float64) float64 { return value * math.Floor(random.Float64()+share) }
		for range runs {
			highest, slow, middle := math.Inf(-1), 0.0, 0.0
			for step := range 24 {
				if step%12 == 0 {
					slow = 2 * random.Float64()
				}
				if step%3 == 0 {
					middle = acting(0.5, 1+0.5*random.NormFloat64())
				}
				highest = max(highest, effects[0]*acting(0.3, random.ExpFloat64())+effects[1]*slow+effects[2]*middle)
			}
			for k, limit := range limits {
				if highest > limit {
					exceeded[k] += 1.0 / runs
				}
			}
		}
		for k, level := range levels {
			near.Absolute(t, fmt.Sprint(effects, level), exceeded[k], 1-level, 4*math.Sqrt(level*(1-level)/runs))
		}
	}
}

// Two rare pulses give a sum with an atom at 0, and narrow peaks at 1 and at 2.
func TestExactSumsOfRarePulses(t *testing.T) {
	for _, spread := range []float64{0.1, 0.01} {
		pulse := loadcombo.Action{Maximum: dist.Normal(1, spread), Period: 1, Interval: 1, Present: 0.01}
		sum, err := loadcombo.Exact([]loadcombo.Action{pulse, pulse}, []float64{1, 1}, 1)
		if err != nil {
			t.Fatal(err)
		}
		for _, x := range []float64{0.01, 0.5, 1 - spread, 1 + 3*spread, 1.5, 2 - 2*spread, 2, 2 + 5*spread} {
			near.Relative(t, fmt.Sprint(spread, x), sum.Survival(x), 0.0198*phi((1-x)/spread)+1e-4*phi((2-x)/spread/math.Sqrt2), 5e-3)
		}
		near.Absolute(t, "median", sum.Quantile(0.5), 0, 1e-6)
	}
}
