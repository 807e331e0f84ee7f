package fit

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// Knowledge is what is known apart from the sample, for the normal and the lognormal law. The zero value is nothing.
type Knowledge struct {
	// COV is the coefficient of variation, if it is known.
	COV float64
	// A prior is worth N tests for its Mean, and DOF + 1 for its PriorCOV, as in ISO 2394.
	Mean, PriorCOV, N, DOF float64
}

// A Prediction is the distribution of the next value, with the uncertainty of the parameters in it.
// Its 5 % fractile is the characteristic value of EN 1990, annex D.
type Prediction struct {
	Distribution dist.Distribution
	// For the normal law, a fractile is Centre + k·Spread, where k is that of Standard, and for the
	// lognormal law its logarithm is. For the other laws, the two numbers are NaN.
	Centre, Spread float64
	Standard       dist.Distribution
}

// Predict integrates over the parameters, given the sample and any knowledge. Without knowledge, a fractile p of it
// is one that a further test falls below with just that probability. It takes no gamma or gev law.
func Predict(name string, values []float64, known Knowledge) (Prediction, error) {
	l, err := lawFor(name, values, 1)
	if err != nil {
		return Prediction{}, err
	}
	isNormal := name == "normal" || name == "lognormal"
	if name == "gamma" || l.isGEV() {
		return Prediction{}, fmt.Errorf("the uncertainty of a small sample cannot be given for a %s distribution; "+
			"choose normal, lognormal, weibull, gumbel, gumbel_min or frechet", name)
	}
	if !isNormal && known != (Knowledge{}) {
		return Prediction{}, fmt.Errorf("a known c.o.v. or a prior needs a normal or a lognormal distribution, not %s",
			name)
	}
	if known.COV == 0 && known.DOF == 0 { // the spread must come from the sample alone
		_, err = lawToFit(name, values)
	}
	err = errors.Join(err, known.check(l))
	if err != nil {
		return Prediction{}, err
	}

	// The logarithm of a lognormal variable is normal, and that of a Weibull or a Fréchet variable is Gumbel.
	if l.isPositive {
		values = mapped(values, math.Log)
	}
	var p Prediction
	if isNormal {
		p, err = known.predictNormal(values, l.isPositive)
	} else {
		areMinima := name == "weibull" || name == "gumbel_min"
		p = Prediction{Distribution: predictExtreme(values, areMinima), Centre: math.NaN(), Spread: math.NaN()}
	}
	if l.isPositive {
		p.Distribution = p.Distribution.Exp()
	}
	return p, errors.Join(err, p.Distribution.Err())
}

// check refuses knowledge that is impossible, incomplete or at odds with itself.
func (k Knowledge) check(l law) error {
	switch {
	case !(k.COV >= 0 && k.PriorCOV >= 0 && k.N >= 0 && k.DOF >= 0) || math.IsNaN(k.Mean):
		return errors.New("a c.o.v., and the n and the dof of a prior, cannot be negative")
	case k.N > 0 && l.isPositive && k.Mean <= 0:
		return fmt.Errorf("the mean of the prior must be positive for a %s variable, not %g", l.name, k.Mean)
	case k.COV == 0 && (k.N > 0 || k.DOF > 0) && k.PriorCOV == 0:
		return errors.New("the prior needs a cov, unless the c.o.v. is known")
	case k.COV > 0 && k.PriorCOV > 0:
		return errors.New("the c.o.v. is known, so the prior can have none of its own")
	}
	return nil
}

// predictNormal updates the normal–gamma prior (Raiffa and Schlaifer 1961), whose parameters add up as those of
// two samples do. With m′, n′, s′ and ν′ of the prior, and the mean m and the standard deviation s of n values,
//
//	n″ = n + n′
//	m″ = (n·m + n′·m′)/n″
//	ν″ = n − 1 + ν′, and 1 more if n′ > 0
//	ν″·s″² = (n − 1)·s² + ν′·s′² + n·n′/n″·(m − m′)²
//
// The next value is m″ + t·s″·√(1 + 1/n″), where t is Student's with ν″ degrees of freedom.
// If the c.o.v. is known, it gives s″, and t is normal.
func (k Knowledge) predictNormal(values []float64, areLogs bool) (Prediction, error) {
	stdOf := func(cov, mean float64) float64 {
		if areLogs {
			return math.Sqrt(math.Log1p(cov * cov))
		}
		return cov * math.Abs(mean)
	}

	n := float64(len(values))
	mean := stat.Mean(values, nil)
	squares := 0.0
	for _, x := range values {
		squares += (x - mean) * (x - mean)
	}

	priorMean := mean
	centre := mean
	dof := n - 1 + k.DOF
	if k.N > 0 {
		priorMean = k.Mean
		if areLogs { // only one of the two c.o.v.s is given
			priorMean = math.Log(k.Mean / math.Hypot(1, k.COV+k.PriorCOV))
		}
		centre = (n*mean + k.N*priorMean) / (n + k.N)
		squares += n * k.N / (n + k.N) * (mean - priorMean) * (mean - priorMean)
		dof++
	}

	p := Prediction{Centre: centre}
	widening := math.Sqrt(1 + 1/(n+k.N))
	if k.COV > 0 {
		p.Spread = stdOf(k.COV, centre)
		p.Standard = dist.Normal(0, widening)
		p.Distribution = dist.Normal(centre, widening*p.Spread)
	} else {
		priorStd := stdOf(k.PriorCOV, priorMean)
		p.Spread = math.Sqrt((squares + k.DOF*priorStd*priorStd) / dof)
		p.Standard = dist.StudentNative(0, widening, dof)
		p.Distribution = dist.StudentNative(centre, widening*p.Spread, dof)
	}
	if !(p.Spread > 0) {
		return Prediction{}, errors.New("the mean is 0, so a c.o.v. gives no scatter")
	}
	return p, nil
}
