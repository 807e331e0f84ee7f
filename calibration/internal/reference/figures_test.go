package reference

import (
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
)

// A figure is a β of the engine, with the error that the documents admit for it.
type figure struct {
	name          string
	beta, allowed float64
	literal       func(counts) estimate
}

func indexOf(probability float64) float64 { return estimate{probability, 1}.beta() }

func (c *comparison) figuresOf(s *structure, result *calibration.Result, got *calibration.Situation) (all []figure) {
	const integral, check, warnedOf = 0.005, 0.015, 0.1
	add := func(name string, beta, allowed float64, literal func(counts) estimate) {
		if slices.ContainsFunc(s.Variables, func(v study.Variable) bool { return v.CorrelationTime.Given() }) {
			allowed += 0.03 // the crossings of a process are taken as independent
		}
		if !math.IsNaN(beta) {
			all = append(all, figure{name, beta, allowed, literal})
		}
	}
	failure := func(n counts) estimate { return n.failure }

	switch {
	case c.method == "integral":
		add("β", got.Beta, integral, failure)
	case got.Sampling != nil: // whose interval is four standard errors wide
		add("β", got.Beta, indexOf(got.Sampling.Interval[0])-indexOf(got.Sampling.Interval[1]), failure)
	case !warns(result, "form-inaccurate"):
		add("β", got.Beta, warnedOf+check, failure)
	}
	for _, checked := range result.Checks.Integrals {
		// The check of Turkstra's rule is that of one combination, which need not be the lowest by the integral.
		if checked.ID == got.ID && (got.Time == nil || got.Time.IsExact) {
			add("β by the check", checked.Exact, check, failure)
		}
	}
	if got.Given != nil && c.method == "integral" {
		add("β of the conditions", indexOf(got.Given.Probability), check, func(n counts) estimate { return n.conditions })
		add("β without them", got.Given.BetaWithout, integral, func(n counts) estimate { return n.failureWithoutConditions })
	}
	return all
}

// compareProbabilities takes ten times as many lives if a figure is three standard errors off, and then allows four.
func (c *comparison) compareProbabilities(s *structure, figures []figure) {
	const lives = 30_000
	if differences(figures, s.simulate(lives), 3) == nil {
		return
	}
	for _, difference := range differences(figures, s.simulate(10*lives), 4) {
		c.Error(difference)
	}
}

func differences(figures []figure, literal counts, standardErrors float64) (found []string) {
	const fewest = 20 // hits or misses, below which a count only bounds β
	for _, f := range figures {
		e := f.literal(literal)
		if e.trials < 5*fewest {
			continue
		}
		bounded := estimate{min(max(e.hits, fewest), e.trials-fewest), e.trials}
		isBeyondBound := bounded != e && f.beta/bounded.beta() > 1
		if !isBeyondBound && !(math.Abs(f.beta-bounded.beta()) < f.allowed+standardErrors*bounded.betaError()) {
			found = append(found,
				fmt.Sprintf("%s is %.3f, but literally %.3f ± %.3f", f.name, f.beta, bounded.beta(), bounded.betaError()))
		}
	}
	return found
}
