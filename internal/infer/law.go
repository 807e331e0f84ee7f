// Package infer holds the statistics that lead from a sample to a distribution:
//
//  1. [LawNamed] finds the family of distributions, and [Law.Check] refuses values that it cannot have given.
//  2. [NewSample] sorts the values once, and condenses them if they are very many.
//  3. [Law.ByMoments], [Law.ByLikelihood] and [Law.ToTail] fit the parameters as if the sample were large.
//  4. [Law.Predict] integrates over the parameters, and so allows for the size of the sample.
//
// [Regress] does the last two for a straight line. Values that are only lower bounds are allowed throughout,
// except by moments. The package reliability/fit is its public face, and internal/input/estimate makes its choices.
package infer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/reliability/dist"
)

// A Law is a family of distributions that can be fitted.
type Law struct {
	Name       string // as in a study
	InWords    string // as in running text
	IsPositive bool
	// IsMirrored is true for a law of minima, whose negative follows the law of maxima.
	IsMirrored bool

	byMoments func(mean, std float64) dist.Distribution // nil for gev, which has a third parameter

	// Most laws have a location and a scale: of the variable, or if it is positive, of its logarithm.
	// These two are nil for gamma and gev, whose kernels depend on a shape.
	kernel kernel
	native func(location, scale float64) dist.Distribution
}

var laws = []Law{
	{
		Name: "normal", InWords: "normal",
		byMoments: dist.Normal, kernel: normalKernel{}, native: dist.Normal,
	},
	{
		Name: "lognormal", InWords: "lognormal", IsPositive: true,
		byMoments: dist.Lognormal, kernel: normalKernel{}, native: dist.LognormalNative,
	},
	{
		Name: "weibull", InWords: "Weibull", IsPositive: true, IsMirrored: true,
		byMoments: dist.Weibull, kernel: gevKernel{}, native: ofLogarithm(dist.WeibullNative),
	},
	{Name: "gamma", InWords: "gamma", IsPositive: true, byMoments: dist.Gamma},
	{
		Name: "gumbel", InWords: "Gumbel",
		byMoments: dist.Gumbel, kernel: gevKernel{}, native: dist.GumbelNative,
	},
	{
		Name: "gumbel_min", InWords: "Gumbel (minima)", IsMirrored: true,
		byMoments: dist.GumbelMin, kernel: gevKernel{}, native: dist.GumbelMinNative,
	},
	{
		Name: "frechet", InWords: "Fréchet", IsPositive: true,
		byMoments: dist.Frechet, kernel: gevKernel{}, native: ofLogarithm(dist.FrechetNative),
	},
	{Name: "gev", InWords: "GEV"},
}

// ofLogarithm gives a Weibull or a Fréchet distribution by the location and the scale of its logarithm.
func ofLogarithm(native func(scale, shape float64) dist.Distribution) func(_, _ float64) dist.Distribution {
	return func(location, scale float64) dist.Distribution { return native(math.Exp(location), 1/scale) }
}

// LawNamed returns a law by its name in a study.
func LawNamed(name string) (Law, error) {
	if i := slices.IndexFunc(laws, func(l Law) bool { return l.Name == name }); i >= 0 {
		return laws[i], nil
	}
	var names []string
	for _, l := range laws {
		names = append(names, l.Name)
	}
	return Law{}, fmt.Errorf("no %s distribution can be fitted; the choices are %s", name, strings.Join(names, ", "))
}

// IsGEV reports whether it is the generalised extreme value law, the only one with three parameters.
func (l Law) IsGEV() bool { return l.Name == "gev" }

// IsNormal reports whether the variable or its logarithm is normal, as annex D of EN 1990 has it.
func (l Law) IsNormal() bool { return l.kernel == normalKernel{} }

// CanPredict reports whether [Law.Predict] takes the law.
func (l Law) CanPredict() bool { return l.kernel != nil }

// ForMinima turns the GEV law into that of minima, whose shape is that of −X. It leaves the others as they are.
func (l Law) ForMinima() Law {
	l.IsMirrored = l.IsMirrored || l.IsGEV()
	return l
}

// WithMoments returns the distribution with a mean and a standard deviation. Only the GEV law reads the shape.
func (l Law) WithMoments(mean, std, shape float64) dist.Distribution {
	switch {
	case !l.IsGEV():
		return l.byMoments(mean, std)
	case l.IsMirrored:
		return dist.GEV(-mean, std, shape).Negated()
	}
	return dist.GEV(mean, std, shape)
}

// Working returns a value on the scale on which the law has a location: itself, or its logarithm.
func (l Law) Working(x float64) float64 {
	if l.IsPositive {
		return math.Log(x)
	}
	return x
}

// sign is the factor that turns a law of minima into that of maxima.
func (l Law) sign() float64 {
	if l.IsMirrored {
		return -1
	}
	return 1
}

// A BadValue is one that a law cannot have given.
type BadValue struct {
	Index int
	Cause string
}

// LargestValue is the size up to which values can be squared and summed without overflow.
const LargestValue = 1e150

// Check returns the first value that the law cannot have given, or nil.
func (l Law) Check(values []float64) *BadValue {
	for i, x := range values {
		if !(math.Abs(x) < LargestValue) {
			return &BadValue{Index: i, Cause: fmt.Sprintf("%g is no number that can be fitted", x)}
		}
		if l.IsPositive && x <= 0 {
			cause := fmt.Sprintf("a %s variable is positive, so it cannot have given %g; "+
				"check the value, or choose the normal distribution", l.Name, x)
			return &BadValue{Index: i, Cause: cause}
		}
	}
	return nil
}

// requireScatter refuses a sample that cannot give the spread.
func (l Law) requireScatter(s *Sample) error {
	least := 3
	if l.IsGEV() {
		least = 10
	}
	if err := l.requireFailures(s, least); err != nil {
		return err
	}

	kind := "values"
	if s.IsCensored() {
		kind = "failures"
	}
	if AreEqual(s.sorted[0], s.sorted[len(s.sorted)-1]) {
		return fmt.Errorf("all %d %s are equal, to %g, so they show no scatter", len(s.sorted), kind, s.sorted[0])
	}
	return nil
}

// requireFailures refuses a sample with fewer than so many values that are not censored.
func (l Law) requireFailures(s *Sample, least int) error {
	switch {
	case len(s.sorted) >= least:
		return nil
	case s.IsCensored():
		return &FewFailuresError{Law: l.Name, Failures: len(s.sorted), Tests: s.n, Least: least}
	}
	return fmt.Errorf("there are too few values: %d, where a %s distribution needs at least %d", s.n, l.Name, least)
}

// A FewFailuresError says that too many of the tests are only lower bounds.
type FewFailuresError struct {
	Law                    string
	Failures, Tests, Least int
}

func (e *FewFailuresError) Error() string {
	return fmt.Sprintf("there are too few failures: %d of the %d tests, the others being only lower bounds, "+
		"where a %s distribution needs at least %d", e.Failures, e.Tests, e.Law, e.Least)
}

// AreEqual reports whether the least and the greatest of some values differ by no more than rounding error.
func AreEqual(least, greatest float64) bool { return greatest-least <= 1e-12*math.Abs(least) }
