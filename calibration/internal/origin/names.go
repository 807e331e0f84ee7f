package origin

import (
	"strings"
	"unicode"

	"github.com/codecalibration/calibrate/reliability/expr"
)

// signsInWords are those that tell groups such as <10 and >10 apart.
var signsInWords = strings.NewReplacer(
	"<=", " to ", "≤", " to ", "<", " below ",
	">=", " from ", "≥", " from ", ">", " above ",
	"+", " plus ",
)

// AsName keeps the letters, digits and signs of a text, with one _ for whatever stands between them.
func AsName(text string) string {
	text = signsInWords.Replace(text)
	if rest, isSigned := strings.CutPrefix(text, "-"); isSigned {
		text = "minus " + rest
	}
	if rest, isSigned := strings.CutSuffix(text, "-"); isSigned {
		text = rest + " minus"
	}
	isBetween := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.Join(strings.FieldsFunc(text, isBetween), "_")
}

// ParameterOf returns the name of the parameter that the key by makes of a column.
func ParameterOf(header string) string {
	if expr.IsName(header) {
		return header
	}
	beforeUnit, _, _ := strings.Cut(strings.ReplaceAll(header, "[", "("), " (")
	return AsName(beforeUnit)
}
