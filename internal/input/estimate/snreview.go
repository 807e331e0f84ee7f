package estimate

import (
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// review returns the doubts about a curve.
func (c *Curve) review() (w warnings) {
	if c.Failures < fewestTests {
		w.add("few-values", "annex D gives no design value for fewer than 4 failures; "+
			"the characteristic curve here follows its formula")
	}
	c.checkSlope(&w)
	if stress, ok := c.fatigueLimit(); ok {
		w.add("fatigue-limit", "the run-outs at stress ranges up to %.6g last longer than a straight line explains, "+
			"as they would near a fatigue limit; they flatten the line and widen its scatter, "+
			"so fit the higher stress ranges alone, with --where", stress)
	}
	return w
}

// checkSlope warns of an estimated slope that says little, and of a given one that the tests contradict at 1 %.
func (c *Curve) checkSlope(w *warnings) {
	if !c.IsSlopeFixed {
		const largestRelativeError = 0.25
		if c.SlopeStdError > largestRelativeError*c.Slope {
			w.add("uncertain-slope", "the slope of %.2f has a standard error of %.2f, so the curve says little "+
				"beyond the stress ranges that were tested; --slope gives a known one", c.Slope, c.SlopeStdError)
		}
		return
	}

	free := &Curve{Failures: c.Failures, tests: c.tests}
	if free.requireFailures() != nil {
		return
	}
	r, err := infer.Regress(c.tests, math.NaN())
	if err != nil {
		return
	}
	dof := float64(min(c.Failures, largestJudged) - 2)
	stdError := r.SlopeStdError * math.Sqrt(float64(c.Failures-2)/dof)
	if math.Abs(r.Slope-c.Slope) > stdError*dist.StudentNative(0, 1, dof).Quantile(0.995) {
		w.add("poor-fit", "the tests have a slope of %.2f with a standard error of %.2f, "+
			"which is further from the given %g than chance explains", r.Slope, r.SlopeStdError, c.Slope)
	}
}

// fatigueLimit returns the highest stress range with a run-out, if a fatigue limit explains the run-outs clearly better
// than the line does. With such a limit, the line is that of the failures alone. No specimen fails below the lowest
// failure, and up to the highest run-out some share of them never would, as in the mixture of Boag (1949).
func (c *Curve) fatigueLimit() (stress float64, isLikely bool) {
	slope := math.NaN()
	if c.IsSlopeFixed {
		slope = c.Slope
	}
	line, err := infer.Regress(c.failures(), slope)
	if c.RunOuts == 0 || err != nil {
		return 0, false
	}

	// The chance that each run-out above the lowest failure outlasts its test, and the failures in their range.
	lowestFailure := c.failures()[0]
	var highestRunOut infer.Pair
	var survivals []float64
	for _, t := range c.tests {
		if !t.IsCensored {
			continue
		}
		highestRunOut = t
		if t.X <= lowestFailure.X {
			survivals = append(survivals, gauss.CDF((line.Intercept+line.Slope*t.X-t.Y)/line.Std))
		}
	}
	isHigher := func(t infer.Pair) bool { return t.X < highestRunOut.X }
	failures := float64(len(slices.DeleteFunc(c.failures(), isHigher)))

	const shares = 20
	best := math.Inf(-1)
	for k := range shares {
		never := float64(k) / shares
		logLikelihood := line.LogLikelihood + failures*math.Log1p(-never)
		for _, survival := range survivals {
			logLikelihood += math.Log(never + (1-never)*survival)
		}
		best = max(best, logLikelihood)
	}

	// A line through few failures fits them too well, which the factor r/(r − 2) makes up for.
	r := float64(c.Failures)
	limit := ClearlyWorse * r / (r - 2) * max(1, r/largestJudged)
	return stressOf(highestRunOut), 2*(best-c.regression.LogLikelihood) > limit
}
