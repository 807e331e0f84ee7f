package marginal

import (
	"math"

	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// Build returns the distribution. Each number must have passed [Key.Check]. It completes n for [Spec.Characteristic].
func (s Spec) Build(n *Numbers) (d dist.Distribution, err error) {
	s.fillDefaults(n)

	switch {
	case s.sample != nil:
		d, err = s.buildFromData(n)
	case s.native != nil:
		d = s.shiftAndTruncate(s.native.build(n), n)
	case s.solvesForMean():
		n[Mean], err = s.meanForFractile(n)
		if err == nil {
			d = s.withMean(n[Mean], n)
		}
	default:
		if !s.given.Has(Mean) {
			n[Mean] = n[Bias] * n[Nominal]
		}
		d = s.withMean(n[Mean], n)
	}

	if err != nil {
		return d, err
	}
	return d, d.Err()
}

// Characteristic returns the characteristic value of the distribution that Build made from n:
// the nominal value, or else the fractile, or else the mean.
func (s Spec) Characteristic(d dist.Distribution, n *Numbers) float64 {
	switch {
	case s.given.Has(Nominal):
		return n[Nominal]
	case s.given.Has(Fractile):
		return d.Quantile(n[Fractile])
	case s.sample == nil && (s.native != nil || s.given.Has(TruncateBelow)): // n does not hold its mean
		mean, _ := d.Moments()
		return mean
	}
	return n[Mean]
}

// fillDefaults sets the keys that may be left out.
func (s Spec) fillDefaults(n *Numbers) {
	if !s.given.Has(Shift) {
		n[Shift] = 0
	}
	if !s.given.Has(Bias) {
		n[Bias] = 1
	}
	if !s.given.Has(Min) {
		n[Min] = 0
	}
	if !s.given.Has(Max) {
		n[Max] = 1
	}
}

// shiftAndTruncate is the last step of every way to give a distribution.
func (s Spec) shiftAndTruncate(d dist.Distribution, n *Numbers) dist.Distribution {
	d = d.Shift(n[Shift])
	if s.given.Has(TruncateBelow) {
		return d.Truncate(n[TruncateBelow], n[TruncateAbove])
	}
	return d
}

// withMean builds the distribution by its moments. The mean is that of the shifted variable before it is truncated.
func (s Spec) withMean(mean float64, n *Numbers) dist.Distribution {
	unshifted := mean - n[Shift]
	std := 0.0
	switch {
	case s.given.Has(COV):
		std = n[COV] * math.Abs(mean)
	case s.given.Has(Std):
		std = n[Std]
	case s.Law == exponential:
		return s.shiftAndTruncate(dist.Exponential(unshifted), n)
	}

	if std == 0 {
		return s.shiftAndTruncate(dist.Constant(unshifted), n)
	}
	return s.shiftAndTruncate(s.Law.byMoments(unshifted, std, n), n)
}

// meanForFractile returns the mean that puts the fractile at the nominal value.
func (s Spec) meanForFractile(n *Numbers) (float64, error) {
	nominal := n[Nominal]
	fractileAt := func(mean float64) float64 { return s.withMean(mean, n).Quantile(n[Fractile]) }
	hasFixedBound := s.given&SetOf(Shift, TruncateBelow) != 0 || s.Law.optional != 0

	var mean float64
	var found bool
	switch {
	case !hasFixedBound && !s.given.Has(Std):
		// With a fixed c.o.v., the fractile is proportional to the mean.
		sign := math.Copysign(1, nominal)
		mean = nominal * sign / fractileAt(sign)
		found = mean*sign >= 0 && !math.IsInf(mean, 0)
	case !hasFixedBound && s.Law.isLocationFamily:
		// With a fixed standard deviation, the fractile keeps its distance from the mean.
		mean = nominal - fractileAt(0)
		found = !math.IsNaN(mean)
	default:
		// The shape changes with the mean, so search, in steps that start well below the variable's scale.
		scale := n[Std]
		if !s.given.Has(Std) || scale == 0 {
			scale = max(math.Abs(nominal), math.Abs(n[Shift]), 1e-300)
		}
		miss := func(mean float64) float64 { return fractileAt(mean) - nominal }
		mean, found = roots.Near(miss, nominal, scale/16)
	}
	if found {
		return mean, nil
	}

	// If the other keys are at fault, say that instead.
	if err := s.withMean(nominal, n).Err(); err != nil {
		return 0, err
	}
	return 0, keyError(Fractile, "no %s distribution with this spread has its %g fractile at %g",
		s.Law.Name, n[Fractile], nominal)
}

// Rescaled returns the distribution that Build made from n, with its mean and its standard deviation,
// before any truncation, multiplied by two factors.
func (s Spec) Rescaled(n Numbers, byMean, byStd float64) dist.Distribution {
	if s.sample != nil {
		return s.rescaledData(n, byMean, byStd)
	}

	untruncated := s
	untruncated.given &^= SetOf(TruncateBelow, TruncateAbove)
	untruncated.given |= SetOf(Mean) // which Build has put into n
	d, _ := untruncated.Build(&n)
	mean, std := d.Moments()

	// s and n are copies, in which the spread is now given as a standard deviation.
	s.given &^= SetOf(COV)
	s.given |= SetOf(Std)
	n[Std] = byStd * std
	return s.withMean(byMean*mean, &n)
}

// BuildWithSpread is Build with the spread multiplied by a ratio, as if it had been written so.
func (s Spec) BuildWithSpread(n *Numbers, ratio float64) (dist.Distribution, error) {
	n[COV] *= ratio
	n[Std] *= ratio
	d, err := s.Build(n)
	if err != nil || s.given.Has(COV) || s.given.Has(Std) {
		return d, err
	}

	// No key holds its spread.
	if s.sample != nil {
		d = s.shiftAndTruncate(s.sample.estimate.Widened(ratio), n)
	} else {
		d = s.Rescaled(*n, 1, ratio)
	}
	return d, d.Err()
}

// Biased returns the distribution that Build made from n with its mean multiplied by a ratio.
// A standard deviation that is given stays as it is. Otherwise the c.o.v. does.
func (s Spec) Biased(n Numbers, ratio float64) dist.Distribution {
	if s.given.Has(Std) {
		return s.Rescaled(n, ratio, 1)
	}
	return s.Rescaled(n, ratio, ratio)
}
