package assess

import (
	"math"
	"slices"
)

// A curve is a situation's proxy β against ln z, for each combination, as Hermite cubics between even knots.
// A knot is solved for when it is first needed.
type curve struct {
	anchor       float64 // the z of knot 0, or 0 if the situation can have no curve
	combinations int
	first        int    // the place of the first knots
	knots        []knot // by place, and within that by combination
}

// A knot has the proxy β and its rise over one spacing. The zero value is not known yet, and NaN has no answer.
type knot struct{ beta, rise float64 }

const (
	knotSpacing = 0.125 // in ln z
	// roughest bounds the third difference of a piece that is used. Its error is then about a hundredth of that.
	roughest = 3e-3
	// CurveError is a generous bound on that error.
	CurveError = 3e-4
)

// OnCurve interpolates the proxy β of a case. It returns false if the warm start has no curve, or that is too rough
// at the case's z.
func (a *Assessor) OnCurve(c Case, warm *WarmStart) (Proxy, bool) {
	const farthest = 64 // knots from the anchor
	if !warm.HasCurve() {
		return Proxy{}, false
	}
	z := c.Sizes[0]
	position := math.Log(z/warm.curve.anchor) / knotSpacing
	if !(math.Abs(position) < farthest) {
		return Proxy{}, false
	}
	place := math.Floor(position)
	x := position - place
	knots := a.knotsAround(c, warm, int(place))
	count := warm.curve.combinations

	var lowest, slope float64
	for k := range count {
		from, to := knots[k], knots[count+k]
		chord := to.beta - from.beta
		cubic := from.rise + to.rise - 2*chord
		if !(math.Abs(cubic) < 2*roughest) {
			return Proxy{}, false
		}
		square := chord - from.rise - cubic
		if beta := from.beta + x*(from.rise+x*(square+x*cubic)); k == 0 || beta < lowest {
			lowest = beta
			slope = (from.rise + x*(2*square+3*x*cubic)) / (knotSpacing * z)
		}
	}
	p := a.emptyProxy(ProxyBeta(lowest), 1, 0)
	p.BySizes[0] = slope
	p.ByFactors = nil
	return p, true
}

// knotsAround returns the knots at a place and at the next.
func (a *Assessor) knotsAround(c Case, warm *WarmStart, place int) []knot {
	curve := &warm.curve
	if curve.knots == nil {
		curve.first = place
		curve.combinations = len(c.combinations())
	}
	count := curve.combinations
	if place < curve.first {
		curve.knots = slices.Concat(make([]knot, count*(curve.first-place)), curve.knots)
		curve.first = place
	}
	start := count * (place - curve.first)
	if missing := start + 2*count - len(curve.knots); missing > 0 {
		curve.knots = append(curve.knots, make([]knot, missing)...)
	}
	knots := curve.knots[start:][:2*count]
	for i := range knots {
		if knots[i] == (knot{}) {
			z := curve.anchor * math.Exp(knotSpacing*float64(place+i/count))
			knots[i] = a.solveKnot(c.WithSize(0, z).combinations()[i%count], warm)
		}
	}
	return knots
}

func (a *Assessor) solveKnot(c Case, warm *WarmStart) knot {
	proxy, err := a.approximate(c, warm)
	if err != nil {
		return knot{beta: math.NaN(), rise: math.NaN()}
	}
	return knot{beta: float64(proxy.Beta), rise: knotSpacing * c.Sizes[0] * proxy.BySizes[0]}
}
