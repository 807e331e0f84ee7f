package marginal

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/codecalibration/calibrate/internal/num/roots"
	"github.com/codecalibration/calibrate/internal/text/suggest"
	"github.com/codecalibration/calibrate/reliability/dist"
)

var (
	anyForm    = SetOf(Nominal, Fractile, Shift, TruncateBelow, TruncateAbove)
	momentKeys = SetOf(Mean, Bias, COV, Std)
)

// A Spec is a law with a set of keys that determines it.
type Spec struct {
	Law    *Law
	given  Set
	native *nativeForm // nil if given by moments
	sample *sample     // nil unless it comes from data
}

// Spec checks that the keys give the law in exactly one way.
func (l *Law) Spec(given Set) (Spec, error) {
	r := Spec{Law: l, given: given}
	own := given &^ anyForm
	for i, form := range l.native {
		if own&^form.takes == form.needs {
			r.native = &l.native[i]
			return r, nil
		}
	}
	if foreign := (own &^ (momentKeys | l.needs | l.takes)).keys(); len(foreign) > 0 {
		return r, blame(foreign[0], "%s does not fit the other keys; %s", foreign[0], l.ways())
	}
	hasSpread := given.Has(COV) || given.Has(Std)
	switch {
	case given.Has(Mean) && given.Has(Bias):
		return r, blame(Bias, "mean and bias both set the mean; keep one")
	case given.Has(COV) && given.Has(Std):
		return r, blame(Std, "cov and std both set the spread; keep one")
	case given.Has(Bias) && !given.Has(Nominal):
		return r, blame(Bias, "bias needs a nominal value, since mean = bias × nominal")
	case !given.Has(Mean) && !given.Has(Bias) && !r.solvesForMean() && (l != Constant || !given.Has(Nominal)):
		return r, errors.New("its location is missing; give mean, or nominal with bias, or nominal with fractile")
	case !hasSpread && l != Constant && l != exponential:
		return r, errors.New("its spread is missing; give cov or std")
	case given&l.needs != l.needs:
		return r, fmt.Errorf("%s is missing; %s", l.needs.keys()[0], l.ways())
	case given.Has(Shift) && l.slides && (hasSpread || l != exponential):
		return r, blame(Shift, "the mean includes the shift, so with a mean and a spread it cannot move a %s variable; add it to the mean", l.Name)
	}
	return r, nil
}

func (l *Law) ways() string {
	list := func(words []string, s Set) string {
		for _, k := range s.keys() {
			words = append(words, k.String())
		}
		return suggest.List(words, len(words))
	}
	ways := []string{list([]string{"mean", "cov (or std)"}, l.needs)}
	if l == Constant {
		ways[0] = "mean"
	}
	for _, form := range l.native {
		ways = append(ways, list(nil, form.needs))
	}
	return fmt.Sprintf("give a %s variable by %s", l.Name, strings.Join(ways, ", or by "))
}

func (r Spec) solvesForMean() bool {
	return r.native == nil && r.sample == nil && r.given&SetOf(Nominal, Fractile, Mean, Bias) == SetOf(Nominal, Fractile)
}

// IgnoresFractile reports whether a fractile is given that neither places the distribution nor sets its characteristic value.
func (r Spec) IgnoresFractile() bool {
	return r.given.Has(Nominal) && r.given.Has(Fractile) && !r.solvesForMean()
}

// Build returns the distribution. Each number must have passed [Key.Check]. It completes n for [Spec.Characteristic].
func (r Spec) Build(n *Numbers) (d dist.Distribution, err error) {
	r.fillDefaults(n)
	switch {
	case r.sample != nil:
		if d, err = r.buildFromData(n); err != nil {
			return d, err
		}
		return d, d.Err()
	case r.native != nil:
		d = r.finish(r.native.build(n), n)
		return d, d.Err()
	case r.solvesForMean():
		if n[Mean], err = r.meanForFractile(n); err != nil {
			return d, err
		}
	case !r.given.Has(Mean):
		n[Mean] = n[Bias] * n[Nominal]
	}
	d = r.withMean(n[Mean], n)
	return d, d.Err()
}

// Characteristic returns the characteristic value of the distribution that Build made from n.
func (r Spec) Characteristic(d dist.Distribution, n *Numbers) float64 {
	switch {
	case r.given.Has(Nominal):
		return n[Nominal]
	case r.given.Has(Fractile):
		return d.Quantile(n[Fractile])
	case r.sample == nil && (r.native != nil || r.given.Has(TruncateBelow)):
		mean, _ := d.Moments()
		return mean
	}
	return n[Mean]
}

func (r Spec) fillDefaults(n *Numbers) {
	for _, d := range [...]struct {
		key   Key
		value float64
	}{{Shift, 0}, {Bias, 1}, {Min, 0}, {Max, 1}} {
		if !r.given.Has(d.key) {
			n[d.key] = d.value
		}
	}
}

func (r Spec) finish(d dist.Distribution, n *Numbers) dist.Distribution {
	if d = d.Shift(n[Shift]); r.given.Has(TruncateBelow) {
		return d.Truncate(n[TruncateBelow], n[TruncateAbove])
	}
	return d
}

// withMean takes the mean of the shifted variable before it is truncated.
func (r Spec) withMean(mean float64, n *Numbers) dist.Distribution {
	std := 0.0
	switch {
	case r.given.Has(COV):
		std = n[COV] * math.Abs(mean)
	case r.given.Has(Std):
		std = n[Std]
	case r.Law == exponential:
		return r.finish(dist.Exponential(mean-n[Shift]), n)
	}
	if std == 0 {
		return r.finish(dist.Constant(mean-n[Shift]), n)
	}
	return r.finish(r.Law.byMoments(mean-n[Shift], std, n), n)
}

// meanForFractile returns the mean that puts the fractile at the nominal value.
func (r Spec) meanForFractile(n *Numbers) (float64, error) {
	nominal := n[Nominal]
	fractileAt := func(mean float64) float64 { return r.withMean(mean, n).Quantile(n[Fractile]) }
	isBounded := r.given&SetOf(Shift, TruncateBelow) != 0 || r.Law.takes != 0
	var mean float64
	var found bool
	switch {
	case !isBounded && !r.given.Has(Std): // the distribution scales with its mean
		sign := math.Copysign(1, nominal)
		mean = nominal * sign / fractileAt(sign)
		found = mean*sign >= 0 && !math.IsInf(mean, 0)
	case !isBounded && r.Law.slides:
		mean = nominal - fractileAt(0)
		found = !math.IsNaN(mean)
	default:
		step := n[Std]
		if !r.given.Has(Std) || step == 0 {
			step = max(math.Abs(nominal), math.Abs(n[Shift]), 1e-300)
		}
		mean, found = roots.Near(func(mean float64) float64 { return fractileAt(mean) - nominal }, nominal, step/16)
	}
	if found {
		return mean, nil
	}
	if err := r.withMean(nominal, n).Err(); err != nil {
		return 0, err
	}
	return 0, blame(Fractile, "no %s distribution with this spread has its %g fractile at %g", r.Law.Name, n[Fractile], nominal)
}

// Rescaled returns the distribution that Build made from n, with its mean and standard deviation, before any truncation, multiplied by two factors.
func (r Spec) Rescaled(n Numbers, byMean, byStd float64) dist.Distribution {
	if r.sample != nil {
		return r.rescaledData(n, byMean, byStd)
	}
	whole := r
	whole.given = r.given&^SetOf(TruncateBelow, TruncateAbove) | SetOf(Mean)
	d, _ := whole.Build(&n)
	mean, std := d.Moments()
	n[Std], r.given = byStd*std, r.given&^SetOf(COV)|SetOf(Std)
	return r.withMean(byMean*mean, &n)
}

// BuildWithSpread is Build with the spread multiplied by a ratio, as if it had been written so.
func (r Spec) BuildWithSpread(n *Numbers, ratio float64) (dist.Distribution, error) {
	n[COV], n[Std] = ratio*n[COV], ratio*n[Std]
	d, err := r.Build(n)
	if err == nil && !r.given.Has(COV) && !r.given.Has(Std) {
		d = r.Rescaled(*n, 1, ratio)
		err = d.Err()
	}
	return d, err
}

// Biased returns the distribution that Build made from n with its mean multiplied by a ratio. A std that is given stays, and else the c.o.v.
func (r Spec) Biased(n Numbers, ratio float64) dist.Distribution {
	if r.given.Has(Std) {
		return r.Rescaled(n, ratio, 1)
	}
	return r.Rescaled(n, ratio, ratio)
}
