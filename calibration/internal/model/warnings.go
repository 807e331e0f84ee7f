package model

import (
	"fmt"
	"slices"
)

// A Warning is a doubt about a result. docs/results.md lists the codes.
type Warning struct{ Code, Message string }

// Warnings are in the order in which they arose.
type Warnings []Warning

// Add adds a warning, unless it is there already.
func (w *Warnings) Add(code, format string, args ...any) {
	warning := Warning{Code: code, Message: fmt.Sprintf(format, args...)}
	if !slices.Contains(*w, warning) {
		*w = append(*w, warning)
	}
}

// Has reports whether there is a warning with a code.
func (w *Warnings) Has(code string) bool {
	return slices.ContainsFunc(*w, func(warning Warning) bool { return warning.Code == code })
}
