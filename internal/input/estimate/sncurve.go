package estimate

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/reliability/dist"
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
}

// LnStd is the standard deviation of ln K.
func (c *Curve) LnStd() float64 { return math.Ln10 * c.Log10Std }

// Characteristic returns the line, parallel to the median one, below which a further test falls with the
// probability p, such as 0.05. It allows for the size of the sample.
func (c *Curve) Characteristic(p float64) Line {
	n := float64(c.Failures)
	k := dist.StudentNative(0, math.Sqrt((n+1)/(n-1)), n-1).Quantile(p)
	return Line{Log10K: c.Log10K + k*c.Log10Std, Slope: c.Slope}
}

// SNCurve fits the cycles in s.Values to the stress ranges in s.Stresses. A slope of 0 is estimated too.
// An error about one test is a [*fit.ValueError].
func SNCurve(s dataset.Sample, slope float64) (*Curve, error) {
	c := &Curve{IsSlopeFixed: slope != 0, SlopeStdError: math.NaN()}
	var x, y []float64
	for i, cycles := range s.Values {
		if s.IsCensored != nil && s.IsCensored[i] {
			c.RunOuts++
			continue
		}
		x = append(x, -math.Log10(s.Stresses[i]))
		y = append(y, math.Log10(cycles))
	}
	if c.Failures = len(y); c.Failures < 3 {
		return nil, errors.New("an S–N curve needs at least 3 failures")
	}
	if slope == 0 {
		_, slope = stat.LinearRegression(x, y, nil, false)
	}
	for i := range y {
		y[i] -= slope * x[i]
	}
	c.Slope = slope
	c.Log10K, c.Log10Std = stat.PopMeanStdDev(y, nil)
	return c, nil
}
