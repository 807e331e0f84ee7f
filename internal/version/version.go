// Package version names this release.
package version

// Number is printed by --version and in every result.
const Number = "0.1.0"
