package marginal

import (
	"math"
	"sync"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A sample stands for the distribution that is estimated from its values.
type sample struct {
	estimate *estimate.Estimate

	// With censored values, each known c.o.v. takes a quadrature, so the estimates for the first few are kept.
	mutex sync.Mutex
	byCOV map[float64]*estimate.Estimate
}

// FromSample returns the spec of a variable that is estimated from a sample. It sets the law of the options.
// A cov among its keys is a known one; if the options have it too, the warnings of the estimate can judge it.
// An error about one value is a *fit.ValueError.
func (l *Law) FromSample(given Set, values dataset.Sample, o estimate.Options) (Spec, error) {
	s := Spec{Law: l, given: given}
	if extra := (given &^ (commonKeys | SetOf(COV))).keys(); len(extra) > 0 {
		return s, keyError(extra[0], "its data give its distribution, so it takes no %s; "+
			"a c.o.v. that is known is given as cov, and other knowledge as a prior", extra[0])
	}

	o.Law = l.Name
	o.IsCOVPending = given.Has(COV) && o.Known.COV == 0
	e, err := estimate.Of(values, o)
	if err == nil {
		s.sample = &sample{estimate: e, byCOV: map[float64]*estimate.Estimate{}}
	}
	return s, err
}

// Estimate returns nil unless the variable comes from data. With a known cov that was not in the options of
// FromSample, its numbers are for a stand-in, which [estimate.Estimate.WithCOV] replaces.
func (s Spec) Estimate() *estimate.Estimate {
	if s.sample == nil {
		return nil
	}
	return s.sample.estimate
}

// estimateFor returns the estimate with the known c.o.v. in n, if one is given.
func (s Spec) estimateFor(n *Numbers) (*estimate.Estimate, error) {
	switch {
	case !s.given.Has(COV):
		return s.sample.estimate, nil
	case n[COV] == 0:
		return nil, keyError(COV, "a known cov must be above 0")
	case s.sample.estimate.IsCensored():
		return s.sample.remembered(n[COV])
	}
	return s.sample.estimate.WithCOV(n[COV])
}

// remembered is WithCOV of the estimate, or its earlier result.
func (s *sample) remembered(cov float64) (*estimate.Estimate, error) {
	const mostKept = 1000
	s.mutex.Lock()
	e := s.byCOV[cov]
	s.mutex.Unlock()
	if e != nil {
		return e, nil
	}

	e, err := s.estimate.WithCOV(cov)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err == nil && len(s.byCOV) < mostKept {
		s.byCOV[cov] = e
	}
	return e, err
}

// buildFromData is Build for a sample. It puts into n the mean of the values, or the fitted one if some are censored.
func (s Spec) buildFromData(n *Numbers) (dist.Distribution, error) {
	e, err := s.estimateFor(n)
	if err != nil {
		return dist.Distribution{}, err
	}
	n[Mean] = e.Mean + n[Shift]
	return s.shiftAndTruncate(e.Distribution, n), nil
}

// rescaledData is Rescaled for a sample. Its shift moves with the mean.
func (s Spec) rescaledData(n Numbers, byMean, byStd float64) dist.Distribution {
	e, err := s.estimateFor(&n)
	if err != nil {
		return dist.Constant(math.NaN())
	}
	n[Shift] *= byMean
	return s.shiftAndTruncate(e.Rescaled(byMean, byStd), &n)
}

// Moments returns those of the distribution that Build made from n.
// For a sample they are those of its estimate, shifted, since a predictive distribution may have none.
func (s Spec) Moments(d dist.Distribution, n *Numbers) (mean, std float64) {
	if s.sample == nil {
		return d.Moments()
	}
	e, err := s.estimateFor(n)
	if err != nil {
		return math.NaN(), math.NaN()
	}
	mean, std = e.Moments()
	return mean + n[Shift], std
}

// FittedMoments is Moments, but for a sample those of the fitted distribution, with any floor, prior or known c.o.v.
func (s Spec) FittedMoments(d dist.Distribution, n *Numbers) (mean, std float64) {
	if s.sample == nil {
		return d.Moments()
	}
	e, err := s.estimateFor(n)
	if err != nil {
		return math.NaN(), math.NaN()
	}
	return s.shiftAndTruncate(e.FitWithZeros(), n).Moments()
}
