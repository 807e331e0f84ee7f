package passage_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/nataf"
	"github.com/codecalibration/calibrate/internal/prob/passage"
	"github.com/codecalibration/calibrate/internal/prob/space"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// The places of the inputs.
const (
	resistanceInput = iota
	loadInput
	ageInput
)

// R is normal, so that u₁ = 0 gives its mean.
const meanResistance, resistanceStd = 30.0, 1.5

// corroding is g = R − loss·(t − time of the last repair) − Q. With no repair that time is 0.
type corroding struct{ loss, repair float64 }

func (c corroding) Eval(inputs, gradient []float64) float64 {
	exposure := inputs[ageInput]
	if exposure > c.repair {
		exposure -= c.repair
	}
	if gradient != nil {
		copy(gradient, []float64{1, -1, -c.loss})
	}
	return inputs[resistanceInput] - c.loss*exposure - inputs[loadInput]
}

// atAge is zero at that age.
type atAge float64

func (a atAge) Eval(inputs, _ []float64) float64 { return inputs[ageInput] - float64(a) }

func memberOf(t *testing.T, g corroding, marginal dist.Distribution, load passage.Load) *passage.Member {
	t.Helper()
	joint, err := nataf.New([]dist.Distribution{dist.Normal(meanResistance, resistanceStd), marginal}, nil)
	if err != nil {
		t.Fatal(err)
	}
	variables := &space.Space{
		Joint:          *joint,
		Inputs:         make([]float64, 3),
		ByInputs:       make([]float64, 3),
		Differentiated: 3,
		Slope:          make([]float64, 2),
	}
	l := &passage.Life{Space: variables, End: life, Age: ageInput, HasAgeing: g.loss != 0, Load: load, Fineness: 1}
	if g.repair > 0 {
		l.Jumps = []space.LimitState{atAge(g.repair)}
	}
	return &passage.Member{Life: l, G: g, IsLinearIn: func(int) bool { return true }}
}

func underRenewedLoad(t *testing.T, g corroding, interval float64) *passage.Member {
	t.Helper()
	maximum := dist.GumbelNative(location+scale*math.Log(life), scale)
	return memberOf(t, g, maximum, passage.Load{Variable: loadInput, Process: renewedLoad(), Interval: interval})
}

func underProcess(t *testing.T, g corroding, mean, std, correlationTime float64) *passage.Member {
	t.Helper()
	instant := dist.Normal(mean, std)
	process := passage.Gaussian(instant, life, correlationTime)
	return memberOf(t, g, instant, passage.Load{Variable: loadInput, Process: process})
}

// hazardUntil is the integral of the yearly rate over time, for the mean resistance and a loss of 0.1 a year.
func hazardUntil(age float64) float64 {
	return yearlyRate(meanResistance) * math.Expm1(0.1*age/scale) * scale / 0.1
}

// g stays above y with the probability exp(−H·exp(y/scale)), where H is the hazard of falling to 0.
func TestTheLeastValueOfALifeUnderARenewedLoad(t *testing.T) {
	unit := distuv.UnitNormal
	const u = 2
	hazardOfU := -math.Log(unit.CDF(u))
	// A load that lasts 25 years meets the resistance at the end of each.
	ofTwoSpells := 25*yearlyRate(meanResistance-2.5) + 25*yearlyRate(meanResistance-5)
	for _, c := range []struct {
		name                  string
		g                     corroding
		interval, age, hazard float64
	}{
		{"no ageing", corroding{}, 0, 20, 20 * yearlyRate(meanResistance)},
		{"a whole life", corroding{loss: 0.1}, 0, life, hazardUntil(life)},
		{"part of a life", corroding{loss: 0.1}, 0, 17, hazardUntil(17)},
		{"a repair", corroding{loss: 0.1, repair: 31}, 0, life, hazardUntil(31) + hazardUntil(life-31)},
		{"a load that lasts a year", corroding{loss: 0.2}, 1, life, sinkingHazard(meanResistance-0.2, 0.2)},
		{"a load that lasts 25 years", corroding{loss: 0.1}, 25, life, ofTwoSpells},
	} {
		gradient := make([]float64, 2)
		least := underRenewedLoad(t, c.g, c.interval).Until(c.age).Gradient([]float64{0, u}, gradient)
		near.Absolute(t, c.name, least, scale*math.Log(hazardOfU/c.hazard), 1e-6)
		near.Relative(t, c.name+": by u₁", gradient[0], resistanceStd, 1e-6)
		near.Relative(t, c.name+": by u₂", gradient[1], -scale*unit.Prob(u)/unit.CDF(u)/hazardOfU, 1e-6)
	}
}

func TestWithNoVaryingLoadTheWeakestInstantGoverns(t *testing.T) {
	m := memberOf(t, corroding{loss: 0.1, repair: 31}, dist.Normal(10, 2), passage.NoLoad)
	medians := []float64{0, 0}
	near.Absolute(t, "before the repair", m.Until(20).Value(medians), meanResistance-2-10, 1e-6)
	near.Absolute(t, "after the repair", m.Until(life).Value(medians), meanResistance-3.1-10, 1e-6)
}

func TestAFirstPassageBetweenTwoAges(t *testing.T) {
	pf := math.Exp(-hazardUntil(20)) - math.Exp(-hazardUntil(30))
	g := underRenewedLoad(t, corroding{loss: 0.1}, 0).Within(20, 30)
	near.Absolute(t, "g where the load's u is 1", g.Value([]float64{0, 1}), -distuv.UnitNormal.Quantile(pf)-1, 1e-6)
}

func TestTheLoadAtFailureIsTheLeastResistance(t *testing.T) {
	m := underRenewedLoad(t, corroding{loss: 0.1}, 1)
	m.MoveToFailure([]float64{-2, 3}, 20)
	near.Absolute(t, "the load", m.Space.X()[loadInput], meanResistance-2*resistanceStd-0.1*20, 1e-9)
}

// R − Q is a stationary Gaussian process with the standard deviation 2.5, of which the load has 2. So β = 4, and Rice's
// rate is ν = 0.8·ω₀/2π·exp(−β²/2).
func TestPHI2OfAStationaryMarginHasRicesRate(t *testing.T) {
	const correlationTime = 0.25
	rate := 0.8 * math.Sqrt2 / correlationTime / (2 * math.Pi) * math.Exp(-8)
	ages := []float64{1, 10, life}
	instant, bound := underProcess(t, corroding{}, 20, 2, correlationTime).PHI2(form.NewSolver(2), ages)
	for k, age := range ages {
		pf := distuv.UnitNormal.CDF(-4) + rate*age
		near.Absolute(t, fmt.Sprint("β at the age ", age), instant[k], 4, 1e-8)
		near.Absolute(t, fmt.Sprint("the bound until ", age), bound[k], -distuv.UnitNormal.Quantile(pf), 1e-7)
	}
}

// If the load all but stands still, the margin crosses 0 only by ageing, and at most once. The bound is then the β of
// the last instant.
func TestPHI2OfALoadThatStandsStill(t *testing.T) {
	ages := []float64{10, 30, life}
	instant, bound := underProcess(t, corroding{loss: 0.1}, 20, 2, 1e6).PHI2(form.NewSolver(2), ages)
	for k, age := range ages {
		want := (10 - 0.1*age) / 2.5
		near.Absolute(t, fmt.Sprint("β at the age ", age), instant[k], want, 1e-8)
		near.Absolute(t, fmt.Sprint("the bound until ", age), bound[k], want, 1e-6)
	}
}

func TestPHI2NeedsAGaussianProcess(t *testing.T) {
	instant, bound := underRenewedLoad(t, corroding{}, 0).PHI2(form.NewSolver(2), []float64{life})
	if instant != nil || bound != nil {
		t.Errorf("got %v and %v", instant, bound)
	}
}
