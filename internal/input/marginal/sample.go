package marginal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// A sample stands for the predictive distribution of its values.
type sample struct {
	values []float64
	prior  fit.Knowledge
	// unaided is the distribution if no c.o.v. is known, which no situation changes.
	unaided dist.Distribution
}

// FromData returns the spec of a variable that is estimated from test results. A cov among its keys is a known one.
func (l *Law) FromData(given Set, values []float64, prior fit.Knowledge) (Spec, error) {
	r := Spec{Law: l, given: given, sample: &sample{values: values, prior: prior}}
	if foreign := (given &^ (anyForm | SetOf(COV))).keys(); len(foreign) > 0 {
		return r, blame(foreign[0], "its data give its distribution, so it takes no %s; a c.o.v. that is known is given as cov, and other knowledge as a prior", foreign[0])
	}
	if given.Has(COV) {
		prior.COV = 0.1 // any will do to check the rest
	}
	p, err := fit.Predict(l.Name, values, prior)
	r.sample.unaided = p.Distribution
	return r, err
}

func (r Spec) predict(values []float64, known fit.Knowledge, n *Numbers) (dist.Distribution, error) {
	if r.given.Has(COV) {
		if known.COV = n[COV]; known.COV == 0 {
			return dist.Distribution{}, blame(COV, "a known cov must be above 0")
		}
	}
	p, err := fit.Predict(r.Law.Name, values, known)
	return r.finish(p.Distribution, n), err
}

func (r Spec) buildFromData(n *Numbers) (dist.Distribution, error) {
	n[Mean] = stat.Mean(r.sample.values, nil) + n[Shift]
	if r.given.Has(COV) {
		return r.predict(r.sample.values, r.sample.prior, n)
	}
	return r.finish(r.sample.unaided, n), nil
}

// rescaledData moves the values and all that is known of them. A positive law is stretched in its logarithms, so that it stays so.
func (r Spec) rescaledData(n Numbers, byMean, byStd float64) dist.Distribution {
	values, known, byCOV := slices.Clone(r.sample.values), r.sample.prior, byStd/byMean
	n[Shift] *= byMean
	mean, isPositive := stat.Mean(values, nil), slices.Contains([]string{"lognormal", "weibull", "frechet"}, r.Law.Name)
	for i, x := range values {
		if values[i] = mean + byCOV*(x-mean); isPositive {
			values[i] = mean * math.Pow(x/mean, byCOV)
		}
	}
	if moved := stat.Mean(values, nil); isPositive {
		byMean *= mean / moved
	}
	for i := range values {
		values[i] *= byMean
	}
	known.Mean, known.PriorCOV, n[COV] = known.Mean*byMean, known.PriorCOV*byCOV, n[COV]*byCOV
	d, err := r.predict(values, known, &n)
	if err != nil {
		return dist.Constant(math.NaN())
	}
	return d
}

// Moments returns those of the distribution that Build made from n, or of the shifted sample, since a predictive distribution may have none.
func (r Spec) Moments(d dist.Distribution, n *Numbers) (mean, std float64) {
	if r.sample != nil {
		mean, std = stat.MeanStdDev(r.sample.values, nil)
		return mean + n[Shift], std
	}
	return d.Moments()
}
