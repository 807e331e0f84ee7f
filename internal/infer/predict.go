package infer

import (
	"errors"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// Knowledge is what is known apart from the sample. The package reliability/fit explains its fields.
type Knowledge struct {
	COV                    float64
	Mean, PriorCOV, N, DOF float64
}

// A Prediction is the distribution of the next value, with the uncertainty of the parameters in it.
type Prediction struct {
	Distribution dist.Distribution
	// The value, or the logarithm of a positive one, is Centre + Spread·Y for some standard Y.
	// For a normal law, the two are the estimates of its mean and its standard deviation.
	Centre, Spread float64
	// Standard is the distribution of Y if its fractiles are the k of annex D, and else nil.
	Standard *dist.Distribution

	place func(centre, spread float64) dist.Distribution
}

// newPrediction takes what makes the distribution of the value, or of the logarithm of a positive one.
func (l Law) newPrediction(centre, spread float64, working func(centre, spread float64) dist.Distribution) Prediction {
	p := Prediction{Centre: centre, Spread: spread, place: working}
	if l.IsPositive {
		p.place = func(centre, spread float64) dist.Distribution { return working(centre, spread).Exp() }
	}
	p.Distribution = p.place(centre, spread)
	return p
}

// Moved returns the prediction that the sample would give with shift + stretch·y for each value y,
// or for each logarithm if the law is positive. What is known apart from the sample moves with it.
func (p Prediction) Moved(shift, stretch float64) Prediction {
	p.Centre = shift + stretch*p.Centre
	p.Spread *= stretch
	p.Distribution = p.place(p.Centre, p.Spread)
	return p
}

// Predict integrates over the parameters, given the sample and any knowledge. Without knowledge, a fractile p of it
// is one that a further test falls below with just that probability, or with about that if some are censored.
func (l Law) Predict(s *Sample, known Knowledge) (Prediction, error) {
	if err := l.CheckPrediction(s, known); err != nil {
		return Prediction{}, err
	}
	if l.IsNormal() {
		return l.Evidence(s).Predict(known)
	}
	return l.predictExtreme(s)
}

// CheckPrediction returns why the law, the sample and the knowledge give no prediction, or nil.
func (l Law) CheckPrediction(s *Sample, known Knowledge) error {
	// Lower bounds alone cannot say how high the mean is, unless a prior does.
	if err := l.requireFailures(s, 1); err != nil && !(s.IsCensored() && known.N > 0) {
		return err
	}
	switch {
	case !l.IsNormal() && known != (Knowledge{}):
		return fmt.Errorf("a known c.o.v. or a prior needs a normal or a lognormal distribution, not %s", l.Name)
	case !l.CanPredict():
		return fmt.Errorf("the uncertainty of a small sample cannot be given for a %s distribution; "+
			"choose normal, lognormal, weibull, gumbel, gumbel_min or frechet", l.Name)
	case known.COV == 0 && known.DOF == 0: // the spread must come from the sample alone
		return errors.Join(l.requireScatter(s), known.check(l))
	}
	return known.check(l)
}

// check refuses knowledge that is impossible, incomplete or at odds with itself.
func (k Knowledge) check(l Law) error {
	switch {
	case !(k.COV >= 0 && k.PriorCOV >= 0 && k.N >= 0 && k.DOF >= 0) || math.IsNaN(k.Mean):
		return errors.New("a c.o.v., and the n and the dof of a prior, cannot be negative")
	case k.N > 0 && l.IsPositive && k.Mean <= 0:
		return fmt.Errorf("the mean of the prior must be positive for a %s variable, not %g", l.Name, k.Mean)
	case k.COV == 0 && (k.N > 0 || k.DOF > 0) && k.PriorCOV == 0:
		return errors.New("the prior needs a cov, unless the c.o.v. is known")
	case k.COV > 0 && k.PriorCOV > 0:
		return errors.New("the c.o.v. is known, so the prior can have none of its own")
	}
	return nil
}

func (l Law) noMaximum() error {
	return fmt.Errorf("the likelihood of a %s distribution has no maximum for these values; "+
		"choose another distribution", l.Name)
}
