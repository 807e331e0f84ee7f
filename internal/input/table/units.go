package table

import (
	"strings"

	"github.com/codecalibration/calibrate/internal/text/lazy"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// The parts of a unit. Letter case counts, since M, S and T are symbols and not units.
const (
	unitWord = `(?:[kMG]?N(?:[.·]?(?:mm|cm|m))?|[hkMG]?Pa|(?i:[km]n|[mgk]pa|knm)|[mcdkµμ]?m|[km]?g|t|[kM]?J|k?W|k?Hz|` +
		`in(?:ch(?:es)?)?\.?|ft|feet|[kp]s[if]|[kp][lc]f|kips?|lbs?|lbf|tons?|tonnes?|m?bar|mb|kts?|knots?|mph|kmh|` +
		`s|sec|min|h|hrs?|hours?|d|days?|Tage?|years?|yrs?|a|°[CF]?|deg(?:rees?)? ?[CF]?|rad|[µμ]ε|` +
		`%|‰|(?i:percent|cycles|blows))`
	unitPower  = `(?:\^?-?\d|[⁻²³⁴⁶¹]+)?`
	unitScale  = `[x×*·]? ?10(?:\^ ?-?\d+|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)|[x×] ?10+\d?`
	unitFactor = unitWord + unitPower
	unitPhrase = `(?:(?:` + unitScale + `) ?)?(?:1/)?` + unitFactor + `(?: ?[-/·*. ] ?` + unitFactor + `)*` +
		`(?: ?(?:` + unitScale + `))?|` + unitScale
)

var (
	knownUnit = lazy.Regexp(`^(?:` + unitPhrase + `)$`)
	// bracketed matches a text that ends in brackets, with what stands before them and within them.
	bracketed = lazy.Regexp(`^(.*?)(?:\[([^\[\]]*)]|\(((?:[^()]|\([^()]*\))*)\))$`)
	// beforeUnit matches what may part a symbol from a unit with no brackets.
	beforeUnit = lazy.Regexp(`,? in |, ?| ?/ ?| `)
)

// splitUnit returns what stands before the unit in a header, and the unit or "".
func splitUnit(header string) (stem, unit string) {
	const maxLength = 200 // beyond which it is a sentence

	if len(header) > maxLength {
		return header, ""
	}
	if match := bracketed().FindStringSubmatch(header); match != nil {
		stem, unit = strings.TrimRight(match[1], " ,_/"), strings.TrimSpace(match[2]+match[3])
		isArgument := match[3] != "" && stem == match[1] && !expr.IsName(stem) && expr.IsName(stem+"_") // tan(α)
		if stem == "" || (isArgument && !knownUnit().MatchString(unit)) {
			return header, ""
		}
		if shorter, scale := splitBareUnit(stem); strings.Contains(scale, "10") { // Iy x10^4 [mm4]
			return shorter, scale + " " + unit
		}
		return stem, unit
	}
	return splitBareUnit(header)
}

// splitBareUnit splits headers such as "Festigkeit, MPa", "F / kN" and "Iy x10^4".
func splitBareUnit(header string) (stem, unit string) {
	for _, gap := range beforeUnit().FindAllStringIndex(header, -1) {
		stem, unit = header[:gap[0]], header[gap[1]:]
		// One letter is more likely a symbol, as in b/t, "depth d" and "E,m".
		isSymbol := len(unit) == 1 && unit != "%" && (gap[1]-gap[0] == 1 || !strings.Contains("mNs", unit))
		if stem != "" && !isSymbol && !isTimeWord(unit) && knownUnit().MatchString(unit) {
			return stem, unit
		}
	}
	return header, ""
}

// isTimeWord reports whether a unit is as likely a part of a name, as in "water year" and "t min".
func isTimeWord(unit string) bool {
	return unit == "year" || unit == "day" || unit == "hour" || unit == "min" || unit == "in"
}
