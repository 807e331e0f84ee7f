package system

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/codecalibration/calibrate/internal/num/gauss"
)

// UsualTolerance is the relative standard error that the probability of a linearised system is integrated to.
const UsualTolerance = 3e-4

// A FirstOrder is the reliability of a linearised system.
type FirstOrder struct {
	Pf, Beta float64
	// Alpha is the equivalent plane's (Gollwitzer and Rackwitz 1983): a shift of the origin changes its β as it
	// does the system's. It is that of the nearest point where symmetry leaves no such direction.
	Alpha []float64
	// Bounds are Ditlevsen's, or nil if there is only one way to fail, or there are more than 60.
	Bounds []float64
}

// FirstOrder integrates the multinormal density over the linearised system.
func (l *Linearised) FirstOrder() (FirstOrder, error) {
	const (
		maxRelativeError = 0.005
		maxBoundedSets   = 60 // the bounds need the probability of every pair
	)
	nearest := l.cuts[0]
	if l.isOnePlane() {
		pf := gauss.CDF(-nearest.Beta)
		return FirstOrder{Pf: pf, Beta: nearest.Beta, Alpha: nearest.Alpha, Bounds: []float64{pf, pf}}, nil
	}

	cuts := l.planes()
	dimensions := len(nearest.U)
	pf, relativeError, centroid := union(cuts, dimensions, UsualTolerance)
	if !(pf > 0 && pf < 1-1e-12 && relativeError < maxRelativeError) {
		return FirstOrder{}, errors.New(
			"the probability of the linearised system is too near 0 or 1, or too uncertain, to be computed")
	}

	result := FirstOrder{Pf: pf, Alpha: nearest.Alpha}
	if len(cuts) > 1 && len(cuts) <= maxBoundedSets {
		lower, upper := ditlevsenBounds(cuts)
		result.Pf = min(max(pf, lower), upper)
		result.Bounds = []float64{lower, upper}
	}
	result.Beta = -gauss.Quantile(result.Pf)

	// The equivalent plane faces the centroid of the failure region, which for one plane lies at φ(β)/Φ(−β).
	// A centroid much nearer the origin than that gives no direction.
	distance := floats.Norm(centroid, 2)
	if distance > 0.03*gauss.Hazard(result.Beta) {
		result.Alpha = floats.ScaleTo(centroid, -1/distance, centroid)
	}
	return result, nil
}

// Probability returns that of the linearised system with its standard error, even if that misses the tolerance.
// It remembers its finest answer.
func (l *Linearised) Probability(tolerance float64) (p, deviation float64) {
	if l.isOnePlane() {
		return gauss.CDF(-l.cuts[0].Beta), 0
	}
	if l.tolerance == 0 || tolerance < l.tolerance {
		pf, relativeError, _ := union(l.planes(), len(l.cuts[0].U), tolerance)
		l.tolerance = tolerance
		l.probability = pf
		l.standardError = relativeError * min(pf, 1-pf)
	}
	return l.probability, l.standardError
}

// ProxyBeta returns an index that takes the ways to fail as independent planes: Φ(index) = ∏ Φ(βᵢ). It is not
// the system's β, but follows it smoothly and has exact derivatives, so a search can steer by it.
func (l *Linearised) ProxyBeta() (index float64, terms []Term) {
	logSafe := 0.0
	for _, c := range l.cuts {
		logSafe += gauss.LogCDF(c.Beta)
	}
	index = -gauss.Quantile(-math.Expm1(logSafe))
	switch {
	case logSafe < -1: // survival is the smaller probability, and has the digits
		index = gauss.QuantileOfLog(logSafe)
	case index > 35: // the sum has underflowed
		return l.cuts[0].Beta, l.cuts[0].terms
	}

	for _, c := range l.cuts {
		// ∂index/∂βᵢ = φ(βᵢ)/Φ(βᵢ) · Φ(index)/φ(index)
		weight := math.Exp(gauss.LogPDF(c.Beta) - gauss.LogCDF(c.Beta) + logSafe - gauss.LogPDF(index))
		for _, t := range c.terms {
			t.Factor *= weight
			terms = append(terms, t)
		}
	}
	return index, terms
}

func (l *Linearised) isOnePlane() bool { return len(l.cuts) == 1 && len(l.cuts[0].planes) == 1 }

// planes returns the planes of each cut set.
func (l *Linearised) planes() (cuts [][]plane) {
	for _, c := range l.cuts {
		cuts = append(cuts, c.planes)
	}
	return cuts
}
