// Package yamlhead lets the YAML library read a file that starts with %YAML 1.2.
package yamlhead

import (
	"slices"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// version12 matches the start of a file up to the last digit of %YAML 1.2, below any comments and other directives.
var version12 = lazy.Regexp(`^\x{feff}?(?:(?:[ \t]*#.*|%TAG.*|[ \t\r]*)\n)*%YAML[ \t]+1\.(2)\s`)

// Accepted returns the text with %YAML 1.1, the only version that the library takes, in the place of %YAML 1.2.
// The two differ in which scalars are numbers or truth values, and this program reads every scalar as text.
func Accepted(text []byte) []byte {
	match := version12().FindSubmatchIndex(text)
	if match == nil {
		return text
	}
	text = slices.Clone(text)
	text[match[2]] = '1'
	return text
}
