package fitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// fitSample fits a distribution to the values, and takes the characteristic and the design value.
// Where it can, it takes them from the predictive distribution, as EN 1990:2002, D.7 does.
func (r *Result) fitSample() (err error) {
	r.rankCandidates()
	if r.Law == "" {
		r.chooseLaw()
	}
	r.checkRanking()

	r.IsPredictive = r.Method != ByTail && r.Law != "gamma" && r.Law != "gev"
	var prediction fit.Prediction
	if r.IsPredictive || r.hasKnowledge() {
		prediction, err = fit.Predict(r.Law, r.Values, r.Known)
		if err != nil {
			return err
		}
	}
	r.Fit, err = r.estimate(prediction)
	if err != nil {
		return err
	}
	if !r.IsPredictive {
		prediction = fit.Prediction{Distribution: r.Fit.Distribution, Centre: math.NaN()}
		r.warn("no-sample-uncertainty", "the characteristic and the design value are those of the fitted "+
			"distribution, with no allowance for having only %d values", len(r.Values))
	}

	r.Characteristic = prediction.Distribution.Quantile(r.Fractile)
	r.Design = prediction.Distribution.Quantile(r.DesignFractile)
	if !math.IsNaN(prediction.Centre) {
		r.K = math.Abs(prediction.Standard.Quantile(r.Fractile))
		r.KDesign = math.Abs(prediction.Standard.Quantile(r.DesignFractile))
	}

	r.describeVariable()
	r.checkFit()
	return nil
}

// suitableLaws returns the distributions for the kind of value, the usual one first.
func (r *Result) suitableLaws() []string {
	switch {
	case r.hasKnowledge():
		return []string{"lognormal", "normal"}
	case r.AreMaxima:
		return []string{"gumbel", "gev", "frechet", "lognormal", "gamma", "weibull", "normal"}
	case r.IsLoad:
		return []string{"gumbel", "normal", "lognormal", "gamma", "weibull", "frechet"}
	}
	return []string{"lognormal", "normal", "weibull", "gamma"}
}

// rankCandidates fits each suitable distribution by maximum likelihood, and sorts them by AIC (Akaike, 1974).
func (r *Result) rankCandidates() {
	names := r.suitableLaws()
	if r.Law != "" && !slices.Contains(names, r.Law) {
		names = append(names, r.Law)
	}

	for _, name := range names {
		candidate, err := fit.ByLikelihood(name, r.Values)
		if err == nil {
			r.Candidates = append(r.Candidates, candidate)
		}
	}
	slices.SortStableFunc(r.Candidates, func(a, b fit.Fit) int { return cmp.Compare(a.AIC, b.AIC) })
}

// chooseLaw takes the usual distribution and not the best candidate, since a few values seldom tell them apart.
func (r *Result) chooseLaw() {
	r.Law = r.suitableLaws()[0]
	if r.Law == "lognormal" && len(r.Values) > 0 && slices.Min(r.Values) <= 0 {
		r.Law = "normal"
		r.warn("suspect-input", "the value %g rules out the usual lognormal distribution, "+
			"so a normal one is taken; check that value", slices.Min(r.Values))
	}
}

// estimate gives the distribution as if the sample were large.
// With a known c.o.v. or a prior, it has the posterior's centre and spread.
func (r *Result) estimate(p fit.Prediction) (fit.Fit, error) {
	switch {
	case r.hasKnowledge():
		d := dist.Normal(p.Centre, p.Spread)
		if r.Law == "lognormal" {
			d = dist.LognormalNative(p.Centre, p.Spread)
		}
		return fit.Fit{Law: r.Law, Distribution: d, Shape: math.NaN(), AndersonDarling: math.NaN()}, d.Err()
	case r.Method == ByTail:
		return fit.ToTail(r.Law, r.Values, r.Share, r.IsLoad)
	case r.Method == ByLikelihood:
		return fit.ByLikelihood(r.Law, r.Values)
	}
	return fit.ByMoments(r.Law, r.Values)
}

// describeVariable gives the fitted distribution the keys that it would have in a study.
func (r *Result) describeVariable() {
	mean, std := r.Fit.Distribution.Moments()
	spread := Key{Name: "std", Number: std}
	if mean > std { // near a mean of zero, a c.o.v. says nothing
		spread = Key{Name: "cov", Number: std / mean}
	}

	r.Variable = []Key{
		{Name: "dist", Text: r.Law},
		{Name: "mean", Number: mean},
		spread,
	}
	if !math.IsNaN(r.Fit.Shape) {
		r.Variable = append(r.Variable, Key{Name: "shape", Number: r.Fit.Shape})
	}
	r.Variable = append(r.Variable, Key{Name: "nominal", Number: r.Characteristic})
	if r.AreMaxima {
		r.Variable = append(r.Variable, Key{Name: "period", Text: "1 year"})
	}
}
