package infer

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// ShapeBound limits the shape of a GEV law by likelihood. Below −0.5 the likelihood loses its usual properties
// (Smith 1985), and from 0.5 on the law has no standard deviation.
const ShapeBound = 0.5

// ErrHeavyTail is why a GEV law cannot be fitted to values with a very long tail.
var ErrHeavyTail = errors.New("the likelihood drives the shape of a GEV distribution into its bound of 0.5, " +
	"which means so heavy a tail that it has no standard deviation; " +
	"look for an outlier, or choose another distribution")

// ByLikelihood returns the parameters under which the sample is most likely.
// A GEV law's shape is held at −ShapeBound if it would be less, and is refused with [ErrHeavyTail] at ShapeBound.
func (l Law) ByLikelihood(s *Sample) (Fit, error) {
	if err := l.requireScatter(s); err != nil {
		return Fit{}, err
	}
	return l.mostLikely(s.observations, s)
}

// ToTail is ByLikelihood for a share of the lowest or the highest values. The others count only as lying beyond
// those. The upper tail needs a sample that is not censored.
func (l Law) ToTail(s *Sample, share float64, isUpper bool) (Fit, error) {
	if err := l.requireScatter(s); err != nil {
		return Fit{}, err
	}
	o, err := s.tail(share, isUpper)
	if err != nil {
		return Fit{}, err
	}
	f, err := l.mostLikely(o, s)
	if err != nil || s.isWithin(f.Distribution) {
		return f, err
	}

	// A bounded law must leave room for the value at the far end, so that one counts as lying beyond itself.
	least, greatest := s.Range()
	if isUpper {
		o.below[0].weight--
		o.below = append(o.below, point{x: least, weight: 1})
	} else {
		o.above[0].weight--
		o.above = append(o.above, point{x: greatest, weight: 1})
	}
	f, err = l.mostLikely(o, s)
	f.IsRefitted = true
	return f, err
}

// tail returns the values in a tail. All others are the first of its bounds, at its edge.
func (s *Sample) tail(share float64, isUpper bool) (o observations, err error) {
	const fewest = 5
	count := int(math.Round(share * float64(s.n)))
	if !(share > 0 && share <= 1) || count < fewest {
		return o, fmt.Errorf("there are too few values in the tail: a share of %g of %d, "+
			"where at least %d are needed", share, s.n, fewest)
	}

	var values []float64
	if isUpper {
		values = s.sorted[s.n-count:]
		o.below = []point{{x: values[0], weight: float64(s.n - count)}}
	} else {
		edge := s.valueOfRank(count)
		bounds, _ := slices.BinarySearch(s.bounds, edge) // so many lie below the edge
		failures, _ := slices.BinarySearch(s.sorted, math.Nextafter(edge, math.Inf(1)))
		values = s.sorted[:min(failures, count-bounds)]
		o.above = []point{{x: edge, weight: float64(s.n - len(values) - bounds)}}
		o.above = append(o.above, condensed(s.bounds[:bounds])...)
	}

	switch {
	case len(values) < fewest:
		return o, fmt.Errorf("there are too few failures in the tail: %d among the lowest %d values, "+
			"where at least %d are needed", len(values), count, fewest)
	case AreEqual(values[0], values[len(values)-1]):
		return o, fmt.Errorf("all %d values in the tail are equal, to %g, so they show no scatter",
			len(values), values[0])
	}
	o.exact = condensed(values)
	return o, nil
}

// valueOfRank counts from 1, and counts lower bounds as values.
func (s *Sample) valueOfRank(rank int) float64 {
	if !s.IsCensored() {
		return s.sorted[rank-1]
	}
	all := slices.Concat(s.sorted, s.bounds)
	slices.Sort(all)
	return all[rank-1]
}

// isWithin reports whether the distribution can have given every value.
func (s *Sample) isWithin(d dist.Distribution) bool {
	lo, hi := d.Support()
	least, greatest := s.Range()
	return lo < least && greatest < hi
}

// mostLikely fits the observations, and judges the fit by the whole sample.
func (l Law) mostLikely(o observations, s *Sample) (Fit, error) {
	o = o.mapped(l.sign(), l.Working)
	all := summaryOf(o.telling())
	centre, spread := all.mean, all.std()

	var d dist.Distribution
	var best trial
	var ok bool
	shape := math.NaN()
	switch {
	case l.kernel != nil:
		best, ok = newLikelihood(l.kernel, o.standardised(centre, spread)).maximum()
		d = l.native(l.sign()*(centre+spread*best.location()), spread*best.scale())
	case l.IsGEV():
		best, shape, ok = mostLikelyGEV(o.standardised(centre, spread))
		d = l.gev(centre+spread*best.location(), spread*best.scale(), shape)
	default:
		d, ok = mostLikelyGamma(o, spread)
	}

	switch {
	case !ok:
		return Fit{}, l.noMaximum()
	case shape == ShapeBound:
		return Fit{}, ErrHeavyTail
	}
	return l.Judge(d, shape, s)
}

// gev takes the parameters of the law of maxima, which is that of −X for minima.
func (l Law) gev(location, scale, shape float64) dist.Distribution {
	d := dist.GEVNative(location, scale, shape)
	if l.IsMirrored {
		return d.Negated()
	}
	return d
}

// mostLikelyGEV profiles the likelihood over the shape. As that may have two peaks, it is scanned first.
func mostLikelyGEV(o observations) (best trial, shape float64, ok bool) {
	const steps = 4 // to each side
	const stride = ShapeBound / steps

	l := newLikelihood(gevKernel{}, o)
	gumbel, ok := l.maximum()
	if !ok {
		return gumbel, 0, false
	}
	var last trial
	profile := func(shape float64) float64 {
		l.kernel = gevKernel{shape: shape}
		top, found := l.climb(last.delta, last.gamma, false)
		if !found {
			return math.NaN()
		}
		last = top
		return top.value
	}

	best = gumbel
	for _, side := range [...]float64{-1, 1} {
		last = gumbel
		for k := 1.0; k <= steps; k++ {
			if profile(side*k*stride) > best.value {
				best, shape = last, side*k*stride
			}
		}
	}

	last = best
	shape = peak(profile, shape, stride, -ShapeBound, ShapeBound)
	ok = !math.IsNaN(shape) && !math.IsNaN(profile(shape))
	return last, shape, ok
}

// mostLikelyGamma profiles the likelihood over the logarithm of the shape k. It takes the logarithms of the values,
// with their standard deviation, which is about 1/√k.
func mostLikelyGamma(o observations, spread float64) (dist.Distribution, bool) {
	const leastLogShape, greatestLogShape = -9, 23

	// The mean is where the location ends without censoring.
	var sum, count float64
	for _, p := range o.telling() {
		sum += p.weight * math.Exp(p.x)
		count += p.weight
	}
	logMean := math.Log(sum / count)

	l := newLikelihood(nil, o)
	profile := func(logShape float64) float64 {
		l.kernel = newGammaKernel(math.Exp(logShape))
		top, found := l.climb(logMean, 1, true)
		if !found {
			return math.NaN()
		}
		logMean = top.delta
		return top.value
	}

	logShape := peak(profile, -2*math.Log(spread), 0.25, leastLogShape, greatestLogShape)
	ok := logShape > leastLogShape && logShape < greatestLogShape && !math.IsNaN(profile(logShape))
	return dist.GammaNative(math.Exp(logMean-logShape), math.Exp(logShape)), ok
}
