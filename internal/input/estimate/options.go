package estimate

import (
	"fmt"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// The ways to estimate a distribution's parameters.
const (
	ByMoments    = "moments"
	ByLikelihood = "likelihood"
	ByTail       = "tail"

	// A study may say with the method which tail it means, and so sets Options.IsLoad.
	LowerTail = "lower tail"
	UpperTail = "upper tail"
)

// DefaultShare is the share of the values that ByTail fits, unless another is given.
const DefaultShare = 0.3

// Options say how to estimate. The zero value takes the usual distribution of a resistance.
type Options struct {
	Law    string // "" for the usual one
	Method string // "" for the usual one of the law

	IsLoad    bool // the upper tail matters, not the lower
	AreMaxima bool // the values are a load's greatest in each period, which implies IsLoad
	AreMinima bool // the values are the least in each period, so that the lower tail matters

	Known fit.Knowledge // a known c.o.v., or a prior
	// IsCOVPending says that the c.o.v. is known but not yet at hand, as it differs between situations.
	// The estimate is then for a stand-in, which is not judged, until [Estimate.WithCOV] replaces it.
	IsCOVPending bool

	MinCOV float64 // a floor on an unknown c.o.v., or 0
	Share  float64 // of the values, in the tail that ByTail fits; 0 for DefaultShare

	Header   string // of the values, for messages; may be ""
	Spelling dataset.Spelling
}

func (o Options) hasKnowledge() bool { return o.Known != fit.Knowledge{} }

// suitableLaws returns the distributions for the kind of value, the usual one first.
func (o Options) suitableLaws() []string {
	switch {
	case o.hasKnowledge():
		return []string{"lognormal", "normal"}
	case o.AreMinima:
		return []string{"gumbel_min", "gev", "weibull", "lognormal", "normal"}
	case o.AreMaxima:
		return []string{"gumbel", "gev", "frechet", "lognormal", "gamma", "weibull", "normal"}
	case o.IsLoad:
		return []string{"gumbel", "normal", "lognormal", "gamma", "weibull", "frechet"}
	}
	return []string{"lognormal", "normal", "weibull", "gamma"}
}

// check refuses the pairs of settings that have no answer.
func (o Options) check(isCensored bool) error {
	method := o.Spelling.Of("method", o.Method)
	knowledge := o.Spelling.Of("prior", "")
	if o.Known.COV > 0 {
		knowledge = o.knownCOVSetting()
	}

	switch {
	case o.Method != "" && o.Method != ByMoments && o.Method != ByLikelihood && o.Method != ByTail:
		return fmt.Errorf("unknown method %q; the choices are %s, %s and %s", o.Method, ByMoments, ByLikelihood, ByTail)
	case !(o.MinCOV >= 0 && o.MinCOV < 1):
		return fmt.Errorf("%s must be above 0 and below 1, such as 0.1 or 10%%, not %g",
			o.Spelling.Of("min-cov", ""), o.MinCOV)
	case o.MinCOV > 0 && o.Known.COV > 0:
		return fmt.Errorf("%s is a floor on a c.o.v. that is not known, and %s says that it is known; keep one",
			o.Spelling.Of("min-cov", ""), knowledge)
	case o.hasKnowledge() && (o.Method == ByTail || o.Method == ByLikelihood && !isCensored):
		return fmt.Errorf("%s settles how the parameters are estimated, so it does not go with %s", knowledge, method)
	case isCensored && o.Method == ByMoments:
		return fmt.Errorf("censored values are only lower bounds, and have no moments; leave out %s, "+
			"and they are fitted by likelihood", method)
	case isCensored && o.Method == ByTail && o.IsLoad:
		return fmt.Errorf("censored values are only lower bounds, so it is not known which lie in the upper tail; "+
			"leave out %s", method)
	}
	return nil
}

// knownCOVSetting names the setting of a known c.o.v.
func (o Options) knownCOVSetting() string {
	if o.Spelling == dataset.AsKey {
		return "cov"
	}
	return o.Spelling.Of("known-cov", "")
}
