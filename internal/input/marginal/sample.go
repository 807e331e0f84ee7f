package marginal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/estimate"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// A sample stands for the predictive distribution of its values, which allows for how few they are.
type sample struct {
	values []float64
	prior  fit.Knowledge
	// withUnknownCOV is the distribution if no c.o.v. is known, which no situation changes.
	withUnknownCOV dist.Distribution
	estimate       *estimate.Estimate
}

// FromSample returns the spec of a variable that is estimated from a sample. A cov among its keys is a known one.
// It sets the options' law. An error about one value is a [*fit.ValueError].
func (l *Law) FromSample(given Set, values dataset.Sample, o estimate.Options) (Spec, error) {
	s, err := l.FromData(given, values.Values, o.Known)
	if err != nil {
		return s, err
	}
	o.Law = l.Name
	if given.Has(COV) && o.Known.COV == 0 {
		o.Known.COV = 0.1
	}
	s.sample.estimate, err = estimate.Of(values, o)
	return s, err
}

// Estimate returns nil unless the variable comes from data. If it has a known cov, which may differ between
// situations, the estimate is for the one in the options of FromSample, or else for any.
func (s Spec) Estimate() *estimate.Estimate {
	if s.sample == nil {
		return nil
	}
	return s.sample.estimate
}

// FromData returns the spec of a variable that is estimated from test results. A cov among its keys is a known one.
func (l *Law) FromData(given Set, values []float64, prior fit.Knowledge) (Spec, error) {
	s := Spec{Law: l, given: given, sample: &sample{values: values, prior: prior}}
	if extra := (given &^ (commonKeys | SetOf(COV))).keys(); len(extra) > 0 {
		return s, keyError(extra[0], "its data give its distribution, so it takes no %s; "+
			"a c.o.v. that is known is given as cov, and other knowledge as a prior", extra[0])
	}

	if given.Has(COV) {
		prior.COV = 0.1 // any will do to check the rest
	}
	p, err := fit.Predict(l.Name, values, prior)
	s.sample.withUnknownCOV = p.Distribution
	return s, err
}

// buildFromData is Build for a sample, whose mean it puts into n.
func (s Spec) buildFromData(n *Numbers) (dist.Distribution, error) {
	n[Mean] = stat.Mean(s.sample.values, nil) + n[Shift]
	if s.given.Has(COV) {
		return s.predict(s.sample.values, s.sample.prior, n)
	}
	return s.shiftAndTruncate(s.sample.withUnknownCOV, n), nil
}

// predict returns the predictive distribution of some values, with the known c.o.v. in n if one is given.
func (s Spec) predict(values []float64, known fit.Knowledge, n *Numbers) (dist.Distribution, error) {
	if s.given.Has(COV) {
		if n[COV] == 0 {
			return dist.Distribution{}, keyError(COV, "a known cov must be above 0")
		}
		known.COV = n[COV]
	}
	p, err := fit.Predict(s.Law.Name, values, known)
	return s.shiftAndTruncate(p.Distribution, n), err
}

// rescaledData is Rescaled for a sample. It moves the values, and all that is known of them.
func (s Spec) rescaledData(n Numbers, byMean, byStd float64) dist.Distribution {
	byCOV := byStd / byMean
	n[Shift] *= byMean
	n[COV] *= byCOV

	// First the scatter. A positive law is stretched in its logarithms, so that it stays positive.
	values := slices.Clone(s.sample.values)
	mean := stat.Mean(values, nil)
	isPositive := slices.Contains([]string{"lognormal", "weibull", "frechet"}, s.Law.Name)
	for i, x := range values {
		if isPositive {
			values[i] = mean * math.Pow(x/mean, byCOV)
		} else {
			values[i] = mean + byCOV*(x-mean)
		}
	}

	// Then the mean, which stretching the logarithms has moved.
	scale := byMean
	if isPositive {
		scale *= mean / stat.Mean(values, nil)
	}
	for i := range values {
		values[i] *= scale
	}

	known := s.sample.prior
	known.Mean *= scale
	known.PriorCOV *= byCOV
	d, err := s.predict(values, known, &n)
	if err != nil {
		return dist.Constant(math.NaN())
	}
	return d
}

// Moments returns those of the distribution that Build made from n.
// For a sample they are those of its shifted values, since a predictive distribution may have none.
func (s Spec) Moments(d dist.Distribution, n *Numbers) (mean, std float64) {
	if s.sample != nil {
		mean, std = stat.MeanStdDev(s.sample.values, nil)
		return mean + n[Shift], std
	}
	return d.Moments()
}
