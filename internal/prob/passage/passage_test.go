package passage_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/passage"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// The yearly maximum of the renewed load is Gumbel, so it passes x at the rate −ln F(x) = exp(−(x − location)/scale).
const (
	location = 10.0
	scale    = 2.0
	life     = 50
)

func yearlyRate(x float64) float64 { return math.Exp(-(x - location) / scale) }

func renewedLoad() passage.Process {
	return passage.Renewed(dist.GumbelNative(location+scale*math.Log(life), scale), life, 1)
}

// years returns an instant for each year of a barrier that sinks by loss a year, with g = 3·(barrier − load).
func years(barrier, loss float64) passage.Instants {
	all := make(passage.Instants, life)
	for year := range all {
		all[year] = passage.Instant{Duration: 1, Barrier: barrier - loss*float64(year), Fall: 3}
	}
	return all
}

// The rates of the years form a geometric series.
func sinkingHazard(barrier, loss float64) float64 {
	return yearlyRate(barrier) * math.Expm1(life*loss/scale) / math.Expm1(loss/scale)
}

func TestHazardOfARenewedLoad(t *testing.T) {
	for _, barrier := range []float64{8, 30, 100} {
		near.Relative(t, "a level barrier", years(barrier, 0).Hazard(renewedLoad()), life*yearlyRate(barrier), 1e-10)
	}
	near.Relative(t, "a sinking barrier", years(30, 0.1).Hazard(renewedLoad()), sinkingHazard(30, 0.1), 1e-10)
}

// g stays above a level y with the probability exp(−H·exp(y/(3·scale))), where H is the hazard of falling to 0.
func TestLeastValueUnderARenewedLoad(t *testing.T) {
	unit := distuv.UnitNormal
	for _, u := range []float64{-3, 0, 1.5, 5} {
		all := years(30, 0.1)
		least := all.Least(renewedLoad(), u)
		if !least.IsByLoad {
			t.Fatalf("u = %g: got %+v", u, least)
		}

		hazard := -math.Log1p(-unit.CDF(-u))
		near.Absolute(t, "the level", least.Value, 3*scale*math.Log(hazard/sinkingHazard(30, 0.1)), 1e-7)
		near.Relative(t, "its slope", least.ByU, -3*scale*unit.Prob(u)/unit.CDF(u)/hazard, 1e-7)
		for _, at := range all {
			near.Relative(t, "a year's share", at.Share, yearlyRate(at.Barrier)/sinkingHazard(30, 0.1), 1e-7)
		}
	}
}

func TestAnInstantWithoutTheLoadCanGovern(t *testing.T) {
	all := append(years(30, 0), passage.Instant{G: 5}, passage.Instant{G: 2})
	least := all.Least(renewedLoad(), 0)
	if least != (passage.Least{Value: 2}) || all[life+1].Share != 1 || all[0].Share != 0 {
		t.Errorf("got %+v, with the shares %g and %g", least, all[life+1].Share, all[0].Share)
	}
	if least := all.Least(renewedLoad(), 6); !least.IsByLoad || least.Value >= 2 {
		t.Errorf("under a rare load, got %+v", least)
	}

	near.Relative(t, "the hazard while they hold", all.Hazard(renewedLoad()), life*yearlyRate(30), 1e-10)
	all[life].G = 0
	if hazard := all.Hazard(renewedLoad()); !math.IsInf(hazard, 1) {
		t.Errorf("an instant that fails leaves a hazard of %g", hazard)
	}
}

func TestLeastFixed(t *testing.T) {
	if least := years(30, 0).LeastFixed(); !math.IsInf(least.Value, 1) {
		t.Errorf("with no fixed instant, got %+v", least)
	}
	if least := (passage.Instants{{G: 1}, {G: math.NaN()}, {G: -1}}).LeastFixed(); !math.IsNaN(least.Value) {
		t.Errorf("an undefined instant was passed over: %+v", least)
	}
}

// A correlation exp(−(τ/ℓ)²) has ω₀ = √2/ℓ, and Rice (1944) gives the rate ν = ω₀/2π·exp(−b²/2) at b standard
// deviations. The process starts below the barrier with the probability Φ(b), and then passes it at the rate ν/Φ(b).
func TestAGaussianProcessFollowsRice(t *testing.T) {
	const mean, std, correlationTime = 5, 2, 0.25
	process := passage.Gaussian(dist.Normal(mean, std), life, correlationTime)
	frequency := math.Sqrt2 / correlationTime
	near.Relative(t, "ω₀", process.Frequency(), frequency, 1e-14)

	hazard := func(b float64) float64 {
		below := distuv.UnitNormal.CDF(b)
		return life*frequency/(2*math.Pi)*math.Exp(-b*b/2)/below - math.Log(below)
	}
	upper := years(mean+4*std, 0)
	lower := years(mean-4*std, 0)
	for k := range lower {
		lower[k].IsBelow = true
	}
	both := slices.Concat(upper, lower)
	near.Relative(t, "the hazard above", upper.Hazard(process), hazard(4), 1e-10)
	near.Relative(t, "the hazard below", lower.Hazard(process), hazard(4), 1e-10)
	near.Relative(t, "the hazard of both", both.Hazard(process), 2*hazard(4), 1e-10)

	// A least value y of g = 3·(barrier − load) moves the barrier by y/3.
	for _, u := range []float64{-1, 2, 4} {
		least := both.Least(process, u)
		survival := math.Exp(-2 * hazard(4-least.Value/(3*std)))
		near.Absolute(t, "u of the least value", distuv.UnitNormal.Quantile(survival), u, 1e-7)

		const step = 1e-4
		slope := (both.Least(process, u+step).Value - both.Least(process, u-step).Value) / (2 * step)
		near.Relative(t, "its slope", least.ByU, slope, 1e-6)
	}

	upper.Least(process, 2)
	if !both.IsTwoSided() || upper.IsTwoSided() {
		t.Errorf("two-sided: %v with both barriers, and %v with one", both.IsTwoSided(), upper.IsTwoSided())
	}
}

func TestTheWeakestInstantIsNearestTheMean(t *testing.T) {
	process := passage.Gaussian(dist.Normal(5, 2), life, 1)
	all := passage.Instants{{Barrier: 12, Fall: 1}, {Barrier: 11, Fall: 9}, {Barrier: -2, Fall: 1, IsBelow: true}}
	if got := all.Weakest(process); got != 1 {
		t.Errorf("got %d, want the upper barrier at 11", got)
	}
	all[2].Barrier = 0
	if got := all.Weakest(process); got != 2 {
		t.Errorf("got %d, want the lower barrier at 0", got)
	}
	if got := (passage.Instants{{G: 1}}).Weakest(process); got != -1 {
		t.Errorf("got %d, though the load matters at no instant", got)
	}
}

// A load that keeps its value for ten years meets the lowest barrier of those years.
func TestMoveToWeakest(t *testing.T) {
	all := passage.Instants{
		{Barrier: 30, Fall: 1},
		{Barrier: 25, Fall: 1},
		{Barrier: 28, Fall: 1, Duration: 10},
		{Barrier: 29, Fall: 1},
		{Barrier: 27, Fall: 1, Duration: 10},
	}
	all.MoveToWeakest()
	for k, want := range []float64{0, 10, 0, 0, 10} {
		near.Absolute(t, "a duration", all[k].Duration, want, 0)
	}
	near.Relative(t, "the hazard", all.Hazard(renewedLoad()), 10*yearlyRate(25)+10*yearlyRate(27), 1e-10)
}

// Ballast of 1 is absent in four years of ten, and g = 0.35 − 0.02·t + ballast. So the least g is that of the last year
// without it: of the eighth with the probability 0.4, of the seventh with 0.24, and of the sixth with 0.144.
func TestTheLeastValueWhenALoadThatHelpsIsAbsent(t *testing.T) {
	minimum := dist.Normal(-1, 0.01).Intermittent(0.6).Maximum(8).Negated()
	ballast := passage.RenewedMinima(minimum, 8, 1)
	var instants passage.Instants
	for year := 1.0; year <= 8; year++ {
		instants = append(instants, passage.Instant{Duration: 1, Barrier: 0.02*year - 0.35, Fall: 1, IsBelow: true})
	}
	for share, year := range map[float64]float64{0.3: 8, 0.5: 7, 0.7: 6} {
		least := instants.Least(ballast, distuv.UnitNormal.Quantile(share))
		near.Absolute(t, fmt.Sprint("the fractile ", share), least.Value, 0.35-0.02*year, 1e-9)
	}
}
