// Package marginal turns the keys of a variable in a study, such as mean, cov
// and fractile, into its distribution and its characteristic value.
package marginal

import (
	"fmt"
	"math"
	"slices"
)

// A Key is one of the numbers that describe a variable.
type Key int

// The keys, in the order of their names.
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
	TruncateBelow
	TruncateAbove
	keyCount
)

var keyNames = [keyCount]string{"mean", "cov", "std", "nominal", "bias", "fractile", "shift", "value", "min", "max",
	"mu", "sigma", "mu_ln", "sigma_ln", "location", "scale", "shape", "rate", "alpha", "beta", "dof", "truncate", "truncate"}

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

// A KeyError blames one key of a variable.
type KeyError struct {
	Key   Key
	Cause string
}

func (e *KeyError) Error() string { return e.Cause }

func blame(k Key, format string, args ...any) error {
	return &KeyError{k, fmt.Sprintf(format, args...)}
}

// Check refuses a value that the key cannot have in any distribution.
func (k Key) Check(value float64) error {
	switch {
	case math.IsNaN(value) || (math.IsInf(value, 0) && k < TruncateBelow):
		return blame(k, "%s has no finite value; look for a division by zero or the root of a negative number", k)
	case k == Fractile && value > 1 && value < 100:
		return blame(k, "fractile is a probability between 0 and 1, not %g; did you mean %[1]g%%?", value)
	case k == Fractile && !(value > 0 && value < 1):
		return blame(k, "fractile must be above 0 and below 1, not %g", value)
	case k == COV && value >= 5:
		return blame(k, "a cov of %g is %g %%; did you mean %[1]g%%?", value, 100*value)
	case value < 0 && SetOf(COV, Std, Sigma, SigmaLn).Has(k):
		return blame(k, "%s cannot be negative, and is %g", k, value)
	case value <= 0 && SetOf(Bias, Scale, Rate, Alpha, Beta, DOF).Has(k):
		return blame(k, "%s must be positive, and is %g", k, value)
	}
	return nil
}
