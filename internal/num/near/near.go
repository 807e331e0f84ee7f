// Package near compares numbers in tests. NaN is near nothing.
package near

import "math"

// A Reporter is the part of testing.T that a property test has too.
type Reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

// Absolute fails the test unless got is within tolerance of want.
func Absolute(t Reporter, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.15g, want %.15g ± %.2g", what, got, want, tolerance)
	}
}

// Relative fails the test unless got is within tolerance × |want| of want.
func Relative(t Reporter, what string, got, want, tolerance float64) {
	t.Helper()
	Absolute(t, what, got, want, tolerance*math.Abs(want))
}
