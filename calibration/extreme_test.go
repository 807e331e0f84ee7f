package calibration_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// The least of 20 yearly strengths is below 1 with the probability 1 − (1 − F(1))²⁰.
func TestMinimaOverAPeriod(t *testing.T) {
	const text = `
period: 20 years
variables: {R: {dist: weibull, scale: 2, shape: 9, period: 1 year, extreme: min}}
limit_state: R - 1`
	yearly := distuv.Weibull{K: 9, Lambda: 2}.CDF(1)
	result := must(t, calibration.Analyse, text)
	near.Relative(t, "Pf", result.Situations[0].Pf, 1-math.Pow(1-yearly, 20), 1e-6)
	if warns(result, "favourable-extreme") {
		t.Error("the minima of a strength are called favourable")
	}
}

// Suction is written once as a positive load and once as a negative one.
func TestANegativeLoadWithMinimaIsThePositiveOneWithMaxima(t *testing.T) {
	const text = `
target: 3.5
period: 50 years
combination: %s
variables:
  R: {dist: lognormal, mean: 1, cov: 0.1}
  Q: {dist: gumbel, mean: 0.5, cov: 0.4, period: 5 years, interval: 5 years}
  W: {%s, cov: 0.3, period: 1 year, %s}
limit_state: z*R - Q %s 1.5*W
design: {variable: z}`
	for _, c := range []struct{ combination, positive, negative string }{
		{"turkstra", "interval: 1 month, present: 0.5", "interval: 1 month, present: 0.5"},
		{"exact", "interval: 1 month", "interval: 1 month"},
		{"turkstra", "companion: {dist: normal, mean: 0.2, std: 0.1}", "companion: {dist: normal, mean: -0.2, std: 0.1}"},
	} {
		name := c.combination + ", " + c.positive
		want := must(t, calibration.Design, fmt.Sprintf(text, c.combination, "dist: gumbel, mean: 0.4", c.positive, "-"))
		got := must(t, calibration.Design, fmt.Sprintf(text, c.combination, "dist: gumbel_min, mean: -0.4", c.negative, "+"))
		own, mirror := got.Situations[0], want.Situations[0]
		near.Relative(t, name+": z", own.Z, mirror.Z, 1e-5)
		near.Relative(t, name+": z by Turkstra's rule", own.Time.TurkstraZ, mirror.Time.TurkstraZ, 1e-5)
		near.Relative(t, name+": the standard factor",
			own.Time.DesignValueFactors.Number("W"), mirror.Time.DesignValueFactors.Number("W"), 1e-5)
		if c.combination == "turkstra" {
			near.Absolute(t, name+": ψ₀", own.Time.Psi.Number("W"), mirror.Time.Psi.Number("W"), 1e-4)
		}
	}
}

func TestSuctionIsFollowedThroughTimeAsAPositiveLoadIs(t *testing.T) {
	const text = `
period: 10 years
time: {variable: t, %s}
variables:
  R: {dist: lognormal, mean: 1, cov: 0.1}
  W: {%s, cov: 0.3, %s}
limit_state: R*(1 - 0.01*t) - %s`
	for _, c := range []struct{ time, renewal, positive, negative string }{
		{"aim: cumulative", "period: 1 year", "W", "-W"},
		{"aim: yearly", "period: 1 year", "W + W^2", "(-W) + W^2"},
		{"survived: 4 years", "period: 2 years, interval: 2 years", "W", "-W"},
	} {
		want := analysed(t, fmt.Sprintf(text, c.time, "dist: gumbel, mean: 0.3", c.renewal, "("+c.positive+")"))
		got := analysed(t, fmt.Sprintf(text, c.time, "dist: gumbel_min, mean: -0.3", c.renewal, "("+c.negative+")"))
		near.Absolute(t, c.time+": β", got.Beta, want.Beta, 1e-5)
		near.Relative(t, c.time+": W*", got.DesignPoint.Number("W"), -want.DesignPoint.Number("W"), 1e-4)
	}
}

func TestAnExtremeThatHelpsIsWarnedOf(t *testing.T) {
	const text = `
period: 50 years
variables:
  R: {dist: lognormal, mean: 9, cov: 0.1}
  W: {%s, cov: 0.25, period: 1 year}
%s`
	for _, c := range []struct {
		load, limitStates string
		isFavourable      bool
	}{
		{"dist: gumbel, mean: -4", "limit_state: R + W - 5", true},
		{"dist: gumbel_min, mean: -4, extreme: max", "limit_state: R + W - 5", true},
		{"dist: gumbel_min, mean: 4", "limit_state: R - W - 5", true},
		{"dist: gumbel, mean: 3", "limit_states: {down: R - W, up: R + W - 12}", true},
		{"dist: normal, mean: 3", "limit_state: min(R - W - 3, R + W - 8.5)", true},
		{"dist: gumbel, mean: -4", "limit_state: R + W - 2 - if(R < 8, 9, 0)\ncalibration: {method: mc}", true},
		{"dist: gumbel, mean: 1", "limit_state: R - W - 2 - if(R < 8, 9, 0)\ncalibration: {method: mc}", false},
		{"dist: normal, mean: 3", "limit_state: R - 2*abs(W - 3.5)", true},
		{"dist: normal, mean: 3", "limit_state: R - (W - 3.5)^2", true},
		{"dist: gumbel, mean: 3", "limit_state: R - W*if(W > 6, 0.7, 1.2)\ncalibration: {method: mc}", true},
		{"dist: gumbel, mean: 3", "limit_state: R - abs(W)", false},
		{"dist: normal, mean: 3", "limit_state: R - (W - 2)^2", false},
		{"dist: gumbel_min, mean: -3", "limit_state: R + W", false},
		{"dist: gumbel, mean: 3", "limit_states: {down: R - W, other: R - 6}", false},
	} {
		result := must(t, calibration.Analyse, fmt.Sprintf(text, c.load, c.limitStates))
		if warns(result, "favourable-extreme") != c.isFavourable {
			t.Errorf("%s with %s has the warnings %v", c.load, c.limitStates, result.Warnings)
		}
	}
}

func TestExtremesThatCannotBeComputedAreRefusedByName(t *testing.T) {
	const (
		strength = "period: 50 years\nvariables:\n  R: {dist: lognormal, mean: 3.2, cov: 0.1}\n"
		actions  = `  Q: {dist: gumbel, mean: 1, cov: 0.3, period: 5 years, interval: 5 years}
  S: {dist: gumbel, mean: 0.3, cov: 0.5, period: 3 months, interval: 3 months, present: 0.4}
limit_state: R - Q + S`
	)
	for rest, want := range map[string]string{
		actions: "the action S is favourable, and Turkstra's rule",
		"  W: {dist: gumbel_min, mean: 1, cov: 0.2, period: 1 year}\ntime: t\nlimit_state: R - W - t/100":              "its minimum is favourable",
		"  W: {dist: normal, mean: 1, cov: 0.2, extreme: min}\nlimit_state: R - W":                                     "the period or the interval of W",
		"  W: {dist: normal, mean: 1, cov: 0.2, period: 1 year, extreme: low}\nlimit_state: R - W":                     `extreme is max or min, not "low"`,
		"  B: {dist: gumbel, mean: 1, cov: 0.2, interval: 1 year, present: 0.5, extreme: min}\nlimit_state: R + B - 3": "B is 0 while it is absent",
		"  F: {dist: normal, mean: 1, cov: 0.2, correlation_time: 1 day}\n" +
			"  E: {dist: lognormal, mean: F, cov: 0.05}\n  H: {dist: normal, mean: E, std: 0.1}\nlimit_state: R - H": "F varies in time, so E cannot depend on it",
	} {
		_, err := attempt(calibration.Analyse, strength+rest, calibration.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
