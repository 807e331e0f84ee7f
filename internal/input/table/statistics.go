package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A statistic is what a row may give of the others.
type statistic uint8

const (
	noStatistic statistic = iota
	mean
	total
	deviation
	variance
	variation
	median
	least
	greatest
	count
	derived // such as a characteristic value, which cannot be checked
)

// statistics are known by these labels, in lower case and with nothing but their letters.
var statistics = func() map[string]statistic {
	known := map[string]statistic{}
	for s, labels := range map[statistic]string{
		mean:  "mean average avg mittel mittelwert mw durchschnitt moyenne media promedio gemiddelde",
		total: "total totals sum summe gesamt somme totaal",
		deviation: "sd std stdev stddev stdv standarddeviation standarddev stddeviation " +
			"standardabweichung stabw stdabw écarttype",
		variance:  "variance varianz",
		variation: "cov cv coefficientofvariation coeffofvariation variationskoeffizient",
		median:    "median",
		least:     "min minimum",
		greatest:  "max maximum",
		count:     "count anzahl numberoftests numberofspecimens",
		derived:   "characteristic charakteristischerwert fractile fraktile quantile quantil percentile skewness",
	} {
		for label := range strings.FieldsSeq(labels) {
			known[label] = s
		}
	}
	return known
}()

// qualifiers may stand with the name of a statistic, and leave it one.
var qualifiers = []string{"grand", "sub", "sample", "overall", "arithmetic", "value", "th"}

// statisticIn returns the statistic that a label names. It is exact if the label says nothing else, as in
// "St. dev. (MPa)", and not in "Mean of series A", "max 2" or "Mean sea level".
func statisticIn(label string) (s statistic, isExact bool) {
	const maxLength = 60

	if len(label) > maxLength || len(label) < 2 && label != "n" {
		return noStatistic, false
	}
	if label == "n" || label == "n =" || label == "n:" {
		return count, true
	}
	lower := strings.ToLower(label)
	stem := lower
	if i := strings.IndexAny(lower, "([,"); i > 0 {
		stem = lower[:i]
	}

	isNoLetter := func(r rune) bool { return !unicode.IsLetter(r) }
	isQualifier := func(word string) bool { return slices.Contains(qualifiers, word) }
	letters := strings.Join(slices.DeleteFunc(strings.FieldsFunc(stem, isNoLetter), isQualifier), "")
	if s := statistics[strings.TrimPrefix(letters, "sub")]; s != noStatistic {
		return s, s == derived || !hasDigit(stem)
	}
	for word := range strings.FieldsFuncSeq(lower, isNoLetter) {
		if s := statistics[strings.TrimPrefix(word, "sub")]; s != noStatistic {
			return s, s == derived && strings.HasPrefix(lower, word)
		}
	}
	return noStatistic, false
}

// of returns what a statistic of at least two values may be, by each of its usual definitions.
func (s statistic) of(values []float64) []float64 {
	average, sampleDeviation := stat.MeanStdDev(values, nil)
	deviations := []float64{sampleDeviation, stat.PopStdDev(values, nil)}

	switch s {
	case mean:
		return []float64{average}
	case total:
		return []float64{floats.Sum(values)}
	case deviation:
		return deviations
	case variance:
		return []float64{deviations[0] * deviations[0], deviations[1] * deviations[1]}
	case variation:
		covs := []float64{deviations[0] / average, deviations[1] / average}
		return append(covs, 100*covs[0], 100*covs[1])
	case median:
		sorted, n := slices.Sorted(slices.Values(values)), len(values)
		return []float64{(sorted[(n-1)/2] + sorted[n/2]) / 2}
	case least:
		return []float64{slices.Min(values)}
	case greatest:
		return []float64{slices.Max(values)}
	case count:
		return []float64{float64(len(values))}
	}
	return nil
}

// isShownAs reports whether a cell is a statistic of some values, rounded to the digits that the cell has.
func (s statistic) isShownAs(cell string, values []float64) bool {
	const roundOff = 1e-9

	number, ok := roughNumber(cell)
	if !ok || len(values) < 2 {
		return false
	}
	tolerance := 0.5 * math.Pow10(-decimalsOf(cell))
	if s == least || s == greatest {
		tolerance = 0
	}
	isNear := func(exact float64) bool { return math.Abs(number-exact) <= tolerance+roundOff*math.Abs(exact) }
	return slices.ContainsFunc(s.of(values), isNear)
}

// decimalsOf returns how many decimals a number is written with. Those of 5.2 % are three.
func decimalsOf(cell string) int {
	digits, isPercentage := strings.CutSuffix(cell, "%")
	decimals := 0
	if i := strings.LastIndexAny(digits, ".,"); i >= 0 {
		decimals = len(strings.TrimSpace(digits[i+1:]))
	}
	if isPercentage {
		decimals += 2
	}
	return decimals
}
