package estimate

import (
	"math"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// lowestUnknownCOV is the least that EN 1990:2002, D.7.1 advises for a c.o.v. that is not known beforehand.
const lowestUnknownCOV = 0.1

// withFloor applies MinCOV, or else shows a resistance what the advised floor would give.
func (e *Estimate) withFloor() (_ *Estimate, err error) {
	o := e.options
	isUnknown := o.Known.COV == 0 && o.Known.DOF == 0
	switch {
	case e.cov() < o.MinCOV:
		return e.floored(o.MinCOV)
	case e.cov() < lowestUnknownCOV && o.MinCOV == 0 && isUnknown && !o.IsLoad && !o.AreMinima:
		e.Floored, err = e.floored(lowestUnknownCOV)
	}
	return e, err
}

// core returns the fit that the prediction widens. That is Fit, but for a normal law it has n − 1 by any method.
func (e *Estimate) core() dist.Distribution {
	if e.IsPredictive && e.law.IsNormal() {
		return e.evidence.Fitted(e.prediction)
	}
	return e.Fit.Distribution
}

// cov returns the c.o.v. that the estimate uses.
func (e *Estimate) cov() float64 {
	mean, std := e.core().Moments()
	return std / math.Abs(mean)
}

// floored returns the estimate with a greater c.o.v., and the same allowance for the size of the sample.
// The mean stays. For a lognormal law the mean of the logarithms does, as in EN 1990:2002, D.7.2.
func (e *Estimate) floored(cov float64) (*Estimate, error) {
	mean, _ := e.core().Moments()
	if e.Law == "lognormal" {
		mean = e.core().Quantile(0.5) * math.Hypot(1, cov)
	}
	f := e.moved(e.core(), mean, cov*math.Abs(mean))
	f.IsFloored = true
	f.options.MinCOV = cov
	f.settle()
	if !e.options.hasKnowledge() {
		judged, err := e.law.Judge(f.Fit.Distribution, f.Fit.Shape, e.fitted)
		if err != nil {
			return nil, err
		}
		f.Fit = publicFit(e.law, judged)
	}
	return f, f.Distribution.Err()
}

// moved returns a copy whose Fit has other moments, and which is yet to be settled. Its prediction follows the change
// from a fit to that one, which for every law that has a prediction is a straight line in x or in ln x.
func (e *Estimate) moved(from dist.Distribution, mean, std float64) *Estimate {
	other := *e
	other.Floored = nil
	to := e.law.WithMoments(mean, std, e.Fit.Shape)
	other.Fit.Distribution = to
	if e.IsPredictive {
		at := func(d dist.Distribution, u float64) float64 {
			x, _ := d.FromNormal(u)
			return e.law.Working(x)
		}
		stretch := (at(to, 1) - at(to, -1)) / (at(from, 1) - at(from, -1))
		other.prediction = e.prediction.Moved(at(to, 0)-stretch*at(from, 0), stretch)
	}
	return &other
}

// hasMomentsOfSample reports whether the distribution stands for the values just as they are.
func (e *Estimate) hasMomentsOfSample() bool {
	return e.IsPredictive && !e.IsFloored && !e.IsCensored() && e.zeros == 0
}

// Moments returns the mean and the standard deviation that describe the variable, since a predictive distribution
// may have none. They are the sample's if the prediction rests on that alone, and else those of the fit.
func (e *Estimate) Moments() (mean, std float64) {
	if e.IsPredictive && !e.IsFloored {
		return e.Mean, e.Std
	}
	return e.FitWithZeros().Moments()
}

// Rescaled returns Distribution with the mean and the standard deviation multiplied by two factors,
// and with the same allowance for the size of the sample and the same share of years with no load.
func (e *Estimate) Rescaled(byMean, byStd float64) dist.Distribution {
	if e.hasMomentsOfSample() {
		return e.withValuesMoved(byMean, byStd)
	}

	// With the share q of zeros, the variance is (1 − q)·(σ² + q·μ²).
	mean, std := e.Fit.Distribution.Moments()
	variance := byStd*byStd*std*std + (byStd*byStd-byMean*byMean)*e.ZeroShare*mean*mean
	return e.withFitMoments(byMean*mean, math.Sqrt(variance))
}

// Widened returns Distribution with its c.o.v. multiplied by a ratio, as if a known one had been written so.
// With years that have no load, that is the c.o.v. of the others.
func (e *Estimate) Widened(ratio float64) dist.Distribution {
	if e.zeros == 0 {
		return e.Rescaled(1, ratio)
	}
	mean, std := e.Fit.Distribution.Moments()
	return e.withFitMoments(mean, ratio*std)
}

func (e *Estimate) withFitMoments(mean, std float64) dist.Distribution {
	other := e.moved(e.Fit.Distribution, mean, std)
	if other.Fit.Distribution.Err() != nil {
		return other.Fit.Distribution
	}
	other.settle()
	return other.Distribution
}

// withValuesMoved predicts from values that are stretched about their mean and then scaled, as is all that is known.
// A positive law is stretched in its logarithms, so that it stays positive.
func (e *Estimate) withValuesMoved(byMean, byStd float64) dist.Distribution {
	byCOV := byStd / byMean
	scale := byMean
	shift, stretch := (byMean-byStd)*e.Mean, byStd
	if e.law.IsPositive {
		if byCOV != 1 { // stretching the logarithms moves the mean
			scale /= e.fitted.Mean(func(x float64) float64 { return math.Pow(x/e.Mean, byCOV) })
		}
		shift, stretch = math.Log(scale)+(1-byCOV)*math.Log(e.Mean), byCOV
	}
	if !e.options.hasKnowledge() {
		return e.prediction.Moved(shift, stretch).Distribution
	}

	known := infer.Knowledge(e.options.Known)
	known.Mean *= scale
	known.COV *= byCOV
	known.PriorCOV *= byCOV
	p, err := e.evidence.Moved(shift, stretch).Predict(known)
	if err != nil {
		return dist.Constant(math.NaN())
	}
	return p.Distribution
}
