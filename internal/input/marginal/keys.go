// Package marginal turns the keys of a variable in a study, such as mean, cov
// and fractile, into its distribution and its characteristic value:
//
//  1. [LawNamed] finds the kind of distribution.
//  2. [Law.Spec] checks, once, that the [Set] of keys determines it in exactly one way.
//     [Law.FromSample] does the same for a variable that is estimated from test results.
//  3. For the [Numbers] of each situation, [Spec.Build] makes the distribution,
//     and [Spec.Characteristic] gives its characteristic value.
//
// # Adding a distribution
//
//  1. Write it in reliability/dist, with one constructor from its mean and standard deviation
//     and one from its own parameters, and add it to that package's tests.
//  2. Add a [Law] to the table in laws.go. Set isLocationFamily only if a new mean with the same
//     standard deviation moves it without changing its shape.
//  3. If it has a parameter that no other has, add a [Key] before TruncateBelow, its name to keyNames,
//     and its range to [Key.Check]. A [Set] has room for 32 keys.
//  4. Add it to the table of distributions in docs/study.md. If it is named after a person,
//     add that spelling to what LawInWords in internal/render/page knows.
//
// The readers of YAML and workbooks, their drop-down lists and their messages all follow from those tables.
// To estimate it from test results as well, add it to the laws of internal/infer.
package marginal

import (
	"fmt"
	"math"
	"slices"
)

// A Key is one of the numbers that describe a variable.
type Key int

// The keys. The last two are the ends of the one key truncate, and are always given together.
const (
	Mean Key = iota
	COV
	Std
	Nominal
	Bias
	Fractile
	Shift
	Value
	Min
	Max
	Mu
	Sigma
	MuLn
	SigmaLn
	Location
	Scale
	Shape
	Rate
	Alpha
	Beta
	DOF
	Mode
	Skewness
	Kurtosis
	TruncateBelow
	TruncateAbove
	keyCount
)

// keyNames are as a study writes them.
var keyNames = [keyCount]string{
	Mean:          "mean",
	COV:           "cov",
	Std:           "std",
	Nominal:       "nominal",
	Bias:          "bias",
	Fractile:      "fractile",
	Shift:         "shift",
	Value:         "value",
	Min:           "min",
	Max:           "max",
	Mu:            "mu",
	Sigma:         "sigma",
	MuLn:          "mu_ln",
	SigmaLn:       "sigma_ln",
	Location:      "location",
	Scale:         "scale",
	Shape:         "shape",
	Rate:          "rate",
	Alpha:         "alpha",
	Beta:          "beta",
	DOF:           "dof",
	Mode:          "mode",
	Skewness:      "skewness",
	Kurtosis:      "kurtosis",
	TruncateBelow: "truncate",
	TruncateAbove: "truncate",
}

func (k Key) String() string { return keyNames[k] }

// KeyNames returns the names of the keys that take one number.
func KeyNames() []string { return slices.Clone(keyNames[:TruncateBelow]) }

// KeyNamed returns the key with one of the KeyNames.
func KeyNamed(name string) (Key, bool) {
	i := slices.Index(keyNames[:TruncateBelow], name)
	return Key(i), i >= 0
}

// A Set is the keys that are given.
type Set uint32

// SetOf returns the set of the given keys.
func SetOf(keys ...Key) (s Set) {
	for _, k := range keys {
		s |= 1 << k
	}
	return s
}

// Has reports whether k is in the set.
func (s Set) Has(k Key) bool { return s&(1<<k) != 0 }

// keys lists the set, in order.
func (s Set) keys() (keys []Key) {
	for k := range keyCount {
		if s.Has(k) {
			keys = append(keys, k)
		}
	}
	return keys
}

// Numbers holds the value of each key that is given.
type Numbers [keyCount]float64

// A KeyError is a fault in one key of a variable, so that a message can point at that key.
type KeyError struct {
	Key   Key
	Cause string
}

func (e *KeyError) Error() string { return e.Cause }

func keyError(k Key, format string, args ...any) error {
	return &KeyError{Key: k, Cause: fmt.Sprintf(format, args...)}
}

// Check refuses a value that the key cannot have in any distribution.
func (k Key) Check(value float64) error {
	const implausibleCOV = 5 // from which it must be a percentage without its sign

	mayBeInfinite := k >= TruncateBelow
	switch {
	case math.IsNaN(value) || (math.IsInf(value, 0) && !mayBeInfinite):
		return keyError(k, "%s has no finite value; look for a division by zero or the root of a negative number", k)
	case k == Fractile && value > 1 && value < 100:
		return keyError(k, "fractile is a probability between 0 and 1, not %g; did you mean %[1]g%%?", value)
	case k == Fractile && !(value > 0 && value < 1):
		return keyError(k, "fractile must be above 0 and below 1, not %g", value)
	case k == COV && value >= implausibleCOV:
		return keyError(k, "a cov of %g is %g %%; did you mean %[1]g%%?", value, 100*value)
	case value < 0 && SetOf(COV, Std, Sigma, SigmaLn).Has(k):
		return keyError(k, "%s cannot be negative, and is %g", k, value)
	case value <= 0 && SetOf(Bias, Scale, Rate, Alpha, Beta, DOF).Has(k):
		return keyError(k, "%s must be positive, and is %g", k, value)
	}
	return nil
}
