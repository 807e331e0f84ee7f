package evidence

import (
	"cmp"
	"math"
	"slices"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/reliability/dist"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// clearlyWorse is the difference in AIC from which a law is twenty times less likely than another.
const clearlyWorse = 6

// suitable returns the laws for the kind of value, the usual one first. A few values seldom tell laws apart, so that one is the default.
func (r *Result) suitable() []string {
	switch {
	case r.Known != fit.Knowledge{}:
		return []string{"lognormal", "normal"}
	case r.AreMaxima:
		return []string{"gumbel", "gev", "frechet", "lognormal", "gamma", "weibull", "normal"}
	case r.IsLoad:
		return []string{"gumbel", "normal", "lognormal", "gamma", "weibull", "frechet"}
	}
	return []string{"lognormal", "normal", "weibull", "gamma"}
}

func (r *Result) rank() {
	names := r.suitable()
	if r.Law != "" && !slices.Contains(names, r.Law) {
		names = append(names, r.Law)
	}
	for _, name := range names {
		if candidate, err := fit.ByLikelihood(name, r.Values); err == nil {
			r.Candidates = append(r.Candidates, candidate)
		}
	}
	if r.Law == "" {
		if r.Law = names[0]; r.Law == "lognormal" && len(r.Values) > 0 && slices.Min(r.Values) <= 0 {
			r.Law = "normal"
			r.warn("suspect-input", "the value %g rules out the usual lognormal distribution, so a normal one is taken; check that value", slices.Min(r.Values))
		}
	}
	slices.SortStableFunc(r.Candidates, func(a, b fit.Fit) int { return cmp.Compare(a.AIC, b.AIC) })
	if own := slices.IndexFunc(r.Candidates, func(f fit.Fit) bool { return f.Law == r.Law }); own > 0 && r.Candidates[own].AIC > r.Candidates[0].AIC+clearlyWorse {
		r.warn("poor-fit", "a %s distribution fits these values clearly better than a %s one; --dist %s takes it", page.LawInWords(r.Candidates[0].Law), page.LawInWords(r.Law), r.Candidates[0].Law)
	}
}

func (r *Result) fitSample() (err error) {
	r.rank()
	r.IsPredictive = r.Method != ByTail && r.Law != "gamma" && r.Law != "gev"
	var prediction fit.Prediction
	if r.IsPredictive || r.Known != (fit.Knowledge{}) {
		if prediction, err = fit.Predict(r.Law, r.Values, r.Known); err != nil {
			return err
		}
	}
	if r.Fit, err = r.estimate(prediction); err != nil {
		return err
	}
	if !r.IsPredictive {
		prediction = fit.Prediction{Distribution: r.Fit.Distribution, Centre: math.NaN()}
		r.warn("no-sample-uncertainty", "the characteristic and the design value are those of the fitted distribution, with no allowance for having only %d values", len(r.Values))
	}
	r.Characteristic, r.Design = prediction.Distribution.Quantile(r.Fractile), prediction.Distribution.Quantile(r.DesignFractile)
	if !math.IsNaN(prediction.Centre) {
		r.K, r.KDesign = math.Abs(prediction.Standard.Quantile(r.Fractile)), math.Abs(prediction.Standard.Quantile(r.DesignFractile))
	}
	r.describeVariable()
	r.doubtFit()
	return nil
}

// estimate gives the distribution as if the sample were large. With knowledge, that is the posterior's centre and spread.
func (r *Result) estimate(p fit.Prediction) (fit.Fit, error) {
	switch {
	case r.Known != fit.Knowledge{}:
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

func (r *Result) describeVariable() {
	mean, std := r.Fit.Distribution.Moments()
	spread := Key{Name: "cov", Number: std / mean}
	if !(mean > std) {
		spread = Key{Name: "std", Number: std}
	}
	r.Variable = []Key{{Name: "dist", Text: r.Law}, {Name: "mean", Number: mean}, spread}
	if !math.IsNaN(r.Fit.Shape) {
		r.Variable = append(r.Variable, Key{Name: "shape", Number: r.Fit.Shape})
	}
	if r.Variable = append(r.Variable, Key{Name: "nominal", Number: r.Characteristic}); r.AreMaxima {
		r.Variable = append(r.Variable, Key{Name: "period", Text: "1 year"})
	}
}

func (r *Result) doubtFit() {
	// A² exceeds this for about 1 % of samples from a normal or a Gumbel law whose parameters are estimated (D'Agostino and Stephens, 1986).
	const rejected = 1.04
	if r.Method != ByTail && r.Fit.AndersonDarling > rejected {
		r.warn("poor-fit", "the values do not look like a %s sample, with A² = %.2f; look at the probability plot for an outlier, or use --method tail", page.LawInWords(r.Law), r.Fit.AndersonDarling)
	}
	if cov := r.Std / math.Abs(r.Mean); cov < 0.1 && !r.IsLoad && r.IsPredictive && r.Known == (fit.Knowledge{}) {
		r.warn("low-scatter", "the c.o.v. of %.3f is used as it is, although annex D advises against assuming an unknown one below 0.10", cov)
	}
	if len(r.Values) >= 4 && r.Known.COV > 0 && r.Std/math.Abs(r.Mean) > r.Known.COV*(1+2.4/math.Sqrt(float64(2*len(r.Values)-2))) {
		r.warn("suspect-input", "the values have a c.o.v. of %.3f, which is more than chance explains if it is known to be %g", r.Std/math.Abs(r.Mean), r.Known.COV)
	}
}
