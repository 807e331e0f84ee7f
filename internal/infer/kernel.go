package infer

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A kernel is a law with the location 0 and the scale 1, in logarithms.
type kernel interface {
	logPDF(z float64) term
	logCDF(z float64) float64
	logSurvival(z float64) float64
}

// A term is what one observation adds to the log-likelihood, with its first two derivatives by z.
type term struct{ value, slope, curvature float64 }

// boundTerm is the term of a value that lies above z if side is 1, and below it if side is −1.
// With the probability P of that, and the hazard h = f/P, its slope is ∓h, and its curvature −h·(h ± (ln f)′).
func boundTerm(k kernel, z, side float64) term {
	var logP float64
	if side > 0 {
		logP = k.logSurvival(z)
	} else {
		logP = k.logCDF(z)
	}
	density := k.logPDF(z)
	hazard := math.Exp(density.value - logP)
	if !(hazard > 0) { // the bound is certain, or impossible
		return term{value: logP}
	}
	return term{value: logP, slope: -side * hazard, curvature: -hazard * (hazard + side*density.slope)}
}

type normalKernel struct{}

func (normalKernel) logPDF(z float64) term {
	return term{value: gauss.LogPDF(z), slope: -z, curvature: -1}
}
func (normalKernel) logCDF(z float64) float64      { return gauss.LogCDF(z) }
func (normalKernel) logSurvival(z float64) float64 { return gauss.LogCDF(-z) }

// gevKernel is F = exp(−exp(−r)), with the reduced variate r = ln(1 + ξ·z)/ξ. With the shape ξ = 0 it is Gumbel's.
type gevKernel struct{ shape float64 }

// reduced is infinite beyond the end of the law.
func (k gevKernel) reduced(z float64) float64 {
	if k.shape == 0 {
		return z
	}
	return math.Log1p(max(k.shape*z, -1)) / k.shape
}

// logPDF is −(1 + ξ)·r − exp(−r).
func (k gevKernel) logPDF(z float64) term {
	stretch := 1 + k.shape*z // dz/dr
	if stretch <= 0 {
		return term{value: math.Inf(-1)}
	}
	r := k.reduced(z)
	exceedances := math.Exp(-r)
	return term{
		value:     -(1+k.shape)*r - exceedances,
		slope:     (exceedances - 1 - k.shape) / stretch,
		curvature: (1 + k.shape) * (k.shape - exceedances) / (stretch * stretch),
	}
}

func (k gevKernel) logCDF(z float64) float64 { return -math.Exp(-k.reduced(z)) }

func (k gevKernel) logSurvival(z float64) float64 {
	const farTail = 37 // from where 1 − F is exp(−r) to the last digit
	r := k.reduced(z)
	if r > farTail {
		return -r
	}
	return math.Log(-math.Expm1(-math.Exp(-r)))
}

// gammaKernel is the law of ln(X/mean) for a gamma variable X, whose density is in proportion to exp(k·(z − eᶻ)).
type gammaKernel struct {
	shape  float64           // k
	unit   dist.Distribution // of X/mean
	atMean float64           // ln f at z = 0
}

func newGammaKernel(shape float64) gammaKernel {
	unit := dist.GammaNative(1/shape, shape)
	return gammaKernel{shape: shape, unit: unit, atMean: math.Log(unit.PDF(1))}
}

func (k gammaKernel) logPDF(z float64) term {
	excess := math.Expm1(z)
	return term{value: k.atMean + k.shape*(z-excess), slope: -k.shape * excess, curvature: -k.shape * (1 + excess)}
}

func (k gammaKernel) logCDF(z float64) float64 {
	below, _ := logTails(k.unit, math.Exp(z))
	return below
}

func (k gammaKernel) logSurvival(z float64) float64 {
	_, above := logTails(k.unit, math.Exp(z))
	return above
}

// logTails returns ln F and ln(1 − F), also where one of them underflows.
func logTails(d dist.Distribution, x float64) (below, above float64) {
	u := d.ToNormal(x)
	return gauss.LogCDF(u), gauss.LogCDF(-u)
}

// logDensity returns ln f, also where f underflows.
func logDensity(d dist.Distribution, x float64) float64 {
	density := d.PDF(x)
	u := 0.0
	if density < 1e-300 {
		u = d.ToNormal(x)
	}
	if u == 0 || math.IsInf(u, 0) {
		return math.Log(density)
	}
	_, slope := d.FromNormal(u)
	return gauss.LogPDF(u) - math.Log(slope)
}
