package assess

import (
	"math"

	"github.com/codecalibration/calibrate/calibration/internal/model"
)

// MostRounds bounds how often a search lets a costly method correct its proxy β.
const MostRounds = 12

// A Precision is in β.
type Precision struct {
	// A search is done within Settled, and its last rounds may end within Enough.
	Settled, Enough float64
	// Chord is a difference that is clear of the method's noise, so that it gives a slope.
	Chord float64
}

// PrecisionOf returns that of a method. FORM's β of a compound case comes from a numerical integral.
func PrecisionOf(method string, isCompound bool) Precision {
	switch {
	case method == model.Integral:
		return Precision{Settled: 0.001, Enough: 0.004, Chord: 0.1}
	case isCompound:
		return Precision{Settled: 1e-4, Enough: 1e-3, Chord: 0.02}
	}
	return Precision{Settled: 1e-6, Enough: 1e-4, Chord: 1e-5}
}

// A Correction estimates a verified β as a straight line in the proxy β. A search steers by the line, and redraws it
// through each assessment that it makes, which is the secant method.
type Correction struct {
	Proxy       ProxyBeta
	Beta, Slope float64
	// IsOfSize is true where FORM has no design point, so that [ProxyOfSize] takes the place of its proxy.
	IsOfSize bool
	// IsBorrowed is true while the line is that of another study, so that no chord leads from it.
	IsBorrowed bool
}

// ProxyOfSize returns ln |z|, which β follows in a way that only assessments can tell.
func ProxyOfSize(z float64) ProxyBeta { return ProxyBeta(math.Log(math.Abs(z))) }

// Estimate returns the β that the line gives for a proxy.
func (c *Correction) Estimate(proxy ProxyBeta) float64 {
	return c.Beta + c.Slope*float64(proxy-c.Proxy)
}

// ProxyFor returns the proxy at which the line gives a β.
func (c *Correction) ProxyFor(beta float64) ProxyBeta {
	return c.Proxy + ProxyBeta((beta-c.Beta)/c.Slope)
}

// MoveTo draws the line through a verified β, with the slope of the chord to it if that can be trusted.
func (c *Correction) MoveTo(proxy ProxyBeta, beta float64, p Precision) {
	slope := (beta - c.Beta) / float64(proxy-c.Proxy)
	switch {
	case c.IsBorrowed || !model.IsFinite(slope):
	case math.Abs(beta-c.Beta) > p.Chord && (slope > 0 || c.IsOfSize):
		c.Slope = slope
	case math.Abs(c.Estimate(proxy)-c.Beta) > 2*p.Chord && !c.IsOfSize:
		// β has moved far less than the line said. Left so steep, it would give only steps too short for a chord.
		c.Slope = max(slope, c.Slope/4)
	}
	c.Proxy, c.Beta = proxy, beta
	c.IsBorrowed = false
}
