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

// narrowBrackets replaces the full-width brackets of East Asian keyboards.
var narrowBrackets = strings.NewReplacer("（", "(", "）", ")", "［", "[", "］", "]", "【", "[", "】", "]")

// splitUnit returns what stands before the unit in a header, and the unit or "".
func splitUnit(header string) (stem, unit string) {
	const maxLength = 200 // beyond which it is a sentence

	if len(header) > maxLength {
		return header, ""
	}
	if match := bracketed().FindStringSubmatch(narrowBrackets.Replace(header)); match != nil {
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
		isSymbol := len(unit) == 1 && unit != "%" && (gap[1]-gap[0] == 1 || !strings.ContainsAny(unit, "mNs"))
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

var (
	// unitOfLabels matches what a row of units has where there is no quantity: "unit", a date's form or a time zone.
	unitOfLabels = lazy.Regexp(`^(?i:units?:?|einheit(?:en)?|utc|gmt|ts|rn|` +
		`(?:yyyy|yy|jjjj|mm|dd|tt|hh|ss|[-./: ]){5,})$`)
	// fieldFormat matches the 15s and 14n that stand below the headers of an RDB file.
	fieldFormat = lazy.Regexp(`^\d{1,2}[sdn]$`)
	twoLetters  = lazy.Regexp(`\pL\pL|[%°‰²³⁴^]|m\d`)
)

// asUnit returns a cell without its brackets, and whether it is a unit. It is sure if it could be nothing else,
// as m, t, a/d and year could.
func asUnit(cell string) (unit string, isUnit, isSure bool) {
	unit = strings.TrimPrefix(cell, "in ")
	match := bracketed().FindStringSubmatch(narrowBrackets.Replace(unit))
	if match != nil && match[1] == "" {
		unit = strings.TrimSpace(match[2] + match[3])
		isUnit = cell[0] == '[' || unit == "-" || knownUnit().MatchString(unit)
		return unit, isUnit, isUnit
	}
	isUnit = knownUnit().MatchString(unit)
	return unit, isUnit, isUnit && twoLetters().MatchString(unit) && !isTimeWord(unit) && unit != "cycles"
}

// isUnits reports whether a row gives the units of the columns of values.
func (l *layout) isUnits(row Row, p *profile) bool {
	var units, others int
	var isSure, hasBlank bool
	for i, cell := range row.Cells {
		if i == 0 && row.isComment {
			cell = withoutCommentMark(cell, cell)
		}
		_, isUnit, isSureUnit := asUnit(cell)
		switch {
		case l.beside.has(i):
		case IsMissingMark(cell) || row.has(i, mergedDown) || unitOfLabels().MatchString(cell):
			hasBlank = hasBlank || p.isDense(i)
		case isValue(cell) && cell != "1":
			return false
		case !p.holdsValues(i) && i == p.label && (p.isLikeLabels(cell) || (!l.HoldsMeasurements && !isUnit)):
			return false
		case !p.holdsValues(i):
		case isUnit || (fieldFormat().MatchString(cell) && l.separator == '\t'):
			units++
			isSure = isSure || isSureUnit || !isUnit
		default:
			others++
		}
	}
	if isSure {
		return units >= others
	}
	// In a table of situations, m and t may be formulas.
	return units > 0 && others == 0 && (hasBlank || l.HoldsMeasurements)
}
