package infer

import (
	"errors"
	"math"

	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// Evidence is what a sample says of a normal or a lognormal law. It predicts without a pass over the exact values.
type Evidence struct {
	law   Law
	exact summary // of the values, or of their logarithms
	above []point // the lower bounds, likewise
}

// Evidence sums up a sample for a normal or a lognormal law.
func (l Law) Evidence(s *Sample) Evidence {
	o := s.mapped(1, l.Working)
	return Evidence{law: l, exact: summaryOf(o.exact), above: o.above}
}

// Moved returns the evidence of shift + stretch·y for each value y, or for each logarithm.
func (e Evidence) Moved(shift, stretch float64) Evidence {
	move := func(y float64) float64 { return shift + stretch*y }
	e.exact.mean = move(e.exact.mean)
	e.exact.squares *= stretch * stretch
	e.above = observations{above: e.above}.mapped(1, move).above
	return e
}

// Fitted returns the distribution with the centre and the spread of a prediction, as if they were certain.
func (e Evidence) Fitted(p Prediction) dist.Distribution { return e.law.native(p.Centre, p.Spread) }

// stdOf returns the standard deviation that a c.o.v. gives the values, or their logarithms.
func (e Evidence) stdOf(cov, mean float64) float64 {
	if e.law.IsPositive {
		return math.Sqrt(math.Log1p(cov * cov))
	}
	return cov * math.Abs(mean)
}

// updated adds the normal–gamma prior (Raiffa and Schlaifer 1961), whose parameters add up as those of two samples do.
// With m′, n′, s′ and ν′ of the prior, and the mean m and the standard deviation s of n exact values,
//
//	n″ = n + n′
//	m″ = (n·m + n′·m′)/n″
//	ν″ = n − 1 + ν′, and 1 more if n′ > 0
//	ν″·s″² = (n − 1)·s² + ν′·s′² + n·n′/n″·(m − m′)²
func (e Evidence) updated(k Knowledge) (both summary, dof float64) {
	both = e.exact
	n, mean := both.n, both.mean
	priorMean := mean
	dof = n - 1 + k.DOF
	if k.N > 0 {
		priorMean = k.Mean
		if e.law.IsPositive { // only one of the two c.o.v.s is given
			priorMean = math.Log(k.Mean / math.Hypot(1, k.COV+k.PriorCOV))
		}
		both.n += k.N
		both.mean = (n*mean + k.N*priorMean) / both.n
		both.squares += n * k.N / both.n * (mean - priorMean) * (mean - priorMean)
		dof++
	}
	priorStd := e.stdOf(k.PriorCOV, priorMean)
	both.squares += k.DOF * priorStd * priorStd
	return both, dof
}

// Predict takes knowledge that has passed [Law.CheckPrediction]. The next value is m″ + t·s″·√(1 + 1/n″),
// where t is Student's with ν″ degrees of freedom. If the c.o.v. is known, it gives s″, and t is normal.
func (e Evidence) Predict(k Knowledge) (Prediction, error) {
	both, dof := e.updated(k)
	widening := math.Sqrt(1 + 1/both.n)
	spread := math.Sqrt(both.squares / dof)
	place := func(centre, spread float64) dist.Distribution {
		return dist.StudentNative(centre, widening*spread, dof)
	}
	if k.COV > 0 {
		spread = e.stdOf(k.COV, both.mean)
		place = func(centre, spread float64) dist.Distribution { return dist.Normal(centre, widening*spread) }
	}

	switch {
	case !(spread > 0):
		return Prediction{}, errors.New("the mean is 0, so a c.o.v. gives no scatter")
	case len(e.above) > 0 && k.COV > 0:
		return e.predictCensoredWithCOV(both, k.COV)
	case len(e.above) > 0:
		return e.predictCensored(both, dof, k != Knowledge{})
	}
	p := e.law.newPrediction(both.mean, spread, place)
	p.Standard = new(place(0, 1))
	return p, p.Distribution.Err()
}

// normalLikelihood returns that of (y − centre)/spread, in which all exact values are one point at their mean.
func normalLikelihood(exact summary, above []point, power, centre, spread float64) *likelihood {
	o := observations{exact: []point{{x: exact.mean, weight: exact.n}}, above: above}
	return &likelihood{
		kernel:       normalKernel{},
		observations: o.standardised(centre, spread),
		power:        power,
		squares:      exact.squares / (spread * spread),
	}
}

// mostLikelyNormal returns the mean and the standard deviation by likelihood, and ln L less a constant.
func mostLikelyNormal(exact summary, above []point, power float64) (centre, spread, logLikelihood float64, ok bool) {
	all := summaryOf(observations{exact: []point{{x: exact.mean, weight: exact.n}}, above: above}.telling())
	centre, spread = all.mean, math.Sqrt((all.squares+exact.squares)/all.n)
	best, ok := normalLikelihood(exact, above, power, centre, spread).maximum()
	return centre + spread*best.location(), spread * best.scale(), best.value - power*math.Log(spread), ok
}

// predictCensored integrates over the mean and the standard deviation. The centre and the spread are the most likely
// ones, or with a prior, those that are m″ and s″ if nothing is censored.
func (e Evidence) predictCensored(both summary, dof float64, hasPrior bool) (Prediction, error) {
	power := dof + 1
	if hasPrior {
		power = dof
	}
	centre, spread, _, ok := mostLikelyNormal(both, e.above, power)
	if !ok {
		return Prediction{}, e.law.noMaximum()
	}
	l := normalLikelihood(both, e.above, dof+1, centre, spread)
	table := newPosterior(l, false, farTails).tabulate(normalTails)
	return e.law.newPrediction(centre, spread, table.placed(1)), nil
}

// predictCensoredWithCOV integrates over the mean alone. The standard deviation of a normal law is the c.o.v. times
// the mean that is most likely with it, as it is that times the sample's mean if nothing is censored.
func (e Evidence) predictCensoredWithCOV(both summary, cov float64) (Prediction, error) {
	both.squares = 0 // they say nothing of the mean
	likelyMean := func(spread float64) float64 {
		best, ok := normalLikelihood(both, e.above, 0, both.mean, spread).climb(0, 1, true)
		if !ok {
			return math.NaN()
		}
		return both.mean + spread*best.delta
	}

	centre := likelyMean(e.stdOf(cov, both.mean))
	ok := !math.IsNaN(centre)
	if ok && !e.law.IsPositive {
		miss := func(mean float64) float64 { return likelyMean(e.stdOf(cov, mean)) - mean }
		centre, ok = roots.Near(miss, centre, e.stdOf(cov, centre)/4)
	}
	if !ok || centre*both.mean <= 0 && !e.law.IsPositive {
		return Prediction{}, errors.New("no normal distribution with this c.o.v. suits so many lower bounds; " +
			"choose the lognormal one")
	}

	spread := e.stdOf(cov, centre)
	table := newPosterior(normalLikelihood(both, e.above, 0, centre, spread), true, farTails).tabulate(normalTails)
	return e.law.newPrediction(centre, spread, table.placed(1)), nil
}
