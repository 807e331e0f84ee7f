package system

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// intersection returns the probability that all planes fail, which is that of a parallel system.
func intersection(planes []plane) float64 {
	const (
		tolerance = 2e-4
		work      = 20_000
	)
	r := newRegion(planes, nil)
	if r == nil {
		return 0
	}
	p, _ := integrate([]*region{r}, tolerance, work)
	return p
}

// union returns the probability that any of the cut sets fails, with its relative standard error, and the mean
// of u where one does. Each set counts only outside those before it, which makes the terms disjoint:
//
//	P(C₁ ∪ C₂ ∪ …) = P(C₁) + P(C₂ and not C₁) + …
func union(cuts [][]plane, dimensions int, tolerance float64) (p, relativeError float64, centroid []float64) {
	const work = 3_000_000
	var regions []*region
	var opposites []plane  // of the earlier sets of one plane, whose outside is a plane too
	var excluded [][]plane // the other earlier sets
	for _, cut := range cuts {
		if r := newRegion(slices.Concat(cut, opposites), excluded); r != nil {
			regions = append(regions, r)
		}
		if len(cut) == 1 {
			opposites = append(opposites, cut[0].opposite())
		} else {
			excluded = append(excluded, cut)
		}
	}

	for _, r := range regions {
		r.refine() // enough points to give the centroid two digits
		r.refine()
	}
	p, relativeError = integrate(regions, tolerance, work)

	centroid = make([]float64, dimensions)
	for _, r := range regions {
		for k, vector := range r.basis {
			floats.AddScaled(centroid, r.moment[k]/float64(shifts*r.points)/p, vector)
		}
	}
	return p, relativeError, centroid
}

// integrate refines the least certain region until the sum of their probabilities has the given relative standard
// error, or the work is spent, which counts the coordinates drawn. It returns the sum and that error.
func integrate(regions []*region, tolerance float64, work int) (sum, relativeError float64) {
	relativeErrors := make([]float64, len(regions))
	for len(regions) > 0 {
		sum = 0
		for _, r := range regions {
			sum += r.probability()
		}

		// The error is relative to the smaller of Pf and 1 − Pf.
		unit := max(min(sum, 1-sum), 1e-9*sum, 1e-300)
		for i, r := range regions {
			relativeErrors[i] = r.standardError(unit)
		}
		relativeError = floats.Norm(relativeErrors, 2)
		if relativeError <= tolerance || work <= 0 {
			break
		}

		worst := regions[floats.MaxIdx(relativeErrors)]
		work -= worst.points * shifts * len(worst.basis)
		worst.refine()
	}
	return sum, relativeError
}

// ditlevsenBounds returns the bounds of Ditlevsen (1979) on the union, from the probabilities Pᵢ of the cut sets
// and Pᵢⱼ of their pairs, with j < i:
//
//	Σᵢ max(0, Pᵢ − Σⱼ Pᵢⱼ) ≤ Pf ≤ Σᵢ (Pᵢ − maxⱼ Pᵢⱼ)
func ditlevsenBounds(cuts [][]plane) (lower, upper float64) {
	for i, cut := range cuts {
		own := intersection(cut)
		var sumOfPairs, largestPair float64
		for _, earlier := range cuts[:i] {
			pair := min(intersection(slices.Concat(cut, earlier)), own)
			sumOfPairs += pair
			largestPair = max(largestPair, pair)
		}
		lower += max(0, own-sumOfPairs)
		upper = upper + own - largestPair
	}
	return lower, min(upper, 1)
}
