package estimate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// ReferenceCycles is the life at which a detail category is stated (EN 1993-1-9:2005, 7.1).
const ReferenceCycles = 2e6

// A Line is log₁₀ N = Log10K − Slope·log₁₀ S, for the cycles N and the stress range S.
type Line struct{ Log10K, Slope float64 }

// Cycles returns the life at a stress range.
func (l Line) Cycles(stress float64) float64 {
	return math.Pow(10, l.Log10K-l.Slope*math.Log10(stress))
}

// Stress returns the stress range with a life. That at ReferenceCycles is the detail category.
func (l Line) Stress(cycles float64) float64 {
	return math.Pow(10, (l.Log10K-math.Log10(cycles))/l.Slope)
}

// LnK is ln K, as a study of fatigue takes it.
func (l Line) LnK() float64 { return math.Ln10 * l.Log10K }

// A Curve is an S–N curve by maximum likelihood: its median line, with a normal scatter of log₁₀ N about it.
type Curve struct {
	Line
	Log10Std      float64 // by likelihood, and so with no correction for the size of the sample
	SlopeStdError float64 // NaN if the slope was given
	IsSlopeFixed  bool

	Failures, RunOuts int
	Warnings          []dataset.Warning

	tests      []infer.Pair // log₁₀ N against −log₁₀ S, by ascending stress
	regression *infer.Regression
}

// LnStd is the standard deviation of ln K.
func (c *Curve) LnStd() float64 { return math.Ln10 * c.Log10Std }

// Characteristic returns the line, parallel to the median one, below which a further test falls with the
// probability p, such as 0.05. It allows for the size of the sample, and so for the bias of Log10Std.
//
// With a given slope, that holds at every stress; with no run-outs either, it is kₙ of EN 1990:2002, D.7.2 on log N.
// An estimated slope makes the fractile a curve, and the line is drawn where that lies farthest out
// within the stresses that were tested, which is at one of their ends.
func (c *Curve) Characteristic(p float64) Line {
	ends := []float64{c.tests[0].X, c.tests[len(c.tests)-1].X}
	logCycles := c.regression.Predict(p, ends...)
	first := logCycles[0] - c.Slope*ends[0]
	second := logCycles[1] - c.Slope*ends[1]
	if p > 0.5 {
		return Line{Log10K: max(first, second), Slope: c.Slope}
	}
	return Line{Log10K: min(first, second), Slope: c.Slope}
}

// SNCurve fits the cycles in s.Values to the stress ranges in s.Stresses. A slope of 0 is estimated too.
// An error about one test is a [*fit.ValueError]. Its messages name flags, since only calibrate fit has such curves.
func SNCurve(s dataset.Sample, slope float64) (*Curve, error) {
	c := &Curve{IsSlopeFixed: slope != 0}
	if !(slope >= 0 && slope < infer.LargestValue) {
		return nil, fmt.Errorf("the slope m of N = K/S^m is positive, such as --slope 3, and cannot be %g", slope)
	}
	if err := c.takeTests(s); err != nil {
		return nil, err
	}
	if err := c.requireFailures(); err != nil {
		return nil, err
	}

	if !c.IsSlopeFixed {
		slope = math.NaN()
	}
	r, err := infer.Regress(c.tests, slope)
	switch {
	case errors.Is(err, infer.ErrNoScatter):
		return nil, fmt.Errorf("all %d failures lie on one line, so they show no scatter; "+
			"check that they are tests, and not points of a curve", c.Failures)
	case err != nil:
		return nil, err
	case r.Slope <= 0:
		return nil, fmt.Errorf("the life does not fall as the stress range rises: the slope m comes out as %.3g; "+
			"check the columns, or give the slope with --slope", r.Slope)
	}

	c.regression = r
	c.Line = Line{Log10K: r.Intercept, Slope: r.Slope}
	c.Log10Std, c.SlopeStdError = r.Std, r.SlopeStdError
	c.Warnings = c.review()
	return c, nil
}

func (c *Curve) takeTests(s dataset.Sample) error {
	if len(s.Stresses) != len(s.Values) {
		return errors.New("an S–N curve needs a stress range for each test; name their column with --stress")
	}
	for i, cycles := range s.Values {
		stress := s.Stresses[i]
		if !(cycles > 0 && stress > 0 && cycles+stress < infer.LargestValue) {
			cause := fmt.Sprintf("the cycles and the stress range of a test must both be positive, not %g and %g",
				cycles, stress)
			return &fit.ValueError{Index: i, Cause: cause}
		}
		test := infer.Pair{X: -math.Log10(stress), Y: math.Log10(cycles), IsCensored: isCensored(s, i)}
		c.tests = append(c.tests, test)
		if test.IsCensored {
			c.RunOuts++
		}
	}
	c.Failures = len(c.tests) - c.RunOuts
	slices.SortStableFunc(c.tests, func(a, b infer.Pair) int { return cmp.Compare(b.X, a.X) })
	return nil
}

// failures returns the tests that did not run out, by ascending stress.
func (c *Curve) failures() []infer.Pair {
	return slices.DeleteFunc(slices.Clone(c.tests), func(t infer.Pair) bool { return t.IsCensored })
}

// stressOf returns the stress range of a test.
func stressOf(t infer.Pair) float64 { return math.Pow(10, -t.X) }

// requireFailures refuses tests that leave the scatter fewer than two degrees of freedom, or that cannot give a slope.
func (c *Curve) requireFailures() error {
	const fewest = 3
	failures := c.failures()
	switch {
	case c.Failures < fewest || c.Failures == fewest && !c.IsSlopeFixed:
		return fmt.Errorf("there are too few failures: %d of %d tests, where an S–N curve needs at least %d, "+
			"or %d if --slope gives its slope", c.Failures, len(c.tests), fewest+1, fewest)
	case !c.IsSlopeFixed && infer.AreEqual(stressOf(failures[0]), stressOf(failures[c.Failures-1])):
		return fmt.Errorf("all failures are at one stress range, %.6g, so they give no slope; "+
			"give it, as in --slope 3", stressOf(failures[0]))
	}
	return nil
}
