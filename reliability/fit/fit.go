// Package fit goes from test results to a distribution.
//
// [ByMoments], [ByLikelihood] and [ToTail] estimate a distribution's parameters as if the
// sample were large. [Predict] allows for its size, and gives the characteristic
// and design values of EN 1990, annex D. [Compare] is its D.8, for a model and its tests.
//
// A law is named as in a study: normal, lognormal, gumbel, gumbel_min, weibull, frechet, gamma or gev.
package fit

import (
	"errors"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Fit is a law with its parameters, and how well it describes the whole sample.
type Fit struct {
	Law          string
	Distribution dist.Distribution
	// Shape is ξ for the law gev, and NaN for the others.
	Shape float64
	// AIC is Akaike's criterion, corrected for a small sample, and AndersonDarling the statistic A².
	// Lower is better in both.
	LogLikelihood, AIC, AndersonDarling float64
}

// A ValueError blames the value at an Index.
type ValueError struct {
	Index int
	Cause string
}

// Error returns the cause.
func (e *ValueError) Error() string { return e.Cause }

// ByMoments matches the sample's mean and its standard deviation, with n − 1. The law gev matches three L-moments,
// unless it would then end short of a value that was observed; it is then fitted by likelihood.
func ByMoments(name string, values []float64) (Fit, error) {
	return fitBy(name, values, infer.Law.ByMoments)
}

// ByLikelihood returns the parameters under which the sample is most likely.
// The shape of the law gev is held at −0.5 if it would be less, and is refused if it would reach 0.5.
func ByLikelihood(name string, values []float64) (Fit, error) {
	return fitBy(name, values, infer.Law.ByLikelihood)
}

// ToTail is ByLikelihood for a share of the lowest or the highest values.
// The others are censored: they count only as lying beyond those.
func ToTail(name string, values []float64, share float64, isUpper bool) (Fit, error) {
	return fitBy(name, values, func(l infer.Law, s *infer.Sample) (infer.Fit, error) {
		return l.ToTail(s, share, isUpper)
	})
}

func fitBy(name string, values []float64, method func(infer.Law, *infer.Sample) (infer.Fit, error)) (Fit, error) {
	l, err := lawFor(name, values)
	if err != nil {
		return Fit{}, err
	}
	f, err := method(l, infer.NewSample(values, nil))
	if err != nil {
		return Fit{}, err
	}
	if !f.HasStd() {
		return Fit{}, errors.New("the " + name + " distribution that fits has so heavy a tail " +
			"that it has no standard deviation; look for an outlier, or choose another")
	}
	return Fit{
		Law:             name,
		Distribution:    f.Distribution,
		Shape:           f.Shape,
		LogLikelihood:   f.LogLikelihood,
		AIC:             f.AIC,
		AndersonDarling: f.AndersonDarling,
	}, nil
}

// lawFor returns a law once the values suit it.
func lawFor(name string, values []float64) (infer.Law, error) {
	l, err := infer.LawNamed(name)
	if err != nil {
		return l, err
	}
	if bad := l.Check(values); bad != nil {
		return l, &ValueError{Index: bad.Index, Cause: bad.Cause}
	}
	return l, nil
}
