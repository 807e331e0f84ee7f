package estimate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/codecalibration/calibrate/internal/infer"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/reliability/fit"
)

const (
	// ClearlyWorse is the difference in AIC from which a distribution is twenty times less likely than another,
	// since their relative likelihood is exp(−ΔAIC/2) (Burnham and Anderson, 2002).
	ClearlyWorse = 6

	// criticalAndersonDarling is the A² that about 1 % of samples exceed, from a normal or a Gumbel
	// distribution whose parameters are estimated (D'Agostino and Stephens, 1986).
	criticalAndersonDarling = 1.04

	// fewestTests is the smallest sample for which table D2 of EN 1990:2002 has a k_d,n with an unknown c.o.v.
	fewestTests = 4

	// largestJudged keeps the tests sensible for very many values, which show up any misfit however slight.
	// A larger sample is warned of only if its misfit would show in one of this size.
	largestJudged = 1000

	// plentyOfValues is the size from which the lack of an allowance for it is not worth a warning.
	plentyOfValues = 10_000
)

type warnings []dataset.Warning

func (w *warnings) add(code, format string, args ...any) {
	*w = append(*w, dataset.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

// Review returns the candidates by maximum likelihood, the best first, and all doubts about the estimate.
// Those of [CheckSample] and [Trends] are among them.
func (e *Estimate) Review() (candidates []fit.Fit, doubts []dataset.Warning) {
	candidates = e.candidates()
	w := slices.Clone(e.warnings)
	e.checkZeros(&w)
	e.checkRanking(&w, candidates)
	if !e.IsPredictive && e.count() < plentyOfValues {
		w.add("no-sample-uncertainty", "the characteristic and the design value are those of the fitted "+
			"distribution, with no allowance for having only %d values", e.count())
	}
	e.checkFit(&w)
	e.checkTail(&w)
	e.checkScatter(&w)
	return candidates, slices.Concat(w, CheckSample(e.sample, e.options), Trends(e.sample))
}

// count is the number of values that the law is fitted to.
func (e *Estimate) count() int { return len(e.sample.Values) - e.zeros }

// allowance is the factor on the limit of a statistic that grows in proportion to the size of the sample.
func (e *Estimate) allowance() float64 { return max(1, float64(e.count())/largestJudged) }

// candidates fits each suitable distribution by maximum likelihood, and sorts them by AIC (Akaike, 1974).
func (e *Estimate) candidates() (candidates []fit.Fit) {
	names := e.options.suitableLaws()
	if !slices.Contains(names, e.Law) {
		names = append(names, e.Law)
	}

	for _, name := range names {
		law, err := e.options.lawNamed(name)
		if err != nil || law.IsPositive && !e.fitted.IsPositive() {
			continue
		}
		if f, err := law.ByLikelihood(e.fitted); err == nil && f.HasStd() {
			candidates = append(candidates, publicFit(law, f))
		}
	}
	slices.SortStableFunc(candidates, func(a, b fit.Fit) int { return cmp.Compare(a.AIC, b.AIC) })
	return candidates
}

func (e *Estimate) checkZeros(w *warnings) {
	if e.zeros == 0 {
		return
	}
	w.add("zero-years", "in %d of the %d years the maximum is 0, which is taken as no load at all; "+
		"the %s distribution is fitted to the other %d, and the years with no load are mixed in; "+
		"if 0 marks a missing value, give %s",
		e.zeros, len(e.sample.Values), e.law.InWords, e.count(), e.options.Spelling.Of("missing", "0"))
}

// checkRanking warns if another candidate fits clearly better than the chosen distribution.
func (e *Estimate) checkRanking(w *warnings, candidates []fit.Fit) {
	chosen := slices.IndexFunc(candidates, func(f fit.Fit) bool { return f.Law == e.Law })
	if chosen <= 0 || !(candidates[chosen].AIC > candidates[0].AIC+ClearlyWorse*e.allowance()) {
		return
	}
	best, _ := infer.LawNamed(candidates[0].Law)
	w.add("poor-fit", "a %s distribution fits these values clearly better than a %s one; %s takes it",
		best.InWords, e.law.InWords, e.options.Spelling.Of("dist", best.Name))
}

// checkFit warns if the values do not look like their distribution. A floor is meant not to fit, so it is left out.
func (e *Estimate) checkFit(w *warnings) {
	limit := criticalAndersonDarling * e.allowance()
	if e.Method == ByTail || !(e.plain.AndersonDarling > limit) {
		return
	}
	if e.plain.AndersonDarling-e.fitted.RoundingInAndersonDarling() > limit {
		w.add("poor-fit", "the values do not look like a %s sample, with A² = %.2f; "+
			"look at the probability plot for an outlier, or use %s",
			e.law.InWords, e.plain.AndersonDarling, e.options.Spelling.Of("method", ByTail))
	}
}

// checkTail warns of a tail with no standard deviation, and of a GEV distribution that ends close to the values.
func (e *Estimate) checkTail(w *warnings) {
	_, std := e.Fit.Distribution.Moments()
	if math.IsInf(std, 1) {
		w.add("heavy-tail", "the %s distribution that fits has so heavy a tail that it has no standard deviation; "+
			"look for an outlier, or choose another", e.law.InWords)
	}
	if !e.law.IsGEV() {
		return
	}

	if e.plain.IsRefitted {
		first, second := "by L-moments", "by likelihood"
		if e.Method == ByTail {
			first, second = "to its tail alone", "so as to leave room for that value"
		}
		lo, hi := e.Fit.Distribution.Support()
		least, greatest := e.fitted.Range()
		if math.IsInf(hi, 1) {
			w.add("bounded-tail", "fitted %s, the GEV distribution would start above the value %g, which was "+
				"observed; so it is fitted %s, and starts at %.4g", first, least, second, lo)
		} else {
			w.add("bounded-tail", "fitted %s, the GEV distribution would end below the value %g, which was "+
				"observed; so it is fitted %s, and ends at %.4g", first, greatest, second, hi)
		}
	}
	if e.Fit.Shape == -infer.ShapeBound {
		w.add("bounded-tail", "the likelihood drives the shape of the GEV distribution into its bound of −0.5, "+
			"where it is held: the values end abruptly, as at the limit of an instrument")
	}

	end, record := e.endAndRecord()
	if math.Abs(end-record) < std {
		w.add("bounded-tail", "the GEV distribution allows no value beyond %.4g, which is close to the %g that was "+
			"observed; unless such a limit is physical, %s is safer", end, record, e.unboundedSetting())
	}
}

// endAndRecord returns where the fit ends in the tail that matters, and the value observed farthest out there.
func (e *Estimate) endAndRecord() (end, record float64) {
	lo, hi := e.Fit.Distribution.Support()
	least, greatest := e.fitted.Range()
	if e.options.IsLoad {
		return hi, greatest
	}
	return lo, least
}

// unboundedSetting asks for the Gumbel distribution with no end in the tail that matters.
func (e *Estimate) unboundedSetting() string {
	if e.options.IsLoad {
		return e.options.Spelling.Of("dist", "gumbel")
	}
	return e.options.Spelling.Of("dist", "gumbel_min")
}

// checkScatter warns of a surprising c.o.v., and of a prior's that does not count.
func (e *Estimate) checkScatter(w *warnings) {
	o := e.options
	if e.Floored != nil {
		w.add("low-scatter", "the c.o.v. of %.3f is used as it is, although annex D advises against assuming "+
			"an unknown one below 0.10; %s takes that floor", e.cov(), o.Spelling.Of("min-cov", "0.1"))
	}
	if o.Known.PriorCOV > 0 && o.Known.DOF == 0 {
		w.add("unused", "the prior's cov of %g has no degrees of freedom, since its n is %g, so the scatter comes "+
			"from the values alone; give the prior a dof to make it count", o.Known.PriorCOV, o.Known.N)
	}

	if o.Known.COV > 0 && !o.IsCOVPending {
		*w = append(*w, e.CheckKnownCOV(o.Known.COV)...)
	}
}

// CheckKnownCOV warns if the values scatter more than a c.o.v. that is taken as known explains.
func (e *Estimate) CheckKnownCOV(known float64) []dataset.Warning {
	var w warnings
	if len(e.failures) < fewestTests {
		return nil
	}
	// The standard deviation of n normal values has a relative standard error of about 1/√(2n − 2).
	const standardErrors = 2.4
	n := float64(min(len(e.failures), largestJudged))
	mean, std := stat.MeanStdDev(e.failures, nil)
	if e.IsCensored() { // the failures are the weaker tests, so a free fit must show the scatter
		free, err := e.law.ByLikelihood(e.fitted)
		if err != nil {
			return nil
		}
		mean, std = free.Distribution.Moments()
	}
	if cov := std / math.Abs(mean); cov > known*(1+standardErrors/math.Sqrt(2*n-2)) {
		w.add("suspect-input", "the values have a c.o.v. of %.3f, "+
			"which is more than chance explains if it is known to be %g", cov, known)
	}
	return w
}

// CheckDesignValue returns the doubts about a design value that was taken from the estimate.
func (e *Estimate) CheckDesignValue(design float64) []dataset.Warning {
	var w warnings
	switch {
	case design > 0 || !e.fitted.IsPositive():
	case e.options.AreMinima:
		w.add("no-design-value", "the design value is not positive, although all values are, so there is no "+
			"partial factor; if they cannot be negative, take %s", e.options.Spelling.Of("dist", "weibull"))
	default:
		w.add("no-design-value", "the design value is not positive, so there is no partial factor; "+
			"take more tests, a known c.o.v. or a lognormal distribution")
	}

	end, record := e.endAndRecord()
	isWithinRecord := (record-design)*(end-record) > 0
	if e.law.IsGEV() && !math.IsInf(end, 0) && isWithinRecord {
		w.add("bounded-tail", "the design value of %.4g is less severe than the %g that was observed, as the GEV "+
			"distribution ends at %.4g; %s has no such end", design, record, end, e.unboundedSetting())
	}
	return w
}

// CheckSample returns the doubts that need no estimate: too few values, and numbers of specimens in their place.
func CheckSample(s dataset.Sample, o Options) []dataset.Warning {
	var w warnings
	isZeroYear := zeroYears(s, o)
	failures := 0
	for i := range s.Values {
		if !isZeroYear(i) && !isCensored(s, i) {
			failures++
		}
	}
	if failures < fewestTests && o.Known.COV == 0 && o.Known.DOF == 0 {
		counted := "tests"
		if slices.Contains(s.IsCensored, true) {
			counted = "failures"
		}
		w.add("few-values", "annex D gives no design value for fewer than 4 %s unless the c.o.v. is known; "+
			"the one here follows its formula", counted)
	}

	if areSerialNumbers(s.Values) || areSerialNumbers(s.Tests) {
		under := ""
		if o.Header != "" {
			under = fmt.Sprintf(" under %q", o.Header)
		}
		w.add("suspect-input", "the values%s go up by one, as the numbers of specimens do; "+
			"check that this is the right column", under)
	}
	return w
}

// areSerialNumbers reports whether values go up by one, for longer than chance explains.
func areSerialNumbers(values []float64) bool {
	const fewest = 5
	for i, value := range values {
		if value != values[0]+float64(i) {
			return false
		}
	}
	return len(values) >= fewest
}
