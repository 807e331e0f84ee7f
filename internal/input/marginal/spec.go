package marginal

import (
	"errors"
	"fmt"
	"strings"

	"github.com/codecalibration/calibrate/internal/text/suggest"
)

var (
	// commonKeys may be added to any way of giving a law.
	commonKeys = SetOf(Nominal, Fractile, Shift, TruncateBelow, TruncateAbove)
	// momentKeys give a law by its moments.
	momentKeys = SetOf(Mean, Bias, COV, Std)
)

// A Spec is a law with a set of keys that determines it. It holds no numbers, so all situations can share it.
type Spec struct {
	Law    *Law
	given  Set
	native *nativeForm // nil if given by moments
	sample *sample     // nil unless it comes from data
}

// Spec checks that the keys give the law in exactly one way.
func (l *Law) Spec(given Set) (Spec, error) {
	s := Spec{Law: l, given: given}
	own := given &^ commonKeys
	for i, form := range l.native {
		if own&^form.optional == form.required {
			s.native = &l.native[i]
			return s, nil
		}
	}

	if l.isNativeOnly {
		return s, l.nativeKeysError(own)
	}
	if extra := (own &^ (momentKeys | l.required | l.optional)).keys(); len(extra) > 0 {
		return s, keyError(extra[0], "%s does not fit the other keys; %s", extra[0], l.waysToGive())
	}
	return s, s.checkMomentKeys()
}

// nativeKeysError names a key that is too many for the law's own parameters, or else one that is missing.
func (l *Law) nativeKeysError(own Set) error {
	required := l.native[0].required
	if extra := (own &^ required).keys(); len(extra) > 0 {
		return keyError(extra[0], "it takes no %s; %s", extra[0], l.waysToGive())
	}
	return fmt.Errorf("%s is missing; %s", (required &^ own).keys()[0], l.waysToGive())
}

// checkMomentKeys requires one key for the location and one for the spread, and any others that the law needs.
func (s Spec) checkMomentKeys() error {
	l, given := s.Law, s.given
	hasLocation := given.Has(Mean) || given.Has(Bias) || s.solvesForMean() || (l == Constant && given.Has(Nominal))
	hasSpread := given.Has(COV) || given.Has(Std)

	switch {
	case given.Has(Mean) && given.Has(Bias):
		return keyError(Bias, "mean and bias both set the mean; keep one")
	case given.Has(COV) && given.Has(Std):
		return keyError(Std, "cov and std both set the spread; keep one")
	case given.Has(Bias) && !given.Has(Nominal):
		return keyError(Bias, "bias needs a nominal value, since mean = bias × nominal")
	case !hasLocation:
		return errors.New("its location is missing; give mean, or nominal with bias, or nominal with fractile")
	case !hasSpread && l != Constant && l != exponential:
		return errors.New("its spread is missing; give cov or std")
	case given&l.required != l.required:
		return fmt.Errorf("%s is missing; %s", (l.required &^ given).keys()[0], l.waysToGive())
	case given.Has(Shift) && l.isLocationFamily && (hasSpread || l != exponential):
		return keyError(Shift, "the mean includes the shift, so with a mean and a spread it cannot move "+
			"a %s variable; add it to the mean", l.Name)
	}
	return nil
}

// waysToGive lists the sets of keys that determine the law, for a message.
func (l *Law) waysToGive() string {
	list := func(words []string, s Set) string {
		for _, k := range s.keys() {
			words = append(words, k.String())
		}
		return suggest.List(words, len(words))
	}

	byMoments := list([]string{"mean", "cov (or std)"}, l.required)
	if l == Constant {
		byMoments = "mean"
	}
	var ways []string
	if !l.isNativeOnly {
		ways = append(ways, byMoments)
	}
	for _, form := range l.native {
		ways = append(ways, list(nil, form.required))
	}
	return fmt.Sprintf("give a %s variable by %s", l.Name, strings.Join(ways, ", or by "))
}

// solvesForMean reports whether the location is given only by the nominal value and its fractile.
func (s Spec) solvesForMean() bool {
	isByMoments := s.native == nil && s.sample == nil
	return isByMoments && s.given&SetOf(Nominal, Fractile, Mean, Bias) == SetOf(Nominal, Fractile)
}

// IgnoresFractile reports whether a fractile is given that neither places the distribution
// nor sets its characteristic value.
func (s Spec) IgnoresFractile() bool {
	return s.given.Has(Nominal) && s.given.Has(Fractile) && !s.solvesForMean()
}
